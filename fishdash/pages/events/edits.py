"""What the page fills in for a scenario, and what its lists, buttons and chart change."""

from collections.abc import Callable
from typing import Any

from fishdash.pages.fishery import edits as fishery
from fishdash.pages.fishery.reach import is_young, take_offer
from fishdash.pages.management.edits import Offers, actions, add_rule
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.fishery.events import MOST_EVENTS, Event, SurvivalChange
from fishdash.scenario.fishery.presets import CHANGES
from fishdash.scenario.fishery.result import FisheryResult, FisheryScenario
from fishdash.ui.page import Done

NEW_EVENTS = (
    "Winterkill",
    "A failed spawn",
    "Predators on small fish",
    "Disease in large fish",
    "Warmer summers",
    "My own event",
)
NEW_RULES: Offers = [
    {"name": "Closed for 3 years", "capture_rate": 0.0, "years": 3},
    {"name": "Stocking for 3 years", "years": 3},
    *fishery.NEW_RULES,
]

_LARGEST_PREY = 250.0


def illustrations(result: FisheryResult) -> list[Event]:
    """The NEW_EVENTS, with lengths that suit the lake. Their numbers are invented."""
    scenario = result.scenario
    prey = min(scenario.quality_length, 254.0 if scenario.units == "imperial" else _LARGEST_PREY)
    predators = {"young": 0.7}
    if not is_young(result, prey):
        as_young, _ = result.years_between(0, prey)
        predators = {"survival": 0.6, "to": prey, "young": round(0.6**as_young, 2)}
    values: list[dict[str, float]] = [
        {"die_off": 0.6, "years": 1},
        {"young": 0.1, "years": 1},
        predators,
        {"survival": 0.5, "from": scenario.quality_length, "years": 3},
        {"survival": 0.85},
        {},
    ]
    return [
        Event.model_validate({"name": name, **each})
        for name, each in zip(NEW_EVENTS, values, strict=True)
    ]


def chosen_event(scenario: FisheryScenario) -> int:
    """The index of the event that the view has chosen, or else of the last; −1 if there is none."""
    places = [f"events.{index}" for index in range(len(scenario.events or []))]
    return places.index(scenario.view.event) if scenario.view.event in places else len(places) - 1


def complete(scenario: FisheryScenario) -> dict[str, Any]:
    """As on the rules page, and with the sliders' values."""
    changes = fishery.complete(scenario)
    if scenario.survival_change is None:
        changes["survival_change"] = {}
    if scenario.view.event != (place := f"events.{max(chosen_event(scenario), 0)}"):
        changes["view"] = changes.get("view", scenario.view.model_dump()) | {"event": place}
    return changes


def _with_events(result: FisheryResult, events: list[Event], chosen: int) -> Done:
    view = result.view.model_dump() | {"event": f"events.{chosen}"}
    listed = [event.model_dump(exclude_none=True) for event in events]
    return Done({"events": listed or None, "view": view})


def _add_event(result: FisheryResult, kind: str) -> Done:
    events = result.scenario.events or []
    if len(events) >= MOST_EVENTS:
        raise ScenarioError(f"There are already {MOST_EVENTS} events. Remove one first.")
    done = _with_events(result, [*events, illustrations(result)[int(kind)]], len(events))
    if events or not _has_examples_survivals(result.scenario):
        return done
    notice = "The example's survivals are back as today", "So you see the event alone."
    return Done({**done.changes, "survival_change": {}}, notice)


def _has_examples_survivals(scenario: FisheryScenario) -> bool:
    """Whether the sliders were moved by an example, and not by the user."""
    examples = (each.scenario.get("survival_change") for each in CHANGES)
    return any(each and SurvivalChange(**each) == scenario.survival_change for each in examples)


def _remove_event(result: FisheryResult, _: object) -> Done:
    events, index = result.scenario.events or [], chosen_event(result.scenario)
    return _with_events(result, events[:index] + events[index + 1 :], max(index - 1, 0))


def _add_rule(result: FisheryResult, kind: str) -> Done:
    """A closure or a stocking begins with the first passing event. It adds half to the recruits."""
    scenario, events = result.scenario, result.managed.with_events.model.events
    begins = events.first_year[events.passing] if events.passing.any() else events.first_year
    closure, stocking, *others = NEW_RULES
    when = {"first_year": int(begins.min()) if len(begins) else 0}
    stocked = float(f"{0.5 * scenario.recruits + 1.5 * scenario.baseline.stocked:.3g}")
    return add_rule(
        [{**closure, **when}, {**stocking, **when, "stocked": stocked}, *others], result, kind
    )


def set_alpha(result: FisheryResult, alpha: float, _: float) -> dict[str, Any]:
    change = result.scenario.survival_change or SurvivalChange()
    return {"survival_change": change.model_dump() | {"alpha": min(max(alpha, -1), 1)}}


ACTIONS: dict[str, Callable[[FisheryResult, Any], Done]] = {
    **actions(NEW_RULES),
    "add_rule": _add_rule,
    "add_event": _add_event,
    "remove_event": _remove_event,
    "as_today": lambda *_: Done({"survival_change": {}}),
    "take_offer": take_offer,
    "edit_lake": lambda *_: Done({"view": {"tab": "lake"}}, page="fishery"),
}
