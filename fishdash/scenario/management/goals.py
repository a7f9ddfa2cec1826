"""Searching over one rule: the least effort for a target, the best yield, and isopleths."""

from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from fishdash.model.length.equilibria import affordable_equilibria
from fishdash.model.numerics import Floats
from fishdash.model.thinning.effects import Fishery, Measures, Rules
from fishdash.model.thinning.long_run import LONGEST_WAIT, prospects
from fishdash.model.thinning.projection import project, years
from fishdash.scenario.management.inputs import Goal
from fishdash.scenario.management.rule import Keep, Rule

_EFFORT_STEPS = 1000


@dataclass(frozen=True, eq=False)
class Effort:
    """The target's measure at each of some `efforts`, and the `least` that meets it, if any.

    With that effort, the target is first met in `year`, after `taken` fish have been kept
    or removed in all and `first_taken` in the rule's first year.
    """

    efforts: Floats
    values: Floats
    least: float | None = None
    year: int | None = None
    first_taken: float = 0.0
    taken: float = 0.0

    def to_dict(self, notes: list[str]) -> dict[str, Any]:
        if self.least is None:
            notes.append("goal: no effort from 0 to 1 reaches the target.")
        elif self.year is None:
            notes.append(f"goal.year: the target takes over {LONGEST_WAIT} years to reach.")
        return {"effort": self.least, "year": self.year}


@dataclass(frozen=True, eq=False)
class BestYield:
    """The best yield above the floor at each of some capture `rates`, and the best rule of all."""

    rates: Floats
    values: Floats
    capture_rate: float | None = None
    keep: Keep | None = None
    harvest: float | None = None
    spr: float | None = None

    def to_dict(self, notes: list[str]) -> dict[str, Any]:
        if self.keep is None:
            notes.append("goal: no capture rate and limit give any yield above the floor on SPR.")
        return {
            "capture_rate": self.capture_rate,
            "keep": self.keep,
            "yield": self.harvest,
            "spr": self.spr,
        }


def least_effort(fishery: Fishery, rule: Rule, goal: Goal) -> Effort:
    """Try the lever in thousandths, so that a measure that rises and falls again is not missed.

    Where that is too slow, fortieths come first, and only the first to succeed is refined.
    """

    def rules(efforts: Floats) -> Rules:
        return rule.arrays(fishery.lake, None, **{goal.lever: efforts})

    def measures(efforts: Floats) -> Measures:
        if goal.by_year is None:
            return prospects(fishery, rules(efforts)).measures
        census = next(islice(years(fishery, rules(efforts)), goal.by_year, None))
        return fishery.measure(*census.numbers())

    stride = 1 if affordable_equilibria(fishery.lake.classes) > _EFFORT_STEPS else 25
    steps = np.arange(0, _EFFORT_STEPS + 1, stride)
    found = measures(steps / _EFFORT_STEPS)
    curve = steps / _EFFORT_STEPS, found[{"eradication": "biomass"}.get(goal.target, goal.target)]
    if not (met := goal.met(found, fishery.present_biomass)).any():
        return Effort(*curve)
    finer = np.arange(max(steps[met][0] - stride + 1, 0), steps[met][0] + 1) / _EFFORT_STEPS
    least = finer[goal.met(measures(finer), fishery.present_biomass).argmax()]

    _, run = project(fishery, rules(np.array([least])), goal.by_year or LONGEST_WAIT)
    reached = np.flatnonzero(goal.met(run, fishery.present_biomass)[0])
    taken = (run["harvested"] + run["removed"])[0]
    year = int(reached[0]) if reached.size else None
    first = float(taken[min(rule.first_year, len(taken) - 1)])
    return Effort(*curve, float(least), year, first, float(taken[:year].sum()))


def over_rates_and_limits(fishery: Fishery, rule: Rule, rates: Floats, limits: Floats) -> Rules:
    """The rule, in force every year, for each capture rate with each limit; rates change fastest.

    `limits` is one list, or has a row for each rate.
    """
    return rule.arrays(fishery.lake, rule.keep_at(limits), capture_rate=rates[:, None]).for_ever()


def best_yield(fishery: Fishery, rule: Rule, goal: Goal) -> BestYield:
    """Find the best limit for each of a spread of capture rates, then for those near the best."""
    length = fishery.lake.length
    longest = 1.5 * length[-1] - 0.5 * length[-2]
    decimals = max(0, 2 - int(np.log10(longest)))
    side = int(np.clip(affordable_equilibria(len(length)) ** 0.5, 7, 41)) | 1

    def at_best_limits(rates: Floats) -> tuple[Floats, Floats, Floats]:
        """The best limit for each rate, with its yield and SPR; by ever finer grids."""
        best, reach, points = np.full(len(rates), longest / 2), longest / 2, side
        while True:
            spread = reach * np.linspace(-1, 1, points)
            limits = np.clip(best[:, None] + spread, 0, longest).round(decimals)
            found = prospects(fishery, over_rates_and_limits(fishery, rule, rates, limits)).measures
            allowed = (found["spr"] >= goal.spr_floor) & (found["yield"] > 0)
            harvest, spr = (
                x.reshape(points, -1).T
                for x in (np.where(allowed, found["yield"], 0), found["spr"])
            )
            chosen = np.arange(len(rates)), harvest.argmax(axis=1)
            best, reach, points = limits[chosen], spread[1] - spread[0], min(side, 9)
            if reach < 10.0**-decimals:
                return best, harvest[chosen], spr[chosen]

    rates = first_rates = np.linspace(0, 1, side).round(3)
    limits, harvests, sprs = at_best_limits(rates)
    curve, reach = harvests, 1 / (side - 1)
    while reach > 1e-3:
        near = rates[harvests.argmax()] + reach * np.linspace(-1, 1, min(side, 11))
        rates, reach = np.unique(np.clip(near, 0, 1).round(3)), near[1] - near[0]
        limits, harvests, sprs = at_best_limits(rates)
    if not harvests.any():
        return BestYield(first_rates, curve)
    rate, limit, harvest, spr = (
        float(x[harvests.argmax()]) for x in (rates, limits, harvests, sprs)
    )
    return BestYield(first_rates, curve, rate, rule.keep_at(limit), harvest, spr)
