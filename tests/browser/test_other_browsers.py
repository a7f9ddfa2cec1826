"""A short run in Firefox and in WebKit, where they are installed. docs/development.md says how."""

import os
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from harness import free_port

import fishdash
from fishdash.figures.format import number

ANSWER = "document.getElementById('answer').textContent"
IDLE = "document.body?.matches('.started:not(.busy, .drawing)')"


@contextmanager
def firefox(folder):
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        pytest.skip("Firefox is not installed")
    marionette = pytest.importorskip("marionette_driver.marionette")
    options = {"port": free_port(), "headless": True, "gecko_log": str(folder / "log")}
    driver = marionette.Marionette(bin=os.path.realpath(program), workspace=str(folder), **options)
    try:
        driver.start_session()
        driver.set_window_rect(width=1366, height=850)
        yield driver.navigate, lambda script: driver.execute_script(script, sandbox=None)
    finally:
        driver.cleanup()


@contextmanager
def webkit(folder):
    programs = [*Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")]
    if not (programs and all(map(shutil.which, ("WebKitWebDriver", "Xvfb")))):
        pytest.skip("WebKit's driver, or Xvfb, is not installed")
    webdriver = pytest.importorskip("selenium.webdriver")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        try:
            display = {"DISPLAY": f":{screen.stdout.readline().strip()}", "HOME": str(folder)}
            options = webdriver.WebKitGTKOptions()
            options.binary_location = str(programs[0])
            options.add_argument("--automation")
            service = webdriver.WebKitGTKService(
                shutil.which("WebKitWebDriver"), env=os.environ | display
            )
            with webdriver.WebKitGTK(options, service) as driver:
                yield driver.get, driver.execute_script
        finally:
            screen.terminate()


@pytest.mark.parametrize("browser_of", [firefox, webkit])
def test_a_drag_a_lesson_and_a_survey(browser_of, url, tmp_path, monkeypatch):
    for name in ("SE_OFFLINE", "SE_AVOID_STATS"):
        monkeypatch.setenv(name, "true")
    with browser_of(tmp_path) as (go, run):

        def until(condition):
            deadline = time.monotonic() + 40
            while not run(f"return Boolean({IDLE} && ({condition}))"):
                assert time.monotonic() < deadline, (condition, run(f"return {ANSWER}"))
                time.sleep(0.1)

        go(url)
        until(f"{ANSWER}.includes('61.3') && document.querySelector('#overview-frame image')")
        style = "getComputedStyle(document.querySelector('.term'))"
        assert run(f"return [{style}.textDecorationLine, {style}.textDecorationStyle]") == [
            "underline",
            "dotted",
        ]
        pixels = (
            "document.getElementById('lake-drawing').getContext('2d').getImageData(0, 0, 300, 80)"
        )
        assert run(f"return {pixels}.data.some(Boolean)")
        run("""
            const track = document.querySelector('.mantine-Slider-trackContainer');
            const { x, width } = track.getBoundingClientRect();
            for (const [type, share] of [['down', 0.6], ['move', 0.5], ['up', 0.5]]) {
              const at = { bubbles: true, pointerType: 'mouse', clientX: x + share * width };
              track.dispatchEvent(new PointerEvent(`pointer${type}`, at));
            }""")
        lake = fishdash.preset("case_3")
        lake["survival"][0] = run("return fishdash.draft.state().now.survival[0]")
        assert lake["survival"][0] == pytest.approx(0.5, abs=0.006)
        level = number(fishdash.run(lake)["equilibria"][0]["biomass"] / 1000)
        until(f"{ANSWER}.includes('{level}')")

        go(f"{url}survey")
        until(f"{ANSWER}.includes('walleye')")
        run("fishdash.importing.open([new File(['length (mm)\\n300\\n500\\n'], 'a.csv')])")
        until("document.querySelector('dialog.import[open] .main')?.ariaDisabled === 'false'")
        run("document.querySelector('dialog.import .main').click()")
        until(
            f"{ANSWER}.includes('average 400') && location.hash === fishdash.draft.state().address"
        )
        run("setTimeout(() => location.reload(), 400); window.old = true")
        until(f"!window.old && {ANSWER}.includes('average 400')")

        go(f"{url}#l=stunting")
        until("document.querySelector('.prediction') && document.body.matches('.veiled')")
        run("document.querySelector('.prediction').click()")
        until(f"{ANSWER}.includes('stunted') && document.body.matches('.answered')")
