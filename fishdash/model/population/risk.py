"""Many runs of one population, each with its own good and bad years."""

from itertools import islice
from typing import NamedTuple

import numpy as np

from fishdash.model.management.interface import YearEffects
from fishdash.model.management.uncertainty import QUANTILES
from fishdash.model.numerics import Floats
from fishdash.model.population.logistic import Logistic
from fishdash.model.population.trajectory import years_of

RUNS_KEPT = 5


class Runs(NamedTuple):
    """Each field has a column for each year from 0."""

    risk: Floats
    """The share of the runs that have been below the chosen size at some year's end so far."""
    band: Floats
    """The 5%, 50% and 95% points of the size, in fish. Shape (3, years)."""
    examples: Floats
    """The first few runs, in fish. Shape (runs kept, years)."""


def random_runs(
    population: Logistic[float], start: float, years: int, below: float, effects: YearEffects
) -> Runs:
    """Each year's end is multiplied by a lognormal factor with mean 1.

    A run that has no fish counts as below any size, even 0. Falling `below` is quasi-extinction.
    """
    sizes, fallen = np.full(effects.runs, start), np.zeros(effects.runs, dtype=bool)
    places = np.rint(np.multiply(QUANTILES, effects.runs - 1)).astype(int)
    risk, band, examples = [0.0], [sizes[places]], [sizes[:RUNS_KEPT]]
    for path in islice(years_of(population, sizes, effects.year_class_strengths), years):
        fallen |= (path[-1] < below) | (path[-1] == 0)
        risk.append(float(fallen.mean()))
        band.append(np.sort(path[-1])[places])
        examples.append(path[-1, :RUNS_KEPT].copy())
    return Runs(np.array(risk), np.transpose(band), np.transpose(examples))
