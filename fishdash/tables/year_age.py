"""A table by year and age in a sheet: either way round, or in long form."""

from dataclasses import dataclass, field

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.numbers import Mark
from fishdash.scenario.vpa.table import MISSING, MOST_CELLS, MOST_ROWS
from fishdash.tables.cells import Numbers
from fishdash.tables.layouts import find_layout
from fishdash.tables.sheets import Sheet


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


def read_year_age(sheets: list[Sheet], usual: Mark | None, shares: bool) -> YearAge:
    """Only `shares` may be written as percentages."""
    sheet, entries, notes = find_layout(sheets)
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
