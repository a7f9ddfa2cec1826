"""The baseline and the rules of a length scenario, compared from the lake's present state."""

from functools import cached_property
from typing import Any

import numpy as np

from fishdash.model.length.equilibria import Outcome
from fishdash.model.length.lake import Lake
from fishdash.model.numerics import Floats
from fishdash.model.thinning.effects import Fishery, Measures, Rules
from fishdash.model.thinning.elasticity import elasticities
from fishdash.model.thinning.long_run import (
    LONGEST_WAIT,
    TEMPORARY,
    UNSETTLED,
    Prospects,
    managed_equilibria,
    prospects,
    years_to_reach,
)
from fishdash.model.thinning.projection import project
from fishdash.scenario.jobs import Job
from fishdash.scenario.length.inputs import LengthInputs
from fishdash.scenario.management import goals
from fishdash.scenario.management.comparison import odds_job
from fishdash.scenario.management.inputs import Goal


class Managed:
    """Rows are the baseline, then `management`, then `comparisons`. The view `chosen` one."""

    def __init__(self, scenario: LengthInputs, lake: Lake) -> None:
        self.scenario, self.lake = scenario, lake
        by_place = scenario.rules()
        self.places, self.rules = list(by_place), list(by_place.values())
        self.chosen = self.places.index(scenario.chosen_place())
        self.arrays = Rules.stack([rule.arrays(lake) for rule in self.rules])
        self.goal = scenario.goal or Goal()

    @cached_property
    def at_rest(self) -> Floats | None:
        """Where the baseline takes the starting numbers, if that is the present and exists."""
        if self.scenario.present_state == "initial":
            return None
        reached = prospects(self._fishery(self.scenario.start()), self.arrays[:1])
        return reached.population[0] if reached.outcome[0] == Outcome.SETTLES else None

    @cached_property
    def fishery(self) -> Fishery:
        return self._fishery(self.scenario.start() if self.at_rest is None else self.at_rest)

    @cached_property
    def prospects(self) -> Prospects:
        return prospects(self.fishery, self.arrays)

    @cached_property
    def projection(self) -> tuple[Floats, Measures]:
        return project(self.fishery, self.arrays, self.scenario.horizon)

    @cached_property
    def measures(self) -> Measures:
        """The long-run measures, with the `years` to reach them or, after a stop, to rebound."""
        return self.prospects.measures | {"years": self.years(self.arrays, self.prospects)}

    def years(self, rules: Rules, found: Prospects) -> Floats:
        rebounds = found.outcome == TEMPORARY
        baseline = self.prospects.measures["biomass"][0]
        target = np.where(rebounds, baseline, found.measures["biomass"])
        endless = np.isin(found.outcome, [Outcome.CYCLES, UNSETTLED])
        endless |= rebounds & (self.prospects.outcome[0] != Outcome.SETTLES)
        lasting = rules.with_end(np.where(rebounds, rules.end, np.inf))
        return years_to_reach(self.fishery, lasting, np.where(endless, np.nan, target))

    def elasticities(self, row: int) -> Measures | None:
        """At the equilibrium that a rule in force every year would lead to, if there is one."""
        rule = self.arrays[row : row + 1].for_ever()
        found = prospects(self.fishery, rule)
        if found.outcome[0] != Outcome.SETTLES:
            return None
        try:
            return elasticities(self.fishery, rule, found.population[0])
        except np.linalg.LinAlgError:
            return None

    def seek(self, row: int) -> goals.Effort | goals.BestYield:
        search = goals.best_yield if self.goal.target == "yield" else goals.least_effort
        return search(self.fishery, self.rules[row], self.goal)

    @cached_property
    def sought(self) -> goals.Effort | goals.BestYield:
        return self.seek(self.chosen)

    @cached_property
    def odds(self) -> Job:
        return odds_job(self.scenario, self.fishery, self.arrays)

    def to_dict(self, notes: list[str]) -> dict[str, Any]:
        """The result's keys for the rules. Reasons for their nulls are added to `notes`."""
        baseline, *rules = (self._describe(row, notes) for row in range(len(self.rules)))
        result: dict[str, Any] = {"present": self.fishery.present, "baseline": baseline}
        if self.scenario.management:
            result["managed"] = rules.pop(0)
        if self.scenario.comparisons:
            result["comparisons"] = rules
        if self.scenario.goal:
            result["goal"] = self.seek(int(bool(self.scenario.management))).to_dict(notes)
        if self.scenario.uncertainty:
            result["uncertainty"] = self.odds.finish()["rules"]
            notes.append(
                "uncertainty: PSD is null without stock-size fish; chance_of_target, "
                "without a target."
            )
        return result

    def _fishery(self, present: Floats) -> Fishery:
        sizes = self.scenario.stock_length, self.scenario.quality_length
        return Fishery(self.lake, self.arrays[:1], present, *sizes)

    def _describe(self, row: int, notes: list[str]) -> dict[str, Any]:
        rule = self.arrays[row : row + 1]
        equilibria = []
        for each in managed_equilibria(self.lake, rule).of(0):
            fish = each.population
            measured = self.fishery.measure(fish, fish * rule.kept[0], fish * rule.removed[0])
            equilibria.append(each.to_dict() | measured)
        long_run = {key: values[row] for key, values in self.measures.items()}
        place = self.places[row].replace("management", "managed")
        notes += [
            f"{place}: {_WHY_UNDEFINED[key]}"
            for key in _WHY_UNDEFINED
            if any(np.isnan(each.get(key, 0)) for each in (long_run, *equilibria))
        ]
        if self.rules[row].scheduled:
            notes.append(f"{place}.equilibria: these are for the rule in force every year.")
        return {
            "name": self.rules[row].name,
            "equilibria": equilibria,
            "outcome": str(self.prospects.outcome[row]),
            "long_run": long_run,
            "trajectory": np.ascontiguousarray(self.projection[0][row]),
            "elasticity": self.elasticities(row),
        }


_WHY_UNDEFINED = {
    "biomass": "long_run and elasticity are null, since the lake grows without bound.",
    "mean_weight": "mean_length and mean_weight are null where no fish is harvested.",
    "psd": "psd is null where there is no fish of stock length.",
    "spr": "spr is null, since lifetime spawning without any rule is 0 or endless.",
    "years": f"years is null, since no steady level is reached in {LONGEST_WAIT} years.",
}
