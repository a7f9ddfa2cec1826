"""The routes that the browser's scripts post a scenario to.

Live updates do not use a Dash callback, which would queue behind the drawing of the last
reply, and gives the browser no word of a request that failed.
"""

import json
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import flask
from dash import Dash
from werkzeug.exceptions import RequestEntityTooLarge

from fishdash.scenario.errors import ScenarioError
from fishdash.ui import classroom, live
from fishdash.ui.background import Background, is_heavy
from fishdash.ui.downloads import download
from fishdash.ui.jobs import run_job
from fishdash.ui.page import Message, Page
from fishdash.ui.replies import as_lines, as_response, failure, streamed


def add_routes(app: Dash, pages: Sequence[Page[Any]], background: Background | None) -> None:
    by_path = {page.path: page for page in pages}
    routes: dict[str, Callable[[Page[Any], Message], flask.Response]] = {
        "live": lambda page, request: streamed(as_lines(live.respond(page, request))),
        "download": download,
        "job": run_job,
        "qr": classroom.qr_code,
        "lesson": partial(classroom.lesson, pages),
    }

    def answer(route: str) -> flask.Response:
        try:
            body = _read_body()
            if background and route != "job" and is_heavy(body):
                return background.answer(flask.request.path, body, live=route == "live")
            request = _parse(body)
            page = by_path.get(str(request.get("page")))
            if page is None or route not in routes:
                raise ScenarioError("This page is out of date. Reload it; your work is kept.")
            return routes[route](page, request)
        except Exception as error:
            return as_response(failure(error))

    rule = f"{app.config.routes_pathname_prefix}_fishdash/<route>"
    app.server.add_url_rule(rule, view_func=answer, methods=["POST"])


def _read_body() -> bytes:
    try:
        return flask.request.get_data()
    except RequestEntityTooLarge:
        raise ScenarioError("That is too large to send to the server.") from None


def _parse(body: bytes) -> Message:
    try:
        request = json.loads(body)
    except (ValueError, RecursionError):
        request = None
    if not isinstance(request, dict) or not isinstance(request.get("scenario"), dict):
        raise ScenarioError("The request holds no scenario.")
    return request
