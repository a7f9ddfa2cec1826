"""A lesson file, which is TOML. docs/teachers.md describes it."""

import codecs
import re
import tomllib
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool, StrictInt

from fishdash.scenario.base import Checked, Part
from fishdash.scenario.errors import Problem, ScenarioError, quote

LARGEST_LESSON = 200_000
MOST_STEPS, MOST_CHANGES = 20, 50

_Name = Annotated[str, Field(max_length=200)]
_Text = Annotated[str, Field(max_length=1500)]
_Changes = Annotated[dict[str, Any], Field(default_factory=dict, max_length=MOST_CHANGES)]
_Names = Annotated[list[_Name], Field(max_length=40)]

_FIRST_LESSON_KEYS = {"format", "title", "summary", "step"}
_FIRST_STEP_KEYS = {"page", "example", "link", "prepare", "cover", "ask", "choices", "answer"} | {
    "set", "point", "explain", "check",
}  # fmt: skip


class Step(Part):
    """A prediction has `choices`, a task has a `goal`, and a question in words says `write`."""

    page: _Name | None = None
    example: _Name | None = None
    link: str | None = None
    prepare: _Changes
    cover: StrictBool = False
    show: _Names | None = None
    watch: _Names | None = None
    hold: Annotated[_Names, Field(default_factory=list)]
    controls: Annotated[_Names, Field(default_factory=list)]
    ask: _Text
    choices: Annotated[list[_Name], Field(min_length=2, max_length=5)] | None = None
    answer: StrictInt | None = None
    goal: Annotated[list[_Name], Field(min_length=1, max_length=20)] | None = None
    write: StrictBool = False
    set: _Changes
    point: _Name = ""
    explain: _Text = ""
    check: Annotated[_Names, Field(default_factory=list)]

    @property
    def kind(self) -> str:
        return "task" if self.goal else "written" if self.write else "prediction"

    def faults(self) -> Iterator[str]:
        if self.example and self.link:
            yield 'It has both "example" and "link". Keep one.'
        if bool(self.choices) + bool(self.goal) + self.write != 1:
            yield 'It needs just one of "choices", "goal" and "write = true".'
        elif self.choices and not 1 <= (self.answer or 0) <= len(self.choices):
            yield (
                f'"answer" is {quote(self.answer)}, but must be the number of a choice, '
                f"from 1 to {len(self.choices)}."
            )
        elif self.goal and not self.set:
            yield 'A task needs a "set" that meets its goal, which also says what may be changed.'


class Lesson(Checked):
    """In a `literal` one, braces are only text.

    A `bare` one has just the charts and controls that each step names. `only` is an older form
    of that, which leaves all the sliders.
    """

    format: Literal[1]
    title: _Name
    summary: _Name = ""
    literal: StrictBool = False
    only: StrictBool = False
    bare: StrictBool = False
    step: Annotated[list[Step], Field(min_length=1, max_length=MOST_STEPS)]

    @property
    def has_only_first_keys(self) -> bool:
        """Whether the first release, which had no `show`, knew every key in it."""
        return self.model_fields_set <= _FIRST_LESSON_KEYS and all(
            {"explain"} <= step.model_fields_set <= _FIRST_STEP_KEYS for step in self.step
        )

    def conflicts(self) -> Iterator[Problem]:
        if not (self.step[0].example or self.step[0].link):
            yield Problem(("step", 0), 'The first step needs an "example" or a "link" to open.')
        for index, step in enumerate(self.step):
            yield from (Problem(("step", index), fault) for fault in step.faults())


def read_lesson(content: bytes) -> Lesson:
    if len(content) > LARGEST_LESSON:
        raise ScenarioError(f"A lesson may be at most {LARGEST_LESSON // 1000} kB.")
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
        # TOML's reader is slow on a key with thousands of dotted parts.
        if re.search(r"(?m)^(?:[^\n.=]*+\.){200}", text):
            raise RecursionError
        data = tomllib.loads(re.sub(r"\r\n?", "\n", text))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise ScenarioError(f"Line {line} is not UTF-8 text. Save it again as UTF-8.") from None
    except ValueError as error:
        raise ScenarioError(f"The file is not valid TOML: {error}.") from None
    except RecursionError:
        raise ScenarioError("The file's lists and tables are nested too deeply.") from None
    try:
        return Lesson.check(data)
    except ScenarioError as error:
        raise ScenarioError(
            Problem((), f"Step {int(path[1]) + 1}: {message}" if path[1:] else message)
            for path, message in error.problems
        ) from None
