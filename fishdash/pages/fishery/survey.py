"""What the page and its report say of a lake that came from a survey."""

from operator import attrgetter

from fishdash.figures.draw import Figure
from fishdash.figures.format import listed
from fishdash.figures.survey import fish, lake
from fishdash.figures.survey.intervals import said, shown_as
from fishdash.figures.theme import LIGHT
from fishdash.pages.management.sentences import TextTable
from fishdash.scenario.fishery.inputs import FisheryInputs
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.scenario.survey.cautions import TYPING_ERRORS
from fishdash.scenario.survey.summary import Surveyed

ASSUMED = "Assumed, as the survey lacked it"

_ORIGINS = {"fitted": "Fitted to the survey", "given": "Given with the survey", "assumed": ASSUMED}
_WORTH_SAYING = {
    "natural_mortality": "natural mortality",
    "baseline.capture_rate": "the capture rate",
    "baseline.vulnerable_length": "the smallest fish caught",
    "oldest_age": "the oldest age",
    "weight.b": "weight",
    "maturity.l50": "maturity",
    "quality_length": "the size classes",
    "recruits": "wild recruits",
}
_KILLING = "keep", "vulnerable_length", "release_mortality", "voluntary_release", "illegal_kept"


def origin(scenario: FisheryInputs, place: str) -> str:
    """Empty unless the survey filled in this place, and it has not been changed since."""
    place = {"entered.log10_a": "weight.log10_a", "entered.a": "weight.log10_a"}.get(place, place)
    if not scenario.survey or place not in scenario.survey.origins:
        return ""
    _, kind = scenario.survey.origins[place]
    return _ORIGINS[kind] if scenario.survey.gave(place, attrgetter(place)(scenario)) else ""


def assumed(scenario: FisheryInputs) -> str:
    found = [name for place, name in _WORTH_SAYING.items() if origin(scenario, place) == ASSUMED]
    return f"Assumed, as the survey lacked them: {listed(found)}." if found else ""


def warnings(result: FisheryResult) -> list[str]:
    scenario = result.scenario
    if not (survey := scenario.survey):
        return []
    grave = "; ".join(title[:1].lower() + title[1:] for title in survey.grave)
    found = [f"About the survey: {grave}."] if grave else []
    found += [
        each.replace(f"{TYPING_ERRORS}.", "In the survey,", 1)
        for each in survey.cautions
        if each.startswith(TYPING_ERRORS)
    ]
    rate = survey.doubt.split.capture_rate_at(scenario.natural_mortality)
    if any(getattr(survey.rule, key) != getattr(scenario.baseline, key) for key in _KILLING):
        found.append(
            "The survey was fitted under another rule for today, so its growth and fishing no "
            "longer hold. Set today's rule on the survey page, and carry the lake over again."
        )
    elif abs(scenario.baseline.capture_rate - rate) > 0.02:
        found.append(f"With this natural mortality, the survey gives a capture rate of {rate:.0%}.")
    return [*found, *filter(None, [assumed(scenario)])]


def sample_sizes(survey: Surveyed) -> str:
    return (
        f"{survey.title}: {survey.fish:,} fish measured, {survey.aged:,} aged, "
        f"{survey.weighed:,} weighed and {survey.staged:,} checked for maturity."
    )


def findings(result: FisheryResult, survey: Surveyed) -> TextTable:
    units, rows = result.units, []
    for key, shown in shown_as(units).items():
        own, usual = shown.text(survey.estimate(f"lake_{key}")), said(survey, key, units)
        if (usual, own) != ("–", "–"):
            rows.append([shown.name, usual, own])
    return ["Estimate, with its 90% interval", "Conventional", "Fitted lake"], rows


def charts(result: FisheryResult, survey: Surveyed) -> dict[str, Figure]:
    usual = {
        title: fish.survey_figure(key, survey, result.units, LIGHT)
        for key, (title, _, _) in fish.CHARTS.items()
    }
    return usual | {
        "Lengths, seen and fitted": lake.lengths_figure(survey, result.units, LIGHT),
        "Length at age, seen and fitted": lake.growth_figure(survey, result.units, LIGHT),
    }
