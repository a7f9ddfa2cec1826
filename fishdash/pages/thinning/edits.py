"""The changes that the page's buttons, lists and charts make to a scenario."""

from typing import Any

from fishdash.figures.format import against_one, mass, number, per_cent
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.length.inputs import MOST_RULES, LengthInputs
from fishdash.scenario.length.result import LengthResult, LengthScenario
from fishdash.scenario.management.goals import BestYield
from fishdash.scenario.management.rule import Rule, keep_for
from fishdash.scenario.thinning import changes
from fishdash.scenario.thinning.presets import FOUR_CONTROLS
from fishdash.ui.actions import own_name
from fishdash.ui.page import Done

NEW_RULES = {"copy": "A copy of this rule"} | {
    str(index): control["name"] for index, control in enumerate(FOUR_CONTROLS)
}


def complete(scenario: LengthScenario) -> dict[str, Any]:
    """A lake from the explorer or a file is given a rule to try, and every list and form."""
    missing: dict[str, Any] = {
        key: {}
        for key in ("goal", "uncertainty", "biology", "calibration")
        if getattr(scenario, key) is None
    }
    baseline, *rules = scenario.rules().values()
    listed = all(rule.removal and rule.stocking for rule in (baseline, *rules))
    if not listed or not scenario.management or scenario.view.rule != scenario.chosen_place():
        limit = scenario.run().large_length
        first = Rule(
            capture_rate=0.3,
            vulnerable_length=0.6 * limit,
            keep=[[limit, None]],
            release_mortality=0.1,
        )
        row = list(scenario.rules()).index(scenario.chosen_place()) if rules else 1
        missing |= _with_rules(scenario, [baseline, *(rules or [first])], row)
    return missing


def add_rule(result: LengthResult, kind: str) -> Done:
    managed = result.managed
    if len(managed.rules) > MOST_RULES:
        raise ScenarioError(f"There are already {MOST_RULES} rules. Remove one first.")
    if kind == "copy":
        new = managed.rules[managed.chosen].model_copy(update={"name": ""})
    else:
        new = managed.rules[0].model_copy(
            update=dict(Rule(**FOUR_CONTROLS[int(kind)]).model_dump(exclude_unset=True))
        )
    return Done(_with_rules(result.scenario, [*managed.rules, new], len(managed.rules)))


def remove_rule(result: LengthResult, _: None) -> Done:
    rules, row = result.managed.rules, result.managed.chosen
    if row == 0 or len(rules) == 2:
        raise ScenarioError("The baseline and one rule always stay.")
    return Done(_with_rules(result.scenario, rules[:row] + rules[row + 1 :], max(row - 1, 1)))


def set_limit_kind(result: LengthResult, kind: str) -> Done:
    limits = result.managed.rules[result.managed.chosen].limits or [result.large_length]
    high = limits[-1] if len(limits) > 1 else round(1.25 * limits[0], 6)
    return Done(_edited(result, keep=keep_for(kind, limits[0], high)))


def apply_point(result: LengthResult, rate: float, limit: float) -> dict[str, Any]:
    keep = result.managed.rules[result.managed.chosen].keep_at(round(limit * result.units.mm, 6))
    return _edited(result, capture_rate=rate, keep=keep)


def apply_goal(result: LengthResult, _: None) -> Done:
    sought = result.managed.sought
    if isinstance(sought, BestYield):
        values = {
            "capture_rate": sought.capture_rate,
            "keep": sought.keep,
            "first_year": 0,
            "years": None,
            "every": 1,
        }
        found = sought.keep is not None
    else:
        values, found = {result.managed.goal.lever: sought.least}, sought.least is not None
    if not found:
        raise ScenarioError("No rule reaches this goal.")
    return Done(_edited(result, **values))


def build(result: LengthResult, _: None) -> Done:
    return _fitted(result, changes.built(result.scenario), "Built and calibrated the classes")


def calibrate(result: LengthResult, _: None) -> Done:
    return _fitted(result, changes.calibrated(result.scenario), "Calibrated the classes")


def _fitted(result: LengthResult, values: dict[str, Any], title: str) -> Done:
    new = LengthScenario.check(result.scenario.to_dict() | values).run()
    biomass = new.managed.fishery.present_biomass
    lines = [
        f"{new.lake.classes} classes; newborn survival {number(new.lake.survival[0])}; "
        f"crowding {number(new.lake.crowding)} per g.",
        f"Under the baseline the lake holds {mass(biomass, new.units)}, and "
        f"{per_cent(1 / (1 + new.lake.crowding * biomass))} of its fish grow a class each year.",
        (
            "Unfished and nearly empty, its numbers would multiply by "
            f"{against_one(new.rho_a1)} a year."
        ),
        "Now check that the PSD lengths, and each rule's lengths, suit this fish.",
    ]
    return Done(values | own_name(result.scenario), [title, *lines])


def _edited(result: LengthResult, **values: Any) -> dict[str, Any]:
    rules, row = list(result.managed.rules), result.managed.chosen
    rules[row] = rules[row].model_copy(update=values)
    return _with_rules(result.scenario, rules, row)


def _with_rules(scenario: LengthInputs, rules: list[Rule], chosen: int) -> dict[str, Any]:
    """The keys for a baseline and its rules, each with both lists by class, and one chosen."""
    zeros = [0.0] * len(scenario.survival)
    baseline, first, *others = (
        {"removal": zeros, "stocking": zeros} | rule.model_dump(exclude_none=True) for rule in rules
    )
    place = ["baseline", "management"][chosen] if chosen < 2 else f"comparisons.{chosen - 2}"
    view = scenario.view.model_dump() | {"rule": place}
    return {"baseline": baseline, "management": first, "comparisons": others, "view": view}
