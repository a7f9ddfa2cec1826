"""A value with its 90% interval, and the plain statistics that give one."""

import math
from typing import NamedTuple, Self

import numpy as np

from fishdash.model.numerics import Floats

TAILS = 0.05, 0.95
"""The quantiles at which an interval ends. Every interval is a 90% one."""
Z_90 = 1.6448536269514722
"""A normal 90% interval reaches this many standard errors to each side."""


class CannotEstimateError(ValueError):
    """Its text completes the sentence "There is no estimate, since …"."""


class Estimate(NamedTuple):
    """A value and its 90% interval, whose ends are NaN where they cannot be found."""

    value: float
    low: float = math.nan
    high: float = math.nan

    @classmethod
    def from_error(cls, value: float, error: float, df: float = math.inf) -> Self:
        """value ± t × its standard error, by Student's t. With `df` under 1 there are no ends."""
        from scipy.special import stdtrit

        reach = float(stdtrit(df, TAILS[1])) * error if df >= 1 else math.nan
        return cls(float(value), float(value - reach), float(value + reach))

    @classmethod
    def from_draws(cls, value: float, draws: Floats) -> Self:
        """The middle 90% of the draws, stretched to hold the value. Draws may be infinite."""
        low, high = np.quantile(draws, TAILS, method="nearest")
        return cls(float(value), float(min(low, value)), float(max(high, value)))

    def overlaps(self, other: "Estimate") -> bool:
        """Whether the two intervals share a value. They are taken to if either has no ends."""
        return not (self.high < other.low or other.high < self.low)

    def differs_from(self, other: "Estimate") -> bool:
        """Whether the 90% interval of the difference of two independent estimates leaves out 0.

        That interval reaches √(a² + b²), where a and b are how far these reach towards each other.
        """
        low, high = sorted((self, other))
        return high.value - low.value > math.hypot(low.high - low.value, high.value - high.low)


def proportion(some: Floats | float, of: Floats | float) -> tuple[Floats, Floats, Floats]:
    """p = some / of, and the ends of Wilson's (1927) interval. It is undefined if `of` is 0.

    With e = z² / of, the ends are (p + e/2 ± √(e (p (1 − p) + e/4))) / (1 + e).
    """
    share, extra = np.divide(some, of), np.divide(Z_90**2, of)
    reach = np.sqrt(extra * (share * (1 - share) + extra / 4))
    low, high = ((share + extra / 2 + side * reach) / (1 + extra) for side in (-1, 1))
    return share, np.clip(low, 0, share), np.clip(high, share, 1)


def mean_of(values: Floats, counts: Floats) -> Estimate:
    """The mean of values that were each seen `counts` times. Its standard error is s / √n."""
    mean, total = np.average(values, weights=counts), counts.sum()
    error = np.sqrt(counts @ (values - mean) ** 2 / total / max(total - 1, 1))
    return Estimate.from_error(mean, error, total - 1)


def fit_line(x: Floats, y: Floats, weights: Floats, points: int) -> tuple[Estimate, Estimate]:
    """The intercept and slope of y on x, by weighted least squares. x must vary.

    The intervals have `points` − 2 degrees of freedom.
    """
    mean_x, mean_y = np.average(x, weights=weights), np.average(y, weights=weights)
    spread = weights @ (x - mean_x) ** 2
    slope = float(weights @ ((x - mean_x) * (y - mean_y)) / spread)
    variance = weights @ (y - mean_y - slope * (x - mean_x)) ** 2 / max(points - 2, 1)
    errors = np.sqrt(variance * np.array([1 / weights.sum() + mean_x**2 / spread, 1 / spread]))
    return (
        Estimate.from_error(mean_y - slope * mean_x, errors[0], points - 2),
        Estimate.from_error(slope, errors[1], points - 2),
    )


def robust_sd(residuals: Floats) -> float:
    """1.4826 × the median absolute residual: a standard deviation that outliers cannot inflate."""
    return max(1.4826 * float(np.median(np.abs(residuals))), 1e-3)


def margin_of_means(values: Floats, counts: Floats) -> Floats:
    """1.645 sd / √n: how far the interval reaches for groups of n, with the values' robust sd."""
    return Z_90 * robust_sd(values - np.median(values)) / np.sqrt(counts)
