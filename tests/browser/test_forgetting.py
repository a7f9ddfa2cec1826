"""What a shared computer keeps of its last user."""

import json
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

import fishdash
from fishdash.scenario import catalogue, files
from fishdash.tables.catalogue import main_table
from fishdash.tables.upload import Upload
from tests.browser.driver import Driver, serious_findings

SURVEY = {"format": 1, "model": "survey", "name": "Secret Lake"}
ROWS = """() => new Promise((done) => {
  const opening = indexedDB.open("fishdash");
  opening.onsuccess = () => {
    const all = opening.result.transaction("rows").objectStore("rows").getAll();
    all.onsuccess = () => done(all.result);
  };
})"""
STORED = "JSON.stringify([{ ...localStorage }, { ...sessionStorage }, history.state])"


def saved_survey():
    table = main_table("survey")
    upload = Upload([("fish.csv", b"Length (mm)\n310\n420\n365\n")], limits=table.limits)
    return SURVEY | table.read(catalogue.parse(SURVEY), upload)[0]


def name_in_address(user):
    return files.from_link(user.page.url.partition("#s=")[2]).name


def test_rows_expire_after_a_week_and_forgetting_reaches_every_tab_and_back(visit):
    survey = saved_survey()
    lake = catalogue.parse(fishdash.preset("case_3") | {"name": "Secret Pond"})
    user = visit(f"#s={files.to_link(lake)}", shared=False)
    page, addresses = user.page, []
    home = page.url.partition("#")[0]
    page.on("framenavigated", lambda frame: addresses.append(frame.url))
    with page.expect_navigation(url="**/survey*"):
        user.upload("Open", "survey.json", json.dumps(survey).encode())
    user.settle().page.wait_for_url("**/survey#s=*")
    assert page.evaluate(ROWS) == [survey["rows"]]
    assert survey["rows"] not in page.evaluate(STORED)
    links = filter(None, (each.partition("#s=")[2] for each in addresses))
    assert not any(files.from_link(link).to_dict().get("rows") for link in links)

    # A tab that stays open has them for six days.
    page.clock.set_system_time(datetime.now(UTC) + timedelta(days=6))
    assert user.saved()["rows"] == survey["rows"]
    # Opening any page removes them after seven, and the open tab sends them no more.
    page.clock.set_system_time(datetime.now(UTC) + timedelta(days=7, minutes=1))
    other = Driver(page.context.new_page()).go(f"{home}#s={files.to_link(lake)}")
    assert other.page.evaluate(ROWS) == []
    page.evaluate("fishdash.live.request()")
    expect(user.problems).to_contain_text("Import their file again")
    expect(user.notice().filter(has_text="keeps a survey's fish for a week")).to_be_visible()

    user.upload("Open", "survey.json", json.dumps(survey).encode())
    page.evaluate("""() => {
      fishdash.shelf.keep({ title: "Secret lesson", link: ".a" });
      fishdash.firstAnswers.answer("lesson", 0, "Secret answer");
      localStorage["fishdash:tables"] = '{"Secret column": []}';
      localStorage.neighbour = "kept";
    }""")
    user.press("Forget my data")
    assert serious_findings(user, "dialog.question") == []
    user.press("Cancel")
    assert page.evaluate(ROWS) == [survey["rows"]]

    user.press("Forget my data")
    page.get_by_role("button", name="Forget it all").click()
    for tab in (user, other):
        expect(tab.notice()).to_contain_text("Your data has been forgotten", timeout=60_000)
        tab.settle().page.wait_for_url("**/*#s=*")
        assert "Secret" not in tab.page.evaluate(STORED) + name_in_address(tab)
    assert (page.evaluate(ROWS), page.evaluate("localStorage.neighbour")) == ([], "kept")

    with page.expect_navigation(url=lambda address: "/survey" not in address):
        page.evaluate("setTimeout(() => history.go(-navigation.currentEntry.index), 100)")
    user.settle().page.wait_for_url(f"{home}#s=*")
    assert "Secret" not in page.evaluate(STORED) + name_in_address(user)
