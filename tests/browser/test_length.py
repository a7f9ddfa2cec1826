import io
import json

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import fishdash
from fishdash.figures.format import number
from tests.support import perch

OPENING = "The lake settles at 61.3 kg, 14% of it in fish over 200 mm."


def expect_lake(user, survival, name="case_3", **changes):
    """The sentence and the chart are both those of the lake with these survivals."""
    result = fishdash.run(fishdash.preset(name) | {"survival": survival} | changes)
    expect(user.answer).to_contain_text(f"{number(result['equilibria'][0]['biomass'] / 1000)} kg")
    user.tab("Overview")
    np.testing.assert_allclose(user.traces("biomass")[0]["y"], np.array(result["biomass"]) / 1000)


def test_dragging_a_slider_moves_everything_and_is_one_step_to_undo(visit):
    user = visit()
    expect(user.answer).to_have_text(OPENING)
    expect(user.page.locator("#empty-lake")).to_contain_text("1.149")
    expect(user.page.locator("#margin")).to_contain_text("fall 0.0942 before an empty lake shrinks")
    expect(user.page.locator("#source")).to_contain_text("reconstructed")
    expect(user.plot("biomass")).to_be_in_viewport(ratio=1)
    expect(user.slider("Growth halves at")).to_be_in_viewport()

    user.drag("Survival of class 2", 0.7, 0.9)
    written = user.page.locator("#survival-row-2").evaluate(
        "row => getComputedStyle(row, '::after').content"
    )
    value = float(user.box("Survival of class 2").input_value())
    assert written == f'"{value}"'
    assert value == pytest.approx(0.9, abs=0.02)
    expect_lake(user, [0.7, 0.7, value, 0.7] + [0.4] * 5)
    user.tab("Class table")
    expect(user.cell(2, "survival")).to_have_text(str(value))

    user.press("Undo")
    expect(user.answer).to_have_text(OPENING)
    expect(user.cell(2, "survival")).to_have_text("0.7")
    expect(user.page.locator("#undo")).to_be_disabled()
    user.press("Redo")
    expect(user.cell(2, "survival")).to_have_text(str(value))
    user.press("Reset")
    expect(user.answer).to_have_text(OPENING)


def test_the_keyboard_and_typed_values(visit):
    user = visit()
    meaning = user.page.locator(".indicator .explanation").first
    expect(meaning).to_be_hidden()
    for switch in ("Explain", "Type values"):
        user.page.get_by_role("button", name=switch, pressed=False).press("Enter")
    expect(meaning).to_be_visible()
    expect(user.page.locator("#survival-row-8 input[aria-label]")).to_be_visible()
    user.type("Survival of class 8", "0.006")
    user.type("Survival of class 1", "80%")
    user.slider("Cut to every survival").press("ArrowRight")
    user.slider("Growth halves at").press("Home")
    expect(user.box("Survival of class 8")).to_have_value("0.006")
    expect(user.box("Survival of class 1")).to_have_value("0.8")
    expect(user.box("Growth halves at")).to_have_value("0.1")
    survival = [0.7, 0.8, 0.7, 0.7, 0.4, 0.4, 0.4, 0.4, 0.006]
    expect_lake(user, survival, alpha=0.005, b_growth=0.01)
    user.page.keyboard.press("Control+z")
    expect(user.box("Growth halves at")).to_have_value("62.22")


def test_editing_cells_and_rows(visit):
    user = visit()
    user.tab("Class table")
    user.edit(4, "survival", "0,623")
    expect(user.slider("Survival of class 4")).to_have_attribute("aria-valuenow", "0.623")
    expect_lake(user, [0.7] * 4 + [0.623] + [0.4] * 4)

    user.tab("Class table")
    user.cell(8, "length").click()
    user.press("Add a class")
    expect(user.cell(9, "length")).to_have_text("336")
    expect(user.box("Survival of class 9")).to_have_value("0.4")
    user.cell(4, "length").click()
    for key in ("Tab", "Tab", "Enter"):
        user.page.keyboard.press(key)
    expect(user.cell(4, "length")).to_have_text("189.2")
    expect(user.box("Survival of class 9")).to_have_count(0)
    assert user.saved()["survival"] == [0.7] * 4 + [0.4] * 5


def test_a_bad_cell_is_marked_and_nothing_is_lost_even_by_a_reload(visit):
    user = visit()
    user.type("Years to run", "50")
    user.tab("Class table")
    user.edit(3, "survival", "80")
    for _ in range(2):
        expect(user.problems).to_contain_text("Survival of class 3 is 80, but must be a number")
        expect(user.page.locator(".bad-cell")).to_have_text("80")
        expect(user.box("Survival of class 3")).to_have_attribute("aria-invalid", "true")
        expect(user.page.locator("body.stale #answer")).to_have_text(OPENING)
        user.reload()
    user.edit(3, "survival", "0.8")
    expect(user.problems).to_be_empty()
    expect(user.page.locator(".bad-cell")).to_have_count(0)
    expect_lake(user, [0.7] * 3 + [0.8] + [0.4] * 5, steps=50)


def test_clicking_the_heat_map_sets_alpha(visit):
    user = visit()
    user.example("A stunted lake")
    expect(user.plot("sweep")).to_contain_text("α = 0.455304")
    user.choose("The paper's nine")
    user.click_plot("sweep", 0.57, 4, "yaxis2")
    expect(user.box("Cut to every survival")).to_have_value("0.56875")
    expect(user.answer).to_contain_text("collapses")
    expect(user.page.locator("#empty-lake")).to_contain_text("0.808")
    expect(user.plot("sweep")).to_contain_text("Now: α = 0.568")
    user.choose("Fine")
    user.click_plot("sweep", 0.2, 4, "yaxis2")
    expect_lake(user, fishdash.preset("sweep")["survival"], "sweep", alpha=0.2)


def test_clicking_the_outcome_map_moves_there(visit):
    user = visit()
    user.tab("Outcome map")
    user.click_plot("map", 0.9, 0.2)
    expect(user.answer).to_contain_text("stunted")
    here = user.traces("map")[-1]
    assert (here["x"][0], here["y"][0]) == pytest.approx((0.9, 0.2))
    expect_lake(user, [0.9] * 4 + [0.2] * 5)


def test_a_link_and_a_reload_hold_the_whole_state(visit):
    user = visit()
    user.example("Two stable states")
    user.choose("Stacked")
    user.type("Survival of class 4", "0.512")
    user.tab("Class table")
    user.type("Name of this scenario", "<img src=x> & Étang")
    user.tab("Why")
    saved, answer = user.download("Save"), user.answer.inner_text()
    assert "7,720" in answer

    other = visit(user.link())
    user.reload()
    for each in (user, other):
        expect(each.answer).to_have_text(answer)
        expect(each.page.locator("#equilibria")).to_contain_text("Unstable: a tipping point")
        expect(each.box("Survival of class 4")).to_have_value("0.512")
        assert each.download("Save") == saved


def test_bad_links_and_files_leave_the_work_and_a_good_file_opens(visit, url):
    user = visit()
    user.type("Cut to every survival", "0.05")
    work, link = user.answer.inner_text(), user.link()
    user.go(link[:-9])
    expect(user.page.get_by_text("The link is cut short or damaged")).to_be_visible()
    user.upload("Open", "mine.json", json.dumps(perch(b_growth=-1)).encode())
    expect(user.page.get_by_text("b_growth: Crowding is -1")).to_be_visible()
    expect(user.answer).to_have_text(work)

    user.upload("Open", "mine.json", json.dumps(perch([0.1] * 9)).encode("utf-16"))
    expect(user.answer).to_contain_text("collapses")
    expect(user.page.get_by_text("Could not open")).to_have_count(0)
    user.press("Undo")
    expect(user.answer).to_have_text(work)

    fresh = visit("#s=nonsense")
    expect(fresh.page.get_by_text("Could not open the link")).to_be_visible()
    expect(fresh.answer).to_have_text(OPENING)


def test_a_chart_downloads_as_pictures_and_numbers(visit):
    user = visit()
    menu = "Download: Total biomass"
    assert user.download(menu, "Picture (PNG)").startswith(b"\x89PNG")
    assert b"Total biomass" in user.download(menu, "Drawing (SVG)")
    table = pd.read_csv(io.BytesIO(user.download(menu, "Numbers (CSV)")))
    expected = fishdash.run(fishdash.preset("case_3"))["biomass"]
    np.testing.assert_allclose(table["biomass (kg)"] * 1000, expected)


def test_each_of_200_classes_has_a_slider(visit):
    user = visit()
    length = np.linspace(3, 300, 200)
    lake = perch([0.95] * 200, length=length.tolist(), fecundity=[0, *(length[1:] / 100) ** 3])
    user.upload("Open", "fine.json", json.dumps(lake).encode())
    user.press("17")
    user.slider("Survival of class 199").press("Home")
    assert user.saved()["survival"] == [0.95] * 199 + [0]


def test_a_failed_request_is_shown_and_sent_again(visit):
    user = visit()
    user.page.route("**/_fishdash/live", lambda route: route.abort())
    user.slider("Cut to every survival").press("End")
    expect(user.page.locator("#connection")).to_contain_text("Still trying")
    user.page.unroute("**/_fishdash/live")
    expect(user.answer).to_contain_text("collapses")
    expect(user.page.locator("#connection")).to_be_hidden()


def test_an_edited_example_can_be_chosen_again_and_back_returns_to_the_edit(visit):
    user = visit()
    user.type("Cut to every survival", "0.5")
    user.example("A lake that settles")
    expect(user.answer).to_have_text(OPENING)
    user.page.go_back()
    expect(user.answer).to_contain_text("collapses")


def test_a_dark_phone(visit):
    user = visit(viewport={"width": 375, "height": 700}, color_scheme="dark", has_touch=True)
    assert user.plot("biomass").evaluate("plot => plot.layout.paper_bgcolor") == "#1d252c"
    for tab in ("Cutting survival", "Outcome map", "Why", "Class table", "Overview"):
        user.tab(tab)
        assert user.page.evaluate("document.documentElement.scrollWidth") == 375
        expect(user.answer).to_be_in_viewport()
    user.press("Switch between light and dark")
    assert user.plot("biomass").evaluate("plot => plot.layout.paper_bgcolor") == "#ffffff"


def test_the_first_screen_shows_the_lake_its_run_the_heat_map_and_the_case(visit):
    user = visit()
    for part in ("#lake-drawing", "#biomass-frame", "#overview-frame", "#paper-case"):
        expect(user.page.locator(part)).to_be_in_viewport(ratio=1)
    painted = """canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)
        .data.filter((each, at) => at % 4 === 3 && each).length"""
    lake = user.page.locator("#lake-drawing")
    settled = lake.evaluate(painted)
    user.type("Cut to every survival", "-0.2")
    assert lake.evaluate(painted) > 1.5 * settled > 0
    user.type("Cut to every survival", "0.3")
    assert lake.evaluate(painted) == 0
