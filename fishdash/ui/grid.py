"""An editable table whose columns are lists in the scenario. assets/grid.js keeps it in step."""

from collections.abc import Mapping

import dash_ag_grid as dag
import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from fishdash.scenario.fields import Quantity
from fishdash.ui.controls import data


def list_grid(
    key: str, columns: Mapping[str, Quantity], rows: tuple[int, int], rising: str = ""
) -> Component:
    """`rows` is the fewest and most allowed. A new last row continues the `rising` column."""
    item = next(iter(columns.values())).each
    definitions = [
        {
            "field": "index",
            "headerName": item.title(),
            "editable": False,
            "minWidth": 60,
            "maxWidth": 76,
        },
        *(
            {
                "field": path,
                "headerName": quantity.label + (f" ({quantity.unit})" if quantity.unit else ""),
                "headerTooltip": quantity.help,
                "minWidth": 96,
                "cellClassRules": {"bad-cell": f"params.data.problems.{path}"},
                "tooltipField": f"problems.{path}",
            }
            for path, quantity in columns.items()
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
            "rowHeight": 30,
            "animateRows": False,
            "stopEditingWhenCellsLoseFocus": True,
            "enterNavigatesVerticallyAfterEdit": True,
            "tooltipShowDelay": 300,
            "context": {"item": item, "rows": rows, "rising": rising},
        },
        style={"height": "100%"},
    )
    buttons = [
        dmc.Button(text, size="xs", variant="default", **data(action=action, grid=key))
        for action, text in (("add-row", f"Add a {item}"), ("remove-row", f"Remove a {item}"))
    ]
    hint = f"Pick a cell and type. The buttons act at the picked {item}, or else at the end."
    return html.Div(
        [
            html.Div(grid, id=f"{key}-grid", className="grid-frame"),
            html.Div([*buttons, html.Span(hint, className="caption")], className="options"),
        ]
    )
