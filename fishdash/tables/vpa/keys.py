"""The two tables of an age-length key."""

import re
from typing import Any

import numpy as np

from fishdash.model.numerics import Bools, Floats, Ints, round_step
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.numbers import Mark
from fishdash.scenario.vpa.inputs import VpaInputs
from fishdash.scenario.vpa.presets import EXAMPLE_KEY
from fishdash.tables.cells import is_gap
from fishdash.tables.columns import Table, read_columns
from fishdash.tables.headings import Column, known, whole_header
from fishdash.tables.one_table import one_table
from fishdash.tables.preview import UNUSED, Choice, Part, Understood
from fishdash.tables.upload import Reading, Upload
from fishdash.tables.words import COUNTS, YEARS

LABELS = {
    "counts": "Length counts",
    "aged": "Aged fish",
    "sample": "Aged fish, and length counts",
}
"""A key's tables, in the order to read them. In a sample, all fish are counted, aged or not."""

_OLDEST = 60
_SIZES = dict.fromkeys(("mm", "cm", "in"), 1.0)
_COUNTS = [known("fish length", _SIZES, ranges=True), known("count", COUNTS)]
_BY_FISH = [
    known("fish length", _SIZES, gaps=True),
    known("age", YEARS, gaps=True),
    known("count", COUNTS, required=False),
]
_BY_AGE = [
    _COUNTS[0],
    *(Column((f"age {age}", f"{age}"), required=False, blank=0.0) for age in range(_OLDEST + 1)),
]


def kind_of(part: Part) -> str:
    """Which of a key's tables its headings make it, if any."""
    if whole_header(part.sheets, _BY_FISH) or _has_age_columns(part):
        return "aged"
    return "counts" if whole_header(part.sheets, _COUNTS) else ""


def _has_age_columns(part: Part) -> bool:
    header = whole_header(part.sheets, _BY_AGE)
    return bool(header and any(re.fullmatch(r"age \d+", key) for key in header.found))


def read_one(scenario: VpaInputs, upload: Upload) -> Reading:
    """The table that the upload's `part` names."""
    meant = upload.part
    options = {
        key: label for key, label in LABELS.items() if (key == "counts") == (meant == "counts")
    }
    choice, part = one_table(upload, options, lambda each: kind_of(each) == meant)
    changes, notes = read(scenario, part, choice, upload.usual)
    key = changes["key"]
    upload.preview.understood = Understood(
        f"A key of {len(key['lengths'])} length classes, with {sum(key['counts']):,.0f} fish "
        f"counted and {np.sum(key['aged']):,.0f} aged."
    )
    return changes, notes


def read(scenario: VpaInputs, part: Part, role: Choice, usual: Mark | None) -> Reading:
    if role.value == "counts":
        return _read_counts(scenario, read_columns(part, _COUNTS, usual))
    return _read_aged(scenario, part, role, usual)


def _key(scenario: VpaInputs) -> dict[str, Any]:
    return scenario.key.model_dump() if scenario.key else dict(EXAMPLE_KEY)


def _read_counts(scenario: VpaInputs, table: Table) -> Reading:
    """Length counts. Aged fish stay only if the lengths are the ones they were put in."""
    table.reorder(np.argsort(table.values["length"], kind="stable").tolist())
    key, lengths = _key(scenario), table.values["length"]
    if lengths != key["lengths"]:
        key["aged"] = np.zeros((len(lengths), len(key["aged"][0]))).tolist()
        table.notes.append("The lengths are new, so give the aged fish next, in the same unit.")
    table.places |= {"lengths": table.places["length"], "counts": table.places["count"]}
    changes = {"key": key | {"lengths": lengths, "counts": table.values["count"]}}
    table.check(lambda: VpaInputs.check(scenario.to_dict() | changes))
    return changes, table.notes


def _read_aged(scenario: VpaInputs, part: Part, role: Choice, usual: Mark | None) -> Reading:
    table, places, (lengths, ages, fish) = _fish(part, usual)
    for place, length, age, count in zip(places, lengths, ages, fish, strict=True):
        if length < 0 or length > 1e9:
            raise ScenarioError(f"Cell {place} is {length:g}, which cannot be a length.")
        if not ((np.isnan(age) or (0 <= age <= 200 and age.is_integer())) and 0 <= count <= 1e9):
            raise ScenarioError(
                f"The row of cell {place} needs a whole age from 0 to 200, and a count "
                "of 0 or more."
            )
    key = _key(scenario)
    measured, has_age = ~np.isnan(lengths), ~np.isnan(ages)
    if key["counts"] == EXAMPLE_KEY["counts"] and (measured & has_age).any():
        inside = _classes_of(lengths, key["lengths"])[1]
        if fish[inside].sum() < 0.9 * fish[measured].sum():
            key["lengths"] = _round_classes(lengths[measured])
            key["counts"] = np.bincount(
                _classes_of(lengths[measured], key["lengths"])[0], fish[measured]
            ).tolist()
            table.notes.append(
                "Check: these fish do not fit the example's length classes, so new ones are "
                "made, and count these fish. To age a larger catch, import its length counts and "
                "then these again."
            )
    edges = np.array(key["lengths"])
    rows, inside = _classes_of(lengths, key["lengths"])
    if (
        not (kept := inside & has_age).any()
        or 2 * fish[kept].sum() < fish[measured & has_age].sum()
    ):
        how_many = "Most aged fish are not" if kept.any() else "No aged fish is"
        raise ScenarioError(
            f"{how_many} from {edges[0]:g} to {_top(edges):g} long. Give the length counts "
            "first, in the same unit."
        )
    if (unaged := fish[inside & ~has_age].sum()) and not role.chosen:
        # A few unreadable ages do not make a small sample the whole catch.
        if key["counts"] != EXAMPLE_KEY["counts"] and fish[inside].sum() < sum(key["counts"]):
            role.insist(
                f"{unaged:g} of its {fish[inside].sum():g} fish have no age. Should all of them "
                f"also replace the length counts, which now hold {sum(key['counts']):,g} fish?"
            )
        role.suggest("sample")
    if role.value == "sample":
        key["counts"] = np.bincount(rows[inside], fish[inside], len(edges)).tolist()
        table.notes.append(f"All {fish[inside].sum():g} fish, aged or not, are the length counts.")
    for why, which, what in (
        ("having no age", inside & ~has_age & (role.value != "sample"), "fish"),
        ("having no length", np.isnan(lengths), "fish"),
        ("outside the counted lengths", ~inside & ~np.isnan(lengths) & ~has_age, "unaged fish"),
        ("outside the counted lengths", ~inside & ~np.isnan(lengths) & has_age, "aged fish"),
    ):
        if which.any():
            table.notes.append(f"Left out, as {why}: {fish[which].sum():g} {what}.")
    youngest, oldest = int(np.nanmin(ages)), int(np.nanmax(ages))
    aged = np.zeros((len(edges), oldest - youngest + 1))
    np.add.at(aged, (rows[kept], ages[kept].astype(int) - youngest), fish[kept])
    changes = {"key": key | {"aged": aged.tolist(), "first_age": youngest}}
    table.check(lambda: VpaInputs.check(scenario.to_dict() | changes))
    return changes, table.notes


def _top(edges: Floats) -> float:
    return float(2 * edges[-1] - edges[-2]) if len(edges) > 1 else np.inf


def _classes_of(lengths: Floats, edges: list[float]) -> tuple[Ints, Bools]:
    """The class of each length, and whether it has one."""
    rows = np.searchsorted(edges, lengths * (1 + 1e-12), side="right") - 1
    return rows, (rows >= 0) & (lengths < _top(np.array(edges)))


def _round_classes(lengths: Floats) -> list[float]:
    """The lower ends of at most about twenty."""
    width = round_step(max(float(np.ptp(lengths)), 1e-3) / 20)
    first, last = np.floor(np.array([lengths.min(), lengths.max()]) / width * (1 + 1e-13))
    return (np.arange(first, last + 1) * width).round(9).tolist()


def _ask_before_pooling(part: Part) -> None:
    header = whole_header(part.sheets, [_BY_FISH[0], known("species")])
    for at, _ in header.found["species"] if header else ():
        assert header
        cells = (
            header.sheet.cell(row, at) for row in range(header.row + 1, len(header.sheet.rows))
        )
        if len(found := {str(cell).casefold() for cell in cells if not is_gap(cell)}) > 1:
            part.choices[at, "role"].insist(
                f"The file has {len(found)} species. To pick one, import it on the page “What does "
                "my survey say?”, and make the key there. To pool them, leave that column unused.",
                UNUSED,
            )


def _fish(part: Part, usual: Mark | None) -> tuple[Table, list[str], Floats]:
    """Places, and rows of length, age and count: from a row a fish, or a column for each age."""
    if whole_header(part.sheets, _BY_FISH) or not _has_age_columns(part):
        table = read_columns(part, _BY_FISH, usual)
        _ask_before_pooling(part)
        lengths = table.values["length"]
        counts = table.values.get("count", [1.0] * len(lengths))
        return table, table.places["length"], np.array([lengths, table.values["age"], counts])
    table = read_columns(part, _BY_AGE, usual)
    found = [age for age in range(_OLDEST + 1) if f"age {age}" in table.values]
    lengths = table.values["length"]
    ages = [age for age in found for _ in lengths]
    counts = [count for age in found for count in table.values[f"age {age}"]]
    table.notes = [note for note in table.notes if not note.startswith("Age ")]
    table.notes.append(f"Ages: {', '.join(map(str, found))}. A blank is no fish.")
    fish = np.array([lengths * len(found), ages, counts], dtype=float)
    return table, table.places["length"] * len(found), fish
