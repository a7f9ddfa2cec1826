"""The survey page's replies, and what the rules page makes of its lake."""

import json

import numpy as np
import pytest

import fishdash
from fishdash.pages.survey.layout import SURVEY
from fishdash.scenario.catalogue import parse
from fishdash.scenario.files import from_link
from tests.model.survey.surveys import KNOWN, caught, survey
from tests.ui.client import after, post, shown, viewed

pytestmark = pytest.mark.usefixtures("no_repeated_work")


def own(rows, **more):
    return parse(survey(rows, **more)).to_dict()


def text_of(reply, key):
    return json.dumps([props for name, props in reply["props"] if name == key], ensure_ascii=False)


def carried(scenario, there=None):
    reply = shown(scenario, page="survey", action={"act": "carry", "value": there})
    kept = reply.get("elsewhere") or dict(reply["question"]["answers"])["Keep them"]
    return from_link(kept["link"]).to_dict()


def test_a_link_and_a_qr_code_carry_the_lake_and_never_the_rows():
    scenario = own(caught(1), **KNOWN)
    link = shown(scenario, page="survey")["link"]
    assert from_link(link).to_dict() == carried(scenario)
    assert len(link) < 5000
    assert post(scenario, "qr", "survey", address="http://x/").json["link"].endswith(link)
    unaged = shown(own({"length": [200, 300]}), page="survey")["link"]
    reply = shown(scenario, page="survey", action={"link": unaged})
    assert "A link leaves them out" in reply["notice"]["lines"][0]


def test_carrying_again_can_keep_the_rule_and_the_question():
    scenario = own(caught(1), source="a.csv", **KNOWN)
    there = carried(scenario) | {"management": {"keep": [[500, None]]}, "question": "Well?"}
    again = carried(scenario | {"natural_mortality": 0.2}, there)
    assert (again["natural_mortality"], again["question"]) == (0.2, "Well?")
    assert again["management"]["keep"] == [[500, None]]


def test_carrying_again_keeps_each_entry_until_the_survey_page_gives_another():
    scenario = own(caught(1), source="a.csv", **KNOWN)
    there = carried(scenario) | {"recruitment": {"compensation": 6}, "trips": {"legal_catch": 1}}
    there["baseline"] |= {"bag_limit": 5, "release_mortality": 0.17}
    there["maturity"] = {"l50": 330, "l95": 440}
    there["natural_mortality"] = 0.21
    again = carried(scenario | {"left_out": [3]}, there)
    assert (again["baseline"]["bag_limit"], again["baseline"]["release_mortality"]) == (5, 0.17)
    assert (again["maturity"], again["natural_mortality"]) == (there["maturity"], 0.21)
    assert again["recruitment"]["compensation"] == 6
    assert again["entered"]["fishing_from"] == "survey"
    told = scenario | {"baseline": scenario["baseline"] | {"release_mortality": 0.3}}
    assert carried(told, there)["baseline"]["release_mortality"] == 0.3


def test_a_fish_that_is_far_too_long_does_not_bend_the_carried_weight():
    rows = caught(1)
    rows["weight"] = [1e-5 * each**3.1 for each in rows["length"]]
    rows["length"] = [10 * rows["length"][0], *rows["length"][1:]]
    assert carried(own(rows, **KNOWN))["weight"]["b"] == pytest.approx(3.1, abs=1e-3)


def test_held_rows_are_put_back_and_lost_ones_are_named():
    scenario = own(caught(1, 300))
    named = scenario | {"rows": "held:1"}
    reply = shown(named, page="survey", held={"held:1": scenario["rows"]})
    assert (reply["changes"], reply["props"]) == ({}, shown(scenario, page="survey")["props"])
    lost = shown(named, page="survey", fallback=named)
    assert "Import their file again" in lost["problems"][0]["message"]


def test_on_the_rules_page_fishing_follows_m_and_a_new_rule_for_today_is_warned_of():
    lake = carried(own(caught(1), **KNOWN))
    changed = shown(lake | {"natural_mortality": 0.39}, page="fishery")["changes"]
    fishing = [-np.log1p(-each["baseline"]["capture_rate"]) for each in (lake, changed)]
    assert fishing[0] - fishing[1] == pytest.approx(0.1, abs=0.04)
    assert "another rule for today" not in text_of(shown(lake, page="fishery"), "reason")
    other = lake | {"baseline": lake["baseline"] | {"voluntary_release": 0.5}}
    assert "another rule for today" in text_of(shown(other, page="fishery"), "reason")


def test_the_report_has_the_surveys_charts_sizes_and_assumptions():
    lake = carried(own(caught(1), source="<b>nets</b>.csv", **KNOWN))
    lake |= shown(lake, page="fishery")["changes"]
    report = post(lake, "download", "fishery", file="report").json
    for said in (
        "&lt;b&gt;nets&lt;/b&gt;.csv: 3,000 fish measured",
        "<td>Length at 50% maturity</td>",
        "Assumed, as the survey lacked it",
        "Fitted to the survey",
        "<b>Catch curve</b>",
    ):
        assert said in report["html"]
    assert report["html"].count('src="figure:') == len(report["figures"]) > 12
    assert "X-File-Name" in post(lake, "download", "fishery", file="workbook").headers


def test_another_species_starts_afresh():
    rows = caught(1, 400) | {"species": ["WAE", "YEP"] * 200}
    scenario = own(rows, filter={"species": "WAE"}, species="Walleye", **KNOWN)
    perch = after(scenario, "survey", "pick_0", "=YEP")
    assert (perch["species"], perch["natural_mortality"]) == ("Yellow Perch", None)
    assert "keep" not in perch["baseline"]


def test_two_groups_differ_only_where_they_do():
    rows = caught(1, 1000) | {"sex": ["F", "M"] * 500}
    rows["weight"] = [x * (1.2 if k % 2 else 1) for k, x in enumerate(rows["weight"])]
    reply = shown(viewed(own(rows, species="Walleye"), tab="compare"), page="survey")
    assert "relative weight" in text_of(reply, "differences")
    assert "growth rate" not in text_of(reply, "differences")


def awkward_survey(rng):
    count = int(rng.choice([1, 3, 30, 200]))

    def pick(*options):
        return options[rng.integers(len(options))]

    ages = (
        rng.integers(pick(0, 1, 30), pick(31, 33, 119), count)
        if rng.random() < 0.3
        else rng.geometric(0.4, count)
    )
    lengths = pick(
        500 * (1 - 0.7**ages) + 20, 10.0 * ages + 5, 200 + 0 * ages, 600 - 3 * ages, 2 + ages / 9
    )
    lengths = lengths * rng.lognormal(0, pick(0, 0.1, 0.1, 0.5), count)
    rows = {
        "length": lengths.round(pick(0, 3)).tolist(),
        "age": np.where(
            rng.random(count) < pick(1, 1, 0.3), ages + pick(0, 0, 0.5), np.nan
        ).tolist(),
        "weight": pick(1e-5 * lengths**3, 0 * lengths + 1, 1e4 / lengths).tolist(),
        "maturity": (lengths * rng.lognormal(0, pick(0, 0.3), count) > np.median(lengths))
        .astype(int)
        .tolist(),
        "count": rng.choice(pick([1], [1], [1, 1_000_000]), count).tolist(),
        "sex": rng.choice(["F", "<b>M</b>"], count).tolist(),
    }
    rule = {"keep": pick(None, [], [[300, None]], [[1e5, None]], [[None, 100], [300, None]])}
    rule |= {
        "vulnerable_length": pick(None, 0, 1e5),
        "voluntary_release": pick(0, 0, 1),
        "bag_limit": pick(None, None, 0, 2),
    }
    return own(
        rows,
        baseline=rule,
        species=pick(None, "Ruffe", "Muskellunge"),
        natural_mortality=pick(None, None, 0, 0.2, 5),
        oldest_age=pick(None, None, 2, 120),
        sampled_from=pick(None, None, 0, 1e5),
        bin_width=pick(None, None, 0.1, 1e5),
        season=pick(0, 1),
        units=pick("metric", "imperial"),
    )


@pytest.mark.parametrize("seed", range(24))
def test_an_awkward_survey_gets_an_answer_on_every_tab_and_a_lake_that_runs(seed):
    scenario = awkward_survey(np.random.default_rng(seed))
    for tab in SURVEY.tabs:
        reply = shown(viewed(scenario, tab=tab), page="survey", mathematics=True)
        assert reply["problems"] == []
        assert "nan" not in text_of(reply, "answer") + text_of(reply, "cautions")
    if lake := fishdash.run(scenario)["fishery"]:
        assert fishdash.run(lake)["baseline"]["long_run"]["biomass"] > 0
        lake = carried(scenario)
        lake["plausible"]["count"] = 10
        assert shown(lake, page="fishery")["problems"] == []
