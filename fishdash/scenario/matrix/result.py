"""What a matrix scenario gives. Each part is computed when it is first asked for."""

from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from fishdash.model.matrix import branching, projection
from fishdash.model.matrix.demography import BreakEven, Demography, break_even
from fishdash.model.matrix.perron import Spectrum
from fishdash.model.numerics import Floats
from fishdash.scenario.base import Result
from fishdash.scenario.grids import Rate
from fishdash.scenario.matrix.inputs import MatrixInputs

_MOST_DRAWS = 5_000_000


class MatrixScenario(MatrixInputs):
    @property
    def is_heavy(self) -> bool:
        stages = len(self.cycle().matrix)
        repeat = len(self.variation.early) * len(self.variation.later)
        work = max(stages, self.branching.paths, repeat) * (self.steps + 30)
        return stages > 120 or work > 30_000

    def run(self) -> "MatrixResult":
        return MatrixResult(self)


class MatrixResult(Result):
    def __init__(self, scenario: MatrixInputs) -> None:
        self.scenario, self.view = scenario, scenario.view
        self.cycle, self.conditions = scenario.cycle(), scenario.conditions()
        self.names = scenario.names(self.cycle)
        self.is_whole = scenario.form == "matrix"
        parts = (None, None) if self.is_whole else (self.cycle.survival, self.cycle.fecundity)
        self.demography = Demography(self.cycle.matrix, *parts)

    @cached_property
    def rates(self) -> list[Rate]:
        return self.scenario.rates()

    @cached_property
    def projection(self) -> projection.Projection:
        start = self.scenario.start(self.cycle)
        return projection.project(self.cycle, start, self.scenario.steps, self.conditions)

    @cached_property
    def varying_growth(self) -> float | None:
        if not self.conditions.varies:
            return None
        return projection.growth_over_repeat(self.cycle, self.conditions)

    @cached_property
    def start_growth(self) -> float | None:
        """The growth of the starting fish, if they never reach the stages that grow fastest."""
        start = self.scenario.start(self.cycle)
        mixes = not self.demography.spectrum.reducible and not self.conditions.varies
        if start.all() or (mixes and start.any()):
            return None
        own = projection.growth_over_repeat(self.cycle, self.conditions, start)
        usual = self.demography.growth if self.varying_growth is None else self.varying_growth
        return own if own < usual * (1 - 1e-9) else None

    @cached_property
    def egg_form_growth(self) -> float | None:
        """λ with every spawner counted, if Jensen's recruited form leaves some out."""
        if (table := self.scenario.jensen) is None or not table.drops_spawners:
            return None
        return Spectrum(table.model_copy(update={"form": "eggs"}).cycle().matrix).root

    @cached_property
    def yields(self) -> tuple[Floats, Floats] | None:
        """Jensen's and Baranov's. The oldest age is taken to die at the rate of the one before."""
        if (table := self.scenario.jensen) is None:
            return None
        counted = slice(self.cycle.first_age, None)
        natural = np.array([*table.survival[1:], table.survival[-1]])
        weight = np.array(table.weight or np.ones(len(natural)))
        return projection.yields(
            self.projection, natural[counted], table.mortality()[counted], weight[counted]
        )

    @property
    def founder_stage(self) -> int:
        given = self.scenario.branching.stage
        return given - 1 if given else int(self.cycle.fecundity.sum(axis=0).argmax())

    @cached_property
    def persistence(self) -> Floats:
        return branching.persistence_probability(self.cycle)

    @property
    def extinction(self) -> float:
        by_stage = branching.extinction(self.persistence, self.scenario.branching.founders)
        return float(by_stage[self.founder_stage])

    @cached_property
    def extinction_by_step(self) -> Floats:
        by_stage = branching.persistence_by_step(self.cycle, self.scenario.steps)
        persistence = by_stage[:, self.founder_stage]
        return branching.extinction(persistence, self.scenario.branching.founders)

    @cached_property
    def paths(self) -> Floats:
        """A row for each step and a column for each path; fewer than asked for if they are vast."""
        asked, steps = self.scenario.branching, self.scenario.steps
        start = asked.founders * (np.arange(len(self.names)) == self.founder_stage).astype(float)
        draws = len(start) * (1 + (self.cycle.survival > 0).sum(axis=0).max())
        count = int(np.clip(_MOST_DRAWS // (draws * (steps + 1)), 1, asked.paths))
        endless = branching.sample_paths(self.cycle, start, count, asked.seed)
        return np.array(list(islice(endless, steps + 1)))

    def break_even(self, rate: Rate) -> BreakEven:
        def matrix_at(value: float) -> Floats:
            return self.scenario.with_value(rate.place, value).cycle().matrix

        return break_even(matrix_at, self.demography.growth, rate.value, rate.most)

    def undefined(self) -> dict[str, str]:
        """Why each value that is undefined is so."""
        found, spectrum = self.demography, self.demography.spectrum
        whole = "the matrix is given whole, so births cannot be told from survival"
        tie = "separate groups of stages increase equally fast"
        if found.growth == 0:
            no_vector = no_slope = "every fish is gone after a few steps"
        else:
            no_vector, no_slope = f"{tie}, so it depends on the start", f"{tie}, so λ has a corner"
        no_young = "no line of descent renews itself" if found.r0 == 0 else tie
        no_value = (
            no_vector if spectrum.left is None else "the first stage has none to compare with"
        )
        forgotten = "every other eigenvalue is 0, so the start is soon wholly forgotten"
        no_life = whole if self.is_whole else "a stage never dies"
        reasons = {
            "stable_stage": no_vector,
            "reproductive_value": no_value,
            "sensitivity": no_slope,
            "elasticity": no_slope,
            "damping_ratio": no_vector if found.growth == 0 else forgotten,
            "r0": no_life,
            "generation_time": no_life if self.is_whole or found.r0 == np.inf else no_young,
            "life_expectancy": no_life,
        }
        values = self._values()
        return {
            key: why
            for key, why in reasons.items()
            if (value := values[key]) is None or not np.isfinite(value).all()
        }

    def _values(self) -> dict[str, Floats | float | None]:
        found = self.demography
        return {
            "stable_stage": found.stable_stage,
            "reproductive_value": found.reproductive_value,
            "sensitivity": found.sensitivity,
            "elasticity": found.elasticity,
            "r0": found.r0,
            "generation_time": found.generation_time,
            "life_expectancy": found.life_expectancy,
            "damping_ratio": found.spectrum.damping_ratio,
        }

    def _left_out(self) -> list[str]:
        """Where λ or the yield is not the whole story of the fish that were entered."""
        notes, table = [], self.scenario.jensen
        if self.start_growth is not None:
            notes.append(
                "lambda: the starting fish never reach the stages that give it. They multiply "
                f"by {self.start_growth:.4g} a step in the long run."
            )
        if table and self.egg_form_growth is not None:
            notes.append(
                f"lambda: fish under the recruit age of {table.recruit_age} spawn, and the "
                "recruited form leaves their eggs out. The egg form counts them, and gives "
                f"{self.egg_form_growth:.4g}."
            )
        if table and table.drops_catch:
            notes.append(
                f"yield: fish under the recruit age of {table.recruit_age} are caught, and the "
                "recruited form leaves that catch out."
            )
        return notes

    def to_dict(self) -> dict[str, Any]:
        spectrum = self.demography.spectrum
        notes = [f"{key}: {why}." for key, why in self.undefined().items()]
        if spectrum.period > 1:
            notes.append(
                "stable_stage: the population never settles, but repeats every "
                f"{spectrum.period} steps."
            )
        notes += self._left_out()
        if np.isnan(self.projection.fish).any():
            notes.append("trajectory: null once the numbers pass 1e280.")
        result: dict[str, object] = {
            "lambda": spectrum.root,
            **self._values(),
            "reducible": spectrum.reducible,
            "period": spectrum.period,
            "eigenvalues": np.column_stack([spectrum.eigenvalues.real, spectrum.eigenvalues.imag]),
            "stages": self.names,
            "trajectory": self.projection.fish,
        }
        if self.varying_growth is not None:
            result["varying_lambda"] = self.varying_growth
        if self.yields:
            result["yield"], result["baranov_yield"] = self.yields
        if self.is_whole:
            notes.append("branching: the matrix is given whole.")
            return result | {"branching": None, "notes": notes}
        if np.isnan(self.paths).any():
            notes.append("branching.paths: null once a path passes 1e12 fish.")
        result["branching"] = {
            "extinction_by_stage": 1 - self.persistence,
            "extinction": self.extinction,
            "extinction_by_step": self.extinction_by_step,
            "paths": self.paths.T,
        }
        return result | {"notes": notes}
