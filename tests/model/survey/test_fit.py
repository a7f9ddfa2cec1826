"""The fitted lake against the truth, and its doubt among the plausible lakes."""

from dataclasses import replace

import numpy as np
import pytest

import fishdash
from fishdash.model.survey.likelihood import Parameters
from fishdash.model.survey.priors import Prior, Priors
from tests.model.survey.surveys import KNOWN, WALLEYE, caught, survey
from tests.support import result_of

LIMIT = {"management": {"keep": [[483, None]]}, "recruitment": {"form": "constant"}}
WELL_KNOWN = {"gear": "unselective", "aged_by": "otoliths", "natural_mortality_sd": 0}


def fitted(rows, **more):
    return fishdash.run(survey(rows, **KNOWN | more))


def change_in_yield(lake, count=1):
    result = fishdash.run(lake | LIMIT | {"plausible": {"count": count}})
    before, after = (result[key]["long_run"]["yield"] for key in ("baseline", "managed"))
    return after / before - 1, *result["plausible"]["managed"]["yield"]["change"][::2]


def true_lake(fit):
    lake = {key: value for key, value in fit.items() if key not in ("survey", "entered")}
    return lake | {"growth": WALLEYE, "baseline": fit["baseline"] | {"capture_rate": 0.35}}


@pytest.mark.parametrize("season", [0, 0.5])
def test_a_huge_survey_gives_the_truth_where_the_catch_curve_does_not(season):
    result = fitted(caught(0, 200_000, season=season, aged=2000), season=season)
    lake = result["fishery"]
    for key, allowed in {"linf": 12, "k": 0.008, "t0": 0.04, "cv": 0.004}.items():
        assert lake["growth"][key] == pytest.approx(WALLEYE[key], abs=allowed)
    assert lake["baseline"]["capture_rate"] == pytest.approx(0.35, abs=0.015)
    assert 1 - np.exp(0.29 - result["mortality"]["chapman_robson"]) < 0.25


def test_with_uneven_classes_and_selective_gear_it_is_unbiased_and_its_intervals_hold():
    rates, changes = [], []
    for seed in range(40):
        result = fitted(caught(seed, half_caught=300, class_cv=0.5), **WELL_KNOWN)
        rates.append(
            [
                result["fishery"]["baseline"]["capture_rate"],
                *result["intervals"]["lake_capture_rate"],
            ]
        )
        changes.append(change_in_yield(result["fishery"], 60))
    for found, truth in (
        (rates, 0.35),
        (changes, change_in_yield(true_lake(result["fishery"]))[0]),
    ):
        value, low, high = np.transpose(found)
        assert value.mean() == pytest.approx(truth, abs=0.03)
        assert np.mean((low <= truth) & (truth <= high)) >= 0.8
        assert np.mean(high - low) < 5 * value.std()


def test_the_score_is_the_slope_of_the_likelihood():
    fit = result_of(survey(caught(1), **KNOWN)).lake.fit
    at = np.concatenate([np.multiply(fit.parameters, 1.02), fit.year_classes + 0.1])

    def split(point):
        return Parameters(*point[: len(fit.parameters)]), point[len(fit.parameters) :]

    def value(point):
        return fit.likelihood.log_likelihood(*split(point))

    slopes = [(value(at + step) - value(at - step)) / 2e-6 for step in 1e-6 * np.eye(len(at))]
    score, _ = fit.likelihood.score_and_information(*split(at))
    assert score == pytest.approx(slopes, rel=1e-3, abs=1e-2)


def test_a_parameter_without_a_prior_is_held_and_one_with_a_prior_is_fitted():
    fit = result_of(survey(caught(1), **KNOWN)).lake.fit
    wrong = fit.parameters._replace(log_cv=np.log(0.15), natural_mortality=0.5)
    priors = Priors(natural_mortality=Prior(0.3, sd=1, lowest=0, highest=2))
    found = replace(fit, priors=priors, parameters=fit.parameters._replace(natural_mortality=0.5))
    assert found.maximised().parameters == pytest.approx(fit.parameters, abs=0.02)
    assert replace(found, parameters=wrong).maximised().parameters.log_cv == wrong.log_cv


def test_the_default_passes_over_what_the_gear_misses_and_says_so():
    rows = caught(2, 20_000, half_caught=400, aged=30)
    usual, trusting = fitted(rows), fitted(rows, sampled_from=200)
    assert usual["sampled_from"] > 420
    assert usual["fishery"]["baseline"]["capture_rate"] == pytest.approx(0.35, abs=0.06)
    assert any(note.startswith("The gear misses small fish") for note in usual["notes"])
    # A gear that catches half at 400 mm does take little but adults.
    grave = usual["fishery"]["survey"]["grave"]
    assert grave == ["The catch looks like a spawning run, or adults only"]
    assert set(grave) < set(trusting["fishery"]["survey"]["grave"])
    assert not any("gear misses" in note for note in fitted(caught(2, 20_000, aged=30))["notes"])


def test_a_wrong_model_is_called_a_poor_fit():
    rows = caught(3, aged=40)
    assert fitted(rows)["fishery"]["survey"]["grave"] == []
    rows["length"] = [x * (1.45 if k % 2 else 1) for k, x in enumerate(rows["length"])]
    assert "The fit is poor" in fitted(rows)["fishery"]["survey"]["grave"]


def test_an_m_that_is_too_high_ends_at_no_fishing_and_the_lakes_drawn_have_less():
    lake = fitted(caught(4, capture_rate=0.1), natural_mortality=0.7)["fishery"]
    assert (lake["natural_mortality"], lake["baseline"]["capture_rate"]) == (0.7, 0)
    assert "Total mortality is below the natural mortality given" in lake["survey"]["grave"]
    drawn = result_of(lake | LIMIT).verdict.drawn
    total = drawn["natural_mortality"] - np.log1p(-drawn["capture_rate"])
    assert np.median(total) == pytest.approx(0.29 - np.log(0.9), abs=0.08)


def test_each_plausible_lake_fits_the_survey_at_its_own_m():
    rows, known = caught(5, 20_000, aged=100), WELL_KNOWN | {"natural_mortality_sd": 0.2}
    known["entered"] = {"answered": ["release"]}
    verdict = result_of(fitted(rows, **known)["fishery"] | LIMIT).verdict
    mortality, rate = verdict.drawn["natural_mortality"], verdict.drawn["capture_rate"]
    assert mortality.min() < 0.23 < 0.35 < mortality.max()
    for other in (0.23, 0.35):
        lake = fitted(rows, natural_mortality=other, **known)["fishery"]
        again = lake["baseline"]["capture_rate"]
        assert np.polyval(np.polyfit(mortality, rate, 1), other) == pytest.approx(again, abs=0.02)
    assert np.ptp(verdict.drawn["linf"]) > 0


def test_a_range_of_ones_own_overrules_the_surveys_fishing():
    lake = fitted(caught(5))["fishery"] | LIMIT | {"plausible": {"capture_rate": [0.6, 0.7]}}
    assert result_of(lake).verdict.drawn["capture_rate"].min() >= 0.6


def test_what_the_file_lacks_is_marked_as_assumed():
    rows = caught(6)
    del rows["weight"]
    origins = fishdash.run(survey(rows))["fishery"]["survey"]["origins"]
    assumed = {place for place, (_, origin) in origins.items() if origin == "assumed"}
    assert assumed == set(origins) - {"baseline.capture_rate", *(f"growth.{k}" for k in WALLEYE)}
    assert {"weight.b", "maturity.l50", "natural_mortality"} <= assumed
