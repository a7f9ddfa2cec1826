"""Square matrices in a sheet, with or without labels and titles."""

import re
from dataclasses import replace
from typing import NamedTuple

from fishdash.scenario.errors import Problem, ScenarioError, quote
from fishdash.scenario.grids import MOST_STAGES, Square
from fishdash.scenario.numbers import Mark
from fishdash.tables.cells import SUMMARY, Numbers, is_number
from fishdash.tables.sheets import UNCALCULATED, Cell, Sheet, listed
from fishdash.tables.words import BESIDE_A_MATRIX, TIME, WORKED_OUT

_MISSING = re.compile(rf"n/?a|nan|null|none|inf|[-–.?]|#.*|{UNCALCULATED}", re.IGNORECASE)


class Block(NamedTuple):
    """Where a matrix stands in a sheet. `title` is the text just above it.

    `totals` has the places of the labels of any row or column of totals, which is left out.
    `beside` has the columns of remarks to its right.
    """

    sheet: Sheet
    title: str
    rows: list[int]
    columns: range
    labels: list[str] | None
    totals: list[str]
    beside: range
    heading: int | None

    @property
    def is_square(self) -> bool:
        return len(self.rows) == len(self.columns)

    @property
    def corner(self) -> str:
        return self.sheet.place(self.rows[0], self.columns[0])

    @property
    def is_projection(self) -> bool:
        """Whether its rows are headed as times, and so are numbers of fish and not rates."""
        if self.heading is None:
            return False
        first = next(cell for cell in self.sheet.rows[self.heading] if cell != "")
        times = (self.sheet.cell(self.rows[0], at) for at in range(self.columns[0]))
        return bool(TIME.fullmatch(str(first))) and not any(map(_is_label, times))

    @property
    def margins(self) -> tuple[list[Cell], list[Cell]]:
        """The cells just above it, and those just to its left."""
        above = next((row for row in range(self.rows[0] - 1, -1, -1) if self.sheet.rows[row]), None)
        left = self.columns[0] - 1
        return (
            [] if above is None else [self.sheet.cell(above, at) for at in self.columns],
            [] if left < 0 else [self.sheet.cell(row, left) for row in self.rows],
        )

    def read(
        self, square: Square, usual: Mark | None, turned: bool
    ) -> tuple[list[list[float]], list[str]]:
        """The matrix, checked as `square` with its cells named, and what was read.

        If it is `turned`, its rows are "from".
        """
        sheet, size = self.sheet, len(self.rows)
        corners = f"{self.corner} to {sheet.place(self.rows[-1], self.columns[-1])}"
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
        notes += listed("Not used", [sheet.line(at) for at in self.beside])
        # Blanks are zeros only in a sheet that writes none of its zeros.
        if "" in cells and not any(value == 0 for row in values for value in row):
            values = [[value or 0.0 for value in row] for row in values]
            notes.append(f"It has no zeros, so its {cells.count('')} blank cells were read as 0.")
        if turned:
            values = [list(column) for column in zip(*values, strict=True)]
            notes.append('Its rows are "from", so it was turned over.')
        try:
            return square.read(values), notes
        except ScenarioError as error:
            problems = []
            for path, message in error.problems:
                row, column = map(int, reversed(path) if turned else path)
                cell = sheet.place(self.rows[row], self.columns[column])
                problems.append(Problem((), f"Cell {cell}: {message}"))
            raise ScenarioError(problems) from None

    def rows_are_from(self) -> bool:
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


def find_blocks(sheet: Sheet, most_cuts: int = 8) -> list[Block]:
    """Each block of numbers. An empty column parts a matrix from what stands to its right."""
    blocks = _stacked(sheet := _without_to(sheet))
    for block in blocks if most_cuts else []:
        # Without labels, an empty row may be one of zeros.
        size = sum(block.heading is None or bool(sheet.rows[row]) for row in block.rows)
        rows = [*block.rows, *([] if block.heading is None else [block.heading])]
        if 1 < size < len(block.columns):
            # Labels that are numbers may so far have been counted among the columns.
            for gap in block.columns[size : size + 2]:
                if all(sheet.cell(row, gap) == "" for row in rows):
                    left = _stacked(replace(sheet, rows=[cells[:gap] for cells in sheet.rows]))
                    if any(each.is_square and each.rows[-1] == block.rows[-1] for each in left):
                        blank: list[Cell] = [""] * gap
                        rest = [blank + cells[gap:] if cells[gap:] else [] for cells in sheet.rows]
                        return left + find_blocks(replace(sheet, rows=rest), most_cuts - 1)
    return blocks


def _without_to(sheet: Sheet) -> Sheet:
    """The word "To", alone in the first column, is no label of a row."""
    first = [cells[0] for cells in sheet.rows if any(map(is_number, cells)) and cells[0] != ""]
    if len(first) != 1 or not re.fullmatch(r"to( \w+)?:?", str(first[0]).lower()):
        return sheet
    rows: list[list[Cell]] = [["", *row[1:]] if row[:1] == first else row for row in sheet.rows]
    return replace(sheet, rows=rows)


def _stacked(sheet: Sheet) -> list[Block]:
    blocks = []
    end: list[Cell] = ["end"]
    title, heading = "", None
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
        if found := _parted(sheet, title, heading, body):
            blocks += found
            title = ""
        body, heading = [], row if len(filled) > 1 else None
        # A title stands alone, or in the corner of the row of labels.
        title = str(filled[0]) if len(filled) == 1 or (cells[0] and not title) else title
    return blocks


def _parted(sheet: Sheet, title: str, heading: int | None, body: list[int]) -> list[Block]:
    """An empty row parts a whole matrix from what stands under it."""
    if not (block := _block(sheet, title, heading, body)):
        return []
    filled = set(block.rows)
    gap = next((row for row in body if row > block.rows[0] and row not in filled), None)
    if not block.is_square and gap is not None:
        first = _block(sheet, title, heading, [row for row in body if row < gap])
        rest = _block(sheet, "", None, [row for row in body if row > gap])
        # A table that merely has an empty row in it is as wide below as above.
        if first and rest and first.is_square and len(first.rows) > 1:
            wide = first.columns == rest.columns
            if (
                not wide
                or first.labels
                or len(rest.rows) >= len(first.rows)
                or rest.rows[0] > gap + 1
            ):
                return [first, rest]
    return [block]


def _is_label(cell: Cell) -> bool:
    if not isinstance(cell, str) or not cell:
        return False
    return not is_number(cell) and not _MISSING.fullmatch(cell)


def _text(cell: Cell) -> str:
    return str(cell).removesuffix(".0")[:60]


def _block(sheet: Sheet, title: str, heading: int | None, body: list[int]) -> Block | None:
    used = {row: [at for at, cell in enumerate(sheet.rows[row]) if cell != ""] for row in body}
    rows = [row for row in body if used[row]]
    if not any(is_number(cell) for row in rows for cell in sheet.rows[row]):
        return None
    left, right = min(used[row][0] for row in rows), max(used[row][-1] for row in rows)

    # Stages may be labelled by number: then the top row counts up, as the first column does.
    corner = sheet.cell(rows[0], left)
    top = [_text(sheet.cell(rows[0], at)) for at in range(left + 1, right + 1)]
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
    heads = [] if heading is None else sheet.rows[heading]
    while len(rows) > 1 and _is_under(sheet.cell(rows[-1], left), len(rows) > right - left, heads):
        totals.append(sheet.place(rows.pop(), left))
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
    beside = columns[len(rows) :]
    if len(rows) > 1 and beside and all(_is_remarks(sheet, heading, rows, at) for at in beside):
        # Names stand over their columns, unless the row of them has no corner and is shifted.
        names = names[: len(names) - sum(cell != "" for cell in heads[beside[0] :])]
        columns = columns[: len(rows)]
    else:
        beside = range(0)
    if len(rows) < len(columns):
        rows = list(range(rows[0], rows[-1] + 1))
    names = names[-len(columns) :]
    if labelled and names != side and sorted(names) == sorted(side):
        at = next(i for i, (name, own) in enumerate(zip(names, side, strict=True)) if name != own)
        raise ScenarioError(
            f"Cell {sheet.place(rows[at], left)} is {quote(side[at])}, but the columns have "
            f"{quote(names[at])} there. Put the rows and the columns in the same order."
        )
    labels = side if labelled and not numbered else names
    # R prints [1,] and [,1] where a matrix has no names.
    has_names = len(labels) == len(rows) and not re.fullmatch(r"\[,?\d+,?\]", labels[0])
    return Block(
        sheet, title, rows, columns, labels if has_names else None, totals, beside, heading
    )


def _is_under(label: Cell, too_many: bool, heads: list[Cell]) -> bool:
    """Whether a last row is a total, a start or something worked out, and so no stage."""
    text = str(label)
    is_other = too_many and (WORKED_OUT.fullmatch(text) or BESIDE_A_MATRIX.match(text))
    return bool(SUMMARY.fullmatch(text) or (is_other and label not in heads))


def _is_remarks(sheet: Sheet, heading: int | None, rows: list[int], at: int) -> bool:
    if heading is not None and BESIDE_A_MATRIX.match(str(sheet.cell(heading, at))):
        return True
    cells = [cell for row in rows if (cell := sheet.cell(row, at)) != ""]
    # The stages' own names there are the labels of the rows, which may be in any order.
    names = [] if heading is None else sheet.rows[heading]
    return bool(cells) and all(_is_label(cell) and cell not in names for cell in cells)
