"""Fish growing and dying through an interval of time: one year, or a whole life.

A cohort here is the fish of one age and one growth group, which all have the same length. As it
grows it passes through the bands of `MortalityRates`. Z is constant within a band, so in each

    N(t) = N(0) exp(−Z t)        fish-years = N(0) (1 − exp(−Z t)) / Z

and a catch is its rate times those fish-years, which is Baranov's catch equation. Numbers are
therefore exact, and only the mean length and weight within a band need quadrature.

A "column" is one cohort of one lake, so there are lakes × cohorts columns. The largest arrays are
worked on in place, since they are costly to make.
"""

from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from fishdash.model.fishery.lake import Lakes
from fishdash.model.fishery.mortality import MortalityRates
from fishdash.model.numerics import Floats, Ints

_NEGLIGIBLE_DEATH = 1.5
"""Once Z t passes 3, plus this for each node, too few fish are left to move a mean."""


class _ByColumn(NamedTuple):
    """The lakes' values, repeated for each of their cohorts."""

    k: Floats
    b: Floats
    l50: Floats
    maturity_slope: Floats
    band_starts: Floats
    """Of every band but the first. Shape (bands − 1, columns)."""
    column: Ints
    """The column of each place in an array of shape (bands, columns)."""


class MortalityInterval:
    """When each cohort enters each band of mortality, and how long it stays there.

    `length` is at the start of the interval, and `linf` is the cohort's own g L∞. Both are in mm,
    with shape (lakes, cohorts). A length is negative before t₀. To save time, last year's interval
    can be given as `like`, if it had the same lakes and rates. A `precision` of float32 saves
    about a third of the time for many lakes, and is good to 0.3%.
    """

    entry_time: Floats
    """Years from the start of the interval. Shape (bands, columns)."""
    time_in_band: Floats
    """In years. Shape (bands, columns)."""

    def __init__(
        self,
        lakes: Lakes,
        rates: MortalityRates,
        length: Floats,
        linf: Floats,
        years: int,
        like: "MortalityInterval | None" = None,
        precision: type = np.float64,
    ) -> None:
        self.precision = precision
        self.lakes, self.rates, self.shape, self.years = lakes, rates, length.shape, years
        self._ones: Floats = like._ones if like else np.ones(self.shape[1], precision)
        self.columns: _ByColumn = like.columns if like else self._by_column()
        linf = np.maximum(linf, length + 1e-9).ravel()
        self._linf: Floats = np.asarray(linf, precision)
        self._to_grow: Floats = np.asarray(linf - length.ravel(), precision)
        # Every cohort is in the first band or beyond it at time 0, and leaves the last at the end.
        times: Floats = np.empty((rates.start.shape[1] + 1, length.size), precision)
        times[0], times[1:-1], times[-1] = 0, self._time_to(self.columns.band_starts), years
        self.entry_time, self.time_in_band = times[:-1], times[1:] - times[:-1]

    def _by_column(self) -> _ByColumn:
        lakes, slope = self.lakes, np.log(19) / (self.lakes.l95 - self.lakes.l50)
        by_lake = [lakes.k, lakes.b, lakes.l50, slope, *self.rates.start.T[1:]]
        values: Floats = np.array(by_lake, self.precision).repeat(self.shape[1], axis=1)
        column = np.arange(values.shape[1])[None].repeat(len(values) - 3, axis=0)
        return _ByColumn(values[0], values[1], values[2], values[3], values[4:], column)

    def by_column(self, by_lake: Floats) -> Floats:
        """Repeat each lake's value for its cohorts: (lakes, …) becomes (…, columns)."""
        return by_lake.T.repeat(self.shape[1], axis=-1)

    def by_lake(self, by_column: Floats) -> Floats:
        """Sum over each lake's cohorts: (…, columns) becomes (lakes, …)."""
        return (by_column.reshape(by_column.shape[:-1] + self.shape) @ self._ones).T

    def time_to(self, length: Floats) -> Floats:
        """t = ln((L∞ − L(0)) / (L∞ − L)) / K: the years until each cohort reaches a length in mm.

        It is 0 for a cohort that is already longer, and the whole interval for one too slow.
        """
        return self._time_to(self.by_column(np.where(length > 0, length, -np.inf)))

    def _time_to(self, length: Floats) -> Floats:
        time = self._linf - length
        np.maximum(time, 1e-290 if self.precision is np.float64 else 1e-30, out=time)
        np.maximum(np.divide(self._to_grow, time, out=time), 1, out=time)
        np.log(time, out=time)
        time /= self.columns.k
        return np.minimum(time, self.years, out=time)

    @property
    def final_lengths(self) -> Floats:
        """`length_after` the whole interval. Shape (columns,)."""
        return self._linf - self._to_grow * self.by_column(np.exp(-self.lakes.k * self.years))

    def length_after(self, time: Floats, columns: Ints) -> Floats:
        """L(t) = L∞ − (L∞ − L(0)) exp(−K t), in mm (von Bertalanffy). It has `time`'s precision."""
        k, to_grow, linf = (
            np.asarray(x, time.dtype).take(columns)
            for x in (self.columns.k, self._to_grow, self._linf)
        )
        left = -k * time
        np.exp(left, out=left)
        left *= to_grow
        return np.subtract(linf, left, out=left)

    def maturity(self, lengths: Floats) -> Floats:
        """1 / (1 + 19^((L50 − L) / (L95 − L50))): the share that spawn. Shape (…, columns)."""
        odds = self.columns.l50 - lengths
        odds *= self.columns.maturity_slope
        np.exp(np.minimum(odds, 600 if self.precision is np.float64 else 80, out=odds), out=odds)
        odds += 1
        return np.reciprocal(odds, out=odds)


class _Quadrature(NamedTuple):
    """A few moments in each visit of a cohort to a band, for averaging over that visit."""

    visits: Ints
    """Each visit's place in a flattened array of shape (bands, columns)."""
    columns: Ints
    """The column that makes each visit."""
    lengths: Floats
    """In mm. Shape (nodes, visits)."""
    weights: Floats
    """Gauss's weight of each moment, times the share still alive then. Shape (nodes, visits)."""


class Losses:
    """What becomes of the fish that start an interval: the survivors, and the fish-years lived.

    Every catch and every death is a rate times those fish-years, and every mean is made from them.

    `numbers` has a value for each column, and `bag` is each lake's `bag_share`.
    """

    survivors: Floats
    """The fish left at the end of the interval. Shape (columns,)."""

    def __init__(
        self,
        interval: MortalityInterval,
        numbers: Floats,
        bag: Floats,
        nodes: int,
        *,
        single_precision: bool = False,
    ) -> None:
        self.interval, self.lakes, self.rates = interval, interval.lakes, interval.rates
        self.numbers, self.bag, self._nodes = numbers.ravel(), bag, nodes
        self._precision = np.float32 if single_precision else interval.precision
        z = self.rates.total(bag)
        if interval.precision is np.float32:
            # With a smaller Z, 1 − exp(−Z t) would lose all its digits.
            z, self.numbers = self._rounded(np.maximum(z, 1e-4)), self._rounded(self.numbers)
        self._z = interval.by_column(z)
        self._survival = self._z * interval.time_in_band
        np.exp(np.negative(self._survival, out=self._survival), out=self._survival)
        self._entering = np.empty_like(self._survival)
        self.survivors = self.numbers
        for band, survival in enumerate(self._survival):
            self._entering[band], self.survivors = self.survivors, self.survivors * survival
        self._fish_years = 1 - self._survival
        self._fish_years *= self._entering
        self._fish_years /= self._z

    def alive_after(self, times: Floats) -> Floats:
        """N(t) = N(0) exp(−∫ Z dt), for times in years. Shape (times, columns)."""
        times, z, entries = map(self._rounded, (times[:, None], self._z, self.interval.entry_time))
        logs = times * -z[0]
        since_entry = np.empty_like(logs)
        for entry, fall_in_z in zip(entries[1:], z[:-1] - z[1:], strict=True):
            np.maximum(times, entry, out=since_entry)
            since_entry -= entry
            since_entry *= fall_in_z
            logs += since_entry
        return np.exp(logs, out=logs) * self.numbers

    @cached_property
    def harvest_rate(self) -> Floats:
        """The rate per year at which fish are taken home. Shape (lakes, bands)."""
        return self.rates.harvest(self.bag)

    @cached_property
    def fish_years(self) -> Floats:
        """∫ N dt. Over one year, that is the mean number of fish. Shape (lakes, bands)."""
        return self.interval.by_lake(self._fish_years)

    def fish_years_over(self, length: Floats) -> Floats:
        """The part of `fish_years` that is lived at or above each lake's `length`, in mm."""
        interval = self.interval
        wait = interval.time_to(length) - interval.entry_time
        np.minimum(np.maximum(wait, 0, out=wait), interval.time_in_band, out=wait)
        wait *= self._z
        lived = np.exp(np.negative(wait, out=wait), out=wait)
        lived -= self._survival
        lived *= self._entering
        lived /= self._z
        return interval.by_lake(lived)

    @cached_property
    def gram_years(self) -> Floats:
        """∫ N a L^b dt. Over one year, that is the mean biomass in g. Shape (lakes, bands)."""
        logs = np.log(self._quadrature.lengths)
        logs *= self._rounded(self.interval.columns.b.take(self._quadrature.columns))
        return self.lakes.a[:, None] * self._integral(np.exp(logs, out=logs))

    @cached_property
    def millimetre_years(self) -> Floats:
        """∫ N L dt, from which mean lengths are made. Shape (lakes, bands)."""
        return self._integral(self._quadrature.lengths)

    def _integral(self, values: Floats) -> Floats:
        """The mean of the `values` over each visit, times its fish-years."""
        visits, _, _, weights = self._quadrature
        means = np.zeros(self._fish_years.size, self._fish_years.dtype)
        means[visits] = np.einsum("ij,ij->j", weights, values) / weights.sum(axis=0)
        return self.interval.by_lake(means.reshape(self._fish_years.shape) * self._fish_years)

    @cached_property
    def _quadrature(self) -> _Quadrature:
        interval, (nodes, weights) = self.interval, _gauss(self._nodes, self._precision)
        (visits,) = (interval.time_in_band > 0).ravel().nonzero()
        columns = interval.columns.column.take(visits)
        z = self._rounded(self._z.take(visits))
        entry = self._rounded(interval.entry_time.take(visits))
        stay = self._rounded(interval.time_in_band.take(visits))
        times = nodes * np.minimum(stay, (3 + _NEGLIGIBLE_DEATH * len(nodes)) / z)
        alive = -z * times
        np.exp(alive, out=alive)
        alive *= weights
        times += entry
        lengths = interval.length_after(times, columns)
        return _Quadrature(visits, columns, np.maximum(lengths, 1e-30, out=lengths), alive)

    def _rounded(self, values: Floats) -> Floats:
        return np.asarray(values, self._precision)


@cache
def _gauss(count: int, precision: type) -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return ((nodes[:, None] + 1) / 2).astype(precision), weights[:, None].astype(precision)
