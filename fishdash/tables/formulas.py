"""Text in a CSV file that no spreadsheet runs as a formula, and that reads back as it was.

A spreadsheet may split on semicolons or tabs where we meant commas, and then ignores our
quotation marks. So a cell could begin after any of those, or after a line break.
"""

import re

_CELL_STARTS = r"(?<![^;\t\r\n])"
_RUNS = r"""(?=[ "']*+[-=+@\t\r])"""
_UNGUARDED, _GUARDED = re.compile(_CELL_STARTS + _RUNS), re.compile(f"{_CELL_STARTS}'{_RUNS}")


def guarded(text: str) -> str:
    return _UNGUARDED.sub("'", text)


def unguarded(text: str) -> str:
    return _GUARDED.sub("", text)
