"""A room full of users on loopback, each replaying a real drag as fast as the server answers.

The drag is recorded from the browser. Each user has a crowding of their own, which scales
the answer, so a reply that held another user's state would show.
"""

import gzip
import http.client
import json
import statistics
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import cycle
from typing import Any, NamedTuple

import psutil
import timing  # noqa: F401
from harness import LAPTOP, chromium, dashboard, free_port, settle, slider_point

import fishdash

SECONDS = 8
_HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}

Request = dict[str, Any]


class Load(NamedTuple):
    per_second: float
    wait_95: float
    errors: int


def record_drag(url: str) -> list[Request]:
    with chromium() as browser:
        page = browser.new_page(viewport=LAPTOP)
        page.goto(url)
        settle(page)
        sent: list[Any] = []
        page.on("request", lambda each: sent.append(each.post_data_json))
        slider = page.get_by_role("slider", name="Survival of class 2", exact=True)
        page.mouse.move(*slider_point(slider, 0.5))
        page.mouse.down()
        page.mouse.move(*slider_point(slider, 0.95), steps=60)
        page.mouse.up()
        settle(page)
    return list(filter(None, sent))


def user(
    port: int, number: int, drag: list[Request], levels: list[float], until: float
) -> list[float | None]:
    """Each wait in seconds, or None for an error or a wrong answer."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=30)
    factor = 1 + number / 100
    own = {"b_growth": drag[0]["scenario"]["b_growth"] * factor}
    bodies = [json.dumps(each | {"scenario": each["scenario"] | own}) for each in drag]
    waits: list[float | None] = []
    for body, level in cycle(zip(bodies, levels, strict=True)):
        if (began := time.perf_counter()) > until:
            break
        waits.append(None)
        with suppress(OSError, ValueError, LookupError, http.client.HTTPException):
            connection.request("POST", "/_fishdash/live", body, _HEADERS)
            content = connection.getresponse().read()
            wait = time.perf_counter() - began
            figures = json.loads(gzip.decompress(content).splitlines()[1])["figures"]
            if abs(figures["biomass"]["data"][1]["y"][0] * 1000 * factor / level - 1) < 1e-9:
                waits[-1] = wait
    return waits


def room(port: int, users: int, drag: list[Request]) -> Load:
    levels = [fishdash.run(each["scenario"])["equilibria"][0]["biomass"] for each in drag]
    began = time.perf_counter()
    with ThreadPoolExecutor(users) as pool:
        runs = list(pool.map(lambda n: user(port, n, drag, levels, began + SECONDS), range(users)))
    waits = [wait for run in runs for wait in run]
    good = [wait for wait in waits if wait is not None]
    rate = len(good) / (time.perf_counter() - began)
    return Load(rate, statistics.quantiles(good, n=20)[-1], len(waits) - len(good))


def heaviest() -> dict[str, tuple[str, Request]]:
    lake, classes, stages = fishdash.preset("case_3"), range(200), range(500)
    large = lake | {
        "survival": [0.97] * 200,
        "fecundity": [0.05 * i for i in classes],
        "length": [3.0 + 2 * i for i in classes],
        "initial": [100] * 200,
    }
    dense = [[(1 + (i * j) % 7) / 4000 for j in stages] for i in stages]
    trials = {"trials": {"count": 1_000_000}, "view": {"lab_tab": "trials"}}
    matrix = {"format": 1, "model": "matrix", "survival": dense, "fecundity": dense, "steps": 2000}
    return {
        "a million trials": ("job", {"page": "lab", "scenario": lake | trials}),
        "200 classes for 100,000 years": (
            "live",
            {"page": "", "scenario": large | {"steps": 100_000}},
        ),
        "a full 500-stage matrix": ("live", {"page": "matrix", "scenario": matrix}),
    }


def keep_asking(port: int, route: str, request: Request, stop: threading.Event) -> None:
    body = json.dumps(request)
    while not stop.is_set():
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=150)
        connection.request("POST", f"/_fishdash/{route}", body)
        reply = connection.getresponse().read()
        assert b'"summary"' in reply or b'"figures"' in reply, reply[:200]


def megabytes() -> float:
    return sum(each.memory_info().rss for each in psutil.Process().children(recursive=True)) / 1e6


if __name__ == "__main__":
    with dashboard(port=(port := free_port())) as url:
        drag = record_drag(url)
        loads, memory = {}, []
        for users in (1, 100, 30, 100, 30):
            loads[users] = load = room(port, users, drag)
            memory.append(megabytes())
            print(
                f"{users} users: {load.per_second:.0f} replies a second, 95% within "
                f"{load.wait_95 * 1e3:.0f} ms, {load.errors} errors, {memory[-1]:.0f} MB"
            )
        met = memory[-1] < 1.05 * memory[1]
        met &= all(not e.errors and e.per_second >= loads[1].per_second for e in loads.values())
        for name, asked in heaviest().items():
            with ThreadPoolExecutor(1) as pool:
                heavy = pool.submit(keep_asking, port, *asked, stop := threading.Event())
                beside = {users: room(port, users, drag) for users in (1, 30)}
                stop.set()
                heavy.result()
            ratios = [beside[users].wait_95 / loads[users].wait_95 for users in beside]
            print(
                "Beside {}: the wait is × {:.2f} for 1 user, × {:.2f} for 30".format(name, *ratios)
            )
            met &= max(ratios) <= 2 and not any(each.errors for each in beside.values())
    sys.exit(not met)
