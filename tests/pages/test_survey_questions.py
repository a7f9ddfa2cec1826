"""What the survey page asks, and what the answers change."""

import numpy as np
import pytest

from fishdash.scenario.catalogue import parse
from tests.model.survey.surveys import caught
from tests.pages.test_survey import carried, own, text_of
from tests.ui.client import after, shown

pytestmark = pytest.mark.usefixtures("no_repeated_work")

FISH = caught(1, 400)
QUESTIONS = "gear", "aged_by", "season", "limit_kind", "release", "tagging"


def chosen(scenario):
    """What each list shows."""
    props = shown(scenario, page="survey")["props"]
    return {key["act"]: each.get("value") for key, each in props if "act" in key and key != "act"}


def test_every_question_starts_unanswered_and_can_be_unanswered_again():
    start = scenario = own(FISH)
    assert {chosen(start)[act] for act in QUESTIONS} == {"unknown"}
    assert "Answer them" in text_of(shown(start, page="survey"), "reason")
    given = dict(zip(QUESTIONS, ("gill_net", "scales", "0.0", "none", "0.0"), strict=False))
    for act, choice in given.items():
        scenario = after(scenario, "survey", act, choice)
    assert given.items() <= chosen(scenario).items()
    assert "Answer them" not in text_of(shown(scenario, page="survey"), "reason")
    for act in given:
        scenario = after(scenario, "survey", act, "unknown")
    assert parse(scenario | {"entered": None}) == parse(start)


def test_a_half_filled_study_is_kept_and_named_but_does_not_count():
    scenario = after(own(FISH), "survey", "tagging", "tags") | {"tagging": {"released": 150}}
    reply = shown(scenario, page="survey")
    assert reply["problems"] == []
    assert (scenario | reply["changes"])["tagging"] == {"released": 150}
    assert "tagging study is left out" in text_of(reply, "reason")
    assert parse(scenario).tagging is None
    scenario["tagging"] |= {"returned": 151, "reporting_rate": 0.6}
    (problem,) = shown(scenario, page="survey")["problems"]
    assert problem["path"] == ["tagging", "returned"]


def test_the_source_of_m_sets_its_doubt_and_goes_with_it():
    scenario = own(FISH, natural_mortality=0.3)
    assert "where M is from" in text_of(shown(scenario, page="survey"), "reason")
    scenario = after(scenario, "survey", "mortality_source", "0.15")
    assert scenario["natural_mortality_sd"] == 0.15
    reply = shown(scenario | {"natural_mortality": None}, page="survey")
    assert reply["changes"]["natural_mortality_sd"] is None


def test_a_study_from_a_file_opens_its_form():
    assert chosen(own(FISH, tagging={"exploitation": 0.2, "sd": 0.05}))["tagging"] == "rate"


def test_published_values_are_offered_with_their_sources_and_used_only_when_taken():
    bass = own(FISH, species="Largemouth Bass")
    assert "Myers et al. 2008" in text_of(shown(bass, page="survey"), "release-offer")
    assert carried(bass)["baseline"]["voluntary_release"] == 0
    assert after(bass, "survey", "take_release", None)["baseline"]["voluntary_release"] == 0.75

    walleye = own(FISH, species="Walleye")
    assert "Isermann 2007" in text_of(shown(walleye, page="survey"), "published-note")
    assert carried(walleye)["recruitment"]["compensation"] == 10
    lake = carried(after(walleye, "survey", "toggle_published", None))
    assert (lake["recruitment"]["compensation"], lake["uncertainty"]["year_class_cv"]) == (
        9.5,
        1.12,
    )


@pytest.mark.parametrize(
    ("act", "choice", "key"),
    [
        ("season", "0.0", "t0"),
        ("limit_kind", "none", "vulnerable_length"),
        ("release", "0.0", "voluntary_release"),
    ],
)
def test_not_knowing_varies_the_plausible_lakes_and_leaves_the_best_fit(act, choice, key):
    unsure = own(FISH, natural_mortality=0.223)
    lakes = [parse(carried(each)) for each in (unsure, after(unsure, "survey", act, choice))]
    assert lakes[0].growth == lakes[1].growth
    assert lakes[0].baseline == lakes[1].baseline
    wide, narrow = (lake.run().verdict.drawn for lake in lakes)
    assert np.std(wide[key]) > np.std(narrow.get(key, 0))


def test_anglers_who_may_release_fish_still_kill_as_many_as_the_survey_shows():
    unsure = own(FISH, natural_mortality=0.223)
    lakes = [parse(carried(each)) for each in (unsure, after(unsure, "survey", "release", "0.0"))]
    some, none = (lake.run().verdict.drawn for lake in lakes)
    killed = 1 - some["voluntary_release"] * (1 - lakes[0].baseline.release_mortality)
    assert np.log1p(-some["capture_rate"]) * killed == pytest.approx(
        np.log1p(-none["capture_rate"])
    )


def test_a_curve_that_gives_young_fish_no_length_is_not_believed():
    late = FISH | {"age": [None if age is None else age + 3 for age in FISH["age"]]}
    title = "The fitted curve gives young fish no length"
    assert title in carried(own(late))["survey"]["grave"]
    assert title not in carried(own(FISH))["survey"]["grave"]
