"""The server's half of live updating: one scenario in, everything on the screen out.

assets/live.js is the other half, and keeps one request in flight at a time.
"""

from collections.abc import Mapping
from typing import Any

import flask
import numpy as np

from fishdash.figures.theme import DARK, LIGHT
from fishdash.scenario import catalogue, files
from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import Problem, ScenarioError
from fishdash.ui import actions
from fishdash.ui.page import Page
from fishdash.ui.shell import example_props

Message = Mapping[str, Any]


def respond(page: Page[Any], request: Message) -> dict[str, Any]:
    """The reply to a request, which holds the `scenario` as typed and may hold an `action`.

    The reply has `props` and `figures` to show, the scenario's `link`, `changes` to the
    scenario sent, and its `problems`; if there are any, the request's `fallback` is shown
    instead. An action may add a scenario that it `opened`, one that belongs `elsewhere`, a
    `block` or a `notice`.
    """
    draft = sent = request["scenario"]
    scenario, problems = _check(page, draft, request.get("fallback"))
    reply: dict[str, Any] = {}
    if action := request.get("action"):
        reply = actions.perform(page, scenario, action, stale=bool(problems))
        if "opened" in reply and reply["opened"]["model"] != page.model:
            opened = reply.pop("opened")
            reply["elsewhere"] = {
                "model": opened["model"],
                "link": files.to_link(catalogue.parse(opened)),
            }
        if changes := reply.pop("changes", None):
            draft = {**sent, **changes}
            reply["undoable"] = True
        if changes or "opened" in reply:
            scenario, problems = _check(page, reply.get("opened", draft), scenario.to_dict())
    if "opened" in reply:
        reply["opened"] = scenario.to_dict()
    else:
        newest = draft if problems else scenario.to_dict()
        reply["changes"] = {
            key: newest.get(key) for key in (*newest, *sent) if sent.get(key) != newest.get(key)
        }

    result = page.run(scenario, request.get("job"))
    theme = DARK if request.get("dark") else LIGHT
    tab = page.tab(result)
    if name := page.jobs.get(tab):
        job = result.job(name)
        reply["job"] = {"name": name, "fingerprint": job.fingerprint, "ready": bool(job.ready())}
    return reply | {
        "problems": [problem._asdict() for problem in problems],
        "link": files.to_link(scenario),
        "props": [*example_props(page, scenario), *page.texts(result, theme)],
        "figures": {
            each.key: each.figure(result, theme) for each in page.charts if each.tab == tab
        },
    }


def as_response(reply: Message) -> flask.Response:
    return flask.Response(files.strict_json(reply, _plain), mimetype="application/json")


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray) else value.to_plotly_json()


def _check(page: Page[Any], draft: object, fallback: object) -> tuple[Scenario, list[Problem]]:
    """The scenario to show, and the problems that kept the draft from being it."""
    try:
        return page.completed(catalogue.parse(draft)), []
    except ScenarioError as error:
        problems = error.problems
    try:
        return page.completed(catalogue.parse(fallback)), problems
    except ScenarioError:
        return page.completed(catalogue.load_preset(page.presets[0])), problems
