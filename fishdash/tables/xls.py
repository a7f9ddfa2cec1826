"""The sheets of an Excel 97–2003 workbook."""

import io
from collections.abc import Iterator
from typing import TYPE_CHECKING

from fishdash.scenario.errors import ScenarioError
from fishdash.tables.sheets import ORDINARY, Allowance, Cell, Limits, Sheet
from fishdash.tables.workbooks import check_count, shown_as, stored, worksheet

if TYPE_CHECKING:
    import xlrd

MOST_FORMATTED = 5_000_000

_STREAM = 2


def read_xls(content: bytes, limits: Limits = ORDINARY) -> Iterator[Sheet]:
    import xlrd.compdoc

    _check_chains(xlrd.compdoc.CompDoc(content, logfile=io.StringIO()))
    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),
    )
    check_count(book.nsheets)
    formats = {key: shown_as(each.format_str or "") for key, each in book.format_map.items()}

    def value(cell: xlrd.sheet.Cell) -> Cell:
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER:
                shown = formats[book.xf_list[cell.xf_index].format_key]
                return stored(float(cell.value), shown, bool(book.datemode))
            case xlrd.XL_CELL_DATE:
                return stored(cell.value, "date", bool(book.datemode))
            case xlrd.XL_CELL_BOOLEAN:
                return "TRUE" if cell.value else "FALSE"
            case xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
        return str(cell.value)

    def rows(sheet: xlrd.sheet.Sheet) -> Iterator[tuple[int, list[Cell]]]:
        for at in range(sheet.nrows):
            if sheet.row_values(at).count("") < sheet.row_len(at):
                yield at, [value(cell) for cell in sheet.row(at)]

    allowance, spanned = Allowance(limits), 0
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        spanned += sum(max(sheet.row_len(at), 1) for at in range(sheet.nrows))
        if spanned > MOST_FORMATTED:
            raise ScenarioError(
                f"The workbook is past the limit of {MOST_FORMATTED:,} cells, counting formatted "
                "blanks. Copy the table into a new one."
            )
        if not sheet.visibility:
            yield worksheet(
                sheet.name,
                allowance.take(rows(sheet)),
                bool(sheet.sheet_visible),
                [at for at, row in sheet.rowinfo_map.items() if row.hidden],
                {at for at, column in sheet.colinfo_map.items() if column.hidden},
            )
        book.unload_sheet(index)


def _check_chains(document: "xlrd.compdoc.CompDoc") -> None:
    """xlrd follows a small stream's chain of sectors for ever if damage has made it a loop."""
    seen: set[int] = set()
    for entry in document.dirlist:
        if entry.etype == _STREAM and entry.tot_size < document.min_size_std_stream:
            sector = entry.first_SID if entry.name.lower() in ("workbook", "book") else -1
            while sector >= 0:
                if sector in seen:
                    raise ValueError("a chain of sectors loops")
                seen.add(sector)
                sector = document.SSAT[sector]
