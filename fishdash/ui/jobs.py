"""Long work, done in a process of its own at the lowest priority, so that it stalls nobody.

The reply is a stream of JSON lines: progress, then the summary. Closing it ends the process.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import flask

from fishdash.scenario import catalogue, files
from fishdash.ui.page import Message, Page
from fishdash.ui.replies import streamed

JOBS_PER_WORKER = 2

_SLOTS = threading.Semaphore(JOBS_PER_WORKER)
_PACKAGE_PARENT = str(Path(__file__).parents[2])


def run_job(page: Page[Any], request: Message) -> flask.Response:
    scenario = page.completed(catalogue.parse(request["scenario"]))
    lines = _lines(page.jobs[page.tab(scenario.run())], files.to_json(scenario).encode())
    return streamed(lines)


def _lines(name: str, scenario: bytes) -> Iterator[bytes]:
    if not _SLOTS.acquire(blocking=False):
        yield b'{"failure": "The server is busy with other long work. Try again in a moment."}\n'
        return
    try:
        command = [sys.executable, "-P", "-m", "fishdash.scenario.worker", name]
        paths = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), _PACKAGE_PARENT]))
        with subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": paths},
        ) as worker:
            try:
                assert worker.stdin
                assert worker.stdout
                with worker.stdin:
                    worker.stdin.write(scenario)
                yield from worker.stdout
            finally:
                worker.kill()
    finally:
        _SLOTS.release()
