"""Where one lake ends up: its equilibria, checked and completed by simulation."""

from dataclasses import dataclass, replace

import numpy as np

from fishdash.model.length.equilibria import Equilibrium, solve
from fishdash.model.length.lake import CEILING, Lake
from fishdash.model.length.trajectory import Trajectory, simulate
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import Outcome

FIRST_BLOCK = 256
_CYCLE_BLOCK = 1024
_QUICK_STEPS = 4_000
_PATIENT_STEPS = 60_000


@dataclass(frozen=True, eq=False)
class Attractor:
    """One place where a lake can end up: an equilibrium, a cycle, no fish or endless fish."""

    kind: Outcome
    """Which of those it is."""
    equilibrium: Equilibrium | None = None
    """The stable equilibrium, if the lake settles."""
    low: float = 0.0
    """The lowest biomass of a cycle, in g."""
    high: float = 0.0
    """The highest biomass of a cycle, in g."""
    period: float | None = None
    """The mean years between a cycle's peaks; None if the run showed no steady cycle."""

    def same_as(self, other: "Attractor") -> bool:
        """Whether the two are one attractor. Two cycles are if their ranges of biomass overlap."""
        if self.kind is Outcome.CYCLES and other.kind is Outcome.CYCLES:
            return self.low <= other.high and other.low <= self.high
        return self.kind is other.kind and self.equilibrium is other.equilibrium


_COLLAPSE = Attractor(Outcome.COLLAPSE)
_UNBOUNDED = Attractor(Outcome.UNBOUNDED)


@dataclass(frozen=True, eq=False)
class Analysis:
    """What one lake does in the long run."""

    equilibria: list[Equilibrium]
    """Every positive equilibrium, stable or not, by rising biomass."""
    outcome: Outcome
    """The kind of the only attractor, or DEPENDS if there are several."""
    attractors: list[Attractor]
    """Those that were found, by rising biomass. Others may exist."""
    continuum: bool
    """Whether a whole range of levels are equilibria, so that none is listed."""
    start_attractor: Attractor | None = None
    """The one that the given start reaches, or None if it had not arrived at any."""
    steps_followed: int = 0
    """The years for which the start was simulated."""
    barren: bool = False
    """Whether the start holds no fish that can ever spawn."""


def analyse(lake: Lake, start: Floats, begun: Trajectory | None = None) -> Analysis:
    """Solve for the equilibria, and simulate from `start` and from each one that overshoots.

    `start` is the fish in each class. If its FIRST_BLOCK of years has been simulated already, pass
    that as `begun` to save the work.
    """
    solved = solve(lake, lake.survival[None])
    equilibria = solved.of(0)
    attractors = [Attractor(Outcome.SETTLES, each) for each in equilibria if each.stable]
    if solved.collapses[0]:
        attractors.append(_COLLAPSE)
    if solved.runs_away[0]:
        attractors.append(_UNBOUNDED)
    local = Analysis(
        equilibria, Outcome(solved.outcomes()[0]), attractors, bool(solved.continuum[0])
    )
    if local.continuum:
        return local

    found = list(attractors)
    for each in equilibria:
        if each.restoring and not each.stable:
            attractor, _ = _follow(lake, each.population * 1.05, local, _PATIENT_STEPS)
            add_attractor(
                found, attractor or Attractor(Outcome.CYCLES, None, each.biomass, each.biomass)
            )

    barren = not _can_spawn(lake, start)
    start_attractor: Attractor | None = _COLLAPSE
    steps = 0
    if not barren:
        patience = _PATIENT_STEPS if len(found) > 1 else _QUICK_STEPS
        start_attractor, steps = _follow(lake, start, local, patience, begun)
        if start_attractor:
            start_attractor = add_attractor(found, start_attractor)

    found.sort(key=_typical_biomass)
    return replace(
        local,
        outcome=found[0].kind if len(found) == 1 else Outcome.DEPENDS,
        attractors=found,
        start_attractor=start_attractor,
        steps_followed=steps,
        barren=barren,
    )


def add_attractor(attractors: list[Attractor], attractor: Attractor) -> Attractor:
    """The entry of `attractors` that is the same as this one, which is appended if it is new."""
    for known in attractors:
        if known.same_as(attractor):
            return known
    attractors.append(attractor)
    return attractor


def _typical_biomass(attractor: Attractor) -> float:
    if attractor.equilibrium:
        return attractor.equilibrium.biomass
    return np.inf if attractor.kind is Outcome.UNBOUNDED else (attractor.low + attractor.high) / 2


def _can_spawn(lake: Lake, start: Floats) -> bool:
    present = False
    for fish, survival, fecundity in zip(start, lake.survival, lake.fecundity, strict=True):
        present = present or fish > 0
        if present and fecundity > 0:
            return True
        present = present and survival > 0
    return False


def _follow(
    lake: Lake, start: Floats, local: Analysis, most_steps: int, begun: Trajectory | None = None
) -> tuple[Attractor | None, int]:
    """Simulate in ever longer blocks until the run's end is plain, or `most_steps` have passed."""
    steps, block = 0, FIRST_BLOCK
    while steps < most_steps:
        run = begun if begun and not steps else simulate(lake, start, block)
        steps += block
        start = run.population[-1]
        if attractor := attractor_reached(lake, start, run.biomass, local):
            return attractor, steps
        block = min(2 * block, most_steps - steps)
    return None, steps


def attractor_reached(
    lake: Lake, population: Floats, biomass: Floats, local: Analysis
) -> Attractor | None:
    """The end that a run has plainly come to, from its last population and its recent biomass."""
    attractor = _arrival(lake, population, biomass, local)
    return _cycle(biomass) if attractor is None and len(biomass) >= _CYCLE_BLOCK else attractor


def _arrival(lake: Lake, population: Floats, biomass: Floats, local: Analysis) -> Attractor | None:
    """The stable equilibrium, collapse or runaway that a run has reached, if any."""
    if biomass[-1] > 1e200:
        return _UNBOUNDED
    if not population.any():
        return _COLLAPSE
    # Well outside these levels no equilibrium is near, and p barely changes.
    levels = [1 / lake.crowding, *(each.biomass for each in local.equilibria)]
    earlier, recent = np.array_split(biomass, 2)
    arrived: bool | np.bool_
    for attractor in local.attractors:
        if attractor.equilibrium:
            distance = float(np.abs(population - attractor.equilibrium.population) @ lake.weight)
            arrived = distance < 1e-4 * attractor.equilibrium.biomass
        elif attractor is _COLLAPSE:
            arrived = recent.max() < min(1e-3 * min(levels), earlier.max())
        elif attractor is _UNBOUNDED:
            arrived = recent.min() > max(1e3 * max(levels), earlier.max()) or (
                population.max() == CEILING
            )
        else:
            continue
        if arrived:
            return attractor
    return None


def _cycle(biomass: Floats) -> Attractor | None:
    """A lasting swing: both halves of the run cross their mean and span the same range."""
    earlier, recent = np.array_split(biomass, 2)
    low, high = float(recent.min()), float(recent.max())
    swing = high - low
    drift = abs(earlier.min() - low) + abs(earlier.max() - high)
    above = recent > recent.mean()
    rises = np.flatnonzero(above[1:] & ~above[:-1])
    steady = drift < 0.01 * swing and abs(earlier.min() - low) < 0.25 * low
    if swing < 1e-3 * high or len(rises) < 3 or not steady:
        return None
    return Attractor(Outcome.CYCLES, None, low, high, float(np.diff(rises).mean()))
