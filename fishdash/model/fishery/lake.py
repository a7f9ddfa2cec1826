"""Lakes as arrays, and the fish in them as groups that each keep their own growth for life."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishdash.model.numerics import Floats, Rows

_WIDEST_Z = 3


class Lakes(Rows):
    """A row for each lake, with columns named as a scenario's keys are.

    They are `linf`, `k`, `t0`, `cv`, `a`, `b`, `l50`, `l95`, `natural_mortality`, `recruits`,
    `compensation`, `crowding`, `legal_catch` and `dispersion`; the flags `ricker` and `constant`;
    and the lengths `stock`, `quality`, `preferred`, `memorable` and `large`.
    """

    def weight(self, length: Floats) -> Floats:
        """The lakes are on the last axis of `length`."""
        return self.a * np.exp(self.b * np.log(np.maximum(length, 1e-30)))


@dataclass(frozen=True)
class Grain:
    """The ages that fish live through, and how finely their growth and their years are cut.

    There are `groups` of growth, and `nodes` points for a mean over a stretch of a life.
    A fixed point is sought until its step is under the `tolerance`.
    """

    recruit_age: int
    oldest_age: int
    groups: int
    nodes: int
    tolerance: float

    @property
    def is_rough(self) -> bool:
        """Whether seven digits are plenty for that tolerance."""
        return self.tolerance > 1e-3

    @cached_property
    def ages(self) -> Floats:
        return np.arange(self.recruit_age, self.oldest_age, dtype=float)

    @cached_property
    def z(self) -> Floats:
        """Evenly spaced, so that the few fastest fish, who alone pass a high limit, count."""
        return _WIDEST_Z * ((2 * np.arange(self.groups) + 1) / self.groups - 1)

    @cached_property
    def shares(self) -> Floats:
        density = np.exp(-(self.z**2) / 2)
        return density / density.sum()

    def top_lengths(self, lakes: Lakes, scale: Floats) -> Floats:
        """g L∞ for each lake and group, when crowding multiplies L∞ by `scale`."""
        return (lakes.linf * scale)[:, None] * (1 + lakes.cv[:, None] * self.z)
