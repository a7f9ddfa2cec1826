"""A scenario's baseline and rules, compared on its model from today's state."""

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import islice
from typing import Any, Protocol

import numpy as np

from fishdash.model.management import goals
from fishdash.model.management.interface import LongRun, Measures, Model
from fishdash.model.management.over_time import LONGEST_WAIT, settled_biomass, years_to_arrive
from fishdash.model.management.rules import Rules
from fishdash.model.management.uncertainty import BANDED, band, chance_above, random_runs
from fishdash.model.numerics import Floats
from fishdash.scenario.jobs import Job, Progress, Summary
from fishdash.scenario.management.inputs import Goal, ManagedInputs, Uncertainty
from fishdash.scenario.management.rule import Rule, as_arrays
from fishdash.scenario.units import SYSTEMS

_FEWER_RUNS = 200, 100, 50, 20
_NOT_INPUTS = {
    "view",
    "name",
    "question",
    "units",
    "biology",
    "calibration",
    "entered",
    "plausible",
}


class Comparison:
    """Rows are the baseline, then `management`, then `comparisons`. The view has `chosen` one.

    `goal` and `random` stand in for those that the scenario lacks. Random runs are quick
    up to `quick_runs` runs × years × stages × rules.
    """

    model: Model
    rules: Sequence[Rule]
    rule: Rule
    """The chosen one."""
    shown: tuple[str, ...]
    """The measures that pages show."""
    large: float | None = None
    scale_note = ""
    """What amounts are measured against, if not the whole lake."""
    names: list[str] | None = None
    """The rules' names, kept here once a page has worded them."""
    baseline_name = "Baseline"
    quick_runs = 3_000_000

    def __init__(self, scenario: ManagedInputs[Any], goal: Goal, random: Uncertainty) -> None:
        self.scenario, self.view, self.units = scenario, scenario.view, SYSTEMS[scenario.units]
        by_place = scenario.rules()
        self.places, self.rules = list(by_place), list(map(scenario.in_full, by_place.values()))
        self.chosen = self.places.index(scenario.chosen_place())
        self.rule = self.rules[self.chosen]
        self.arrays = as_arrays(self.rules)
        self.goal, self.random = scenario.goal or goal, scenario.uncertainty or random

    @cached_property
    def long_run(self) -> LongRun:
        return self.model.long_run(self.arrays)

    @cached_property
    def measures(self) -> Measures:
        """What the table of rules shows."""
        return self.long_run.measures

    @cached_property
    def years(self) -> list[Measures]:
        return list(islice(self.model.run(self.arrays), self.scenario.horizon + 1))

    def by_year(self, key: str) -> Floats:
        return np.stack([year[key] for year in self.years], axis=1)

    def drawn_by_year(self, key: str) -> Floats:
        """For a chart, which a model may be able to make sooner by being less exact."""
        return self.by_year(key)

    def years_to_arrive(self, rules: Rules, found: LongRun) -> Floats:
        return years_to_arrive(self.model, rules, found, settled_biomass(self.long_run))

    @property
    def odds(self) -> "Comparison":
        """The comparison whose random runs a page shows."""
        return self

    def failing_spr(self, rules: Rules, found: LongRun) -> Floats:
        """For each rule, the SPR below which the wild fish cannot last; or NaN."""
        return found.measures["spr_fails"]

    def seek(self, row: int) -> goals.Effort | goals.BestYield:
        model, goal, rule = self.model, self.goal, self.arrays[[row]]
        if goal.target == "yield":
            keep_at = self.rules[row].keep_at
            return goals.best_yield(model, rule, keep_at, goal.spr_floor, any_rate=goal.any_rate)
        aim = goal.aim(model.today.biomass)
        return goals.least_effort(model, rule, goal.lever, aim, goal.by_year)

    @cached_property
    def sought(self) -> goals.Effort | goals.BestYield:
        return self.seek(self.chosen)

    @cached_property
    def uncertainty(self) -> Job:
        """Its summary has, for each rule, a band of each measure by year, and its chances."""
        unused = {"goal"} if self.goal.target == "yield" and not self.goal.by_year else set()
        inputs, runs = self.scenario.model_dump(exclude=_NOT_INPUTS | unused), self.random.runs
        return Job(inputs, runs <= self._affordable_runs, partial(self._random_runs, runs))

    @cached_property
    def runs_so_far(self) -> Summary | None:
        """The job's summary, or until then that of fewer runs, if enough can be had at once."""
        fewer = next((n for n in _FEWER_RUNS if n <= self._affordable_runs), 0)
        ready = self.uncertainty.ready()
        return self._random_runs(fewer, lambda done: None) if fewer and not ready else ready

    @property
    def _affordable_runs(self) -> float:
        each = self.scenario.longest_run() * self.model.today.stages * len(self.rules)
        return self.quick_runs / max(each, 1)

    def _random_runs(self, count: int, progress: Progress) -> Summary:
        rows, years, summaries = len(self.rules), self.scenario.longest_run(), []
        ends = []
        options = self.random.model_dump(exclude={"collapse_below"}) | {"runs": count}
        for row in range(rows):
            batches = []
            for batch in random_runs(self.model, self.arrays[[row]], years + 1, **options):
                batches.append(batch)
                progress((row + 0.9 * sum(len(each["fish"]) for each in batches) / count) / rows)
            runs = {key: np.hstack([each[key].T for each in batches]).T for key in batches[0]}
            summaries.append(self._chances(row, runs))
            ends.append({key: runs[key][:, self.scenario.horizon].copy() for key in BANDED})
        above = [{key: chance_above(end[key], ends[0][key]) for key in BANDED} for end in ends]
        return {"rules": summaries, "runs": count, "above_baseline": above}

    def _chances(self, row: int, runs: Measures) -> Summary:
        """Collapse is judged at the horizon, and also in every year up to it.

        The target is judged in its year, or when the rule stops.
        """
        goal, horizon, today = self.scenario.goal, self.scenario.horizon, self.model.today.biomass
        standing = runs["biomass"] > self.random.collapse_below * today
        summary: Summary = {key: band(runs[key][:, : horizon + 1]) for key in BANDED}
        summary["chance_of_collapse"] = float((~standing[:, horizon]).mean())
        # A lake that is empty today has not fallen by being empty in year 0.
        throughout = standing[:, int(today == 0) : horizon + 1].all(axis=1)
        summary["chance_of_collapse_on_the_way"] = float((~throughout).mean())
        if not goal or goal.target == "yield":
            return summary | {"chance_of_target": None, "target_year": None}
        year = goal.by_year or int(min(self.arrays.end[row], horizon))
        # The last few fish of a collapse are often large, but that is no success.
        met = goal.aim(today).met(runs) & (standing | (goal.target != "psd"))
        return summary | {"chance_of_target": float(met[:, year].mean()), "target_year": year}

    def describe(self, row: int, notes: list[str]) -> dict[str, Any]:
        """One rule's part of the public result."""
        raise NotImplementedError

    def described_rules(self, notes: list[str]) -> dict[str, Any]:
        baseline, *rules = (self.describe(row, notes) for row in range(len(self.rules)))
        result: dict[str, Any] = {"baseline": baseline}
        if self.scenario.management:
            result["managed"] = rules.pop(0)
        return result | ({"comparisons": rules} if rules else {})

    def to_dict(self, notes: list[str]) -> dict[str, Any]:
        """The result's keys for the rules. Reasons for their nulls are added to `notes`."""
        result = self.described_rules(notes)
        if self.scenario.goal:
            result["goal"] = _described(self.seek(1 if self.scenario.management else 0), notes)
        if self.scenario.uncertainty:
            result["uncertainty"] = self.uncertainty.finish()["rules"]
            notes.append(
                "uncertainty: PSD is null without stock-size fish; chance_of_target, "
                "without a target."
            )
        return result


def _described(sought: goals.Effort | goals.BestYield, notes: list[str]) -> dict[str, Any]:
    if isinstance(sought, goals.BestYield):
        if sought.keep is None:
            notes.append("goal: no capture rate and limit give any yield above the floor on SPR.")
        best = {"capture_rate": sought.capture_rate, "keep": sought.keep}
        return best | {"yield": sought.harvest, "spr": sought.spr}
    if sought.least is None:
        notes.append("goal: no effort from 0 to 1 reaches the target.")
    elif sought.year is None:
        notes.append(f"goal.year: the target takes over {LONGEST_WAIT} years to reach.")
    return {"effort": sought.least, "year": sought.year}


class Managed(Protocol):
    """A result with rules in it. A new limit starts at its `large_length`."""

    @property
    def large_length(self) -> float: ...

    @property
    def managed(self) -> Comparison: ...
