"""Finding a table's headings, wherever they stand in a file and however they are spelt."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fishdash.scenario.errors import ScenarioError, quote, shorten
from fishdash.tables.sheets import Cell, Sheet

_HEADER_SEARCH_ROWS = 200


@dataclass(frozen=True)
class Column:
    """`names` are the headings that mean this column; `units` maps each unit to its factor.

    A column that is not `numeric` is given as text. An empty cell is refused, or is `blank`.
    """

    names: tuple[str, ...]
    units: Mapping[str, float] = field(default_factory=dict)
    required: bool = True
    numeric: bool = True
    blank: float | None = None

    @property
    def key(self) -> str:
        return self.names[0]


class NoHeaderError(ScenarioError):
    """No row has all of the headings."""


class Header(NamedTuple):
    """`found` has, for each column, the position and unit of every heading that matches it."""

    sheet: Sheet
    row: int
    found: dict[str, list[tuple[int, str]]]


def _words(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).casefold().replace("%", " % ")
    return " ".join(re.findall(r"[^\W_]+|%", plain))


def unit_of(text: str) -> str:
    return _words(text.replace('"', " in ").replace("/", " per ").replace("×", "x"))


def _match(heading: Cell, column: Column) -> str | None:
    """The unit that a heading gives, if it names this column: "Length (cm)" or "length_cm"."""
    heading = str(heading).removesuffix(".0")
    if not 0 < len(heading) < 200:
        return None
    name, *bracketed = re.split(r"[(\[{]", unicodedata.normalize("NFKC", heading), maxsplit=1)
    words, unit = _words(name), unit_of("".join(bracketed))
    for known in column.names:
        if words.replace(" ", "") == known.replace(" ", ""):
            return unit
        rest = words.removeprefix(f"{known} ")
        if rest != words and not unit:
            for candidate in (rest, rest.removeprefix("in ")):
                if candidate in column.units:
                    return candidate
    return None


def _headers(sheet: Sheet, columns: Sequence[Column]) -> Iterator[Header]:
    numbered = any(name.isdigit() for column in columns for name in column.names)
    for row, cells in enumerate(sheet.rows[:_HEADER_SEARCH_ROWS]):
        found: dict[str, list[tuple[int, str]]] = {}
        for at, cell in enumerate(cells):
            if cell != "" and (numbered or not (isinstance(cell, float) or cell[0].isdigit())):
                for column in columns:
                    if (unit := _match(cell, column)) is not None:
                        found.setdefault(column.key, []).append((at, unit))
        if found:
            yield Header(sheet, row, found)


def find_header(sheets: list[Sheet], columns: Sequence[Column]) -> Header:
    required = [column.key for column in columns if column.required]

    def missing(header: Header) -> list[str]:
        return [key for key in required if key not in header.found]

    def best(sheet: Sheet) -> Header | None:
        upright = min(_headers(sheet, columns), key=lambda each: len(missing(each)), default=None)
        if upright and not missing(upright):
            return upright
        either = [*([upright] if upright else []), *_headers(sheet.transposed(), columns)]
        return min(either, key=lambda each: len(missing(each)), default=None)

    headers = [header for sheet in sheets if (header := best(sheet))]
    whole = [header for header in headers if not missing(header)]
    if chosen := [header for header in whole if header.sheet.active] or whole[: len(whole) == 1]:
        return chosen[0]
    if whole:
        names = " and ".join(header.sheet.source for header in whole[:2])
        raise ScenarioError(
            f"Both {names} have such a table. Save the workbook with the right one open."
        )
    needed = f"The table needs columns headed {', '.join(required)}."
    if nearest := min(headers, key=lambda each: len(missing(each)), default=None):
        cells = ", ".join(quote(cell) for cell in nearest.sheet.rows[nearest.row] if cell != "")
        raise NoHeaderError(
            f"There is no {' or '.join(missing(nearest))} among the headings from cell "
            f"{nearest.sheet.place(nearest.row, 0)}: {shorten(cells, 150)}. {needed}"
        )
    raise NoHeaderError(f"No headings were found. {needed}")
