"""What a survey says, in plain words and small tables."""

import math

from fishdash.figures.format import listed, number, per_cent, size
from fishdash.figures.survey.intervals import said, shown_as
from fishdash.model.survey.estimate import Estimate
from fishdash.pages.management.sentences import TextTable
from fishdash.pages.survey.catches import cpue_sentence
from fishdash.scenario.errors import shorten
from fishdash.scenario.survey import netting_example
from fishdash.scenario.survey.answers import answered
from fishdash.scenario.survey.cautions import why_mortality_differs
from fishdash.scenario.survey.fitted import ASSUMED_M_SPAN, FittedLake
from fishdash.scenario.survey.result import SurveyResult

_ASSUMED = {
    "natural_mortality": "natural mortality",
    "vulnerable_length": "the smallest fish caught",
    "oldest_age": "the oldest age",
    "sampled_from": "the shortest length trusted",
}
_ASKED = {
    "gear": "the gear",
    "aged_by": "scales or otoliths",
    "season": "the season",
    "limit": "today's limit",
    "release": "whether anglers release legal fish",
}
_TWO_WAYS = (
    "The headline is from a lake fitted to the fish, with 90% intervals. The first tab's "
    "conventional estimates can differ."
)
_COMPARED = (
    "mean_length",
    "psd_quality",
    "psd_preferred",
    "relative_weight",
    "linf",
    "k",
    "b",
    "l50",
)
_CLEAR_GROWTH, _CLEAR_FISHING = 0.03, 0.05


def _yearly(rate: float) -> float:
    return 0 - math.expm1(-rate)


def headline(result: SurveyResult) -> str:
    lake = result.lake
    fish = (result.scenario.species or "fish").lower().partition(" (")[0]
    if not lake:
        return f"{_without_a_lake(result, fish)} {cpue_sentence(result) or _no_rule(result)}"
    dying = lake.total_mortality
    return (
        f"About {dying.value:.0%} of the catchable {fish} die each year "
        f"({dying.low:.0%} to {dying.high:.0%}). {_fishing(lake)}"
    )


def _without_a_lake(result: SurveyResult, fish: str) -> str:
    findings, units, found = result.findings, result.units, result.findings.estimates
    if "mean_length" in found:
        psd = f", and PSD is {found['psd_quality'].value:.0f}" if "psd_quality" in found else ""
        return f"The {fish} average {size(found['mean_length'].value, units)}{psd}."
    if (curve := findings.catch_curve) and curve.z.value > 0:
        dying, low, high = (_yearly(max(z, 0)) for z in curve.z)
        span = f" ({low:.0%} to {high:.0%})" if math.isfinite(high) else ""
        return f"About {dying:.0%} of the {fish} die each year from age {curve.first}{span}."
    if (growth := findings.growth) and not growth.poorly_known:
        return f"The {fish} grow towards {shown_as(units)['linf'].text(growth.linf)}."
    return f"The survey has {findings.aged.fish:,} aged {fish}."


def _no_rule(result: SurveyResult) -> str:
    why = result.no_lake.partition(". ")[0]
    return f"The survey cannot say what a rule would do, since {why}."


def _fishing(lake: FittedLake) -> str:
    """A survey shows only total mortality, so anglers are blamed only with other evidence."""
    rate, evidence = lake.estimates["capture_rate"], lake.fishing_evidence
    span = f"{rate.low:.0%} to {rate.high:.0%}"
    if lake.share_killed < 0.02:
        return "Few that are caught die of it, so the survey cannot see the fishing."
    if evidence:
        by = "By the tags" if evidence == "tags" else "With the natural mortality given"
        if rate.high - rate.low > 0.5 or not rate.low <= rate.value <= rate.high:
            return f"{by}, anglers catch anywhere from {span} a year."
        return f"{by}, anglers catch about {rate.value:.0%} a year ({span})."
    if lake.scenario.tagging:
        return "The tags do not show clearly that any of that is fishing."
    if "natural_mortality" in lake.assumed:
        return "The survey cannot say how much of that is fishing."
    if lake.is_unfished:
        given = per_cent(_yearly(lake.asked_mortality))
        return f"The natural mortality given, {given}, could explain all of that."
    return "Natural causes could explain all of that."


def basis(result: SurveyResult) -> str:
    lake, truth, units = result.lake, result.truth, result.units
    if truth:
        return (
            f"These fish are simulated, so the truth is known: they grow towards "
            f"{size(truth.growth.linf, units)}, and anglers catch "
            f"{per_cent(truth.baseline.capture_rate)}.{f' {_TWO_WAYS}' if lake else ''}"
        )
    if result.scenario.simulated == "nets" and not result.scenario.rows:
        return f"These fish are simulated, so the truth is known: {netting_example.TRUTH}."
    if not lake:
        no_rule = f" {_no_rule(result)}" if cpue_sentence(result) else ""
        return f"Ranges in brackets are 90% intervals.{no_rule}"
    fitted = ["natural_mortality"] if result.scenario.tagging else []
    assumed = [_ASSUMED[key] for key in lake.assumed if key not in fitted]
    return f"{_TWO_WAYS} Assumed: {listed(assumed)}." if assumed else _TWO_WAYS


def unanswered(result: SurveyResult) -> str:
    """For a user's own fish. Few have an M or tags, so those two are not pressed for."""
    scenario, known = result.scenario, answered(result.scenario)
    left = [name for key, name in _ASKED.items() if not known[key]]
    if known["natural_mortality"] and scenario.natural_mortality_sd is None:
        left.append("where M is from")
    if result.truth or not result.lake or not left:
        return ""
    return f"Questions still open: {listed(left)}."


def grave(result: SurveyResult) -> list[str]:
    """The titles of the cautions that put the headline in doubt."""
    titles = [each.title for each in result.cautions if each.serious]
    if result.chosen.filter.get(result.chosen.roles.get("species", "")) == "*":
        titles.insert(0, "All species are pooled")
    return titles


def warning(result: SurveyResult) -> str:
    """The cautions that should not wait on their tab."""
    titles, entered = grave(result), result.scenario.entered
    parts = [f"{'. '.join(titles)}. See What it cannot tell."] if titles else []
    if (suspect := len(result.suspect_rows)) and not result.truth:
        rows = "rows look" if suspect > 1 else "row looks"
        parts.append(f"{suspect:,} {rows} mistyped. See Check the rows.")
    if entered and entered.tagging_from and not result.scenario.tagging:
        parts.append("The tagging study is left out until all of its boxes are filled in.")
    if result.chosen.unknown_stages and not result.findings.maturity:
        parts.append("Say which values mean mature, under Maturity.")
    return " ".join(parts)


def readings(result: SurveyResult) -> dict[str, tuple[str, str]]:
    findings, shown = result.findings, shown_as(result.units)

    def interval(key: str, reason_key: str) -> tuple[str, str]:
        if key not in findings.estimates:
            why = findings.why_missing.get(reason_key, "there is no quality length")
            return "–", why[0].upper() + why[1:]
        found = findings.estimates[key]
        return f"{found.value:.0f}", f"{shown[key].span(found)}".capitalize()

    growth = "–", "No lake could be fitted"
    if lake := result.lake:
        linf = lake.estimates["linf"]
        growth = shown["linf"].value(linf.value), f"{shown['linf'].span(linf)}, by the fitted lake"
        if lake.is_still_growing:
            growth = "–", "They are still growing at the oldest age seen"
    elif result.chosen.aged_only and findings.growth and not findings.growth.poorly_known:
        linf = findings.growth.linf
        growth = shown["linf"].value(linf.value), f"{shown['linf'].span(linf)}, from the aged fish"
    counts = f"{findings.aged.fish:,} aged, {findings.weighed.fish:,} weighed"
    return {
        "sample": (f"{findings.fish.fish:,}", counts),
        "psd": interval("psd_quality", "psd"),
        "plumpness": interval("relative_weight", "relative_weight"),
        "grown": growth,
    }


def estimates(result: SurveyResult, lake: FittedLake) -> TextTable:
    shown, usual, truth = shown_as(result.units), lake.conventional, result.truth
    true: dict[str, float] = {}
    if truth:
        rule, rate = truth.baseline, truth.baseline.capture_rate
        killed = 1 - rule.voluntary_release * (1 - rule.release_mortality)
        z = truth.natural_mortality - killed * math.log1p(-rate)
        true = dict(truth.growth) | {"capture_rate": rate, "z": z}
    names = {key: each.name for key, each in shown.items()}
    if "natural_mortality" in lake.assumed and not lake.scenario.tagging:
        names["capture_rate"] += ", from an assumed M"
    rows = [
        [
            names[key],
            shown[key].text(lake.estimates[key]),
            shown[key].text(usual.get(key, Estimate(math.nan))),
            *([shown[key].value(true[key])] if true else []),
        ]
        for key in ("z", "capture_rate", "linf", "k", "t0", "cv")
    ]
    return ["Estimate", "Fitted lake", "Conventional", *(["The truth"] if true else [])], rows


def why_they_differ(lake: FittedLake) -> str:
    usual, found, parts = lake.conventional, lake.estimates, []
    if (
        "linf" in usual
        and abs(gap := found["linf"].value / usual["linf"].value - 1) > _CLEAR_GROWTH
    ):
        cause = "the fit allows for fish being picked by size, by the gear and for ageing"
        if gap > 0 and lake.fishing_evidence and found["capture_rate"].value > 0.1:
            cause = (
                "anglers take the fast growers first, so the fish that are left understate growth"
            )
        elif gap < 0 and usual["linf"].value > lake.longest:
            cause = (
                "the ages do not show where growth ends, so the fit keeps it near the longest fish"
            )
        growth = lake.fitted_findings.growth
        if growth and abs(found["linf"].value / growth.linf.value - 1) < abs(gap) / 2:
            cause = "the fit leaves out the fish that are far too long or old"
        parts.append(
            f"The fitted L∞ is {abs(gap):.0%} {'longer' if gap > 0 else 'shorter'}, "
            f"because {cause}."
        )
    if (
        "capture_rate" in usual
        and abs(gap := found["capture_rate"].value - usual["capture_rate"].value) > _CLEAR_FISHING
    ):
        why = "It follows the tags." if lake.scenario.tagging else why_mortality_differs(lake)
        parts.append(f"The fit's capture rate is {'higher' if gap > 0 else 'lower'}. {why}")
    if not parts and "linf" in usual and "capture_rate" in usual:
        return "The two methods agree on growth and on mortality."
    return " ".join(parts)


def if_different(result: SurveyResult, lake: FittedLake) -> TextTable:
    """The capture rate as each setting moves."""
    units, settings = result.units, lake.settings
    mortalities = [share * settings.natural_mortality for share in ASSUMED_M_SPAN]
    smallest = [share * settings.vulnerable_length for share in (0.75, 1.25)]
    oldest = sorted({lake.oldest_seen + 1, min(round(1.5 * settings.oldest_age), 120)})
    tried = {
        "natural_mortality": (
            map(number, mortalities),
            map(lake.split.capture_rate_at, mortalities),
        ),
        "sampled_from": ((size(each, units) for each in lake.gear_range), lake.gear_rates),
        "vulnerable_length": (
            (size(each, units) for each in smallest),
            (lake.capture_rate_with(settings._replace(vulnerable_length=x)) for x in smallest),
        ),
        "oldest_age": (
            map(str, oldest),
            (lake.capture_rate_with(settings._replace(oldest_age=x)) for x in oldest),
        ),
    }
    rows = []
    for key, (values, rates) in tried.items():
        name = _ASSUMED[key].removeprefix("the ").capitalize()
        name += " (assumed)" if key in lake.assumed else ""
        rows.append([name, " or ".join(values), " or ".join(f"{rate:.0%}" for rate in rates)])
    return ["Setting", "If it were", "Capture rate"], rows


def mortality_note(lake: FittedLake) -> str:
    rate, found = lake.settings.natural_mortality, sorted(lake.mortality_estimates.values())
    span = f"{number(found[0], 2)} to {number(found[-1], 2)}"
    note = (
        f"That is {per_cent(_yearly(rate))} a year. Estimates from age and growth give {span}. "
        "In a fished lake they run high."
    )
    if lake.scenario.natural_mortality_sd is None:
        return (
            f"{note} Until you say where M is from, its error is taken as {lake.mortality_sd:.0%}."
        )
    return note


def comparison(result: SurveyResult) -> tuple[str, TextTable]:
    """Two estimates differ clearly if the 90% interval of their difference leaves out 0."""
    sides, shown = result.compared[1], shown_as(result.units)
    if len(sides) < 2:
        why = "There is nothing to compare: no column, such as year or sex, has two values."
        return why, ([], [])
    (first, one), (second, other) = ((shorten(side), each) for side, each in sides.items())
    rows = [
        ["Fish (aged)", *(f"{each.fish.fish:,} ({each.aged.fish:,})" for each in (one, other)), ""]
    ]
    clear = []
    for key in (*_COMPARED, "chapman_robson"):
        a, b = (each.summary.estimate(key) for each in (one, other))
        if math.isnan(a.value) and math.isnan(b.value):
            continue
        if differs := a.differs_from(b):
            clear.append(shown[key].name.partition(",")[0])
        texts = (said(each.summary, key, result.units) for each in (one, other))
        rows.append([shown[key].name, *texts, "Yes" if differs else "Not clearly"])
    names = [name if name.startswith("PSD") else name[0].lower() + name[1:] for name in clear]
    finding = "do not clearly differ."
    if names:
        finding = f"differ in {listed(names)}. About one row in ten would seem to differ by chance."
    return f"“{first}” and “{second}” {finding}", (["Estimate", first, second, "Different?"], rows)
