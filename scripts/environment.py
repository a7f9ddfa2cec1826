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


def prepare(requirements: str) -> None:
    """Install the pinned `requirements` and fishdash itself, unless they already are."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"fishdash needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    sources = b"".join((ROOT / name).read_bytes() for name in (requirements, "pyproject.toml"))
    wanted = hashlib.sha256(sources).hexdigest()
    stamp = _VENV / f"{requirements}.installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up {_VENV}. This takes a minute or two, once.", flush=True)
    must(sys.executable, "-m", "venv", _VENV)
    install = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    must(*install, "--requirement", requirements)
    must(*install, "--no-deps", "--editable", ".")
    stamp.write_text(wanted)
