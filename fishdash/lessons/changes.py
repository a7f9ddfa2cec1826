"""Changes to a scenario, by place: making them, and finding those that lead from one to another."""

import copy
from collections.abc import Iterator, Mapping
from typing import Any

from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import ScenarioError, quote

NOTHING = "(none)"
"""TOML has no null."""

_MOST_ENTRIES = 8


def flat(changes: Mapping[str, Any], above: str = "") -> Iterator[tuple[str, Any]]:
    """TOML reads an unquoted `survival.1` as a table within a table."""
    for key, value in changes.items():
        if isinstance(value, dict) and value and above.count(".") < 10:
            yield from flat(value, f"{above}{key}.")
        else:
            yield above + key, value


def _replaced(value: object, old: object, new: object) -> object:
    if isinstance(value, list):
        return [_replaced(each, old, new) for each in value]
    if isinstance(value, dict):
        return {key: _replaced(each, old, new) for key, each in value.items()}
    return new if value == old else value


def changed(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    data = copy.deepcopy(scenario.to_dict())
    for place, value in flat(changes):
        *path, last = place.split(".")
        part: Any = data
        try:
            for key in path:
                part = part[int(key)] if isinstance(part, list) else part.setdefault(key, {})
            part[int(last) if isinstance(part, list) else last] = _replaced(value, NOTHING, None)
        except (LookupError, ValueError, TypeError, AttributeError, RecursionError):
            raise ScenarioError(f"The scenario has no place {quote(place)}.") from None
    return scenario.check(data).as_opened()


def differences(old: object, new: object, place: str = "") -> dict[str, Any]:
    """The changes that turn one value into another. A list that changes much goes whole."""
    if old == new:
        return {}
    pairs: dict[str | int, tuple[object, object]] = {}
    if isinstance(old, dict) and isinstance(new, dict):
        pairs = {key: (old.get(key), new.get(key)) for key in {**old, **new}}
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        pairs = {
            at: pair for at, pair in enumerate(zip(old, new, strict=True)) if pair[0] != pair[1]
        }
        pairs = pairs if len(pairs) <= _MOST_ENTRIES else {}
    if not pairs:
        return {place: _replaced(new, None, NOTHING)}
    return {
        inner: value
        for key, pair in pairs.items()
        for inner, value in differences(pair[0], pair[1], f"{place}.{key}".lstrip(".")).items()
    }
