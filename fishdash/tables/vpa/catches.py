"""A VPA's tables, from sheets or Lowestoft files, singly or as a whole stock's set."""

from typing import Any

import numpy as np

from fishdash.scenario.errors import Problem, ScenarioError, shorten
from fishdash.scenario.units import SIZES
from fishdash.scenario.vpa.changes import as_lists, compact
from fishdash.scenario.vpa.inputs import TABLES, VpaInputs
from fishdash.tables.headings import NoHeaderError
from fishdash.tables.upload import Reading, Upload
from fishdash.tables.vpa import keys
from fishdash.tables.vpa.layouts import UNCONVERTED
from fishdash.tables.vpa.lowestoft import read_index, read_lowestoft
from fishdash.tables.vpa.year_age import (
    COUNTED_IN,
    WEIGHT_UNITS,
    YearAge,
    read_by_age,
    read_year_age,
    stated,
)
from fishdash.tables.write import Columns

_BIOLOGY = [key for key in TABLES if key not in ("catch", "terminal_f", "oldest_f")]


def read_catches(scenario: VpaInputs, upload: Upload) -> Reading:
    """A sheet fills the table that the page is showing; a Lowestoft file says which it is."""
    if upload.part in keys.READERS:
        return keys.READERS[upload.part](scenario, upload)
    frame = YearAge(scenario.first_year, scenario.first_age, np.empty(scenario.shape))
    shown = scenario.view.table if upload.part == "table" else "catch"
    tables, notes = _tables(upload, shown, frame)
    changes: dict[str, Any] = {}
    if catch := tables.pop("catch", None):
        changes, more = _new_catch(scenario, catch, frame, set(tables))
        frame, notes = catch, notes + more
    for key, table in tables.items():
        changes[key] = _checked(key, table, frame)
    VpaInputs.check(scenario.to_dict() | changes)
    return changes, notes


def _tables(upload: Upload, shown: str, frame: YearAge) -> tuple[dict[str, YearAge], list[str]]:
    tables: dict[str, YearAge] = {}
    sources: dict[str, str] = {}
    notes: list[str] = []
    indexes = {name: names for name, content in upload.files if (names := read_index(content))}
    for name, content in upload.files:
        label = shorten(name)
        try:
            if name in indexes:
                continue
            if file := read_lowestoft(content):
                key = file.role(name, next(iter(indexes.values()), []))
                table = YearAge(
                    file.years[0], file.ages[0], np.where(file.values == -1, np.nan, file.values)
                )
                if file.shape == 5:
                    table.values = table.values.repeat(file.ages[1] - file.ages[0] + 1, axis=1)
                what = TABLES[key].quantity.label if key in TABLES else "Total catch, not used"
                table.notes.append(f"{what}: {label}" + f", {table.span}" * (key == "catch") + ".")
                table.notes += [f"Check {label}: {file.unused}"] * bool(
                    file.unused and key in TABLES
                )
            elif len(upload.files) > 1:
                raise ScenarioError(
                    "It is not a Lowestoft file. Other tables are uploaded one at a time."
                )
            elif shown not in ("catch", *_BIOLOGY):
                raise ScenarioError("These F values are typed or pasted, not uploaded.")
            else:
                key, table = shown, _sheet(upload, shown, frame)
        except ScenarioError as error:
            if len(upload.files) == 1:
                raise
            raise ScenarioError(
                Problem((), f"{label}: {each.message}") for each in error.problems
            ) from None
        if key in sources:
            raise ScenarioError(
                f"{sources[key]} and {label} both seem to hold the {key.replace('_', ' ')}. "
                "Upload one of them."
            )
        sources[key] = label
        notes += table.notes
        tables |= {key: table} if key in TABLES else {}
    if not tables:
        raise ScenarioError(
            "That holds only an index or the total catch. Choose all of the stock's files together."
        )
    return tables, notes


def _sheet(upload: Upload, key: str, frame: YearAge) -> YearAge:
    """Weights come in kilograms. Biology that has no years holds in all of the `frame`'s."""
    quantity = TABLES[key].quantity
    try:
        table = read_year_age(upload.sheets, upload.usual, quantity.high <= 1)
    except NoHeaderError as by_year:
        if key == "catch":
            raise
        try:
            table = read_by_age(upload.sheets, upload.usual, quantity.high <= 1, frame)
        except NoHeaderError:
            raise by_year from None
    is_weight = key.endswith("weight")
    if unit := stated(
        table.words, WEIGHT_UNITS if is_weight else COUNTED_IN if key == "catch" else {}
    ):
        table.notes = [note for note in table.notes if not note.startswith(UNCONVERTED)]
    if unit and is_weight:
        table.values = table.values * SIZES["mass"][unit] / 1000
        table.notes += [f"The file gives weights in {unit}, so they were turned into kg."] * (
            unit != "kg"
        )
    return table


def _checked(key: str, table: YearAge, frame: YearAge) -> Any:
    """The part of a table that has the years and ages of the catch, as the scenario holds it."""
    top, left = frame.first_year - table.first_year, frame.first_age - table.first_age
    years, ages = frame.values.shape
    values = table.values[max(top, 0) : top + years, max(left, 0) : left + ages]
    if values.shape != (years, ages) or min(top, left) < 0:
        raise ScenarioError(
            f"{TABLES[key].quantity.label} covers {table.span}, but the catch has "
            f"{frame.span}. Upload the catch first."
        )
    try:
        TABLES[key].read(as_lists(values))
    except ScenarioError as error:

        def placed(problem: Problem) -> Problem:
            if len(problem.path) != 2:
                return problem
            row, column = map(int, problem.path)
            cell = table.places.get((row + top, column + left))
            where = (
                f"Age {frame.first_age + column} in {frame.first_year + row}"
                + f", cell {cell}" * bool(cell)
            )
            return Problem((), f"{where}: {problem.message}")

        raise ScenarioError(map(placed, error.problems)) from None
    same_every_year = key != "catch" and (values == values[0]).all()
    return (
        compact(key, values[:1, : 1 if (values == values[0, 0]).all() else ages])
        if same_every_year
        else as_lists(values)
    )


def _new_catch(scenario: VpaInputs, catch: YearAge, old: YearAge, given: set[str]) -> Reading:
    """A catch for the same years and ages keeps the other tables, unless they are an example's."""
    changes = {"catch": _checked("catch", catch, catch), "truth": None}
    changes |= {"plus_group": True} if catch.plus_group else {}
    missing, zeros = np.isnan(catch.values).sum(), (catch.values == 0).sum()
    notes = [f"Catches missing: {missing}. Catches of 0: {zeros}."] * bool(missing or zeros)
    if counted := stated(catch.words, COUNTED_IN):
        changes["counted_in"] = counted
        notes.append(f"The file says that the catches are in {counted}.")
    invented = scenario.truth is not None
    if catch.span == old.span and not invented:
        return changes, notes
    changes |= {"terminal_f_factor": 1.0, "mortality_factor": 1.0}
    changes |= {"first_year": catch.first_year, "first_age": catch.first_age}
    changes |= dict.fromkeys(("pool_from", "mean_f_from", "mean_f_to")) | {
        "view": scenario.view.model_dump() | {"traced": None, "table": "catch"}
    }
    same_ages = (catch.first_age, catch.values.shape[1]) == (old.first_age, old.values.shape[1])
    for key in sorted(set(TABLES) - given - {"catch"}):
        table, label = scenario.table(key), TABLES[key].quantity.label
        if (
            table is None
            or table.size == 1
            or (same_ages and len(table) == 1 and not (given or invented))
        ):
            continue
        is_rate = key in ("natural_mortality", "terminal_f", "oldest_f")
        changes[key] = float(f"{table.mean():.2g}") if is_rate else None
        why = "was the example's" if invented else "no longer fits"
        now = f"its mean, {changes[key]}, until you set it" if is_rate else "cleared"
        notes.append(f"{label} {why}, so it is {now}.")
    if catch.values.shape[1] < 2:
        changes["plus_group"] = False
    unknown = {
        "is the last age a plus group": not catch.plus_group,
        "are the catches in fish, thousands or millions": not counted,
    }
    if questions := ", and ".join(question for question, open_ in unknown.items() if open_):
        notes.append(f"The file does not say, so please set on the left: {questions}?")
    return changes, notes


def catch_table(scenario: VpaInputs) -> Columns:
    """The table that the page is showing, in full; the catch in place of one that is typed."""
    key = scenario.view.table if scenario.view.table in _BIOLOGY else "catch"
    given = scenario.table(key)
    table = np.broadcast_to(np.nan if given is None else given, scenario.shape)
    ages = [str(scenario.first_age + i) for i in range(table.shape[1])]
    ages[-1] += "+" * scenario.plus_group
    years = scenario.first_year + np.arange(len(table))
    return {"year": years} | dict(zip(ages, table.T, strict=True))
