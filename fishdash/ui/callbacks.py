"""How the browser's scripts are wired to Dash's components."""

from collections.abc import Sequence
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output
from dash.development.base_component import Component

from fishdash.ui import shell
from fishdash.ui.page import Page


def register(app: Dash, pages: Sequence[Page[Any]]) -> None:
    by_path = {page.path: page for page in pages}

    @app.callback(Output("screen", "children"), Input("address", "pathname"))
    def show_page(address: str) -> list[Component]:
        prefix = app.config.requests_pathname_prefix
        page = by_path.get(address.removeprefix(prefix.rstrip("/")).strip("/"))
        return shell.screen(page, pages, prefix) if page else shell.not_found(prefix)

    # Dash runs a callback for a newly shown page only if it has an output there.
    start = ClientsideFunction("fishdash", "start")
    app.clientside_callback(start, Output("settings", "clear_data"), Input("settings", "data"))
    cells = ClientsideFunction("fishdash", "cells")
    app.clientside_callback(
        cells, Input({"grid": ALL}, "cellValueChanged"), prevent_initial_call=True
    )
