"""The fished stock's table of ages."""

import re
from dataclasses import replace

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.stock.inputs import MOST_FLEETS, StockInputs
from fishdash.tables.columns import Table, read_table
from fishdash.tables.headings import Column, known
from fishdash.tables.preview import Understood
from fishdash.tables.upload import Reading, Upload
from fishdash.tables.words import PLUS_GROUP, SHARES, WEIGHTS, YEARS
from fishdash.tables.write import Columns, Values

HEAVIEST_KG = 1000
"""No age of any fished stock weighs more on average, so a larger number is in another unit."""
_GIANT_KG, _GIANTS_MORTALITY = 500, 0.2
"""Only the like of a bluefin tuna grows heavier than this, and its adults' M is no higher."""


def _for_fleet(column: Column, k: int) -> Column:
    """The first fleet's columns need no number."""
    names, others = (
        (*(f"{name} {k}" for name in each), *(each if k == 1 else ()))
        for each in (column.names, column.others)
    )
    return replace(column, names=names, others=others, required=False)


_AGE = known("age", YEARS, required=False, numeric=False)
_BIOLOGY = [
    known("natural mortality", dict.fromkeys(("per year", "per yr", "1 per yr", "m"), 1)),
    known("weight", WEIGHTS, most=HEAVIEST_KG),
    known("maturity", SHARES),
]
_FLEETS = [
    _for_fleet(column, k)
    for k in range(1, MOST_FLEETS + 1)
    for column in (known("selectivity", SHARES), known("catch weight", WEIGHTS, most=HEAVIEST_KG))
]


def read_age(label: str) -> tuple[int, bool] | None:
    """The age in a label such as 3, "age 3", "X3" or "8+", and whether it is a plus group."""
    found = re.fullmatch(
        r"(?:age|a|x)?[ _.-]?(\+?)(\d{1,3})(?:[.,]0+)? ?(\+|plus|p|\.)?", label.strip().lower()
    )
    return (int(found[2]), bool(found[1] or found[3])) if found else None


def read_ages(scenario: StockInputs, upload: Upload) -> Reading:
    """Columns of selectivity or catch weight go to the fleet of their number."""
    table = read_table(upload, "Table of ages", [_AGE, *_BIOLOGY, *_FLEETS])
    first_age, plus_group = _ages(table) if "age" in table.labels else (scenario.first_age, False)
    table.places["natural_mortality"] = table.places["natural mortality"]
    values = table.values
    _doubt_giants(table)
    keys = "natural mortality", "weight", "maturity"
    biology = {key.replace(" ", "_"): values[key] for key in keys}
    changes = scenario.with_ages(first_age, biology)
    changes |= {"plus_group": True} if plus_group else {}
    fleets = changes["fleets"]
    for k in range(1, MOST_FLEETS + 1):
        given = {
            key.replace(" ", "_"): values[f"{key} {k}"]
            for key in ("selectivity", "catch weight")
            if f"{key} {k}" in values
        }
        if given and k > len(fleets):
            if k > len(fleets) + 1 or "selectivity" not in given:
                raise ScenarioError(
                    f"There are columns for fleet {k}, but no selectivity for fleet "
                    f"{len(fleets) + 1}."
                )
            fleets.append({"f": 0.0})
            table.notes.append(f"Fleet {k} is new, and has an F of 0.")
        if given:
            fleets[k - 1] |= given | ({"shape": "table"} if "selectivity" in given else {})
    table.check(lambda: StockInputs.check(scenario.to_dict() | changes))
    last = first_age + len(values["weight"]) - 1
    plus = "+" if plus_group or scenario.plus_group else ""
    upload.preview.understood = Understood(
        f"A stock of ages {first_age} to {last}{plus}, whose fish weigh from "
        f"{min(values['weight']):,.4g} to {max(values['weight']):,.4g} kg."
    )
    return changes, [f"Ages {first_age} to {last}{plus}.", *table.notes]


def _doubt_giants(table: Table) -> None:
    """With no unit, a weight of 550 may be a tuna in kilograms or a perch in grams."""
    heaviest = max(table.values["weight"])
    if table.stated["weight"] or heaviest <= _GIANT_KG:
        return
    if min(table.values["natural mortality"]) > _GIANTS_MORTALITY:
        table.units["weight"].insist(
            f"The weight reaches {heaviest:,g} kg, which is too much for a fish with so high a "
            "natural mortality. What is its unit?"
        )
    table.notes.append(f"Check: the weights have no unit, so the heaviest is {heaviest:,g} kg.")


def _ages(table: Table) -> tuple[int, bool]:
    """The first age, and whether the last is marked as a plus group. Rows are put in order."""
    ages: list[tuple[int, bool]] = []
    for place, label in zip(table.places["age"], table.labels["age"], strict=True):
        follows = (ages[-1][0] + 1, True) if ages and PLUS_GROUP.fullmatch(label) else None
        if (found := read_age(label) or follows) is None:
            raise ScenarioError(f"Cell {place} must be a whole age, such as 3 or 8+.")
        ages.append(found)
    table.reorder(sorted(range(len(ages)), key=ages.__getitem__))
    ages.sort()
    for row, (age, is_plus) in enumerate(ages):
        if age != ages[0][0] + row or (is_plus and row < len(ages) - 1):
            raise ScenarioError(
                f"Cell {table.places['age'][row]} is out of step: ages must rise by 1, and "
                "only the last may have a +."
            )
    return ages[0][0], ages[-1][1]


def ages_table(scenario: StockInputs) -> Columns:
    stock = scenario.stock()
    columns: dict[str, Values] = {
        "age": scenario.ages.astype(int),
        "natural mortality": scenario.natural_mortality,
        "weight": scenario.weight,
        "maturity": scenario.maturity,
    }
    for k, selected in enumerate(stock.selectivity):
        columns[f"selectivity {k + 1}"] = selected
        columns[f"catch weight {k + 1}"] = stock.catch_weight[k]
    return columns
