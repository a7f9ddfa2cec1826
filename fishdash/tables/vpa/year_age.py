"""The numbers of a table by year and age, once its layout is known."""

from dataclasses import dataclass, field

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.numbers import Mark
from fishdash.scenario.vpa.table import MISSING, MOST_CELLS, MOST_ROWS
from fishdash.tables.cells import Numbers
from fishdash.tables.vpa.layouts import Layout


@dataclass
class YearAge:
    """NaN is missing. `places` names the cell that each value came from.

    `per_cent` is whether its cells carry that sign.
    """

    first_year: int
    first_age: int
    values: Floats
    plus_group: bool = False
    places: dict[tuple[int, int], str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    per_cent: bool = False

    @property
    def span(self) -> str:
        years, ages = self.values.shape
        return (
            f"{self.first_year} to {self.first_year + years - 1}, ages {self.first_age} to "
            f"{self.first_age + ages - 1}"
        )


def read_year_age(layout: Layout, usual: Mark | None, shares: bool) -> YearAge:
    """Only `shares` may be written as percentages."""
    sheet, _, entries, notes, adds = layout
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
        again = table.places.setdefault(at, place) != place
        if again and not adds:
            raise ScenarioError(
                f"Cells {table.places[at]} and {place} are both for age {age} in {year}."
            )
        value = np.nan
        if is_plus and age < last_age:
            early_plus.append(year)
        elif (text := str(sheet.cell(row, column))).lower() not in MISSING:
            if text.endswith("%") and not shares:
                raise ScenarioError(f"Cell {place} is {quote(text)}, but cannot be a percentage.")
            table.per_cent |= text.endswith("%")
            value = numbers.read(row, column)
        value = np.nan if value == -1 else value
        table.values[at] = table.values[at] + value if again else value
        table.plus_group |= is_plus
    if early_plus:
        table.notes.append(
            f"In {len(early_plus)} years, from {min(early_plus)}, the plus group starts "
            "younger. Those sums cannot be split, so they are missing."
        )
    table.notes += [*notes, *sheet.notes]
    return table
