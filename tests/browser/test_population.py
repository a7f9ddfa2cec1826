"""One population, as a class meets it."""

import pytest
from harness import PHONE, slider_point
from playwright.sync_api import expect

from tests.browser.test_phones import any_in_view, swipe

QUOTA = "Quota, fish a year"


def equilibria(user):
    return [
        x for trace in user.traces("surplus") if "equilibrium" in trace["name"] for x in trace["x"]
    ]


def test_raising_the_quota_makes_the_equilibria_meet_and_vanish(visit):
    user = visit("population")
    assert user.page.locator(".controls :is(.number-box, [role=radiogroup]):visible").count() <= 8
    assert equilibria(user) == pytest.approx([723.6, 276.4], abs=0.1)
    user.type(QUOTA, "125")
    assert equilibria(user) == [500]
    user.drag(QUOTA, 0.625, 0.8)
    assert equilibria(user) == []
    expect(user.answer).to_contain_text("dies out in year")

    user.type("Effort, share a year", "20")
    expect(user.problems).to_contain_text("If you meant 20 per cent")
    user.example("Chaos")
    user.tab("The way to chaos")
    user.click_plot("diagram", 2.2, 800)
    expect(user.answer).to_contain_text("every 2 years")


def test_on_a_phone_a_swipe_of_the_quota_is_seen_in_the_chart(visit):
    user = visit("population", **PHONE)
    swipe(user, *(slider_point(user.slider(QUOTA), at) for at in (0.5, 0.9)))
    expect(user.answer).to_contain_text("dies out")
    assert user.traces("numbers")[0]["y"][-1] == 0
    assert any_in_view(user, "#numbers-frame")


def test_curves_and_dots_that_a_drag_moves_are_where_plotly_would_draw_them(visit):
    user = visit("population")
    places = """() => [...document.querySelectorAll('.scatterlayer :is(.js-line, .point)')]
      .filter((each) => each.checkVisibility())
      .map((each) => each.getBoundingClientRect())
      .flatMap(({left, top, right, bottom}) => [left, top, right, bottom])"""
    user.page.evaluate("() => { window.animated = 0; Plotly.animate = async () => animated++ }")
    user.page.mouse.move(*slider_point(user.slider(QUOTA), 0.5))
    user.page.mouse.down()
    for at in (0.45, 0.4, 0.35, 0.3):
        user.page.mouse.move(*slider_point(user.slider(QUOTA), at))
        user.settle()
    quota = float(user.box(QUOTA).input_value())
    assert user.traces("surplus")[1]["y"][0] == quota < 70
    moved = user.page.evaluate(places)
    for chart in ("numbers", "surplus"):
        user.plot(chart).evaluate("async (plot) => { await Plotly.redraw(plot) }")
    assert moved == pytest.approx(user.page.evaluate(places), abs=1)
    assert user.page.evaluate("animated") == 0
    user.page.mouse.up()
