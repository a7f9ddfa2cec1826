"""The fishery's map and plausible lakes against loops, and its page against the thinning page.

Then the page of events against the page of rules, on the same lakes with one rule.
"""

import json
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from timing import compare, in_turn, seconds

import fishdash
from fishdash.dashboard import create_app
from fishdash.model.fishery.plausible import AlternativeLakes
from fishdash.model.management.goals import over_rates_and_limits
from fishdash.model.numerics import Floats
from fishdash.pages.fishery.layout import FISHERY
from fishdash.scenario.fishery.result import FisheryScenario

RESULT = FisheryScenario.check(fishdash.preset("crappie_limit")).run()
MANAGED, DRAWN = RESULT.managed, RESULT.verdict.drawn
LAKE = MANAGED.model.coarse
RATES, LIMITS = np.linspace(0, 1, 60), np.linspace(0, 350, 60)
CHANGES: dict[str, dict[str, Any]] = {
    "a lasting change": {"survival_change": {"by_size": [0.55, 0.55, None, None, None]}},
    "a winterkill": {"events": [{"die_off": 0.6, "years": 1}]},
}
CLIENT = create_app(background=False).server.test_client()


def rule_map(rates: Floats = RATES, limits: Floats = LIMITS) -> Floats:
    rules = over_rates_and_limits(MANAGED.arrays[[1]], MANAGED.rule.keep_at, rates, limits)
    return LAKE.long_run(rules).measures["yield"]


def map_by_cell() -> Floats:
    cells = [rule_map(rate, limit) for limit in LIMITS[:, None] for rate in RATES[:, None]]
    return np.concatenate(cells)


def lakes(rows: Any = slice(None)) -> Floats:
    values = {key: each[rows] for key, each in DRAWN.items()}
    return AlternativeLakes(LAKE.entered, LAKE.resolution, MANAGED.arrays, values).change("yield")[
        0
    ]


def lake_by_lake() -> Floats:
    return np.concatenate([lakes([row]) for row in range(200)])


def reply(
    page: str, preset: str, edits: dict[str, Any] | None = None, **more: bool
) -> Callable[[], object]:
    """For an example as its page holds it, on the tab that it opens with.

    Today's lake is calibrated only the first time, as it is when a rule's slider is dragged.
    """
    scenario = fishdash.preset(preset) | (edits or {})
    opening = CLIENT.post("/_fishdash/live", json={"page": page, "scenario": scenario})
    scenario |= json.loads(opening.data.splitlines()[0])["changes"]
    request = {"page": page, "scenario": scenario, "fallback": scenario, **more}
    return lambda: CLIENT.post("/_fishdash/live", json=request).data


def events_against_rules(lake: str, name: str) -> list[bool]:
    """A drag's reply has both charts, though the browser asks for the heat map less often."""
    one_rule: dict[str, Any] = {"comparisons": []}
    rules_drag, rules_whole, drag, whole = in_turn(
        *(
            reply(page, lake, edits, hurried=hurried)
            for page, edits in (("fishery", one_rule), ("survival", one_rule | CHANGES[name]))
            for hurried in (True, False)
        )
    )
    return [
        compare(f"{lake} with {name}, a drag", drag, rules_drag, 1 / 1.5),
        compare(f"{lake} with {name}, 200 lakes", whole - drag, rules_whole - rules_drag, 1 / 2),
    ]


if __name__ == "__main__":
    np.testing.assert_allclose(rule_map(), map_by_cell(), rtol=1e-6, atol=1e-3)
    np.testing.assert_allclose(lakes(), lake_by_lake(), rtol=1e-6)
    met = [
        compare("60 × 60 map", seconds(rule_map), seconds(map_by_cell, 1), 10),
        compare("200 plausible lakes", seconds(lakes), seconds(lake_by_lake, 3), 10),
    ]
    for example in FISHERY.presets:
        thinning, quick, whole = in_turn(
            reply("manage", "length_limit"),
            reply("fishery", example, hurried=True),
            reply("fishery", example),
        )
        met.append(compare(f"{example}, table and chart", quick, thinning, 1))
        met.append(compare(f"{example}, with the verdict", whole, thinning, 0.2))
    for example in ("crappie_limit", "walleye_slot"):
        for change in CHANGES:
            met += events_against_rules(example, change)
    sys.exit(not all(met))
