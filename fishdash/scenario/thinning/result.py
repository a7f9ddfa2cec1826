"""The baseline and the rules of a length scenario, compared from the lake's present state."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fishdash.model.length.lake import Lake
from fishdash.model.management.interface import LongRun, Measures
from fishdash.model.management.over_time import LONGEST_WAIT
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import RETURNS, UNSETTLED, Outcome
from fishdash.model.thinning import calibration
from fishdash.model.thinning.aftermath import Aftermath, aftermath
from fishdash.model.thinning.effects import MEASURES, Census, effects
from fishdash.model.thinning.elasticity import elasticities
from fishdash.model.thinning.long_run import long_run, managed_equilibria
from fishdash.model.thinning.managed import ManagedLake
from fishdash.scenario.management.comparison import Comparison
from fishdash.scenario.management.inputs import Goal
from fishdash.scenario.thinning.inputs import ClassRule, ClassUncertainty, ThinningInputs


class Growth(NamedTuple):
    """Mean lengths from age 1, and von Bertalanffy's K."""

    entered: Floats
    real: Floats
    entered_k: float
    real_k: float


class Thinning(Comparison):
    """`at_rest` is whether today's lake is where the baseline takes the starting numbers."""

    model: ManagedLake
    rules: Sequence[ClassRule]
    rule: ClassRule
    shown = *(key for key in MEASURES if key != "fish"), "spr", "spr_fails", "years"

    def __init__(self, scenario: ThinningInputs, lake: Lake) -> None:
        super().__init__(scenario, Goal(), ClassUncertainty())
        self._biology = scenario.biology
        self.effects = effects(lake, self.arrays)
        sizes = scenario.stock_length, scenario.quality_length
        self.model = ManagedLake(lake, self.effects[:1], scenario.start(), *sizes)
        self.at_rest = False
        if scenario.present_state == "equilibrium":
            (outcome,), reached = long_run(self.model, self.effects[:1])
            if outcome == Outcome.SETTLES:
                self.model, self.at_rest = replace(self.model, present=reached.population[0]), True

    @cached_property
    def aftermath(self) -> Aftermath:
        return aftermath(self.model, self.arrays)

    @cached_property
    def long_run(self) -> LongRun:
        return self.aftermath.long_run

    @cached_property
    def measures(self) -> Measures:
        """With the `years` to reach the long run or, after a stop, to return to the baseline."""
        found = {key: each for key, each in self.long_run.measures.items() if key != "population"}
        return found | {
            "spr_fails": self.model.failing_spr(self.effects),
            "years": self.aftermath.years,
        }

    def failing_spr(self, rules: Rules, found: LongRun) -> Floats:
        return self.model.failing_spr(effects(self.model.lake, rules))

    @cached_property
    def growth(self) -> Growth | None:
        """Today's, if the lake's classes are those of its `biology`."""
        lake, biology = self.model.lake, self._biology
        if biology is None or biology.oldest_age + 1 != lake.classes:
            return None
        entered = calibration.lengths_at_age(
            biology.max_length, biology.growth, biology.age_at_zero, biology.oldest_age
        )
        if not np.allclose(entered, lake.length, rtol=1e-5):
            return None
        p = self.model.growth_probability
        real = calibration.crowded_lengths_at_age(lake, p)
        return Growth(
            entered[1:], real, biology.growth, calibration.crowded_growth_rate(biology.growth, p)
        )

    def elasticities(self, row: int) -> Measures | None:
        """At the equilibrium that a rule in force every year would lead to, if there is one."""
        rule = self.effects[[row]].for_ever()
        (outcome,), reached = long_run(self.model, rule)
        if outcome != Outcome.SETTLES:
            return None
        try:
            return elasticities(self.model, rule, reached.population[0])
        except np.linalg.LinAlgError:
            return None

    def to_dict(self, notes: list[str]) -> dict[str, Any]:
        return {"present": self.model.present} | super().to_dict(notes)

    def describe(self, row: int, notes: list[str]) -> dict[str, Any]:
        rule = self.effects[[row]]
        equilibria = []
        for each in managed_equilibria(self.model.lake, rule).of(0):
            fish = each.population
            census = Census(
                self.model, fish, rule.kept[0], rule.removed[0], rule.kept_length[0], per=fish
            )
            equilibria.append(each.to_dict() | census.whole())
        measures = {key: values[row] for key, values in self.measures.items()}
        place = self.places[row].replace("management", "managed")
        after, why = self.aftermath.afterwards[row], _WHY_UNDEFINED
        if after and after.outcome != RETURNS:
            why = why | {"years": f"years is null, since after the rule {_AFTER[after.outcome]}."}
        notes += [
            f"{place}: {why[key]}"
            for key in why
            if any(np.isnan(each.get(key, 0)) for each in (measures, *equilibria))
        ]
        if self.rules[row].scheduled:
            notes.append(f"{place}.equilibria: these are for the rule in force every year.")
        if self.rules[row].years and self.rules[row].every > 1:
            notes.append(f"{place}.long_run: what is taken is the mean over the rule's last cycle.")
        return {
            "name": self.rules[row].name,
            "equilibria": equilibria,
            "outcome": str(self.long_run.outcome[row]),
            "long_run": measures,
            **({"afterwards": after._asdict()} if after else {}),
            "trajectory": self.by_year("population")[row],
            "elasticity": self.elasticities(row),
        }


_WHY_UNDEFINED = {
    "biomass": "long_run and elasticity are null, since the lake increases without bound.",
    "mean_weight": "mean_length and mean_weight are null where no fish is harvested.",
    "psd": "psd is null where there is no fish of stock length.",
    "spr": "spr is null, since lifetime spawning without any rule is 0 or endless.",
    "spr_fails": (
        "spr_fails is null, since a sparse lake lasts however hard this rule is pressed, or fails "
        "without it."
    ),
    "years": f"years is null, since no steady level is reached in {LONGEST_WAIT} years.",
}
_AFTER: dict[str, str] = {
    Outcome.COLLAPSE: "the fish die out",
    Outcome.SETTLES: "the lake settles at a level of its own, and never returns to the baseline",
    Outcome.CYCLES: "the lake keeps swinging",
    Outcome.UNBOUNDED: "the lake increases without bound",
    UNSETTLED: "the lake is still changing after thousands of years",
}
