"""Each table reader's time and peak memory at ten times the usual number of cells."""

import gc
import io
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial

import openpyxl
from timing import in_turn

from fishdash.scenario.base import Scenario
from fishdash.scenario.catalogue import load_preset
from fishdash.tables.catalogue import MAIN_TABLES
from fishdash.tables.upload import Upload
from fishdash.ui.host import spare_the_collector

Rows = list[list[str | float]]

MOST_GROWTH = 12


def classes(scale: int) -> Rows:
    rows: Rows = [[5 + i, 0.5, 1.5 * i] for i in range(20 * scale)]
    return [["length", "survival", "fecundity"], *rows]


def life_table(scale: int) -> Rows:
    rows: Rows = [[i, 0.5, 1.5 * i] for i in range(20 * scale)]
    return [["age", "survival", "births"], *rows]


def square(scale: int) -> Rows:
    size = round(30 * scale**0.5)
    return [[(i * size + j) / 1e7 for j in range(size)] for i in range(size)]


def ages(scale: int) -> Rows:
    rows: Rows = [[i, 0.2, 0.1 + i, 1] for i in range(20 * scale)]
    return [["age", "M", "weight", "maturity"], *rows]


def wide(scale: int) -> Rows:
    rows: Rows = [[1400 + i, *(i + age / 20 for age in range(15))] for i in range(60 * scale)]
    return [["year", *range(15)], *rows]


def turned(scale: int) -> Rows:
    return [list(column) for column in zip(*wide(scale), strict=True)]


def long(scale: int) -> Rows:
    rows: Rows = [[row[0], age, row[age + 1]] for row in wide(scale)[1:] for age in range(15)]
    return [["year", "age", "catch"], *rows]


def lowestoft(scale: int) -> Rows:
    head: Rows = [["Catch"], [1, 2], [1400, 1399 + 60 * scale], [0, 14], [1]]
    return head + [row[1:] for row in wide(scale)[1:]]


def counts(scale: int) -> Rows:
    rows: Rows = [[10 + i, 100 + i] for i in range(50 * scale)]
    return [["length", "count"], *rows]


def aged(scale: int) -> Rows:
    rows: Rows = [[10 + i % 400 / 10, i % 8] for i in range(1000 * scale)]
    return [["length", "age"], *rows]


def text(rows: Rows) -> bytes:
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def workbook(rows: Rows) -> bytes:
    book = openpyxl.Workbook()
    for row in rows:
        book.worksheets[0].append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def read(scenario: Scenario, part: str, content: bytes) -> None:
    MAIN_TABLES[scenario.model].read(scenario, Upload([("table", content)], part))


def peak_bytes(work: Callable[[], None]) -> int:
    # This empties Python's lists of objects to reuse, which would hide part of a small table.
    gc.collect()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


READERS: dict[str, tuple[Callable[[int], Rows], str, str]] = {
    "Length classes": (classes, "case_3", ""),
    "Life table": (life_table, "brook_trout", ""),
    "Square matrix": (square, "lionfish", ""),
    "Transition matrix": (square, "reserve", ""),
    "Ages": (ages, "two_fleets", ""),
    "Catch, ages across": (wide, "simulated_stock", ""),
    "Catch, years across": (turned, "simulated_stock", ""),
    "Catch, long": (long, "simulated_stock", ""),
    "Lowestoft": (lowestoft, "simulated_stock", ""),
    "Length counts": (counts, "simulated_stock", "counts"),
    "Aged fish": (aged, "simulated_stock", "aged"),
}

if __name__ == "__main__":
    # As in the process that reads uploads.
    spare_the_collector()
    worst = 0.0
    for name, (table, preset, part) in READERS.items():
        scenario = load_preset(preset)
        for save in (text,) if table is lowestoft else (text, workbook):
            usual, large = (partial(read, scenario, part, save(table(scale))) for scale in (1, 10))
            usual_time, large_time = in_turn(usual, large, rounds=7)
            time, memory = large_time / usual_time, peak_bytes(large) / peak_bytes(usual)
            worst = max(worst, time, memory)
            print(
                f"{name}, {save.__name__}: {usual_time * 1e3:,.1f} ms; ten times the cells take "
                f"{time:.1f} times as long and {memory:.1f} times the memory"
            )
    sys.exit(worst > MOST_GROWTH)
