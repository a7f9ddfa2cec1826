"""The inputs of a virtual population analysis."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal

import numpy as np
from pydantic import Field, StrictBool

from fishdash.model.numerics import Floats
from fishdash.scenario.base import Part, Scenario
from fishdash.scenario.errors import Problem, quote
from fishdash.scenario.fields import Quantity
from fishdash.scenario.grids import same_length
from fishdash.scenario.stock.fleet import MOST_AGES, by_age
from fishdash.scenario.stock.inputs import FIRST_AGE
from fishdash.scenario.vpa.table import MOST_ROWS, Nested, Values

TableKey = Literal[
    "catch",
    "natural_mortality",
    "terminal_f",
    "oldest_f",
    "stock_weight",
    "catch_weight",
    "maturity",
    "f_before_spawning",
    "m_before_spawning",
]

TABLES: dict[str, Nested] = {
    "catch": Nested(Quantity("Catch", 0, 1e18, "The numbers caught."), (2,), missing=True),
    "natural_mortality": Nested(
        Quantity("Natural mortality", 0, 10, "The instantaneous rate M, per year.")
    ),
    "terminal_f": Nested(
        Quantity(
            "F in the last year",
            1e-6,
            20,
            "A guess, which the catches cannot check. Recent years lean on it; early "
            "years hardly do.",
        ),
        (0, 1),
    ),
    "oldest_f": Nested(
        Quantity(
            "F at the last age",
            1e-6,
            20,
            "A guess for each cohort's last age. A plus group does without it.",
        ),
        (0, 1),
    ),
    "stock_weight": Nested(Quantity("Stock weight", 0, 1e9, "In kilograms."), missing=True),
    "catch_weight": Nested(Quantity("Catch weight", 0, 1e9, "In kilograms."), missing=True),
    "maturity": Nested(Quantity("Maturity", 0, 1, "The share that spawn."), missing=True),
    "f_before_spawning": Nested(Quantity("Share of F before spawning", 0, 1, ""), missing=True),
    "m_before_spawning": Nested(Quantity("Share of M before spawning", 0, 1, ""), missing=True),
}
FIRST_YEAR = Quantity("First year", 0, 9999, "The year of the table's first row.", whole=True)
F_FACTOR = Quantity(
    "Multiply last year's F by", 0.01, 10, "Multiplies the F given for every age in the last year."
)
M_FACTOR = Quantity("Multiply natural mortality by", 0, 5, "Multiplies M in every cell.")
COHORT_CATCH = by_age("Catch", 0, 1e18, "The numbers of this cohort caught at this age.")
KEY_LENGTH = Quantity(
    "Length from", 0, 1e5, "The lower edge of a length class.", each="row", first=1
)
KEY_COUNT = Quantity("Fish caught", 0, 1e18, "The whole catch of this length.", each="row", first=1)


def _optional(label: str, low: float, high: float, help_text: str, whole: bool = True) -> Quantity:
    return Quantity(label, low, high, help_text, whole=whole, optional=True)


class Cohort(Part):
    """The default is the North Sea whiting of 1974 (ICES)."""

    first_age: Annotated[int, FIRST_AGE] = 0
    catch: Annotated[
        list[Annotated[float, COHORT_CATCH]], Field(min_length=1, max_length=MOST_AGES)
    ] = Field(default_factory=lambda: [599.0, 860.0, 1071.0, 269.0, 69.0, 25.0, 8.0])
    natural_mortality: Annotated[
        float, Quantity("The cohort's M", 0, 3, "The instantaneous rate of natural death.")
    ] = 0.2
    terminal_f: Annotated[
        float, Quantity("F at its last age", 1e-6, 20, "The guess that starts the calculation.")
    ] = 0.5


class Key(Part):
    """An age-length key: `aged` has a row for each length and a column for each age."""

    first_age: Annotated[int, FIRST_AGE] = 1
    lengths: Annotated[
        list[Annotated[float, KEY_LENGTH]], Field(min_length=1, max_length=MOST_ROWS)
    ]
    counts: Annotated[list[Annotated[float, KEY_COUNT]], Field(max_length=MOST_ROWS)]
    aged: Annotated[list[list[float]], Nested(Quantity("Aged fish", 0, 1e12, ""), (2,))]
    year: Annotated[
        int | None, _optional("For the year", 0, 9999, "The row of the catch table that it fills.")
    ] = None

    def conflicts(self) -> Iterator[Problem]:
        yield from same_length(self, ("counts", "aged"), len(self.lengths), "lengths", ("key",))
        for row, (before, length) in enumerate(pairwise(self.lengths), start=1):
            if length <= before:
                yield Problem(
                    ("key", "lengths", row),
                    f"Length in row {row + 1} is {quote(length)}, but must be above "
                    f"{quote(before)}.",
                )


class Truth(Part):
    """What a simulated stock really was."""

    numbers: Annotated[list[list[float]], Nested(Quantity("True numbers", 0, 1e30, ""), (2,))]
    f: Annotated[list[list[float]], Nested(Quantity("True F", 0, 100, ""), (2,))]


class VpaView(Part):
    tab: Literal["stock", "cohorts", "doubt", "cohort", "key", "data"] = "stock"
    table: TableKey = "catch"
    traced: Annotated[
        int | None,
        _optional("Trace the year class of", -200, 9999, "The year in which it was aged 0."),
    ] = None


class VpaInputs(Scenario):
    model: Literal["vpa"]
    first_year: Annotated[int, FIRST_YEAR] = 1
    first_age: Annotated[int, FIRST_AGE] = 0
    catch: Annotated[list[list[float | None]], TABLES["catch"]]
    natural_mortality: Annotated[
        float | list[float] | list[list[float]], TABLES["natural_mortality"]
    ]
    terminal_f: Annotated[float | list[float], TABLES["terminal_f"]]
    oldest_f: Annotated[float | list[float], TABLES["oldest_f"]] | None = None
    plus_group: StrictBool = False
    terminal_f_factor: Annotated[float, F_FACTOR] = 1.0
    mortality_factor: Annotated[float, M_FACTOR] = 1.0
    pool_from: Annotated[
        int | None,
        _optional("Pool ages from", 0, 400, "This and older ages become one plus group."),
    ] = None
    restart_f: Annotated[
        float | None,
        _optional(
            "F after a missing catch",
            1e-6,
            20,
            "A cohort cut off by a zero or missing catch is started afresh from this guess. "
            "Leave it empty to mark it unknown.",
            whole=False,
        ),
    ] = None
    mean_f_from: Annotated[
        int | None,
        _optional("Mean F from age", 0, 400, "Mean F is the plain mean over these ages."),
    ] = None
    mean_f_to: Annotated[
        int | None,
        _optional("Mean F to age", 0, 400, "By default the middle half of the ages is used."),
    ] = None
    stock_weight: Annotated[Values, TABLES["stock_weight"]] | None = None
    catch_weight: Annotated[Values, TABLES["catch_weight"]] | None = None
    maturity: Annotated[Values, TABLES["maturity"]] | None = None
    f_before_spawning: Annotated[Values, TABLES["f_before_spawning"]] | None = None
    m_before_spawning: Annotated[Values, TABLES["m_before_spawning"]] | None = None
    counted_in: Literal["fish", "thousands", "millions"] = "fish"
    cohort: Cohort | None = None
    key: Key | None = None
    truth: Truth | None = None
    view: VpaView = VpaView()

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.catch), len(self.catch[0])

    def table(self, key: str) -> Floats | None:
        """A table by year and age. A list is by age, but for `oldest_f` or if only years fit it."""
        if (value := getattr(self, key)) is None:
            return None
        array = np.array(value, dtype=float)
        by_year = array.ndim == 1 and (
            key == "oldest_f" or (key != "terminal_f" and len(array) != self.shape[1])
        )
        return array[:, None] if by_year else np.atleast_2d(array)

    def conflicts(self) -> Iterator[Problem]:
        years, ages = self.shape
        for key in TABLES:
            table = self.table(key)
            if table is not None and (
                table.shape[0] not in (1, years) or table.shape[1] not in (1, ages)
            ):
                size = " by ".join(map(str, np.shape(getattr(self, key))))
                yield Problem(
                    (key,),
                    f'"{key}" has {size} entries, but the catch has {years} years and {ages} ages.',
                )
        if ages > MOST_AGES:
            message = f"The catch has {ages} ages, but may have at most {MOST_AGES}."
            yield Problem(("catch",), message)
        if self.plus_group and ages < 2:
            yield Problem(("plus_group",), "A plus group needs at least two ages.")
        last = self.first_age + ages - 1
        if self.pool_from is not None and not self.first_age < self.pool_from <= last:
            allowed = f"from {self.first_age + 1} to {last}"
            message = f"Pooling is from age {self.pool_from}, but must be {allowed}."
            yield Problem(("pool_from",), message)
        for key in ("mean_f_from", "mean_f_to"):
            least = max(self.first_age, self.mean_f_from or 0)
            if (age := getattr(self, key)) is not None and not least <= age <= last:
                allowed = f"run upwards within {self.first_age} to {last}"
                yield Problem((key,), f"Mean F uses age {age}, but its ages must {allowed}.")
        if self.truth and {np.shape(self.truth.numbers), np.shape(self.truth.f)} != {self.shape}:
            yield Problem(("truth",), '"truth" must have the years and ages of the catch.')
        if self.key:
            yield from self.key.conflicts()
