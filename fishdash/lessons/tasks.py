"""Tasks, in which a student moves a control until the model says that a goal is met."""

from collections.abc import Sequence
from contextlib import suppress

from fishdash.figures.format import number
from fishdash.lessons.changes import differences
from fishdash.lessons.facts import Facts, facts_of, holds, look_up
from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.units import SYSTEMS

_NO_MATTER = "view", "entered", "units", "name", "question"
"""Keys that change no result."""

_RULE, _CHANGED = "managed.long_run", "with_events.baseline"
MEASURES = {
    "explorer": {"biomass.-1": "Biomass in the last year", "outcome": "How the lake ends up"},
    "manage": {f"{_RULE}.biomass": "Biomass", f"{_RULE}.yield": "Yield", f"{_RULE}.psd": "PSD"},
    "population": {
        "trajectory.-1": "Fish in the last year",
        "trajectory.min": "Fewest fish in any year",
        "outcome": "How it ends up",
    },
    "matrix": {"lambda": "Yearly increase, λ", "r0": "Lifetime young, R0"},
    "equilibrium": {"recruits": "Recruits", "outcome": "How the stock ends up"},
    "stock": {"catch.sum": "Yield", "depletion": "Spawning biomass"},
    "fishery": {
        f"{_RULE}.yield": "Yield",
        f"{_RULE}.harvested": "Fish kept",
        f"{_RULE}.caught_large": "Large fish caught",
        f"{_RULE}.psd": "PSD",
    },
    "survival": {
        f"{_CHANGED}.long_run.biomass": "Biomass in the long run",
        f"{_CHANGED}.margin": "Margin",
    },
}
"""By page, what a teacher can make a goal of without writing a claim."""
_MASSES = "biomass.-1", f"{_RULE}.biomass", f"{_RULE}.yield", f"{_CHANGED}.long_run.biomass"


def unit_of(measure: str, scenario: Scenario) -> tuple[str, float]:
    """The unit in which the page shows one of MEASURES, and its size in the result's own."""
    units = SYSTEMS[getattr(scenario, "units", "metric")]
    return (units.mass, units.grams) if measure in _MASSES else ("", 1)


def present_values(page: str, scenario: Scenario) -> dict[str, tuple[str, str]]:
    """Each of a page's MEASURES that the scenario has, as text and its unit."""
    facts, found = facts_of(scenario), {}
    for measure in MEASURES.get(page, {}):
        with suppress(ScenarioError):
            value, (unit, size) = look_up(facts, measure), unit_of(measure, scenario)
            text = value.replace("_", " ") if isinstance(value, str) else number(value / size, 4)
            found[measure] = text, unit
    return found


def is_met(goal: Sequence[str], facts: Facts) -> bool:
    """A claim about what is not there, such as the level of a lake that collapses, is false."""
    try:
        return all(holds(claim, facts) for claim in goal)
    except ScenarioError:
        return False


def judge(start: Scenario, now: Scenario, goal: Sequence[str], free: Sequence[str]) -> str:
    """One of "untouched", "open" and "met"; or "strayed" if a place that is not `free` moved."""
    moved = [
        f"{place}."
        for place in differences(start.to_dict(), now.to_dict())
        if place.partition(".")[0] not in _NO_MATTER
    ]
    if not moved:
        return "untouched"
    allowed = [f"{place}." for place in free]
    if not all(any(a.startswith(b) or b.startswith(a) for b in allowed) for a in moved):
        return "strayed"
    before = facts_of(start) if any("before." in claim for claim in goal) else {}
    return "met" if is_met(goal, {"before": before, "after": facts_of(now)}) else "open"
