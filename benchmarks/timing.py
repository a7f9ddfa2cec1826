"""Timing against a baseline in the same run."""

import io
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

# The browser and server harness is shared with the tests.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "scripts"))


FIRST_RELEASE, LAST_RELEASE = "a24b726", "0674120"


@contextmanager
def release(commit: str = FIRST_RELEASE) -> Iterator[str]:
    """Serve a release from git's history, and give its address."""
    from harness import ROOT, dashboard

    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with (
        tempfile.TemporaryDirectory() as folder,
        tarfile.open(fileobj=io.BytesIO(archive)) as files,
    ):
        files.extractall(folder, filter="data")
        with dashboard(cwd=folder) as address:
            yield address


def seconds(work: Callable[[], object], repeats: int = 7) -> float:
    """The median time of some runs, after one to warm up."""
    times = []
    for _ in range(repeats + 1):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:])


def in_turn(*works: Callable[[], object], rounds: int = 31) -> list[float]:
    """The median time of each, taken in turn so that a busy spell slows them all alike."""
    times = [[seconds(work, 1) for work in works] for _ in range(rounds)]
    return [statistics.median(each) for each in zip(*times, strict=True)]


def compare(name: str, ours: float, baseline: float, target: float) -> bool:
    """Print how many times faster ours is, and say whether that meets the target."""
    met = baseline / ours >= target
    print(
        f"{name}: {ours * 1e3:,.1f} ms against {baseline * 1e3:,.1f} ms, "
        f"{baseline / ours:,.2f} times faster (target {target:.3g}){'' if met else '  MISSED'}"
    )
    return met
