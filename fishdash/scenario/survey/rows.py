"""A survey's rows, packed small enough to travel with every request and to go in a saved file."""

import base64
import math
import zlib
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import orjson

from fishdash.model.numerics import Floats, Ints
from fishdash.scenario.errors import Problem, ScenarioError, quote

MOST_FISH_ROWS, MOST_KEPT_COLUMNS = 500_000, 16
LONGEST_PACKED = 9_500_000
"""It leaves room for the other keys within the limit on a scenario file."""

MOST_LINES = 1_100_000
"""A spreadsheet may save all of its 1,048,576 rows. Blank ones keep the fishes' row numbers."""

MOST_NAMES = 2000
"""The different values in a column to pick fish by."""

_LONGEST_HEAD, _MOST_SHEETS = 30_000_000, 50_000
_TOO_MANY = f"The survey is past the limit of {MOST_FISH_ROWS:,} rows."

Value = str | float


class Coded(NamedTuple):
    """A column: each row's code is 0 where it is blank, and else 1 + its place among `values`."""

    values: Sequence[Value]
    codes: Ints

    @property
    def texts(self) -> list[str]:
        return [as_text(value) for value in self.values]

    def numbers(self, factor: float = 1) -> Floats:
        """NaN for a blank or for text. Six decimals are kept, so that 8 in is 203.2 mm."""
        known = [math.nan if isinstance(value, str) else value for value in self.values]
        return (np.clip([math.nan, *known], -1e12, 1e12) * factor).round(6)[self.codes]


class FishRows(NamedTuple):
    """Columns by heading. `first_row` is the number that a spreadsheet gives the first row.

    Rows from several sheets are numbered on from the first. `sheets` then has each one's name, the
    number of its first row here, and the number of that row in the sheet.
    """

    columns: Mapping[str, Coded]
    first_row: int = 2
    sheets: Sequence[tuple[str, int, int]] = ()

    def place(self, row: int) -> str:
        for name, here, there in reversed(self.sheets):
            if row >= here:
                return f"Row {row - here + there:,} of {name}"
        return f"Row {row:,}"

    @property
    def length(self) -> int:
        return len(next(iter(self.columns.values())).codes)


def as_text(value: Value) -> str:
    return value if isinstance(value, str) else f"{value:.15g}"


def from_lists(lists: Mapping[str, object]) -> FishRows:
    """From a list of numbers, texts and nulls for each heading. Only the shape is checked here."""
    columns = {}
    for heading, cells in lists.items():
        if not isinstance(heading, str) or not isinstance(cells, list):
            raise ScenarioError('"rows" must give a list of values under each heading.')
        for row, cell in enumerate(cells):
            if not (cell is None or isinstance(cell, (str, int, float))):
                message = f"It is {quote(cell)}, but must be a number, text or null."
                raise ScenarioError([Problem((heading, row), message)])
        places: dict[Value, int] = {}
        values = map(_as_value, cells)
        codes = [0 if each == "" else places.setdefault(each, len(places) + 1) for each in values]
        columns[heading] = Coded(list(places), np.array(codes, dtype=np.intp))
    lengths = {len(each.codes) for each in columns.values()}
    if len(lengths) != 1 or not 0 < max(lengths) <= MOST_FISH_ROWS:
        raise ScenarioError(
            f'"rows" needs lists of the same length, which is from 1 to {MOST_FISH_ROWS:,}.'
        )
    return FishRows(columns)


def _as_value(cell: Value | None) -> Value:
    """Empty for a blank. What cannot be kept as a number, such as true or 1e300, becomes text."""
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, str):
        return cell[:200]
    return cell if type(cell) is not bool and abs(cell) < 1e18 else quote(cell).upper()


def _is_value(cell: object) -> bool:
    if isinstance(cell, str):
        return cell != "" and len(cell) <= 200
    return isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e18


def _width(values: Sequence[Value]) -> int:
    return max(1, -(-len(values).bit_length() // 8))


def pack(rows: FishRows) -> str:
    """A line of JSON, then each column's codes a byte at a time, low bytes first; zlib; base64."""
    if len(rows.columns) > MOST_KEPT_COLUMNS:
        raise ScenarioError(f"At most {MOST_KEPT_COLUMNS} columns can be kept. Leave some out.")
    head = {
        "rows": rows.length,
        "first_row": rows.first_row,
        "sheets": rows.sheets,
        "values": {heading: each.values for heading, each in rows.columns.items()},
    }
    planes = [
        (each.codes >> 8 * byte).astype(np.uint8).tobytes()
        for each in rows.columns.values()
        for byte in range(_width(each.values))
    ]
    packed = base64.b64encode(zlib.compress(b"".join([orjson.dumps(head), b"\n", *planes]), 4))
    if len(packed) > LONGEST_PACKED:
        raise ScenarioError(
            "The fish are too many to keep with all of these columns. Leave out some of the "
            "columns to pick by, or round the weights."
        )
    return packed.decode()


def unpack(text: str) -> FishRows:
    """A file's limits hold here too. They are checked on the bytes, before any column is made."""
    try:
        stream = zlib.decompressobj()
        line, _, body = stream.decompress(base64.b64decode(text), _LONGEST_HEAD).partition(b"\n")
        head, columns = orjson.loads(line), {}
        count, first_row, lists = head["rows"], head["first_row"], head["values"]
        if count > MOST_LINES:
            raise ScenarioError([Problem(("rows",), _TOO_MANY)])
        if (
            count <= 0
            or not 0 < len(lists) <= MOST_KEPT_COLUMNS
            or len(head["sheets"]) > _MOST_SHEETS
        ):
            raise ValueError("too many")
        if max(map(len, lists.values())) > MOST_FISH_ROWS:
            raise ScenarioError([Problem(("rows",), _TOO_MANY)])
        size = count * sum(map(_width, lists.values()))
        body += stream.decompress(stream.unconsumed_tail, max(size - len(body), 1))
        every_byte = np.frombuffer(body, np.uint8).reshape(-1, count)
        if np.count_nonzero(every_byte.max(axis=0)) > MOST_FISH_ROWS:
            raise ScenarioError([Problem(("rows",), _TOO_MANY)])
        planes = iter(every_byte)
        for heading, values in lists.items():
            codes = sum(next(planes).astype(np.intp) << 8 * byte for byte in range(_width(values)))
            if np.max(codes) > len(values) or not all(map(_is_value, values)):
                raise ValueError("a code has no value")
            columns[heading] = Coded(list(values), np.asarray(codes))
        sheets = [(str(name), int(here), int(there)) for name, here, there in head["sheets"]]
        return FishRows(columns, min(max(int(first_row), 1), MOST_LINES), sheets)
    except ScenarioError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError, StopIteration, zlib.error):
        message = "The survey's fish are lost, damaged or cut short. Import their file again."
        raise ScenarioError([Problem(("rows",), message)]) from None
