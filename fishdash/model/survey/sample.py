"""The fish of a survey, and the form that every estimate from them takes."""

import math
from typing import NamedTuple, Self

import numpy as np

from fishdash.model.numerics import Floats, Ints, Rows

TAILS = 0.05, 0.95
"""Every interval is a 90% one."""
Z_90 = 1.6448536269514722

_RULERS = 50, 25.4, 25, 20, 12.7, 10, 6.35, 5, 2.54, 1


class CannotEstimateError(ValueError):
    """Its text completes the sentence "There is no estimate, since …"."""


class Estimate(NamedTuple):
    """A value and its interval, whose ends are NaN where they cannot be found."""

    value: float
    low: float = math.nan
    high: float = math.nan

    @classmethod
    def normal(cls, value: float, error: float, freedom: float = math.inf) -> Self:
        """From a standard error that has so many degrees of `freedom`."""
        from scipy.special import stdtrit

        reach = float(stdtrit(freedom, TAILS[1])) * error if freedom >= 1 else math.nan
        return cls(float(value), float(value - reach), float(value + reach))

    @classmethod
    def among(cls, value: float, draws: Floats) -> Self:
        """From draws, of which some may be infinite."""
        low, high = np.quantile(draws, TAILS, method="nearest")
        return cls(float(value), float(min(low, value)), float(max(high, value)))

    def overlaps(self, other: "Estimate") -> bool:
        return not (self.high < other.low or other.high < self.low)


class Sample(Rows):
    """A `length`, `weight`, `age`, `mature` (0 or 1), `count` and the file's `row`, for each row.

    Every row has a length and a count above 0. What was not measured is NaN.
    """

    @property
    def fish(self) -> int:
        return int(self.count.sum())

    def having(self, key: str) -> Self:
        return self[~np.isnan(getattr(self, key))]

    def length_at(self, share: float) -> float:
        """The length that this share of the fish do not pass."""
        return float(np.quantile(self.length, share, weights=self.count, method="inverted_cdf"))

    def ruler(self) -> float:
        """The step to which nearly all lengths were rounded, or 0 if there is none."""
        lengths = self.length[:: len(self) // 2000 + 1]
        for step in _RULERS:
            if np.mean(np.abs(lengths / step - np.round(lengths / step)) < 1e-4) > 0.9:
                return step
        return 0


def bins_of(lengths: Floats, width: float) -> Ints:
    """floor(L / width), where a length on an edge is not put below it by rounding."""
    return np.floor(lengths / width + 1e-9).astype(np.intp)


def means_by(groups: Floats | Ints, values: Floats, weights: Floats) -> Rows:
    """For each `group`: its total `weight`, the `mean`, and the sum of `squares` about that."""
    names, which = np.unique(groups, return_inverse=True)
    totals = np.bincount(which, weights)
    mean = np.bincount(which, weights * values) / totals
    squares = np.bincount(which, weights * (values - mean[which]) ** 2)
    return Rows(group=names, weight=totals, mean=mean, squares=squares)
