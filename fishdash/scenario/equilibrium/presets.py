"""Invented stocks, one for each kind of category."""

from functools import partial

from fishdash.scenario.preset import example

_AGES = {
    "mortality": [0.5, 0.3, 0.2, 0.2, 0.2, 0.2],
    "weight": [0.1, 0.4, 0.9, 1.5, 2.1, 3.0],
    "maturity": [0, 0.1, 0.5, 0.9, 1, 1],
    "selectivity": [0.1, 0.5, 1, 1, 1, 1],
}
_CURVE = {"form": "beverton_holt", "max_recruits": 10_000, "half_saturation": 5000}
_preset = partial(example, {"model": "equilibrium", "recruitment": _CURVE}, "Invented stocks")

PRESETS = [
    _preset(
        "plus_group",
        "Ages with a plus group",
        "Raise the fishing. The replacement line steepens until it misses the curve altogether.",
        structure=_AGES | {"regions": {"fishing": [0.25]}},
    ),
    _preset(
        "size_classes",
        "Size classes",
        "Some fish stay in their class and some skip one, and recruits arrive in the first two.",
        structure={
            "mortality": [0.6, 0.4, 0.3, 0.25, 0.25],
            "weight": [0.1, 0.4, 1, 2, 3.5],
            "maturity": [0, 0, 0.5, 1, 1],
            "selectivity": [0, 0.2, 1, 1, 1],
            "recruits": [0.8, 0.2, 0, 0, 0],
            "growth": [
                [0] * 5,
                [0.6, 0, 0, 0, 0],
                [0.2, 0.5, 0, 0, 0],
                [0, 0.1, 0.4, 0, 0],
                [0, 0, 0.05, 0.3, 0],
            ],
            "regions": {"fishing": [0.2]},
        },
    ),
    _preset(
        "two_sexes",
        "Two sexes",
        "Males die faster and are fished harder, so the old fish are nearly all female.",
        structure=_AGES
        | {"sexes": 2, "male_mortality": 1.4, "male_fishing": 2, "regions": {"fishing": [0.15]}},
    ),
    _preset(
        "reserve",
        "A reserve beside a fished area",
        "Fished like this everywhere, the stock would collapse. Raise the reserve's "
        "fishing to see.",
        structure=_AGES
        | {
            "regions": {
                "fishing": [0, 1.2],
                "shares": [0.3, 0.7],
                "names": ["Reserve", "Fished"],
                "movement": [[0, 0.04], [0.1, 0]],
            }
        },
    ),
    _preset(
        "ricker_cycles",
        "An equilibrium that is never reached",
        "With Ricker recruitment, a crowd has few young. Below 7.39 recruits per "
        "spawner it settles.",
        transition=[[0]],
        recruit_split=[1],
        spawning=[1],
        categories=["Spawners"],
        recruitment={"form": "ricker", "recruits_per_spawner": 10, "density_dependence": 0.001},
    ),
]
