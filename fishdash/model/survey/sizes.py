"""What lengths and weights say with no ages: PSD, relative weight, and weight at length."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Floats, Ints
from fishdash.model.survey.estimate import CannotEstimateError, Estimate, fit_line
from fishdash.model.survey.nets import share_over_sets
from fishdash.model.survey.sample import Sample


def psd(fish: Sample, stock: float, length: float, sets: Ints | None = None) -> Estimate:
    """Proportional size distribution: 100 × fish of at least `length` / fish of at least `stock`.

    Both lengths are in mm. Quality length gives PSD itself, and preferred length gives PSD-P
    (Gabelhouse 1984). It is undefined if no fish is of stock length. `sets` has each row's set,
    if those are known, and widens the interval.
    """
    if not (of := fish.length >= stock).any():
        raise CannotEstimateError("no fish is of stock length")
    reaches = (fish.length[of] >= length).astype(float)
    share = share_over_sets(reaches, fish.count[of], None if sets is None else sets[of])
    return Estimate(*(100 * each for each in share))


def relative_weights(weighed: Sample, standard: Mapping[str, float]) -> tuple[Sample, Floats]:
    """The fish within a standard's range of lengths, and Wr = 100 W / Ws for each of their rows.

    The standard weight is log₁₀ Ws = intercept + slope log₁₀ L + quadratic (log₁₀ L)², for g and mm
    (Wege and Anderson 1978). Wr is undefined outside that range.
    """
    low, high = standard["min_length_mm"], standard.get("max_length_mm", np.inf)
    fish = weighed[(weighed.length >= low) & (weighed.length <= high)]
    if not len(fish):
        raise CannotEstimateError("no fish within the standard's range of lengths was weighed")
    x = np.log10(fish.length)
    log_ws = standard["intercept"] + x * (standard["slope"] + x * standard.get("quadratic", 0))
    return fish, 100 * fish.weight / 10**log_ws


class WeightAtLength(NamedTuple):
    """W = a L^b, for grams from millimetres."""

    log10_a: Estimate
    b: Estimate


def fit_weight(weighed: Sample) -> WeightAtLength:
    """log₁₀ W = log₁₀ a + b log₁₀ L, by least squares. It needs three fish, and two lengths."""
    if not len(weighed):
        raise CannotEstimateError("no fish was weighed")
    if weighed.fish < 3 or not np.ptp(weighed.length):
        raise CannotEstimateError("fewer than three fish, or fish of only one length, were weighed")
    x, y = np.log10(weighed.length), np.log10(weighed.weight)
    return WeightAtLength(*fit_line(x, y, weighed.count, weighed.fish))
