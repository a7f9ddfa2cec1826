"""Everything on the stock page that changes with the scenario, but for the charts."""

import math

import numpy as np
from dash.development.base_component import Component

from fishdash.figures.format import listed, number, per_cent
from fishdash.figures.stock import fleet_names, point_names
from fishdash.figures.theme import Theme
from fishdash.model.stock.effort import FishingPattern
from fishdash.model.stock.status import OVERFISHED_BELOW
from fishdash.scenario.stock.result import StockResult
from fishdash.ui.cards import gauge, plain_table, reading
from fishdash.ui.controls import (
    CURVES,
    bound,
    children_props,
    select_options,
    shown_when,
    slider_span,
)
from fishdash.ui.markup import Element
from fishdash.ui.page import Props

FLEET = "{view.fleet}"


def updates(result: StockResult, theme: Theme) -> Props:
    scenario, projection = result.scenario, result.scenario.projection
    fleet, names = scenario.fleets[scenario.chosen_fleet], fleet_names(result)
    given = "f" if fleet.f is not None else "equilibrium_catch"
    children: dict[str, object] = {"answer": answer(result), "reason": _reason(result)}
    children |= _indicators(result) | _curve(result) | {"more-state": _more_settings(result)}
    curve_form = "alpha" if scenario.alpha else "steepness"
    if result.view.tab == "yield":
        children |= {"points": _points(result), "fleet-table": _fleets(result)}
    elif result.view.tab == "projection":
        short = result.first_shortfall
        too_small = f"From year {short}, the stock is too small to give that catch."
        children["shortfall"] = "" if short is None else too_small
    ages = [f"{age:g}" for age in scenario.ages]
    if scenario.plus_group:
        ages[-1] += "+"
    shown = {
        **{key: given == key for key in ("f", "equilibrium_catch")},
        **{shape: fleet.shape == shape for shape in ("table", "logistic", "dome")},
        **{f"{shape}-spread": fleet.shape == shape for shape in ("logistic", "dome")},
        **{key: curve_form == key for key in ("steepness", "alpha")},
        **{f"under-{key}": projection.under == key for key in ("f", "catch")},
        "own-weights": fleet.catch_weight is not None,
        "typed-deviations": projection.seed is None,
    }
    fleets = select_options({f"fleets.{i}": name for i, name in enumerate(names)})
    catch_span = slider_span(_most_alone(result) if given != "f" else 1)
    age_span = {"max": float(scenario.ages[-1] + 1)}
    return [
        *children_props(children),
        (bound("view.fleet", "choice"), {"data": fleets}),
        ({"act": "curve_form"}, {"value": curve_form}),
        ({"act": "given"}, {"value": given}),
        ({"act": "catch_weight"}, {"value": "own" if fleet.catch_weight else "stock"}),
        (bound(f"{FLEET}.equilibrium_catch", "slider"), catch_span),
        *((bound(f"{FLEET}.{key}", "slider"), age_span) for key in ("age_50", "peak")),
        ("row-names", dict.fromkeys(("ages", "selectivity", "catch-weight", "deviations"), ages)),
        *shown_when(shown),
    ]


def _curve(result: StockResult) -> dict[str, str]:
    """The recruitment curve as it was given, and the same curve in the other form."""
    stock, (alpha, k) = result.stock, result.stock.alpha_and_k
    formula = "R = α S exp(−S / K)" if stock.ricker else "R = α S / (1 + S / K)"
    by_steepness = f"steepness {number(stock.steepness)} and R0 = {number(stock.r0)}"
    if result.scenario.alpha:
        given = f"α = {number(alpha)} and K = {_weight(result, k)}"
        at_k = "peak" if stock.ricker else "are half of their most"
        note = (
            f"R is the recruits from a spawning biomass S. They {at_k} at S = K. For these ages, "
            f"that is {by_steepness}."
        )
    elif math.isinf(alpha):
        given, note = by_steepness, "Any spawning at all gives R0, so there is no α or K."
    else:
        given = by_steepness
        note = f"That is {formula}, with α = {number(alpha)} and K = {_weight(result, k)}."
    name = CURVES[result.scenario.recruitment]
    return {"curve-state": f"{name}, {given}", "curve-formula": formula, "curve-note": note}


def _more_settings(result: StockResult) -> str:
    scenario = result.scenario
    fleet = scenario.fleets[scenario.chosen_fleet]
    shapes = {
        "table": "selectivity from a table",
        "logistic": f"logistic selectivity (spread {fleet.spread:g})",
        "dome": f"domed selectivity (rise {fleet.rise:g}, fall {fleet.fall:g})",
    }
    return f"{shapes[fleet.shape]}, target SPR {per_cent(scenario.target_spr, 3)}"


def _weight(result: StockResult, value: float) -> str:
    return f"{number(value)}\u00a0{result.scenario.biomass_unit}".strip()


def _most_alone(result: StockResult) -> float:
    """Somewhat more than the chosen fleet could catch by itself, which no drag changes."""
    alone = FishingPattern(result.stock, np.eye(len(result.wanted))[result.scenario.chosen_fleet])
    return 1.1 * float(alone.at(np.geomspace(0.005, 20, 80)).catch.sum(axis=1).max())


def answer(result: StockResult) -> str:
    state = result.shown
    f, catch = result.apical(state), _weight(result, float(state.catch.sum()))
    if not result.solutions:
        return (
            f"No fishing can keep up that catch. The most is {catch} a year, at an F of "
            f"{number(f)}."
        )
    if state.recruits == 0:
        return f"At an F of {number(f)} the stock collapses: too few fish live to spawn."
    stable, long_run = result.stability
    if long_run and (long_run.oscillates or not stable):
        why = "Your start does not settle" if stable else "The stock's equilibrium is unstable"
        if not long_run.oscillates:
            return f"{why}: it swings until no fish is left."
        swing = f"between {number(long_run.low)} and {_weight(result, long_run.high)}"
        if not state.catch.any():
            return f"{why}: its spawning biomass keeps swinging {swing}."
        return f"{why}: the catch swings {swing} a year, and does not hold at {catch}."
    if f == 0:
        return "The stock is unfished."
    status = (result.status or "fished").replace("_", " ")
    if result.overfishing:
        status += " and overfishing goes on" if status == "overfished" else ", with overfishing"
    gives = f"it yields {catch} a year" if state.catch.any() else "nothing is landed"
    depletion = per_cent(result.stock.depletion(state))
    return f"The stock is {status}: {gives}, with {depletion} of its unfished spawners."


def _reason(result: StockResult) -> str:
    points, parts = result.reference_points, []
    if result.wanted.any() and result.solutions:
        parts.append(f"That catch takes an F of {number(result.apical(result.shown))}.")
    for other in result.solutions[1:2]:
        left = per_cent(result.stock.depletion(other))
        parts.append(
            f"An F of {number(result.apical(other))} gives it too, but leaves {left} of "
            "the spawners."
        )
    if not result.pattern.lands:
        parts.append("With nothing landed, there is no MSY to judge it by.")
    elif math.isnan(points["fmsy"]):
        parts.append("Yield has no maximum here, so there is no MSY to judge it by.")
    elif not result.solutions[1:]:
        best = f"{_weight(result, points['msy'])}, at an F of {number(points['fmsy'])}"
        parts.append(
            f"The best lasting yield is {best}."
            if result.msy_is_stable
            else f"The best yield at equilibrium is {best}, but the stock would swing around it."
        )
    if result.overfishing and result.status != "collapsed":
        parts.append("Overfishing means an F above that of the best yield.")
    if result.status == "overfished":
        parts.append(
            f"Overfished means having under {per_cent(OVERFISHED_BELOW)} of the spawners that "
            "the best yield would leave."
        )
    if result.pattern.lands and (idle := [fleet_names(result)[k] for k in result.discarding]):
        parts.append(f"Nothing is landed by {listed(idle)}, but those deaths count.")
    return " ".join(parts)


def _indicators(result: StockResult) -> dict[str, list[Element]]:
    state, stock, (fishing, spawners) = result.shown, result.stock, result.against_msy
    f, spawning = result.apical(state), float(state.spawning_biomass)
    recruits, spr = float(state.recruits), float(state.spr)

    def against(text: str, ratio: float, of: str) -> list[Element]:
        if math.isnan(ratio):
            return reading(text, "there is no MSY")
        return reading(text, f"{number(ratio)} × {of}", gauge(ratio))

    return {
        "fishing": against(number(f), fishing, "Fmsy"),
        "spawning": against(_weight(result, spawning), spawners, "that at the best yield"),
        "recruits": reading(number(recruits), f"{per_cent(recruits / stock.r0)} of the unfished"),
        "spr": reading(per_cent(spr), f"it collapses below {per_cent(stock.crash_spr)}"),
    }


def _points(result: StockResult) -> Component:
    meanings = {
        "f01": "Yield per recruit rises a tenth as fast as at first",
        "fmax": "The most yield per recruit",
        "f_spr": "Spawning per recruit is at the chosen share",
        "fmsy": "The most lasting yield, MSY",
        "fcrash": "The stock collapses",
    }
    why, rows = result.undefined(), []
    for key, name in point_names(result).items():
        if key in why:
            rows.append([name, f"None: {why[key]}", "–", "–", "–"])
            continue
        f = result.reference_points[key]
        # Just past Fcrash, so that rounding leaves no fish.
        state = result.pattern.at(f * (1 + 1e-9) if key == "fcrash" else f)
        values = f, float(state.catch.sum()), float(state.spawning_biomass)
        rows.append([name, meanings[key], *(number(each, 4) for each in values)])
    heads = ["Point", "Where", "F at the most fished age", "Yield", "Spawning biomass"]
    return plain_table(heads, rows)


def _fleets(result: StockResult) -> Component:
    state, names = result.shown, fleet_names(result)
    heads = ["Fleet", "F", "Catch" if result.solutions else "Most catch"]
    rows = [
        [name, number(state.f[k], 4), number(state.catch[k], 4)] for k, name in enumerate(names)
    ]
    if others := result.solutions[1:]:
        heads.append("F, other answer")
        for k, row in enumerate(rows):
            row.append(listed(number(each.f[k], 4) for each in others))
    return plain_table(heads, rows)
