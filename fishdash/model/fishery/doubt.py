"""What a survey leaves in doubt about a lake's growth and fishing, and how those follow M."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishdash.model.fishery.angling import as_rate, as_share
from fishdash.model.fishery.lake import Lakes
from fishdash.model.numerics import Floats

DOUBTED = "linf", "k", "t0", "cv", "capture_rate"

MOST_CV = 0.3


class Doubt(NamedTuple):
    """All are over ln L∞, ln K, t₀, ln cv and F, in that order.

    `root` times its transpose is their covariance, and `by_mortality` their slope with M. `by_gear`
    has their shifts if the survey's lengths are trusted from a shorter length, and from a longer.
    """

    root: Floats
    by_mortality: Floats
    by_gear: Floats

    def shifts(self, count: int, seed: int) -> Floats:
        """A row for each of some lakes that have the same M, from a Latin hypercube."""
        from scipy.special import ndtri

        rng = np.random.default_rng([seed, 1])
        strata = rng.permuted(np.tile(np.arange(count), (len(DOUBTED) + 1, 1)), axis=1)
        *noise, gear = (strata + rng.uniform(1e-6, 1 - 1e-6, strata.shape)) / count
        sides = np.maximum([1 - 2 * gear, 2 * gear - 1], 0)
        return (self.root @ ndtri(noise) + self.by_gear.T @ sides).T

    def allowed(
        self, lake: Lakes, capture_rate: float, drawn: Floats, ends: Sequence[float], shifts: Floats
    ) -> Floats:
        """M that were `drawn` between `ends`, squeezed into the part that leaves room for fishing.

        A lake with no such part gets the M that leaves none.
        """
        (low, high), slope = ends, self.by_mortality[-1]
        if slope > -1e-6 or high <= low:
            return drawn
        fishing = as_rate(np.array(capture_rate)) + shifts[:, -1]
        most = np.clip(lake.natural_mortality[0] - fishing / slope, low / 4, high)
        return np.minimum(low + (drawn - low) * (most - low) / (high - low) * (most > low), most)

    def shifted(
        self, lake: Lakes, capture_rate: float, mortality: Floats, shifts: Floats
    ) -> dict[str, Floats]:
        """Lakes like this one, but with these M and `shifts`, that fit the survey as well."""
        entered, fishing = lake.natural_mortality[0], as_rate(np.array(capture_rate))
        linf, k, t0, cv, f = (shifts + np.outer(mortality - entered, self.by_mortality)).T
        return {
            "natural_mortality": mortality,
            "linf": lake.linf * np.exp(np.clip(linf, -2, 2)),
            "k": lake.k * np.exp(np.clip(k, -3, 3)),
            "t0": lake.t0 + t0,
            "cv": np.minimum(lake.cv * np.exp(np.minimum(cv, 3)), MOST_CV),
            "capture_rate": as_share(np.maximum(fishing + f, 0)),
        }
