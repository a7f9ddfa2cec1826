"""What the browser asks about lessons: to work one through, judge a task, or tally a class."""

import base64
from functools import cache
from pkgutil import resolve_name

from fishdash.lessons import links, recording, tasks
from fishdash.lessons.tally import tally as count
from fishdash.lessons.walk import walk
from fishdash.scenario import files
from fishdash.ui.replies import JSON, Reply, as_reply
from fishdash.ui.request import Request


def lesson(request: Request) -> Reply:
    """The one in the request's `lesson` link, its file's `content`, or what was `recorded`."""
    fields = request.fields
    if fields.recorded is not None:
        content = recording.as_file(fields.recorded)
    elif fields.content is not None:
        content = base64.b64decode(fields.content)
    else:
        content = links.from_link(str(fields.lesson))
    is_built_in = content in links.library().values()
    return (_walked_once if is_built_in else _walked)(content, request.pages), JSON


def _walked(content: bytes, where: str) -> bytes:
    pages = resolve_name(where)
    models, parts = (
        {each.name: getattr(each, key) for each in pages} for key in ("model", "parts")
    )
    source = {"link": links.to_link(content), "source": base64.b64encode(content).decode()}
    return files.strict_json(walk(content, models, parts) | source)


_walked_once = cache(_walked)


def task(request: Request) -> Reply:
    page, fields = request.page, request.fields
    start = page.completed(files.from_link(fields.start or ""))
    now = page.completed(request.scenario())
    return as_reply({"state": tasks.judge(start, now, fields.goal[:20], fields.free)})


def goals(request: Request) -> Reply:
    """What a teacher could make a goal of, as it now stands."""
    page = request.page
    return as_reply({"values": tasks.present_values(page.name, page.completed(request.scenario()))})


def tally(request: Request) -> Reply:
    handed_in = request.fields.handed_in
    contents = [(each["name"], base64.b64decode(each["content"])) for each in handed_in]
    return files.strict_json(count(contents)), JSON
