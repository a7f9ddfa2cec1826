"""A table by year and age in a sheet: either way round, or in long form."""

import re
from dataclasses import dataclass, field

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.numbers import Mark
from fishdash.scenario.vpa.table import MISSING, MOST_CELLS
from fishdash.tables.ages import read_age
from fishdash.tables.cells import Numbers, is_number
from fishdash.tables.headings import Column, NoHeaderError, find_header
from fishdash.tables.sheets import Cell, Sheet

_LONG = [
    Column(("year", "yr"), numeric=False),
    Column(("age",), numeric=False),
    Column(
        (
            "value",
            "catch",
            "catch number",
            "catch numbers",
            "number",
            "numbers",
            "n",
            "data",
            "canum",
            "m",
            "weight",
            "maturity",
        )
    ),
]
_Entry = tuple[int, tuple[int, bool], int, int]
"""A year, an age with whether it is a plus group, and the row and column of their cell."""


@dataclass
class YearAge:
    """NaN is missing. `places` names the cell that each value came from."""

    first_year: int
    first_age: int
    values: Floats
    plus_group: bool = False
    places: dict[tuple[int, int], str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def span(self) -> str:
        years, ages = self.values.shape
        return (
            f"{self.first_year} to {self.first_year + years - 1}, ages {self.first_age} to "
            f"{self.first_age + ages - 1}"
        )


def _text(cell: Cell) -> str:
    return str(cell).removesuffix(".0")


def _year(cell: Cell) -> int | None:
    found = re.fullmatch(r"(?:year|y|x)?[ _.]?([12]\d{3})(?:[.,]0+)?", _text(cell).lower())
    return int(found[1]) if found else None


def read_year_age(sheets: list[Sheet], usual: Mark | None) -> YearAge:
    try:
        sheet, entries = _long(sheets)
    except NoHeaderError:
        sheet, entries = _wide(sheets)
    years, ages = [entry[0] for entry in entries], [entry[1][0] for entry in entries]
    first_year, first_age, last_age = min(years), min(ages), max(ages)
    shape = max(years) - first_year + 1, last_age - first_age + 1
    if shape[0] * shape[1] > MOST_CELLS:
        raise ScenarioError(
            f"The table spans {shape[0]:,} years and {shape[1]} ages, which is over "
            f"{MOST_CELLS:,} cells."
        )
    table = YearAge(first_year, first_age, np.full(shape, np.nan))
    numbers = Numbers(sheet, (sheet.cell(row, column) for *_, row, column in entries), usual)
    early_plus = []
    for year, (age, is_plus), row, column in entries:
        at, place = (year - first_year, age - first_age), sheet.place(row, column)
        if table.places.setdefault(at, place) != place:
            raise ScenarioError(
                f"Cells {table.places[at]} and {place} are both for age {age} in {year}."
            )
        if is_plus and age < last_age:
            early_plus.append(year)
        elif _text(sheet.cell(row, column)).lower() not in MISSING:
            value = numbers.read(row, column)
            table.values[at] = np.nan if value == -1 else value
        table.plus_group |= is_plus
    table.notes.append(f"Read {sheet.source}: {table.span}{'+' * table.plus_group}.")
    if early_plus:
        table.notes.append(
            f"In {len(early_plus)} years, from {min(early_plus)}, the plus group starts "
            "younger. Those sums cannot be split, so they are missing."
        )
    return table


def _long(sheets: list[Sheet]) -> tuple[Sheet, list[_Entry]]:
    sheet, top, found = find_header(sheets, _LONG)
    if len(found["value"]) > 1:
        both = " and ".join(sheet.place(top, at) for at, _ in found["value"][:2])
        raise ScenarioError(f"Cells {both} both head a column of values. Keep one.")
    year_at, age_at, value_at = (found[column.key][0][0] for column in _LONG)
    entries = []
    for row in range(top + 1, len(sheet.rows)):
        year, age = _text(sheet.cell(row, year_at)), read_age(_text(sheet.cell(row, age_at)))
        if re.fullmatch(r"[0-9]{1,4}", year) and age:
            entries.append((int(year), age, row, value_at))
        elif is_number(year) or age:
            raise ScenarioError(
                f"Cells {sheet.place(row, year_at)} and {sheet.place(row, age_at)} must be a "
                "whole year and a whole age."
            )
    if not entries:
        raise ScenarioError(
            f"There are no years and ages under the headings at {sheet.place(top, year_at)}."
        )
    return sheet, entries


def _wide(sheets: list[Sheet]) -> tuple[Sheet, list[_Entry]]:
    """Ages along a row, and four-digit years down a column to its left; or the other way round."""
    for sheet in sorted(sheets, key=lambda each: not each.active):
        for turned in (sheet, sheet.transposed()):
            for top, cells in enumerate(turned.rows[:50]):
                ages = {at: age for at, cell in enumerate(cells) if (age := read_age(_text(cell)))}
                values = [age for age, _ in ages.values()]
                if (
                    ages
                    and sorted(values) == list(range(min(values), max(values) + 1))
                    and not any(map(_year, cells))
                    and (entries := _under(turned, top, ages))
                ):
                    return turned, entries
    raise NoHeaderError(
        "No table by year and age was found. It needs a row or column of ages that rise by "
        "1, and one of four-digit years; "
        "or columns headed year, age and catch."
    )


def _under(sheet: Sheet, top: int, ages: dict[int, tuple[int, bool]]) -> list[_Entry]:
    body = range(top + 1, len(sheet.rows))
    widths = {len(sheet.rows[row]) for row in body if sheet.rows[row]}
    # R writes no heading over its column of row names.
    shift = int(min(ages) == 0 and widths == {len(sheet.rows[top]) + 1})
    counts = [
        sum(_year(sheet.cell(row, at)) is not None for row in body)
        for at in range(min(ages) + shift)
    ]
    if not any(counts):
        return []
    year_at, entries = counts.index(max(counts)), []
    for row in body:
        label = sheet.cell(row, year_at)
        if (year := _year(label)) is not None:
            if (
                sheet.delimiter in (",", " ")
                and not sheet.turned
                and len(sheet.rows[row]) > max(len(sheet.rows[top]) + shift, min(widths))
            ):
                raise ScenarioError(
                    f"Row {row + 1} has more cells than the headings. Is there a comma or a "
                    "space in a number?"
                )
            entries += [(year, age, row, at + shift) for at, age in ages.items()]
        elif any(is_number(sheet.cell(row, at + shift)) for at in ages) and not re.match(
            r"total|sum|mean|average|year|age", _text(label).lower()
        ):
            raise ScenarioError(
                f"Cell {sheet.place(row, year_at)} is {quote(label)}, but must be a "
                "four-digit year."
            )
    return entries
