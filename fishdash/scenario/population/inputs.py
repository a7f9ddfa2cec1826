"""The inputs of one population."""

from collections.abc import Iterator
from typing import Annotated, Literal

from fishdash.model.population.logistic import Form, Logistic
from fishdash.scenario.base import Part, Scenario
from fishdash.scenario.errors import Problem
from fishdash.scenario.fields import Quantity
from fishdash.scenario.management.inputs import SEED

_MOST_FISH = 1e15
_MOST_RUN_YEARS = 10_000_000

R = Quantity(
    "Rate of increase, r",
    1e-6,
    10,
    "How fast a few fish multiply, per year. At 0.5, a small population gains about 50% a year.",
)
K = Quantity(
    "Carrying capacity, K",
    1e-6,
    _MOST_FISH,
    "The number of fish at which crowding stops all increase.",
    count=True,
)
INITIAL = Quantity("Fish at the start", 0, _MOST_FISH, "The number in year 0.", count=True)
YEARS = Quantity("Years shown", 1, 10_000, "How far the charts look.", whole=True)
QUOTA = Quantity(
    "Quota, fish a year",
    0,
    _MOST_FISH,
    "A fixed number that is taken each year, however few fish there are.",
    count=True,
)
EFFORT = Quantity(
    "Effort, share a year", 0, 1, "A fixed share that is taken each year: fewer fish, less catch."
)
LAG = Quantity(
    "Lag, in years",
    0,
    20,
    "The years before crowding is felt, as when fish take that long to grow up.",
    whole=True,
)
CV = Quantity(
    "How much years vary",
    0,
    2,
    "Each year's end is multiplied by a random factor with mean 1. This is its coefficient of "
    "variation: at 0.2, two years in three are within about 20% of the usual.",
)
BELOW = Quantity(
    "Too few fish is under",
    0,
    _MOST_FISH,
    "The risk is the share of runs that fall below this. If empty, it is a tenth of K.",
    count=True,
    optional=True,
)
RUNS = Quantity("Random runs", 1, 10_000, "More runs give a surer risk.", whole=True)


class Risk(Part):
    """Good and bad years."""

    cv: Annotated[float, CV] = 0.15
    below: Annotated[float | None, BELOW] = None
    runs: Annotated[int, RUNS] = 1000
    seed: Annotated[int, SEED] = 1


class PopulationView(Part):
    tab: Literal["overview", "cobweb", "chaos", "risk"] = "overview"


class PopulationInputs(Scenario):
    model: Literal["population"]
    form: Form
    r: Annotated[float, R]
    k: Annotated[float, K]
    initial: Annotated[float, INITIAL]
    years: Annotated[int, YEARS]
    quota: Annotated[float, QUOTA] = 0.0
    effort: Annotated[float, EFFORT] = 0.0
    lag: Annotated[int, LAG] = 0
    risk: Risk | None = None
    view: PopulationView = PopulationView()

    def population(self) -> Logistic[float]:
        return Logistic(self.form, self.r, self.k, self.quota, self.effort, self.lag)

    def conflicts(self) -> Iterator[Problem]:
        if self.risk and self.risk.runs * self.years > _MOST_RUN_YEARS:
            most = _MOST_RUN_YEARS // self.years
            yield Problem(
                ("risk", "runs"),
                f"{RUNS.label} is {self.risk.runs:,}, but for {self.years:,} years it may be at "
                f"most {most:,}.",
            )
