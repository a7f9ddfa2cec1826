"""A table by year and age in a sheet: either way round, or in long form."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.numbers import Mark
from fishdash.scenario.vpa.table import MISSING, MOST_CELLS, MOST_ROWS
from fishdash.tables.cells import Numbers, is_number
from fishdash.tables.headings import Column, find_header
from fishdash.tables.sheets import Sheet
from fishdash.tables.stock import read_age
from fishdash.tables.vpa.layouts import VALUES, Layout, find_layout

WEIGHT_UNITS = {"g": r"g|grams?|grammes?", "kg": r"kg|kilograms?", "lb": r"lbs?|pounds"}
COUNTED_IN = {"thousands": r"thousands?|['’]000s?|000s|10\^3", "millions": r"millions?|10\^6"}

_TITLE_ROWS = 50


@dataclass
class YearAge:
    """NaN is missing. `places` names the cell that each value came from.

    `words` are the titles and headings, which may give a unit.
    """

    first_year: int
    first_age: int
    values: Floats
    plus_group: bool = False
    places: dict[tuple[int, int], str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    words: str = ""

    @property
    def span(self) -> str:
        years, ages = self.values.shape
        return (
            f"{self.first_year} to {self.first_year + years - 1}, ages {self.first_age} to "
            f"{self.first_age + ages - 1}"
        )


def read_year_age(sheets: list[Sheet], usual: Mark | None, shares: bool) -> YearAge:
    """Only `shares` may be written as percentages."""
    return _read(find_layout(sheets), usual, shares)


def read_by_age(sheets: list[Sheet], usual: Mark | None, shares: bool, frame: YearAge) -> YearAge:
    """A column of ages and one of values, repeated for each of the `frame`'s years."""
    sheet, top, found = find_header(sheets, [Column(("age",), numeric=False), VALUES])
    if len(found["age"]) > 1 or len(found["value"]) > 1:
        raise ScenarioError(
            f"The headings at {sheet.place(top, 0)} must name one age and one value."
        )
    age_at, value_at = found["age"][0][0], found["value"][0][0]
    entries = []
    for row in (row for row in range(top + 1, len(sheet.rows)) if sheet.rows[row]):
        if not (age := read_age(str(cell := sheet.cell(row, age_at)).removesuffix(".0"))):
            raise ScenarioError(
                f"Cell {sheet.place(row, age_at)} is {quote(cell)}, but must be an age."
            )
        entries.append((frame.first_year, age, row, value_at))
    if not entries:
        raise ScenarioError(f"There are no ages under {sheet.place(top, age_at)}.")
    table = _read(Layout(sheet, entries, []), usual, shares)
    table.values = table.values.repeat(len(frame.values), axis=0)
    table.notes[0] = f"Read {sheet.source}: a value for each age, which holds in every year."
    return table


def stated(words: str, units: Mapping[str, str]) -> str:
    """The unit that the words give, if they give just one."""
    found = [
        unit
        for unit, pattern in units.items()
        if re.search(rf"(?<![\w.])({pattern})(?![\w.])|\bin ({pattern})\b", words)
    ]
    return found[0] if len(found) == 1 else ""


def _read(layout: Layout, usual: Mark | None, shares: bool) -> YearAge:
    sheet, entries, notes = layout
    years, ages = [entry[0] for entry in entries], [entry[1][0] for entry in entries]
    first_year, first_age, last_age = min(years), min(ages), max(ages)
    shape = max(years) - first_year + 1, last_age - first_age + 1
    if shape[0] > MOST_ROWS or shape[0] * shape[1] > MOST_CELLS:
        first, last = (sheet.place(*pick(entries)[2:]) for pick in (min, max))
        raise ScenarioError(
            f"From cell {first} to {last}, the table spans {shape[0]:,} years and {shape[1]} ages, "
            f"which is over {MOST_ROWS:,} years or {MOST_CELLS:,} cells."
        )
    table = YearAge(first_year, first_age, np.full(shape, np.nan))
    texts = (cell for row in sheet.rows[:_TITLE_ROWS] for cell in row if isinstance(cell, str))
    table.words = " ".join(text[:200] for text in texts if not is_number(text)).lower()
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
        elif (text := str(sheet.cell(row, column))).lower() not in MISSING:
            if text.endswith("%") and not shares:
                raise ScenarioError(f"Cell {place} is {quote(text)}, but cannot be a percentage.")
            value = numbers.read(row, column)
            table.values[at] = np.nan if value == -1 else value
        table.plus_group |= is_plus
    table.notes.append(f"Read {sheet.source}: {table.span}{'+' * table.plus_group}.")
    if early_plus:
        table.notes.append(
            f"In {len(early_plus)} years, from {min(early_plus)}, the plus group starts "
            "younger. Those sums cannot be split, so they are missing."
        )
    table.notes += [*notes, *sheet.notes]
    return table
