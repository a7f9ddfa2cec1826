from playwright.sync_api import expect

import fishdash
from fishdash.figures.format import against_one, number


def test_sliders_the_needed_rate_and_a_link(visit):
    user = visit("matrix")
    growth = user.page.locator("#lambda .reading")
    expect(user.answer).to_have_text(
        "The population increases by 4.1% a year, doubling every 17 years."
    )
    user.example("Invading lionfish")
    user.slider("Adult stays").press("Home")
    expect(user.box("Adult stays")).to_have_value("0")
    user.drag("Adult stays", 0.1, 0.9)
    expect(growth).to_have_text(against_one(fishdash.run(user.saved())["lambda"]))

    user.tab("What matters")
    # At λ = 1, the adults' deaths equal the young that reach them.
    needed = 1 - 35315 * 3e-5 * 0.071 / (1 - 0.777)
    expect(user.page.locator("#needed")).to_contain_text(f"” must be {number(needed, 5)}")
    user.press("Use the value found")
    expect(user.answer).to_have_text("The population holds steady.")
    other = visit(user.link())
    expect(other.answer).to_have_text("The population holds steady.")
    other.tab("A few founders")
    expect(other.page.locator("#founders-answer")).to_contain_text("certain to die out")


def test_typing_pasting_and_uploading_a_matrix(visit):
    user = visit("matrix")
    user.tab("Rates")
    user.select("Given as", "Survival and fecundity")
    expect(user.page.locator("#r0 .reading")).to_have_text("1.106")
    user.edit(1, "c1", "0.9", "#survival-grid")
    expect(user.problems).to_contain_text("Column 2 of survival sums to 1.267799811")
    user.press("Undo")
    user.page.get_by_role("button", name="Add a stage").first.click()
    expect(user.cell(5, "c5", "#fecundity-grid")).to_have_text("0")
    expect(user.problems).to_be_empty()

    user.select("Given as", "One whole matrix")
    user.paste(0, "c0", "\ta\tb\tc\na\t0\t0\t6\nb\t0,5\t0\t0\nc\t0\t0,5\t0", grid="#matrix-grid")
    user.accept_import()
    expect(user.answer).to_contain_text("never settles, but repeats every 3 years")
    expect(user.page.locator("#r0")).to_contain_text("Undefined")
    user.upload("Upload a table", "life.csv", b"age;survival;births\n0;50%;0\n1;0;4\n")
    user.accept_import()
    expect(user.answer).to_contain_text("increases by 100% a year")


def test_jensens_two_forms(visit):
    user = visit("matrix")
    user.example("Jensen's recruited-fish model")
    user.type("Lag", "3")
    egg_model = against_one(fishdash.run(fishdash.preset("jensen_eggs"))["lambda"])
    expect(user.page.locator("#lambda .reading")).to_have_text(egg_model)
    user.choose("Egg stage")
    user.tab("Life cycle")
    expect(user.page.locator("#written-out")).to_contain_text("× reproduction matrix")
    user.tab("Yield")
    expect(user.page.locator("#yield-caption")).to_contain_text("overstates the catch by 35%")


def test_open_takes_a_table_to_the_import_step(visit):
    table = {"name": "life.csv", "mimeType": "text/csv", "buffer": b"age,px,mx\n0,0.5,0\n1,0,4\n"}
    user, other = visit("matrix"), visit("fishery")
    for each in (other, user):
        each.page.bring_to_front()
        each.reveal("Open")
        with each.page.expect_file_chooser() as chooser:
            each.page.get_by_role("button", name="Open", exact=True).click()
        chooser.value.set_files(table)
    user.press("Import")
    expect(user.answer).to_contain_text("increases by 100% a year")
    expect(other.page.get_by_text("scenario has no table to import")).to_be_visible()
