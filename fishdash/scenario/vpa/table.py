"""A scenario's value that may be one number, a list, or a table with a row for each year."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from fishdash.scenario.errors import Path, Problem, ScenarioError, quote
from fishdash.scenario.fields import Quantity, QuantityError

MOST_ROWS, MOST_CELLS = 1000, 50_000
MISSING = frozenset(("", "na", "n/a", "nan", "null", "-", "–", ".", "-1", "−1", "#n/a"))

Values = float | Sequence[float | None] | Sequence[Sequence[float | None]] | None
"""One number, a list or a list of rows. None is a missing number."""

_MOST_PROBLEMS = 50
_DEPTHS = ("a number", "a list of numbers", "a list of rows")


@dataclass(frozen=True)
class Nested:
    """Metadata for `typing.Annotated`. With `missing`, null, "NA" and −1 all become None."""

    quantity: Quantity
    depths: tuple[int, ...] = (0, 1, 2)
    missing: bool = False

    def read(self, value: Any) -> Values:
        value = value.tolist() if isinstance(value, np.ndarray) else value
        label = self.quantity.label
        is_list = isinstance(value, list | tuple)
        depth = is_list + bool(is_list and value and isinstance(value[0], list | tuple))
        if depth not in self.depths or (depth and not value) or (depth == 2 and not value[0]):
            wanted = " or ".join(_DEPTHS[each] for each in self.depths)
            raise ScenarioError(
                f"{label} is {'empty' if value in ([], [[]]) else quote(value)}, but must "
                f"be {wanted}."
            )
        too_many_cells = depth == 2 and len(value) * len(value[0]) > MOST_CELLS
        if too_many_cells or (depth and len(value) > MOST_ROWS):
            raise ScenarioError(
                f"{label} is past the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells."
            )
        problems: list[Problem] = []

        def number(cell: object, *path: int) -> float | None:
            if type(cell) is float and self.quantity.low <= cell <= self.quantity.high:
                return cell
            if self.missing and _is_missing(cell):
                return None
            try:
                return self.quantity.read(cell)
            except QuantityError as error:
                problems.append(Problem(path, f"{label}{_where(path)} {error.complaint}"))
                return None

        result: Values
        if depth == 0:
            result = number(value)
        elif depth == 1:
            result = [number(cell, i) for i, cell in enumerate(value)]
        else:
            for i, row in enumerate(value):
                if not isinstance(row, list | tuple) or len(row) != len(value[0]):
                    message = (
                        f"Row {i + 1} of {label.lower()} must have {len(value[0])} entries, as "
                        "the first has."
                    )
                    raise ScenarioError([Problem((i,), message)])
            result = [
                [number(cell, i, j) for j, cell in enumerate(row)] for i, row in enumerate(value)
            ]
        if problems:
            raise ScenarioError(problems[:_MOST_PROBLEMS])
        return result

    def __get_pydantic_core_schema__(
        self, source: object, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


def _is_missing(cell: object) -> bool:
    if isinstance(cell, str):
        return cell.strip().lower() in MISSING
    return cell is None or cell == -1


def _where(path: Path) -> str:
    match path:
        case (int(row), int(column)):
            return f" in row {row + 1}, column {column + 1}"
        case (int(entry),):
            return f" in entry {entry + 1}"
    return ""
