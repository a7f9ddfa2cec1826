"""The project's virtual environment, made and filled on first use. Standard library only."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_VENV = ROOT / ".venv"
BIN = _VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")


def call(*command: object) -> int:
    return subprocess.call([str(part) for part in command], cwd=ROOT)


def must(*command: object) -> None:
    if code := call(*command):
        sys.exit(f"Failed with status {code}: {' '.join(map(str, command))}")


def mend_path_file(venv: Path, project: Path) -> None:
    """Make the editable install's .pth file plain ASCII, by naming the project relative to it.

    The file is written in UTF-8, but Python 3.11 reads it in the system's code page. In a folder
    such as Łukasz on Windows, that Python then cannot start, or cannot find fishdash.
    """
    for packages in ("Lib/site-packages", "lib/python*/site-packages"):
        for file in venv.glob(f"{packages}/*fishdash*.pth"):
            if not file.read_bytes().isascii():
                file.write_text(os.path.relpath(project, file.parent) + "\n", "ascii")


def prepare(requirements: str) -> None:
    """Install the pinned `requirements` and fishdash itself, unless they already are."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"fishdash needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    mend_path_file(_VENV, ROOT)
    sources = b"".join((ROOT / name).read_bytes() for name in (requirements, "pyproject.toml"))
    wanted = hashlib.sha256(sources).hexdigest()
    stamp = _VENV / f"{requirements}.installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up {_VENV.name}. This takes a minute or two, once.", flush=True)
    must(sys.executable, "-m", "venv", _VENV)
    install = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    must(*install, "--requirement", requirements)
    must(*install, "--no-deps", "--editable", ".")
    mend_path_file(_VENV, ROOT)
    stamp.write_text(wanted)
