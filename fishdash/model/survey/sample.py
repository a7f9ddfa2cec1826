"""The fish of a survey, and ways of grouping them."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fishdash.model.numerics import Floats, Ints
from fishdash.model.rows import Rows

_MEASURING_STEPS = 50, 25.4, 25, 20, 12.7, 10, 6.35, 5, 2.54, 1


@dataclass(eq=False)
class Sample(Rows):
    """A row for each fish, or for several that are alike. Every field has shape (rows,)."""

    length: Floats
    """In mm. Every row that is analysed has one."""
    weight: Floats
    """In g, or NaN if the fish was not weighed."""
    age: Floats
    """In years, or NaN if the fish was not aged."""
    mature: Floats
    """1 if the fish is mature, 0 if it is immature, and NaN if that is not known."""
    count: Floats
    """The number of fish that the row stands for, which is above 0."""
    row: Ints
    """The row's number in the user's file."""

    @property
    def fish(self) -> int:
        """The number of fish, to the nearest whole one. `len` gives the number of rows."""
        return round(self.count.sum())

    def fish_from(self, length: float) -> float:
        """The number of fish that are at least this long, in mm."""
        return float(self.count[self.length >= length].sum())

    def having(self, field: str) -> Self:
        """The rows in which a field was measured: `having("age")` gives the aged fish."""
        return self[~np.isnan(getattr(self, field))]

    def length_quantile(self, share: float) -> float:
        """The length that this share of the fish do not exceed, in mm."""
        return float(np.quantile(self.length, share, weights=self.count, method="inverted_cdf"))

    def measuring_step(self) -> float:
        """The step to which over 90% of the lengths were rounded, in mm, or 0 if there is none.

        It is 12.7 for fish that were measured to the half inch.
        """
        lengths = self.length[:: len(self) // 2000 + 1]
        for step in _MEASURING_STEPS:
            if np.mean(np.abs(lengths / step - np.round(lengths / step)) < 1e-4) > 0.9:
                return step
        return 0


def bins_of(lengths: Floats, width: float) -> Ints:
    """floor(L / width), the number of each length's bin. One on an edge goes in the bin above."""
    return np.floor(lengths / width + 1e-9).astype(np.intp)


@dataclass(eq=False)
class GroupMeans(Rows):
    """A row for each group, such as an age, in rising order. Every field has shape (groups,)."""

    group: Floats
    """The age, bin or length that the group's fish share."""
    fish: Floats
    """The number of fish in it."""
    mean: Floats
    """The mean of their values."""
    squares: Floats
    """Σ (value − mean)² over those fish."""


def means_by(groups: Floats | Ints, values: Floats, counts: Floats) -> GroupMeans:
    """The mean of the values in each group, where each value stands for `counts` fish."""
    names, which = np.unique(groups, return_inverse=True)
    totals = np.bincount(which, counts).astype(float)
    mean = np.bincount(which, counts * values) / totals
    squares = np.bincount(which, counts * (values - mean[which]) ** 2).astype(float)
    return GroupMeans(names.astype(float), totals, mean, squares)
