"""A fleet: how hard it fishes, and which ages."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from fishdash.model.curves import dome, logistic
from fishdash.model.numerics import Floats
from fishdash.scenario.base import Part
from fishdash.scenario.errors import Path, Problem
from fishdash.scenario.fields import Quantity
from fishdash.scenario.grids import same_length

MOST_AGES = 200
ByAge = Field(min_length=1, max_length=MOST_AGES)
LANDS_NOTHING = "This fleet lands no weight, so a catch cannot set its F. Give its F instead."


def by_age(label: str, low: float, high: float, help_text: str) -> Quantity:
    return Quantity(label, low, high, help_text, each="row", first=1)


SELECTIVITY = by_age("Selectivity", 0, 100, "The fleet's F is multiplied by this at each age.")
CATCH_WEIGHT = by_age("Catch weight", 0, 1e9, "The weight of one fish in this fleet's catch.")
F = Quantity(
    "Fishing mortality, F", 0, 100, "The instantaneous rate a year where selectivity is 1."
)
CATCH = Quantity("Equilibrium catch", 0, 1e30, "The catch in weight that is taken year after year.")
AGE_50 = Quantity("Half selected at age", 0, 400, "Where the curve is at half its height.")
SPREAD = Quantity("Years from half to 95%", 0.01, 400, "How gradually selectivity rises.")
PEAK = Quantity("Most selected at age", 0, 400, "The top of the dome.")
RISE = Quantity(
    "Width below it", 0.01, 400, "The standard deviation of the dome's young side, in years."
)
FALL = Quantity(
    "Width above it", 0.01, 400, "The standard deviation of the dome's old side, in years."
)


class Fleet(Part):
    """It has `f` or `equilibrium_catch`. A `shape` other than "table" sets its selectivity."""

    name: str = Field(default="", max_length=60)
    f: Annotated[float, F] | None = None
    equilibrium_catch: Annotated[float, CATCH] | None = None
    shape: Literal["table", "logistic", "dome"] = "table"
    selectivity: Annotated[list[Annotated[float, SELECTIVITY]], ByAge] | None = None
    catch_weight: Annotated[list[Annotated[float, CATCH_WEIGHT]], ByAge] | None = None
    age_50: Annotated[float, AGE_50] = 3.0
    spread: Annotated[float, SPREAD] = 1.5
    peak: Annotated[float, PEAK] = 3.0
    rise: Annotated[float, RISE] = 1.0
    fall: Annotated[float, FALL] = 2.0

    def selected(self, ages: Floats) -> Floats:
        if self.shape == "logistic":
            return logistic(ages, self.age_50, self.spread)
        if self.shape == "dome":
            return dome(ages, self.peak, self.rise, self.fall)
        return np.array(self.selectivity)

    def lands(self, ages: Floats, weight: list[float]) -> bool:
        """A fleet that only discards has no catch weight at the ages that it kills."""
        return bool(self.selected(ages) @ np.array(self.catch_weight or weight) >= 1e-12)

    def conflicts(self, path: Path, ages: Floats, weight: list[float]) -> Iterator[Problem]:
        if (self.f is None) == (self.equilibrium_catch is None):
            message = 'A fleet needs one of "f" and "equilibrium_catch", and not both.'
            yield Problem((*path, "f"), message)
        lists = "selectivity", "catch_weight"
        selectivity_path = (*path, "selectivity")
        if problems := list(same_length(self, lists, len(ages), "ages", path)):
            yield from problems
        elif self.shape == "table" and self.selectivity is None:
            yield Problem(selectivity_path, '"selectivity" is missing, and there is no "shape".')
        elif self.selected(ages).sum() < 1e-12:
            yield Problem(selectivity_path, "This fleet selects no age, so it can catch nothing.")
        elif self.equilibrium_catch is not None and not self.lands(ages, weight):
            yield Problem((*path, "equilibrium_catch"), LANDS_NOTHING)
