"""The memory and the cores that this server may really use.

A container sees the whole machine's, but Linux holds it to the limits of its control group, or
cgroup, and to those of every group above that one. Memory is in bytes.
"""

import gc
import math
import multiprocessing
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath

import psutil

MB = 2**20
"""As hosts count it: one that offers 512 MB gives 512 of these."""

LEAN_SETTINGS = {
    # The matrices are small, so BLAS threads only fight the workers for cores.
    **dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    # On Linux each thread would otherwise keep as much memory as its largest reply ever took.
    "MALLOC_ARENA_MAX": "1",
    # Blocks the size of an upload go back to the system as soon as they are freed.
    "MALLOC_MMAP_THRESHOLD_": str(2 * MB),
    "MALLOC_TRIM_THRESHOLD_": str(16 * MB),
}
"""The environment of each process that fishdash starts, where the operator has not set these."""

_OWN_PROCESS = Path("/proc/self")
_LEAST_STATED_MB = 256
# Each pair has the name in version 1 of cgroups, and then in version 2.
_LIMIT_FILES = ("memory.limit_in_bytes", "memory.max")
_USAGE_FILES = ("memory.usage_in_bytes", "memory.current")


class SettingError(Exception):
    """An environment variable has a value that cannot be used."""


def whole_setting(name: str, least: int, meaning: str) -> int | None:
    """The whole number in an environment variable, or None if that is unset or blank."""
    if not (text := os.environ.get(name, "").strip()):
        return None
    if not text.isdecimal() or len(text) > 9 or int(text) < least:
        raise SettingError(
            f"The environment variable {name} is {text!r}, but must be {meaning}: "
            f"a whole number, {least} or more."
        )
    return int(text)


def memory() -> float:
    """The least of the machine's memory, its cgroups' limits, and FISHDASH_MEMORY_MB."""
    return min(psutil.virtual_memory().total, _stated_memory(), *map(_limit, _cgroups("memory")))


def free_memory() -> float:
    """How much more the server's processes may take before the host would kill one of them.

    Windows and macOS page memory out instead, so there it is infinite unless a limit is stated.
    """
    free = [math.inf]
    if psutil.LINUX:
        machine = _table(Path("/proc/meminfo"))
        free.append(1024 * (machine.get("MemAvailable:", math.inf) + machine.get("SwapFree:", 0)))
    for group in _cgroups("memory"):
        if (limit := _limit(group)) < math.inf:
            free.append(limit - _used_by_cgroup(group))
    if (stated := _stated_memory()) < math.inf:
        free.append(stated - _used_by_server())
    return min(free)


def cores() -> float:
    """The cores that this process may run on, or its cgroups' quota if less: 0.1 on a free host."""
    process = psutil.Process()
    allowed = len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else os.cpu_count()
    return min([allowed or 1, *map(_quota, _cgroups("cpu"))])


def _stated_memory() -> float:
    stated = whole_setting("FISHDASH_MEMORY_MB", _LEAST_STATED_MB, "the host's memory in MB")
    return stated * MB if stated else math.inf


def _used_by_server() -> int:
    """The memory of all its processes. The libraries that they share are counted once."""
    own, shared = 0, 0
    with suppress(psutil.Error):
        first = psutil.Process((multiprocessing.parent_process() or psutil.Process()).pid)
        for process in (first, *first.children(recursive=True)):
            with suppress(psutil.Error):
                held = process.memory_info()
                own += held.rss - getattr(held, "shared", 0)
                shared = max(shared, getattr(held, "shared", 0))
    return own + shared


def _limit(group: Path) -> float:
    """No limit is "max" in version 2, and nearly 2⁶³ in version 1."""
    limit = min(_number(group / name) for name in _LIMIT_FILES)
    if not (group.parent / _LIMIT_FILES[0]).exists():
        # Version 1 also tells of the groups above those that a container can see.
        limit = min(limit, _table(group / "memory.stat").get("hierarchical_memory_limit", limit))
    return limit if limit < 2**62 else math.inf


def _used_by_cgroup(group: Path) -> float:
    """Its usage includes cached files. Linux drops those at need, so only ones in use count."""
    usage = min(_number(group / name) for name in _USAGE_FILES)
    if usage == math.inf:
        return _used_by_server()
    stat = _table(group / "memory.stat")
    cached = sum(stat.get(f"total_{k}", stat.get(k, 0)) for k in ("active_file", "inactive_file"))
    in_use = stat.get("total_mapped_file", stat.get("file_mapped", 0))
    return usage - max(cached - in_use, 0) - stat.get("slab_reclaimable", 0)


def _quota(group: Path) -> float:
    """The time that the group may run for in each period, divided by that period."""
    words = _text(group / "cpu.max").split() or [
        _text(group / f"cpu.cfs_{name}_us") for name in ("quota", "period")
    ]
    return int(words[0]) / int(words[1]) if all(map(str.isdecimal, words)) else math.inf


@cache
def _cgroups(controller: str) -> list[Path]:
    """The folders of this process's group for "memory" or "cpu", and of those above it."""
    groups: list[Path] = []
    for line in _text(_OWN_PROCESS / "cgroup").splitlines():
        # "4:memory:/docker/abc" in version 1, and "0::/docker/abc" in version 2.
        _, controllers, name = line.split(":", 2)
        if controllers and controller not in controllers.split(","):
            continue
        for top, folder in _mounts(controller if controllers else None):
            path = PurePosixPath(name)
            below = path.relative_to(top) if path.is_relative_to(top) else PurePosixPath()
            groups += [folder / each for each in (below, *below.parents)]
    return groups


def _mounts(controller: str | None) -> Iterator[tuple[str, Path]]:
    """The top group that can be seen, and its folder. Version 2 has one for every controller."""
    for line in _text(_OWN_PROCESS / "mountinfo").splitlines():
        place, _, system = (part.split() for part in line.partition(" - "))
        is_ours = system[0] == "cgroup" and controller in system[-1].split(",")
        if is_ours if controller else system[0] == "cgroup2":
            yield place[3], Path(place[4])


def _table(path: Path) -> dict[str, float]:
    """A file with a name and a number on each line."""
    rows = map(str.split, _text(path).splitlines())
    return {row[0]: int(row[1]) for row in rows if len(row) > 1 and row[1].isdecimal()}


def _number(path: Path) -> float:
    return int(text) if (text := _text(path)).isdecimal() else math.inf


def _text(path: Path) -> str:
    """Empty if there is no such file, as on any system but Linux."""
    with suppress(OSError):
        return path.read_text("utf-8", "replace").strip()
    return ""


def spare_the_collector() -> None:
    """What is loaded by now is never garbage, so need not be searched again and again."""
    gc.freeze()
    gc.set_threshold(10_000)
