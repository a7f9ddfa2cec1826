"""Carrying the fitted lake to the rules or survival page, and asking about the entries there."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from operator import attrgetter
from typing import Any

from fishdash.figures.format import mass, number, per_cent, size
from fishdash.figures.management.labels import limit_text, rule_names, rule_parts
from fishdash.pages.events.sentences import described
from fishdash.pages.fishery.inputs import SIZES, example_lake
from fishdash.pages.fishery.reach import event_name
from fishdash.pages.survey import published
from fishdash.scenario import catalogue
from fishdash.scenario.base import Part
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.fields import Quantity
from fishdash.scenario.fishery.result import FisheryResult, FisheryScenario
from fishdash.scenario.survey.earlier_entries import Entries, earlier_entries, with_entries
from fishdash.scenario.survey.result import SurveyResult
from fishdash.scenario.units import Units
from fishdash.ui.page import Done, Question

_AFRESH, _KEEP = "Start afresh", "Keep them"
_LABELS = {
    "name": "Name",
    "question": "Question",
    "goal": "Goal",
    "uncertainty": "Good and bad years",
    "trips": "Trips",
    "recruitment": "Recruitment",
    "survival_change": "Survivals that you set",
    "baseline.name": "Name of today's rule",
    "baseline.stocked": "Fish stocked a year, today",
    "baseline.bag_limit": "Today's bag limit",
}
_SAID_WITH_ANOTHER = (
    "comparisons",
    "recruits",
    "entered.fish",
    "entered.mass",
    "entered.counted_from",
)


def _carry(page: str | None, result: SurveyResult, there: Any) -> Done:
    """`there` is the JSON of the lake that the pages of rules and of survival now hold."""
    if not (new := result.with_first_rule()):
        raise ScenarioError(f"No lake can be fitted to this survey, since {result.no_lake}.")
    new, old = published.with_values(new, result), None
    with suppress(ScenarioError):
        if isinstance(found := catalogue.parse(there), FisheryScenario):
            old = found.run()
    entries = old and earlier_entries(new, old.scenario, example_lake(old.entered.example))
    if not (old and entries):
        return Done({}, opens=new.to_dict(), page=page)
    was, now = old.scenario.survey, new.survey.title if new.survey else new.name
    then = was.title if was else old.scenario.name or "a lake"
    which = "this is still that lake" if then == now else f"they also hold for “{now}”"
    lines = [
        f"You made these entries for “{then}”. Keep them only if {which}. Either way the rest is "
        "replaced, and Undo on the page that opens brings it all back."
    ]
    answers = {_AFRESH: new.to_dict()}
    try:
        answers[_KEEP] = with_entries(new, entries).to_dict()
    except ScenarioError as error:
        lines.append(f"They cannot be kept, since they do not agree with the new fit. {error}")
    question = Question("Keep your earlier entries?", lines, list(_listed(old, entries)), answers)
    return Done({}, page=page, asks=question)


def _listed(old: FisheryResult, entries: Entries) -> Iterator[tuple[str, str]]:
    """Each entry's label and value, in the units that it was entered in."""
    lake, units = old.scenario, old.units
    for place, value in entries.items():
        *owners, key = place.split(".")
        if place == "management":
            yield from _rules(old)
        elif place == "events" and lake.events:
            for index, event in enumerate(lake.events):
                yield "Event", f"{event_name(event, index)}. {described(old, event)}"
        elif place == "baseline.keep":
            yield "Today's limit", limit_text(lake.baseline, units)
        elif place == "entered.size_from":
            yield "The lake's size", _lake_size(old)
        elif place == "plausible" and lake.plausible:
            yield "Plausible lakes", _ranges(old)
        elif "sources" in owners:
            yield f"Source for {key}", str(value)
        elif place not in _SAID_WITH_ANOTHER:
            part = attrgetter(".".join(owners))(lake) if owners else lake
            label, text = _field(part, key, units)
            yield _LABELS.get(place, label), text


def _rules(old: FisheryResult) -> Iterator[tuple[str, str]]:
    for name, rule in list(zip(rule_names(old), old.managed.rules, strict=True))[1:]:
        parts = rule_parts(rule, old.units) | {"angling": limit_text(rule, old.units)}
        does = ", ".join(filter(None, parts.values()))
        yield "Rule to try", f"{name}: {does}" if rule.name else name


def _lake_size(old: FisheryResult) -> str:
    forms, known = old.entered, old.entered.size_from or "nothing"
    amount = number(old.scenario.recruits if known == "recruits" else forms.fish or 0, 6)
    if known in ("yield", "biomass"):
        amount = mass(forms.mass or 0, old.units)
    return f"{SIZES[known]}: {amount}"


def _ranges(old: FisheryResult) -> str:
    ranges = old.scenario.plausible
    assert ranges
    parts = [f"{ranges.count:,} lakes", f"seed {ranges.seed}"]
    for key in ("compensation", "crowding"):
        if ends := getattr(ranges, key):
            parts.append(f"{key} from {number(ends[0])} to {number(ends[1])}")
        elif key not in ranges.assumed:
            parts.append(f"{key} not varied")
    return ", ".join(parts)


def _field(part: Part, key: str, units: Units) -> tuple[str, str]:
    """A key's label and value. For a group of keys, the value lists those that were set."""
    value, metadata = getattr(part, key), type(part).model_fields[key].metadata
    quantity = next((each for each in metadata if isinstance(each, Quantity)), None)
    label = quantity.label if quantity else key.replace("_", " ").capitalize()
    if isinstance(value, Part):
        fields = [_field(value, each, units) for each in value.model_dump(exclude_defaults=True)]
        return label, "; ".join(f"{name}: {text}" for name, text in fields) or "as usual"
    if isinstance(value, list):  # The survival of each size class.
        return label, ", ".join("today's" if x is None else per_cent(x, 3) for x in value)
    if not isinstance(value, int | float):
        return label, value or "none"
    if quantity and quantity.dimension:
        return label, (size if quantity.dimension == "length" else mass)(value, units)
    return label, per_cent(value, 3) if quantity and quantity.is_share else number(value, 6)


ACTIONS: dict[str, Callable[[SurveyResult, Any], Done]] = {
    "carry": partial(_carry, None),
    "carry_to_survival": partial(_carry, "survival"),
}
