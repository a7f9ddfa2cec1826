"""Changes to a length scenario's classes that carry the rest of it along."""

from typing import Any

import numpy as np

from fishdash.model.thinning.effects import effects
from fishdash.scenario.base import Scenario
from fishdash.scenario.length.inputs import DEFAULT_START
from fishdash.scenario.management.rule import as_arrays
from fishdash.scenario.thinning.calibration import Biology, Calibration
from fishdash.scenario.thinning.inputs import ClassRule, ThinningInputs
from fishdash.scenario.units import SYSTEMS


class BiologyOnly(Scenario):
    biology: Biology


def with_classes(scenario: ThinningInputs, classes: dict[str, Any]) -> dict[str, Any]:
    """The keys to change for new classes: `length`, `survival`, `fecundity` and perhaps `initial`.

    If their number changes, rules by class move to the class nearest in length. Without
    new starting numbers, the present is the level that the lake comes to rest at.
    """
    old, new = np.array(scenario.length), np.array(classes["length"])
    changes: dict[str, Any] = {"present": "initial" if "initial" in classes else "equilibrium"}
    if len(new) == len(old):
        return changes | classes
    distance = np.abs(new[1:, None] - old[1:])
    source = np.append(0, 1 + distance.argmin(axis=1))
    destination = np.append(0, 1 + distance.argmin(axis=0))

    def moved(rule: ClassRule) -> dict[str, Any]:
        lists = rule.model_dump(exclude_none=True)
        if rule.removal:
            lists["removal"] = np.array(rule.removal)[source].tolist()
        if rule.stocking:
            lists["stocking"] = np.bincount(destination, rule.stocking, len(new)).tolist()
        return lists

    for key in ("baseline", "management"):
        if rule := getattr(scenario, key):
            changes[key] = moved(rule)
    if scenario.comparisons:
        changes["comparisons"] = [moved(rule) for rule in scenario.comparisons]
    return changes | {"initial": [DEFAULT_START] * len(new)} | classes


def calibrated(scenario: ThinningInputs) -> dict[str, Any]:
    """The keys to change so that the lake matches the scenario's `calibration`."""
    lake = scenario.lake()
    baseline = effects(lake, as_arrays([scenario.rules()["baseline"]]))
    return (scenario.calibration or Calibration()).apply(lake, baseline, SYSTEMS[scenario.units])
