import io
import math

import openpyxl
import pytest
from harness import slider_point
from playwright.sync_api import expect

import fishdash
from fishdash.figures.format import number

TYPED = {
    "Maximum length, L∞": "24",
    "Growth rate, K": "0.22",
    "Age at no length, t₀": "-0.3",
    "Oldest age": "14",
    "Coefficient, a": "0.00023",
    "Slope, b": "3.18",
    "Length at 95% maturity": "18",
    "Length at 50% maturity": "15",
    "Die in a year": "22%",
    "Keep from": "15",
    "Smallest fish caught": "11",
    "Capture rate": "0.3",
}
SAME_LAKE = {
    "format": 1,
    "model": "fishery",
    "species": "Walleye",
    "units": "imperial",
    "growth": {"linf": 24 * 25.4, "k": 0.22, "t0": -0.3},
    "weight": {"log10_a": math.log10(0.00023 * 453.59237 / 25.4**3.18), "b": 3.18},
    "maturity": {"l50": 15 * 25.4, "l95": 18 * 25.4},
    "natural_mortality": -math.log(0.78),
    "oldest_age": 14,
    "crowding": 0.1,
    "baseline": {
        "capture_rate": 0.3,
        "vulnerable_length": 11 * 25.4,
        "release_mortality": 0.05,
        "keep": [[15 * 25.4, None]],
    },
    "management": {"keep": [[18 * 25.4, None]]},
}


def test_from_typed_inputs_to_the_reports_numbers(visit, browser):
    user = visit()
    for group in ("Managing a lake", "The crowding model", "Textbook models"):
        expect(user.page.get_by_role("banner").get_by_text(group, exact=True)).to_be_visible()
    user.turn_to("Would a rule help?")
    user.tab("My lake")
    user.select("Species", "Walleye")
    user.select("I have", "a and b (not logs)")
    user.select("They are for", "pounds, inches")
    for name, text in TYPED.items():
        user.type(name, text)
    user.select("Size from", "Fish kept a year")
    user.type("Number of fish", "1,200")
    expect(user.problems).to_be_empty()
    expect(user.page.locator("#today-kept .reading")).to_have_text("1,200 fish")
    assert user.traces("growth")[2]["y"][-1] == pytest.approx(24 * (1 - math.exp(-0.22 * 14.3)))

    user.tab("Verdict")
    user.type("Keep from", "18")
    expect(user.answer).to_contain_text("An 18-inch minimum leaves more")
    result = fishdash.run(SAME_LAKE)
    scale = 1200 / result["baseline"]["long_run"]["harvested"]
    pounds = [
        result[key]["long_run"]["yield"] * scale / 453.59237 for key in ("baseline", "managed")
    ]
    low, _, high = (round(100 * x) for x in result["plausible"]["managed"]["yield"]["change"])

    user.tab("Report")
    with user.page.expect_response("**/_fishdash/live"):
        user.type("Growth", "Otoliths, 2025")
    user.settle().reload()
    html = user.download("Download the report").decode()
    with browser.new_context(offline=True) as context:
        report = context.new_page()
        report.set_content(html)
        expect(report.locator(".verdict")).to_have_text(user.answer.inner_text())
        levels, spreads = report.get_by_role("row").filter(has_text="Yield").all()
        expect(levels).to_contain_text(f"{number(pounds[0])}{number(pounds[1])} (")
        expect(spreads).to_contain_text(f"{low:+}% to {high:+}%".replace("-", "−"))
        expect(
            report.get_by_role("row", name="Maximum length, L∞ 24 in Otoliths, 2025")
        ).to_be_visible()
        assert report.evaluate("[...document.images].map(image => image.naturalWidth)") == [560] * 8
        assert report.pdf().count(b"/Type /Page\n") in (3, 4)
    sheet = openpyxl.load_workbook(io.BytesIO(user.download("Download the workbook")))["Comparison"]
    assert sheet["F3"].value == pytest.approx(pounds[1])


def test_the_verdict_ends_on_the_last_value_of_a_drag(visit):
    user = visit("fishery")
    user.page.mouse.move(*slider_point(user.slider("Keep from"), 0.6))
    user.page.mouse.down()
    user.page.mouse.move(*slider_point(user.slider("Keep from"), 0.75), steps=40)
    user.page.mouse.up()
    user.settle()
    answer, ranges = user.answer.inner_text(), user.traces("ranges")
    assert f"{number(user.saved()['management']['keep'][0][0] / 25.4)}-inch minimum" in answer
    user.reload()
    expect(user.answer).to_have_text(answer)
    assert user.traces("ranges") == ranges


def test_ranges_the_map_and_the_best_limit(visit):
    user = visit("fishery")
    user.tab("What decides it")
    expect(user.answer).to_contain_text("Yield could go either way")
    user.select("Range of crowding", "My own range")
    user.type("Crowding: from", "0.15")
    expect(user.answer).to_contain_text("Yield falls")
    expect(user.page.locator("#reason")).to_contain_text("outside its plausible range")

    user.tab("Goal")
    assert "goal" not in user.saved()
    user.press("Apply to the rule below")
    best = fishdash.run(user.saved() | {"goal": {}})["goal"]
    assert user.saved()["management"]["keep"] == best["keep"]
    assert "capture_rate" not in user.saved()["management"]

    user.tab("Rule map")
    user.click_plot("isopleth", 0.9, 6)
    expect(user.answer).to_contain_text("90% caught” leaves no fish in")
