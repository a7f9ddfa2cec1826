"""The stock-recruit curves of Beverton and Holt (1957) and of Ricker (1954).

    Beverton-Holt   R = α S / (1 + β S)
    Ricker          R = α S exp(−β S)

S is the `spawning` stock, in any unit: eggs, or the weight of mature fish. α is the `slope` at the
origin, in recruits for each unit of S. β is the `density` dependence, for each unit of S.

Every number may be an array, and arrays broadcast together. `ricker` chooses the curve for all.
"""

import math

import numpy as np

from fishdash.model.numerics import Floats


def early_survival(spawning: Floats, density: Floats | float, *, ricker: bool) -> Floats:
    """The survival of the young, as a share of their survival when spawners are very few.

    It is 1 / (1 + β S) for Beverton-Holt, and exp(−β S) for Ricker.
    """
    return np.exp(-density * spawning) if ricker else 1 / (1 + density * spawning)


def recruits(
    spawning: Floats, slope: Floats | float, density: Floats | float, *, ricker: bool
) -> Floats:
    """The curve itself: R = α S × `early_survival`, in fish."""
    return slope * (spawning * early_survival(spawning, density, ricker=ricker))


def derivative(
    spawning: Floats, slope: Floats | float, density: Floats | float, *, ricker: bool
) -> Floats:
    """dR/dS, the slope of the curve at S, in recruits for each unit of S.

    It is α / (1 + β S)² for Beverton-Holt, and α (1 − β S) exp(−β S) for Ricker.
    """
    survival = early_survival(spawning, density, ricker=ricker)
    return slope * survival * (1 - density * spawning if ricker else survival)


def equilibrium_recruits(
    per_recruit: Floats | float, slope: Floats | float, density: Floats | float, *, ricker: bool
) -> Floats:
    """The recruits that just replace themselves, if each spawns φ = `per_recruit` in its life.

    R = (α φ − 1) / (β φ) for Beverton-Holt, and ln(α φ) / (β φ) for Ricker. Where α φ ≤ 1 the
    stock dies out, and R is 0. φ may be complex, so that a derivative can be taken by complex step.
    """
    replacement = np.asarray(slope * per_recruit)
    persists = replacement.real > 1
    replacement = np.where(persists, replacement, 1.0)
    surplus = np.log(replacement) if ricker else replacement - 1
    return surplus / np.where(persists, density * per_recruit, 1.0)


def relative_density(compensation: Floats | float, *, ricker: bool) -> Floats | float:
    """β, when S and R are given as shares of their values at one point on the curve.

    α is then the `compensation` c: how many times better the young survive when spawners are very
    few than at that point. The curve passes through (1, 1) if β = c − 1, or ln c for Ricker.
    """
    return np.log(compensation) if ricker else compensation - 1


def relative_recruits(share: Floats, compensation: Floats | float, *, ricker: bool) -> Floats:
    """R / R₁, on the curve through (S₁, R₁), where x = S / S₁ is the `share` of spawning.

    It is c x / (1 + (c − 1) x) for Beverton-Holt, and x c^(1 − x) for Ricker. The `compensation`
    c may be a single infinity, which is a steepness of 1: then any spawning at all gives R₁.
    """
    if isinstance(compensation, float) and compensation == math.inf:
        return np.where(share > 0, 1.0, 0.0)
    density = relative_density(compensation, ricker=ricker)
    return recruits(share, compensation, density, ricker=ricker)


def compensation_ratio(steepness: float, *, ricker: bool) -> float:
    """Goodyear's ratio: the compensation at the unfished stock, which has no unit.

    Steepness h is the share of the unfished recruits that a fifth of the unfished spawning gives.
    The ratio is 4h / (1 − h) for Beverton-Holt, and (5h)^1.25 for Ricker. It is infinite for
    Beverton-Holt at h = 1, where recruits do not depend on spawning.
    """
    if ricker:
        return math.pow(5 * steepness, 1.25)
    return 4 * steepness / (1 - steepness) if steepness < 1 else math.inf


def alpha_and_k(steepness: float, r0: float, phi0: float, *, ricker: bool) -> tuple[float, float]:
    """α and K = 1 / β of the curve with steepness h and `r0` unfished recruits a year.

    The curve is then R = α S / (1 + S / K), or α S exp(−S / K) for Ricker. `phi0` is φ0, what one
    recruit spawns in an unfished life. With c the `compensation_ratio`, α = c / φ0, and
    K = R0 φ0 / (c − 1), or R0 φ0 / ln c for Ricker. K is in the unit of S. For Beverton-Holt at
    h = 1, α is infinite and K is 0.
    """
    compensation = compensation_ratio(steepness, ricker=ricker)
    return compensation / phi0, r0 * phi0 / float(relative_density(compensation, ricker=ricker))


def steepness_and_r0(alpha: float, k: float, phi0: float, *, ricker: bool) -> tuple[float, float]:
    """The reverse of `alpha_and_k`: the steepness h, and R0 in fish a year.

    With c = α φ0, h = c / (4 + c) and R0 = K (c − 1) / φ0. For Ricker, h = c^0.8 / 5 and
    R0 = K ln(c) / φ0. If c ≤ 1 the stock dies out even unfished: R0 is 0, and h is at most 0.2.
    """
    compensation = alpha * phi0
    steepness = math.pow(compensation, 0.8) / 5 if ricker else compensation / (4 + compensation)
    return steepness, float(equilibrium_recruits(phi0, alpha, 1 / k, ricker=ricker))
