"""Tables as files that a spreadsheet opens safely."""

import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fishdash.tables.formulas import guarded

Values = Sequence[float | str | None] | np.ndarray
"""Numbers or names, for a column or a curve. None is a blank cell, or a break in the curve."""

Columns = Mapping[str, Any]
"""A table, as each column's heading and values."""


def to_csv(columns: Columns) -> str:
    """CSV at full precision, with a byte-order mark so that Excel reads it as UTF-8.

    Undefined and overflowed numbers are left blank.
    """
    # pandas takes longer to load than a scenario takes to run, and only downloads need it.
    import pandas as pd

    frame = pd.DataFrame(columns).replace([np.inf, -np.inf], np.nan)
    for name in frame.select_dtypes(exclude=["number", "bool"]):
        frame[name] = frame[name].map(_as_text)
    return "\ufeff" + frame.rename(columns=_as_text).to_csv(index=False, lineterminator="\r\n")


def to_workbook(sheets: Mapping[str, Columns]) -> bytes:
    """An Excel workbook with a sheet for each table, in which all text is stored as text."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, columns in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for column, (heading, values) in enumerate(columns.items(), start=1):
            entries = [heading, *(values.tolist() if isinstance(values, np.ndarray) else values)]
            for row, value in enumerate(entries, start=1):
                if isinstance(value, str):
                    text = ILLEGAL_CHARACTERS_RE.sub(" ", value)
                    sheet.cell(row, column, text).data_type = "s"
                elif value is not None and math.isfinite(value):
                    sheet.cell(row, column, value).number_format = _number_format(value)
            sheet.cell(1, column).font = Font(bold=True)
            longest = max(len(each) for each in entries if isinstance(each, str))
            sheet.column_dimensions[get_column_letter(column)].width = min(max(longest + 2, 12), 70)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _number_format(value: float) -> str:
    """A number of up to six digits is shown whole, and any other to about four."""
    if value and not 1e-4 <= abs(value) < 1e15:
        return "0.000E+00"
    digits = 6 if float(f"{value:.6g}") == value else 4
    decimals = len(f"{float(f'{value:.{digits}g}'):.10f}".rstrip("0").partition(".")[2])
    return "#,##0." + "0" * decimals if decimals else "#,##0"


def _as_text(value: object) -> object:
    return guarded(value) if isinstance(value, str) else value
