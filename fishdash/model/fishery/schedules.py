"""The long run of rules that stop, or that come round every few years."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from fishdash.model.fishery.census import TOTALS, Census
from fishdash.model.fishery.resolution import Resolution
from fishdash.model.management.rules import Schedule
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import REPEATS, TEMPORARY, UNSETTLED, Outcome

MOST_YEARS = 400

_GONE = 1e-4


def joint_cycle(rules: Schedule, events: Schedule) -> Schedule:
    """When each rule and the endless `events` have all begun, and how often they repeat together.

    A rule every 2 years and an event every 3 repeat every 6. A rule that stops keeps its schedule.
    """
    stops, together = np.isfinite(rules.years), math.lcm(*events.every.astype(int).tolist())
    every = np.minimum(np.lcm(rules.every.astype(int), min(together, MOST_YEARS)), MOST_YEARS)
    begun = np.maximum(rules.first_year, events.first_year.max(initial=0))
    return Schedule(
        first_year=np.where(stops, rules.first_year, begun),
        years=rules.years,
        every=np.where(stops, rules.every, every),
    )


def last_cycle(
    run: Iterator[Census], rules: Schedule, today: Floats, resolution: Resolution
) -> tuple[NDArray[np.str_], dict[str, Floats]]:
    """Each rule's outcome, and its yearly totals averaged over its last cycle of `every` years.

    `run` gives the years from 0. A rule that stops is followed to its end.
    One that never stops is followed until its cycles have agreed for a lifespan, until biomass is
    under a ten-thousandth of `today`'s, or for MOST_YEARS.
    """
    lifespan, tolerance = resolution.oldest_age, resolution.tolerance
    stops, span, start = (
        np.isfinite(rules.years),
        np.minimum(rules.every, rules.years),
        rules.first_year,
    )
    begins = start + np.where(stops, rules.years - span, np.ceil(MOST_YEARS / span) * span)
    outcome = np.where(stops, TEMPORARY, UNSETTLED).astype("U20")
    means = {key: np.zeros(len(rules)) for key in TOTALS}
    before, steady_since = np.full(len(rules), np.nan), start.copy()
    for year, census in enumerate(run):
        biomass, since = census["biomass"], year - start
        opens = (since >= 0) & (since % span == 0) & (outcome == UNSETTLED)
        steady_since[opens & ~(np.abs(biomass - before) <= tolerance * biomass)] = year
        before = np.where(opens, biomass, before)
        gone = opens & (biomass < _GONE * today) & (census["recruits"] * lifespan < 1)
        steady = opens & (year - steady_since >= lifespan)
        outcome[steady], outcome[gone] = REPEATS, Outcome.COLLAPSE
        # The totals are slow to work out, so all the rules' last cycles are taken together.
        if opens.any() and UNSETTLED not in outcome:
            begins = np.where(stops, begins, start + np.ceil(since / span) * span)
        if (counted := (year >= begins) & (year < begins + span)).any():
            for key, mean in means.items():
                mean[counted] += (census[key] / span)[counted]
        if year + 1 >= (begins + span).max():
            break
    for key in set(TOTALS) - {"linf"}:
        means[key][outcome == Outcome.COLLAPSE] *= 0
    return outcome, means
