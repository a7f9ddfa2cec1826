"""Cells beside a table. None is dropped without a note, nor any that may be the table's own."""

from collections.abc import Callable, Collection, Sequence

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.tables.cells import is_name, is_number
from fishdash.tables.sheets import Cell, Sheet, listed


def spare_columns(
    sheet: Sheet,
    top: int,
    rows: Sequence[int],
    used: Collection[int],
    may_belong: Callable[[int, Cell], bool],
    wanted: str,
    shift: int = 0,
) -> list[str]:
    """A note of the columns that are not used. One of numbers that `may_belong` is refused.

    `wanted` is what its heading should be. Each heading stands `shift` to the left of its column.
    """
    filled: set[int] = set()
    numeric: set[int] = set()
    for row in rows:
        for at, cell in enumerate(sheet.rows[row]):
            if cell != "" and at not in used and at not in numeric:
                filled.add(at)
                if is_number(cell):
                    numeric.add(at)
    filled |= {at + shift for at, cell in enumerate(sheet.rows[top]) if cell != ""}
    names = []
    for at in sorted(filled.difference(used)):
        heading = sheet.cell(top, at - shift)
        if at in numeric and may_belong(at, heading):
            raise ScenarioError(
                f"Cell {sheet.place(top, at - shift)} is {quote(heading)}, but heads numbers, so "
                f"it must be {wanted}. If they are not part of the table, head them with a word "
                "such as Notes."
            )
        names.append(quote(heading) if is_name(heading) else sheet.line(at))
    return listed("Not used", names)


def check_widths(sheet: Sheet, top: int, rows: Sequence[int]) -> None:
    """A decimal comma or a space inside a number splits it, and shifts the rest of its row."""
    if sheet.delimiter not in (",", " ") or sheet.turned:
        return
    width, least = len(sheet.rows[top]), min(len(sheet.rows[row]) for row in rows)
    for row in rows:
        cells = sheet.rows[row]
        shifted = len(cells) > max(width, least) or any(map(is_number, cells[width:]))
        if shifted or (sheet.delimiter == " " and len(cells) != width):
            raise ScenarioError(
                f"Row {row + 1} has {len(cells)} cells, but the headings have {width}. If a number "
                "or name there holds a comma or a space, put it in quotes; or head every column."
            )
