"""The length model's table of classes."""

import re
from itertools import pairwise

import numpy as np

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.length.inputs import FEWEST_CLASSES, MOST_CLASSES
from fishdash.scenario.thinning.changes import with_classes
from fishdash.scenario.thinning.inputs import ThinningInputs
from fishdash.scenario.units import SIZES, SYSTEMS
from fishdash.tables.columns import PER_CENT, Table, read_columns
from fishdash.tables.headings import Column
from fishdash.tables.upload import Reading, Upload
from fishdash.tables.write import Columns


def _all(factor: float, units: str) -> dict[str, float]:
    return dict.fromkeys(units.split(", "), factor)


_YEARLY = _all(1, "per year, per yr, 1 per yr, 1 per year, yr 1, annual, yearly")
COUNTS = (
    _all(1, "fish, n, no, number, numbers, count, individuals")
    | _all(1e3, "thousands, thousand, 1000s, 1000, 000, 000s, x1000, x 1000, k")
    | _all(1e6, "millions, million")
)
EGGS = _all(
    1,
    "eggs, newborn, offspring, young, per fish, per female, eggs per fish, eggs per female, "
    "newborn per fish, offspring per fish, young per fish, eggs per year, eggs per fish per year",
)
_LENGTHS = (
    SIZES["length"]
    | _all(25.4, "inch, inches")
    | _all(1, "millimetres, millimeters, mm tl, tl mm")
    | _all(10, "centimetres, centimeters, cm tl, tl cm")
)
SHARES = _all(PER_CENT, "%, per cent, percent, pct, % per year, % per yr") | _all(
    1, "share, proportion, fraction, probability, rate, 0 1, 0 to 1"
)

INITIAL = Column(
    (
        "initial",
        "initial number",
        "initial numbers",
        "initial population",
        "starting number",
        "starting numbers",
    ),
    COUNTS,
    required=False,
)
_COLUMNS = [
    Column(("class", "length class", "size class", "stage", "age"), required=False, numeric=False),
    Column(
        ("length", "lengths", "mean length", "total length", "fork length", "tl", "mean tl"),
        _LENGTHS,
    ),
    Column(("survival", "survival rate", "annual survival", "yearly survival"), SHARES | _YEARLY),
    Column(("fecundity", "mean fecundity"), EGGS | COUNTS | _YEARLY),
    INITIAL,
]


def read_classes(scenario: ThinningInputs, upload: Upload) -> Reading:
    table = read_columns(upload.sheets, _COLUMNS, upload.usual)
    count = len(table.values["length"])
    if not FEWEST_CLASSES <= count <= MOST_CLASSES:
        raise ScenarioError(
            f"The table has {count} classes, but needs from {FEWEST_CLASSES} to {MOST_CLASSES}."
        )
    _put_in_order(table)
    if not table.stated["length"]:
        units = SYSTEMS[scenario.units]
        for place, text in table.remarks.items():
            named = re.search(r"\b(mm|cm|inch|inches|(?:milli|centi)met(?:re|er)s)\b", text.lower())
            if named and _LENGTHS[named[0]] != units.mm:
                raise ScenarioError(
                    f"Cell {place} speaks of {named[0]}, but the length column has no unit. "
                    f'Put the unit in its heading, as in "length ({named[0]})".'
                )
        table.values["length"] = [
            float(f"{each * units.mm:.15g}") if units.mm != 1 else each
            for each in table.values["length"]
        ]
        table.notes.append(f"Length has no unit, so it is in the scenario's: {units.length}.")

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
    return with_classes(scenario, table.values), [f"{count} classes.", *table.notes]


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
