"""The routes that the browser's scripts post a scenario to.

Live updates do not use a Dash callback, which would queue behind the drawing of the last
reply, and gives the browser no word of a request that failed.
"""

from collections.abc import Callable, Iterator
from functools import partial
from queue import Full

import flask
from dash import Dash
from werkzeug.exceptions import RequestEntityTooLarge

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.jobs import Progress
from fishdash.ui import classroom, lesson_routes, live, memory_limits
from fishdash.ui.compression import streamed
from fishdash.ui.downloads import download
from fishdash.ui.long_jobs import finish_job
from fishdash.ui.occupancy import SPARE_HEADER, Occupancy
from fishdash.ui.protocol import Message
from fishdash.ui.replies import Reply, as_lines, as_reply, failure
from fishdash.ui.request import OUT_OF_DATE, Request
from fishdash.ui.workers import Workers

_SLOW_REQUEST = "That took over 120 seconds, and was stopped. Try a smaller size."
_SLOW_JOB = "That took over 15 minutes, and was stopped. Try fewer runs."
_FOR_UPLOADS = [__name__, "fishdash.pages", "xlrd", "scipy.optimize"]

HEAVY = Workers(at_once=1, waiting=3, seconds=120, too_slow=_SLOW_REQUEST, preload=_FOR_UPLOADS)
JOBS = Workers(at_once=2, waiting=0, seconds=15 * 60, too_slow=_SLOW_JOB, displaces=HEAVY)
OCCUPANCY = Occupancy()


def _whole_live_reply(request: Request) -> Reply:
    return b"".join(as_lines(_unless_out_of_memory(live.respond(request)))), {}


def _unless_out_of_memory(lines: Iterator[Message]) -> Iterator[Message]:
    """Running out of memory is no fault of ours, so it gets a message of its own."""
    try:
        yield from lines
    except MemoryError:
        raise memory_limits.refusal() from None


_HANDLERS: dict[str, Callable[[Request], Reply]] = {
    "live": _whole_live_reply,
    "download": download,
    "qr": classroom.qr_code,
    "lesson": lesson_routes.lesson,
    "steps": lesson_routes.steps,
    "task": lesson_routes.task,
    "goals": lesson_routes.goals,
    "tally": lesson_routes.tally,
}


def add_routes(app: Dash, pages: str, background: bool) -> None:
    def answer(route: str) -> flask.Response | Reply:
        try:
            request = Request(_body(), pages)
            if route == "job":
                return _job(request)
            if route not in _HANDLERS:
                return as_reply({"failure": OUT_OF_DATE})
            if request.is_heavy() and background:
                return _heavy(route, request)
            if route == "live":
                return _light(request)
            return _reply(route, request)
        except Full:
            return flask.Response("The server is busy with other long work.", 503)
        except MemoryError:
            return as_reply(failure(memory_limits.refusal()))
        except RequestEntityTooLarge:
            return as_reply({"failure": "That is too large to send to the server."})
        except Exception as error:
            return as_reply(failure(error))

    rule = f"{app.config.routes_pathname_prefix}_fishdash/<route>"
    app.server.add_url_rule(rule, view_func=answer, methods=["POST"])
    if background:
        # Only a process that really serves gets requests, whatever the server imports or forks.
        app.server.before_request(HEAVY.warm)


def _body() -> bytes:
    """What was posted, if there is the memory to hold it."""
    size = min(flask.request.content_length or 0, flask.request.max_content_length or 0)
    try:
        with memory_limits.receiving(size):
            return flask.request.get_data(cache=False)
    except (Full, ScenarioError):
        # A browser reads no reply until it has sent everything.
        while flask.request.stream.read(2**16):
            pass
        raise


def _job(request: Request) -> flask.Response:
    """Lines of progress, then the summary."""
    if not memory_limits.has_room_for_a_job():
        raise memory_limits.refusal()
    page = request.page
    scenario = page.completed(request.scenario())
    parts = JOBS.run(partial(finish_job, scenario, page.jobs[page.tab(scenario.run())]))
    next(parts)
    return streamed(as_lines(Message(progress=p) if isinstance(p, float) else p for p in parts))


def _light(request: Request) -> flask.Response:
    """A live reply that is quick enough to be made in this process."""
    has_spare_time = OCCUPANCY.has_spare_time()
    response = streamed(OCCUPANCY.counting(as_lines(live.respond(request, has_spare_time))))
    if has_spare_time:
        response.headers[SPARE_HEADER] = "yes"
    return response


def _heavy(route: str, request: Request) -> flask.Response | Reply:
    """A live reply has lines of progress until it is ready, which show when its user has left."""
    parts = HEAVY.run(partial(_reply, route, request))
    next(parts)
    if route == "live":
        return streamed(as_lines(map(_as_line, parts)))
    return next(part for part in parts if not isinstance(part, float))


def _as_line(part: float | Reply) -> Message | bytes:
    if isinstance(part, float):
        return {"progress": part} if part else b"\n"
    return part[0]


def _reply(route: str, request: Request, progress: Progress | None = None) -> Reply:
    request.progress = progress or request.progress
    try:
        return _HANDLERS[route](request)
    except MemoryError:
        raise
    except Exception as error:
        return as_reply(failure(error))
