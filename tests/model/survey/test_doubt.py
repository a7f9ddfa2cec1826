"""The doubt about M, the gear and the ageing, and what tags take from it."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import fishdash
from fishdash.model.fishery.plausible import influence, spread_left
from fishdash.model.survey.ageing import AgeReading
from fishdash.model.survey.likelihood import Parameters
from fishdash.scenario import files
from tests.model.survey.surveys import KNOWN, WALLEYE, caught, survey
from tests.support import refusal, result_of

LIMIT = {"management": {"keep": [[483, None]]}}
WELL_KNOWN = {"gear": "unselective", "aged_by": "otoliths", "natural_mortality_sd": 0}
TRUE_Z = 0.29 - np.log(0.65)
TAGS = {"exploitation": 0.308, "sd": 0.02}
"""The true exploitation: F / Z × (1 − exp(−Z)), with F = 0.431 and Z = 0.721."""


@cache
def many_fish():
    return caught(5, 20_000, aged=100)


def lake_of(rows=None, **more):
    return result_of(survey(rows or many_fish(), **KNOWN | more)).lake


def verdict_of(changes=None, **more):
    lake = fishdash.run(survey(many_fish(), **KNOWN | more))["fishery"]
    return result_of(lake | LIMIT | (changes or {})).verdict


def width(found):
    return found.high - found.low


def total_mortality(verdict):
    return verdict.drawn["natural_mortality"] - np.log1p(-verdict.drawn["capture_rate"])


@pytest.mark.parametrize(
    "unknown", [{"gear": None}, {"aged_by": None}, {"natural_mortality_sd": 0.3}]
)
def test_each_unknown_widens_the_interval(unknown):
    known, doubted = (lake_of(**WELL_KNOWN | more).estimates for more in ({}, unknown))
    assert width(doubted["capture_rate"]) > 1.2 * width(known["capture_rate"])
    assert doubted["capture_rate"].value == pytest.approx(known["capture_rate"].value, abs=0.02)


def test_the_doubt_about_m_leaves_total_mortality_alone():
    known, doubted = (lake_of(**WELL_KNOWN | {"natural_mortality_sd": sd}) for sd in (0, 0.3))
    assert doubted.total_mortality == pytest.approx(known.total_mortality, abs=0.01)
    assert known.total_mortality.value == pytest.approx(1 - np.exp(-TRUE_Z), abs=0.03)


def test_gill_nets_that_miss_large_fish_are_not_taken_for_fishing():
    rows = {key: np.array(each, float) for key, each in caught(1, 60_000, aged=300).items()}
    past = np.maximum(rows["length"] / WALLEYE["linf"] - 0.6, 0) / 0.4
    is_caught = np.random.default_rng(1).random(len(past)) < np.exp(-(past**2))
    rows = {key: each[is_caught].tolist() for key, each in rows.items()}
    told, not_told = (lake_of(rows, gear=gear).estimates for gear in ("gill_net", None))
    assert told["z"].value == pytest.approx(TRUE_Z, abs=0.03)
    assert not_told["z"].low < TRUE_Z < not_told["z"].value - 0.05


def test_scales_that_miss_rings_are_not_taken_for_fishing():
    rows = dict(many_fish())
    age = np.array(rows["age"], float)
    read = (age - 0.35 * np.maximum(age - 4, 0)) * np.random.default_rng(1).normal(1, 0.1, len(age))
    rows["age"] = read.round().tolist()
    told, not_told = (lake_of(rows, aged_by=by, reliable_to=4).estimates for by in ("scales", None))
    assert told["z"].value == pytest.approx(TRUE_Z, abs=0.05)
    assert not_told["z"].low < TRUE_Z < not_told["z"].value - 0.1


def test_the_score_is_the_slope_with_misread_ages_selective_gear_and_a_fading_spread():
    fit = lake_of(caught(1), gear="gill_net").fit
    likelihood = replace(fit.likelihood, reading=AgeReading.of("scales", 4))
    at = np.concatenate([fit.parameters._replace(log_early=-3, power=0.3), fit.year_classes])

    def split(point):
        return Parameters(*point[: len(fit.parameters)]), point[len(fit.parameters) :]

    def value(point):
        return likelihood.log_likelihood(*split(point))

    slopes = [(value(at + step) - value(at - step)) / 2e-6 for step in 1e-6 * np.eye(len(at))]
    assert likelihood.score_and_information(*split(at))[0] == pytest.approx(slopes, 1e-3, 1e-2)


def test_a_spread_that_fades_is_fitted_only_where_the_fish_show_one():
    assert lake_of().fit.parameters.log_early == -np.inf
    rng = np.random.default_rng(1)
    age = np.minimum(rng.geometric(0.45, 900), 8)
    mean = 320 * (1 - np.exp(-0.45 * age))
    length = rng.normal(mean, np.hypot(0.05 * mean, 0.22 * (320 - mean))).round().clip(20)
    rows = {"length": length.tolist(), "age": age.tolist()}
    found = result_of(survey(rows, natural_mortality=0.5)).lake.estimates
    assert found["cv"].value < 0.08
    assert found["linf"].value == pytest.approx(320, abs=20)


def test_tags_correct_a_wrong_m_and_narrow_the_interval():
    wrong = WELL_KNOWN | {"natural_mortality": 0.45, "natural_mortality_sd": 0.5}
    without, tagged = lake_of(**wrong), lake_of(**wrong, tagging=TAGS)
    assert without.estimates["capture_rate"].value < 0.27
    assert tagged.estimates["capture_rate"].value == pytest.approx(0.35, abs=0.015)
    assert tagged.best.natural_mortality == pytest.approx(0.29, abs=0.05)
    assert width(tagged.estimates["capture_rate"]) < width(without.estimates["capture_rate"]) / 3
    assert (
        tagged.tagged.conflict < 2.5 < lake_of(tagging=TAGS | {"exploitation": 0.8}).tagged.conflict
    )


def test_the_plausible_lakes_agree_with_the_tags():
    keep_all = {"answered": ["release"]}
    drawn = verdict_of(natural_mortality=None, tagging=TAGS, entered=keep_all).drawn
    fishing = -np.log1p(-drawn["capture_rate"])
    z = fishing + drawn["natural_mortality"]
    taken = fishing / z * -np.expm1(-z)
    assert (taken.mean(), taken.std()) == pytest.approx((0.308, 0.02), abs=0.012)


@pytest.mark.parametrize(
    ("given", "evidence"),
    [
        (WELL_KNOWN, "natural_mortality"),
        (WELL_KNOWN | {"natural_mortality": None}, None),
        (WELL_KNOWN | {"natural_mortality": 0.7}, None),
        ({"natural_mortality": None, "tagging": TAGS}, "tags"),
        ({"tagging": {"exploitation": 0, "sd": 0.01}}, None),
    ],
)
def test_fishing_is_shown_only_by_tags_or_a_given_m(given, evidence):
    assert result_of(survey(many_fish(), **KNOWN | given)).summary.fishing_evidence == evidence


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"plausible": {"natural_mortality": [0.1, 0.9]}},
        {"plausible": {"capture_rate": [0.1, 0.15], "assumed": ["natural_mortality"]}},
    ],
)
def test_the_lakes_keep_the_surveys_total_mortality_under_ranges_of_ones_own(changes):
    verdict = verdict_of(changes, **WELL_KNOWN | {"natural_mortality_sd": 0.5})
    assert np.median(total_mortality(verdict)) == pytest.approx(TRUE_Z, abs=0.08)
    assert np.mean(verdict.drawn["capture_rate"] > 0) > 0.98


def test_the_study_that_narrows_most_is_that_of_the_greatest_doubt():
    fixed = {"plausible": {"assumed": ["natural_mortality"]}}
    verdict = verdict_of(fixed, **WELL_KNOWN | {"natural_mortality_sd": 0.4})
    left, now = verdict.if_measured(1, "yield"), width(verdict.spread(1, "yield"))
    assert next(iter(verdict.influences(1, "yield"))) == "natural_mortality"
    assert list(left)[:2] == ["natural_mortality", "tagging"]
    assert width(left["gear"]) > 0.9 * now > 2 * width(left["natural_mortality"])
    known = verdict_of(fixed, **WELL_KNOWN).spread(1, "yield")
    assert width(left["natural_mortality"]) == pytest.approx(width(known), abs=0.15 * now)
    assert set(verdict_of().scans) == {
        *("natural_mortality", "gear", "ageing", "sampling", "compensation", "crowding")
    }


def test_a_cause_that_does_nothing_has_no_influence_and_narrows_nothing():
    rng = np.random.default_rng(1)
    cause, idle = rng.normal(size=(2, 200, 5))
    changes = 0.05 * cause.sum(axis=1)
    assert influence(idle, changes) < 0.03 < 0.9 < influence(cause, changes)
    assert width(spread_left(cause, changes)) < 0.2 * width(spread_left(idle, changes))


def test_the_doubt_travels_in_a_link_and_half_a_gear_is_refused():
    lake = result_of(survey(caught(1), **KNOWN, tagging=TAGS)).with_first_rule()
    assert files.from_link(files.to_link(lake)).survey.doubt == lake.survey.doubt
    broken = lake.to_dict()
    del broken["survey"]["doubt"]["power"]
    assert 'needs both "dome" and "power"' in refusal(broken)


def test_tags_that_no_such_lake_could_give_still_leave_a_lake_that_runs():
    tags = {"exploitation": 1, "sd": 0.001}
    result = result_of(survey(caught(1), **KNOWN, natural_mortality_sd=0, tagging=tags))
    assert result.lake.tagged.conflict > 10
    assert result.fishery["growth"]["linf"] == pytest.approx(WALLEYE["linf"], rel=0.35)


def test_lakes_with_no_room_for_fishing_do_not_pile_up_as_lightly_fished():
    lake = fishdash.run(survey(caught(4, capture_rate=0.1), **KNOWN | {"natural_mortality": None}))
    rates = result_of(lake["fishery"] | LIMIT).verdict.drawn["capture_rate"]
    assert lake["intervals"]["lake_capture_rate"][0] == 0 < rates.min()
    assert np.mean(rates < 0.01) < 0.1
