"""The plausible lakes of a scenario, and the other lakes that are tried beside them."""

from collections.abc import Mapping, Sequence

import numpy as np

from fishdash.model.fishery import plausible
from fishdash.model.fishery.fit_uncertainty import FITTED
from fishdash.model.fishery.plausible import AlternativeLakes
from fishdash.model.fishery.resolution import (
    COARSE,
    FINE,
    Level,
    needs_fine_resolution,
    resolution_for,
)
from fishdash.model.management.rules import Rules
from fishdash.model.management.uncertainty import QUANTILES
from fishdash.model.numerics import Floats
from fishdash.model.survey.estimate import Z_90
from fishdash.scenario.fishery.inputs import FisheryInputs
from fishdash.scenario.fishery.plausible import ALL_ASSUMED
from fishdash.scenario.fishery.rule import ASSUMED_TRIPS

SMALLER = 0.7
"""The other smallest fish caught that is tried, as a share of the one entered."""

STEPS = 9
"""The values in each scan."""
_FOR_RANGE = 400

Values = Mapping[str, float | Floats]
"""What some lakes have in place of the values entered, by the name of a field."""


class Draws:
    """Three sets of lakes that differ from the one entered. `rules` begin with the baseline."""

    drawn: dict[str, Floats]
    """The plausible lakes, in which every unknown varies at once."""
    causes: dict[str, Floats]
    """For each unknown, the part of its drawn values that varies freely of the others."""
    scans: dict[str, Floats]
    """For each unknown that is varied, values through its range. The rest stay as entered.

    A lake from a survey also has "growth", whose values are of L∞.
    """
    checks: dict[str, dict[str, float]]
    """Lakes that each change one assumption that is not among the unknowns, by name."""

    def __init__(self, scenario: FisheryInputs, rules: Rules) -> None:
        self.scenario, self.rules, self.lake = scenario, rules, scenario.lake()
        self.settings = scenario.plausible or ALL_ASSUMED
        self.entered = {key: self._entered(key) for key in plausible.UNKNOWNS}
        self.ranges = self.settings.ranges(plausible.assumed_ranges(self.entered))
        self.doubt = scenario.survey and scenario.survey.doubt
        self.follows_survey = bool(self.doubt and not self.settings.capture_rate)
        """Whether each lake's fishing is what its M leaves of the survey's total mortality."""
        if self.doubt and self.follows_survey:
            rates = self._with_errors(self.doubt.arrays().errors(_FOR_RANGE, seed=1))
            ends = np.quantile(rates["capture_rate"], QUANTILES[::2]).tolist()
            self.ranges["capture_rate"] = ends
        self.varied = [
            key
            for key, (low, high) in self.ranges.items()
            if low < high and (key != "compensation" or scenario.follows_spawning)
        ]
        self.drawn = plausible.draws(self.ranges, self.settings.count, self.settings.seed)
        self.causes = dict(self.drawn)
        if self.doubt:
            self._draw_from_survey(
                self.doubt.arrays().errors(self.settings.count, self.settings.seed)
            )
        steps = np.linspace(0, 1, STEPS)
        self.scans = {
            key: plausible.along_range(key, self.ranges[key], steps) for key in self.varied
        }
        if self.doubt:
            self.entered["growth"], self.scans["growth"] = (
                self._entered("linf"),
                self.scanned("growth")["linf"],
            )
        self.checks = self._checks()

    def _entered(self, key: str) -> float:
        return float(getattr(self.lake if hasattr(self.lake, key) else self.rules, key)[0])

    def _fitting(
        self, mortality: Floats, errors: Floats | None = None, ends: Sequence[float] = ()
    ) -> dict[str, Floats]:
        """Lakes with these M that fit the survey: each its best fit, plus any `errors`.

        If the M were drawn between two `ends`, any that would need a negative F are lowered.
        """
        assert self.doubt
        doubt, rate = self.doubt.arrays(), self.entered["capture_rate"]
        entered = self.entered["natural_mortality"]
        given = entered if rate else self.doubt.split.possible_mortality(entered)
        lake = self.lake.varied(natural_mortality=np.array([given]))
        errors = np.zeros((len(mortality), len(FITTED))) if errors is None else errors
        if ends:
            mortality = doubt.possible_mortality(lake, rate, mortality, ends, errors)
        return doubt.refitted(lake, rate, mortality, errors)

    def _with_errors(self, errors: Floats) -> dict[str, Floats]:
        """Lakes with the M entered, that are off the survey's best fit by these errors."""
        return self._fitting(np.full(len(errors), self.entered["natural_mortality"]), errors)

    def _draw_from_survey(self, errors: Floats) -> None:
        alone = self._with_errors(errors)
        self.causes["growth"] = alone["linf"]
        if self.follows_survey:
            self.causes["capture_rate"] = alone["capture_rate"]
            mortality = self.drawn.get("natural_mortality", alone["natural_mortality"])
            ends = self.ranges.get("natural_mortality", ())
            self.drawn |= self._fitting(mortality, errors, ends)
        else:
            self.drawn = {key: alone[key] for key in FITTED} | self.drawn

    def scanned(self, unknown: str) -> dict[str, Floats]:
        """The lakes of one scan. After a survey, what is fitted with the unknown moves with it."""
        if self.doubt and unknown == "growth":
            lakes = self._with_errors(
                self.doubt.arrays().along_growth(np.linspace(-Z_90, Z_90, STEPS))
            )
            return {key: lakes[key] for key in FITTED if key != "capture_rate"}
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

    def lakes(
        self, *parts: tuple[int, Values], row: int | None = None, level: Level = COARSE
    ) -> AlternativeLakes:
        """One batch for the model. Each part is a number of lakes, and their `Values`.

        It has every rule, or just the one in `row`. A limit near L∞ takes a finer `level`.
        """
        keys = {"crowding"}.union(*(values for _, values in parts))
        columns = {
            key: np.concatenate(
                [np.broadcast_to(each.get(key, self._entered(key)), n) for n, each in parts]
            )
            for key in sorted(keys)
        }
        scenario, rules = self.scenario, self.rules if row is None else self.rules[[0, row]]
        spread = self.lake.varied(cv=columns.get("cv", self.lake.cv))
        if needs_fine_resolution(self.lake, rules):
            level = FINE if level == COARSE else COARSE
        resolution = resolution_for(spread, scenario.recruit_age, scenario.oldest_age, level)
        return AlternativeLakes(self.lake, resolution, rules, columns)
