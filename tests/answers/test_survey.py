"""A survey's words against its results, on the survey page, the rules page and the report."""

import re

import numpy as np
import pytest

import fishdash
from fishdash.pages.fishery import deciding
from fishdash.scenario.catalogue import parse
from tests.answers.reading import numbers, page
from tests.model.survey.surveys import KNOWN, caught
from tests.pages.test_survey import carried, own
from tests.ui.client import post, viewed

pytestmark = pytest.mark.usefixtures("no_repeated_work")


def random_survey(seed):
    """Each third of the seeds gives nothing, a natural mortality, or tags."""
    rng = np.random.default_rng(seed)
    rate = rng.choice([0, 0.15, 0.5])
    told = {
        "baseline": KNOWN["baseline"],
        "gear": [None, "unselective", "gill_net"][rng.integers(3)],
        "aged_by": [None, "otoliths", "scales"][rng.integers(3)],
    }
    tags = {"released": 150, "returned": int(rng.binomial(150, 0.45 * rate)), "reporting_rate": 0.6}
    evidence = {}, {"natural_mortality": 0.29, "natural_mortality_sd": 0.15}, {"tagging": tags}
    return own(caught(seed, 600, rate, class_cv=0.4), **told, **evidence[seed % 3])


@pytest.mark.parametrize("seed", range(12))
def test_the_headline_gives_total_mortality_and_blames_anglers_only_with_evidence(seed):
    scenario = random_survey(seed)
    intervals, words = (
        fishdash.run(scenario)["intervals"],
        page(viewed(scenario, tab="lake"), "survey"),
    )
    dying, fishing = words["answer"].split(". ")
    assert numbers(dying)[1:] == pytest.approx(
        -100 * np.expm1(-np.array(intervals["lake_z"])), abs=1
    )
    low, high = intervals["lake_capture_rate"]
    has_tags = scenario.get("tagging", {}).get("returned", 0) > 0
    if low > 0 and (has_tags or "natural_mortality" in scenario):
        assert "anglers catch" in fishing
        assert numbers(fishing)[-2:] == pytest.approx([100 * low, 100 * high], abs=0.51)
    else:
        assert "anglers" not in (fishing + words["reason"].partition("Questions")[0]).lower()
        assert "because anglers" not in words["why"]


@pytest.mark.parametrize("seed", range(6))
def test_the_verdict_names_studies_that_narrow_it_as_much_as_it_says(seed):
    lake = viewed(carried(random_survey(seed)), tab="unknowns", decided="yield")
    words, verdict = page(lake, "fishery"), parse(lake).run().verdict
    assert ("If the lake is fished" in words["answer"]) == (seed % 3 == 0)
    assert ("The survey is in doubt" in words["answer"]) == bool(lake["survey"]["grave"])
    now, reason = verdict.spread(1, "yield"), words["reason"].replace(" | ", "").lower()
    cuts = {
        deciding.STUDIES[name]: 100 - 100 * (left.high - left.low) / (now.high - now.low)
        for name, left in verdict.if_measured(1, "yield").items()
    }
    said = {
        name: float(found[1])
        for name in cuts
        if (found := re.search(rf"{name} (?:would narrow that by about|by) (\d+)%", reason))
    }
    assert said == pytest.approx({name: cuts[name] for name in said}, abs=2.51)
    assert max(cuts, key=cuts.get) in said or max(cuts.values()) < 10


@pytest.mark.parametrize(
    ("told", "rows"),
    [
        ({}, {"Kind of gear": "Not known", "Aged by": "Not known", "Tagging study": "None"}),
        (
            {"gear": "trap_net", "aged_by": "scales", "season": 0.5, "natural_mortality": 0.3},
            {
                "Kind of gear": "Trap or",
                "Aged by": "Scales",
                "Time of year": "Autumn",
                "Natural mortality": "Given as 0.3",
            },
        ),
        (
            {
                "gear": "unselective",
                "aged_by": "otoliths",
                "tagging": {"exploitation": 0.3, "sd": 0.05},
            },
            {"Kind of gear": "Catches all", "Aged by": "Otoliths", "Tagging study": "Given"},
        ),
    ],
)
def test_the_report_lists_the_answers_and_owns_the_priors(told, rows):
    lake = carried(own(caught(1, 600), **told))
    lake["plausible"]["count"] = 10
    report = post(lake, "download", "fishery", file="report").json["html"]
    for asked, answer in rows.items():
        assert re.search(rf">{asked}</t[dh]>\s*<td[^>]*>{answer}", report)
    assert "They are our assumptions" in report
