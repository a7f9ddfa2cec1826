"""What both kinds of Excel workbook share: formatted numbers, and hidden rows and columns."""

import math
import re
from collections.abc import Collection, Iterable
from datetime import datetime, timedelta
from typing import Literal

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.tables.sheets import MOST_SHEETS, Cell, Sheet, letters, listed

Shown = Literal["number", "per cent", "date"]

_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^][]*\]')


def shown_as(number_format: str) -> Shown:
    code = _LITERALS.sub("", number_format).lower()
    return "date" if re.search("[dmyhs]", code) else "per cent" if "%" in code else "number"


def stored(value: float, shown: Shown, from_1904: bool) -> Cell:
    """A percentage keeps its sign, so that it is not scaled twice. A date is not a number."""
    if shown == "date":
        # Excel's days are out by one before March 1900.
        epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
        return str(epoch + timedelta(value)) if 60 < value < 2e6 else "a date"
    if not math.isfinite(value):
        return "#NUM!"
    return f"{100 * value:.14e}%" if shown == "per cent" else value


def check_count(sheets: int) -> None:
    if sheets > MOST_SHEETS:
        raise ScenarioError(f"The workbook is past the limit of {MOST_SHEETS} sheets.")


def worksheet(
    name: str,
    rows: list[list[Cell]],
    active: bool,
    hidden_rows: Iterable[int],
    hidden_columns: Collection[int],
) -> Sheet:
    """A sheet whose notes name each hidden row and column that holds anything."""
    filled = {at for row in rows if hidden_columns for at, cell in enumerate(row) if cell != ""}
    hidden = [f"column {letters(at)}" for at in sorted(filled) if at in hidden_columns]
    hidden += [f"row {at + 1}" for at in sorted(hidden_rows) if 0 <= at < len(rows) and rows[at]]
    source = f"sheet {quote(name)}"
    notes = listed(f"Check: hidden in {source}, but treated like the rest", hidden)
    return Sheet(rows, source, active=active, notes=tuple(notes), name=name)
