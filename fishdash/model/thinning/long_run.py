"""Where the present lake ends up under the effects of each of many rules."""

from itertools import islice

import numpy as np
from numpy.typing import NDArray

from fishdash.model.length.equilibria import Equilibria, solve
from fishdash.model.length.lake import Lake
from fishdash.model.numerics import Bools, Floats
from fishdash.model.outcomes import REPEATS, TEMPORARY, UNSETTLED, Outcome
from fishdash.model.thinning.effects import Census, Effects, PresentLake
from fishdash.model.thinning.projection import project

_BLOCK, _MOST_YEARS = 240, 4800


def managed_equilibria(lake: Lake, rules: Effects) -> Equilibria:
    """The equilibria of each rule, were it in force every year."""
    return solve(
        lake, lake.survival * rules.spared, lake.fecundity * rules.spawning, rules.stocking
    )


def long_run(
    now: PresentLake, rules: Effects, start: Floats | None = None, *, follow: bool = False
) -> tuple[NDArray[np.str_], Census]:
    """The outcome and measures of each rule: solved if it leaves only one end, or else simulated.

    Each rule begins from the present lake, or from its row of `start`. With `follow`, the
    lake is simulated even if it has one stable level, which it may swing around or die short of.
    """
    start = np.broadcast_to(now.present, rules.kept.shape) if start is None else start
    outcome = np.full(len(rules), UNSETTLED, dtype="U20")
    numbers = np.zeros((4, *rules.kept.shape))
    stops = np.isfinite(rules.end)
    steady = np.flatnonzero(~stops & (rules.every == 1))
    solved = managed_equilibria(now.lake, rules[steady])
    local, main = solved.outcomes(), solved.main()

    def settle_at(rows: NDArray[np.intp], population: Floats) -> None:
        outcome[rows] = Outcome.SETTLES
        numbers[:, rows] = (
            population,
            population * rules.kept[rows],
            population * rules.removed[rows],
            population * rules.kept_length[rows],
        )

    # A sparse lake, or one with a sparse equilibrium, may dip below one fish on its way.
    plenty = np.append(solved.population.sum(axis=1), 0)[main] >= 1
    spawns = (start[steady] @ (now.lake.fecundity > 0) >= 1) & (not follow)
    settles = (local == Outcome.SETTLES) & plenty & spawns
    settle_at(steady[settles], solved.population[main[settles]])
    certain = (local == Outcome.COLLAPSE) | ((local == Outcome.UNBOUNDED) & spawns)
    outcome[steady[certain]] = local[certain]

    if (rows := np.flatnonzero(~stops & (outcome == UNSETTLED))).size:
        outcome[rows], numbers[:, rows] = _simulated(now, rules[rows], start[rows])
        # Where a run has come to a stable equilibrium, its exact numbers are known.
        owner, weight = steady[solved.lake], now.lake.weight
        distance = np.abs(numbers[0, owner] - solved.population) @ weight
        reached = solved.stable & (distance < 0.01 * solved.biomass) & np.isin(owner, rows)
        settle_at(owner[reached], solved.population[reached])
        top = np.zeros(len(rules))
        np.maximum.at(top, owner, solved.biomass)
        beyond = (outcome == UNSETTLED) & (numbers[0] @ weight > 2 * top)
        outcome[steady[solved.runs_away & beyond[steady]]] = Outcome.UNBOUNDED
    if stops.any():
        numbers[:, stops] = _at_the_stop(now, rules[stops], start[stops])
        gone = (numbers[0, stops].sum(axis=1) == 0) & ~now.baseline.stocking.any()
        outcome[stops] = np.where(gone, Outcome.COLLAPSE, TEMPORARY)

    numbers[:, outcome == Outcome.UNBOUNDED] = np.nan
    return outcome, Census(now, *numbers)


def _at_the_stop(now: PresentLake, rules: Effects, start: Floats) -> Floats:
    """The fish when each rule stops, and the mean taken a year over its last `every` years."""
    numbers, end = np.zeros((4, *rules.kept.shape)), rules.end
    span = np.minimum(rules.every, rules.years)
    counted_from = (end - span).min()
    for year, census in enumerate(islice(project(now, rules, start=start), int(end.max()) + 1)):
        if year >= counted_from:
            counted, in_last_cycle = census.numbers(), (year >= end - span) & (year < end)
            numbers[0, end == year] = counted[0, end == year]
            numbers[1:] += counted[1:] * (in_last_cycle / span)[:, None]
    return numbers


def _simulated(now: PresentLake, rules: Effects, start: Floats) -> tuple[NDArray[np.str_], Floats]:
    """Mean numbers over a block of whole periods, once blocks agree or patience runs out."""
    weight = now.lake.weight
    whole = (_BLOCK // rules.every * rules.every)[:, None]
    run = islice(project(now, rules, start=start), int(rules.first_year.max()), None)
    before = np.full(len(rules), np.nan)
    for _ in range(_MOST_YEARS // _BLOCK):
        numbers, biomass = np.zeros((4, *rules.kept.shape)), []
        for step, census in enumerate(islice(run, _BLOCK)):
            numbers += census.numbers() * ((step < whole) / whole)
            biomass.append(census.population @ weight)
        mean = numbers[0] @ weight
        turns = (np.diff(np.sign(np.diff(biomass, axis=0)), axis=0) != 0).sum(axis=0)
        swings: Bools = (turns > 4) & (np.ptp(biomass, axis=0) > 0.01 * mean) & (rules.every == 1)
        steady = np.abs(mean - before) <= np.where(swings, 0.02, 1e-6) * mean
        gone = census.population.sum(axis=1) == 0
        endless = now.lake.crowding * mean > 1e12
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
