"""The two tables by age that can stand in for a matrix."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from fishdash.model.matrix import life_cycle
from fishdash.model.numerics import Floats
from fishdash.scenario.base import Part
from fishdash.scenario.errors import Problem, quote
from fishdash.scenario.fields import Quantity
from fishdash.scenario.grids import MOST_STAGES, Rate, age_rates, same_length

ONWARD = Quantity(
    "Survival",
    0,
    1,
    "The share that live to the next age. Above 0 at the last age, it makes that a plus group.",
    each="age",
)
BIRTHS = Quantity(
    "Births", 0, 1e15, "The eggs or young of one fish that breeds at this age.", each="age"
)
START = Quantity("Starting number", 0, 1e30, "The fish at the start of the projection.", each="age")
INTO = Quantity(
    "Survival",
    0,
    1,
    "The share that reach this age from the one before, without fishing. At age 0, from the egg.",
    each="age",
)
EGGS = Quantity("Eggs", 0, 1e15, "Jensen's h: the eggs for each fish of this age.", each="age")
FISHING = Quantity(
    "Fishing", 0, 20, "The instantaneous fishing mortality F at this age.", each="age"
)
WEIGHT = Quantity("Weight", 0, 1e9, "The weight of one fish.", unit="kg", each="age")
EFFORT = Quantity("Fishing effort", 0, 100, "Multiplies the fishing mortality at every age.")
RECRUIT_AGE = Quantity(
    "Recruit age", 0, MOST_STAGES - 1, "The first age that is counted.", whole=True
)
LAG = Quantity(
    "Lag",
    1,
    MOST_STAGES,
    "The years from egg to recruit. Jensen takes the recruit age; one more gives the egg model.",
    whole=True,
    optional=True,
)

_ByAge = Field(min_length=2, max_length=MOST_STAGES)


class LifeTable(Part):
    """From age 0. `census` says whether fish are counted just before or just after they breed."""

    survival: Annotated[list[Annotated[float, ONWARD]], _ByAge]
    births: Annotated[list[Annotated[float, BIRTHS]], _ByAge]
    initial: Annotated[list[Annotated[float, START]], _ByAge] | None = None
    census: Literal["before", "after"] = "after"

    def conflicts(self) -> Iterator[Problem]:
        ages = len(self.survival)
        yield from same_length(self, ("births", "initial"), ages, "ages", ("life_table",))
        if self.births[0]:
            message = (
                f"Births of age 0 is {quote(self.births[0])}, but must be 0: the newborn "
                "do not breed."
            )
            yield Problem(("life_table", "births", 0), message)

    def cycle(self) -> life_cycle.LifeCycle:
        return life_cycle.from_life_table(
            np.array(self.survival), np.array(self.births), self.census == "after"
        )

    def rates(self) -> list[Rate]:
        survival = age_rates("life_table.survival", "Survival, age", self.survival, 1)
        return survival + age_rates("life_table.births", "Births, age", self.births, 1e15)[1:]


class Jensen(Part):
    """From age 0, for either of the forms in Jensen (1974)."""

    form: Literal["eggs", "recruited"] = "eggs"
    survival: Annotated[list[Annotated[float, INTO]], _ByAge]
    eggs: Annotated[list[Annotated[float, EGGS]], _ByAge]
    fishing: Annotated[list[Annotated[float, FISHING]], _ByAge] | None = None
    weight: Annotated[list[Annotated[float, WEIGHT]], _ByAge] | None = None
    initial: Annotated[list[Annotated[float, START]], _ByAge] | None = None
    effort: Annotated[float, EFFORT] = 1.0
    recruit_age: Annotated[int, RECRUIT_AGE] = 1
    lag: Annotated[int | None, LAG] = None

    @property
    def delay(self) -> int:
        return self.lag or max(self.recruit_age, 1)

    def conflicts(self) -> Iterator[Problem]:
        ages = len(self.survival)
        lists = "eggs", "fishing", "weight", "initial"
        yield from same_length(self, lists, ages, "ages", ("jensen",))
        if self.form == "recruited" and self.recruit_age >= ages:
            message = f"Recruit age is {self.recruit_age}, but the last age is {ages - 1}."
            yield Problem(("jensen", "recruit_age"), message)
        elif self.form == "recruited" and self.delay - 1 + ages - self.recruit_age > MOST_STAGES:
            message = f"The lag and the recruited ages make over {MOST_STAGES} stages."
            yield Problem(("jensen", "lag"), message)

    def mortality(self) -> Floats:
        """F at each age."""
        return self.effort * np.array(self.fishing or [0.0] * len(self.survival))

    def total_survival(self) -> Floats:
        """Jensen's S_x, which takes in the fishing at age x − 1."""
        return life_cycle.with_fishing(np.array(self.survival), self.mortality())

    @property
    def drops_spawners(self) -> bool:
        """Whether some fish lay eggs before the age at which this form first counts them."""
        return self.form == "recruited" and any(self.eggs[: self.recruit_age])

    @property
    def drops_catch(self) -> bool:
        return self.form == "recruited" and bool(self.mortality()[: self.recruit_age].any())

    def cycle(self) -> life_cycle.LifeCycle:
        survival, eggs = self.total_survival(), np.array(self.eggs)
        if self.form == "eggs":
            return life_cycle.from_egg_stage(survival, eggs)
        return life_cycle.from_recruits(survival, eggs, self.recruit_age, self.delay)

    def rates(self) -> list[Rate]:
        first = self.recruit_age if self.form == "recruited" else 0
        survival = age_rates("jensen.survival", "Survival to age", self.survival, 1)
        return survival + age_rates("jensen.eggs", "Eggs, age", self.eggs, 1e15)[first:]
