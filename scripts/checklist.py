"""What check_windows.py and check_docker.py share: the visit to every page, and their reports."""

import sys
import time
from collections.abc import Callable

from harness import LAPTOP, chromium
from playwright.sync_api import Page, expect

from fishdash.pages import PAGES

_SECONDS = 300


def check(claim: str, holds: bool, evidence: object = "") -> None:
    """Print that the claim holds, or else end the script with status 1."""
    if not holds:
        sys.exit(f"FAILED  {claim}\n{evidence}")
    print(f"ok  {claim}", flush=True)


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + _SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Nothing came of waiting for {_SECONDS} s.")
        time.sleep(0.3)


def check_pages(url: str, version: str) -> None:
    """Open every page in Chromium, and upload a survey."""
    faults: list[str] = []
    expect.set_options(timeout=_SECONDS * 1000)
    with chromium() as browser:
        page = browser.new_page(viewport=LAPTOP)
        page.set_default_timeout(_SECONDS * 1000)
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("response", lambda got: faults.append(got.url) if got.status >= 400 else None)
        page.on("request", lambda sent: faults.extend(_elsewhere(sent.url, url)))
        for each in PAGES:
            _visit(page, url + each.path)
            expect(page.locator("#answer")).not_to_be_empty()
            expect(page.locator("#problems")).to_be_empty()
            expect(page.locator(".js-plotly-plot .main-svg").first).to_be_attached()
            expect(page.locator("body")).to_contain_text(version)
            check(f"/{each.path} shows its answer, a chart and the version", not faults, faults)
        _visit(page, url + "matrix")
        page.get_by_role("tab", name="Rates", exact=True).click()
        expect(page.locator(".ag-cell").first).to_be_attached()
        check("A table is drawn", not faults, faults)
        _upload(page, url)
        check("A survey is uploaded and analysed", not faults, faults)


def _visit(page: Page, address: str) -> None:
    """This waits longer than `settle`, since a first visit under Wine compiles much of scipy."""
    page.goto(address)
    page.wait_for_selector("body.started:not(.busy, .drawing)")


def _elsewhere(address: str, url: str) -> list[str]:
    return [] if address.startswith((url, "data:", "blob:")) else [address]


def _upload(page: Page, url: str) -> None:
    """A file is read by one of the server's worker processes."""
    fish = [
        (age, 600 * (1 - 0.75**age) + 7 * (k % 9 - 4))
        for age in range(1, 10)
        for k in range(round(200 * 0.6**age))
    ]
    table = "Age,Length (mm)\n" + "".join(f"{age},{length:.0f}\n" for age, length in fish)
    _visit(page, url + "survey")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a survey", exact=True).first.click()
    chooser.value.set_files(
        {"name": "Śniardwy.csv", "mimeType": "text/csv", "buffer": table.encode()}
    )
    preview = page.get_by_role("dialog", name="Import")
    preview.get_by_role("button", name="Import", exact=True).click()
    expect(preview).to_be_hidden()
    expect(page.locator("#sample")).to_contain_text(str(len(fish)))
    expect(page.locator("#problems")).to_be_empty()
