"""Each model's main table, which an upload, a paste or `--table` replaces."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fishdash.scenario.numbers import Mark
from fishdash.tables.classes import classes_table, read_classes
from fishdash.tables.sheets import Sheet
from fishdash.tables.write import Columns


class MainTable(NamedTuple):
    """`read` gives the scenario's keys to change, and lines that say what was read."""

    read: Callable[[Any, list[Sheet], Mark | None], tuple[dict[str, Any], list[str]]]
    template: Callable[[Any], Columns]


MAIN_TABLES = {"length": MainTable(read_classes, classes_table)}
