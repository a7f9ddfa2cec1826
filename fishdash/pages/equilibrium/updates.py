"""Everything on the equilibrium page that changes with the scenario, but for the charts."""

import math
from itertools import compress

from fishdash.figures.format import against_one, listed, number, per_cent, years
from fishdash.figures.theme import Theme
from fishdash.model.long_run import YEARS_FOLLOWED
from fishdash.model.outcomes import UNSETTLED, Outcome, halving_time
from fishdash.scenario.equilibrium.result import EquilibriumResult
from fishdash.ui.cards import gauge, reading
from fishdash.ui.controls import children_props, shown_when
from fishdash.ui.markup import Element
from fishdash.ui.page import Props
from fishdash.ui.rates import rate_props

INDICATORS = ("phi", "recruits", "stability", "margin")


def updates(result: EquilibriumResult, theme: Theme) -> Props:
    scenario, structure = result.scenario, result.scenario.structure
    form = "typed" if structure is None else "sizes" if structure.growth else "ages"
    children = {"answer": answer(result), "reason": _reason(result), **_indicators(result)}
    shown = {
        "beverton_holt": scenario.recruitment.form == "beverton_holt",
        "ricker": scenario.recruitment.form == "ricker",
        "typed": form == "typed",
        "built": form != "typed",
        "ages": form == "ages",
        "sizes": form == "sizes",
        "two-sexes": bool(structure and structure.sexes == 2),
        "movement": bool(structure and structure.shape[0] > 1),
        "start-share": not scenario.initial,
        "start-typed": bool(scenario.initial),
    }
    return [
        *children_props(children),
        ({"act": "form"}, {"value": form}),
        ({"act": "sexes"}, {"value": str(structure.sexes if structure else 1)}),
        ({"act": "start"}, {"value": "typed" if scenario.initial else "share"}),
        ("row-names", {"start": result.names}),
        *shown_when(shown),
        *rate_props(result.view, scenario.rates()),
    ]


def answer(result: EquilibriumResult) -> str:
    if (equilibrium := result.equilibrium) is None or (long_run := result.long_run) is None:
        return f"There is no finite equilibrium: {result.names[result.never_dies]} never dies."
    fish, recruits = number(equilibrium.population.sum()), number(equilibrium.recruits)
    if equilibrium.outcome == "collapse":
        return (
            "The stock collapses: at best, each recruit leaves "
            f"{against_one(equilibrium.replacement, 2)} to replace it."
        )
    swing = f"between {number(long_run.low)} and {number(long_run.high)} fish"
    own = {
        Outcome.COLLAPSE: "dies out" if result.start.any() else "has no fish",
        Outcome.CYCLES: f"keeps swinging {swing}",
        UNSETTLED: f"is still moving {swing} after {YEARS_FOLLOWED:,} years",
    }.get(long_run.outcome)
    if equilibrium.outcome == "cycles":
        return (
            f"The stock does not settle: its equilibrium of {fish} fish is unstable. "
            f"Your start {own}."
        )
    if own:
        return f"Your start {own}. From near {fish} fish, the stock would stay at that level."
    return f"The stock settles at {fish} fish, with {recruits} recruits a year."


def _reason(result: EquilibriumResult) -> str:
    equilibrium, structure, catch = result.equilibrium, result.scenario.structure, result.catch
    if equilibrium is None:
        return "No way leads from it to death, so every fish that reaches it stays for ever."
    if equilibrium.outcome == "collapse":
        return "The replacement line is steeper than the recruitment curve, so they meet only at 0."
    parts = [
        f"In a nearly empty stock, each recruit leaves {number(equilibrium.replacement)} recruits. "
        "Crowding brings that down to 1."
    ]
    if structure and catch is not None and catch.any():
        fished = compress(structure.region_names(), catch)
        where = f", from {listed(fished)}" if 1 < len(catch) < 5 else ""
        parts.append(
            f"The catch at equilibrium is {number(catch.sum())} a year, in the unit of "
            f"the weights{where}."
        )
    return " ".join(parts)


def _indicators(result: EquilibriumResult) -> dict[str, list[Element]]:
    if (equilibrium := result.equilibrium) is None:
        return dict.fromkeys(INDICATORS, reading("Undefined", "there is no equilibrium"))
    multiplier, least = equilibrium.multiplier, 1 / result.stock.recruitment.slope
    if equilibrium.recruits == 0:
        stability = "at 0: the last fish dwindle"
        margin = reading("Past it", f"spawning per recruit must rise to {number(least)}")
    else:
        stability = "stable" if equilibrium.stable else "unstable: each swing is wider"
        if 0 < multiplier < 1:
            stability += f": a nudge halves in {years(halving_time(multiplier))}"
        survival = result.survival_margin
        also = "" if math.isnan(survival) else f", or every survival by {per_cent(survival)}"
        margin = reading(
            per_cent(1 - 1 / equilibrium.replacement),
            f"spawning per recruit can fall this far{also}",
        )
    return {
        "phi": reading(number(equilibrium.phi, 4), f"the stock lasts only above {number(least)}"),
        "recruits": reading(
            number(equilibrium.recruits, 4),
            f"from a spawning stock of {number(equilibrium.spawning_stock)}",
        ),
        "stability": reading(against_one(multiplier), stability, gauge(multiplier)),
        "margin": margin,
    }
