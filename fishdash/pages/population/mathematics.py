"""The logistic equations, with the population's own numbers."""

from dash.development.base_component import Component

from fishdash.figures.format import against_one, number
from fishdash.scenario.population.result import PopulationResult
from fishdash.ui.cards import plain_table
from fishdash.ui.mathematics import section

_EQUATIONS = {
    "continuous": "dN/dt = {r} N (1 − {lagged} / {k}) − {effort} N − {quota}",
    "yearly": "N′ = N + {r} N (1 − {lagged} / {k}) − {effort} N − {quota}",
    "ricker": "N′ = N exp({r} (1 − {lagged} / {k})) − {effort} N − {quota}",
}


def mathematics(result: PopulationResult) -> list[Component]:
    scenario = result.scenario
    equation, lagged = _EQUATIONS[scenario.form], f"N_{{t−{scenario.lag}}}" if scenario.lag else "N"
    keys = "r", "k", "effort", "quota"
    values = {key: number(getattr(scenario, key), 4) for key in keys}
    msy = "MSY = r K / 4"
    if scenario.form == "ricker":
        msy = "MSY = the peak of N (exp(r (1 − N / K)) − 1)"
    rows = [
        [number(each.size, 4), against_one(each.multiplier), "Yes" if each.stable else "No"]
        for each in result.equilibria
    ]
    return [
        section(
            "The model",
            "N is the number of fish, and N′ is next year's. It never falls below 0. Before the "
            "start, it is taken to have been steady.",
            equation.format(r="r", k="K", effort="effort", quota="quota", lagged=lagged),
            equation.format(**values, lagged=lagged),
        ),
        section(
            "Maximum sustainable yield",
            "The largest natural increase, which is the most that can be taken for ever.",
            f"{msy} = {number(result.msy, 4)}",
        ),
        section(
            "Equilibria",
            "The sizes at which the natural increase equals the harvest. A small disturbance "
            "grows by the multiplier each year, so an equilibrium is stable if that is under 1.",
        ),
        plain_table(["Fish", "Multiplier", "Stable"], rows or [["None", "–", "–"]]),
    ]
