"""The general equilibrium's equations, with the stock's own numbers."""

from dash.development.base_component import Component

from fishdash.figures.format import number
from fishdash.scenario.equilibrium.result import EquilibriumResult
from fishdash.ui.mathematics import section, written_matrix


def mathematics(result: EquilibriumResult) -> list[Component]:
    curve, equilibrium = result.stock.recruitment, result.equilibrium
    parts = [
        section(
            "One year",
            "A moves the survivors among the categories, and r shares out each recruit. The "
            "spawning B is the numbers x, weighted by c.",
            "x′ = A x + r R(B),    B = c · x",
            "R(B) = a B e^{−b B}" if curve.ricker else "R(B) = a B / (1 + b B)",
            f"a = {number(curve.slope, 4)},    b = {number(curve.density, 4)}",
        ),
        written_matrix("A", result.stock.transition, result.names),
    ]
    if equilibrium is None:
        return [*parts, section("At rest", "A category never dies, so I − A has no inverse.")]
    solved = "ln(a φ) / (b φ)" if curve.ricker else "(a φ − 1) / (b φ)"
    rest = section(
        "At rest",
        "One recruit a year sustains the numbers y, and the spawning φ. At the equilibrium, the "
        "stock-recruit curve crosses the replacement line R = B / φ.",
        f"y = (I − A)^{{−1}} r,    φ = c · y = {number(equilibrium.phi, 4)}",
        f"a φ = {number(equilibrium.replacement, 4)}",
        f"R* = {solved} = {number(equilibrium.recruits, 4)},    x* = R* y"
        if equilibrium.recruits
        else "R* = 0, since a φ ≤ 1",
    )
    return [*parts, rest]
