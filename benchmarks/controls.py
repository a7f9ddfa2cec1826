"""Count the controls on each page's first screen, here and in the release before the folding.

A first screen is the page as it opens on its first example, at 1366x768, with nothing scrolled.
The three starts, which only a first visit opens, are shut.
Every button, link, box, slider, list, tab and fold counts, the header's too, if its middle is
on the screen and nothing covers it. Each option in a row of choices counts, and a table that can
be typed in counts once. Being faint, disabled or out of the tab order does not excuse a control.
Charts do not count, and nor do words that only show a definition when they are pointed at.

It exits 1 unless the pages that both have show a third fewer in all. `--list` names each control.
"""

import argparse
import sys
from fractions import Fraction

from timing import release

from harness import LAPTOP, chromium, dashboard, settle  # isort: skip

BEFORE = "0674120"
PAGES = ["", "lab", "manage", "fishery", "survey", "matrix", "equilibrium", "stock", "vpa"]
NEWER_PAGES = ["survival", "population"]
TARGET = Fraction(1, 3)

IN_VIEW = """() => {
  const kinds = `a[href], button, input, select, textarea, summary, .mantine-SegmentedControl-label,
    .grid-frame, [role=button], [role=slider], [role=tab]`;
  const inView = (control) => {
    const { x, y, width, height } = control.getBoundingClientRect();
    const onTop = document.elementFromPoint(x + width / 2, y + height / 2);
    return width > 1 && height > 1 && control.contains(onTop);
  };
  return [...document.querySelectorAll(kinds)]
    .filter((control) => !control.parentElement.closest(".grid-frame") && inView(control))
    .map((control) => (control.ariaLabel || control.innerText || control.value || "").slice(0, 30));
}"""


def controls_by_page(address: str, paths: list[str]) -> dict[str, list[str]]:
    """The names of the controls in view on each page, for a visitor who has been there before."""
    found = {}
    with chromium() as browser:
        context = browser.new_context(viewport=LAPTOP)
        context.add_init_script("localStorage['fishdash:seen-starts'] = 'yes'")
        for path in paths:
            page = context.new_page()
            page.goto(address + path)
            settle(page)
            page.wait_for_load_state("networkidle")
            found[path] = page.evaluate(IN_VIEW)
            page.close()
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--list", action="store_true", help="name each control")
    listed = parser.parse_args().list
    with release(BEFORE) as address:
        before = controls_by_page(address, PAGES)
    with dashboard() as address:
        now = controls_by_page(address, PAGES + NEWER_PAGES)

    def report(name: str, old: int, new: int) -> bool:
        met = Fraction(old - new, old) >= TARGET
        print(f"{name:13}{old:4} ->{new:4}, {1 - new / old:4.0%} fewer{'' if met else '  MISSED'}")
        return met

    for path in PAGES:
        report(f"/{path}", len(before[path]), len(now[path]))
        if listed:
            print(f"  before: {before[path]}\n  now: {now[path]}")
    for path in NEWER_PAGES:
        print(f"/{path:12} new ->{len(now[path]):4}")
    totals = [sum(len(each[path]) for path in PAGES) for each in (before, now)]
    return 0 if report("all", *totals) else 1


if __name__ == "__main__":
    sys.exit(main())
