"""Published life cycles, and invented ones that each show a single idea."""

from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from fishdash.scenario.preset import example

_published = partial(example, {"model": "matrix"}, "Published populations")
_invented = partial(example, {"model": "matrix"}, "Invented, to show an idea")

_TROUT = [52000, 2118, 779, 159, 13]
_TROUT_TABLE = {
    "survival": [*(later / earlier for earlier, later in pairwise(_TROUT)), 0],
    "births": [0, 0, 43, 122.6, 346.2],
}
_FISHERY = {
    "survival": [0.0004, 0.4, 0.6, 0.7, 0.7, 0.7, 0.7],
    "eggs": [0, 0, 0, 9000, 15000, 21000, 26000],
    "fishing": [0, 0, 0.15, 0.3, 0.3, 0.3, 0.3],
    "weight": [0.01, 0.08, 0.25, 0.5, 0.8, 1.1, 1.3],
    "initial": [9000, 3500, 2000, 1200, 600, 300, 150],
}


def _parts(stay: list[float], onward: list[float], young: list[float]) -> dict[str, Any]:
    fecundity = np.zeros((len(stay), len(stay)))
    fecundity[0] = young
    return {
        "survival": (np.diag(stay) + np.diag(onward, -1)).tolist(),
        "fecundity": fecundity.tolist(),
    }


PRESETS = [
    _published(
        "brook_trout",
        "Brook trout in Hunt Creek",
        "McFadden, Alexander and Shetter (1967). A start of one age makes waves that die away.",
        life_table=_TROUT_TABLE | {"initial": [0, 0, 2000, 0, 0]},
    ),
    _published(
        "lionfish",
        "Invading lionfish",
        "Morris, Shertzer and Rice (2011). A step is a month. How low must adult survival go?",
        **_parts([0, 0.777, 0.949], [3e-05, 0.071], [0, 0, 35315]),
        stages=["Larva", "Juvenile", "Adult"],
        initial=[0, 0, 10],
        step="month",
        steps=24,
        view={"solved": "survival.2.2"},
    ),
    _published(
        "loggerhead",
        "Loggerhead turtles",
        "Crouse, Crowder and Caswell (1987). Under What matters, juveniles count for "
        "more than eggs.",
        **_parts(
            [0, 0.737, 0.661, 0.6907, 0, 0, 0.8089],
            [0.6747, 0.0486, 0.0147, 0.0518, 0.8091, 0.8091],
            [0, 0, 0, 0, 127, 4, 80],
        ),
        stages=["Egg", "Small", "Large", "Subadult", "Novice", "Remigrant", "Mature"],
        initial=[2000, 6700, 1100, 70, 4, 3, 20],
        steps=50,
        view={"solved": "survival.2.2"},
    ),
    _published(
        "chinook",
        "Chinook salmon, which spawn once",
        "Wilson (2003). Most spawn at one age and die, so a strong year class echoes for decades.",
        **_parts(
            [0] * 5,
            [0.0585, 0.8, 0.7834, 0.6186],
            [0, 0, 0.20280280475, 3.60871977375, 21.743583375],
        ),
        stages=[f"Age {age}" for age in range(1, 6)],
        initial=[10000, 100, 100, 100, 100],
        steps=60,
    ),
    _invented(
        "three_year_cycle",
        "A fish that never settles",
        "It spawns only at age 3, so its three year classes never mix. Three eigenvalues "
        "share the circle.",
        **_parts([0] * 3, [0.5, 1 / 3], [0, 0, 6]),
    ),
    _invented(
        "jensen_eggs",
        "Jensen's egg-stage model",
        "Jensen (1974). Raise the fishing effort: his yield runs ever further above "
        "the true catch.",
        jensen=_FISHERY,
        view={"tab": "yield"},
    ),
    _invented(
        "jensen_recruited",
        "Jensen's recruited-fish model",
        "Only fish from age 2 are counted. Set the lag to 3, and λ is that of the egg model.",
        jensen=_FISHERY | {"form": "recruited", "recruit_age": 2},
    ),
    _invented(
        "good_and_bad_years",
        "Good and bad years, with a ceiling",
        "One year in five is good for the young, and crowded eggs survive less well.",
        jensen=_FISHERY,
        variation={"early": [3, 0.5, 0.5, 0.5, 0.5], "later": [1] * 5},
        density={"early": "beverton_holt", "k": 1e-8},
        steps=80,
    ),
    _invented(
        "doubling",
        "Doubling every year",
        "Half of the fish live through a year, and there are 1.5 young for each. Try Crowding, "
        "under More settings.",
        **_parts([0.5], [], [1.5]),
        stages=["Fish"],
        initial=[10],
        steps=10,
    ),
    _invented(
        "leslie_crowding",
        "Leslie's crowding",
        "Leslie (1959). Fish born into a crowd do worse for life, so numbers overshoot and swing.",
        **_parts([0] * 4, [0.8, 0.8, 0.8], [0, 1.5, 4, 4]),
        initial=[10, 0, 0, 0],
        density={"at_birth": 0.001, "present": 0.00002},
        steps=80,
    ),
]
