"""What lengths and weights say with no ages: PSD, weight at length, condition and maturity."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.survey.sample import (
    TAILS,
    Z_90,
    CannotEstimateError,
    Estimate,
    Sample,
    means_by,
)

_LOG_19 = np.log(19)


def share_of(some: Floats | float, of: Floats | float) -> tuple[Floats, Floats, Floats]:
    """A binomial share, and Wilson's interval for it."""
    share, extra = np.divide(some, of), np.divide(Z_90**2, of)
    reach = np.sqrt(extra * (share * (1 - share) + extra / 4))
    low, high = ((share + extra / 2 + side * reach) / (1 + extra) for side in (-1, 1))
    return share, np.clip(low, 0, share), np.clip(high, share, 1)


def psd(fish: Sample, stock: float, length: float) -> Estimate:
    """The percentage of the fish of stock length that reach another length."""
    if not (of := fish.count[fish.length >= stock].sum()):
        raise CannotEstimateError("no fish is of stock length")
    return Estimate(
        *(100 * float(x) for x in share_of(fish.count[fish.length >= length].sum(), of))
    )


def mean_of(values: Floats, counts: Floats) -> Estimate:
    mean, total = np.average(values, weights=counts), counts.sum()
    error = np.sqrt(counts @ (values - mean) ** 2 / total / max(total - 1, 1))
    return Estimate.normal(mean, error, total - 1)


def relative_weights(weighed: Sample, standard: Mapping[str, float]) -> Sample:
    """The fish within the standard's range of lengths, each with its `condition`, 100 W / Ws."""
    low, high = standard["min_length_mm"], standard.get("max_length_mm", np.inf)
    fish = weighed[(weighed.length >= low) & (weighed.length <= high)]
    if not len(fish):
        raise CannotEstimateError("no fish within the standard's range of lengths was weighed")
    return fish.varied(condition=100 * fish.weight / standard_weight(fish.length, standard))


def standard_weight(length: Floats, standard: Mapping[str, float]) -> Floats:
    x = np.log10(length)
    return 10 ** (
        standard["intercept"] + x * (standard["slope"] + x * standard.get("quadratic", 0))
    )


class WeightAtLength(NamedTuple):
    log10_a: Estimate
    b: Estimate


def fit_weight(weighed: Sample) -> WeightAtLength:
    """Least squares of log10 W on log10 L."""
    if weighed.fish < 3 or not np.ptp(weighed.length):
        raise CannotEstimateError("fewer than three fish, or fish of only one length, were weighed")
    return WeightAtLength(
        *line_through(
            np.log10(weighed.length), np.log10(weighed.weight), weighed.count, weighed.fish
        )
    )


def line_through(x: Floats, y: Floats, weights: Floats, points: int) -> tuple[Estimate, Estimate]:
    """The intercept and slope by weighted least squares, where there are so many `points`."""
    centre, middle = np.average(x, weights=weights), np.average(y, weights=weights)
    spread = weights @ (x - centre) ** 2
    slope = float(weights @ ((x - centre) * (y - middle)) / spread)
    variance = weights @ (y - middle - slope * (x - centre)) ** 2 / max(points - 2, 1)
    errors = np.sqrt(variance * np.array([1 / weights.sum() + centre**2 / spread, 1 / spread]))
    return (
        Estimate.normal(middle - slope * centre, errors[0], points - 2),
        Estimate.normal(slope, errors[1], points - 2),
    )


class Maturity(NamedTuple):
    l50: Estimate
    l95: Estimate


def fit_maturity(staged: Sample) -> Maturity:
    """Logistic regression on length. The intervals come from draws of its two coefficients."""
    from scipy.special import expit

    ripe, unripe = (staged.length[staged.mature == state] for state in (1, 0))
    if not ripe.size or not unripe.size:
        raise CannotEstimateError("it needs both mature and immature fish")
    if ripe.max() <= unripe.min():
        raise CannotEstimateError("the mature fish are the shorter ones")
    if ripe.min() >= unripe.max():
        raise CannotEstimateError("no length has both mature and immature fish")
    at = means_by(staged.length, staged.mature, staged.count)
    centre, scale = staged.length.mean(), staged.length.std()
    design, beta = np.column_stack([np.ones(len(at)), (at.group - centre) / scale]), np.zeros(2)
    for _ in range(100):
        chance = expit(design @ beta)
        information = design.T * (at.weight * chance * (1 - chance)) @ design + 1e-12 * np.eye(2)
        step = np.linalg.solve(information, design.T @ (at.weight * (at.mean - chance)))
        beta += step / max(1, np.abs(step).max() / (2 + np.abs(beta).max() / 2))
        if np.abs(step).max() < 1e-10:
            break
    if beta[1] <= 0:
        raise CannotEstimateError("longer fish are no more often mature")
    draws = np.random.default_rng(1).multivariate_normal(
        beta, np.linalg.inv(information), 4000, check_valid="ignore"
    )
    is_bounded = np.quantile(draws[:, 1], TAILS[0]) > 0

    def length_at(logit: float) -> Estimate:
        value = float(centre + scale * (logit - beta[0]) / beta[1])
        drawn = centre + scale * (logit - draws[:, 0]) / draws[:, 1]
        return Estimate.among(value, drawn) if is_bounded else Estimate(value)

    return Maturity(length_at(0), length_at(_LOG_19))
