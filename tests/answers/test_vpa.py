"""What the VPA page says and hands over, against stocks whose truth is known."""

import numpy as np
import pytest

import fishdash
from fishdash.scenario.vpa.changes import fished_stock
from tests.answers.reading import notes, numbers, page, scenario
from tests.support import result_of
from tests.ui.client import after, shown

RECRUITS = [1000, 1200, 800, 900, 1100, 700, 1000, 950]
WEIGHT = np.array([0.2, 0.7, 1.5, 2.5, 3.6, 4.8])
MATURITY = np.array([0, 0.2, 0.6, 1, 1, 1])
SELECTED = np.array([0.1, 0.4, 0.8, 1, 1, 1])


def simulated(fishing, kept, steepness=0.75, first_age=1, timing=0.0, luck=None):
    """The last `kept` years of a stock with R0 = 5,000 and M = 0.25, and its true spawners."""
    fish = 5000 * np.exp(-0.25 * np.arange(6))
    fish[-1] /= 1 - np.exp(-0.25)
    unfished = fish @ (WEIGHT * MATURITY) * np.exp(-0.25 * timing)
    spawners, catch = [unfished] * first_age, []
    for year, f in enumerate(fishing):
        z = 0.25 + f * SELECTED
        spawners.append(fish * np.exp(-timing * z) @ (WEIGHT * MATURITY))
        catch.append(fish * f * SELECTED / z * (1 - np.exp(-z)))
        left, share = fish * np.exp(-z), spawners[-first_age] / unfished
        young = 5000 * 4 * steepness * share / (1 - steepness + (5 * steepness - 1) * share)
        fish = np.array([young * (1 if luck is None else luck[year]), *left[:4], left[4:].sum()])
    values = {
        "format": 1,
        "model": "vpa",
        "first_year": 2000,
        "first_age": first_age,
        "catch": np.array(catch[-kept:]).tolist(),
        "natural_mortality": 0.25,
        "terminal_f": (fishing[-1] * SELECTED).tolist(),
        "plus_group": True,
        "stock_weight": WEIGHT.tolist(),
        "maturity": MATURITY.tolist(),
        "f_before_spawning": timing,
        "m_before_spawning": timing,
    }
    return values, np.array(spawners[-kept:])


def test_carried_over_the_stock_has_its_true_msy():
    stock = fished_stock(result_of(scenario("vpa_handover")))
    assert stock["r0"] == 10_000
    assert fishdash.run(stock)["reference_points"]["msy"] == pytest.approx(10_183, abs=1)
    assert "2.3 times those seen" in stock["name"]


@pytest.mark.parametrize("seed", range(6))
def test_r0_is_recovered_whether_or_not_the_stock_is_at_rest(seed):
    rng = np.random.default_rng(seed)
    fishing = np.linspace(*rng.uniform(0.05, 0.9, 2), 25)
    values, _ = simulated(fishing, 20, first_age=1 + seed % 3, timing=0.4 * (seed % 2))
    assert fished_stock(result_of(values))["r0"] == pytest.approx(5000, rel=1e-3)


def test_one_year_of_catches_is_taken_to_be_at_rest():
    values, _ = simulated(np.full(300, 0.4), 1)
    assert fished_stock(result_of(values))["r0"] == pytest.approx(5000, rel=1e-3)


def test_a_stock_too_productive_for_the_assumed_steepness_gets_a_higher_one():
    values, _ = simulated(np.full(200, 1.5), 10, steepness=0.98)
    stock = fished_stock(result_of(values))
    assert stock["steepness"] > 0.75
    assert "its recruits are too many for 0.75" in stock["name"]
    seen = fishdash.run(values)["recruitment"][0]
    assert fishdash.run(stock)["recruits"] == pytest.approx(seen, rel=1e-3)


def test_the_highest_level_is_of_the_years_known():
    assert page(scenario("highest_level"), "vpa")["answer"].endswith(
        "the highest of the 21 years that can be known."
    )


def test_the_headline_compares_with_the_true_peak_of_the_known_years():
    rng, seen = np.random.default_rng(1), set()
    for trial in range(24):
        fishing = np.linspace(*rng.uniform(0.1, 0.8, 2), 40)
        values, truth = simulated(fishing, 15, luck=rng.lognormal(0, 0.3, 40))
        first = int(rng.integers(1, 9)) * (trial % 2)
        if first:
            values["catch"][first - 1] = [None] * 6
        answer = page(values, "vpa")["answer"]
        peak = first + truth[first:].argmax()
        assert numbers(answer)[:2] == [2014, pytest.approx(truth[-1], rel=0.006)]
        assert (f"of the {15 - first} years that can be known" in answer) == bool(first)
        assert ("its highest level" in answer) == (peak == 14 and not first)
        if peak < 14:
            share = pytest.approx(100 * truth[-1] / truth[peak], abs=0.51)
            assert numbers(answer)[2:4] == [share, 2000 + peak]
        seen.add((bool(first), peak == 14))
    assert len(seen) == 4


def test_a_plus_group_that_changes_age_is_pooled():
    changing = scenario("plus_age_changes")
    result = fishdash.run(changing)
    assert result["recruitment"] == pytest.approx(RECRUITS, rel=1e-5)
    assert "empty in 2016–2018 at age 4" in notes(result)
    assert "taken for their plus group" in page(changing, "vpa")["reason"]
    unpooled = changing | {"pool_from": None}
    assert "set pool_from to 3" in notes(fishdash.run(unpooled))
    assert after(unpooled, "vpa", "remedy")["pool_from"] == 3


@pytest.mark.parametrize(("cell", "plus_group"), [((3, 3), True), ((7, 2), True), ((7, 3), False)])
def test_a_catch_that_is_just_missing_is_still_not_pooled_as_0(cell, plus_group):
    values = scenario("empty_last_year") | {"pool_from": 3, "plus_group": plus_group}
    del values["catch"][-1]
    values["catch"][cell[0]][cell[1]] = None
    result = fishdash.run(values)
    assert None in result["recruitment"]
    assert "missing, and not taken for 0" in notes(result)


@pytest.mark.parametrize("more", [[], [[None, 0, None, 0]]])
def test_empty_last_years_are_offered_for_removal(more):
    values = scenario("empty_last_year")
    values["catch"] += more
    assert "there is none after 2018" in notes(fishdash.run(values))
    assert "press here to remove" in page(values, "vpa")["reason"]
    changes = shown(values, page="vpa", action={"act": "remedy", "value": None})["changes"]
    assert fishdash.run(values | changes)["recruitment"] == pytest.approx(RECRUITS, rel=1e-5)
