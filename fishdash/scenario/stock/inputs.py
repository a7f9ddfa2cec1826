"""The inputs of a fished stock at age."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, StrictBool

from fishdash.model.numerics import Floats
from fishdash.model.stock.equilibrium import Stock
from fishdash.model.stock_recruit import steepness_and_r0
from fishdash.scenario.base import Part, Scenario
from fishdash.scenario.errors import Problem, quote
from fishdash.scenario.fields import Quantity
from fishdash.scenario.grids import same_length
from fishdash.scenario.stock.fleet import ByAge, Fleet, by_age
from fishdash.scenario.stock.growth import Growth

MOST_FLEETS = 10

FIRST_AGE = Quantity(
    "First age", 0, 200, "The age of the table's first row, at which fish recruit.", whole=True
)
MORTALITY = by_age("Natural mortality", 0, 20, "The instantaneous rate M, per year.")
WEIGHT = by_age("Weight", 0, 1e9, "The weight of one fish in the stock.")
MATURITY = by_age("Maturity", 0, 1, "The share that spawn.")
SPAWN_TIME = Quantity(
    "Spawning time", 0, 1, "The share of the year's deaths that come before spawning."
)
STEEPNESS = Quantity(
    "Steepness",
    0.2001,
    10,
    "The share of unfished recruitment that a fifth of the unfished spawning stock gives.",
)
R0 = Quantity("Unfished recruits", 1e-9, 1e18, "R0: the recruits a year with no fishing.")
ALPHA = Quantity(
    "Recruits per spawner, α",
    1e-30,
    1e30,
    "The recruits for each unit of spawning biomass when spawners are very few.",
)
K = Quantity(
    "Crowding biomass, K",
    1e-30,
    1e30,
    "The spawning biomass at which Beverton-Holt gives half of its most recruits, or Ricker "
    "gives its most. It is 1 / β, and is not the size of the unfished stock.",
)
TARGET_SPR = Quantity(
    "Target SPR",
    0.001,
    0.999,
    "F is found at which spawning per recruit is this share of the unfished.",
)
DEVIATION = by_age(
    "Deviation", -20, 20, "δ: the log of how much stronger than usual this year class is."
)


class Projection(Part):
    """Deviations are typed, unless there is a `seed` to draw them from, for later years too."""

    start: Literal["unfished", "fished"] = "unfished"
    deviations: Annotated[list[Annotated[float, DEVIATION]], ByAge] | None = None
    deviation_sd: Annotated[
        float,
        Quantity(
            "Year-class variation, τ",
            0,
            5,
            "The deviations' standard deviation. τ²/2 is taken off each, so that their mean "
            "factor is 1.",
        ),
    ] = 0.0
    seed: Annotated[
        int | None,
        Quantity(
            "Seed",
            0,
            2**32 - 1,
            "Leave it empty to type the deviations.",
            whole=True,
            optional=True,
        ),
    ] = None
    years: Annotated[int, Quantity("Years ahead", 0, 500, "How far to project.", whole=True)] = 40
    under: Literal["fleets", "f", "catch"] = "fleets"
    f: Annotated[
        float, Quantity("F each year", 0, 100, "Apical, with the fleets in their present ratios.")
    ] = 0.2
    catch: Annotated[
        float,
        Quantity("Catch each year", 0, 1e30, "In all, with the fleets' F in their present ratios."),
    ] = 0.0


class StockView(Part):
    tab: Literal["yield", "recruit", "projection", "ages"] = "yield"
    fleet: str = Field(default="fleets.0", max_length=12)
    last_f: float = Field(default=0.0, ge=0, allow_inf_nan=False)


class StockInputs(Scenario):
    model: Literal["age"]
    first_age: Annotated[int, FIRST_AGE] = 0
    natural_mortality: Annotated[list[Annotated[float, MORTALITY]], ByAge]
    weight: Annotated[list[Annotated[float, WEIGHT]], ByAge]
    maturity: Annotated[list[Annotated[float, MATURITY]], ByAge]
    plus_group: StrictBool = True
    spawn_time: Annotated[float, SPAWN_TIME] = 0.0
    steepness: Annotated[float, STEEPNESS] | None = None
    r0: Annotated[float, R0] | None = None
    alpha: Annotated[float, ALPHA] | None = None
    k: Annotated[float, K] | None = None
    recruitment: Literal["beverton_holt", "ricker"] = "beverton_holt"
    fleets: Annotated[list[Fleet], Field(min_length=1, max_length=MOST_FLEETS)]
    target_spr: Annotated[float, TARGET_SPR] = 0.4
    biomass_unit: str = Field(default="", max_length=12)
    growth: Growth | None = None
    projection: Projection = Projection()
    view: StockView = StockView()

    @property
    def ages(self) -> Floats:
        return self.first_age + np.arange(len(self.natural_mortality), dtype=float)

    @property
    def chosen_fleet(self) -> int:
        places = [f"fleets.{i}" for i in range(len(self.fleets))]
        return places.index(self.view.fleet) if self.view.fleet in places else 0

    def conflicts(self) -> Iterator[Problem]:
        count = len(self.natural_mortality)
        if problems := list(same_length(self, ("weight", "maturity"), count, "ages")):
            yield from problems
            return
        for index, fleet in enumerate(self.fleets):
            problems += fleet.conflicts(("fleets", index), self.ages, self.weight)
        yield from problems
        yield from same_length(self.projection, ("deviations",), count, "ages", ("projection",))
        curve_problems = list(self._curve_conflicts())
        yield from curve_problems
        if self.plus_group and self.natural_mortality[-1] < 1e-9:
            message = "The plus group has no natural mortality, so it would never empty."
            yield Problem(("natural_mortality", count - 1), message)
        elif not problems and self._biology().phi0 < 1e-100:
            message = "No fish lives to an age that is mature and has weight."
            yield Problem(("maturity", count - 1), message)
        elif not problems and not curve_problems and self.alpha and self.k:
            yield from self._alpha_conflicts(self.alpha, self.k)

    def _curve_conflicts(self) -> Iterator[Problem]:
        """The curve is given by one whole pair of keys."""
        pairs = 'Give either "steepness" and "r0", or "alpha" and "k".'
        by_steepness = {"steepness": self.steepness, "r0": self.r0}
        by_alpha = {"alpha": self.alpha, "k": self.k}
        if any(by_steepness.values()) and any(by_alpha.values()):
            place = "alpha" if self.alpha else "k"
            yield Problem((place,), f"The recruitment curve is given in two ways. {pairs}")
            return
        for key, value in (by_alpha if any(by_alpha.values()) else by_steepness).items():
            if value is None:
                yield Problem((key,), f'"{key}" is missing. {pairs}')
        if self.recruitment == "beverton_holt" and self.steepness and self.steepness > 1:
            message = f"Steepness is {quote(self.steepness)}, but Beverton-Holt's is at most 1."
            yield Problem(("steepness",), message)

    def _alpha_conflicts(self, alpha: float, k: float) -> Iterator[Problem]:
        """α and K must come to a steepness and an R0 that could have been typed."""
        stock, given = self.stock(), f"{ALPHA.label} is {quote(alpha)}"
        if alpha * stock.phi0 <= 1:
            message = (
                f"{given}, so the stock cannot replace itself even with no fishing. A recruit "
                f"spawns {stock.phi0:.4g} in its life, so α must be above {1 / stock.phi0:.4g}."
            )
            yield Problem(("alpha",), message)
        elif not STEEPNESS.low <= stock.steepness <= STEEPNESS.high:
            message = f"{given}, which makes steepness {stock.steepness:.6g}."
            yield Problem(("alpha",), f"{message} That must be {STEEPNESS.allowed}.")
        elif not R0.low <= stock.r0 <= R0.high:
            message = f"{K.label} is {quote(k)}, which makes {stock.r0:.4g} unfished recruits."
            yield Problem(("k",), f"{message} That must be {R0.allowed}.")

    def stock(self) -> Stock:
        stock, steepness, r0 = self._biology(), self.steepness, self.r0
        if self.alpha and self.k:
            steepness, r0 = steepness_and_r0(self.alpha, self.k, stock.phi0, ricker=stock.ricker)
        assert steepness is not None
        assert r0 is not None
        return replace(stock, steepness=steepness, r0=r0)

    def _biology(self) -> Stock:
        """The stock with one recruit a year, whatever spawns. That is enough to give φ0."""
        return Stock(
            np.array(self.natural_mortality),
            np.array(self.weight) * self.maturity,
            self.plus_group,
            self.spawn_time,
            1.0,
            1.0,
            self.recruitment == "ricker",
            np.array([fleet.selected(self.ages) for fleet in self.fleets]),
            np.array([fleet.catch_weight or self.weight for fleet in self.fleets]),
        )

    def with_ages(self, first_age: int, table: dict[str, Any]) -> dict[str, Any]:
        """The keys to change for a new age table. The fleets' lists follow by age.

        A catch weight that was just the stock's weight stays so.
        """
        count = len(table["weight"])
        nearest = np.clip(first_age + np.arange(count) - self.first_age, 0, len(self.weight) - 1)

        def moved(values: list[float] | None) -> list[float] | None:
            return values and np.array(values)[nearest].tolist()

        fleets = []
        for fleet in self.fleets:
            own_weight = None if fleet.catch_weight == self.weight else fleet.catch_weight
            lists = {"selectivity": moved(fleet.selectivity), "catch_weight": moved(own_weight)}
            fleets.append(fleet.model_dump() | lists)
        projection = self.projection.model_dump()
        projection["deviations"] = moved(self.projection.deviations)
        return table | {"first_age": first_age, "fleets": fleets, "projection": projection}
