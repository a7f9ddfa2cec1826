"""What a rule does to a fish of each length, and how much a bag limit holds back."""

import numpy as np

from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats, Rows

HIGHEST_SHARE = 0.999999
"""A share of 1 would be an infinite rate, so it is taken as this."""


def as_rate(share: Floats) -> Floats:
    return -np.log1p(-np.minimum(share, HIGHEST_SHARE))


def as_share(rate: Floats) -> Floats:
    return 0 - np.expm1(-rate)


def bands(rules: Rules, mortality: Floats, also_at: float = np.inf) -> Rows:
    """The bands of length within which each rule's rates are constant, on the second axis.

    Each starts at a length in `start`. `caught`, `kept`, `removed` and `death` are rates with no
    fish kept that is `legal`; a share `bag` of those then adds `kept_by_bag` and `death_by_bag`.
    """
    removes = np.where(rules.removal_rate > 0, [rules.removal_from, rules.removal_to], np.inf)
    more = np.full(len(rules), also_at)
    edges = np.column_stack([rules.vulnerable_length, rules.keep.reshape(len(rules), -1), *removes])
    edges = np.sort(np.column_stack([np.where(edges > 0, edges, np.inf), more]), axis=1)
    start = np.column_stack([np.zeros(len(rules)), edges[:, np.isfinite(edges).any(axis=0)]])

    def column(values: Floats) -> Floats:
        return values[:, None]

    catchable = start >= column(rules.vulnerable_length)
    low, high = rules.keep[:, None, :, 0], rules.keep[:, None, :, 1]
    legal = catchable & ((start[..., None] >= low) & (start[..., None] < high)).any(axis=2)
    caught = column(as_rate(rules.capture_rate)) * catchable
    kept = caught * ~legal * column(rules.illegal_kept)
    kept_by_bag = caught * legal * column(1 - rules.voluntary_release)
    in_range = (start >= column(rules.removal_from)) & (start < column(rules.removal_to))
    removed = column(as_rate(rules.removal_rate)) * in_range
    dying = column(rules.release_mortality)
    return Rows(
        start=start,
        legal=legal,
        caught=caught,
        kept=kept,
        kept_by_bag=kept_by_bag,
        removed=removed,
        death=column(np.maximum(mortality, 1e-8)) + kept + dying * (caught - kept) + removed,
        death_by_bag=kept_by_bag * (1 - dying),
    )


def bag_share(limit: Floats, mean: Floats, dispersion: Floats) -> Floats:
    """E[min(N, limit)] / E[N], for a trip's negative binomial catch N; 1 with no limit."""
    limited = np.isfinite(limit)
    if not limited.any():
        return np.ones(len(limit))
    mean, size = np.minimum(np.maximum(mean, 1e-6), 1e9)[:, None], dispersion[:, None]
    count = np.arange(max(limit[limited].max(), 1))
    steps = (count + size - 1) / np.maximum(count, 1) * mean / (mean + size)
    steps[:, :1] = np.exp(-size * np.log1p(mean / size))
    more_than = 1 - steps.cumprod(axis=1).cumsum(axis=1)
    share = (more_than * (count < limit[:, None])).sum(axis=1) / mean[:, 0]
    return np.where(limited, np.minimum(share, 1), 1.0)
