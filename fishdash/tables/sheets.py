"""A table file's rows of cells, and the limits on their size."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.files import LARGEST_FILE
from fishdash.scenario.survey.rows import MOST_FISH_ROWS

Cell = str | float
"""Text with its white space trimmed, or a number that a workbook stored as one."""

MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 20_000, 1_000, 1_000_000
MOST_SHEETS, MOST_CHARACTERS, LONGEST_CELL = 200, 20_000_000, 32_767
UNCALCULATED = "a formula with no saved value"

_LONGEST_NAME = 200
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a]")


class Limits(NamedTuple):
    """On one upload. Of a `long` text, only the first rows are split until the rest are wanted."""

    rows: int = MOST_ROWS
    cells: int = MOST_CELLS
    size: int = LARGEST_FILE
    long: bool = False


ORDINARY = Limits()
ROW_FOR_EACH_FISH = Limits(MOST_FISH_ROWS, 20_000_000, 60_000_000, long=True)


@dataclass(frozen=True)
class Sheet:
    """`source` says how it was read. `delimiter` is empty for a workbook's sheet.

    `notes` are for whoever takes a table from it. `name` is on a workbook's tab. A long text has
    about so many `more_rows`, and `whole` then gives every row from the first, untrimmed. `spread`
    quickly gives about as many rows as it is asked for, from all the way down.
    """

    rows: list[list[Cell]]
    source: str
    delimiter: str = ""
    active: bool = True
    turned: bool = False
    notes: tuple[str, ...] = ()
    name: str = ""
    more_rows: int = 0
    whole: Callable[[], Iterable[Sequence[Cell]]] | None = None
    spread: Callable[[int], Iterable[Sequence[Cell]]] | None = None

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def place(self, row: int, column: int) -> str:
        """A cell's name in a spreadsheet, such as C5."""
        row, column = (column, row) if self.turned else (row, column)
        return f"{letters(column)}{row + 1}"

    def line(self, column: int) -> str:
        """A column's name in a spreadsheet, where it is a row if the sheet has been turned."""
        return f"row {column + 1}" if self.turned else f"column {letters(column)}"

    def transposed(self) -> "Sheet":
        columns = zip_longest(*self.rows[:MOST_COLUMNS], fillvalue="")
        rows = [list(column) for column in columns]
        return replace(self, rows=rows, turned=True, more_rows=0, whole=None, spread=None)


def letters(column: int) -> str:
    name = ""
    while column >= 0:
        column, letter = divmod(column, 26)
        name, column = chr(ord("A") + letter) + name, column - 1
    return name


def visible(text: str) -> str:
    return _INVISIBLE.sub("", text)


def listed(what: str, items: Sequence[str], most: int = 8) -> list[str]:
    """A note that names the first few items, or no note if there are none."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return [f"{what}: {', '.join(items[:most])}{more}."] if items else []


def past_limit(row: int, limits: Limits = ORDINARY) -> ScenarioError:
    return ScenarioError(
        f"The table is past the limit of {limits.rows:,} rows, {MOST_COLUMNS:,} columns "
        f"or {limits.cells:,} cells, at row {row + 1:,}."
    )


class Allowance:
    """What one file may hold, over all of its sheets. Blanks past the last entry are free."""

    def __init__(self, limits: Limits = ORDINARY) -> None:
        self._limits, self._cells, self._characters = limits, 0, 0

    def take(self, rows: Iterable[tuple[int, Sequence[Cell]]]) -> list[list[Cell]]:
        """A sheet's rows, from their rising indices and their cells, with the text trimmed."""
        kept: list[list[Cell]] = []
        before, spanned, widest = self._cells, 0, 0
        for index, row in rows:
            if row.count("") == len(row):
                continue
            beyond = row[MOST_COLUMNS:]
            if beyond.count("") < len(beyond):
                raise past_limit(index, self._limits)
            cells = [
                self._text(cell, index, at) if cell and isinstance(cell, str) else cell
                for at, cell in enumerate(row[:MOST_COLUMNS])
            ]
            used = len(cells)
            while used and cells[used - 1] == "":
                used -= 1
            if not used:
                continue
            spanned, widest = spanned + index - len(kept) + used, max(widest, used)
            # Turning a sheet fills out its first rows to the widest.
            self._cells = before + max(spanned, min(index + 1, MOST_COLUMNS) * widest)
            if index >= self._limits.rows or self._cells > self._limits.cells:
                raise past_limit(index, self._limits)
            kept += [*([] for _ in range(index - len(kept))), cells]
        return kept

    def _text(self, cell: str, row: int, column: int) -> str:
        self._characters += len(cell)
        if len(cell) > LONGEST_CELL:
            raise ScenarioError(
                f"Cell {letters(column)}{row + 1} has over {LONGEST_CELL:,} characters. "
                "Is a quotation mark left open?"
            )
        if self._characters > MOST_CHARACTERS:
            raise ScenarioError(f"The file is past the limit of {MOST_CHARACTERS:,} characters.")
        # Composing accents takes quadratic time at worst, and matters only in names.
        if not cell.isascii() and len(cell) <= _LONGEST_NAME:
            cell = unicodedata.normalize("NFC", visible(cell))
        return cell.strip()
