"""Repaints in a two-second drag: against the first release, and behind 100 ms of delay."""

import statistics
import sys
import time

import timing
from harness import LAPTOP, chromium, dashboard, settle, slider_point
from playwright.sync_api import Browser

import fishdash

DRAG_SECONDS = 2.0
TARGET, TARGET_GAIN = 8, 1.6

# A repaint is a frame in which the first curve has a new shape.
_COUNT_REPAINTS = """chart => {
  window.repaints = 0;
  const shape = () => chart.querySelector('.scatterlayer .js-line')?.getAttribute('d')
    + chart.data[0].y.at(-1);
  let last = shape();
  const look = () => {
    if (last !== (last = shape())) window.repaints++;
    requestAnimationFrame(look);
  };
  look();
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


def against_the_explorer(browser: Browser, url: str) -> tuple[float, float]:
    """The median repaints on the page of one population and on the explorer, taken in turn."""
    sliders = [
        (url + "population", "Quota, fish a year", "numbers"),
        (url, "Survival of class 2", "biomass"),
    ]
    rounds = [[count_repaints(browser, *each, 0)[0] for each in sliders] for _ in range(5)]
    population, explorer = map(statistics.median, zip(*rounds, strict=True))
    return population, explorer


def main() -> int:
    with dashboard() as address, timing.release() as old, chromium() as chrome:
        rounds = [[drag(chrome, url, 0) for url in (address, old)] for _ in range(5)]
        delayed, ended_right = drag(chrome, address, 100)
        population, explorer = against_the_explorer(chrome, address)
    ours, theirs = (statistics.median(each[k][0] for each in rounds) for k in range(2))
    ended_right &= all(each[0][1] for each in rounds)
    rates = f"{ours / DRAG_SECONDS:g} repaints a second against {theirs / DRAG_SECONDS:g}"
    print(f"With no delay: {rates}, or {ours / theirs:.2f} times as many (target {TARGET_GAIN})")
    print(f"Behind 100 ms: {delayed} repaints (target {TARGET})")
    print(f"They ended on {'the last' if ended_right else 'A WRONG'} value")
    print(f"One population: {population:g} repaints against the explorer's {explorer:g} (target 1)")
    return (
        population < explorer or delayed < TARGET or ours < TARGET_GAIN * theirs or not ended_right
    )


if __name__ == "__main__":
    sys.exit(main())
