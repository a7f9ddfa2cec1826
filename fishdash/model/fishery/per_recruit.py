"""One recruit's whole life, as in Beverton and Holt's (1957) yield per recruit.

At equilibrium every year class lives the same life. So what one recruit yields in its life, times
the recruits of a year, is what the whole lake yields in a year.
"""

from functools import cached_property

import numpy as np

from fishdash.model.fishery.interval import Losses, MortalityInterval
from fishdash.model.fishery.lake import Lakes
from fishdash.model.fishery.mortality import MortalityRates
from fishdash.model.fishery.resolution import Resolution
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats


class PerRecruit:
    """A life under each lake's `rates`, when crowding multiplies its L∞ by `linf_factor`.

    The recruit is split among the growth groups, so a column here is one group of one lake.
    """

    def __init__(
        self, lakes: Lakes, resolution: Resolution, rates: MortalityRates, linf_factor: Floats
    ) -> None:
        self.lakes, self.resolution, self.rates = lakes, resolution, rates
        self.linf_factor = linf_factor
        self._linf = resolution.linf_by_group(lakes, linf_factor)
        start = resolution.recruit_lengths(lakes, self._linf)
        self._life = MortalityInterval(lakes, rates, start, self._linf, len(resolution.ages))
        self._birthdays = resolution.ages - resolution.recruit_age
        self._shares = resolution.shares[None].repeat(len(lakes), axis=0)

    def losses(self, bag: Floats) -> Losses:
        """What becomes of the recruit, given each lake's `bag_share`."""
        nodes, single = self.resolution.nodes, self.resolution.single_precision
        return Losses(self._life, self._shares, bag, nodes, single_precision=single)

    @cached_property
    def _share_of_linf(self) -> Floats:
        """1 − exp(−K (age − t₀)). Shape (ages, lakes)."""
        return -np.expm1(-self.lakes.k * (self.resolution.ages[:, None] - self.lakes.t0))

    @cached_property
    def lengths(self) -> Floats:
        """L = g L∞ (1 − exp(−K (age − t₀))) on each birthday, in mm. Shape (ages, columns)."""
        return self._share_of_linf.repeat(self.resolution.groups, axis=1) * self._linf.ravel()

    def survivorship(self, losses: Losses) -> Floats:
        """l(age): the part of the recruit that is alive on each birthday. Shape (ages, columns)."""
        return losses.alive_after(self._birthdays)

    @cached_property
    def _fecundity(self) -> Floats:
        """maturity(L) W(L) from age 1, in g. W is split into a part by age and one by group."""
        lakes, old_enough = self.lakes, (self.resolution.ages >= 1)[:, None]
        weights = old_enough * lakes.weight(self._share_of_linf)
        weights = weights.repeat(self.resolution.groups, axis=1)
        weights *= (self._linf ** lakes.b[:, None]).ravel()
        weights *= self._life.maturity(self.lengths)
        return weights

    def spawning(self, losses: Losses, rules: Rules) -> Floats:
        """φ = (1 − spawning reduction) Σ l(age) maturity(L) W(L), in g. Shape (lakes,)."""
        by_column = np.einsum("ij,ij->j", self.survivorship(losses), self._fecundity)
        return self._life.by_lake(by_column) * (1 - rules.spawning_reduction)

    def unfished_spawning(self) -> Floats:
        """φ with natural mortality alone, in g. At today's growth, that is φ₀."""
        alive = np.exp(-np.outer(self._birthdays, self.lakes.natural_mortality))
        by_age = self._fecundity.reshape(*alive.shape, -1) @ self.resolution.shares
        return (alive * by_age).sum(axis=0)
