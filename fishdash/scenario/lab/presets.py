"""Experiments on the conjecture."""

from typing import Any

from fishdash.scenario.length.presets import PRESETS as LAKES
from fishdash.scenario.preset import Preset


def _on(lake: str, key: str, name: str, notice: str, tab: str, **values: Any) -> Preset:
    (scenario,) = (each.scenario for each in LAKES if each.key == lake)
    own = {"name": name, "view": {"lab_tab": tab}}
    return Preset(key, "Experiments", notice, scenario | own | values)


PRESETS = [
    _on(
        "case_3",
        "one_limit",
        "Fifteen starts, one limit",
        "Every start of this lake ends alike. Those of the next example do not.",
        "starts",
    ),
    _on(
        "two_stable_states_in_case_3",
        "two_limits",
        "Thirty starts, two limits",
        "The same survivals and the same case, yet a full lake stays full and a sparse one sparse.",
        "starts",
        starts={"count": 30},
    ),
    _on(
        "case_3",
        "random_lakes",
        "200,000 random lakes",
        "Press Run for all 200,000. Then make survival rise with length, and run it again.",
        "trials",
        trials={"count": 200_000, "seed": 1},
    ),
    _on(
        "two_stable_states_in_case_3",
        "hysteresis",
        "There and back: hysteresis",
        "Between the two folds, the lake's state depends on which side it came from.",
        "branches",
        bifurcation={"parameter": "survival.1", "low": 0.9, "high": 0.992, "years": 1000},
    ),
    _on(
        "cycles_in_case_3",
        "onset_of_cycles",
        "Where cycles begin",
        "With more fertile fish, the equilibrium loses its hold and a cycle forms around it.",
        "branches",
        bifurcation={"parameter": "fecundity.3"},
    ),
]
