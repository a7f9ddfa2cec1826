"""The lake as entered, in plain words and small tables, for the page and its report."""

import math

import numpy as np

from fishdash.figures.format import listed, mass, number, per_cent, size
from fishdash.figures.management.labels import measures_of, rule_names
from fishdash.model.fishery.mortality import finite_rate
from fishdash.model.outcomes import BALANCED, UNSETTLED, Outcome
from fishdash.pages.fishery.verdict import value_text
from fishdash.pages.management.sentences import OUTCOMES, TextTable, change
from fishdash.scenario.fishery.entered import estimates
from fishdash.scenario.fishery.result import FisheryResult

_FIRST = (
    *("harvested", "yield", "mean_length", "mean_weight", "caught", "mean_length_caught"),
    *("caught_large", "removed", "fish"),
)
"""What anglers get leads the table. Any other measure follows."""
_ALWAYS = "harvested", "yield", "biomass", "psd", "spr"


def comparison(result: FisheryResult) -> TextTable:
    """A column for each rule. Measures that no rule has are left out."""
    managed, named, names = result.managed, measures_of(result), rule_names(result)
    rows = [
        [
            named[key].title,
            *(named[key].text(x) + change(result, key, row) for row, x in enumerate(values)),
        ]
        for key in dict.fromkeys((*_FIRST, *named))
        if np.nan_to_num(values := managed.measures[key]).any() or key in _ALWAYS
    ]
    if (managed.long_run.outcome != BALANCED).any():
        words = OUTCOMES | {BALANCED: "Lasts"}
        rows.append(["Outcome", *(words[each] for each in managed.long_run.outcome)])
    return ["In the long run, as entered", *names], rows


def outcomes(result: FisheryResult) -> list[str]:
    return [OUTCOMES[each] for each in result.managed.outcomes]


def comparison_notes(result: FisheryResult) -> str:
    scenario, managed = result.scenario, result.managed
    guess = ""
    if scenario.follows_spawning:
        guess = f"compensation {number(scenario.recruitment.compensation)} and "
    one = f"This is one lake, with {guess}crowding {number(scenario.crowding)}."
    notes = [one, result.managed.scale_note, "Brackets give the change from today."]
    if any(rule.years or rule.every > 1 for rule in managed.rules):
        notes.append("A rule that stops, or skips years, has the means over its last cycle.")
    if UNSETTLED in managed.long_run.outcome or Outcome.COLLAPSE in managed.long_run.outcome:
        notes.append("A lake that is near to failing can take centuries to reach its long run.")
    lengths = scenario.quality_length, scenario.preferred_length, scenario.memorable_length
    classes = [
        f"{size(at, result.units)} ({name})"
        for name, at in zip(("PSD", "PSD-P", "PSD-M"), lengths, strict=True)
        if at
    ]
    return " ".join(
        [
            *filter(None, notes),
            f"Of the fish over {size(scenario.stock_length, result.units)}, the percentage over "
            f"{listed(classes, 'or')} is given.",
            "SPR is a recruit's lifetime spawning, as a share of that with no fishing.",
        ]
    )


def today(result: FisheryResult) -> dict[str, tuple[str, str]]:
    """A reading and its detail for each of the indicators of today's lake."""
    named = measures_of(result)
    now = {key: float(x[0]) for key, x in result.managed.measures.items()}
    larger = [
        f"{named[key].name} {number(now[key], 2)}"
        for key in ("psd_p", "psd_m")
        if math.isfinite(now[key])
    ]
    fails = (
        f"It fails below {number(now['spr_fails'], 2)}"
        if math.isfinite(now["spr_fails"])
        else "Recruits do not follow spawning"
    )
    size_known = ", per 1,000 recruits" if result.managed.scale_note else ""
    kept = f"averaging {size(now['mean_length'], result.units)}, " if now["harvested"] else ""
    return {
        "psd": (number(now["psd"], 2).capitalize(), ", ".join(larger)),
        "kept": (
            f"{number(now['harvested'])} fish",
            f"{kept}{mass(now['yield'], result.units)} in all{size_known}".capitalize(),
        ),
        "biomass": (
            mass(now["biomass"], result.units),
            f"{number(now['fish'])} fish from age {result.scenario.recruit_age}{size_known}",
        ),
        "spr": (number(now["spr"], 2).capitalize(), fails),
    }


def weighs(result: FisheryResult) -> str:
    length, weight = result.scenario.quality_length, measures_of(result)["mean_weight"]
    grams = result.scenario.weight.grams(length)
    return f"So a fish of {size(length, result.units)} weighs {weight.text(grams)} {weight.unit}."


def mortality(result: FisheryResult) -> str:
    rate = result.scenario.natural_mortality
    found = [
        per_cent(float(finite_rate(np.array(each))))
        for each in estimates(result.scenario, result.entered).values()
    ]
    return (
        f"M is {number(rate)}, or {value_text('natural_mortality', rate)}. The three estimates "
        f"from age and growth give {listed(found)}."
    )


def fishing(result: FisheryResult) -> str:
    return (
        f"The capture rate is {per_cent(result.scenario.baseline.capture_rate)}, and anglers take "
        f"home {per_cent(result.entered.exploitation or 0)} of the legal fish in a year."
    )


def plausible_range(result: FisheryResult, unknown: str) -> str:
    verdict = result.verdict
    if unknown == "compensation" and not result.scenario.follows_spawning:
        return "It has no effect, since recruits do not follow spawning."
    if unknown not in verdict.ranges:
        return f"Fixed at {value_text(unknown, verdict.entered[unknown])}."
    low, high = (value_text(unknown, end) for end in verdict.ranges[unknown])
    if unknown == "capture_rate" and verdict.follows_survey:
        return f"From {low} to {high}, by the survey. It is lower in a lake with a higher M."
    whose = (
        "set for this lake"
        if verdict.settings.kind(unknown) == "own"
        else "our assumption, not a published range"
    )
    said = f"From {low.removesuffix(' a year')} to {high}: {whose}."
    if unknown == "natural_mortality" and verdict.follows_survey:
        return f"{said} A value that the survey's total mortality rules out is not drawn."
    return said
