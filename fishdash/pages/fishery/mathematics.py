"""The fishery's equations, with the lake's own numbers."""

from dash.development.base_component import Component

from fishdash.figures.format import number
from fishdash.model.fishery.mortality import instantaneous_rate
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.ui.mathematics import section


def mathematics(result: FisheryResult) -> list[Component]:
    scenario, managed = result.scenario, result.managed
    growth, lake, row = scenario.growth, managed.model.lakes, managed.chosen
    f = instantaneous_rate(managed.arrays.capture_rate)[row]
    bag = managed.long_run.measures["bag"][row]
    curves = {
        "beverton_holt": "R = R₁ c x / (1 + (c − 1) x)",
        "ricker": "R = R₁ x c^{1 − x}",
    }
    recruitment = ["R = R₁"]
    if result.scenario.follows_spawning:
        today = f"x = E / E₁,    c = κ E₁ / (φ₀ R₁) = {number(lake.compensation_today[0])}"
        recruitment = [today, curves[scenario.recruitment.form]]
    return [
        section(
            "Growth",
            "Each fish keeps its own factor g for life. Lengths are in millimetres, and weights "
            "in grams.",
            f"L = g × {number(growth.linf, 4)} (1 − e^{{−{number(growth.k)} (age − t₀)}}),    t₀ "
            f"= {number(growth.t0)}",
            f"g = 1 + {number(growth.cv)} z,    W = 10^{{{number(scenario.weight.log10_a, 4)}}} "
            f"L^{{{number(scenario.weight.b, 4)}}}",
        ),
        section(
            "Death under the chosen rule",
            "Anglers catch fish at the rate F. They keep a share of them, and a share d of the "
            "rest die.",
            "Z = M + F (kept + d (1 − kept)) + removal",
            f"M = {number(scenario.natural_mortality)},    F = −ln(1 − capture rate) = {number(f)}",
            f"kept = (1 − released) × bag,    bag = {number(bag)}",
        ),
        section(
            "Recruitment",
            "E is the weight of the spawners, and φ₀ that of one recruit's life with no fishing. A "
            "subscript 1 means today. κ is compensation, and c is how much of it today's lake has "
            "left. Stocked fish are added to R.",
            *recruitment,
        ),
        section(
            "Crowding",
            "Last year's biomass B sets this year's L∞. The long run is where the two agree.",
            f"L∞ = {number(growth.linf, 4)} (1 + {number(scenario.crowding)} (1 − B / B₁))",
        ),
    ]
