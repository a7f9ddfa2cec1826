"""What the rules do in other lakes that would look the same today."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from fishdash.model.fishery.angling import as_rate, as_share
from fishdash.model.fishery.lake import Grain, Lakes
from fishdash.model.fishery.managed import Fishery
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats, ratio

UNKNOWNS = "natural_mortality", "capture_rate", "compensation", "crowding"
QUANTILES = 0.05, 0.5, 0.95

Ranges = Mapping[str, Sequence[float]]

_UNCHANGED = 3e-5
"""Quadrature alone moves a measure by up to 1e-5 when a rule cuts the lengths into other bands."""


def across(key: str, ends: Sequence[float], shares: Floats) -> Floats:
    """Points that far along a range: evenly, but for compensation, which is so in its logarithm."""
    low, high = ends
    return low * (high / low) ** shares if key == "compensation" else low + (high - low) * shares


def draws(ranges: Ranges, count: int, seed: int) -> dict[str, Floats]:
    """A Latin hypercube, which covers each range more evenly than independent draws would."""
    rng = np.random.default_rng(seed)
    shares = {key: (rng.permutation(count) + rng.random(count)) / count for key in UNKNOWNS}
    return {key: across(key, ends, shares[key]) for key, ends in ranges.items()}


class Alternatives:
    """One lake with other `values` for some of its columns, each at rest today under rule 0.

    A value for a column of the rules is the baseline's. Other rules keep their F in proportion
    to its F, and take its other values where they had the same as it.
    """

    def __init__(
        self, lake: Lakes, grain: Grain, rules: Rules, values: Mapping[str, Floats]
    ) -> None:
        self.values, self.count = values, len(next(iter(values.values())))
        own = {key: column for key, column in values.items() if hasattr(lake, key)}
        lakes = lake.varied(**{"linf": np.repeat(lake.linf, self.count)} | own)
        paired = rules[np.repeat(np.arange(len(rules)), self.count)]
        for key in values.keys() - own.keys():
            was, old, new = (
                getattr(paired, key),
                getattr(rules, key)[0],
                np.tile(values[key], len(rules)),
            )
            other = was
            if key == "capture_rate" and old > 0:
                other = as_share(as_rate(was) * as_rate(new) / as_rate(old))
            paired = paired.varied(**{key: np.where(was == old, new, other)})
        self.fishery = Fishery(lakes, grain, paired[: self.count])
        self.rules = paired[self.count :]
        self._changes: dict[str, Floats] = {}
        self.lasting = self.fishery.lakes.least_compensation < lakes.compensation

    @cached_property
    def _after(self) -> Mapping[str, Floats]:
        return self.fishery.long_run(self.rules).measures

    @cached_property
    def _before(self) -> Mapping[str, Floats]:
        return self.fishery.today_measures

    def change(self, key: str) -> Floats:
        """As a share of today's, with a row for each rule but the baseline.

        It is NaN in a lake that could not last today, and where the measure is undefined.
        """
        if key not in self._changes:
            after, before = self._after[key].reshape(-1, self.count), self._before[key]
            change = np.where(after == before, 0, ratio(after, before) - 1)
            change[np.abs(change) < _UNCHANGED] = 0
            self._changes[key] = np.where(self.lasting, change, np.nan)
        return self._changes[key]


def quantiles(changes: Floats) -> Floats:
    """Of the defined values. One is inf where a measure rises from nothing."""
    defined = np.sort(np.minimum(changes[~np.isnan(changes)], 1e300))
    if not defined.size:
        return np.full(len(QUANTILES), np.nan)
    found = np.interp(np.multiply(QUANTILES, defined.size - 1), np.arange(defined.size), defined)
    return np.where(found > 1e200, np.inf, found)


def influence(values: Floats, changes: Floats) -> float:
    """The squared rank correlation: about the share of the spread that one unknown explains."""
    defined = ~np.isnan(changes)
    if len(np.unique(changes[defined])) < 2:
        return 0.0
    ranks = [np.searchsorted(np.sort(each[defined]), each[defined]) for each in (values, changes)]
    return float(np.atleast_2d(np.corrcoef(ranks))[0, 1] ** 2)


def turning_point(values: Floats, changes: Floats) -> tuple[float, bool] | None:
    """Where a change crosses 0, and whether it is a rise below there; None unless just once."""
    defined = np.isfinite(changes)
    values, changes = values[defined], changes[defined]
    crossings = np.flatnonzero(np.diff(changes > 0))
    if len(crossings) != 1:
        return None
    pair = slice(crossings[0], crossings[0] + 2)
    (low, high), (first, second) = values[pair], changes[pair]
    return float(low + (high - low) * first / (first - second)), bool(first > 0)
