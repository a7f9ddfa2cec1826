"""One lake's entries reach another's advice only when the user says so."""

import re

from harness import PHONE
from playwright.sync_api import expect

from tests.browser.driver import serious_findings
from tests.model.survey.surveys import caught


def csv(**lakes):
    lines = ["Lake,Length (mm),Age"]
    for name, seed in lakes.items():
        fish = caught(seed, 600)
        pairs = zip(fish["length"], fish["age"], strict=True)
        lines += [f"{name},{length:.0f},{age:.0f}".replace("nan", "") for length, age in pairs]
    return "\n".join(lines).encode()


def leave(user, press, to):
    with user.page.expect_navigation(url=re.compile(to)):
        press()
    return user.settle()


def enter_and_go_back(user):
    leave(user, user.page.get_by_role("button", name="Try a rule on this lake").click, "/fishery")
    user.page.evaluate(
        """() => {
          fishdash.draft.set(["name"], "Clear Lake");
          fishdash.draft.set(["question"], "Is 480 too high?");
          fishdash.draft.set(["baseline", "stocked"], 400);
          fishdash.draft.set(["natural_mortality"], 0.21);
        }"""
    )
    user.settle().type("Keep from", "480")
    user.page.go_back()
    return user.settle().page.get_by_role("dialog", name="Keep your earlier entries?")


def test_another_file_of_a_like_name_starts_afresh_by_keyboard_and_undo_returns(visit):
    user = visit("survey")
    user.upload("Upload a survey", "Walleye (Clear Lake).csv", csv(Clear=1))
    user.accept_import()
    dialog = enter_and_go_back(user)
    user.upload("Upload a survey", "Walleye (Mud Lake).csv", csv(Mud=2))
    user.accept_import()
    carry = user.page.get_by_role("button", name="Try a rule on this lake")
    carry.press("Enter")
    expect(dialog.get_by_role("definition")).to_have_text(
        ["Clear Lake", "Is 480 too high?", "480\u00a0mm minimum", "400", "0.21"]
    )
    assert not serious_findings(user, "#question-dialog")
    user.page.keyboard.press("Escape")
    expect(carry).to_be_focused()
    carry.press("Enter")
    expect(dialog.get_by_role("button", name="Start afresh")).to_be_focused()
    lake = leave(user, lambda: user.page.keyboard.press("Enter"), "/fishery").saved()
    assert "Mud Lake" in lake["survey"]["title"]
    assert (lake["baseline"]["stocked"], lake.get("question")) == (0, None)
    user.press("Undo")
    assert user.saved()["question"] == "Is 480 too high?"


def test_another_filter_on_a_phone_keeps_the_entries_when_told_to(visit):
    user = visit("survey", **PHONE)
    user.upload("Upload a survey", "walleye.csv", csv(Clear=1, Mud=2))
    user.accept_import()
    user.notice().get_by_role("button").click()
    user.select("Lake", "Clear")
    dialog = enter_and_go_back(user)
    user.select("Lake", "Mud")
    user.press("Change survival on this lake")
    expect(dialog).to_contain_text(re.compile("for “walleye.csv .Lake: Clear.”.*Lake: Mud"))
    keep = dialog.get_by_role("button", name="Keep them")
    expect(keep).to_be_in_viewport(ratio=1)
    lake = leave(user, keep.tap, "/survival").page.evaluate("fishdash.draft.good()")
    assert "Lake: Mud" in lake["survey"]["title"]
    assert (lake["name"], lake["natural_mortality"]) == ("Clear Lake", 0.21)
