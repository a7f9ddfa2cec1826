"""The settings of the lab's three experiments."""

import re
from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from fishdash.scenario.base import Part
from fishdash.scenario.errors import Problem, quote
from fishdash.scenario.fields import Quantity
from fishdash.scenario.length import inputs

_MOST_SURVIVALS = 50_000_000

_Seed = Annotated[
    int, Quantity("Seed", 0, 2**53, "The same seed gives the same random numbers.", whole=True)
]
_END = "Leave it empty for a range that suits the parameter."


class Starts(Part):
    count: Annotated[
        int, Quantity("Starts", 1, 100, "How many random populations to follow.", whole=True)
    ] = 15
    seed: _Seed = 1
    spread: Literal["wide", "paper"] = "wide"


class Trials(Part):
    count: Annotated[
        int,
        Quantity(
            "Random lakes",
            1,
            1_000_000,
            "Each has your fish, and a survival drawn between 0 and 1 for every class. "
            "The paper tried about 3,000.",
            whole=True,
        ),
    ] = 20_000
    seed: _Seed = 1
    assumption: Literal["A'", "A"] = "A'"


class Bifurcation(Part):
    parameter: str = Field(default="alpha", max_length=30)
    low: Annotated[float | None, Quantity("From", -1, 1e12, _END, optional=True)] = None
    high: Annotated[float | None, Quantity("To", -1, 1e12, _END, optional=True)] = None
    years: Annotated[
        int,
        Quantity(
            "Years at each value",
            1,
            2000,
            "The run there and back waits this long before each small change. A hurried lake "
            "lags behind, which looks like hysteresis but is not.",
            whole=True,
        ),
    ] = 300


class Parameter(NamedTuple):
    name: str
    now: float
    usual: tuple[float, float]
    allowed: tuple[float, float]


class LabInputs(inputs.LengthInputs):
    starts: Starts | None = None
    trials: Trials | None = None
    bifurcation: Bifurcation | None = None

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        classes = len(self.survival)
        if self.trials and (count := self.trials.count) > (most := _MOST_SURVIVALS // classes):
            message = f"Random lakes is {count:,}, but {classes} classes allow at most {most:,}."
            yield Problem(("trials", "count"), message)
        if self.bifurcation and classes == len(self.fecundity) == len(self.length):
            yield from self._span_conflicts(self.varied())

    def parameters(self) -> dict[str, Parameter]:
        """What a bifurcation diagram can vary, by its place in the scenario."""

        def around(quantity: Quantity, now: float, low: float, high: float) -> Parameter:
            usual = max(low, quantity.low), min(high, quantity.high)
            return Parameter(quantity.label, now, usual, (quantity.low, quantity.high))

        best, a, b = max(self.survival), self.mass_coefficient, self.b_growth
        least_cut, most_cut = min(best - 0.99, self.alpha), max(best, self.alpha, 0.1)
        found = {"alpha": around(inputs.ALPHA, self.alpha, least_cut, most_cut)}
        for i, now in enumerate(self.survival):
            name = inputs.SURVIVAL.subject((i,))
            found[f"survival.{i}"] = Parameter(name, now, (0, max(now, 0.999)), (0, 1))
        for i, now in enumerate(self.fecundity[1:], start=1):
            usual = around(inputs.FECUNDITY, now, 0, 2 * now or 1)
            found[f"fecundity.{i}"] = usual._replace(name=inputs.FECUNDITY.subject((i,)))
        edges = [0, *self.length, min(2 * self.length[-1], inputs.LENGTH.high)]
        for i, now in enumerate(self.length[1:], start=1):
            between = max(edges[i], 1e-6), edges[i + 2]
            name = f"{inputs.LENGTH.subject((i,))} (mm)"
            found[f"length.{i}"] = Parameter(name, now, between, between)
        return found | {
            "b_growth": around(inputs.CROWDING, b, b / 100, b * 100),
            "mass_coefficient": around(inputs.MASS_COEFFICIENT, a, a / 10, a * 10),
            "mass_exponent": around(inputs.MASS_EXPONENT, self.mass_exponent, 0, 6),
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
