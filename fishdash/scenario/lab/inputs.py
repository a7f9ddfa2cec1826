"""The settings of the lab's three experiments."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from fishdash.scenario.base import Part
from fishdash.scenario.errors import Problem
from fishdash.scenario.fields import Quantity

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

    def conflicts(self, classes: int) -> Iterator[Problem]:
        if self.count > (most := _MOST_SURVIVALS // classes):
            yield Problem(
                ("trials", "count"),
                f"Random lakes is {self.count:,}, but {classes} classes allow at most {most:,}.",
            )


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
