"""One invented cod-like stock, fished in several ways."""

from functools import partial

from fishdash.scenario.preset import example
from fishdash.scenario.stock.growth import Growth

_TRAWL = {"name": "Trawl", "shape": "logistic"}
_STOCK = {"model": "age", "first_age": 1, **Growth().table(1), "biomass_unit": "t"}
_RECRUITMENT = {"steepness": 0.55, "target_spr": 0.3, "r0": 10_000}
_preset = partial(example, _STOCK | _RECRUITMENT, "An invented cod-like stock")

PRESETS = [
    _preset(
        "overfished",
        "Fished past its best yield",
        "Lower F. The catch rises and the stock increases, until F reaches Fmsy.",
        fleets=[_TRAWL | {"f": 0.2}],
    ),
    _preset(
        "two_answers",
        "One catch, two answers",
        "Light fishing of a large stock and heavy fishing of a small one give the same catch.",
        fleets=[_TRAWL | {"equilibrium_catch": 5500}],
    ),
    _preset(
        "two_fleets",
        "Two fleets",
        "The inshore fleet takes young fish. Set its F to 0, and the trawl gains more "
        "than it lost.",
        fleets=[
            _TRAWL | {"f": 0.15, "age_50": 4},
            {"name": "Inshore", "shape": "dome", "peak": 2, "fall": 1, "f": 0.15},
        ],
    ),
    _preset(
        "fixed_quota",
        "A fixed quota, with good and bad years",
        "The quota is close to MSY. Try other seeds: a run of poor years can start a collapse.",
        fleets=[_TRAWL | {"f": 0.125}],
        projection={
            "start": "fished",
            "deviation_sd": 0.6,
            "seed": 3,
            "under": "catch",
            "catch": 7400,
            "years": 60,
        },
        view={"tab": "projection"},
    ),
]
