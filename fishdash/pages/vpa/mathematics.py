"""The VPA's equations, with the numbers of the cohort that is traced."""

import numpy as np
from dash.development.base_component import Component

from fishdash.figures.format import number
from fishdash.scenario.vpa.result import VpaResult
from fishdash.ui.cards import plain_table
from fishdash.ui.mathematics import section


def mathematics(result: VpaResult) -> list[Component]:
    tables = (result.catch, result.mortality, result.estimate.f, result.estimate.numbers)
    rows = [
        [str(result.years[i]), str(result.ages[j]), *(number(each[i, j], 4) for each in tables)]
        for i, j in np.argwhere(result.traced_cells())[::-1]
    ]
    together = " The plus group and the age before it are solved together, with one F."
    plus_group = together if result.plus_group else ""
    return [
        section(
            "Two equations",
            "A cohort shrinks by fishing, F, and by natural deaths, M. The catch is fishing's "
            "share of the deaths.",
            "N_{next} = N e^{−Z},    Z = F + M",
            "C = N (F / Z) (1 − e^{−Z})",
        ),
        section(
            "Backwards",
            "The terminal F gives N in the cohort's last year. In each earlier year, this is "
            "solved for F." + plus_group,
            "C = N_{next} (F / Z) (e^{Z} − 1)",
        ),
        section(
            "Pope's approximation",
            "It takes the whole catch at mid-year.",
            "N ≈ N_{next} e^{M} + C e^{M/2}",
        ),
        section(f"The cohort of {result.traced}", "The tab Cohorts chooses which one this is."),
        plain_table(["Year", "Age", "C", "M", "F", "N"], rows),
    ]
