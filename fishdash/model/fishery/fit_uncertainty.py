"""What a survey leaves uncertain about a lake's growth and fishing, and how those depend on M."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishdash.model.fishery.lake import Lakes
from fishdash.model.fishery.mortality import finite_rate, instantaneous_rate
from fishdash.model.numerics import Floats, latin_hypercube

FITTED = "linf", "k", "t0", "cv", "capture_rate"
"""The five values that are fitted to a survey."""

MOST_CV = 0.3


class FitUncertainty(NamedTuple):
    """The errors of the fitted values: those of ln L∞, ln K, t₀, ln cv and F, in that order."""

    root: Floats
    """The Cholesky factor of their covariance, which is root @ root.T. Shape (5, 5)."""
    by_mortality: Floats
    """How far each would move if the M given were 1 higher. Shape (5,).

    A survey sees only total mortality, so F's is negative: more M leaves less F.
    """
    by_gear: Floats
    """How far each moves if the gear is trusted from shorter fish, or longer. Shape (2, 5)."""

    def errors(self, count: int, seed: int) -> Floats:
        """Random errors for lakes that all have the M given. Shape (count, 5).

        Each is a multivariate normal draw, plus a uniform part of one of the shifts `by_gear`.
        """
        from scipy.special import ndtri

        rng = np.random.default_rng([seed, 1])
        *noise, gear = latin_hypercube(rng, len(FITTED) + 1, count, gap=1e-6)
        sides = np.maximum([1 - 2 * gear, 2 * gear - 1], 0)
        return (self.root @ ndtri(noise) + self.by_gear.T @ sides).T

    def along_growth(self, deviations: Floats) -> Floats:
        """The errors expected when ln L∞ is so many standard deviations off. Shape (count, 5)."""
        return np.outer(deviations, self.root[:, 0])

    def possible_mortality(
        self, lake: Lakes, capture_rate: float, drawn: Floats, ends: Sequence[float], errors: Floats
    ) -> Floats:
        """Values of M that were `drawn` between `ends`, moved so that none needs a negative F.

        If the top of the range would, the range is shrunk to end where F is 0. If all of it would,
        the lake gets the M at which F is 0.
        """
        (low, high), slope = ends, self.by_mortality[-1]
        if slope > -1e-6 or high <= low:
            return drawn
        fishing = instantaneous_rate(np.array(capture_rate)) + errors[:, -1]
        most = np.clip(lake.natural_mortality[0] - fishing / slope, low / 4, high)
        return np.minimum(low + (drawn - low) * (most - low) / (high - low) * (most > low), most)

    def refitted(
        self, lake: Lakes, capture_rate: float, mortality: Floats, errors: Floats
    ) -> dict[str, Floats]:
        """The values of lakes that fit the survey as well as this one, but have another M.

        Each is the best fit + its error + (its M − this lake's M) × `by_mortality`.
        """
        given, fishing = lake.natural_mortality[0], instantaneous_rate(np.array(capture_rate))
        linf, k, t0, cv, f = (errors + np.outer(mortality - given, self.by_mortality)).T
        return {
            "natural_mortality": mortality,
            "linf": lake.linf * np.exp(np.clip(linf, -2, 2)),
            "k": lake.k * np.exp(np.clip(k, -3, 3)),
            "t0": lake.t0 + t0,
            "cv": np.minimum(lake.cv * np.exp(np.minimum(cv, 3)), MOST_CV),
            "capture_rate": finite_rate(np.maximum(fishing + f, 0)),
        }
