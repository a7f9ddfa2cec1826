"""Several sheets or files that have the same headings, such as one for each year, as one survey."""

from collections.abc import Callable, Sequence

import numpy as np

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.survey.rows import MOST_FISH_ROWS, MOST_LINES, Coded, FishRows, Value
from fishdash.tables.headings import Header
from fishdash.tables.one_table import one_table
from fishdash.tables.preview import NOT_USED, UNUSED, Part
from fishdash.tables.survey.values import coded
from fishdash.tables.upload import Upload

SHEET = "Sheet"

_ROLES = {"table": "Fish"}


def tables_of_fish(upload: Upload, header_of: Callable[[Part], Header | None]) -> list[Part]:
    """All that have a survey's headings, if those are the same; or else the one that is meant."""
    parts = [source.part for source in upload.sources if not source.error]
    headers = {part: header_of(part) for part in parts if part.given("role") != UNUSED}
    alike = {tuple(each.sheet.rows[each.row]) for each in headers.values() if each}
    fitting = [part for part, header in headers.items() if header]
    others = [part for part in headers if part.given("role") and part not in fitting]
    if len(fitting) < 2 or len(alike) > 1 or others:
        return [one_table(upload, _ROLES, lambda part: part in fitting)[1]]
    for part in parts:
        part.choose("role", _ROLES | NOT_USED, "table" if part in fitting else UNUSED)
    return fitting


def stacked(tables: Sequence[FishRows], names: Sequence[str]) -> FishRows:
    """With a column that says which each fish came from."""
    if len(tables) == 1:
        return tables[0]
    lengths = [each.length for each in tables]
    filled = (np.any([c.codes > 0 for c in each.columns.values()], axis=0).sum() for each in tables)
    if sum(filled) > MOST_FISH_ROWS or sum(lengths) > MOST_LINES:
        raise ScenarioError(f"Together, the tables are past the limit of {MOST_FISH_ROWS:,} rows.")
    columns = {key: _joined([each.columns[key] for each in tables]) for key in tables[0].columns}
    which = np.repeat(np.arange(len(tables)), lengths)
    columns[f"{SHEET} name" if SHEET in columns else SHEET] = coded(names, which)
    starts = (tables[0].first_row + np.cumsum([0, *lengths[:-1]])).tolist()
    sheets = list(zip(names, starts, (each.first_row for each in tables), strict=True))
    return FishRows(columns, tables[0].first_row, sheets)


def _joined(columns: Sequence[Coded]) -> Coded:
    spellings: dict[Value, Value] = {}
    values: list[Value | None] = []
    codes = []
    for each in columns:
        codes.append(each.codes + len(values))
        keys = (value.casefold() if isinstance(value, str) else value for value in each.values)
        values += [None, *map(spellings.setdefault, keys, each.values)]
    return coded(values, np.concatenate(codes))
