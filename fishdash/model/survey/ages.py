"""A forward age-length key, and total mortality from its catch curve."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.survey.body import line_through
from fishdash.model.survey.sample import CannotEstimateError, Estimate, Sample, bins_of


class Key:
    """Only bins that hold fish are kept. `aged` has a row for each, and a column for each age."""

    def __init__(self, fish: Sample, width: float) -> None:
        has_age = ~np.isnan(fish.age)
        if not has_age.any():
            raise CannotEstimateError("no fish was aged")
        self.bins, rows = np.unique(bins_of(fish.length, width), return_inverse=True)
        years = fish.age[has_age].astype(np.intp)
        self.ages = np.arange(years.min(), years.max() + 1)
        self.counts = np.bincount(rows, fish.count)
        self.aged = np.zeros((len(self.bins), len(self.ages)))
        np.add.at(self.aged, (rows[has_age], years - years.min()), fish.count[has_age])
        self._totals = self.aged.sum(axis=1)
        self._lender = np.maximum.accumulate(
            np.where(self._totals > 0, np.arange(len(self.bins)), -1)
        )
        self.weights = (
            fish.count[has_age] * (self.counts / np.maximum(self._totals, 1))[rows[has_age]]
        )
        """For each aged row, the fish that it stands for."""

    @cached_property
    def numbers(self) -> Floats:
        lenders = self._lender[self._lender >= 0]
        return (self.counts[self._lender >= 0] / self._totals[lenders]) @ self.aged[lenders]

    @property
    def left_out(self) -> int:
        """The fish that are below every bin with an aged fish."""
        return int(self.counts[self._lender < 0].sum())

    @property
    def borrowed(self) -> int:
        """The fish that take their ages from a lower bin."""
        return int(self.counts[(self._lender >= 0) & (self._totals == 0)].sum())


class Decline(NamedTuple):
    """Z over the ages from `first` to `last`, with the `numbers` that it gives the first."""

    z: Estimate
    first: int
    last: int
    numbers: float


def _limb(key: Key, first: int | None, last: int | None, after_peak: int) -> tuple[Floats, Floats]:
    start = key.ages[key.numbers.argmax()] + after_peak if first is None else first
    used = (key.ages >= start) & (key.ages <= (np.inf if last is None else last))
    if np.count_nonzero(key.numbers[used]) < 3:
        raise CannotEstimateError(f"fewer than three ages from age {start} have fish")
    return key.ages[used].astype(float), key.numbers[used]


def chapman_robson(key: Key, first: int | None = None, last: int | None = None) -> Decline:
    """From the age after the peak. The error allows for extra scatter (Smith et al. 2012)."""
    ages, numbers = _limb(key, first, last, after_peak=1)
    years, n = ages - ages[0], numbers.sum()
    total = years @ numbers
    survival = total / (n + total - 1)
    z = -np.log(survival) - (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1))
    expected = n * (1 - survival) * survival**years
    judged = expected >= min(1, expected[2])
    scatter = ((numbers - expected)[judged] ** 2 / expected[judged]).sum() / (judged.sum() - 2)
    error = (1 - survival) / np.sqrt(n * survival) * np.sqrt(max(scatter, 1))
    return Decline(Estimate.normal(z, error), int(ages[0]), int(ages[-1]), float(expected[0]))


def regression(key: Key, first: int | None = None, last: int | None = None) -> Decline:
    """ln C on age from the peak, weighted by an unweighted fit's values."""
    ages, numbers = _limb(key, first, last, after_peak=0)
    ages, logs = ages[numbers > 0], np.log(numbers[numbers > 0])
    weights = np.maximum(np.polyval(np.polyfit(ages, logs, 1), ages), 0)
    if (points := np.count_nonzero(weights > 1e-12)) < 2:
        raise CannotEstimateError("nearly every age has one fish or fewer")
    level, slope = line_through(ages, logs, weights, int(points))
    z = Estimate(-slope.value, -slope.high, -slope.low)
    return Decline(z, int(ages[0]), int(ages[-1]), float(np.exp(level.value - z.value * ages[0])))
