"""An editable table whose columns are lists in the scenario. assets/grid.js keeps it in step."""

from collections.abc import Mapping
from typing import NamedTuple

import dash_ag_grid as dag
from dash import html
from dash.development.base_component import Component

from fishdash.scenario.fields import Quantity
from fishdash.ui.controls import button, data


class Rows(NamedTuple):
    """For a model's main table, whose rows can be added, removed, pasted or uploaded.

    A new last row continues the `rising` column. Lists under the `linked` keys, wherever
    they are in the scenario, gain and lose entries too.
    """

    fewest: int
    most: int
    rising: str = ""
    linked: tuple[str, ...] = ()


def list_grid(key: str, columns: Mapping[str, Quantity], rows: Rows | None = None) -> Component:
    """`columns` maps each list's place in the scenario to its quantity."""
    item = next(iter(columns.values())).each
    fields = {path.rpartition(".")[2]: (path, quantity) for path, quantity in columns.items()}
    definitions = [
        {
            "field": "index",
            "headerName": item.title(),
            "editable": False,
            "minWidth": 54,
            "maxWidth": 70,
        },
        *(
            {
                "field": field,
                "headerName": quantity.label
                + f" ({quantity.unit})" * bool(quantity.unit and not quantity.dimension),
                "headerTooltip": quantity.help,
                "minWidth": 70,
                "cellClassRules": {"bad-cell": f"params.data.problems.{field}"},
                "tooltipField": f"problems.{field}",
                "context": {"path": path, "label": quantity.label, "dimension": quantity.dimension},
            }
            for field, (path, quantity) in fields.items()
        ),
    ]
    grid = dag.AgGrid(
        id={"grid": key},
        columnDefs=definitions,
        rowData=[],
        getRowId="params.data.index",
        # Cells are read as text and parsed in one place, so nothing typed is rounded or dropped.
        defaultColDef={
            "editable": True,
            "cellDataType": False,
            "type": "rightAligned",
            "sortable": False,
            "resizable": False,
            "suppressMovable": True,
            "wrapHeaderText": True,
            "autoHeaderHeight": True,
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
            "context": {"item": item, "rows": rows and rows._asdict()},
        },
        style={"height": "100%"},
    )
    frame = html.Div(grid, id=f"{key}-grid", className="grid-frame", **data(grid=key))
    if rows is None:
        return frame
    tools = [
        button(f"Add a {item}", "add-row", grid=key),
        button(f"Remove a {item}", "remove-row", grid=key),
        button("Upload a table", "upload"),
        button("Template", "file", file="template"),
    ]
    hint = (
        "Pick a cell, then type or paste a block. Add and Remove act at the picked "
        f"{item}. Upload takes CSV, TSV or Excel."
    )
    return html.Div(
        [frame, html.Div(tools, className="options"), html.P(hint, className="caption")],
        className="form",
    )
