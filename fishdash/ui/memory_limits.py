"""Keeping heavy requests and jobs within the memory that the host has left.

A host kills a server that takes too much, with all its users' work. So the one piece of work
that is too large is refused first. Memory is in bytes.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from queue import Full
from threading import Lock

import psutil

from fishdash.scenario.errors import ScenarioError
from fishdash.ui import host

MOST_GB = 2.0

# This much stays free, for other users' requests and for what a task takes between two looks.
_RESERVE = 40 * host.MB
# What a job's process takes with numpy and the models, and the ready one with Dash and scipy too.
_JOB_PROCESS, _READY_PROCESS = 60 * host.MB, 110 * host.MB
# A request's body is held by the web server, by Python, and again on its way to a process.
_COPIES_OF_A_BODY = 3
_SMALL_BODY = 200_000

_TOO_LARGE = "That needed over {:g} GB of memory, and was stopped. Try a smaller size."
_HOST_TOO_SMALL = (
    "The server has too little memory left for that, of its {:,.0f} MB. Try a smaller size, try "
    "again when others have finished, or run fishdash on your own computer."
)

_lock = Lock()
_bodies_arriving: list[int] = []
# What each process that is now at work held as its task began, or needs just to load, by its id.
_held_at_start: dict[int, int] = {}


def refusal() -> ScenarioError:
    return ScenarioError(_HOST_TOO_SMALL.format(host.memory() / host.MB))


def has_room_for_a_ready_process() -> bool:
    return host.free_memory() > _RESERVE + _READY_PROCESS


def has_room_for_a_job() -> bool:
    """A job may always try if it is alone, but it must not push out work that began before it."""
    return not _held_at_start or host.free_memory() > _RESERVE + _JOB_PROCESS


def mark_as_first_to_kill(pid: int) -> None:
    """If the memory runs out all the same, Linux is to kill this process and not the server."""
    if psutil.LINUX:
        with suppress(OSError):
            Path(f"/proc/{pid}/oom_score_adj").write_text("1000")


@contextmanager
def receiving(size: int) -> Iterator[None]:
    """Set memory aside while a request's body arrives. Raises Full if others have taken it."""
    if size < _SMALL_BODY:
        yield
        return
    needed = _COPIES_OF_A_BODY * size
    with _lock:
        spare = host.free_memory() - _RESERVE
        if needed > spare:
            raise refusal()
        if needed > spare - sum(_bodies_arriving):
            raise Full
        _bodies_arriving.append(needed)
    try:
        yield
    finally:
        _bodies_arriving.remove(needed)


@contextmanager
def watching(pid: int, make_room: Callable[[], None]) -> Iterator[Callable[[], None]]:
    """Gives a check to call often while the process works. It raises if the work must stop.

    When memory is short, `make_room` is tried first. Then the task that has grown most is stopped.
    """
    _held_at_start[pid] = max(held_by(pid), _JOB_PROCESS)
    try:
        _limit_growth(pid, host.free_memory())
        yield partial(_check, pid, make_room)
    finally:
        del _held_at_start[pid]


def _check(pid: int, make_room: Callable[[], None]) -> None:
    if held_by(pid) > MOST_GB * 1e9:
        raise ScenarioError(_TOO_LARGE.format(MOST_GB))
    if (free := host.free_memory()) < _RESERVE:
        make_room()
        free = host.free_memory()
    if free < _RESERVE:
        growth = {each: held_by(each) - held for each, held in _held_at_start.copy().items()}
        if growth[pid] == max(growth.values()):
            raise refusal()
    _limit_growth(pid, free)


def _limit_growth(pid: int, free: float) -> None:
    """One large array can fill the host between two looks. On Linux, asking for it then fails."""
    if psutil.LINUX and free < math.inf:
        with suppress(psutil.Error, OSError, ValueError):
            process = psutil.Process(pid)
            _, hard = process.rlimit(psutil.RLIMIT_DATA)
            limit = process.memory_info().data + int(max(free, _RESERVE))
            process.rlimit(psutil.RLIMIT_DATA, (limit, hard))


def held_by(pid: int) -> int:
    """A process's resident memory, or 0 if it has ended."""
    with suppress(psutil.Error):
        return sum(each.memory_info().rss for each in processes_of(pid))
    return 0


def processes_of(pid: int) -> list[psutil.Process]:
    """On Windows, a virtual environment's python.exe only launches the real one."""
    first = psutil.Process(pid)
    return [first, *first.children()] if psutil.WINDOWS else [first]
