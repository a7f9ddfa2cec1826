import numpy as np
import pytest

import fishdash
from fishdash.scenario.vpa.changes import fished_stock, keyed_catch
from tests.support import assert_holds, refusal, result_of, run_command, shared_cases


def vpa(catch, **more):
    guesses = {"natural_mortality": 0.2, "terminal_f": 0.5, "oldest_f": 0.5}
    return {"format": 1, "model": "vpa", "first_year": 2000, "catch": catch} | guesses | more


def unknown(scenario):
    return [[int(value is None) for value in row] for row in fishdash.run(scenario)["numbers"]]


@pytest.mark.parametrize("case", shared_cases("vpa_cases.json"))
def test_reference_case(case, tmp_path, capsys):
    assert_holds(run_command(case["scenario"], tmp_path, capsys), case["expected"], rel=1e-8)


@pytest.mark.parametrize("case", shared_cases("single_cohorts.json"))
def test_single_cohort(case):
    cohort = {key: case[key] for key in ("catch", "natural_mortality", "terminal_f")}
    result = fishdash.run(vpa([[1]], cohort=cohort))["cohort"]
    for way in ("baranov", "pope"):
        assert_holds(result[way], {"numbers": case[way]["N"], "f": case[way]["F"]}, rel=1e-8)
    assert result["sum"]["numbers"][0] == sum(case["catch"])


@pytest.mark.parametrize("plus_group", [False, True])
def test_a_simulated_stocks_truth_comes_back(plus_group):
    rng = np.random.default_rng(0)
    for _ in range(30):
        shape = rng.integers(1, 30), rng.integers(2, 12)
        f, m = 10 ** rng.uniform(-4, 0.7, shape), rng.uniform(0, 2, shape) * (rng.random() < 0.9)
        if plus_group:
            f[:, -1] = f[:, -2]
        numbers = rng.uniform(1, 1e6, shape)
        for year in range(1, shape[0]):
            survivors = numbers[year - 1] * np.exp(-f[year - 1] - m[year - 1])
            numbers[year, 1:] = survivors[:-1]
            numbers[year, -1] += plus_group * survivors[-1]
        catch = numbers * f / (f + m) * -np.expm1(-f - m)
        result = fishdash.run(
            vpa(
                catch,
                natural_mortality=m,
                terminal_f=f[-1],
                oldest_f=f[:, -1],
                plus_group=plus_group,
            )
        )
        np.testing.assert_allclose(result["numbers"], numbers, rtol=1e-9)
        np.testing.assert_allclose(result["f"], f, rtol=1e-9)


def test_the_example_gives_its_truth_and_its_spawning_biomass():
    scenario = fishdash.preset("simulated_stock") | {
        "terminal_f_factor": 1,
        "f_before_spawning": 0.3,
        "m_before_spawning": 0.5,
    }
    result, truth = fishdash.run(scenario), scenario["truth"]
    np.testing.assert_allclose(result["numbers"], truth["numbers"], rtol=2e-5)
    spawners = (
        truth["numbers"]
        * np.exp(-0.3 * np.array(truth["f"]) - 0.1)
        * scenario["stock_weight"]
        * scenario["maturity"]
    )
    np.testing.assert_allclose(result["spawning_biomass"], spawners.sum(axis=1), rtol=2e-5)
    pooled = fishdash.run(scenario | {"pool_from": 6})
    np.testing.assert_allclose(
        np.array(pooled["numbers"])[:, -1], np.array(truth["numbers"])[:, 5:].sum(axis=1), rtol=0.01
    )


def test_a_zero_catch_inside_a_cohort():
    last = 100 * 0.5 / 0.7 * (1 - np.exp(-0.7))
    result = fishdash.run(vpa([[0, 1], [1, last]]))
    assert (result["f"][0][0], round(result["numbers"][0][0], 2)) == (0, 122.14)


def test_a_zero_catch_in_the_last_year_leaves_its_cohort_unknown():
    assert unknown(vpa([[5, 5, 5], [5, 5, 5], [5, 5, 0]])) == [[1, 0, 0], [0, 1, 0], [0, 0, 1]]


@pytest.mark.parametrize("missing", [None, -1, "NA"])
def test_a_missing_catch_is_not_a_zero(missing):
    scenario = vpa([[5, 5, 5], [5, missing, 5], [5, 5, 5]])
    assert unknown(scenario) == [[1, 0, 0], [0, 1, 0], [0, 0, 0]]
    notes = fishdash.run(scenario)["notes"]
    assert notes[0] == "catch: missing, and not taken for 0, in 2001 at age 1."
    assert "2000 at age 0; 2001 at age 1" in notes[1]
    assert unknown(scenario | {"restart_f": 0.3}) == [[0, 0, 0], [0, 1, 0], [0, 0, 0]]


def test_a_gap_cuts_the_plus_group_off_until_it_is_restarted():
    scenario = vpa([[5, 5, 5], [5, 5, 5], [None] * 3, [5, 5, 5]], plus_group=True)
    assert unknown(scenario) == [[1] * 3] * 3 + [[0] * 3]
    assert unknown(scenario | {"restart_f": 0.3}) == [[0] * 3, [0] * 3, [1] * 3, [0] * 3]


def test_m_by_age_or_by_year():
    catch = [[5, 6], [7, 8], [9, 3]]
    for short, full in (
        ([0.1, 0.3], [[0.1, 0.3]] * 3),
        ([0.1, 0.2, 0.3], [[0.1] * 2, [0.2] * 2, [0.3] * 2]),
    ):
        assert fishdash.run(vpa(catch, natural_mortality=short)) == fishdash.run(
            vpa(catch, natural_mortality=full)
        )


def test_an_age_length_key_reports_lengths_without_ages_and_feeds_the_table():
    key = {
        "first_age": 0,
        "lengths": [10, 10.5, 11, 11.5],
        "counts": [100, 60, 7, 0],
        "aged": [[3, 1], [0, 2], [0, 0], [0, 0]],
    }
    scenario = vpa([[5, 5]], key=key)
    assert fishdash.run(scenario)["key"] == {
        "catch": [75, 85],
        "lengths_without_ages": [11],
        "fish_left_out": 7,
    }
    changes, year = keyed_catch(result_of(scenario))
    assert (changes["catch"], year) == ([[5, 5], [75, 85]], 2001)


def test_recent_selectivity_and_biology_carry_over():
    scenario = fishdash.preset("simulated_stock") | {"terminal_f_factor": 1}
    stock = fished_stock(result_of(scenario))
    (fleet,) = stock["fleets"]
    np.testing.assert_allclose(
        fleet["f"] * np.array(fleet["selectivity"]),
        np.mean(scenario["truth"]["f"][-4:-1], axis=0),
        rtol=1e-4,
    )
    assert (stock["weight"], stock["maturity"], stock["plus_group"]) == (
        scenario["stock_weight"],
        scenario["maturity"],
        True,
    )
    assert fishdash.run(stock)["reference_points"]["msy"] > 0


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (vpa([[1, -2]]), "catch[0][1]: Catch in row 1, column 2 is -2"),
        (vpa([[1, 2], [1]]), "catch[1]: Row 2 of catch must have 2 entries"),
        (vpa([1, 2]), "catch: Catch is a list, but must be a list of rows."),
        (vpa([[1, 2]], terminal_f=0), "terminal_f: F in the last year is 0"),
        (
            vpa([[1, 2]], natural_mortality=[1, 2, 3]),
            'natural_mortality: "natural_mortality" has 3 entries, but the catch has 1 years '
            "and 2 ages.",
        ),
        (
            vpa([[1, 2]], natural_mortality=[0.2, None]),
            "natural_mortality[1]: Natural mortality in entry 2 is empty",
        ),
        (vpa([[1, 2]], pool_from=5), "pool_from: Pooling is from age 5, but must be from 1 to 1."),
    ],
)
def test_messages(scenario, message):
    assert refusal(scenario).startswith(message)
