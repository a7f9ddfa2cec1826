"""von Bertalanffy's curve by least squares: L = L∞ (1 − exp(−K (age − t₀))).

For a given K the curve is a straight line, L = level + slope × x, in x = (1 − exp(−K t)) / K, where
t is the years since the youngest age. So only K is searched for, and no starting guess is needed.
"""

from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Floats, ratio
from fishdash.model.survey.estimate import TAILS, CannotEstimateError, Estimate
from fishdash.model.survey.sample import GroupMeans, Sample, means_by

_DRAWS = 400
_POSITIVE_K = np.geomspace(1e-3, 5, 120)
_K_GRID = np.concatenate([-_POSITIVE_K[:90][::-6], _POSITIVE_K])
"""A negative K is growth that speeds up with age. If one fits best, there is no estimate."""


class Growth(NamedTuple):
    """A fitted curve. L∞ is in mm, K is per year, and t₀ is in years."""

    linf: Estimate
    k: Estimate
    t0: Estimate
    poorly_known: bool
    """True if a line fits as well (F-test, p > 0.05), or if L∞ is over twice the longest fish."""
    ages: Floats
    """Evenly spaced from the youngest fish to the oldest. Shape (41,)."""
    band: Floats
    """The two ends of the curve's interval at those ages, in mm. Shape (2, 41)."""


def fit_growth(aged: Sample, weights: Floats, longest: float) -> Growth:
    """The curve with the least Σ weight × (length − L(age))². `longest` is the longest fish, in mm.

    Only the mean length at each age matters to that. The intervals come from a parametric
    bootstrap, which draws those means again 400 times, each with its own standard error.
    It is undefined with under three ages, or if length does not rise and begin to level off.
    """
    from scipy.optimize import minimize_scalar
    from scipy.special import fdtrc

    at = means_by(aged.age, aged.length, weights)
    if len(at) < 3:
        raise CannotEstimateError("the fish have fewer than three ages")
    best = int(_profile(at, _K_GRID, at.mean[:, None])[0].argmin())
    bounds = _K_GRID[[max(best - 1, 0), min(best + 1, len(_K_GRID) - 1)]]

    def squares(k: float) -> float:
        return float(_profile(at, np.array([k or 1e-9]), at.mean[:, None])[0].item())

    k = minimize_scalar(squares, bounds=bounds, method="bounded", options={"xatol": 1e-11}).x
    _, level, slope = _profile(at, np.array([k]), at.mean[:, None])
    linf, t0 = (each.item() for each in _linf_and_t0(level, slope, k, at.group[0]))
    if k <= 0:
        raise CannotEstimateError("length has not begun to level off with age")
    if slope.item() <= 0 or not np.isfinite(t0):
        raise CannotEstimateError("the older fish are no longer than the younger")

    df = max(aged.fish - 3, 1)
    variance = (squares(k) + at.squares.sum()) / df
    f_against_line = (squares(0) - squares(k)) / max(variance, 1e-12)
    poorly_known = bool(fdtrc(1, df, max(f_against_line, 0)) > 0.05 or linf > 2 * longest)

    noise = np.random.default_rng(1).standard_normal((len(at), _DRAWS))
    means = at.mean[:, None] + _standard_errors(aged, weights, at)[:, None] * noise
    sums, levels, slopes = _profile(at, _K_GRID, means)
    chosen, draws = sums.argmin(axis=0), np.arange(_DRAWS)
    ks, levels, slopes = _K_GRID[chosen], levels[chosen, draws], slopes[chosen, draws]
    linfs, t0s = _linf_and_t0(levels, slopes, ks, at.group[0])
    ages = np.linspace(at.group[0], at.group[-1], 41)
    curves = levels + slopes * _straightened(ks, ages - ages[0]).T
    return Growth(
        Estimate.from_draws(linf, np.where(ks > 0, linfs, np.inf)),
        Estimate.from_draws(k, np.maximum(ks, 0)),
        Estimate.from_draws(t0, np.nan_to_num(t0s, nan=-np.inf, neginf=-np.inf)),
        poorly_known,
        ages,
        np.quantile(curves, TAILS, axis=1),
    )


def _straightened(ks: Floats, years: Floats) -> Floats:
    """x = (1 − exp(−K t)) / K, which tends to t as K tends to 0. Shape (ks, years)."""
    return -np.expm1(-np.outer(ks, years)) / ks[:, None]


def _profile(at: GroupMeans, ks: Floats, means: Floats) -> tuple[Floats, Floats, Floats]:
    """The best line's sum of squares, level and slope, for each K and each column of means."""
    x, share = _straightened(ks, at.group - at.group[0]), at.fish / at.fish.sum()
    mean_x, mean_y = x @ share, share @ means
    x, y = x - mean_x[:, None], means - mean_y
    covariance = (x * share) @ y
    slope = covariance / (x**2 @ share)[:, None]
    squares = at.fish.sum() * (share @ y**2 - slope * covariance)
    return squares, mean_y - slope * mean_x[:, None], slope


def _linf_and_t0(level: Floats, slope: Floats, k: Floats, youngest: float) -> tuple[Floats, Floats]:
    with np.errstate(all="ignore"):
        linf = level + slope / k
        return linf, youngest + np.log(slope / k / linf) / k


def _standard_errors(aged: Sample, weights: Floats, at: GroupMeans) -> Floats:
    """Of each age's mean, where length at every age has the same coefficient of variation."""
    which = np.searchsorted(at.group, aged.age)
    effective = at.fish**2 / np.bincount(which, weights**2 / aged.count)
    df = at.fish @ (1 - 1 / effective)
    cv = np.sqrt(ratio((at.squares / at.mean**2).sum(), df)) if df > 1 else 0.1
    return cv * at.mean / np.sqrt(effective)
