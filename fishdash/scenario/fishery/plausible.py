"""The ranges of what is not known, from which plausible lakes are drawn."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Literal, get_args

from pydantic import Field

from fishdash.model.fishery.plausible import UNKNOWNS
from fishdash.scenario.base import Part
from fishdash.scenario.errors import Problem, quote
from fishdash.scenario.fields import Quantity
from fishdash.scenario.fishery import biology, rule
from fishdash.scenario.management.inputs import SEED

COUNT = Quantity(
    "Plausible lakes", 1, 5000, "More give steadier ranges, and take longer.", whole=True
)
QUANTITIES = {
    "natural_mortality": biology.NATURAL_MORTALITY,
    "capture_rate": rule.CAPTURE_RATE,
    "compensation": biology.COMPENSATION,
    "crowding": biology.CROWDING,
}

_Pair = Field(min_length=2, max_length=2)
_Unknown = Literal["natural_mortality", "capture_rate", "compensation", "crowding"]


class Plausible(Part):
    """An unknown without a range is not varied, unless it is listed as having the `assumed` one."""

    count: Annotated[int, COUNT] = 200
    seed: Annotated[int, SEED] = 1
    natural_mortality: (
        Annotated[list[Annotated[float, biology.NATURAL_MORTALITY]], _Pair] | None
    ) = None
    capture_rate: Annotated[list[Annotated[float, rule.CAPTURE_RATE]], _Pair] | None = None
    compensation: Annotated[list[Annotated[float, biology.COMPENSATION]], _Pair] | None = None
    crowding: Annotated[list[Annotated[float, biology.CROWDING]], _Pair] | None = None
    assumed: Annotated[list[_Unknown], Field(max_length=4, default_factory=list)]

    def kind(self, key: str) -> str:
        return "own" if getattr(self, key) else "assumed" if key in self.assumed else "known"

    def ranges(self, assumed: Mapping[str, list[float]]) -> dict[str, list[float]]:
        return {
            key: getattr(self, key) or assumed[key] for key in UNKNOWNS if self.kind(key) != "known"
        }

    def conflicts(self) -> Iterator[Problem]:
        for key in UNKNOWNS:
            if (ends := getattr(self, key)) and ends[1] < ends[0]:
                span = f"runs from {quote(ends[0])} to {quote(ends[1])}"
                message = f"The range of {key.replace('_', ' ')} {span}, but cannot fall."
                yield Problem(("plausible", key, 1), message)


ALL_ASSUMED = Plausible(assumed=list(get_args(_Unknown)))
