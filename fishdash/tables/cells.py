"""A sheet's cells as numbers. Which mark is the decimal one is settled by the sheet, or refused."""

from collections.abc import Iterable

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.numbers import Mark, readings
from fishdash.scenario.vpa.table import MISSING
from fishdash.tables.sheets import Cell, Sheet, split_text


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(_readings(cell))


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
    sheets = split_text(text.strip("\r\n"), "pasted")
    by_tabs = [
        [cell.strip() for cell in line.split("\t")] for line in text.strip("\r\n").splitlines()
    ]
    is_column = all(is_number(row[0]) for row in by_tabs if row[0])
    sheet = (
        Sheet([list(row) for row in by_tabs], "pasted text", "\t")
        if "\t" in text or is_column
        else sheets[0]
    )
    numbers = Numbers(sheet, (cell for row in sheet.rows for cell in row), usual)
    width = max(map(len, sheet.rows), default=0)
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
