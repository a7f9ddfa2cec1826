import compileall
import gc
import os
import shutil
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "fishdash"

# The tests run side by side, where numpy's threads would only wait on each other.
for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
    os.environ.setdefault(name, "1")

# At the usual 700, the search for garbage takes a large part of importing and of parsing.
gc.set_threshold(20_000)


def pytest_configure(config):
    """Where Python is told to keep no bytecode, keep the package's until the end of this run.

    Otherwise every server and worker that a test starts spends over a second compiling it again.
    """
    if sys.dont_write_bytecode and not hasattr(config, "workerinput"):
        compileall.compile_dir(PACKAGE, quiet=2)
        config.add_cleanup(remove_bytecode)


def remove_bytecode():
    for folder in list(PACKAGE.rglob("__pycache__")):
        shutil.rmtree(folder, ignore_errors=True)


def pytest_collection_finish():
    """What has been imported by now is never garbage, so the collector need not search it."""
    gc.freeze()


@pytest.fixture
def no_repeated_work(monkeypatch):
    """For tests that ask for one scenario many times, such as once for each tab."""
    from tests.repeats import remember_costly_results

    remember_costly_results(monkeypatch)
