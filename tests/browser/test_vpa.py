import pytest
from playwright.sync_api import expect

import fishdash
from fishdash.figures.format import number
from tests.support import shared_file


def test_the_truth_a_cohort_and_a_key(visit):
    user = visit("vpa")
    user.type("Multiply last year's F by", "1")
    estimate, truth = (trace["y"] for trace in user.traces("spawning_biomass"))
    assert estimate == pytest.approx(truth, rel=1e-4)
    user.tab("Cohorts")
    user.click_plot("numbers", 2005, 3)
    expect(user.box("Trace the year class of")).to_have_value("2002")

    user.tab("One cohort")
    expect(user.answer).to_contain_text("The cohort had 4,390 at age 0")
    user.press("Use the table's traced year class")
    recruits = fishdash.preset("simulated_stock")["truth"]["numbers"][2003 - 1995][0]
    expect(user.answer).to_contain_text(f"{number(recruits, 4)} at age 1")

    user.tab("Age-length key")
    expect(user.page.locator("#reason")).to_contain_text(
        "No fish was aged at length 90, so 15 fish are left out"
    )
    user.press("Put this catch in the table")
    user.tab("Data")
    user.paste(0, "c0", "NA\t0\n7\t8", grid="#table-grid")
    user.select("Show", "Natural mortality")
    user.select("Given as", "By age")
    user.edit(0, "c1", "0.35")
    scenario = user.saved()
    assert [row[:2] for row in scenario["catch"][:2]] == [[None, 0], [7, 8]]
    assert (scenario["catch"][30][0], scenario["natural_mortality"][:3]) == (405, [0.2, 0.35, 0.2])


def test_four_real_stocks_give_a_vpa_and_one_goes_on_to_the_fished_stock(visit):
    folder, user = shared_file("lowestoft"), visit("vpa")
    reason = user.page.locator("#reason")
    for stock, year, lost, remedy in (
        ("blue_whiting_2011", 2010, "", ""),
        ("ns_cod_2015", 2014, "", ""),
        ("ns_herring_2015", 2014, "297 of 612 cells", "Start them afresh from a guessed F of 0.4"),
        ("ns_haddock_2012", 2011, "of 784 cells", "Pool ages 10 and over"),
    ):
        user.press("Reset")
        user.upload_files("Upload catches and biology", sorted((folder / stock).iterdir()))
        user.accept_import()
        spawners = fishdash.run(user.saved())["spawning_biomass"][-1]
        expect(user.answer).to_contain_text(f"In {year} the stock had about {number(spawners)} t")
        if lost:
            expect(reason).to_contain_text(lost)
            user.press(remedy)
        assert user.traces("spawning_biomass")[0]["y"][0] > 0
    expect(reason).not_to_contain_text("cannot be known")

    user.page.get_by_role("button", name="Take to").click()
    expect(user.page.locator("#example-notice")).to_contain_text(
        "From a VPA, with an assumed steepness"
    )
    assert user.settle().saved()["natural_mortality"][:3] == [2.05, 1.65, 0.4]
