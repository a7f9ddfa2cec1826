import pytest
from playwright.sync_api import expect

import fishdash
from fishdash.figures.format import number


def test_a_catch_has_two_answers_or_none(visit):
    user = visit("stock")
    expect(user.answer).to_contain_text("The stock is overfished")
    user.select("I know", "Its catch")
    user.type("Equilibrium catch", "4000")
    result = fishdash.run(user.saved())
    expect(user.page.locator("#reason")).to_contain_text(
        f"An F of {number(result['other_solutions'][0]['apical_f'])} gives it too"
    )
    marks = {trace["name"]: trace["x"][0] for trace in user.traces("yield")}
    assert (marks["Now"], marks["Fmsy"]) == pytest.approx(
        (result["apical_f"], result["reference_points"]["fmsy"])
    )
    user.slider("Equilibrium catch").press("End")
    expect(user.answer).to_contain_text(
        f"The most is {number(result['reference_points']['msy'])} t"
    )

    most = user.answer.inner_text()
    user.select("Given by", "α and K")
    expect(user.page.locator("#curve-formula")).to_have_text("R = α S / (1 + S / K)")
    expect(user.answer).to_have_text(most)
    user.type("Recruits per spawner, α", "0.001")
    expect(user.problems).to_contain_text("cannot replace itself")
    user.press("Undo")
    user.select("Given by", "Steepness and R0")
    assert float(user.box("Steepness").input_value()) == pytest.approx(0.55, rel=1e-5)

    user.press("Add a fleet")
    user.select("Selectivity", "A table")
    user.tab("Ages")
    user.edit(0, "selectivity", "0.9")
    user.press("Add an age")
    user.type("Last age", "8")
    user.press("Make the table")
    scenario = user.saved()
    assert (len(scenario["weight"]), scenario["fleets"][1]["selectivity"][0]) == (8, 0.9)
    expect(user.problems).to_be_empty()
