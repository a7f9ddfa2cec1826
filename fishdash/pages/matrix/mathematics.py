"""The projection matrix and what follows from it, with the population's own numbers."""

from dash.development.base_component import Component

from fishdash.figures.format import against_one, number
from fishdash.pages.matrix.sentences import equation
from fishdash.scenario.matrix.result import MatrixResult
from fishdash.ui.mathematics import section, written_matrix


def mathematics(result: MatrixResult) -> list[Component]:
    found, conditions = result.demography, result.conditions
    changing = conditions.varies or conditions.crowded
    left_out = " Crowding and changes over time are left out here." if changing else ""
    if result.scenario.table:
        left_out += (
            " Births in A include the survival between the count and the next spawning or count, "
            "so they differ from the table's."
        )
    r0 = "undefined" if found.r0 is None else number(found.r0, 4)
    return [
        section(
            "One step",
            "U holds the survivals, and the other matrix the births." + left_out,
            "n(t + 1) = A n(t),    A = U + F",
        ),
        written_matrix("A", found.matrix, result.names),
        section(
            "The rate of increase",
            "λ is the largest eigenvalue of A, a root of the equation below. The stable stage "
            "is w, and the reproductive value is v.",
            f"A w = λ w,    v A = λ v,    λ = {against_one(found.growth, 6)}",
            *equation(result),
        ),
        section(
            "A lifetime, and what matters",
            "R0 is the largest eigenvalue, ρ, of the matrix of lifetime births. Each elasticity "
            "is a share of λ.",
            f"R_{{0}} = ρ(F (I − U)^{{−1}}) = {r0}",
            "∂λ/∂a_{ij} = v_{i} w_{j} / (v · w),    e_{ij} = (a_{ij} / λ) ∂λ/∂a_{ij}",
        ),
    ]
