"""How a survey's estimates are made, with its own numbers."""

from dash.development.base_component import Component

from fishdash.figures.format import number
from fishdash.model.survey.ageing import MISSED_RINGS
from fishdash.model.survey.gear import GEARS
from fishdash.scenario.survey.fitted import FittedLake
from fishdash.scenario.survey.result import SurveyResult
from fishdash.scenario.survey.tagging import Tagging, TagReturns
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
        parts.append(_assumed(lake))
    if study := result.scenario.tagging:
        parts.append(_tags(study))
    return parts


def _assumed(lake: FittedLake) -> Component:
    dome, power = GEARS[lake.scenario.gear or "unknown"]
    rings = MISSED_RINGS[lake.scenario.aged_by]
    return section(
        "What looks like fishing",
        "A survey shows Z, but not M, the gear's selectivity s or the share b of later rings that "
        "are missed. Those are drawn from priors, which are our assumptions, and the rest is "
        "fitted to suit. Each is given as a mean ± a standard deviation.",
        f"ln M = ln {number(lake.asked_mortality)} ± {lake.mortality_sd:g}",
        "ln s = p ln(L / L∞) − d (max(0, L / L∞ − 0.6) / 0.4)²",
        f"d = {dome.mean:g} ± {dome.sd:g},    p = {power.mean:g} ± {power.sd:g}",
        f"Age read = a − b max(0, a − {lake.reliable_to}),    b = {rings.mean:g} ± {rings.sd:g}",
    )


def _tags(study: Tagging) -> Component:
    equations = [
        f"u = {number(study.exploitation)} ± {number(study.sd, 2)}",
        "In the lake, u = (F × share kept / Z)(1 − e^{−Z})",
    ]
    if isinstance(study, TagReturns):
        equations.insert(
            0,
            f"u = ({study.returned:,} / {study.released:,}) / ({study.reporting_rate:g} × "
            f"(1 − {study.tag_loss:g}) × (1 − {study.tagging_deaths:g}))",
        )
    return section(
        "The tagging study",
        "The exploitation u is the share of legal fish kept in a year. Tag returns are corrected "
        "for reporting, tag loss and tagging deaths. With Z from the survey, u gives F and so M.",
        *equations,
    )
