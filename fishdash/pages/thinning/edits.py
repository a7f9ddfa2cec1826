"""The changes that the page's buttons, lists and charts make to a scenario."""

from typing import Any

from fishdash.figures.format import against_one, mass, number, per_cent
from fishdash.scenario.length.result import LengthResult, LengthScenario
from fishdash.scenario.thinning import changes
from fishdash.scenario.thinning.inputs import ClassRule
from fishdash.ui.actions import own_name
from fishdash.ui.page import Done


def complete(scenario: LengthScenario) -> dict[str, Any]:
    """A lake from the explorer or a file is given a rule to try, and every list and form."""
    forms = "uncertainty", "calibration"
    missing: dict[str, Any] = {key: {} for key in forms if getattr(scenario, key) is None}
    baseline, *rules = scenario.rules().values()
    listed = all(rule.removal and rule.stocking for rule in (baseline, *rules))
    if not listed or not scenario.management or scenario.view.rule != scenario.chosen_place():
        limit = scenario.run().large_length
        first = ClassRule(
            capture_rate=0.3,
            vulnerable_length=0.6 * limit,
            keep=[[limit, None]],
            release_mortality=0.1,
        )
        row = list(scenario.rules()).index(scenario.chosen_place()) if rules else 1
        missing |= scenario.with_rules([baseline, *(rules or [first])], row)
    return missing


def calibrate(result: LengthResult, _: None) -> Done:
    values = changes.calibrated(result.scenario)
    new = LengthScenario.check(result.scenario.to_dict() | values).run()
    today = new.managed.model
    lines = [
        f"{new.lake.classes} classes; newborn survival {number(new.lake.survival[0])}; "
        f"crowding {number(new.lake.crowding)} per g.",
        f"Under the baseline the lake holds {mass(today.biomass, new.units)}, and "
        f"{per_cent(today.growth_probability)} of its fish grow a class each year.",
        "Unfished and nearly empty, its numbers would multiply by "
        f"{against_one(new.rho_a1)} a year.",
        "Now check that the PSD lengths, and each rule's lengths, suit this fish.",
    ]
    return Done(values | own_name(result.scenario), ["Fitted the lake", *lines])
