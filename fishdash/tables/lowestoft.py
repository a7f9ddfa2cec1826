"""Lowestoft files: a title, a type, the years, the ages, a shape, and then the numbers."""

import re
from pathlib import PurePosixPath
from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.vpa.table import MISSING, MOST_CELLS
from fishdash.tables.sheets import decode

# For each role, in the order of an index file: its type code, file names, and words in a title.
_ROLES = {
    "landings": (1, "la|ca|caton", r"tonnes|yield|landings"),
    "catch": (2, "cn|canum", r"catch"),
    "catch_weight": (3, "cw|weca", r"catch.*(weight|wt)|weight.*catch"),
    "stock_weight": (4, "sw|west", r"stock.*(weight|\.wt)|weight.* in (the )?stock"),
    "natural_mortality": (5, "nm|natmor", r"natural.mortality"),
    "maturity": (6, "mo|matprop", r"matur"),
    "f_before_spawning": (7, "pf|fprop", r"\bf before|prop\.f\b"),
    "m_before_spawning": (8, "pm|mprop", r"\bm before|prop\.m\b"),
}
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([ed][+-]?[0-9]{1,3})?", re.IGNORECASE)


class Lowestoft(NamedTuple):
    """`values` has a row for each year, and a column for each age unless the `shape` is 5."""

    title: str
    code: int
    years: tuple[int, int]
    ages: tuple[int, int]
    shape: int
    values: Floats

    def role(self, name: str, index: list[str]) -> str:
        """Codes are often wrong and titles sometimes, so an index or a name comes first."""
        path = PurePosixPath(name.replace("\\", "/").lower())
        if path.name in index[: len(_ROLES)]:
            return list(_ROLES)[index.index(path.name)]
        by_name = [
            role for role, (_, names, _) in _ROLES.items() if re.search(f"({names})$", path.stem)
        ]
        by_title = [
            role for role, (*_, words) in _ROLES.items() if re.search(words, self.title.lower())
        ]
        by_code = [role for role, (code, *_) in _ROLES.items() if code == self.code]
        if self.shape == 5 and ("landings" in by_name + by_title + by_code or self.code == 24):
            return "landings"
        # Two letters at the end of a name can be chance, so something else must bear them out.
        sure = [
            role
            for role in by_name
            if role in by_title + by_code or re.fullmatch(_ROLES[role][1], path.stem)
        ]
        roles = [role for role in (*sure, *by_title[::-1], *by_code) if role != "landings"]
        return roles[0] if roles else "catch"


def _lines(content: bytes) -> tuple[str, list[tuple[int, list[str]]]]:
    """The title, and the number and words of each later line that has any."""
    title, *lines = re.split(r"\r*\n|\r", decode(content)[0])
    words = (re.findall(r"[^\s,;]+", line.partition("#")[0]) for line in lines)
    return title.strip(), [(number, each) for number, each in enumerate(words, start=2) if each]


def read_index(content: bytes) -> list[str] | None:
    """The file names in an index, or None if this is not one."""
    _, lines = _lines(content)
    names = [words[0].lower() for _, words in lines[1:]]
    is_index = (
        len(lines) > 2
        and lines[0][1] == ["1"]
        and all(re.search(r"\.[a-z]{3}$", name) for name in names[:2])
    )
    return names if is_index else None


def read_lowestoft(content: bytes) -> Lowestoft | None:
    """None if the file does not begin as one. −1 is left as it is."""
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return None
    title, lines = _lines(content)
    head = [words[:count] for (_, words), count in zip(lines, (2, 2, 2, 1), strict=False)]
    flat = [word for words in head for word in words]
    if (
        len(flat) != 7
        or not all(re.fullmatch(r"[0-9]{1,4}", word) for word in flat)
        or any(_NUMBER.fullmatch(word) for word in lines[3][1][1:])
    ):
        return None
    _, code, first_year, last_year, first_age, last_age, shape = map(int, flat)
    years, ages = last_year - first_year + 1, last_age - first_age + 1
    if min(years, ages) < 1 or years * ages > MOST_CELLS:
        raise ScenarioError(
            f"Lines {lines[1][0]} and {lines[2][0]} must give rising years and ages, of at "
            f"most {MOST_CELLS:,} cells."
        )
    sizes = {1: (years, ages), 2: (1, ages), 3: (1, 1), 5: (years, 1)}
    if shape not in sizes:
        raise ScenarioError(
            f"Line {lines[3][0]} gives the shape {shape}, but must give 1, 2, 3 or 5."
        )
    values = _numbers(lines[4:], *sizes[shape])
    full = np.broadcast_to(values, (years, 1 if shape == 5 else ages)).copy()
    return Lowestoft(title, code, (first_year, last_year), (first_age, last_age), shape, full)


def _numbers(lines: list[tuple[int, list[str]]], rows: int, columns: int) -> Floats:
    """A row a line, with spare columns and rows ignored; or rows that run over several lines."""
    if lines and len(lines[0][1]) < columns:
        words = [(number, word) for number, each in lines for word in each]
        if len(words) != rows * columns:
            raise ScenarioError(
                f"Line {lines[0][0]} has {len(lines[0][1])} numbers, but the ages need {columns}."
            )
    else:
        if len(lines) < rows:
            raise ScenarioError(
                f"There are {len(lines)} lines of numbers, but the years need {rows}."
            )
        words = [(number, word) for number, each in lines[:rows] for word in each[:columns]]
        counts = [sum(map(bool, map(_NUMBER.fullmatch, each))) for _, each in lines[:rows]]
        for (number, each), count in zip(lines, counts, strict=False):
            # A line longer than the rest has a split number, such as 1,5, and not a spare column.
            if len(each) < columns or (count > columns and min(counts) == columns):
                raise ScenarioError(
                    f"Line {number} has {len(each)} numbers, but the ages need {columns}."
                )
    for number, word in words:
        if not _NUMBER.fullmatch(word) and word.lower() not in MISSING:
            raise ScenarioError(f"Line {number} has {quote(word)}, which is not a number.")
    values = [
        -1.0 if word.lower() in MISSING else float(word.lower().replace("d", "e"))
        for _, word in words
    ]
    return np.array(values).reshape(rows, columns)
