"""Many rules at once, as arrays."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from fishdash.model.numerics import Bools, Floats
from fishdash.model.rows import Rows

Keep = Sequence[Sequence[float | Floats | None]]
"""The ranges of length that anglers may keep, in mm, with None for an open end.

A 254 mm minimum is [[254, None]]. An end may be an array, which gives many rules at once.
"""

KeepAt = Callable[[float | Floats], Keep]
"""One kind of length limit, such as a minimum: it gives the ranges for a limit at any length."""


@dataclass(eq=False)
class Schedule(Rows):
    """The years in which each row is in force, counting from 0. Each field has shape (rows,)."""

    first_year: Floats
    years: Floats
    """How long it lasts; inf if it never stops."""
    every: Floats
    """1 is every year, and 3 is one year on and two off."""

    def for_ever(self) -> Self:
        """The same rows, in force every year from year 0."""
        one = np.ones(len(self))
        return self.varied(first_year=0 * one, years=np.inf * one, every=one)

    @property
    def end(self) -> Floats:
        """The first year after each has stopped; inf if it never does."""
        return self.first_year + self.years

    @property
    def last_change(self) -> float:
        """The last year in which any row starts or stops; inf if one comes and goes for ever."""
        once = np.isinf(self.years) & (self.every == 1)
        return float(np.where(once, self.first_year, self.end).max(initial=0))

    def changes_in(self, year: int) -> bool:
        """Whether any row starts or stops in that year."""
        return bool((self.in_force(year) != self.in_force(year - 1)).any())

    def in_force(self, year: int) -> Bools:
        """Whether each row applies in that year."""
        since = year - self.first_year
        return (since >= 0) & (since < self.years) & (since % self.every == 0)


@dataclass(eq=False)
class Rules(Schedule):
    """What anglers and the manager do. Each field has shape (rules,), unless it says otherwise."""

    capture_rate: Floats
    """The share of the catchable fish that would be caught in a year, were there no other death."""
    vulnerable_length: Floats
    """The shortest fish that is caught, in mm."""
    keep: Floats
    """The legal lengths in mm, as ranges that rise and do not overlap. Shape (rules, ranges, 2)."""
    release_mortality: Floats
    """The share of the released fish that die of it."""
    removal_rate: Floats
    """The share of the fish between the next two lengths that the manager takes out in a year."""
    removal_from: Floats
    """In mm."""
    removal_to: Floats
    """In mm; inf for no upper limit."""
    newborn_kill: Floats
    """The share of each year's newborn that are killed."""
    spawning_reduction: Floats
    """The share of the spawning that is prevented."""

    # Only the fishery model uses these four.
    voluntary_release: Floats
    """The share of the legal fish caught that anglers choose to put back."""
    illegal_kept: Floats
    """The share of the fish caught outside the legal lengths that are kept."""
    bag_limit: Floats
    """The most fish that an angler may keep on a trip; inf for no limit."""
    stocked: Floats
    """Fish a year, counted at the age of recruits."""

    # Only the length model uses these two. Shape (rules, classes), or (rules, 1) if all are 0.
    removal: Floats
    """A further share of each length class that is taken out in a year."""
    stocking: Floats
    """The fish added to each length class in a year."""


def ranges(keep: Keep) -> Floats:
    """Ranges in rising order, as `Rules.keep` holds them. An overlap goes to the lower range."""
    ends = [
        (0.0, np.inf)[side] if end is None else end
        for each in keep
        for side, end in enumerate(each)
    ]
    rising = np.maximum.accumulate(np.stack(np.broadcast_arrays(*ends), axis=-1), axis=-1)
    return rising.reshape(*rising.shape[:-1], -1, 2)
