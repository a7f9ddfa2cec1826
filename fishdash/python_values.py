"""The values of a notebook, such as arrays and DataFrames, in the forms that files give."""

import datetime
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, get_args, get_origin

import numpy as np
from pydantic import BaseModel

from fishdash.scenario.catalogue import MODELS
from fishdash.scenario.errors import Path, ScenarioError, quote

if TYPE_CHECKING:
    from pandas import DataFrame, Index, Series

    from fishdash.tables.in_memory import Grid

_JSON_TYPES = {str, int, float, bool, type(None)}


def as_json(scenario: object) -> object:
    """A copy of a scenario with only the types of JSON in it. NaN, NA and NaT become None."""
    model = scenario.get("model") if hasattr(scenario, "get") else None
    try:
        return _plain(scenario, MODELS.get(model) if isinstance(model, str) else None)
    except RecursionError:
        raise ScenarioError("The scenario's lists and objects are nested too deeply.") from None


def _plain(value: object, model: type[BaseModel] | None = None, path: Path = ()) -> object:
    """`value` is at this `path` in a scenario of this `model`. What is not known stays as it is."""
    if type(value) in _JSON_TYPES:
        return value if value == value else None
    if isinstance(value, Mapping):
        return {_label(key): _plain(each, model, (*path, key)) for key, each in value.items()}
    if isinstance(value, list | tuple | range):
        if set(map(type, value)) <= _JSON_TYPES:
            return [each if each == each else None for each in value]
        return [_plain(each, model, (*path, at)) for at, each in enumerate(value)]
    if isinstance(value, np.ndarray | np.generic):
        return _plain(_from_numpy(value), model, path)
    # No value can be one of pandas' unless the caller has loaded it, which is slow.
    if pandas := sys.modules.get("pandas"):
        if value is pandas.NA or value is pandas.NaT:
            return None
        if isinstance(value, pandas.DataFrame):
            return _plain(_from_frame(value, model, path), model, path)
        if isinstance(value, pandas.Series) and _takes(model, path) == {dict}:
            return _plain(dict(zip(value.index, _values(value), strict=True)), model, path)
        if isinstance(value, pandas.Series | pandas.Index | pandas.api.extensions.ExtensionArray):
            return _plain(_values(pandas.Series(value)), model, path)
        if isinstance(value, pandas.Period | pandas.Interval):
            return str(value)
    if isinstance(value, Decimal):
        return _plain(float(value))
    return str(value) if isinstance(value, datetime.date) else value


def _from_numpy(value: np.ndarray | np.generic) -> object:
    if value.dtype.kind == "M":
        return value.astype("datetime64[s]").tolist()
    if value.dtype.kind == "f" and value.dtype != np.float64:
        # By way of its digits, so that a float32 of 0.8 does not become 0.800000011920929.
        return value.astype(str).astype(float).tolist()
    return value.tolist()


def _values(column: "Series") -> list[object]:
    is_float32 = column.dtype.kind == "f" and column.to_numpy().dtype != np.float64
    return list(column.to_numpy()) if is_float32 else column.tolist()


def _label(key: object) -> str:
    """A key or heading as text. The levels of a MultiIndex are joined by spaces."""
    if isinstance(key, tuple):
        return " ".join(map(_label, key)).strip()
    return "" if (plain := _plain(key)) is None else str(plain)


def _takes(model: type[BaseModel] | None, path: Path) -> set[type]:
    """Whether the place takes a `list`, a `dict`, or both, which is a list of dictionaries."""
    kinds: list[object] = [model or dict]
    for step in path:
        if isinstance(step, int):
            kinds = [kind for kind in kinds if kind is not list]
        else:
            fields = [
                each.model_fields[step] for each in _parts(kinds) if step in each.model_fields
            ]
            kinds = [kind for field in fields for kind in _kinds(field.annotation)]
    return {kind for kind in (list, dict) if kind in kinds} | ({dict} if _parts(kinds) else set())


def _parts(kinds: list[object]) -> list[type[BaseModel]]:
    return [each for each in kinds if isinstance(each, type) and issubclass(each, BaseModel)]


def _kinds(annotation: object) -> Iterator[object]:
    yield get_origin(annotation) or annotation
    for inner in get_args(annotation):
        yield from _kinds(inner)


def _from_frame(frame: "DataFrame", model: type[BaseModel] | None, path: Path) -> object:
    """Its columns by heading, a dictionary for each row, or a matrix: what its place takes."""
    takes = {dict} if path == ("rows",) else _takes(model, path)
    if dict not in takes:
        return list(zip(*(_values(column) for _, column in frame.items()), strict=True))
    if list in takes:
        # A blank cell is a key that this row does not give.
        return [row.dropna() for _, row in frame.astype(object).iterrows()]
    columns = _columns(frame) if path == ("rows",) else list(frame.items())
    headings = [_label(heading) for heading, _ in columns]
    if twice := [each for each in headings if headings.count(each) > 1]:
        raise ScenarioError(f"{path[-1] if path else 'It'} has two columns {quote(twice[0])}.")
    return {heading: _values(column) for heading, column in columns}


def _columns(frame: "DataFrame") -> list[tuple[object, "Series"]]:
    """Each heading and column. The index comes first, unless it only numbers the rows."""
    index, columns = frame.index, list[tuple[object, "Series"]](frame.items())
    # Unnamed whole numbers are labels if they are years, or if the headings are numbers too.
    by_numbers = frame.columns.dtype.kind in "iuf" or all(
        _label(each).rstrip("+").isdigit() for each in frame.columns
    )
    for level, name in reversed(list(enumerate(index.names))):
        labels = index.get_level_values(level).to_series()
        if name is None and labels.dtype.kind in "iu":
            if _is_bare(frame) or not (by_numbers or labels.between(1800, 2200).all()):
                continue
        elif name is not None and name in list(frame.columns):
            continue
        columns.insert(0, (name, labels))
    return columns


def _is_bare(frame: "DataFrame") -> bool:
    """Whether it has only the labels that pandas gives to an array of numbers."""

    def counts_from_0(labels: "Index") -> bool:
        return labels.name is None and labels.tolist() == list(range(len(labels)))

    return counts_from_0(frame.columns) and counts_from_0(frame.index)


def as_tables(table: object) -> "list[str] | Grid":
    """The paths in `table`, or the cells of a DataFrame."""
    from pandas import DataFrame

    if isinstance(table, DataFrame):
        return _grid(table)
    paths = [table]
    if isinstance(table, Iterable) and not isinstance(table, str | Mapping):
        paths = list(table)
    if not paths or not all(isinstance(each, str | os.PathLike) for each in paths):
        raise ScenarioError("The table must be a path, a list of paths or one DataFrame.")
    return list(map(str, paths))


def _grid(frame: "DataFrame") -> "Grid":
    from fishdash.tables.in_memory import Grid, as_cell

    if frame.empty:
        raise ScenarioError("The DataFrame is empty.")
    columns = _columns(frame)
    headings = [
        as_cell(_label(key) if isinstance(key, tuple) else _plain(key)) for key, _ in columns
    ]
    if frame.index.name and frame.columns.name and len(columns) > len(frame.columns):
        headings[0] = f"{frame.index.name} \\ {frame.columns.name}"
    cells = [[as_cell(_plain(each)) for each in _values(column)] for _, column in columns]
    return Grid("DataFrame", [] if _is_bare(frame) else headings, cells)


def as_choices(**choices: object) -> dict[str, dict[str, str]]:
    """The answers about a table, as text, by their keyword and the name of what they are for."""
    given = {}
    for keyword, answers in choices.items():
        if not isinstance(answers, Mapping | None):
            raise ScenarioError(
                f"{keyword} must be a dictionary, as in {keyword}={{NAME: CHOICE}}."
            )
        given[keyword] = {_label(name): _label(each) for name, each in (answers or {}).items()}
    return given
