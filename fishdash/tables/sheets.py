"""Any table file as rows of cells: delimited text in any encoding, or a workbook."""

import codecs
import contextlib
import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice, zip_longest
from typing import Any

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.files import check_size
from fishdash.scenario.numbers import readings

Cell = str | float
"""Text with its white space trimmed, or a number that a workbook stored as one."""

MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 20_000, 1_000, 1_000_000
LARGEST_UNPACKED = 50_000_000

_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))
_LEGACY_ADVICE = " (save as UTF-8 if names look wrong)"
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


@dataclass(frozen=True)
class Sheet:
    """`source` says how it was read. `delimiter` is empty for a workbook's sheet."""

    rows: list[list[Cell]]
    source: str
    delimiter: str = ""
    active: bool = True
    turned: bool = False

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def place(self, row: int, column: int) -> str:
        """A cell's name in a spreadsheet, such as C5."""
        row, column = (column, row) if self.turned else (row, column)
        letters = ""
        while column >= 0:
            column, letter = divmod(column, 26)
            letters, column = chr(ord("A") + letter) + letters, column - 1
        return f"{letters}{row + 1}"

    def transposed(self) -> "Sheet":
        columns = zip_longest(*self.rows[:MOST_COLUMNS], fillvalue="")
        return replace(self, rows=[list(column) for column in columns], turned=True)


def read_sheets(content: bytes) -> list[Sheet]:
    """A workbook's sheets, or a text split by each delimiter that it has, likeliest first."""
    check_size(content)
    try:
        if content.startswith(b"PK\x03\x04"):
            return list(_xlsx(content))
        if content.startswith(b"\xd0\xcf\x11\xe0"):
            return list(_xls(content))
    except ScenarioError:
        raise
    except Exception:
        # The libraries raise errors of every kind for a damaged file.
        raise ScenarioError(
            "The file is damaged, locked by a password, or not an Excel workbook. "
            "Save it again as .xlsx or CSV."
        ) from None
    return split_text(*decode(content))


def decode(content: bytes) -> tuple[str, str]:
    """A file's text, and its encoding's name. Digits are the same in every legacy code page."""
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    head = content[:2000]
    if not encodings and head.count(0) > len(head) / 4:
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "windows-1252", "latin-1"]:
        try:
            text = content.decode(encoding).translate(_INVISIBLE).rstrip("\0")
        except UnicodeDecodeError:
            continue
        if not text.strip():
            raise ScenarioError("The file is empty.")
        if "\0" not in text:
            legacy = not encoding.startswith("utf")
            return unicodedata.normalize("NFC", text), encoding.upper() + _LEGACY_ADVICE * legacy
    raise ScenarioError("The file is neither text nor an Excel workbook. Save it as CSV or .xlsx.")


def split_text(text: str, origin: str) -> list[Sheet]:
    text = re.sub(r"\r+\n|\r", "\n", text)
    delimiters = [each for each in _DELIMITERS if each in text] or ["\t"]
    if declared := re.match(r'"?sep=([\t;|,])"?\n', text):
        text, delimiters = text[declared.end() - 1 :], [declared[1]]

    def rows(delimiter: str) -> Iterator[list[str]]:
        lines: Iterable[str] = io.StringIO(text)
        if delimiter == " ":
            lines = (line.strip() for line in lines)
        try:
            yield from csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        except csv.Error:
            raise ScenarioError(
                "A cell runs on for too long. Is a quotation mark left open?"
            ) from None

    def numeric(delimiter: str) -> float:
        sample = [row[:50] for row in islice(rows(delimiter), 100) if len(row) > 1]
        return sum(sum(bool(readings(cell)) for cell in row) / len(row) for row in sample)

    # Spaces are a last resort, since they also stand inside names and numbers.
    best, *others = sorted(
        delimiters, key=lambda each: -numeric(each) * (0.5 if each == " " else 1)
    )
    sheets = [Sheet(_bounded(rows(best)), f"{origin} text split by {_DELIMITERS[best]}", best)]
    for each in others if len(text) < MOST_CELLS else []:
        with contextlib.suppress(ScenarioError):
            sheets.append(
                Sheet(_bounded(rows(each)), f"{origin} text split by {_DELIMITERS[each]}", each)
            )
    return sheets


def _bounded(rows: Iterable[Iterable[Cell]]) -> list[list[Cell]]:
    """Rows with their text trimmed. Only cells in use count against the limits."""
    kept: list[list[Cell]] = []
    total = 0
    for row in islice(rows, MOST_CELLS):
        cells = [cell.strip() if isinstance(cell, str) else cell for cell in row]
        used = max((i + 1 for i, cell in enumerate(cells) if cell != ""), default=0)
        total += used
        if used > MOST_COLUMNS or total > MOST_CELLS or (used and len(kept) >= MOST_ROWS):
            raise ScenarioError(
                f"The table is past the limit of {MOST_ROWS:,} rows, {MOST_COLUMNS:,} columns "
                f"or {MOST_CELLS:,} cells, at row {len(kept) + 1:,}."
            )
        if len(kept) < MOST_ROWS:
            kept.append(cells[:MOST_COLUMNS] if used else [])
    return kept


def _stored(value: Any, number_format: str) -> Cell:
    """A workbook's value. A percentage keeps its sign, so that it is not scaled twice."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    shown_in_per_cent = "%" in re.sub(r'"[^"]*"|\\.', "", number_format)
    return f"{100 * value:.14e}%" if shown_in_per_cent else float(value)


def _xlsx(content: bytes) -> Iterator[Sheet]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
            raise ScenarioError(f"The workbook unpacks to over {LARGEST_UNPACKED // 10**6} MB.")
    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheet: Any
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                # The size that a sheet declares is often wrong.
                sheet.reset_dimensions()
                rows = (
                    [
                        _stored(cell.value, cell.number_format or "")
                        for cell in row[: MOST_COLUMNS + 1]
                    ]
                    for row in sheet.iter_rows(max_row=MOST_ROWS + 1)
                )
                yield Sheet(
                    _bounded(rows), f"sheet {quote(sheet.title)}", active=sheet is book.active
                )


def _xls(content: bytes) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )

    def stored(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return _stored(
                cell.value, book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            )
        kinds = {
            xlrd.XL_CELL_DATE: "a date",
            xlrd.XL_CELL_BOOLEAN: "TRUE/FALSE",
            xlrd.XL_CELL_ERROR: "#ERROR",
        }
        return kinds.get(cell.ctype, str(cell.value))

    for sheet in book.sheets():
        if not sheet.visibility:
            rows = ([stored(cell) for cell in row] for row in sheet.get_rows())
            yield Sheet(
                _bounded(rows), f"sheet {quote(sheet.name)}", active=bool(sheet.sheet_visible)
            )
