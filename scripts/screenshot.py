"""Retake the README's screenshot."""

from harness import LAPTOP, ROOT, chromium, dashboard, settle

if __name__ == "__main__":
    with dashboard() as url, chromium() as browser:
        page = browser.new_page(viewport=LAPTOP)
        page.goto(url)
        settle(page)
        page.screenshot(path=ROOT / "docs" / "explorer.png")
