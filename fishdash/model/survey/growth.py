"""von Bertalanffy's curve by least squares, profiled over K so that no start is needed."""

from typing import Any, NamedTuple

import numpy as np

from fishdash.model.numerics import Floats, Rows, ratio
from fishdash.model.survey.sample import TAILS, CannotEstimateError, Estimate, Sample, means_by

_DRAWS = 400
_RATES = np.geomspace(1e-3, 5, 120)
_RATES = np.concatenate([-_RATES[:90][::-6], _RATES])


class Growth(NamedTuple):
    """`band` has the curve's interval at `ages`. It is `poorly_known` if it is near a line."""

    linf: Estimate
    k: Estimate
    t0: Estimate
    poorly_known: bool
    ages: Floats
    band: Floats


def fit_growth(aged: Sample, weights: Floats, longest: float) -> Growth:
    """`weights` are for each row. Only the mean length at each age matters to the fit.

    The intervals come from drawing those means again, each with its own standard error.
    """
    from scipy.optimize import minimize_scalar
    from scipy.special import fdtrc

    at = means_by(aged.age, aged.length, weights)
    if len(at) < 3:
        raise CannotEstimateError("the fish have fewer than three ages")
    best = int(_profile(at, _RATES, at.mean[:, None])[0].argmin())
    bounds = _RATES[[max(best - 1, 0), min(best + 1, len(_RATES) - 1)]]

    def misfit(k: float) -> float:
        return float(_profile(at, np.array([k or 1e-9]), at.mean[:, None])[0].item())

    k = minimize_scalar(misfit, bounds=bounds, method="bounded", options={"xatol": 1e-11}).x
    _, level, slope = (each.item() for each in _profile(at, np.array([k]), at.mean[:, None]))
    linf, t0 = (float(each) for each in _ends(level, slope, k, at.group[0]))
    if k <= 0:
        raise CannotEstimateError("length has not begun to level off with age")
    if slope <= 0 or not np.isfinite(t0):
        raise CannotEstimateError("the older fish are no longer than the younger")

    freedom = max(aged.fish - 3, 1)
    scatter = (misfit(k) + at.squares.sum()) / freedom
    gain = (misfit(1e-9) - misfit(k)) / max(scatter, 1e-12)
    poorly_known = bool(fdtrc(1, freedom, max(gain, 0)) > 0.05 or linf > 2 * longest)

    means = at.mean[:, None] + _errors(aged, weights, at)[:, None] * _noise(len(at))
    misfits, levels, slopes = _profile(at, _RATES, means)
    chosen, draws = misfits.argmin(axis=0), np.arange(_DRAWS)
    rates, levels, slopes = _RATES[chosen], levels[chosen, draws], slopes[chosen, draws]
    tops, starts = _ends(levels, slopes, rates, at.group[0])
    ages = np.linspace(at.group[0], at.group[-1], 41)
    curves = levels + slopes * _grown(rates, ages - ages[0]).T
    return Growth(
        Estimate.among(linf, np.where(rates > 0, tops, np.inf)),
        Estimate.among(k, np.maximum(rates, 0)),
        Estimate.among(t0, np.nan_to_num(starts, nan=-np.inf, neginf=-np.inf)),
        poorly_known,
        ages,
        np.quantile(curves, TAILS, axis=1),
    )


def _grown(rates: Floats, years: Floats) -> Floats:
    """(1 − exp(−K t)) / K, which passes smoothly through a straight line at K = 0."""
    return -np.expm1(-np.outer(rates, years)) / rates[:, None]


def _profile(at: Rows, rates: Floats, means: Floats) -> tuple[Floats, Floats, Floats]:
    """For each K and each column of means: the misfit, and the first age's length and slope."""
    x, share = _grown(rates, at.group - at.group[0]), at.weight / at.weight.sum()
    centre, middle = x @ share, share @ means
    x, y = x - centre[:, None], means - middle
    across = (x * share) @ y
    slope = across / (x**2 @ share)[:, None]
    return (
        at.weight.sum() * (share @ y**2 - slope * across),
        middle - slope * centre[:, None],
        slope,
    )


def _ends(level: Any, slope: Any, k: Any, first_age: float) -> tuple[Floats, Floats]:
    """L∞ and t₀."""
    with np.errstate(all="ignore"):
        linf = level + slope / k
        return linf, first_age + np.log(slope / k / linf) / k


def _errors(aged: Sample, weights: Floats, at: Rows) -> Floats:
    """Of each age's mean, where length at every age has the same coefficient of variation."""
    which = np.searchsorted(at.group, aged.age)
    effective = at.weight**2 / np.bincount(which, weights**2 / aged.count)
    freedom = at.weight @ (1 - 1 / effective)
    cv = np.sqrt(ratio((at.squares / at.mean**2).sum(), freedom)) if freedom > 1 else 0.1
    return cv * at.mean / np.sqrt(effective)


def _noise(ages: int) -> Floats:
    return np.random.default_rng(1).standard_normal((ages, _DRAWS))
