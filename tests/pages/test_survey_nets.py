"""Catch per effort, the species, the years, unusual samples and the survey's own report."""

import json

import numpy as np
import pytest

import fishdash
from fishdash.model.survey.nets import mean_over_sets, share_over_sets
from fishdash.pages.survey.catches import cpue_sentence, cpue_table, species_table
from fishdash.pages.survey.layout import SURVEY
from fishdash.scenario.catalogue import parse
from fishdash.scenario.species import SPECIES
from fishdash.scenario.survey.names import species_called
from tests.model.survey.surveys import caught, survey
from tests.ui.client import post, shown, viewed

NETS = {
    "Net": ["A", "A", "A", "B", "C", "D"],
    "Nights": [2, 2, 2, 1, 1, 1],
    "species": ["Walleye", "Walleye", "Walleye", "Walleye", "Sauger", None],
    "length": [200, 300, 400, 400, 320, None],
}
ROLES = {"length": "length", "set": "Net", "effort": "Nights"}


def netted(rows):
    return parse(survey(rows, columns=ROLES, filter={"species": "Walleye"}, species="Walleye"))


def every_tab_and_report(scenario):
    for tab in SURVEY.tabs:
        assert (
            "nan"
            not in json.dumps(
                shown(viewed(scenario.to_dict(), tab=tab), page="survey")["props"]
            ).split()
        )
    return post(scenario.to_dict(), "download", "survey", file="report").json["html"]


def test_every_species_is_known_by_its_name_in_any_case():
    assert [species_called(name.upper()) for name in SPECIES] == list(SPECIES)
    assert species_called("bass, striped") == "Striped Bass (landlocked)"
    assert species_called("Brown Trout") is None


def test_a_species_with_no_standard_weight_gets_psd_and_a_lake():
    rows = caught(1, fish=600)
    result = fishdash.run(survey(rows | {"weight": [None] * 600}, species="splake"))
    assert result["psd"]
    assert result["fishery"]
    assert result["relative_weight"] is None


def test_nets_that_caught_none_of_the_species_count_as_zero():
    result = netted(NETS).run().to_dict()
    rates = [1.5, 1, 0, 0]
    expected = {
        "sets": 4,
        "mean": 0.625,
        "se": np.std(rates, ddof=1) / 2,
        "stock": 0.5,
        "quality": 0.375,
    }
    assert {key: result["cpue"][key] for key in expected} == pytest.approx(expected)
    sauger = result["by_species"][1]
    assert (sauger["species"], sauger["cpue"]["mean"], sauger["psd"]) == ("Sauger", 0.25, 100)


@pytest.mark.parametrize(
    ("heading", "mean", "error", "per"),
    [
        ("ShockSeconds", "2,250", "1,400", "hour"),
        ("Effort (min)", "0.625", "0.38", "minute"),
        ("net_nights", "0.625", "0.38", "net night"),
        ("Hours x 100", "0.625", "0.38", "unit of effort"),
        ("Net(s)", "0.625", "0.38", "unit of effort"),
        ("Min. hours", "0.625", "0.38", "unit of effort"),
    ],
)
def test_the_page_names_the_unit_of_effort_and_turns_seconds_into_hours(heading, mean, error, per):
    rows = {heading if key == "Nights" else key: cells for key, cells in NETS.items()}
    columns, picked = ROLES | {"effort": heading}, {"species": "Walleye"}
    result = parse(survey(rows, columns=columns, filter=picked, species="Walleye")).run()
    assert cpue_sentence(result).startswith(f"The catch is {mean} fish per {per} (")
    everything = cpue_table(result)[1][0]
    assert (everything[1].split()[0], everything[2]) == (mean, error)
    assert species_table(result)[1][0][2] == everything[1]
    assert result.to_dict()["cpue"]["mean"] == 0.625


def test_gears_are_never_pooled():
    scenario = netted(NETS | {"Gear": ["Gill"] * 3 + ["Trap", "Gill", "Trap"]})
    result = scenario.run().to_dict()
    assert result["cpue"] is None
    assert {k: v["mean"] for k, v in result["cpue_by_gear"].items()} == {"Gill": 0.75, "Trap": 0.5}
    assert "Trap: All sizes" in every_tab_and_report(scenario)


def test_a_chart_by_year_that_is_left_out_says_what_it_needs():
    scenario = netted(NETS | {"Year": [2020] * 3 + [2021] * 3}).to_dict()
    props = shown(viewed(scenario, tab="compare"), page="survey")["props"]
    by_id = {key: each for key, each in props if isinstance(key, str)}
    assert by_id["yearly-relative-weight-card"]["hidden"]
    assert not by_id["yearly-cpue-card"]["hidden"]
    assert by_id["years-note"]["children"].startswith("Relative weight by year needs weights")
    assert by_id["trend"]["children"].startswith("Walleye: ")


def test_a_net_with_no_effort_is_left_out_and_said_to_be():
    result = netted(NETS | {"Nights": [2, 2, 2, None, 1, 1]}).run().to_dict()
    assert (result["cpue"]["sets"], result["cpue"]["mean"]) == (3, 0.5)
    assert "sets that have no effort: 1" in " ".join(result["notes"])


def test_intervals_hold_the_truth_when_fish_come_in_schools():
    rng, held = np.random.default_rng(1), []
    for _ in range(300):
        sets = np.repeat(np.arange(10), rng.integers(5, 40, 10))
        values, ones = rng.normal(size=10)[sets] + rng.normal(size=len(sets)), np.ones(len(sets))
        mean, plain = (mean_over_sets(values, ones, each) for each in (sets, None))
        share = share_over_sets(1.0 * (values > 0), ones, sets)
        held.append(
            [mean.low < 0 < mean.high, share.low < 0.5 < share.high, plain.low < 0 < plain.high]
        )
    mean, share, plain = np.mean(held, axis=0)
    assert 0.85 < mean < 0.95
    assert 0.85 < share < 0.95
    assert plain < 0.5


def test_only_the_species_that_changes_has_a_trend_whichever_year_is_picked():
    example = fishdash.preset("netting_survey")

    def trends(species, **more):
        scenario = parse(example | {"species": species, "filter": {"species": species, **more}})
        return [each.measure for each in scenario.run().catches.trends]

    assert trends("Bluegill", Year="2025") == trends("Bluegill") != []
    assert trends("Black Crappie") == trends("Northern Pike") == []
    report = every_tab_and_report(parse(example))
    assert "not seem to be at rest" in report
    assert "Northern Pike" in report


def test_aged_fish_alone_give_growth_and_nothing_about_the_catch():
    rows = caught(1, fish=1000)
    aged = {key: np.array(values)[~np.isnan(rows["age"])].tolist() for key, values in rows.items()}
    scenario = parse(survey(aged, aged_only=True, species="Walleye"))
    result = scenario.run().to_dict()
    assert result["growth"] == result["growth_of_aged"] is not None
    assert [result[key] for key in ("psd", "mortality", "numbers_at_age", "fishery")] == [None] * 4
    assert "only the aged fish" in every_tab_and_report(scenario)


def test_a_tally_by_age_gives_mortality():
    rows = {
        "Age": [1, 2, 3, 4, 5, 6] * 2,
        "count": [50, 800, 400, 200, 100, 50] * 2,
        "Year": [2020] * 6 + [2021] * 6,
    }
    scenario = parse(survey(rows, columns={"age": "Age"}, species="Walleye"))
    assert scenario.run().to_dict()["mortality"]["regression"] == pytest.approx(np.log(2))
    assert "die each year from age 3" in every_tab_and_report(scenario)


def test_whole_inches_are_classed_by_the_published_inches():
    scenario = survey(
        {"length": [2, 3, 6], "count": [9, 3, 1]}, species="Bluegill", length_unit="in"
    )
    assert parse(scenario).run().to_dict()["psd"]["quality"] == 25


def test_fork_lengths_are_warned_of_until_they_are_converted():
    scenario = survey({"length": [300, 370]}, species="Walleye", length_type="fork")
    for line, psd in (({"slope": "", "intercept": 0}, 0), ({"slope": 1.05}, 50)):
        result = parse(scenario | {"fork_to_total": line}).run().to_dict()
        assert result["psd"]["quality"] == psd
        assert ("Fork lengths meet" in " ".join(result["notes"])) == (psd == 0)


def test_python_writes_the_report_of_a_survey_with_ages(tmp_path):
    fishdash.analyse(fishdash.preset("crappie_survey") | {"name": "<b>"}).report(
        tmp_path / "r.html"
    )
    report = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<h1>&lt;b&gt;</h1>" in report
    assert "<h2>The fitted lake</h2>" in report
