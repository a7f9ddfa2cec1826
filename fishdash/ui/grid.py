"""Editable tables of a scenario's lists or matrices. assets/grid.js keeps them in step."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import dash_ag_grid as dag
from dash import html
from dash.development.base_component import Component

from fishdash.scenario.fields import Quantity
from fishdash.ui.cards import button_row
from fishdash.ui.controls import button, caption, data

NAMES = Quantity("Name", 0, 0, "Any text.")
"""Stands for a column of names."""


class Rows(NamedTuple):
    """For a table whose rows can be added and removed. A model's `main` one can be uploaded.

    A new last row continues the `rising` column. Lists and matrices under the `linked` keys,
    wherever they are in the scenario, gain a zero or lose an entry too; `copied` lists repeat
    an entry instead, and `copied` tables gain a row. The top-level keys in `drops` are taken out.
    """

    fewest: int
    most: int
    rising: str = ""
    linked: tuple[str, ...] = ()
    copied: tuple[str, ...] = ()
    drops: tuple[str, ...] = ()
    main: bool = True


class GridFrame(html.Div):
    """Where a `grid` goes. The browser adds it when it is first shown."""

    def __init__(self, key: str, grid: Component) -> None:
        super().__init__(id=f"{key}-grid", className="grid-frame", **data(grid=key))
        self.name, self.grid = key, grid


def list_grid(
    key: str, columns: Mapping[str, Quantity], rows: Rows | None = None, item: str = ""
) -> Component:
    """`columns` maps each list's place in the scenario to its quantity. `item` is what a row is."""
    first = next(iter(columns.values()))
    described = [_column(place, quantity) for place, quantity in columns.items()]
    return _grid(key, item or first.each, rows, {"columns": described, "first": first.first})


def _column(place: str, quantity: Quantity) -> dict[str, object]:
    unit = f" ({quantity.unit})" if quantity.unit and not quantity.dimension else ""
    return {
        "place": place,
        "label": quantity.label + unit,
        "help": quantity.help,
        "dimension": quantity.dimension,
        "text": quantity is NAMES,
    }


def matrix_grid(
    key: str, place: str, names: str, item: str, rows: Rows | None = None, *, rest: bool = False
) -> Component:
    """`names` is the place of its labels. With `rest`, the diagonal is whoever stays."""
    return _grid(key, item, rows, {"matrix": place, "names": names, "rest": rest, "first": 1})


def sheet_grid(key: str, place: str, item: str, *, gaps: bool = False) -> Component:
    """A number, list or table whose rows and columns a page's updates name in "row-names".

    With `gaps`, a pasted block may have missing cells.
    """
    return _grid(key, item, None, {"sheet": place, "gaps": gaps})


def _grid(key: str, item: str, rows: Rows | None, context: dict[str, Any]) -> Component:
    grid = dag.AgGrid(
        id={"grid": key},
        columnDefs=[],
        rowData=[],
        getRowId="params.data.id",
        # Cells are read as text and parsed in one place, so nothing typed is rounded or dropped.
        defaultColDef={
            "editable": {"function": "params.data.fixed !== params.colDef.field"},
            "cellDataType": False,
            "cellClassRules": {
                "bad-cell": "params.data.problems[params.colDef.field]",
                "faint-cell": "params.value === '0' || params.data.fixed === params.colDef.field",
            },
            "tooltipValueGetter": {
                "function": "params.data && params.data.problems[params.colDef.field]"
            },
            "type": "rightAligned",
            "sortable": False,
            "resizable": False,
            "suppressMovable": True,
            "wrapHeaderText": True,
            "autoHeaderHeight": "columns" in context,
            "flex": 1,
        },
        dashGridOptions={
            "rowHeight": 28,
            "animateRows": False,
            "stopEditingWhenCellsLoseFocus": True,
            "enterNavigatesVerticallyAfterEdit": True,
            # Arrows move within the grid, so that Tab can leave it with the row still picked.
            "tabToNextCell": {"function": "params.editing && params.nextCellPosition || false"},
            "suppressHeaderFocus": True,
            "tooltipShowDelay": 300,
            "context": context | {"item": item, "rows": rows and rows._asdict()},
        },
        style={"height": "100%"},
    )
    frame = GridFrame(key, grid)
    if rows is None:
        return frame
    one = f"{'an' if item[0] in 'aeiou' else 'a'} {item}"
    tools = [
        button(f"Add {one}", "add-row", grid=key),
        button(f"Remove {one}", "remove-row", grid=key),
    ]
    hint = f"Pick a cell, then type or paste a block. Add and Remove act at the picked {item}."
    if rows.main:
        tools += [
            button("Upload a table", "upload", part=key),
            button("Template", "file", file="template"),
        ]
        hint += " Upload takes CSV, TSV or Excel."
    return html.Div([frame, button_row(*tools), caption(hint)], className="form")
