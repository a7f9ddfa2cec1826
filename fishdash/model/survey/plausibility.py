"""The numbers by which a biologist would judge whether a catch and its lake can be believed."""

from typing import NamedTuple

import numpy as np

from fishdash.model.curves import von_bertalanffy
from fishdash.model.survey.sample import Sample, means_by

_FEWEST_AT_AN_AGE, _STANDARD_ERRORS = 5, 3


class Fall(NamedTuple):
    """The mean length, in mm, at a `younger` age and at an `older` one."""

    younger: float
    older: float
    length_when_younger: float
    length_when_older: float

    @property
    def share(self) -> float:
        """0.1 means that the older fish are a tenth shorter."""
        return 1 - self.length_when_older / self.length_when_younger


def fast_grower(age: float, linf: float, k: float, t0: float, cv: float) -> float:
    """The length at an age, in mm, of a fish two standard deviations above the mean."""
    return float(von_bertalanffy(np.array(age), linf * (1 + 2 * cv), k, t0))


def largest_fall(aged: Sample, fitted: dict[float, float] | None = None) -> Fall | None:
    """The largest fall in mean length from one age to a later one, or None if there is none.

    Only ages with five fish count. The fall is that of the `fitted` mean at each age, if those are
    given. Otherwise it is that of the fish themselves, and must pass three standard errors.
    """
    at = means_by(np.floor(aged.age), aged.length, aged.count)
    at = at[at.fish >= _FEWEST_AT_AN_AGE]
    if len(at) < 2:
        return None
    mean, chance = at.mean, np.zeros((len(at), len(at)))
    if fitted is None:
        # An age's variance is taken as at least that of all ages, since five fish may be alike.
        variance = np.maximum(at.squares / (at.fish - 1), at.squares.sum() / (at.fish - 1).sum())
        chance = _STANDARD_ERRORS * np.sqrt(np.add.outer(variance / at.fish, variance / at.fish))
    else:
        mean = np.array([fitted.get(age, np.nan) for age in at.group.tolist()])
    falls = np.subtract.outer(mean, mean)
    shares = np.triu(np.where(falls > chance, falls / mean[:, None], 0))
    pair = list(np.unravel_index(shares.argmax(), shares.shape))
    return Fall(*at.group[pair].tolist(), *mean[pair].tolist()) if shares.any() else None
