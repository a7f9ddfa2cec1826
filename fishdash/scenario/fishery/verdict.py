"""Each rule in the plausible lakes: what holds, what does not, and which unknown decides it."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from fishdash.model.fishery import plausible
from fishdash.model.fishery.census import MEASURES
from fishdash.model.fishery.fit_uncertainty import FITTED
from fishdash.model.fishery.plausible import AlternativeLakes, Spread
from fishdash.model.fishery.resolution import needs_fine_resolution, resolution_for
from fishdash.model.management.rules import KeepAt, Rules
from fishdash.model.management.uncertainty import QUANTILES
from fishdash.model.numerics import Floats
from fishdash.scenario.fishery.inputs import FisheryInputs
from fishdash.scenario.fishery.plausible import ALL_ASSUMED
from fishdash.scenario.fishery.rule import ASSUMED_TRIPS

COMPENSATIONS = np.array([2, 3, 4, 6, 8, 12, 16, 25, 50, np.inf])
"""The columns of the map. The last stands for recruits that do not follow spawning."""

SMALLER = 0.7
"""The other smallest fish caught that is tried, as a share of the one entered."""

_STEPS, _FOR_RANGE = 9, 400
_LAKES_FOR_LIMITS, _LIMITS = 30, 30


class Verdict:
    """`rules` begin with the baseline. A `row` counts from it, so the first new rule's is 1.

    For speed, all the lakes are solved as one batch, in this order:
    1. The `drawn` lakes, in which every unknown varies at once.
    2. The `scans`, in which one unknown goes through its range and the rest stay as entered.
    3. The `checks`, which each change one assumption that is not among the unknowns.
    4. The lake as entered.
    """

    def __init__(self, scenario: FisheryInputs, rules: Rules) -> None:
        self.scenario, self.rules, self.lake = scenario, rules, scenario.lake()
        self.settings = scenario.plausible or ALL_ASSUMED
        self.entered = {key: self._entered(key) for key in plausible.UNKNOWNS}
        self.ranges = self.settings.ranges(plausible.assumed_ranges(self.entered))
        self.doubt = scenario.survey and scenario.survey.doubt
        self.follows_survey = bool(self.doubt and not self.settings.capture_rate)
        """Whether each lake's fishing is what its M leaves of the survey's total mortality."""
        if self.follows_survey:
            rates = self._fitting(np.full(_FOR_RANGE, self.entered["natural_mortality"]), seed=1)
            ends = np.quantile(rates["capture_rate"], QUANTILES[::2]).tolist()
            self.ranges["capture_rate"] = ends
        self.varied = [
            key
            for key, (low, high) in self.ranges.items()
            if low < high and (key != "compensation" or scenario.follows_spawning)
        ]
        self.drawn = plausible.draws(self.ranges, self.settings.count, self.settings.seed)
        self.causes = dict(self.drawn)
        """What varies freely among the drawn lakes, for each unknown."""
        if self.doubt:
            self._draw_from_survey()
        steps = np.linspace(0, 1, _STEPS)
        self.scans = {
            key: plausible.along_range(key, self.ranges[key], steps) for key in self.varied
        }
        self.checks = self._checks()

    def _entered(self, key: str) -> float:
        return float(getattr(self.lake if hasattr(self.lake, key) else self.rules, key)[0])

    def _fitting(
        self, mortality: Floats, seed: int | None = None, ends: Sequence[float] = ()
    ) -> dict[str, Floats]:
        """Lakes with these M that fit the survey: each its best fit, or with a `seed` a random one.

        If the M were drawn between two `ends`, any that would need a negative F are lowered.
        """
        assert self.doubt
        doubt, rate = self.doubt.arrays(), self.entered["capture_rate"]
        entered = self.entered["natural_mortality"]
        given = entered if rate else self.doubt.split.possible_mortality(entered)
        lake = self.lake.varied(natural_mortality=np.array([given]))
        none = np.zeros((len(mortality), len(FITTED)))
        errors = none if seed is None else doubt.errors(len(mortality), seed)
        if ends:
            mortality = doubt.possible_mortality(lake, rate, mortality, ends, errors)
        return doubt.refitted(lake, rate, mortality, errors)

    def _draw_from_survey(self) -> None:
        entered = np.full(self.settings.count, self.entered["natural_mortality"])
        alone = self._fitting(entered, self.settings.seed)
        self.causes["growth"] = alone["linf"]
        if self.follows_survey:
            self.causes["capture_rate"] = alone["capture_rate"]
            mortality = self.drawn.get("natural_mortality", entered)
            ends = self.ranges.get("natural_mortality", ())
            self.drawn |= self._fitting(mortality, self.settings.seed, ends)
        else:
            self.drawn = {key: alone[key] for key in FITTED} | self.drawn

    def _scanned(self, unknown: str) -> dict[str, Floats]:
        values = self.scans[unknown]
        if unknown == "natural_mortality" and self.follows_survey:
            return self._fitting(values)
        return {unknown: values}

    @property
    def guesses_catch(self) -> bool:
        """Whether the catch of a trip is still the one that the page fills in."""
        return self._entered("legal_catch") == ASSUMED_TRIPS.legal_catch

    def _checks(self) -> dict[str, dict[str, float]]:
        """Other values for what is often assumed rather than measured, by name."""
        now = self._entered
        checks = {
            "spread": {"cv": 0.05 if now("cv") > 0.075 else 0.15},
            "release": {"release_mortality": min(now("release_mortality") + 0.15, 1)},
            "cheating": {
                "illegal_kept": min(now("illegal_kept") + 0.15 * (1 - now("voluntary_release")), 1)
            },
            "smallest": {"vulnerable_length": 1.25 * now("vulnerable_length")},
            "smaller": {"vulnerable_length": SMALLER * now("vulnerable_length")},
            "maturity": {key: 0.8 * now(key) for key in ("l50", "l95")},
            "recruitment": {
                "ricker": float(self.scenario.recruitment.form == "beverton_holt"),
                "constant": 0,
            },
        }
        if self.scenario.has_bag_limit:
            checks["fewer"] = {"legal_catch": now("legal_catch") / (5 if self.guesses_catch else 2)}
            checks["shared"] = {
                "legal_catch": now("legal_catch") * max(1 - now("voluntary_release"), 1e-3)
            }
            checks["more"] = {"legal_catch": now("legal_catch") * 2}
        return checks

    def _alternatives(
        self, *parts: tuple[int, Mapping[str, float | Floats]], row: int | None = None
    ) -> AlternativeLakes:
        """Each part is a number of lakes, and what they have in place of the entered values."""
        keys = {"crowding"}.union(*(values for _, values in parts))
        columns = {
            key: np.concatenate(
                [np.broadcast_to(each.get(key, self._entered(key)), n) for n, each in parts]
            )
            for key in sorted(keys)
        }
        scenario, rules = self.scenario, self.rules if row is None else self.rules[[0, row]]
        spread = self.lake.varied(cv=columns.get("cv", self.lake.cv))
        fine = needs_fine_resolution(self.lake, rules)
        resolution = resolution_for(spread, scenario.recruit_age, scenario.oldest_age, fine=fine)
        return AlternativeLakes(self.lake, resolution, rules, columns)

    @cached_property
    def _batch(self) -> AlternativeLakes:
        return self._alternatives(
            (self.settings.count, self.drawn),
            *((_STEPS, self._scanned(key)) for key in self.scans),
            *((1, values) for values in self.checks.values()),
            (1, {}),
        )

    @cached_property
    def count(self) -> int:
        """The drawn lakes that could last today. The others are dropped."""
        return int(self._batch.lasting[: self.settings.count].sum())

    def changes(self, row: int, key: str) -> Floats:
        """A measure's change under a rule, in each drawn lake; NaN in one that is dropped."""
        return self._batch.change(key)[row - 1, : self.settings.count]

    def spread(self, row: int, key: str) -> Spread:
        """How a rule changes a measure over the drawn lakes."""
        return Spread.of(self.changes(row, key), self.count)

    def extremes(self, row: int, key: str) -> tuple[float, float]:
        changes = self.changes(row, key)
        return float(np.fmin.reduce(changes)), float(np.fmax.reduce(changes))

    def dying_out(self, row: int) -> float:
        """The share of the lakes in which a rule leaves no fish."""
        return float((self.changes(row, "biomass") == -1).sum() / max(self.count, 1))

    def best_rule(self, key: str) -> tuple[int, float]:
        """The row that most often gives the most of a measure, today's included, and how often."""
        lasting = np.flatnonzero(self._batch.lasting[: self.settings.count])
        changes = np.nan_to_num(self._batch.change(key)[:, lasting], nan=-1)
        changes = np.vstack([np.zeros(self.count), changes])
        wins = np.bincount(changes.argmax(axis=0))
        return int(wins.argmax()), float(wins.max() / self.count)

    def scan(self, row: int, key: str, unknown: str) -> Floats:
        """A measure's change at each of the values in `scans[unknown]`."""
        first = self.settings.count + _STEPS * self.varied.index(unknown)
        changes = self._batch.change(key)[row - 1, first : first + _STEPS]
        if not self.follows_survey or unknown not in ("natural_mortality", "capture_rate"):
            return changes
        # A value that leaves no fishing does not fit the survey, and no limit would matter there.
        return np.where(self._scanned(unknown)["capture_rate"] > 0, changes, np.nan)

    def checked(self, row: int, key: str) -> tuple[dict[str, float], float]:
        """The change under each check, and as entered."""
        *found, entered = self._batch.change(key)[row - 1, -len(self.checks) - 1 :].tolist()
        return dict(zip(self.checks, found, strict=True)), entered

    def influences(self, row: int, key: str) -> dict[str, float]:
        """The unknowns, by how much of a measure's spread each explains."""
        changes = self.changes(row, key)
        found = {each: plausible.influence(self.causes[each], changes) for each in self.varied}
        return dict(sorted(found.items(), key=lambda pair: -pair[1]))

    def influence_of_growth(self, row: int, key: str) -> float:
        """As for an unknown, of the doubt that a survey leaves about growth."""
        if "growth" not in self.causes:
            return 0.0
        return plausible.influence(self.causes["growth"], self.changes(row, key))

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
        found = self._alternatives((len(fixed), values), row=row)
        return crowdings, found.change(key).reshape(len(crowdings), -1)

    def best_limits(self, row: int, keep_at: KeepAt, longest: float, spr_floor: float) -> Floats:
        """The limit that yields most above a floor on SPR, in each of the first drawn lakes."""
        count = min(self.settings.count, _LAKES_FOR_LIMITS)
        lakes = self._alternatives((count, {k: v[:count] for k, v in self.drawn.items()}), row=row)
        limits = np.linspace(min(self.rules.vulnerable_length[row], longest), longest, _LIMITS)
        return lakes.best_limits(keep_at, limits, spr_floor)

    def to_dict(self, notes: list[str]) -> dict[str, Any]:
        def describe(row: int) -> dict[str, Any]:
            spreads = {key: self.spread(row, key) for key in (*MEASURES, "spr")}
            return {
                k: {"chance_up": each.up, "change": list(each[2:])} for k, each in spreads.items()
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
