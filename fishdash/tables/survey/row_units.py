"""Units that differ from row to row: given in a column, or shown only by the values."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.survey.rows import as_text
from fishdash.scenario.units import SIZES
from fishdash.tables.cells import is_gap
from fishdash.tables.headings import unit_of
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.sheets import Cell
from fishdash.tables.survey import glance
from fishdash.tables.survey.body import cells_at
from fishdash.tables.survey.table import Table, of_numbers
from fishdash.tables.survey.units import plain_unit

ROLES = {"length_unit": "Unit of the length", "weight_unit": "Unit of the weight"}
_SIZES = {"length": SIZES["length"], "weight": SIZES["mass"]}
_DATRAS_CODES = {".": "mm", "": "mm", "0": "mm", "1": "cm", "2": "cm", "5": "cm"}
"""The unit that each LngtCode of ICES's trawl surveys stands for. A lone stop reads as a blank."""
_OF_SOMETHING_ELSE = re.compile(r"mesh|depth|effort|gonad|girth|secchi|dist|width|net|gear")
_MOST_FISH_JUDGED = 20_000


def _unit(measure: str, heading: str, text: str) -> str:
    if measure == "length" and re.fullmatch(r"lngt ?code", glance.words(heading)):
        return _DATRAS_CODES.get(text, "")
    return plain_unit(measure, unit_of(text)) if text else ""


def ask_about_unit_columns(
    part: Part, rows: Sequence[Sequence[Cell]], roles: Mapping[int, str]
) -> None:
    """Stop at a question if, among these rows, a column under any heading names several units."""
    for (at, flag), choice in part.choices.items():
        if at is None or flag != "role" or choice.chosen or choice.value not in (UNUSED, "group"):
            continue
        heading, cells = part.heading(at), set(cells_at(rows, at))
        if len(cells) > 8 or _OF_SOMETHING_ELSE.search(heading.lower()):
            continue
        texts = [as_text(cell).strip() for cell in cells if cell == "." or not is_gap(cell)]
        for measure in _SIZES:
            units = {_unit(measure, heading, text) for text in texts}
            is_needed = measure in roles.values() and f"{measure}_unit" not in roles.values()
            if (
                is_needed
                and len(units - ({""} if "unit" in heading.lower() else {"m"})) > 1
                and "" not in units
            ):
                question = f"Does {quote(heading)} give the unit of each {measure}?"
                choice.insist(question, f"{measure}_unit", UNUSED)


def to_one_unit(table: Table, measure: str) -> str:
    """The unit of the lengths or weights, given each row's. Several are turned into mm or g."""
    (heading, column), known = table.take_out(f"{measure}_unit"), _SIZES[measure]
    units = [_unit(measure, heading, text) for text in ("", *column.texts)]
    values = table.column(measure).numbers()
    sizes = np.array([known.get(unit, np.nan) for unit in units])[column.codes]
    if (unknown := np.flatnonzero((values > 0) & np.isnan(sizes))).size:
        place = table.rows.place(table.rows.first_row + int(unknown[0]))
        listed = "mm, cm, m or in" if measure == "length" else "g, kg, lb or oz"
        raise ScenarioError(f"{place} has a {measure}, but its unit is not {listed}.")
    if len(found := {units[code] for code in np.unique(column.codes)} - {""}) < 2:
        return next(iter(found), "")
    smallest = "mm" if measure == "length" else "g"
    if measure in table.headings:
        table.put(measure, of_numbers(values * sizes), measure)
        table.notes.append(
            f"The {measure}s are turned into {smallest}, each from the unit in its row."
        )
    return smallest


def change_of_unit(table: Table) -> str:
    """A sentence, if the values show that some rows are in another unit than the rest."""
    length, weight = (table.column(role).numbers() for role in _SIZES)
    rows = np.flatnonzero((length > 0) & (weight > 0))
    if len(rows) >= 20:
        condition = np.log(weight[rows] / length[rows] ** 3)
        odd = rows[np.abs(condition - np.quantile(condition, 0.5, method="lower")) > np.log(200)]
        if len(odd) >= max(5, 0.03 * len(rows)):
            place = table.rows.place(table.rows.first_row + int(odd[0])).lower()
            return (
                f"The unit of length or weight seems to change. {len(odd):,} fish are far too "
                f"heavy or light for their length, from {place}."
            )
    species = table.column("species").codes
    rows = np.flatnonzero((length > 0) & (species == np.bincount(species[length > 0]).argmax()))
    rows = rows[:: len(rows) // _MOST_FISH_JUDGED + 1]
    short = rows[_in_a_larger_unit(length[rows])]
    # Young fish are truly short, and a weight that fits its length bears that length out.
    age = glance.filled(table.column("age").numbers()[short])
    if not short.size or (age.size and np.median(age) < 1) or (weight[short] > 0).mean() > 0.5:
        return ""
    place = table.rows.place(table.rows.first_row + int(short[0])).lower()
    usual, own = (np.median(length[each]) for each in (np.setdiff1d(rows, short), short))
    return (
        f"The unit of length seems to change. A run of fish from {place} measure about {own:g}, "
        f"and the others about {usual:g}."
    )


def _in_a_larger_unit(lengths: Floats) -> list[int]:
    """The places of runs of lengths that are like the others divided by 10, or by 25.4.

    A catch of young fish is as short, but they differ less among themselves than older fish do.
    """
    logs = np.log(lengths)
    middle = np.quantile(logs, [0.02, 0.98]).mean()
    is_short = logs < middle
    if min(is_short.sum(), (~is_short).sum()) < 15 or np.diff(is_short).mean() > 0.05:
        return []
    short, long = logs[is_short], logs[~is_short]
    is_apart = 7 < np.exp(np.median(long) - np.median(short)) < 35
    is_spread = short.std() > max(0.2, 0.7 * long.std())
    has_tenths = (lengths[is_short] % 1 > 0).mean() > 0.3 and not (lengths[~is_short] % 1).any()
    is_alike = is_spread or (has_tenths and short.std() > 0.7 * long.std())
    return np.flatnonzero(is_short).tolist() if is_apart and is_alike else []
