"""The numbers from which assets/lake.js draws the fish, in each year of the run."""

from typing import Any

import numpy as np

from fishdash.figures import draw
from fishdash.figures.theme import Theme
from fishdash.model.numerics import ratio
from fishdash.scenario.length.result import LengthResult

_MOST_YEARS, _MOST_SIZES = 401, 12
_COUNTLESS = 1e30


def lake_drawing(result: LengthResult, theme: Theme) -> dict[str, Any]:
    """The newborn are left out, since eggs would swamp the rest. Many classes are merged."""
    lake, run, scenario = result.lake, result.trajectory, result.scenario
    years = draw.spread(len(run.biomass), _MOST_YEARS)
    population = np.minimum(np.nan_to_num(run.population[years], nan=_COUNTLESS), _COUNTLESS)
    groups = np.array_split(np.arange(1, lake.classes), min(lake.classes - 1, _MOST_SIZES))
    middles, colours = [int(each.mean()) for each in groups], theme.ordered(lake.classes)
    stock, quality = (
        population @ lake.share_longer_than(length)
        for length in (scenario.stock_length, scenario.quality_length)
    )
    biomass = np.minimum(run.biomass[years] / result.units.grams, _COUNTLESS)
    return {
        "about": scenario.name,
        "lengths": lake.length[middles],
        "colours": [colours[each] for each in middles],
        "years": years,
        "fish": np.add.reduceat(population, [each[0] for each in groups], axis=1).astype("f4"),
        "biomass": biomass.astype("f4"),
        "psd": ratio(100 * quality, stock).astype("f4"),
        "unit": result.units.mass,
    }
