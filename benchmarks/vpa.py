"""A 60 × 15 VPA against scipy's brentq cell by cell, and its time at ten times the size."""

import math
import sys
from functools import partial

import numpy as np
from scipy.optimize import brentq
from timing import compare, in_turn, seconds

from fishdash.model.numerics import Floats
from fishdash.model.vpa import vpa

GUESS = 0.4


def table(years: int, ages: int) -> tuple[Floats, Floats]:
    """The catches and M of a simulated stock."""
    rng = np.random.default_rng(0)
    f, mortality = rng.uniform(0.05, 0.8, (years, ages)), rng.uniform(0.1, 0.4, (years, ages))
    numbers = rng.uniform(1e4, 1e5, (years, ages))
    for year in range(1, years):
        numbers[year, 1:] = (numbers * np.exp(-f - mortality))[year - 1, :-1]
    return numbers * f / (f + mortality) * -np.expm1(-f - mortality), mortality


def ours(catch: Floats, mortality: Floats) -> Floats:
    years, ages = catch.shape
    return vpa(catch, mortality, np.full(ages, GUESS), np.full(years, GUESS))[0].numbers


def _excess(f: float, m: float, ratio: float) -> float:
    return f / (f + m) * math.expm1(f + m) - ratio


def by_cell(catch: Floats, mortality: Floats) -> Floats:
    total = GUESS + mortality
    numbers = catch * total / (GUESS * -np.expm1(-total))
    for year in range(len(catch) - 2, -1, -1):
        for age in range(catch.shape[1] - 1):
            m, later = float(mortality[year, age]), float(numbers[year + 1, age + 1])
            f = brentq(_excess, 0, 10, args=(m, float(catch[year, age]) / later))
            numbers[year, age] = later * math.exp(f + m)
    return numbers


if __name__ == "__main__":
    small = table(60, 15)
    np.testing.assert_allclose(ours(*small), by_cell(*small), rtol=1e-9)
    usual = seconds(lambda: ours(*small), 101)
    met = compare("60 × 15 VPA", usual, seconds(lambda: by_cell(*small), 21), 10)
    tables = small, table(600, 15), table(60, 150)
    first, *larger = in_turn(*(partial(ours, *each) for each in tables))
    growth = [each / first for each in larger]
    print(
        "Ten times the years takes {:.1f} times as long, and ten times the ages {:.1f}".format(
            *growth
        )
    )
    sys.exit(not met or max(growth) > 12)
