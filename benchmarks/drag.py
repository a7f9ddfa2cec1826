"""Repaints during a two-second drag, with and without 100 ms added to every request."""

import sys
import time

import timing  # noqa: F401
from harness import LAPTOP, chromium, dashboard, settle, slider_point
from playwright.sync_api import Browser

import fishdash

DRAG_SECONDS = 2.0
TARGET = 8

_COUNT_REPAINTS = """() => {
  window.repaints = 0;
  const chart = document.querySelector('#biomass-frame .js-plotly-plot');
  let last = chart.data[0].y.at(-1);
  chart.on('plotly_afterplot', () => {
    if (chart.data[0].y.at(-1) !== last) window.repaints++;
    last = chart.data[0].y.at(-1);
  });
}"""


def drag(browser: Browser, url: str, delay_ms: int) -> tuple[int, bool]:
    """How many new curves were drawn before letting go, and whether the last is right."""
    page = browser.new_page(viewport=LAPTOP)
    page.goto(url)
    settle(page)
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    conditions = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    network.send("Network.emulateNetworkConditions", conditions | {"latency": delay_ms})
    page.evaluate(_COUNT_REPAINTS)

    slider = page.get_by_role("slider", name="Survival of class 2")
    (start, y), (end, _) = slider_point(slider, 0.45), slider_point(slider, 0.95)
    page.mouse.move(start, y)
    page.mouse.down()
    began = time.perf_counter()
    while (done := (time.perf_counter() - began) / DRAG_SECONDS) < 1:
        page.mouse.move(start + done * (end - start), y)
    repaints = page.evaluate("window.repaints")
    page.mouse.up()
    settle(page)

    scenario = fishdash.preset("case_3")
    scenario["survival"][2] = float(slider.get_attribute("aria-valuenow") or "")
    drawn = page.evaluate(
        "document.querySelector('#biomass-frame .js-plotly-plot').data[0].y.at(-1)"
    )
    page.close()
    return repaints, abs(drawn * 1000 / fishdash.run(scenario)["biomass"][-1] - 1) < 1e-9


if __name__ == "__main__":
    with dashboard() as address, chromium() as chrome:
        (direct, _), (delayed, ended_right) = drag(chrome, address, 0), drag(chrome, address, 100)
    print(
        f"Two-second drag: {delayed} repaints behind 100 ms (target {TARGET}), against {direct} "
        f"with no delay; it ended on {'the last' if ended_right else 'A WRONG'} value"
    )
    sys.exit(delayed < TARGET or not ended_right)
