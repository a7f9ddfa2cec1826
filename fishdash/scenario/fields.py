"""A parameter is declared once; its control, help and error messages derive from that."""

import math
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from fishdash.scenario.errors import Path, quote
from fishdash.scenario.numbers import NumberError, parse_number


@dataclass(frozen=True)
class Quantity:
    """A number's name, range and meaning, as metadata for `typing.Annotated`.

    `each` names what a list of these is indexed by, such as "class".
    """

    label: str
    low: float
    high: float
    help: str
    unit: str = ""
    each: str = ""
    whole: bool = False

    @property
    def is_share(self) -> bool:
        return self.high == 1

    @property
    def allowed(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        return f"{kind} from {_bound(self.low)} to {_bound(self.high)}"

    def subject(self, path: Path) -> str:
        if self.each and path and isinstance(path[-1], int):
            return f"{self.label} of {self.each} {path[-1]}"
        return self.label

    def read(self, value: object) -> float:
        """The number that `value` gives, if it is allowed."""
        number = self._number(value)
        if self.low <= number <= self.high and (not self.whole or number.is_integer()):
            return int(number) if self.whole else number + 0.0
        complaint = f"is {quote(value)}, but must be {self.allowed}."
        if self.is_share and 1 < number <= 100 and "%" not in str(value):
            complaint += f" If you meant {number:g} per cent, use {number / 100:g} or {number:g}%."
        raise QuantityError(self, complaint)

    def _number(self, value: object) -> float:
        if isinstance(value, str) and value.strip() and (self.is_share or "%" not in value):
            try:
                return parse_number(value)
            except NumberError as error:
                complaint = f"is {quote(value)}, {error}. It must be {self.allowed}."
                raise QuantityError(self, complaint) from None
        if isinstance(value, Real) and not isinstance(value, bool):
            with suppress(OverflowError):
                return float(value)
        return math.nan

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


class QuantityError(ValueError):
    """`complaint` completes a sentence that starts with the quantity's name."""

    def __init__(self, quantity: Quantity, complaint: str) -> None:
        super().__init__(f"{quantity.label} {complaint}")
        self.quantity = quantity
        self.complaint = complaint


def _bound(value: float) -> str:
    if value == 0 or 1e-3 <= abs(value) < 1e7:
        return f"{value:,.10g}"
    return f"{value:.0e}".replace("e+", "e").replace("e0", "e").replace("e-0", "e-")
