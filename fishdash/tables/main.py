"""Each model's main table, which an upload, a paste or `--table` replaces."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fishdash.scenario.numbers import Mark
from fishdash.tables.classes import classes_table, read_classes
from fishdash.tables.matrices import matrix_table, read_matrix, read_transition, transition_table
from fishdash.tables.sheets import Sheet
from fishdash.tables.write import Columns


class MainTable(NamedTuple):
    """`read` gives the scenario's keys to change, and lines that say what was read.

    It also takes the user's decimal mark, if known, and the part of the table that is meant.
    """

    read: Callable[[Any, list[Sheet], Mark | None, str], tuple[dict[str, Any], list[str]]]
    template: Callable[[Any], Columns]


MAIN_TABLES = {
    "length": MainTable(read_classes, classes_table),
    "matrix": MainTable(read_matrix, matrix_table),
    "equilibrium": MainTable(read_transition, transition_table),
}
