"""A series is anything that may be one of a stock's tables: a file, a sheet, a slot or a column."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cache

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.vpa.inputs import TABLES
from fishdash.tables.cells import is_name
from fishdash.tables.preview import NOT_USED, UNUSED, Choice, Part
from fishdash.tables.sheets import listed
from fishdash.tables.upload import Source
from fishdash.tables.vpa.year_age import YearAge
from fishdash.tables.words import STOCK_TABLES, named, plain, spoken_of

BIOLOGY = [key for key in TABLES if key not in ("catch", "terminal_f", "oldest_f")]
ROLES = {"catch": "Catch, in numbers"} | {key: TABLES[key].quantity.label for key in BIOLOGY}
SHARE_ROLES = [key for key in BIOLOGY if TABLES[key].quantity.high <= 1]
WITH_TOTAL = ROLES | {"total_catch": "Total catch in tonnes, as a check"} | NOT_USED

_SHORTEST_WORD = 4


class Evidence(IntEnum):
    """What a claim rests on, weakest first."""

    VALUES = 0
    CODE = 1
    INDEX = 2
    WORDS = 3
    NAME = 4


@dataclass(eq=False)
class Series:
    """`claim` is the kind in words.py that it seems to be. `at` is its column, if it is one.

    `load` reads it for a role. `words` may give its unit. It `is_plain` if no unknown heading
    tells against its being the table that the user has in mind, and `is_extra` if it only came
    along in the file of the catch. It `is_listed` in a Lowestoft index. One that `failed` has no
    table by year and age, and one with a `doubt` is a question. `aside` says why it is not used.
    """

    source: Source
    part: Part
    choice: Choice
    load: Callable[[str], YearAge]
    claim: str = ""
    evidence: Evidence = Evidence.VALUES
    at: int | None = None
    words: str = ""
    is_plain: bool = True
    is_lowestoft: bool = False
    is_listed: bool = False
    every_year: bool = False
    is_extra: bool = False
    failed: ScenarioError | None = None
    doubt: str = ""
    aside: str = ""
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        # Its values are looked at while its role is weighed, and again when it is used.
        self.load = cache(self.load)

    @property
    def name(self) -> str:
        if self.at is None:
            return self.part.name
        of = f" of {self.part.name}" if len(self.part.preview.parts) > 1 else ""
        return f"column {quote(self.part.heading(self.at))}{of}"

    def read(self, role: str, frame: YearAge) -> YearAge:
        """A table that has no years holds in all of the `frame`'s."""
        if self.every_year and role == "catch":
            raise ScenarioError("The catch needs a column of years.")
        table = self.load(role)
        if self.every_year:
            table.first_year = frame.first_year
            table.values = table.values.repeat(len(frame.values), axis=0)
        return table

    def remark(self, why: str) -> None:
        """Say why it is not used."""
        self.aside = why
        if self.at is None:
            self.part.remark = why

    def described(self, role: str, table: YearAge, several: bool) -> list[str]:
        head = f"{TABLES[role].quantity.label}: {self.name}"
        if self.is_lowestoft:
            first = f"{head}, {table.span}." if role == "catch" else f"{head}."
            return [first, *table.notes, *self.notes]
        span = f"{table.span}+" if table.plus_group else table.span
        span = "a value for each age, which holds in every year" if self.every_year else span
        how = f"Read {self.part.sheet.source}" if self.part.sheet and not several else head
        return [f"{how}{',' if several else ':'} {span}.", *table.notes, *self.notes]


def failing(error: ScenarioError) -> Callable[[str], YearAge]:
    def load(role: str) -> YearAge:
        raise error

    return load


def kind_in_title(text: str) -> str:
    """In "Catch at age: mean weight", a bare "catch" only says whose weight it is."""
    kinds = [kind for kind in spoken_of(text, STOCK_TABLES) if kind != "total_catch"]
    words = plain(text).split()
    counts = {"numbers", "number"} & set(words)
    if kinds[:1] in (["catch"], ["landings"]) and "weight" in kinds and not counts:
        return f"{kinds[0]}_weight"
    return kinds[0] if kinds else ""


def kind_in_name(name: str) -> tuple[str, Evidence]:
    """Short names such as "mo" or "west" are also words, so they count only as the whole name."""
    if kind := named(name, STOCK_TABLES):
        return kind, Evidence.NAME
    words = [word for word in plain(name).split() if len(word) > _SHORTEST_WORD or "aa" in word]
    kinds = [kind for word in words if (kind := named(word, STOCK_TABLES))]
    titled = kind_in_title(name)
    return titled or next(iter(kinds), ""), Evidence.WORDS


def claim_of(source: Source, title: str) -> tuple[str, Evidence]:
    """What a sheet's title, its tab and its file's name say, the nearest to the cells first."""
    by_name = [kind_in_name(name) for name in (source.tab, source.stem)]
    # A workbook's name speaks for a sheet only where it has no other.
    by_name = by_name[: 1 if source.tab and source.part.name.endswith(source.tab) else 2]
    exact = [each for each in by_name if each[0] and each[1] == Evidence.NAME]
    titled = kind_in_title(title)
    if exact and (titled in ("", "weight", exact[0][0]) or exact[0][0] not in (*ROLES, "weight")):
        return exact[0]
    return next(
        (each for each in [(titled, Evidence.WORDS), *by_name] if each[0]), ("", Evidence.VALUES)
    )


def unused_columns(found: list[Series]) -> list[str]:
    """Notes that name the unused columns of the tables that are used."""
    asides = {(each.part, each.at): each.aside for each in found}
    parts = dict.fromkeys(each.part for each in found if each.at is not None)
    parts |= dict.fromkeys(each.source.part for each in found if each.part is not each.source.part)
    notes = []
    for part in (part for part in parts if not part.is_unused and part.sheet):
        names = [
            (quote(part.heading(at)) if is_name(part.heading(at)) else f"column {at + 1}")
            + (f" ({aside})" if (aside := asides.get((part, at))) else "")
            for (at, flag), choice in sorted(part.choices.items(), key=lambda each: each[0][0] or 0)
            if at is not None and flag == "role" and choice.value == UNUSED
        ]
        notes += listed(f"Not used in {part.name}" if len(parts) > 1 else "Not used", names)
    return notes
