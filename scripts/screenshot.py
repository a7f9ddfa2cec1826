"""Retake the manual's pictures."""

from harness import LAPTOP, ROOT, chromium, dashboard, settle

_PICTURES = {
    "explorer": ("", ""),
    "survey": ("survey", ""),
    "fitted-lake": ("survey", "The fitted lake"),
    "my-lake": ("fishery", "My lake"),
    "verdict": ("fishery", "Verdict"),
    "what-decides-it": ("fishery", "What decides it"),
}

if __name__ == "__main__":
    with dashboard() as url, chromium() as browser:
        for name, (path, tab) in _PICTURES.items():
            page = browser.new_page(viewport=LAPTOP)
            page.goto(url + path)
            settle(page)
            if tab:
                page.get_by_role("tab", name=tab).click()
                settle(page)
            page.screenshot(path=ROOT / "docs" / f"{name}.png")
