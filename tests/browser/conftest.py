import os
import re
from contextlib import ExitStack

import pytest
from harness import NoBrowserError, chromium, dashboard
from playwright.sync_api import expect

from tests.browser.devices import Devices
from tests.browser.driver import Driver

expect.set_options(timeout=15_000)

# No page lives long enough to repay an optimising compiler.
LESS_COMPILING = "--no-turbofan --no-maglev --no-flush-bytecode"
# A full collection also throws away the compiled scripts of the last page. The sizes are in MB.
LESS_COLLECTING = (
    "--initial-old-space-size=400 --min-semi-space-size=64 --max-semi-space-size=64 "
    "--single-threaded-gc --no-incremental-marking --no-compact --no-memory-reducer"
)
LESS_WORK = (
    f"--js-flags={LESS_COMPILING} {LESS_COLLECTING}",
    "--disable-gpu",
    "--in-process-gpu",
    "--enable-features=NetworkServiceInProcess2",
    "--num-raster-threads=1",
    "--disable-smooth-scrolling",
)


@pytest.fixture(scope="package")
def browser():
    with ExitStack() as stack:
        try:
            yield stack.enter_context(chromium(*LESS_WORK))
        except NoBrowserError as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@pytest.fixture(scope="package")
def url(browser):
    with dashboard(env=os.environ | {"WEB_CONCURRENCY": "1"}) as address:
        yield address


@pytest.fixture(scope="package")
def devices(browser, url):
    return Devices(browser, url)


@pytest.fixture
def visit(devices, url):
    """Open a new tab. A test fails on any script error, or a request to another host.

    A tab opened `after` a user who has finished can be that user's own, wiped, which loads faster.
    """
    faults, closers = [], {}

    def check_request(request):
        if not request.url.startswith((url, "data:", "blob:")):
            faults.append(request.url)

    def check_message(message):
        if message.type == "error" and not re.search("net::ERR_", message.text):
            faults.append(message.text)

    checks = {
        "pageerror": lambda error: faults.append(error.stack),
        "console": check_message,
        "request": check_request,
    }
    with ExitStack() as stack:

        def open_tab(address="", *, shared=True, after=None, **device):
            if after:
                closers.pop(after.page).close()
            own = stack.enter_context(ExitStack())
            page = own.enter_context(devices.tab(**device) if shared else devices.unshared_tab())
            closers[page] = own
            for event, check in checks.items():
                page.on(event, check)
                own.callback(page.remove_listener, event, check)
            return Driver(page).go(address if address.startswith("http") else url + address)

        yield open_tab
    assert faults == []
