"""Worked management questions."""

from typing import Any

from fishdash.scenario.length.presets import perch_preset
from fishdash.scenario.preset import example

_GROUP = "Management questions"
_ANGLING = {"capture_rate": 0.3, "vulnerable_length": 120, "release_mortality": 0.1}

# The four kinds of control that Chizinski, Pope and Wilde (2010) tried. The rates are ours.
FOUR_CONTROLS: list[dict[str, Any]] = [
    {"name": "Remove adults of all sizes", "removal_rate": 0.5, "removal_from": 50},
    {"name": "Remove chosen sizes", "removal_rate": 0.5, "removal_from": 50, "removal_to": 130},
    {"name": "Kill the newborn", "newborn_kill": 0.9},
    {"name": "Suppress spawning", "spawning_reduction": 0.75},
]
_FOR_20_YEARS = [control | {"first_year": 5, "years": 20} for control in FOUR_CONTROLS]

PRESETS = [
    perch_preset(
        "four_controls",
        _GROUP,
        "Four ways to thin a stunted lake",
        "The controls of Chizinski et al. (2010), for 20 years. The lake rebounds from all four.",
        survival=[0.85] * 9,
        question="Which control thins a stunted lake most, and does it last?",
        management=_FOR_20_YEARS[0],
        comparisons=_FOR_20_YEARS[1:],
        horizon=100,
        goal={"target": "biomass", "biomass": 100_000},
    ),
    perch_preset(
        "stocking",
        _GROUP,
        "Stocking a failing lake",
        "The lake cannot sustain itself, so it holds only what is put in, and their young.",
        survival=[0.55] * 4 + [0.35] * 5,
        initial=[2600, 2800, 1500, 800, 350, 90, 20, 5, 2],
        present="initial",
        question="Can stocking keep a failing lake going?",
        management={"stocking": [0, 0, 500] + [0] * 6},
        comparisons=[{"stocking": [0, 0, 1500] + [0] * 6, "every": 3}],
    ),
    perch_preset(
        "length_limit",
        _GROUP,
        "Would a 200 mm limit help?",
        "The limit leaves more and larger fish in the lake, but anglers take fewer home.",
        survival=[0.7] * 4 + [0.4] * 5,
        question="Would a 200 mm minimum length improve the perch fishery?",
        baseline=_ANGLING,
        management=_ANGLING | {"keep": [[200, None]]},
        comparisons=[_ANGLING | {"keep": [[None, 170], [250, None]]}],
        goal={"target": "yield", "spr_floor": 0.75},
    ),
    example(
        {"model": "length", "biology": {}, "calibration": {}},
        _GROUP,
        "growth_data",
        "A lake from growth data",
        "An invented panfish. In this model, crowding makes it grow far slower than was entered.",
        baseline=_ANGLING,
        management=_ANGLING | {"keep": [[200, None]]},
        view={"manager_tab": "lake"},
    ),
]
