"""A manager's path from a survey to a winterkill, a closure and the report."""

import re

import pytest
from playwright.sync_api import expect

import fishdash
from tests.browser.test_survey import in_inches
from tests.model.survey.surveys import caught


def test_from_a_survey_file_to_a_winterkill_a_closure_and_the_report(visit, browser):
    user = visit("survey")
    user.upload("Upload a survey", "nets.csv", in_inches(caught(1, half_caught=250)))
    user.accept_import()
    with user.page.expect_navigation(url=re.compile("/survival")):
        user.page.get_by_role("button", name="Change survival on this lake").click()
    expect(user.settle().answer).to_contain_text("No survival has changed yet")

    user.select("Add an event", "Winterkill")
    expect(user.page.locator("#event-note")).to_contain_text("an illustration")
    user.type("Die-off", "150%")
    expect(user.problems).to_contain_text('In event "Winterkill": Die-off is')
    user.type("Die-off", "50%")
    expect(user.answer).to_contain_text("With “Winterkill”, biomass falls by 50% at once")
    assert user.traces("trajectory")[-1]["y"][:2] == pytest.approx([100, 50], abs=0.5)

    user.tab("Would a rule help?")
    user.select("Add", "Closed for 3 years")
    expect(user.answer).to_contain_text("“Closed for 3 years” helps")
    expect(user.page.locator("#comparison")).to_contain_text("Back in year")
    user.tab("Report")
    with browser.new_page() as report:
        report.set_content(user.download("Download the report").decode())
        expect(report.locator(".verdict").first).to_contain_text("falls by 50% at once")
        expect(report.locator("body")).to_contain_text("“Closed for 3 years” helps")
        expect(report.get_by_role("img", name="The years ahead")).to_be_visible()
        assert report.evaluate("[...document.images].every(image => image.naturalWidth)")

    user.turn_to("Would a rule help?")
    expect(user.page.locator("#reason")).to_contain_text("This lake has changes to survival")
    assert "nets.csv" in user.saved()["survey"]["title"]


def test_sliders_start_from_todays_survival_and_follow_my_lake(visit):
    user = visit("fishery")
    user.tab("My lake")
    user.type("Die in a year", "0.4")
    with user.page.expect_navigation(url=re.compile("/survival")):
        user.page.locator("#lake-mortality").get_by_role("link").click()
    name = "Survival: 8–10 in"
    expect(user.settle().slider(name)).to_have_attribute("aria-valuenow", "0.6")
    user.drag(name, 0.6, 0.2)
    saved = user.saved()
    assert saved["survival_change"]["by_size"] == [
        None,
        None,
        pytest.approx(0.2, abs=0.02),
        None,
        None,
    ]
    result = fishdash.run(saved)
    exact = result["with_events"]["baseline"]["by_year"]["biomass"][5]
    share = 100 * exact / result["baseline"]["long_run"]["biomass"]
    assert user.traces("trajectory")[-1]["y"][6] == pytest.approx(share, abs=1)

    user.click_plot("cut", 0.2, 3, "yaxis2")
    expect(user.box("Cut to every survival, α")).to_have_value("0.2")
    user.press("As today")
    expect(user.answer).to_contain_text("No survival has changed yet")
    expect(user.slider(name)).to_have_attribute("aria-valuenow", "0.6")
    user.press("Undo")
    expect(user.box(name)).not_to_have_value("")


def test_predators_on_fish_too_small_to_be_counted_are_moved_to_the_young(visit):
    user = visit("survival")
    user.example("A protected slot for walleye")
    user.select("Add an event", "My own event")
    user.type("Survival factor", "0.1")
    user.type("Fish up to", "80")
    expect(user.page.locator("#reason")).to_contain_text("reaches next to no fish")
    user.press("Apply it to the young")
    expect(user.box("Factor on the young")).to_have_value("0.44")
    expect(user.answer).to_contain_text("biomass settles")
