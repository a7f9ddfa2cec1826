"""The α-sweep of one's own lake: where it ends up as a share α is taken off every survival."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishdash.model.fishery.equilibrium import equilibrium_under
from fishdash.model.fishery.events import RulesWithEvents, cut_to_every_survival
from fishdash.model.fishery.managed import Fishery
from fishdash.model.fishery.mortality import mortality_rates
from fishdash.model.fishery.per_recruit import PerRecruit
from fishdash.model.numerics import Floats, ratio


class Sweep(NamedTuple):
    """The equilibrium under today's rule and the lasting events, at each α."""

    biomass: Floats
    """As a share of today's. Shape (alphas,)."""
    shares: Floats
    """Of that biomass, in each length class. Shape (alphas, classes).

    Where the fish die out, they are those of one recruit's life in the empty lake.
    """


def sweep(fishery: Fishery, alphas: Floats, edges: Sequence[float]) -> Sweep:
    """For a fishery of one lake. Its length classes start at the rising `edges`, in mm, from 0."""
    rows, resolution = np.zeros(len(alphas), dtype=int), fishery.resolution
    lakes = fishery.lakes[rows]
    survival, young = cut_to_every_survival(alphas, resolution.recruit_age)
    rules = fishery.with_lasting_events(fishery.baseline[rows])
    rules = RulesWithEvents.beside(rules, survival, young)
    found = equilibrium_under(lakes, resolution, rules)
    # With a band of mortality for each class, the biomass of each is at hand.
    rates = mortality_rates(rules, lakes.natural_mortality, [1e-9, *edges])
    life = PerRecruit(lakes, resolution, rules, found.life.linf_factor, rates)
    in_class = np.searchsorted(edges, rates.start[0], side="right") - 1
    grams = life.losses(found.losses.bag).gram_years @ np.eye(len(edges))[in_class]
    biomass = found.census["biomass"] / lakes.biomass_today
    return Sweep(biomass, ratio(grams, grams.sum(axis=1, keepdims=True)))
