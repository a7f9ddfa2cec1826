import json

from playwright.sync_api import expect

import fishdash
from fishdash.figures.format import number


def test_building_a_stock_and_opening_it_from_another_page(visit):
    user = visit("equilibrium")
    expect(user.answer).to_have_text(
        "The stock settles at 18,700 fish, with 7,040 recruits a year."
    )
    user.type("Fishing, F", "1.5")
    expect(user.answer).to_contain_text("The stock collapses")
    user.tab("Categories")
    user.press("Add a region")
    user.edit(1, "fishing", "0")
    user.edit(1, "c0", "0.2", "#movement-grid")
    user.select("Count them", "Apart")
    user.select("Categories are", "Sizes × sexes")
    user.edit(2, "c0", "0", "#growth-grid")
    scenario = user.saved()
    result = fishdash.run(scenario)
    assert scenario["structure"]["regions"]["movement"] == [[0, 0], [0.2, 0]]
    assert len(result["population"]) == 24
    expect(user.answer).to_contain_text(f"{number(result['recruits'])} recruits")

    user.select("Categories are", "A matrix that I give")
    user.tab("From any start")
    user.select("Start from", "Numbers that I type")
    user.edit(3, "initial", "5000")
    assert user.traces("approach")[0]["y"][0] > 5000 * 1.5 * 0.9
    answer = user.answer.inner_text()

    saved, other = json.dumps(user.saved()).encode(), visit()
    other.reveal("Open")
    with other.page.expect_file_chooser() as chooser:
        other.page.get_by_role("button", name="Open", exact=True).click()
    chooser.value.set_files({"name": "a.json", "mimeType": "text/plain", "buffer": saved})
    expect(other.answer).to_have_text(answer)


def test_a_row_can_be_added_before_the_grid_has_loaded(visit):
    user, held = visit("equilibrium"), []
    user.page.route("**/dash_ag_grid.*", lambda route: held.append(route))
    user.tab("Categories")
    user.press("Add a region")
    held[0].continue_()
    expect(user.cell(1, "fishing")).to_be_visible()
