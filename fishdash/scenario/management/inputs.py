"""The keys that every scenario with rules has."""

from collections.abc import Iterator
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import Field

from fishdash.model.management.goals import Target
from fishdash.scenario.base import Part, Scenario
from fishdash.scenario.errors import Path, Problem, quote
from fishdash.scenario.fields import Quantity, length_quantity, mass_quantity
from fishdash.scenario.management.rule import LONGEST_HORIZON, Rule

R = TypeVar("R", bound=Rule)

MOST_RULES = 6

HORIZON = Quantity("Years ahead", 1, LONGEST_HORIZON, "How far the charts look.", whole=True)
STOCK_LENGTH = length_quantity(
    "Stock length", "PSD is the percentage of the fish of stock length that are of quality length."
)
QUALITY_LENGTH = length_quantity(
    "Quality length",
    "Each species has its own: 200 mm for crappie or white perch (Gabelhouse 1984).",
)
TARGET_PSD = Quantity("Target PSD", 0, 100, "The least PSD wanted.")
TARGET_BIOMASS = mass_quantity(
    "Target biomass", "At most this much if the lake now holds more; otherwise at least this much."
)
SPR_FLOOR = Quantity(
    "Least SPR", 0, 1, "The least share of unfished spawning that a rule must leave."
)
BY_YEAR = Quantity(
    "By year",
    1,
    LONGEST_HORIZON,
    "Leave it empty for the long run, or for the end of a rule that stops.",
    whole=True,
    optional=True,
)
RUNS = Quantity("Runs", 1, 100_000, "More runs give steadier odds, and take longer.", whole=True)
SEED = Quantity("Seed", 0, 2**32 - 1, "The same seed gives the same runs.", whole=True)
YEAR_CLASS_CV = Quantity(
    "Year-class variation", 0, 5, "The coefficient of variation of the newborn from year to year."
)
COLLAPSE_BELOW = Quantity(
    "Collapse is below",
    0,
    1,
    "A run has collapsed while it is below this share of today's biomass.",
)


class Goal(Part):
    """`lever` is the rate that is varied to reach the target; the best yield varies its own."""

    target: Literal["psd", "biomass", "eradication", "yield"] = "psd"
    psd: Annotated[float, TARGET_PSD] = 20.0
    biomass: Annotated[float, TARGET_BIOMASS] = 100_000.0
    spr_floor: Annotated[float, SPR_FLOOR] = 0.4
    lever: Literal["removal_rate", "capture_rate", "newborn_kill", "spawning_reduction"] = (
        "removal_rate"
    )
    by_year: Annotated[int | None, BY_YEAR] = None

    @property
    def any_rate(self) -> bool:
        """Whether the best yield may have any capture rate."""
        return True

    def aim(self, present_biomass: float) -> Target:
        """For any target but the best yield. Eradication leaves less than one fish."""
        return {
            "psd": Target("psd", self.psd, True, "psd"),
            "biomass": Target("biomass", self.biomass, self.biomass >= present_biomass, "biomass"),
            "eradication": Target("fish", 1 - 1e-16, False, "biomass"),
        }[self.target]


class Uncertainty(Part):
    runs: Annotated[int, RUNS] = 500
    seed: Annotated[int, SEED] = 1
    year_class_cv: Annotated[float, YEAR_CLASS_CV] = 0.5
    collapse_below: Annotated[float, COLLAPSE_BELOW] = 0.1


class ManagedView(Part):
    """`rule` is the place of the one that is being edited."""

    rule: str = Field(default="management", max_length=20)
    plotted: str = "biomass"
    mapped: str = "yield"
    studied: Literal["biomass", "yield", "psd"] = "biomass"


class ManagedInputs(Scenario, Generic[R]):
    units: Literal["metric", "imperial"] = "metric"
    question: str | None = Field(default=None, max_length=2000)
    baseline: R | None = None
    management: R | None = None
    comparisons: Annotated[list[R], Field(max_length=MOST_RULES - 1)] | None = None
    horizon: Annotated[int, HORIZON] = 50
    stock_length: Annotated[float, STOCK_LENGTH] = 130.0
    quality_length: Annotated[float, QUALITY_LENGTH] = 200.0
    goal: Goal | None = None
    uncertainty: Uncertainty | None = None
    view: ManagedView = ManagedView()

    def no_rule(self) -> R:
        raise NotImplementedError

    def rules(self) -> dict[str, R]:
        """The baseline and then each rule, by its place in the scenario."""
        first = {"management": self.management} if self.management else {}
        others = {f"comparisons.{i}": rule for i, rule in enumerate(self.comparisons or [])}
        return {"baseline": self.baseline or self.no_rule()} | first | others

    def in_full(self, rule: R) -> R:
        """With whatever it leaves to the baseline filled in."""
        return rule

    def rules_by_path(self) -> Iterator[tuple[Path, R]]:
        for place, rule in self.rules().items():
            yield tuple(int(part) if part.isdigit() else part for part in place.split(".")), rule

    def chosen_place(self) -> str:
        places = list(self.rules())
        return self.view.rule if self.view.rule in places else places[-1]

    def with_rules(self, rules: list[R], chosen: int) -> dict[str, Any]:
        """The keys to change for a baseline and its rules, with one chosen."""
        baseline, first, *others = (rule.model_dump(exclude_none=True) for rule in rules)
        place = ["baseline", "management"][chosen] if chosen < 2 else f"comparisons.{chosen - 2}"
        view = self.view.model_dump() | {"rule": place}
        return {"baseline": baseline, "management": first, "comparisons": others, "view": view}

    def longest_run(self) -> int:
        return max(self.horizon, (self.goal and self.goal.by_year) or 0)

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        for path, rule in self.rules_by_path():
            yield from rule.conflicts(path)
        if self.baseline and self.baseline.scheduled:
            yield Problem(("baseline",), "The baseline holds in every year, so has no schedule.")
        if self.quality_length < self.stock_length:
            yield Problem(
                ("quality_length",),
                f"Quality length is {quote(self.quality_length)} mm, but must be at least the "
                f"stock length of {quote(self.stock_length)} mm.",
            )
