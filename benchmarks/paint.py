"""Key press to paint on each page, against a bare Dash page; and the bytes before a first chart."""

import statistics
import sys
from pathlib import Path

import timing  # noqa: F401
from harness import LAPTOP, chromium, dashboard, settle
from playwright.sync_api import Browser, Page

from fishdash.pages import PAGES

PRESSES = 24
MOST_BYTES = 2_500_000

# Each time is from the key to the frame after the change. Charts count if they are in view.
_WATCH = """() => {
  const times = (window.times = {});
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }) => (times[data] = performance.now() - times.key);
  const painted = (name) => requestAnimationFrame(() => port2.postMessage(name));
  const restart = (event) => Object.assign(times, { key: event.timeStamp, charts: 0, words: 0 });
  addEventListener("keydown", restart, true);
  for (const plot of document.querySelectorAll("[id$=-frame] .js-plotly-plot")) {
    const { top, height } = plot.getBoundingClientRect();
    if (height && top < innerHeight - 80) plot.on("plotly_afterplot", () => painted("charts"));
  }
  const answer = document.querySelector("#answer");
  const anyChange = { subtree: true, characterData: true, childList: true };
  if (answer) new MutationObserver(() => painted("words")).observe(answer, anyChange);
}"""
_BYTES = """performance.getEntries().reduce((sum, each) => sum + (each.transferSize ?? 0), 0)"""


def opened(browser: Browser, address: str, encoding: str = "") -> Page:
    page = browser.new_page(viewport=LAPTOP)
    if encoding:
        page.set_extra_http_headers({"Accept-Encoding": encoding})
    page.goto(address)
    page.wait_for_selector("[id$=-frame] .main-svg")
    page.wait_for_timeout(800)
    return page


def press_to_paint(*pages: Page) -> list[list[float]]:
    """For each page, the median milliseconds until its words and until its charts.

    The pages take turns, so that a busy moment on the machine slows them alike.
    """
    for page in pages:
        page.evaluate(_WATCH)
        page.get_by_role("slider").first.focus()
    times: list[list[dict[str, float]]] = [[] for _ in pages]
    for press in range(PRESSES):
        for page, own in zip(pages, times, strict=True):
            page.keyboard.press("ArrowLeft" if press % 6 > 2 else "ArrowRight")
            page.wait_for_timeout(400)
            own.append(page.evaluate("window.times"))
    return [
        [
            statistics.median([each[key] for each in own if each[key]] or [0])
            for key in ("words", "charts")
        ]
        for own in times
    ]


if __name__ == "__main__":
    bare = (sys.executable, "bare.py")
    with (
        dashboard() as url,
        dashboard(bare, cwd=Path(__file__).parent) as bare_url,
        chromium() as chrome,
    ):
        met = True
        for each in PAGES:
            packed = opened(chrome, url + each.path)
            sizes = [packed.evaluate(_BYTES)]
            packed.close()
            tab = opened(chrome, url + each.path, "gzip")
            settle(tab)
            if each.name == "survey":
                tab.locator("#questions > summary").click()
            sizes.append(tab.evaluate(_BYTES))
            bare_page = opened(chrome, bare_url)
            (words, charts), (_, baseline) = press_to_paint(tab, bare_page)
            tab.close()
            bare_page.close()
            times = (
                f"words in {words:.0f} ms, charts in {charts:.0f} ms, "
                f"{charts / baseline:.2f} of the bare page's {baseline:.0f}"
                if charts
                else "not timed, since these steps of its slider change no chart in view"
            )
            brotli, gzip = (size / 1e6 for size in sizes)
            print(f"{each.name}: {times}; {brotli:.2f} MB with Brotli, {gzip:.2f} with gzip")
            met &= max(sizes) <= MOST_BYTES and (bool(each.path) or words < charts <= baseline)
    sys.exit(not met)
