"""A fleet, growth parameters that make an age table, and a projection."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from fishdash.model.numerics import Floats
from fishdash.scenario.base import Part
from fishdash.scenario.errors import Path, Problem, ScenarioError
from fishdash.scenario.fields import Quantity
from fishdash.scenario.grids import same_length

MOST_AGES = 200
ByAge = Field(min_length=1, max_length=MOST_AGES)


def by_age(label: str, low: float, high: float, help_text: str) -> Quantity:
    return Quantity(label, low, high, help_text, each="row", first=1)


SELECTIVITY = by_age("Selectivity", 0, 100, "The fleet's F is multiplied by this at each age.")
CATCH_WEIGHT = by_age("Catch weight", 0, 1e9, "The weight of one fish in this fleet's catch.")
F = Quantity(
    "Fishing mortality, F", 0, 100, "The instantaneous rate a year where selectivity is 1."
)
CATCH = Quantity("Equilibrium catch", 0, 1e30, "The catch in weight that is taken year after year.")
AGE_50 = Quantity("Half selected at age", 0, 400, "Where the curve is at half its height.")
SPREAD = Quantity("Years more to 95%", 0.01, 400, "How gradually selectivity rises.")
PEAK = Quantity("Most selected at age", 0, 400, "The top of the dome.")
RISE = Quantity(
    "Width below it", 0.01, 400, "The standard deviation of the dome's young side, in years."
)
FALL = Quantity(
    "Width above it", 0.01, 400, "The standard deviation of the dome's old side, in years."
)
DEVIATION = by_age(
    "Deviation", -20, 20, "δ: the log of how much stronger than usual this year class is."
)


def logistic(ages: Floats, half: float, spread: float) -> Floats:
    return (1 + np.tanh(np.log(19) / 2 * (ages - half) / spread)) / 2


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
            return np.exp(
                -0.5 * ((ages - self.peak) / np.where(ages < self.peak, self.rise, self.fall)) ** 2
            )
        return np.array(self.selectivity)

    def conflicts(self, path: Path, ages: Floats, weight: list[float]) -> Iterator[Problem]:
        if (self.f is None) == (self.equilibrium_catch is None):
            yield Problem(
                (*path, "f"), 'A fleet needs one of "f" and "equilibrium_catch", and not both.'
            )
        lists = {"selectivity": self.selectivity, "catch_weight": self.catch_weight}
        if problems := list(same_length(len(ages), "ages", path, **lists)):
            yield from problems
        elif self.shape == "table" and self.selectivity is None:
            yield Problem(
                (*path, "selectivity"), '"selectivity" is missing, and there is no "shape".'
            )
        elif self.selected(ages) @ np.array(self.catch_weight or weight) < 1e-12:
            yield Problem(
                (*path, "selectivity"),
                "This fleet selects no age that has any weight, so it can catch nothing.",
            )


class Growth(Part):
    """In centimetres and grams. The defaults are an invented cod-like fish."""

    max_length: Annotated[
        float, Quantity("Maximum length, L∞", 0.1, 1e4, "von Bertalanffy's asymptote, in cm.")
    ] = 110.0
    rate: Annotated[
        float, Quantity("Growth rate, K", 0.001, 5, "von Bertalanffy's K, per year.")
    ] = 0.2
    age_at_zero: Annotated[
        float, Quantity("Age at no length, t₀", -20, 20, "von Bertalanffy's t₀.")
    ] = -0.3
    weight_a: Annotated[
        float, Quantity("Weight coefficient, a", 1e-4, 1, "For grams from centimetres.")
    ] = 0.01
    weight_b: Annotated[float, Quantity("Weight exponent, b", 1, 5, "Near 3.")] = 3.0
    mortality: Annotated[
        float, Quantity("Natural mortality, M", 1e-4, 20, "Instantaneous, per year.")
    ] = 0.2
    maturity_50: Annotated[
        float, Quantity("Half mature at age", 0, 400, "Maturity is logistic in age.")
    ] = 4.0
    maturity_spread: Annotated[
        float, Quantity("Years more to 95% mature", 0.01, 400, "How gradually fish mature.")
    ] = 2.0
    last_age: Annotated[
        int, Quantity("Last age", 0, 400, "The table runs from the first age to this.", whole=True)
    ] = 15

    def table(self, first_age: int) -> dict[str, Any]:
        """The scenario's three lists, with weights in kilograms."""
        if not 0 <= self.last_age - first_age < MOST_AGES:
            raise ScenarioError(
                f"The last age must be from {first_age} to {first_age + MOST_AGES - 1}."
            )
        ages = np.arange(first_age, self.last_age + 1.0)
        length = self.max_length * -np.expm1(-self.rate * np.maximum(ages - self.age_at_zero, 0))
        columns = {
            "natural_mortality": np.full(len(ages), self.mortality),
            "weight": self.weight_a * length**self.weight_b / 1000,
            "maturity": logistic(ages, self.maturity_50, self.maturity_spread).round(6),
        }
        return {key: [float(f"{x:.5g}") for x in values] for key, values in columns.items()}


class Projection(Part):
    """Deviations are typed, unless there is a `seed` to draw them from, for later years too."""

    start: Literal["unfished", "fished"] = "unfished"
    deviations: Annotated[list[Annotated[float, DEVIATION]], ByAge] | None = None
    deviation_sd: Annotated[
        float,
        Quantity(
            "Variation, τ",
            0,
            5,
            (
                "The deviations' standard deviation. τ²/2 is taken off each, so that their mean "
                "factor is 1."
            ),
        ),
    ] = 0.0
    seed: Annotated[
        int | None,
        Quantity(
            "Seed",
            0,
            2**32 - 1,
            "Leave it empty to type the deviations.",
            whole=True,
            optional=True,
        ),
    ] = None
    years: Annotated[int, Quantity("Years ahead", 0, 500, "How far to project.", whole=True)] = 40
    under: Literal["fleets", "f", "catch"] = "fleets"
    f: Annotated[
        float, Quantity("F each year", 0, 100, "Apical, with the fleets in their present ratios.")
    ] = 0.2
    catch: Annotated[
        float,
        Quantity("Catch each year", 0, 1e30, "In all, with the fleets' F in their present ratios."),
    ] = 0.0
