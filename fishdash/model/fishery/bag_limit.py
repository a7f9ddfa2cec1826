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
    limited = limit < np.inf
    if not limited.any():
        return np.ones(len(limit))
    from scipy.special import betainc

    mean, bag = np.minimum(np.maximum(mean, 1e-6), 1e9), np.where(limited, limit, 1)
    # E[min(N, bag)] = bag P(N ≥ bag) + E[N if under the bag]. Both are incomplete beta functions.
    q = mean / (mean + dispersion)
    full = bag * betainc(np.maximum(bag, 1), dispersion, q) / mean
    short = np.where(bag > 1, 1 - betainc(np.maximum(bag - 1, 1), dispersion + 1, q), 0)
    return np.where(limited, np.minimum(full + short, 1), 1.0)


def bag_share_with(lakes: CalibratedLakes, rules: Rules, legal_fish: Floats) -> Floats:
    """`bag_share` in a lake with so many legal fish. A trip's catch is in proportion to them."""
    mean = lakes.legal_catch * legal_fish / np.maximum(lakes.legal_today, 1e-200)
    return bag_share(rules.bag_limit, mean, lakes.dispersion)
