"""Equilibria, their stability, and the outcome they imply, for many lakes at once."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from fishdash.model.length.lake import Lake, matrices, per_newborn
from fishdash.model.length.roots import find_roots
from fishdash.model.numerics import Bools, Floats, Ints

STUNTED_BELOW = 0.2
"""A lake is called stunted when its growth probability is below this."""

_MATRIX_ENTRIES_AT_ONCE = 1_000_000


class Outcome(StrEnum):
    COLLAPSE = "collapse"
    SETTLES = "settles"
    DEPENDS = "depends_on_start"
    CYCLES = "cycles"
    UNBOUNDED = "unbounded"


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """P* = A_p* P*. The `residual` is the largest error in that equation over the largest class.

    `multiplier` is the Jacobian's spectral radius. An equilibrium that is unstable but
    `restoring` overshoots; one that is not restoring is a threshold between outcomes.
    """

    p: float
    biomass: float
    population: Floats
    multiplier: float
    stable: bool
    restoring: bool
    residual: float

    @property
    def halving_time(self) -> float | None:
        """Steps for a small disturbance to halve; None unless it measurably shrinks."""
        if not 0 < self.multiplier < 1 or not self.stable:
            return None
        return float(np.log(0.5) / np.log(self.multiplier))


@dataclass(frozen=True, eq=False)
class Equilibria:
    """The positive equilibria of many lakes, listed by `lake` and rising biomass.

    The last three fields have an entry for each lake: whether zero attracts, whether
    infinity does, and whether its resting states form a continuum, so that none is listed.
    """

    lake: Ints
    p: Floats
    biomass: Floats
    population: Floats
    multiplier: Floats
    stable: Bools
    restoring: Bools
    residual: Floats
    collapses: Bools
    runs_away: Bools
    continuum: Bools

    def of(self, lake: int) -> list[Equilibrium]:
        return [
            Equilibrium(
                float(self.p[i]),
                float(self.biomass[i]),
                self.population[i],
                float(self.multiplier[i]),
                bool(self.stable[i]),
                bool(self.restoring[i]),
                float(self.residual[i]),
            )
            for i in np.flatnonzero(self.lake == lake)
        ]

    def outcomes(self) -> NDArray[np.str_]:
        """Each lake's outcome as far as local stability can tell it, without simulating.

        Each restoring equilibrium counts as one place to end up: itself if it is stable,
        and a cycle around it if not.
        """
        lakes = len(self.collapses)
        restoring = np.bincount(self.lake[self.restoring], minlength=lakes)
        stable = np.bincount(self.lake[self.stable], minlength=lakes)
        several = self.continuum | (restoring + self.collapses + self.runs_away > 1)
        return np.select(
            [several, self.collapses, self.runs_away, stable == 1],
            [Outcome.DEPENDS, Outcome.COLLAPSE, Outcome.UNBOUNDED, Outcome.SETTLES],
            Outcome.CYCLES,
        )

    def main(self) -> Ints:
        """Each lake's largest stable equilibrium, else its largest restoring one, else −1."""
        chosen = np.full(len(self.collapses), -1)
        for kind in (self.restoring, self.stable):
            largest = np.full_like(chosen, -1)
            np.maximum.at(largest, self.lake[kind], np.flatnonzero(kind))
            chosen = np.where(largest >= 0, largest, chosen)
        return chosen


def solve(lake: Lake, survival: Floats) -> Equilibria:
    """The equilibria that `lake` would have with each row of `survival`."""
    # With s_n = 1 the last class never empties. If it spawns and its young can join it,
    # it grows for ever; otherwise it keeps whatever the start leaves in it.
    mortal = survival[:, -1] < 1
    runs_away = ~mortal & survival.all(axis=1) & (lake.fecundity[-1] > 0)
    continuum = ~mortal & ~runs_away
    collapses = np.zeros_like(mortal)

    roots = find_roots(survival[mortal], lake.fecundity)
    runs_away[mortal] = roots.runs_away
    continuum[mortal] = roots.neutral
    collapses[mortal] = ~roots.recovers & ~roots.neutral

    owner = np.flatnonzero(mortal)[roots.lake]
    p = 1 / (1 + roots.x)
    biomass = roots.x / lake.crowding
    structure = per_newborn(survival[owner], p)
    population = structure / (structure @ lake.weight)[:, None] * biomass[:, None]

    multiplier, residual = np.empty(len(p)), np.empty(len(p))
    batch = _MATRIX_ENTRIES_AT_ONCE // lake.classes**2 + 1
    for start in range(0, len(p), batch):
        part = slice(start, start + batch)
        multiplier[part], residual[part] = _examine(lake, survival[owner[part]], population[part])
    # Where the slowest mode is within rounding of 1, the direction of the crossing decides.
    stable = roots.restoring & (multiplier < 1 + 1e-12)
    return Equilibria(
        owner,
        p,
        biomass,
        population,
        multiplier,
        stable,
        roots.restoring,
        residual,
        collapses,
        runs_away,
        continuum,
    )


def _examine(lake: Lake, survival: Floats, population: Floats) -> tuple[Floats, Floats]:
    """The spectral radius of A_p − b p² (A_1 − A_0) P Wᵀ, and the residual of P = A_p P."""
    p = lake.growth_probability(population @ lake.weight)
    matrix = matrices(survival, lake.fecundity, p)
    error = np.einsum("lij,lj->li", matrix, population) - population

    movers = (survival * population)[:, 1:-1] * (lake.crowding * p * p)[:, None]
    shift = np.zeros_like(population)
    shift[:, 2:] += movers
    shift[:, 1:-1] -= movers
    jacobian = matrix - shift[:, :, None] * lake.weight
    multiplier = np.abs(np.linalg.eigvals(jacobian)).max(axis=1)
    return multiplier, np.abs(error).max(axis=1) / population.max(axis=1)
