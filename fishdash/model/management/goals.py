"""Searching over one rule: the least effort for a target, and the best yield."""

from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from fishdash.model.management.interface import Measures, Model
from fishdash.model.management.over_time import LONGEST_WAIT
from fishdash.model.management.rules import Keep, KeepAt, Rules, ranges
from fishdash.model.numerics import Bools, Floats

_EFFORT_STEPS = 1000


class Target(NamedTuple):
    """A level that a measure must reach, such as a PSD of 40."""

    measure: str
    level: float
    """In the measure's own unit."""
    rises: bool
    """True if the measure must be at least the level, and false if at most."""
    drawn: str
    """The measure that a chart of the search shows."""

    def met(self, measures: Measures) -> Bools:
        """Whether each rule or run has reached the level."""
        value = measures[self.measure]
        return value >= self.level if self.rises else value <= self.level


@dataclass(frozen=True, eq=False)
class Effort:
    """What the search for the least effort found. An effort is a share, such as a removal rate."""

    efforts: Floats
    """Those tried, from 0 to 1."""
    values: Floats
    """The target's `drawn` measure at each."""
    least: float | None = None
    """The least effort that meets the target; None if none does."""
    year: int | None = None
    """The year in which that effort first meets it; None if that takes too long."""
    first_taken: float = 0.0
    """The fish kept or removed in the rule's first year."""
    taken: float = 0.0
    """The fish kept or removed in all the years until the target is met."""


@dataclass(frozen=True, eq=False)
class BestYield:
    """What the search for the best yield found. The last four are None if no rule will do."""

    tried: Floats
    """Capture rates, each with its best limit; or, if the rate is fixed, limits in mm."""
    values: Floats
    """The yield at each, in g a year, where SPR is above its floor."""
    unbound: Floats | None
    """For limits, the yield at each were there no floor."""
    capture_rate: float | None = None
    keep: Keep | None = None
    harvest: float | None = None
    """The best yield, in g a year."""
    spr: float | None = None


def least_effort(
    model: Model, rule: Rules, lever: str, target: Target, by_year: int | None
) -> Effort:
    """The least value of the field `lever` that meets a target, by a year or in the long run.

    Every thousandth is tried, so that a measure that rises and falls again is not missed. Where
    that is too slow, fortieths come first, and only the first to succeed is refined.
    """

    def measures(efforts: Floats) -> Measures:
        rules = rule.varied(**{lever: efforts})
        if by_year is None:
            return model.long_run(rules).measures
        return next(islice(model.run(rules), by_year, None))

    stride = 1 if model.today.affordable > _EFFORT_STEPS else 25
    steps = np.arange(0, _EFFORT_STEPS + 1, stride)
    found = measures(steps / _EFFORT_STEPS)
    curve = steps / _EFFORT_STEPS, found[target.drawn]
    if not (met := target.met(found)).any():
        return Effort(*curve)
    finer = np.arange(max(steps[met][0] - stride + 1, 0), steps[met][0] + 1) / _EFFORT_STEPS
    least = float(finer[target.met(measures(finer)).argmax()])

    run, start = model.run(rule.varied(**{lever: np.array([least])})), int(rule.first_year[0])
    taken, year = [], None
    for now, census in enumerate(islice(run, (by_year or LONGEST_WAIT) + 1)):
        taken.append(float(census["harvested"][0] + census["removed"][0]))
        year = now if year is None and target.met(census)[0] else year
        if year is not None and now >= start:
            break
    return Effort(*curve, least, year, taken[min(start, len(taken) - 1)], sum(taken[:year]))


def over_rates_and_limits(rule: Rules, keep_at: KeepAt, rates: Floats, limits: Floats) -> Rules:
    """The rule, in force every year, for each capture rate with each limit; rates change fastest.

    `limits` is one list, or has a row for each rate.
    """
    rate, limit = (x.ravel(order="F") for x in np.broadcast_arrays(rates[:, None], limits))
    return rule.for_ever().varied(capture_rate=rate, keep=ranges(keep_at(limit)))


def best_yield(
    model: Model, rule: Rules, keep_at: KeepAt, spr_floor: float, *, any_rate: bool
) -> BestYield:
    """The length limit with the greatest long-run yield, among those whose SPR is over a floor.

    The rule keeps its own capture rate, unless `any_rate` will do. Then the best limit is found for
    each of a spread of rates, and again for rates near the best.
    """
    longest = model.today.longest
    decimals = max(0, 2 - int(np.log10(longest)))
    side = int(np.clip(model.today.affordable**0.5, 7, 41)) | 1

    def at_best_limits(rates: Floats) -> tuple[Floats, Floats, Floats]:
        """The best limit for each rate, with its yield and SPR; by ever finer grids."""
        best, reach, points = np.full(len(rates), longest / 2), longest / 2, side
        while True:
            spread = reach * np.linspace(-1, 1, points)
            limits = np.clip(best[:, None] + spread, 0, longest).round(decimals)
            found = model.long_run(over_rates_and_limits(rule, keep_at, rates, limits)).measures
            allowed = (found["spr"] >= spr_floor) & (found["yield"] > 0)
            harvest, spr = (
                x.reshape(points, -1).T
                for x in (np.where(allowed, found["yield"], 0), found["spr"])
            )
            chosen = np.arange(len(rates)), harvest.argmax(axis=1)
            best, reach, points = limits[chosen], spread[1] - spread[0], min(side, 9)
            if reach < 10.0**-decimals:
                return best, harvest[chosen], spr[chosen]

    rates = tried = np.linspace(0, 1, side).round(3) if any_rate else rule.capture_rate
    limits, harvests, sprs = at_best_limits(rates)
    curve, unbound, reach = harvests, None, any_rate / (side - 1)
    if not any_rate:
        tried = np.linspace(0, longest, 2 * side)
        found = model.long_run(over_rates_and_limits(rule, keep_at, rates, tried)).measures
        unbound = found["yield"]
        curve = np.where(found["spr"] >= spr_floor, unbound, np.nan)
    while reach > 1e-3:
        near = rates[harvests.argmax()] + reach * np.linspace(-1, 1, min(side, 11))
        rates, reach = np.unique(np.clip(near, 0, 1).round(3)), near[1] - near[0]
        limits, harvests, sprs = at_best_limits(rates)
    if not harvests.any():
        return BestYield(tried, curve, unbound)
    rate, limit, harvest, spr = (
        float(x[harvests.argmax()]) for x in (rates, limits, harvests, sprs)
    )
    return BestYield(tried, curve, unbound, rate, keep_at(limit), harvest, spr)
