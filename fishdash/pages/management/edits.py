"""The changes that the shared buttons, lists and charts make to a scenario's rules."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from fishdash.model.management.goals import BestYield
from fishdash.model.management.rules import Keep
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.management.comparison import Managed
from fishdash.scenario.management.inputs import MOST_RULES
from fishdash.scenario.management.rule import Rule, keep_for
from fishdash.ui.page import Done

Offers = Sequence[Mapping[str, Any]]
"""Changes to the baseline that a page offers as new rules. Each has a `name`, or else a `label`.

One with a `limit` has that kind of length limit, at a length that suits the lake.
"""


def actions(offers: Offers) -> dict[str, Callable[[Managed, Any], Done]]:
    return {
        "add_rule": partial(add_rule, offers),
        "remove_rule": _remove_rule,
        "limit_kind": lambda result, kind: _set_limit_kind(result, kind, result.managed.chosen),
        "baseline_limit_kind": lambda result, kind: _set_limit_kind(result, kind, 0),
        "apply_goal": _apply_goal,
        "toggle_goal": lambda result, _: Done(
            {"goal": None if result.managed.scenario.goal else {}}
        ),
    }


def add_rule(offers: Offers, result: Managed, kind: str) -> Done:
    """`kind` is "copy", or the index of an offer."""
    managed = result.managed
    if len(managed.rules) > MOST_RULES:
        raise ScenarioError(f"There are already {MOST_RULES} rules. Remove one first.")
    if kind == "copy":
        new = managed.rule.model_copy(update={"name": ""})
    else:
        changes = {"name": ""} | dict(offers[int(kind)])
        changes.pop("label", None)
        if limit := changes.pop("limit", None):
            changes["keep"] = limit_of_kind(result.large_length, managed.rules[0], limit, 1.2)
        new = managed.rules[0].model_copy(update=changes)
    return Done(managed.scenario.with_rules([*managed.rules, new], len(managed.rules)))


def _remove_rule(result: Managed, _: object) -> Done:
    rules, row = list(result.managed.rules), result.managed.chosen
    if row == 0 or len(rules) == 2:
        raise ScenarioError("The baseline and one rule always stay.")
    return Done(result.managed.scenario.with_rules(rules[:row] + rules[row + 1 :], max(row - 1, 1)))


def _set_limit_kind(result: Managed, kind: str, row: int) -> Done:
    return Done(
        _edited(
            result, row, keep=limit_of_kind(result.large_length, result.managed.rules[row], kind)
        )
    )


def limit_of_kind(usual: float, rule: Rule, kind: str, factor: float = 1) -> Keep | None:
    """At the rule's own lengths, or else at the `usual`.

    A new minimum is `factor` times as long.
    """
    limits = rule.limits or [usual]
    least = round(0.8 * limits[0], 6)
    if (rule.limit_kind, kind) == ("minimum", "minimum_and_slot"):
        least, limits = limits[0], [round(1.2 * limits[0], 6)]
    high = limits[-1] if len(limits) > 1 else round(1.25 * limits[0], 6)
    return keep_for(kind, round(limits[0] * (factor if kind == "minimum" else 1), 6), high, least)


def apply_point(result: Managed, rate: float, limit: float) -> dict[str, Any]:
    keep = result.managed.rule.keep_at(round(limit * result.managed.units.mm, 6))
    return _edited(result, capture_rate=rate, keep=keep)


def _apply_goal(result: Managed, _: object) -> Done:
    sought = result.managed.sought
    if (sought.keep if isinstance(sought, BestYield) else sought.least) is None:
        raise ScenarioError("No rule reaches this goal.")
    if isinstance(sought, BestYield):
        for_ever = {"first_year": 0, "years": None, "every": 1}
        return Done(_edited(result, capture_rate=sought.capture_rate, keep=sought.keep, **for_ever))
    return Done(_edited(result, **{result.managed.goal.lever: sought.least}))


def _edited(result: Managed, row: int | None = None, /, **values: Any) -> dict[str, Any]:
    """The chosen rule, unless another `row` is given."""
    rules, chosen = list(result.managed.rules), result.managed.chosen
    row = chosen if row is None else row
    rules[row] = rules[row].model_copy(update=values)
    return result.managed.scenario.with_rules(rules, chosen)
