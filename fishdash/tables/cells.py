"""A sheet's cells as numbers. Which mark is the decimal one is settled by the sheet, or refused."""

import re
from collections.abc import Iterable

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.numbers import Mark, readings
from fishdash.scenario.vpa.table import MISSING
from fishdash.tables.sheets import (
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    UNCALCULATED,
    Allowance,
    Cell,
    Sheet,
    past_limit,
)
from fishdash.tables.text import split_text, with_newlines

ERROR = re.compile(r"#(?:[^\s#]{1,15}[!?]|N/?[ADV]\b|Н/Д|#+(?!\s*\w))|Err:\d{3}", re.IGNORECASE)
"""What a spreadsheet, in any language, leaves in place of a value: #REF!, #¡DIV/0!, #N/A, ###."""
SUMMARY = re.compile(r"(grand |sub)?totals?\b|(sum|mean|average)\b", re.IGNORECASE)

_PLAIN = re.compile(r"[0-9]{1,20}(\.[0-9]{1,20})?")
_NO_VALUE = MISSING | {"#", "?", "none", "inf", "-inf", "infinity", "true", "false", UNCALCULATED}
_GAPS = (MISSING | {"—", "--", "?"}) - {"-1", "−1"}


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(cell and (_PLAIN.fullmatch(cell) or _readings(cell)))


def is_name(cell: Cell) -> bool:
    """Whether it is words, and not a number, a blank, an error or a mark for a missing value."""
    text = str(cell)
    return not (is_number(cell) or text.lower() in _NO_VALUE or ERROR.fullmatch(text))


def is_gap(cell: Cell) -> bool:
    """Whether it is blank, or a mark for a missing value."""
    return str(cell).lower() in _GAPS


def _readings(text: str) -> dict[Mark, float]:
    # Spreadsheets export text that looks like a number as '0.5 or ="0.5".
    return readings(text.removeprefix("'").removeprefix("=").strip('"'))


class Numbers:
    """`cells` are the evidence: any that only one decimal mark makes sense of shows that mark.

    Without evidence, `usual` is the mark if it is given.
    """

    def __init__(self, sheet: Sheet, cells: Iterable[Cell], usual: Mark | None = None) -> None:
        self.sheet = sheet
        found = (_readings(cell) for cell in set(cells) if isinstance(cell, str))
        self.shown = {next(iter(each)) for each in found if len(each) == 1}
        self.usual = usual
        self.assumed = ""

    def read(self, row: int, column: int, what: str = "") -> float:
        cell = self.sheet.cell(row, column)
        if isinstance(cell, float):
            return cell
        found = _readings(cell)
        values = set(found.values())
        if len(values) == 1:
            return values.pop()
        if values and len(self.shown) == 1:
            return found[next(iter(self.shown))]
        # Between commas, or where the user's own settings say so, a lone point is a decimal point.
        if values and not self.shown and "." in cell and "." in (self.usual, self._point()):
            self.assumed = self.assumed or f"{quote(cell)} was read as {found['.']:g}"
            return found["."]
        subject = (
            f"Cell {self.sheet.place(row, column)}{f' ({what})' if what else ''} is {quote(cell)}"
        )
        if not values:
            raise ScenarioError(f"{subject}, but must be a number.")
        either = " or ".join(f"{value:.12g}" for value in found.values())
        raise ScenarioError(
            f"{subject}, which could mean {either}, and the other cells do not settle it. "
            "Leave out thousands separators, or add a decimal place."
        )

    def _point(self) -> str:
        return "." if self.sheet.delimiter == "," else ""


def read_block(
    text: str, usual: Mark | None, gaps: bool = False
) -> tuple[list[list[float | None]], str]:
    """A pasted rectangle of numbers, and an example of any that only `usual` settled.

    Spreadsheets copy with tabs; a lone column has none. With `gaps`, a cell may be missing.
    """
    text = with_newlines(text).strip("\n")
    lines = text.split("\n")
    if "\t" in text or all(is_number(line) for line in map(str.strip, lines) if line):
        rows = Allowance().take(enumerate(line.split("\t") for line in lines))
        # Blank cells at the foot and the side of what was copied are part of the block.
        height, width = len(lines), max(line.count("\t") for line in lines) + 1
        sheet = Sheet(rows, "pasted text", "\t")
    else:
        sheet = split_text(text, "pasted")[0]
        height, width = len(sheet.rows), max(map(len, sheet.rows), default=0)
    if not height:
        raise ScenarioError("There are no numbers in it.")
    if height > MOST_ROWS or width > MOST_COLUMNS or height * width > MOST_CELLS:
        raise past_limit(min(height - 1, MOST_ROWS))
    sheet.rows.extend([] for _ in range(height - len(sheet.rows)))
    numbers = Numbers(sheet, (cell for row in sheet.rows for cell in row), usual)
    block = [
        [
            None
            if gaps and str(sheet.cell(r, c)).lower() in MISSING
            else numbers.read(r, c, "of what was pasted")
            for c in range(width)
        ]
        for r in range(len(sheet.rows))
    ]
    return block, numbers.assumed
