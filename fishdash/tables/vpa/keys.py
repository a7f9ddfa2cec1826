"""The two tables of an age-length key."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.vpa.inputs import VpaInputs
from fishdash.scenario.vpa.presets import EXAMPLE_KEY
from fishdash.tables.columns import read_columns
from fishdash.tables.headings import Column, NoHeaderError
from fishdash.tables.length import COUNTS
from fishdash.tables.upload import Reading, Upload

_OLDEST = 60
_LENGTH = Column(("length", "length class", "length from"), dict.fromkeys(("mm", "cm", "in"), 1))
_COUNT_NAMES = ("count", "counts", "number", "numbers", "catch", "fish caught", "frequency", "n")


def _key(scenario: VpaInputs) -> dict[str, Any]:
    return scenario.key.model_dump() if scenario.key else dict(EXAMPLE_KEY)


def read_counts(scenario: VpaInputs, upload: Upload) -> Reading:
    """Length counts. Aged fish stay only if the lengths are the ones they were put in."""
    table = read_columns(upload.sheets, [_LENGTH, Column(_COUNT_NAMES, COUNTS)], upload.usual)
    table.reorder(np.argsort(table.values["length"], kind="stable").tolist())
    key, lengths = _key(scenario), table.values["length"]
    if lengths != key["lengths"]:
        key["aged"] = np.zeros((len(lengths), len(key["aged"][0]))).tolist()
        table.notes.append("The lengths are new, so give the aged fish next, in the same unit.")
    table.places |= {"lengths": table.places["length"], "counts": table.places["count"]}
    changes = {"key": key | {"lengths": lengths, "counts": table.values["count"]}}
    table.check(lambda: VpaInputs.check(scenario.to_dict() | changes))
    return changes, table.notes


def read_aged(scenario: VpaInputs, upload: Upload) -> Reading:
    """A row for each aged fish, or a table with a row for each length and a column for each age."""
    try:
        columns = [
            _LENGTH,
            Column(("age",), {"years": 1, "yr": 1}),
            Column(_COUNT_NAMES, COUNTS, required=False),
        ]
        table = read_columns(upload.sheets, columns, upload.usual)
        lengths, ages, places = table.values["length"], table.values["age"], table.places["length"]
        fish = table.values.get("count", [1.0] * len(ages))
    except NoHeaderError as as_list:
        columns = [
            Column((f"age {age}", f"{age}"), required=False, blank=0.0)
            for age in range(_OLDEST + 1)
        ]
        table = read_columns(upload.sheets, [_LENGTH, *columns], upload.usual)
        found = [age for age in range(_OLDEST + 1) if f"age {age}" in table.values]
        if not found:
            raise as_list from None
        lengths, places = table.values["length"] * len(found), table.places["length"] * len(found)
        ages = [float(age) for age in found for _ in table.values["length"]]
        fish = [count for age in found for count in table.values[f"age {age}"]]
        table.notes = [note for note in table.notes if not note.startswith("Age ")]
        table.notes.append(f"Ages: {', '.join(map(str, found))}. A blank is no fish.")

    key = _key(scenario)
    edges = np.array(key["lengths"])
    for place, length, age, count in zip(places, lengths, ages, fish, strict=True):
        if not 0 <= length <= 1e9:
            raise ScenarioError(f"Cell {place} is {length:g}, which cannot be a length.")
        if not (0 <= age <= 200 and age.is_integer() and 0 <= count <= 1e9):
            raise ScenarioError(
                f"The row of cell {place} needs a whole age from 0 to 200, and a count "
                "of 0 or more."
            )
    rows = np.searchsorted(edges, np.array(lengths) * (1 + 1e-12), side="right") - 1
    top = 2 * edges[-1] - edges[-2] if len(edges) > 1 else np.inf
    inside = (rows >= 0) & (np.array(lengths) < top)
    if not inside.any():
        raise ScenarioError(
            f"No aged fish is from {edges[0]:g} to {top:g} long. Give the length counts "
            "first, in the same unit."
        )
    if not inside.all():
        table.notes.append(
            "Left out, as outside the counted lengths: "
            f"{np.array(fish)[~inside].sum():g} aged fish."
        )
    whole = np.array(ages, dtype=int)
    aged = np.zeros((len(edges), np.ptp(whole) + 1))
    np.add.at(aged, (rows[inside], whole[inside] - whole.min()), np.array(fish)[inside])
    changes = {"key": key | {"aged": aged.tolist(), "first_age": int(whole.min())}}
    table.check(lambda: VpaInputs.check(scenario.to_dict() | changes))
    return changes, table.notes


READERS: dict[str, Callable[[VpaInputs, Upload], Reading]] = {
    "counts": read_counts,
    "aged": read_aged,
}
