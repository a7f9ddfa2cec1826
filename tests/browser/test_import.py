"""The dialog in which an upload is checked before it replaces anything."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import fishdash
from tests.support import DATA

FILES = DATA / "troubles" / "files"
LAYOUTS = DATA / "troubles" / "layouts"
SHAPES = DATA / "survey_shapes"
UPLOAD_A_SURVEY = "Upload a survey"
PHONE = {"viewport": {"width": 390, "height": 844}, "color_scheme": "dark", "has_touch": True}
NASTY = "<img src=x onerror=alert(1)>"


def findings(user):
    return [each["id"] for each in Axe().run(user.page, "dialog.import").response["violations"]]


def test_a_wrong_guess_is_corrected_before_anything_is_replaced(visit):
    user = visit("manage")
    user.tab("My lake")
    before = user.saved()
    table = (
        f"length,survival,fecundity,{NASTY}\n0.5,0.2,0,0.1\n6,0.5,0,0.3\n12,0.6,150,0.4\n"
    ).encode()
    user.upload("Upload my table", "lake.csv", table)
    expect(user.preview().get_by_role("cell", name=NASTY)).to_be_visible()
    user.page.keyboard.press("Escape")
    expect(user.preview()).to_be_hidden()
    assert user.saved() == before

    user.upload("Upload my table", "lake.csv", table)
    expect(user.preview().get_by_label("Unit of column length")).to_have_value("mm")
    user.label("Unit of column length", "cm")
    user.label(f"Role of column {NASTY}", "Survival")
    expect(user.preview().get_by_label("Role of column survival")).to_have_value("unused")
    user.accept_import()
    lake = user.saved()
    assert (lake["length"], lake["survival"]) == ([5, 60, 120], [0.1, 0.3, 0.4])
    user.press("Undo")
    assert user.saved() == before


@pytest.mark.parametrize("device", [{}, PHONE], ids=["laptop", "dark phone"])
def test_a_question_is_answered_by_keyboard(visit, device):
    user = visit("matrix", **device)
    user.tab("Rates")
    user.upload_files("Upload a table", FILES / "survivorship" / "life.csv")
    role = user.preview().get_by_label("Role of column survival")
    button = user.preview().get_by_role("button", name="Import", exact=True)
    expect(role).to_be_focused()
    expect(role).to_have_value("")
    expect(button).to_be_disabled()
    assert findings(user) == []

    with user.page.expect_response("**/_fishdash/live"):
        user.page.keyboard.type("Share a")
    expect(button).to_be_enabled()
    expect(role).to_be_focused()
    expect(role).to_have_value("survivorship")
    assert findings(user) == []
    button.press("Enter")
    expect(user.answer).to_contain_text("increases by 12")
    assert fishdash.run(user.saved())["lambda"] == pytest.approx(1.121972, abs=5e-7)


def test_a_question_offers_its_answers(visit):
    user = visit("vpa")
    user.upload_files("Upload catches and biology", FILES / "catch_layouts" / "year11.csv")
    with user.page.expect_response("**/_fishdash/live"):
        user.press("From 2011")
    user.accept_import()
    expect(user.answer).to_contain_text("In 2014")


def test_a_whole_folder_takes_one_click(visit):
    user = visit("vpa")
    user.upload_files("Upload a stock's folder", FILES / "whole_folder")
    expect(user.preview().get_by_label("Role of dw.dat")).to_have_value("unused")
    expect(user.preview()).to_contain_text("Not opened: scenario.json")
    expect(user.preview().get_by_role("button", name="Import", exact=True)).to_be_focused()
    assert findings(user) == []
    user.accept_import()
    stock = user.saved()
    assert (stock["catch"][0], stock["catch_weight"]) == (
        [820, 1430, 510, 130],
        [0.2, 0.7, 1.4, 2.3],
    )


def pointing(user, button="Point at its cells"):
    """Open the sheet's cells, and give a way to find one by its row and column."""
    user.press(button)
    grid = user.page.get_by_role("grid", name="All cells of")
    expect(grid).to_be_focused()
    return lambda row, column: grid.locator("tbody tr").nth(row).locator("td").nth(column)


@pytest.mark.parametrize("way", ["mouse", "keyboard", "finger"])
def test_a_refusal_leads_to_pointing_at_a_block(visit, way):
    user = visit("matrix", **(PHONE if way == "finger" else {}))
    user.tab("Rates")
    user.upload_files("Upload a table", LAYOUTS / "matrix_beside_projection" / "lab.xlsx")
    cell = pointing(user)
    if way == "mouse":
        cell(4, 3).drag_to(cell(1, 0))
    elif way == "finger":
        cell(1, 0).tap()
        cell(4, 3).tap()
    else:
        for key in ["ArrowDown", *["Shift+ArrowDown", "Shift+ArrowRight"] * 3]:
            user.page.keyboard.press(key)
    expect(user.page.get_by_role("textbox", name="Cells")).to_have_value("A2:D5")
    expect(user.page.get_by_role("gridcell", selected=True)).to_have_count(16)
    if way == "keyboard":
        assert findings(user) == []
        user.page.keyboard.press("Enter")
    else:
        user.press("Use these cells")
    expect(user.preview()).to_contain_text("A whole projection matrix for 4 stages.")
    user.accept_import()
    assert fishdash.run(user.saved())["lambda"] == pytest.approx(1.008096)


def test_choices_are_kept_for_the_next_file_until_they_are_forgotten(visit):
    user = visit("survey")
    fish = "species,pituus\n" + "".join(f"334,{30 + k}\n" for k in range(20))
    user.upload(UPLOAD_A_SURVEY, "2023.csv", fish.encode())
    user.label("Role of column pituus", "Length")
    with user.page.expect_response("**/_fishdash/live"):
        user.preview().get_by_label("Unit of column pituus").select_option("cm")
    user.label("Species of code 334", "Walleye")
    user.accept_import()

    user.reload()
    user.upload(UPLOAD_A_SURVEY, "2024.csv", f"{fish}334,61\n".encode())
    expect(user.preview()).to_contain_text("earlier choices for these headings are applied")
    user.accept_import()
    survey = user.saved()
    assert (survey["species"], survey["length_unit"]) == ("Walleye", "cm")

    user.upload(UPLOAD_A_SURVEY, "2025.csv", fish.encode())
    user.press("Forget them")
    expect(user.preview().get_by_label("Role of column pituus")).to_have_value("")
    kept = user.page.evaluate("localStorage.getItem('fishdash:tables')")
    assert "pituus" not in kept
    assert "Walleye" not in kept


def test_a_tally_is_chosen_among_the_pictures_by_keyboard(visit):
    user = visit("survey", color_scheme="dark")
    user.upload_files(UPLOAD_A_SURVEY, SHAPES / "wide_tally" / "by_gear.csv")
    shapes = user.preview().get_by_role("radiogroup", name="Shape of by_gear.csv")
    expect(shapes.get_by_role("radio", name="A row for each fish")).to_be_focused()
    user.page.keyboard.press("ArrowRight")
    expect(user.preview()).to_contain_text("295 fish, 200 to 600 mm")
    expect(shapes.get_by_role("radio", name="A tally")).to_be_focused()
    expect(user.preview().get_by_role("img", name="Fish by length")).to_be_visible()
    assert findings(user) == []
    user.accept_import()
    assert fishdash.run(user.saved())["fish"] == 295

    user.upload_files(UPLOAD_A_SURVEY, SHAPES / "wide_tally" / "by_gear.csv")
    expect(shapes.get_by_role("radio", name="A tally")).to_be_checked()


def test_a_new_shape_loses_nothing_that_was_said(visit):
    user = visit("survey")
    rows = "".join(f"{10 + k},{2 + k % 3},{k % 2}\n" for k in range(10))
    user.upload(UPLOAD_A_SURVEY, "lake.csv", f"length,count,x\n{rows}".encode())
    dialog = user.preview()

    def shape(name):
        dialog.get_by_role("radio", name=name).click()
        user.settle()

    user.label("Role of column x", "Age")
    user.label("Unit of column length", "inches")
    shape("Columns of lengths")
    expect(dialog.get_by_label("Unit of lake.csv")).to_have_value("in")
    user.label("Unit of lake.csv", "centimetres")
    shape("An age-length key")
    expect(dialog.get_by_label("Role of column x")).not_to_have_value("age")
    shape("Not used")
    shape("A row for each fish")
    expect(dialog.get_by_label("Role of column x")).to_have_value("age")
    expect(dialog).to_contain_text("29 fish, 10 to 19 cm")
    user.label("Role of column x", "Not used")
    shape("A tally")
    expect(dialog.get_by_label("Role of column x")).to_have_value("unused")
    user.accept_import()
    survey = user.saved()
    assert (survey["length_unit"], fishdash.run(survey)["fish"]) == ("cm", 29)


def test_a_file_of_ages_is_added_and_joined_to_the_lengths(visit):
    user = visit("survey")
    user.upload_files(UPLOAD_A_SURVEY, SHAPES / "two_files" / "lengths.csv")
    user.upload_files("Add a file", SHAPES / "two_files" / "aged.csv")
    user.press("Yes, join them")
    expect(user.preview()).to_contain_text("of them aged")
    user.accept_import()
    result = fishdash.run(user.saved())
    assert (result["fish"], result["ages"]) == (pytest.approx(400), list(range(1, 12)))
