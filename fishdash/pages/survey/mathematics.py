"""How a survey's estimates are made, with its own numbers."""

from dash.development.base_component import Component

from fishdash.figures.format import number
from fishdash.scenario.survey.result import SurveyResult
from fishdash.ui.mathematics import section


def mathematics(result: SurveyResult) -> list[Component]:
    found = {key: number(each.value, 4) for key, each in result.findings.estimates.items()}
    parts = [
        section(
            "Growth and weight",
            "Both are by least squares, in millimetres and grams. Each aged fish stands for all "
            "the fish of its length bin.",
            f"L = {found.get('linf', 'L∞')} (1 − e^{{−{found.get('k', 'K')} (age − t₀)}})",
            f"log₁₀ W = {found.get('log10_a', 'log₁₀ a')} + {found.get('b', 'b')} log₁₀ L",
        ),
        section(
            "The catch curve",
            "An age-length key gives the fish C at each age. Chapman and Robson count ages from "
            "the first that is used.",
            "n = Σ C,    T = Σ age C,    S = T / (n + T − 1)",
            "Z = −ln S − (n − 1)(n − 2) / (n (T + 1)(n + T − 1))",
        ),
    ]
    if lake := result.lake:
        sd = number(lake.fit.year_class_sd, 2)
        parts.append(
            section(
                "The fitted lake",
                "N(a, L) is the fish of each age and length in a lake at rest under today's rule, "
                "times the strength of their year class. The fit finds the growth and fishing "
                "that make the survey likeliest.",
                "A trusted length: Σ_{a} N(a, L) / Σ_{a, L ≥ L₀} N(a, L),    L₀ = "
                f"{number(lake.settings.sampled_from)} mm",
                "An age, given its length: N(a, L) / Σ_{a} N(a, L)",
                f"The log strengths have a standard deviation of {sd}",
            )
        )
    return parts
