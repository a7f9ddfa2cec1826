"""The length model's equations, with the lake's own numbers."""

from dash.development.base_component import Component

from fishdash.figures.format import against_one, number
from fishdash.scenario.length.result import LengthResult
from fishdash.ui.mathematics import section, written_matrix


def mathematics(result: LengthResult) -> list[Component]:
    scenario, lake, found = result.scenario, result.lake, result.analysis.equilibria
    main = max(found, key=lambda each: each.stable, default=None)
    p = main.p if main else 1.0
    where = "at an equilibrium" if main else "as in an empty lake"
    levels = [
        f"p = {number(each.p, 4)}:  B = (1/p − 1) / b = {number(each.biomass, 4)} g,  "
        f"multiplier {against_one(each.multiplier)}"
        for each in found
    ]
    return [
        section(
            "Crowding slows growth",
            "The biomass B sets the chance p that a surviving fish grows into the next class.",
            f"W_{{i}} = {number(scenario.mass_coefficient, 4)} "
            f"L_{{i}}^{{{number(scenario.mass_exponent)}}}"
            " g,    B = Σ W_{i} P_{i}",
            f"p = 1 / (1 + b B),    b = {number(lake.crowding, 4)} per g",
        ),
        section(
            "One year",
            "Each class keeps the survivors that do not grow, and gains those that grow from "
            "the class before. All surviving newborn move on, and none leave the last class.",
            "P′_{0} = Σ f_{i} P_{i}",
            "P′_{j} = s_{j−1} p P_{j−1} + s_{j} (1 − p) P_{j}",
            "P′ = A_{p} P",
        ),
        written_matrix(
            f"A for p = {number(p, 4)}, {where}",
            lake.matrix(p),
            [str(i) for i in range(lake.classes)],
        ),
        section(
            "The two extremes",
            "The spectral radius of A is the yearly factor on numbers, were p to stay fixed.",
            f"ρ(A_{{1}}) = {against_one(result.rho_a1, 6)},    ρ(A_{{0}}) = "
            f"{against_one(result.rho_a0, 6)}",
        ),
        section(
            "Equilibria",
            "The lake is at an equilibrium wherever ρ is exactly 1."
            + ("" if found else " Here there is no such single value of p."),
            *levels,
        ),
    ]
