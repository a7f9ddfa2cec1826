"""What holds on every page: access, keyboards, projectors, and keeping the user's work."""

import os
import re

import pytest
from harness import LAPTOP, PROJECTOR, ROOT, dashboard, fetch, free_port, settle
from playwright.sync_api import expect

import fishdash
from fishdash.pages import PAGES
from tests.browser.driver import Driver, serious_findings

# What a presenter's first screen cuts off: its headline, tiles, first chart, names and numbers.
CLIPPED = """() => {
  const box = (each) => each.getBoundingClientRect();
  const shown = (which) => [...document.querySelectorAll(which)].filter((x) => x.offsetParent);
  const floor = box(document.querySelector('.presenter')).top;
  const [chart] = shown('.chart').sort((a, b) => box(a).top - box(b).top);
  const cut = [...shown('#answer, .indicator'), chart].filter((x) => box(x).bottom > floor);
  const texts = shown('.page, .header, .indicator, .slider-name, .number-box input');
  const narrow = texts.filter((x) => x.scrollWidth > x.clientWidth + 1);
  return [...cut, ...narrow].map((x) => x.value ?? x.textContent.slice(0, 60));
}"""
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@every_page
def test_every_tab_by_keyboard_has_no_serious_finding(visit, page):
    user = visit(page.path)
    before = user.answer.text_content()
    if page.name == "survey":
        user.page.locator("#questions > summary").press("Enter")
    user.page.get_by_role("slider").first.focus()
    # A survey's first slider is today's limit, which hardly moves the fit.
    for _ in range(20 if page.name == "survey" else 3):
        user.page.keyboard.press("ArrowRight")
    expect(user.answer).not_to_have_text(before)
    tabs = user.settle().page.get_by_role("tab")
    assert serious_findings(user) == []
    user.page.get_by_role("tab", selected=True).focus()
    seen = set()
    for _ in range(tabs.count()):
        user.page.keyboard.press("ArrowRight")
        seen.add(user.settle().page.get_by_role("tab", selected=True).text_content())
        assert serious_findings(user, ".mantine-Tabs-root") == []
        drawn = user.page.locator(".js-plotly-plot:visible")
        assert drawn.evaluate_all("all => all.every(plot => plot.data.length)")
    assert len(seen) == tabs.count()

    user.page.set_viewport_size(PROJECTOR)
    user.press("Present")
    user.page.evaluate("scrollTo(0, 0)")
    assert user.page.evaluate(CLIPPED) == []
    assert serious_findings(user) == []


def test_the_teaching_panels_have_no_serious_finding(visit):
    user = visit()
    for button in ("Present", "Lessons"):
        user.press(button)
    assert serious_findings(user) == []
    user.page.get_by_role("button", name="Big fish and small").click()
    user.arranged()
    user.press("It rises")
    assert serious_findings(user) == []


def test_going_back_keeps_what_was_typed_on_a_later_page(visit):
    user = visit()
    user.type("Survival of class 0", "0.65")
    user.turn_to("Does the conjecture hold?")
    user.type("Survival of class 1", "0.75")
    user.page.go_back()
    expect(user.box("Survival of class 0")).to_have_value("0.65")
    expect(user.settle().box("Survival of class 1")).to_have_value("0.75")


def test_under_a_prefix_work_survives_a_restart_of_the_server(browser):
    port = free_port()
    prefixed = os.environ | {"DASH_URL_BASE_PATHNAME": "/fish/", "WEB_CONCURRENCY": "1"}
    with browser.new_page() as page:
        with dashboard(port=port, prefix="fish/", env=prefixed) as url:
            assert fetch(url + "healthz")
            user = Driver(page).go(url)
            user.turn_to("How much can be caught?")
            user.tab("Ages")
            expect(user.cell(0, "natural_mortality")).to_have_text("0.2")
        user.box("Fishing mortality, F").fill("0.12")
        page.keyboard.press("Enter")
        expect(page.locator("#connection")).to_be_visible()
        with dashboard(port=port, prefix="fish/", env=prefixed):
            settle(page)
            expect(user.answer).to_contain_text("7,670")
            expect(page.locator("#connection")).to_be_hidden()


@pytest.mark.parametrize(
    ("name", "path"),
    [("rules", "manage"), ("jensen", "matrix"), ("age", "stock"), ("fishery", "fishery")],
)
def test_opening_a_link_changes_nothing_in_it(visit, name, path):
    saved = ROOT / "tests" / "data" / "format_1" / name
    user = visit(f"{path}#s={saved.with_suffix('.link').read_text().strip()}")
    assert user.saved() == fishdash.load(saved.with_suffix(".json"))
    expect(user.page.locator("#undo")).to_be_disabled()


def test_a_first_visit_offers_three_starts_which_stay_one_click_away(visit):
    user = visit(viewport=LAPTOP)
    starts = user.page.get_by_role("navigation", name="Starts")
    expect(starts.get_by_role("link")).to_have_count(3)
    assert serious_findings(user, "#starts") == []
    with user.page.expect_navigation():
        starts.get_by_role("link", name="Manage a lake").click()
    expect(user.settle().page).to_have_title("What does my survey say? · fishdash")
    user.turn_to("Where does the lake end up?")
    expect(starts).to_be_hidden()
    user.press("Start")
    with user.page.expect_navigation(url=re.compile("population")):
        user.page.keyboard.press("Enter")
    expect(user.settle().page.get_by_role("dialog", name="Lessons")).to_be_visible()
    assert "?" not in user.page.url
