"""What the page and its report say of a lake that came from a survey."""

from operator import attrgetter

from fishdash.figures.draw import Figure
from fishdash.figures.format import listed, number, per_cent
from fishdash.figures.management.labels import limit_text
from fishdash.figures.survey import fish, lake
from fishdash.figures.survey.intervals import said, shown_as
from fishdash.figures.theme import LIGHT
from fishdash.model.survey.ageing import MISSED_RINGS
from fishdash.model.survey.gear import GEARS as GEAR_PRIORS
from fishdash.pages.management.sentences import TextTable
from fishdash.scenario.fishery.inputs import FisheryInputs
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.scenario.survey.answers import AGED_BY, GEARS, SEASONS
from fishdash.scenario.survey.cautions import TYPING_ERRORS
from fishdash.scenario.survey.summary import Surveyed
from fishdash.scenario.units import Units

ASSUMED = "Assumed, as the survey lacked it"
NOT_GIVEN = "Not known"

_NOT_KNOWN = {
    "season": "its season",
    "limit": "today's length limit",
    "release": "how many legal fish are released",
}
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
    if scenario.survey and not scenario.baseline.release_mortality:
        found.append("a release mortality of 0")
    return f"Assumed, as the survey lacked them: {listed(found)}." if found else ""


def is_fishing_assumed(scenario: FisheryInputs) -> bool:
    """Whether today's fishing is only what an assumed M leaves of the survey's total mortality."""
    places = "natural_mortality", "baseline.capture_rate"
    return [origin(scenario, place) for place in places] == [ASSUMED, _ORIGINS["fitted"]]


def warnings(result: FisheryResult) -> list[str]:
    scenario = result.scenario
    if not (survey := scenario.survey):
        return []
    grave = "; ".join(title[:1].lower() + title[1:] for title in survey.grave)
    found = [f"About the survey: {grave}."] if grave else []
    found += [
        each.replace(f"{TYPING_ERRORS}.", "In the survey,", 1).partition(" Check them")[0]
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


def _kind(survey: Surveyed, place: str) -> str:
    return survey.origins[place][1] if place in survey.origins else ""


def answers(survey: Surveyed, units: Units) -> TextTable:
    """What the survey page was told. The gear and the ageing are read from the priors they set."""
    doubt, rule, season = survey.doubt, survey.rule, survey.estimate("season").value
    gear = aged_by = NOT_GIVEN
    if doubt.dome and doubt.power:
        means = doubt.dome.mean, doubt.power.mean
        by_means = {(each.dome.mean, each.power.mean): key for key, each in GEAR_PRIORS.items()}
        gear = GEARS.get(by_means.get(means, ""), NOT_GIVEN)
        if not doubt.missed_rings:
            aged_by = AGED_BY["otoliths"]
        elif doubt.missed_rings.mean == MISSED_RINGS["scales"].mean:
            aged_by = AGED_BY["scales"]
    source = _kind(survey, "natural_mortality")
    mortality = "Not given, so estimated from age and growth"
    if source == "given":
        mortality = f"Given as {number(survey.origins['natural_mortality'][0])}"
    elif source == "fitted":
        mortality = "Fitted to the survey and the tags"
    if doubt.mortality_sd is not None:
        mortality += f"; ln M has a standard deviation of {number(doubt.mortality_sd, 2)}"
    when = SEASONS.get(season, f"{number(season)} of a year after hatching")
    rows = [
        ["Kind of gear", gear],
        ["Aged by", aged_by],
        ["Time of year", when if season > 0 else "Spring, which is assumed if none is given"],
        ["Today's limit", limit_text(rule, units) or "None given"],
        [
            "Legal fish released",
            per_cent(rule.voluntary_release) if rule.voluntary_release else "None given",
        ],
        ["Natural mortality", mortality],
        ["Tagging study", "Given, and used in the fit" if source == "fitted" else "None"],
    ]
    return ["Question about the survey", "Answer"], rows


def assumptions(scenario: FisheryInputs) -> list[str]:
    """For the report."""
    if not scenario.survey:
        return []
    found = [
        "A survey shows total mortality. Today's fishing is what is left of it after natural "
        "mortality, so it is no surer than that is, unless there was a tagging study."
    ]
    if scenario.survey.doubt.dome:
        found.append(
            "How far each gear misses large fish, how many rings scales miss, and how wrong "
            "natural mortality may be are priors. They are our assumptions, not measurements "
            "from this lake, and the intervals and plausible lakes rest on them."
        )
    if unknown := [_NOT_KNOWN[key] for key in scenario.survey.not_known or []]:
        found.append(
            f"Not known when the survey was fitted: {listed(unknown)}. The plausible lakes allow "
            "for that."
        )
    return found


def findings(result: FisheryResult, survey: Surveyed) -> TextTable:
    units, rows = result.units, []
    for key, shown in shown_as(units).items():
        own, usual = shown.text(survey.estimate(f"lake_{key}")), said(survey, key, units)
        if (usual, own) != ("–", "–"):
            guess = key == "capture_rate" and _kind(survey, "natural_mortality") == "assumed"
            rows.append([shown.name + (", from an assumed M" if guess else ""), usual, own])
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
