"""The server's half of live updating: one scenario in, everything on the screen out.

assets/live.js is the other half, and keeps one request in flight at a time.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from fishdash.figures.pinned import with_before
from fishdash.figures.theme import DARK, LIGHT
from fishdash.scenario import catalogue, files
from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import Problem, ScenarioError
from fishdash.ui import actions
from fishdash.ui.page import Message, Page
from fishdash.ui.shell import example_props


def respond(page: Page[Any], request: Message) -> Iterator[Message]:
    """The reply to a request, which holds the `scenario` as typed and may hold an `action`.

    Its first part has `props` to show, the scenario's `link`, `changes` to the scenario sent,
    and its `problems`; if there are any, the request's `fallback` is shown instead. An action
    may add a scenario that it `opened`, one that belongs `elsewhere`, a `block` or a `notice`.
    The `figures` follow in a second part, so that the words do not wait for them. The request
    may ask for the `mathematics`, or for the curves of a `pinned` scenario behind its own.
    """
    draft = sent = request["scenario"]
    scenario, problems = _check(page, draft, request.get("fallback"))
    reply: dict[str, Any] = {}
    if action := request.get("action"):
        reply = actions.perform(page, scenario, action, stale=bool(problems))
        path = reply.pop("path", None)
        if "opened" in reply and (path is not None or reply["opened"]["model"] != page.model):
            opened = reply.pop("opened")
            reply["elsewhere"] = {
                "model": opened["model"],
                "path": path,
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
    props = [*example_props(page, scenario), *page.updates(result, theme)]
    if request.get("mathematics"):
        props.append(("mathematics", {"children": page.mathematics(result)}))
    found = [problem._asdict() for problem in problems]
    yield reply | {"problems": found, "link": files.to_link(scenario), "props": props}

    charts = [each for each in page.charts if each.tab == tab]
    figures = {each.key: each.figure(result, theme) for each in charts}
    if request.get("pinned") and tab not in page.jobs:
        before = page.completed(catalogue.parse(request["pinned"])).run()
        for each in charts:
            figures[each.key] = with_before(figures[each.key], each.figure(before, theme), theme)
    yield {"figures": figures}


def _check(page: Page[Any], draft: object, fallback: object) -> tuple[Scenario, list[Problem]]:
    """The scenario to show, and the problems that kept the draft from being it."""
    try:
        return page.completed(catalogue.parse(draft)), []
    except ScenarioError as error:
        problems = error.problems
    # The fallback carries the draft's view, which may be just what is wrong.
    plain: object = fallback | {"view": {}} if isinstance(fallback, dict) else None
    for other in (fallback, plain):
        with suppress(ScenarioError):
            return page.completed(catalogue.parse(other)), problems
    return page.completed(catalogue.load_preset(page.presets[0])), problems
