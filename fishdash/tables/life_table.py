"""Tables by age that stand in for a matrix: a life table in any of its usual forms, or Jensen's."""

import math
import re
from itertools import accumulate, pairwise
from operator import mul

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.matrix.inputs import MatrixInputs
from fishdash.scenario.matrix.life_tables import Jensen, LifeTable
from fishdash.scenario.numbers import Mark
from fishdash.tables.columns import Table, read_columns
from fishdash.tables.headings import Column, known
from fishdash.tables.length import INITIAL, falls_from_one
from fishdash.tables.preview import Part, ask_among
from fishdash.tables.stock import HEAVIEST_KG
from fishdash.tables.upload import Reading
from fishdash.tables.words import COUNTS, EGGS, SHARES, WEIGHTS, YEARS, plain


def _stand_in(entry: str, units: dict[str, float], label: str) -> Column:
    return known(entry, units, required=False, instead="survival", gaps=True, label=label)


_AGE = known("age", YEARS, required=False, numeric=False)
FORMS = {
    "life_table": [
        _AGE,
        known("survival", SHARES, gaps=True, label="Yearly survival (px)"),
        _stand_in("survivorship", SHARES, "Share alive since birth (lx)"),
        _stand_in("survivors", COUNTS, "Number still alive (nx)"),
        _stand_in("deaths", SHARES, "Share dying in the year (qx)"),
        known("births", EGGS | COUNTS, gaps=True, label="Births (mx)"),
        INITIAL,
    ],
    "jensen": [
        _AGE,
        known("survival", SHARES),
        known("eggs", EGGS | COUNTS),
        known("fishing", {"per year": 1}, required=False),
        known("weight", WEIGHTS, required=False, most=HEAVIEST_KG),
        INITIAL,
    ],
}
_WAYS = ("survival", "survivors", "survivorship", "deaths")
"""The columns that can give survival, the one to prefer first."""
_ROUNDING = 0.02


def read_life_table(scenario: MatrixInputs, part: Part, form: str, usual: Mark | None) -> Reading:
    table = read_columns(part, FORMS[form], usual)
    labels = table.labels.get("age", [""])
    from_one = form == "life_table" and bool(re.fullmatch(r"1([.,]0*)?", labels[0]))
    _check_ages(table, int(from_one))
    if form == "life_table":
        if from_one and _are_years_of_age(table, part):
            _add_the_newborn(table)
        _to_yearly_survival(table)
    elif falls_from_one(table.values["survival"]):
        table.roles["survival"].insist(
            f"{_column(table, 'survival')} falls from 1, as the share still alive since birth "
            "does. Is it really the survival from one age to the next?"
        )
    blank = (Jensen if form == "jensen" else LifeTable).model_construct()
    before = getattr(scenario, form) or blank
    kept = {name: value for name, value in before if not isinstance(value, list)}
    changes = {form: kept | table.values}
    table.check(lambda: MatrixInputs.check({"format": 1, "model": "matrix", **changes}))
    if form == "life_table":
        table.notes.append(f"A life table, counted just {kept['census']} breeding.")
    return changes, table.notes


def _column(table: Table, key: str) -> str:
    return f"The column {quote(table.headings[key])}, from cell {table.places[key][0]},"


def _are_years_of_age(table: Table, part: Part) -> bool:
    """Ages from 1 may be classes, of which the first is the newborn, unless some have died."""
    sure = table.values.get("survivorship", [1])[0] < 1
    options = {"years": "1 is a year old", "classes": "1 is the newborn"}
    unit = part.choose("unit", options, "years" if sure else "", table.positions["age"])
    if not unit.value:
        unit.insist(
            f"Cell {table.places['age'][0]} is age 1, but the ages must run 0, 1, 2 and so on. Is "
            "that row the newborn, or fish of a year old, which the births then count?"
        )
    return unit.value == "years"


def _add_the_newborn(table: Table) -> None:
    alive = table.values.get("survivorship", [1])[0]
    for key, values in table.values.items():
        first = {
            "survival": min(alive, 1),
            "survivorship": max(alive, 1),
            "deaths": 1 - min(alive, 1),
        }
        first["survivors"] = values[0] / min(alive or 1, 1)
        values.insert(0, first.get(key, 0.0))
        table.places[key].insert(0, table.places[key][0])
    table.notes.append(f"Age 0 is added, with a survival of {min(alive, 1):g}.")


def _check_ages(table: Table, first: int) -> None:
    """An age may also be written as "2-3", or as "4+" at the end."""
    labels = table.labels.get("age", [])
    for row, label in enumerate(labels):
        age = first + row
        plus = r"|\+" if row == len(labels) - 1 else ""
        if not re.fullmatch(rf"0*{age}([.,]0*| ?(-|–|to) ?{age + 1}{plus})?( ?y[a-z]*)?", label):
            what = f"age {label}" if re.fullmatch(r"[\d.]{1,9}", label) else quote(label)
            raise ScenarioError(
                f"Cell {table.places['age'][row]} is {what}, but the ages must run 0, 1, "
                "2 and so on."
            )


def _to_yearly_survival(table: Table) -> None:
    """Leave one column, "survival", in place of all those that tell of it."""
    values = table.values
    if "survival" in values:
        _doubt_survival(table)
    ways = [key for key in _WAYS if key in values and not all(map(math.isnan, values[key]))]
    if not ways:
        raise ScenarioError("No column gives survival, survivorship or the number still alive.")
    way, *others = sorted(ways, key=lambda key: not table.roles[key].chosen)
    alive = {key: _alive(key, values[key]) for key in ways}
    for other in others:
        used, unused = (quote(table.headings[key]) for key in (way, other))
        agree = _agree(alive[way], alive[other])
        # Survivorship that starts below 1 is counted at the end of each year.
        is_lx = other == "survivorship" and values[other][0] >= 1
        if is_lx and not agree and not table.roles[way].chosen:
            ask_among(
                (table.roles[way], table.roles[other]),
                f"{_column(table, way)} and the column {unused} disagree on how many survive. "
                "Which is meant?",
            )
        table.notes.append(
            f"Survival comes from {used}, with which {unused} agrees."
            if agree
            else f"Check: survival comes from {used}, with which {unused} does not agree."
        )
    given, places = values[way], table.places[way]
    _refuse_gaps(given[:-1], places, way)
    if way in ("survival", "deaths"):
        survival = given if way == "survival" else [float(f"{1 - q:.15g}") for q in given]
    else:
        if way == "survivorship" and given[0] < 1:
            raise ScenarioError(
                f"Cell {places[0]} is {given[0]:g}, but survivorship starts from 1, at age 0."
            )
        survival = _ratios(given, places)
        table.notes.append(f"Each age's survival is the next age's {way} over its own.")
    if math.isnan(survival[-1]):
        survival[-1] = 0.0
        table.notes.append("No fish outlives the last age.")
    for key in _WAYS:
        values.pop(key, None)
    values["survival"], table.places["survival"] = survival, places

    # The young and the dead have no births to write down.
    young = next((age for age, each in enumerate(values["births"]) if not math.isnan(each)), 1)
    if young > 1:
        table.notes.append(
            f"Check: no births are given before age {young}, so they are taken as 0."
        )
    births = values["births"] = [
        0.0 if math.isnan(each) and (age < young or not alive[way][age] > 0) else each
        for age, each in enumerate(values["births"])
    ]
    _refuse_gaps(births, table.places["births"], "births")


def _doubt_survival(table: Table) -> None:
    """Books use "survival" and S(x) for yearly survival, for survivorship and for counts."""
    choice, heading = table.roles["survival"], plain(table.headings["survival"]).replace(" ", "")
    given = [each for each in table.values["survival"] if not math.isnan(each)]
    if choice.chosen or not given or heading.endswith(("px", "gx")):
        return
    alone = not table.values.keys() & set(_WAYS[1:])
    falling = len(given) > 1 and all(a >= b for a, b in pairwise(given))
    if falling and given[0] > 1 and heading.endswith("sx") and "survivors" not in table.values:
        choice.suggest("survivors")
        table.rename("survival", "survivors")
        table.notes = [re.sub("^Survival:", "Survivors:", note) for note in table.notes]
    elif falling and given[0] > 1 and alone:
        choice.insist(
            f"{_column(table, 'survival')} falls from {given[0]:g}. Is it the number still alive? "
            "If it is yearly survival in per cent, set its unit.",
            "survivors",
        )
    elif falls_from_one(given) and alone:
        choice.insist(
            f"{_column(table, 'survival')} falls from 1. Is it survivorship, the share still "
            "alive since birth, or the survival of each year?",
            "survivorship",
            "survival",
        )


def _agree(one: list[float], other: list[float]) -> bool:
    return not any(abs(a - b) > _ROUNDING for a, b in zip(one, other, strict=True))


def _alive(way: str, values: list[float]) -> list[float]:
    """The share of the newborn that reach each age."""
    if way in ("survivors", "survivorship"):
        return [each / values[0] if values[0] else math.nan for each in values]
    yearly = values if way == "survival" else [1 - each for each in values]
    return list(accumulate(yearly[:-1], mul, initial=1.0))


def _ratios(alive: list[float], places: list[str]) -> list[float]:
    for place, most, value in zip(places, [math.inf, *alive], alive, strict=False):
        if value < 0 or value > most:
            raise ScenarioError(
                f"Cell {place} is {value:g}, but those still alive can neither rise with age nor "
                "fall below 0. Is the column yearly survival?"
            )
    alive = [0.0 if math.isnan(each) else each for each in alive]
    return [*(float(f"{b / a:.15g}") if a else 0.0 for a, b in pairwise(alive)), math.nan]


def _refuse_gaps(values: list[float], places: list[str], what: str) -> None:
    for place, value in zip(places, values, strict=False):
        if math.isnan(value):
            raise ScenarioError(f"Cell {place} ({what}) is empty or NA, but must be a number.")
