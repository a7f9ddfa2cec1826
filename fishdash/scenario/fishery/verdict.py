"""Each rule in the plausible lakes: what holds, what does not, and which unknown decides it."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fishdash.model.fishery import plausible
from fishdash.model.fishery.census import MEASURES
from fishdash.model.fishery.mortality import exploitation
from fishdash.model.fishery.plausible import AlternativeLakes, Spread
from fishdash.model.management.rules import KeepAt
from fishdash.model.numerics import Bools, Floats, Ints
from fishdash.scenario.fishery.draws import STEPS, Draws

COMPENSATIONS = np.array([2, 3, 4, 6, 8, 12, 16, 25, 50, np.inf])
"""The columns of the map. The last stands for recruits that do not follow spawning."""

_LAKES_FOR_LIMITS, _LIMITS = 30, 30


class Standing(NamedTuple):
    """How each plausible lake stands today."""

    spr: Floats
    growth_overfished: Bools
    capture_rate: Floats


class Verdict(Draws):
    """The long run of each rule against today. A `row` counts from the baseline, which is 0.

    For speed, all the lakes are solved as one batch: the drawn lakes, then the scans, then the
    checks, and last the lake as entered.
    """

    @cached_property
    def _batch(self) -> AlternativeLakes:
        return self.lakes(
            (self.settings.count, self.drawn),
            *((STEPS, self.scanned(key)) for key in self.scans),
            *((1, values) for values in self.checks.values()),
            (1, {}),
        )

    @cached_property
    def _kept(self) -> Ints:
        return np.flatnonzero(self._batch.lasting[: self.settings.count])

    @property
    def count(self) -> int:
        """The drawn lakes that could last today. The others are dropped."""
        return len(self._kept)

    @cached_property
    def today(self) -> Standing:
        batch, kept = self._batch, self._kept
        spr, overfished = batch.fishery.today_measures["spr"], batch.fishery.growth_overfished()
        return Standing(spr[kept], overfished[kept], batch.fishery.baseline.capture_rate[kept])

    def changes(self, row: int, key: str) -> Floats:
        """A measure's change under a rule, in each drawn lake; NaN in one that is dropped."""
        return self._batch.change(key)[row - 1, : self.settings.count]

    def spread(self, row: int, key: str) -> Spread:
        """How a rule changes a measure over the drawn lakes."""
        if (row, key) not in self._spreads:
            self._spreads[row, key] = Spread.of(self.changes(row, key), self.count)
        return self._spreads[row, key]

    @cached_property
    def _spreads(self) -> dict[tuple[int, str], Spread]:
        return {}

    def extremes(self, row: int, key: str) -> tuple[float, float]:
        changes = self.changes(row, key)
        return float(np.fmin.reduce(changes)), float(np.fmax.reduce(changes))

    def dying_out(self, row: int) -> float:
        """The share of the lakes in which a rule leaves no fish."""
        return float((self.changes(row, "biomass") == -1).sum() / max(self.count, 1))

    def best_rule(self, key: str) -> tuple[int, float]:
        """The row that most often gives the most of a measure, today's included, and how often."""
        changes = np.nan_to_num(self._batch.change(key)[:, self._kept], nan=-1)
        changes = np.vstack([np.zeros(self.count), changes])
        wins = np.bincount(changes.argmax(axis=0))
        return int(wins.argmax()), float(wins.max() / self.count)

    def scan(self, row: int, key: str, unknown: str) -> Floats:
        """A measure's change at each of the values in `scans[unknown]`."""
        first = self.settings.count + STEPS * list(self.scans).index(unknown)
        changes = self._batch.change(key)[row - 1, first : first + STEPS]
        if not self.follows_survey or unknown in ("compensation", "crowding", "growth"):
            return changes
        # A value that leaves no fishing does not fit the survey, and no limit would matter there.
        return np.where(self.scanned(unknown)["capture_rate"] > 0, changes, np.nan)

    def checked(self, row: int, key: str) -> tuple[dict[str, float], float]:
        """The change under each check, and as entered."""
        *found, entered = self._batch.change(key)[row - 1, -len(self.checks) - 1 :].tolist()
        return dict(zip(self.checks, found, strict=True)), entered

    def influences(self, row: int, key: str) -> dict[str, float]:
        """The unknowns, by how much of a measure's spread each explains."""
        causes = {unknown: self.causes[unknown] for unknown in self.scans}
        return plausible.ranked_influences(causes, self.changes(row, key))

    def if_measured(self, row: int, key: str) -> dict[str, Spread]:
        """The spread of a measure's change that each study would leave, the narrowest first.

        Each study is taken to come out in the middle, so read the width: a real one may move the
        range either way. No more lakes are run. The studies are those that apply, of:

            tagging             150 tags, with 60% of recaptures reported
            natural_mortality   M, known exactly
            gear                its selectivity, known exactly
            ageing              otoliths
            sampling            four times the fish and years, which halves the sampling error
            growth              L∞, known exactly (in a saved lake that has no "sampling")
            compensation        known exactly, from many years of spawners and recruits
            crowding            known exactly, from growth at other densities
        """
        changes = self.changes(row, key)
        studies = {name: self.causes[name] for name in self.scans if name != "capture_rate"}
        if "capture_rate" in self.varied:
            today, drawn = self.scenario.baseline, self.entered | self.drawn
            taken = exploitation(
                self.drawn["capture_rate"],
                drawn["natural_mortality"],
                1 - drawn.get("voluntary_release", today.voluntary_release),
                today.release_mortality,
            )
            studies["tagging"] = plausible.tagging_results(taken, self.settings.seed)
        left = {
            name: plausible.spread_left(found, changes, 0.5 if name == "sampling" else 0)
            for name, found in studies.items()
        }
        return dict(sorted(left.items(), key=lambda pair: pair[1].high - pair[1].low))

    def turning_point(self, row: int, key: str, unknown: str) -> tuple[float, bool] | None:
        return plausible.turning_point(self.scans[unknown], self.scan(row, key, unknown))

    def dial_map(self, row: int, key: str) -> tuple[Floats, Floats]:
        """Crowdings, and the change at each with each of COMPENSATIONS in its row."""
        top = max(0.4, self.entered["crowding"], self.ranges.get("crowding", [0])[-1])
        crowdings = np.linspace(0, 0.4 * np.ceil(top / 0.4 - 1e-9), 9)
        compensation, crowding = (each.ravel() for each in np.meshgrid(COMPENSATIONS, crowdings))
        fixed = np.isinf(compensation)
        values = {
            "compensation": np.where(fixed, 2, compensation),
            "constant": 1.0 * fixed,
            "crowding": crowding,
        }
        found = self.lakes((len(fixed), values), row=row)
        return crowdings, found.change(key).reshape(len(crowdings), -1)

    def best_limits(self, row: int, keep_at: KeepAt, longest: float, spr_floor: float) -> Floats:
        """The limit that yields most above a floor on SPR, in each of the first drawn lakes."""
        count = min(self.settings.count, _LAKES_FOR_LIMITS)
        lakes = self.lakes((count, {k: v[:count] for k, v in self.drawn.items()}), row=row)
        limits = np.linspace(min(self.rules.vulnerable_length[row], longest), longest, _LIMITS)
        return lakes.best_limits(keep_at, limits, spr_floor)

    def to_dict(self, notes: list[str]) -> dict[str, Any]:
        def describe(row: int) -> dict[str, Any]:
            spreads = {key: self.spread(row, key) for key in (*MEASURES, "spr")}
            return {
                k: {"chance_up": each.up, "chance_down": each.down, "change": list(each[2:])}
                for k, each in spreads.items()
            }

        rules = [describe(row) for row in range(1, len(self.rules))]
        dropped = self.settings.count - self.count
        notes.append("plausible: a change is null where its measure is undefined, or rises from 0.")
        if dropped:
            notes.append(
                f"plausible.count: {dropped} lakes were dropped, since they could not last "
                "under today's fishing."
            )
        result: dict[str, Any] = {"count": self.count, "dropped": dropped, "ranges": self.ranges}
        if self.scenario.management:
            result["managed"] = rules.pop(0)
        return result | ({"comparisons": rules} if rules else {})
