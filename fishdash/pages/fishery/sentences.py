"""The lake as entered, in plain words and small tables, for the page and its report."""

import math

import numpy as np

from fishdash.figures.format import listed, mass, number, per_cent, size, size_in_words
from fishdash.figures.management.labels import measures_of, rule_names
from fishdash.model.fishery.mortality import finite_rate
from fishdash.model.fishery.outlook import Outlook
from fishdash.model.outcomes import BALANCED, TEMPORARY, UNSETTLED, Outcome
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
    rows = []
    for key in dict.fromkeys((*_FIRST, *named)):
        values = managed.measures[key].tolist()
        if key in _ALWAYS or any(abs(value) > 0 for value in values):
            cells = (named[key].text(x) + change(result, key, row) for row, x in enumerate(values))
            rows.append([named[key].title, *cells])
    if (managed.long_run.outcome != BALANCED).any():
        rows.append(["Outcome", *outcomes(result, managed.long_run.outcome.tolist())])
    if not any(rule.years for rule in managed.rules):
        return ["In the long run, as entered", *names], rows
    ends = [
        ", in its last year" if rule.years else ", in the long run" for rule in managed.rules[1:]
    ]
    return ["As entered", names[0], *map(str.__add__, names[1:], ends)], rows


def outcomes(result: FisheryResult, found: list[str]) -> list[str]:
    """Each in a word. For a rule that stops, its dip or peak in biomass, and its return."""
    words = OUTCOMES | {BALANCED: "Lasts"}
    return [
        _after(result, row) if each == TEMPORARY else words[each] for row, each in enumerate(found)
    ]


def _after(result: FisheryResult, row: int) -> str:
    managed = result.managed
    outlook = Outlook(managed.model.coarse, managed.arrays[[row]], result.scenario.horizon)
    (biomass,) = outlook.by_year["biomass"]
    dips = 1 - biomass.min() >= biomass.max() - 1
    (back,) = outlook.back_in(from_below=dips)
    if outlook.collapses[0]:
        return "Dies out"
    if not back:
        return "Stays near today"
    extreme = f"Dips {1 - biomass.min():.0%}" if dips else f"Peaks at +{biomass.max() - 1:.0%}"
    return f"{extreme}; " + (
        f"back in year {back:.0f}" if back > 0 else f"not back by year {outlook.last_year}"
    )


def comparison_notes(result: FisheryResult) -> str:
    scenario, managed = result.scenario, result.managed
    guess = ""
    if scenario.follows_spawning:
        guess = f"compensation {number(scenario.recruitment.compensation)} and "
    one = f"This is one lake, with {guess}crowding {number(scenario.crowding)}."
    notes = [one, result.managed.scale_note, "Brackets give the change from today."]
    if any(rule.every > 1 for rule in managed.rules):
        notes.append("A rule that skips years has the means over its last cycle.")
    if UNSETTLED in managed.long_run.outcome or Outcome.COLLAPSE in managed.long_run.outcome:
        notes.append("A lake that is near to failing can take centuries to reach its long run.")
    lengths = scenario.quality_length, scenario.preferred_length, scenario.memorable_length
    classes = [
        f"{size_in_words(at, result.units)} ({name})"
        for name, at in zip(("PSD", "PSD-P", "PSD-M"), lengths, strict=True)
        if at
    ]
    return " ".join(
        [
            *filter(None, notes),
            f"Of the fish over {size_in_words(scenario.stock_length, result.units)}, the "
            f"percentage over {listed(classes, 'or')} is given.",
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
        f"M is {number(rate)}, or {value_text(result, 'natural_mortality', rate)}. The three "
        f"estimates from age and growth give {listed(found)}."
    )


def fishing(result: FisheryResult) -> str:
    found = result.scenario.survey
    hangs_on_m = found and result.entered.fishing_from == "survey" and not found.fishing_evidence
    return (
        f"{'If all other deaths are from fishing, the' if hangs_on_m else 'The'} capture rate is "
        f"{per_cent(result.scenario.baseline.capture_rate)}, and anglers take "
        f"home {per_cent(result.entered.exploitation or 0)} of the legal fish in a year."
    )


def plausible_range(result: FisheryResult, unknown: str) -> str:
    verdict = result.verdict
    if unknown == "compensation" and not result.scenario.follows_spawning:
        return "It has no effect, since recruits do not follow spawning."
    if unknown not in verdict.ranges:
        return f"Fixed at {value_text(result, unknown, verdict.entered[unknown])}."
    low, high = (value_text(result, unknown, end) for end in verdict.ranges[unknown])
    if unknown == "capture_rate" and verdict.follows_survey:
        return f"From {low} to {high}, by the survey. It is lower in a lake with a higher M."
    whose = (
        "set for this lake"
        if verdict.settings.kind(unknown) == "own"
        else "our assumption, not a published range"
    )
    said = f"From {low.removesuffix(' a year')} to {high}: {whose}."
    if unknown == "natural_mortality" and verdict.is_mortality_lognormal:
        said = f"Probably from {low.removesuffix(' a year')} to {high}, as set with the survey."
    if unknown == "natural_mortality" and verdict.follows_survey:
        return f"{said} A value that the survey's total mortality rules out is not drawn."
    return said
