"""How time and memory grow at ten times each usual size, and how quickly too much is refused.

The refusals run `fishdash run` with 1.5 GB of address space and 20 seconds, so they need Linux.
"""

import json
import os
import resource
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from typing import Any

from timing import seconds

import fishdash

Scenario = dict[str, Any]
LAKE, STOCK = fishdash.preset("case_3"), fishdash.preset("overfished")
SLACK = 1.3


def lake(classes: int) -> Scenario:
    return LAKE | {
        "survival": [0.9] * classes,
        "fecundity": [0.5 * i for i in range(classes)],
        "length": [3.0 + 30 * i for i in range(classes)],
        "initial": None,
    }


def life_table(ages: int) -> Scenario:
    table = {"survival": [0.8] * ages, "births": [0] + [0.5] * (ages - 1)}
    return {"format": 1, "model": "matrix", "life_table": table}


def stock(ages: int) -> Scenario:
    return STOCK | {key: [0.2] * ages for key in ("natural_mortality", "weight", "maturity")}


def catches(years: int) -> Scenario:
    rates = {"natural_mortality": 0.2, "terminal_f": 0.4, "first_year": 1000, "first_age": 1}
    return {"format": 1, "model": "vpa", "catch": [[100] * 10] * years, **rates}


# Each has its usual size, and how much larger the job is at ten times that: a matrix is square.
SIZES: dict[str, tuple[Callable[[int], Scenario], int, int]] = {
    "years of a lake": (lambda steps: LAKE | {"steps": steps}, 1000, 10),
    "length classes": (lake, 12, 100),
    "random lakes": (lambda count: LAKE | {"trials": {"count": count}}, 20_000, 10),
    "uncertain runs": (lambda runs: LAKE | {"uncertainty": {"runs": runs}}, 1000, 10),
    "stages of a matrix": (life_table, 15, 100),
    "ages of a stock": (stock, 15, 10),
    "years of catches": (catches, 50, 10),
}
TOO_MUCH = {
    "classes": json.dumps(lake(100_000)),
    "steps": json.dumps(LAKE | {"steps": 10**12}),
    "trials": json.dumps(LAKE | {"trials": {"count": 10**9}}),
    "trials × classes": json.dumps(lake(200) | {"trials": {"count": 10**6}}),
    "runs × years": json.dumps(LAKE | {"uncertainty": {"runs": 100_000}, "horizon": 1000}),
    "stages": json.dumps(life_table(100_000)),
    "ages": json.dumps(stock(100_000)),
    "catches": json.dumps(catches(100_000)),
    "nesting": "[" * 5_000_000,
    "bytes": " " * 50_000_000,
}


def cost(scenario: Scenario) -> tuple[float, int]:
    taken = seconds(lambda: fishdash.run(scenario), 3)
    tracemalloc.start()
    fishdash.run(scenario)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return taken, peak


def refusal(text: str) -> tuple[bool, float]:
    began = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", "fishdash", "run", "-"],
        input=text.encode(),
        capture_output=True,
        timeout=20,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000,) * 2),
    )
    return done.returncode == 2 and b"Traceback" not in done.stderr, time.perf_counter() - began


if __name__ == "__main__":
    met = True
    for name, (make, usual, growth) in SIZES.items():
        ratios = [b / a for a, b in zip(cost(make(usual)), cost(make(10 * usual)), strict=True)]
        print(
            "Ten times the {}: time × {:.1f}, memory × {:.1f}".format(name, *ratios),
            f"(job × {growth})",
        )
        met &= max(ratios) <= SLACK * growth
    _, baseline = refusal("{}")
    for name, text in TOO_MUCH.items():
        refused, taken = refusal(text)
        print(
            f"Too many {name}: {'refused' if refused else 'NOT REFUSED'} in "
            f"{taken / baseline:.1f} times an empty scenario's time"
        )
        met &= refused
    sys.exit(not met)
