"""A lake from what a manager has measured."""

from typing import Annotated, Any, Literal

import numpy as np

from fishdash.model.length.equilibria import solve
from fishdash.model.length.lake import Lake, share_longer_than
from fishdash.model.numerics import Floats
from fishdash.model.thinning import calibration
from fishdash.model.thinning.effects import Effects
from fishdash.scenario.base import Part
from fishdash.scenario.errors import Problem, ScenarioError
from fishdash.scenario.fields import Quantity, length_quantity, mass_quantity
from fishdash.scenario.units import SIZES, Units

MAX_LENGTH = length_quantity("Maximum length, L∞", "von Bertalanffy's asymptotic length.", low=1)
GROWTH = Quantity("Growth rate, K", 0.001, 5, "von Bertalanffy's K, per year, for uncrowded fish.")
AGE_AT_ZERO = Quantity("Age at no length, t₀", -20, 0.99, "von Bertalanffy's t₀, in years.")
OLDEST_AGE = Quantity(
    "Oldest age",
    2,
    199,
    "There is a class for each age up to this; the last holds older fish too.",
    whole=True,
)
WEIGHT_A = Quantity("Weight coefficient, a", 1e-12, 1e3, "a in weight = a × length^b.")
WEIGHT_B = Quantity("Weight exponent, b", 1, 5, "b in weight = a × length^b; near 3.")
MATURITY_LENGTH = length_quantity(
    "Length at maturity", "Fish of this length and over spawn.", low=1
)
EGGS = Quantity(
    "Eggs at maturity", 1e-6, 1e9, "The eggs that a female of that length lays in a year."
)
EGGS_EXPONENT = Quantity("Egg exponent", 0, 8, "Eggs rise with length to this power.")
FEMALE_SHARE = Quantity("Share female", 0.01, 1, "The share of adults that are female.")
MORTALITY = Quantity("Natural mortality", 0, 10, "For every class but the eggs, without fishing.")

GROWTH_RATE = Quantity(
    "Increase when sparse",
    1,
    100,
    "The yearly factor on numbers in a nearly empty lake under the baseline: 1.3 is a rise of 30%.",
)
BIOMASS = mass_quantity("Biomass now", "All the fish in the lake, taken to be at rest.", low=1e-3)
MEAN_LENGTH = length_quantity("Mean length now", "Of the fish that your sample could catch.")
SAMPLED_FROM = length_quantity("Sampled from", "The shortest fish that your sample could catch.")


class Biology(Part):
    """The defaults describe an invented panfish."""

    max_length: Annotated[float, MAX_LENGTH] = 330.0
    growth: Annotated[float, GROWTH] = 0.25
    age_at_zero: Annotated[float, AGE_AT_ZERO] = 0.0
    oldest_age: Annotated[int, OLDEST_AGE] = 10
    weight_a: Annotated[float, WEIGHT_A] = 1e-5
    weight_b: Annotated[float, WEIGHT_B] = 3.1
    weight_units: Literal["g,mm", "g,cm", "lb,in"] = "g,mm"
    maturity_length: Annotated[float, MATURITY_LENGTH] = 150.0
    eggs: Annotated[float, EGGS] = 15_000.0
    eggs_exponent: Annotated[float, EGGS_EXPONENT] = 3.0
    female_share: Annotated[float, FEMALE_SHARE] = 0.5
    mortality: Annotated[float, MORTALITY] = 0.35
    mortality_kind: Literal["annual", "instantaneous"] = "annual"

    def weight(self, length: float) -> float:
        """In grams, for a length in millimetres."""
        mass, size = self.weight_units.split(",")
        grams, mm = SIZES["mass"][mass], SIZES["length"][size]
        return float(self.weight_a * grams * (length / mm) ** self.weight_b)

    def classes(self) -> dict[str, Any]:
        """Scenario keys for the classes. The eggs' survival is left for calibration to set."""
        length = calibration.lengths_at_age(
            self.max_length, self.growth, self.age_at_zero, self.oldest_age
        )
        if (stalled := np.flatnonzero(np.diff(length) < 1e-6 * length[1:])).size:
            message = f"Fish have stopped growing by age {stalled[0]}. Make that the oldest age."
            raise _refusal("biology", "oldest_age", message)
        if self.mortality_kind == "annual" and self.mortality > 1:
            message = f"Annual mortality is {self.mortality:g}, but is a share: 35% is 0.35."
            raise _refusal("biology", "mortality", message)
        mature = share_longer_than(length, self.maturity_length)
        if not mature.any():
            message = "No class reaches the length at maturity. Lower it, or raise the oldest age."
            raise _refusal("biology", "maturity_length", message)
        eggs = self.eggs * np.maximum(length / self.maturity_length, 1) ** self.eggs_exponent
        annual = self.mortality_kind == "annual"
        survival = 1 - self.mortality if annual else np.exp(-self.mortality)
        largest = self.weight(self.max_length)
        condition = largest / self.max_length**3 * 1e5
        if not 0.02 < condition < 10:
            message = (
                f"A fish of {self.max_length:.0f} mm would weigh {largest:,.4g} g, which no fish "
                "does. Check which units a and b are in; FishBase's are grams and centimetres."
            )
            raise _refusal("biology", "weight_a", message)
        return {
            "length": _tidy(length),
            "survival": _tidy(np.full(len(length), survival)),
            "fecundity": _tidy(mature * self.female_share * eggs),
            "mass_coefficient": self.weight(1.0),
            "mass_exponent": self.weight_b,
        }


class Calibration(Part):
    """`match` names the observation that sets the newborn's survival, if any does."""

    match: Literal["growth_rate", "mean_length", "nothing"] = "growth_rate"
    growth_rate: Annotated[float, GROWTH_RATE] = 1.3
    mean_length: Annotated[float, MEAN_LENGTH] = 170.0
    sampled_from: Annotated[float, SAMPLED_FROM] = 100.0
    biomass: Annotated[float, BIOMASS] = 500_000.0

    def apply(self, lake: Lake, baseline: Effects, units: Units) -> dict[str, Any]:
        """Scenario keys with which the lake, under its baseline, rests as it was observed."""
        if baseline.stocking.any():
            message = "A stocked lake cannot be calibrated. Take the stocking out of the baseline."
            raise _refusal("calibration", "match", message)
        fished, spawning = baseline.spared[0], baseline.spawning[0]
        wild = Lake(lake.survival, lake.fecundity * spawning, lake.length, lake.weight, 1.0)
        if lake.survival[-1] * fished[-1] == 1:
            raise ScenarioError("The last class never dies, so the lake has no level to rest at.")
        survival, p = lake.survival.copy(), None
        if self.match == "growth_rate":
            survival[0] = calibration.early_survival_for_growth(wild, fished, self.growth_rate)
        elif self.match == "mean_length":
            p = self._growth_probability(wild, fished, units)
            survival[0] = calibration.early_survival_for_equilibrium(wild, fished, p)
        if survival[0] > 1:
            need = (
                f"a newborn survival of {survival[0]:.3g}" if survival[0] < np.inf else "spawners"
            )
            message = f"That would need {need}. Check the fecundity and the other survivals."
            raise _refusal("calibration", self.match, message)

        solved = solve(wild, (survival * fished)[None])
        (index,) = solved.main()
        if p is not None and len(solved.p):
            index = np.abs(np.log(solved.p / p)).argmin()
        if index < 0 or not solved.restoring[index]:
            how = "collapses" if solved.collapses[0] else "does not come to rest"
            message = f"With these survivals the lake {how}, whatever its crowding."
            raise _refusal("calibration", self.match.replace("nothing", "match"), message)
        scale = self.biomass / solved.biomass[index]
        return {
            "survival": _tidy(survival, 12),
            "b_growth": float(f"{1 / scale:.12g}"),
            "initial": _tidy(solved.population[index] * scale),
            "alpha": 0.0,
            "present": "equilibrium",
        }

    def _growth_probability(self, lake: Lake, fished: Floats, units: Units) -> float:
        p = calibration.growth_probability_for(lake, fished, self.sampled_from, self.mean_length)
        if 0 < p < 1:
            return p
        ends = calibration.mean_length(lake, fished, self.sampled_from, np.array([1e-6, 1.0]))
        if np.isnan(ends[1]):
            raise _refusal("calibration", "sampled_from", "No fish lives to be this long.")
        packed, empty = ends / units.mm
        raise _refusal(
            "calibration",
            "mean_length",
            f"Mean length is {self.mean_length / units.mm:.4g} {units.length}, but these classes "
            f"give from {packed:.4g} when packed to {empty:.4g} when empty.",
        )


def _tidy(values: Floats, digits: int = 7) -> list[float]:
    return [float(f"{value:.{digits}g}") for value in values]


def _refusal(part: str, key: str, message: str) -> ScenarioError:
    return ScenarioError([Problem((part, key), message)])
