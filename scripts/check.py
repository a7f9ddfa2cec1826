"""Set up if need be, browser included, then run every check. Arguments go to pytest."""

import os
import shutil
import sys
from pathlib import Path

from environment import BIN, PYTHON, call, must, prepare


def has_browser() -> bool:
    return call(PYTHON, Path("scripts", "harness.py")) == 0


def install_browser() -> None:
    """Debian's Chromium where that can be had without asking, and otherwise Playwright's."""
    root = hasattr(os, "geteuid") and os.geteuid() == 0
    if root and shutil.which("apt-get"):
        call("apt-get", "update", "-qq")
        call(
            "apt-get",
            "install",
            "-y",
            "-qq",
            "--no-install-recommends",
            "chromium-headless-shell",
            "fonts-liberation",
        )
        if has_browser():
            return
    call(PYTHON, "-m", "playwright", "install", *(["--with-deps"] if root else []), "chromium")
    if not has_browser():
        sys.exit(
            "No working Chromium was found or could be installed. Install Chrome or Chromium, "
            "or set FISHDASH_BROWSER to its path."
        )


if __name__ == "__main__":
    prepare("requirements-dev.txt")
    if not has_browser():
        install_browser()
    must(PYTHON, "-m", "ruff", "check", ".")
    must(PYTHON, "-m", "ruff", "format", "--check", ".")
    must(PYTHON, "-m", "mypy")
    must(BIN / "lint-imports")
    must(PYTHON, Path("scripts", "check_assets.py"))
    sys.exit(call(PYTHON, "-m", "pytest", "--numprocesses=2", "--dist=worksteal", *sys.argv[1:]))
