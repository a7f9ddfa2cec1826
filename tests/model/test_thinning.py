"""Rules against a plain year-by-year loop written from their definitions."""

from itertools import pairwise

import numpy as np
import pytest

import fishdash
from fishdash.model.length.equilibria import solve
from fishdash.model.length.lake import Lake
from tests.support import perch, random_lake, refusal, result_of, step

ANGLING = {"capture_rate": 0.3, "vulnerable_length": 120, "release_mortality": 0.1}
LAKE = result_of(perch()).lake
START = [2600.0, 2800, 1500, 800, 350, 90, 20, 5, 2]


def share(lake, low, high):
    """Of each class between two lengths, by counting evenly spread fish."""
    edges = (lake.length[1:] + lake.length[:-1]) / 2
    edges = [*edges, 2 * lake.length[-1] - edges[-1]]
    spans = pairwise(edges)
    return np.array([0, *(max(0, min(b, high) - max(a, low)) / (b - a) for a, b in spans)])


def loop(rule, years, start=START, lake=LAKE, baseline=None):
    """Each year's fish, for rules with at most one `keep` range."""
    rows = [np.array(start, float)]
    for year in range(years):
        since = year - rule.get("first_year", 0)
        on = 0 <= since < rule.get("years", np.inf) and since % rule.get("every", 1) == 0
        now = rule if on else baseline or {}
        ((low, high),) = now.get("keep", [[0, None]])
        least = now.get("vulnerable_length", 0)
        v, k = share(lake, least, np.inf), share(lake, max(least, low or 0), high or np.inf)
        s = lake.survival * (
            1 - now.get("capture_rate", 0) * (k + now.get("release_mortality", 0) * (v - k))
        )
        s *= 1 - now.get("removal_rate", 0) * share(
            lake, now.get("removal_from", 0), now.get("removal_to", np.inf)
        )
        s[0] *= 1 - now.get("newborn_kill", 0)
        f = lake.fecundity * (1 - now.get("spawning_reduction", 0))
        managed = Lake(s, f, lake.length, lake.weight, lake.crowding)
        rows.append(step(managed, rows[-1]) + now.get("stocking", 0))
    return np.array(rows)


def psd(fish):
    return 100 * (fish @ share(LAKE, 200, np.inf)) / (fish @ share(LAKE, 130, np.inf))


def run(rule, **more):
    return fishdash.run(perch(initial=START, management=rule, **more))


@pytest.mark.parametrize(
    "rule",
    [
        ANGLING | {"keep": [[None, 210]]},
        ANGLING | {"keep": [[150, 220]], "first_year": 3, "years": 7},
        {"removal_rate": 0.6, "removal_from": 40, "removal_to": 160, "every": 3, "first_year": 1},
        {
            "newborn_kill": 0.5,
            "spawning_reduction": 0.2,
            "stocking": [50, 0, 300] + [0] * 6,
            "years": 9,
            "every": 2,
        },
    ],
)
def test_trajectories_and_schedules(rule):
    result = run(rule, baseline=ANGLING)
    np.testing.assert_allclose(
        result["managed"]["trajectory"], loop(rule, 50, baseline=ANGLING), rtol=1e-10
    )


def test_overlapping_ranges_keep_a_fish_once():
    together = run(ANGLING | {"keep": [[180, 260], [150, 200], [160, 170]]})["managed"]
    assert together["long_run"] == pytest.approx(
        run(ANGLING | {"keep": [[150, 260]]})["managed"]["long_run"]
    )


def test_the_present_is_the_baselines_equilibrium_unless_numbers_are_given():
    resting = fishdash.run(perch(baseline=ANGLING, management={}))
    np.testing.assert_allclose(resting["present"], loop(ANGLING, 2000)[-1], rtol=1e-9)
    assert run({})["present"] == START


@pytest.mark.parametrize("survival", [[0.3] * 9, [0.7] * 9], ids=["failing", "thriving"])
@pytest.mark.parametrize("fish", [1e-3, 500, 1e6])
def test_a_stocked_equilibrium_is_where_a_run_ends(survival, fish):
    rule = ANGLING | {"stocking": [fish, 0, fish] + [0] * 6}
    scenario = perch(survival, management=rule)
    (found,) = fishdash.run(scenario)["managed"]["equilibria"]
    np.testing.assert_allclose(
        found["population"], loop(rule, 1500, lake=result_of(scenario).lake)[-1], rtol=1e-8
    )
    assert found["stable"]


def test_stocked_equilibria_of_random_lakes_are_all_found():
    rng = np.random.default_rng(0)
    counts, x = set(), np.geomspace(1e-9, 1e9, 3000)
    for _ in range(120):
        lake = random_lake(rng, 5)
        stocking = 10 ** rng.uniform(-2, 2, lake.classes) * (
            np.arange(lake.classes) == rng.integers(lake.classes)
        )
        found = solve(lake, lake.survival[None], stocking=stocking[None])
        for fish in found.population:
            np.testing.assert_allclose(step(lake, fish) + stocking, fish, rtol=1e-7, atol=1e-12)
            assert fish.min() >= 0
        p = (1 / (1 + x))[:, None, None]
        matrices = (1 - p) * lake.matrix(0) + p * lake.matrix(1)
        fish = np.linalg.solve(np.eye(lake.classes) - matrices, stocking)
        endless = np.abs(np.linalg.eigvals(matrices)).max(axis=1) >= 1
        over = endless | (lake.crowding * (fish @ lake.weight) > x)
        assert len(found.p) == np.count_nonzero(np.diff(over))
        counts.add(len(found.p))
    assert counts >= {0, 1, 2}


def test_a_rule_that_stops_is_measured_at_its_end_and_rebounds():
    rule = {"removal_rate": 0.4, "first_year": 2, "years": 10}
    result = fishdash.run(perch(management=rule))
    biomass = loop(rule, 400, result["present"]) @ LAKE.weight
    assert result["managed"]["outcome"] == "temporary"
    assert result["managed"]["long_run"]["biomass"] == pytest.approx(biomass[12])
    last_away = np.flatnonzero(np.abs(biomass / biomass[0] - 1) > 0.05)[-1]
    assert result["managed"]["long_run"]["years"] == last_away + 1 - 12


def test_a_rule_every_k_years_is_measured_over_its_period():
    rule = ANGLING | {"every": 7}
    result = run(rule)["managed"]
    assert result["outcome"] == "repeats"
    mean = (loop(rule, 1400)[-7:] @ LAKE.weight).mean()
    assert result["long_run"]["biomass"] == pytest.approx(mean, rel=1e-6)


def test_a_lake_emptied_by_control_does_not_rebound():
    result = run({"removal_rate": 1, "years": 5})["managed"]
    assert (result["outcome"], result["trajectory"][-1]) == ("collapse", [0] * 9)


@pytest.mark.parametrize(
    ("name", "outcome"),
    [
        ("two_stable_states_in_case_3", "settles"),
        ("cycles_in_case_3", "cycles"),
        ("case_2", "unbounded"),
    ],
)
def test_odd_lakes_are_followed_from_their_present(name, outcome):
    result = fishdash.run(fishdash.preset(name) | {"management": {}, "present": "initial"})
    assert result["managed"]["outcome"] == outcome
    if outcome == "settles":
        assert result["managed"]["long_run"]["biomass"] == pytest.approx(
            result["end_of_start"]["biomass"]
        )


def test_spr_is_lifetime_spawning_at_the_present_crowding():
    def offspring(lake, p):
        survive = lake.matrix(p)
        survive[0] = 0
        return lake.fecundity @ np.linalg.inv(np.eye(9) - survive)[:, 0]

    p = 1 / (1 + LAKE.crowding * (LAKE.weight @ START))
    fished = result_of(perch((LAKE.survival * (1 - 0.3 * share(LAKE, 120, np.inf))).tolist())).lake
    spr = run(ANGLING | {"spawning_reduction": 0.25})["managed"]["long_run"]["spr"]
    assert spr == pytest.approx(0.75 * offspring(fished, p) / offspring(LAKE, p))


@pytest.mark.parametrize("stocking", [0, 400])
def test_elasticities_match_finite_differences(stocking):
    rule = ANGLING | {"keep": [[170, None]], "stocking": [0, stocking] + [0] * 7}
    elasticity = run(rule)["managed"]["elasticity"]
    for j in range(9):
        up, down = (
            fishdash.run(
                perch((LAKE.survival * np.exp(h * np.eye(9)[j])).tolist(), management=rule)
            )["managed"]["equilibria"][0]
            for h in (1e-5, -1e-5)
        )
        for key in ("biomass", "yield", "psd"):
            assert elasticity[key][j] == pytest.approx(np.log(up[key] / down[key]) / 2e-5, abs=1e-6)


@pytest.mark.parametrize(
    ("rule", "goal", "met"),
    [
        ({"removal_to": 130}, {"target": "psd", "psd": 15}, lambda rows: psd(rows[-1]) >= 15),
        (
            {"years": 8},
            {"target": "biomass", "biomass": 20_000, "lever": "capture_rate"},
            lambda rows: rows[8] @ LAKE.weight <= 20_000,
        ),
        ({}, {"target": "eradication", "by_year": 15}, lambda rows: rows[15].sum() < 1),
        (
            {},
            {"target": "biomass", "biomass": 30_000, "lever": "spawning_reduction"},
            lambda rows: rows[-1] @ LAKE.weight <= 30_000,
        ),
    ],
)
def test_the_least_effort_reaches_its_target_and_a_little_less_does_not(rule, goal, met):
    effort, lever = run(rule, goal=goal)["goal"]["effort"], goal.get("lever", "removal_rate")
    assert met(loop(rule | {lever: effort}, 1500))
    assert not met(loop(rule | {lever: effort - 0.001}, 1500))


def test_the_best_yield_is_confirmed_by_a_run_and_beats_a_grid():
    best = run(ANGLING, goal={"target": "yield", "spr_floor": 0.75})["goal"]
    rule = ANGLING | {"capture_rate": best["capture_rate"], "keep": best["keep"]}
    kept = best["capture_rate"] * share(LAKE, best["keep"][0][0], np.inf) * loop(rule, 2000)[-1]
    assert best["yield"] == pytest.approx(kept @ LAKE.weight)
    assert run(rule)["managed"]["long_run"]["spr"] >= 0.75
    for rate, limit in np.random.default_rng(0).uniform((0.1, 120), (0.6, 160), (60, 2)):
        other = run(ANGLING | {"capture_rate": rate, "keep": [[limit, None]]})["managed"][
            "long_run"
        ]
        assert other["spr"] < 0.75 or other["yield"] <= best["yield"] * 1.002


@pytest.mark.parametrize(
    "goal", [{"target": "psd", "psd": 99}, {"target": "yield", "spr_floor": 1}]
)
def test_a_goal_out_of_reach_says_so(goal):
    result = run(ANGLING | {"removal_from": 200}, goal=goal)
    assert set(result["goal"].values()) == {None}
    assert any(note.startswith("goal: no ") for note in result["notes"])


def test_capture_rates_of_0_and_1_give_results():
    none, every = (run({"capture_rate": rate, "vulnerable_length": 200}) for rate in (0, 1))
    assert none["managed"]["equilibria"][0]["yield"] == 0
    assert none["managed"]["equilibria"][0]["mean_weight"] is None
    assert (
        "managed: mean_length and mean_weight are null where no fish is harvested." in none["notes"]
    )
    assert every["managed"]["equilibria"][0]["population"][7] == 0


def test_psd_with_no_quality_fish_is_0_and_with_no_stock_fish_is_undefined():
    assert run({}, quality_length=900)["managed"]["equilibria"][0]["psd"] == 0
    result = run({}, stock_length=800, quality_length=900)
    assert result["managed"]["equilibria"][0]["psd"] is None
    assert "managed: psd is null where there is no fish of stock length." in result["notes"]


def test_classes_half_a_millimetre_wide():
    rule = {"capture_rate": 0.2, "keep": [[12.1, None]]}
    scenario = perch(length=list(10 + np.arange(9) / 2), initial=START, management=rule)
    expected = loop(rule, 50, lake=result_of(scenario).lake)
    np.testing.assert_allclose(fishdash.run(scenario)["managed"]["trajectory"], expected)


def test_runs_without_doubt_are_the_trajectory_and_a_seed_repeats():
    sure = run(ANGLING, uncertainty={"runs": 5, "survival_cv": 0, "year_class_cv": 0})[
        "uncertainty"
    ][1]
    np.testing.assert_allclose(sure["biomass"], [loop(ANGLING, 50) @ LAKE.weight] * 3)
    first, again, other = (
        run(ANGLING, uncertainty={"seed": seed})["uncertainty"] for seed in (1, 1, 2)
    )
    assert first == again != other


def test_a_collapsed_run_does_not_meet_a_psd_target():
    doubt = {"goal": {"psd": 1}, "uncertainty": {"runs": 200}}
    baseline = fishdash.run(fishdash.preset("stocking") | doubt)["uncertainty"][0]
    assert baseline["chance_of_collapse"] > 0.8
    assert baseline["chance_of_target"] == pytest.approx(1 - baseline["chance_of_collapse"])


def test_the_chance_of_a_target_matches_the_lognormal_year_class():
    # A year on, only the newborn differ between runs, so biomass is lognormal plus a constant.
    after = loop({}, 1)[1]
    goal = {"target": "biomass", "biomass": after @ LAKE.weight, "by_year": 1}
    doubt = {"runs": 20_000, "survival_cv": 0, "year_class_cv": 1}
    chance = run({}, goal=goal, uncertainty=doubt, horizon=1)["uncertainty"][1]["chance_of_target"]
    above_mean = 0.3386  # 1 − Φ(σ/2), with σ² = ln 2
    expected = above_mean if goal["biomass"] >= LAKE.weight @ START else 1 - above_mean
    assert chance == pytest.approx(expected, abs=0.012)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"management": {"removal": [0.1]}},
            'management.removal: "removal" has 1 entries, but the lake has 9 classes.',
        ),
        (
            {"management": {"keep": [[250, 200]]}},
            "management.keep[0][1]: A range of lengths runs from 250 to 200 mm",
        ),
        (
            {"comparisons": [{"capture": 1}]},
            'comparisons[0].capture: "capture" is not a known key. Did you mean "capture_rate"?',
        ),
        (
            {"comparisons": [{}] * 6},
            'comparisons: "comparisons" has 6 entries, but may have at most 5.',
        ),
        ({"baseline": {"years": 3}}, "baseline: The baseline holds in every year"),
        (
            {"uncertainty": {"runs": 10**5}, "horizon": 500},
            "uncertainty.runs: Runs is 100,000, but 500 years of 9 classes allow at most 20,000.",
        ),
    ],
)
def test_messages(changes, message):
    assert refusal(perch(**changes)).startswith(message)


def test_the_worked_question_in_the_guide():
    scenario = fishdash.preset("four_controls") | {"comparisons": [], "uncertainty": {}}
    scenario["goal"] = {"target": "psd", "psd": 30, "by_year": 10}
    rule = {"removal_rate": 0.365, "removal_from": 50, "removal_to": 130, "years": 10}
    result = fishdash.run(scenario | {"management": rule})
    assert result["goal"] == {"effort": 0.365, "year": 10}
    assert round(result["managed"]["long_run"]["biomass"] / 1000) == 391
    assert result["managed"]["long_run"]["years"] == 33
    assert round(result["uncertainty"][1]["chance_of_target"], 2) == 0.55
