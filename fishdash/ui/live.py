"""The server's half of live updating: one scenario in, everything on the screen out.

assets/live.js is the other half, and keeps one request in flight at a time.
"""

from collections.abc import Iterator
from typing import Any

from fishdash.figures.draw import Figure
from fishdash.figures.pinned import with_before
from fishdash.figures.theme import DARK, LIGHT
from fishdash.scenario import catalogue, files
from fishdash.scenario.errors import ScenarioError
from fishdash.ui import actions
from fishdash.ui.controls import shown_only
from fishdash.ui.page import Message
from fishdash.ui.request import Request
from fishdash.ui.shell import example_props


def respond(request: Request) -> Iterator[Message]:
    """The reply to a request, which holds the `scenario` as typed and may hold an `action`.

    Its first part has `props` to show, the scenario's `link`, `changes` to the scenario sent,
    and its `problems`; if there are any, the request's `fallback` is shown instead. An action
    may add a scenario that it `opened`, one that belongs `elsewhere`, a `block`, a `notice`,
    the `preview` of an import, or changes that are `handed` to another page.
    The `figures` follow in a second part, so that the words do not wait for them. The request
    may ask for the `mathematics`, or for the curves of a `pinned` scenario behind its own.
    During a drag it names the only `charts` that it wants.

    On a page with a slow part, the quick figures come `early`, and the last part has the `late`
    props and the other figures. A `hurried` request goes without it, and is told that it `owes`.
    """
    page, fields = request.page, request.fields
    draft = sent = fields["scenario"]
    scenario, problems = request.shown
    reply: dict[str, Any] = {}
    if action := fields.get("action"):
        reply = actions.perform(page, scenario, action, bool(problems), request.progress)
        opened, path = reply.get("opened"), reply.pop("path", None)
        if opened and (path is not None or opened.model != page.model):
            link = files.to_link(reply.pop("opened"))
            reply["elsewhere"] = {"model": opened.model, "path": path, "link": link}
        if changes := reply.pop("changes", None):
            draft = {**sent, **changes}
            reply["undoable"] = True
        if changes or "opened" in reply:
            try:
                scenario, problems = page.completed(opened or catalogue.parse(draft)), []
            except ScenarioError as error:
                problems = error.problems
    try:
        result = page.run(scenario, fields.get("job"))
    except ScenarioError as error:
        problems = error.problems
        scenario, result = request.last_that_runs()
    if "opened" in reply:
        reply["opened"] = scenario.to_dict()
    else:
        newest = draft if problems else scenario.to_dict()
        reply["changes"] = {
            key: newest.get(key) for key in (*newest, *sent) if sent.get(key) != newest.get(key)
        }

    theme = DARK if fields.get("dark") else LIGHT
    tab = page.tab(result)
    if name := page.jobs.get(tab):
        job = result.job(name)
        reply["job"] = {"name": name, "fingerprint": job.fingerprint, "ready": bool(job.ready())}
    props = [*example_props(page, scenario), *page.updates(result, theme)]
    props += shown_only({f"if-tab-{each}": each == tab for each in page.tab_controls})
    if fields.get("mathematics"):
        props.append(("mathematics", {"children": page.mathematics(result)}))
    found = [problem._asdict() for problem in problems]
    link = files.to_link(result.linked(scenario))
    yield reply | {"problems": found, "link": link, "props": props}

    wanted = fields.get("charts")
    pinned = fields.get("pinned") and tab not in page.jobs
    before = page.completed(request.scenario("pinned")).run() if pinned else None

    def figures(late: bool) -> dict[str, Figure]:
        charts = [each for each in page.charts if each.tab == tab and each.late == late]
        charts = [each for each in charts if wanted is None or each.key in wanted]
        drawn = {each.key: each.figure(result, theme) for each in charts}
        for each in charts if before else ():
            drawn[each.key] = with_before(drawn[each.key], each.figure(before, theme), theme)
        return drawn

    if page.late is None:
        yield {"figures": figures(False)}
    elif fields.get("hurried"):
        yield {"figures": figures(False), "owes": True}
    else:
        yield {"early": figures(False)}
        yield {"late": page.late(result), "figures": figures(True)}
