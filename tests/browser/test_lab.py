from playwright.sync_api import expect


def test_the_lab(visit):
    user = visit("lab")
    expect(user.answer).to_have_text("From all 15 starts, the lake settles at 61.3\u00a0kg.")
    user.example("Thirty starts, two limits")
    assert user.traces("starts")[-1]["name"] == "Tipping point: 287\u00a0kg"
    assert user.download("Download the table").decode().count("Settles at") == 30

    user.example("There and back")
    expect(user.answer).to_contain_text("depends on the start from 0.924")
    user.select("Vary", "Survival of class 3")
    expect(user.answer).to_contain_text("As the survival of class 3 rises")

    user.tab("The paper's figures")
    user.choose("Fig. 3")
    expect(user.page.locator("#printed")).to_contain_text("0.7072580.707258none")

    user.example("200,000 random lakes")
    expect(user.answer).to_contain_text("Of the first 5,000 random lakes")
    assert user.traces("trials")
    for button in ("Run", "Cancel", "Run"):
        user.press(button)
    expect(user.answer).to_contain_text("722 (0.36%) break the conjecture", timeout=60_000)
    user.settle()
    rings = user.traces("trials")[-1]
    leftmost = rings["x"].index(min(rings["x"]))
    user.page.mouse.click(*user.hover_plot("trials", rings["x"][leftmost], rings["y"][leftmost]))
    expect(user.page.locator("#paper-case")).to_contain_text("differs")
    expect(user.page.locator("#empty-lake")).to_contain_text(f"{rings['x'][leftmost]:.3f}")
    user.page.go_back()
    expect(user.answer).to_contain_text("722 (0.36%)")
