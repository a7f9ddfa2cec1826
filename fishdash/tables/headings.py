"""Finding a table's headings, wherever they stand in a file and however they are spelt."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from typing import NamedTuple

from fishdash.scenario.errors import ScenarioError, quote, shorten
from fishdash.tables.sheets import Cell, Sheet

_HEADER_SEARCH_ROWS, _LONGEST_HEADING = 200, 200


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


class MissingHeadingError(NoHeaderError):
    """A row has several of the headings, and so was meant to have them all."""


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


def _matcher(columns: Sequence[Column]) -> Callable[[str], list[tuple[str, str]]]:
    """From a heading, such as "Length (cm)" or "length_cm", to the columns and units it names."""
    whole: dict[str, list[str]] = {}
    with_unit: dict[str, list[tuple[str, str]]] = {}
    for column in columns:
        for known in column.names:
            whole.setdefault(known.replace(" ", ""), []).append(column.key)
            for unit, joint in product(column.units, (" ", " in ")):
                with_unit.setdefault(f"{known}{joint}{unit}", []).append((column.key, unit))

    @cache
    def match(heading: str) -> list[tuple[str, str]]:
        if len(heading) >= _LONGEST_HEADING:
            return []
        name, *bracketed = re.split(r"[(\[{]", unicodedata.normalize("NFKC", heading), maxsplit=1)
        words, unit = _words(re.sub(r"(?<=\d)[.,]0+$", "", name)), unit_of("".join(bracketed))
        # Digits stay apart, so that 1.5 or 1-2 is not taken for 15 or 12.
        found = [(key, unit) for key in whole.get(re.sub(r"(?<!\d) | (?!\d)", "", words), [])]
        return list(dict(([] if unit else with_unit.get(words, [])) + found).items())

    return match


def named_among(cells: Iterable[Cell], columns: Sequence[Column]) -> set[str]:
    """The keys of the columns that these cells name."""
    match = _matcher(columns)
    return {key for cell in cells for key, _ in match(str(cell))}


def _headers(
    sheet: Sheet, match: Callable[[str], list[tuple[str, str]]], numbered: bool
) -> Iterator[Header]:
    for row, cells in enumerate(sheet.rows[:_HEADER_SEARCH_ROWS]):
        found: dict[str, list[tuple[int, str]]] = {}
        for at, cell in enumerate(cells):
            if cell != "" and (numbered or not (isinstance(cell, float) or cell[0].isdigit())):
                for key, unit in match(str(cell)):
                    found.setdefault(key, []).append((at, unit))
        if found:
            yield Header(sheet, row, found)


def rivals(one: Sheet, other: Sheet) -> ScenarioError:
    return ScenarioError(
        f"Both {one.source} and {other.source} have such a table. Save the workbook with the "
        "right one open."
    )


def check_once(header: Header) -> None:
    for key, matches in header.found.items():
        if len(matches) > 1:
            both = " and ".join(header.sheet.place(header.row, at) for at, _ in matches[:2])
            raise ScenarioError(f"Cells {both} both head a {key} column. Rename or remove one.")


def find_header(sheets: list[Sheet], columns: Sequence[Column]) -> Header:
    required = [column.key for column in columns if column.required]
    match = _matcher(columns)
    numbered = any(name.isdigit() for column in columns for name in column.names)

    def missing(header: Header) -> list[str]:
        return [key for key in required if key not in header.found]

    def best(sheet: Sheet) -> Header | None:
        nearest = None
        for turned in (False, True):
            for header in _headers(sheet.transposed() if turned else sheet, match, numbered):
                if not missing(header):
                    return header
                if not nearest or len(missing(header)) < len(missing(nearest)):
                    nearest = header
        return nearest

    headers = [header for sheet in sheets if (header := best(sheet))]
    whole = [header for header in headers if not missing(header)]
    if chosen := [header for header in whole if header.sheet.active] or whole[: len(whole) == 1]:
        return chosen[0]
    if whole:
        raise rivals(whole[0].sheet, whole[1].sheet)
    needed = f"The table needs columns headed {', '.join(required)}."
    if nearest := min(headers, key=lambda each: len(missing(each)), default=None):
        cells = ", ".join(quote(cell) for cell in nearest.sheet.rows[nearest.row] if cell != "")
        kind = MissingHeadingError if len(nearest.found) > 1 else NoHeaderError
        raise kind(
            f"There is no {' or '.join(missing(nearest))} among the headings from cell "
            f"{nearest.sheet.place(nearest.row, 0)}: {shorten(cells, 150)}. {needed}"
        )
    raise NoHeaderError(f"No headings were found. {needed}")
