"""A running dashboard and a browser, for tests, benchmarks and screenshots.

Run as a script, it exits 0 if a browser can be started.
"""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Error, Locator, Page, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
LAPTOP: Any = {"width": 1366, "height": 768}
PROJECTOR: Any = {"width": 1280, "height": 720}
PHONE: Any = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}

# Even headless, Chromium builds its address bar from web pages, which is a fifth of a page's load.
# This list replaces Playwright's own, so it also repeats what the tests need of that.
_UNWANTED_FEATURES = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,PreloadTopChromeWebUI,AimEnabled,"
    "PaintHolding,HttpsUpgrades,MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,"
    "PreconnectToSearch,LensOverlay,DestroyProfileOnBrowserClose,"
    "AvoidUnnecessaryBeforeUnloadCheckSync"
)
_BROWSER_FLAGS = ["--disable-quic", f"--disable-features={_UNWANTED_FEATURES}"]

# For add_init_script. A page that has begun to leave for another does not then count as settled.
NOTE_LEAVING = """window.navigation?.addEventListener("navigate", (event) => {
  window.isLeaving ||= !event.destination.sameDocument && event.downloadRequest === null;
})"""
_SETTLED = """async (ready) => {
  const frame = () => new Promise(requestAnimationFrame);
  const deadline = performance.now() + 60000;
  await frame(), await frame();
  while (window.isLeaving || !document.body?.matches(ready)) {
    if (performance.now() > deadline) throw new Error(`Still ${document.body?.className}`);
    await new Promise((done) => setTimeout(done, 15));
  }
  await frame(), await frame();
}"""

_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class NoBrowserError(Exception):
    """No Chromium could be started."""


def fetch(url: str) -> bytes:
    with _DIRECT.open(url, timeout=30) as reply:
        return bytes(reply.read())


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


@contextmanager
def dashboard(
    command: Sequence[str] = (sys.executable, "-m", "fishdash"),
    port: int | None = None,
    prefix: str = "",
    **options: Any,
) -> Iterator[str]:
    """Serve on loopback, and give the address."""
    port = port or free_port()
    url = f"http://127.0.0.1:{port}/{prefix}"
    with serving([*command, "--port", str(port), "--no-browser"], url, **options):
        yield url


@contextmanager
def serving(arguments: Sequence[str], url: str, **options: Any) -> Iterator[subprocess.Popen[Any]]:
    """Run a server's command, from when it answers at `url`."""
    options.setdefault("cwd", ROOT)
    server = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, **options)
    try:
        deadline = time.monotonic() + 90
        while not _answers(url + "healthz"):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("The dashboard did not start.")
            time.sleep(0.1)
        yield server
    finally:
        if os.name == "nt":
            subprocess.call(["taskkill", "/f", "/t", "/pid", str(server.pid)])
        server.terminate()
        server.wait(30)


def _answers(url: str) -> bool:
    with suppress(OSError):
        return bool(fetch(url))
    return False


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    """The browser in FISHDASH_BROWSER or on PATH, else Playwright's own, Chrome or Edge."""
    on_path = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    path = os.environ.get("FISHDASH_BROWSER") or on_path
    ways: list[dict[str, Any]] = [{"executable_path": path}] if path else []
    ways += [{}, {"channel": "chrome"}, {"channel": "msedge"}]
    with sync_playwright() as playwright:
        for way in ways:
            with suppress(Error):
                browser = playwright.chromium.launch(args=[*_BROWSER_FLAGS, *flags], **way)
                break
        else:
            raise NoBrowserError("no Chromium was found; python scripts/check.py installs one")
        yield browser
        browser.close()


def settle(page: Page, body: str = "") -> None:
    """Wait until the page has its reply and has drawn it, or else the page that it leaves for.

    `body` is a further selector that the page's body must match.
    """
    while True:
        try:
            page.evaluate(_SETTLED, f".started:not(.busy, .drawing){body}")
            return
        except Error as error:
            if "Execution context was destroyed" not in error.message:
                raise


def slider_point(slider: Locator, fraction: float) -> tuple[float, float]:
    """Where on the screen a slider is that far along."""
    track = slider.locator("xpath=ancestor::*[contains(@class, 'Slider-trackContainer')]")
    box = track.bounding_box()
    assert box, "the slider is not on the screen"
    return box["x"] + fraction * box["width"], box["y"] + box["height"] / 2


if __name__ == "__main__":
    with suppress(NoBrowserError), chromium():
        sys.exit(0)
    sys.exit(1)
