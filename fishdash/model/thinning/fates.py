"""A few rules followed to the end: whether the lake gets there, and what comes after a stop."""

from typing import NamedTuple

import numpy as np

from fishdash.model.management.interface import LongRun
from fishdash.model.management.over_time import NEAR, years_to_arrive
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import RETURNS, TEMPORARY, Outcome
from fishdash.model.thinning.long_run import long_run
from fishdash.model.thinning.managed import ManagedLake


class Afterwards(NamedTuple):
    """Where the baseline takes the lake once a rule has stopped. A swinging biomass is a mean."""

    outcome: str
    biomass: float


class Fates(NamedTuple):
    """`years` are those to arrive or, after a stop, to return. Row 0 is the baseline."""

    long_run: LongRun
    years: Floats
    afterwards: list[Afterwards | None]


def fates(model: ManagedLake, rules: Rules) -> Fates:
    """The year-by-year run overrules a stable level that it swings around or dies short of."""
    found = model.long_run(rules)
    years = _years(model, rules, found)
    if (missed := np.flatnonzero((found.outcome == Outcome.SETTLES) & np.isnan(years))).size:
        outcome, measures = model.long_run(rules[missed], follow=True)
        other = np.isin(outcome, [Outcome.COLLAPSE, Outcome.CYCLES])
        found.outcome[missed[other]] = outcome[other]
        for key, values in found.measures.items():
            values[missed[other]] = measures[key][other]
        years = _years(model, rules, found) if other.any() else years

    afterwards: list[Afterwards | None] = [None] * len(rules)
    if (stops := np.flatnonzero(found.outcome == TEMPORARY)).size:
        baseline = model.baseline[0 * stops]
        start, level = found.measures["population"][stops], found.measures["biomass"][0]
        outcome, census = long_run(
            model, baseline, start, follow=bool(np.isnan(years[stops]).any())
        )
        for row, kind, biomass in zip(stops, outcome, census["biomass"], strict=True):
            settles = kind == found.outcome[0] == Outcome.SETTLES
            returns = settles and abs(biomass - level) <= NEAR * level
            afterwards[row] = Afterwards(RETURNS if returns else str(kind), float(biomass))
            years[row] = years[row] if returns else np.nan
    return Fates(found, years, afterwards)


def _years(model: ManagedLake, rules: Rules, found: LongRun) -> Floats:
    baseline = found.measures["biomass"][0] if found.outcome[0] == Outcome.SETTLES else np.nan
    return years_to_arrive(model, rules, found, baseline)
