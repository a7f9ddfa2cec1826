"""Stepping a lake forward, through overflow and underflow."""

from dataclasses import dataclass

import numpy as np

from fishdash.model.length.lake import Lake
from fishdash.model.numerics import Floats

_PLAIN_BIOMASS_LIMIT = 1e200
_TINY = np.finfo(float).tiny


@dataclass(frozen=True, eq=False)
class Trajectory:
    """A lake year by year, from year 0. Values too large for a float are inf, and too small, 0."""

    population: Floats
    """P, in fish. Shape (years, classes)."""
    biomass: Floats
    """B = W·P, in g. Shape (years,)."""
    p: Floats
    """The chance of growing one class, 1 / (1 + b B). Shape (years,)."""

    def until(self, step: int) -> "Trajectory":
        """The years from 0 up to and including `step`."""
        return Trajectory(*(each[: step + 1] for each in (self.population, self.biomass, self.p)))


def simulate(lake: Lake, start: Floats, steps: int) -> Trajectory:
    """Iterate P' = A_p P with p = 1 / (1 + b W·P), for `steps` years (Zollicoffer 2021)."""
    population = np.zeros((steps + 1, lake.classes))
    population[0] = start
    reached = _step_plainly(lake, population)
    if reached < steps:
        _step_in_logarithms(lake, population[reached:])
    population[population < _TINY] = 0.0
    weighed = lake.weight > 0
    with np.errstate(over="ignore"):
        biomass = population[:, weighed] @ lake.weight[weighed]
        return Trajectory(population, biomass, lake.growth_probability(biomass))


def _step_plainly(lake: Lake, rows: Floats) -> int:
    """Fill `rows` from the first, and return the last step reached short of overflow.

    A_p P is taken as (1 − p) A_0 P + p A_1 P, which needs no new matrix at each step
    and subtracts nothing.
    """
    stacked = np.vstack([lake.matrix(0.0), lake.matrix(1.0), lake.weight])
    image, mix = np.empty(len(stacked)), np.empty(2)
    extremes = image[:-1].reshape(2, -1)
    crowding = lake.crowding
    now = rows[0]
    for step, following in enumerate(rows[1:]):
        stacked.dot(now, out=image)
        biomass = image.item(-1)
        if biomass > _PLAIN_BIOMASS_LIMIT:
            return step
        if biomass < 1e-200 and now.max() < _TINY:
            break
        x = crowding * biomass
        mix[0], mix[1] = x / (1 + x), 1 / (1 + x)
        now = mix.dot(extremes, out=following)
    return len(rows) - 1


def _step_in_logarithms(lake: Lake, rows: Floats) -> None:
    """Fill `rows` from the first, keeping small classes exact beside overflowing ones."""
    with np.errstate(divide="ignore", over="ignore"):
        totals = np.log([lake.crowding * lake.weight, lake.fecundity])
        survival = np.log(lake.survival)
        start = rows[0].copy()
        rows[0] = now = np.log(start)
        for following in rows[1:]:
            x, following[0] = np.logaddexp.reduce(totals + now, axis=1)
            grow, stay = -np.logaddexp(0.0, (x, -x))
            alive = survival + now
            moving = alive[:-1] + grow
            moving[0] = alive[0]
            alive[1:-1] += stay
            np.logaddexp(moving, alive[1:], out=following[1:])
            now = following
        np.exp(rows, out=rows)
    rows[0] = start
