"""The unfished recruitment that a fished stock's spawners and recruits imply."""

import numpy as np

from fishdash.model.numerics import Bools, Floats, last_true

FURTHEST = 20.0
"""No R0 is given that is more than this many times the recruits seen."""


def unfished_recruits(spawning: Floats, recruits: Floats, phi0: float, steepness: float) -> float:
    """The R0 at which Beverton-Holt gives these spawners, on average, their recruits; or NaN.

    At equilibrium that is R (5h − 1) SPR / (4h SPR − (1 − h)). There is none if the spawners
    gave more recruits each than this steepness allows.
    """
    h, seen = steepness, float(recruits.mean())

    def too_few(log_multiple: Floats) -> Bools:
        r0 = seen * np.exp(log_multiple)[..., None]
        room = np.maximum((1 - h) * r0 * phi0 + (5 * h - 1) * spawning, 1e-300)
        return (4 * h * r0 * spawning / room).mean(axis=-1) < seen

    # Even endless spawners give only 4h / (5h − 1) times R0.
    least = np.log([0.5 * (5 * h - 1) / (4 * h)])
    return seen * float(np.exp(last_true(too_few, least, np.log([FURTHEST]))[0]))
