"""One management rule."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from fishdash.model.length.lake import Lake
from fishdash.model.numerics import Floats
from fishdash.model.thinning.effects import Number, Rules
from fishdash.scenario.base import Part
from fishdash.scenario.errors import Path, Problem, quote
from fishdash.scenario.fields import Quantity, length_quantity

LimitKind = Literal["none", "minimum", "maximum", "slot", "protected", "release", "custom"]
Keep = list[list[float | None]]

LONGEST_HORIZON = 1000

CAPTURE_RATE = Quantity(
    "Capture rate",
    0,
    1,
    "The share of the fish big enough to be caught that anglers catch in a year.",
)
VULNERABLE_LENGTH = length_quantity("Smallest fish caught", "Anglers catch none below this length.")
LIMIT = length_quantity("Length limit", "Fish outside the limits are put back.", optional=True)
RELEASE_MORTALITY = Quantity(
    "Release mortality", 0, 1, "The share of the fish put back that die of it."
)
REMOVAL_RATE = Quantity(
    "Removal rate",
    0,
    1,
    "The share of the fish in the range of lengths that are taken out in a year, by nets or "
    "electrofishing. They do not count as yield.",
)
REMOVAL_FROM = length_quantity("Remove from", "The shortest fish removed.")
REMOVAL_TO = length_quantity("Remove up to", "Leave it empty for no upper limit.", optional=True)
REMOVAL = Quantity("Removal", 0, 1, "A further share of a class taken out in a year.", each="class")
NEWBORN_KILL = Quantity("Newborn killed", 0, 1, "The share of each year's newborn that are killed.")
SPAWNING_REDUCTION = Quantity(
    "Spawning prevented", 0, 1, "The share by which every class's fecundity is cut."
)
STOCKING = Quantity("Stocking", 0, 1e15, "Fish added to a class in a year.", "fish", each="class")
FIRST_YEAR = Quantity(
    "First year", 0, LONGEST_HORIZON, "The baseline holds until then.", whole=True
)
YEARS = Quantity(
    "Years it lasts",
    1,
    LONGEST_HORIZON,
    "Then the baseline comes back. Leave it empty for a rule that never stops.",
    whole=True,
    optional=True,
)
EVERY = Quantity(
    "Once in how many years", 1, 100, "1 is every year; 3 is one year on, two off.", whole=True
)

_Range = Annotated[list[Annotated[float | None, LIMIT]], Field(min_length=2, max_length=2)]
_PerClass = Field(max_length=200)


class Rule(Part):
    """Without `keep`, anglers may keep any fish; with an empty one, none."""

    name: str = Field(default="", max_length=100)
    capture_rate: Annotated[float, CAPTURE_RATE] = 0.0
    vulnerable_length: Annotated[float, VULNERABLE_LENGTH] = 0.0
    keep: Annotated[list[_Range], Field(max_length=20)] | None = None
    release_mortality: Annotated[float, RELEASE_MORTALITY] = 0.0
    removal_rate: Annotated[float, REMOVAL_RATE] = 0.0
    removal_from: Annotated[float, REMOVAL_FROM] = 0.0
    removal_to: Annotated[float | None, REMOVAL_TO] = None
    removal: Annotated[list[Annotated[float, REMOVAL]], _PerClass] | None = None
    newborn_kill: Annotated[float, NEWBORN_KILL] = 0.0
    spawning_reduction: Annotated[float, SPAWNING_REDUCTION] = 0.0
    stocking: Annotated[list[Annotated[float, STOCKING]], _PerClass] | None = None
    first_year: Annotated[int, FIRST_YEAR] = 0
    years: Annotated[int | None, YEARS] = None
    every: Annotated[int, EVERY] = 1

    @property
    def scheduled(self) -> bool:
        return (self.first_year, self.years, self.every) != (0, None, 1)

    @property
    def limit_kind(self) -> LimitKind:
        match self.keep:
            case None | [[None, None]]:
                return "none"
            case []:
                return "release"
            case [[_, None]]:
                return "minimum"
            case [[None, _]]:
                return "maximum"
            case [[_, _]]:
                return "slot"
            case [[None, float()], [float(), None]]:
                return "protected"
        return "custom"

    @property
    def limits(self) -> list[float]:
        return [end for each in self.keep or [] for end in each if end is not None]

    def keep_at(self, limit: Any) -> Keep:
        """This kind of limit, moved so that its first length is `limit`; a minimum by default.

        `limit` may be an array, for `arrays` to broadcast.
        """
        kind = self.limit_kind
        is_slot = kind in ("slot", "protected")
        width = abs(self.limits[-1] - self.limits[0]) if is_slot else 0.0
        return (
            keep_for(kind if is_slot or kind == "maximum" else "minimum", limit, limit + width)
            or []
        )

    def conflicts(self, path: Path, classes: int) -> Iterator[Problem]:
        for key in ("removal", "stocking"):
            if (values := getattr(self, key)) is not None and len(values) != classes:
                message = f'"{key}" has {len(values)} entries, but the lake has {classes} classes.'
                yield Problem((*path, key), message)
        ranges = {("keep", i, 1): each for i, each in enumerate(self.keep or [])}
        for place, (low, high) in [
            *ranges.items(),
            (("removal_to",), [self.removal_from, self.removal_to]),
        ]:
            if low is not None and high is not None and high < low:
                yield Problem(
                    (*path, *place),
                    f"A range of lengths runs from {quote(low)} to {quote(high)} mm, "
                    "but cannot end before it starts.",
                )

    def arrays(self, lake: Lake, keep: Keep | None = None, **rates: Number) -> Rules:
        """The rule for the model, with other `rates`, or other `keep` ranges in rising order.

        Any of those numbers may be arrays, which broadcast to give a row for each.
        """

        def rate(key: str) -> Number:
            return rates.get(key, getattr(self, key))

        def within(ranges: Keep, least: Number) -> Floats:
            """The part of each class that is inside any of the ranges, and at or above `least`."""
            share = np.zeros(lake.classes)
            for start, end in ranges:
                low = least if start is None else np.maximum(start, least)
                least = np.inf if end is None else np.maximum(low, end)
                share = share + lake.share_longer_than(low) - lake.share_longer_than(least)
            return share

        if keep is None:
            keep = (
                [[None, None]] if self.keep is None else sorted(self.keep, key=lambda r: r[0] or 0)
            )
        newborn = np.arange(lake.classes) == 0
        in_range = within([[self.removal_from, self.removal_to]], 0.0)
        left = (
            (1 - np.array(self.removal or 0.0))
            * (1 - np.asarray(rate("removal_rate"))[..., None] * in_range)
            * (1 - np.asarray(rate("newborn_kill"))[..., None] * newborn)
        )
        return Rules.build(
            capture_rate=rate("capture_rate"),
            vulnerable=lake.share_longer_than(self.vulnerable_length),
            keepable=within(keep, self.vulnerable_length),
            release_mortality=self.release_mortality,
            removal=1 - left,
            spawning_reduction=rate("spawning_reduction"),
            stocking=np.array(self.stocking or 0.0),
            schedule=(self.first_year, self.first_year + (self.years or np.inf), self.every),
        )


def keep_for(kind: str, low: float, high: float) -> Keep | None:
    """The `keep` ranges for a kind of limit. A minimum or maximum is at `low`."""
    ranges: dict[str, Keep] = {
        "minimum": [[low, None]],
        "maximum": [[None, low]],
        "slot": [[low, high]],
        "protected": [[None, low], [high, None]],
        "release": [],
    }
    return ranges.get(kind)
