"""Named columns of numbers, read from under their headings."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from fishdash.scenario.errors import Problem, ScenarioError, quote
from fishdash.scenario.numbers import Mark
from fishdash.tables.cells import ERROR, SUMMARY, Numbers, is_gap, is_name, is_number
from fishdash.tables.column_roles import choose_roles, choose_unit
from fishdash.tables.headings import Column, unit_of, whole_header
from fishdash.tables.one_table import one_table
from fishdash.tables.preview import UNUSED, Choice, Part
from fishdash.tables.sheets import Cell, Sheet, listed
from fishdash.tables.side_cells import check_widths, spare_columns
from fishdash.tables.upload import Upload
from fishdash.tables.words import PER_CENT, WORKED_OUT

_MOST_PROBLEMS = 50
_RANGE = re.compile(r"(\d{1,6}(?:\.\d{1,2})?) ?(?:\+|(?:-|–|to) ?\d{1,6}(?:\.\d+)?)")
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$|#* ?\d*$)")


@dataclass
class Table:
    """By column: the `values` with units applied, their cells' `places`, and any unit `stated`.

    `remarks` has the text above the headings, by its place. A reader that doubts a column's
    values can put its choice in `roles` or `units` in question.
    """

    stated: dict[str, str]
    values: dict[str, list[float]] = field(default_factory=dict)
    labels: dict[str, list[str]] = field(default_factory=dict)
    places: dict[str, list[str]] = field(default_factory=dict)
    remarks: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    headings: dict[str, str] = field(default_factory=dict)
    positions: dict[str, int] = field(default_factory=dict)
    roles: dict[str, Choice] = field(default_factory=dict)
    units: dict[str, Choice] = field(default_factory=dict)

    def check(self, validate: Callable[[], object]) -> None:
        """Run a check of the values, and name the cell of each problem that it finds."""
        try:
            validate()
        except ScenarioError as error:
            raise ScenarioError(self._placed(problem) for problem in error.problems) from None

    def _placed(self, problem: Problem) -> Problem:
        match problem.path:
            case (_, int(part), str(key), int(index)) if (
                numbered := f"{key.replace('_', ' ')} {part + 1}"
            ) in self.places:
                return Problem((), f"Cell {self.places[numbered][index]}: {problem.message}")
            case (*_, str(key), int(index)) if key in self.places:
                return Problem((), f"Cell {self.places[key][index]}: {problem.message}")
        return Problem((), problem.message)

    def rename(self, old: str, new: str) -> None:
        """Give a column of numbers another role."""
        self.values[new], self.places[new] = self.values.pop(old), self.places.pop(old)
        self.roles[new], self.headings[new] = self.roles.pop(old), self.headings.pop(old)

    def reorder(self, order: Sequence[int]) -> None:
        self.labels = {key: [each[i] for i in order] for key, each in self.labels.items()}
        self.values = {key: [each[i] for i in order] for key, each in self.values.items()}
        self.places = {key: [each[i] for i in order] for key, each in self.places.items()}


def read_table(upload: Upload, label: str, columns: Sequence[Column]) -> Table:
    """The whole import step for a model that takes one table of these columns."""
    _, part = one_table(
        upload, {"table": label}, lambda each: bool(whole_header(each.sheets, columns))
    )
    return read_columns(part, columns, upload.usual)


def read_columns(part: Part, columns: Sequence[Column], usual: Mark | None = None) -> Table:
    """The table under the row of headings, or beside the column of them."""
    sheet, top, found = choose_roles(part, columns)
    present = [(column, found[column.key][0][0]) for column in columns if column.key in found]
    numeric = [(column, at) for column, at in present if column.numeric]
    table = Table(stated={key: matches[0][1] for key, matches in found.items()})
    table.headings = {column.key: part.heading(at) for column, at in present}
    table.positions = {column.key: at for column, at in present}
    table.roles = {column.key: part.choices[at, "role"] for column, at in present}

    rows, skipped = _data_rows(sheet, top, [at for _, at in numeric])
    labels = [at for column, at in present if not column.numeric]
    if labels and (results := _results(sheet, rows, labels[0], [at for _, at in numeric])):
        skipped = [*skipped, *(sheet.place(row, labels[0]) for row in results)]
        rows = rows[: -len(results)]
    if rows and (units := _row_of_units(sheet, rows[0], numeric)):
        table.stated |= units
        del rows[0]
    if not rows:
        first = sheet.place(top, numeric[0][1])
        raise ScenarioError(f"There are no numbers under the headings at {first}.")
    check_widths(sheet, top, rows)
    sheet = _without_cell_units(sheet, rows, numeric, table.stated)

    for column, at in numeric:
        if size := choose_unit(part, column, at, table.stated[column.key]):
            table.units[column.key] = size
            table.stated[column.key] = size.value if size.chosen else table.stated[column.key]

    spare = _spare(part, sheet, top, rows, columns, {column.key: at for column, at in present})

    numbers = Numbers(sheet, (cell for row in rows for cell in sheet.rows[row]), usual)
    problems: list[Problem] = []
    empty = []
    for column, at in present:
        cells = [sheet.cell(row, at) for row in rows]
        if not column.required and all(cell == "" for cell in cells):
            empty.append(quote(sheet.cell(top, at)))
            continue
        table.places[column.key] = [sheet.place(row, at) for row in rows]
        if not column.numeric:
            table.labels[column.key] = [str(cell).removesuffix(".0") for cell in cells]
            continue
        factor = _factor(column, table.stated[column.key] or column.usual, sheet.place(top, at))
        table.values[column.key] = values = []
        for row in rows:
            try:
                values.append(_value(numbers, row, at, column, factor))
            except ScenarioError as error:
                problems += error.problems
                if len(problems) >= _MOST_PROBLEMS:
                    raise ScenarioError(problems) from None
        if factor == PER_CENT and 0 < max(values, default=0) <= PER_CENT and "%" not in str(cells):
            raise ScenarioError(
                f"Cell {sheet.place(top, at)} says per cent, but no value under it is above 1. "
                "If they are shares, take out the per cent; if not, put % after each."
            )
        if not table.stated[column.key] and (largest := max(values, default=0)) > column.most:
            table.units[column.key].insist(
                f"The {column.key} under cell {sheet.place(top, at)} reaches {largest:,g} "
                f"{table.units[column.key].value}, which is too much for a fish. What is its unit?"
            )
    if problems:
        raise ScenarioError(problems)

    _check_for_totals(table)

    above = ((r, at, cell) for r in range(top) for at, cell in enumerate(sheet.rows[r]))
    table.remarks = {
        sheet.place(r, at): cell for r, at, cell in above if isinstance(cell, str) and cell
    }
    commas = ", with decimal commas" if numbers.shown == {","} else ""
    table.notes = [f"Read {sheet.source}{commas}."]
    for key, places in table.places.items():
        unit = table.stated[key] and f" ({table.stated[key]})"
        table.notes.append(f"{key.capitalize()}: {places[0]} to {places[-1]}{unit}.")
        if "female" in unit:
            table.notes.append(
                f"Check: {key} is used as it stands. Halve it if your numbers count males too."
            )
    table.notes += spare + listed("Empty, so not used", empty)
    table.notes += [*listed("Passed over as notes or totals", skipped), *sheet.notes]
    return table


def _spare(
    part: Part,
    sheet: Sheet,
    top: int,
    rows: list[int],
    columns: Sequence[Column],
    used: dict[str, int],
) -> list[str]:
    """Numbers that have lost their heading may be any optional column that was not found."""
    absent = [column.key for column in columns if column.key not in used and not column.instead]
    by_age = any(name.isdigit() for column in columns for name in column.names)
    first = min(used.values())

    def may_belong(at: int, heading: Cell) -> bool:
        if part.given("role", at) == UNUSED:
            return False
        # R and pandas write no heading over the numbers of their rows.
        if at < first and heading in ("", "#"):
            return not all(re.fullmatch(r"\d*(\.0)?", str(sheet.cell(row, at))) for row in rows)
        like_age = by_age and re.search(r"[\d+]|plus", str(heading).lower())
        return not is_name(heading) or bool(like_age and not SUMMARY.match(str(heading)))

    wanted = "an age" if by_age else f"a heading such as {' or '.join(absent[:2])}"

    def check(at: int, heading: Cell) -> bool:
        doubted = bool(absent) and may_belong(at, heading)
        if doubted and (choice := part.choices.get((at, "role"))):
            choice.ask()
        return doubted

    return spare_columns(sheet, top, rows, set(used.values()), check, wanted)


def _check_for_totals(table: Table) -> None:
    columns = [values for values in table.values.values() if sum(map(bool, values)) > 2]
    if len(columns) > 1 and all(math.isclose(each[-1], sum(each[:-1])) for each in columns):
        place = next(iter(table.places.values()))[-1]
        raise ScenarioError(
            f"The row of cell {place} is the sum of those above it. Remove it, or label it Total."
        )


def _value(numbers: Numbers, row: int, at: int, column: Column, factor: float) -> float:
    cell = numbers.sheet.cell(row, at)
    if cell == "" and column.blank is not None:
        return column.blank
    if column.gaps and is_gap(cell):
        return math.nan
    if column.ranges and (found := _RANGE.fullmatch(str(cell))):
        return float(found[1])
    value = numbers.read(row, at, column.key)
    if "%" not in str(cell):
        return value if factor == 1 else float(f"{value * factor:.15g}")
    if "%" not in column.units:
        place = numbers.sheet.place(row, at)
        raise ScenarioError(f"Cell {place} ({column.key}) cannot be a percentage.")
    return value


def _row_of_units(sheet: Sheet, row: int, numeric: list[tuple[Column, int]]) -> dict[str, str]:
    """The units in a second row of headings, if that is what the row is."""
    found = [(column, unit_of(str(sheet.cell(row, at)))) for column, at in numeric]
    are_units = all(not unit or unit in column.units for column, unit in found)
    has_words = any(re.search(r"[a-z%]", unit) for _, unit in found)
    return {column.key: unit for column, unit in found if unit} if are_units and has_words else {}


def _without_cell_units(
    sheet: Sheet, rows: list[int], numeric: list[tuple[Column, int]], stated: dict[str, str]
) -> Sheet:
    """Move a unit that every cell of a column ends in, as in "12 cm", into `stated`."""
    bare = {row: list(sheet.rows[row]) for row in rows}
    for column, at in numeric:
        parts = [re.fullmatch(r"(.{,60}\d) ?([a-z]+)", str(sheet.cell(row, at))) for row in rows]
        unit, *others = {part[2] if part else "" for part in parts}
        if not others and unit in column.units and stated[column.key] in ("", unit):
            stated[column.key] = unit
            for row, part in zip(rows, parts, strict=True):
                bare[row][at] = part[1] if part else ""
    return replace(sheet, rows=[bare.get(row, cells) for row, cells in enumerate(sheet.rows)])


def _data_rows(sheet: Sheet, top: int, used: list[int]) -> tuple[list[int], list[str]]:
    """The rows to read, and the places of those that are plainly notes, totals or headings."""
    rows, skipped = [], []
    body = range(top + 1, len(sheet.rows))
    last = max((r for r in body if any(is_number(sheet.cell(r, at)) for at in used)), default=top)
    for row in body:
        filled: list[tuple[int, Cell]] = [
            each for each in enumerate(sheet.rows[row]) if each[1] != ""
        ]
        if not filled:
            continue
        at, first = filled[0][0], str(filled[0][1])
        is_remark = not is_number(first) and (
            (len(filled) == 1 and row > top + 1)
            or (row > last and len(filled) < len(used))
            or all(sheet.cell(row, each) == "" for each in used)
        )
        is_total = SUMMARY.match(first) and row >= last - 2 and at <= min(used)
        is_ruled = set("".join(str(cell) for _, cell in filled)) <= set("-=:")
        if (
            is_remark
            or is_total
            or is_ruled
            or (_COMMENT.match(first) and not ERROR.fullmatch(first))
            or sheet.rows[row] == sheet.rows[top]
        ):
            skipped.append(sheet.place(row, at))
        else:
            rows.append(row)
    return rows, skipped


def _results(sheet: Sheet, rows: list[int], label_at: int, used: list[int]) -> list[int]:
    """The last rows, where they hold sums and what is worked out from them, such as R0."""
    count = 0
    for row in rows[:1:-1]:
        label = str(sheet.cell(row, label_at))
        is_named = SUMMARY.match(label) or WORKED_OUT.fullmatch(label)
        if not (is_named or not (label or is_number(sheet.cell(row, used[0])))):
            break
        count += 1
    return rows[len(rows) - count :]


def _factor(column: Column, unit: str, place: str) -> float:
    if unit and unit not in column.units:
        known = ", ".join(list(column.units)[:6])
        raise ScenarioError(
            f"Cell {place} gives {column.key} in {quote(unit)}, which is not a known unit: "
            f"try {known}."
        )
    return column.units.get(unit, 1.0)
