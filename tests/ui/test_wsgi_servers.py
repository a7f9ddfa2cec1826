"""Work in other processes, under real servers."""

import base64
import http.client
import json
import os
import signal
import subprocess
import sys
from contextlib import closing, contextmanager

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


@contextmanager
def served(name, **options):
    port = free_port()
    command = [sys.executable, "-m", *COMMANDS[name].format(port).split()]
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


@pytest.mark.parametrize("name", COMMANDS)
def test_an_upload_a_heavy_scenario_and_a_long_job(name):
    with served(name) as (server, port):
        with asking(port, "live", page="", scenario=LAKE, action={"tables": [TABLE]}) as parts:
            assert next(parts)["changes"]["survival"] == [0.2, 0.5, 0.6]
        with asking(port, "live", page="", scenario=LAKE | {"steps": 100_000}) as parts:
            assert list(parts)[-1]["figures"]
        with asking(port, "job", **trials(100)) as parts:
            assert list(parts)[-1]["summary"]["count"] == 100
        workers = workers_of(server.pid)
    assert workers
    wait_until_ended(workers)


@pytest.mark.skipif(os.name == "nt", reason="Ctrl+C is sent to a POSIX process group")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_workers_are_ready_unasked_and_end_quietly_when_stopped_during_a_job(stop):
    with served("granian", stderr=subprocess.PIPE, process_group=0) as (server, port):
        wait_until(lambda: len(workers_of(server.pid)) == 2)
        with asking(port, "job", **trials(1_000_000)) as parts:
            next(part for part in parts if part["progress"])
            workers = workers_of(server.pid)
            (os.killpg if stop == signal.SIGINT else os.kill)(server.pid, stop)
            wait_until_ended(workers)
        assert b"Traceback" not in server.stderr.read()


def test_killing_fishdash_leaves_no_worker():
    with served("granian") as (server, _):
        wait_until(lambda: workers_of(server.pid))
        workers = workers_of(server.pid)
        server.kill()
        wait_until_ended(workers)
