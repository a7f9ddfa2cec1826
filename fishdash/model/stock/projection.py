"""A stock stepped forward from its first year."""

from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Floats, falling_root
from fishdash.model.stock.effort import FishingPattern
from fishdash.model.stock.equilibrium import Equilibrium, caught_per_f

HIGHEST_YEARLY_F = 5.0
"""A catch that needs more than this is not taken in full."""


class Projection(NamedTuple):
    """A stock year by year, from year 0."""

    numbers: Floats
    """The fish at the start of each year. Shape (years, ages)."""
    spawning_biomass: Floats
    """In weight, at the time of spawning. Shape (years,)."""
    f: Floats
    """The apical F, per year. Shape (years,)."""
    catch: Floats
    """The weight that all fleets land. Shape (years,)."""


def project(
    pattern: FishingPattern,
    start: Equilibrium,
    first: Floats,
    later: Floats,
    lag: int,
    f: float,
    catch: float | None,
) -> Projection:
    """Step the stock forward by N_(a+1)' = N_a exp(−Z_a), with Baranov's catch.

    It is fished at the apical `f`. If a `catch` is given, each year's F is instead that which takes
    this weight.

    `first` multiplies the start's numbers at each age, and `later` the recruits of each following
    year, so its length is the number of years. Recruits come from the spawning `lag` years earlier.
    Before year 0, that is the spawning of `start`.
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
