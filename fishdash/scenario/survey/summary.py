"""What a survey found, in few enough numbers for a link. Its charts are drawn from this."""

import math
from collections.abc import Iterable
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from fishdash.model.fishery.fit_uncertainty import FITTED, Assumption, FitUncertainty
from fishdash.model.numerics import Floats
from fishdash.model.survey.estimate import Estimate
from fishdash.model.survey.uncertainty import MortalitySplit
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
_Assumed = Annotated[float, Quantity("A survey's assumption", -10, 10, "")]
_Sd = Annotated[float, Quantity("A standard deviation", 0, 10, "")]
_Count = Annotated[int, Quantity("Fish", 0, 1e15, "", whole=True)]
_Text = Annotated[str, Field(max_length=1000)]
_FEW = Field(max_length=40)

FishingEvidence = Literal["tags", "natural_mortality"]
SeriesKey = Literal[
    "lengths", "condition", "growth", "weight", "maturity", "ages", "lake_lengths", "lake_growth"
]


def significant(value: float, digits: int = 4) -> float:
    """Rounded to so many significant digits."""
    return float(f"{value:.{digits}g}")


def rounded(values: Iterable[float], digits: int = 4) -> list[float | None]:
    """Each to so many significant digits, with None for one that is not finite."""
    return [significant(x, digits) if abs(x) < 1e15 else None for x in values]


class Series(Part):
    """What was seen at each `x`, perhaps with an interval, and what was `fitted` there."""

    x: Annotated[list[_Number], Field(min_length=1, max_length=MOST_POINTS)]
    y: _Points
    low: _Points = Field(default_factory=list)
    high: _Points = Field(default_factory=list)
    fitted: _Points = Field(default_factory=list)

    @classmethod
    def of(cls, **columns: Iterable[float]) -> Self:
        lists = {key: rounded(values, 6 if key == "x" else 4) for key, values in columns.items()}
        return cls.model_construct(None, **lists)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if {len(each) for each in (self.low, self.high, self.fitted) if each} | {len(self.y)} != {
            len(self.x)
        }:
            raise ValueError("its lists differ in length")
        return self

    def column(self, key: str) -> Floats:
        """With NaN for what is missing."""
        return np.array(getattr(self, key) or [None] * len(self.x), dtype=float)


class Summary(Part):
    """Each of the `estimates` is a value and its interval. `lacking` says why one is absent.

    The counts are of fish: all that were measured, and those aged, weighed and staged for maturity.

    With a fitted lake, what the survey itself shows is the total mortality of the fish that are
    fished hardest: the estimate "lake_annual_mortality" as a share a year, and "lake_z" as a rate.
    A lake that was saved without the first has only the second. Blame anglers for some of it only
    if there is `fishing_evidence`, which `FittedLake` explains.
    """

    fish: _Count
    aged: _Count
    weighed: _Count
    staged: _Count
    estimates: Annotated[dict[str, Annotated[_Points, Field(min_length=3, max_length=3)]], _FEW]
    series: dict[SeriesKey, Series]
    lacking: Annotated[dict[str, _Text], _FEW] = Field(default_factory=dict)
    fishing_evidence: FishingEvidence | None = None

    def estimate(self, key: str) -> Estimate:
        """NaN where there is none. An interval with no upper end has inf."""
        value, low, high = (
            math.nan if x is None else x for x in self.estimates.get(key, [None] * 3)
        )
        return Estimate(value, low, math.inf if math.isnan(high) and not math.isnan(low) else high)


class SavedAssumption(Part):
    """An `Assumption` as it is saved."""

    used: _Assumed
    mean: _Assumed
    sd: _Sd
    slopes: _Row


class SavedUncertainty(Part):
    """A `FitUncertainty` as it is saved, with the M and the F (`fishing`) of its fit."""

    natural_mortality: Annotated[float, Quantity("The survey's M", 0, 5, "")]
    fishing: Annotated[float, Quantity("The survey's F", 0, 20, "")]
    root: Annotated[list[_Row], Field(min_length=len(FITTED), max_length=len(FITTED))]
    by_mortality: _Row
    by_gear: Annotated[list[_Row], Field(min_length=2, max_length=2)]
    mortality_sd: _Sd | None = None
    dome: SavedAssumption | None = None
    power: SavedAssumption | None = None
    missed_rings: SavedAssumption | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.dome is None) != (self.power is None):
            raise ValueError('it needs both "dome" and "power", or neither')
        return self

    def arrays(self) -> FitUncertainty:
        assumptions = {
            name: Assumption(each.used, each.mean, each.sd, np.array(each.slopes))
            for name, each in self
            if isinstance(each, SavedAssumption)
        }
        root, by_mortality, by_gear = map(np.array, (self.root, self.by_mortality, self.by_gear))
        return FitUncertainty(root, by_mortality, by_gear, self.mortality_sd, assumptions)

    @property
    def split(self) -> MortalitySplit:
        return MortalitySplit(self.natural_mortality, self.fishing, self.by_mortality[-1])


class Surveyed(Summary):
    """What a fishery keeps of its survey.

    For each place that the survey filled in, such as "growth.linf", `origins` has the value and
    where it came from. `rule` is today's rule as it was fitted, `grave` has the titles of the
    serious cautions, and `doubt` is the fit's uncertainty. `not_known` has the questions that were
    answered "I don't know", and that `doubt` does not cover. Saved files use these names.
    """

    title: _Text
    cautions: Annotated[list[_Text], _FEW]
    grave: Annotated[list[_Text], _FEW]
    rule: TodaysRule
    origins: Annotated[dict[str, tuple[_Number, Literal["fitted", "given", "assumed"]]], _FEW]
    doubt: SavedUncertainty
    not_known: Annotated[list[Literal["season", "limit", "release"]], _FEW] | None = None

    def gave(self, place: str, value: float | None) -> bool:
        """Whether a value is still the one that the survey filled in there."""
        return value is not None and math.isclose(value, self.origins[place][0], rel_tol=1e-6)
