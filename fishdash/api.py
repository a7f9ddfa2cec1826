"""The public functions. Scenarios and results are plain dictionaries, as their JSON is."""

import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import orjson

from fishdash import python_values
from fishdash.scenario import catalogue, files
from fishdash.scenario.errors import ScenarioError
from fishdash.tables.opening import cautions_among, open_scenario, without_rows

if TYPE_CHECKING:
    from pandas import DataFrame

    from fishdash.analysis import Analysis


def run(scenario: Mapping[str, Any]) -> dict[str, Any]:
    """The result of a scenario, exactly as `fishdash run` prints it.

    Its values may be numpy's or pandas'. Raises ScenarioError, naming each bad field, if the
    scenario cannot be used. Warns of anything in a survey's `rows` that is left out.
    """
    opened, notes = open_scenario(python_values.as_json(scenario))
    _warn(notes)
    result: dict[str, Any] = orjson.loads(files.strict_json(opened.run().to_dict()))
    return result


def analyse(
    scenario: Mapping[str, Any],
    table: "str | Path | Iterable[str | Path] | DataFrame | None" = None,
    *,
    role: Mapping[str, str] | None = None,
    unit: Mapping[str, str] | None = None,
    year: Mapping[str, int] | None = None,
    cells: Mapping[str, str] | None = None,
    page: str | None = None,
) -> "Analysis":
    """What the scenario's page shows: its headline, charts, their numbers, and its report.

    Args:
        scenario: A dictionary, such as `preset` and `load` give. For a table of fish, the least
            is `{"format": 1, "model": "survey"}`. docs/formats.md lists every key.
        table: A DataFrame, a path or several paths. It replaces the scenario's main table, as an
            upload does.
        role: What a column, sheet or file holds, as in `{"pituus": "length", "id": "unused"}`.
        unit: The unit of a column, sheet or file, as in `{"TL": "cm"}`.
        year: The first year of a table whose years have no century, as in `{"catch.csv": 1974}`.
        cells: The only block to read of a file or sheet, as in `{"lab.xlsx": "A2:D5"}`.
        page: Which page of a length scenario to show: "explorer", "manage" or "lab".

    Returns:
        An analysis, with `headline`, `reason`, `result`, `notes` and `charts`, and the methods
        `figure(name)`, `table(name)` and `report(path)`. docs/notebook.md has examples.

    Raises:
        ScenarioError: If the input cannot be used. It says if `role`, `unit` or `year` is needed.
    """
    # The pages and the readers take longer to load than most scenarios take to run.
    from pandas import DataFrame

    from fishdash.analysis import Analysis
    from fishdash.tables.command_line import KEYWORDS, read_tables

    if isinstance(scenario, DataFrame | str | Path):
        raise ScenarioError(
            "The scenario comes first, and is a dictionary. A table comes second, as in "
            'analyse({"format": 1, "model": "survey"}, fish). For a saved scenario, use load(path).'
        )
    data = python_values.as_json(scenario)
    opened, notes = open_scenario(data if table is None else without_rows(data))
    given = python_values.as_choices(role=role, unit=unit, year=year, cells=cells)
    if table is not None or any(given.values()):
        tables = [] if table is None else python_values.as_tables(table)
        changes, notes = read_tables(opened, tables, given, KEYWORDS)
        opened = catalogue.parse(opened.to_dict() | changes)
    _warn(notes)
    return Analysis(opened, notes, page)


def load(path: str | Path) -> dict[str, Any]:
    """The scenario in a file, checked, and with its defaults filled in."""
    opened, notes = open_scenario(files.json_data(files.read_file(path)))
    _warn(notes)
    return opened.to_dict()


def preset(name: str) -> dict[str, Any]:
    """A new copy of a built-in scenario."""
    return catalogue.load_preset(name).to_dict()


def presets() -> list[str]:
    """The names that `preset` takes."""
    return list(catalogue.PRESETS)


def _warn(notes: list[str]) -> None:
    if cautions := cautions_among(notes):
        warnings.warn(" ".join(cautions), stacklevel=3)
