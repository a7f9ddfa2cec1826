"""How much of the legal catch a bag limit lets anglers keep."""

import numpy as np

from fishdash.model.fishery.lake import CalibratedLakes
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats


def bag_share(limit: Floats, mean: Floats, dispersion: Floats) -> Floats:
    """E[min(N, limit)] / E[N]: the share of the legal fish caught that fit in the bag.

    N, the legal fish caught on one trip, is negative binomial with this `mean` and a variance of
    mean + mean² / `dispersion`. The share is 1 where the limit is inf.
    """
    limited = np.isfinite(limit)
    if not limited.any():
        return np.ones(len(limit))
    mean, size = np.minimum(np.maximum(mean, 1e-6), 1e9)[:, None], dispersion[:, None]
    count = np.arange(max(limit[limited].max(), 1))
    # P(N = 0) comes first, and then each P(N = n) / P(N = n − 1).
    steps = (count + size - 1) / np.maximum(count, 1) * mean / (mean + size)
    steps[:, :1] = np.exp(-size * np.log1p(mean / size))
    # E[min(N, limit)] is the sum of P(N > n) over the n below the limit.
    more_than = 1 - steps.cumprod(axis=1).cumsum(axis=1)
    share = (more_than * (count < limit[:, None])).sum(axis=1) / mean[:, 0]
    return np.where(limited, np.minimum(share, 1), 1.0)


def bag_share_with(lakes: CalibratedLakes, rules: Rules, legal_fish: Floats) -> Floats:
    """`bag_share` in a lake with so many legal fish. A trip's catch is in proportion to them."""
    mean = lakes.legal_catch * legal_fish / np.maximum(lakes.legal_today, 1e-200)
    return bag_share(rules.bag_limit, mean, lakes.dispersion)
