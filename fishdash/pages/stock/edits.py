"""The changes that the page's buttons and lists make to a scenario."""

import math
from typing import Any

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.stock.fleet import LANDS_NOTHING
from fishdash.scenario.stock.growth import Growth
from fishdash.scenario.stock.inputs import MOST_FLEETS, StockInputs
from fishdash.scenario.stock.result import StockResult
from fishdash.ui.actions import own_name
from fishdash.ui.page import Done


def complete(scenario: StockInputs) -> dict[str, Any]:
    """Every list that a grid shows. A curve's table follows it, to start from if it is edited."""
    fleets = [fleet.model_dump(exclude_none=True) for fleet in scenario.fleets]
    for values, fleet in zip(fleets, scenario.fleets, strict=True):
        if fleet.shape != "table":
            values["selectivity"] = fleet.selected(scenario.ages).round(4).tolist()
    wanted: dict[str, Any] = {
        "fleets": fleets,
        "growth": (scenario.growth or Growth()).model_dump(),
        "projection": {"deviations": [0.0] * len(scenario.weight)}
        | scenario.projection.model_dump(exclude_none=True),
        "view": scenario.view.model_dump() | {"fleet": f"fleets.{scenario.chosen_fleet}"},
    }
    present = scenario.to_dict()
    return {key: value for key, value in wanted.items() if present.get(key) != value}


def _with_fleets(result: StockResult, fleets: list[dict[str, Any]], chosen: int) -> Done:
    view = result.view.model_dump() | {"fleet": f"fleets.{chosen}"}
    return Done({"fleets": fleets, "view": view})


def _edited(result: StockResult, **values: Any) -> Done:
    fleets, chosen = result.scenario.to_dict()["fleets"], result.scenario.chosen_fleet
    fleets[chosen] |= values
    return _with_fleets(result, fleets, chosen)


def add_fleet(result: StockResult, _: None) -> Done:
    fleets = result.scenario.to_dict()["fleets"]
    if len(fleets) == MOST_FLEETS:
        raise ScenarioError(f"There are already {MOST_FLEETS} fleets.")
    middle = float(result.scenario.ages[len(result.scenario.ages) // 4])
    new = {"f": 0.05, "shape": "logistic", "age_50": middle, "peak": middle}
    return _with_fleets(result, [*fleets, new], len(fleets))


def remove_fleet(result: StockResult, _: None) -> Done:
    fleets = result.scenario.to_dict()["fleets"]
    if len(fleets) == 1:
        raise ScenarioError("One fleet always stays. Set its F to 0 for no fishing.")
    del fleets[result.scenario.chosen_fleet]
    return _with_fleets(result, fleets, 0)


def set_given(result: StockResult, given: str) -> Done:
    """Give the fleet's F or its catch, starting from the value that it has now.

    Of two answers for a catch, the one nearer to the F that it came from is taken.
    """
    scenario, chosen = result.scenario, result.scenario.chosen_fleet
    if given != "f" and not scenario.fleets[chosen].lands(scenario.ages, scenario.weight):
        raise ScenarioError(LANDS_NOTHING)
    states = result.solutions or [result.shown]
    state = min(states, key=lambda each: abs(each.f[chosen] - result.view.last_f))
    value = float(f"{(state.f if given == 'f' else state.catch)[chosen]:.5g}")
    changes = dict(_edited(result, **{"f": None, "equilibrium_catch": None, given: value}).changes)
    changes["view"] |= {"last_f": float(state.f[chosen])}
    return Done(changes)


def set_curve_form(result: StockResult, form: str) -> Done:
    """Give the same recruitment curve by its α and K, or by its steepness and R0."""
    stock = result.stock
    values = {"steepness": stock.steepness, "r0": stock.r0}
    if form == "alpha":
        alpha, k = stock.alpha_and_k
        if math.isinf(alpha):
            raise ScenarioError("At a steepness of 1, α is infinite. Lower the steepness first.")
        values = {"alpha": alpha, "k": k}
    rounded = {key: float(f"{value:.6g}") for key, value in values.items()}
    return Done(dict.fromkeys(("steepness", "r0", "alpha", "k")) | rounded)


def set_catch_weight(result: StockResult, source: str) -> Done:
    return _edited(result, catch_weight=result.scenario.weight if source == "own" else None)


def from_growth(result: StockResult, _: None) -> Done:
    scenario = result.scenario
    table = (scenario.growth or Growth()).table(scenario.first_age)
    heaviest = (
        f"The last age weighs {table['weight'][-1]:.3g} kg. With recruits in thousands, biomass "
        "is in tonnes."
    )
    changes = scenario.with_ages(scenario.first_age, table) | own_name(scenario)
    return Done(changes, ["Made the age table", heaviest])
