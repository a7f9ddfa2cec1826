"""The inputs of the length-class model. The lab and thinning each add keys of their own."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from fishdash.model.length.lake import Lake, cut_survival
from fishdash.model.numerics import Floats
from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import Problem, quote
from fishdash.scenario.fields import Quantity, length_quantity

FEWEST_CLASSES, MOST_CLASSES = 3, 200
DEFAULT_START = 100.0

SURVIVAL = Quantity(
    "Survival", 0, 1, "The share of a class that lives through one year.", each="class"
)
FECUNDITY = Quantity(
    "Fecundity",
    0,
    1e12,
    "Newborn that one fish of this class adds to next year's lake.",
    unit="newborn per fish",
    each="class",
)
LENGTH = length_quantity("Length", "The mean length of the fish in a class.", each="class")
INITIAL = Quantity(
    "Starting number", 0, 1e30, "The fish in a class in year 0.", unit="fish", each="class"
)
MASS_COEFFICIENT = Quantity(
    "Mass coefficient", 1e-15, 1e6, "a in weight = a × length^exponent, for grams and millimetres."
)
MASS_EXPONENT = Quantity(
    "Mass exponent", 0, 6, "How weight rises with length: 3 for a fish that keeps its shape."
)
CROWDING = Quantity(
    "Crowding",
    1e-30,
    1e6,
    "How strongly biomass slows growth: b in p = 1 / (1 + b × biomass), where p is the chance "
    "of growing one class in a year. It scales every equilibrium and leaves the case alone.",
    unit="per g",
)
ALPHA = Quantity(
    "Cut to every survival",
    -1,
    1,
    "α is taken off the survival of every class, which stays between 0 and 1. "
    "Below 0, it raises them all.",
)
STEPS = Quantity(
    "Years to run", 0, 100_000, "How far to follow the starting numbers.", unit="years", whole=True
)
_PerClass = Field(min_length=FEWEST_CLASSES, max_length=MOST_CLASSES)


class LengthInputs(Scenario):
    model: Literal["length"]
    survival: Annotated[list[Annotated[float, SURVIVAL]], _PerClass]
    fecundity: Annotated[list[Annotated[float, FECUNDITY]], _PerClass]
    length: Annotated[list[Annotated[float, LENGTH]], _PerClass]
    mass_coefficient: Annotated[float, MASS_COEFFICIENT]
    mass_exponent: Annotated[float, MASS_EXPONENT] = 3.0
    b_growth: Annotated[float, CROWDING]
    alpha: Annotated[float, ALPHA] = 0.0
    initial: Annotated[list[Annotated[float, INITIAL]], _PerClass] | None = None
    steps: Annotated[int, STEPS] = 100

    def conflicts(self) -> Iterator[Problem]:
        classes = len(self.survival)
        for key in ("fecundity", "length", "initial"):
            if (values := getattr(self, key)) is not None and len(values) != classes:
                yield Problem(
                    (key,),
                    f'"{key}" has {len(values)} entries and "survival" has {classes}, '
                    "but each needs one for every class.",
                )
        if self.fecundity[0]:
            yield Problem(
                ("fecundity", 0),
                f"Fecundity of class 0 is {quote(self.fecundity[0])}, but must be 0: "
                "class 0 is the newborn, who do not spawn.",
            )
        for index, (shorter, length) in enumerate(pairwise(self.length), start=1):
            if length < 1e-6 or length <= shorter:
                least = f"class {index - 1}'s {quote(shorter)}" if length <= shorter else "1e-6"
                yield Problem(
                    ("length", index),
                    f"Length of class {index} is {quote(length)} mm, but must be above {least}.",
                )

    def start(self) -> Floats:
        return np.array(self.initial or [DEFAULT_START] * len(self.survival))

    def lake(self) -> Lake:
        uncut = self.uncut_lake()
        return replace(uncut, survival=cut_survival(uncut.survival, self.alpha))

    def uncut_lake(self) -> Lake:
        """The lake before α is taken off its survivals."""
        length = np.array(self.length)
        weight = self.mass_coefficient * length**self.mass_exponent
        return Lake(
            np.array(self.survival), np.array(self.fecundity), length, weight, self.b_growth
        )
