"""The block of cells that a user points at, such as B2:E5. It is the way out of any layout.

Every cell outside the block is blanked before a reader sees the sheet. The rest keep their places,
so a message still names a cell as the spreadsheet does.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.tables.sheets import MOST_COLUMNS, Allowance, Cell, Limits, Sheet, letters

_CORNERS = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,6})?:([A-Z]{1,3})([1-9][0-9]{0,6})?")
_FIRST_ROWS = 500


class CellRange(NamedTuple):
    """Its first and last rows and columns, counted from 0. With no `bottom`, it runs to the end."""

    top: int
    left: int
    bottom: int | None
    right: int

    def __str__(self) -> str:
        last = "" if self.bottom is None else self.bottom + 1
        return f"{letters(self.left)}{self.top + 1}:{letters(self.right)}{last}"

    def within(self, rows: Iterable[Sequence[Cell]]) -> Iterator[list[Cell]]:
        """The rows down to its last, with blanks for the cells that are outside it."""
        margin: list[Cell] = [""] * self.left
        for row, cells in enumerate(islice(rows, None if self.bottom is None else self.bottom + 1)):
            inside = cells[self.left : self.right + 1] if row >= self.top else ()
            yield [*margin, *inside] if inside else []


def read_range(text: str) -> CellRange:
    """B2:E5 is the block with those corners, B2:E runs to the last row, and B:E is every row."""
    if not (found := _CORNERS.fullmatch(re.sub(r"[\s$]", "", text).upper())):
        raise ScenarioError(
            f"{quote(text)} is not a block of cells. Give two opposite corners, as in B2:E5, or "
            "B2:E to go down to the last row."
        )
    left, right = sorted(_column(name) for name in (found[1], found[3]))
    if left >= MOST_COLUMNS:
        raise ScenarioError(f"{quote(text)} starts past the limit of {MOST_COLUMNS:,} columns.")
    top = int(found[2] or 1) - 1
    if not found[4]:
        return CellRange(top, left, None, right)
    top, bottom = sorted((top, int(found[4]) - 1))
    return CellRange(top, left, bottom, right)


def _column(name: str) -> int:
    number = 0
    for letter in name:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def cut(sheet: Sheet, block: CellRange, limits: Limits) -> Sheet:
    """The sheet with only the block. Of a long text, the block's first rows are split."""
    source = f"cells {block} of {sheet.source}"
    sheet = replace(sheet, spread=None)
    whole, held = sheet.whole, block.top + _FIRST_ROWS
    rows = islice(block.within(whole()), held) if whole else block.within(sheet.rows)
    first = Allowance(limits).take(enumerate(rows))
    end = len(sheet.rows) + sheet.more_rows
    if block.bottom is not None:
        end = min(end, block.bottom + 1)
    if not whole or end <= held:
        return replace(sheet, rows=first, source=source, more_rows=0, whole=None)
    return replace(
        sheet, rows=first, source=source, more_rows=end - held, whole=lambda: block.within(whole())
    )
