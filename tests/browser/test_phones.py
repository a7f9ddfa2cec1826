"""A student's phone: a control and its chart together, and scrolling that changes nothing."""

import pytest
from harness import PHONE, slider_point
from playwright.sync_api import expect

from fishdash.lessons.links import library, slug
from fishdash.pages import PAGES
from tests.browser.driver import serious_findings

# Whether a finger would meet it at its top, middle and bottom.
IN_VIEW = """(element) => {
  const { x, y, width, height } = element.getBoundingClientRect();
  const at = (share) => document.elementFromPoint(x + width / 2, y + share * height);
  return height > 0 && [0.05, 0.5, 0.95].every((share) => element.contains(at(share)));
}"""
# On some pages, a tab with a control of its own.
TAB_CONTROLS = {
    "fishery": ("Goal", "Least SPR"),
    "manage": ("Uncertainty", "Year-class variation"),
    "matrix": ("A few founders", "Founders"),
    "stock": ("Projection", "Years ahead"),
}


def any_in_view(user, selector):
    return user.page.locator(selector).evaluate_all(f"all => all.some({IN_VIEW})")


def swipe(user, start, end):
    touch = user.page.context.new_cdp_session(user.page)
    for k in range(9):
        point = {axis: a + (b - a) * k / 8 for axis, a, b in zip("xy", start, end, strict=True)}
        touch.send(
            "Input.dispatchTouchEvent",
            {"type": "touchMove" if k else "touchStart", "touchPoints": [point]},
        )
    user.page.wait_for_timeout(120)
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    user.settle()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_and_its_tabs_open_on_a_chart_and_a_control_and_keep_the_chart(visit, page):
    user = visit(page.path, **PHONE, color_scheme="dark")
    assert any_in_view(user, ".graph-frame")
    assert any_in_view(user, ".controls :is([role=slider], [role=combobox])")
    if page.name == "survey":
        user.page.locator("#questions > summary").tap()
    user.page.get_by_role("slider").last.scroll_into_view_if_needed()
    assert any_in_view(user, ".graph-frame")
    assert any_in_view(user, "[role=slider]")
    user.page.evaluate("fishdash.actions.mathematics()")
    assert user.settle().page.evaluate("document.documentElement.scrollWidth") == 390
    assert serious_findings(user) == []
    if page.path in TAB_CONTROLS:
        tab, control = TAB_CONTROLS[page.path]
        user.press("Close")
        user.page.evaluate("scrollTo(0, 0)")
        user.tab(tab)
        assert user.box(control).evaluate(IN_VIEW)
        assert any_in_view(user, ".graph-frame")


def test_a_swipe_scrolls_and_only_a_sideways_drag_or_a_tap_moves_a_slider(visit):
    user = visit(**PHONE)
    before, box = user.answer.text_content(), user.box("Survival of class 3")
    heat_map = user.page.locator("#overview-frame")
    for share in (0.2, 0.7):
        x, y = slider_point(user.slider("Survival of class 3"), share)
        swipe(user, (x, y), (x + 12, y - 45))
    assert user.page.evaluate("scrollY") > 40
    heat_map.scroll_into_view_if_needed()
    top = heat_map.bounding_box()["y"]
    swipe(user, (200, top + 150), (205, top + 60))
    assert heat_map.bounding_box()["y"] < top - 40
    expect(user.answer).to_have_text(before)
    expect(user.page.locator("#undo")).to_be_disabled()

    swipe(user, *(slider_point(user.slider("Survival of class 3"), each) for each in (0.7, 0.4)))
    expect(box).to_have_value("0.4")
    user.page.touchscreen.tap(*slider_point(user.slider("Survival of class 3"), 0.9))
    expect(box).to_have_value("0.9")
    heat_map.tap()
    expect(user.box("Cut to every survival")).not_to_have_value("0")


def test_every_step_of_every_lesson_has_its_control_and_chart_in_view_and_hides_the_rest(visit):
    user = visit(**PHONE)
    page = user.page

    def check_in_view():
        user.arranged()
        where = page.locator("#lesson").inner_text()
        assert any_in_view(user, "[data-watched] :is(.graph-frame, canvas)"), where
        lesson = page.evaluate("fishdash.memory.get('lesson')")
        # A locked control cannot be met by a finger, and a start's numbers are in a table.
        if page.locator(".pointed[inert]").count():
            expect(page.locator(".pointed")).to_be_in_viewport(ratio=0.9)
        elif not lesson["steps"][lesson["at"]]["point"].endswith("initial"):
            assert any_in_view(user, ".pointed"), where
        expect(page.locator(".results .card:not([data-shown]):visible")).to_have_count(0)

    for name in library():
        # A lesson's link works on any page, so the one that is open need not be left first.
        page.goto(f"{page.url.partition('#')[0]}#l={slug(name)}")
        expect(page.locator("#lesson h2")).to_contain_text("1 of", timeout=60_000)
        while not page.locator("#student").count():
            check_in_view()
            expect(page.locator("#reason")).to_be_hidden()
            if page.locator("#written").count():
                page.locator("#written").fill("I think so.")
            page.locator(
                ".prediction, [data-action=give-up], [data-action=hand-over-words]"
            ).first.click()
            check_in_view()
            expect(page.locator("#lesson .onward")).to_be_visible()
            page.locator("#lesson .onward").click()
            page.wait_for_selector(
                "#student, body.started .prediction:not(.right), #written, .hint-line:not(:empty)"
            )
        first = page.evaluate("fishdash.firstAnswers.of(fishdash.memory.get('lesson').key)")
        assert first["looked"] == [], name


def test_a_list_and_a_menu_open_where_they_are_tapped(visit):
    user = visit("fishery", **PHONE)
    page = user.page
    # Unfolded, the page is long enough to scroll.
    expect(user.box("Removal rate")).to_be_visible()
    examples = page.get_by_role("combobox", name="Start from an example")
    examples.scroll_into_view_if_needed()
    for opener, opened in [
        (examples, "[role=option]"),
        (page.locator("#ranges-card .download summary"), ".download .menu button"),
    ]:
        if not opener.evaluate(IN_VIEW):
            opener.evaluate("element => element.scrollIntoView()")
        before, box = page.evaluate("scrollY"), opener.bounding_box()
        assert before > 200
        page.touchscreen.tap(box["x"] + 10, box["y"] + 10)
        expect(page.locator(opened).filter(visible=True).first).to_be_in_viewport(ratio=1)
        assert page.evaluate("scrollY") == before
        page.keyboard.press("Escape")


def test_a_task_keeps_its_words_control_and_chart_on_a_turned_or_small_phone(visit):
    user = visit("fishery#l=length-limits", **PHONE)
    for button in ("Fewer", "Next"):
        user.press(button)
    for width, height in [(844, 390), (640, 360), (360, 640)]:
        for size in (PHONE["viewport"], {"width": width, "height": height}):
            user.page.set_viewport_size(size)
            user.page.wait_for_timeout(200)
            user.arranged()
        for part in ("#lesson .hint-line", ".pointed", "[data-watched] .graph-frame"):
            assert any_in_view(user, part), (width, part)


def test_a_tap_beside_the_thumb_moves_it(visit):
    user = visit(**PHONE)
    user.page.touchscreen.tap(*slider_point(user.slider("Survival of class 3"), 0.6))
    expect(user.box("Survival of class 3")).to_have_value("0.6")


def test_the_examples_have_a_named_button_and_the_heat_map_brings_its_slider(visit):
    user = visit(**PHONE)
    user.tab("Cutting survival")
    expect(user.page.locator("body")).to_contain_class("at-heat-map")
    assert any_in_view(user, "[role=slider][aria-label*='α'], [role=slider][aria-label^='Cut']")
    heat = user.plot("sweep").locator(".heatmaplayer").bounding_box()
    assert heat["width"] > 260
    assert heat["height"] > 130
    user.press("Examples")
    user.page.get_by_role("option", name="A lake that collapses").click()
    expect(user.answer).to_contain_text("collapses")
