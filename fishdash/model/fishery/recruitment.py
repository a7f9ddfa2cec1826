"""Recruits from spawning, on a stock-recruit curve that passes through today's lake.

With x = E / E₁, the spawning as a share of today's, and c the lake's `compensation_today`:

    Beverton-Holt   R = R₁ c x / (1 + (c − 1) x)
    Ricker          R = R₁ x c^(1 − x)
    constant        R = R₁

Both curves give today's recruits R₁ at x = 1. Their slope in an empty lake is c R₁.
"""

import numpy as np

from fishdash.model import stock_recruit
from fishdash.model.fishery.lake import CalibratedLakes
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats, falling_root, ratio


def wild_recruits(lakes: CalibratedLakes, rules: Rules, spawning: Floats) -> Floats:
    """The fish that a `spawning` in g gives, after each rule has killed its share of newborn."""
    x, c = spawning / lakes.spawning_today, lakes.compensation_today
    relative = stock_recruit.relative_recruits(x, c, ricker=False)
    if lakes.ricker.any():
        relative = np.where(
            lakes.ricker, stock_recruit.relative_recruits(x, c, ricker=True), relative
        )
    return _at_todays_spawning(lakes, rules) * np.where(lakes.follows_spawning, relative, 1)


def equilibrium_recruits(lakes: CalibratedLakes, rules: Rules, per_recruit: Floats) -> Floats:
    """The R for which R = stocked + wild_recruits(R φ), where φ is the spawning `per_recruit`.

    It is in fish a year. Without stocking it is 0, unless a few fish more than replace themselves.
    """
    level, x = _at_todays_spawning(lakes, rules), per_recruit / lakes.spawning_today
    c = lakes.compensation_today
    slope, density = level * c * x, stock_recruit.relative_density(c, ricker=False) * x
    recruits = _stocked_beverton_holt(slope, density, rules.stocked)
    if (rows := np.flatnonzero(lakes.ricker)).size:
        density = stock_recruit.relative_density(c, ricker=True) * x
        recruits[rows] = _stocked_ricker(slope[rows], density[rows], rules.stocked[rows])
    return np.where(lakes.follows_spawning, recruits, level + rules.stocked)


def _at_todays_spawning(lakes: CalibratedLakes, rules: Rules) -> Floats:
    """R₁, with each rule's killing of newborn in place of today's."""
    return lakes.recruits * (1 - rules.newborn_kill) / lakes.newborn_spared_today


def _stocked_beverton_holt(slope: Floats, density: Floats, stocked: Floats) -> Floats:
    """The root of R = stocked + slope R / (1 + density R), which is a quadratic."""
    if not stocked.any():
        return np.maximum(slope - 1, 0) / np.maximum(density, 1e-300)
    middle = slope + stocked * density - 1
    root = np.sqrt(middle**2 + 4 * density * stocked)
    # Either form of the quadratic's root loses its digits where the other is used.
    return np.where(
        middle > 0, ratio(middle + root, 2 * density), ratio(2 * stocked, root - middle + 1e-300)
    )


def _stocked_ricker(slope: Floats, density: Floats, stocked: Floats) -> Floats:
    """The root of R = stocked + slope R exp(−density R), which must be searched for."""
    density = np.maximum(density, 1e-300)
    unstocked = stock_recruit.equilibrium_recruits(1.0, slope, density, ricker=True)
    if not stocked.any():
        return unstocked
    least = np.maximum(stocked, 1e-300)

    def surplus(log_recruits: Floats) -> tuple[Floats, Floats]:
        recruits = np.exp(log_recruits)
        wild = slope * stock_recruit.early_survival(recruits, density, ricker=True)
        return least / recruits + wild - 1, -least / recruits - density * recruits * wild

    low, high = np.log(np.maximum(least, unstocked)), np.log(least + slope / density)
    return np.where(stocked > 0, np.exp(falling_root(surplus, low, high, low)), unstocked)
