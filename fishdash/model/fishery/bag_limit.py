"""How much of the legal catch a bag limit lets anglers keep."""

from collections.abc import Callable

import numpy as np

from fishdash.model.fishery.lake import CalibratedLakes
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats


def bag_share(limit: Floats, mean: Floats, dispersion: Floats) -> Floats:
    """E[min(N, limit)] / E[N]: the share of the legal fish caught that fit in the bag.

    N, the legal fish caught on one trip, is negative binomial with this `mean` and a variance of
    mean + mean² / `dispersion`. The share is 1 where the limit is inf.
    """
    return _share_in(limit, dispersion)(mean)


def _share_in(limit: Floats, dispersion: Floats) -> Callable[[Floats], Floats]:
    """`bag_share` as a function of the mean, since a search tries many means with one limit."""
    unlimited = limit == np.inf
    if unlimited.all():
        return lambda mean: np.ones(len(limit))
    from scipy.special import betainc

    # E[min(N, bag)] = bag P(N ≥ bag) + E[N if under the bag]. Both are incomplete beta functions.
    bag = np.where(unlimited, 1, limit)
    whole, one_less, next_dispersion = np.maximum(bag, 1), np.maximum(bag - 1, 1), dispersion + 1
    can_fall_short = bag > 1

    def share(mean: Floats) -> Floats:
        mean = np.minimum(np.maximum(mean, 1e-6), 1e9)
        q = mean / (mean + dispersion)
        full = bag * betainc(whole, dispersion, q) / mean
        short = can_fall_short * (1 - betainc(one_less, next_dispersion, q))
        return np.maximum(np.minimum(full + short, 1), unlimited)

    return share


def bag_share_by_stock(lakes: CalibratedLakes, rules: Rules) -> Callable[[Floats], Floats]:
    """`bag_share` as a function of the legal fish. A trip's catch is in proportion to them."""
    share, today = (
        _share_in(rules.bag_limit, lakes.dispersion),
        np.maximum(lakes.legal_today, 1e-200),
    )
    return lambda legal_fish: share(lakes.legal_catch * legal_fish / today)
