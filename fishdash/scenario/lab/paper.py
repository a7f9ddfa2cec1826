"""The figures of Zollicoffer (2021): the numbers that it prints, and ours for the same lakes."""

import json
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from fishdash.model.lab.starts import Runs, follow_all
from fishdash.model.length.trajectory import simulate
from fishdash.scenario.length.presets import PRESETS
from fishdash.scenario.length.result import LengthResult, LengthScenario

APPENDIX = json.loads(files(__package__).joinpath("appendix.json").read_bytes())
"""The starting and final populations printed in Figures 5 and 7."""

LAKES = {
    "1": "case_1",
    "2": "case_2",
    "3": "case_3",
    "4": "sweep",
    "5": "appendix_case_1",
    "7": "appendix_case_3",
}
_AS_PRINTED = {"panels": "stacked", "measure": "numbers", "sweep": "paper", "sweep_scale": "linear"}


class Comparison(NamedTuple):
    """`digits` is how many significant ones the paper prints."""

    name: str
    printed: float
    ours: float
    digits: int


@cache
def lake_of(figure: str, **values: float) -> LengthResult:
    (scenario,) = (each.scenario for each in PRESETS if each.key == LAKES[figure])
    tab = "sweep" if figure == "4" else "time"
    return LengthScenario.check(scenario | values | {"view": _AS_PRINTED | {"tab": tab}}).run()


@cache
def printed_runs(figure: str) -> Runs:
    result = lake_of(figure)
    return follow_all(result.lake, result.analysis, np.array(APPENDIX[figure]["initial"]))


@cache
def comparisons(figure: str) -> list[Comparison]:
    result = lake_of(figure)
    match figure:
        case "1":
            return [Comparison("ρ(A₁)", 0.777272, result.rho_a1, 6)]
        case "2":
            limit = lake_of(figure, steps=5000).trajectory.population[-1, 2]
            return [
                Comparison("ρ(A₀)", 1.007207, result.rho_a0, 7),
                Comparison("Limit of class 2", 6.2985e6, limit, 5),
            ]
        case "3":
            return _radii(result, 0.707258, 1.149390)
        case "4":
            return [
                *_radii(lake_of(figure, alpha=0.455), 0.532369, 1.000507),
                *_radii(lake_of(figure, alpha=0.56875), 0.418629, 0.807852),
            ]
        case "5":
            runs = zip(APPENDIX[figure]["initial"], APPENDIX[figure]["final"], strict=True)
            return [
                Comparison(f"Start {i + 1}, class 0", final[0], _when_still(result, start), 3)
                for i, (start, final) in enumerate(runs)
            ]
    limits = zip(APPENDIX[figure]["limit"], result.analysis.equilibria[0].population, strict=True)
    return [Comparison(f"Limit of class {i}", *pair, 7) for i, pair in enumerate(limits)]


def _radii(result: LengthResult, packed: float, empty: float) -> list[Comparison]:
    at = f" at α = {result.scenario.alpha}" if result.scenario.alpha else ""
    return [
        Comparison(f"ρ(A₀){at}", packed, result.rho_a0, 6),
        Comparison(f"ρ(A₁){at}", empty, result.rho_a1, 6 + (empty > 1)),
    ]


def _when_still(result: LengthResult, start: list[float]) -> float:
    """The newborn at the first step in which no class changes by 1e-12."""
    rows = simulate(result.lake, np.array(start), 300).population
    return float(rows[1 + np.argmax(np.abs(np.diff(rows, axis=0)).max(axis=1) < 1e-12), 0])
