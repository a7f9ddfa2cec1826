"""The unfished recruitment that a fished stock's spawners and recruits imply."""

import numpy as np

from fishdash.model import stock_recruit
from fishdash.model.numerics import Bools, Floats, last_true

FURTHEST = 20.0
"""No R0 is given that is more than this many times the recruits seen."""
FAR = 2.0
"""An R0 over this many times the recruits seen is far outside what the catches show."""
ASSUMED_STEEPNESS, _HIGHER_STEEPNESS = 0.75, (0.8, 0.85, 0.9, 0.95, 1.0)


def fit_beverton_holt(spawning: Floats, recruits: Floats, phi0: float) -> tuple[float, float]:
    """The steepness and R0 of a curve that gives these spawners their recruits, on average.

    Steepness is assumed. Only if no R0 fits with it is it raised, until R0 is at most FAR times the
    mean recruits. If none fits even at a steepness of 1, R0 is that mean.
    """
    r0, seen = unfished_recruits(spawning, recruits, phi0, ASSUMED_STEEPNESS), recruits.mean()
    if not np.isnan(r0):
        return ASSUMED_STEEPNESS, r0
    for steepness in _HIGHER_STEEPNESS:
        r0 = unfished_recruits(spawning, recruits, phi0, steepness)
        if r0 <= FAR * seen:
            break
    return steepness, float(seen) if np.isnan(r0) else r0


def unfished_recruits(spawning: Floats, recruits: Floats, phi0: float, steepness: float) -> float:
    """The R0 at which Beverton-Holt gives these spawners, on average, their recruits.

    `spawning` biomass and `recruits` are paired by year class, and `phi0` is the unfished spawning
    biomass per recruit. At equilibrium, R0 = R (5h − 1) SPR / (4h SPR − (1 − h)). It is NaN if the
    spawners gave more recruits each than this steepness allows.
    """
    seen = float(recruits.mean())
    compensation = stock_recruit.compensation_ratio(steepness, ricker=False)

    def too_few(log_multiple: Floats) -> Bools:
        r0 = seen * np.exp(log_multiple)[..., None]
        relative = stock_recruit.relative_recruits(
            spawning / (r0 * phi0), compensation, ricker=False
        )
        return (r0 * relative).mean(axis=-1) < seen

    # Even endless spawners give only c / (c − 1) times R0, where c is the compensation ratio.
    least = np.log([0.5 * (1 - 1 / compensation)])
    return seen * float(np.exp(last_true(too_few, least, np.log([FURTHEST]))[0]))
