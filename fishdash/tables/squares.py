"""Square matrices in a sheet, with or without labels and titles."""

import re
from typing import NamedTuple

from fishdash.scenario.errors import Problem, ScenarioError, quote
from fishdash.scenario.grids import MOST_STAGES, Square
from fishdash.scenario.numbers import Mark
from fishdash.tables.cells import SUMMARY, Numbers, is_number
from fishdash.tables.sheets import UNCALCULATED, Cell, Sheet, listed

_MISSING = re.compile(rf"n/?a|nan|null|none|inf|[-–.?]|#.*|{UNCALCULATED}", re.IGNORECASE)


class Block(NamedTuple):
    """Where a matrix stands in a sheet. `title` is the text just above it.

    `totals` has the places of the labels of any row or column of totals, which is left out.
    """

    sheet: Sheet
    title: str
    rows: list[int]
    columns: range
    labels: list[str] | None
    totals: list[str]

    @property
    def margins(self) -> tuple[list[Cell], list[Cell]]:
        """The cells just above it, and those just to its left."""
        above = next((row for row in range(self.rows[0] - 1, -1, -1) if self.sheet.rows[row]), None)
        left = self.columns[0] - 1
        return (
            [] if above is None else [self.sheet.cell(above, at) for at in self.columns],
            [] if left < 0 else [self.sheet.cell(row, left) for row in self.rows],
        )

    def read(self, square: Square, usual: Mark | None) -> tuple[list[list[float]], list[str]]:
        """The matrix, checked as `square` with its cells named, and what was read."""
        sheet, size = self.sheet, len(self.rows)
        corners = (
            f"{sheet.place(self.rows[0], self.columns[0])} to "
            f"{sheet.place(self.rows[-1], self.columns[-1])}"
        )
        if size != len(self.columns) or size > MOST_STAGES:
            self._check_labels()
            raise ScenarioError(
                f"The numbers from {corners} are {size} rows by {len(self.columns)} columns, "
                f"but a matrix must be square, with at most {MOST_STAGES} of each."
            )
        cells = [sheet.cell(row, column) for row in self.rows for column in self.columns]
        numbers = Numbers(sheet, cells, usual)
        values = [
            [
                None if sheet.cell(row, column) == "" else numbers.read(row, column)
                for column in self.columns
            ]
            for row in self.rows
        ]
        notes = [f"{square.quantity.label}: {size} by {size}, from {corners} of {sheet.source}."]
        notes += [*listed("Passed over as totals", self.totals), *sheet.notes]
        # Blanks are zeros only in a sheet that writes none of its zeros.
        if "" in cells and not any(value == 0 for row in values for value in row):
            values = [[value or 0.0 for value in row] for row in values]
            notes.append(f"It has no zeros, so its {cells.count('')} blank cells were read as 0.")
        turn = -1 if self._rows_are_from() else 1
        if turn < 0:
            values = [list(column) for column in zip(*values, strict=True)]
            notes.append('Its corner says that rows are "from", so it was turned over.')
        try:
            return square.read(values), notes
        except ScenarioError as error:
            raise ScenarioError(
                Problem(
                    (),
                    "Cell "
                    f"{sheet.place(self.rows[int(row)], self.columns[int(column)])}: {message}",
                )
                for path, message in error.problems
                for row, column in [path[::turn]]
            ) from None

    def _rows_are_from(self) -> bool:
        """Whether the corner reads "from \\ to", which names the rows and then the columns."""
        if min(self.rows[0], self.columns[0]) == 0:
            return False
        corner = str(self.sheet.cell(self.rows[0] - 1, self.columns[0] - 1))
        return bool(re.fullmatch(r"from[\\/|↓]*(to→?)?", corner.lower().replace(" ", "")))

    def _check_labels(self) -> None:
        """One damaged label makes the rest of its row or column look like part of the matrix."""
        for places in (
            [(self.rows[0], at) for at in self.columns],
            [(row, self.columns[0]) for row in self.rows],
        ):
            odd = [place for place in places if not _is_label(self.sheet.cell(*place))]
            if 0 < len(odd) <= len(places) / 2:
                raise ScenarioError(
                    f"Cell {self.sheet.place(*odd[0])} is {quote(self.sheet.cell(*odd[0]))}, but "
                    "stands among the labels, so it must be a name."
                )


def find_blocks(sheets: list[Sheet]) -> list[Block]:
    """The matrices in a text, or in all of a workbook's sheets with the open one's first."""
    chosen = (
        sheets[:1] if sheets[0].delimiter else sorted(sheets, key=lambda sheet: not sheet.active)
    )
    blocks = []
    end: list[Cell] = ["end"]
    for sheet in chosen:
        title, heading = sheet.source, None
        body: list[int] = []
        for row, cells in enumerate([*sheet.rows, end]):
            filled = [cell for cell in cells if cell != ""]
            words = filled and all(_is_label(cell) for cell in filled)
            # With a row of labels above, a lone label is a row whose zeros are left blank.
            if not words or (
                heading is not None
                and len(filled) == 1
                and filled[0] in sheet.rows[heading]
                and row < len(sheet.rows)
            ):
                body.append(row)
                continue
            if block := _block(sheet, title, heading, body):
                blocks.append(block)
                title = sheet.source
            body, heading = [], row if len(filled) > 1 else None
            # A title stands alone, or in the corner of the row of labels.
            title = (
                str(filled[0])
                if len(filled) == 1 or (cells[0] and title == sheet.source)
                else title
            )
    if not blocks:
        raise ScenarioError("No matrix of numbers was found.")
    return blocks


def _is_label(cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and bool(cell)
        and not is_number(cell)
        and not _MISSING.fullmatch(cell)
    )


def _text(cell: Cell) -> str:
    return str(cell).removesuffix(".0")[:60]


def _block(sheet: Sheet, title: str, heading: int | None, body: list[int]) -> Block | None:
    used = {row: [at for at, cell in enumerate(sheet.rows[row]) if cell != ""] for row in body}
    rows = [row for row in body if used[row]]
    if not any(is_number(cell) for row in rows for cell in sheet.rows[row]):
        return None
    left, right = min(used[row][0] for row in rows), max(used[row][-1] for row in rows)

    # Stages may be labelled by number: then the top row counts up, as the first column does.
    corner, top = (
        sheet.cell(rows[0], left),
        [_text(sheet.cell(rows[0], at)) for at in range(left + 1, right + 1)],
    )
    counts = [[str(first + i) for i in range(len(top))] for first in (0, 1)]
    side = [_text(sheet.cell(row, left)) for row in rows[1:]]
    if (
        heading is None
        and len(top) > 1
        and top in counts
        and not is_number(corner)
        and len(side) == len(top)
        and (top == side or _is_label(side[0]))
    ):
        heading, rows = rows[0], rows[1:]

    totals = []
    if len(rows) > 1 and SUMMARY.fullmatch(_text(sheet.cell(rows[-1], left))):
        totals.append(sheet.place(rows.pop(), left))
    heads = [] if heading is None else sheet.rows[heading]
    if (
        heading is not None
        and right > left
        and SUMMARY.fullmatch(_text(sheet.cell(heading, right)))
    ):
        totals.append(sheet.place(heading, right))
        heads, right = heads[:right], right - 1

    names = [_text(cell) for cell in heads if cell != ""]
    side = [_text(sheet.cell(row, left)) for row in rows]
    numbered = (
        bool(names)
        and right - left == len(rows)
        and side in ([str(first + i) for i in range(len(rows))] for first in (0, 1))
    )
    labelled = numbered or all(_is_label(sheet.cell(row, left)) for row in rows)
    right = max([right, *(at for at, cell in enumerate(heads) if cell != "")])
    columns = range(left + labelled, right + 1)
    if not columns:
        return None
    if len(rows) < len(columns):
        rows = list(range(rows[0], rows[-1] + 1))
    names = names[-len(columns) :]
    if labelled and names != side and sorted(names) == sorted(side):
        at = next(i for i, (name, own) in enumerate(zip(names, side, strict=True)) if name != own)
        raise ScenarioError(
            f"Cell {sheet.place(rows[at], left)} is {quote(side[at])}, but the columns have "
            f"{quote(names[at])} there. "
            "Put the rows and the columns in the same order."
        )
    labels = side if labelled and not numbered else names
    return Block(sheet, title, rows, columns, labels if len(labels) == len(rows) else None, totals)
