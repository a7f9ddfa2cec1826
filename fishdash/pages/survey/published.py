"""The offer of a species' published recruitment, which no one survey can show."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from dash.development.base_component import Component

from fishdash.figures.format import listed, number
from fishdash.scenario.fishery.biology import Recruitment
from fishdash.scenario.fishery.inputs import YearClasses
from fishdash.scenario.species import COMPENSATION, YEAR_CLASS_CV
from fishdash.scenario.survey.inputs import Entered
from fishdash.scenario.survey.result import SurveyResult
from fishdash.ui.controls import act_button, caption, children_props, fold, shown_when, when
from fishdash.ui.page import Done, Props

Action = Callable[[SurveyResult, Any], Done]


def form() -> Component:
    parts = [caption(id="published-note"), act_button("", "toggle_published", id="take-published")]
    return when("published", fold("published", "Published recruitment", parts))


def _is_taken(result: SurveyResult) -> bool:
    return bool(result.scenario.entered and result.scenario.entered.published)


def updates(result: SurveyResult) -> Props:
    name, is_taken = result.scenario.species or "", _is_taken(result)
    found = [
        f"a {what} of {number(table[name].value)} ({table[name].source})"
        for what, table in (("compensation", COMPENSATION), ("year-class CV", YEAR_CLASS_CV))
        if name in table
    ]
    if not found:
        return shown_when({"published": False})
    texts = {
        "published-note": "One survey cannot show how recruits follow spawners. For "
        f"{name.lower()} in other lakes, published work gives {listed(found)}.",
        "published-state": "in use" if is_taken else "on offer",
        "take-published": "Stop using these values" if is_taken else "Use these values",
    }
    return [*children_props(texts), *shown_when({"published": True})]


def _toggle(result: SurveyResult, _: object) -> Done:
    entered = (result.scenario.entered or Entered()).model_dump()
    return Done({"entered": entered | {"published": not _is_taken(result)}})


def _passing_on(action: Action, result: SurveyResult, value: object) -> Done:
    """A published value replaces only fishdash's default, never one that the user entered."""
    done, name = action(result, value), result.scenario.species or ""
    if not (done.opens and _is_taken(result)):
        return done
    lake = dict(done.opens)
    for part, key, default, table in (
        ("recruitment", "compensation", Recruitment().compensation, COMPENSATION),
        ("uncertainty", "year_class_cv", YearClasses().year_class_cv, YEAR_CLASS_CV),
    ):
        if name in table and lake.get(part, {}).get(key, default) == default:
            lake[part] = lake.get(part, {}) | {key: table[name].value}
    return done._replace(opens=lake)


def with_offer(actions: Mapping[str, Action]) -> dict[str, Action]:
    """The page's actions and the offer's own. A lake that one opens has the values taken."""
    passing = {key: partial(_passing_on, action) for key, action in actions.items()}
    return {**passing, "toggle_published": _toggle}
