"""What the page fills in for a scenario, and what its own lists and buttons change."""

from collections.abc import Callable
from functools import partial
from typing import Any

from fishdash.model.fishery.plausible import UNKNOWNS, assumed_ranges
from fishdash.pages.fishery.reach import take_offer
from fishdash.scenario.catalogue import PRESETS
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.fishery.entered import Entered, estimates, from_forms, to_forms
from fishdash.scenario.fishery.inputs import YearClasses
from fishdash.scenario.fishery.plausible import ALL_ASSUMED
from fishdash.scenario.fishery.result import FisheryResult, FisheryScenario
from fishdash.scenario.fishery.rule import ASSUMED_TRIPS
from fishdash.scenario.species import SPECIES, size_classes
from fishdash.ui.page import Done

NEW_RULES: list[dict[str, Any]] = [
    {"label": "A higher minimum", "limit": "minimum"},
    {"label": "A protected slot", "limit": "protected"},
    {"label": "A harvest slot", "limit": "slot"},
    {"label": "A bag limit", "bag_limit": 3},
    {"label": "Catch and release", "keep": []},
    {"label": "No length limit", "keep": None},
]


def complete(scenario: FisheryScenario) -> dict[str, Any]:
    """Apply the forms, and give the scenario every part that has controls, and a rule to try."""
    usual = {"trips": ASSUMED_TRIPS, "plausible": ALL_ASSUMED, "uncertainty": YearClasses()}
    entered = scenario.entered or Entered()
    new = scenario.model_copy(
        update={k: v for k, v in usual.items() if getattr(scenario, k) is None}
    )
    new = from_forms(_following_today(new, entered), entered)
    new = new.model_copy(update={"entered": to_forms(new, entered), **_own_name(new, entered)})
    changed = {key for key, value in new if value != getattr(scenario, key)}
    changes = new.model_dump(include=changed)

    places, (today, *rules) = list(new.rules()), map(new.in_full, new.rules().values())
    if not new.management or new.view.rule not in places[1:]:
        first = today.model_copy(update={"name": "", "keep": [[new.large, None]]})
        row = max(places.index(new.chosen_place()), 1)
        changes |= new.with_rules([today, *(rules or [first])], row)
    return changes


def _following_today(scenario: FisheryScenario, entered: Entered) -> FisheryScenario:
    """A rule about something else goes on sharing today's bag limit and stocking."""
    today = scenario.baseline
    for key, was in entered.seen or ():
        if (now := getattr(today, key)) == was:
            continue
        others = {"name", key}
        for place, rule in list(scenario.rules().items())[1:]:
            differs = scenario.in_full(rule).model_dump(exclude=others) != today.model_dump(
                exclude=others
            )
            if differs and getattr(rule, key) == was:
                scenario = scenario.with_value(f"{place}.{key}", now)
    return scenario


def _own_name(scenario: FisheryScenario, entered: Entered) -> dict[str, Any]:
    """An example that is given other fish loses its name and its question."""
    example = PRESETS[entered.example].scenario if entered.example in PRESETS else {}
    if scenario.name != example.get("name") or example["model"] != scenario.model:
        return {}
    if (scenario.species, scenario.growth.linf, scenario.growth.k) == (
        example["species"],
        example["growth"]["linf"],
        example["growth"]["k"],
    ):
        return {}
    return {"name": "My lake"} | (
        {"question": None} if scenario.question == example["question"] else {}
    )


def _set_species(result: FisheryResult, species: str) -> Done:
    if species not in SPECIES:
        return Done({"species": None})
    classes = size_classes(species, result.scenario.units)
    return Done({"species": species, "large_length": None, **classes})


def _set_size_form(result: FisheryResult, form: str) -> Done:
    """The new form starts from the lake's present size."""
    return Done(
        {"entered": result.entered.model_dump() | {"size_from": form, "fish": None, "mass": None}}
    )


def _with_range(
    result: FisheryResult, unknown: str, ends: list[float] | None, assumed: bool
) -> Done:
    settings = result.verdict.settings
    others = [key for key in settings.assumed if key != unknown]
    ends = ends and [float(f"{end:.3g}") for end in ends]
    listed = [*others, unknown] if assumed else others
    return Done({"plausible": settings.model_dump() | {unknown: ends, "assumed": listed}})


def _set_range_kind(unknown: str, result: FisheryResult, kind: str) -> Done:
    verdict = result.verdict
    ends = (assumed_ranges(verdict.entered) | verdict.ranges)[unknown] if kind == "own" else None
    return _with_range(result, unknown, ends, kind == "assumed")


def _span_estimates(result: FisheryResult, _: object) -> Done:
    rates = [
        result.scenario.natural_mortality,
        *estimates(result.scenario, result.entered).values(),
    ]
    if max(rates) > 5:
        raise ScenarioError("One estimate of M is over 5. Check the oldest age seen, and growth.")
    ends = [0.995 * min(rates), min(1.005 * max(rates), 5)]
    done = _with_range(result, "natural_mortality", ends, assumed=False)
    return done._replace(notice=["Natural mortality now ranges over the estimates"])


ACTIONS: dict[str, Callable[[FisheryResult, Any], Done]] = {
    "species": _set_species,
    "size_from": _set_size_form,
    "forget_survey": lambda *_: Done(
        {"survey": None}, ["The lake keeps its values, without the survey's doubt"]
    ),
    "take_offer": take_offer,
    "span_estimates": _span_estimates,
    **{f"range_{unknown}": partial(_set_range_kind, unknown) for unknown in UNKNOWNS},
}
