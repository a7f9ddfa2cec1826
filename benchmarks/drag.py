"""Repaints during a two-second drag, with and without 100 ms added to every request."""

import sys
import time

import timing  # noqa: F401
from harness import LAPTOP, chromium, dashboard, settle, slider_point
from playwright.sync_api import Browser

import fishdash

DRAG_SECONDS = 2.0
TARGET = 8

_COUNT_REPAINTS = """chart => {
  window.repaints = 0;
  let last = chart.data[0].y.at(-1);
  chart.on('plotly_afterplot', () => {
    if (chart.data[0].y.at(-1) !== last) window.repaints++;
    last = chart.data[0].y.at(-1);
  });
}"""


def count_repaints(
    browser: Browser, url: str, name: str, chart: str, delay_ms: int
) -> tuple[int, float, float]:
    """The new curves drawn before letting go; then the slider's value and the curve's end."""
    page = browser.new_page(viewport=LAPTOP)
    page.goto(url)
    settle(page)
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    conditions = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    network.send("Network.emulateNetworkConditions", conditions | {"latency": delay_ms})
    plot = page.locator(f"#{chart}-frame .js-plotly-plot")
    plot.evaluate(_COUNT_REPAINTS)

    slider = page.get_by_role("slider", name=name, exact=True)
    (start, y), (end, _) = slider_point(slider, 0.45), slider_point(slider, 0.95)
    page.mouse.move(start, y)
    page.mouse.down()
    began = time.perf_counter()
    while (done := (time.perf_counter() - began) / DRAG_SECONDS) < 1:
        page.mouse.move(start + done * (end - start), y)
    repaints = page.evaluate("window.repaints")
    page.mouse.up()
    settle(page)
    ending = (
        float(slider.get_attribute("aria-valuenow") or ""),
        plot.evaluate("chart => chart.data[0].y.at(-1)"),
    )
    page.close()
    return repaints, *ending


def drag(browser: Browser, url: str, delay_ms: int) -> tuple[int, bool]:
    """The explorer's repaints, and whether the last is right."""
    repaints, value, drawn = count_repaints(
        browser, url, "Survival of class 2", "biomass", delay_ms
    )
    scenario = fishdash.preset("case_3")
    scenario["survival"][2] = value
    return repaints, abs(drawn * 1000 / fishdash.run(scenario)["biomass"][-1] - 1) < 1e-9


if __name__ == "__main__":
    with dashboard() as address, chromium() as chrome:
        (direct, _), (delayed, ended_right) = drag(chrome, address, 0), drag(chrome, address, 100)
    print(
        f"Two-second drag: {delayed} repaints behind 100 ms (target {TARGET}), against {direct} "
        f"with no delay; it ended on {'the last' if ended_right else 'A WRONG'} value"
    )
    sys.exit(delayed < TARGET or not ended_right)
