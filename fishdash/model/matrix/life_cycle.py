"""Every way of describing a life cycle, as survival and fecundity matrices."""

from dataclasses import dataclass

import numpy as np

from fishdash.model.numerics import Floats


@dataclass(frozen=True, eq=False)
class LifeCycle:
    """`eggs` is what one of each stage adds to the eggs that then compete to survive.

    The first `waiting` stages are young on their way to being recruited, and are not
    counted as fish. The first stage after them has age `first_age`.

    A step usually opens with spawning, and `fecundity` holds the `egg_survival`, which is 0 if
    it is not known. Counted `after_breeding`, a step closes with spawning: `fecundity` holds the
    parent's survival, and the first stage is the eggs themselves.
    """

    survival: Floats
    fecundity: Floats
    eggs: Floats
    waiting: int = 0
    first_age: int = 0
    egg_survival: float = 0.0
    after_breeding: bool = False

    @property
    def matrix(self) -> Floats:
        return self.survival + self.fecundity


def _leslie(onward: Floats, young: Floats, stay: float = 0.0) -> tuple[Floats, Floats]:
    survival = np.diag(onward, -1)
    survival[-1, -1] = stay
    fecundity = np.zeros_like(survival)
    fecundity[0] = young
    return survival, fecundity


def from_life_table(survival: Floats, births: Floats, after_breeding: bool) -> LifeCycle:
    """s_x carries age x to x + 1, and the last keeps the oldest fish as a plus group.

    Counted just after breeding, f_x = s_x b_(x+1). Counted just before, there is no age
    0 to count, and f_x = s_0 b_x.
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
    return survival * np.exp(-np.append(0.0, fishing[:-1]))


def egg_factors(survival: Floats, eggs: Floats) -> tuple[Floats, Floats]:
    """The survival and reproduction matrices of Jensen (1974), equation (5).

    The second takes fish at ages 0..v to eggs and those fish; the first takes them on a year.
    """
    ages = len(survival)
    return np.eye(ages, ages + 1) * survival[:, None], np.vstack([eggs, np.eye(ages)])


def from_egg_stage(survival: Floats, eggs: Floats) -> LifeCycle:
    """Jensen's equation (6): S_0 is the eggs' survival, and S_x carries age x − 1 to x."""
    return LifeCycle(
        *_leslie(survival[1:], survival[0] * eggs), eggs=eggs, egg_survival=survival[0]
    )


def from_recruits(survival: Floats, eggs: Floats, recruit_age: int, lag: int) -> LifeCycle:
    """Jensen's equation (13), N_t = R N_(t−lag) + D N_(t−1), with S_r the product S_0..S_r.

    R N waits lag − 1 steps in stages where none die. That has the growth rate of the
    stacked, delayed system, without a copy of every age for each step of the lag.
    """
    laid = np.append(np.zeros(lag - 1), eggs[recruit_age:])
    onward = np.append(np.ones(lag - 1), survival[recruit_age + 1 :])
    matrices = _leslie(onward, survival[: recruit_age + 1].prod() * laid)
    return LifeCycle(
        *matrices, eggs=laid, waiting=lag - 1, first_age=recruit_age, egg_survival=survival[0]
    )
