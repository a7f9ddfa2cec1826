"""What the browser asks about lessons: to work through or edit one, judge a task, or tally."""

import base64
from collections.abc import Collection
from functools import cache
from pkgutil import resolve_name

from fishdash.lessons import editing, links, recording, tasks
from fishdash.lessons.tally import tally as count
from fishdash.lessons.walk import walk
from fishdash.scenario import files
from fishdash.ui.replies import JSON, Reply, as_reply
from fishdash.ui.request import Request


def lesson(request: Request) -> Reply:
    """A lesson, worked through for giving."""
    content = _content(request)
    is_built_in = content in links.library().values()
    return (_walked_once if is_built_in else _walked)(content, request.pages), JSON


def steps(request: Request) -> Reply:
    """A lesson, taken apart for editing."""
    apart = editing.taken_apart(_content(request), *_models_and_parts(request.pages))
    return files.strict_json(apart), JSON


def _content(request: Request) -> bytes:
    """The file in the request's `lesson` link or its `content`, or of what was `recorded`."""
    fields = request.fields
    if fields.recorded is not None:
        return recording.as_file(fields.recorded)
    if fields.content is not None:
        return base64.b64decode(fields.content)
    return links.from_link(str(fields.lesson))


def _models_and_parts(where: str) -> tuple[dict[str, str], dict[str, Collection[str]]]:
    pages = resolve_name(where)
    return {each.name: each.model for each in pages}, {each.name: each.parts for each in pages}


def _walked(content: bytes, where: str) -> bytes:
    source = {"link": links.to_link(content), "source": base64.b64encode(content).decode()}
    return files.strict_json(walk(content, *_models_and_parts(where)) | source)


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
