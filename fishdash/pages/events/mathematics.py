"""What an event does in the equations, with the lake's own numbers."""

import math

from dash.development.base_component import Component

from fishdash.figures.format import against_one, number
from fishdash.pages.fishery.mathematics import mathematics as of_the_lake
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.ui.mathematics import section


def mathematics(result: FisheryResult) -> list[Component]:
    growth = float(result.managed.with_events.growth_when_empty[0])
    found = [f"ρ = {against_one(growth)}"] if math.isfinite(growth) else []
    return [
        section(
            "Events",
            "A die-off takes its share at the start of a year. Each survival factor s changes M at "
            "the lengths that it reaches, and the factor y on the young multiplies wild recruits. "
            "Today's lake, and so its recruitment curve, stay as they are.",
            f"M = max(0, {number(result.scenario.natural_mortality)} − Σ ln s)",
            "recruits = y R + stocked",
        ),
        section(
            "Increase when empty, and the margin",
            "E(a) is what one recruit spawns at age a in a nearly empty lake, with the changes "
            "that last. A cut of α to every survival multiplies ρ by 1 − α. Below 1, the lake "
            "collapses.",
            "Σ κ y (E(a) / φ₀) ρ^{−a} = 1,    margin = 1 − 1 / ρ",
            *found,
        ),
        *of_the_lake(result),
    ]
