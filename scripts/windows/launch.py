"""What fishdash.bat runs. With arguments, it is the `fishdash` command.

A double-click gives none, and cannot choose a port. So this finds a free one, unless the
dashboard in this folder is already running.
"""

import hashlib
import os
import socket
import sys
import tempfile
import time
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

_HOST = "127.0.0.1"
# Windows may reserve ports in blocks of a hundred.
_PORTS_TRIED = 300


def first_free_port(wanted: int) -> int:
    """The same port each time if it can be had, since a browser keeps its work by port.

    If none is free, this gives `wanted`, and the server then says why it cannot listen there.
    """
    for port in range(wanted, min(wanted + _PORTS_TRIED, 65536)):
        with suppress(OSError), socket.create_server((_HOST, port)):
            return port
    return wanted


def _claim(note: BinaryIO) -> bool:
    """Lock the file, unless another process has. Windows unlocks it however this process ends."""
    if sys.platform == "win32":
        import msvcrt

        # A locked byte cannot be read, so it lies beyond the port's digits.
        note.seek(100)
        try:
            msvcrt.locking(note.fileno(), msvcrt.LK_NBLCK, 1)
        except OSError:
            return False
    return True


def _show_running(note: BinaryIO) -> None:
    note.seek(0)
    try:
        port = int(note.read(5))
        socket.create_connection((_HOST, port), timeout=2).close()
    except (OSError, ValueError):
        print("fishdash is still starting in its other window, and will open the browser.")
    else:
        print(f"fishdash is already running, at http://{_HOST}:{port}/")
        webbrowser.open(f"http://{_HOST}:{port}/")
    time.sleep(3)  # The window closes with this process.


def _fishdash(arguments: list[str]) -> int:
    # It takes a while to load, and a second double-click does not need it.
    from fishdash.cli import main

    return main(arguments)


def _double_click(wanted_port: int) -> int:
    folder = hashlib.sha256(os.fsencode(Path(__file__).resolve())).hexdigest()[:12]
    with Path(tempfile.gettempdir(), f"fishdash-{folder}.port").open("a+b", buffering=0) as note:
        if not _claim(note):
            _show_running(note)
            return 0
        port = first_free_port(wanted_port)
        note.truncate(0)
        note.write(b"%d" % port)
        print("Starting fishdash. The first time, this can take a minute.")
        print("Keep this window open while you work, and close it to stop.", flush=True)
        return _fishdash(["--port", str(port)])


if __name__ == "__main__":
    given_port = os.environ.get("PORT", "").strip() or "8050"
    with suppress(KeyboardInterrupt):
        if sys.argv[1:] or not given_port.isdecimal():
            sys.exit(_fishdash(sys.argv[1:]))
        sys.exit(_double_click(int(given_port)))
