"""The present lake stepped forward under many rules at once."""

from collections.abc import Iterator

import numpy as np

from fishdash.model.length.lake import CEILING
from fishdash.model.management.interface import Luck
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats
from fishdash.model.thinning.effects import Census, PresentLake


def years(
    now: PresentLake, rules: Rules, luck: Luck | None = None, start: Floats | None = None
) -> Iterator[Census]:
    """Year 0, 1, 2 … for the effects of each rule, or of one rule in each run of `luck`.

    They begin from the present lake, or from each row of `start`.
    A run draws every class's mortality rate once, and the newborn's survival itself, since that
    can be tiny. Each year it draws a factor on the newborn. A lake that is down to less than
    one fish is empty: the equations alone would let it rebound from a fraction.
    """
    lake, natural = now.lake, now.lake.survival
    if luck:
        factor = luck.factors(luck.survival_cv, lake.classes)
        natural = lake.survival**factor
        natural[:, 0] = np.minimum(lake.survival[0] * factor[:, 0], 1)

    def rates(own: Rules) -> list[Floats]:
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
    rows = luck.runs if luck else len(rules)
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
        population[:, 0] = newborn * luck.factors(luck.year_class_cv) if luck else newborn
        if stocked:
            population += stocking
        np.minimum(population, CEILING, out=population)
        population[population @ ones < floor] = 0.0
        year += 1
