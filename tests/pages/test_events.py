"""The page of events, and what the rules page says of settings that pass or reach no fish."""

import io
import json
import re

import numpy as np
import openpyxl
import pytest

import fishdash
from fishdash.model.fishery.outlook import Outlook
from fishdash.pages.events import rules, sentences
from fishdash.pages.events.layout import EVENTS
from fishdash.pages.fishery import caveats, reach, verdict
from fishdash.scenario import files
from tests.model.fishery.lakes import random_lake
from tests.model.fishery.test_plausible import lake_with
from tests.support import DATA, result_of
from tests.ui.client import after, post, shown, viewed, whole

pytestmark = pytest.mark.usefixtures("no_repeated_work")

CRAPPIE = fishdash.preset("crappie_limit")
SURVEYED = json.loads((DATA / "format_1/second_release/lake_from_walleye_survey.json").read_bytes())
LATE_RECRUITS = fishdash.preset("walleye_slot") | {"recruit_age": 4, "units": "imperial"}
WINTERKILL = {"name": "Winterkill", "die_off": 0.6, "years": 1}
SOME_LAKES = {"count": 30, "assumed": ["natural_mortality", "compensation", "crowding"]}


def said(reply, key):
    def words(part):
        if isinstance(part, dict):
            return (
                words(part["props"].get("children") or part["props"].get("data"))
                if "props" in part
                else json.dumps(part, ensure_ascii=False)
            )
        return " ".join(map(words, part)) if isinstance(part, list) else str(part or "")

    return words(next(props["children"] for at, props in reply["props"] if at == key))


def each_alone(lake):
    """The result of each plausible lake that lasts, as a scenario of its own."""
    drawn = result_of(lake).verdict.drawn
    for values in zip(*drawn.values(), strict=True):
        try:
            alone = lake_with(lake, **dict(zip(drawn, values, strict=True)))
            yield fishdash.run(alone | {"management": None})
        except fishdash.ScenarioError:
            continue


def points(values):
    return np.quantile(values, [0.05, 0.95], method="nearest")


def test_a_lasting_changes_headline_is_that_of_each_lake_run_alone():
    lake = CRAPPIE | {"plausible": SOME_LAKES, "events": [{"survival": 0.75, "young": 0.75}]}
    alone = list(each_alone(lake))
    levels = np.array(
        [
            x["with_events"]["baseline"]["long_run"]["biomass"]
            / x["baseline"]["long_run"]["biomass"]
            for x in alone
        ]
    )
    result = result_of(lake)
    share, low, high = map(float, re.findall(r"([\d.]+)%", sentences.headline(result)))
    assert 0 < share == pytest.approx(100 * np.mean(levels < 0.01), abs=1)
    assert [low, high] == pytest.approx(100 * points(1 - levels[levels >= 0.01]), abs=1.5)
    margins = np.maximum([x["with_events"]["baseline"]["margin"] for x in alone], 0)
    assert sentences.margins(result) == f"up to {100 * points(margins)[1]:.0f}%"


def test_a_passing_events_headline_is_that_of_each_lake_run_alone():
    event = {"die_off": 0.5, "from": 200, "first_year": 2, "years": 1}
    lake = CRAPPIE | {"plausible": SOME_LAKES | {"compensation": [8, 25]}, "events": [event]}
    alone = [x["with_events"]["baseline"] for x in each_alone(lake)]
    headline = sentences.headline(result_of(lake))
    fall = re.search(r"falls by (\d+)% to (\d+)%, and is lowest in year 2\.", headline).groups()
    back = re.search(r"today's between years (\d+) and (\d+)\.", headline).groups()
    lowest = np.array([x["lowest_biomass"] for x in alone])
    assert list(map(int, fall)) == pytest.approx(100 * points(1 - lowest), abs=1.5)
    assert list(map(int, back)) == pytest.approx(points([x["recovery_year"] for x in alone]), abs=1)
    assert headline.endswith("No plausible lake collapses.")


@pytest.mark.parametrize("seed", range(6))
def test_the_quick_lakes_are_near_the_exact_one(seed):
    events = [WINTERKILL | {"from": 200}, {"survival": 0.93}]
    lake, result = random_lake(seed, events=events, horizon=20)
    quick = result_of(lake).outlook.under(0).by_year["biomass"][-1, :21]
    exact = np.array(result["with_events"]["baseline"]["by_year"]["biomass"])
    assert quick == pytest.approx(exact / result["baseline"]["long_run"]["biomass"], abs=0.02)


def test_a_closure_after_a_kill_begins_with_it_and_brings_the_lake_back_sooner():
    lake = CRAPPIE | {"events": [WINTERKILL | {"first_year": 2}]}
    lake = viewed(after(lake, "survival", "add_rule", "0"), survival_tab="rules")
    closure = lake["comparisons"][0]
    assert (closure["first_year"], closure["years"], closure["capture_rate"]) == (2, 3, 0)
    answer = said(shown(lake, page="survival"), "answer")
    sooner, later = map(
        int, re.search(r"helps\..* year (\d+), rather than in year (\d+)", answer).groups()
    )
    assert 2 < sooner < later


def test_a_rule_that_saves_hardly_any_lake_is_not_said_to_help():
    hardly = {"keep": [[204.5, None]]}
    lake = CRAPPIE | {"events": [{"young": 0.2}], "management": hardly}
    assert "makes little difference" in rules.headline(result_of(lake), 1)


def test_a_lake_that_is_lowered_for_good_is_never_called_back():
    lake = CRAPPIE | {"events": [WINTERKILL, {"survival": 0.9}]}
    result = result_of(lake | {"management": {"capture_rate": 0, "years": 3}})
    assert "back" not in sentences.headline(result) + rules.headline(result, 1)
    assert "Back in year" not in rules.comparison(result)[0]
    held_down = result_of(CRAPPIE | {"events": [WINTERKILL], "management": {"newborn_kill": 0.5}})
    assert rules.comparison(held_down)[1][1][2].startswith("Over")


def test_a_kill_of_all_the_fish_says_that_the_young_are_spared():
    lake = LATE_RECRUITS | {"events": [WINTERKILL | {"die_off": 1}]}
    assert "under age 4 (about 15\u00a0inches), are taken to be spared" in said(
        shown(lake, page="survival"), "reason"
    )


def test_a_rule_that_stops_does_not_undo_a_change_that_lasts():
    lake = CRAPPIE | {"events": [{"survival": 0.95}], "management": {"capture_rate": 0, "years": 3}}
    assert "changes nothing for good" in rules.headline(result_of(lake), 1)


def offered(lake, page):
    """The first button under the headline, and the scenario once it is pressed."""
    (reason,) = (x["children"] for key, x in shown(lake, page=page)["props"] if key == "reason")
    text, button = reason[0]["props"]["children"]
    return (
        text,
        button["props"]["children"],
        after(lake, page, "take_offer", button["props"]["data-value"]),
    )


def test_a_removal_below_the_recruits_says_so_and_offers_the_young():
    removal = {"keep": [[380, None]], "removal_rate": 0.9, "removal_to": 254}
    text, offer, lake = offered(LATE_RECRUITS | {"management": removal}, "fishery")
    assert "reaches next to no fish. This lake's fish are first counted at age 4" in text
    years = -0.3 - np.log(1 - 254 / 650) / 0.2
    assert offer == "Kill 99.3% of the newborn instead"
    assert lake["management"]["newborn_kill"] == pytest.approx(1 - 0.1**years, abs=1e-4)
    assert lake["management"]["removal_rate"] == 0
    assert list(reach.of_rule(result_of(lake), 1)) == []


@pytest.mark.parametrize(
    ("change", "offer"),
    [
        ({"events": [{"survival": 0.1, "to": 254}]}, "Apply it to the young"),
        ({"events": [{"die_off": 0.5, "from": 2000}]}, "Start it at 2"),
        ({"events": [{"die_off": 0.5, "from": 450, "to": 450}]}, "Take away its upper limit"),
        ({"events": [{"survival": 0.5, "to": 450}]}, "Apply it to the young too"),
        ({"events": [{"survival": 0.5, "to": 450, "young": 0.7}]}, "Apply it to the young too"),
        ({"events": [{"die_off": 0.5, "years": 1, "every": 5}]}, "Repeat it for ever"),
        ({"survival_change": {"by_size": [0.1, None, None, None, None]}}, "Apply it to the young"),
    ],
)
def test_an_event_that_misses_offers_one_that_would_not(change, offer):
    _, button, lake = offered(LATE_RECRUITS | change, "survival")
    assert button.startswith(offer)
    assert list(reach.of_events(result_of(lake))) == []
    result = fishdash.run({key: lake[key] for key in lake.keys() - {"uncertainty"}})
    assert (
        result["with_events"]["baseline"]["long_run"]["fish"]
        < 0.99 * result["baseline"]["long_run"]["fish"]
    )


def test_a_limit_below_the_smallest_fish_caught_offers_one_that_binds():
    lake = CRAPPIE | {
        "baseline": CRAPPIE["baseline"] | {"keep": None},
        "recruitment": {"compensation": 30},
    }
    text, _, lake = offered(lake | {"management": {"keep": [[127, None]]}}, "fishery")
    assert "catch none under 6\u00a0inches" in text
    assert lake["management"]["keep"][0][0] > 152.4


def test_a_size_class_below_the_recruits_has_no_slider():
    props = {
        key: x for key, x in shown(LATE_RECRUITS, page="survival")["props"] if isinstance(key, str)
    }
    assert [props[f"survival-row-{k}"]["hidden"] for k in range(3)] == [False, True, False]
    names = [props[f"survival-name-{k}"]["children"] for k in (0, 2, 3)]
    assert names == ["Young (× now)", "9.84–15 in", "15–20.1 in"]


def test_each_illustration_is_marked_until_it_is_edited_and_the_twenty_first_is_refused():
    lake = CRAPPIE
    for kind in range(5):
        lake = after(lake, "survival", "add_event", str(kind))
        assert "an illustration" in said(shown(lake, page="survival"), "event-note")
    lake["events"][4]["survival"] = 0.9
    assert "illustration" not in said(shown(lake, page="survival"), "event-note")
    assert len(after(lake, "survival", "remove_event")["events"]) == 4
    full = shown(
        lake | {"events": [{}] * 20}, page="survival", action={"act": "add_event", "value": "0"}
    )
    assert "already 20 events" in full["notice"]["lines"][0]


def test_links_reports_workbooks_and_notebooks_hold_the_events():
    lake = SURVEYED | {"events": [WINTERKILL | {"name": "<b>=Kill", "from": 300}]}
    reply = shown(lake, page="survival")
    assert files.from_link(reply["link"]).to_dict()["events"][0]["from"] == 300
    analysis = fishdash.analyse(lake)
    assert analysis.headline == said(reply, "answer")
    assert analysis.table("trajectory").iloc[1, 1] < 70
    for page, first in (("survival", True), ("fishery", False)):
        html = post(lake, "download", page, file="report").get_json()["html"]
        assert "With “&lt;b&gt;=Kill”, biomass falls by" in html
        assert (html.index("If survival changes") < html.index("The verdict on each")) == first
    book = openpyxl.load_workbook(
        io.BytesIO(post(lake, "download", "survival", file="workbook").data)
    )
    assert book["Survival changes"]["A2"].value == "<b>=Kill"
    assert "changes to survival" in said(shown(lake, page="fishery"), "reason")


def test_good_and_bad_years_include_the_events_on_both_pages():
    lake = viewed(
        CRAPPIE | {"events": [WINTERKILL]}, tab="odds", survival_tab="odds", studied="biomass"
    )
    today = fishdash.run(CRAPPIE)["baseline"]["long_run"]["biomass"] / 453.59237
    for page in ("survival", "fishery"):
        middle = shown(lake, page=page)["figures"]["odds"]["data"][2]["y"]
        assert middle[0] == pytest.approx(0.4 * today, rel=0.1)


def test_a_drag_draws_the_lake_as_entered_and_leaves_the_bands_for_later():
    lake = fishdash.preset("crappie_survival")
    quick = whole(post(lake, page="survival", hurried=True))["figures"]["trajectory"]["data"]
    full = shown(lake, page="survival")["figures"]["trajectory"]["data"]
    assert (len(quick), len(full)) == (2, 6)
    assert quick[-1]["y"] == pytest.approx(full[-1]["y"], abs=0.1)


@pytest.mark.parametrize("seed", range(16))
def test_allowed_extremes_give_words_and_charts(seed):
    rng = np.random.default_rng(seed)

    def pick(*values):
        return values[rng.integers(len(values))]

    def event():
        kind = pick(
            {"die_off": 1},
            {"die_off": 0.3},
            {"survival": 0},
            {"survival": 100},
            {"young": 0},
            {"young": 100},
        )
        return (
            kind
            | pick({}, {}, {"from": 1e5}, {"to": 0}, {"to": 150})
            | pick({}, {"years": 1}, {"every": 3}, {"first_year": 30})
        )

    lake, _ = random_lake(
        seed, plausible={"count": 4, "assumed": pick([], ["compensation", "crowding"])}
    )
    lake |= {"events": [event(), event()], "uncertainty": {"runs": 3}}
    lake |= {"survival_change": {"alpha": pick(0, 0, 0, -1, 1), "by_size": [pick(0, 1, None)] * 5}}
    lake["management"] |= pick({}, {"years": 2})
    assert fishdash.run(lake)["with_events"]["baseline"]["outcome"]
    for tab in EVENTS.tabs:
        reply = shown(viewed(lake, survival_tab=tab), page="survival", mathematics=True)
        assert reply["problems"] == []
        assert not re.search(r"\b(nan|inf|undefined)\b", json.dumps(reply["props"]))
    assert "X-File-Name" in post(lake, "download", "survival", file="workbook").headers


def test_the_rules_page_first_says_how_the_lake_stands():
    def standing(rate, **more):
        today = CRAPPIE["baseline"] | {"capture_rate": rate, **more}
        lake = CRAPPIE | {"baseline": today, "recruitment": {"form": "constant"}}
        return said(shown(lake, page="fishery"), "standing")

    assert re.search(r"is not overfished for spawning.*is not overfished for growth", standing(0.1))
    assert re.search(
        r"is overfished for spawning.*is overfished for growth", standing(0.8, keep=None)
    )
    assert standing(0) == "Today nobody fishes this lake, so it is not overfished."


@pytest.mark.parametrize("rate", [0.2, 0.35, 0.5, 0.7])
def test_a_lake_is_overfished_for_growth_where_less_fishing_yields_more_per_recruit(rate):
    lake = CRAPPIE | {"recruitment": {"form": "constant"}, "crowding": 0}
    lake |= {"baseline": {"capture_rate": rate, "vulnerable_length": 150}}
    result = result_of(lake | {"management": {"capture_rate": rate - 0.02}})
    today, eased = result.managed.measures["yield"]
    assert result.managed.model.growth_overfished()[0] == (eased > today)


def test_a_rule_that_stops_is_told_by_its_trough_and_return():
    removal = {"keep": CRAPPIE["baseline"]["keep"], "removal_rate": 0.6, "years": 1}
    lake = CRAPPIE | {"management": removal, "horizon": 40, "plausible": {"count": 1}}
    result = fishdash.run(lake)
    share = (
        np.array(result["managed"]["by_year"]["biomass"])
        / result["baseline"]["long_run"]["biomass"]
    )
    back = np.flatnonzero(share < 0.95)[-1] + 1
    reply = shown(lake, page="fishery")
    assert f"falls by {1 - share.min():.0%}, and is lowest in year {share.argmin()}" in said(
        reply, "answer"
    )
    assert f"within 5% of today's in year {back}" in said(reply, "answer")
    table = said(reply, "comparison")
    assert f"back in year {back}" in table
    assert not re.search("Stops|long run", table + said(reply, "answer"))


def test_bigger_fish_are_not_claimed_while_the_largest_become_fewer():
    result = result_of(CRAPPIE)
    assert result.verdict.spread(1, "psd").middle > 0 > result.verdict.spread(1, "psd_m").middle
    assert "bigger" not in verdict.headline(result, 1)
    assert "probably a smaller share over 12\u00a0inches" in verdict.headline(result, 1)


@pytest.mark.parametrize("seed", range(12))
def test_a_screens_sentences_and_its_chart_agree(seed):
    lake = SURVEYED | {"management": {"keep": [[330 + 40 * seed, None]]}}
    if seed > 3:
        lake, _ = random_lake(seed, plausible=SOME_LAKES, units="imperial")
        lake["comparisons"] = [lake["baseline"] | {"bag_limit": 1}]
    for place in result_of(lake).managed.places[1:]:
        reply = shown(viewed(lake, tab="unknowns", rule=place), page="fishery")
        reason = said(reply, "reason")
        assert not (
            "No unknown makes much" in reason and re.search("hangs on|Other guesses", reason)
        )
        if first := re.search(r"([A-Z][a-z' ]+) does most to decide", reason):
            assert reply["figures"]["scans"]["layout"]["xaxis"]["title"]["text"].startswith(
                first[1]
            )
        words = json.dumps(
            shown(viewed(lake, rule=place), page="fishery")["props"], ensure_ascii=False
        )
        assert not re.search(r"\bin in\b", words)


def test_growth_is_in_the_chart_when_it_does_most():
    known = {"count": 100, "assumed": [], "capture_rate": [0.349, 0.351]}
    result = result_of(SURVEYED | {"plausible": known})
    assert caveats.explanation(result, 1, "yield").decides.startswith("Growth does most")
    scanned = result.verdict.scan(1, "yield", "growth")
    assert np.ptp(scanned) > 0.01


def test_the_goal_takes_a_biomass_with_a_thousands_comma():
    lake = CRAPPIE | {"goal": {"target": "biomass", "biomass": "7,500 lb"}}
    assert result_of(lake).scenario.goal.biomass == pytest.approx(7500 * 453.59237)


CLOSED = {"name": "Closed", "capture_rate": 0, "years": 3}


def test_a_closure_before_the_kill_offers_to_begin_with_it():
    lake = CRAPPIE | {"events": [WINTERKILL | {"first_year": 3}], "management": CLOSED}
    _, button, lake = offered(viewed(lake, survival_tab="rules"), "survival")
    assert (button, lake["management"]["first_year"]) == ("Begin it in year 3", 3)


def test_a_closures_report_is_about_biomass_and_says_that_nobody_fishes(tmp_path):
    lake = CRAPPIE | {"events": [WINTERKILL], "management": CLOSED, "plausible": SOME_LAKES}
    fishdash.analyse(lake).report(tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text()
    assert "Biomass under “Closed”, by each unknown" in text
    assert "No fishing; for 3 years." in text


def test_the_margin_is_set_against_todays():
    lake = CRAPPIE | {"events": [{"survival": 0.85}], "plausible": SOME_LAKES}
    then, today = (
        fishdash.run(each)["with_events"]["baseline"]["margin"]
        for each in (lake, lake | {"events": []})
    )
    found = re.search(
        r"(\d+)% as entered, against (\d+)% today", said(shown(lake, page="survival"), "margin")
    )
    assert list(map(int, found.groups())) == pytest.approx([100 * then, 100 * today], abs=1)


def test_a_lake_is_calibrated_again_only_when_it_has_changed():
    model = result_of(CRAPPIE).managed.model
    assert result_of(CRAPPIE | {"events": [WINTERKILL]}).managed.model is model
    assert result_of(CRAPPIE | {"crowding": 0.123}).managed.model is not model
    unfished = CRAPPIE["baseline"] | {"capture_rate": 0}
    assert result_of(CRAPPIE | {"baseline": unfished}).managed.model is not model
    assert not len(model.events)


@pytest.mark.parametrize("event", [WINTERKILL, {"survival": 100}, {"survival": 0.01, "years": 9}])
def test_many_lakes_in_single_precision_follow_one_in_double(event):
    result = result_of(CRAPPIE | {"events": [event], "plausible": SOME_LAKES})
    alone = result.managed.with_events.quick_model
    exact = Outlook(alone, alone.baseline, 20).by_year["biomass"][0, :20]
    assert result.outlook.under(0).by_year["biomass"][-1, :20] == pytest.approx(exact, rel=3e-3)


def test_a_first_event_clears_an_examples_survivals_but_never_the_users():
    example = fishdash.preset("crappie_survival")
    assert not any(after(example, "survival", "add_event", "0")["survival_change"]["by_size"])
    own = example | {"survival_change": {"by_size": [0.5, 0.55, None, None, None]}}
    assert after(own, "survival", "add_event", "0")["survival_change"]["by_size"][0] == 0.5
