"""How often the survey warns of a trend, in simulated walleye lakes with and without one.

It prints the table in docs/survey-model.md. An argument sets the number of lakes for each cell.
"""

import sys

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.catalogue import parse
from fishdash.scenario.survey.result import SurveyScenario

LAKES = int(sys.argv[1]) if sys.argv[1:] else 100
YEARS, NETS, SEED = (5, 10, 20), 12, 7
# The CV of the year classes, and the factor on their mean from one year to the next.
RECRUITMENT = {
    "Steady, with a CV of 0.3": (0.3, 1.0),
    "Steady, with a CV of 0.8": (0.8, 1.0),
    "Falling by a quarter each year, with a CV of 0.3": (0.3, 0.75),
}

_AGES = np.arange(1, 11)
_LENGTHS = 590 * (1 - np.exp(-0.2 * (_AGES + 0.3)))
# Survival to each age at Z = 0.5, times the share of that age that a net can hold.
_CATCHABLE = np.exp(-0.5 * _AGES) / (1 + np.exp(-(_LENGTHS - 250) / 30))


def _net(rng: np.random.Generator, numbers: Floats, catchability: float) -> Floats:
    """The lengths (mm) in one net. Each net favours young or old fish, and has its own luck."""
    near = numbers * np.exp(rng.normal(0, 0.15) * (_AGES - 3))
    caught = rng.poisson(catchability * near.sum() * rng.gamma(3, 1 / 3))
    means = rng.choice(_LENGTHS, caught, p=near / near.sum())
    return (means * rng.normal(1, 0.09, caught)).round()


def _warns(rng: np.random.Generator, years: int, cv: float, factor: float) -> bool:
    """Catchability and condition vary from year to year, with no trend."""
    recruits = rng.lognormal(0, np.sqrt(np.log1p(cv**2)), years + len(_AGES))
    recruits[len(_AGES) :] *= factor ** np.arange(years)
    rows: list[tuple[float | None, ...]] = []
    for year in range(years):
        numbers = recruits[year + len(_AGES) - _AGES] * _CATCHABLE
        catchability, condition = 18 * rng.lognormal(0, 0.2), rng.normal(0.95, 0.025)
        for net in range(NETS):
            lengths = _net(rng, numbers, catchability)
            weights = 10**-5.453 * lengths**3.18 * condition * rng.lognormal(0, 0.08, len(lengths))
            fish = list(zip(lengths.tolist(), weights.round().tolist(), strict=True))
            rows += [(2000 + year, net, *each) for each in fish or [(None, None)]]
    columns = map(list, zip(*rows, strict=True))
    survey = parse(
        {
            "format": 1,
            "model": "survey",
            "species": "Walleye",
            "rows": dict(zip(("Year", "Net", "length", "weight"), columns, strict=True)),
            "columns": {"length": "length", "set": "Net"},
        }
    )
    assert isinstance(survey, SurveyScenario)
    return bool(survey.run().catches.trends)


def main() -> None:
    rng = np.random.default_rng(SEED)
    print(f"Warnings in {LAKES} lakes")
    print("Recruitment", *(f"{years} years" for years in YEARS), sep=" | ")
    for name, (cv, factor) in RECRUITMENT.items():
        warned = [sum(_warns(rng, years, cv, factor) for _ in range(LAKES)) for years in YEARS]
        print(name, *warned, sep=" | ", flush=True)


if __name__ == "__main__":
    main()
