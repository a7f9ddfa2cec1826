"""One recruit's whole life in a lake at rest, which is also a year of that lake."""

from functools import cached_property

import numpy as np

from fishdash.model.fishery.angling import bands
from fishdash.model.fishery.lake import Grain, Lakes
from fishdash.model.fishery.stretch import Fates, Stretch
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats, Rows


def bands_in(lakes: Lakes, grain: Grain, rules: Rules) -> Rows:
    """Where recruits start before t0, a band ends as they begin to grow."""
    hatching = 1e-9 if (lakes.t0 > grain.recruit_age).any() else np.inf
    return bands(rules, lakes.natural_mortality, hatching)


def recruit_lengths(lakes: Lakes, grain: Grain, top: Floats) -> Floats:
    return top * -np.expm1(-lakes.k * (grain.recruit_age - lakes.t0))[:, None]


class Life:
    """Under the `bands` of each lake's rule, when crowding multiplies L∞ by `scale`."""

    def __init__(self, lakes: Lakes, grain: Grain, bands: Rows, scale: Floats) -> None:
        self.lakes, self.grain, self.scale = lakes, grain, scale
        top = grain.top_lengths(lakes, scale)
        start = recruit_lengths(lakes, grain, top)
        self.stretch = Stretch(lakes, bands, start, top, len(grain.ages))
        self._birthdays = grain.ages - grain.recruit_age
        self._shares = grain.shares[None].repeat(len(lakes), axis=0)
        self._top = top

    def fates(self, bag: Floats) -> Fates:
        return Fates(self.stretch, self._shares, bag, self.grain.nodes, rough=self.grain.is_rough)

    @cached_property
    def _grown(self) -> Floats:
        """The share of its top length that a fish has reached, by age and lake."""
        return -np.expm1(-self.lakes.k * (self.grain.ages[:, None] - self.lakes.t0))

    @cached_property
    def lengths(self) -> Floats:
        """On each birthday, with a row for each age."""
        return self._grown.repeat(self.grain.groups, axis=1) * self._top.ravel()

    def numbers(self, fates: Fates) -> Floats:
        return fates.alive_after(self._birthdays)

    @cached_property
    def _eggs(self) -> Floats:
        lakes, adult = self.lakes, (self.grain.ages >= 1)[:, None]
        by_age = (adult * lakes.weight(self._grown)).repeat(self.grain.groups, axis=1)
        by_group = (self._top ** lakes.b[:, None]).ravel()
        by_age *= by_group
        by_age *= mature(self.stretch, self.lengths)
        return by_age

    def spawning(self, fates: Fates) -> Floats:
        """E for each recruit, before any is prevented."""
        return self.stretch.total(np.einsum("ij,ij->j", self.numbers(fates), self._eggs))

    def unfished_spawning(self) -> Floats:
        """φ0, if the `scale` is 1."""
        alive = np.exp(-np.outer(self._birthdays, self.lakes.natural_mortality))
        by_age = self._eggs.reshape(*alive.shape, -1) @ self.grain.shares
        return (alive * by_age).sum(axis=0)


def mature(stretch: Stretch, lengths: Floats) -> Floats:
    """The share that spawn, for lengths that have a column for each of the stretch's cohorts."""
    lakes = stretch.lakes
    slope = stretch.spread(np.log(19) / (lakes.l95 - lakes.l50))
    odds = stretch.spread(lakes.l50) - lengths
    odds *= slope
    np.exp(np.minimum(odds, 600, out=odds), out=odds)
    odds += 1
    return np.reciprocal(odds, out=odds)
