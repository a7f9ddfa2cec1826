"""What a survey found, in few enough numbers for a link. Its charts are drawn from this."""

import math
from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from fishdash.model.fishery.fit_uncertainty import FITTED, FitUncertainty
from fishdash.model.fishery.mortality import finite_rate
from fishdash.model.survey.sample import Estimate
from fishdash.scenario.base import Part
from fishdash.scenario.fields import Quantity
from fishdash.scenario.fishery.rule import TodaysRule

MOST_POINTS = 250

_Number = Annotated[float, Quantity("A survey's number", -1e15, 1e15, "")]
_Maybe = Annotated[float | None, Quantity("A survey's number", -1e15, 1e15, "", optional=True)]
_Points = Annotated[list[_Maybe], Field(max_length=MOST_POINTS)]
_Row = Annotated[
    list[Annotated[float, Quantity("A survey's doubt", -1e3, 1e3, "")]],
    Field(min_length=len(FITTED), max_length=len(FITTED)),
]
_Count = Annotated[int, Quantity("Fish", 0, 1e15, "", whole=True)]
_Text = Annotated[str, Field(max_length=1000)]
_FEW = Field(max_length=40)

SeriesKey = Literal[
    "lengths", "condition", "growth", "weight", "maturity", "ages", "lake_lengths", "lake_growth"
]


def brief(values: Iterable[Any], digits: int = 4) -> list[Any]:
    """Rounded, with None for what is not finite."""
    return [float(f"{x:.{digits}g}") if abs(x) < 1e15 else None for x in values]


class Series(Part):
    """What was seen at each `x`, perhaps with an interval, and what was `fitted` there."""

    x: Annotated[list[_Number], Field(min_length=1, max_length=MOST_POINTS)]
    y: _Points
    low: _Points = Field(default_factory=list)
    high: _Points = Field(default_factory=list)
    fitted: _Points = Field(default_factory=list)

    @classmethod
    def of(cls, **columns: Iterable[Any]) -> Self:
        lists: dict[str, Any] = {k: brief(v, 6 if k == "x" else 4) for k, v in columns.items()}
        return cls.model_construct(**lists)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if {len(each) for each in (self.low, self.high, self.fitted) if each} | {len(self.y)} != {
            len(self.x)
        }:
            raise ValueError("its lists differ in length")
        return self

    def column(self, key: str) -> Any:
        """With NaN for what is missing."""
        return np.array(getattr(self, key) or [None] * len(self.x), dtype=float)


class Summary(Part):
    """Each of the `estimates` is a value and its interval. `lacking` says why one is absent."""

    fish: _Count
    aged: _Count
    weighed: _Count
    staged: _Count
    estimates: Annotated[dict[str, Annotated[_Points, Field(min_length=3, max_length=3)]], _FEW]
    series: dict[SeriesKey, Series]
    lacking: Annotated[dict[str, _Text], _FEW] = Field(default_factory=dict)

    def estimate(self, key: str) -> Estimate:
        """NaN where there is none. An interval with no upper end has inf."""
        value, low, high = (
            math.nan if x is None else x for x in self.estimates.get(key, [None] * 3)
        )
        return Estimate(value, low, math.inf if math.isnan(high) and not math.isnan(low) else high)


class SurveyDoubt(Part):
    """The `FitUncertainty` of a lake fitted with this M, whose F was `fishing`."""

    natural_mortality: Annotated[float, Quantity("The survey's M", 0, 5, "")]
    fishing: Annotated[float, Quantity("The survey's F", 0, 20, "")]
    root: Annotated[list[_Row], Field(min_length=len(FITTED), max_length=len(FITTED))]
    by_mortality: _Row
    by_gear: Annotated[list[_Row], Field(min_length=2, max_length=2)]

    def arrays(self) -> FitUncertainty:
        return FitUncertainty(*map(np.array, (self.root, self.by_mortality, self.by_gear)))

    def _fishing_at(self, mortality: float) -> float:
        return self.fishing + self.by_mortality[-1] * (mortality - self.natural_mortality)

    def capture_rate_at(self, mortality: float) -> float:
        """The one that leaves total mortality as the survey found it, or else none."""
        return float(finite_rate(np.array(max(self._fishing_at(mortality), 0))))

    def fitting(self, mortality: float) -> float:
        """This M, or the highest that the survey leaves room for."""
        if (left := self._fishing_at(mortality)) >= 0:
            return mortality
        return mortality - left / self.by_mortality[-1]


class Surveyed(Summary):
    """What a fishery keeps of its survey.

    `origins` has a value and where it came from, for each place that the survey filled in. It
    was fitted under the `rule`, and `grave` has the titles of the cautions that put it in doubt.
    """

    title: _Text
    cautions: Annotated[list[_Text], _FEW]
    grave: Annotated[list[_Text], _FEW]
    rule: TodaysRule
    origins: Annotated[dict[str, tuple[_Number, Literal["fitted", "given", "assumed"]]], _FEW]
    doubt: SurveyDoubt

    def gave(self, place: str, value: float | None) -> bool:
        """Whether a value is still the one that the survey filled in there."""
        return value is not None and math.isclose(value, self.origins[place][0], rel_tol=1e-6)
