"""A few rules followed to the end: whether the lake gets there, and what comes after a stop."""

from typing import NamedTuple

import numpy as np

from fishdash.model.management.interface import LongRun
from fishdash.model.management.over_time import NEAR, settled_biomass, years_to_arrive
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import RETURNS, TEMPORARY, Outcome
from fishdash.model.thinning.long_run import long_run
from fishdash.model.thinning.managed import ManagedLake


class Afterwards(NamedTuple):
    """Where the baseline takes the lake once a rule has stopped."""

    outcome: str
    biomass: float
    """In g. If the lake swings, it is the mean."""


class Aftermath(NamedTuple):
    """For each rule, starting with the baseline."""

    long_run: LongRun
    years: Floats
    """The years to reach the long run or, after a stop, to return to the baseline's."""
    afterwards: list[Afterwards | None]
    """None for a rule that does not stop."""


def aftermath(model: ManagedLake, rules: Rules) -> Aftermath:
    """Follow each rule year by year, to check the long run that was solved for.

    A lake may have a stable equilibrium and yet swing around it, or die out before reaching it.
    """
    found = model.long_run(rules)
    years = years_to_arrive(model, rules, found, settled_biomass(found))
    if (missed := np.flatnonzero((found.outcome == Outcome.SETTLES) & np.isnan(years))).size:
        outcome, measures = model.long_run(rules[missed], follow=True)
        other = np.isin(outcome, [Outcome.COLLAPSE, Outcome.CYCLES])
        found.outcome[missed[other]] = outcome[other]
        for key, values in found.measures.items():
            values[missed[other]] = measures[key][other]
        if other.any():
            years = years_to_arrive(model, rules, found, settled_biomass(found))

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
    return Aftermath(found, years, afterwards)
