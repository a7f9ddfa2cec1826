"""What a projection matrix says about its population. An undefined value is None."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fishdash.model.matrix import graph
from fishdash.model.matrix.perron import Spectrum
from fishdash.model.numerics import Floats


class Demography:
    """The long-run properties of N' = A N, as Caswell (2001) defines them.

    `matrix` is A = U + F, with shape (stages, stages). `survival` is U and `fecundity` is F; both
    are None if A was given whole. `growth` is λ, the dominant eigenvalue: the factor by which the
    population grows in a step, in the long run.
    """

    def __init__(self, matrix: Floats, survival: Floats | None, fecundity: Floats | None) -> None:
        self.matrix, self.survival, self.fecundity = matrix, survival, fecundity
        self.spectrum = Spectrum(matrix)
        self.growth = self.spectrum.root

    @property
    def stable_stage(self) -> Floats | None:
        """w, with A w = λ w: each stage's share of the fish in the long run, summing to 1.

        It is None if λ is 0, or if the shares depend on the start.
        """
        return self.spectrum.right

    @property
    def reproductive_value(self) -> Floats | None:
        """v, with vᵀ A = λ vᵀ: what a fish in each stage adds to the future population.

        It is scaled so that the first stage's is 1. It is None if that stage has no value, or if v
        is not unique.
        """
        left = self.spectrum.left
        return None if left is None or left[0] < 1e-300 else left / left[0]

    @cached_property
    def sensitivity(self) -> Floats | None:
        """∂λ/∂a_ij = v_i w_j / v·w, in the shape of A. None if λ is 0 or a repeated root."""
        left, right = self.spectrum.left, self.spectrum.right
        if left is None or right is None or len(self.spectrum.leading) > 1 or left @ right < 1e-290:
            return None
        return np.outer(left / (left @ right), right)

    @cached_property
    def elasticity(self) -> Floats | None:
        """(a_ij / λ) ∂λ/∂a_ij: the per cent rise in λ for a 1% rise in each entry of A.

        Elasticities sum to 1. They are None where the sensitivities are.
        """
        return None if self.sensitivity is None else self.sensitivity * self.matrix / self.growth

    @cached_property
    def life_expectancy(self) -> Floats | None:
        """The column sums of (I − U)⁻¹: the steps that a fish in each stage can expect to live.

        The present step counts as one. It is inf for a stage whose fish may never die, and None
        without U.
        """
        if self.survival is None:
            return None
        reaches = graph.reach(self.survival)
        mortal = ~reaches[graph.immortal(self.survival)].any(axis=0)
        steps = np.full(len(reaches), np.inf)
        inside = self.survival[np.ix_(mortal, mortal)]
        steps[mortal] = np.linalg.solve(np.eye(len(inside)) - inside.T, np.ones(len(inside)))
        return steps

    @cached_property
    def r0(self) -> float | None:
        """The net reproductive rate R0 = ρ(F (I − U)⁻¹): the young that one fish has in its life.

        ρ is the spectral radius. R0 is inf if a stage that can still spawn never dies, and None
        without U and F.
        """
        if self.survival is None or self.fecundity is None:
            return None
        reaches = graph.reach(self.survival)
        fertile = reaches[self.fecundity.any(axis=0)].any(axis=0)
        if graph.immortal(self.survival)[fertile].any():
            return np.inf
        within = np.ix_(fertile, fertile)
        young = self.fecundity[within].any(axis=1)
        if not young.any():
            return 0.0
        identity = np.eye(young.size)
        visits = np.linalg.solve(identity - self.survival[within], identity[:, young])
        visits = np.where(reaches[within][:, young], np.maximum(visits, 0), 0.0)
        return Spectrum(self.fecundity[within][young] @ visits).root

    @property
    def generation_time(self) -> float | None:
        """T = ln R0 / ln λ, in steps; None if R0 is 0, infinite or unknown.

        At λ = 1 that is 0/0, and its limit v·w / v·F w is given.
        """
        if not self.r0 or self.r0 == np.inf or self.fecundity is None:
            return None
        if abs(self.growth - 1) > 1e-8:
            return float(np.log(self.r0) / np.log(self.growth))
        through_birth = (
            0.0 if self.sensitivity is None else (self.sensitivity * self.fecundity).sum()
        )
        return float(1 / through_birth) if through_birth > 0 else None


class BreakEven(NamedTuple):
    """What one vital rate must be for the population to neither grow nor shrink."""

    value: float | None
    """The rate at which λ is 1, or None if no allowed value gives that."""
    nearest: float = 1.0
    """The nearest that λ can come to 1."""


def break_even(
    matrix_at: Callable[[float], Floats], growth: float, now: float, most: float
) -> BreakEven:
    """Solve λ = 1 for one rate, between 0 and `most`.

    `matrix_at` gives A for a value of the rate. The rate is `now` at present, where λ is `growth`.
    λ must never fall as the rate rises.
    """
    from scipy.optimize import brentq

    def excess(log_value: float) -> float:
        return Spectrum(matrix_at(np.exp(log_value))).root - 1

    if abs(growth - 1) < 1e-12:
        return BreakEven(now)
    low, high = (0.0, now) if growth > 1 else (now, most)
    extreme = Spectrum(matrix_at(low if growth > 1 else high)).root
    if (extreme - 1) * (growth - 1) > 0:
        return BreakEven(None, extreme)
    if excess(floor := np.log(max(low, 1e-30 * high))) >= 0:
        return BreakEven(low)
    return BreakEven(float(np.exp(brentq(excess, floor, np.log(high), xtol=1e-13))))
