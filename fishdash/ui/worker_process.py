"""Run by workers.py: imports the modules that its arguments name, then does each task sent."""

import os
import pickle
import sys
import threading
from contextlib import suppress
from importlib import import_module, util
from pathlib import Path
from queue import SimpleQueue
from typing import Any


def _listen() -> None:
    """The pipe closes however the server ends, and this process then ends too."""
    with suppress(EOFError, MemoryError, pickle.UnpicklingError):
        while True:
            tasks.put(pickle.load(incoming))
    os._exit(0)


def _send(part: object) -> None:
    with suppress(OSError):
        pickle.dump(part, outgoing)
        outgoing.flush()


if __name__ == "__main__":
    # No library may read or print into the pipes.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    tasks: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, daemon=True).start()
    # This very copy of fishdash, without whatever else is in the folder that holds it.
    spec: Any = util.spec_from_file_location("fishdash", Path(__file__).parents[1] / "__init__.py")
    sys.modules["fishdash"] = util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["fishdash"])
    with suppress(MemoryError):
        for name in sys.argv[1:]:
            import_module(name)
        import_module("fishdash.ui.host").spare_the_collector()
        while True:
            _send(pickle.loads(tasks.get())(lambda done: _send(float(done))))
    # By now the task's memory has been given back, so there is room to say why it ended.
    _send(MemoryError())
    os._exit(0)
