import io
import re

import openpyxl
import pytest
from playwright.sync_api import expect

import fishdash
from fishdash.figures.format import number

SEMICOLONS = (
    "Étang des Perches;;\r\n\r\nLength (cm);Survival (%);Fecundity\r\n"
    "0,3;60;0\r\n6,5;70;0\r\n12,5;70;1,5\r\n17,5;60;4\r\n22,5;50;9\r\n27,5;50;16\r\n"
).encode("cp1252")
CLASSES = {
    "length": [3, 65, 125, 175, 225, 275],
    "survival": [0.6, 0.7, 0.7, 0.6, 0.5, 0.5],
    "fecundity": [0, 0, 1.5, 4, 9, 16],
}
ANGLING = {"capture_rate": 0.3, "vulnerable_length": 120, "release_mortality": 0.1}
NASTY = '=1+1 <img src=x> <a href="x">%{y}</a>'


def test_from_an_uploaded_file_through_two_rules_to_a_report(visit, browser):
    user = visit("manage")
    expect(user.answer).to_contain_text("Remove adults of all sizes")
    user.example("Would a 200 mm limit help?")
    user.tab("My lake")
    user.upload("Upload my table", "étang.csv", SEMICOLONS)
    user.accept_import()
    expect(user.notice()).to_contain_text("split by semicolons, with decimal commas")
    expect(user.cell(2, "length")).to_have_text("125")
    user.notice().get_by_role("button").click()

    user.tab("Compare")
    user.type("Keep from", "180")
    user.select("Rule", "protected slot")
    user.select("Length limit", "Harvest slot")
    user.type("Name", NASTY)
    lake = {
        key: fishdash.preset("case_3")[key]
        for key in ("format", "model", "mass_coefficient", "b_growth")
    }
    rules = {
        "management": ANGLING | {"keep": [[180, None]]},
        "comparisons": [ANGLING | {"keep": [[170, 250]]}],
    }
    result = fishdash.run(lake | CLASSES | rules | {"baseline": ANGLING})
    expected = [
        each["long_run"] for each in (result["baseline"], result["managed"], *result["comparisons"])
    ]

    def expect_table(table):
        for row, name in enumerate(["Baseline", "180 mm minimum", NASTY]):
            cells = table.locator("tbody tr").nth(row).locator("td")
            expect(cells.nth(0)).to_have_text(name)
            for column, key in ((1, "biomass"), (2, "yield")):
                expect(cells.nth(column)).to_have_text(
                    re.compile(f"^{number(expected[row][key] / 1000)}( |$)")
                )

    expect_table(user.page.locator("#comparison"))
    expect(user.plot("rules").locator(".legendtext").last).to_have_text(NASTY)

    user.tab("Report")
    user.reload()
    html = user.download("Download the report").decode()
    with browser.new_context(offline=True) as context:
        report = context.new_page()
        report.set_content(html)
        expect_table(report.locator("table").first)
        assert report.evaluate("[...document.images].map(image => image.naturalWidth)") == [560] * 7
        link = report.get_by_role("link", name="reopen it").get_attribute("href")
    assert visit(link).saved() == user.saved()

    sheet = openpyxl.load_workbook(io.BytesIO(user.download("Download the workbook")))["Comparison"]
    assert (sheet["A4"].value, sheet["A4"].data_type) == (NASTY, "s")
    assert sheet["D3"].value == pytest.approx(expected[1]["biomass"] / 1000)


def test_a_lake_fitted_in_inches_shows_its_real_growth_and_carries_over_to_the_explorer(visit):
    user = visit("manage")
    user.example("A lake from growth data")
    expect(user.page.locator("#reason")).to_contain_text("entered as K = 0.25, but crowding slows")
    entered, real = user.traces("real-growth")
    assert real["y"][4] < 0.8 * entered["y"][4]
    expect(user.page.get_by_role("link", name="Try a rule on your own lake")).to_be_visible()
    user.page.get_by_text("Inches, lb").first.click()
    user.settle()
    user.type("Biomass now", "2000")
    expect(user.page.locator("#fitted")).to_contain_text("Not applied")
    user.press("Fit crowding to my biomass")
    expect(user.page.locator("#fitted")).to_contain_text("is fitted")
    expect(user.page.locator("#reason")).to_contain_text("2,000 lb")
    expect(user.box("Keep from")).to_have_value("7.87402")

    user.turn_to("Where does the lake end up?")
    expect(user.answer).to_contain_text("lb")
    user.type("Survival of class 10", "0.123")
    user.tab("Class table")
    user.press("Add a class")
    user.turn_to("Would thinning help?")
    expect(user.cell(10, "survival")).to_have_text("0.123")
    expect(user.answer).to_contain_text("7.87 in minimum")
    expect(user.problems).to_be_empty()


def test_a_reply_does_not_write_over_what_is_being_typed(visit):
    user = visit("manage")
    user.example("A lake from growth data")
    user.box("Biomass now").fill("2000")
    user.page.evaluate("fishdash.draft.set(['units'], 'imperial')")
    expect(user.answer).to_contain_text("7.87 in minimum")
    user.settle()
    expect(user.box("Biomass now")).to_have_value("2000")
    user.box("Biomass now").press("Enter")
    expect(user.page.locator("#fitted")).to_contain_text("Not applied")
    assert user.saved()["calibration"]["biomass"] == pytest.approx(2000 * 453.59237)


def test_pasting_blocks_and_tables(visit):
    user = visit("manage")
    user.example("Would a 200 mm limit help?")
    user.tab("My lake")
    user.paste(7, "length", "270\t0,5\r\n310\t45%\r\n350\t0,25\r\n", editing=True)
    lake = user.saved()
    assert (lake["length"][6:], lake["survival"][6:]) == (
        [227.1, 270, 310, 350],
        [0.4, 0.5, 0.45, 0.25],
    )
    user.paste(1, "survival", "0.1\nlow\n")
    expect(user.notice()).to_contain_text('is "low", but must be a number')
    assert user.saved() == lake
    user.notice().get_by_role("button").click()
    user.paste(1, "survival", SEMICOLONS.decode("cp1252").replace(";", "\t"))
    user.accept_import()
    assert CLASSES.items() <= user.saved().items()


def test_the_rule_map_the_goal_and_stocking_change_the_rule(visit):
    user = visit("manage")
    user.example("Would a 200 mm limit help?")
    user.tab("Rule map")
    user.click_plot("isopleth", 0.9, 100)
    expect(user.answer).to_contain_text("“100 mm minimum, 90% caught” the lake collapses")
    user.tab("Goal")
    best = fishdash.run(fishdash.preset("length_limit"))["goal"]
    user.press("Apply to the rule below")
    expect(user.answer).to_contain_text(f"yields {number(best['yield'] / 1000)} kg")

    user.select("Add", "Kill the newborn")
    expect(user.answer).to_contain_text("“Kill the newborn” the lake collapses")
    user.page.locator("#stocking summary").click()
    user.edit(2, "stocking", "1000")
    expect(user.answer).to_contain_text("settles at")
    user.press("Remove")
    assert len(user.saved()["comparisons"]) == 1


def test_long_runs_show_progress_can_be_cancelled_and_match_the_command_line(visit):
    user = visit("manage")
    user.example("Would a 200 mm limit help?")
    user.tab("Uncertainty")
    expect(user.page.locator("#chances")).to_contain_text("of 500 runs")
    user.type("Runs", "100,000")
    # More are cancelled than the server has room for, so each must really have ended.
    for _ in range(5):
        user.press("Run")
        user.page.wait_for_function("() => document.getElementById('job-progress').value > 0")
        user.press("Cancel")
    expect(user.page.locator("#chances")).to_contain_text("of 200 runs")
    expect(user.page.locator("#fewer-runs")).to_contain_text("Press Run for all 100,000")

    user.type("Runs", "5000")
    user.type("Doubt in survival", "0.5")
    user.press("Run")
    odds = fishdash.run(user.saved())["uncertainty"]
    expect(user.page.locator("#fewer-runs")).to_be_empty()
    expect(user.page.locator("#chances")).to_contain_text(
        f"{number(100 * odds[0]['chance_of_collapse'], 2)}%"
    )
    user.settle()
    assert user.traces("odds")[-1]["y"] == pytest.approx(
        [each / 1000 for each in odds[1]["biomass"][1]]
    )
