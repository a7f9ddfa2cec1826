"""What a manager can ask of a rule beyond its result: a goal, and the odds."""

from typing import Annotated, Literal

from fishdash.model.numerics import Bools
from fishdash.model.thinning.effects import Measures
from fishdash.scenario.base import Part
from fishdash.scenario.fields import Quantity, mass_quantity
from fishdash.scenario.management.rule import LONGEST_HORIZON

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
SURVIVAL_CV = Quantity(
    "Doubt in survival",
    0,
    1,
    "The coefficient of variation of each class's mortality rate, and of the newborn's survival. "
    "Each run draws them once.",
)
YEAR_CLASS_CV = Quantity(
    "Year-class variation", 0, 5, "The coefficient of variation of the newborn from year to year."
)
COLLAPSE_BELOW = Quantity(
    "Collapse is below", 0, 1, "A run has collapsed if it ends below this share of today's biomass."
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

    def met(self, measures: Measures, present_biomass: float) -> Bools:
        """Whether a PSD, biomass or eradication target is met. An undefined value is not."""
        if self.target == "psd":
            return measures["psd"] >= self.psd
        if self.target == "eradication":
            return measures["fish"] < 1
        if self.biomass < present_biomass:
            return measures["biomass"] <= self.biomass
        return measures["biomass"] >= self.biomass


class Uncertainty(Part):
    runs: Annotated[int, RUNS] = 500
    seed: Annotated[int, SEED] = 1
    survival_cv: Annotated[float, SURVIVAL_CV] = 0.1
    year_class_cv: Annotated[float, YEAR_CLASS_CV] = 0.5
    collapse_below: Annotated[float, COLLAPSE_BELOW] = 0.1
