"""Fish growing through the bands of a rule for a time: one year, or a whole life.

Death is constant within a band, so numbers are exact. Only the mean length and weight within a
band need quadrature. The largest arrays are worked on in place, since they are costly to make.
"""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

import numpy as np

from fishdash.model.fishery.lake import Lakes
from fishdash.model.numerics import Floats, Ints, Rows

_NEGLIGIBLE_DEATH = 1.5
"""For each node: after this much mortality, the survivors no longer move a mean."""


class Stretch:
    """`length` and `top`, which is g L∞, have a row for each lake and a column for each cohort.

    A length is negative before t0. Inside, arrays are flat, with a column for each cohort of each
    lake and a row for each band.
    """

    def __init__(self, lakes: Lakes, bands: Rows, length: Floats, top: Floats, years: int) -> None:
        self.lakes, self.bands, self.shape, self.years = lakes, bands, length.shape, years
        self._ones = np.ones(self.shape[1])
        self._k = self.spread(lakes.k)
        self._top = np.maximum(top, length + 1e-9).ravel()
        self._gap = self._top - length.ravel()
        self.enters = self.time_to(bands.start)
        self.stays = years - self.enters
        self.stays[:-1] = self.enters[1:] - self.enters[:-1]

    def spread(self, by_lake: Floats) -> Floats:
        return by_lake.T.repeat(self.shape[1], axis=-1)

    def total(self, values: Floats) -> Floats:
        """Summed over each lake's cohorts, and for each band apart if there is a row for each."""
        return (values.reshape(*values.shape[:-1], *self.shape) @ self._ones).T

    def time_to(self, length: Floats) -> Floats:
        """When each cohort reaches a length: from 0, if it has, to the end, if it does not."""
        room = np.maximum(self._top - self.spread(np.where(length > 0, length, -np.inf)), 1e-290)
        return np.minimum(np.log(np.maximum(self._gap / room, 1)) / self._k, self.years)

    def length_after(self, time: Floats | float, cohorts: Any = slice(None)) -> Floats:
        """To as many digits as the `time` has."""
        digits = np.asarray(time).dtype
        k, gap, top = (
            x[cohorts].astype(digits, copy=False) for x in (self._k, self._gap, self._top)
        )
        short = -k * time
        np.exp(short, out=short)
        short *= gap
        return np.subtract(top, short, out=short)


class Fates:
    """What becomes of the `numbers` that start a stretch, when anglers keep a share `bag`.

    If `rough`, the largest arrays have seven digits, which is quicker.
    """

    def __init__(
        self, stretch: Stretch, numbers: Floats, bag: Floats, nodes: int, *, rough: bool = False
    ) -> None:
        self.stretch, self.numbers, self.bag, self._nodes = stretch, numbers.ravel(), bag, nodes
        self._cut: Callable[[Floats], Floats] = _seven_digits if rough else np.asarray
        bands = stretch.bands
        self._death = stretch.spread(bands.death + bag[:, None] * bands.death_by_bag)
        self._spared = np.exp(-self._death * stretch.stays)
        self._entering = np.empty_like(self._spared)
        self.survivors = self.numbers
        for band, spared in enumerate(self._spared):
            self._entering[band], self.survivors = self.survivors, self.survivors * spared
        self.fish_years = self._entering * (1 - self._spared) / self._death

    def alive_after(self, times: Floats) -> Floats:
        """With a row for each of the times."""
        times, death, entries = map(self._cut, (times[:, None], self._death, self.stretch.enters))
        logs = times * -death[0]
        past = np.empty_like(logs)
        for enters, eased in zip(entries[1:], death[:-1] - death[1:], strict=True):
            np.maximum(times, enters, out=past)
            past -= enters
            past *= eased
            logs += past
        return np.exp(logs, out=logs) * self.numbers

    @cached_property
    def kept(self) -> Floats:
        """The rate at which fish are taken home, in each lake and band."""
        return self.stretch.bands.kept + self.bag[:, None] * self.stretch.bands.kept_by_bag

    @cached_property
    def fish(self) -> Floats:
        """Fish-years in each lake and band."""
        return self.stretch.total(self.fish_years)

    def fish_over(self, length: Floats) -> Floats:
        stretch = self.stretch
        wait = np.minimum(np.maximum(stretch.time_to(length) - stretch.enters, 0), stretch.stays)
        years = self._entering * (np.exp(-self._death * wait) - self._spared) / self._death
        return stretch.total(years)

    @cached_property
    def grams(self) -> Floats:
        lakes, (cohorts, lengths, _, _) = self.stretch.lakes, self._sampled
        logs = np.log(lengths)
        logs *= self._cut(self.stretch.spread(lakes.b)[cohorts])
        return lakes.a[:, None] * self._summed(np.exp(logs, out=logs))

    @cached_property
    def millimetres(self) -> Floats:
        return self._summed(self._sampled[1])

    def _summed(self, values: Floats) -> Floats:
        _, _, weights, visited = self._sampled
        sums = np.zeros(self.fish_years.size)
        sums[visited] = np.einsum("ij,ij->j", weights, values) / weights.sum(axis=0)
        return self.stretch.total(sums.reshape(self.fish_years.shape) * self.fish_years)

    @cached_property
    def _sampled(self) -> tuple[Ints, Floats, Floats, Ints]:
        """Lengths at the nodes of each band that a cohort is ever in, and the nodes' weights."""
        stretch, (nodes, weights) = self.stretch, map(self._cut, _gauss(self._nodes))
        visited = np.flatnonzero(stretch.stays)
        cohorts = visited % stretch.stays.shape[1]
        death, enters, stays = (
            self._cut(each.ravel()[visited])
            for each in (self._death, stretch.enters, stretch.stays)
        )
        times = nodes * np.minimum(stays, (3 + _NEGLIGIBLE_DEATH * len(nodes)) / death)
        alive = -death * times
        np.exp(alive, out=alive)
        alive *= weights
        times += enters
        lengths = stretch.length_after(times, cohorts)
        return cohorts, np.maximum(lengths, 1e-30, out=lengths), alive, visited


@cache
def _gauss(count: int) -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes[:, None] + 1) / 2, weights[:, None]


def _seven_digits(values: Floats) -> Any:
    return values.astype(np.float32)
