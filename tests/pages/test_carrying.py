"""What is asked when a fitted lake is carried to pages that already hold another."""

import pytest

import fishdash
from fishdash.scenario.catalogue import parse
from fishdash.scenario.files import from_link, to_link
from tests.pages.test_survey import shown

pytestmark = pytest.mark.usefixtures("no_repeated_work")

SURVEY = fishdash.preset("walleye_survey") | {"natural_mortality": None}
OTHER = SURVEY | {"name": "Another", "filter": {"Year": "2025"}}
LAKES = [name for name in fishdash.presets() if fishdash.preset(name)["model"] == "fishery"]


def carry(survey, there, act="carry"):
    return shown(survey, page="survey", action={"act": act, "value": there})


def on_its_page(link, page="fishery", **entries):
    """As the browser would then hold it."""
    lake = shown(fishdash.preset(LAKES[0]), page=page, action={"link": link})["opened"]
    for place, value in entries.items():
        *owners, key = place.split("__")
        (lake[owners[0]] if owners else lake)[key] = value
    return lake | shown(lake, page=page)["changes"]


@pytest.fixture(scope="module")
def link():
    return carry(SURVEY, None)["elsewhere"]["link"]


def answers(reply):
    return {label: from_link(each["link"]) for label, each in reply["question"]["answers"]}


@pytest.mark.parametrize("page", ["fishery", "survival"])
def test_nothing_is_asked_about_a_carried_lake_with_no_entries(link, page):
    assert "elsewhere" in carry(fishdash.preset("crappie_survey"), on_its_page(link, page))


@pytest.mark.parametrize("name", [LAKES[0], LAKES[-1]])
def test_an_example_is_asked_about_only_for_what_the_user_changed(name):
    link = to_link(parse(fishdash.preset(name)))
    assert "elsewhere" in carry(SURVEY, on_its_page(link, "survival"))
    reply = carry(SURVEY, on_its_page(link, question="Mine?"))
    assert reply["question"]["items"] == [["Question", "Mine?"]]


def test_each_entry_is_shown_with_its_value_and_kept_only_by_choice(link):
    entries = {
        "name": "Clear Lake",
        "natural_mortality": 0.21,
        "baseline__stocked": 400,
        "events": [{"name": "Winterkill", "die_off": 0.5, "years": 1}],
        "survival_change": {"young": 0.5, "by_size": [None, 0.6, None, None, None]},
        "goal": {"spr_floor": 0.45},
        "plausible__crowding": [0, 0.3],
        "entered__size_from": "harvested",
        "entered__fish": 2500,
    }
    reply = carry(OTHER, on_its_page(link, **entries), "carry_to_survival")
    items = dict(reply["question"]["items"])
    assert (items["Name"], items["Natural mortality, M"]) == ("Clear Lake", "0.21")
    assert items["Fish stocked a year, today"] == "400"
    assert items["The lake's size"] == "Fish kept a year: 2,500"
    assert "50% of the fish die at once" in items["Event"]
    assert "crowding from 0 to 0.3" in items["Plausible lakes"]
    assert len(items) == 8
    assert {each["path"] for _, each in reply["question"]["answers"]} == {"survival"}
    afresh, kept = answers(reply).values()
    assert afresh == from_link(carry(OTHER, None)["elsewhere"]["link"])
    assert (kept.name, kept.natural_mortality, kept.growth) == ("Clear Lake", 0.21, afresh.growth)
    assert (kept.management.stocked, kept.entered.fish) == (400, 2500)
    again = carry(SURVEY, on_its_page(to_link(kept)))
    assert dict(again["question"]["items"]).keys() == items.keys()


def test_entries_that_do_not_suit_the_new_lake_leave_only_a_fresh_start(link):
    entries = {"baseline__stocked": 400, "entered__size_from": "fish", "entered__fish": 50_000}
    there = on_its_page(link, **entries, entered__counted_from=600)
    reply = carry(fishdash.preset("crappie_survey"), there)
    assert list(answers(reply)) == ["Start afresh"]
    assert "cannot set the size of the lake" in reply["question"]["lines"][1]


def test_published_values_are_no_entry_of_the_users_and_go_with_either_answer():
    taken = SURVEY | {"entered": {"published": True}}
    link = carry(taken, None)["elsewhere"]["link"]
    assert "elsewhere" in carry(fishdash.preset("crappie_survey"), on_its_page(link))
    lakes = answers(carry(taken, on_its_page(link, question="Mine?"))).values()
    assert [lake.recruitment.compensation for lake in lakes] == [9.5, 9.5]
