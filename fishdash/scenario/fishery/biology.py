"""The fish as they are today: growth, weight, maturity, death and recruitment."""

from typing import Annotated, Literal

from fishdash.scenario.base import Part
from fishdash.scenario.fields import Quantity, length_quantity

LINF = length_quantity(
    "Maximum length, L∞",
    "von Bertalanffy's L∞: the length that an average fish in your lake grows towards today.",
    low=1,
)
K = Quantity("Growth rate, K", 0.005, 5, "von Bertalanffy's K, per year, in your lake today.")
T0 = Quantity("Age at no length, t₀", -20, 10, "von Bertalanffy's t₀, in years.")
CV = Quantity(
    "Spread of length at age",
    0,
    0.3,
    "The standard deviation of length at one age, over its mean. About 0.1 is usual. FAMS has 0.",
)
LOG10_A = Quantity("Intercept, log₁₀ a", -15, 5, "In log₁₀ weight = log₁₀ a + b × log₁₀ length.")
A = Quantity("Coefficient, a", 1e-15, 1e5, "In weight = a × length to the power b.")
B = Quantity("Slope, b", 1, 5, "The power of length in the weight of a fish. It is near 3.")
L50 = length_quantity("Length at 50% maturity", "The length at which half of the fish spawn.")
L95 = length_quantity("Length at 95% maturity", "The length at which nearly all of the fish spawn.")
NATURAL_MORTALITY = Quantity(
    "Natural mortality, M", 0, 5, "The instantaneous rate a year, from all causes but fishing."
)
RECRUIT_AGE = Quantity(
    "Age of recruits",
    0,
    20,
    "The age at which young fish, wild or stocked, are first counted.",
    whole=True,
)
OLDEST_AGE = Quantity("Oldest age", 2, 120, "Fish die on reaching this age.", whole=True)
RECRUITS = Quantity(
    "Wild recruits a year", 0, 1e15, "The wild young that reach the age of recruits.", count=True
)
COMPENSATION = Quantity(
    "Compensation",
    0.01,
    1e6,
    "How many times better the young survive in a nearly empty lake than in an unfished one "
    "(Goodyear's ratio). If it is high, fewer spawners still fill the lake.",
)
CROWDING = Quantity(
    "Crowding",
    0,
    2,
    "How much longer fish would grow in an empty lake: 0.2 is 20% longer. Doubling today's "
    "biomass stunts them by as much. FAMS has 0.",
)


class Growth(Part):
    linf: Annotated[float, LINF]
    k: Annotated[float, K]
    t0: Annotated[float, T0] = 0.0
    cv: Annotated[float, CV] = 0.1


class Weight(Part):
    """For grams from millimetres."""

    log10_a: Annotated[float, LOG10_A]
    b: Annotated[float, B]

    def grams(self, length: float) -> float:
        return float(10**self.log10_a * length**self.b)


class Maturity(Part):
    l50: Annotated[float, L50]
    l95: Annotated[float, L95]


class Recruitment(Part):
    form: Literal["beverton_holt", "ricker", "constant"] = "beverton_holt"
    compensation: Annotated[float, COMPENSATION] = 10.0
