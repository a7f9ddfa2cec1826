"""A Windows to test in: a Wine prefix, and conda's Python standing in for python.org's.

Every workaround for Wine 8 is here, and none is in the product.
"""

import os
import select
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PAUSED = "Press any key"

_SECONDS = 900
# The first five would only show dialogs or hang. Wine's C runtime lacks functions that numpy needs.
_OVERRIDES = "mscoree,mshtml,winemenubuilder.exe,winedbg.exe,wbemprox=;ucrtbase=n,b"
# Packages written in Rust take their random numbers from a library that Wine 8 does not have.
_RANDOM_NUMBERS = "LIBRARY bcryptprimitives\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n"
_ZIP_STANDARD_LIBRARY = """
import os, sys, zipfile
left_out = {"ensurepip", "idlelib", "site-packages", "test", "tkinter", "turtledemo", "venv"}
library = os.path.dirname(os.__file__)
with zipfile.PyZipFile(sys.argv[1], "w", optimize=2) as archive:
    for name in set(os.listdir(library)) - left_out:
        if name.endswith(".py") or os.path.isfile(os.path.join(library, name, "__init__.py")):
            archive.writepy(os.path.join(library, name))
"""


class Window:
    """A Windows command that has been started, and what it has printed so far."""

    def __init__(self, command: list[str], environment: dict[str, str], folder: Path) -> None:
        # Python under Wine cannot start unless its input and output are pipes.
        self.process = subprocess.Popen(
            command,
            env=environment,
            cwd=folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            process_group=0,
            bufsize=0,
        )
        self._printed = bytearray()

    @property
    def text(self) -> str:
        while self._read(seconds=0):
            pass
        return self._printed.decode(errors="replace")

    def _read(self, seconds: float) -> bool:
        assert self.process.stdout
        ready, _, _ = select.select([self.process.stdout], [], [], seconds)
        part = self.process.stdout.read(65536) if ready else b""
        self._printed += part
        return bool(part)

    def _wait_for(self, *texts: str) -> None:
        """Or for its end. Wine's own services may hold the pipe open long after that."""
        deadline = time.monotonic() + _SECONDS
        while self.process.poll() is None and not any(each in self.text for each in texts):
            if time.monotonic() > deadline:
                raise TimeoutError(f"{self.process.args!r} has hung:\n{self.text[-2000:]}")
            self._read(seconds=0.3)

    def shows(self, text: str) -> bool:
        """Wait for the text, or for the window to pause or close without it."""
        self._wait_for(text, PAUSED)
        return text in self.text

    def status(self) -> int:
        """Wait for it to close, pressing a key if it asks for one."""
        assert self.process.stdin
        if self.shows(PAUSED) and self.process.poll() is None:
            self.process.stdin.write(b"\r\n")
            self._wait_for()
        return self.process.wait()


class Wine:
    def __init__(self, folder: Path) -> None:
        """All that it makes is kept in `folder`, and used again on a later run."""
        self.folder = folder
        self.drive = folder / "prefix" / "drive_c"
        self._opened = folder / "opened.txt"
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(folder),
            "LANG": "C.UTF-8",
            "WINEPREFIX": str(self.drive.parent),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": _OVERRIDES,
        }

    def path(self, file: Path) -> str:
        """What Windows calls a file."""
        if file.is_relative_to(self.drive):
            return "C:\\" + "\\".join(file.relative_to(self.drive).parts)
        return "Z:" + "\\".join(["", *file.parts[1:]])

    def start(self, batch_file: Path, *arguments: str, **settings: str) -> Window:
        """Start it in its own folder, as a double-click does."""
        command = ["wine", "cmd", "/c", batch_file.name, *arguments]
        return Window(command, self.environment | settings, batch_file.parent)

    def run(self, *command: str, **settings: str) -> str:
        """What a command prints. It must succeed."""
        window = Window(["wine", *command], self.environment | settings, self.folder)
        if status := window.status():
            raise RuntimeError(f"{command} failed with status {status}:\n{window.text}")
        return window.text

    def opened_addresses(self) -> list[str]:
        """What Windows' default browser has been asked to open."""
        return self._opened.read_text().split()

    @contextmanager
    def running(self, conda: Path) -> Iterator[None]:
        """Set the prefix up if need be. At the end, stop all that still runs in it."""
        self.drive.parent.mkdir(parents=True, exist_ok=True)
        self._opened.write_text("")
        try:
            self.run("wineboot")
            self._set_up(conda)
            yield
        finally:
            for action in ("--kill", "--wait"):
                subprocess.run(["wineserver", action], env=self.environment)

    def _set_up(self, conda: Path) -> None:
        system = self.drive / "windows" / "system32"
        shutil.copy(conda / "ucrtbase.dll", system)
        exports = self.folder / "bcryptprimitives.def"
        exports.write_text(_RANDOM_NUMBERS)
        link = ["ld", "-m", "i386pep", "--shared", "--entry=0", str(exports), "-o"]
        subprocess.run([*link, str(system / "bcryptprimitives.dll")], check=True)
        browser = self.folder / "browser.sh"
        browser.write_text('#!/bin/sh\necho "$1" >> "$HOME/opened.txt"\n')
        browser.chmod(0o755)
        for key, name, value in (
            (r"HKCU\Software\Wine", "Version", "win10"),
            (r"HKCU\Software\Wine\WineBrowser", "Browsers", str(browser)),
        ):
            self.run("reg", "add", key, "/v", name, "/d", value, "/f")

    def embeddable_from(self, conda: Path) -> Path:
        """conda's Python, laid out as python.org's embeddable package is.

        That is one flat folder, whose standard library is a zip of compiled files.
        """
        stem = next(conda.glob("python3??.dll")).stem
        folder = self.folder / f"stand-in-{stem}"
        if (folder / f"{stem}._pth").exists():
            return folder
        folder.mkdir(exist_ok=True)
        for pattern in (
            *("python*.exe", "python*.dll", "vcruntime140.dll", "vcruntime140_1.dll", "DLLs/*.pyd"),
            *(f"Library/bin/{name}*.dll" for name in ("ffi", "lib", "sqlite", "zlib")),
        ):
            for file in conda.glob(pattern):
                shutil.copy(file, folder)
        shutil.copy(conda / "LICENSE_PYTHON.txt", folder / "LICENSE.txt")
        archive = self.path(folder / f"{stem}.zip")
        self.run(self.path(conda / "python.exe"), "-I", "-c", _ZIP_STANDARD_LIBRARY, archive)
        (folder / f"{stem}._pth").write_text(f"{stem}.zip\n.\n\n#import site\n", newline="\r\n")
        return folder
