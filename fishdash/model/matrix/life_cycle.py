"""Every way of describing a life cycle, as survival and fecundity matrices."""

from dataclasses import dataclass

import numpy as np

from fishdash.model.numerics import Floats


@dataclass(frozen=True, eq=False)
class LifeCycle:
    """The projection N' = (U + F) N, and what is known of how its young are made."""

    survival: Floats
    """U: the share of column j's fish in row i a step later. Shape (stages, stages)."""
    fecundity: Floats
    """F: the young in row i a step later, for each fish in column j. Shape (stages, stages)."""
    eggs: Floats
    """What one fish adds to the eggs that compete to survive. Shape (stages,)."""
    waiting: int = 0
    """How many of the first stages hold young not yet recruited, which do not count as fish."""
    first_age: int = 0
    """The age of the first stage that is counted, in steps."""
    egg_survival: float = 0.0
    """The share of eggs that live through their first step, or 0 if it is not known."""
    after_breeding: bool = False
    """Whether fish are counted just after spawning, so that the first stage is the eggs.

    F then includes the parent's survival. Otherwise a step opens with spawning, and F includes the
    eggs' survival.
    """

    @property
    def matrix(self) -> Floats:
        """The projection matrix A = U + F."""
        return self.survival + self.fecundity


def _leslie(onward: Floats, young: Floats, stay: float = 0.0) -> tuple[Floats, Floats]:
    survival = np.diag(onward, -1)
    survival[-1, -1] = stay
    fecundity = np.zeros_like(survival)
    fecundity[0] = young
    return survival, fecundity


def from_life_table(survival: Floats, births: Floats, after_breeding: bool) -> LifeCycle:
    """The Leslie matrix (Leslie 1945) of a life table that starts at age 0.

    `survival` s_x is the share that live from age x to x + 1, and the last keeps the oldest fish as
    a plus group. `births` b_x is the young of one fish of age x.

    Counted just after breeding, f_x = s_x b_(x+1). Counted just before, there is no age 0 to count,
    and f_x = s_0 b_x.
    """
    if after_breeding:
        young = survival * np.append(births[1:], births[-1])
        matrices = _leslie(survival[:-1], young, survival[-1])
        return LifeCycle(
            *matrices, eggs=np.eye(len(young))[0], egg_survival=survival[0], after_breeding=True
        )
    matrices = _leslie(survival[1:-1], survival[0] * births[1:], survival[-1])
    return LifeCycle(*matrices, eggs=births[1:], first_age=1, egg_survival=survival[0])


def with_fishing(survival: Floats, fishing: Floats) -> Floats:
    """Jensen's S_x: the natural survival into age x, times exp(−F) at age x − 1."""
    return survival * np.exp(-np.append(0.0, fishing[:-1]))


def egg_factors(survival: Floats, eggs: Floats) -> tuple[Floats, Floats]:
    """The survival and reproduction matrices of Jensen (1974), equation (5).

    The second takes fish at ages 0..v to eggs and those fish; the first takes them on a year.
    """
    ages = len(survival)
    return np.eye(ages, ages + 1) * survival[:, None], np.vstack([eggs, np.eye(ages)])


def from_egg_stage(survival: Floats, eggs: Floats) -> LifeCycle:
    """The life cycle with an egg stage: equation (6) of Jensen (1974).

    S_0 is the eggs' `survival`, and S_x the share that live from age x − 1 to x. `eggs` is h_x, the
    eggs of one fish of age x. The first row of A is S_0 h.
    """
    return LifeCycle(
        *_leslie(survival[1:], survival[0] * eggs), eggs=eggs, egg_survival=survival[0]
    )


def from_recruits(survival: Floats, eggs: Floats, recruit_age: int, lag: int) -> LifeCycle:
    """The life cycle of recruited fish only: equation (13) of Jensen (1974).

        N_t = R N_(t−lag) + D N_(t−1)

    D holds the survivals. R's first row is h S_r, where S_r is the product S_0..S_r, the survival
    from the egg to the `recruit_age`. The arrays are as for `from_egg_stage`.

    Here R N waits lag − 1 steps in stages where none die. That has the growth rate of the stacked,
    delayed system, without a copy of every age for each step of the lag.
    """
    laid = np.append(np.zeros(lag - 1), eggs[recruit_age:])
    onward = np.append(np.ones(lag - 1), survival[recruit_age + 1 :])
    matrices = _leslie(onward, survival[: recruit_age + 1].prod() * laid)
    return LifeCycle(
        *matrices, eggs=laid, waiting=lag - 1, first_age=recruit_age, egg_survival=survival[0]
    )
