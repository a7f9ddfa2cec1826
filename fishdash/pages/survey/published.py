"""The offer of a species' published recruitment, which no one survey can show."""

from dash.development.base_component import Component

from fishdash.figures.format import listed, number
from fishdash.scenario.fishery.biology import Recruitment
from fishdash.scenario.fishery.inputs import YearClasses
from fishdash.scenario.fishery.result import FisheryScenario
from fishdash.scenario.species import COMPENSATION, YEAR_CLASS_CV
from fishdash.scenario.survey.inputs import Entered
from fishdash.scenario.survey.result import SurveyResult
from fishdash.ui.controls import act_button, caption, children_props, fold, shown_when, when
from fishdash.ui.page import Done, Props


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


def with_values(lake: FisheryScenario, result: SurveyResult) -> FisheryScenario:
    """A lake to carry, with the values if they were taken. They replace only the defaults."""
    name = result.scenario.species or ""
    if _is_taken(result) and name in COMPENSATION and lake.recruitment == Recruitment():
        recruitment = Recruitment(compensation=COMPENSATION[name].value)
        for place in ("recruitment", "entered.offered.recruitment"):
            lake = lake.with_value(place, recruitment)
    if _is_taken(result) and name in YEAR_CLASS_CV:
        year_classes = YearClasses(year_class_cv=YEAR_CLASS_CV[name].value)
        for place in ("uncertainty", "entered.offered.uncertainty"):
            lake = lake.with_value(place, year_classes)
    return lake


ACTIONS = {"toggle_published": _toggle}
