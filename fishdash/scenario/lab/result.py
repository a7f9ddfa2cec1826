"""What the lab's experiments give. Each is done when it is first asked for."""

from collections import Counter
from functools import cached_property, partial
from typing import Any

import numpy as np

from fishdash.model.lab import bifurcation, starts, trials
from fishdash.model.length.equilibria import affordable_equilibria
from fishdash.model.length.lake import Lake
from fishdash.model.length.outcome import Analysis
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import Outcome
from fishdash.scenario.jobs import Job, Progress, Summary
from fishdash.scenario.lab.inputs import LabInputs, Starts, Trials

CASES = ("1", "2", "1 and 2", "3")
MOST_LISTED = 100

_QUICK_WORK = 20_000 * 9**2
_FIRST_WORK = _QUICK_WORK // 4
_HIGHEST_RUN = 100


class Lab:
    def __init__(self, scenario: LabInputs, lake: Lake) -> None:
        self.scenario, self.lake = scenario, lake
        self.starts = scenario.starts or Starts()
        self.trials = scenario.trials or Trials()
        self.bifurcation = scenario.varied()
        self.draws = trials.RandomSurvivals(
            lake.classes, self.trials.seed, self.trials.assumption == "A"
        )

    def runs(self, analysis: Analysis) -> starts.Runs:
        count, seed = self.starts.count, self.starts.seed
        if self.starts.spread == "paper":
            populations = starts.paper_starts(self.lake, count, seed)
        else:
            populations = starts.wide_starts(self.lake, analysis, count, seed)
        return starts.follow_all(self.lake, analysis, populations)

    @cached_property
    def job(self) -> Job:
        """The trials. Lakes are known by their place in the seeded list, counting from 0."""
        lake, count = self.lake, self.trials.count
        inputs = [self.trials.model_dump(), lake.fecundity.tolist(), lake.weight.tolist()]
        return Job(inputs, count * lake.classes**2 <= _QUICK_WORK, partial(self._tally, count))

    @cached_property
    def so_far(self) -> Summary:
        """The trials if they are done, and until then a round number of the first."""
        first = _FIRST_WORK // self.lake.classes**2
        return self.job.ready() or self._tally(int(float(f"{first:.0e}")), lambda done: None)

    def _tally(self, count: int, progress: Progress) -> Summary:
        table = {case: dict.fromkeys(map(str, Outcome), 0) for case in CASES}
        totals: Counter[str] = Counter()
        listed: dict[str, list[int]] = {}
        for first, results in trials.in_batches(self.lake, self.draws, count):
            for case, row in table.items():
                outcomes = results.outcome[results.case == case]
                for outcome in row:
                    row[outcome] += int((outcomes == outcome).sum())
            for kind, breaks in results.breaks.items():
                found = (first + np.flatnonzero(breaks)).tolist()
                totals[kind] += len(found)
                listed[kind] = (listed.get(kind, []) + found)[:MOST_LISTED]
            totals["counterexamples"] += int(np.any([*results.breaks.values()], axis=0).sum())
            progress((first + len(results.case)) / count)
        return {"count": count, **totals, "outcomes": table, "listed": listed}

    def trials_result(self) -> dict[str, Any]:
        summary = dict(self.job.finish())
        listed = summary.pop("listed")
        examples = {kind: [self.draws.survival(i)[0] for i in listed[kind]] for kind in listed}
        return summary | {"examples": examples}

    def lake_at(self, value: float) -> Lake:
        return self.scenario.with_value(self.bifurcation.parameter, float(value)).lake()

    @cached_property
    def values(self) -> Floats:
        low, high = self.scenario.parameter_span(self.bifurcation)
        count = int(np.clip(affordable_equilibria(self.lake.classes) / 2, 17, 161))
        return (np.geomspace if self.in_logs else np.linspace)(low, high, count)

    @property
    def in_logs(self) -> bool:
        return self.bifurcation.parameter in ("b_growth", "mass_coefficient")

    @cached_property
    def diagram(self) -> bifurcation.Diagram:
        halvings = 24 if self.lake.classes <= 40 else 10
        return bifurcation.diagram(self.lake_at, self.values, halvings)

    @cached_property
    def hysteresis_run(self) -> tuple[Floats, Floats]:
        """The values visited, and the biomass at each on the way up and on the way down."""
        solved, values = self.diagram.equilibria, self.values[::2]
        main = solved.main()[0]
        start = solved.population[main] if main >= 0 else self.scenario.start()
        most = _HIGHEST_RUN * solved.biomass.max(initial=1 / self.lake.crowding)
        lakes = [self.lake_at(value) for value in values]
        return values, bifurcation.hysteresis_run(lakes, start, self.bifurcation.years, most)
