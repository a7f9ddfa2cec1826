"""A forward age-length key, and total mortality from its catch curve."""

from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.survey.estimate import CannotEstimateError, Estimate, fit_line
from fishdash.model.survey.sample import Sample, bins_of


class AgeLengthKey:
    """It gives all the fish of a length bin the mix of ages that the bin's aged fish have.

    The bins are `width` mm wide. One with no aged fish borrows the mix of the nearest shorter bin
    that has some. There is no key if no fish was aged.
    """

    def __init__(self, fish: Sample, width: float) -> None:
        has_age = ~np.isnan(fish.age)
        if not has_age.any():
            raise CannotEstimateError("no fish was aged")
        bins, rows = np.unique(bins_of(fish.length, width), return_inverse=True)
        years = fish.age[has_age].astype(np.intp)
        self.bins = bins
        """The number of each bin that holds fish: its lower edge over `width`. Shape (bins,)."""
        self.ages = np.arange(years.min(), years.max() + 1)
        """Every age from the youngest seen to the oldest. Shape (ages,)."""
        self.counts = np.bincount(rows, fish.count)
        """The fish in each bin, aged or not. Shape (bins,)."""
        self.aged = np.zeros((len(bins), len(self.ages)))
        """The aged fish. Shape (bins, ages)."""
        np.add.at(self.aged, (rows[has_age], years - years.min()), fish.count[has_age])
        totals = self.aged.sum(axis=1)
        self.weights = fish.count[has_age] * (self.counts / np.maximum(totals, 1))[rows[has_age]]
        """For each aged row, the fish that it stands for: its count × its bin's fish / its aged."""
        source = np.maximum.accumulate(np.where(totals > 0, np.arange(len(bins)), -1))
        used = source >= 0
        self.numbers: Floats = (self.counts[used] / totals[source[used]]) @ self.aged[source[used]]
        """C, the catch at age: Σ over bins of fish × the share of that age. Shape (ages,)."""
        self.left_out = int(self.counts[~used].sum())
        """The fish that get no age, since they are below every bin with an aged fish."""
        self.borrowed = int(self.counts[used & (totals == 0)].sum())
        """The fish that take their ages from a shorter bin."""


class CatchCurveFit(NamedTuple):
    """C(age) = `numbers` × exp(−Z (age − `first`)), over the ages from `first` to `last`."""

    z: Estimate
    """Total mortality, per year."""
    first: int
    last: int
    numbers: float


def _descending_limb(
    key: AgeLengthKey, first: int | None, last: int | None, after_peak: int
) -> tuple[Floats, Floats]:
    """The ages used, and the catch at each. With no `first`, they start `after_peak` years on."""
    start = key.ages[key.numbers.argmax()] + after_peak if first is None else first
    used = (key.ages >= start) & (key.ages <= (np.inf if last is None else last))
    if np.count_nonzero(key.numbers[used]) < 3:
        raise CannotEstimateError(f"fewer than three ages from age {start} have fish")
    return key.ages[used].astype(float), key.numbers[used]


def chapman_robson(key: AgeLengthKey, first: int | None, last: int | None) -> CatchCurveFit:
    """Z by Chapman and Robson (1960), from the age after the peak unless `first` is given.

    With ages counted from the first one used, n = Σ C, T = Σ age × C and S = T / (n + T − 1).
    Then Z = −ln S − (n − 1)(n − 2) / (n (T + 1)(n + T − 1)). Its standard error, (1 − S) / √(n S),
    is widened for overdispersion (Smith et al. 2012). It needs three ages with fish.
    """
    ages, numbers = _descending_limb(key, first, last, after_peak=1)
    years, n = ages - ages[0], numbers.sum()
    total = years @ numbers
    survival = total / (n + total - 1)
    z = -np.log(survival) - (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1))
    expected = n * (1 - survival) * survival**years
    used = expected >= min(1, expected[2])
    dispersion = ((numbers - expected)[used] ** 2 / expected[used]).sum() / (used.sum() - 2)
    error = (1 - survival) / np.sqrt(n * survival) * np.sqrt(max(dispersion, 1))
    return CatchCurveFit(Estimate.from_error(z, error), int(ages[0]), int(ages[-1]), expected[0])


def regression(key: AgeLengthKey, first: int | None, last: int | None) -> CatchCurveFit:
    """Z as minus the slope of ln C on age, from the peak unless `first` is given.

    Each age is weighted by the ln C that an unweighted line gives it, so that the few old fish
    count for less (Maceina and Bettoli 1998). It needs three ages with fish.
    """
    ages, numbers = _descending_limb(key, first, last, after_peak=0)
    ages, logs = ages[numbers > 0], np.log(numbers[numbers > 0])
    weights = np.maximum(np.polyval(np.polyfit(ages, logs, 1), ages), 0)
    if (points := np.count_nonzero(weights > 1e-12)) < 2:
        raise CannotEstimateError("nearly every age has one fish or fewer")
    intercept, slope = fit_line(ages, logs, weights, int(points))
    z = Estimate(-slope.value, -slope.high, -slope.low)
    at_first = float(np.exp(intercept.value - z.value * ages[0]))
    return CatchCurveFit(z, int(ages[0]), int(ages[-1]), at_first)
