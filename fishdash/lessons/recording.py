"""A lesson's file, written from the scenarios that a teacher recorded on the pages."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Annotated, Any, Literal

import tomli_w
from pydantic import Field

from fishdash.figures.format import number
from fishdash.lessons.changes import changed, differences
from fishdash.lessons.facts import facts_of, holds, look_up
from fishdash.lessons.format import MOST_CHANGES, MOST_STEPS
from fishdash.lessons.tasks import unit_of
from fishdash.scenario import catalogue, files
from fishdash.scenario.base import Checked, Part, Scenario
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.fields import Quantity

_SLACK = 1e-4
_BOUND = Quantity("The goal's number", 0, 1e30, "", optional=True)


class RecordedStep(Part):
    """`point` is the control that was moved last.

    A task's goal is a `measure` at the `bound` that was typed, or else as it is `after`.
    With no measure, a step that was copied from a lesson keeps the `goal` that it had there.
    """

    page: str
    before: dict[str, Any]
    after: dict[str, Any]
    kind: Literal["prediction", "task", "written"]
    ask: str
    explain: str
    choices: list[str]
    answer: int
    measure: str
    bound: Annotated[float | None, _BOUND] = None
    relation: Literal["about", "at least", "at most"]
    show: list[str]
    point: str
    watch: list[str] | None = None
    hold: Sequence[str] = ()
    controls: Sequence[str] = ()
    goal: list[str] | None = None
    claims: Sequence[str] = ()


class Recording(Checked):
    title: str
    steps: list[RecordedStep] = Field(min_length=1, max_length=MOST_STEPS)


def as_file(data: Mapping[str, Any]) -> bytes:
    """Each step opens its own scenario, so it gives the same numbers wherever it is put."""
    recording = Recording.check(data)
    steps = []
    for at, step in enumerate(recording.steps, start=1):
        try:
            if step.before.get("rows") or step.after.get("rows"):
                raise ScenarioError("A lesson cannot hold a survey's own fish. Use an example.")
            before, after = (catalogue.parse(each) for each in (step.before, step.after))
            steps.append(
                {"page": step.page, **_opening(step, before), **_asking(step, before, after)}
            )
        except ScenarioError as error:
            raise ScenarioError(f"Step {at}: {error}") from None
    lesson = {"format": 1, "title": recording.title, "literal": True, "bare": True, "step": steps}
    return tomli_w.dumps(lesson).encode(errors="replace")


def _changes(old: Scenario, new: Scenario) -> dict[str, Any] | None:
    """None unless they are few, and do lead there. A page fills in its own sliders."""
    one, other = (each.to_dict() for each in (old, new))
    for each in (one, other):
        each["view"].pop("sliders", None)
    found = differences(one, other)
    with suppress(ScenarioError):
        reached = changed(old, found).to_dict()
        reached["view"].pop("sliders", None)
        if len(found) <= MOST_CHANGES and all(
            k.startswith("entered") for k in differences(reached, other)
        ):
            return found
    return None


def _opening(step: RecordedStep, before: Scenario) -> dict[str, Any]:
    """The shortest way to the scenario, which keeps a lesson's link small enough for a QR code."""
    sliders = before.to_dict()["view"].get("sliders", [])
    needed = [each for each in sliders if each["place"] in (step.point, *step.controls)]
    ways: list[dict[str, Any]] = [{"link": files.to_link(before)}]
    for key, preset in catalogue.PRESETS.items():
        if preset.name == before.name and preset.scenario["model"] == before.model:
            found = _changes(catalogue.load_preset(key).as_opened(), before)
            if found is not None and len(found) < MOST_CHANGES:
                found |= {"view.sliders": needed} if needed else {}
                ways.append({"example": key} | ({"prepare": found} if found else {}))
    return min(ways, key=lambda way: len(str(way)))


def _asking(step: RecordedStep, before: Scenario, after: Scenario) -> dict[str, Any]:
    if before.model != after.model or (changes := _changes(before, after)) is None:
        raise ScenarioError("Too much has changed for one step. Start it again, and change less.")
    if not step.ask.strip():
        raise ScenarioError("Write the question.")
    if step.kind != "written" and all(place.startswith("view.") for place in changes):
        raise ScenarioError("Nothing has changed since the step began. Move a control first.")
    asked: dict[str, Any] = {"ask": step.ask, "show": step.show}
    if step.kind == "prediction":
        asked |= _choices(step.choices, step.answer)
    elif step.kind == "task":
        asked["goal"] = step.goal if step.goal and not step.measure else [_claim(step, after)]
    else:
        asked["write"] = True
    rest = step.model_dump(include={"point", "watch", "hold", "controls", "explain"})
    rest["check"] = list(step.claims)
    return asked | {"set": changes} | {key: value for key, value in rest.items() if value}


def _choices(lines: Sequence[str], answer: int) -> dict[str, Any]:
    choices = [line.strip() for line in lines if line.strip()]
    if len(choices) < 2:
        raise ScenarioError("Give at least two choices.")
    if not (0 <= answer < len(lines) and lines[answer].strip()):
        raise ScenarioError("Mark the choice that is right.")
    return {"choices": choices, "answer": sum(bool(line.strip()) for line in lines[: answer + 1])}


def _claim(step: RecordedStep, after: Scenario) -> str:
    if not step.measure:
        raise ScenarioError("This page has nothing to make a goal of. Ask for a prediction.")
    place = f"after.{step.measure}"
    if isinstance(value := look_up({"after": facts_of(after)}, place), str):
        return f"{place} = {value}"
    unit, size = unit_of(step.measure, after)
    aim = value if step.bound is None else step.bound * size
    slack = _SLACK * abs(aim) + 1e-12
    test, bound = {
        "about": ("~", aim),
        "at least": (">", aim - slack),
        "at most": ("<", aim + slack),
    }[step.relation]
    if not holds(f"{value!r} {test} {bound!r}", {}):
        own = f"{number(value / size, 4)} {unit}".strip()
        raise ScenarioError(
            f"Your own setting gives {own}, which is not {step.relation} {aim / size:g}. "
            "It is shown as one way to meet the goal, so it must meet it."
        )
    return f"{place} {test} {bound:.8g}"
