"""The server's half of live updating: one scenario in, everything on the screen out.

assets/live.js is the other half, and keeps one request in flight at a time.
"""

import base64
from collections.abc import Mapping
from typing import Any

import flask
import numpy as np

from fishdash.figures.theme import DARK, LIGHT
from fishdash.scenario import catalogue, files
from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import ScenarioError, first_few, shorten
from fishdash.ui.page import Page
from fishdash.ui.shell import example_props

Message = Mapping[str, Any]


def respond(page: Page[Any], request: Message) -> dict[str, Any]:
    """The reply to a request, which holds the `scenario` as typed and may hold an `action`.

    The reply has `props` and `figures` to show, and the scenario's `link`. It may also
    have a scenario that was `opened`, `changes` to the one sent, a `refusal` of the action,
    or `problems` with the scenario, in which case the request's `fallback` is shown instead.
    """
    reply: dict[str, Any] = {"problems": []}
    action = request.get("action") or {}
    scenario = _open(action, reply) or _check(page, request, reply)
    if "click" in action and not reply["problems"]:
        on_click = page.chart(action["click"]).on_click
        clicked = on_click(scenario.run(), action["x"], action["y"]) if on_click else {}
        scenario = catalogue.parse({**scenario.to_dict(), **clicked})
        reply["undoable"] = True
    if not reply["problems"] and "opened" not in reply:
        sent = request["scenario"]
        reply["changes"] = {k: v for k, v in scenario.to_dict().items() if sent.get(k) != v}

    result = scenario.run()
    theme = DARK if request.get("dark") else LIGHT
    tab = page.tab(result)
    return reply | {
        "link": files.to_link(scenario),
        "props": [*example_props(page, scenario.name), *page.texts(result, theme)],
        "figures": {
            each.key: each.figure(result, theme) for each in page.charts if each.tab == tab
        },
    }


def as_response(reply: Message) -> flask.Response:
    return flask.Response(files.strict_json(reply, _plain), mimetype="application/json")


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray) else value.to_plotly_json()


def _open(action: Message, reply: dict[str, Any]) -> Scenario | None:
    """The preset, link or file that the action opens, if it opens one and that can be used."""
    try:
        if "preset" in action:
            source = "the example"
            scenario = catalogue.load_preset(action["preset"])
        elif "link" in action:
            source = "the link"
            scenario = files.from_link(action["link"])
        elif "file" in action:
            source = shorten(action["name"])
            scenario = files.from_json(base64.b64decode(action["file"]))
        else:
            return None
    except ScenarioError as error:
        lines = first_few([str(problem) for problem in error.problems])
        reply["refusal"] = {"title": f"Could not open {source}", "lines": lines}
        return None
    reply["opened"] = scenario.to_dict()
    return scenario


def _check(page: Page[Any], request: Message, reply: dict[str, Any]) -> Scenario:
    try:
        return catalogue.parse(request["scenario"])
    except ScenarioError as error:
        reply["problems"] = [problem._asdict() for problem in error.problems]
    try:
        return catalogue.parse(request.get("fallback"))
    except ScenarioError:
        return catalogue.load_preset(page.presets[0])
