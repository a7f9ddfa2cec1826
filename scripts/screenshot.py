"""Retake the manual's pictures."""

import base64
import json
from typing import Any

from harness import LAPTOP, PHONE, PROJECTOR, ROOT, chromium, dashboard, settle
from playwright.sync_api import Browser, Page

_PAGES = {
    "explorer": ("", ""),
    "survey": ("survey", ""),
    "fitted-lake": ("survey", "The fitted lake"),
    "my-lake": ("fishery", "My lake"),
    "verdict": ("fishery", "Verdict"),
    "survival": ("survival", ""),
    "population": ("population", ""),
    "what-decides-it": ("fishery", "What decides it"),
}


def opened(browser: Browser, address: str, **device: Any) -> Page:
    page = browser.new_page(**device or {"viewport": LAPTOP})
    page.goto(address)
    settle(page)
    return page


def press(page: Page, *names: str) -> None:
    for name in names:
        page.get_by_role("button", name=name, exact=True).first.click()
        page.wait_for_timeout(300)
        settle(page)


def save(page: Page, name: str) -> None:
    page.screenshot(path=ROOT / "docs" / f"{name}.png")


def lesson_on_phones(browser: Browser, url: str) -> None:
    page, shots = opened(browser, url + "#l=three-cases", **PHONE), []
    for buttons in (
        ("At the same level", "Next"),
        ("No, it collapses",),
        ("Next", "Numbers rise without bound", "Next"),
    ):
        press(page, *buttons)
        shots.append(base64.b64encode(page.screenshot()).decode())
    sheet = browser.new_page(viewport={"width": 1230, "height": 864})
    pictures = "".join(f'<img src="data:image/png;base64,{each}">' for each in shots)
    sheet.set_content(
        f'<body style="display:flex;gap:20px;margin:10px;background:#5b6770">{pictures}'
    )
    save(sheet, "lesson")


def tally(browser: Browser, url: str) -> None:
    page = opened(browser, url)
    choices = ["It rises", "It stays the same", "It falls"]
    questions = [
        {
            "kind": "prediction",
            "ask": "What happens to the share of big fish?",
            "choices": choices,
            "right": 2,
        },
        {"kind": "task", "ask": "Cut every survival until the lake holds under 10 kg."},
    ]
    files: Any = []
    for k in range(12):
        answers = [(0, 0, 2, 1, 2)[k % 5], "met" if k % 4 else "shown"]
        file = {"fishdash_answers": 1, "lesson": "An example", "student": f"Student {k + 1:02}"}
        given = {"questions": questions, "answers": answers, "looked": [0] if k == 4 else []}
        content = json.dumps(file | given).encode()
        files.append({"name": f"{k}.json", "mimeType": "application/json", "buffer": content})
    press(page, "Lessons", "Tally a class's answers")
    dialog = page.get_by_role("dialog", name="A class's answers")
    dialog.locator("input[type=file]").set_input_files(files)
    page.wait_for_selector(".tally section")
    dialog.screenshot(path=ROOT / "docs" / "tally.png")


if __name__ == "__main__":
    with dashboard() as url, chromium() as browser:
        for name, (path, tab) in _PAGES.items():
            page = opened(browser, url + path)
            if tab:
                page.get_by_role("tab", name=tab).click()
                settle(page)
            save(page, name)
        page = opened(browser, url, viewport=PROJECTOR)
        press(page, "Present", "Start")
        page.evaluate("fishdash.actions.step({by: 25})")
        save(page, "presenting")
        lesson_on_phones(browser, url)
        tally(browser, url)
