"""What the survey page's lists, buttons and charts change."""

from collections.abc import Callable
from functools import partial
from typing import Any

from fishdash.pages.survey import carrying, published, questions
from fishdash.pages.survey.forms import PICKERS
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.species import CLASSES, SPECIES
from fishdash.scenario.survey.inputs import MOST_LEFT_OUT, POOLED
from fishdash.scenario.survey.result import SurveyResult
from fishdash.scenario.vpa.inputs import Key
from fishdash.ui.page import Done

ALL = "all"
"""In a list of a column's values, each of which has "=" before it."""

_OF_ONE_SPECIES = (
    *("natural_mortality", "natural_mortality_sd", "tagging", "aged_by", "reliable_to"),
    *("oldest_age", "sampled_from", "bin_width", "entered", "fork_to_total"),
)


def _pick(slot: int, result: SurveyResult, choice: str) -> Done:
    chosen, scenario = result.chosen, result.scenario
    heading = result.pickable[slot]
    others = {key: value for key, value in chosen.filter.items() if key != heading}
    if heading != chosen.roles.get("species"):
        return Done({"filter": others | ({} if choice == ALL else {heading: choice[1:]})})
    value = POOLED if choice == ALL else choice[1:]
    if choice != ALL and value not in chosen.values(heading):
        others = {}
    own = *_OF_ONE_SPECIES, *(f"{key}_length" for key in CLASSES)
    cleared: dict[str, object] = dict.fromkeys(own) | {"baseline": {}, "catch_curve": {}}
    was_set = any(getattr(scenario, key) is not None for key in own) or any(
        part.model_dump(exclude_defaults=True) for part in (scenario.baseline, scenario.catch_curve)
    )
    notice = ["The settings were for the last species", "They are cleared. Undo brings them back."]
    picked = {"filter": others | {heading: value}, "species": scenario.species_called(value)}
    return Done(cleared | picked, notice if was_set else ())


def _open_species(result: SurveyResult, choice: str) -> Done:
    if result.catches.is_open(choice[1:]):
        return Done({})
    return _pick(result.pickable.index(result.chosen.roles["species"]), result, choice)


def trust_from(result: SurveyResult, length: float, _: float) -> dict[str, float]:
    """From the lower edge of the bar that was clicked."""
    edges = result.lake.catch.edges.tolist() if result.lake else []
    below = [float(edge) for edge in edges if edge < length * result.units.mm]
    return {"sampled_from": below[-1]} if below else {}


def _with_view(result: SurveyResult, heading: str, sides: list[str]) -> Done:
    return Done({"view": result.view.model_dump() | {"compared": heading, "sides": sides}})


def _set_side(slot: int, result: SurveyResult, choice: str) -> Done:
    """Choosing what the other side has swaps the two."""
    heading, found = result.compared
    sides = list(found)
    if choice[1:] in sides and sides.index(choice[1:]) != slot:
        sides.reverse()
    sides[slot : slot + 1] = [choice[1:]]
    return _with_view(result, heading, sides)


def _left_out(rows: set[int]) -> Done:
    if len(rows) > MOST_LEFT_OUT:
        raise ScenarioError(
            f"At most {MOST_LEFT_OUT:,} rows can be left out. Mend the file instead."
        )
    return Done({"left_out": sorted(rows)})


def _to_key(result: SurveyResult, _: object) -> Done:
    if why := result.findings.why_no_sizes:
        raise ScenarioError(f"There is no key, since {why}.")
    if not (key := result.findings.key):
        raise ScenarioError("No fish was aged, so there is no key.")
    values = {
        "first_age": int(key.ages[0]),
        "lengths": (key.bins * result.bin_width / result.units.mm).round(6).tolist(),
        "counts": key.counts.tolist(),
        "aged": key.aged.tolist(),
    }
    try:
        Key.model_validate(values)
    except ValueError:
        raise ScenarioError("The key would be too large. Use wider length bins.") from None
    source = quote(result.scenario.source or result.scenario.name)
    notice = [
        "The key is now your survey's",
        f"It has the {result.fish.fish:,} fish of {source}, measured in "
        f"{'inches' if result.units.length == 'in' else 'mm'}. "
        "Replace the counts with those of the catch to be aged.",
    ]
    return Done({"key": values, "view": {"tab": "key"}}, notice, page="vpa")


ACTIONS: dict[str, Callable[[SurveyResult, Any], Done]] = {
    **{f"pick_{slot}": partial(_pick, slot) for slot in range(PICKERS)},
    **{f"side_{slot}": partial(_set_side, slot) for slot in range(2)},
    "species": lambda _, name: Done({"species": name if name in SPECIES else None}),
    "open_species": _open_species,
    **questions.ACTIONS,
    **published.ACTIONS,
    "compare_by": lambda result, choice: _with_view(result, choice[1:], []),
    "leave_out": lambda result, _: _left_out(
        {*result.scenario.left_out, *result.outliers.row.tolist()}
    ),
    "put_back": lambda *_: Done({"left_out": []}),
    "toggle_row": lambda result, row: _left_out(set(result.scenario.left_out) ^ {int(row)}),
    **carrying.ACTIONS,
    "to_key": _to_key,
}
