"""A survey's cells as numbers and names. Each distinct cell is read once, however long the file."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from fishdash.model.numerics import Ints
from fishdash.scenario.errors import ScenarioError, quote, shorten
from fishdash.scenario.numbers import Mark
from fishdash.scenario.survey.choosing import OLDEST, is_count
from fishdash.scenario.survey.rows import MOST_NAMES, Coded, Value, as_text
from fishdash.tables.cells import Numbers, is_gap, is_number
from fishdash.tables.sheets import Cell, Sheet, listed
from fishdash.tables.survey.body import Cells

_EVIDENCE = 3000
_PLAIN = re.compile(r"[0-9]{1,9}(\.([0-9]{1,2}|[0-9]{4,20}))?")
"""A number that no decimal mark or thousands separator could make another."""
_WITH_UNIT = re.compile(r'(.{,30}\d) ?([A-Za-z]{1,6}|")\.?')
_AGE = re.compile(r"(?:age[ -]?)?(\d{1,3}) ?\+?|(yoy)", re.IGNORECASE)
_ONES = "", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"
_ROMAN = [tens + ones for tens in ("", "X") for ones in _ONES][1:]
_CLASS = re.compile(
    r"(\d{1,5}(?:[.,]\d{1,2})?) ?(?:\+|(?:-|–|—|to) ?<?\d{1,5}(?:[.,]\d+)?)"
    r"|\[(\d{1,5}(?:\.\d{1,2})?), ?[\d.]{1,9}[)\]]"
)
_SEVERAL = re.compile(r"[\d.]+ ?[x×*(,; ] ?\d.*|[\d.]+ ?(mm|cm|in)", re.IGNORECASE)
_NINES = {99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999}
# 55 and 66 are more likely a key struck twice, and are pointed out as typing errors.
_AGE_CODES = {77, 88, 89, 90, 95, 96, 97, 98, 99.9}
_DURATION = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_YEAR = re.compile(r"(?<!\d)(1[89]\d\d|2[01]\d\d)(?:\d{4})?(?!\d)")
_SHORT_YEAR = re.compile(r"\d\d?(?:[/.]\d\d?[/.]|[-/ ]?[A-Za-z]{3}[-/ ]?)(\d\d)(?: .*)?")
"""In a date such as 3/16/17 or 16-Mar-17. In 17-03-16 the year may be at either end."""
_ALLOWED: dict[str, Callable[[float], bool]] = {
    "length": lambda value: 0 <= value < 1e9,
    "weight": lambda value: 0 <= value < 1e9,
    "age": lambda value: 0 <= value <= OLDEST and value != 99,
    "count": is_count,
    "effort": lambda value: 0 <= value < 1e9,
    "factor": is_count,
    "fraction": lambda value: 0 <= value <= 100,
    "total": is_count,
    "sample_weight": is_count,
    "raised": is_count,
    "ounces": lambda value: 0 <= value < 1e9,
    "eighths": lambda value: 0 <= value <= 8,
    "other_length": lambda value: 0 <= value < 1e9,
    "unmeasured": is_count,
    "more": is_count,
    "minutes": is_count,
    "seconds": is_count,
    "nets": is_count,
    "shortest": lambda value: 0 <= value < 1e9,
    "longest": lambda value: 0 <= value < 1e9,
}
MEASURES = tuple(_ALLOWED)


def lower_end(cell: str) -> str:
    """Of a class of lengths, such as 100-124, 300+ or [100,125). Any other cell is unchanged."""
    found = _CLASS.fullmatch(cell)
    return (found[1] or found[2]).replace(",", ".") if found else cell


def duration(cell: str) -> float | None:
    """1:30 is 1.5, in the unit of its first part. None for a cell of another form."""
    if not (found := _DURATION.fullmatch(cell)):
        return None
    return int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600


class Reader:
    """Of the `columns` under the row `top`. `notes` tell of cells not taken as they are.

    Numbers keep so many significant `digits`.
    """

    def __init__(
        self, sheet: Sheet, top: int, columns: dict[int, Cells], usual: Mark | None, digits: int
    ) -> None:
        self.sheet, self.top, self.columns, self.usual = sheet, top, columns, usual
        self.digits = digits
        self.notes: list[str] = []
        self._evidence: list[Cell] = []

    def weigh(self, numeric: Sequence[int]) -> None:
        """Take these columns' cells as the evidence for the decimal mark."""
        for at in numeric:
            marked = [c for c in self.columns[at].cells if isinstance(c, str) and not c.isdigit()]
            self._evidence += marked[:_EVIDENCE]

    def place(self, at: int, code: int) -> str:
        """Of the first cell with this code."""
        return self.sheet.place(self.top + 1 + int(np.argmax(self.columns[at].codes == code)), at)

    def without_unit(self, at: int, units: Sequence[str]) -> str:
        """Take off a unit that the column's numbers end in, as in "12 cm", and give it."""
        cells = self.columns[at].cells
        parts = {code: _WITH_UNIT.fullmatch(str(cell)) for code, cell in enumerate(cells[:50])}
        found = {part[2].lower().replace('"', "in") for part in parts.values() if part}
        if len(found) != 1 or not found <= set(units) or any(map(is_number, cells[:50])):
            return ""
        for code, cell in enumerate(cells):
            if (part := _WITH_UNIT.fullmatch(str(cell))) and {
                part[2].lower().replace('"', "in")
            } == found:
                cells[code] = part[1]
        return found.pop()

    def without_thousands(self, weights: int, lengths: int) -> None:
        """Read a weight such as 1,105 as 1105, if the other fish's weights show that it must be."""
        cells, codes = self.columns[weights]
        marked = np.array([isinstance(c, str) and bool(_THOUSANDS.fullmatch(c)) for c in cells])
        if not marked.any():
            return
        bare = [str(c).replace(",", "") if m else c for c, m in zip(cells, marked, strict=True)]
        weight, length = (
            np.array([float(c) if _PLAIN.fullmatch(as_text(c)) else np.nan for c in each])
            for each in (bare, self.columns[lengths].cells)
        )
        length = length[self.columns[lengths].codes]
        condition = weight[codes] / np.where(length > 0, length, np.nan) ** 3
        sure, unsure = (condition[(condition > 0) & (marked[codes] == m)] for m in (False, True))
        if len(sure) >= 3 and len(unsure) and 1 / 4 < np.median(unsure) / np.median(sure) < 4:
            example = cells[int(marked.argmax())]
            cells[:] = bare
            self.notes.append(
                f"By the fish's length, the comma in {quote(example)} marks thousands."
            )

    def column(self, at: int, role: str) -> Coded:
        if role in MEASURES:
            return self.numbers(at, role)
        if role in ("set", "fish_id", "lift_date"):
            return self.labels(at)
        return self.years(at) if role == "date" else self.names(at)

    def numbers(self, at: int, role: str) -> Coded:
        cells, codes = self.columns[at]
        used = np.bincount(codes, minlength=len(cells))
        reader = Numbers(
            replace(self.sheet, rows=[cells], turned=False), self._evidence, self.usual
        )
        values: list[Value | None] = [None] * len(cells)
        odd = []
        for code in np.flatnonzero(used).tolist():
            if is_gap(cells[code]):
                continue
            if (value := self._number(reader, at, code, role)) is not None and _ALLOWED[role](
                value
            ):
                values[code] = float(f"{value:.{self.digits}g}")
            else:
                odd.append(code)
        if role in ("length", "weight", "effort", "count"):
            odd += _codes_for_missing(values, used, role == "count")
        elif role == "age":
            odd += _codes_for_no_age(values)
        for code in odd:
            values[code] = None
        if role == "effort" and (timed := next((c for c in cells if duration(str(c))), "")):
            self.notes.append(f"An effort of {timed} is read as {duration(str(timed)):.4g}.")
        if role == "age" and (old := [c for c in odd if as_text(cells[c]) == "99"]):
            ages = [value for value in values if isinstance(value, float)]
            if max(ages, default=0) > 60:
                values[old[0]] = 99.0
                odd.remove(old[0])
        for code in np.flatnonzero(used).tolist() if role == "length" else ():
            if values[code] and str(cells[code]).endswith("+"):
                self.notes.append(
                    f"Check: the class {quote(cells[code])} has no upper end. Its fish are read "
                    f"as {values[code]:g}, so the mean length and L∞ may be too short."
                )
                break
        self._tell_of(at, role, odd, int(used[odd].sum()), int(used[1:].sum()))
        return coded(values, codes)

    def _number(self, reader: Numbers, at: int, code: int, role: str) -> float | None:
        cell = self.columns[at].cells[code]
        if isinstance(cell, float) or _PLAIN.fullmatch(cell):
            return float(cell)
        if role == "length" and (start := lower_end(cell)) != cell:
            return float(start)
        if role == "age" and (age := _AGE.fullmatch(cell)):
            return float(age[1] or 0)
        # Among ages in digits, an X marks a fish that could not be aged.
        if role == "age" and (rings := cell.rstrip("+ ")) in _ROMAN and self._is_roman(at):
            return float(_ROMAN.index(rings) + 1)
        if role == "effort" and (hours := duration(cell)) is not None:
            return hours
        if not is_number(cell) or "%" in cell:
            return None
        try:
            return reader.read(0, code, role)
        except ScenarioError as error:
            place = f"Cell {self.place(at, code)} "
            raise ScenarioError(re.sub(r"^Cell \w+ ", place, str(error))) from None

    def _is_roman(self, at: int) -> bool:
        return len({str(cell).rstrip("+ ") for cell in self.columns[at].cells} & {*_ROMAN}) > 2

    def _tell_of(self, at: int, role: str, odd: list[int], count: int, filled: int) -> None:
        """An odd count has no safe reading. Nor has a column that is mostly words."""
        if not odd:
            return
        cells = self.columns[at].cells
        first = [f"{self.place(at, code)} is {quote(cells[code])}" for code in odd[:5]]
        is_words = not any(is_number(cells[code]) for code in odd[:50])
        # Such as "200 x3", "310, 325" or "32 cm": each holds fish, which a blank would lose.
        is_several = (
            role == "length"
            and count > max(filled / 10, 5)
            and all(_SEVERAL.fullmatch(str(cells[code])) for code in odd[:5])
        )
        if role == "count" or is_several or (is_words and count > filled / 2):
            raise ScenarioError(
                f"Cell {first[0]}, which cannot be a fish's {role}. Mend it, or give that column "
                "another role."
            )
        many = f"{count:,} cells" if count > 1 else "one cell"
        self.notes += listed(f"Check: left blank, as no fish's {role}, {many}", first)

    def names(self, at: int) -> Coded:
        """The values of a column to pick fish by."""
        if np.count_nonzero(np.bincount(self.columns[at].codes)) > MOST_NAMES:
            raise ScenarioError(
                f"The column under {self.sheet.place(self.top, at)} has over {MOST_NAMES:,} "
                "different values, which is too many to pick from. Leave it unused."
            )
        return self.labels(at)

    def labels(self, at: int) -> Coded:
        """Spellings that differ only in their case become the commonest of them."""
        cells, codes = self.columns[at]
        used = np.bincount(codes, minlength=len(cells))
        spellings: dict[str, str] = {}
        values: list[Value | None] = [None] * len(cells)
        for code in np.argsort(-used, kind="stable")[: np.count_nonzero(used)].tolist():
            if not is_gap(cells[code]):
                text = unicodedata.normalize("NFC", shorten(as_text(cells[code]), 200))
                text = re.sub(r"^(\d+)[.,]0+$", r"\1", text)
                values[code] = spellings.setdefault(text.casefold(), text)
        return coded(values, codes)

    def years(self, at: int) -> Coded:
        cells, codes = self.columns[at]
        dates = list(map(as_text, cells))
        years = list(map(year_of, dates))
        filled = (code for code in np.flatnonzero(np.bincount(codes)) if not is_gap(cells[code]))
        used = [(dates[code], years[code]) for code in filled]
        if short := next((each for each in used if _SHORT_YEAR.fullmatch(each[0])), None):
            self.notes.append(f"A date such as {quote(short[0])} is taken to be in {short[1]}.")
        if unread := next((text for text, year in used if not year), None):
            self.notes.append(
                f"Check: no year is found in a date such as {quote(unread)}. If the survey has "
                "several years, write them with four digits."
            )
        return coded(years, codes)


def _codes_for_missing(values: list[Value | None], used: Ints, are_counts: bool) -> list[int]:
    """The places of numbers such as 999 that stand for no value. `used` has each one's rows.

    Such a number is far above all the others, or comes far more often than any of them.
    """
    numbers = {code: value for code, value in enumerate(values) if isinstance(value, float)}
    nines = [code for code, value in numbers.items() if value in _NINES]
    others = [code for code, value in numbers.items() if value not in _NINES and value > 0]
    if not nines or len(others) < 5:
        return []
    largest, commonest = max(numbers[code] for code in others), used[others].max()
    return [
        code
        for code in nines
        if (used[code] >= 3 and numbers[code] > (3 if are_counts else 1.2) * largest)
        or (not are_counts and (numbers[code] > 5 * largest or used[code] > 5 + 4 * commonest))
    ]


def _codes_for_no_age(values: list[Value | None]) -> list[int]:
    """The places of ages such as 88, if they are over twice as old as any other fish."""
    ages = {code: value for code, value in enumerate(values) if isinstance(value, float)}
    oldest = max((age for age in ages.values() if age not in _AGE_CODES), default=math.inf)
    codes = [code for code, age in ages.items() if age in _AGE_CODES]
    return [code for code in codes if ages[code] > max(2 * oldest, oldest + 40)]


def year_of(text: str) -> str | None:
    """A spreadsheet may save a date as its count of days from 1900. No year is in the future."""
    if re.fullmatch(r"[1-6]\d{4}([.,]\d+)?", text):
        return str((date(1899, 12, 30) + timedelta(int(text[:5]))).year)
    if short := _SHORT_YEAR.fullmatch(text):
        return str(date.today().year - (date.today().year - int(short[1])) % 100)
    return year[1] if (year := _YEAR.search(text)) else None


def coded(values: Sequence[Value | None], codes: Sequence[int] | np.ndarray) -> Coded:
    """In rising order, which packs best, and is the order to list them in."""

    def rank(value: Value) -> tuple[float, str]:
        if isinstance(value, float):
            return value, ""
        return (float(value) if _PLAIN.fullmatch(value) else math.inf), value.casefold()

    distinct = sorted({value for value in values if value is not None}, key=rank)
    places: dict[Value | None, int] = {value: k for k, value in enumerate(distinct, start=1)}
    return Coded(distinct, np.array([places.get(value, 0) for value in values])[codes])
