"""One lake from many random starts, as in the paper's appendix."""

from dataclasses import dataclass

import numpy as np

from fishdash.model.length.lake import Lake, step
from fishdash.model.length.outcome import Analysis, Attractor, add_attractor, attractor_reached
from fishdash.model.numerics import Floats

PAPER_MOST_FISH = 5000

_BLOCK = 256
_MOST_STEPS = 16_384
_MOST_CLASS_STEPS = 30_000_000


@dataclass(frozen=True, eq=False)
class Runs:
    """One lake simulated from several starts."""

    starts: Floats
    """The fish in year 0. Shape (starts, classes)."""
    biomass: Floats
    """In g. Shape (starts, years)."""
    small: Floats
    """The part of that biomass in the smaller half of the classes. Shape (starts, years)."""
    attractors: list[Attractor]
    """Every attractor that is known, whether or not a start reached it."""
    ends: list[int | None]
    """For each start, the index of its attractor, or None if it had not arrived at any."""


def paper_starts(lake: Lake, count: int, seed: int) -> Floats:
    """Starts with 0 to 5,000 fish in each class, drawn uniformly as in Zollicoffer (2021)."""
    return np.random.default_rng(seed).uniform(0, PAPER_MOST_FISH, (count, lake.classes))


def wide_starts(lake: Lake, analysis: Analysis, count: int, seed: int) -> Floats:
    """Starts whose biomass runs from far below every equilibrium to far above.

    Each shares its biomass among the classes at random. They are in fish, with shape (count,
    classes).
    """
    rng = np.random.default_rng(seed)
    levels = np.log([each.biomass for each in analysis.equilibria] or [1 / lake.crowding])
    reach = np.log(300 if len(analysis.attractors) > 1 else 30)
    along = (np.arange(count) + rng.random(count)) / count
    biomass = np.exp(levels.min() - reach + along * (np.ptp(levels) + 2 * reach))
    # The newborn weigh next to nothing, so they are drawn in number like the next class.
    fish = rng.random((count, lake.classes)) / np.append(lake.weight[1], lake.weight[1:])
    return fish * (biomass / (fish @ lake.weight))[:, None]


def small_weights(lake: Lake) -> Floats:
    """The weight of one fish in g for the smaller half of the classes, and 0 for the rest."""
    return lake.weight * (np.arange(lake.classes) < max(lake.classes // 2, 2))


def follow_all(lake: Lake, analysis: Analysis, starts: Floats) -> Runs:
    """Step every start, in ever longer blocks, until each has plainly arrived somewhere."""
    weights = np.column_stack([lake.weight, small_weights(lake)])
    attractors, population = list(analysis.attractors), starts
    ends: list[int | None] = [None] * len(starts)
    history = [starts @ weights]
    most = min(_MOST_STEPS, _MOST_CLASS_STEPS // starts.size)
    while None in ends and len(history) <= most:
        block = max(_BLOCK, len(history) - 1)
        for _ in range(block):
            p = lake.growth_probability(history[-1][:, :1])
            population = step(lake.survival, lake.fecundity, p, population)
            history.append(population @ weights)
        recent = np.array(history[-block:])[:, :, 0].T
        for row in (i for i, end in enumerate(ends) if end is None and not analysis.continuum):
            if attractor := attractor_reached(lake, population[row], recent[row], analysis):
                ends[row] = attractors.index(add_attractor(attractors, attractor))
    biomass, small = np.array(history).T
    return Runs(starts, biomass, small, attractors, ends)
