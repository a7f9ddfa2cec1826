"""A glance at the first rows of a survey's table: enough to make a guess, or to see a doubt."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.numbers import readings
from fishdash.scenario.survey.rows import as_text
from fishdash.tables.cells import is_gap, is_name, is_number
from fishdash.tables.headings import Column, Header, likely_header
from fishdash.tables.preview import Part
from fishdash.tables.sheets import Cell, Sheet
from fishdash.tables.survey.values import lower_end
from fishdash.tables.words import EFFORT, NET, plain

_ROWS, _TITLE_ROWS = 500, 20
_OF_EFFORT = re.compile(r"time|dur|min|sec|hour|hrs|dist|area|volume|eff|soak|fished|hook|angler")
_OF_A_MOMENT = re.compile(r"^time$|\b(start|begin|stop|end|day|depth|temp|section)\b")
_LENGTH_UNIT = re.compile(r'(?<=\d) ?(mm|cm|in|")\.?$')


def find_header(part: Part, columns: Sequence[Column]) -> Header | None:
    """The likeliest row of headings. The first of the `columns` is the length."""
    best, *others = part.sheets
    # Spaces that split only the headings do not separate cells.
    sheets = [best, *(s for s in others if s.delimiter != " " or len(s.rows[-1]) > 1)]
    header = likely_header(sheets, columns)
    if header and header.sheet.delimiter == " " and _is_split_evenly(best, header.row):
        sheets = [best, *(each for each in others if each.delimiter != " ")]
        header = likely_header(sheets, columns)
    if header and (found := header.found.get("length")):
        sheet, top, _ = header
        # In a row of data, an L is more likely the left bank than a heading.
        if (
            any(map(is_number, sheet.rows[top]))
            and np.isnan(numbers(sheet, top, found[0][0])).all()
        ):
            return likely_header(sheets, [replace(columns[0], others=()), *columns[1:]])
    if not (header and header.found):
        for top, row in enumerate(best.rows[:_TITLE_ROWS]):
            if len(row) - row.count("") > 1 and any(EFFORT.fullmatch(words(cell)) for cell in row):
                return header if header and header.row <= top else Header(best, top, {})
    for top, row in () if header else enumerate(best.rows[:_TITLE_ROWS]):
        if any(NET.fullmatch(words(cell)) for cell in row):
            return Header(best, top, {})
    return header


def _is_split_evenly(sheet: Sheet, top: int) -> bool:
    """Whether this row has several cells, and about as many as the next row that has any."""
    widths = [len(row) for row in sheet.rows[top : top + _TITLE_ROWS] if row]
    return len(widths) > 1 and 1 < widths[1] <= widths[0] <= 2 * widths[1]


def heads_them_again(sheet: Sheet, top: int) -> bool:
    """Whether the next row has words over every column, as headings in a second language do."""
    places = [at for at, cell in enumerate(sheet.rows[top]) if cell != ""]
    if len(sheet.rows) < top + 3:
        return False
    again = [sheet.cell(top + 1, at) for at in places]
    if len(set(again)) < len(again) or any(is_gap(cell) or not is_name(cell) for cell in again):
        return False
    return sum(is_number(sheet.cell(top + 2, at)) for at in places) > 1


def cells(sheet: Sheet, top: int, at: int) -> list[Cell]:
    """The first cells of a column, under the headings in the row `top`. Blank rows are left out."""
    rows = range(top + 1, min(len(sheet.rows), top + _ROWS))
    return [sheet.cell(row, at) for row in rows if sheet.rows[row]]


def under(sheet: Sheet | None, top: int | None, heading: str) -> list[Cell]:
    """The first filled cells under the heading with these words. Empty if there is none."""
    if sheet is None or top is None:
        return []
    places = [at for at, cell in enumerate(sheet.rows[top]) if words(cell) == heading]
    return [cell for cell in cells(sheet, top, places[0]) if cell != ""] if places else []


def are_among(used: Sequence[Cell], listed: Sequence[Cell]) -> bool:
    """Whether most cells are listed, or any if the list is cut short. "Net 01" matches 1."""

    def bare(cell: Cell) -> str:
        digits = re.findall(r"\d+", as_text(cell))
        return " ".join(each.lstrip("0") for each in digits) if digits else words(cell)

    known = set(map(bare, set(listed)))
    found = sum(bare(cell) in known for cell in used)
    return found > (0 if len(listed) >= _ROWS - _TITLE_ROWS else len(used) / 2)


def number(cell: Cell) -> float:
    """NaN for a word. A class such as 100-124 is its lower end, and "200 mm" is 200."""
    if isinstance(cell, float):
        return cell
    cell = _LENGTH_UNIT.sub("", cell)
    return min(readings(lower_end(cell)).values(), default=np.nan) if cell else np.nan


def numbers(sheet: Sheet, top: int, at: int) -> Floats:
    found = cells(sheet, top, at)
    known = {cell: number(cell) for cell in set(found)}
    return np.array([known[cell] for cell in found], dtype=float)


def filled(values: Floats) -> Floats:
    return values[~np.isnan(values)]


def share_changing(values: Iterable[object]) -> float:
    """The share of rows that differ from the row above. It is small in a column about nets."""
    changes = [one != other for one, other in pairwise(values)]
    return sum(changes) / len(changes) if changes else 1


def words(cell: Cell) -> str:
    """A heading in lower-case words, with # as "no"."""
    return plain(as_text(cell).replace("#", " no "))


def is_tag(heading: str) -> bool:
    return "tag" in words(heading).split()


def is_year(cell: Cell) -> bool:
    return bool(re.fullmatch(r"(19|20)\d\d", as_text(cell)))


def in_steps(values: Floats) -> bool:
    """Whether they mostly go up, or down, by one step, as the classes of a tally do."""
    steps, times = np.unique(np.diff(filled(values)).round(6), return_counts=True)
    return bool(times.sum() >= 2 and steps[times.argmax()] and times.max() >= 0.6 * times.sum())


def could_be_effort(sheet: Sheet, top: int, at: int, sets_at: int) -> bool:
    """Whether a column has one number above 0 for each set, under a heading of time or extent."""
    values, sets = numbers(sheet, top, at), cells(sheet, top, sets_at)
    pairs = {(name, value) for name, value in zip(sets, values, strict=True) if value > 0}
    heading = words(sheet.cell(top, at))
    is_likely = _OF_EFFORT.search(heading) and not _OF_A_MOMENT.search(heading)
    return bool(is_likely) and len(pairs) == len(dict(pairs)) == len(set(sets)) < len(sets)


def could_be_counts(values: Floats) -> bool:
    """Not if they only number the rows, give their year, or are all the same."""
    values = filled(values)
    if not values.size or values.min() < 0 or 1900 < values.min() <= values.max() < 2100:
        return False
    return values.size < 3 or len(set(np.diff(values))) > 1
