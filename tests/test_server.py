"""Starting, and staying up."""

import errno
import mimetypes
import os
import signal
import socket
import subprocess
import sys
import threading

import psutil
import pytest
from harness import ROOT, dashboard, fetch, free_port, serving
from healthcheck import is_healthy

from fishdash import server
from fishdash.cli import main
from fishdash.dashboard import create_app
from tests.ui.processes import wait_until


def test_scripts_keep_their_type_where_the_system_calls_them_plain_text():
    for extension in (".js", ".css", ".svg"):
        mimetypes.add_type("text/plain", extension)
    client = create_app(background=False).server.test_client()
    bundle = client.get("/").text.partition('<script src="')[2].partition('"')[0]
    found = [client.get(path).mimetype for path in (bundle, "/assets/base.js", "/assets/parts.css")]
    assert found == ["text/javascript", "text/javascript", "text/css"]


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (OSError(10048, "Only one usage"), "Another program is already using that port"),
        (OSError(errno.EADDRINUSE, ""), "Another program is already using that port"),
        (OSError(10013, "An attempt"), "The system does not allow that port"),
        (OSError(10049, ""), "That is not an address of this machine"),
        (socket.gaierror(8, "nodename nor servname"), "Unknown host"),
        (socket.gaierror(11001, "getaddrinfo failed"), "Unknown host"),
    ],
)
def test_each_systems_error_has_its_cause(error, cause, monkeypatch, capsys):
    def refuse(*args, **options):
        raise error

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    assert main(["--no-browser"]) == 2
    assert cause in capsys.readouterr().err


def test_the_main_thread_never_waits_without_a_limit(monkeypatch):
    """On Windows, Ctrl+C could not end such a wait."""
    from granian import Granian

    limits, wait = [], threading.Event.wait

    def run(granian, **options):
        def counted(event, timeout=None):
            if event is granian.main_loop_interrupt and not event.is_set():
                limits.append(timeout)
                granian.signal_handler_interrupt()
            return wait(event, timeout)

        monkeypatch.setattr(threading.Event, "wait", counted)
        granian._serve_loop(None, None)

    monkeypatch.setattr(Granian, "serve", run)
    for name in ("_announce", "_look_in_this_folder_last"):
        monkeypatch.setattr(server, name, lambda *args: None)
    monkeypatch.setattr(server.multiprocessing, "set_start_method", lambda *args, **more: None)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    server.serve("127.0.0.1", free_port(), open_browser=False)
    assert limits == [0.25]


def test_a_bad_port_variable_is_named(monkeypatch, capsys):
    monkeypatch.setenv("PORT", "eighty")
    assert main([]) == 2
    assert "variable PORT is 'eighty'" in capsys.readouterr().err


def test_the_port_flag_overrules_the_variable():
    with dashboard(env=os.environ | {"PORT": "eighty", "WEB_CONCURRENCY": "1"}) as url:
        assert fetch(url + "healthz") == b"OK"


@pytest.mark.skipif(os.name == "nt", reason="it has one worker, and no SIGTERM")
def test_it_serves_on_port_beside_a_stray_dash_py_and_outlives_a_worker(tmp_path):
    (tmp_path / "dash.py").write_text("raise SystemExit('The wrong dash was imported')")
    port = free_port()
    settings = {"PORT": str(port), "DASH_URL_BASE_PATHNAME": "/fish/", "PYTHONPATH": str(ROOT)}
    settings["WEB_CONCURRENCY"] = "2"
    options = {"cwd": tmp_path, "env": os.environ | settings, "stderr": subprocess.PIPE}
    command = [sys.executable, "-m", "fishdash", "--no-browser"]
    with serving(command, f"http://127.0.0.1:{port}/fish/", **options) as process:

        def workers():
            children = psutil.Process(process.pid).children()
            alive = [each for each in children if each.status() != psutil.STATUS_ZOMBIE]
            return {each for each in alive if "spawn_main" in " ".join(each.cmdline())}

        assert is_healthy("fishdash", settings)
        assert is_healthy(f"fishdash\0--port\0{port}", settings | {"PORT": "1"})
        assert not is_healthy("fishdash", {"PORT": str(port)})
        first, _ = before = workers()
        first.kill()
        wait_until(lambda: len(workers() - before) == 1 and is_healthy("", settings))
        process.send_signal(signal.SIGTERM)
        assert b"Traceback" not in process.stderr.read()
