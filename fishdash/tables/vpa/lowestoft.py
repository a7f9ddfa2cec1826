"""Lowestoft files: a title, a type, the years, the ages, a shape, and then the numbers."""

import io
import re
from collections.abc import Iterator
from itertools import accumulate, islice
from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.vpa.table import MISSING, MOST_CELLS, MOST_ROWS
from fishdash.tables.cells import ERROR
from fishdash.tables.sheets import MOST_COLUMNS
from fishdash.tables.text import decode, with_newlines
from fishdash.tables.upload import MOST_FILES, is_workbook

_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([ed][+-]?[0-9]{1,3})?", re.IGNORECASE)
_LONGEST_TITLE, _MOST_WORDS = 300, 4 * MOST_CELLS


class _Line(NamedTuple):
    """`text` is without any comment."""

    number: int
    words: list[str]
    text: str


class Lowestoft(NamedTuple):
    """`values` has a row for each year, and a column for each age unless the `shape` is 5.

    `unused` tells of any numbers beyond the years and ages that the file declares.
    """

    title: str
    code: int
    years: tuple[int, int]
    ages: tuple[int, int]
    shape: int
    values: Floats
    unused: str


def _lines(content: bytes) -> tuple[str, Iterator[_Line]]:
    """The title, and each later line that has any words."""
    file = io.StringIO(with_newlines(decode(content)[0]))

    def lines() -> Iterator[_Line]:
        for number, line in enumerate(file, start=2):
            mark = line.find("#")
            text = line if mark < 0 or ERROR.match(line, mark) else line[:mark]
            words = islice(re.finditer(r"[^\s,;]+", text), MOST_COLUMNS + 1)
            if found := [word[0] for word in words]:
                yield _Line(number, found, text)

    return file.readline().strip()[:_LONGEST_TITLE], lines()


def read_index(content: bytes) -> list[str] | None:
    """The file names in an index, or None if this is not one."""
    if is_workbook(content):
        return None
    try:
        lines = list(islice(_lines(content)[1], MOST_FILES))
    except ScenarioError:
        return None
    names = [re.split(r"[/\\]", line.words[0].lower())[-1] for line in lines[1:]]
    is_index = (
        len(lines) > 2
        and lines[0].words == ["1"]
        and all(re.search(r"\.[a-z]{3}$", name) for name in names[:2])
    )
    return names if is_index else None


def read_lowestoft(content: bytes) -> Lowestoft | None:
    """None if the file does not begin as one. −1 is left as it is."""
    if is_workbook(content):
        return None
    title, rest = _lines(content)
    lines = list(islice(rest, 4))
    head = [line.words[:count] for line, count in zip(lines, (2, 2, 2, 1), strict=False)]
    flat = [word for words in head for word in words]
    if (
        len(flat) != 7
        or not all(re.fullmatch(r"[0-9]{1,30}", word) for word in flat)
        or len(flat[-1]) > 1
        or any(_NUMBER.fullmatch(word) for word in lines[3].words[1:])
    ):
        return None
    _, code, first_year, last_year, first_age, last_age, shape = map(int, flat)
    years, ages = last_year - first_year + 1, last_age - first_age + 1
    if (
        not (1 <= years <= MOST_ROWS and 1 <= ages <= MOST_CELLS // years)
        or last_year > 9999
        or last_age >= MOST_COLUMNS
    ):
        raise ScenarioError(
            f"Lines {lines[1].number} and {lines[2].number} must give rising years and ages, of at "
            f"most {MOST_ROWS:,} years and {MOST_CELLS:,} cells."
        )
    sizes = {1: (years, ages), 2: (1, ages), 3: (1, 1), 5: (years, 1)}
    if shape not in sizes:
        raise ScenarioError(
            f"Line {lines[3].number} gives the shape {shape}, but must give 1, 2, 3 or 5."
        )
    body, (rows, columns) = _body(rest), sizes[shape]
    values, unused = _numbers(body, rows, columns)
    if unused and rows > 1 and values[:, 0].tolist() == list(range(first_year, last_year + 1)):
        raise ScenarioError(f"Line {body[0].number} begins with its year. Take the years out.")
    full = np.broadcast_to(values, (years, 1 if shape == 5 else ages)).copy()
    span = (first_year, last_year), (first_age, last_age)
    return Lowestoft(title, code, *span, shape, full, unused)


def _body(lines: Iterator[_Line]) -> list[_Line]:
    body, words = [], 0
    for line in lines:
        body.append(line)
        words += len(line.words)
        if len(line.words) > MOST_COLUMNS or words > _MOST_WORDS:
            raise ScenarioError(
                f"The file is past the limit of {MOST_COLUMNS:,} numbers a line or "
                f"{_MOST_WORDS:,} in all, at line {line.number:,}."
            )
    return body


def _numbers(lines: list[_Line], rows: int, columns: int) -> tuple[Floats, str]:
    """A row a line, with spare columns and rows told of; or rows that run over several lines."""
    unused = ""
    if lines and len(lines[0].words) < columns:
        words = [(line.number, word) for line in lines for word in line.words]
        if len(words) != rows * columns:
            raise ScenarioError(
                f"Line {lines[0].number} has {len(lines[0].words)} numbers, but the ages need "
                f"{columns}."
            )
        ends = set(accumulate(len(line.words) for line in lines))
        # Rows may run on regardless of lines, but then every line is full except the last.
        width = len(lines[0].words)
        runs_on = ends == {*range(width, len(words), width), len(words)}
        for end in range(columns, len(words), columns):
            if end not in ends and not runs_on:
                raise ScenarioError(
                    f"A year ends in the middle of line {words[end][0]}. The ages need {columns} "
                    "numbers for each."
                )
    else:
        if len(lines) < rows:
            raise ScenarioError(
                f"There are {len(lines)} lines of numbers, but the years need {rows}."
            )
        words = [(line.number, word) for line in lines[:rows] for word in line.words[:columns]]
        unused = _unused(lines, rows, columns)
    for number, word in words:
        if not _NUMBER.fullmatch(word) and word.lower() not in MISSING:
            raise ScenarioError(f"Line {number} has {quote(word)}, which is not a number.")
    values = [
        -1.0 if word.lower() in MISSING else float(word.lower().replace("d", "e"))
        for _, word in words
    ]
    return np.array(values).reshape(rows, columns), unused


def _unused(lines: list[_Line], rows: int, columns: int) -> str:
    """What lies beyond the declared years and ages. A split number, such as 1,5, is refused."""
    counts = [
        sum(bool(_NUMBER.fullmatch(word)) or word.lower() in MISSING for word in line.words)
        for line in lines
    ]
    fewest = min(counts[:rows])
    for (number, words, text), count in zip(lines[:rows], counts, strict=False):
        inner_comma = re.search(r"\d,\d", text) and (
            re.search(r"\d[\s;]+[\d-]", text) or (columns == 1 and "." not in text)
        )
        if len(words) < columns or (count > columns and (fewest == columns or inner_comma)):
            problem = f"Line {number} has {len(words)} numbers, but the ages need {columns}."
            if inner_comma:
                problem += " Write decimals with a point, and no thousands separators."
            raise ScenarioError(problem)
    # A row that holds for every year is often written out for each of them.
    later = [
        line.number
        for line in lines[rows:]
        if _NUMBER.fullmatch(line.words[0]) and (rows > 1 or line.words != lines[0].words)
    ]
    beyond = [f"after the first {columns} of each line"] if max(counts[:rows]) > columns else []
    beyond += [f"from line {number} on" for number in later[:1]]
    return f"the numbers {' and '.join(beyond)} are not used." if beyond else ""
