"""The present lake stepped forward under many rules at once."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from fishdash.model.length.lake import CEILING
from fishdash.model.numerics import Floats
from fishdash.model.thinning.effects import Fishery, Measures, Rules


class Year(NamedTuple):
    """A census, and the shares of it that are then kept and removed; a row for each run."""

    population: Floats
    kept: Floats
    removed: Floats

    def numbers(self) -> tuple[Floats, Floats, Floats]:
        return self.population, self.population * self.kept, self.population * self.removed


def years(
    fishery: Fishery,
    rules: Rules,
    survival: Floats | None = None,
    year_class: Callable[[], Floats] | None = None,
) -> Iterator[Year]:
    """Year 0, 1, 2 … for each rule, or for one rule and each row of natural `survival`.

    `year_class` gives a factor on each run's newborn. A lake that is down to less than
    one fish is empty: the equations alone would let it rebound from a fraction.
    """
    lake, baseline = fishery.lake, fishery.baseline
    natural = lake.survival if survival is None else survival
    runs = max(len(rules), len(np.atleast_2d(natural)))

    def rates(own: Rules) -> list[Floats]:
        breeding = lake.fecundity * own.spawning
        return [natural * own.spared, breeding, own.stocking, own.kept, own.removed]

    on, off = rates(rules), rates(baseline)
    population = np.tile(fishery.present, (runs, 1))
    least = 1.0 if fishery.present.sum() >= 1 else 0.0
    ones = np.ones(lake.classes)
    year, pattern = 0, None
    while True:
        in_force = rules.in_force(year)
        if (new_pattern := in_force.tobytes()) != pattern:
            pattern = new_pattern
            now = [np.where(in_force[:, None], *pair) for pair in zip(on, off, strict=True)]
            surviving, breeding, stocking, kept, removed = now
            floor = np.where(stocking.any(axis=1), 0.0, least)
        yield Year(population, kept, removed)

        alive = population * surviving
        moving = alive * lake.growth_probability(population @ lake.weight)[:, None]
        moving[:, 0], moving[:, -1] = alive[:, 0], 0.0
        newborn = (population * breeding) @ ones
        population = alive - moving
        population[:, 1:] += moving[:, :-1]
        population[:, 0] = newborn * year_class() if year_class else newborn
        population += stocking
        np.minimum(population, CEILING, out=population)
        population[population @ ones < floor] = 0.0
        year += 1


def project(fishery: Fishery, rules: Rules, horizon: int) -> tuple[Floats, Measures]:
    """The population and measures of each rule (first axis) in years 0 to `horizon` (second)."""
    steps = [year.numbers() for year in islice(years(fishery, rules), horizon + 1)]
    population, harvested, removed = np.array(steps).transpose(1, 2, 0, 3)
    return population, fishery.measure(population, harvested, removed)
