"""All that management asks of a model: today's state, the long run, and the run year by year."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats

Measures = Mapping[str, Floats]
"""A row for each rule or run: `biomass`, `fish`, `yield`, `harvested`, `removed`, `psd`, and any
that the model adds. A mean or ratio of no fish is NaN. A model may work each out only when asked.
"""


class Today(NamedTuple):
    """Limits are drawn up to a `large` fish, and sought up to the `longest`.

    A fish passes through `stages` classes or ages. `affordable` is how many long runs can be
    solved while still following a slider.
    """

    biomass: float
    large: float
    longest: float
    stages: int
    affordable: float


class LongRun(NamedTuple):
    """The measures, with `spr`, of the equilibrium reached, or their means over a cycle.

    For a rule that stops they are from its end. They are NaN for growth without bound.
    """

    outcome: NDArray[np.str_]
    measures: Measures


class Luck(NamedTuple):
    """For `runs` runs of one rule. The two coefficients of variation are of lognormal factors."""

    rng: np.random.Generator
    runs: int
    year_class_cv: float
    survival_cv: float = 0.0

    def factors(self, cv: float, *shape: int) -> Floats:
        """With mean 1, and a row for each run."""
        variance = np.log1p(cv**2)
        return self.rng.lognormal(-variance / 2, np.sqrt(variance), (self.runs, *shape))


class Model(Protocol):
    """A lake with its baseline, which holds in every year when a rule is not in force."""

    @property
    def today(self) -> Today: ...

    def long_run(self, rules: Rules) -> LongRun: ...

    def run(self, rules: Rules, luck: Luck | None = None) -> Iterator[Measures]:
        """Years 0, 1, 2 … without end."""
