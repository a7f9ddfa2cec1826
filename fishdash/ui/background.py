"""Heavy requests, answered by a copy of the server in a process at the lowest priority.

Threads share one interpreter, so a heavy request in a worker would slow all its other users.
"""

import json
import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import flask

from fishdash.scenario import catalogue, files
from fishdash.scenario.errors import ScenarioError
from fishdash.ui.replies import streamed

MOST_SECONDS = 120
MOST_WAITING = 4

_LIGHT_BYTES = 100_000
_TOO_SLOW = f"That took over {MOST_SECONDS} seconds, and was stopped. Try a smaller size."
_STOPPED = "The server could not finish that, perhaps for lack of memory. Try a smaller size."

_Reply = tuple[list[tuple[str, str]], bytes]


def is_heavy(body: bytes) -> bool:
    """Whether a request brings a file, or a scenario that may take long."""
    if len(body) > _LIGHT_BYTES:
        return True
    try:
        request = json.loads(body)
        action = request.get("action") or {}
        if "tables" in action or "file" in action or "content" in request:
            return True
        scenarios = [request.get(key) for key in ("scenario", "fallback", "pinned")]
        if "link" in action:
            if len(content := files.link_content(action["link"])) > _LIGHT_BYTES:
                return True
            scenarios.append(json.loads(content))
    except (ValueError, RecursionError, AttributeError, TypeError):
        return False
    for scenario in filter(None, scenarios):
        with suppress(ScenarioError):
            if catalogue.parse(scenario).is_heavy:
                return True
    return False


class Background:
    """`create` makes a server that answers everything itself. It starts when first needed."""

    def __init__(self, create: Callable[[], flask.Flask]) -> None:
        self._create = create
        self._places = threading.Semaphore(MOST_WAITING)
        self._turn = threading.Lock()
        self._process: Any = None
        self._pipe: Any = None

    def answer(self, path: str, body: bytes, *, live: bool) -> flask.Response:
        """A `live` reply has a blank line each second. If the user has left, the work stops."""
        if not self._places.acquire(blocking=False):
            return flask.Response("The server is busy with other long work.", 503)
        waiting = self._wait(path, body)
        if live:
            response = streamed(b"\n" if reply is None else reply[1] for reply in waiting)
            response.call_on_close(self._places.release)
            return response
        try:
            *_, last = filter(None, waiting)
        finally:
            self._places.release()
        return flask.Response(last[1], headers=last[0])

    def _wait(self, path: str, body: bytes) -> Iterator[_Reply | None]:
        while not self._turn.acquire(timeout=1):
            yield None
        reply = None
        try:
            deadline = time.monotonic() + MOST_SECONDS
            self._start().send((path, body))
            while not self._pipe.poll(1):
                if time.monotonic() > deadline:
                    raise TimeoutError
                yield None
            reply = self._pipe.recv()
        except (OSError, EOFError) as error:
            message = _TOO_SLOW if isinstance(error, TimeoutError) else _STOPPED
        finally:
            if reply is None and self._process:
                self._process.kill()
                self._process.join()
            self._turn.release()
        yield reply or ([], files.strict_json({"failure": message}) + b"\n")

    def _start(self) -> Any:
        if not (self._process and self._process.is_alive()):
            context = multiprocessing.get_context("spawn")
            self._pipe, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(self._create, theirs), daemon=True)
            process.start()
            theirs.close()
            self._process = process
            if sys.platform != "win32" and process.pid:
                os.setpriority(os.PRIO_PROCESS, process.pid, 19)
        return self._pipe


def _serve(create: Callable[[], flask.Flask], pipe: Any) -> None:
    client = create().test_client()
    with suppress(EOFError, OSError, KeyboardInterrupt):
        while True:
            path, body = pipe.recv()
            response = client.post(path, data=body)
            pipe.send((list(response.headers), response.data))
