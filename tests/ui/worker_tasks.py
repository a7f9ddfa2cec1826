"""What the tests give a worker to do. A worker imports this by name."""

import os
import sys

import psutil


def identify(progress):
    print("A library may print.")
    progress(1)
    return {"pid": os.getpid(), "nice": psutil.Process().nice()}


def spin(progress):
    """Report this process's id, then never report or let another thread run again."""
    progress(os.getpid())
    sum(range(10**15))


def idle(progress):
    progress(os.getpid())
    while True:
        pass


def hoard(progress):
    held = b"x" * 500_000_000
    while held:
        pass


def crash(progress):
    os._exit(1)


def newly_imported(task, progress):
    before = set(sys.modules)
    task(progress)
    return {name.partition(".")[0] for name in set(sys.modules) - before}
