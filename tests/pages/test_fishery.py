"""The fishery page's forms, its verdict, and its report."""

import base64
import gc
import io
import json
import math
import re

import numpy as np
import openpyxl
import pytest

import fishdash
from fishdash.model.fishery.managed import Fishery
from fishdash.pages.fishery import caveats, verdict
from fishdash.pages.fishery.layout import FISHERY
from tests.model.fishery.lakes import CRAPPIE, random_lake
from tests.model.fishery.test_plausible import lake_with
from tests.support import refusal, result_of
from tests.ui.client import post, shown, viewed, whole


def typed(lake, **forms):
    """The scenario once the page has applied some forms."""
    lake = lake | {"entered": lake.get("entered", {}) | forms}
    reply = shown(lake, page="fishery")
    assert reply["problems"] == []
    return lake | reply["changes"]


def warned(result):
    return " ".join(caveats.explanation(result, 1, "yield").warnings)


def today(lake):
    return fishdash.run(lake)["baseline"]["long_run"]


def test_natural_mortality_in_each_form():
    expected = {
        "annual": -math.log(0.75),
        "hamel_cope": 5.4 / 12,
        "then_age": 4.899 * 12**-0.916,
        "then_growth": 4.118 * 0.374**0.73 * 35.3**-0.33,
    }
    for form, rate in expected.items():
        lake = typed(CRAPPIE, mortality_from=form, annual_mortality=0.25, oldest_seen=12)
        assert lake["natural_mortality"] == pytest.approx(rate)
        assert typed(lake, mortality_from="annual")["natural_mortality"] == pytest.approx(rate)


def test_weight_in_pounds_and_inches():
    lake = typed(CRAPPIE, weight_from="a", a=2.4e-4, weight_units="lb,in")
    pounds = 10 ** lake["weight"]["log10_a"] * 254**3.332 / 453.59237
    assert pounds == pytest.approx(2.4e-4 * 10**3.332)


def test_a_tagging_studys_exploitation_is_the_share_of_legal_fish_taken_home():
    # With one age, all of it legal, the recruits are the tagged fish.
    anglers = {"voluntary_release": 0.3, "release_mortality": 0.2, "bag_limit": 2}
    lake = CRAPPIE | {"oldest_age": 2, "recruitment": {"form": "constant"}, "baseline": anglers}
    lake = typed(
        lake | {"trips": {"legal_catch": 3}}, fishing_from="exploitation", exploitation=0.25
    )
    assert today(lake)["harvested"] == pytest.approx(250)
    reply = shown(lake | {"entered": lake["entered"] | {"exploitation": 0.95}}, page="fishery")
    assert "could take at most" in reply["problems"][0]["message"]


@pytest.mark.parametrize(
    ("known", "form"),
    [("harvested", "fish"), ("fish", "fish"), ("yield", "mass"), ("biomass", "mass")],
)
def test_the_size_of_a_stocked_lake_from_what_is_known(known, form):
    lake = CRAPPIE | {"baseline": CRAPPIE["baseline"] | {"stocked": 200}}
    assert today(typed(lake, size_from=known, **{form: 7e5}))[known] == pytest.approx(7e5)


def test_a_key_changed_in_a_saved_file_overrules_its_forms():
    lake = typed(CRAPPIE, mortality_from="then_age", fishing_from="exploitation", size_from="yield")
    lake |= {"natural_mortality": 0.2, "recruits": 77, "weight": {"log10_a": -5, "b": 3}}
    lake["baseline"] = lake["baseline"] | {"capture_rate": 0.1}
    file = base64.b64encode(json.dumps(lake).encode()).decode()
    opened = shown(CRAPPIE, page="fishery", action={"file": file})["opened"]
    assert today(typed(opened)) == today(lake)


def test_a_lake_that_cannot_last_can_be_mended_by_a_form():
    lake = typed(CRAPPIE, mortality_from="annual") | {"recruitment": {"compensation": 3}}
    reply = shown(lake, page="fishery", fallback=CRAPPIE)
    assert reply["problems"][0]["path"] == ["recruitment", "compensation"]
    assert typed(lake, annual_mortality=0.6)["natural_mortality"] == pytest.approx(-math.log(0.4))


def test_a_species_gives_its_size_classes_in_the_users_units():
    lake = {k: v for k, v in CRAPPIE.items() if not k.endswith("_length")} | {"species": "Walleye"}
    assert result_of(lake).scenario.memorable_length == 630
    assert result_of(lake | {"units": "imperial"}).scenario.memorable_length == 25 * 25.4
    assert refusal(lake | {"species": "Cod"}).startswith(
        'species: There are no size classes for "Cod"'
    )


def test_a_bag_limit_needs_the_catch_of_a_trip():
    assert refusal(CRAPPIE | {"management": {"bag_limit": 5}}).startswith(
        "trips: A bag limit needs"
    )


CLAIMS = {
    r"leaves more (and bigger |but smaller )?fish in every": ("fish", 1),
    r"leaves fewer (and smaller |but bigger )?fish in every": ("fish", -1),
    r"bigger (fish in every|ones in all)": ("psd", 1),
    r"smaller (fish in every|ones in all)": ("psd", -1),
    r"Anglers keep (?!about as)[^.]* more\.": ("harvested", 1),
    r"Anglers keep (?!about as)[^.]* fewer\.": ("harvested", -1),
    r"Yield rises": ("yield", 1),
    r"Yield falls": ("yield", -1),
    r"Yield (could go either way|probably)": ("yield", 0),
}


@pytest.mark.parametrize("seed", range(10))
def test_the_headline_holds_when_each_lake_is_run_alone(seed):
    ranges = {
        "count": 12,
        "assumed": ["natural_mortality", "capture_rate", "compensation", "crowding"],
    }
    lake, _ = random_lake(seed, plausible=ranges, horizon=10)
    result, ways = result_of(lake), {key: set() for key, _ in CLAIMS.values()}
    drawn = result.verdict.drawn
    for values in zip(*drawn.values(), strict=True):
        try:
            found = result_of(
                lake_with(lake, **dict(zip(drawn, values, strict=True)))
            ).managed.measures
        except fishdash.ScenarioError:
            continue
        for key, seen in ways.items():
            seen.add(np.sign(found[key][1] - found[key][0]))
    headline = verdict.headline(result, 1).replace("slightly ", "")
    claims = [claim for words, claim in CLAIMS.items() if re.search(words, headline)]
    assert claims, headline
    for key, way in claims:
        assert ways[key] == ({way} if way else {-1, 1}), headline


def test_an_assumption_that_would_overturn_the_headline_is_named():
    lake = fishdash.preset("crappie_limit") | {"crowding": 0.045, "plausible": {"count": 1}}
    result = result_of(lake)
    assert "Yield rises" in verdict.headline(result, 1)
    lake["baseline"]["release_mortality"] = 0.2
    assert fishdash.run(lake)["plausible"]["managed"]["yield"]["chance_up"] == 0
    assert "If 20% of released fish die, yield changes by −5% rather than +3%" in warned(result)


def test_a_hurried_reply_leaves_out_the_verdict_and_says_so():
    reply = whole(post(CRAPPIE, page="fishery", hurried=True))
    assert (reply["owes"], list(reply["figures"])) == (True, ["rules"])
    assert "answer" not in [key for key, _ in reply["props"]]


def report(lake):
    return post(lake, "download", "fishery", file="report").get_json()["html"]


def test_the_report_says_where_each_input_came_from_and_names_no_goal_unasked():
    lake = typed(fishdash.preset("crappie_limit"), mortality_from="hamel_cope")
    lake["growth"]["k"], lake["entered"]["sources"] = 0.4, {"weight": "<b>2025 nets"}
    html = report(lake)
    for row in (
        "Maximum length, L∞</td><td>13.9 in</td><td>The example&#39;s value",
        "Growth rate, K</td><td>0.4 a year</td><td>Entered",
        "Slope, b</td><td>3.332</td><td>&lt;b&gt;2025 nets",
        "M</td><td>0.6 a year</td><td>Estimated from the oldest age seen (Hamel and Cope 2022)",
        "Quality length</td><td>8 in</td><td>White Crappie, from Gabelhouse (1984)",
    ):
        assert row in html
    words = re.sub(r"<[^>]*>", "", html.partition("<body>")[2])
    assert not re.search(r"goal|\{|\bmm\b|\bkg\b", words, re.IGNORECASE)
    assert words.index("plausible lake") < words.index("The numbers")
    assert "The best yield" in report(lake | {"goal": {}})


def test_the_workbook_has_the_inputs_and_formatted_numbers():
    content = post(fishdash.preset("crappie_limit"), "download", "fishery", file="workbook").data
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert ("Maximum length, L∞", 13.9, "in") in [row[:3] for row in book["Inputs"].values]
    numbers = [
        cell for sheet in book for row in sheet for cell in row if isinstance(cell.value, float)
    ]
    assert "General" not in {cell.number_format for cell in numbers}
    assert book["Comparison"]["D2"].number_format == "#,##0.0"


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.usefixtures("no_repeated_work")
def test_allowed_extremes_give_a_result_or_a_message(seed):
    rng = np.random.default_rng(seed)

    def pick(*values):
        return values[rng.integers(len(values))]

    def rule():
        return {
            "capture_rate": pick(0, 1, 0.3, 0.3),
            "vulnerable_length": pick(0, 100, 1e5),
            "keep": pick(None, None, [], [[0, 0]], [[None, 100], [50, None]], [[1e5, None]]),
            "release_mortality": pick(0, 1),
            "voluntary_release": pick(0, 0, 1),
            "illegal_kept": pick(0, 1),
            "bag_limit": pick(None, None, None, None, 0, 500),
            "stocked": pick(0, 0, 1e-9, 1e15),
        }

    control = {key: pick(0, 0, 1) for key in ("removal_rate", "spawning_reduction", "newborn_kill")}
    lake = CRAPPIE | {
        "growth": {
            "linf": pick(1, 353, 353, 1e5),
            "k": pick(0.005, 0.4, 5),
            "t0": pick(-20, 0, 1.5),
            "cv": pick(0, 0.3),
        },
        "natural_mortality": pick(0, 0.3, 5),
        "oldest_age": pick(3, 9),
        "recruit_age": pick(0, 2),
        "recruits": pick(0, 1e-3, 1000, 1e15),
        "recruitment": {
            "form": pick("constant", "ricker", "beverton_holt"),
            "compensation": pick(20, 1e6),
        },
        "crowding": pick(0, 2),
        "trips": {"legal_catch": pick(0.001, 1000), "dispersion": pick(0.01, 1e6)},
        "baseline": rule(),
        "management": rule() | control | pick({}, {}, {}, {"years": 1}, {"every": 2}),
        "plausible": {"count": 5, "assumed": ["capture_rate", "compensation", "crowding"]},
        "uncertainty": {"runs": 3},
        "goal": {"target": pick("yield", "psd", "eradication"), "by_year": 3},
        "units": pick("metric", "imperial"),
    }
    try:
        fishdash.run(lake)
    except fishdash.ScenarioError as error:
        assert error.problems[0].path[0] in ("recruitment", "recruits", "trips")  # noqa: PT017
        return
    for tab in FISHERY.tabs:
        reply = shown(viewed(lake, tab=tab), page="fishery", mathematics=True)
        assert reply["problems"] == []
        assert not re.search(r"\b(nan|inf)\b", json.dumps(reply["props"]))
    for file in ("report", "workbook"):
        assert "X-File-Name" in post(lake, "download", "fishery", file=file).headers


def test_a_slot_that_hangs_on_the_smallest_fish_caught_says_so():
    lake = fishdash.preset("bass_release") | {"comparisons": []}
    lake["management"]["keep"] = [[None, 304.8], [381, None]]
    assert "no fish under 10\u00a0in" in warned(result_of(lake))


def test_a_limit_changes_nothing_in_any_lake_that_nobody_fishes():
    lake = fishdash.preset("crappie_limit") | {"plausible": {"assumed": ["crowding"]}}
    lake["baseline"]["capture_rate"] = 0
    assert fishdash.run(lake)["plausible"]["managed"]["biomass"] == {
        "chance_up": 0,
        "chance_down": 0,
        "change": [0, 0, 0],
    }


def catching_only_legal_fish(**more):
    """Anglers are taken to catch nothing under today's minimum, as after a survey."""
    lake = fishdash.preset("crappie_limit") | more
    lake["baseline"] |= {"vulnerable_length": 228.6, "keep": [[228.6, None]]}
    return lake | {"management": {"name": "No limit"}}


def test_dropping_a_limit_says_that_it_hangs_on_the_smallest_fish_caught():
    result = result_of(catching_only_legal_fish())
    assert "hardly changes" in verdict.headline(result, 1)
    assert "fish as small as 6.3\u00a0in" in warned(result)


def test_a_goal_of_no_limit_is_checked_with_smaller_fish_also_in_the_report():
    lake = catching_only_legal_fish(goal={"target": "yield"})
    lake["management"] = {"keep": [[254, None]]}
    smaller = lake | {"baseline": lake["baseline"] | {"vulnerable_length": 0.7 * 228.6}}
    inches = result_of(smaller).managed.sought.keep[0][0] / 25.4
    html = post(lake, "download", "fishery", file="report").text
    assert "no length limit" in html
    assert f"{inches:.3g}\u00a0in minimum." in html.partition("If they catch them from")[2]


def test_a_length_rule_follows_todays_bag_and_a_bag_rule_keeps_its_own():
    lake = typed(fishdash.preset("crappie_limit"))
    lake["comparisons"] = [{"keep": lake["baseline"]["keep"], "bag_limit": 3}]
    for bag in (3, 30):
        lake = typed(lake | {"baseline": lake["baseline"] | {"bag_limit": bag}})
        assert [lake["management"]["bag_limit"], lake["comparisons"][0]["bag_limit"]] == [bag, 3]
    lake["management"].pop("bag_limit")
    assert "bag_limit" not in typed(lake)["management"]


def test_a_guessed_catch_is_called_one_and_a_catch_that_hardly_matters_is_not_warned_of():
    def said(catch):
        lake = fishdash.preset("crappie_limit") | {"trips": {"legal_catch": catch}}
        lake["management"] = {"keep": lake["baseline"]["keep"], "bag_limit": 3}
        return warned(result_of(lake))

    assert "only our guess" in said(3)
    assert "hangs on a catch of 4 legal fish a trip. " in said(4)
    assert "hangs on" not in said(0.1)


def test_good_and_bad_years_say_how_often_a_rule_looks_better():
    lake = fishdash.preset("crappie_limit") | {"view": {"tab": "odds", "studied": "biomass"}}

    def said(variation):
        reply = shown(lake | {"uncertainty": {"year_class_cv": variation}}, page="fishery")
        return next(props["children"] for key, props in reply["props"] if key == "blur")

    assert said(0).endswith("higher biomass 100% of the time.")
    assert said(2).endswith("could not tell the two apart.")


def test_a_length_in_the_wrong_unit_is_pointed_out():
    lake = fishdash.preset("bass_release")
    assert caveats.misentered(result_of(lake)) == []
    typo = lake | {"management": {"keep": [[457 * 25.4, None]]}}
    assert caveats.misentered(result_of(typo)) == [
        "No fish grows near 457\u00a0inches. Check its unit."
    ]
    lake["growth"]["linf"] = 546 * 25.4
    assert (
        "546\u00a0inches is unlikely for Largemouth Bass" in caveats.misentered(result_of(lake))[0]
    )


def test_the_oldest_age_seen_follows_the_oldest_age_until_it_is_typed():
    lake = typed(typed(CRAPPIE) | {"oldest_age": 12}, mortality_from="hamel_cope")
    assert lake["natural_mortality"] == pytest.approx(5.4 / 12)


@pytest.mark.parametrize("tab", ["compare", "unknowns", "map"])
def test_a_reply_frees_its_lakes_without_the_garbage_collector(tab):
    scenario = fishdash.preset(FISHERY.presets[0]) | {"view": {"tab": tab}}
    gc.collect()
    gc.disable()
    try:
        before = sum(isinstance(each, Fishery) for each in gc.get_objects())
        shown(scenario, page="fishery")
        assert sum(isinstance(each, Fishery) for each in gc.get_objects()) == before
    finally:
        gc.enable()


@pytest.mark.parametrize(("size_from", "said"), [("nothing", True), ("recruits", False)])
def test_the_rule_map_says_when_amounts_are_per_recruit(size_from, said):
    scenario = viewed(fishdash.preset(FISHERY.presets[0]), tab="map")
    scenario["entered"] |= {"size_from": size_from}
    (figure,) = shown(scenario, page="fishery")["figures"].values()
    assert ("1,000 wild recruits" in figure["layout"]["meta"]["caption"]) == said
