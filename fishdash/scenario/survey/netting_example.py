"""Six invented years of trap nets in one lake, with four species and no ages."""

from functools import cache

import numpy as np

from fishdash.scenario.species import SPECIES
from fishdash.scenario.survey.rows import FishRows, from_lists

_YEARS, _NETS = range(2020, 2026), 12
_HEADINGS = "Year", "Net", "Nights", "species", "length", "weight"
_FISH = {
    "Bluegill": ((8, 24), (158, 122), (100, 88)),
    "Black Crappie": ((4, 4), (195, 195), (97, 97)),
    "Yellow Perch": ((1.5, 1.5), (175, 175), (90, 90)),
    "Northern Pike": ((0.5, 0.5), (540, 540), (93, 93)),
}
"""Fish a night, mean length in mm and relative weight, each in the first year and in the last."""

TRUTH = (
    "the bluegill grow more crowded, smaller and thinner, and the other species stay as they are"
)


@cache
def netted_rows() -> FishRows:
    """Nets differ in how many fish they take, and in their size. One a year takes none."""
    rng = np.random.default_rng(4)
    rows: list[tuple[object, ...]] = []
    for year in _YEARS:
        for net in range(1, _NETS + 1):
            nights = int(rng.integers(1, 3))
            the_set = year, f"N{net}", nights
            if net == year % _NETS + 1:
                rows.append((*the_set, None, None, None))
                continue
            for species, ends in _FISH.items():
                rate, mean, condition = (np.interp(year, [_YEARS[0], _YEARS[-1]], x) for x in ends)
                fish = rng.poisson(nights * rate * rng.gamma(6, 1 / 6))
                lengths = rng.gamma(25, mean * rng.lognormal(0, 0.05) / 25, fish).round()
                standard = SPECIES[species]["standard_weight"]
                weights = 10 ** standard["intercept"] * lengths ** standard["slope"]
                weights = (weights * condition / 100 * rng.lognormal(0, 0.07, fish)).round(1)
                pairs = zip(lengths.tolist(), weights.tolist(), strict=True)
                rows += [(*the_set, species, *pair) for pair in pairs]
    return from_lists({name: [row[k] for row in rows] for k, name in enumerate(_HEADINGS)})
