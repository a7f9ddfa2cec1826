"""Repaints in a two-second drag, against release 0674120, on networks of three speeds."""

import statistics
import sys
import time
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import timing
from harness import LAPTOP, chromium, dashboard, settle, slider_point
from playwright.sync_api import Browser

import fishdash

DRAG_SECONDS = 2.0
LEAST_REPAINTS = 8
# The least gain in repaints, by the delay in milliseconds.
GAINS = {0: 1.2, 100: 1.5, 300: 1.5}
MAP_GAIN = 3
ROUNDS = 5
SURVIVAL = "Survival of class 2"

# A repaint is a frame in which the first curve has a new shape, or the heat map a new picture.
_WATCH = """chart => {
  Object.assign(window, { ends: [], maps: 0 });
  const end = () => chart.data[0].y.at(-1);
  const curve = () => chart.querySelector('.scatterlayer .js-line')?.getAttribute('d') + end();
  const map = () => document.querySelector('#overview-frame .heatmaplayer image')?.href.baseVal;
  let [lastCurve, lastMap] = [curve(), map()];
  const look = () => {
    if (lastCurve !== (lastCurve = curve())) ends.push(end());
    if (lastMap !== (lastMap = map())) maps++;
    requestAnimationFrame(look);
  };
  look();
}"""


class Drag(NamedTuple):
    frames: list[float]
    """Where the curve ended in each repaint, before letting go."""
    maps: int
    """Repaints of the explorer's heat map."""
    last_value: float
    last_frame: float


def watch_drag(browser: Browser, url: str, name: str, chart: str, delay_ms: int = 0) -> Drag:
    page = browser.new_page(viewport=LAPTOP)
    page.goto(url)
    settle(page)
    tools = page.context.new_cdp_session(page)
    tools.send("Network.enable")
    conditions = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    tools.send("Network.emulateNetworkConditions", conditions | {"latency": delay_ms})
    plot = page.locator(f"#{chart}-frame .js-plotly-plot")
    plot.evaluate(_WATCH)

    slider = page.get_by_role("slider", name=name, exact=True)
    (start, y), (end, _) = slider_point(slider, 0.45), slider_point(slider, 0.95)
    page.mouse.move(start, y)
    page.mouse.down()
    began = time.perf_counter()
    while (done := (time.perf_counter() - began) / DRAG_SECONDS) < 1:
        # Playwright's own move takes several frames, which would hold any page to its pace.
        move = {"type": "mouseMoved", "x": start + done * (end - start), "y": y, "button": "left"}
        tools.send("Input.dispatchMouseEvent", move)
    frames, maps = page.evaluate("[ends, maps]")
    page.mouse.up()
    settle(page)
    value = float(slider.get_attribute("aria-valuenow") or "")
    last = plot.evaluate("chart => chart.data[0].y.at(-1)")
    page.close()
    return Drag(frames, maps, value, last)


@cache
def true_end(survival: float) -> float:
    scenario = fishdash.preset("case_3")
    scenario["survival"][2] = survival
    return float(fishdash.run(scenario)["biomass"][-1] / 1000)


def is_true(drag: Drag) -> bool:
    """Each frame is the result at a step of the slider, none goes back, and the last is exact."""
    steps = [step / 1000 for step in range(440, 961)]
    found = [min(steps, key=lambda step: abs(true_end(step) - end)) for end in drag.frames]
    pairs = [*zip(found, drag.frames, strict=True), (drag.last_value, drag.last_frame)]
    are_results = all(abs(end / true_end(step) - 1) < 1e-9 for step, end in pairs)
    return are_results and all(earlier <= later for earlier, later in pairwise(found))


def against_the_release(browser: Browser, url: str, old: str, delay_ms: int) -> bool:
    rounds = [
        [watch_drag(browser, each, SURVIVAL, "biomass", delay_ms) for each in (url, old)]
        for _ in range(ROUNDS)
    ]
    sides = list(zip(*rounds, strict=True))
    curves = [statistics.median(len(drag.frames) for drag in side) for side in sides]
    maps = [statistics.mean(drag.maps for drag in side) for side in sides]
    are_true = all(map(is_true, sides[0]))
    print(
        f"Behind {delay_ms} ms, {'every frame true and in order' if are_true else 'A WRONG FRAME'}"
    )
    for name, (ours, theirs), gain in (
        ("curves", curves, GAINS[delay_ms]),
        ("map", maps, MAP_GAIN),
    ):
        print(
            f"  {name}: {ours / DRAG_SECONDS:.3g} a second against {theirs / DRAG_SECONDS:.3g}, "
            f"or {ours / theirs:.2f} times as many (target {gain})"
        )
    return are_true and curves[0] >= GAINS[delay_ms] * curves[1] and maps[0] >= MAP_GAIN * maps[1]


def against_the_explorer(browser: Browser, url: str) -> bool:
    """The simplest page must be no slower."""
    sliders = [(url + "population", "Quota, fish a year", "numbers"), (url, SURVIVAL, "biomass")]
    rounds = [[len(watch_drag(browser, *each).frames) for each in sliders] for _ in range(ROUNDS)]
    population, explorer = map(statistics.median, zip(*rounds, strict=True))
    print(f"One population: {population:g} repaints against the explorer's {explorer:g} (target 1)")
    return bool(population >= explorer)


def main() -> int:
    with dashboard() as url, timing.release(timing.LAST_RELEASE) as old, chromium() as chrome:
        met = [against_the_release(chrome, url, old, delay_ms) for delay_ms in GAINS]
        return not (against_the_explorer(chrome, url) and all(met))


if __name__ == "__main__":
    sys.exit(main())
