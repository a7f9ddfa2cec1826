"""Set up if need be, browser included, then run every check. Arguments go to pytest.

With --quick, it runs only ruff and about a minute of the tests, none of them in a browser.
"""

import os
import shutil
import sys
from pathlib import Path

from environment import BIN, PYTHON, call, must, prepare

QUICK = """
    scenario figures test_format_1.py test_lessons.py test_analysis.py test_style.py
    model/matrix model/test_vpa.py model/test_stock.py model/test_equilibrium.py
    model/test_stock_recruit.py model/length/test_published.py model/fishery/test_plausible.py
    answers/test_matrix.py answers/test_vpa.py ui/test_classroom.py ui/test_importing.py
    pages/test_folds.py pages/test_length.py pages/test_stock.py pages/test_vpa.py
    pages/test_carrying.py pages/test_fishery.py pages/test_survey.py
    tables/test_roles.py tables/test_blocks.py tables/test_workbooks.py tables/test_write.py
    tables/test_manual.py tables/test_survey_cases.py tables/test_survey_layouts.py
"""
NOT_QUICK = "allowed_extremes or awkward_survey"


def has_browser() -> bool:
    return call(PYTHON, Path("scripts", "harness.py")) == 0


def install_browser() -> None:
    """Debian's Chromium where that can be had without asking, and otherwise Playwright's."""
    root = hasattr(os, "geteuid") and os.geteuid() == 0
    if root and shutil.which("apt-get"):
        call("apt-get", "update", "-qq")
        # The tests prefer the headless shell, which is quicker, but not every release has it.
        for package in ("fonts-liberation", "chromium", "chromium-headless-shell"):
            call("apt-get", "install", "-y", "-qq", "--no-install-recommends", package)
        if has_browser():
            return
    call(PYTHON, "-m", "playwright", "install", *(["--with-deps"] if root else []), "chromium")
    if not has_browser():
        sys.exit(
            "No working Chromium was found or could be installed. Install Chrome or Chromium, "
            "or set FISHDASH_BROWSER to its path."
        )


def pytest(*arguments: object) -> int:
    return call(PYTHON, "-m", "pytest", "--numprocesses=2", "--dist=worksteal", *arguments)


if __name__ == "__main__":
    given = [each for each in sys.argv[1:] if each != "--quick"]
    prepare("requirements-dev.txt")
    must(PYTHON, "-m", "ruff", "check", ".")
    must(PYTHON, "-m", "ruff", "format", "--check", ".")
    if "--quick" in sys.argv:
        files = [Path("tests", each) for each in QUICK.split()]
        sys.exit(pytest(*files, "-k", f"not ({NOT_QUICK})", *given))
    must(PYTHON, "-m", "mypy")
    must(BIN / "lint-imports")
    must(PYTHON, Path("scripts", "check_assets.py"))
    if not has_browser():
        install_browser()
    sys.exit(pytest(*given))
