"""What a VPA scenario gives. Each part is computed when it is first asked for."""

from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from fishdash.model import vpa
from fishdash.model.numerics import Bools, Floats
from fishdash.scenario.base import Result
from fishdash.scenario.vpa.inputs import Cohort, VpaInputs

_MOST_RANGES = 12


class VpaScenario(VpaInputs):
    @property
    def is_heavy(self) -> bool:
        return len(self.catch) * len(self.catch[0]) > 3000

    def run(self) -> "VpaResult":
        return VpaResult(self)


class VpaResult(Result):
    """Its tables have a row for each year, and a column for each age after any pooling."""

    def __init__(self, scenario: VpaInputs) -> None:
        self.scenario, self.view = scenario, scenario.view
        self.cohort = scenario.cohort or Cohort()
        self._raw = np.array(scenario.catch, dtype=float)
        pool_from, ages = scenario.pool_from, self._raw.shape[1]
        last = ages - 1 if pool_from is None else pool_from - scenario.first_age
        self.years = scenario.first_year + np.arange(len(self._raw))
        self.ages = scenario.first_age + np.arange(last + 1)
        self._short = vpa.inside_plus_group(self._raw) & scenario.plus_group
        self._in_pool = self._short & ~self._short[:, [last]]
        self.catch = self._pooled(np.where(self._in_pool, 0.0, self._raw))
        self.plus_group = scenario.plus_group or scenario.pool_from is not None
        self.mortality = self.biology("natural_mortality") * scenario.mortality_factor
        self.estimate, self.restarted = self.solve()

    def _pooled(self, table: Floats) -> Floats:
        last = len(self.ages) - 1
        return np.column_stack([table[:, :last], table[:, last:].sum(axis=1)])

    @property
    def younger_plus_group(self) -> int | None:
        """The age to pool from, if some years seem to have a plus group younger than is used."""
        first_empty = np.flatnonzero(self._short[:, : len(self.ages)].any(axis=0))
        return int(self.ages[first_empty[0] - 1]) if first_empty.size else None

    @property
    def pooled_blanks(self) -> str:
        """In words, the empty cells whose fish are taken to be in a younger plus group."""
        return self.cells(self._in_pool)

    @property
    def empty_last_years(self) -> int:
        """How many years without any catch end the table, if others come before them."""
        return int(np.argmax((self._raw[::-1] > 0).any(axis=1)))

    def biology(self, key: str, default: float = np.nan) -> Floats:
        """A full table. The ages in a pooled plus group count by their catches."""
        given = self.scenario.table(key)
        table = np.broadcast_to(default if given is None else given, self._raw.shape)
        return vpa.pooled_mean(table, self._raw, len(self.ages) - 1)

    def solve(self, f_factor: float = 1, m_factor: float = 1) -> tuple[vpa.Estimate, Bools]:
        """Without `oldest_f`, the last age is fished in every year as it is in the last."""
        scenario = self.scenario
        terminal = self.biology("terminal_f")[-1] * scenario.terminal_f_factor
        oldest = None if self.plus_group else self.biology("oldest_f", terminal[-1])[:, -1]
        return vpa.vpa(
            self.catch, self.mortality * m_factor, terminal * f_factor, oldest, scenario.restart_f
        )

    @property
    def mean_f_ages(self) -> tuple[int, int]:
        scenario, quarter = self.scenario, len(self.ages) // 4
        low = self.ages[quarter] if scenario.mean_f_from is None else scenario.mean_f_from
        high = self.ages[-1 - quarter] if scenario.mean_f_to is None else scenario.mean_f_to
        high = min(max(high, scenario.mean_f_from or 0), self.ages[-1])
        return int(min(low, high)), int(high)

    @property
    def has_biomass(self) -> bool:
        return self.scenario.stock_weight is not None and self.scenario.maturity is not None

    def series(self, estimate: vpa.Estimate, m_factor: float = 1) -> dict[str, Floats]:
        """By year. A sum or mean is unknown if anything that counts towards it is."""
        low, high = (age - self.ages[0] for age in self.mean_f_ages)
        weight, maturity = self.biology("stock_weight"), self.biology("maturity")
        natural = self.biology("m_before_spawning", 0) * self.mortality * m_factor
        before = self.biology("f_before_spawning", 0) * estimate.f + natural
        return {
            "recruitment": estimate.numbers[:, 0],
            "mean_f": estimate.f[:, low : high + 1].mean(axis=1),
            "spawning_biomass": vpa.spawning_biomass(estimate.numbers, weight, maturity, before),
            "total": estimate.numbers.sum(axis=1),
        }

    @cached_property
    def truth(self) -> vpa.Estimate | None:
        if (truth := self.scenario.truth) is None:
            return None
        return vpa.Estimate(
            self._pooled(np.array(truth.numbers)), np.array(truth.f)[:, : len(self.ages)]
        )

    @property
    def traced(self) -> int:
        """The year class that is followed: the one chosen, or the middle one."""
        if self.view.traced is not None:
            return self.view.traced
        return int(self.years[len(self.years) // 2] - self.ages[len(self.ages) // 2])

    def traced_cells(self) -> Bools:
        return self.years[:, None] - self.ages == self.traced

    def one_cohort(self, f_factor: float = 1) -> dict[str, vpa.Estimate]:
        cohort = self.cohort
        return vpa.cohort(
            np.array(cohort.catch), cohort.natural_mortality, cohort.terminal_f * f_factor
        )

    @cached_property
    def keyed(self) -> tuple[Floats, Bools] | None:
        key = self.scenario.key
        return vpa.ages_from_lengths(np.array(key.aged), np.array(key.counts)) if key else None

    def cells(self, marked: Bools) -> str:
        """Some cells in words, such as "1978–1979 at ages 0–8"."""

        def span(values: list[int]) -> str:
            runs = [
                [v for _, v in run]
                for _, run in groupby(enumerate(values), lambda pair: pair[1] - pair[0])
            ]
            return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)

        rows = [
            (int(year), (self.ages[0] + np.flatnonzero(row)).tolist())
            for year, row in zip(self.years, marked, strict=True)
            if row.any()
        ]
        ranges = [
            f"{span([year for year, _ in alike])} at age{'s' if len(ages) > 1 else ''} {span(ages)}"
            for ages, alike in groupby(rows, key=lambda row: row[1])
        ]
        more = "; and more" if len(ranges) > _MOST_RANGES else ""
        return "; ".join(ranges[:_MOST_RANGES]) + more

    def to_dict(self) -> dict[str, Any]:
        unknown, missing, notes = np.isnan(self.estimate.numbers), np.isnan(self.catch), []
        if missing.any():
            notes.append(f"catch: missing, and not taken for 0, in {self.cells(missing)}.")
        if unknown.any():
            notes.append(
                f"numbers, f: {unknown.sum()} cells cannot be known, since their cohort meets "
                f"a missing catch or ends in a catch of 0: {self.cells(unknown)}. Sums "
                "over them are null too."
            )
        if self.pooled_blanks:
            notes.append(
                f"catch: empty in {self.pooled_blanks}. The last age given in those years is "
                "taken for their plus group."
            )
        if (age := self.younger_plus_group) is not None:
            notes.append(
                f"catch: some years stop at age {age}. If that is their plus group, set "
                f"pool_from to {age}; until then it is taken for that age alone."
            )
        if empty := self.empty_last_years:
            notes.append(
                f"catch: there is none after {self.years[-empty - 1]}, so the cohorts alive then "
                f"have nothing to be worked back from. Drop the last {_years(empty)}."
            )
        if self.restarted.any():
            notes.append(f"f: restart_f was assumed in {self.cells(self.restarted)}.")
        if not self.has_biomass:
            notes.append("spawning_biomass: it needs stock_weight and maturity.")
        if not self.plus_group and self.scenario.oldest_f is None:
            notes.append("oldest_f: it is not given, so the last age's terminal_f stands for it.")
        result = {
            "years": self.years,
            "ages": self.ages,
            **self.estimate._asdict(),
            **self.series(self.estimate),
        }
        if self.scenario.cohort:
            result["cohort"] = {way: each._asdict() for way, each in self.one_cohort().items()}
            notes.append(
                "cohort: the plain sum has no F at the last age; the others are null if the "
                "last catch is 0."
            )
        if self.keyed and (key := self.scenario.key):
            catch, unaged = self.keyed
            result["key"] = {
                "catch": catch,
                "lengths_without_ages": np.array(key.lengths)[unaged],
                "fish_left_out": float(np.array(key.counts)[unaged].sum()),
            }
        return result | {"notes": notes}


def _years(count: int) -> str:
    return "year" if count == 1 else f"{count} years"
