"""How the age that is read differs from a fish's true age. The numbers are our own assumptions.

The rings of a scale crowd together once growth slows, so old fish are read as too young. They then
seem to die faster than they do. A survey cannot show that, so it is assumed and never fitted.
"""

from typing import Literal, NamedTuple

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.survey.gear import Normal

Structure = Literal["otoliths", "scales"]

MISSED_RINGS: dict[Structure | None, Normal] = {
    "otoliths": Normal(0, 0),
    "scales": Normal(0.35, 0.15),
    None: Normal(0.12, 0.27),
}
"""The share of later rings that are missed. A draw below 0 counts as 0.

So if the structure is not known, a third of the lakes have true ages, and 5% miss over 56%.
"""


class AgeReading(NamedTuple):
    """The age read is normal about a − `missed` × max(0, a − `reliable_to`), for a true age a."""

    missed: float
    """The share of the rings after `reliable_to` that are not seen."""
    cv: float
    """The standard deviation of the age read, as a share of its mean."""
    reliable_to: float
    """The last age at which no ring is missed, in years."""

    @classmethod
    def of(cls, structure: Structure, reliable_to: float) -> "AgeReading":
        """The usual reading of a structure: a CV of 0.1 for scales, and 0.05 for otoliths."""
        cv = 0.1 if structure == "scales" else 0.05
        return cls(MISSED_RINGS[structure].mean, cv, reliable_to)

    def true_age(self, read: float) -> float:
        """The age in years that is read as this one on average.

        If 35% of the rings after age 5 are missed, a fish read as 11 is 5 + 6 / 0.65 = 14.2.
        """
        return read + max(read - self.reliable_to, 0) * self.missed / (1 - self.missed)

    def error_matrix(self, ages: Floats) -> Floats:
        """P(age read | true age), with a row for each age read. Each column sums to 1."""
        from scipy.special import ndtr

        mean = ages - self.missed * np.maximum(ages - self.reliable_to, 0)
        edges = np.concatenate([[-np.inf], ages[1:] - 0.5, [np.inf]])
        below: Floats = ndtr((edges[:, None] - mean) / np.maximum(self.cv * mean, 1e-3))
        return np.diff(below, axis=0)


def usually_reliable_to(oldest_read: int) -> int:
    """The age to which scales are taken to be right: half the oldest read, but from 3 to 5."""
    return min(max(oldest_read // 2, 3), 5)
