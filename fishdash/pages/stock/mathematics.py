"""The fished equilibrium's equations, with the stock's own numbers."""

import math

from dash.development.base_component import Component

from fishdash.figures.format import number
from fishdash.model.stock.equilibrium import Stock
from fishdash.scenario.stock.result import StockResult
from fishdash.ui.cards import plain_table
from fishdash.ui.mathematics import section


def _alpha_and_k(stock: Stock) -> list[Component]:
    alpha, k = stock.alpha_and_k
    if math.isinf(alpha):
        return []
    curve, ratio, divisor = "α S / (1 + S / K)", "4 h / (1 − h)", "(c − 1)"
    if stock.ricker:
        curve, ratio, divisor = "α S e^{−S / K}", "(5 h)^{1.25}", "ln(c)"
    return [
        section(
            "The same curve, by α and K",
            "S is the spawning biomass. Unfished, a recruit in a nearly empty stock leaves c "
            "recruits.",
            f"R = {curve},    c = {ratio} = {number(stock.compensation, 4)}",
            f"α = c / φ_{{0}} = {number(alpha, 4)},    "
            f"K = R_{{0}} φ_{{0}} / {divisor} = {number(k, 4)}",
        )
    ]


def mathematics(result: StockResult) -> list[Component]:
    stock, state = result.stock, result.shown
    fishing = state.f @ stock.selectivity
    columns = (stock.mortality, fishing, state.survivorship, stock.fecundity)
    rows = [
        [str(age), *map(number, values)]
        for age, values in enumerate(zip(*columns, strict=True), start=result.scenario.first_age)
    ]
    curve = (
        "R = R_{0} (1 + ln(q) / (1.25 ln(5 h))) / q"
        if stock.ricker
        else "R = R_{0} (4 h q − (1 − h)) / ((5 h − 1) q)"
    )
    plus_group = " The plus group's l is divided by 1 − exp(−Z)." if stock.plus_group else ""
    phi = float(state.spawning_per_recruit)
    return [
        section(
            "One recruit's life",
            "Each fleet's F falls on the ages by its selectivity s. Of one recruit, l is alive "
            "at each age." + plus_group,
            "Z_{a} = M_{a} + Σ F s_{a},    l_{a+1} = l_{a} e^{−Z}",
        ),
        plain_table(["Age", "M", "Σ F s", "l", "Weight × maturity, m"], rows),
        section(
            "Spawning and recruits",
            "Spawning comes a part t of the way through the year. The SPR, q, and the "
            "steepness h give the recruits, or none if the formula is below 0.",
            f"φ = Σ l_{{a}} m_{{a}} e^{{−t Z}} = {number(phi, 4)},    t = "
            f"{number(stock.spawn_time)}",
            f"q = φ / φ_{{0}} = {number(phi, 4)} / {number(stock.phi0, 4)} = "
            f"{number(float(state.spr), 4)}",
            curve,
            f"h = {number(stock.steepness)},    R_{{0}} = {number(stock.r0, 4)},    R = "
            f"{number(float(state.recruits), 4)}",
        ),
        *_alpha_and_k(stock),
        section(
            "The catch",
            "Baranov's equation gives each fleet its share of the deaths, by weight w.",
            f"C = R Σ l_{{a}} w_{{a}} (F s_{{a}} / Z_{{a}}) (1 − e^{{−Z}}) = "
            f"{number(state.catch.sum(), 4)} in all",
        ),
    ]
