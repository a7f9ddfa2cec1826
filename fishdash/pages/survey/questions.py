"""The few things that a manager knows and the fish do not show, asked in one place."""

from collections.abc import Callable, Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from fishdash.figures.format import number, per_cent
from fishdash.figures.management.labels import limit_text
from fishdash.pages.management.controls import length_limit
from fishdash.pages.management.edits import limit_of_kind
from fishdash.pages.management.updates import limit_controls, span_of_lengths
from fishdash.pages.survey import sentences
from fishdash.scenario import species
from fishdash.scenario.fishery.rule import VOLUNTARY_RELEASE
from fishdash.scenario.survey import answers, inputs
from fishdash.scenario.survey.answers import NOT_KNOWN
from fishdash.scenario.survey.inputs import Entered, SurveyInputs
from fishdash.scenario.survey.result import SurveyResult
from fishdash.scenario.survey.tagging import TaggingRate, TagReturns
from fishdash.ui.controls import (
    act_button,
    bound,
    caption,
    children_props,
    fields_of,
    fold,
    number_field,
    select,
    shown_when,
    when,
)
from fishdash.ui.page import Done, Props

UNKNOWN = "unknown"
"""In each list, the value of "I don't know"."""

_WHY = (
    "A survey shows how fast fish die, but not of what. Gear that misses big fish, scales that "
    "miss rings and a wrong M all look like fishing. Until you say otherwise, the best fit has a "
    "spring survey, no length limit and no legal fish released. Each “I don't know” widens the "
    "verdict on a rule."
)
_STUDIES = {UNKNOWN: "I have none", "tags": "I have the tag returns", "rate": "I have its estimate"}


def _by_text(options: Mapping[str, str] | Mapping[float, str]) -> dict[str, str]:
    return {str(value): words for value, words in options.items()}


def _question(act: str, label: str, options: Mapping[str, str] | Mapping[float, str]) -> Component:
    return select({"act": act}, label, {UNKNOWN: NOT_KNOWN} | _by_text(options))


def _follow_up(condition: str, *contents: Component) -> Component:
    return when(condition, *contents, kind="form follow-up")


def form() -> Component:
    limit, *lengths = length_limit("baseline", "limit_kind", "Today's limit")
    vars(limit)["data"].insert(0, {"value": UNKNOWN, "label": NOT_KNOWN})
    tags = ("released", "returned", "reporting_rate", "tag_loss", "tagging_deaths")
    parts = [
        html.P(_WHY, className="explanation"),
        _question("gear", "Kind of gear", answers.GEARS),
        _question("aged_by", "Aged by", answers.AGED_BY),
        _follow_up("scales", *fields_of("", SurveyInputs, "reliable_to")),
        _question("season", "Time of year", answers.SEASONS),
        limit,
        *lengths,
        _question("release", "Legal fish let go", answers.RELEASES),
        _follow_up("released", number_field("baseline.voluntary_release", VOLUNTARY_RELEASE)),
        _follow_up(
            "release-offer",
            caption(id="release-offer"),
            act_button("Use it", "take_release", id="take-release"),
        ),
        number_field("natural_mortality", inputs.NATURAL_MORTALITY, empty="don't know"),
        _follow_up(
            "mortality",
            select({"act": "mortality_source"}, "M is from", _by_text(answers.MORTALITY_SOURCES)),
            caption(id="mortality-note"),
        ),
        select({"act": "tagging"}, "Tagging study", _STUDIES),
        _follow_up("tagging-rate", *fields_of("tagging", TaggingRate, "exploitation", "sd")),
        _follow_up(
            "tagging-tags", *fields_of("tagging", TagReturns, *tags), caption(id="tag-note")
        ),
    ]
    return fold("questions", "What do you know?", parts)


def complete(scenario: SurveyInputs) -> dict[str, Any]:
    """Open the form of a study that came in a file, and forget the source of an M that is gone."""
    entered, kind = (
        _entered(scenario),
        "tags" if isinstance(scenario.tagging, TagReturns) else "rate",
    )
    if scenario.tagging and entered.tagging_from != kind:
        return _with_entered(scenario, tagging_from=kind)
    if scenario.natural_mortality is None and "mortality_source" in entered.answered:
        others = [each for each in entered.answered if each != "mortality_source"]
        return {"natural_mortality_sd": None} | _with_entered(scenario, answered=others)
    return {}


def updates(result: SurveyResult) -> Props:
    scenario, lake, study = result.scenario, result.lake, result.scenario.tagging
    known, rule, open_form = answers.answered(scenario), scenario.baseline, _entered(scenario)
    nearest = min(answers.RELEASES, key=lambda share: abs(share - rule.voluntary_release))
    chosen = {
        "gear": scenario.gear,
        "aged_by": scenario.aged_by,
        "release": nearest if known["release"] else None,
        "tagging": open_form.tagging_from,
    }
    offer = None if known["release"] else species.VOLUNTARY_RELEASE.get(scenario.species or "")
    shown = {
        "scales": scenario.aged_by == "scales",
        "released": rule.voluntary_release > 0,
        "release-offer": offer is not None,
        "mortality": known["natural_mortality"],
        "tagging-rate": open_form.tagging_from == "rate",
        "tagging-tags": open_form.tagging_from == "tags",
    }
    texts = {
        "questions-state": _answers_in_brief(result),
        "mortality-note": sentences.mortality_note(lake) if lake else "",
        "tag-note": f"So anglers keep {study.exploitation:.0%} of legal fish in a year, with a "
        f"standard error of {study.sd:.0%}."
        if study
        else "",
        "release-offer": f"{species.BASS_RELEASE_FOUND} ({offer.source})." if offer else "",
        "take-release": f"Use {offer.value:.0%}" if offer else "",
    }
    confirmed = {"season": known["season"], "limit_kind": known["limit"]}
    span = span_of_lengths(result.longest, result.units)
    return [
        *(({"act": act}, {"value": UNKNOWN if x is None else str(x)}) for act, x in chosen.items()),
        _showing("season", scenario.season, answers.SEASONS, "{:g} year after hatching"),
        _showing(
            "mortality_source", scenario.natural_mortality_sd, answers.MORTALITY_SOURCES, "sd {:g}"
        ),
        *limit_controls(span, rule, "baseline"),
        *(
            ({"act": act}, {"value": UNKNOWN})
            for act, is_known in confirmed.items()
            if not is_known
        ),
        (bound("reliable_to", "number"), {"placeholder": str(lake.reliable_to) if lake else ""}),
        *(
            (bound(f"tagging.{key}", "number"), {"placeholder": f"{field.default:.0%}"})
            for key, field in TagReturns.model_fields.items()
            if not field.is_required()
        ),
        *shown_when(shown),
        *children_props(texts),
    ]


def _answers_in_brief(result: SurveyResult) -> str:
    scenario, known = result.scenario, answers.answered(result.scenario)
    season = answers.SEASONS.get(scenario.season, f"{scenario.season:g} year after hatching")
    mortality = f"M of {number(scenario.natural_mortality or 0)}"
    if source := answers.MORTALITY_SOURCES.get(scenario.natural_mortality_sd or 0):
        mortality += f" ({source.lower()})"
    said = {
        "gear": f"gear: {answers.GEARS.get(scenario.gear or '', '').lower()}",
        "aged_by": f"aged by {scenario.aged_by}",
        "season": season.lower(),
        "limit": limit_text(scenario.baseline, result.units),
        "release": f"{per_cent(scenario.baseline.voluntary_release)} of legal fish let go",
        "natural_mortality": mortality,
        "tagging": "a tagging study",
    }
    return "; ".join(text for key, text in said.items() if known[key]) or "nothing yet"


def _showing(
    act: str, value: float | None, options: Mapping[float, str], other: str
) -> tuple[dict[str, Any], dict[str, Any]]:
    """A list that shows a value. One from a file that the list lacks is worded by `other`."""
    if value in options:
        return {"act": act}, {"value": str(value)}
    return {"act": act}, {
        "value": None,
        "placeholder": "Choose…" if value is None else other.format(value),
    }


def _entered(scenario: SurveyInputs) -> Entered:
    return scenario.entered or Entered()


def _with_entered(scenario: SurveyInputs, **changes: object) -> dict[str, Any]:
    return {"entered": _entered(scenario).model_dump() | changes}


def _answer(result: SurveyResult, question: str, choice: str, **changes: object) -> Done:
    """Make these changes, and remember whether the question now has an answer."""
    others = [each for each in _entered(result.scenario).answered if each != question]
    answered = others if choice == UNKNOWN else [*others, question]
    return Done(changes | _with_entered(result.scenario, answered=answered))


def _set_gear(_: SurveyResult, choice: str) -> Done:
    return Done({"gear": None if choice == UNKNOWN else choice})


def _set_mortality_source(result: SurveyResult, choice: str) -> Done:
    return _answer(result, "mortality_source", choice, natural_mortality_sd=choice)


def _set_aged_by(_: SurveyResult, choice: str) -> Done:
    return Done({"aged_by": None if choice == UNKNOWN else choice, "reliable_to": None})


def _set_season(result: SurveyResult, choice: str) -> Done:
    return _answer(result, "season", choice, season=0 if choice == UNKNOWN else float(choice))


def _set_release(result: SurveyResult, choice: str) -> Done:
    share = 0 if choice == UNKNOWN else float(choice)
    rule = result.scenario.baseline.model_dump() | {"voluntary_release": share}
    return _answer(result, "release", choice, baseline=rule)


def _take_release(result: SurveyResult, _: object) -> Done:
    offer = species.VOLUNTARY_RELEASE.get(result.scenario.species or "")
    return _set_release(result, str(offer.value)) if offer else Done({})


def _set_limit_kind(result: SurveyResult, kind: str) -> Done:
    rule = result.scenario.baseline
    usual = result.findings.size_classes.get("quality") or result.fish.length_quantile(0.6)
    keep = None if kind == UNKNOWN else limit_of_kind(result.round_limit(usual), rule, kind)
    return _answer(result, "limit", kind, baseline=rule.model_dump() | {"keep": keep})


def _open_tagging(result: SurveyResult, choice: str) -> Done:
    kind = None if choice == UNKNOWN else choice
    return Done({"tagging": None} | _with_entered(result.scenario, tagging_from=kind))


ACTIONS: dict[str, Callable[[SurveyResult, Any], Done]] = {
    "gear": _set_gear,
    "aged_by": _set_aged_by,
    "season": _set_season,
    "limit_kind": _set_limit_kind,
    "release": _set_release,
    "take_release": _take_release,
    "mortality_source": _set_mortality_source,
    "tagging": _open_tagging,
}
