"""One population's equilibria, its years and where it ends up."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from fishdash.model.management.interface import YearEffects
from fishdash.model.numerics import Floats
from fishdash.model.population.logistic import equilibria, peak
from fishdash.model.population.long_run import LongRun, long_run, sizes_by_rate
from fishdash.model.population.risk import Runs, random_runs
from fishdash.model.population.trajectory import smooth_trajectory, trajectory
from fishdash.scenario.base import Result
from fishdash.scenario.population.inputs import PopulationInputs, Risk

_MOST_SMOOTH_YEARS = 150
_RATES = 300


class PopulationScenario(PopulationInputs):
    @property
    def is_heavy(self) -> bool:
        runs = (self.risk or Risk()).runs if self.view.tab == "risk" else 0
        return self.years * (runs + 50) > (300_000 if self.form == "continuous" else 3_000_000)

    def run(self) -> "PopulationResult":
        return PopulationResult(self)


class PopulationResult(Result):
    def __init__(self, scenario: PopulationScenario) -> None:
        self.scenario, self.view = scenario, scenario.view
        self.population = scenario.population()
        self.equilibria = equilibria(self.population)
        self.size_at_msy, self.msy = peak(self.population)
        self.risk = scenario.risk or Risk()
        self.too_few = scenario.k / 10 if self.risk.below is None else self.risk.below

    @cached_property
    def trajectory(self) -> Floats:
        return trajectory(self.population, self.scenario.initial, self.scenario.years)

    @cached_property
    def drawn(self) -> tuple[Floats, Floats]:
        """Times and sizes, with points within each year if they can be seen."""
        years = self.scenario.years
        # Numbers that change slowly look smooth with a point a year.
        if years > _MOST_SMOOTH_YEARS or (
            years >= 40 and self.scenario.r * (1 + self.scenario.lag) < 1
        ):
            return np.arange(years + 1.0), self.trajectory
        return smooth_trajectory(self.population, self.scenario.initial, years)

    @cached_property
    def long_run(self) -> LongRun:
        scenario = self.scenario
        return long_run(self.population, self.equilibria, scenario.initial, scenario.years)

    @cached_property
    def runs(self) -> Runs:
        scenario, risk = self.scenario, self.risk
        effects = YearEffects(np.random.default_rng(risk.seed), risk.runs, risk.cv)
        return random_runs(self.population, scenario.initial, scenario.years, self.too_few, effects)

    @cached_property
    def diagram(self) -> tuple[Floats, Floats]:
        """Values of r, on both sides of the onset of cycles, and the late sizes at each."""
        form, lag = self.scenario.form, self.scenario.lag
        # Unfished, the yearly forms begin to cycle at this r, and the continuous one a bit later.
        onset = 2 * math.cos(math.pi * lag / (2 * lag + 1))
        beyond = {"continuous": 2.5, "yearly": 1.35 if lag else 1.5, "ricker": 2}[form]
        r = self.scenario.r
        lowest, highest = min(0.75 * onset, 0.9 * r), max(beyond * onset + self.scenario.effort, r)
        step = float(f"{(highest - lowest) / _RATES:.2g}")
        steps = np.arange(max(lowest // step, 1), highest // step + 2)
        rates = (step * steps).round(12)
        return rates, sizes_by_rate(self.population, rates, self.scenario.initial)

    def to_dict(self) -> dict[str, Any]:
        found = self.long_run
        result = {
            "equilibria": [each._asdict() for each in self.equilibria],
            "msy": self.msy,
            "trajectory": self.trajectory,
            "outcome": str(found.outcome),
            "long_run": {"low": found.low, "high": found.high, "period": found.period},
        }
        if self.scenario.risk:
            result["risk"] = {"below": self.too_few, "by_year": self.runs.risk}
        notes = []
        if math.isnan(found.period):
            notes.append("long_run.period is null, since there is no cycle.")
        return result | {"notes": notes}
