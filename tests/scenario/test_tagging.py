"""A tagging study: its correction, its error, and what is said of a bad one."""

import numpy as np
import pytest

from fishdash.model.survey.tagging import exploitation_from_tags
from fishdash.scenario import catalogue
from fishdash.scenario.errors import ScenarioError

SURVEY = {"format": 1, "model": "survey", "simulated": "walleye"}
TAGS = {"released": 150, "returned": 27, "reporting_rate": 0.6}


def test_returns_are_corrected_for_the_tags_that_could_not_come_back():
    assert exploitation_from_tags(150, 27, 0.6, 0, 0).rate == pytest.approx(0.3)
    assert exploitation_from_tags(150, 27, 0.6, 0.2, 0.25).rate == pytest.approx(0.5)
    assert exploitation_from_tags(150, 0, 0.6, 0, 0).sd > 0.01


def test_the_interval_holds_the_truth_when_the_reporting_rate_is_a_little_wrong():
    random = np.random.default_rng(1)
    returns = random.binomial(150, 0.3 * random.normal(0.6, 0.1, 2000))
    found = [exploitation_from_tags(150, each, 0.6, 0, 0) for each in returns]
    assert np.mean([abs(rate - 0.3) < 1.645 * sd for rate, sd in found]) == pytest.approx(
        0.9, abs=0.04
    )


@pytest.mark.parametrize("study", [TAGS, {"exploitation": "33%", "sd": 0.08}])
def test_either_kind_gives_a_rate_and_survives_saving(study):
    scenario = catalogue.parse(SURVEY | {"tagging": study})
    assert scenario.tagging.exploitation == pytest.approx(0.33, abs=0.005)
    assert scenario.tagging.sd == pytest.approx(0.08, abs=0.005)
    assert catalogue.parse(scenario.to_dict()) == scenario


@pytest.mark.parametrize(
    ("study", "said"),
    [
        (TAGS | {"returned": 151}, "151 tags were returned, but only 150 released"),
        (TAGS | {"returned": 120}, "kept 148% of the tagged fish"),
        ({"exploitation": 0.3}, 'has no "sd"'),
        ({"released": 150, "returned": 27}, 'has no "reporting_rate"'),
        (TAGS | {"sd": 0.1}, "given in two ways"),
        ({"exploitation": 30, "sd": 0.1}, "If you meant 30 per cent"),
        ({"exploitaton": 0.3, "sd": 0.1}, 'Did you mean "exploitation"'),
        (0.3, "must be an object"),
    ],
)
def test_a_bad_study_is_explained(study, said):
    with pytest.raises(ScenarioError, match=said):
        catalogue.parse(SURVEY | {"tagging": study})
