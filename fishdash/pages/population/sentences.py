"""Where one population ends up and why, in plain words."""

import math

import numpy as np

from fishdash.figures.format import number, per_cent
from fishdash.model.outcomes import CHAOS, Outcome
from fishdash.model.population.logistic import harvest, peak
from fishdash.scenario.population.result import PopulationResult


def headline(result: PopulationResult) -> str:
    found = result.long_run
    if not result.scenario.initial:
        return "There are no fish at the start, so there never will be."
    if found.outcome == Outcome.COLLAPSE:
        if found.gone_in is not None:
            return f"The population dies out in year {found.gone_in:,}."
        if result.scenario.quota:
            return "The population declines very slowly, and dies out in the end."
        return "The population dwindles away, and dies out in the end."
    between = f"between {number(found.low)} and {number(found.high)} fish"
    if found.outcome == CHAOS:
        return f"The population is chaotic: it swings {between}, and never repeats."
    if found.outcome == Outcome.CYCLES:
        about = "" if isinstance(found.period, int) else "about "
        often = f", {about}every {number(found.period, 2)} years" if found.period > 0 else ""
        return f"The population cycles {between}{often}."
    taken = float(harvest(result.population, np.array(found.low)))
    gives = f", and gives a harvest of {number(taken)} a year" if taken else ""
    fragile = "" if _rests_stably(result) else " But it is balanced on an edge."
    return f"The population settles at {number(found.low)} fish{gives}.{fragile}"


def _rests_stably(result: PopulationResult) -> bool:
    return any(each.stable and each.size == result.long_run.low for each in result.equilibria)


def reason(result: PopulationResult) -> str:
    found = result.long_run
    said = [
        _why(result) if result.scenario.initial else "",
        f"Its best lasting harvest (MSY) is {number(result.msy)} a year, at "
        f"{number(result.size_at_msy)} fish.",
    ]
    if found.low < min(1, result.scenario.k / 1000) and found.outcome != Outcome.COLLAPSE:
        said.insert(1, "It falls below one fish, so a real population would be gone.")
    return " ".join(filter(None, said))


def _why(result: PopulationResult) -> str:
    scenario, found, balanced = result.scenario, result.long_run, result.equilibria
    tipping = balanced[0].size if len(balanced) == 2 else math.nan
    if found.outcome == Outcome.COLLAPSE:
        return _why_it_collapses(result)
    if found.outcome != Outcome.SETTLES:
        cause = (
            "Crowding is felt late" if scenario.lag else "Crowding acts only once a year"
        ) + ", so numbers overshoot and then fall too far."
        drift = " Two starts that differ by a hair soon differ completely."
        return cause + (drift if found.outcome == CHAOS else "")
    if not _rests_stably(result):
        if scenario.quota and len(balanced) == 1:
            return "The quota takes all the increase at its peak. One fish fewer, and it dies out."
        return "That level is not stable, so a disturbance would hardly fade, or would grow."
    if tipping > 0:
        return (
            f"Its tipping point is {number(tipping)} fish. Below that, the quota takes more than "
            "the fish can replace, and they die out."
        )
    if scenario.effort:
        return "As the fish become fewer, so does the catch. So it recovers from a bad year."
    return "Nobody fishes it, so it ends at its carrying capacity."


def _why_it_collapses(result: PopulationResult) -> str:
    scenario, balanced = result.scenario, result.equilibria
    if not peak(result.population, scenario.effort)[1]:
        return "The effort takes fish at least as fast as they can multiply, however few they are."
    if not balanced:
        taken = "The quota and the effort take" if scenario.effort else "The quota takes"
        return f"{taken} more than the fish can replace, at any size."
    if scenario.quota and scenario.initial < balanced[0].size:
        return (
            f"It starts below its tipping point of {number(balanced[0].size)} fish, where the "
            "quota takes more than they can replace."
        )
    if scenario.quota:
        return (
            f"It overshoots, and then falls below its tipping point of {number(balanced[0].size)}."
        )
    return "It overshoots so far that the crash that follows leaves no fish."


def risk(result: PopulationResult) -> str:
    """The answer of the tab of good and bad years."""
    share, runs, years = float(result.runs.risk[-1]), result.risk.runs, result.scenario.years
    amount = {0.0: "none", 1.0: "all"}.get(share, per_cent(share))
    fate = f"fall below {number(result.too_few)} fish" if result.too_few else "die out"
    said = f"In good and bad years, {amount} of {runs:,} runs {fate} by year {years:,}."
    if result.scenario.initial < result.too_few:
        said += " They start below that, so choose a smaller number or a larger start."
    return said
