"""A 200-point α-sweep, against iterating each point to 1e-9 in numpy."""

import sys

import numpy as np
from timing import compare, seconds

import fishdash
from fishdash.model.length import scans
from fishdash.model.numerics import Floats
from fishdash.scenario.length.result import LengthScenario

ALPHA = np.linspace(0, 0.91, 200)
LAKE = LengthScenario.check(fishdash.preset("sweep")).uncut_lake()


def iterate(alpha: float) -> float:
    """The limiting biomass: no class changes by 1e-9 of the largest (or of one fish)."""
    survival = np.clip(LAKE.survival - alpha, 0, 1)
    now = np.full(LAKE.classes, 100.0)
    while True:
        p = 1 / (1 + LAKE.crowding * (LAKE.weight @ now))
        alive = survival * now
        moving = alive * p
        moving[0], moving[-1] = alive[0], 0.0
        new = alive - moving
        new[1:] += moving[:-1]
        new[0] = LAKE.fecundity @ now
        if np.abs(new - now).max() <= 1e-9 * max(new.max(), 1.0):
            return float(LAKE.weight @ new)
        now = new


def iterated() -> Floats:
    return np.array([iterate(alpha) for alpha in ALPHA])


def solved() -> Floats:
    return scans.sweep(LAKE, ALPHA).scan.biomass


if __name__ == "__main__":
    np.testing.assert_allclose(solved(), iterated(), rtol=1e-5, atol=1e-3)
    sys.exit(not compare("200-point sweep", seconds(solved), seconds(iterated, 3), 40))
