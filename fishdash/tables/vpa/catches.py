"""A VPA's tables, from sheets or Lowestoft files, singly or as a whole stock's set."""

from typing import Any

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import Problem, ScenarioError
from fishdash.scenario.vpa.changes import as_lists, compact
from fishdash.scenario.vpa.inputs import TABLES, VpaInputs
from fishdash.tables.preview import UNUSED, Understood
from fishdash.tables.sheets import listed
from fishdash.tables.upload import PASTED, Reading, Upload, first_sentence
from fishdash.tables.vpa import keys
from fishdash.tables.vpa.finding import find_series
from fishdash.tables.vpa.roles import give_roles
from fishdash.tables.vpa.series import BIOLOGY, Series, unused_columns
from fishdash.tables.vpa.units import settle_units
from fishdash.tables.vpa.year_age import YearAge
from fishdash.tables.write import Columns


def read_catches(scenario: VpaInputs, upload: Upload) -> Reading:
    """Every table that the files hold. The upload's `part` says which one the user has in mind."""
    if upload.part in keys.LABELS:
        return keys.read_one(scenario, upload)
    wanted = scenario.view.table if upload.part == "table" else "catch"
    if wanted not in ("catch", *BIOLOGY) and upload.files[0][0] == PASTED:
        raise ScenarioError("These F values are typed, or pasted as bare numbers.")
    found = find_series(upload)
    used = give_roles(found, wanted)
    changes: dict[str, Any] = {}
    notes: list[str] = []
    if tables := {role: each for role, each in used.items() if role not in keys.LABELS}:
        changes, notes = _read_tables(scenario, tables, several=len(found) > 1)
    for role in (role for role in keys.LABELS if role in used):
        now = VpaInputs.check(scenario.to_dict() | changes)
        key, more = keys.read(now, used[role].part, used[role].choice, upload.usual)
        changes, notes = changes | key, notes + more
    upload.preview.understood = _understood(
        VpaInputs.check(scenario.to_dict() | changes), changes, used
    )
    aside = [each.name for each in found if each.is_extra and each.aside and each.claim in BIOLOGY]
    checks = listed("Check: these could not be read, and are left out", aside)
    return changes, notes + checks + unused_columns(found)


def _understood(stock: VpaInputs, changes: dict[str, Any], used: dict[str, Series]) -> Understood:
    labels = [TABLES[role].quantity.label for role in TABLES if role in used and role in changes]
    if not labels:
        return Understood("An age-length key. The catch stays as it was.")
    span = YearAge(stock.first_year, stock.first_age, np.empty(stock.shape)).span
    stays = "" if "catch" in used else " The catch stays as it was."
    return Understood(f"For {span}: {', '.join(map(_in_a_sentence, labels))}.{stays}")


def _in_a_sentence(label: str) -> str:
    """A symbol, as in "F before spawning", keeps its capital."""
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def _read_tables(scenario: VpaInputs, used: dict[str, Series], several: bool) -> Reading:
    frame = old = YearAge(scenario.first_year, scenario.first_age, np.empty(scenario.shape))
    tables: dict[str, YearAge] = {}
    for role, series in sorted(used.items(), key=lambda each: each[0] != "catch"):
        try:
            table = series.read(role, frame)
            frame = table if role == "catch" else frame
            if role in TABLES:
                _covered(role, table, frame, frame is not old)
            tables[role] = table
        except ScenarioError as error:
            _set_aside(series, error, several)
    counted, unit_notes = settle_units(used, tables, scenario.counted_in)
    changes: dict[str, Any] = {}
    for role in [role for role in tables if role in TABLES]:
        try:
            changes[role] = _checked(role, tables[role], frame)
        except ScenarioError as error:
            _set_aside(used[role], error, several)
    notes = []
    for role in changes:
        notes += used[role].described(role, tables[role], several)
    if "catch" in changes:
        more, said = _new_catch(scenario, tables["catch"], old, set(changes), counted)
        changes, notes = more | changes, notes + said
    return changes, notes + unit_notes


def _set_aside(series: Series, error: ScenarioError, several: bool) -> None:
    """A table that merely came along with the catch does not stop it. Any other does."""
    if not series.is_extra:
        place = f"{series.name}: " if several else ""
        raise ScenarioError(Problem((), place + each.message) for each in error.problems) from None
    series.choice.suggest(UNUSED)
    series.remark(first_sentence(error))


def _covered(
    key: str, table: YearAge, frame: YearAge, is_new: bool = True
) -> tuple[Floats, int, int]:
    """The part of a table that has the years and ages of the catch, and where it starts."""
    top, left = frame.first_year - table.first_year, frame.first_age - table.first_age
    years, ages = frame.values.shape
    values = table.values[max(top, 0) : top + years, max(left, 0) : left + ages]
    if values.shape != (years, ages) or min(top, left) < 0:
        advice = "" if is_new else " There is no catch in this upload: give that first."
        raise ScenarioError(
            f"{TABLES[key].quantity.label} covers {table.span}, but the catch has "
            f"{frame.span}.{advice}"
        )
    return values, top, left


def _checked(key: str, table: YearAge, frame: YearAge) -> Any:
    """A table as the scenario holds it."""
    values, top, left = _covered(key, table, frame)
    ages = values.shape[1]
    try:
        TABLES[key].read(as_lists(values))
    except ScenarioError as error:

        def placed(problem: Problem) -> Problem:
            if len(problem.path) != 2:
                return problem
            row, column = map(int, problem.path)
            where = f"Age {frame.first_age + column} in {frame.first_year + row}"
            if cell := table.places.get((row + top, column + left)):
                where += f", cell {cell}"
            return Problem((), f"{where}: {problem.message}")

        raise ScenarioError(map(placed, error.problems)) from None
    if key == "catch" or not (values == values[0]).all():
        return as_lists(values)
    return compact(key, values[:1, : 1 if (values == values[0, 0]).all() else ages])


def _new_catch(
    scenario: VpaInputs, catch: YearAge, old: YearAge, given: set[str], counted: str
) -> Reading:
    """A catch for the same years and ages keeps the other tables, unless they are an example's."""
    given = given - {"catch"}
    changes: dict[str, Any] = {"truth": None}
    changes |= {"plus_group": True} if catch.plus_group else {}
    missing, zeros = np.isnan(catch.values).sum(), (catch.values == 0).sum()
    notes = [f"Catches missing: {missing}. Catches of 0: {zeros}."] if missing or zeros else []
    changes |= {"counted_in": counted} if counted else {}
    invented = scenario.truth is not None
    if catch.span == old.span and not invented:
        return changes, notes + _kept(scenario, given)
    changes |= {"terminal_f_factor": 1.0, "mortality_factor": 1.0}
    changes |= {"first_year": catch.first_year, "first_age": catch.first_age}
    changes |= dict.fromkeys(("pool_from", "mean_f_from", "mean_f_to"))
    changes["view"] = scenario.view.model_dump() | {"traced": None, "table": "catch"}
    same_ages = (catch.first_age, catch.values.shape[1]) == (old.first_age, old.values.shape[1])
    for key in sorted(set(TABLES) - given - {"catch"}):
        table, label = scenario.table(key), TABLES[key].quantity.label
        still_fits = same_ages and not (given or invented)
        if table is None or table.size == 1 or (still_fits and len(table) == 1):
            continue
        is_rate = key in ("natural_mortality", "terminal_f", "oldest_f")
        changes[key] = float(f"{table.mean():.2g}") if is_rate else None
        why = "was the example's" if invented else "no longer fits"
        if is_rate:
            notes.append(
                f"Check: {label} {why}. Its old mean, {changes[key]}, stands in until you set it."
            )
        else:
            notes.append(f"{label} {why}, so it is cleared.")
    if catch.values.shape[1] < 2:
        changes["plus_group"] = False
    if not catch.plus_group:
        taken = "a plus group" if changes.get("plus_group", scenario.plus_group) else "one age"
        notes.append(
            "Check: the file does not say whether its last age is a plus group. It is taken as "
            f"{taken}, as the page has it; change that under The last age."
        )
    return changes, notes + _kept(scenario, given | set(changes))


def _kept(scenario: VpaInputs, replaced: set[str]) -> list[str]:
    """A new catch may be another stock's, so the biology that stays is named."""
    kept = [
        TABLES[key].quantity.label.lower()
        for key in sorted(set(BIOLOGY) - replaced)
        if (table := scenario.table(key)) is not None and table.size > 1
    ]
    return listed(
        "Check: these stay as they were, so import new ones if this is another stock", kept
    )


def catch_table(scenario: VpaInputs) -> Columns:
    """The table that the page is showing, in full; the catch in place of one that is typed."""
    key = scenario.view.table if scenario.view.table in BIOLOGY else "catch"
    given = scenario.table(key)
    table = np.broadcast_to(np.nan if given is None else given, scenario.shape)
    ages = [str(scenario.first_age + i) for i in range(table.shape[1])]
    if scenario.plus_group:
        ages[-1] += "+"
    years = scenario.first_year + np.arange(len(table))
    return {"year": years} | dict(zip(ages, table.T, strict=True))
