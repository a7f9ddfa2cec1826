"""What the rules do in other lakes that would look the same today."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from fishdash.model.fishery.lake import Lakes
from fishdash.model.fishery.managed import Fishery
from fishdash.model.fishery.mortality import finite_rate, instantaneous_rate
from fishdash.model.fishery.resolution import Resolution
from fishdash.model.management.interface import Measures
from fishdash.model.management.rules import KeepAt, Rules, ranges
from fishdash.model.management.uncertainty import QUANTILES
from fishdash.model.numerics import Bools, Floats, latin_hypercube, ratio

UNKNOWNS = "natural_mortality", "capture_rate", "compensation", "crowding"

_UNCHANGED = 3e-5
"""Quadrature alone moves a measure by up to 1e-5 when a rule cuts the lengths into other bands."""
_TAGS, _REPORTED, _REPORTING_CV = 150, 0.6, 0.15


def assumed_ranges(entered: Mapping[str, float]) -> dict[str, list[float]]:
    """The lowest and highest plausible value of each unknown. Each range holds the value entered.

    These are our own assumption, not published ones. M and F may be a quarter lower or higher.
    Compensation from 4 to 25 is a Beverton-Holt steepness from 0.5 to 0.86.
    """
    mortality, capture, compensation, crowding = (entered[key] for key in UNKNOWNS)
    return {
        "natural_mortality": [0.75 * mortality, min(1.25 * mortality, 5)],
        "capture_rate": [1 - (1 - capture) ** factor for factor in (0.75, 1.25)],
        "compensation": [min(4, compensation), max(25, compensation)],
        "crowding": [max(crowding - 0.2, 0), min(max(crowding + 0.1, 0.25), 2)],
    }


def along_range(unknown: str, ends: Sequence[float], shares: Floats) -> Floats:
    """The values that lie these `shares` of the way along a range. Compensation's scale is log."""
    low, high = ends
    if unknown == "compensation":
        return low * (high / low) ** shares
    return low + (high - low) * shares


def draws(ranges: Mapping[str, Sequence[float]], count: int, seed: int) -> dict[str, Floats]:
    """Random values of each unknown that has a range, for `count` lakes.

    Every unknown takes its turn at the generator, so fixing one does not change the others' draws.
    """
    rng = np.random.default_rng(seed)
    shares = {key: latin_hypercube(rng, 1, count)[0] for key in UNKNOWNS}
    return {key: along_range(key, ends, shares[key]) for key, ends in ranges.items()}


class AlternativeLakes:
    """Copies of one lake that differ in some `values`, each at equilibrium today.

    `rules` start with the baseline. The keys of `values` are fields of `Lakes` or of `Rules`, and
    each has a value for every copy. A value for a rule's field describes today, so it goes to the
    baseline, and to any other rule that was the same in that. A rule with a capture rate of its
    own keeps its F in the same proportion to the baseline's.
    """

    lasting: Bools
    """Whether each copy could replace itself under today's fishing. Shape (count,)."""

    def __init__(
        self, lake: Lakes, resolution: Resolution, rules: Rules, values: Mapping[str, Floats]
    ) -> None:
        self.count = len(next(iter(values.values())))
        of_lake = {key: column for key, column in values.items() if hasattr(lake, key)}
        lakes = lake.varied(**{"linf": np.repeat(lake.linf, self.count)} | of_lake)
        paired = rules[np.repeat(np.arange(len(rules)), self.count)]
        for key in values.keys() - of_lake.keys():
            own, today = getattr(paired, key), getattr(rules, key)[0]
            new_today, new_own = np.tile(values[key], len(rules)), own
            if key == "capture_rate" and today > 0:
                f, new_f, old_f = map(instantaneous_rate, (own, new_today, today))
                new_own = finite_rate(f * new_f / old_f)
            paired = paired.varied(**{key: np.where(own == today, new_today, new_own)})
        self.fishery = Fishery(lakes, resolution, paired[: self.count])
        self.rules = paired[self.count :]
        self.lasting = self.fishery.lakes.least_compensation < lakes.compensation
        self._changes: dict[str, Floats] = {}

    @cached_property
    def _long_run(self) -> Measures:
        return self.fishery.long_run(self.rules).measures

    def change(self, key: str) -> Floats:
        """A measure's long run / today − 1. Shape (rules after the baseline, count).

        It is NaN in a lake that could not last today, and where the measure is undefined.
        """
        if key not in self._changes:
            after = self._long_run[key].reshape(-1, self.count)
            before = self.fishery.today_measures[key]
            change = np.where(after == before, 0, ratio(after, before) - 1)
            change[np.abs(change) < _UNCHANGED] = 0
            self._changes[key] = np.where(self.lasting, change, np.nan)
        return self._changes[key]

    def best_limits(self, keep_at: KeepAt, limits: Floats, spr_floor: float) -> Floats:
        """In each lake, which of the `limits` in mm yields most, with an SPR above the floor.

        There must be one rule after the baseline. A lake in which no limit will do is left out.
        """
        tried = self.rules.for_ever().varied(keep=ranges(keep_at(np.repeat(limits, self.count))))
        found = self.fishery.long_run(tried).measures
        yields = np.where(found["spr"] >= spr_floor, found["yield"], 0).reshape(-1, self.count)
        return limits[yields.argmax(axis=0)][self.lasting & yields.any(axis=0)]


class Spread(NamedTuple):
    """How a measure changes over the plausible lakes. A change of −0.1 is a tenth less."""

    up: float
    """The share of the lakes in which it rises."""
    down: float
    """The share in which it falls."""
    low: float
    """The change's 5% point. This and the next two are inf where a measure rises from nothing."""
    middle: float
    """Its median."""
    high: float
    """Its 95% point."""

    @classmethod
    def of(cls, changes: Floats, lakes: int) -> Self:
        """From the `changes` in so many lasting lakes. The points leave out any that are NaN."""
        up, down = (float(each.sum() / (lakes or np.nan)) for each in (changes > 0, changes < 0))
        defined = np.sort(np.minimum(changes[~np.isnan(changes)], 1e300))
        if not defined.size:
            return cls(up, down, np.nan, np.nan, np.nan)
        places = np.multiply(QUANTILES, defined.size - 1)
        points = np.interp(places, np.arange(defined.size), defined)
        return cls(up, down, *np.where(points > 1e200, np.inf, points).tolist())


def ranked_influences(causes: Mapping[str, Floats], changes: Floats) -> dict[str, float]:
    """The `influence` of each unknown on some changes, the greatest first."""
    found = {unknown: influence(values, changes) for unknown, values in causes.items()}
    return dict(sorted(found.items(), key=lambda pair: -pair[1]))


def influence(values: Floats, changes: Floats) -> float:
    """Spearman's correlation, squared: about the share of the spread that an unknown explains.

    An unknown may be several numbers, such as a gear's, in the columns of `values`. It then gets
    the adjusted R² of a regression of the changes' ranks on them all.
    """
    defined = ~np.isnan(changes)
    if len(np.unique(changes[defined])) < 2:
        return 0.0
    values, ranks = values[defined], _ranks(changes[defined])
    if values.ndim > 1:
        return float(_explained(values, ranks).var() / ranks.var())
    return float(np.atleast_2d(np.corrcoef(_ranks(values), ranks))[0, 1] ** 2)


def _ranks(values: Floats) -> Floats:
    return np.searchsorted(np.sort(values), values).astype(float)


def _explained(causes: Floats, values: Floats) -> Floats:
    """The values' regression on the columns of `causes`, about their mean.

    It is shrunk by what so many columns would explain by chance, as the adjusted R² is.
    """
    causes, values = causes - causes.mean(axis=0), values - values.mean()
    fitted: Floats = causes @ np.linalg.lstsq(causes, values)[0]
    count, columns = causes.shape
    if count <= columns + 1 or not fitted.any():
        return np.zeros(count)
    by_chance = columns * (values - fitted).var() / (count - columns - 1)
    return fitted * float(np.sqrt(max(1 - by_chance / fitted.var(), 0)))


def spread_left(measured: Floats, changes: Floats, error_left: float = 0) -> Spread:
    """The spread of some changes, were something measured and found to be middling.

    `measured` is what the study would find in each lake, with shape (count,) or (count, numbers).
    ln(1 + change) is regressed on it, and the part explained is taken away, all but a share
    `error_left`. This is the regression method for the value of information (Strong et al. 2014).
    The result is kept within the present range, and about the present median.
    """
    defined = ~np.isnan(changes)
    changes, causes = changes[defined], np.column_stack([measured])[defined]
    now = Spread.of(changes, len(changes))
    if not (np.isfinite(now.high) and now.low < now.high):
        return now
    if causes.shape[1] == 1:
        ranks = _ranks(causes[:, 0]) / len(causes)
        causes = np.column_stack([causes, ranks, ranks**2])
    # A lake that dies out, or that rises from nothing, would otherwise rule the regression.
    reach = now.high - now.low
    logs = np.log1p(np.clip(changes, max(now.low - reach, -0.99), max(now.high + reach, -0.99)))
    left = logs - (1 - error_left) * _explained(causes, logs)
    left = np.expm1(left + np.median(logs) - np.median(left))
    return Spread.of(np.clip(left, now.low, now.high), len(left))


def tagging_results(exploitation: Floats, seed: int) -> Floats:
    """The exploitation that an ordinary tagging study might report, in lakes with these true rates.

    It has 150 tags, of which 60% are reported if caught, and it knows that share to within 15% of
    itself. So a true 0.3 has an error of √(0.18 × 0.82 / 150 / 0.6² + (0.15 × 0.3)²) = 0.07.
    """
    returned = _REPORTED * exploitation
    counting = returned * (1 - returned) / _TAGS / _REPORTED**2
    sd = np.sqrt(counting + (_REPORTING_CV * exploitation) ** 2)
    return np.random.default_rng([seed, 2]).normal(exploitation, sd)


def turning_point(values: Floats, changes: Floats) -> tuple[float, bool] | None:
    """The value of an unknown at which a change crosses 0, and whether it is a rise below there.

    The `values` must be in rising order. It is None unless the change crosses 0 just once.
    """
    defined = np.isfinite(changes)
    values, changes = values[defined], changes[defined]
    crossings = np.flatnonzero(np.diff(changes > 0))
    if len(crossings) != 1:
        return None
    pair = slice(crossings[0], crossings[0] + 2)
    (low, high), (first, second) = values[pair], changes[pair]
    return float(low + (high - low) * first / (first - second)), bool(first > 0)
