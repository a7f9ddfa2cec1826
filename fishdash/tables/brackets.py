"""Matrices as programs write them: [0 2; 0.5 0], [[0, 2], [0.5, 0]], or R's matrix(c(...))."""

import math
import re

from fishdash.tables.sheets import Allowance, Sheet
from fishdash.tables.text import decode, with_newlines

_LONGEST, _MOST = 2_000_000, 200
_NUMBERS = r"[\d\s.,;eE+-]*+"
_MATRIX = re.compile(
    rf"(?:\b(\w{{1,40}}) ?= ?(?:[\w.]{{1,20}}\()?)?\[(\s*+(?:\[{_NUMBERS}\][\s,]*+)++|{_NUMBERS})\]"
)
_R_MATRIX = re.compile(
    rf"(?:\b([\w.]{{1,40}}) ?(?:<-|=) ?)?matrix\((?:data ?= ?)?c\(({_NUMBERS})\)([^()]{{0,200}})"
)


def bracketed(content: bytes, splits: list[Sheet]) -> Sheet | None:
    """A sheet with each such matrix in a text under its name, or None if there is none.

    In a table of them, as COMADRE's, the name is the heading of the column.
    """
    if len(content) > _LONGEST or not (b"[" in content or b"(" in content):
        return None
    text = re.sub(r"[%#].*|\.\.\..*\n", "", with_newlines(decode(content)[0]))
    found = [
        (name or _heading(splits, body), _rows(body))
        for name, body in _MATRIX.findall(text)[:_MOST]
    ]
    found += [(name, _filled(body, rest)) for name, body, rest in _R_MATRIX.findall(text)]
    rows: list[list[str]] = []
    for name, matrix in found:
        if len(matrix) > 1 and len(matrix[0]) > 1:
            rows += [[name or "Untitled"], *matrix]
    return Sheet(Allowance().take(enumerate(rows)), "text in brackets", "\t") if rows else None


def _rows(body: str) -> list[list[str]]:
    lines = re.split(r"\]" if "[" in body else r"[;\n]", body)
    return [cells for line in lines if (cells := re.findall(r"[^\s,\[]+", line))]


def _heading(splits: list[Sheet], body: str) -> str:
    for sheet in splits:
        for cells in sheet.rows[1:_MOST]:
            if f"[{body}]" in cells:
                return str(sheet.cell(0, cells.index(f"[{body}]")))
    return ""


def _filled(body: str, arguments: str) -> list[list[str]]:
    """R fills a matrix by columns, unless it is told otherwise."""
    cells = re.findall(r"[^\s,]+", body)
    size, stated = math.isqrt(len(cells)), re.findall(r"\b\d+\b", arguments)
    if size**2 != len(cells) or set(stated) != {str(size)}:
        return []
    if re.search(r"\bT(RUE)?\b", arguments):
        return [cells[row * size : (row + 1) * size] for row in range(size)]
    return [cells[row::size] for row in range(size)]
