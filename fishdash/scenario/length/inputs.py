"""The inputs of the length-class model."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import Field

from fishdash.model.length.lake import Lake, cut_survival
from fishdash.model.numerics import Floats
from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import Problem, quote
from fishdash.scenario.fields import Quantity, length_quantity
from fishdash.scenario.lab.inputs import Bifurcation, Starts, Trials
from fishdash.scenario.length.view import LengthView
from fishdash.scenario.management.inputs import Goal, Uncertainty
from fishdash.scenario.management.rule import LONGEST_HORIZON, Rule
from fishdash.scenario.thinning.calibration import Biology, Calibration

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
HORIZON = Quantity("Years ahead", 1, LONGEST_HORIZON, "How far the charts look.", whole=True)
STOCK_LENGTH = length_quantity(
    "Stock length", "PSD is the percentage of the fish of stock length that are of quality length."
)
QUALITY_LENGTH = length_quantity(
    "Quality length", "For white perch, stock is 130 mm and quality 200 mm (Gabelhouse 1984)."
)

MOST_RULES = 6
_MOST_RUN_YEARS = 10_000_000
_MOST_CLASS_YEARS = 200_000_000

_PerClass = Field(min_length=FEWEST_CLASSES, max_length=MOST_CLASSES)


class Parameter(NamedTuple):
    name: str
    now: float
    usual: tuple[float, float]
    allowed: tuple[float, float]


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
    units: Literal["metric", "imperial"] = "metric"
    question: str | None = Field(default=None, max_length=2000)
    baseline: Rule | None = None
    management: Rule | None = None
    comparisons: Annotated[list[Rule], Field(max_length=MOST_RULES - 1)] | None = None
    present: Literal["equilibrium", "initial"] | None = None
    horizon: Annotated[int, HORIZON] = 50
    stock_length: Annotated[float, STOCK_LENGTH] = 130.0
    quality_length: Annotated[float, QUALITY_LENGTH] = 200.0
    goal: Goal | None = None
    uncertainty: Uncertainty | None = None
    biology: Biology | None = None
    calibration: Calibration | None = None
    starts: Starts | None = None
    trials: Trials | None = None
    bifurcation: Bifurcation | None = None
    view: LengthView = LengthView()

    @property
    def present_state(self) -> str:
        return self.present or ("initial" if self.initial else "equilibrium")

    def rules(self) -> dict[str, Rule]:
        """The baseline and then each rule, by its place in the scenario."""
        first = {"management": self.management} if self.management else {}
        others = {f"comparisons.{i}": rule for i, rule in enumerate(self.comparisons or [])}
        return {"baseline": self.baseline or Rule()} | first | others

    def chosen_place(self) -> str:
        places = list(self.rules())
        return self.view.rule if self.view.rule in places else places[-1]

    def longest_run(self) -> int:
        return max(self.horizon, (self.goal and self.goal.by_year) or 0)

    def conflicts(self) -> Iterator[Problem]:
        yield from self._class_conflicts()
        classes = len(self.survival)
        if self.trials:
            yield from self.trials.conflicts(classes)
        if self.bifurcation and classes == len(self.fecundity) == len(self.length):
            yield from self._span_conflicts(self.varied())
        for place, rule in self.rules().items():
            path = tuple(int(part) if part.isdigit() else part for part in place.split("."))
            yield from rule.conflicts(path, classes)
        if self.baseline and self.baseline.scheduled:
            yield Problem(("baseline",), "The baseline holds in every year, so has no schedule.")
        if self.quality_length < self.stock_length:
            yield Problem(
                ("quality_length",),
                f"Quality length is {quote(self.quality_length)} mm, but must be at least the "
                f"stock length of {quote(self.stock_length)} mm.",
            )
        most = min(_MOST_RUN_YEARS, _MOST_CLASS_YEARS // classes) // self.longest_run()
        if self.uncertainty and self.uncertainty.runs > most:
            yield Problem(
                ("uncertainty", "runs"),
                f"Runs is {self.uncertainty.runs:,}, but {self.longest_run():,} years of "
                f"{classes} classes allow at most {most:,}.",
            )

    def parameters(self) -> dict[str, Parameter]:
        """What a bifurcation diagram can vary, by its place in the scenario."""

        def around(quantity: Quantity, now: float, low: float, high: float) -> Parameter:
            usual = max(low, quantity.low), min(high, quantity.high)
            return Parameter(quantity.label, now, usual, (quantity.low, quantity.high))

        best, a, b = max(self.survival), self.mass_coefficient, self.b_growth
        found = {
            "alpha": around(
                ALPHA, self.alpha, min(best - 0.99, self.alpha), max(best, self.alpha, 0.1)
            )
        }
        for i, now in enumerate(self.survival):
            found[f"survival.{i}"] = Parameter(
                SURVIVAL.subject((i,)), now, (0, max(now, 0.999)), (0, 1)
            )
        for i, now in enumerate(self.fecundity[1:], start=1):
            usual = around(FECUNDITY, now, 0, 2 * now or 1)
            found[f"fecundity.{i}"] = usual._replace(name=FECUNDITY.subject((i,)))
        edges = [0, *self.length, min(2 * self.length[-1], LENGTH.high)]
        for i, now in enumerate(self.length[1:], start=1):
            between = max(edges[i], 1e-6), edges[i + 2]
            found[f"length.{i}"] = Parameter(f"{LENGTH.subject((i,))} (mm)", now, between, between)
        return found | {
            "b_growth": around(CROWDING, b, b / 100, b * 100),
            "mass_coefficient": around(MASS_COEFFICIENT, a, a / 10, a * 10),
            "mass_exponent": around(MASS_EXPONENT, self.mass_exponent, 0, 6),
        }

    def varied(self) -> Bifurcation:
        """The diagram's settings; the default ones, if its class has since been removed."""
        asked = self.bifurcation or Bifurcation()
        of_class = re.fullmatch(r"(?:survival|fecundity|length)\.([0-9]+)", asked.parameter)
        return Bifurcation() if of_class and int(of_class[1]) >= len(self.survival) else asked

    def parameter_span(self, asked: Bifurcation) -> tuple[float, float]:
        low, high = self.parameters()[asked.parameter].usual
        return low if asked.low is None else asked.low, high if asked.high is None else asked.high

    def _span_conflicts(self, asked: Bifurcation) -> Iterator[Problem]:
        if (parameter := self.parameters().get(asked.parameter)) is None:
            yield Problem(
                ("bifurcation", "parameter"),
                f"The lab's diagram varies {quote(asked.parameter)}, but this lake has no such "
                'parameter. It must be one like "alpha", "survival.2" or "b_growth".',
            )
            return
        least, most = parameter.allowed
        low, high = self.parameter_span(asked)
        if (asked.low, asked.high) != (None, None) and not least <= low < high <= most:
            yield Problem(
                ("bifurcation", "low" if low < least or asked.high is None else "high"),
                f"The lab's diagram runs from {low:g} to {high:g}, but must rise, and "
                f"stay between {least:g} and {most:g}.",
            )

    def _class_conflicts(self) -> Iterator[Problem]:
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

    def to_dict(self) -> dict[str, Any]:
        filled = {"initial": self.start().tolist(), "present": self.present_state}
        return Scenario.to_dict(self.model_copy(update=filled))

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
