"""What follows from fish being caught in sets: nets, traps or electrofishing runs."""

import math
from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Floats, Ints
from fishdash.model.survey.estimate import Z_90, Estimate, mean_of, proportion


class CatchPerEffort(NamedTuple):
    """In fish per unit of effort."""

    sets: int
    mean: float
    se: float
    """The standard error of the mean. It is NaN with only one set."""

    @property
    def estimate(self) -> Estimate:
        """The interval is mean × exp(± t se / mean), since catches are skewed and never negative.

        It has no ends if there is only one set, or if nothing was caught.
        """
        if not self.mean:
            return Estimate(0.0)
        log = Estimate.from_error(0, self.se / self.mean, self.sets - 1)
        return Estimate(*(self.mean * math.exp(each) for each in log))


def catch_per_effort(caught: Floats, effort: Floats) -> CatchPerEffort:
    """The mean over sets of fish / effort, with a standard error of s / √sets.

    Both have shape (sets,), and include the sets that caught nothing. It needs at least one set.
    """
    rates, sets = caught / effort, len(effort)
    error = rates.std(ddof=1) / math.sqrt(sets) if sets > 1 else math.nan
    return CatchPerEffort(sets, float(rates.mean()), float(error))


def _jackknife(values: Floats, counts: Floats, sets: Ints | None) -> Estimate | None:
    """The mean of the values, with an interval from leaving out each of the n sets in turn.

    If mᵢ is the mean without set i, the variance is (n − 1) / n × Σ (mᵢ − their mean)², with n − 1
    degrees of freedom. Fish with no set (−1) count as one more. It is None with under two sets.
    """
    if sets is None:
        return None
    fish, totals = (np.bincount(sets + 1, each) for each in (counts, counts * values))
    fish, totals = fish[fish > 0], totals[fish > 0]
    if (n := len(fish)) < 2:
        return None
    without = (totals.sum() - totals) / (fish.sum() - fish)
    return Estimate.from_error(totals.sum() / fish.sum(), math.sqrt((n - 1) * without.var()), n - 1)


def mean_over_sets(values: Floats, counts: Floats, sets: Ints | None) -> Estimate:
    """The mean of the fishes' values, where `sets` has each row's set, if those are known.

    Fish in one net are alike, so the interval is from resampling sets. It is never narrower than
    that for fish caught independently.
    """
    plain, resampled = mean_of(values, counts), _jackknife(values, counts, sets)
    if resampled and resampled.high > plain.high:
        return Estimate(plain.value, resampled.low, resampled.high)
    return plain


def share_over_sets(has_it: Floats, counts: Floats, sets: Ints | None) -> Estimate:
    """The share p of the fish for which `has_it` is 1 and not 0, with Wilson's interval.

    If resampling the sets gives an interval that reaches r to each side, the fish are worth only
    1.645² p (1 − p) / r² independent ones, and Wilson's interval is for that many.
    """
    fish = float(counts.sum())
    share = float(counts[has_it > 0].sum()) / fish
    resampled = _jackknife(has_it, counts, sets)
    if resampled and 0 < share < 1 and (reach := resampled.high - resampled.value) > 0:
        fish = min(fish, Z_90**2 * share * (1 - share) / reach**2)
    _, low, high = proportion(share * fish, fish)
    return Estimate(share, float(low), float(high))
