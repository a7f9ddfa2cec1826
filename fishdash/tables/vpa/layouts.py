"""Which cell of a sheet holds which year and age: where one runs across and the other down."""

import re
from bisect import bisect
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.vpa.table import MOST_CELLS
from fishdash.tables.cells import SUMMARY, is_name, is_number
from fishdash.tables.headings import MissingHeadingError, NoHeaderError
from fishdash.tables.sheets import Cell, Sheet, listed
from fishdash.tables.side_cells import spare_columns
from fishdash.tables.stock import read_age
from fishdash.tables.words import PLUS_GROUP, STOCK_TABLES, named

PASSED_OVER = "Passed over as notes or totals"
NO_LAYOUT = (
    "No table by year and age was found. It needs ages that rise by 1 and years, one along its "
    "top and the other down its left; or columns headed year, age and catch."
)

_SEARCH_ROWS = 50
_YEAR = re.compile(r"(?:year|y|x)?[ _.]?([12]\d{3})(?:[.,]0+)?", re.IGNORECASE)
_PREFIXED = re.compile(r"([a-z]{1,10})[ _.-]?(\d{1,3}\D{0,5})", re.IGNORECASE)
_BY_AGE = "catch", "weight", "catch_weight", "stock_weight", "maturity"

Age = tuple[int, bool]
"""An age, and whether it is a plus group."""


class Layout(NamedTuple):
    """Each entry is a year, an age, and the row and column of their cell.

    The headings are in row `top`. With `adds`, entries for the same year and age are added up.
    """

    sheet: Sheet
    top: int
    entries: list[tuple[int, Age, int, int]]
    notes: list[str]
    adds: bool = False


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


def read_year(cell: Cell) -> int | None:
    found = _YEAR.fullmatch(str(cell))
    return int(found[1]) if found else None


def _ages(cells: list[Cell]) -> dict[int, Age]:
    """A word such as +gp, just after the last age, is the next age and all older."""
    ages = {at: age for at, cell in enumerate(cells) if cell != "" and (age := read_age(str(cell)))}
    ages = ages or _prefixed_ages(cells)
    last = max(ages, default=len(cells))
    if last + 1 < len(cells) and PLUS_GROUP.fullmatch(str(cells[last + 1])) and not ages[last][1]:
        ages[last + 1] = ages[last][0] + 1, True
    return ages


def _prefixed_ages(cells: list[Cell]) -> dict[int, Age]:
    """Headings such as c2, c3 and c4. Their word must name a table: Q1 and fleet2 are no ages."""
    found = {at: each for at, cell in enumerate(cells) if (each := _PREFIXED.fullmatch(str(cell)))}
    words = {each[1].lower() for each in found.values()}
    if len(found) < 2 or len(words) > 1:
        return {}
    word = words.pop()
    if word not in ("catch", "n", "num", "weight") and named(word, STOCK_TABLES) not in _BY_AGE:
        return {}
    return {at: age for at, each in found.items() if (age := read_age(each[2]))}


def wide_layout(sheets: list[Sheet]) -> Layout:
    """`sheets` are the ways to split one text, or one sheet of a workbook."""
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
    _blame_a_margin(sheets[0])
    raise NoHeaderError(NO_LAYOUT)


def one_row_layout(sheet: Sheet) -> Layout | None:
    """A row of ages over a single row of numbers, which has no year and so is put in year 0."""
    rows = list(
        islice((k for k, cells in enumerate(sheet.rows) if any(map(_is_filled, cells[1:]))), 3)
    )
    if len(rows) != 2:
        return None
    top, row = rows
    ages = _ages(sheet.rows[top])
    numbers = {at for at, cell in enumerate(sheet.rows[row]) if is_number(cell)}
    if len(ages) < 2 or numbers != set(ages) or not _Heading(sheet, top, ages, 0, 0).is_run:
        return None
    return Layout(sheet, top, [(0, age, row, at) for at, age in ages.items()], [])


def _is_filled(cell: Cell) -> bool:
    return cell != ""


def _headings(sheet: Sheet) -> Iterator[_Heading]:
    """Each row that has ages, with four-digit years down a column to their left."""
    rows = {
        top: ages
        for top, cells in islice(
            ((k, row) for k, row in enumerate(sheet.rows) if row), _SEARCH_ROWS
        )
        if not any(map(read_year, cells)) and (ages := _ages(cells))
    }
    reach = max((max(min(ages), 1) for ages in rows.values()), default=0)
    years: dict[int, list[int]] = {}
    for row, cells in enumerate(sheet.rows):
        for at, cell in enumerate(cells[:reach]):
            if cell != "" and read_year(cell):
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
            raise must_be(sheet, top, at, f"age {values[0] + step}, since ages rise by 1")
    if len(years) * len(ages) > MOST_CELLS:
        raise ScenarioError(
            f"The table has {len(years):,} years and {len(ages)} ages, which is over "
            f"{MOST_CELLS:,} cells."
        )
    entries = [
        (year, age, row, at + shift) for row, year in years.items() for at, age in ages.items()
    ]
    return Layout(sheet, top, entries, notes + listed(PASSED_OVER, skipped))


def _year_rows(heading: _Heading) -> tuple[dict[int, int], list[str]]:
    """The year of each row, and the places of the rows that are plainly something else."""
    sheet, top, ages, shift, year_at = heading
    years, skipped = {}, []
    for row, cells in enumerate(sheet.rows):
        label = sheet.cell(row, year_at)
        year = read_year(label)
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
                raise must_be(sheet, row, year_at, "a four-digit year")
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
        years = {at: (year, False) for at, cell in enumerate(cells) if (year := read_year(cell))}
        for run, read, wanted in (
            (ages, read_year, "a four-digit year"),
            (years, read_age, "an age, with years to its right"),
        ):
            if (
                len(run) > longer_than
                and min(run)
                and _Heading(sheet, top, run, 0, 0).is_run
                and not any(read(str(cell)) for cell in sheet.rows[below][: min(run)])
            ):
                raise MissingHeadingError(must_be(sheet, below, min(run) - 1, wanted).problems)


def must_be(sheet: Sheet, row: int, column: int, wanted: str) -> ScenarioError:
    cell = quote(sheet.cell(row, column))
    return ScenarioError(f"Cell {sheet.place(row, column)} is {cell}, but must be {wanted}.")
