"""Each model's main table, which an upload, a paste or `--table` replaces."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fishdash.tables.length import classes_table, read_classes
from fishdash.tables.matrix import matrix_table, read_matrix, read_transition, transition_table
from fishdash.tables.sheets import listed
from fishdash.tables.stock import ages_table, read_ages
from fishdash.tables.upload import Reading, Upload, short_path
from fishdash.tables.vpa.catches import catch_table, read_catches
from fishdash.tables.write import Columns


class MainTable(NamedTuple):
    """`template` is a scenario's present table, in a form that the `reader` reads back."""

    reader: Callable[[Any, Upload], Reading]
    template: Callable[[Any], Columns]

    def read(self, scenario: Any, upload: Upload) -> Reading:
        """The reading, if no question is open. Its notes name whatever is not used."""
        changes, notes = self.reader(scenario, upload)
        upload.preview.settle()
        unopened = listed("Not opened", list(map(short_path, upload.unopened)), most=20)
        return changes, [*notes, *upload.preview.notes(), *unopened]


MAIN_TABLES = {
    "length": MainTable(read_classes, classes_table),
    "matrix": MainTable(read_matrix, matrix_table),
    "equilibrium": MainTable(read_transition, transition_table),
    "age": MainTable(read_ages, ages_table),
    "vpa": MainTable(read_catches, catch_table),
}
