"""A parameter is declared once; its control, help and error messages derive from that."""

import math
import re
import string
from contextlib import suppress
from dataclasses import dataclass, replace
from numbers import Real

from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from fishdash.scenario.errors import Path, quote
from fishdash.scenario.numbers import NumberError, parse_number
from fishdash.scenario.units import SIZES


@dataclass(frozen=True)
class Quantity:
    """A number's name, range and meaning, as metadata for `typing.Annotated`.

    `each` names what a list of these is indexed by, such as "class", counting from `first`.
    One with a `dimension`
    may be typed with a unit, as in "8 in". An `optional` one may be left empty.
    In a `whole` one, a `count` of fish or a lake's mass, "2,400" can only mean thousands.
    A `factor` may be typed as a percentage, as a share may.
    """

    label: str
    low: float
    high: float
    help: str
    unit: str = ""
    each: str = ""
    first: int = 0
    whole: bool = False
    dimension: str = ""
    optional: bool = False
    count: bool = False
    factor: bool = False

    @property
    def is_share(self) -> bool:
        return self.high == 1 or (self.low, self.high) == (0, 0.99)

    @property
    def allowed(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        unit = f" {self.unit}" if self.dimension else ""
        return f"{kind} from {_bound(self.low)} to {_bound(self.high)}{unit}"

    def subject(self, path: Path) -> str:
        if self.each and path and isinstance(path[-1], int):
            return f"{self.label} of {self.each} {path[-1] + self.first}"
        return self.label

    def read(self, value: object) -> float | None:
        """The number that `value` gives, if it is allowed."""
        if self.optional and (value is None or value == ""):
            return None
        number = self._number(value)
        if self.low <= number <= self.high and (not self.whole or number.is_integer()):
            return int(number) if self.whole else number + 0.0
        complaint = f"is {quote(value)}, but must be {self.allowed}."
        if self.is_share and 1 < number <= 100 and "%" not in str(value):
            complaint += f" If you meant {number:g} per cent, use {number / 100:g} or {number:g}%."
        raise QuantityError(self, complaint)

    def _number(self, value: object) -> float:
        if type(value) is float:
            return value
        if (
            isinstance(value, str)
            and value.strip()
            and (self.is_share or self.factor or "%" not in value)
        ):
            sizes = SIZES.get(self.dimension, {})
            digits = value.rstrip().rstrip(string.ascii_lowercase)
            unit = value.rstrip()[len(digits) :]
            size, is_large = sizes.get(unit), self.whole or self.count or self.dimension == "mass"
            if (
                is_large
                and (size or not unit)
                and re.fullmatch(r"\s*[1-9]\d{0,2},\d{3}\s*", digits)
            ):
                return float(digits.replace(",", "")) * (size or 1)
            try:
                return float(f"{parse_number(digits) * size:.15g}") if size else parse_number(value)
            except NumberError as error:
                complaint = f"is {quote(value)}, {error}. It must be {self.allowed}."
                raise QuantityError(self, complaint) from None
        if isinstance(value, Real) and not isinstance(value, bool):
            with suppress(OverflowError):
                return float(value)
        return math.nan

    def __get_pydantic_core_schema__(
        self, source: object, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


def optional(quantity: Quantity) -> Quantity:
    return replace(quantity, optional=True)


def length_quantity(
    label: str, help_text: str, low: float = 0, *, each: str = "", optional: bool = False
) -> Quantity:
    return Quantity(label, low, 1e5, help_text, "mm", each, dimension="length", optional=optional)


def mass_quantity(label: str, help_text: str, low: float = 0) -> Quantity:
    return Quantity(label, low, 1e18, help_text, "g", dimension="mass")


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
