"""A 9 × 9 matrix against matpopmod (`pip install matpopmod`), and a slider on 101 stages."""

import json
import sys

import matpopmod
import numpy as np
from drag import LEAST_REPAINTS, watch_drag
from harness import ROOT, chromium, dashboard
from timing import compare, seconds

import fishdash
from fishdash.model.matrix.demography import Demography
from fishdash.scenario import catalogue, files

PERCH = fishdash.preset("case_3")
SURVIVAL = np.diag(np.array(PERCH["survival"]) / 2) + np.diag(
    np.array(PERCH["survival"][:-1]) / 2, -1
)
FECUNDITY = np.outer(np.eye(9)[0], PERCH["fecundity"])
REFERENCE = ROOT.parent / "shared" / "reference" / "matrix_cases.json"


def ours() -> list[object]:
    found = Demography(SURVIVAL + FECUNDITY, SURVIVAL, FECUNDITY)
    spectrum = found.spectrum
    vectors = [found.stable_stage, found.reproductive_value, found.sensitivity, found.elasticity]
    rest = [found.life_expectancy, spectrum.eigenvalues, spectrum.period, spectrum.reducible]
    return [found.growth, found.r0, found.generation_time, spectrum.damping_ratio, *vectors, *rest]


def theirs() -> list[object]:
    found = matpopmod.MPM(S=SURVIVAL, F=FECUNDITY)
    vectors = [found.w, found.v, found.sensitivities, found.elasticities]
    rest = [
        found.remaining_life_expectancy,
        found.eigenvalues,
        found.index_of_imprimitivity,
        found.irreducible,
    ]
    return [found.lmbd, found.R0, found.T_R0, found.damping_ratio, *vectors, *rest]


if __name__ == "__main__":
    np.testing.assert_allclose(np.array(ours()[:4], float), np.array(theirs()[:4], float))
    met = compare("9 × 9 analysis", seconds(ours, 301), seconds(theirs, 301), 1)
    if not REFERENCE.exists():
        sys.exit(f"The sturgeon's matrix is not kept here: {REFERENCE} is absent.")
    sturgeon = catalogue.parse(
        json.loads(REFERENCE.read_text("utf-8"))["beluga_sturgeon"]["scenario"]
    )
    with dashboard() as url, chromium() as browser:
        repaints = [
            len(watch_drag(browser, f"{url}matrix{link}", slider, "projection").frames)
            for link, slider in (
                (f"#s={files.to_link(sturgeon)}", "Stage 2 → Stage 3"),
                ("", "Survival, age 1"),
            )
        ]
    print(
        f"Two-second drag: {repaints[0]} repaints on 101 stages (target {LEAST_REPAINTS}), against "
        f"{repaints[1]} on 5"
    )
    sys.exit(not met or repaints[0] < LEAST_REPAINTS)
