"""How the browser's scripts are wired to Dash's components and to the server.

Live updates use a route of their own. A Dash callback would queue behind the drawing of
the last reply, and gives the browser no word of a request that failed.
"""

import json
import logging
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import flask
from dash import ALL, ClientsideFunction, Dash, Input, Output
from dash.development.base_component import Component
from werkzeug.exceptions import RequestEntityTooLarge

from fishdash.scenario.errors import ScenarioError
from fishdash.ui import classroom, live, shell
from fishdash.ui.downloads import download
from fishdash.ui.jobs import run_job
from fishdash.ui.page import Message, Page
from fishdash.ui.replies import as_response

_log = logging.getLogger("fishdash")

_BROWSER_CALLBACKS = {
    "controls": Input({"bind": ALL, "kind": ALL, "slot": ALL, "pager": ALL, "copy": ALL}, "value"),
    "cells": Input({"grid": ALL}, "cellValueChanged"),
    "click": Input({"graph": ALL}, "clickData"),
    "acts": Input({"act": ALL}, "value"),
}
_ROUTES: dict[str, Callable[[Page[Any], Message], flask.Response]] = {
    "live": lambda page, request: as_response(live.respond(page, request)),
    "download": download,
    "job": run_job,
    "qr": classroom.qr_code,
}


def register(app: Dash, pages: Sequence[Page[Any]]) -> None:
    by_path = {page.path: page for page in pages}
    routes = _ROUTES | {"lesson": partial(classroom.lesson, pages)}

    @app.callback(Output("screen", "children"), Input("address", "pathname"))
    def show_page(address: str) -> list[Component]:
        prefix = app.config.requests_pathname_prefix
        page = by_path.get(address.removeprefix(prefix.rstrip("/")).strip("/"))
        return shell.screen(page, pages, prefix) if page else shell.not_found(prefix)

    def answer(route: str) -> flask.Response:
        try:
            request = _read_request()
            page = by_path.get(str(request.get("page")))
            if page is None or route not in routes:
                raise ScenarioError("This page is out of date. Reload it; your work is kept.")
            return routes[route](page, request)
        except ScenarioError as error:
            return as_response({"failure": str(error)})
        except Exception:
            _log.exception("A request failed")
            failure = "fishdash met a fault of its own. Your entries are safe; try Undo."
            return as_response({"failure": failure})

    rule = f"{app.config.routes_pathname_prefix}_fishdash/<route>"
    app.server.add_url_rule(rule, view_func=answer, methods=["POST"])

    # Dash runs a callback for a newly shown page only if it has an output there.
    start = ClientsideFunction("fishdash", "start")
    app.clientside_callback(start, Output("settings", "clear_data"), Input("settings", "data"))
    for name, trigger in _BROWSER_CALLBACKS.items():
        function = ClientsideFunction("fishdash", name)
        app.clientside_callback(function, trigger, prevent_initial_call=True)


def _read_request() -> Message:
    try:
        request = json.loads(flask.request.get_data())
    except RequestEntityTooLarge:
        raise ScenarioError("That is too large to send to the server.") from None
    except (ValueError, RecursionError):
        request = None
    if not isinstance(request, dict) or not isinstance(request.get("scenario"), dict):
        raise ScenarioError("The request holds no scenario.")
    return request
