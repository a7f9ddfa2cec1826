"""Finding a table's headings, wherever they stand in a file and however they are spelt."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise, product
from typing import NamedTuple, TypedDict, Unpack

from fishdash.scenario.errors import ScenarioError, quote, shorten
from fishdash.tables.cells import is_name, is_number
from fishdash.tables.sheets import Cell, Sheet
from fishdash.tables.words import HEADINGS

_HEADER_SEARCH_ROWS, _LONGEST_HEADING = 200, 200
_OF_AGE = re.compile(r"(?<![^\W_])([a-z])[ _]?[(\[]x[)\]]", re.IGNORECASE)
_GLOSSED = re.compile(r"[a-z][a-z .-]{3,}?[ ,:(\[_]+([a-z]x)[)\]]?", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """`names` are the headings that mean this column; `units` maps each unit to its factor.

    `others` mean it too, in a table that has none of its `names`. It may stand `instead` of a
    required column. A column that is not `numeric` is given as text. An empty cell is refused, or
    is `blank`; with `gaps`, it and NA are NaN. `usual` is the unit where none is stated, and a
    value above `most` then puts the unit in question.
    """

    names: tuple[str, ...]
    units: Mapping[str, float] = field(default_factory=dict)
    required: bool = True
    numeric: bool = True
    blank: float | None = None
    others: tuple[str, ...] = ()
    instead: str = ""
    gaps: bool = False
    ranges: bool = False
    """Whether a cell may be a class such as "50-99" or "300+", which is read by its lower end."""
    usual: str = ""
    most: float = float("inf")
    label: str = ""

    @property
    def key(self) -> str:
        return self.names[0]

    @property
    def role(self) -> str:
        return self.key.replace(" ", "_")


class _Details(TypedDict, total=False):
    """The fields of a Column that `known` passes on."""

    required: bool
    numeric: bool
    blank: float | None
    instead: str
    gaps: bool
    ranges: bool
    usual: str
    most: float
    label: str


def known(
    entry: str, units: Mapping[str, float] | None = None, **details: Unpack[_Details]
) -> Column:
    """A column with the headings that words.py lists under `entry`."""
    names, others = (
        tuple(filter(None, map(str.strip, each.split(",")))) for each in HEADINGS[entry].split("|")
    )
    return Column(names, units or {}, others=others, **details)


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


class _Match(NamedTuple):
    """A lower `rank` is a surer match."""

    key: str
    unit: str
    rank: int


def _matcher(columns: Sequence[Column]) -> Callable[[str], list[_Match]]:
    """From a heading, such as "Length (cm)" or "length_cm", to the columns and units it names."""
    whole: dict[str, list[_Match]] = {}
    for column in columns:
        for name in (*column.names, *column.others):
            found = _Match(column.key, "", int(name in column.others))
            whole.setdefault(name.replace(" ", ""), []).append(found)
    units = {column.key: column.units for column in columns}

    def named(words: str) -> list[_Match]:
        # Digits stay apart, so that 1.5 or 1-2 is not taken for 15 or 12.
        return whole.get(re.sub(r"(?<!\d) | (?!\d)", "", words), [])

    def with_unit(words: str) -> Iterator[_Match]:
        for space in re.finditer(" ", words):
            rest = words[space.end() :]
            for each, unit in product(
                named(words[: space.start()]), {rest, rest.removeprefix("in ")}
            ):
                if unit in units[each.key]:
                    yield each._replace(unit=unit)

    @cache
    def match(heading: str) -> list[_Match]:
        if len(heading) >= _LONGEST_HEADING:
            return []
        heading = _OF_AGE.sub(r"\1x", unicodedata.normalize("NFKC", heading))
        # In "Survival (lx)", the symbol is surer than the word.
        if (glossed := _GLOSSED.fullmatch(heading)) and glossed[1].lower() in whole:
            return match(glossed[1])
        name, *bracketed = re.split(r"[(\[{]", heading, maxsplit=1)
        words, unit = _words(re.sub(r"(?<=\d)[.,]0+$", "", name)), unit_of("".join(bracketed))
        # Beside lx, Lx is the years lived.
        lived = bool(re.fullmatch(r"L_?x", heading))
        found = [_Match(key, unit, rank + lived) for key, _, rank in named(words)]
        found = [*(() if unit else with_unit(words)), *found]
        return list({each.key: each for each in found}.values())

    return match


def named_among(cells: Iterable[Cell], columns: Sequence[Column]) -> set[str]:
    """The keys of the columns that these cells name."""
    match = _matcher(columns)
    return {each.key for cell in cells for each in match(str(cell))}


def _first_rows(sheet: Sheet) -> Iterator[tuple[int, list[Cell]]]:
    """Those that may hold the headings, by index. A block of cells may start far down its sheet."""
    start = next((row for row, cells in enumerate(sheet.rows) if cells), 0)
    return enumerate(sheet.rows[start : start + _HEADER_SEARCH_ROWS], start)


def _headers(
    sheet: Sheet, match: Callable[[str], list[_Match]], numbered: bool
) -> Iterator[Header]:
    for row, cells in _first_rows(sheet):
        ranked: dict[str, dict[int, list[tuple[int, str]]]] = {}
        for at, cell in enumerate(cells):
            if cell != "" and (numbered or not (isinstance(cell, float) or cell[0].isdigit())):
                for key, unit, rank in match(str(cell)):
                    ranked.setdefault(key, {}).setdefault(rank, []).append((at, unit))
        if ranked:
            yield Header(sheet, row, {key: each[min(each)] for key, each in ranked.items()})


def missing(keys: Collection[str], columns: Sequence[Column]) -> list[str]:
    """The required columns that are not among these, and that none of these stands in for."""
    covered = {*keys, *(column.instead for column in columns if column.key in keys)}
    return [column.key for column in columns if column.required and column.key not in covered]


def _all_headers(sheets: list[Sheet], columns: Sequence[Column]) -> Iterator[Header]:
    match = _matcher(columns)
    numbered = any(name.isdigit() for column in columns for name in column.names)
    for sheet, turned in product(sheets, (False, True)):
        yield from _headers(sheet.transposed() if turned else sheet, match, numbered)


def _nearest_header(sheets: list[Sheet], columns: Sequence[Column]) -> Header | None:
    """The first row or column with every required heading, or else the one that lacks fewest."""
    nearest, fewest = None, len(columns) + 1
    for header in _all_headers(sheets, columns):
        if not (lacks := len(missing(header.found, columns))):
            return header
        if lacks < fewest:
            nearest, fewest = header, lacks
    return nearest


def whole_headers(sheets: list[Sheet], columns: Sequence[Column]) -> Iterator[Header]:
    """Each row or column that has every required heading."""
    return (each for each in _all_headers(sheets, columns) if not missing(each.found, columns))


def whole_header(sheets: list[Sheet], columns: Sequence[Column]) -> Header | None:
    return next(whole_headers(sheets, columns), None)


def likely_header(sheets: list[Sheet], columns: Sequence[Column]) -> Header | None:
    """Where few headings are known, it is the first row of words that stands over numbers."""
    nearest = _nearest_header(sheets, columns)
    if nearest and (len(nearest.found) > 1 or not missing(nearest.found, columns)):
        return nearest
    sheet = sheets[0]
    filled = [row for row, cells in _first_rows(sheet) if cells]
    for row, below in pairwise(filled):
        if sum(map(is_name, sheet.rows[row])) > 1 and any(map(is_number, sheet.rows[below])):
            headers = _headers(sheet, _matcher(columns), numbered=False)
            return next((each for each in headers if each.row == row), Header(sheet, row, {}))
    return nearest


def lacking(header: Header | None, keys: Collection[str], columns: Sequence[Column]) -> Exception:
    """The refusal of a table that has only the columns with these `keys`."""
    required = ", ".join(column.key for column in columns if column.required)
    needed = f"The table needs columns headed {required}."
    if header is None:
        return NoHeaderError(f"No headings were found. {needed}")
    cells = ", ".join(quote(cell) for cell in header.sheet.rows[header.row] if cell != "")
    return (MissingHeadingError if len(keys) > 1 else NoHeaderError)(
        f"There is no {' or '.join(missing(keys, columns))} among the headings from cell "
        f"{header.sheet.place(header.row, 0)}: {shorten(cells, 150)}. {needed}"
    )
