"""Matrices as programs write them: [0 2; 0.5 0] in MATLAB, or [[0, 2], [0.5, 0]] in Python."""

import re

from fishdash.tables.sheets import Allowance, Sheet
from fishdash.tables.text import decode, with_newlines

_LONGEST = 2_000_000
_NUMBERS = r"[\d\s.,;eE+-]*+"
_MATRIX = re.compile(
    rf"(?:\b(\w{{1,40}}) ?= ?(?:[\w.]{{1,20}}\()?)?\[(\s*+(?:\[{_NUMBERS}\][\s,]*+)++|{_NUMBERS})\]"
)


def bracketed(content: bytes) -> Sheet | None:
    """A sheet with each such matrix in a text under its name, or None if there is none."""
    if len(content) > _LONGEST:
        return None
    text = re.sub(r"[%#].*|\.\.\..*\n", "", with_newlines(decode(content)[0]))
    rows: list[list[str]] = []
    for name, body in _MATRIX.findall(text):
        lines = re.split(r"\]" if "[" in body else r"[;\n]", body)
        matrix = [cells for line in lines if (cells := re.findall(r"[^\s,\[]+", line))]
        if len(matrix) > 1 and len(matrix[0]) > 1:
            rows += [[name or "Untitled"], *matrix]
    return Sheet(Allowance().take(enumerate(rows)), "text in brackets", "\t") if rows else None
