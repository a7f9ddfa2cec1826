"""Many runs of one rule, each with its own luck, summed up as bands and chances."""

import math
from collections.abc import Iterator

import numpy as np

from fishdash.model.management.interface import Luck, Measures, Model
from fishdash.model.management.over_time import by_year
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats

RUNS_AT_ONCE = 1000
BANDED = ("biomass", "yield", "psd")
QUANTILES = (0.05, 0.5, 0.95)


def random_runs(
    model: Model, rule: Rules, years: int, *, runs: int, seed: int, **variation: float
) -> Iterator[Measures]:
    """Batches of runs. The draws depend on the seed alone, so rules meet the same luck."""
    for batch, done in enumerate(range(0, runs, RUNS_AT_ONCE)):
        rng = np.random.default_rng([seed, batch])
        luck = Luck(rng, min(RUNS_AT_ONCE, runs - done), **variation)
        yield by_year(model.run(rule, luck), years, (*BANDED, "fish"))


def band(values: Floats) -> list[list[float | None]]:
    """The quantiles of each column's defined values, a row for each quantile."""
    ordered = np.sort(np.ascontiguousarray(values.T), axis=1)
    last = np.maximum((~np.isnan(ordered)).sum(axis=1) - 1, 0)
    found = ordered[np.arange(len(ordered)), np.rint(np.outer(QUANTILES, last)).astype(int)]
    return [[None if math.isnan(value) else value for value in row] for row in found.tolist()]


def chance_above(values: Floats, others: Floats) -> float | None:
    """That one of the defined values is above one of the others, both at random. A tie is half."""
    values, others = values[~np.isnan(values)], np.sort(others[~np.isnan(others)])
    if not (values.size and others.size):
        return None
    below = np.searchsorted(others, values, "left") + np.searchsorted(others, values, "right")
    return float(below.mean() / (2 * others.size))
