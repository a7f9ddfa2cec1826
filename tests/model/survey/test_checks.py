"""The cautions about a catch that is not a population, and about groups that were pooled."""

import numpy as np
import pytest
from scipy import stats

import fishdash
from fishdash.model.survey import differences
from fishdash.model.survey.plausibility import largest_fall
from fishdash.model.survey.sample import Sample
from fishdash.pages.fishery.survey import warnings
from fishdash.scenario.catalogue import parse
from fishdash.scenario.survey import plausibility


def population(seed=1, fish=600, linf=500, cv=0.08):
    """Every fish is aged, and the sexes are alike."""
    rng = np.random.default_rng(seed)
    age = np.minimum(rng.geometric(0.33, fish), 16)
    length = (linf * -np.expm1(-0.28 * (age + 0.3)) * rng.lognormal(0, cv, fish)).round()
    return {
        "length": length,
        "age": age,
        "sex": rng.choice(["F", "M"], fish),
        "maturity": np.where(length > rng.logistic(280, 20, fish), "mature", "immature"),
    }


def joined(heading, **groups):
    parts = [rows | {heading: np.full(len(rows["age"]), name)} for name, rows in groups.items()]
    return {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}


def surveyed(rows, where=slice(None), **more):
    lists = {key: each[where].tolist() for key, each in rows.items()}
    return parse({"format": 1, "model": "survey", "rows": lists, **more}).run()


def cautions(result):
    return {each.title: each for each in result.cautions}


def sample(length, age):
    blank = np.full(len(age), np.nan)
    return Sample(length * 1.0, blank, age * 1.0, blank, np.ones(len(age)), np.arange(len(age)))


def test_a_sound_survey_of_alike_groups_is_said_to_be_pooled_and_nothing_is_grave():
    result = surveyed(joined("Site", north=population(1), south=population(2)))
    assert not result.fishery["survey"]["grave"]
    assert '2 sites (the column "Site")' in cautions(result)["Some groups are pooled"].finding
    assert result.fishery["maturity"]["l50"] == pytest.approx(
        result.findings.maturity.l50.value, 1e-4
    )


def test_sites_that_grow_apart_are_named_beside_the_verdict_until_one_is_picked():
    rows = joined("Site", north=population(1), south=population(2, linf=600))
    result = surveyed(rows)
    found = cautions(result)["The pooled sites differ in growth"].finding
    assert 'site "south" are 20% longer than the fish of site "north"' in found
    assert "the pooled sites differ in growth" in warnings(result.with_first_rule().run())[0]
    assert "sites" not in str(surveyed(rows, filter={"Site": "north"}).cautions)


@pytest.mark.parametrize(("heading", "is_grave"), [("Gear", True), ("Year", False)])
def test_unlike_sizes_are_grave_for_gears_but_not_for_years(heading, is_grave):
    large = {key: each[population(2)["age"] > 2] for key, each in population(2).items()}
    found = cautions(surveyed(joined(heading, a=population(1), b=large)))
    assert found[f"The pooled {heading.lower()}s differ in size"].serious == is_grave


def test_groups_too_small_to_compare_are_not_called_alike():
    rows = population() | {"Station": np.arange(600) // 5}
    found = cautions(surveyed(rows))["Some groups are pooled"].finding
    assert 'The 120 sites (the column "Station") were not compared' in found


def test_the_tests_agree_with_scipys():
    one, other = (population(seed, 80, linf)["length"] for seed, linf in ((1, 500), (2, 560)))
    groups = {"one": sample(one, np.ones(80)), "other": sample(other, np.ones(80))}
    anova = stats.f_oneway(np.log(one), np.log(other))
    assert differences.in_length_at_age(groups).p == pytest.approx(anova.pvalue)
    assert differences.in_lengths(groups).effect == pytest.approx(stats.ks_2samp(one, other)[0])
    groups["other"].age[:] = 2
    assert differences.in_length_at_age(groups) is None


@pytest.mark.parametrize("young_are_sexed", [True, False])
def test_the_lake_spawns_by_the_females_maturity_and_the_estimate_stays_pooled(young_are_sexed):
    rows, rng = population(fish=3000), np.random.default_rng(3)
    mature = rows["length"] > rng.logistic(np.where(rows["sex"] == "F", 350, 250), 25)
    rows["maturity"] = np.where(mature, "mature", "immature")
    if not young_are_sexed:
        rows["sex"] = np.where(mature | (rows["length"] > 260), rows["sex"], "U")
    result = surveyed(rows)
    assert result.fishery["maturity"]["l50"] == pytest.approx(350, abs=10)
    assert result.to_dict()["maturity"]["l50"] == pytest.approx(300, abs=10)
    assert "Spawning follows the females' maturity" in cautions(result)


def test_a_spawning_run_takes_two_signs():
    title, rows = "The catch looks like a spawning run, or adults only", population(fish=3000)
    mostly_male = (rows["sex"] == "M") | (np.arange(3000) % 5 == 0)
    assert title not in cautions(surveyed(rows, mostly_male))
    run = surveyed(rows, mostly_male & (rows["maturity"] == "mature"))
    assert title in run.fishery["survey"]["grave"]
    assert "100% of the fish checked are mature" in cautions(run)[title].finding


def test_one_year_class_is_no_population():
    rows = population(fish=3000)
    found = cautions(surveyed(rows, (rows["age"] == 3) | (np.arange(3000) % 40 == 0)))
    assert "are aged 3" in found["The catch is nearly all one year class"].finding


def test_a_wide_spread_of_length_is_grave_and_so_are_the_giants_that_it_gives():
    result = surveyed(population(fish=1500, cv=0.27))
    assert "Fish of one age differ too much in length" in result.fishery["survey"]["grave"]
    result.lake.longest = 0.9 * result.lake.estimates["linf"].value
    found = next(plausibility.of_the_lake(result.lake))
    assert found.title == "The fitted lake has fish far longer than any seen"


@pytest.mark.parametrize(("exploitation", "disagree"), [(0.1, False), (0.7, True)])
def test_tags_that_take_more_fish_than_die_are_grave(exploitation, disagree):
    found = cautions(surveyed(population(), tagging={"exploitation": exploitation, "sd": 0.03}))
    assert ("The tags and the survey disagree" in found) == disagree
    assert "Natural mortality is assumed" not in found


def test_fish_that_seem_to_shrink_are_grave_but_a_chance_dip_is_not():
    rows = population(fish=1500)
    assert largest_fall(sample(rows["length"], rows["age"])) is None
    rows["length"] = np.where(rows["age"] >= 8, 0.75, 1) * rows["length"]
    assert "Mean length falls with age" in surveyed(rows).fishery["survey"]["grave"]


def test_flagged_rows_that_still_count_are_mentioned_beside_the_verdict():
    survey = fishdash.preset("walleye_survey")
    result = parse(survey).run()
    said = " ".join(warnings(result.with_first_rule().run()))
    assert f"In the survey, {len(result.suspect_rows)} rows look wrong, and still count." in said
    checked = parse(survey | {"left_out": result.suspect_rows.tolist()}).run()
    assert "look wrong" not in " ".join(warnings(checked.with_first_rule().run()))
