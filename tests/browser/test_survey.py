"""A manager's path from a file to the report."""

import re

import pytest
from playwright.sync_api import expect

import fishdash
from fishdash.scenario.files import from_link
from tests.model.survey.surveys import caught


def in_inches(fish):
    """Walleye with one slipped decimal point, and a few perch."""
    lines = ["Species,Year,Total length,Weight,Age"]
    for k, (length, weight, age) in enumerate(zip(*fish.values(), strict=True)):
        pounds = weight / 453.59237 * (10 if k == 8 else 1)
        lines.append(
            f"WAE,{2023 + k % 2},{length / 25.4:.1f},{pounds:.3f},{age:.0f}".replace("nan", "")
        )
    return "\n".join([*lines, *["YEP,2024,8.1,0.25,"] * 5]).encode()


def test_from_a_file_in_inches_and_pounds_to_the_report(visit, browser):
    user = visit("survey")
    expect(user.page.locator("#reason")).to_contain_text("the truth is known")
    user.upload("Upload a survey", "nets.csv", in_inches(caught(1, half_caught=250)))
    expect(user.preview()).to_contain_text("The lengths are taken as inches")
    user.accept_import()
    expect(user.page.locator("#sample")).to_contain_text("3,000")
    expect(user.answer).to_contain_text("cannot say how much of that is fishing")

    user.tab("Check the rows")
    user.press("Leave out row 10")
    user.press("Answer them")
    expect(user.page.get_by_role("combobox", name="Kind of gear", exact=True)).to_be_focused()
    user.select("Kind of gear", "Catches all sizes alike")
    user.select("Aged by", "Otoliths")
    user.select("Tagging study", "I have the tag returns")
    user.type("Tags released", "150")
    user.tab("The fitted lake")
    expect(user.box("Tags released")).to_have_value("150")
    expect(user.problems).to_be_empty()
    user.select("Tagging study", "I have none")
    user.type("Natural mortality, M", "0.29")
    user.select("M is from", "A study of this lake")
    user.select("Today's limit", "Minimum length")
    user.type("Keep from", "15")
    user.type("Smallest fish caught", "11.8")
    user.type("Release mortality", "10%")
    user.click_plot("fitted-lengths", 13, 10)
    user.reload()
    saved = user.saved()
    assert (saved["left_out"], saved["sampled_from"] / 25.4) == ([10], pytest.approx(12.9, abs=0.3))
    lake = fishdash.run(saved)["fishery"]
    rate = lake["baseline"]["capture_rate"]
    assert rate == pytest.approx(0.35, abs=0.07)
    expect(user.answer).to_contain_text(f"anglers catch about {rate:.0%}")
    assert from_link(user.link().partition("#s=")[2]).model == "fishery"

    with user.page.expect_navigation(url=re.compile("/fishery")):
        user.page.get_by_role("button", name="Try a rule on this lake").click()
    user.settle().type("Keep from", "19")
    expect(user.answer).to_contain_text("A 19-inch minimum leaves more")
    expect(user.page.locator("#reason")).to_contain_text("Assumed, as the survey lacked them")
    user.saved()
    expect(user.notice()).to_contain_text("none of the fish")
    user.tab("Report")
    with browser.new_page() as report:
        report.set_content(user.download("Download the report").decode())
        expect(report.locator("body")).to_contain_text("nets.csv (Species: WAE): 2,999 fish")
        row = report.get_by_role("row", name="Capture rate").filter(has_text="From the survey")
        expect(row).to_contain_text(f"{100 * rate:.4g}%")
        assert report.evaluate("[...document.images].every(image => image.naturalWidth)")
        expect(report.get_by_role("img", name="Lengths, seen and fitted")).to_be_visible()
    user.page.go_back()
    expect(user.settle().page.locator("#sample")).to_contain_text("2,999")


def test_a_long_file_shows_progress_and_is_filtered_and_keyed_with_no_new_upload(visit):
    user = visit("survey")
    with user.page.expect_file_chooser() as chooser:
        user.press("Upload a survey")
    held = []
    user.page.route("**/_fishdash/live", lambda route: held.append(route), times=1)
    chooser.value.set_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": in_inches(caught(2, 30_000))}
    )
    expect(user.preview().get_by_role("progressbar")).to_be_visible()
    while not held:
        user.page.wait_for_timeout(50)
    held[0].continue_()
    expect(user.preview()).to_contain_text("29,998 more rows")
    user.accept_import()
    with user.page.expect_request("**/_fishdash/live") as sent:
        user.select("Year", "2023 (15,000)")
    assert "tables" not in sent.value.post_data
    assert len(sent.value.post_data) < 200_000
    expect(user.page.locator("#sample")).to_contain_text("15,000")

    user.tab("Check the rows")
    with user.page.expect_navigation(url=re.compile("/vpa")):
        user.page.get_by_role("button", name="Use as the VPA's age-length key").click()
    assert sum(user.settle().saved()["key"]["counts"]) == 15_000


def test_pasted_rows_with_no_ages_give_sizes_and_say_why_there_is_no_lake(visit):
    user = visit("survey")
    rows = "Species\tLength (mm)\tWeight (g)\n" + "Bluegill\t160\t90\nBluegill\t120\t33\n" * 5
    user.page.evaluate("text => navigator.clipboard.writeText(text)", rows)
    user.box("Paste a survey's rows").press("ControlOrMeta+v")
    expect(user.preview()).to_contain_text("Length: 10 rows")
    user.accept_import()
    expect(user.answer).to_contain_text("PSD is 50. The survey cannot say what a rule would do")
    expect(user.page.get_by_role("button", name="Try a rule on this lake")).to_be_disabled()
    user.press("Undo")
    expect(user.answer).to_contain_text("walleye")


def test_a_phone_shows_a_grave_caution_with_the_headline(visit):
    user = visit("survey", viewport={"width": 390, "height": 844})
    user.type("Natural mortality, M", "1.2")
    caution = user.page.locator("#reason .differs")
    expect(caution).to_contain_text("Total mortality is below")
    expect(caution).to_be_in_viewport(ratio=1)


def test_nets_give_catch_per_effort_every_species_and_a_report(visit):
    user = visit("survey")
    user.example("Six years of trap nets")
    expect(user.page.locator("#cpue")).to_contain_text("Stock, from 80")
    expect(user.page.locator("#reason")).to_contain_text("does not seem to be at rest")
    user.tab("Compare")
    expect(user.page.locator("#trend")).to_contain_text("PSD fell")
    row = user.page.get_by_role("button", name="Open Black Crappie")
    row.press("Enter")
    expect(user.answer).to_contain_text("black crappie")
    expect(row).to_be_focused()
    expect(user.page.locator("#trend")).to_contain_text("No large, steady trend")
    user.tab("The fish")
    report = user.download("Download the survey's report").decode()
    assert "All the species" in report
    assert "data:image/svg" in report
