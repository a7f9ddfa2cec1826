"""What each file, sheet and column is taken for, and the user's say in it.

A reader never decides alone. It puts each guess to a `Part`, which gives back the user's choice
if there is one, and keeps it for the dialog and the command line to show.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, NoReturn

from fishdash.scenario.errors import Problem, ScenarioError, quote, shorten
from fishdash.tables.sheets import Sheet, listed

Flag = Literal["role", "unit", "year", "species"]
Given = Mapping[str, Mapping[str, str]]
"""For each flag, the user's choices by the name of what they are for.

Beside the flags, "cells" has the block that is to be read of a file or sheet, such as "B2:E5".
"""

UNUSED = "unused"
NOT_USED = {UNUSED: "Not used"}


@dataclass
class Choice:
    """`value` is one of the `options`, or empty while it is open. `chosen` is by the user.

    `key` names its part or column for certain, and `name` as a person would. An open one may
    have a `question`, and the `answers` that are likeliest. `sought` is the role that the
    question wants one of several columns to have.
    """

    flag: Flag
    key: str
    name: str
    options: Mapping[str, str]
    value: str
    chosen: bool
    question: str = ""
    answers: Sequence[str] = ()
    sought: str = ""

    def suggest(self, value: str) -> None:
        if not self.chosen:
            self.value, self.question = value, ""

    def ask(self, question: str = "", *answers: str) -> None:
        if not self.chosen:
            self.value, self.question, self.answers = "", question, answers

    def word_answers(self, *texts: str) -> None:
        """While it is open, call each of the `answers` by these words, such as "Yes, join them"."""
        if not self.value:
            self.options = {**self.options, **dict(zip(self.answers, texts, strict=True))}

    def insist(self, question: str, *answers: str) -> None:
        """Ask, and go no further without the answer."""
        self.ask(question, *answers)
        if not self.value:
            raise ScenarioError(question)


@dataclass(eq=False)
class Part:
    """A file, a sheet, or one of several tables in a sheet.

    `sheets` are the ways to split it into cells, and `sheet` the one in use, with its headings in
    row `top`. `rows` and `columns` narrow what is shown, which is whole lines if `as_lines`.
    `remark` says why it is not used.
    """

    preview: "Preview"
    name: str
    sheets: list[Sheet]
    aliases: Sequence[str] = ()
    sheet: Sheet | None = None
    top: int | None = None
    rows: Sequence[int] | None = None
    columns: Sequence[int] | None = None
    remark: str = ""
    as_lines: bool = False
    choices: dict[tuple[int | None, Flag], Choice] = field(default_factory=dict)

    def heading(self, at: int) -> str:
        if self.sheet is None or self.top is None:
            return ""
        return str(self.sheet.cell(self.top, at)).removesuffix(".0")

    def _names(self, at: int | None) -> list[str]:
        own = [self.name, *self.aliases]
        if at is None:
            return own
        # A heading that runs over two lines can be given on one.
        spellings = dict.fromkeys((self.heading(at), " ".join(self.heading(at).split())))
        headed = [f"{part}{each}" for each in spellings for part in (*(f"{n}:" for n in own), "")]
        return [f"{name}#{at + 1}" for name in own] + (headed if self.heading(at) else [])

    def given(self, flag: Flag, at: int | None = None) -> str:
        """What the user chose for this part, or for its column `at`."""
        given = self.preview.given.get(flag, {})
        names = [name for name in self._names(at) if name in given]
        self.preview.heard.update((flag, name) for name in names)
        return given[names[0]] if names else ""

    def choose(
        self, flag: Flag, options: Mapping[str, str], guess: str, at: int | None = None
    ) -> Choice:
        key = name = self._names(at)[0]
        if at is not None and self.sheet and self.top is not None and self.heading(at):
            cells = self.sheet.rows[self.top]
            if cells.count(cells[at]) == 1:
                part = f"{self.name}:" if len(self.preview.parts) > 1 else ""
                name = part + self.heading(at)
        given = self.given(flag, at)
        known = given in options
        choice = Choice(flag, key, name, options, given if known else guess, known)
        self.choices[at, flag] = choice
        if given and not known:
            choice.insist(f"{quote(given)} is not a {flag} that {shorten(name, 80)} can have.")
        return choice

    @property
    def is_unused(self) -> bool:
        """Whether it has no role itself, or else none of its columns has."""
        if own := self.choices.get((None, "role")):
            return own.value == UNUSED
        return all(each.value == UNUSED for each in self.choices.values())

    @property
    def open_choices(self) -> list[Choice]:
        return [] if self.is_unused else [each for each in self.choices.values() if not each.value]


class Understood(NamedTuple):
    """What a table was taken to say, which ends the preview: a sentence and a small bar chart.

    For example "295 walleye, 200 to 600 mm, in 2 years.", with the `bars` ("200", 12), ("250", 40)
    and so on, and the `caption` "Fish by length (mm)". Without bars there is no chart.
    """

    sentence: str
    bars: Sequence[tuple[str, float]] = ()
    caption: str = ""


@dataclass
class Preview:
    """`heard` has the flag and name of each of the user's choices that found its place.

    A reader that has read its table sets `understood`. `uncut` has each file and sheet as it was
    written, by name, for the user to point at a block in. `codes` are a survey's species codes.
    """

    given: Given = field(default_factory=dict)
    parts: list[Part] = field(default_factory=list)
    heard: set[tuple[str, str]] = field(default_factory=set)
    understood: Understood | None = None
    uncut: dict[str, list[Sheet]] = field(default_factory=dict)
    codes: list[Choice] = field(default_factory=list)

    def add(self, name: str, sheets: list[Sheet], *aliases: str, remark: str = "") -> Part:
        taken = {part.name for part in self.parts}
        names = (f"{name} ({k})" if k > 1 else name for k in range(1, len(taken) + 2))
        name = next(each for each in names if each not in taken)
        self.parts.append(
            Part(self, name, sheets, aliases, next(iter(sheets), None), remark=remark)
        )
        return self.parts[-1]

    @property
    def open_choices(self) -> list[Choice]:
        return [choice for part in self.parts for choice in part.open_choices]

    def settle(self) -> None:
        """Stop here if any question is open."""
        if questions := dict.fromkeys(each.question for each in self.open_choices if each.question):
            raise ScenarioError(Problem((), question) for question in questions)

    def notes(self) -> list[str]:
        """The parts that are not used, by name."""
        names = [
            shorten(part.name, 120) + (f" ({part.remark})" if part.remark else "")
            for part in self.parts
            if part.is_unused
        ]
        return listed("Not used", names, most=40)


def ask_among(choices: Iterable[Choice], question: str, role: str = "") -> NoReturn:
    """One question, which giving any of these a role, or that `role`, answers."""
    for choice in choices:
        choice.ask(question)
        choice.sought = role
    raise ScenarioError(question)
