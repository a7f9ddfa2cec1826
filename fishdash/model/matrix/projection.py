"""A life cycle stepped forward, with survivals that may vary with time and with numbers."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fishdash.model import stock_recruit
from fishdash.model.matrix import graph
from fishdash.model.matrix.life_cycle import LifeCycle
from fishdash.model.matrix.perron import Spectrum
from fishdash.model.numerics import Floats
from fishdash.model.stock.equilibrium import caught_per_f

_LARGEST = 1e280


@dataclass(frozen=True, eq=False)
class Conditions:
    """How survival changes with time and with density. By default it does neither.

    The crowding of Leslie (1959) divides the column for age x by 1 + a N(t − x − 1) + b N(t), where
    N is the total number of fish, and was N(0) before the start.
    """

    early: Floats = field(default_factory=lambda: np.ones(1))
    """The factor on the young's survival in each step, repeating. Shape (steps in a repeat,)."""
    later: Floats = field(default_factory=lambda: np.ones(1))
    """The factor on all other survival, in the same shape."""
    density: float = 0.0
    """k, per egg. With E eggs, the young's survival is multiplied by 1 / (1 + k E)."""
    ricker: bool = False
    """Whether it is multiplied by exp(−k E) instead."""
    at_birth: float = 0.0
    """Leslie's a, per fish: the effect of the numbers when a year class was born."""
    present: float = 0.0
    """Leslie's b, per fish: the effect of the numbers now."""

    @property
    def crowded(self) -> bool:
        """Whether any rate depends on density."""
        return bool(self.density or self.at_birth or self.present)

    @property
    def varies(self) -> bool:
        """Whether any survival is raised or lowered in some step."""
        return bool((self.early != 1).any() or (self.later != 1).any())


class Projection(NamedTuple):
    """A population step by step, from step 0. Both fields are NaN after an overflow."""

    fish: Floats
    """The numbers in the stages that are counted. Shape (steps + 1, counted stages)."""
    survival_factor: Floats
    """What the conditions multiplied each stage's survival by, in the same shape."""


def _factors(cycle: LifeCycle, conditions: Conditions) -> tuple[Floats, Floats]:
    """On each stage's survival and on its young, with a row for each step of the repeat.

    No good year lifts a survival above 1.
    """
    with np.errstate(divide="ignore", over="ignore"):
        later = np.minimum(conditions.later[:, None], np.maximum(1 / cycle.survival.sum(axis=0), 1))
        early = np.minimum(conditions.early, np.divide(1, cycle.egg_survival))
    later[:, : cycle.waiting] = 1.0
    if cycle.after_breeding:
        later[:, 0] = early
        return later, later
    return later, np.broadcast_to(early[:, None], later.shape)


def project(cycle: LifeCycle, start: Floats, steps: int, conditions: Conditions) -> Projection:
    """Iterate N' = (U + F) N, with the rates changed in each step by the `conditions`.

    `start` is the fish in the counted stages. Young that are already waiting to be recruited are
    taken to be the offspring of those same fish.
    """
    waiting, (later, on_young) = cycle.waiting, _factors(cycle, conditions)
    ages = cycle.first_age + np.arange(len(start))
    fish, survival_factor = np.full((2, steps + 1, len(start)), np.nan)
    totals = np.zeros(steps + 1)
    now = np.append(np.zeros(waiting), start)
    crowding = np.ones(len(now))
    for step in range(steps + 1):
        fish[step] = now[waiting:]
        totals[step] = total = fish[step].sum()
        at_birth = totals[np.maximum(step - ages - 1, 0)] if conditions.at_birth else 0.0
        crowding[waiting:] = 1 / (1 + conditions.at_birth * at_birth + conditions.present * total)
        surviving = later[step % len(later)] * crowding
        survival_factor[step] = surviving[waiting:]
        eggs = cycle.eggs @ now
        early = stock_recruit.early_survival(eggs, conditions.density, ricker=conditions.ricker)
        if cycle.after_breeding:
            now[0] *= early
        parents = now * crowding * (1.0 if cycle.after_breeding else early)
        if step == 0:
            now[:waiting] = cycle.fecundity[0] @ parents
        young = cycle.fecundity @ (parents * on_young[step % len(later)])
        now = cycle.survival @ (now * surviving) + young
        now[now < 1e-300] = 0.0
        if now.sum() > _LARGEST:
            break
    return Projection(fish, survival_factor)


def growth_over_repeat(
    cycle: LifeCycle, conditions: Conditions, start: Floats | None = None
) -> float:
    """λ for a population too sparse to be crowded, when good and bad steps repeat.

    For a repeat of k steps it is ρ(A_k … A_1)^(1/k), a factor per step. With a `start`, only the
    stages that its fish lead to count.
    """
    product, log_scale = np.eye(len(cycle.survival)), 0.0
    for later, on_young in zip(*_factors(cycle, conditions), strict=True):
        product = (cycle.survival * later + cycle.fecundity * on_young) @ product
        if (size := product.max()) == 0:
            return 0.0
        product, log_scale = product / size, log_scale + np.log(size)
    if start is not None:
        present = np.append(np.full(cycle.waiting, cycle.eggs[cycle.waiting :] @ start), start) > 0
        if not (reached := graph.reach(product)[:, present].any(axis=1)).any():
            return 0.0
        product = product[np.ix_(reached, reached)]
    steps = len(conditions.early)
    return float(Spectrum(product).root ** (1 / steps) * np.exp(log_scale / steps))


def dominant_term(
    cycle: LifeCycle, start: Floats, steps: int, growth: float, sensitivity: Floats
) -> Floats:
    """The total λ^t Σw (v·N_0) / (v·w) at each step t, in fish (Caswell 2001).

    With constant rates, a projection from `start` approaches this as its transient fades.
    """
    start = np.append(np.zeros(cycle.waiting), start)
    start[: cycle.waiting] = cycle.fecundity[0] @ start
    with np.errstate(over="ignore", invalid="ignore"):
        return (start @ sensitivity)[cycle.waiting :].sum() * growth ** np.arange(steps + 1)


def yields(
    run: Projection, natural: Floats, fishing: Floats, weight: Floats
) -> tuple[Floats, Floats]:
    """The yield F W N of Jensen (1974), and the Baranov catch (F / Z) (1 − exp(−Z)) W N.

    Both are in weight a year, with shape (steps + 1, ages). Jensen's applies F to the numbers at
    the start of the year, and so overstates the catch. `natural` is the share of each age that
    would live through the year without `fishing`, which is the instantaneous F.
    """
    jensen = fishing * weight * run.fish
    with np.errstate(divide="ignore", invalid="ignore"):
        total = fishing - np.log(np.minimum(natural * run.survival_factor, 1))
        return jensen, jensen * caught_per_f(total)
