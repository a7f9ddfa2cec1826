"""The length model, as management sees it."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from fishdash.model.length.equilibria import affordable_equilibria
from fishdash.model.length.radius import grows_when_empty
from fishdash.model.management.interface import LongRun, Today, YearEffects
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Bools, Floats, last_true
from fishdash.model.thinning.effects import Census, PresentLake, effects
from fishdash.model.thinning.long_run import long_run
from fishdash.model.thinning.projection import project


class ManagedLake(PresentLake):
    """It meets `management.interface.Model`."""

    @cached_property
    def today(self) -> Today:
        """The longest fish is at the top of the last class."""
        (*_, before, last), classes = self.lake.length, self.lake.classes
        longest = 1.5 * last - 0.5 * before
        return Today(self.biomass, last, longest, classes, affordable_equilibria(classes))

    def long_run(self, rules: Rules, *, follow: bool = False) -> LongRun:
        """Where each rule takes the lake. The measures include the `population` of each class."""
        acting = effects(self.lake, rules)
        outcome, census = long_run(self, acting, follow=follow)
        more = {"spr": self.spr(acting.spared, acting.spawning), "population": census.population}
        return LongRun(outcome, census.whole() | more)

    def run(self, rules: Rules, chance: YearEffects | None = None, /) -> Iterator[Census]:
        """Year 0, 1, 2 … under each rule, or in each random run of one."""
        return project(self, effects(self.lake, rules), chance)

    def collapse_rates(self, rules: Rules) -> Floats:
        """For each rule, the capture rate at which ρ(A_1) is 1. Survival is linear in that rate."""
        lake, ends = self.lake, (np.zeros(len(rules)), np.ones(len(rules)))
        none, every = (effects(lake, rules.varied(capture_rate=end)) for end in ends)

        def persists(rate: Floats) -> Bools:
            spared = none.spared[:, None] + rate[..., None] * (every.spared - none.spared)[:, None]
            return grows_when_empty(lake.survival * spared, lake.fecundity * none.spawning[0])

        return last_true(persists, *ends, parts=4)
