"""How a lake's equilibria change with one parameter."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from fishdash.model.length.equilibria import Equilibria, solve
from fishdash.model.length.lake import Lake, step
from fishdash.model.length.trajectory import simulate
from fishdash.model.numerics import Floats, Ints

LakeAt = Callable[[float], Lake]

CYCLE_YEARS = 3000
_MOST_CHANGES = 8


class BifurcationPoint(NamedTuple):
    """A value of the parameter at which the equilibria change in number or in stability."""

    kind: Literal["fold", "stability", "ends"]
    """At a "fold", two equilibria meet and vanish. At "ends", one goes to no fish or endless fish.
    """
    value: float
    """The parameter's value, in its own unit."""
    biomass: float
    """The equilibrium's biomass there, in g; NaN where a branch ends."""


@dataclass(frozen=True, eq=False)
class Diagram:
    """A bifurcation diagram: a lake's equilibria against one parameter."""

    values: Floats
    """The parameter's values, rising. Shape (values,)."""
    equilibria: Equilibria
    """The equilibria, in which each value counts as one lake."""
    bifurcations: list[BifurcationPoint]
    """The points at which they change, by rising value."""
    cycle_range: Floats
    """The lowest and highest biomass of a cycle in g, or NaN with no cycle. Shape (values, 2)."""


def diagram(lake_at: LakeAt, values: Floats, halvings: int) -> Diagram:
    """The diagram of the lakes that `lake_at` gives for these `values` of a parameter.

    Where neighbouring values differ in their equilibria, the gap is halved `halvings` times to find
    the bifurcation. That value is added to the others, so that the branches meet. Two bifurcations
    that undo each other within one gap are not seen.
    """
    kinds = _kinds(_solve_all([lake_at(value) for value in values]))
    changes = np.flatnonzero(kinds[1:] != kinds[:-1])[:_MOST_CHANGES]
    low, high, bifurcations = values[changes], values[changes + 1], []
    extra: list[float] = []
    for _ in range(halvings if changes.size else 0):
        middle = (low + high) / 2
        same = _kinds(_solve_all([lake_at(value) for value in middle])) == kinds[changes]
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    for ends in zip(low.tolist(), high.tolist(), strict=True):
        bifurcations.append(_bifurcation(lake_at, *ends))
        if bifurcations[-1].kind != "ends":
            extra += ends
    values = np.union1d(values, extra)
    lakes = [lake_at(value) for value in values]
    solved = _solve_all(lakes)
    return Diagram(values, solved, bifurcations, _cycle_ranges(lakes, solved))


def hysteresis_run(lakes: Sequence[Lake], start: Floats, years: int, most: float) -> Floats:
    """The biomass in g as a population spends `years` in each lake in turn, and then goes back.

    The result has shape (2, lakes): the way there, and the way back. Each entry is the mean over
    the last tenth of the years, which evens out a cycle; or 0 if under one fish is left.

    Between lakes the fish are topped up to one, and their biomass is cut down to `most`. Otherwise
    a collapse, or growth without limit, would take ever longer to undo.
    """
    biomass, population = [], start
    for lake in [*lakes, *lakes[::-1]]:
        run = simulate(lake, population, years)
        population = np.minimum(run.population[-1], 1e250)
        if lost := population.sum() < 1:
            mix = population if population.any() else np.ones(lake.classes)
            population = mix / mix.sum()
        if (level := population @ lake.weight) > most:
            population = population * (most / level)
        late = np.minimum(run.biomass[-(years // 10 + 1) :], most).mean()
        biomass.append(0.0 if lost else late)
    return np.array([biomass[: len(lakes)], biomass[: len(lakes) - 1 : -1]])


def _solve_all(lakes: Sequence[Lake]) -> Equilibria:
    first = lakes[0]
    if all(
        each.crowding == first.crowding and (each.weight == first.weight).all() for each in lakes
    ):
        survival, fecundity = np.array(
            [(each.survival, each.fecundity) for each in lakes]
        ).swapaxes(0, 1)
        return solve(first, survival, fecundity)
    return Equilibria.joined([solve(each, each.survival[None]) for each in lakes])


def _kinds(solved: Equilibria) -> Ints:
    """A number for each lake that tells how many equilibria it has, and how many are stable."""
    return 1000 * solved.count() + solved.count(solved.stable)


def _bifurcation(lake_at: LakeAt, low: float, high: float) -> BifurcationPoint:
    solved, value = _solve_all([lake_at(low), lake_at(high)]), (low + high) / 2
    fewer, more = sorted((solved.of(0), solved.of(1)), key=len)
    if len(more) == len(fewer):
        turned = (a.biomass for a, b in zip(fewer, more, strict=True) if a.stable != b.stable)
        return BifurcationPoint("stability", value, next(turned))
    levels = np.log([each.biomass for each in more])
    if len(more) - len(fewer) == 2 and (gaps := np.diff(levels)).min() < 0.5:
        pair = gaps.argmin()
        return BifurcationPoint("fold", value, float(np.exp(levels[pair : pair + 2].mean())))
    return BifurcationPoint("ends", value, np.nan)


def _cycle_ranges(lakes: Sequence[Lake], solved: Equilibria) -> Floats:
    """The range of the last third of a run from beside each equilibrium that overshoots."""
    cycle_range = np.full((len(lakes), 2), np.nan)
    chosen = np.flatnonzero(solved.restoring & ~solved.stable)
    if not chosen.size:
        return cycle_range
    own = [lakes[i] for i in solved.lake[chosen]]
    survival, fecundity, weight = np.array(
        [(e.survival, e.fecundity, e.weight) for e in own]
    ).swapaxes(0, 1)
    crowding = np.array([each.crowding for each in own])
    population, history = 1.05 * solved.population[chosen], np.empty((CYCLE_YEARS, len(own)))
    for year in range(CYCLE_YEARS):
        history[year] = np.einsum("ij,ij->i", population, weight)
        population = step(
            survival, fecundity, 1 / (1 + crowding * history[year])[:, None], population
        )
    late, level = history[-CYCLE_YEARS // 3 :], solved.biomass[chosen]
    ends = np.column_stack([late.min(axis=0), late.max(axis=0)])
    around = (ends[:, 0] < level) & (level < ends[:, 1])
    cycle_range[solved.lake[chosen][around]] = ends[around]
    return cycle_range
