"""All that management asks of a model: today's state, the long run, and the run year by year."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats

Measures = Mapping[str, Floats]
"""Each measure by name, with a row for each rule or run.

Every model gives `biomass` and `yield` in g; `fish`, `harvested` and `removed` in fish; and `psd`.
A mean or ratio of no fish is NaN. A model may work each measure out only when it is asked for.
"""


class Today(NamedTuple):
    """The size of today's lake, of its fish, and of its arithmetic."""

    biomass: float
    """In g."""
    large: float
    """The length of a large fish, in mm. Charts show length limits up to this."""
    longest: float
    """The longest that a fish could be, in mm. The best limit is sought up to this."""
    stages: int
    """The number of length classes or ages."""
    affordable: float
    """How many long runs can be solved in the time that a slider allows."""


class LongRun(NamedTuple):
    """Where each rule takes the lake."""

    outcome: NDArray[np.str_]
    """One of the words in `model/outcomes.py`, for each rule."""
    measures: Measures
    """Those of the equilibrium, with `spr`, or their means over a cycle.

    For a rule that stops, they are from its end. They are NaN for growth without bound.
    """


class YearEffects(NamedTuple):
    """Good and bad years, for many random runs of one rule."""

    rng: np.random.Generator
    runs: int
    year_class_cv: float
    """The coefficient of variation of each year's young."""
    survival_cv: float = 0.0
    """That of each class's mortality rate, which a run draws once."""

    def lognormal(self, cv: float, *shape: int) -> Floats:
        """Factors with mean 1: exp(σ z − σ²/2), where σ² = ln(1 + cv²). Shape (runs, *shape)."""
        variance = np.log1p(cv**2)
        return self.rng.lognormal(-variance / 2, np.sqrt(variance), (self.runs, *shape))

    def year_class_strengths(self) -> Floats:
        """The factor on one year's young, in each run."""
        return self.lognormal(self.year_class_cv)


class Model(Protocol):
    """A lake with its baseline, which holds in every year when a rule is not in force."""

    @property
    def today(self) -> Today:
        """The lake before any new rule."""

    def long_run(self, rules: Rules) -> LongRun:
        """Where each rule takes today's lake."""

    def run(self, rules: Rules, effects: YearEffects | None = None, /) -> Iterator[Measures]:
        """Years 0, 1, 2 … without end. With `effects`, each row is a random run of one rule."""

    def collapse_rates(self, rules: Rules) -> Floats:
        """For each rule, the capture rate above which the wild fish cannot last; or NaN."""
