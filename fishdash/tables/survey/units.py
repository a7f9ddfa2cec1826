"""The units of a survey's lengths and weights, where its headings do not give them.

A fish's weight goes with the cube of its length, so most pairs of units can be ruled out.
"""

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.units import SIZES
from fishdash.tables.preview import Part

_NAMES = {
    "length": {"mm": "millimetres", "cm": "centimetres", "in": "inches", "m": "metres"},
    "weight": {"g": "grams", "kg": "kilograms", "lb": "pounds", "oz": "ounces"},
}
_USUAL_PAIRS = "mm g", "mm kg", "cm g", "cm kg", "in g", "in lb", "in oz"
_CONDITION, _ANY_CONDITION = (0.35, 3.2), (0.08, 6)
"""Fulton's K, from a pike's to a sunfish's; and from an eel's to beyond any fish's."""
_LONGEST = 40, 1300
"""The least and the most that a survey's longer fish are likely to be, in mm."""


def settle_units(
    part: Part, places: dict[str, int], stated: dict[str, str], length: Floats, weight: Floats
) -> tuple[dict[str, str], list[str]]:
    """The units by role, and notes. What the values leave open is a question."""
    choices = {
        role: part.choose("unit", _NAMES[role], stated.get(role, ""), at)
        for role, at in places.items()
    }
    part.preview.settle()
    long = float(np.quantile(length[length > 0], 0.95))
    both = (length > 0) & (weight > 0)
    shape = float(np.median(weight[both] / length[both] ** 3)) if both.any() else np.nan

    def condition(length_unit: str, weight_unit: str) -> float:
        return 1e5 * shape * SIZES["mass"][weight_unit] / SIZES["length"][length_unit] ** 3

    known = {role: each.value for role, each in choices.items() if each.value}
    lengths = [
        u for u in ("mm", "cm", "in") if _LONGEST[0] <= long * SIZES["length"][u] <= _LONGEST[1]
    ]
    if "length" in known:
        lengths = [known["length"]]
    elif not lengths and long > _LONGEST[0]:
        lengths = ["mm"]
    likely = {"length": lengths, "weight": list(_NAMES["weight"]) if both.any() else ["g"]}
    pairs = [
        (one, other)
        for one in lengths
        for other in ([known["weight"]] if "weight" in known else _NAMES["weight"])
        if ("weight" in known or f"{one} {other}" in _USUAL_PAIRS) and both.any()
        if _CONDITION[0] <= condition(one, other) <= _CONDITION[1]
    ]
    if pairs:
        likely = {
            role: list(dict.fromkeys(each))
            for role, each in zip(_NAMES, zip(*pairs, strict=True), strict=True)
        }
    notes = []
    for role, choice in choices.items():
        if role not in known and len(likely[role]) == 1:
            choice.suggest(likely[role][0])
            notes.append(f"The {role}s are taken as {_NAMES[role][choice.value]}, from their size.")
        elif role not in known:
            top = np.nanmax(length if role == "length" else weight)
            heading = quote(part.heading(places[role]))
            choice.ask(
                f"The {role}s under {heading} reach {top:,g}. What is their unit?", *likely[role]
            )
            # The weights' unit may follow from the answer.
            raise ScenarioError(choice.question)
    units = {role: each.value for role, each in choices.items()}
    if both.any() and not _ANY_CONDITION[0] < condition(*units.values()) < _ANY_CONDITION[1]:
        notes.append("Check: in these units, no fish has such a weight for its length.")
    if not _LONGEST[0] / 2 <= long * SIZES["length"][units["length"]] <= 3 * _LONGEST[1]:
        notes.append(f"Check: a length of {long:,g} {units['length']} is unlikely for a fish.")
    return units, notes
