"""Many runs of one rule, each with its own good and bad years, summed up as bands and chances."""

import math
from collections.abc import Iterator

import numpy as np

from fishdash.model.management.interface import Measures, Model, YearEffects
from fishdash.model.management.over_time import by_year
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats

RUNS_AT_ONCE = 1000
BANDED = ("biomass", "yield", "psd")
QUANTILES = (0.05, 0.5, 0.95)


def random_runs(
    model: Model, rule: Rules, years: int, *, runs: int, seed: int, **variation: float
) -> Iterator[Measures]:
    """Batches of runs, in which each measure has shape (runs, years).

    `variation` has the coefficients of `YearEffects`. The draws depend on the seed alone, so every
    rule meets the same good and bad years.
    """
    for batch, done in enumerate(range(0, runs, RUNS_AT_ONCE)):
        rng = np.random.default_rng([seed, batch])
        effects = YearEffects(rng, min(RUNS_AT_ONCE, runs - done), **variation)
        yield by_year(model.run(rule, effects), years, (*BANDED, "fish"))


def band(values: Floats) -> list[list[float | None]]:
    """The 5%, 50% and 95% points in each year, from (runs, years). None if every run is NaN."""
    ordered = np.sort(np.ascontiguousarray(values.T), axis=1)
    last = np.maximum((~np.isnan(ordered)).sum(axis=1) - 1, 0)
    found = ordered[np.arange(len(ordered)), np.rint(np.outer(QUANTILES, last)).astype(int)]
    return [[None if math.isnan(value) else value for value in row] for row in found.tolist()]


def chance_above(values: Floats, others: Floats) -> float | None:
    """The chance that a random one of the `values` is above a random one of the `others`.

    This is Mann and Whitney's U over the number of pairs. A tie counts half, and NaN is left out.
    """
    values, others = values[~np.isnan(values)], np.sort(others[~np.isnan(others)])
    if not (values.size and others.size):
        return None
    below = np.searchsorted(others, values, "left") + np.searchsorted(others, values, "right")
    return float(below.mean() / (2 * others.size))
