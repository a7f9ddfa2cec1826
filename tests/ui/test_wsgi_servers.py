"""Work in other processes, under real servers."""

import base64
import http.client
import json
import os
import signal
import subprocess
import sys
from contextlib import closing, contextmanager

import psutil
import pytest
from harness import free_port, serving

import fishdash
from tests.tables.samples import TABLES
from tests.ui.processes import wait_until, wait_until_ended, workers_of

LAKE = fishdash.preset("case_3")
TABLE = {"name": "lake.csv", "content": base64.b64encode(TABLES["classes"].encode()).decode()}
COMMANDS = {
    "granian": "fishdash --no-browser --port {}",
    # Its workers are daemons, to which multiprocessing allows no children.
    "hypercorn": "hypercorn app:server --bind 127.0.0.1:{}",
}
# Runs its arguments as a terminal's own program. The test may itself be running under nohup.
IN_A_TERMINAL = """
import fcntl, os, signal, sys, termios
os.setsid()
fcntl.ioctl(0, termios.TIOCSCTTY)
os.dup2(0, 1)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
os.execv(sys.argv[1], sys.argv[1:])
"""
posix_only = pytest.mark.skipif(psutil.WINDOWS, reason="it needs POSIX signals")


@contextmanager
def served(name, workers=1, before=(), **options):
    port = free_port()
    command = [*before, sys.executable, "-m", *COMMANDS[name].format(port).split()]
    options |= {"env": os.environ | {"WEB_CONCURRENCY": str(workers)}, "stderr": subprocess.PIPE}
    with serving(command, f"http://127.0.0.1:{port}/", **options) as server:
        yield server, port


@contextmanager
def asking(port, route, **request):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        connection.request("POST", f"/_fishdash/{route}", json.dumps(request))
        with connection.getresponse() as response:
            yield (json.loads(line) for line in response if line.strip())


def trials(count):
    scenario = LAKE | {"trials": {"count": count}, "view": {"lab_tab": "trials"}}
    return {"page": "lab", "scenario": scenario}


def do_every_kind_of_work(port):
    with asking(port, "live", page="", scenario=LAKE, action={"tables": [TABLE]}) as parts:
        assert next(parts)["changes"]["survival"] == [0.2, 0.5, 0.6]
    with asking(port, "live", page="", scenario=LAKE | {"steps": 100_000}) as parts:
        assert list(parts)[-1]["figures"]
    with asking(port, "job", **trials(100)) as parts:
        assert list(parts)[-1]["summary"]["count"] == 100


@contextmanager
def stopped_during_a_job(server, port):
    """Whatever is done inside must end the server and all its processes, with no traceback."""
    with asking(port, "job", **trials(1_000_000)) as parts:
        next(part for part in parts if part["progress"])
        processes = psutil.Process(server.pid).children(recursive=True)
        yield
        wait_until(lambda: server.poll() is not None)
        wait_until_ended(processes)
    assert b"Traceback" not in server.stderr.read()


def test_hypercorn_does_the_work_and_leaves_no_worker():
    with served("hypercorn") as (server, port):
        do_every_kind_of_work(port)
        workers = workers_of(server.pid)
    assert workers
    wait_until_ended(workers)


@posix_only
def test_each_worker_has_a_process_ready_unasked_and_ctrl_c_ends_them_quietly():
    with served("granian", workers=2, process_group=0) as (server, port):
        wait_until(lambda: len(workers_of(server.pid)) == 2)
        with stopped_during_a_job(server, port):
            os.killpg(server.pid, signal.SIGINT)


def test_fishdash_does_the_work_outlives_a_hangup_under_nohup_and_ends_quietly_when_told():
    nohup = [] if psutil.WINDOWS else ["nohup"]
    with served("granian", before=nohup, process_group=0) as (server, port):
        wait_until(lambda: workers_of(server.pid))
        workers, first = workers_of(server.pid), psutil.Process(server.pid).children()
        if nohup:
            os.killpg(server.pid, signal.SIGHUP)
        do_every_kind_of_work(port)
        assert psutil.Process(server.pid).children() == first
        if nohup:
            with stopped_during_a_job(server, port):
                server.terminate()
    wait_until_ended(workers)


@posix_only
def test_closing_the_terminal_ends_every_process():
    terminal, inside = os.openpty()
    login = [sys.executable, "-c", IN_A_TERMINAL]
    with served("granian", before=login, stdin=inside) as (server, port):
        os.close(inside)
        with stopped_during_a_job(server, port):
            os.close(terminal)
        assert server.returncode == 0


def test_killing_fishdash_leaves_no_worker():
    with served("granian") as (server, _):
        wait_until(lambda: workers_of(server.pid))
        processes = psutil.Process(server.pid).children(recursive=True)
        server.kill()
        wait_until_ended(processes)
