"""Equilibria of a lake that is stocked every year: P = (I − A_p)⁻¹ stocking, with ρ(A_p) < 1.

At a fixed p, P = z + N y, where z is the standing stock of added fish, y is that of one
wild newborn a year, and N = f·z / (1 − R0) is the wild newborn. What is left to solve
is x = b W·P, in the one unknown x = 1/p − 1.
"""

import numpy as np

from fishdash.model.length.lake import Lake
from fishdash.model.length.roots import Roots
from fishdash.model.numerics import Floats, Ints, crossings

_LOG_X = np.log(10) * np.concatenate([[-100, -30, -12, -8], np.arange(-5, 9, 0.25), [12, 16, 30]])
_NUMBERS_AT_ONCE = 2_000_000


def stocked_roots(
    lake: Lake, survival: Floats, fecundity: Floats, stocking: Floats
) -> tuple[Roots, Floats]:
    """The equilibria for each row of the arrays, and the fish in each class at each of them.

    The arrays have shape (lakes, classes), and `stocking` is in fish a year. The last class's
    survival must be below 1.
    """

    def standing(rows: Ints, x: Floats) -> tuple[Floats, Floats]:
        """y and z, with classes on the last axis."""
        p = 1 / (1 + x)
        both = np.zeros((lake.classes, 2, *np.broadcast(rows, x).shape))
        both[0, 0], both[0, 1] = 1.0, stocking[rows, 0]
        moving = survival[rows, 0]
        for j in range(1, lake.classes):
            both[j] = both[j - 1] * moving
            both[j, 1] += stocking[rows, j]
            moving = survival[rows, j] * p * (j < lake.classes - 1)
            both[j] /= 1 - survival[rows, j] + moving
        y, z = np.moveaxis(both, 0, -1)
        return y, z

    def eggs(rows: Ints, fish: Floats) -> Floats:
        return np.einsum("...j,...j->...", fish, fecundity[rows])

    def surplus(rows: Ints, log_x: Floats) -> Floats:
        """(1 − R0) (b W·P / x − 1), continued so that it is positive wherever R0 > 1."""
        if len(rows) > 1 and log_x.size * lake.classes > _NUMBERS_AT_ONCE and rows.ndim == 2:
            halves = zip(np.array_split(rows, 2), np.array_split(log_x, 2), strict=True)
            return np.concatenate([surplus(*half) for half in halves])
        x = np.exp(log_x)
        y, z = standing(rows, x)
        shortfall = 1 - eggs(rows, y)
        with np.errstate(over="ignore"):
            held = (z @ lake.weight) * np.maximum(shortfall, 0) + eggs(rows, z) * (y @ lake.weight)
            return np.arcsinh(lake.crowding * held / x - shortfall)

    rows, log_x, restoring = crossings(surplus, len(survival), _LOG_X)
    x = np.exp(log_x)
    y, z = standing(rows, x)
    shortfall = 1 - eggs(rows, y)
    # Of two ways to find the wild newborn, take the one that does not divide by nearly 0.
    with np.errstate(divide="ignore", invalid="ignore"):
        by_weight = (x / lake.crowding - z @ lake.weight) / (y @ lake.weight)
        newborn = np.where(shortfall > 1e-4, eggs(rows, z) / shortfall, by_weight)
    everyone = np.arange(len(survival))
    runs_away = surplus(everyone, np.full(len(survival), _LOG_X[-1])) > 0
    never = np.zeros_like(runs_away)
    return Roots(rows, x, restoring, ~never, runs_away, never), z + newborn[:, None] * y
