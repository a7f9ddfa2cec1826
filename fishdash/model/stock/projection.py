"""A stock stepped forward from its first year."""

from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Floats, falling_root
from fishdash.model.stock.effort import FishingPattern
from fishdash.model.stock.equilibrium import Equilibrium, caught_per_f

HIGHEST_YEARLY_F = 5.0
"""A catch that needs more than this is not taken in full."""


class Projection(NamedTuple):
    """A row or value for each year."""

    numbers: Floats
    spawning_biomass: Floats
    f: Floats
    catch: Floats


def project(
    pattern: FishingPattern,
    start: Equilibrium,
    first: Floats,
    later: Floats,
    lag: int,
    f: float,
    catch: float | None,
) -> Projection:
    """Fish at the apical `f`, or take `catch` each year if it is given, in the ray's pattern.

    `first` multiplies the start's numbers at age, and `later` each following year's
    recruits. Those come from the spawning `lag` years before, which was the start's.
    """
    stock = pattern.stock
    selected = pattern.relative_f @ stock.selectivity
    landed = pattern.relative_f @ (stock.selectivity * stock.catch_weight)
    numbers = np.zeros((len(later) + 1, len(first)))
    numbers[0] = start.numbers * first
    spawning, fs, catches = np.zeros((3, len(numbers)))
    for year, now in enumerate(numbers):
        fs[year] = f if catch is None else _f_for(catch, now * landed, stock.mortality, selected)
        total = stock.mortality + fs[year] * selected
        spawning[year] = stock.spawning(now, total)
        catches[year] = fs[year] * (now * caught_per_f(total)) @ landed
        if year < len(later):
            survivors, following = now * np.exp(-total), numbers[year + 1]
            following[1:] = survivors[:-1]
            following[-1] += survivors[-1] * stock.plus_group
            parents = spawning[year + 1 - lag] if year + 1 >= lag else start.spawning_biomass
            following[0] += stock.recruits(np.asarray(parents)) * later[year]
    return Projection(numbers, spawning, fs, catches)


def _f_for(catch: float, available: Floats, mortality: Floats, selected: Floats) -> float:
    def shortfall(f: Floats) -> tuple[Floats, Floats]:
        trial = f[0] + 1e-30j
        taken = trial * caught_per_f(mortality + trial * selected) @ available
        return np.array([catch - taken.real]), np.array([-taken.imag / 1e-30])

    low, high = np.zeros(1), np.full(1, HIGHEST_YEARLY_F)
    if catch == 0 or shortfall(high)[0][0] > 0:
        return HIGHEST_YEARLY_F if catch > 0 else 0.0
    return float(falling_root(shortfall, low, high, low)[0])
