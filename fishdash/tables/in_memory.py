"""A table that is in no file, such as a DataFrame, as an upload for the readers of files."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from fishdash.scenario.errors import quote
from fishdash.tables.preview import Preview
from fishdash.tables.sheets import Allowance, Cell, Limits, Sheet, letters
from fishdash.tables.upload import Source, Upload

_FIRST_ROWS = 500
_AS_A_WORKBOOK = b"PK\x03\x04"
"""It stands for the file's bytes, so that no reader looks for text in them."""


def as_cell(value: object) -> Cell:
    """A plain Python value as a workbook would hold it. None is a blank."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value) if abs(value) < 1e300 else quote(value)
    return "" if value is None else str(value)


@dataclass(frozen=True)
class Grid:
    """Columns of cells, all of one length, under their `headings` if they have any."""

    name: str
    headings: Sequence[Cell]
    columns: Sequence[Sequence[Cell]]

    def rows(self) -> Iterable[Sequence[Cell]]:
        return chain([self.headings] if self.headings else [], zip(*self.columns, strict=True))

    def upload(self, preview: Preview, limits: Limits) -> Upload:
        """It is read as a workbook with one sheet is, so that its numbers stay exact."""
        more = max(len(self.columns[0]) + 1 - _FIRST_ROWS, 0) if limits.long else 0
        first = Allowance(limits).take(
            enumerate(islice(self.rows(), _FIRST_ROWS if more else None))
        )
        whole = self.rows if more else None
        sheet = Sheet(first, f"the {self.name}", name=self.name, more_rows=more, whole=whole)
        return _OneSheet(
            [(self.name, _AS_A_WORKBOOK)], usual=".", preview=preview, limits=limits, sheet=sheet
        )

    def explained(self, message: str) -> str:
        """The message, and where to find its first cell: "C5" means little without a file."""
        for name, row in re.findall(r"[Cc]ell(?:s?:)? ([A-Z]{1,3})(\d+)\b", message):
            for at, heading in enumerate(self.headings):
                if letters(at) == name and int(row) > 1:
                    return (
                        f"{message} (Cell {name}{row} is under {quote(heading)}, at position "
                        f"{int(row) - 2} counting from 0.)"
                    )
        return message


@dataclass(frozen=True, kw_only=True)
class _OneSheet(Upload):
    sheet: Sheet

    def _open(self) -> Iterator[Source]:
        yield Source(self.preview.add(self.sheet.name, [self.sheet]), *self.files[0])
