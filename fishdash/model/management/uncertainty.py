"""Many runs of one rule, with uncertain survivals and good and bad year classes."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.thinning.effects import Fishery, Measures, Rules
from fishdash.model.thinning.projection import years

RUNS_AT_ONCE = 1000


def random_runs(
    fishery: Fishery,
    rule: Rules,
    horizon: int,
    *,
    runs: int,
    seed: int,
    survival_cv: float,
    year_class_cv: float,
) -> Iterator[Measures]:
    """Batches of runs, as tracked measures with a row for each year and a column for each run.

    Each run draws every class's mortality rate once, and the newborn's survival itself,
    since that can be tiny. Each year it draws a factor on the newborn. All factors are
    lognormal with mean 1. The draws depend on the seed alone, so rules meet the same luck.
    """
    lake = fishery.lake
    for batch, done in enumerate(range(0, runs, RUNS_AT_ONCE)):
        count = min(RUNS_AT_ONCE, runs - done)
        rng = np.random.default_rng([seed, batch])
        factor = _lognormal(rng, survival_cv, (count, lake.classes))
        survival = lake.survival**factor
        survival[:, 0] = np.minimum(lake.survival[0] * factor[:, 0], 1)
        run = years(fishery, rule, survival, partial(_lognormal, rng, year_class_cv, (count,)))
        sums = np.column_stack([lake.weight, np.ones(lake.classes), *fishery.size_shares()])
        totals = np.array(
            [
                year.population @ np.column_stack([sums, lake.weight * year.kept[0]])
                for year in islice(run, horizon + 1)
            ]
        )
        biomass, fish, stock, quality, catch = np.moveaxis(totals, -1, 0)
        with np.errstate(invalid="ignore"):
            psd = 100 * quality / stock
        yield {"biomass": biomass, "yield": catch, "psd": psd, "fish": fish}


def _lognormal(rng: np.random.Generator, cv: float, shape: tuple[int, ...]) -> Floats:
    variance = np.log1p(cv**2)
    return rng.lognormal(-variance / 2, np.sqrt(variance), shape)
