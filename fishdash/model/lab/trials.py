"""The paper's experiment: random survival vectors, each judged against Conjecture 3.1."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fishdash.model.length import radius
from fishdash.model.length.equilibria import solve
from fishdash.model.length.lake import Lake
from fishdash.model.numerics import Bools, Floats

_SURVIVALS_AT_ONCE = 50_000


@dataclass(frozen=True)
class RandomSurvivals:
    """An endless, seeded list of uniform survival vectors; `ordered` ones meet assumption A."""

    classes: int
    seed: int
    ordered: bool

    def survival(self, first: int, count: int = 1) -> Floats:
        """Any stretch of the list, without drawing what comes before it."""
        bits = np.random.PCG64(self.seed).advance(first * self.classes)
        drawn = np.random.Generator(bits).random((count, self.classes))
        return np.sort(drawn, axis=1) if self.ordered else drawn


@dataclass(frozen=True, eq=False)
class TrialResults:
    """For each lake: its case, its outcome, and which claims of the conjecture it breaks."""

    case: NDArray[np.str_]
    outcome: NDArray[np.str_]
    breaks: dict[str, Bools]


def judge(lake: Lake, survival: Floats) -> TrialResults:
    """Any equilibrium, even an unstable one, is a start that neither dies out nor runs away."""
    first = ~radius.grows_when_empty(survival, lake.fecundity)
    second = radius.grows_when_packed(survival, lake.fecundity)
    third = ~first & ~second
    solved = solve(lake, survival)
    found, stable = solved.count(), solved.count(solved.stable)
    return TrialResults(
        np.select([first & second, first, second], ["1 and 2", "1", "2"], "3"),
        solved.outcomes(),
        {
            "case_1_with_equilibrium": first & (found > 0),
            "case_2_with_equilibrium": second & (found > 0),
            "case_3_with_several": third & (found > 1),
            "case_3_unstable": third & (found == 1) & (stable == 0),
        },
    )


def in_batches(
    lake: Lake, draws: RandomSurvivals, count: int
) -> Iterator[tuple[int, TrialResults]]:
    """Each batch's first index and verdicts. Memory does not depend on the count."""
    size = _SURVIVALS_AT_ONCE // lake.classes
    for first in range(0, count, size):
        yield first, judge(lake, draws.survival(first, min(size, count - first)))
