"""What an age scenario gives. Each part is computed when it is first asked for."""

from functools import cached_property
from typing import Any

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.stock import effort, projection
from fishdash.model.stock.equilibrium import Equilibrium
from fishdash.model.stock.status import OVERFISHING_ABOVE, Stability, is_stable, stability, status
from fishdash.scenario.base import Result
from fishdash.scenario.stock.inputs import StockInputs

_NEVER_THAT_LOW = f"spawning per recruit does not fall that low at any F up to {effort.HIGHEST_F:g}"
_UNSTABLE = "this equilibrium is unstable, so the stock does not settle there"
_NO_PEAK = "yield is highest at the heaviest fishing, so it has no maximum"
_WHY_UNDEFINED = {
    "f01": "yield per recruit never levels off",
    "fmax": "yield per recruit is highest at the heaviest fishing, so it has no maximum",
    **dict.fromkeys(("f_spr30", "f_spr40", "f_spr", "fcrash"), _NEVER_THAT_LOW),
    **dict.fromkeys(("fmsy", "msy", "ssb_msy"), _NO_PEAK),
}
_NOTHING_LANDED = dict.fromkeys(
    ("f01", "fmax", "fmsy", "msy", "ssb_msy"), "the fleets that fish land nothing"
)


class StockScenario(StockInputs):
    @property
    def is_heavy(self) -> bool:
        by_catch = sum(fleet.equilibrium_catch is not None for fleet in self.fleets)
        can_cycle = self.recruitment == "ricker" and self.first_age + len(self.weight) > 100
        return (
            can_cycle
            or by_catch > 2
            or len(self.weight) * len(self.fleets) > 300
            or self.projection.years > 200
        )

    def run(self) -> "StockResult":
        return StockResult(self)


class StockResult(Result):
    """`solutions` are the equilibria that fit, lightest fishing first.

    With none, `most` is the one with the largest catch, and is `shown` in their place.
    """

    def __init__(self, scenario: StockInputs) -> None:
        self.scenario, self.view, self.stock = scenario, scenario.view, scenario.stock()
        f = np.array([fleet.f or 0.0 for fleet in scenario.fleets])
        self.wanted = np.array([fleet.equilibrium_catch or 0.0 for fleet in scenario.fleets])
        found = effort.solve_catches(self.stock, f, self.wanted) if self.wanted.any() else None
        self.solutions = [self.stock.equilibrium(row) for row in (found.f if found else [f])]
        self.most = self.stock.equilibrium(found.most) if found else None
        self.shown = self.solutions[0] if self.solutions or not self.most else self.most
        self.pattern = effort.FishingPattern(self.stock, self.shown.f)
        self.unfished = self.pattern.at(0.0)

    def apical(self, state: Equilibrium) -> float:
        return float(self.stock.apical(state.f))

    @cached_property
    def reference_points(self) -> dict[str, float]:
        """NaN where one does not exist."""
        return self.pattern.reference_points(self.scenario.target_spr)

    @property
    def discarding(self) -> list[int]:
        """The fleets that kill fish and land none."""
        return np.flatnonzero((self.shown.f > 0) & (self.unfished.yield_per_f == 0)).tolist()

    @property
    def against_msy(self) -> tuple[float, float]:
        """F and spawning biomass, each over its value at MSY; NaN if there is none."""
        points = self.reference_points
        spawning = float(self.shown.spawning_biomass) / (points["ssb_msy"] or np.nan)
        return self.apical(self.shown) / points["fmsy"], spawning

    @property
    def status(self) -> str | None:
        if self.shown.recruits == 0:
            return "collapsed"
        return status(*self.against_msy) if self.shown.f.any() else "unfished"

    @property
    def overfishing(self) -> bool | None:
        fishing, _ = self.against_msy
        return None if np.isnan(fishing) else fishing > OVERFISHING_ABOVE

    @property
    def lag(self) -> int:
        return max(self.scenario.first_age, 1)

    @cached_property
    def stability(self) -> Stability:
        """Under the fleets' own F, from the projection's first year."""
        numbers = self.start.numbers * np.exp(self.deviations[0])
        return stability(self.stock, self.shown, self.lag, self.start, numbers)

    @cached_property
    def msy_is_stable(self) -> bool:
        fmsy = self.reference_points["fmsy"]
        return bool(np.isnan(fmsy)) or is_stable(self.stock, self.pattern.at(fmsy), self.lag)

    def undefined(self) -> dict[str, str]:
        why = _WHY_UNDEFINED | ({} if self.pattern.lands else _NOTHING_LANDED)
        return {key: why[key] for key, value in self.reference_points.items() if np.isnan(value)}

    @cached_property
    def deviations(self) -> tuple[Floats, Floats]:
        """δ − τ²/2 at each age in the first year, and for each later year's recruits."""
        asked, ages = self.scenario.projection, len(self.stock.mortality)
        correction = asked.deviation_sd**2 / 2
        if asked.seed is None:
            return np.array(asked.deviations or [0.0] * ages) - correction, np.zeros(asked.years)
        drawn = np.random.default_rng(asked.seed).normal(
            -correction, asked.deviation_sd, ages + asked.years
        )
        return drawn[:ages], drawn[ages:]

    @property
    def start(self) -> Equilibrium:
        return self.shown if self.scenario.projection.start == "fished" else self.unfished

    @cached_property
    def projection(self) -> projection.Projection:
        asked = self.scenario.projection
        first, later = map(np.exp, self.deviations)
        f = asked.f if asked.under == "f" else self.apical(self.shown)
        catch = asked.catch if asked.under == "catch" else None
        return projection.project(self.pattern, self.start, first, later, self.lag, f, catch)

    @property
    def first_shortfall(self) -> int | None:
        """The first year of the projection in which the catch cannot be taken."""
        short = np.flatnonzero(self.projection.f == projection.HIGHEST_YEARLY_F)
        return int(short[0]) if short.size and self.scenario.projection.under == "catch" else None

    def _describe(self, state: Equilibrium) -> dict[str, Any]:
        return {
            "f": state.f.tolist(),
            "apical_f": self.apical(state),
            "catch": state.catch,
            "recruits": float(state.recruits),
            "numbers": state.numbers,
            "spawning_biomass": float(state.spawning_biomass),
            "depletion": self.stock.depletion(state),
            "spr": float(state.spr),
        }

    def _cautions(self) -> list[str]:
        (stable, long_run), notes = self.stability, []
        if long_run and long_run.oscillates:
            what = "catch" if self.shown.catch.any() else "spawning biomass"
            why = "the start is not drawn to this equilibrium" if stable else _UNSTABLE
            notes.append(
                f"catch, numbers: {why}. The {what} swings between {long_run.low:.4g} and "
                f"{long_run.high:.4g}."
            )
        elif not stable:
            notes.append(f"catch, numbers: {_UNSTABLE}.")
        if not self.msy_is_stable:
            notes.append(f"reference_points.msy: {_UNSTABLE}.")
        if self.overfishing is None:
            notes.append("status, overfishing: there is no MSY to judge them by.")
        return notes + [
            f"catch: fleet {k + 1} lands nothing, but the fish that it kills count in Z."
            for k in self.discarding
        ]

    def to_dict(self) -> dict[str, Any]:
        notes = [f"reference_points.{key}: {why}." for key, why in self.undefined().items()]
        notes += self._cautions()
        judged = {"status": self.status, "overfishing": self.overfishing}
        first = self._describe(self.shown) | judged | {"stable": self.stability.stable}
        if not self.solutions:
            most = ", ".join(f"{each:.6g}" for each in self.shown.catch)
            at = ", ".join(f"{each:.5g}" for each in self.shown.f)
            notes.append(
                f"f, catch: no equilibrium gives that catch. The most is {most}, at F = {at}; "
                "the reference points and projection use that."
            )
        for other in self.solutions[1:]:
            at = ", ".join(f"{each:.5g}" for each in other.f)
            notes.append(f"f: heavier fishing gives the same catch, at F = {at}.")
        if self.first_shortfall is not None:
            notes.append(f"projection.catch: it falls short from year {self.first_shortfall}.")
        return {
            **(first if self.solutions else dict.fromkeys(first)),
            "other_solutions": [self._describe(each) for each in self.solutions[1:]],
            **({"largest_catch": self._describe(self.most)} if self.most else {}),
            "unfished": self._describe(self.unfished),
            "reference_points": self.reference_points,
            "projection": self.projection._asdict(),
            "notes": notes,
        }
