"""Years of one or two digits, such as 98 or "year11", whose century only the user knows."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from fishdash.tables.preview import Part
from fishdash.tables.sheets import Cell, Sheet
from fishdash.tables.vpa.layouts import Layout

STAND_IN = 2000
"""The century in which such years are put until the user has answered."""

_SHORT = re.compile(r"(year|yr|y|x|['’])?[ _.]?(\d{1,2})(?:\.0)?", re.IGNORECASE)
_SEARCH_ROWS = 50


def with_full_years(sheet: Sheet) -> Sheet | None:
    """The sheet with four digits to each year, if a row or column is plainly one of short years."""
    for turned in (False, True):
        view = sheet.transposed() if turned else sheet
        for row, cells in enumerate(view.rows[:_SEARCH_ROWS]):
            if years := _years(cells, ages_beside=not turned):
                rows = [list(each) for each in sheet.rows]
                for at, year in years.items():
                    down, across = (at, row) if turned else (row, at)
                    rows[down][across] = str(year)
                return replace(sheet, rows=rows)
    return None


def _years(cells: list[Cell], ages_beside: bool) -> dict[int, int]:
    """A corner cell heads the column under it, so "age" there makes its row one of years."""
    found = {at: short for at, cell in enumerate(cells) if (short := _SHORT.fullmatch(str(cell)))}
    numbers = [int(each[2]) for each in found.values()]
    if len(found) < 2 or any((b - a) % 100 > 1 for a, b in pairwise(numbers)):
        return {}
    corner = str(cells[min(found) - 1]).lower() if min(found) else ""
    headed = re.fullmatch(r"ages?" if ages_beside else r"years?|yr", corner)
    if not (headed or all((each[1] or "x").lower() != "x" for each in found.values())):
        return {}
    steps = ((number - numbers[0]) % 100 for number in numbers)
    return {at: STAND_IN + numbers[0] + step for at, step in zip(found, steps, strict=True)}


def choose_century(part: Part, layout: Layout) -> Callable[[], Layout]:
    """What gives the layout with its true years, or asks."""
    first = min(year for year, *_ in layout.entries) - STAND_IN
    starts = {str(century + first): century for century in (1900, 2000, 0)}
    choice = part.choose("year", {key: f"From {key}" for key in starts}, "")

    def dated() -> Layout:
        if not choice.value:
            choice.insist(f"The years have no century. Which year is {first:02}?")
        shift = starts[choice.value] - STAND_IN
        entries = [(year + shift, age, row, at) for year, age, row, at in layout.entries]
        return layout._replace(entries=entries)

    return dated
