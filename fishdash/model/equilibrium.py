"""A stock in any categories, with recruitment: x' = A x + R(c·x) r.

Categories may be ages, sizes, sexes, regions, or combinations of them. x is the fish in each, and a
step is a year. The equilibrium is x* = R* (I − A)⁻¹ r.
"""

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
    """A stock-recruit curve and its parameters. `stock_recruit` has the formulas."""

    ricker: bool
    """Whether the curve is Ricker's. If not, it is Beverton-Holt."""
    slope: float
    """α: recruits for each unit of spawning stock, when there is little of it."""
    density: float
    """β: the density dependence, for each unit of spawning stock."""

    def __call__(self, spawning: Floats) -> Floats:
        """R(B): the recruits, in fish, that a spawning stock B gives."""
        return stock_recruit.recruits(spawning, self.slope, self.density, ricker=self.ricker)


class Equilibrium(NamedTuple):
    """The state in which recruits just replace themselves. It has no fish if they cannot."""

    per_recruit: Floats
    """y = (I − A)⁻¹ r: the fish that one recruit a year sustains. Shape (categories,)."""
    phi: float
    """φ = c·y: the spawning per recruit, in the unit of the spawning stock."""
    recruits: float
    """R*, in fish a year."""
    population: Floats
    """x* = R* y, in fish. Shape (categories,)."""
    replacement: float
    """α φ: the recruits that one recruit leaves when fish are few. Above 1, the stock persists."""
    multiplier: float
    """The factor by which a small disturbance grows in a year."""

    @property
    def spawning_stock(self) -> float:
        """B* = R* φ, in eggs or in weight of spawners."""
        return self.recruits * self.phi

    @property
    def stable(self) -> bool:
        """Whether a small disturbance fades. A distant start may still end elsewhere."""
        return self.multiplier < 1

    @property
    def outcome(self) -> Outcome:
        """What happens near the equilibrium: the stock collapses, settles or cycles."""
        if self.recruits == 0:
            return Outcome.COLLAPSE
        return Outcome.SETTLES if self.stable else Outcome.CYCLES


@dataclass(frozen=True, eq=False)
class Stock:
    """The parameters of x' = A x + R(c·x) r."""

    transition: Floats
    """A: the share of column j's fish in row i a year later. Shape (categories, categories)."""
    split: Floats
    """r: each category's share of the recruits, summing to 1. Shape (categories,)."""
    spawning: Floats
    """c: what one fish adds to the spawning stock, in eggs or weight. Shape (categories,)."""
    recruitment: Recruitment
    """R: the stock-recruit curve."""

    @cached_property
    def immortal(self) -> Bools:
        """The categories that nothing leaves by death. With any, ρ(A) is 1."""
        return graph.immortal(self.transition)

    def per_recruit(self, survival_factor: float = 1.0) -> Floats:
        """y = (I − A)⁻¹ r: the fish in each category that one recruit a year sustains.

        A is first multiplied by the `survival_factor`. y is undefined if any category is
        `immortal`.
        """
        identity = np.eye(len(self.split))
        return np.maximum(
            np.linalg.solve(identity - survival_factor * self.transition, self.split), 0
        )

    def equilibrium(self) -> Equilibrium:
        """The solution of R* = R(R* φ). It is undefined if any category is `immortal`."""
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
        """The fish in each year from 0, by x' = A x + R(c·x) r. Shape (steps + 1, categories)."""
        rows = np.empty((steps + 1, len(start)))
        rows[0] = start
        for now, following in pairwise(rows):
            following[:] = (
                self.transition @ now + self.recruitment(self.spawning @ now) * self.split
            )
            following[following < 1e-300] = 0.0
        return rows


def with_stayers(moves: Floats) -> Floats:
    """A matrix of growth or movement, with the share that stays put on its diagonal.

    That share is 1 less the rest of its column, so every column sums to 1.
    """
    away = moves - np.diag(moves.diagonal())
    return away + np.diag(np.maximum(1 - away.sum(axis=0), 0))


def ageing(ages: int, plus_group: bool) -> Floats:
    """The growth matrix for ages, in which every fish moves up one class a year.

    The oldest stay where they are if they are a `plus_group`, and otherwise die.
    """
    growth = np.eye(ages, k=-1)
    growth[-1, -1] = float(plus_group)
    return growth


def by_category(by_region: Floats, by_sex: Floats, by_class: Floats) -> Floats:
    """The Kronecker product of three vectors or matrices, in the order of the categories.

    That order is by region, then by sex, then by class.
    """
    return np.kron(np.kron(by_region, by_sex), by_class)


def transition(survival: Floats, growth: Floats, movement: Floats) -> Floats:
    """A: a year's deaths, then growth between classes, then movement between regions.

    `survival` is the share that live through the year, with shape (regions, sexes, classes).
    `growth` and `movement` are square matrices of shares, whose columns are "from".
    """
    sexes = np.eye(survival.shape[1])
    return by_category(movement, sexes, growth) * survival.ravel()
