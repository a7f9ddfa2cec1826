"""Any categories with recruitment: x' = A x + R(c·x) r, whose equilibrium is R* (I − A)⁻¹ r."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fishdash.model import stock_recruit
from fishdash.model.matrix import graph
from fishdash.model.numerics import Bools, Floats, last_true
from fishdash.model.outcomes import Outcome


class Recruitment(NamedTuple):
    """R = slope B / (1 + density B) (Beverton-Holt), or slope B exp(−density B) (Ricker)."""

    ricker: bool
    slope: float
    density: float

    def __call__(self, spawning: Floats) -> Floats:
        return stock_recruit.recruits(spawning, self.slope, self.density, ricker=self.ricker)


class Equilibrium(NamedTuple):
    """`replacement` is the recruits that one recruit leaves when they are few."""

    per_recruit: Floats
    phi: float
    recruits: float
    population: Floats
    replacement: float
    multiplier: float

    @property
    def spawning_stock(self) -> float:
        return self.recruits * self.phi

    @property
    def stable(self) -> bool:
        return self.multiplier < 1

    @property
    def outcome(self) -> Outcome:
        if self.recruits == 0:
            return Outcome.COLLAPSE
        return Outcome.SETTLES if self.stable else Outcome.CYCLES


@dataclass(frozen=True, eq=False)
class Stock:
    """`transition` is A, `split` is r and sums to 1, and `spawning` is c."""

    transition: Floats
    split: Floats
    spawning: Floats
    recruitment: Recruitment

    @cached_property
    def immortal(self) -> Bools:
        """The categories that nothing leaves by death. With any, ρ(A) is 1."""
        return graph.immortal(self.transition)

    def per_recruit(self, survival_factor: float = 1.0) -> Floats:
        """y = (I − A)⁻¹ r. Needs no category to be immortal."""
        identity = np.eye(len(self.split))
        return np.maximum(
            np.linalg.solve(identity - survival_factor * self.transition, self.split), 0
        )

    def equilibrium(self) -> Equilibrium:
        per_recruit = self.per_recruit()
        phi = float(self.spawning @ per_recruit)
        ricker, slope, density = self.recruitment
        recruits = float(stock_recruit.equilibrium_recruits(phi, slope, density, ricker=ricker))
        fish, replacement = recruits * per_recruit, slope * phi
        return Equilibrium(per_recruit, phi, recruits, fish, replacement, self.multiplier(fish))

    def multiplier(self, population: Floats) -> float:
        """The spectral radius of the Jacobian A + R′(B) r cᵀ; below 1 is locally stable."""
        ricker, slope, density = self.recruitment
        gain = stock_recruit.derivative(self.spawning @ population, slope, density, ricker=ricker)
        jacobian = self.transition + gain * np.outer(self.split, self.spawning)
        return float(np.abs(np.linalg.eigvals(jacobian)).max())

    def survival_margin(self) -> float:
        """The share by which all survival can fall before recruits fail to replace themselves.

        It is NaN if they already fail, or if they would not even with no survival.
        """

        def replaces(factors: Floats) -> Bools:
            spawning = [self.spawning @ self.per_recruit(1 - cut) for cut in factors[0]]
            return self.recruitment.slope * np.array([spawning]) > 1

        return float(last_true(replaces, np.zeros(1), np.ones(1), parts=2)[0])

    def simulate(self, start: Floats, steps: int) -> Floats:
        rows = np.empty((steps + 1, len(start)))
        rows[0] = start
        for now, following in pairwise(rows):
            following[:] = (
                self.transition @ now + self.recruitment(self.spawning @ now) * self.split
            )
            following[following < 1e-300] = 0.0
        return rows


def with_stayers(moves: Floats) -> Floats:
    """Columns that sum to 1: whoever does not move off the diagonal stays on it."""
    away = moves - np.diag(moves.diagonal())
    return away + np.diag(np.maximum(1 - away.sum(axis=0), 0))


def ageing(ages: int, plus_group: bool) -> Floats:
    growth = np.eye(ages, k=-1)
    growth[-1, -1] = float(plus_group)
    return growth


def by_category(by_region: Floats, by_sex: Floats, by_class: Floats) -> Floats:
    return np.kron(np.kron(by_region, by_sex), by_class)


def transition(survival: Floats, growth: Floats, movement: Floats) -> Floats:
    """A year's death, then growth, then movement, applied to each unit vector.

    `survival` has axes for region, sex and class, which is the order of the categories.
    """
    sexes = np.eye(survival.shape[1])
    return by_category(movement, sexes, growth) * survival.ravel()
