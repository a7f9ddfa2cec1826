"""A lake's parameters, its projection matrix, and what follows from them directly."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fishdash.model.numerics import Floats

CEILING = 1e100
"""No class is let past this many fish, which only a lake growing without bound reaches."""


@dataclass(frozen=True, eq=False)
class Lake:
    """A population in length classes 0..n, whose growth slows as its biomass B rises.

    Class 0 is the newborn. Each year a survivor grows one class with probability p = 1 / (1 + b B),
    so that the numbers P follow P' = A_p P (Zollicoffer 2021).
    """

    survival: Floats
    """s: the share of each class that lives through a year. Shape (classes,)."""
    fecundity: Floats
    """f: the newborn that one fish adds to next year's lake. Shape (classes,)."""
    length: Floats
    """L: each class's mean length, in mm. Shape (classes,)."""
    weight: Floats
    """W: the weight of one fish, in g. Shape (classes,)."""
    crowding: float
    """b: how strongly biomass slows growth, per g."""

    @property
    def classes(self) -> int:
        """The number of classes, n + 1, counting the newborn."""
        return len(self.survival)

    def matrix(self, p: float) -> Floats:
        """A_p, equation (1) of Zollicoffer (2021). Columns are "from" and rows "to"."""
        return matrices(self.survival[None], self.fecundity, np.array([p]))[0]

    def growth_probability(self, biomass: Floats) -> Floats:
        """p = 1 / (1 + b B): the chance of growing one class in a year, at a biomass B in g."""
        return 1 / (1 + self.crowding * biomass)

    def assumption(self) -> Literal["A", "A'"] | None:
        """The stronger of the two assumptions of Zollicoffer (2021) that holds, or None.

        A' is that every survival is above 0, and that fecundity is not all 0 and never falls with
        length. A adds that survival never falls with length.
        """
        falls = np.diff(self.fecundity) < 0
        if not self.survival.all() or not self.fecundity.any() or falls.any():
            return None
        return "A" if (np.diff(self.survival) >= 0).all() else "A'"

    def share_longer_than(self, limit: Floats | float) -> Floats:
        """The share of each class that is at least `limit` mm long."""
        return share_longer_than(self.length, limit)


def class_edges(length: Floats) -> tuple[Floats, Floats]:
    """The shortest and the longest length in each class but the newborn, in mm.

    Classes meet halfway between their mean lengths, and the last is symmetric about its mean.
    """
    lower = (length[:-1] + length[1:]) / 2
    return lower, np.append(lower[1:], 2 * length[-1] - lower[-1])


def share_longer_than(length: Floats, limit: Floats | float) -> Floats:
    """The part of each class at or above a length, with a row for each `limit`.

    A class evenly covers the lengths between the midpoints to its neighbours, and the
    last is symmetric about its mean. The newborn are never counted.
    """
    lower, upper = class_edges(length)
    width = np.maximum(upper - lower, np.finfo(float).tiny)
    share = np.zeros((*np.shape(limit), len(length)))
    share[..., 1:] = np.minimum(np.maximum(upper - np.asarray(limit)[..., None], 0), width) / width
    return share


def cut_survival(survival: Floats, alpha: Floats | float) -> Floats:
    """s − α held within 0 and 1, with a row for each α.

    Rounding error is snapped off at both ends: 0.7 + 0.3 is a class that never dies.
    """
    alphas = np.asarray(alpha, dtype=float)[..., None]
    cut, snap = survival - alphas, 4e-16 * (alphas != 0)
    cut[cut <= snap] = 0.0
    cut[cut >= 1 - snap] = 1.0
    return cut


def growing_share(classes: int, p: Floats) -> Floats:
    """The share of survivors that move up: all the newborn, none of the last class, else p."""
    share = np.repeat(p[:, None], classes, axis=1)
    share[:, 0], share[:, -1] = 1.0, 0.0
    return share


def matrices(survival: Floats, fecundity: Floats, p: Floats) -> Floats:
    """A_p for each row of `survival` and its p. Shape (lakes, classes, classes).

    Row 0 is the fecundities. A class keeps s (1 − p) of its fish and passes s p to the next, except
    that all surviving newborn move up, and the last class keeps all its survivors.
    """
    lakes, classes = survival.shape
    share = growing_share(classes, p)
    index = np.arange(classes)
    result = np.zeros((lakes, classes, classes))
    result[:, index, index] = survival * (1 - share)
    result[:, index[1:], index[:-1]] = (survival * share)[:, :-1]
    result[:, 0] = fecundity
    return result


def step(survival: Floats, fecundity: Floats, p: Floats, population: Floats) -> Floats:
    """Next year's numbers A_p P, for each row P of `population`. None exceeds CEILING.

    `p` has shape (rows, 1).
    """
    following = population * survival
    moving = following[:, :-1] * p
    moving[:, 0] = following[:, 0]
    following[:, :-1] -= moving
    following[:, 1:] += moving
    following[:, 0] = (population * fecundity).sum(axis=1)
    return np.minimum(following, CEILING, out=following)


def per_newborn(survival: Floats, p: Floats) -> Floats:
    """y: the fish in each class that one newborn a year sustains, if p stays fixed.

        y_0 = 1     y_j = y_(j−1) s_(j−1) g_(j−1) / (1 − s_j (1 − g_j))

    g is the `growing_share`, and y has shape (lakes, classes). A newborn's lifetime offspring is
    R0(p) = f·y. y is undefined if the last class never dies.
    """
    moving = survival * growing_share(survival.shape[1], p)
    leaving = (1 - survival) + moving
    ratio = np.ones_like(survival)
    ratio[:, 1:] = moving[:, :-1] / leaving[:, 1:]
    return ratio.cumprod(axis=1)


def biomass_shares(population: Floats, weight: Floats) -> Floats:
    """Each class's share of the biomass; NaN where there is none."""
    biomass = population * weight
    with np.errstate(invalid="ignore"):
        return biomass / biomass.sum(axis=-1, keepdims=True)
