"""Each model's main table, which an upload, a paste or `--table` replaces."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fishdash.tables.length import classes_table, read_classes
from fishdash.tables.matrix import matrix_table, read_matrix, read_transition, transition_table
from fishdash.tables.stock import ages_table, read_ages
from fishdash.tables.upload import Reading, Upload
from fishdash.tables.vpa.catches import catch_table, read_catches
from fishdash.tables.write import Columns


class MainTable(NamedTuple):
    """`template` is a scenario's present table, in a form that `read` reads back."""

    read: Callable[[Any, Upload], Reading]
    template: Callable[[Any], Columns]


MAIN_TABLES = {
    "length": MainTable(read_classes, classes_table),
    "matrix": MainTable(read_matrix, matrix_table),
    "equilibrium": MainTable(read_transition, transition_table),
    "age": MainTable(read_ages, ages_table),
    "vpa": MainTable(read_catches, catch_table),
}
