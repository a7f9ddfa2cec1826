"""What a projection matrix says about its population. An undefined value is None."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fishdash.model.matrix import graph
from fishdash.model.matrix.perron import Spectrum
from fishdash.model.numerics import Floats


class Demography:
    """`survival` is U, or None if the matrix was given whole. Definitions follow Caswell (2001)."""

    def __init__(self, matrix: Floats, survival: Floats | None, fecundity: Floats | None) -> None:
        self.matrix, self.survival, self.fecundity = matrix, survival, fecundity
        self.spectrum = Spectrum(matrix)
        self.growth = self.spectrum.root

    @property
    def stable_stage(self) -> Floats | None:
        return self.spectrum.right

    @property
    def reproductive_value(self) -> Floats | None:
        """Scaled so that the first stage's is 1, and so undefined if that stage has none."""
        left = self.spectrum.left
        return None if left is None or left[0] < 1e-300 else left / left[0]

    @cached_property
    def sensitivity(self) -> Floats | None:
        """∂λ/∂a_ij = v_i w_j / v·w. A repeated λ has no derivative."""
        left, right = self.spectrum.left, self.spectrum.right
        if left is None or right is None or len(self.spectrum.leading) > 1 or left @ right < 1e-290:
            return None
        return np.outer(left / (left @ right), right)

    @cached_property
    def elasticity(self) -> Floats | None:
        return None if self.sensitivity is None else self.sensitivity * self.matrix / self.growth

    @cached_property
    def life_expectancy(self) -> Floats | None:
        """The steps that a fish in each stage can expect to be counted; inf if it may never die."""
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
        """ρ(F (I − U)⁻¹), over the stages that can still spawn; inf if one of those never dies."""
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
        """ln R0 / ln λ. At λ = 1 that is 0/0, and its limit v·w / v·F w is given."""
        if not self.r0 or self.r0 == np.inf or self.fecundity is None:
            return None
        if abs(self.growth - 1) > 1e-8:
            return float(np.log(self.r0) / np.log(self.growth))
        through_birth = (
            0.0 if self.sensitivity is None else (self.sensitivity * self.fecundity).sum()
        )
        return float(1 / through_birth) if through_birth > 0 else None


class BreakEven(NamedTuple):
    """The `value` of a rate at which λ is 1, or None and the nearest that λ can come."""

    value: float | None
    nearest: float = 1.0


def break_even(
    matrix_at: Callable[[float], Floats], growth: float, now: float, most: float
) -> BreakEven:
    """λ is `growth` with a rate as it is `now`, and never falls as that rate rises to `most`."""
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
