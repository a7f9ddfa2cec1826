"""Build the portable zip, and use it under Wine as a manager would. See docs/windows.md."""

import argparse
import json
import math
import os
import shutil
import signal
import socket
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil
from build_windows import build
from checklist import check, check_pages, wait_until
from embeddable import CannotBuildError
from harness import ROOT
from wine import PAUSED, Wine

import fishdash

# Ł is not in Wine's code page, and cmd.exe gives brackets a meaning of its own.
_FOLDER = "users/Łukasz Müller/My fish (2)"
_PRESETS = """
import json, fishdash
print(json.dumps({name: fishdash.run(fishdash.preset(name)) for name in fishdash.presets()}))
"""
# The two systems' mathematical libraries round differently, which a fit magnifies.
_RELATIVE, _ABSOLUTE = 1e-6, 1e-9


def another_python(wine: Wine) -> dict[str, str]:
    """The settings and packages of a user's own Python. Each breaks fishdash if it is used."""
    own = wine.drive / "own python"
    folders = [own, *(own / f"Python3{minor}" / "site-packages" for minor in range(11, 20))]
    for folder in folders:
        folder.mkdir(parents=True, exist_ok=True)
        for name in ("numpy.py", "sitecustomize.py", "usercustomize.py"):
            (folder / name).write_text(
                "import os; print('The wrong Python', flush=True); os._exit(9)"
            )
    return dict.fromkeys(("PYTHONHOME", "PYTHONPATH", "PYTHONUSERBASE"), wine.path(own))


def differences(windows: Any, linux: Any, place: str) -> Iterator[str]:
    """Where two results in JSON differ by more than rounding."""
    if isinstance(windows, dict) and isinstance(linux, dict) and windows.keys() == linux.keys():
        for key in linux:
            yield from differences(windows[key], linux[key], f"{place}.{key}")
    elif isinstance(windows, list) and isinstance(linux, list) and len(windows) == len(linux):
        for index, pair in enumerate(zip(windows, linux, strict=True)):
            yield from differences(pair[0], pair[1], f"{place}[{index}]")
    elif isinstance(windows, float) and isinstance(linux, float):
        if not math.isclose(windows, linux, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE):
            yield f"{place}: {windows} on Windows, and {linux} here"
    elif windows != linux:
        yield f"{place}: {windows!r:.200} on Windows, and {linux!r:.200} here"


def pythons_in(wine: Wine) -> list[psutil.Process]:
    """The Pythons that run in this prefix. Wine does not keep them as their parents' children."""
    return [
        each
        for each in psutil.process_iter(["name", "environ"])
        if each.info["name"] == "python.exe"
        and (each.info["environ"] or {}).get("WINEPREFIX") == wine.environment["WINEPREFIX"]
    ]


def check_double_clicks(wine: Wine, launcher: Path, settings: dict[str, str]) -> None:
    with socket.create_server(("127.0.0.1", 0)) as another_program:
        taken = another_program.getsockname()[1]
        settings = settings | {"PORT": str(taken)}
        first = wine.start(launcher, **settings)
        check("A double-click starts it", first.shows("Starting fishdash"), first.text)
        # It is held, so that it cannot be ready before a slow second one has looked.
        os.killpg(first.process.pid, signal.SIGSTOP)
        try:
            early = wine.start(launcher, **settings)
            has_waited = early.shows("still starting")
        finally:
            os.killpg(first.process.pid, signal.SIGCONT)
        check("A second one says that it is starting", has_waited, early.text)
        check("It says where it is", first.shows("fishdash is at"), first.text)
        wait_until(lambda: bool(wine.opened_addresses()))
        (url,) = wine.opened_addresses()
        check("It opens the browser, past a port that is in use", f":{taken}/" not in url, url)

    check_pages(url, fishdash.__version__)
    late = wine.start(launcher, **settings)
    closed = [early.status(), late.status()]
    reopened = wine.opened_addresses() == [url, url] and closed == [0, 0]
    check("A later double-click opens the same dashboard again", reopened, late.text)

    running = pythons_in(wine)
    # Wine turns this signal into Ctrl+C. A console, too, sends that to a whole process group.
    os.killpg(first.process.pid, signal.SIGINT)
    wait_until(lambda: not pythons_in(wine))
    quietly = len(running) > 1 and "Traceback" not in first.text and PAUSED not in first.text
    check(f"Ctrl+C stops all {len(running)} processes, with no error", quietly, first.text)


def check_commands(wine: Wine, launcher: Path, settings: dict[str, str]) -> None:
    window = wine.start(launcher, "--version", **settings)
    right = window.shows(f"fishdash {fishdash.__version__}\r\n") and window.status() == 0
    check(f"Its version is {fishdash.__version__}", right, window.text)

    window = wine.start(launcher, **settings, PORT="eighty")
    kept = window.shows(PAUSED) and "PORT is 'eighty'" in window.text and window.status() == 2
    check("An error keeps the window open", kept, window.text)

    alone = Path(shutil.copy(launcher, wine.drive / "windows" / "temp"))
    window = wine.start(alone)
    told = window.shows(PAUSED) and "Extract All" in window.text and window.status() == 1
    check("Run from inside the zip, it says to unpack it", told, window.text)

    scenario, report = launcher.with_name("jezioro ż.json"), launcher.with_name("raport ż.html")
    scenario.write_text(json.dumps(fishdash.preset("crappie_limit")))
    files = [wine.path(scenario), "--report", wine.path(report)]
    window = wine.start(launcher, "run", *files, **settings)
    written = window.status() == 0 and fishdash.__version__ in report.read_text()
    check("`fishdash run` writes a report", written, window.text[-2000:])


def check_presets(wine: Wine, python: Path, settings: dict[str, str]) -> None:
    results = json.loads(wine.run(wine.path(python), "-c", _PRESETS, **settings))
    found = [
        difference
        for name in fishdash.presets()
        for difference in differences(results[name], fishdash.run(fishdash.preset(name)), name)
    ]
    claim = f"All {len(results)} presets give this machine's results, to {_RELATIVE:g}"
    check(claim, not found, "\n".join([f"{len(found)} values differ:", *found[:40]]))


def main(conda: Path, embeddable: Path | None, work: Path) -> None:
    if missing := [name for name in ("wine", "wineserver", "ld") if not shutil.which(name)]:
        sys.exit(f"Cannot find {', '.join(missing)}. Install wine, wine64 and binutils.")
    if not (conda / "ucrtbase.dll").exists():
        sys.exit(f"{conda} is not a conda environment for Windows: it has no ucrtbase.dll.")
    wine = Wine(work)
    with wine.running(conda):
        print("Building the zip.", flush=True)
        made = build(embeddable or wine.embeddable_from(conda), work, work, for_testing=True)
        folder = wine.drive / _FOLDER
        shutil.rmtree(folder, ignore_errors=True)
        with zipfile.ZipFile(made) as archive:
            archive.extractall(folder)
        made.unlink()
        settings = another_python(wine)
        check_double_clicks(wine, folder / "fishdash.bat", settings)
        check_commands(wine, folder / "fishdash.bat", settings)
        check_presets(wine, folder / "program" / "python.exe", settings)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "conda", type=Path, help="a conda environment with Python for Windows, and its C runtime"
    )
    parser.add_argument(
        "--embeddable", type=Path, help="python.org's package, to bundle in place of conda's Python"
    )
    parser.add_argument(
        "--work",
        type=Path,
        default=ROOT / "build" / "windows",
        help="a folder that keeps Wine's prefix and downloads between runs (build/windows)",
    )
    options = parser.parse_args()
    try:
        main(options.conda.resolve(), options.embeddable, options.work.resolve())
    except CannotBuildError as error:
        sys.exit(str(error))
