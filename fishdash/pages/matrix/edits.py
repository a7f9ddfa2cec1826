"""The changes that the page's buttons and lists make to a scenario."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fishdash.scenario.base import Part
from fishdash.scenario.catalogue import PRESETS
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.grids import Rate
from fishdash.scenario.matrix.inputs import DEFAULT_START, MatrixInputs
from fishdash.scenario.matrix.result import MatrixResult
from fishdash.tables.matrix import as_whole_matrix, without_form
from fishdash.ui.page import Done
from fishdash.ui.rates import rate_view


def complete(scenario: MatrixInputs) -> dict[str, Any]:
    """Every list that a grid shows, and sliders for the rates."""
    missing: dict[str, Any] = {}
    if table := scenario.table:
        defaults = {"initial": DEFAULT_START}
        if scenario.jensen:
            defaults |= {"fishing": 0.0, "weight": 1.0}
        if lists := _missing_lists(table, defaults, len(table.survival)):
            missing[scenario.form] = table.model_dump() | lists
    else:
        count = len(scenario.matrix or scenario.survival or [])
        missing |= _missing_lists(scenario, {"stages": "", "initial": DEFAULT_START}, count)
    rates = scenario.rates()
    view = scenario.view
    if rates and all(rate.place != view.solved for rate in rates):
        view = view.model_copy(update={"solved": rates[0].place})
        missing["view"] = view.model_dump()
    return missing | rate_view(view, rates)


def _missing_lists(part: Part, defaults: Mapping[str, object], count: int) -> dict[str, Any]:
    return {key: [value] * count for key, value in defaults.items() if not getattr(part, key)}


def solved_rate(result: MatrixResult) -> Rate | None:
    return next((rate for rate in result.rates if rate.place == result.view.solved), None)


def apply_needed(result: MatrixResult, _: None) -> Done:
    rate = solved_rate(result)
    if rate is None or (value := result.break_even(rate).value) is None:
        raise ScenarioError("No value of this rate makes λ equal 1.")
    return Done(result.scenario.with_value(rate.place, float(f"{value:.15g}")).to_dict())


def change_form(result: MatrixResult, form: str) -> Done:
    """Carry the rates over where the new form can hold them; otherwise start from an example."""
    scenario, cycle = result.scenario, result.cycle
    changes = without_form(scenario)
    if form in ("life_table", "jensen"):
        example = PRESETS["brook_trout" if form == "life_table" else "jensen_eggs"]
        notice = [
            "This form starts from an example",
            "A matrix does not say how its births divide into eggs and survival. Undo "
            "brings yours back.",
        ]
        return Done(changes | {form: example.scenario[form]}, notice)
    start = np.append(np.zeros(cycle.waiting), scenario.start(cycle))
    changes |= {"stages": result.names, "initial": start.tolist()}
    if form == "matrix":
        return Done(changes | as_whole_matrix(scenario) | {"matrix": cycle.matrix.tolist()})
    if not result.is_whole:
        notice = [
            "Fish now spawn before they risk death",
            "In the life table only survivors spawned. λ is the same, but founders die out "
            "less often, and bad years and competing eggs act differently.",
        ]
        parts = {"survival": cycle.survival.tolist(), "fecundity": cycle.fecundity.tolist()}
        return Done(changes | parts, notice if cycle.after_breeding else [])
    is_young = (np.arange(len(start)) == 0)[:, None] | (cycle.matrix > 1)
    parts = {
        "survival": (cycle.matrix * ~is_young).tolist(),
        "fecundity": (cycle.matrix * is_young).tolist(),
    }
    notice = [
        "Check the split",
        "The first row, and any rate above 1, were taken as fecundity. Move any that are survival.",
    ]
    return Done(changes | parts, notice)
