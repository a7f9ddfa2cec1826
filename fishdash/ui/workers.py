"""Work done in other processes, at a low priority, with limits on its time and memory.

Threads share one interpreter, so long work in the server would slow all its other users.
Some servers run us as a daemon, to which multiprocessing allows no children.
"""

import os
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
from fishdash.ui import host, memory_limits

T = TypeVar("T")

_TICK_SECONDS = 0.2
_LOOK_SECONDS = 0.05
# On Linux this leaves a task a quarter of a core that something else wants. 19 would leave 1.5%.
_NICENESS = 5
# A ready process that a task has left larger than this is replaced, to give the memory back.
# Windows counts more of its libraries.
_LARGEST_KEPT = (400 if psutil.WINDOWS else 200) * host.MB
_STOPPED = "The server could not finish that, perhaps for lack of memory. Try a smaller size."
# -P keeps the current folder out of imports, and a process group of its own keeps Ctrl+C away.
_COMMAND = (sys.executable, "-P", str(Path(__file__).with_name("worker_process.py")))
_FLAGS = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)
_FLAGS |= getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)


class Workers:
    """Given modules to `preload`, a process is kept ready. Otherwise each task has a new one.

    A task that is short of memory `displaces` the ready process of those other workers.
    """

    def __init__(
        self,
        at_once: int,
        waiting: int,
        seconds: float,
        too_slow: str,
        preload: Sequence[str] = (),
        displaces: "Workers | None" = None,
    ) -> None:
        self.seconds, self._too_slow, self._preload = seconds, too_slow, preload
        self._displaces, self._no_room_until = displaces, 0.0
        self._places, self._turns = Semaphore(at_once + waiting), Semaphore(at_once)
        self._idle: list[Popen[bytes]] = []

    def warm(self) -> None:
        if self._preload and self._turns.acquire(blocking=False):
            with suppress(OSError, psutil.Error):
                if self._idle or self._has_room():
                    self._idle.append(self._take())
            self._turns.release()

    def _has_room(self) -> bool:
        """Every request asks, so a refusal stands for a second."""
        if time.monotonic() < self._no_room_until:
            return False
        if not (has_room := memory_limits.has_room_for_a_ready_process()):
            self._no_room_until = time.monotonic() + 1
        return has_room

    def _make_room(self) -> None:
        if self._displaces:
            with suppress(IndexError):
                _end(self._displaces._idle.pop())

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
            with memory_limits.watching(process.pid, self._make_room) as check_memory:
                Thread(target=_relay, args=(process, task, parts), daemon=True).start()
                next_tick = 0.0
                while isinstance(part, float):
                    if (now := time.monotonic()) >= deadline:
                        raise ScenarioError(self._too_slow)
                    check_memory()
                    if psutil.WINDOWS:
                        _take_turns(process.pid, now)
                    if now >= next_tick:
                        next_tick = now + _TICK_SECONDS
                        yield part
                    part = _newest(parts, part)
            if isinstance(part, MemoryError):
                raise memory_limits.refusal()
            if part is None:
                raise ScenarioError(_STOPPED)
            return part
        finally:
            is_done = not isinstance(part, float | MemoryError | None)
            if self._preload and is_done and memory_limits.held_by(process.pid) < _LARGEST_KEPT:
                self._idle.append(process)
            else:
                _end(process)

    def _take(self) -> Popen[bytes]:
        with suppress(IndexError):
            if (process := self._idle.pop()).poll() is None:
                return process
        process = Popen(
            [*_COMMAND, *self._preload],
            stdin=PIPE,
            stdout=PIPE,
            env=host.LEAN_SETTINGS | dict(os.environ),
            process_group=0,
            creationflags=_FLAGS,
        )
        memory_limits.mark_as_first_to_kill(process.pid)
        if psutil.POSIX:
            psutil.Process(process.pid).nice(min(psutil.Process().nice() + _NICENESS, 19))
        return process


def _end(process: Popen[bytes]) -> None:
    with suppress(OSError), process:
        process.kill()


def _newest(parts: SimpleQueue[Any], part: Any) -> Any:
    """The result if it comes before the next look at the memory, and else the latest progress."""
    until = time.monotonic() + _LOOK_SECONDS
    with suppress(Empty):
        while isinstance(part, float) and (left := until - time.monotonic()) > 0:
            part = parts.get(timeout=left)
    return part


def _take_turns(pid: int, now: float) -> None:
    """Windows runs a lower priority almost never while a higher one wants the core.

    So a task has the normal priority for the first 0.2 s of each half second.
    """
    name = "NORMAL_PRIORITY_CLASS" if now % 0.5 < 0.2 else "BELOW_NORMAL_PRIORITY_CLASS"
    with suppress(psutil.Error):
        for process in memory_limits.processes_of(pid):
            process.nice(getattr(psutil, name))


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
