"""The public functions. Scenarios and results are plain dictionaries, as their JSON is."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import orjson

from fishdash.scenario import catalogue, files


def run(scenario: Mapping[str, Any]) -> dict[str, Any]:
    """The result of a scenario, exactly as `fishdash run` prints it.

    Raises ScenarioError, naming each bad field, if the scenario cannot be used.
    """
    result: dict[str, Any] = orjson.loads(
        files.strict_json(catalogue.parse(scenario).run().to_dict())
    )
    return result


def load(path: str | Path) -> dict[str, Any]:
    """The scenario in a file, checked, and with its defaults filled in."""
    return files.from_json(files.read_file(path)).to_dict()


def preset(name: str) -> dict[str, Any]:
    """A new copy of a built-in scenario."""
    return catalogue.load_preset(name).to_dict()


def presets() -> list[str]:
    """The names that `preset` takes."""
    return list(catalogue.PRESETS)
