"""A model's run gathered into arrays, and the years that it takes to arrive."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from fishdash.model.management.interface import LongRun, Measures, Model
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import TEMPORARY, UNSETTLED, Outcome

NEAR = 0.05
"""A lake has reached a biomass once it stays within this share of it."""
LONGEST_WAIT = 1000


def by_year(run: Iterator[Measures], years: int, keys: Sequence[str]) -> Measures:
    """The first years of some measures, each with shape (rules or runs, years)."""
    columns = zip(*([year[key] for key in keys] for year in islice(run, years)), strict=True)
    return {key: np.array(each).T for key, each in zip(keys, columns, strict=True)}


def settled_biomass(found: LongRun) -> float:
    """The first rule's long-run biomass in g, which is the baseline's; NaN unless it settles."""
    return float(found.measures["biomass"][0]) if found.outcome[0] == Outcome.SETTLES else np.nan


def years_to_arrive(model: Model, rules: Rules, found: LongRun, baseline: float) -> Floats:
    """The years until biomass stays within NEAR of its long run; NaN if over LONGEST_WAIT.

    For a rule that stops, they count from its end until the lake is back at the `baseline` biomass,
    in g. A lake that dies out has arrived once it is under NEAR of today's biomass. Under a rule
    that comes every k years, the mean of each k years is what counts.
    """
    rebounds = found.outcome == TEMPORARY
    target = np.where(rebounds, baseline, found.measures["biomass"])
    target[np.isin(found.outcome, [Outcome.CYCLES, UNSETTLED])] = np.nan
    rules = rules.varied(years=np.where(rebounds, rules.years, np.inf))
    begin = np.where(rebounds, rules.end, rules.first_year)
    tolerance = NEAR * np.where(target > 0, target, model.today.biomass)
    span = np.where(rebounds, 1, rules.every).astype(int)
    hopeless, margin = np.isnan(target), 2 * span + 2 * model.today.stages + 20
    wait, total = np.zeros(len(rules)), np.zeros(len(rules))
    for year, census in enumerate(model.run(rules)):
        since = year + 1 - begin
        total += np.where(since > 0, census["biomass"], 0.0)
        closes = (since > 0) & (since % span == 0)
        wait = np.where(closes & ~(np.abs(total / span - target) <= tolerance), since, wait)
        total[closes] = 0.0
        # Having stayed near for as long as it took to get there, and some, it has arrived.
        arrived = since > 1.5 * wait + margin
        if (arrived | hopeless | (wait > LONGEST_WAIT)).all():
            return np.where(arrived & (wait <= LONGEST_WAIT) & ~hopeless, wait, np.nan)
    raise AssertionError
