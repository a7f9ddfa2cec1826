"""Bad input, described by its place and its cause."""

import json
from collections.abc import Iterable
from typing import NamedTuple

Path = tuple[str | int, ...]

_MOST_PROBLEMS_LISTED = 8
_LONGEST_QUOTE = 40


class Problem(NamedTuple):
    """`path` leads to the bad value in the scenario, and is empty if the whole input is bad."""

    path: Path
    message: str

    def __str__(self) -> str:
        place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in self.path)
        return f"{shorten(place.lstrip('.'), 80)}: {self.message}" if place else self.message


class ScenarioError(ValueError):
    """A scenario, file or link that cannot be used. Its text has a line for each problem."""

    def __init__(self, problems: str | Iterable[Problem]) -> None:
        self.problems = [Problem((), problems)] if isinstance(problems, str) else list(problems)
        super().__init__("\n".join(first_few([str(problem) for problem in self.problems])))


def first_few(lines: list[str]) -> list[str]:
    rest = len(lines) - _MOST_PROBLEMS_LISTED
    return lines if rest <= 1 else [*lines[:_MOST_PROBLEMS_LISTED], f"… and {rest} more."]


def shorten(text: str, most: int = _LONGEST_QUOTE) -> str:
    """Text that is safe to print in one line of a message."""
    text = text if len(text) <= most else text[: most - 1] + "…"
    return "".join(char if char.isprintable() else " " for char in text)


def quote(value: object) -> str:
    """A user's value as a message shows it."""
    if value is None or (isinstance(value, str) and not value.strip()):
        return "empty"
    if isinstance(value, str):
        return f'"{shorten(value)}"'
    if isinstance(value, float):
        return json.dumps(value).removesuffix(".0")
    if isinstance(value, int):
        return json.dumps(value) if abs(value) < 10**30 else "a number of over 30 digits"
    if isinstance(value, list | tuple):
        return "a list"
    return "an object" if isinstance(value, dict) else f"a {type(value).__name__}"
