"""Square matrices in a scenario, and the single rates in them that get sliders."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import Field, GetCoreSchemaHandler
from pydantic_core import core_schema

from fishdash.model.numerics import Floats
from fishdash.scenario.base import Part
from fishdash.scenario.errors import Path, Problem, ScenarioError, quote
from fishdash.scenario.fields import Quantity, QuantityError

MOST_STAGES = 500
RATES_PER_PAGE = 12
Names = Annotated[list[Annotated[str, Field(max_length=60)]], Field(max_length=MOST_STAGES)]

_ROUNDING = 1e-9
_MOST_PROBLEMS = 50
_MOST_RATES = 1500


@dataclass(frozen=True)
class Square:
    """A square matrix of a quantity, as metadata for `typing.Annotated`. Columns are "from".

    In a matrix of `shares`, no column sums to more than 1, beyond rounding. In one of
    `moves`, the diagonal is whoever stays, and may be left 0.
    """

    quantity: Quantity
    shares: bool = False
    moves: bool = False

    def read(self, value: object) -> list[list[float]]:
        rows = value.tolist() if isinstance(value, np.ndarray) else value
        label = self.quantity.label
        if not isinstance(rows, list | tuple) or not all(
            isinstance(row, list | tuple) for row in rows
        ):
            raise ScenarioError(f"{label} is {quote(rows)}, but must be a list of rows of numbers.")
        if not 1 <= len(rows) <= MOST_STAGES:
            raise ScenarioError(f"{label} has {len(rows)} rows, but needs from 1 to {MOST_STAGES}.")
        for index, row in enumerate(rows):
            if len(row) != len(rows):
                message = (
                    f"Row {index + 1} of {label.lower()} has {len(row)} entries, but a square "
                    f"matrix of {len(rows)} rows needs {len(rows)}."
                )
                raise ScenarioError([Problem((index,), message)])
        matrix = self._numbers(rows)
        if self.shares and (problems := list(self._columns(matrix))):
            raise ScenarioError(problems)
        return matrix.tolist()

    def _numbers(self, rows: Sequence[Sequence[Any]]) -> Floats:
        """Plain numbers in range are taken at once, and only the rest are read one by one."""
        # A share just above 1 is left for its column's sum to report.
        high = 2 if self.shares else self.quantity.high
        plain = [
            [x if type(x) in (float, int) and 0 <= x <= high else math.nan for x in row]
            for row in rows
        ]
        matrix = np.array(plain, float)
        problems = []
        for row, column in np.argwhere(np.isnan(matrix)).tolist():
            try:
                matrix[row, column] = self.quantity.read(rows[row][column])
            except QuantityError as error:
                subject = f"{self.quantity.label} in row {row + 1}, column {column + 1}"
                problems.append(Problem((row, column), f"{subject} {error.complaint}"))
                if len(problems) == _MOST_PROBLEMS:
                    break
        if problems:
            raise ScenarioError(problems)
        return matrix + 0.0

    def _columns(self, matrix: Floats) -> Iterator[Problem]:
        totals = matrix.sum(axis=0)
        short = self.moves & (matrix.diagonal() > 0) & (totals < 1 - _ROUNDING)
        for column in np.flatnonzero((totals > 1 + _ROUNDING) | short).tolist():
            rule = (
                "1, or have 0 on the diagonal"
                if short[column]
                else 'at most 1: a column is "from", and no more fish can arrive than set out'
            )
            yield Problem(
                (int(matrix[:, column].argmax()), column),
                f"Column {column + 1} of {self.quantity.label.lower()} sums to "
                f"{totals[column]:.10g}, but must sum to {rule}.",
            )

    def __get_pydantic_core_schema__(
        self, source: object, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


def shares(matrix: list[list[float]]) -> Floats:
    """A checked matrix of shares, with any rounding above 1 taken out of its columns."""
    values = np.array(matrix)
    return values / np.maximum(values.sum(axis=0), 1)


def same_length(
    part: Part, keys: Iterable[str], count: int, what: str, path: Path = ()
) -> Iterator[Problem]:
    """Each of these lists that is given must have `count` entries. `path` leads to the part."""
    for key in keys:
        if (values := getattr(part, key)) is not None and len(values) != count:
            needs = f"needs one for each of the {count} {what}"
            yield Problem((*path, key), f'"{key}" has {len(values)} entries, but {needs}.')


def numbered_names(names: Sequence[str], kind: str) -> list[str]:
    """The names as typed, with one such as "Stage 2" in place of each that is empty."""
    return [name.strip() or f"{kind} {i + 1}" for i, name in enumerate(names)]


def move_label(names: Sequence[str], source: int, to: int) -> str:
    """The name of a rate in a matrix, such as "Juvenile → Adult" or "Adult stays"."""
    return f"{names[source]} stays" if source == to else f"{names[source]} → {names[to]}"


class Rate(NamedTuple):
    """One number that can be given a slider. `most` is 1 or less for a share."""

    place: str
    label: str
    value: float
    most: float


def age_rates(place: str, label: str, values: Sequence[float], most: float) -> list[Rate]:
    """A rate for each entry of the list at `place`, named by `label` and then its age."""
    return [Rate(f"{place}.{age}", f"{label} {age}", each, most) for age, each in enumerate(values)]


class Slider(Part):
    place: str = Field(max_length=60)
    top: Annotated[float, Quantity("End of a slider", 1e-300, 1e300, "")]


class RatesView(Part):
    """The rates that have sliders now. They are kept here so that a drag cannot move them."""

    rate_page: Annotated[int, Quantity("Page of rates", 1, 1e5, "", whole=True)] = 1
    sliders: Annotated[list[Slider], Field(max_length=RATES_PER_PAGE)] = Field(default_factory=list)

    def matrix_rates(
        self, key: str, matrix: Floats, label: Callable[[int, int], str], is_share: bool
    ) -> list[Rate]:
        """A matrix's entries that are not 0 or already have a slider, column by column.

        `label` names one from its column and row.
        """
        wanted = matrix > 0
        for slider in self.sliders:
            name, *indices = slider.place.rsplit(".", 2)
            inside = all(i.isdecimal() and int(i) < len(matrix) for i in indices)
            if name == key and len(indices) == 2 and inside:
                wanted[int(indices[0]), int(indices[1])] = True
        room = 1 - matrix.sum(axis=0) + matrix if is_share else np.full_like(matrix, 1e15)
        rates = []
        for column, row in np.argwhere(wanted.T)[:_MOST_RATES].tolist():
            value, most = float(matrix[row, column]), round(float(room[row, column]), 12)
            rates.append(Rate(f"{key}.{row}.{column}", label(column, row), value, most))
        return rates

    def paged(self, rates: Sequence[Rate]) -> list[Rate]:
        first = min(self.rate_page - 1, max(len(rates) - 1, 0) // RATES_PER_PAGE) * RATES_PER_PAGE
        return list(rates[first : first + RATES_PER_PAGE])

    def sliders_for(self, rates: Sequence[Rate]) -> list[Slider]:
        """A slider keeps its end while its rate fits; a new one ends at a round number."""
        tops = {slider.place: slider.top for slider in self.sliders}

        def top(rate: Rate) -> float:
            if rate.value <= tops.get(rate.place, -1):
                return tops[rate.place]
            if rate.value < 1e-290 or (rate.most <= 1 and rate.value >= 0.05):
                return 1.0
            scale = 10.0 ** math.floor(math.log10(rate.value))
            ends = (float(f"{k * scale:.1g}") for k in (2, 5, 10, 20, 50))
            return next(end for end in ends if end >= 2 * rate.value)

        return [Slider(place=rate.place, top=top(rate)) for rate in self.paged(rates)]
