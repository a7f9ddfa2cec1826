"""Recruits from spawning, on a curve that passes through today's lake.

The lakes here have today's `spawning`, E₁, and `room`: how many times more recruits an egg
would give in an empty lake than it does today.
"""

import numpy as np

from fishdash.model.fishery.lake import Lakes
from fishdash.model.numerics import Floats, falling_root, ratio


def wild_recruits(lakes: Lakes, spawning: Floats) -> Floats:
    x, room = spawning / lakes.spawning, lakes.room
    curve = room * x / (1 + (room - 1) * x)
    if lakes.ricker.any():
        curve = np.where(lakes.ricker, x * room ** (1 - x), curve)
    return lakes.recruits * np.where(lakes.constant, 1, curve)


def recruits_at_rest(lakes: Lakes, per_recruit: Floats, spared: Floats, stocked: Floats) -> Floats:
    """The T for which T = stocked + spared × wild_recruits(T × per_recruit).

    Without stocking it is 0 unless a few fish more than replace themselves.
    """
    most, x = spared * lakes.recruits, per_recruit / lakes.spawning
    slope = most * lakes.room * x
    bend = (lakes.room - 1) * x
    middle = slope + stocked * bend - 1
    root = np.sqrt(middle**2 + 4 * bend * stocked)
    # Either form of the quadratic's root loses its digits where the other is used.
    total = np.where(
        middle > 0, ratio(middle + root, 2 * bend), ratio(2 * stocked, root - middle + 1e-300)
    )
    if (rows := np.flatnonzero(lakes.ricker)).size:
        total[rows] = _ricker(slope[rows], (np.log(lakes.room) * x)[rows], stocked[rows])
    return np.where(lakes.constant, most + stocked, total)


def _ricker(slope: Floats, decay: Floats, stocked: Floats) -> Floats:
    """The root of T = stocked + slope T exp(−decay T)."""
    decay = np.maximum(decay, 1e-300)
    unstocked = np.log(np.maximum(slope, 1)) / decay
    if not stocked.any():
        return unstocked
    least = np.maximum(stocked, 1e-300)

    def surplus(log_total: Floats) -> tuple[Floats, Floats]:
        total = np.exp(log_total)
        wild = slope * np.exp(-decay * total)
        return least / total + wild - 1, -least / total - decay * total * wild

    low, high = np.log(np.maximum(least, unstocked)), np.log(least + slope / decay)
    return np.where(stocked > 0, np.exp(falling_root(surplus, low, high, low)), unstocked)
