"""Which cell of a sheet holds which year and age: in long form, or wide either way round."""

import re
from bisect import bisect
from collections.abc import Iterator
from typing import NamedTuple

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.vpa.table import MOST_CELLS
from fishdash.tables.cells import SUMMARY, is_name, is_number
from fishdash.tables.headings import (
    Column,
    MissingHeadingError,
    NoHeaderError,
    check_once,
    find_header,
    rivals,
)
from fishdash.tables.sheets import Cell, Sheet, listed
from fishdash.tables.side_cells import check_widths, spare_columns
from fishdash.tables.stock import read_age

UNCONVERTED = "Check: the values are used as they stand, not converted from"

_SEARCH_ROWS = 50
_PASSED_OVER = "Passed over as notes or totals"
_YEAR = re.compile(r"(?:year|y|x)?[ _.]?([12]\d{3})(?:[.,]0+)?", re.IGNORECASE)
_VALUE_NAMES = (
    "value,catch,catch number,catch numbers,number,numbers,n,data,canum,m,weight,maturity"
)
VALUES = Column((*_VALUE_NAMES.split(","), "natural mortality", "stock weight", "catch weight"))
_LONG = [Column(("year", "yr"), numeric=False), Column(("age",), numeric=False), VALUES]

Age = tuple[int, bool]
"""An age, and whether it is a plus group."""


class Layout(NamedTuple):
    """Each entry is a year, an age, and the row and column of their cell."""

    sheet: Sheet
    entries: list[tuple[int, Age, int, int]]
    notes: list[str]


class _Heading(NamedTuple):
    """A row of ages by column. R writes no heading over its years, which is a `shift` of 1."""

    sheet: Sheet
    top: int
    ages: dict[int, Age]
    shift: int
    year_at: int

    @property
    def is_run(self) -> bool:
        values = sorted(age for age, _ in self.ages.values())
        return values == list(range(values[0], values[0] + len(values)))


def find_layout(sheets: list[Sheet]) -> Layout:
    """The table in a text or in a workbook's open sheet, or else in the only sheet with one."""
    try:
        return _layout([sheet for sheet in sheets if sheet.active])
    except NoHeaderError as error:
        failures = [error]
    found: list[Layout] = []
    for sheet in sheets:
        try:
            found += [] if sheet.active else [_layout([sheet])]
        except NoHeaderError as error:
            failures.append(error)
        if len(found) > 1:
            raise rivals(found[0].sheet, found[1].sheet)
    if not found:
        raise max(failures, key=lambda each: isinstance(each, MissingHeadingError))
    return found[0]


def _year(cell: Cell) -> int | None:
    found = _YEAR.fullmatch(str(cell))
    return int(found[1]) if found else None


def _ages(cells: list[Cell]) -> dict[int, Age]:
    return {at: age for at, cell in enumerate(cells) if cell != "" and (age := read_age(str(cell)))}


def _layout(sheets: list[Sheet]) -> Layout:
    try:
        return _long(sheets)
    except NoHeaderError as error:
        as_long = error
    for sheet in sheets:
        headings = [*_headings(sheet), *_headings(sheet.transposed())]
        if headings:
            # A title may have a number or two beside it, so the longest run of ages is taken.
            best = max(
                headings, key=lambda each: (each.is_run and len(each.ages) > 1, len(each.ages))
            )
            # Where the years are lost, catches such as 1200 can pass for them.
            if best.top:
                _blame_a_margin(sheet, longer_than=len(best.ages))
            return _wide(best)
    if isinstance(as_long, MissingHeadingError):
        raise as_long
    for sheet in sheets[:1]:
        _blame_a_margin(sheet)
    raise NoHeaderError(
        "No table by year and age was found. It needs ages that rise by 1 and four-digit years, "
        "one along its top and the other down its left; or columns headed year, age and catch."
    )


def _long(sheets: list[Sheet]) -> Layout:
    sheet, top, found = header = find_header(sheets, _LONG)
    check_once(header)
    year_at, age_at, value_at = used = [found[column.key][0][0] for column in _LONG]
    entries, skipped = [], []
    for row in range(top + 1, len(sheet.rows)):
        if not sheet.rows[row]:
            continue
        label, age_label = (str(sheet.cell(row, at)) for at in (year_at, age_at))
        year = int(label.removesuffix(".0")) if re.fullmatch(r"[0-9]{1,3}(\.0)?", label) else None
        year, age = _year(label) or year, read_age(age_label)
        if year is not None and age:
            entries.append((year, age, row, value_at))
        elif any(map(SUMMARY.match, (label, age_label))) or not (
            age or any(is_number(sheet.cell(row, at)) for at in used)
        ):
            skipped.append(sheet.place(row, year_at))
        else:
            at, what = (year_at, "year") if year is None else (age_at, "age")
            raise _must_be(sheet, row, at, f"a whole {what}")
    if not entries:
        raise ScenarioError(
            f"There are no years and ages under the headings at {sheet.place(top, year_at)}."
        )
    rows = [row for _, _, row, _ in entries]
    check_widths(sheet, top, rows)
    notes = spare_columns(sheet, top, rows, used, lambda at, heading: False, "")
    if unit := found["value"][0][1]:
        notes.append(f"{UNCONVERTED} {quote(unit)}.")
    return Layout(sheet, entries, notes + listed(_PASSED_OVER, skipped))


def _headings(sheet: Sheet) -> Iterator[_Heading]:
    """Each row that has ages, with four-digit years down a column to their left."""
    rows = {
        top: ages
        for top, cells in enumerate(sheet.rows[:_SEARCH_ROWS])
        if not any(map(_year, cells)) and (ages := _ages(cells))
    }
    reach = max((max(min(ages), 1) for ages in rows.values()), default=0)
    years: dict[int, list[int]] = {}
    for row, cells in enumerate(sheet.rows):
        for at, cell in enumerate(cells[:reach]):
            if cell != "" and _year(cell):
                years.setdefault(at, []).append(row)
    for top, ages in rows.items():
        dated = [row for row in years.get(0, []) if row > top]
        shift = int(
            min(ages) == 0 and {len(sheet.rows[row]) for row in dated} == {len(sheet.rows[top]) + 1}
        )
        counts = {
            at: len(each) - bisect(each, top)
            for at, each in sorted(years.items())
            if at < min(ages) + shift
        }
        if any(counts.values()):
            yield _Heading(sheet, top, ages, shift, max(counts, key=counts.__getitem__))


def _wide(heading: _Heading) -> Layout:
    sheet, top, ages, shift, year_at = heading
    years, skipped = _year_rows(heading)
    _check_rows(heading, list(years))
    values = sorted(age for age, _ in ages.values())
    next_ages = {str(values[0] - 1), str(values[-1] + 1)}

    def may_belong(at: int, title: Cell) -> bool:
        text = str(title).lower()
        if at < year_at or SUMMARY.match(text):
            return False
        return (
            not is_name(title)
            or min(ages) < at - shift < max(ages)
            or bool(re.search(r"\+|plus|^(?:age|a|x)?[\W_]*\d", text))
            or not next_ages.isdisjoint(re.findall(r"\d+", text))
        )

    used = {year_at, *(at + shift for at in ages)}
    notes = spare_columns(sheet, top, list(years), used, may_belong, "an age", shift)
    in_order = sorted(ages, key=ages.__getitem__)
    for step, at in enumerate(in_order):
        if ages[at][0] != values[0] + step:
            raise _must_be(sheet, top, at, f"age {values[0] + step}, since ages rise by 1")
    if len(years) * len(ages) > MOST_CELLS:
        raise ScenarioError(
            f"The table has {len(years):,} years and {len(ages)} ages, which is over "
            f"{MOST_CELLS:,} cells."
        )
    entries = [
        (year, age, row, at + shift) for row, year in years.items() for at, age in ages.items()
    ]
    return Layout(sheet, entries, notes + listed(_PASSED_OVER, skipped))


def _year_rows(heading: _Heading) -> tuple[dict[int, int], list[str]]:
    """The year of each row, and the places of the rows that are plainly something else."""
    sheet, top, ages, shift, year_at = heading
    years, skipped = {}, []
    for row, cells in enumerate(sheet.rows):
        label = sheet.cell(row, year_at)
        year = _year(label)
        if row > top and year:
            years[row] = year
        elif cells and (row > top or year):
            numbers = sum(is_number(cell) for at, cell in enumerate(cells) if at - shift in ages)
            if year and numbers == len(ages):
                raise ScenarioError(
                    f"Cell {sheet.place(row, year_at)} is a year with numbers, but comes before "
                    f"the ages at {sheet.place(top, min(ages))}."
                )
            is_heading = is_name(label) or label == sheet.cell(top, year_at)
            repeats = is_heading and _ages(cells) == ages and not re.search(r"\d", str(label))
            if numbers and not (year or repeats or SUMMARY.match(str(label))):
                raise _must_be(sheet, row, year_at, "a four-digit year")
            skipped.append(sheet.place(row, year_at))
    return years, skipped


def _check_rows(heading: _Heading, rows: list[int]) -> None:
    """A comma or space in a number shifts its row, as does a blank between spaces."""
    sheet, top, ages, shift, _ = heading
    if sheet.delimiter in (",", " ") and not sheet.turned:
        most = max(len(sheet.rows[top]) + shift, min(len(sheet.rows[row]) for row in rows))
        for row in rows:
            if len(sheet.rows[row]) > most:
                raise ScenarioError(
                    f"Row {row + 1} has more cells than the headings. Is there a comma or a "
                    "space in a number?"
                )
    places = ((row, at + shift) for row in rows for at in ages)
    if sheet.delimiter == " " and (gap := next((at for at in places if sheet.cell(*at) == ""), ())):
        raise ScenarioError(
            f"Cell {sheet.place(*gap)} is empty, but between spaces any cell of its row may be "
            "the blank one. Write NA for what is missing."
        )


def _blame_a_margin(sheet: Sheet, longer_than: int = 1) -> None:
    """Where there are ages but no years, or years but no ages, name the first cell at fault."""
    for top, cells in enumerate(sheet.rows[:_SEARCH_ROWS]):
        below = next((row for row in range(top + 1, len(sheet.rows)) if sheet.rows[row]), None)
        if below is None or not any(map(is_number, sheet.rows[below])):
            continue
        ages = _ages(cells)
        years = {at: (year, False) for at, cell in enumerate(cells) if (year := _year(cell))}
        for run, read, wanted in (
            (ages, _year, "a four-digit year"),
            (years, read_age, "an age, with years to its right"),
        ):
            if (
                len(run) > longer_than
                and min(run)
                and _Heading(sheet, top, run, 0, 0).is_run
                and not any(read(str(cell)) for cell in sheet.rows[below][: min(run)])
            ):
                raise MissingHeadingError(_must_be(sheet, below, min(run) - 1, wanted).problems)


def _must_be(sheet: Sheet, row: int, column: int, wanted: str) -> ScenarioError:
    cell = quote(sheet.cell(row, column))
    return ScenarioError(f"Cell {sheet.place(row, column)} is {cell}, but must be {wanted}.")
