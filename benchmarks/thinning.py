"""A 60 × 60 isopleth, and 1,000 random runs of 100 years, against loops over single scenarios."""

import sys

import numpy as np
from timing import compare, seconds

import fishdash
from fishdash.model.management.goals import over_rates_and_limits
from fishdash.model.management.uncertainty import random_runs
from fishdash.model.numerics import Floats
from fishdash.scenario.length.result import LengthScenario

MANAGED = LengthScenario.check(fishdash.preset("length_limit")).run().managed
LAKE, RULE = MANAGED.model, MANAGED.arrays[[1]]
RATES, LIMITS = np.linspace(0, 1, 60), np.linspace(0, 300, 60)


def isopleth(rates: Floats = RATES, limits: Floats = LIMITS) -> Floats:
    rules = over_rates_and_limits(RULE, MANAGED.rule.keep_at, rates, limits)
    return LAKE.long_run(rules).measures["yield"]


def isopleth_by_cell() -> Floats:
    return np.concatenate(
        [isopleth(rate, limit) for limit in LIMITS[:, None] for rate in RATES[:, None]]
    )


def runs(count: int, seed: int = 0) -> object:
    return list(
        random_runs(LAKE, RULE, 101, runs=count, seed=seed, survival_cv=0.1, year_class_cv=0.5)
    )


if __name__ == "__main__":
    np.testing.assert_allclose(isopleth(), isopleth_by_cell())
    one_by_one = seconds(lambda: [runs(1, seed) for seed in range(1000)], 1)
    met = [
        compare("60 × 60 isopleth", seconds(isopleth), seconds(isopleth_by_cell, 1), 20),
        compare("1,000 runs of 100 years", seconds(lambda: runs(1000)), one_by_one, 20),
    ]
    sys.exit(not all(met))
