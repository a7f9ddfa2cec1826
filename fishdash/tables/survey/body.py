"""The rows under a survey's headings, a block at a time, as columns of codes."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Bools, Ints
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.jobs import Progress
from fishdash.tables.cells import SUMMARY, is_name, is_number
from fishdash.tables.sheets import ROW_FOR_EACH_FISH, Cell, Sheet, past_limit

_BLOCK = 10_000
_MOST_LABELS = 50_000
"""A column with more different cells than this numbers the fish, and is not searched for totals."""
STATISTIC = re.compile(
    r"(n|count|min(imum)?|max(imum)?|mean|average|median|range"
    r"|s\.?[de]\.?|st[a-z. ]*(dev|err)\w*)[ :.=]*",
    re.IGNORECASE,
)
_SUBTOTAL = re.compile(
    r"(grand |sub[ -]?)?totals?\b.{,40}|.{,40}\b(sub-?)?(totals?|sum|mean|average|avg)[ :.=]*"
    r"|(sum|mean|average|avg)( (of|for)\b.{,40})?:?",
    re.IGNORECASE,
)


class Cells(NamedTuple):
    """A column's distinct `cells`, trimmed, and for each row the place of its cell among them."""

    cells: list[Cell]
    codes: Ints


def read_body(
    sheet: Sheet,
    top: int,
    start: int,
    used: Sequence[int],
    progress: Progress,
    lengths: int | None = None,
    see: Callable[[Sequence[Sequence[Cell]]], None] | None = None,
    labels: Sequence[int] = (),
) -> tuple[dict[int, Cells], list[int]]:
    """The `used` columns from the row `start`, and the rows that were blanked as no fish.

    The headings are in the row `top`. Words in the column of `lengths` may head a second table.
    Each block of whole rows is also given to `see`. A total may be labelled in any of the `labels`.
    """
    first = next(at for at, cell in enumerate(sheet.rows[top]) if cell != "")
    wanted, expected = sorted({*used, first, 0}), len(sheet.rows) + sheet.more_rows - top
    places: dict[int, dict[Cell, int]] = {at: {"": 0} for at in wanted}
    blocks: dict[int, list[Ints]] = {at: [np.zeros(0, dtype=np.intp)] for at in wanted}
    rows, done = islice(sheet.whole() if sheet.whole else sheet.rows, start, None), 0
    while block := list(islice(rows, _BLOCK)):
        for at, known in places.items():
            cells = cells_at(block, at)
            if at == lengths:
                _refuse_a_second_table(sheet, top, block, cells, start + done + 1)
            codes = {
                cell: known.setdefault(cell.strip() if isinstance(cell, str) else cell, len(known))
                for cell in dict.fromkeys(cells)
            }
            blocks[at].append(np.fromiter(map(codes.__getitem__, cells), np.intp, len(cells)))
        _check_widths(sheet, top, block, start + done + 1)
        if see:
            see(block)
        done += len(block)
        progress(min(done / expected, 1))
    columns = {at: Cells(list(places[at]), np.concatenate(blocks[at])) for at in wanted}
    passed = _no_fish(sheet, top, columns, first, labels)
    for each in columns.values():
        each.codes[passed] = 0
    filled = np.flatnonzero(np.any([columns[at].codes > 0 for at in used], axis=0))
    if len(filled) > ROW_FOR_EACH_FISH.rows:
        raise past_limit(start + filled[ROW_FOR_EACH_FISH.rows], ROW_FOR_EACH_FISH)
    end = filled[-1] + 1 if filled.size else 0
    kept = {at: Cells(columns[at].cells, columns[at].codes[:end]) for at in used}
    return kept, (passed + start).tolist()


def cells_at(block: Sequence[Sequence[Cell]], at: int) -> list[Cell]:
    """One column of some rows. A row that ends before it has a blank there."""
    try:
        return list(map(itemgetter(at), block))
    except IndexError:
        return [row[at] if at < len(row) else "" for row in block]


def _refuse_a_second_table(
    sheet: Sheet, top: int, block: Sequence[Sequence[Cell]], lengths: list[Cell], number: int
) -> None:
    """Its headings are a row of words that the rows above do not have, with a number below."""
    words = [cell for cell in set(lengths) if isinstance(cell, str) and cell[:1].isalpha()]
    for row in sorted(map(lengths.index, words[:50])):
        cells = [cell for cell in block[row] if str(cell).strip()]
        if len(cells) < 2 or not all(map(is_name, cells)) or SUMMARY.match(str(cells[0])):
            continue
        earlier = [*sheet.rows[:top], *block[max(row - 500, 0) : row]]
        above = {cell for each in earlier for cell in each}
        is_new = not above.intersection(cells) and set(cells) != set(sheet.rows[top]) - {""}
        if (
            is_new
            and any(map(is_number, lengths[:row]))
            and any(map(is_number, lengths[row : row + 3]))
        ):
            width = len(sheet.rows[top]) - 1
            first, last = sheet.place(top, 0), sheet.place(number + row - 2, width)
            raise ScenarioError(
                f"A second table seems to start at cell {sheet.place(number + row - 1, 0)}. Point "
                f"at the cells of the one to read, such as {first}:{last}."
            )


def _check_widths(sheet: Sheet, top: int, block: Iterable[Sequence[Cell]], number: int) -> None:
    """A decimal comma or a space inside a cell splits it, and shifts the rest of its row."""
    if sheet.delimiter not in (",", " ") or sheet.turned:
        return
    width, spaced = len(sheet.rows[top]), sheet.delimiter == " "
    for row, cells in enumerate(block, start=number):
        is_long = len(cells) > width and any(str(cell).strip() for cell in cells[width:])
        if is_long or (spaced and 0 < len(cells) < width):
            raise ScenarioError(
                f"Row {row:,} has {len(cells)} cells, but the headings have {width}. If a number "
                "or name there holds a comma or a space, put it in quotes; or head every column."
            )


def _subtotals(column: Cells) -> Bools:
    """Rows labelled as "Net 1 total" is. A name that heads a run of rows is a place's own."""
    marks = [
        isinstance(cell, str) and not cell.isdigit() and bool(_SUBTOTAL.fullmatch(cell))
        for cell in column.cells[: None if len(column.cells) < _MOST_LABELS else 1]
    ]
    if not any(marks):
        return np.zeros(len(column.codes), dtype=bool)
    is_total = np.array(marks)
    is_total[column.codes[1:][column.codes[1:] == column.codes[:-1]]] = False
    return is_total[column.codes]


def _statistics(column: Cells) -> Ints:
    """The last rows, if at least two are labelled as Min and Max are, and no other row is."""
    rows = np.flatnonzero(column.codes)[-12:]
    rows = rows[
        [
            bool(STATISTIC.fullmatch(str(column.cells[code])))
            and np.count_nonzero(column.codes == code) == 1
            for code in column.codes[rows]
        ]
    ]
    return rows if len(rows) > 1 else rows[:0]


def _page_titles(sheet: Sheet, top: int, column: Cells, first: int, again: Ints) -> list[int]:
    """The rows that stand above repeated headings, just as the same words stand above the first."""
    rows = []
    for above in range(1, min(top, 20) + 1):
        title = re.sub(r"\d", "", str(sheet.cell(top - above, first)))
        for row in again[again >= above] - above if title.strip(". ") else ():
            if re.sub(r"\d", "", str(column.cells[column.codes[row]])) == title:
                rows.append(row)
    return rows


def _no_fish(
    sheet: Sheet, top: int, columns: dict[int, Cells], first: int, labels: Sequence[int]
) -> Ints:
    """The rows that repeat the headings or titles, or that begin as a total or a comment does."""
    headings, found = sheet.rows[top], np.zeros(len(columns[first].codes), dtype=bool)
    for at in {0, first}:
        cells, codes = columns[at]
        marks = [
            isinstance(cell, str)
            and not cell.isdigit()
            and bool(SUMMARY.fullmatch(cell.rstrip(" :")) or cell.startswith(("# ", "```")))
            for cell in cells
        ]
        found |= np.array(marks)[codes]
    found[_statistics(columns[first])] = True
    for at in {0, first, *labels}:
        found |= _subtotals(columns[at])
    repeats = [
        np.array([cell == headings[at] for cell in cells])[codes]
        for at, (cells, codes) in columns.items()
        if at < len(headings) and headings[at] != ""
    ]
    again = np.all(repeats, axis=0)
    found[_page_titles(sheet, top, columns[first], first, np.flatnonzero(again))] = True
    # A year on its own, above the headings of the next block, is that block's title.
    is_alone = np.sum([each.codes > 0 for each in columns.values()], axis=0) == 1
    cells, codes = columns[first]
    filled = np.flatnonzero(codes) if again.any() else np.zeros(0, dtype=np.intp)
    for row in filled[:-1][again[filled[1:]]]:
        found[row] |= is_alone[row] and bool(
            re.fullmatch(r"(19|20)\d\d(\.0)?", str(cells[codes[row]]))
        )
    return np.flatnonzero(found | again)
