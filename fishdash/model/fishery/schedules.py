"""The long run of rules that stop, or that come round every few years."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from fishdash.model.fishery.census import TOTALS, Census
from fishdash.model.fishery.resolution import Resolution
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import REPEATS, TEMPORARY, UNSETTLED, Outcome

MOST_YEARS = 400

_GONE = 1e-4


def last_cycle(
    run: Iterator[Census], rules: Rules, today: Floats, resolution: Resolution
) -> tuple[NDArray[np.str_], dict[str, Floats]]:
    """Each rule's outcome, and its yearly totals averaged over its last cycle of `every` years.

    The rules begin in year 0, and `run` gives their years. One that stops is followed to its end.
    One that never stops is followed until its cycles have agreed for a lifespan, until biomass is
    under a ten-thousandth of `today`'s, or for MOST_YEARS.
    """
    lifespan, tolerance = resolution.oldest_age, resolution.tolerance
    stops, span = np.isfinite(rules.years), np.minimum(rules.every, rules.years)
    begins = np.where(stops, rules.years - span, np.ceil(MOST_YEARS / span) * span)
    outcome = np.where(stops, TEMPORARY, UNSETTLED).astype("U20")
    means = {key: np.zeros(len(rules)) for key in TOTALS}
    before, steady_since = np.full(len(rules), np.nan), np.zeros(len(rules))
    for year, census in enumerate(run):
        biomass, opens = census["biomass"], (year % span == 0) & (outcome == UNSETTLED)
        steady_since[opens & ~(np.abs(biomass - before) <= tolerance * biomass)] = year
        before = np.where(opens, biomass, before)
        gone = opens & (biomass < _GONE * today) & (census["recruits"] * lifespan < 1)
        steady = opens & (year - steady_since >= lifespan)
        outcome[steady], outcome[gone] = REPEATS, Outcome.COLLAPSE
        # The totals are slow to work out, so all the rules' last cycles are taken together.
        if opens.any() and UNSETTLED not in outcome:
            begins = np.where(stops, begins, np.ceil(year / span) * span)
        if (counted := (year >= begins) & (year < begins + span)).any():
            for key, mean in means.items():
                mean[counted] += (census[key] / span)[counted]
        if year + 1 >= (begins + span).max():
            break
    for key in set(TOTALS) - {"linf"}:
        means[key][outcome == Outcome.COLLAPSE] *= 0
    return outcome, means
