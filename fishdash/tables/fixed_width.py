"""Text whose columns are lined up with spaces, as in a printed report."""

import re
from collections.abc import Sequence

from fishdash.scenario.numbers import readings

Span = tuple[int, int]
"""A column's first character in a line, and the one after its last."""

_JUDGED = 100_000
_WORD, _PHRASE = re.compile(r"\S+"), re.compile(r"\S+(?: \S+)*")


def _is_data(line: str) -> bool:
    cells = _PHRASE.findall(line)
    return len(cells) > 1 and any(map(readings, cells))


def column_spans(text: str) -> list[Span]:
    """Where the columns are. Empty if they do not line up, or if splitting at spaces will do."""
    lines = [line for line in text[:_JUDGED].split("\n")[:500] if re.search(r"\w", line)]
    data = [k for k, line in enumerate(lines) if _is_data(line)]
    # Titles may hold a number too, but seldom for three lines running.
    start = next((k for k, third in zip(data, data[2:], strict=False) if third == k + 2), 0)
    if not start or '"' in text[:_JUDGED]:
        return []
    heading, rows = lines[start - 1], [lines[k] for k in data if k >= start]
    if not re.search(r"[^\W\d]{2}", heading):
        return []
    if all(len(row.split()) == len(heading.split()) for row in rows):
        return []
    spans: list[Span] = []
    for left, right in sorted(
        {m.span() for row in (heading, *rows) for m in _PHRASE.finditer(row)}
    ):
        if spans and left < spans[-1][1]:
            spans[-1] = spans[-1][0], max(right, spans[-1][1])
        else:
            spans.append((left, right))
    is_one_each = len(spans) == len(_PHRASE.findall(heading))
    return spans if is_one_each and all(cells_of(heading, spans)) else []


def cells_of(line: str, spans: Sequence[Span]) -> list[str]:
    """Each word goes whole to the column that it overlaps most, or is nearest to."""
    cells = [""] * len(spans)
    for word in _WORD.finditer(line):
        start, end = word.span()
        overlaps = [min(end, right) - max(start, left) for left, right in spans]
        at = overlaps.index(max(overlaps))
        cells[at] = f"{cells[at]} {word[0]}".lstrip()
    return cells
