"""The changes that the page's buttons, lists and charts make to a scenario."""

from typing import Any

import numpy as np

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.vpa import changes
from fishdash.scenario.vpa.inputs import TABLES, Cohort, VpaInputs
from fishdash.scenario.vpa.presets import EXAMPLE_KEY
from fishdash.scenario.vpa.result import VpaResult
from fishdash.ui.page import Done

FORMS = {
    "none": "Not given",
    "one": "One value",
    "age": "By age",
    "year": "By year",
    "both": "By year and age",
}
RESTART_F = 0.4

_STARTING_VALUES = {"stock_weight": 1.0, "catch_weight": 1.0, "maturity": 1.0}


def complete(scenario: VpaInputs) -> dict[str, Any]:
    """The example cohort and key, once their tab is open; and a guess for the last age."""
    missing: dict[str, Any] = {}
    if scenario.view.tab == "cohort" and scenario.cohort is None:
        missing["cohort"] = {}
    if scenario.view.tab == "key" and scenario.key is None:
        missing["key"] = EXAMPLE_KEY
    if scenario.oldest_f is None and not scenario.plus_group and scenario.pool_from is None:
        missing["oldest_f"] = float(np.ravel(scenario.terminal_f)[-1] * scenario.terminal_f_factor)
    return missing


def forms_of(key: str) -> list[str]:
    special = {
        "catch": ["both"],
        "terminal_f": ["one", "age"],
        "oldest_f": ["one", "year"],
        "natural_mortality": list(FORMS)[1:],
    }
    return special.get(key, list(FORMS))


def form_of(scenario: VpaInputs, key: str) -> str:
    if (table := scenario.table(key)) is None:
        return "none"
    by_year, by_age = len(table) > 1, table.shape[1] > 1
    if key == "catch" or (by_year and by_age):
        return "both"
    if by_year:
        return "year"
    return "age" if by_age else "one"


def change_form(result: VpaResult, form: str) -> Done:
    """Spread the shown table over years or ages, or average it over them."""
    scenario, key = result.scenario, result.view.table
    if form == "none":
        return Done({key: None})
    given = scenario.table(key)
    default = _STARTING_VALUES.get(key, TABLES[key].quantity.low and RESTART_F)
    table = np.ma.masked_invalid(
        np.broadcast_to(default if given is None else given, scenario.shape).astype(float)
    )
    for axis, kept in enumerate((form in ("year", "both"), form in ("age", "both"))):
        table = table if kept else table.mean(axis=axis, keepdims=True).round(8)
    return Done({key: changes.compact(key, table.filled(np.nan))})


def resize(result: VpaResult, way: str) -> Done:
    """Add or remove the last year or age. New catches are missing until they are typed."""
    catch = np.array(result.scenario.catch, dtype=float)
    axis = int(way.endswith("age"))
    if way.startswith("add"):
        larger = np.insert(catch, catch.shape[axis], np.nan, axis)
        return Done(changes.reshaped(result.scenario, larger))
    if catch.shape[axis] <= 2:
        raise ScenarioError("At least two years and two ages stay.")
    notice = []
    if axis and result.scenario.plus_group:
        catch[:, -2] += catch[:, -1]
        notice = ["The plus group starts a year younger", "Its catches were added to that age's."]
    return Done(changes.reshaped(result.scenario, np.delete(catch, -1, axis)), notice)


def remedy(result: VpaResult) -> tuple[str, dict[str, Any]]:
    """The words and the change that would give back unknown cells, if one would."""
    scenario, unknown = result.scenario, np.isnan(result.estimate.numbers)
    if not unknown.any():
        return "", {}
    if empty := result.empty_last_years:
        first, last = result.years[[-empty, -1]]
        when, which = (f"{first}–{last}", "those years") if empty > 1 else (last, "that year")
        words = f"Type in the catches of {when}, or press here to remove {which}"
        return words, changes.reshaped(scenario, np.array(scenario.catch[:-empty], dtype=float))
    if (plus := result.younger_plus_group) is not None:
        return f"Pool ages {plus} and over, if that is some years' plus group", {"pool_from": plus}
    complete_years = result.catch[~np.isnan(result.catch).any(axis=1)]
    always_caught = np.flatnonzero((complete_years[:, 1:] > 0).all(axis=0))
    if always_caught.size and always_caught[-1] + 2 < len(result.ages):
        age = int(result.ages[always_caught[-1] + 1])
        return f"Pool ages {age} and over", {"pool_from": age}
    if scenario.restart_f is None and (unknown & (result.catch > 0)).any():
        return f"Start them afresh from a guessed F of {RESTART_F}", {"restart_f": RESTART_F}
    return "", {}


def apply_remedy(result: VpaResult, _: None) -> Done:
    return Done(remedy(result)[1])


def trace(result: VpaResult, year: float, age: float) -> dict[str, Any]:
    return {"view": result.view.model_dump() | {"traced": round(year - age)}}


def take_cohort(result: VpaResult, _: None) -> Done:
    """The traced year class, without a plus group, as far as its catches are known."""
    cells = result.traced_cells() & ~np.isnan(result.catch)
    cells[:, -1] &= not result.plus_group
    ages = result.ages[cells.nonzero()[1]]
    if not ages.size or np.ptp(ages) >= ages.size:
        raise ScenarioError(
            f"Year class {result.traced} is not in the table, or has a missing catch."
        )
    last_f = result.estimate.f[cells][-1]
    cohort = {
        "first_age": int(ages[0]),
        "catch": result.catch[cells].tolist(),
        "natural_mortality": min(round(float(result.mortality[cells].mean()), 4), 3),
        "terminal_f": float(f"{min(last_f, 20):.4g}") if last_f > 1e-5 else Cohort().terminal_f,
    }
    lines = [f"Its numbers are in the table's unit, {result.scenario.counted_in}."]
    if np.ptp(result.mortality[cells]) > 0:
        lines.append(
            f"One cohort has one M, so it takes the mean, {cohort['natural_mortality']}. "
            "The table's M varies, so its estimates differ from these."
        )
    return Done({"cohort": cohort}, [f"Took year class {result.traced}", *lines])


def use_key(result: VpaResult, _: None) -> Done:
    values, year = changes.keyed_catch(result)
    unit = f"The table is in {result.scenario.counted_in}, so the key's counts were taken as that."
    return Done(values, [f"The catch of {year} is now the key's", unit])


def add_key_age(result: VpaResult, _: None) -> Done:
    key = result.scenario.to_dict()["key"]
    return Done({"key": key | {"aged": [[*row, 0.0] for row in key["aged"]]}})


def carry_over(result: VpaResult, _: None) -> Done:
    return Done({}, opens=changes.fished_stock(result))
