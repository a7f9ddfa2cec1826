"""Where the present lake ends up under each of many rules, and how long that takes."""

from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from fishdash.model.length.equilibria import Equilibria, Outcome, solve
from fishdash.model.length.lake import Lake
from fishdash.model.numerics import Bools, Floats
from fishdash.model.thinning.effects import Fishery, Measures, Rules
from fishdash.model.thinning.projection import years

REPEATS, TEMPORARY, UNSETTLED = "repeats", "temporary", "unsettled"
"""Outcomes beside those of `Outcome`: for a rule every k years, one that stops, and a slow run."""

NEAR = 0.05
"""A lake has reached a biomass once it stays within this share of it."""
LONGEST_WAIT = 1000

_BLOCK, _MOST_YEARS = 240, 4800


@dataclass(frozen=True, eq=False)
class Prospects:
    """A row for each rule.

    The numbers are those of the equilibrium reached, or the mean over a cycle. For a rule
    that stops, they are those of the year it stops, with the catch of its last year.
    They are NaN for growth without bound.
    """

    outcome: NDArray[np.str_]
    population: Floats
    measures: Measures


def managed_equilibria(lake: Lake, rules: Rules) -> Equilibria:
    """The equilibria of each rule, were it in force every year."""
    return solve(
        lake, lake.survival * rules.spared, lake.fecundity * rules.spawning, rules.stocking
    )


def prospects(fishery: Fishery, rules: Rules) -> Prospects:
    """Solved directly where a lasting rule leaves one end, and otherwise simulated."""
    outcome = np.full(len(rules), UNSETTLED, dtype="U20")
    numbers = np.zeros((3, *rules.kept.shape))
    stops = np.isfinite(rules.end)
    steady = np.flatnonzero(~stops & (rules.every == 1))
    solved = managed_equilibria(fishery.lake, rules[steady])
    local, main = solved.outcomes(), solved.main()

    def rest_at(rows: NDArray[np.intp], population: Floats) -> None:
        outcome[rows] = Outcome.SETTLES
        numbers[:, rows] = (
            population,
            population * rules.kept[rows],
            population * rules.removed[rows],
        )

    # A sparse lake, or one with a sparse equilibrium, may dip below one fish on its way.
    plenty = np.append(solved.population.sum(axis=1), 0)[main] >= 1
    start = fishery.present @ (fishery.lake.fecundity > 0) >= 1
    settles = (local == Outcome.SETTLES) & plenty & start
    rest_at(steady[settles], solved.population[main[settles]])
    certain = (local == Outcome.COLLAPSE) | ((local == Outcome.UNBOUNDED) & start)
    outcome[steady[certain]] = local[certain]

    if (rows := np.flatnonzero(~stops & (outcome == UNSETTLED))).size:
        outcome[rows], numbers[:, rows] = _simulated(fishery, rules[rows])
        # Where a run has come to a stable equilibrium, its exact numbers are known.
        owner, weight = steady[solved.lake], fishery.lake.weight
        distance = np.abs(numbers[0, owner] - solved.population) @ weight
        reached = solved.stable & (distance < 0.01 * solved.biomass) & np.isin(owner, rows)
        rest_at(owner[reached], solved.population[reached])
        top = np.zeros(len(rules))
        np.maximum.at(top, owner, solved.biomass)
        beyond = (outcome == UNSETTLED) & (numbers[0] @ weight > 2 * top)
        outcome[steady[solved.runs_away & beyond[steady]]] = Outcome.UNBOUNDED
    if stops.any():
        numbers[:, stops] = _at_the_stop(fishery, rules[stops])
        gone = numbers[0, stops].sum(axis=1) == 0
        outcome[stops] = np.where(gone, Outcome.COLLAPSE, TEMPORARY)

    numbers[:, outcome == Outcome.UNBOUNDED] = np.nan
    return Prospects(outcome, numbers[0], fishery.measure(*numbers) | {"spr": fishery.spr(rules)})


def years_to_reach(fishery: Fishery, rules: Rules, target: Floats) -> Floats:
    """Years until biomass stays near each rule's `target`; NaN if not within LONGEST_WAIT.

    They count from the start of a rule, or from its end if it stops. Near 0 is near in
    terms of the present biomass. Under a rule every k years, k-year means are compared.
    """
    begin = np.where(np.isfinite(rules.end), rules.end, rules.first)
    tolerance = NEAR * np.where(target > 0, target, fishery.present_biomass)
    span = np.where(np.isfinite(rules.end), 1, rules.every).astype(int)
    wait, total = np.zeros(len(rules)), np.zeros(len(rules))
    for year, census in enumerate(years(fishery, rules)):
        since = year - begin + 1
        total += np.where(since > 0, census.population @ fishery.lake.weight, 0.0)
        closes = (since > 0) & (since % span == 0)
        wait = np.where(closes & ~(np.abs(total / span - target) <= tolerance), since, wait)
        total[closes] = 0.0
        # Having stayed near for as long as it took to get there, and some, it has arrived.
        arrived = since > 1.5 * wait + 2 * span + 2 * fishery.lake.classes + 20
        if (arrived | np.isnan(target) | (wait > LONGEST_WAIT)).all():
            return np.where(arrived & (wait <= LONGEST_WAIT) & ~np.isnan(target), wait, np.nan)
    raise AssertionError


def _at_the_stop(fishery: Fishery, rules: Rules) -> Floats:
    numbers = np.zeros((3, *rules.kept.shape))
    for year, census in enumerate(islice(years(fishery, rules), int(rules.end.max()) + 1)):
        now = np.array(census.numbers())
        numbers[0, rules.end == year] = now[0, rules.end == year]
        numbers[1:, rules.in_force(year)] = now[1:, rules.in_force(year)]
    return numbers


def _simulated(fishery: Fishery, rules: Rules) -> tuple[NDArray[np.str_], Floats]:
    """Mean numbers over a block of whole periods, once blocks agree or patience runs out."""
    weight = fishery.lake.weight
    whole = (_BLOCK // rules.every * rules.every)[:, None]
    run = islice(years(fishery, rules), int(rules.first.max()), None)
    before = np.full(len(rules), np.nan)
    for _ in range(_MOST_YEARS // _BLOCK):
        numbers, biomass = np.zeros((3, *rules.kept.shape)), []
        for step, census in enumerate(islice(run, _BLOCK)):
            numbers += np.array(census.numbers()) * ((step < whole) / whole)
            biomass.append(census.population @ weight)
        mean = numbers[0] @ weight
        turns = (np.diff(np.sign(np.diff(biomass, axis=0)), axis=0) != 0).sum(axis=0)
        swings: Bools = (turns > 4) & (np.ptp(biomass, axis=0) > 0.01 * mean) & (rules.every == 1)
        steady = np.abs(mean - before) <= np.where(swings, 0.02, 1e-6) * mean
        gone = census.population.sum(axis=1) == 0
        endless = fishery.lake.crowding * mean > 1e12
        before = mean
        if (steady | gone | endless).all():
            break
    numbers[:, gone] = 0.0
    outcome = np.select(
        [gone, endless, steady & swings, steady & (rules.every > 1), steady],
        [Outcome.COLLAPSE, Outcome.UNBOUNDED, Outcome.CYCLES, REPEATS, Outcome.SETTLES],
        UNSETTLED,
    )
    return outcome, numbers
