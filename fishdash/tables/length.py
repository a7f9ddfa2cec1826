"""The length model's table of classes."""

import re
from itertools import pairwise

import numpy as np

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.length.inputs import FEWEST_CLASSES, MOST_CLASSES
from fishdash.scenario.thinning.changes import with_classes
from fishdash.scenario.thinning.inputs import ThinningInputs
from fishdash.scenario.units import SYSTEMS
from fishdash.tables.columns import Table, read_table
from fishdash.tables.headings import known
from fishdash.tables.preview import Understood
from fishdash.tables.upload import Reading, Upload
from fishdash.tables.words import COUNTS, EGGS, LENGTHS, SHARES, YEARLY
from fishdash.tables.write import Columns

INITIAL = known("initial", COUNTS, required=False, label="Starting number")

_LONGEST_FISH_MM = 10_000


def read_classes(scenario: ThinningInputs, upload: Upload) -> Reading:
    units = SYSTEMS[scenario.units]
    columns = [
        known("class", required=False, numeric=False),
        known("mean length", LENGTHS, usual=units.length, most=_LONGEST_FISH_MM),
        known("class survival", SHARES | YEARLY),
        known("class fecundity", EGGS | COUNTS | YEARLY),
        INITIAL,
    ]
    table = read_table(upload, "Table of length classes", columns)
    count = len(table.values["length"])
    if not FEWEST_CLASSES <= count <= MOST_CLASSES:
        raise ScenarioError(
            f"The table has {count} classes, but needs from {FEWEST_CLASSES} to {MOST_CLASSES}."
        )
    _put_in_order(table)
    if not table.stated["length"]:
        for place, text in table.remarks.items():
            named = re.search(r"\b(mm|cm|inch|inches|(?:milli|centi)met(?:re|er)s)\b", text.lower())
            if named and LENGTHS[named[0]] != units.mm:
                table.units["length"].insist(
                    f"Cell {place} speaks of {named[0]}, but the length column has no unit. "
                    "What is its unit?"
                )
        table.notes.append(f"Length has no unit, so it is in the scenario's: {units.length}.")
    if falls_from_one(table.values["survival"]):
        table.roles["survival"].insist(
            f"The column from cell {table.places['survival'][0]} falls from 1, as the share still "
            "alive since birth does. Is it really the share of each class that survives a year?"
        )

    newborn = table.places["length"][0]
    if (
        table.labels.get("class", [""])[0] == "1"
        or table.values["length"][0] > table.values["length"][-1] / 5
    ):
        table.notes.append(
            f"Check: the row of {newborn} is taken as the newborn. If it is older fish, add a row "
            "above it with the survival from egg to that age."
        )

    # Only the classes are checked here, so that each problem has a cell to name.
    lake = {
        key: getattr(scenario, key) for key in ("format", "model", "mass_coefficient", "b_growth")
    }
    table.check(lambda: ThinningInputs.check(lake | table.values))
    units = SYSTEMS[scenario.units]
    shortest, *_, longest = (each / units.mm for each in table.values["length"])
    upload.preview.understood = Understood(
        f"{count} length classes, from {shortest:,.4g} to {longest:,.4g} {units.length}."
    )
    return with_classes(scenario, table.values), [f"{count} classes.", *table.notes]


def falls_from_one(values: list[float]) -> bool:
    """Whether a column has the shape of survivorship, lx, which is no yearly survival."""
    falling = all(before >= after for before, after in pairwise(values))
    return values[0] == 1 and falling and any(0 < each < 1 for each in values)


def classes_table(scenario: ThinningInputs) -> Columns:
    """The classes as a table that `read_classes` reads back, and so a template."""
    units = SYSTEMS[scenario.units]
    return {
        "class": np.arange(len(scenario.length)),
        f"length ({units.length})": [float(f"{each / units.mm:.15g}") for each in scenario.length],
        "survival": scenario.survival,
        "fecundity": scenario.fecundity,
        "initial": scenario.start(),
    }


def _put_in_order(table: Table) -> None:
    """Sort by class number if there is one. Otherwise only turn a table that is upside down."""
    labels = [
        re.fullmatch(r"(\d{1,6})([.,]0+)?\+?", each) for each in table.labels.get("class", [""])
    ]
    order = list(range(len(table.values["length"])))
    if all(labels):
        numbers = [int(label[1]) for label in labels if label]
        order.sort(key=numbers.__getitem__)
        for before, row in pairwise(order):
            if numbers[row] == numbers[before] or (
                numbers[order[0]] <= 1 and numbers[row] == numbers[before] + 2
            ):
                raise ScenarioError(
                    f"Cell {table.places['class'][row]} is class {numbers[row]}, which follows "
                    f"class {numbers[before]}. Is a row missing or given twice?"
                )
    elif all(a > b for a, b in pairwise(table.values["length"])):
        order.reverse()
    if order != sorted(order):
        table.reorder(order)
        table.notes.append("The rows were put in order, smallest class first.")
