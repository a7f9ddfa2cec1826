"""A simulated stock, whose truth is known."""

from functools import partial
from typing import Any

import numpy as np

from fishdash.model.curves import logistic
from fishdash.model.numerics import Floats
from fishdash.model.vpa import simulate
from fishdash.scenario.preset import example
from fishdash.scenario.stock.growth import Growth

_YEARS, _MORTALITY = 30, 0.2
_AGES = np.arange(1.0, 9)

EXAMPLE_KEY = {
    "first_age": 1,
    "lengths": [20, 30, 40, 50, 60, 70, 80, 90],
    "counts": [300, 900, 1100, 700, 350, 160, 60, 15],
    "aged": [
        [18, 2, 0, 0, 0, 0, 0, 0],
        [3, 15, 2, 0, 0, 0, 0, 0],
        [0, 9, 10, 1, 0, 0, 0, 0],
        [0, 0, 11, 8, 1, 0, 0, 0],
        [0, 0, 1, 9, 8, 2, 0, 0],
        [0, 0, 0, 1, 6, 8, 4, 1],
        [0, 0, 0, 0, 1, 3, 7, 9],
        [0, 0, 0, 0, 0, 0, 0, 0],
    ],
}


def _rounded(table: Floats) -> list[list[float]]:
    return [[float(f"{value:.6g}") for value in row] for row in table]


def _simulated() -> dict[str, Any]:
    """Fishing rises, then is cut back. Recruitment swings in a fixed, uneven pattern."""
    time = np.arange(_YEARS + len(_AGES) + 30)
    recruits = 8000 * np.exp(0.45 * np.sin(2.4 * time) + 0.35 * np.sin(time**2 / 7))
    apical = np.interp(time - time[-_YEARS], [0, 16, 22, _YEARS - 1], [0.25, 0.8, 0.7, 0.3])
    f = np.outer(apical, np.minimum(logistic(_AGES, 2.2, 1.5) / 0.99, 1))
    numbers, catch = simulate(recruits, f, _MORTALITY)
    numbers, catch, f = numbers[-_YEARS:], catch[-_YEARS:], f[-_YEARS:]
    table = Growth(last_age=len(_AGES)).table(1)
    return {
        "first_year": 1995,
        "first_age": 1,
        "catch": _rounded(catch),
        "natural_mortality": _MORTALITY,
        "terminal_f": _rounded(f[-1:])[0],
        "plus_group": True,
        "stock_weight": table["weight"],
        "maturity": table["maturity"],
        "counted_in": "thousands",
        "truth": {"numbers": _rounded(numbers), "f": _rounded(f)},
    }


_STOCK = _simulated()
_preset = partial(example, {"model": "vpa"} | _STOCK, "A simulated stock")

PRESETS = [
    _preset(
        "simulated_stock",
        "A stock whose truth is known",
        "The last year's F is guessed twice too high. Set its slider to 1, and the "
        "truth comes back.",
        terminal_f_factor=2,
    ),
    _preset(
        "missing_year",
        "A year without catch records",
        "Every cohort alive before 2003 runs into the gap. Give an F after a gap to get them back.",
        catch=[[None] * len(row) if year == 8 else row for year, row in enumerate(_STOCK["catch"])],
        view={"tab": "cohorts"},
    ),
    _preset(
        "whiting_cohort",
        "One cohort, step by step",
        "North Sea whiting of 1974 (ICES). Move the last F: the young ages hardly change.",
        view={"tab": "cohort"},
    ),
]
