"""Serving the dashboard with granian."""

import errno
import ipaddress
import multiprocessing
import os
import signal
import socket
import sys
import threading
import time
import webbrowser
from functools import partial
from importlib.machinery import PathFinder
from pathlib import Path
from pkgutil import resolve_name
from wsgiref.types import WSGIApplication

from fishdash.ui.host import LEAN_SETTINGS, MB, cores, memory, spare_the_collector, whole_setting

# A worker idles at about half of this, with the process that it keeps ready for uploads.
_MEMORY_PER_WORKER = 480 * MB
_MOST_WORKERS = 4
_MOST_WORKERS_FOR_THIS_MACHINE_ALONE = 2
# Up to six of them may only be waiting for long jobs and heavy requests.
_THREADS_PER_WORKER = 8

# Windows has its own numbers for these, and no words for them in os.strerror.
_CAUSES = {
    **dict.fromkeys((errno.EADDRINUSE, 10048), "Another program is already using that port"),
    **dict.fromkeys((errno.EACCES, 10013), "The system does not allow that port"),
    **dict.fromkeys((errno.EADDRNOTAVAIL, 10049), "That is not an address of this machine"),
}


class CannotServeError(Exception):
    """The address cannot be listened on."""


class _Wakeful(threading.Event):
    """On Windows, Ctrl+C is not handled until a wait ends, so each wait is kept short."""

    def wait(self, timeout: float | None = None) -> bool:
        while timeout is None and not super().wait(0.25):
            pass
        return super().wait(timeout)


def serve(host: str, port: int, *, open_browser: bool) -> None:
    """Serve until interrupted."""
    from granian import Granian
    from granian.constants import Interfaces
    from granian.log import LogLevels

    address = _free_address(host, port)
    workers = worker_count(address)
    # These are read as a process starts and as numpy loads, so workers cannot be forks.
    for name, value in LEAN_SETTINGS.items():
        os.environ.setdefault(name, value)
    multiprocessing.set_start_method("spawn", force=True)
    _look_in_this_folder_last()

    server = Granian(
        "fishdash.dashboard:create_app",
        address=address,
        port=port,
        interface=Interfaces.WSGI,
        workers=workers,
        blocking_threads=_THREADS_PER_WORKER,
        websockets=False,
        workers_kill_timeout=2,
        respawn_failed_workers=True,
        log_level=LogLevels.error,
    )
    server.main_loop_interrupt = _Wakeful()
    if sys.platform != "win32":
        # Closing the terminal sends SIGHUP, which granian takes as a reload, even under nohup.
        is_ignored = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
        on_hangup = signal.SIG_IGN if is_ignored else server.signal_handler_interrupt
        server.on_startup(partial(signal.signal, signal.SIGHUP, on_hangup))
    announce = partial(_announce, address, port, workers, open_browser)
    threading.Thread(target=announce, daemon=True).start()
    server.serve(target_loader=_load)


def worker_count(address: str) -> int:
    """WEB_CONCURRENCY, or else one for each whole core, as far as the memory allows."""
    asked = whole_setting("WEB_CONCURRENCY", 1, "the number of workers")
    is_local = ipaddress.ip_address(address).is_loopback
    most = _MOST_WORKERS_FOR_THIS_MACHINE_ALONE if is_local else _MOST_WORKERS
    fitting = max(int(min(cores(), memory() / _MEMORY_PER_WORKER, most)), 1)
    # granian cannot share a port between workers on Windows.
    return 1 if sys.platform == "win32" else asked or fitting


def _look_in_this_folder_last() -> None:
    """`python -m` looks there first, where a user's own dash.py would stand in for Dash.

    The order stays as it is if the workers would otherwise find another copy of fishdash.
    """
    others = [entry for entry in sys.path if Path(entry).resolve() != Path.cwd().resolve()]
    found = PathFinder.find_spec("fishdash", others)
    ours = Path(__file__).with_name("__init__.py").resolve()
    if not (found and found.origin) or Path(found.origin).resolve() == ours:
        sys.path.sort(key=lambda entry: entry not in others)


def _load(factory: str) -> WSGIApplication:
    """Runs in each of granian's workers, which by itself would outlive a parent that is killed."""
    from fishdash.ui.routes import HEAVY

    if sys.platform != "win32":
        # The terminal sends this to the workers too, but it is for their parent to stop them.
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
    if parent := multiprocessing.parent_process():
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    HEAVY.warm()
    application = resolve_name(factory)().server
    spare_the_collector()
    return application


def _end_with(parent: multiprocessing.process.BaseProcess) -> None:
    parent.join()
    os._exit(0)


def _free_address(host: str, port: int) -> str:
    """The host's IP address, once it is known that nothing else listens there.

    granian shares ports, so a second fishdash would otherwise take half of the first's requests.
    """
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        socket.create_server(address, family=family).close()
    except (OSError, UnicodeError) as error:
        cause = "Unknown host"
        if not isinstance(error, socket.gaierror | UnicodeError):
            cause = _CAUSES.get(error.errno or 0) or str(error.strerror or error)
        raise CannotServeError(
            f"Cannot listen on {host}, port {port}: {cause}. Choose another with --host or --port."
        ) from None
    return str(address[0])


def _room_addresses(port: int) -> list[str]:
    """This machine's own addresses as it knows them, or else its name."""
    name = socket.gethostname()
    try:
        known = [each for each in socket.gethostbyname_ex(name)[2] if not each.startswith("127.")]
    except (OSError, UnicodeError):
        known = []
    return [f"http://{each}:{port}/" for each in known or [f"{name.removesuffix('.local')}.local"]]


def _announce(address: str, port: int, workers: int, open_browser: bool) -> None:
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
    url = f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
    while True:
        try:
            socket.create_connection((host, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    print(f"fishdash is at {url}  (Ctrl+C stops it)", flush=True)
    if address == "0.0.0.0":
        print(f"The room can try {' or '.join(_room_addresses(port))}", flush=True)
    if address == "0.0.0.0" or os.environ.get("FISHDASH_MEMORY_MB"):
        found = f"Memory: {memory() / MB:,.0f} MB. Cores: {cores():.3g}. Workers: {workers}."
        print(found, flush=True)
    if workers > max(memory() / _MEMORY_PER_WORKER, 1):
        print(
            f"fishdash: WEB_CONCURRENCY asks for {workers} workers, but the host has "
            f"{memory() / MB:,.0f} MB, and each needs about {_MEMORY_PER_WORKER // MB} MB.",
            file=sys.stderr,
        )
    if open_browser:
        webbrowser.open(url)
