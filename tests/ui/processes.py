"""Finding a server's workers, and waiting for them to end."""

import time
from contextlib import suppress

import psutil


def _is_live_worker(process):
    with suppress(psutil.Error):
        # A process has no command line for a moment as it starts.
        wait_until(lambda: process.cmdline() or process.status() == psutil.STATUS_ZOMBIE)
        return process.is_running() and "worker_process.py" in " ".join(process.cmdline())
    return False


def workers_of(pid):
    return set(filter(_is_live_worker, psutil.Process(pid).children(recursive=True)))


def wait_until(holds):
    """The limit only keeps a failure from hanging."""
    for _ in range(4000):
        if holds():
            return
        time.sleep(0.03)
    raise AssertionError("It never happened.")


def _is_live(process):
    with suppress(psutil.Error):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def wait_until_ended(processes):
    wait_until(lambda: not any(map(_is_live, processes)))
