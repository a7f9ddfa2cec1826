"""Several tables by year and age in one sheet, each under the last."""

from dataclasses import replace
from itertools import pairwise

from fishdash.scenario.errors import ScenarioError
from fishdash.tables.cells import is_number
from fishdash.tables.sheets import Cell, Sheet
from fishdash.tables.stock import read_age
from fishdash.tables.vpa.layouts import Layout, read_year, wide_layout
from fishdash.tables.words import PLUS_GROUP

_MOST_TABLES = 40


def stacked_layouts(sheet: Sheet) -> list[tuple[range, Layout]]:
    """The rows and the layout of each table, or none unless there are several and all are sound.

    One with the same ages as the last, and only other years, is the rest of that table.
    """
    tops = [row for row, cells in enumerate(sheet.rows) if _is_heading(cells)]
    if not 1 < len(tops) <= _MOST_TABLES:
        return []
    starts = [0, *(_start_of_titles(sheet, top) for top in tops[1:]), len(sheet.rows)]
    found: list[tuple[range, Layout]] = []
    for start, end in pairwise(starts):
        try:
            rows = [*([] for _ in range(start)), *sheet.rows[start:end]]
            layout = wide_layout([replace(sheet, rows=rows)])
        except ScenarioError:
            return []
        layout = layout._replace(sheet=sheet.transposed() if layout.sheet.turned else sheet)
        if not found or _years(layout) & _years(found[-1][1]):
            found.append((range(start, end), layout))
            continue
        span, last = found[-1]
        if _shape(last) != _shape(layout):
            return []
        notes = list(dict.fromkeys(last.notes + layout.notes))
        whole = last._replace(entries=last.entries + layout.entries, notes=notes)
        found[-1] = range(span.start, end), whole
    return found


def _years(layout: Layout) -> set[int]:
    return {year for year, *_ in layout.entries}


def _shape(layout: Layout) -> object:
    return layout.sheet.turned, {age for _, age, *_ in layout.entries}


def _is_heading(cells: list[Cell]) -> bool:
    """Whether, after a corner that is no number, years or ages rise by 1."""
    filled = [cell for cell in cells if cell != ""]
    if (
        not filled
        or is_number(cells[0])
        or read_age(str(cells[0]))
        or PLUS_GROUP.fullmatch(str(cells[0]))
    ):
        return False
    years = [year for cell in filled if (year := read_year(cell))]
    run = years or [age[0] for cell in filled if (age := read_age(str(cell)))]
    has_year_label = bool(years) and len(years) < len(filled) - 1
    return (
        len(run) > (not years) and not has_year_label and all(b == a + 1 for a, b in pairwise(run))
    )


def _start_of_titles(sheet: Sheet, top: int) -> int:
    while top and sum(map(is_number, sheet.rows[top - 1])) < 2:
        top -= 1
    return top
