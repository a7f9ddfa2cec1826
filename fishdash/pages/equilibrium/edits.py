"""The changes that the page's buttons and lists make to a scenario."""

from typing import Any

import numpy as np

from fishdash.scenario.catalogue import PRESETS
from fishdash.scenario.equilibrium.inputs import EquilibriumInputs
from fishdash.scenario.equilibrium.result import EquilibriumResult
from fishdash.ui.page import Done
from fishdash.ui.rates import rate_view

_UNTYPED = dict.fromkeys(("transition", "recruit_split", "spawning", "categories"))


def complete(scenario: EquilibriumInputs) -> dict[str, Any]:
    """Every list that a grid shows, both curves' keys, and sliders for the rates."""
    parts = {"recruitment": scenario.recruitment, "structure": scenario.structure}
    missing: dict[str, Any] = {
        key: full.model_dump()
        for key, part in parts.items()
        if part and (full := part.filled()) != part
    }
    if scenario.transition and not scenario.categories:
        missing["categories"] = [""] * len(scenario.transition)
    return missing | rate_view(scenario.view, scenario.rates())


def change_form(result: EquilibriumResult, form: str) -> Done:
    """To a typed matrix, or to a structure of ages or sizes."""
    structure, stock = result.scenario.structure, result.stock
    if form == "typed":
        typed = {
            "transition": stock.transition.tolist(),
            "recruit_split": stock.split.tolist(),
            "spawning": stock.spawning.tolist(),
            "categories": [name[:60] for name in result.names],
        }
        return Done(typed | {"structure": None})
    if structure is None:
        example = PRESETS["plus_group" if form == "ages" else "size_classes"].scenario["structure"]
        notice = ["This form starts from an example", "Undo brings your matrix back."]
        return Done(_UNTYPED | {"structure": example, "initial": None}, notice)
    growth = np.eye(structure.shape[2], k=-1).tolist() if form == "sizes" else None
    return Done({"structure": structure.model_dump() | {"growth": growth}})


def set_sexes(result: EquilibriumResult, sexes: str) -> Done:
    structure = result.scenario.to_dict()["structure"]
    return Done({"structure": structure | {"sexes": int(sexes)}, "initial": None})


def set_start(result: EquilibriumResult, start: str) -> Done:
    typed = [float(f"{each:.4g}") for each in result.trajectory[0]]
    return Done({"initial": typed if start == "typed" else None})
