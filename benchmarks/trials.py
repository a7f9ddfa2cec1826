"""Random lakes, solved, against iterating each to convergence; and memory as they multiply."""

import sys
import tracemalloc

import numpy as np
from timing import compare, seconds

import fishdash
from fishdash.scenario.lab.result import Lab
from fishdash.scenario.length.result import LengthScenario

SOLVED, ITERATED = 100_000, 500


def lab(count: int) -> Lab:
    trials = {"trials": {"count": count, "seed": 1}}
    return LengthScenario.check(fishdash.preset("case_3") | trials).run().lab


def iterate(own: Lab) -> None:
    """Step until no class changes by 1e-9 of the largest, or by 1e-12 fish as in the paper."""
    lake = own.lake
    for survival in own.draws.survival(0, ITERATED):
        fish = np.full(lake.classes, 1000.0)
        for _ in range(100_000):
            alive = survival * fish
            moving = alive[:-1] / (1 + lake.crowding * (lake.weight @ fish))
            moving[0] = alive[0]
            alive[:-1] -= moving
            alive[1:] += moving
            alive[0] = lake.fecundity @ fish
            change, fish = np.abs(alive - fish).max(), alive
            if change < max(1e-9 * fish.max(), 1e-12) or fish.max() > 1e30:
                break


def peak_bytes(count: int) -> int:
    tracemalloc.start()
    lab(count).job.finish()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


if __name__ == "__main__":
    ours = seconds(lambda: lab(SOLVED).job.finish(), 3) / SOLVED
    baseline = seconds(lambda: iterate(lab(ITERATED)), 3) / ITERATED
    fast = compare("1,000 trials", 1000 * ours, 1000 * baseline, 100)
    fewer, more = peak_bytes(100_000), peak_bytes(1_000_000)
    print(f"Peak memory: {fewer / 1e6:.1f} MB for 100,000 and {more / 1e6:.1f} MB for a million")
    sys.exit(not (fast and more < 1.1 * fewer))
