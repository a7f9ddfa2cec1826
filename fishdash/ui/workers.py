"""Work done in other processes, at the lowest priority, with limits on its time and memory.

Threads share one interpreter, so long work in the server would slow all its other users.
Some servers run us as a daemon, to which multiprocessing allows no children.
"""

import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, Full, SimpleQueue
from subprocess import PIPE, Popen
from threading import Semaphore, Thread
from typing import Any, TypeVar

import psutil

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.jobs import Progress

T = TypeVar("T")

MOST_GB = 2.0

_TICK_SECONDS = 0.2
_TOO_LARGE = "That needed over {:g} GB of memory, and was stopped. Try a smaller size."
_STOPPED = "The server could not finish that, perhaps for lack of memory. Try a smaller size."
# -P keeps the current folder out of imports, and a process group of its own keeps Ctrl+C away.
_COMMAND = (sys.executable, "-P", str(Path(__file__).with_name("worker_process.py")))
_FLAGS = sum(getattr(subprocess, n, 0) for n in ("CREATE_NEW_PROCESS_GROUP", "IDLE_PRIORITY_CLASS"))


class Workers:
    """Given modules to `preload`, a process is kept ready. Otherwise each task has a new one."""

    def __init__(
        self, at_once: int, waiting: int, seconds: float, too_slow: str, preload: Sequence[str] = ()
    ) -> None:
        self.seconds, self._too_slow, self._preload = seconds, too_slow, preload
        self._places, self._turns = Semaphore(at_once + waiting), Semaphore(at_once)
        self._idle: list[Popen[bytes]] = []

    def warm(self) -> None:
        if self._preload and self._turns.acquire(blocking=False):
            with suppress(OSError, psutil.Error):
                self._idle.append(self._take())
            self._turns.release()

    def run(self, task: Callable[[Progress], T]) -> Generator[float | T, None, None]:
        """The task's progress, a float, at every tick; then its result. Closing this stops it."""
        if not self._places.acquire(blocking=False):
            raise Full
        try:
            yield 0.0
            while not self._turns.acquire(timeout=_TICK_SECONDS):
                yield 0.0
            try:
                result = yield from self._watch(pickle.dumps(task), self._take())
            finally:
                self._turns.release()
                self.warm()
        finally:
            self._places.release()
        yield result

    def _watch(self, task: bytes, process: Popen[bytes]) -> Generator[float, None, Any]:
        part, deadline = 0.0, time.monotonic() + self.seconds
        parts: SimpleQueue[Any] = SimpleQueue()
        try:
            Thread(target=_relay, args=(process, task, parts), daemon=True).start()
            while isinstance(part, float):
                if time.monotonic() >= deadline:
                    raise ScenarioError(self._too_slow)
                if _gigabytes(process) > MOST_GB:
                    raise ScenarioError(_TOO_LARGE.format(MOST_GB))
                yield part
                with suppress(Empty):
                    part = parts.get(timeout=_TICK_SECONDS)
            if part is None:
                raise ScenarioError(_STOPPED)
            return part
        finally:
            if self._preload and not isinstance(part, float | None):
                self._idle.append(process)
            else:
                with suppress(OSError), process:
                    process.kill()

    def _take(self) -> Popen[bytes]:
        with suppress(IndexError):
            if (process := self._idle.pop()).poll() is None:
                return process
        command = [*_COMMAND, *self._preload]
        process = Popen(command, stdin=PIPE, stdout=PIPE, process_group=0, creationflags=_FLAGS)
        if psutil.POSIX:
            psutil.Process(process.pid).nice(19)
        return process


def _relay(process: Popen[bytes], task: bytes, parts: SimpleQueue[object]) -> None:
    """Pipes cannot be polled on Windows, so a thread waits on them. None says the process died."""
    assert process.stdin is not None
    assert process.stdout is not None
    with suppress(OSError, EOFError, ValueError, pickle.UnpicklingError):
        pickle.dump(task, process.stdin)
        process.stdin.flush()
        while isinstance(part := pickle.load(process.stdout), float):
            parts.put(part)
        parts.put(part)
    parts.put(None)


def _gigabytes(process: Popen[bytes]) -> float:
    """On Windows, a virtual environment's python.exe only launches the real one."""
    with suppress(psutil.Error):
        first = psutil.Process(process.pid)
        launched = first.children() if psutil.WINDOWS else []
        return sum(each.memory_info().rss for each in (first, *launched)) / 1e9
    return 0
