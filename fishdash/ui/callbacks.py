"""Every callback of every page."""

import logging
from collections.abc import Callable, Sequence
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output
from dash.development.base_component import Component

from fishdash.scenario.errors import ScenarioError
from fishdash.ui import live, shell
from fishdash.ui.downloads import download
from fishdash.ui.page import Page

_log = logging.getLogger("fishdash")

_BROWSER_CALLBACKS = {
    "controls": Input({"bind": ALL, "kind": ALL, "slot": ALL, "pager": ALL}, "value"),
    "cells": Input({"grid": ALL}, "cellValueChanged"),
    "click": Input({"graph": ALL}, "clickData"),
    "example": Input("example", "value"),
    "reply": Input("reply", "data"),
    "file": Input("file-reply", "data"),
}


def register(app: Dash, pages: Sequence[Page[Any]]) -> None:
    by_path = {page.path: page for page in pages}

    @app.callback(Output("screen", "children"), Input("address", "pathname"))
    def show_page(address: str) -> list[Component]:
        prefix = app.config.requests_pathname_prefix
        page = by_path.get(address.removeprefix(prefix.rstrip("/")).strip("/"))
        return shell.screen(page, pages, prefix) if page else shell.not_found(prefix)

    def serve(asked: str, answered: str, work: Callable[[Page[Any], live.Message], Any]) -> None:
        @app.callback(Output(answered, "data"), Input(asked, "data"), prevent_initial_call=True)
        def answer(request: live.Message) -> str:
            # The browser waits for a reply, so even a failure must send one.
            number = request.get("number") if isinstance(request, dict) else None
            try:
                return live.encode(work(by_path[request["page"]], request) | {"number": number})
            except ScenarioError as error:
                failure = str(error)
            except Exception:
                _log.exception("A request failed")
                failure = "fishdash met a fault of its own. Your entries are safe; try Undo."
            return live.encode({"failure": failure, "number": number})

    serve("request", "reply", live.respond)
    serve("file-request", "file-reply", download)
    # Dash runs a callback for a newly shown page only if it has an output there.
    start = ClientsideFunction("fishdash", "start")
    app.clientside_callback(start, Output("settings", "clear_data"), Input("settings", "data"))
    for name, trigger in _BROWSER_CALLBACKS.items():
        app.clientside_callback(
            ClientsideFunction("fishdash", name), trigger, prevent_initial_call=True
        )
