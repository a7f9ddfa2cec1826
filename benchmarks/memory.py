"""A free host: one worker in 512 MB, with a class, a survey, and then work that is too large.

The server is told of the limit by FISHDASH_MEMORY_MB, and the PSS of all its processes is read as
it works. With --cgroup it runs under a real limit instead, which it has to find for itself.
That needs root on Linux with version 1 of cgroups, or a delegated group with version 2.
"""

import argparse
import base64
import gzip
import http.client
import io
import json
import os
import re
import sys
import threading
import time
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import psutil
import timing  # noqa: F401
from harness import free_port, serving
from openpyxl import Workbook
from survey import SURVEY, survey_file

import fishdash
from fishdash.pages import PAGES
from fishdash.ui.host import MB

LIMIT_MB, IDLE_MB, USERS = 512, 400, 30
_REFUSALS = "too little memory|busy with other long work"

Message = dict[str, Any]


class Server:
    def __init__(self, pid: int, port: int) -> None:
        self.process, self.port = psutil.Process(pid), port
        self.peak = 0.0

    def processes(self) -> list[psutil.Process]:
        return [self.process, *self.process.children(recursive=True)]

    def workers(self) -> set[psutil.Process]:
        return {each for each in self.process.children() if "spawn_main" in str(each.cmdline())}

    def megabytes(self) -> float:
        total = 0
        for process in self.processes():
            with suppress(psutil.Error):
                total += process.memory_full_info().pss
        return total / MB

    def follow(self) -> None:
        with suppress(psutil.Error):
            while True:
                self.peak = max(self.peak, self.megabytes())
                time.sleep(0.1)

    def rest(self) -> None:
        """Wait until the process that is kept ready has finished loading."""
        before, now = None, 0.0
        while before is None or now - before > 0.02:
            time.sleep(1)
            before, now = now, sum(sum(each.cpu_times()[:2]) for each in self.processes())

    def send(self, path: str, body: str | None = None) -> bytes:
        headers = {"Accept-Encoding": "gzip" if body else "br"}
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=300)) as connection:
            connection.request("POST" if body else "GET", path, body, headers)
            reply = connection.getresponse()
            content = reply.read()
        content = (
            gzip.decompress(content) if reply.getheader("Content-Encoding") == "gzip" else content
        )
        return (
            json.dumps({"failure": content.decode()}).encode() if reply.status >= 400 else content
        )

    def ask(self, request: Message, route: str = "live") -> Message:
        lines = self.send(f"/_fishdash/{route}", json.dumps(request)).splitlines()
        return {key: value for line in lines if line for key, value in json.loads(line).items()}


@contextmanager
def cgroup(parent: Path) -> Iterator[Path]:
    group = parent / f"fishdash-{os.getpid()}"
    group.mkdir()
    try:
        limit = "memory.max" if (group / "memory.max").exists() else "memory.limit_in_bytes"
        (group / limit).write_text(str(LIMIT_MB * MB))
        yield group
    finally:
        while (group / "cgroup.procs").read_text():
            time.sleep(0.1)
        group.rmdir()


def kills_in(group: Path) -> int:
    events = next(p for n in ("memory.events", "memory.oom_control") if (p := group / n).exists())
    return int(dict(map(str.split, events.read_text().splitlines()))["oom_kill"])


def upload(name: str, content: bytes, *, deflated: bool = True) -> Message:
    packed = base64.b64encode(zlib.compress(content) if deflated else content).decode()
    tables = [{"name": name, "content": packed, "deflated": deflated}]
    return {"page": "survey", "scenario": SURVEY, "action": {"tables": tables}}


def workbook(content: bytes) -> bytes:
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for line in content.decode().splitlines():
        sheet.append([int(cell) if cell.isdecimal() else cell or None for cell in line.split(",")])
    book.save(file := io.BytesIO())
    return file.getvalue()


def trials(count: int) -> Message:
    lake = fishdash.preset("case_3") | {"trials": {"count": count}, "view": {"lab_tab": "trials"}}
    return {"page": "lab", "scenario": lake}


def long_run() -> Message:
    classes = range(200)
    lake = fishdash.preset("case_3") | {
        "survival": [0.97] * 200,
        "fecundity": [0.05 * i for i in classes],
        "length": [3.0 + 2 * i for i in classes],
        "initial": [100] * 200,
        "steps": 100_000,
    }
    return {"page": "", "scenario": lake}


def student(server: Server, number: int, stop: threading.Event) -> list[bool]:
    """Loads the scripts, then opens an example every five seconds. Whether each reply was whole."""
    page = PAGES[number % len(PAGES)]
    for script in _scripts(server):
        server.send(script)
    whole: list[bool] = []
    while not stop.is_set() or len(whole) < len(page.presets):
        scenario = fishdash.preset(page.presets[len(whole) % len(page.presets)])
        whole.append("figures" in server.ask({"page": page.path, "scenario": scenario}))
        stop.wait(5)
    return whole


def _scripts(server: Server) -> list[str]:
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=300)) as connection:
        connection.request("GET", "/")
        return re.findall(r'src="(/_[^"]+)"', connection.getresponse().read().decode())


def survey_to_report(server: Server, request: Message) -> bool:
    imported = server.ask(request)
    if "figures" not in imported or "rows" not in imported["changes"]:
        print(imported.get("failure") or imported.get("notice"))
        return False
    request = {"page": "survey", "scenario": SURVEY | imported["changes"]}
    shown, report = server.ask(request), server.ask(request | {"file": "report"}, "download")
    return "figures" in shown and "html" in report


def outcome(server: Server, route: str, request: Message) -> str:
    """It is "done" or "refused", or else says what went wrong."""
    reply = server.ask(request, route)
    if failure := reply.get("failure"):
        return "refused" if re.search(_REFUSALS, failure) else str(failure)
    notice = reply.get("notice") or {}
    return str(notice["lines"]) if notice.get("bad") else "done"


def measure(server: Server) -> bool:
    server.rest()
    workers, idle = server.workers(), server.megabytes()
    print(f"Idle: {idle:.0f} MB, with {len(workers)} worker")
    met = idle < IDLE_MB and len(workers) == 1

    small, long = upload("fish.csv", survey_file(30_000)), survey_file(500_000)
    file = "live", upload("fish.csv", long)
    book = "live", upload("fish.xlsx", workbook(survey_file(150_000)))
    job, run = ("job", trials(20_000)), ("live", long_run())
    large_work = {
        "A job of 20,000 lakes": [job],
        "500,000 rows": [file],
        "A workbook of 150,000 rows": [book],
        "200 classes for 100,000 years": [run],
        "Eight uploads of 20 MB": [("live", upload("fish.csv", long, deflated=False))] * 8,
        "Two jobs, the file, the workbook and the long run": [job, job, file, book, run],
    }
    threading.Thread(target=server.follow, daemon=True).start()
    with ThreadPoolExecutor(USERS + 8) as pool, ExitStack() as stack:
        stack.callback((stop := threading.Event()).set)
        room = [pool.submit(student, server, number, stop) for number in range(USERS)]
        # The first time meets the loading of the scripts, and the others the examples.
        served = all(survey_to_report(server, small) for _ in range(3))
        print(
            f"{USERS} users and 30,000 rows: {'done' if served else 'FAILED'}; {server.peak:.0f} MB"
        )
        met &= served and server.peak <= LIMIT_MB
        for name, requests in large_work.items():
            server.peak, began = 0, time.monotonic()
            outcomes = list(pool.map(partial(outcome, server), *zip(*requests, strict=True)))
            took = time.monotonic() - began
            print(f"{name}: {', '.join(outcomes)} in {took:.0f} s; {server.peak:.0f} MB")
            met &= set(outcomes) <= {"done", "refused"} and server.peak <= LIMIT_MB
        server.peak = 0
        served = survey_to_report(server, small) and outcome(server, *job) == "done"
        print(
            f"The survey and the job again: {'done' if served else 'FAILED'}; {server.peak:.0f} MB"
        )
    replies = [whole for each in room for whole in each.result()]
    lived = server.workers() == workers
    print(f"The users had {len(replies):,} replies, and {replies.count(False)} failed")
    print("The worker lived throughout" if lived else "The worker DIED")
    return met and served and server.peak <= LIMIT_MB and all(replies) and lived


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cgroup", type=Path, help="the memory cgroup to make a group in")
    parent, port = parser.parse_args().cgroup, free_port()
    if not psutil.LINUX:
        parser.error("only Linux reports PSS")
    command = [sys.executable, "-m", "fishdash", "--no-browser", "--port", str(port)]
    settings = {"WEB_CONCURRENCY": "", "FISHDASH_MEMORY_MB": "" if parent else str(LIMIT_MB)}
    with ExitStack() as stack:
        if group := parent and stack.enter_context(cgroup(parent)):
            joining = 'echo $$ > "$0" && exec "$@"'
            command = ["sh", "-c", joining, str(group / "cgroup.procs"), *command]
        url = f"http://127.0.0.1:{port}/"
        process = stack.enter_context(serving(command, url, env=os.environ | settings))
        met = measure(Server(process.pid, port))
        if group:
            print(f"Linux killed {kills_in(group)} processes for lack of memory")
            met &= not kills_in(group)
    return not met


if __name__ == "__main__":
    sys.exit(main())
