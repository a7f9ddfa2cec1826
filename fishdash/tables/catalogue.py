"""Each model's main table, which an upload, a paste or `--table` replaces."""

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import ScenarioError
from fishdash.tables.length import classes_table, read_classes
from fishdash.tables.matrix import matrix_table, read_matrix, read_transition, transition_table
from fishdash.tables.sheets import ORDINARY, ROW_FOR_EACH_FISH, Limits, listed
from fishdash.tables.stock import ages_table, read_ages
from fishdash.tables.survey.fish import fish_table, read_fish, read_new_fish
from fishdash.tables.upload import Reading, Upload, short_path
from fishdash.tables.vpa.catches import catch_table, read_catches
from fishdash.tables.write import Columns

S = TypeVar("S", bound=Scenario)


class MainTable(NamedTuple, Generic[S]):
    """`template` is a scenario's present table, in a form that the `reader` reads back.

    If a scenario's keys say how to read its table, a page uses `afresh`, which starts without them.
    """

    reader: Callable[[S, Upload], Reading]
    template: Callable[[S], Columns]
    limits: Limits = ORDINARY
    afresh: Callable[[S, Upload], Reading] | None = None

    def read(self, scenario: S, upload: Upload, on_page: bool = False) -> Reading:
        """The reading, if no question is open. Its notes name whatever is not used."""
        changes, notes = ((on_page and self.afresh) or self.reader)(scenario, upload)
        upload.preview.settle()
        unopened = listed("Not opened", list(map(short_path, upload.unopened)), most=20)
        return changes, [*notes, *upload.preview.notes(), *unopened]


MAIN_TABLES: dict[str, MainTable[Any]] = {
    "length": MainTable(read_classes, classes_table),
    "matrix": MainTable(read_matrix, matrix_table),
    "equilibrium": MainTable(read_transition, transition_table),
    "age": MainTable(read_ages, ages_table),
    "vpa": MainTable(read_catches, catch_table),
    "survey": MainTable(read_fish, fish_table, ROW_FOR_EACH_FISH, read_new_fish),
}


def main_table(model: str) -> MainTable[Scenario]:
    if model not in MAIN_TABLES:
        raise ScenarioError(
            f'A "{model}" scenario has no table to import. A file with a row for each fish belongs '
            'to a "survey", on the page "What does my survey say?".'
        )
    return MAIN_TABLES[model]
