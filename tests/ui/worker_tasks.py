"""What the tests give a worker to do. A worker imports this by name."""

import os
import sys
import time


def identify(progress):
    print("A library may print.")
    progress(1)
    return {"pid": os.getpid()}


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


def creep(progress):
    progress(os.getpid())
    held = []
    while len(held) < 500:
        held.append(b"x" * 1_000_000)
        time.sleep(0.005)
    return {}


def swell(progress):
    sys.modules[__name__].kept = b"x" * 220_000_000
    return identify(progress)


def crash(progress):
    os._exit(1)


def newly_imported(task, progress):
    before = set(sys.modules)
    task(progress)
    return {name.partition(".")[0] for name in set(sys.modules) - before}
