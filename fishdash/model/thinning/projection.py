"""The present lake stepped forward under many rules at once."""

from collections.abc import Iterator

import numpy as np

from fishdash.model.length.lake import CEILING
from fishdash.model.management.interface import YearEffects
from fishdash.model.numerics import Floats
from fishdash.model.thinning.effects import Census, Effects, PresentLake


def project(
    now: PresentLake, rules: Effects, chance: YearEffects | None = None, start: Floats | None = None
) -> Iterator[Census]:
    """Year 0, 1, 2 … of P′ = A_p P + stocking, under each rule (Zollicoffer 2021).

    They begin from the present lake, or from each row of `start`. A lake that is down to less than
    one fish is taken as empty, since the equations alone would let it rebound from a fraction.

    With `chance`, each row is a random run of one rule. A run draws a factor on every class's
    mortality rate once. For the newborn, whose survival can be tiny, the factor is on survival
    itself. Then each year it draws the strength of that year class.
    """
    lake, natural = now.lake, now.lake.survival
    if chance:
        factor = chance.lognormal(chance.survival_cv, lake.classes)
        natural = lake.survival**factor
        natural[:, 0] = np.minimum(lake.survival[0] * factor[:, 0], 1)

    def rates(own: Effects) -> list[Floats]:
        breeding = lake.fecundity * own.spawning
        return [
            natural * own.spared,
            breeding,
            own.stocking,
            own.kept,
            own.removed,
            own.kept_length,
        ]

    on, off = rates(rules), rates(now.baseline)
    rows = chance.runs if chance else len(rules)
    population = np.tile(now.present, (rows, 1)) if start is None else start
    least = 1.0 if now.present.sum() >= 1 else 0.0
    ones = np.ones(lake.classes)
    scheduled = (rules.first_year + rules.every > 1).any() or np.isfinite(rules.years).any()
    year, pattern = 0, None
    while True:
        if scheduled or not year:
            in_force = rules.in_force(year)
        if (new_pattern := in_force.tobytes()) != pattern:
            pattern = new_pattern
            acting = [np.where(in_force[:, None], *pair) for pair in zip(on, off, strict=True)]
            surviving, breeding, stocking, kept, removed, kept_length = acting
            floor, stocked = np.where(stocking.any(axis=1), 0.0, least), stocking.any()
        yield Census(now, population, kept, removed, kept_length, per=population)

        alive = population * surviving
        moving = alive * lake.growth_probability(population @ lake.weight)[:, None]
        moving[:, 0], moving[:, -1] = alive[:, 0], 0.0
        newborn = (population * breeding) @ ones
        population = np.subtract(alive, moving, out=alive)
        population[:, 1:] += moving[:, :-1]
        population[:, 0] = newborn * chance.year_class_strengths() if chance else newborn
        if stocked:
            population += stocking
        np.minimum(population, CEILING, out=population)
        population[population @ ones < floor] = 0.0
        year += 1
