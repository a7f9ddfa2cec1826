"""One management rule."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from fishdash.model.management.rules import Keep, Rules, ranges
from fishdash.model.numerics import Floats
from fishdash.scenario.base import Part
from fishdash.scenario.errors import Path, Problem, quote
from fishdash.scenario.fields import Quantity, length_quantity

LimitKind = Literal[
    "none", "minimum", "maximum", "slot", "protected", "minimum_and_slot", "release", "custom"
]

LONGEST_HORIZON = 1000
_FIELDS = {field.name for field in fields(Rules)}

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
NEWBORN_KILL = Quantity("Newborn killed", 0, 1, "The share of each year's newborn that are killed.")
SPAWNING_REDUCTION = Quantity(
    "Spawning prevented", 0, 1, "The share by which every class's fecundity is cut."
)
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
    newborn_kill: Annotated[float, NEWBORN_KILL] = 0.0
    spawning_reduction: Annotated[float, SPAWNING_REDUCTION] = 0.0
    first_year: Annotated[int, FIRST_YEAR] = 0
    years: Annotated[int | None, YEARS] = None
    every: Annotated[int, EVERY] = 1

    @property
    def scheduled(self) -> bool:
        return (self.first_year, self.years, self.every) != (0, None, 1)

    @property
    def stocked_fish(self) -> float:
        return 0.0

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
            case [[float(), float()], [float(), None]]:
                return "minimum_and_slot"
        return "custom"

    @property
    def limits(self) -> list[float]:
        """Those that move together in a search. A minimum below a slot stays where it is."""
        ends = [end for each in self.keep or [] for end in each if end is not None]
        return ends[self.limit_kind == "minimum_and_slot" :]

    @property
    def shortest_kept(self) -> float | None:
        return self.keep[0][0] if self.keep else None

    def keep_at(self, limit: float | Floats) -> Keep:
        """This kind of limit, moved so that its first length is `limit`; a minimum by default.

        `limit` may be an array, with a value for each of many rules.
        """
        kind = self.limit_kind
        is_slot = kind in ("slot", "protected", "minimum_and_slot")
        width = abs(self.limits[-1] - self.limits[0]) if is_slot else 0.0
        kind = kind if is_slot or kind == "maximum" else "minimum"
        least = np.minimum(self.shortest_kept or 0.0, limit)
        return keep_for(kind, limit, limit + width, least if least.ndim else float(least)) or []

    def conflicts(self, path: Path) -> Iterator[Problem]:
        kept = {("keep", i, 1): each for i, each in enumerate(self.keep or [])}
        for place, (low, high) in [
            *kept.items(),
            (("removal_to",), [self.removal_from, self.removal_to]),
        ]:
            if low is not None and high is not None and high < low:
                yield Problem(
                    (*path, *place),
                    f"A range of lengths runs from {quote(low)} to {quote(high)} mm, "
                    "but cannot end before it starts.",
                )


def as_arrays(rules: Sequence[Rule]) -> Rules:
    """The rules as a model takes them. An empty limit is inf, and a key that they lack is 0."""
    any_length: list[list[float | None]] = [[None, None]]
    keeps = [any_length if rule.keep is None else rule.keep for rule in rules]
    most = max(1, *map(len, keeps))
    rising = (sorted(keep, key=lambda each: each[0] or 0) for keep in keeps)
    columns = {
        "keep": np.array([ranges([*keep, *[[0, 0]] * (most - len(keep))]) for keep in rising])
    }
    for key in ("removal", "stocking"):
        by_class = [getattr(rule, key, None) or [0.0] for rule in rules]
        widest = max(map(len, by_class))
        columns[key] = np.array([each + [0.0] * (widest - len(each)) for each in by_class])
    for key in _FIELDS - columns.keys():
        values = (vars(rule).get(key, 0) for rule in rules)
        columns[key] = np.array([math.inf if each is None else each for each in values], float)
    return Rules(**columns)


def keep_for(
    kind: str, low: float | Floats, high: float | Floats, least: float | Floats
) -> Keep | None:
    """The `keep` ranges for a kind of limit. A limit is at `low`; below a slot, at `least`."""
    by_kind: dict[str, Keep] = {
        "minimum": [[low, None]],
        "maximum": [[None, low]],
        "slot": [[low, high]],
        "protected": [[None, low], [high, None]],
        "minimum_and_slot": [[least, low], [high, None]],
        "release": [],
    }
    return by_kind.get(kind)
