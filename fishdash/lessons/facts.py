"""The model's numbers in a lesson's text and checks. Nothing in a lesson is run as code."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from fishdash.figures.format import against_one, mass, number, per_cent, size
from fishdash.model.numerics import Floats
from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.units import SYSTEMS

Facts = Mapping[str, Any]

_LONG_JOBS = {"trials", "uncertainty"}
_TOTALS: dict[str, Callable[[Floats], float]] = {
    "sum": np.sum,
    "min": np.min,
    "max": np.max,
    "count": len,
}


def facts_of(scenario: Scenario) -> dict[str, Any]:
    """The result as `fishdash run` gives it, less any long job, and the `scenario` itself."""
    brief = scenario.model_copy(update=dict.fromkeys(_LONG_JOBS & set(scenario.model_fields_set)))
    return brief.run().to_dict() | {"scenario": scenario.to_dict()}


def look_up(facts: Facts, place: str) -> float | str:
    """The value at a place such as "after.equilibria.0.biomass"."""
    value: Any = facts
    for key in place.split("."):
        is_list = isinstance(value, list | tuple | np.ndarray)
        try:
            if is_list and key in _TOTALS:
                value = _TOTALS[key](value)
            else:
                value = value[int(key)] if is_list else dict(value)[key]
        except (LookupError, ValueError, TypeError):
            known = f" There are {', '.join(value)}." if isinstance(value, Mapping) else ""
            if is_list:
                known = f" That list has {len(value)} entries here, counted from 0."
                if "equilibria" in place and not len(value):
                    known += " A lake that collapses has no equilibria."
            raise ScenarioError(f"In {quote(place)}, there is no {quote(key)}.{known}") from None
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, str):
        return str(value)
    if isinstance(value, int | float | np.number) and math.isfinite(value):
        return float(value)
    raise ScenarioError(f"{quote(place)} is not one number or word in this scenario.")


def fill(text: str, facts: Facts) -> str:
    """The text, with each {place} or {place:style} replaced by its value."""
    units = SYSTEMS[facts["before"]["scenario"].get("units", "metric")]
    styles: dict[str, Callable[[float], str]] = {
        "": number,
        "mass": lambda grams: mass(grams, units),
        "percent": per_cent,
        "factor": against_one,
        "length": lambda mm: size(mm, units),
    }

    def written(found: re.Match[str]) -> str:
        place, _, style = (part.strip() for part in found[1].partition(":"))
        if style not in styles:
            raise ScenarioError(
                f"The style {quote(style)} must be mass, length, percent or factor."
            )
        value = look_up(facts, place)
        return value.replace("_", " ") if isinstance(value, str) else styles[style](value)

    return re.sub(r"\{([^{}]*)\}", written, " ".join(text.split()))


def holds(claim: str, facts: Facts) -> bool:
    """Whether the model bears out a claim such as "after.rho_a1 < 1"."""
    test, left, right = _sides(claim, facts)
    if test == "=" or isinstance(left, str) or isinstance(right, str):
        return left == right
    if test == "~":
        return math.isclose(left, right, rel_tol=0.01)
    return left < right if test == "<" else left > right


def verify(claim: str, facts: Facts) -> None:
    if not holds(claim, facts):
        left, right = map(quote, _sides(claim, facts)[1:])
        raise ScenarioError(f"The check {quote(claim)} is false: the model has {left} and {right}.")


def _sides(claim: str, facts: Facts) -> tuple[str, float | str, float | str]:
    if not (found := re.fullmatch(r"\s*([^\s<>=~]+)\s*([<>=~])\s*([^\s<>=~]+)\s*", claim)):
        raise ScenarioError(
            f"The check {quote(claim)} must be two values with <, >, = or ~ between."
        )
    left, right = (_operand(facts, found[side]) for side in (1, 3))
    if found[2] == "=" and isinstance(left, str):
        right = found[3] if isinstance(right, float) else right
    elif isinstance(left, str) or isinstance(right, str):
        raise ScenarioError(f"The check {quote(claim)} compares a word with a number.")
    return found[2], left, right


def _operand(facts: Facts, text: str) -> float | str:
    if text.partition(".")[0] in ("before", "after"):
        return look_up(facts, text)
    try:
        return float(text)
    except ValueError:
        return text
