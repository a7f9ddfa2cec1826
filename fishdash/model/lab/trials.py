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
    """An endless list of survival vectors, with each entry drawn uniformly from 0 to 1."""

    classes: int
    """The length of each vector."""
    seed: int
    """The same seed gives the same list."""
    ordered: bool
    """Whether each vector is sorted to rise with length, so that it meets assumption A."""

    def survival(self, first: int, count: int = 1) -> Floats:
        """`count` vectors from place `first` on, without drawing those before them."""
        bits = np.random.PCG64(self.seed).advance(first * self.classes)
        drawn = np.random.Generator(bits).random((count, self.classes))
        return np.sort(drawn, axis=1) if self.ordered else drawn


@dataclass(frozen=True, eq=False)
class TrialResults:
    """Many lakes, each held against Conjecture 3.1 of Zollicoffer (2021)."""

    case: NDArray[np.str_]
    """The paper's case: "1", "2", "1 and 2" or "3". Shape (lakes,)."""
    outcome: NDArray[np.str_]
    """The `Outcome` that its equilibria imply. Shape (lakes,)."""
    breaks: dict[str, Bools]
    """For each way of contradicting the conjecture, the lakes that do. Each has shape (lakes,)."""


def judge(lake: Lake, survival: Floats) -> TrialResults:
    """Test the conjecture on `lake` with each row of `survival`.

    Any equilibrium contradicts case 1 or 2. Even an unstable one is a start from which the fish
    neither die out nor grow without limit. Case 3 needs exactly one, which is stable.
    """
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
    """Judge the first `count` of the `draws`, a batch at a time so that memory stays small.

    Each item is the index of a batch's first lake, and that batch's results.
    """
    size = _SURVIVALS_AT_ONCE // lake.classes
    for first in range(0, count, size):
        yield first, judge(lake, draws.survival(first, min(size, count - first)))
