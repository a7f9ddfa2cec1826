"""Demographic chance in a small population, as a multitype branching process.

In each step a fish moves by its column of U or dies, and has a Poisson number of young whose means
are its column of F. Where fish are counted after breeding, only one that survives has young. q is
the chance that a fish and all its descendants, its line, die out.
"""

from collections.abc import Iterator

import numpy as np

from fishdash.model.matrix import graph
from fishdash.model.matrix.life_cycle import LifeCycle
from fishdash.model.matrix.perron import Spectrum
from fishdash.model.numerics import Floats

OUT_OF_DANGER = 1e12
"""A sample path is followed no further once it expects this many fish."""


def _broods(cycle: LifeCycle) -> Floats:
    """The mean young of a fish that does spawn."""
    if not cycle.after_breeding:
        return cycle.fecundity
    lives = cycle.survival.sum(axis=0)
    return cycle.fecundity / np.where(lives > 0, lives, 1)


def _persists(cycle: LifeCycle, chance: Floats) -> tuple[Floats, Floats, Floats]:
    """The chance that a fish's line lasts one step longer than those given.

    With e_j = exp(−Σ brood_ij (1 − q_i)), this is 1 − q_j for q_j = (1 − Σ U_ij (1 − q_i)) e_j,
    or after breeding for q_j = 1 − s_j + (Σ U_ij q_i) e_j, in a form that keeps small chances
    exact. With it come e, and the chance that the fish spawns but does not itself lead on.
    """
    spawns = cycle.survival.sum(axis=0) if cycle.after_breeding else 1.0
    young, itself = chance @ _broods(cycle), chance @ cycle.survival
    childless = np.exp(-young)
    persists = np.minimum(-np.expm1(-young) * spawns + itself * childless, 1.0)
    return persists, childless, np.maximum(spawns - itself, 0)


def persistence_probability(cycle: LifeCycle) -> Floats:
    """1 − q for each stage: the chance that one fish's line never dies out.

    q is the least solution of q_j = (1 − Σ_i U_ij (1 − q_i)) exp(−Σ_i F_ij (1 − q_i)); `_persists`
    has the form for a census after breeding. 1 − q is exactly 0 for a stage that leads neither to
    growth nor to a stage that never dies. For the rest, Newton's method from 1 comes down to the
    answer without passing it.
    """
    spectrum = Spectrum(cycle.matrix)
    endless = graph.immortal(cycle.survival)
    hopeful = endless.copy()
    for block in spectrum.blocks:
        hopeful[block.stages] |= block.root > 1 + 1e-12
    chance = spectrum.reaches[hopeful].any(axis=0).astype(float)
    free = np.flatnonzero((chance > 0) & ~endless)
    for _ in range(200 if free.size else 0):
        persists, childless, ends = _persists(cycle, chance)
        slope = (childless * (cycle.survival + ends * _broods(cycle)))[np.ix_(free, free)]
        error = (chance - persists)[free]
        step = np.linalg.solve(np.eye(len(free)) - slope.T, error)
        chance[free] = np.clip(chance[free] - step, 0, 1)
        if (np.abs(step) <= 1e-11 * chance[free]).all():
            break
    return chance


def extinction(persistence: Floats, founders: float) -> Floats:
    """q^founders: the chance that the lines of all the founders end. `persistence` is 1 − q."""
    with np.errstate(divide="ignore"):
        return np.exp(founders * np.log1p(-persistence))


def persistence_by_step(cycle: LifeCycle, steps: int) -> Floats:
    """The chance that one fish's line is alive at each step. Shape (steps + 1, stages)."""
    rows = [np.ones(len(cycle.survival))]
    for _ in range(steps):
        rows.append(_persists(cycle, rows[-1])[0])
    return np.array(rows)


def sample_paths(cycle: LifeCycle, start: Floats, paths: int, seed: int) -> Iterator[Floats]:
    """Random futures from `start`, in whole fish: the total of each at step 0, 1, 2 and so on.

    Each item has shape (paths,). A path is NaN once it expects more than OUT_OF_DANGER fish.
    """
    rng = np.random.default_rng(seed)
    stages = len(start)
    # Only a few stages can follow any one, so each column keeps just its largest entries.
    width = max(int((cycle.survival > 0).sum(axis=0).max()), 1)
    targets = np.argsort(-cycle.survival.T, axis=1)[:, :width]
    odds = np.take_along_axis(cycle.survival.T, targets, axis=1)
    odds = np.column_stack(
        [odds / np.maximum(odds.sum(axis=1, keepdims=True), 1), np.zeros(stages)]
    )
    bins = (np.arange(paths)[:, None] * stages + targets.ravel()).ravel()
    fish, safe = np.tile(start, (paths, 1)), np.zeros(paths, dtype=bool)
    broods = _broods(cycle).T
    while True:
        yield np.where(safe, np.nan, fish.sum(axis=1))
        expected = fish @ cycle.fecundity.T
        safe |= expected.sum(axis=1) + fish.sum(axis=1) > OUT_OF_DANGER
        fish[safe] = expected[safe] = 0
        moved = rng.multinomial(fish.astype(np.int64), odds)[..., :-1]
        if cycle.after_breeding:
            expected = moved.sum(axis=2) @ broods
            # A rare survivor's brood can be far above the mean that was checked.
            safe |= expected.sum(axis=1) > OUT_OF_DANGER
            expected[safe] = 0
        survivors = np.bincount(bins, moved.ravel(), paths * stages).reshape(paths, stages)
        fish[:] = survivors + rng.poisson(expected)
