import os
import re
from contextlib import ExitStack

import pytest
from harness import LAPTOP, NoBrowserError, chromium, dashboard
from playwright.sync_api import expect

from tests.browser.driver import Driver

expect.set_options(timeout=15_000)


@pytest.fixture(scope="package")
def browser():
    with ExitStack() as stack:
        try:
            yield stack.enter_context(chromium())
        except NoBrowserError as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@pytest.fixture(scope="package")
def url(browser):
    with dashboard() as address:
        yield address


@pytest.fixture(scope="package")
def laptop(browser):
    """Shared, so that the bundles are fetched once. Each tab still has its own storage."""
    context = browser.new_context(
        viewport=LAPTOP, permissions=["clipboard-read", "clipboard-write"]
    )
    # Otherwise whichever test came first would be a first visit.
    context.add_init_script("try { localStorage['fishdash:seen-starts'] = 'yes' } catch {}")
    return context


@pytest.fixture
def visit(browser, laptop, url):
    """Open a new tab. A test fails on any script error, or a request to another host."""
    faults = []

    def check_request(request):
        if not request.url.startswith((url, "data:", "blob:")):
            faults.append(request.url)

    def check_message(message):
        if message.type == "error" and not re.search("net::ERR_", message.text):
            faults.append(message.text)

    with ExitStack() as stack:

        def open_tab(address="", **device):
            context = stack.enter_context(browser.new_context(**device)) if device else laptop
            page = stack.enter_context(context.new_page())
            page.on("pageerror", lambda error: faults.append(error.stack))
            page.on("console", check_message)
            page.on("request", check_request)
            return Driver(page).go(address if address.startswith("http") else url + address)

        yield open_tab
    assert faults == []
