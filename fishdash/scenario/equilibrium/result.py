"""What an equilibrium scenario gives."""

from functools import cached_property
from typing import Any

import numpy as np

from fishdash.model.equilibrium import Equilibrium
from fishdash.model.long_run import YEARS_FOLLOWED, LongRun, find_long_run
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import Outcome
from fishdash.model.stock.equilibrium import caught_per_f
from fishdash.scenario.base import Result
from fishdash.scenario.equilibrium.inputs import EquilibriumInputs

_RECRUITS_TO_START = 1000


class EquilibriumScenario(EquilibriumInputs):
    @property
    def is_heavy(self) -> bool:
        categories = len(self.names())
        return categories > 120 or categories * self.steps > 50_000

    def run(self) -> "EquilibriumResult":
        return EquilibriumResult(self)


class EquilibriumResult(Result):
    def __init__(self, scenario: EquilibriumInputs) -> None:
        self.scenario, self.view = scenario, scenario.view
        self.stock, self.names = scenario.stock(), scenario.names()

    @cached_property
    def equilibrium(self) -> Equilibrium | None:
        """None if some category never dies, so that there is no finite equilibrium."""
        return None if self.stock.immortal.any() else self.stock.equilibrium()

    @property
    def never_dies(self) -> int:
        """The last category that never dies, which is where such fish gather."""
        return int(np.flatnonzero(self.stock.immortal)[-1])

    @cached_property
    def survival_margin(self) -> float:
        return self.stock.survival_margin() if self.equilibrium else np.nan

    @cached_property
    def start(self) -> Floats:
        """Without `initial` or a positive equilibrium, the start is scaled from 1,000 recruits."""
        scenario, equilibrium = self.scenario, self.equilibrium
        if equilibrium is None:
            usual = _RECRUITS_TO_START * self.stock.split
        else:
            usual = (equilibrium.recruits or _RECRUITS_TO_START) * equilibrium.per_recruit
        return np.array(scenario.initial) if scenario.initial else scenario.start_share * usual

    @cached_property
    def trajectory(self) -> Floats:
        return self.stock.simulate(self.start, self.scenario.steps)

    @cached_property
    def long_run(self) -> LongRun | None:
        """Where the start goes, in numbers of fish."""
        if self.equilibrium is None:
            return None
        return find_long_run(self.stock, self.equilibrium, self.start, np.ones(len(self.start)))

    @property
    def outcome(self) -> str:
        if self.equilibrium is None or self.long_run is None:
            return "no_equilibrium"
        if self.equilibrium.outcome == Outcome.SETTLES and self.long_run.outcome == Outcome.CYCLES:
            return Outcome.DEPENDS
        return self.equilibrium.outcome

    @property
    def catch(self) -> Floats | None:
        """The Baranov catch in weight from each region of a structure, at equilibrium."""
        structure = self.scenario.structure
        if structure is None or self.equilibrium is None:
            return None
        fishing, total = structure.death_rates()
        fish = self.equilibrium.population.reshape(structure.shape)
        caught = fishing * caught_per_f(total) * fish
        return (caught * structure.weight).sum(axis=(1, 2))

    def to_dict(self) -> dict[str, Any]:
        equilibrium, split, notes = self.equilibrium, self.scenario.recruit_split, []
        if split and abs(sum(split) - 1) > 1e-9:
            notes.append(f"recruit_split: it sums to {sum(split):g}, and was scaled to sum to 1.")
        if equilibrium is None:
            number = self.never_dies + 1
            notes.append(
                f"population: there is no finite equilibrium, since category {number} never dies."
            )
        elif np.isnan(self.survival_margin):
            why = (
                "would last with no survival at all"
                if equilibrium.recruits
                else "already collapses"
            )
            notes.append(f"survival_margin: the stock {why}.")
        if equilibrium and equilibrium.outcome == Outcome.CYCLES:
            notes.append(
                "population: this equilibrium is unstable, so the stock does not settle there."
            )
        if (long_run := self.long_run) and equilibrium and equilibrium.outcome == Outcome.SETTLES:
            if long_run.oscillates:
                notes.append(
                    "population: this equilibrium is stable, but the start is not drawn to it. "
                    f"After {YEARS_FOLLOWED} years it moves between {long_run.low:.4g} and "
                    f"{long_run.high:.4g} fish."
                )
            elif long_run.outcome == Outcome.COLLAPSE:
                notes.append("population: the start dies out, and never reaches this equilibrium.")
        end = long_run and {
            "outcome": long_run.outcome,
            "fish_range": [long_run.low, long_run.high],
        }
        return {
            **(equilibrium._asdict() if equilibrium else dict.fromkeys(Equilibrium._fields)),
            "stable": equilibrium and equilibrium.stable,
            "outcome": self.outcome,
            **({"end_of_start": end} if end else {}),
            "survival_margin": self.survival_margin,
            "categories": self.names,
            **({"catch": self.catch} if self.scenario.structure else {}),
            "trajectory": self.trajectory,
            "notes": notes,
        }
