import numpy as np
import pytest

import fishdash
from tests.support import assert_holds, refusal, run_command, shared_cases


def stock_t(fleet=None, **more):
    """M = 0.2, weight 1, every age mature and selected, a plus group, h = 0.5 and R0 = 1000."""
    table = {"natural_mortality": [0.2] * 3, "weight": [1] * 3, "maturity": [1] * 3}
    fleets = [{"selectivity": [1] * 3} | (fleet or {"f": 0})]
    return (
        {"format": 1, "model": "age", "steepness": 0.5, "r0": 1000, "fleets": fleets} | table | more
    )


def random_stock(rng):
    ages = int(rng.integers(4, 15))
    shapes = [
        {
            "shape": rng.choice(["logistic", "dome"]),
            "age_50": rng.uniform(1, 4),
            "peak": rng.uniform(1, 5),
        }
        for _ in range(rng.integers(1, 4))
    ]
    return stock_t(
        first_age=int(rng.integers(3)),
        natural_mortality=rng.uniform(0.1, 0.5, ages),
        weight=np.cumsum(rng.random(ages)),
        maturity=np.sort(rng.random(ages)),
        plus_group=bool(rng.integers(2)),
        spawn_time=rng.random(),
        steepness=rng.uniform(0.6, 1),
        recruitment=rng.choice(["ricker", "beverton_holt"]),
        fleets=[shape | {"f": rng.uniform(0.01, 0.15)} for shape in shapes],
    )


@pytest.mark.parametrize("case", shared_cases("age_cases.json"))
def test_reference_case(case, tmp_path, capsys):
    assert_holds(run_command(case["scenario"], tmp_path, capsys), case["expected"], rel=1e-5)


def test_the_plus_group_holds_all_older_fish():
    assert fishdash.run(stock_t())["numbers"][2] == pytest.approx(3698, abs=0.5)


def test_steepness_1_and_unfished_ricker_give_exactly_r0():
    assert fishdash.run(stock_t({"f": 3}, steepness=1))["recruits"] == 1000
    ricker = fishdash.run(stock_t(recruitment="ricker"))
    assert (ricker["recruits"], ricker["depletion"]) == (1000, 1)


def test_a_catch_with_two_solutions_gives_the_lighter_first():
    result = fishdash.run(stock_t({"equilibrium_catch": 200}))
    (other,) = result["other_solutions"]
    assert (round(result["f"][0], 5), round(other["f"][0], 5)) == (0.05567, 0.67758)
    assert result["catch"] + other["catch"] == pytest.approx([200, 200])


def test_a_catch_with_none_gives_the_most_and_that_catch_has_one():
    result = fishdash.run(stock_t({"equilibrium_catch": 400}))
    most = result["largest_catch"]
    assert result["f"] is result["catch"] is result["numbers"] is None
    assert (round(most["catch"][0], 2), round(most["f"][0], 4)) == (370.55, 0.2516)
    assert any("The most is 370.547" in note for note in result["notes"])
    assert fishdash.run(stock_t({"equilibrium_catch": most["catch"][0]}))["f"] == pytest.approx(
        most["f"], rel=1e-5
    )


def test_reference_points_and_a_crash():
    result = fishdash.run(stock_t({"f": 2}))
    points = result["reference_points"]
    assert (points["fmax"], round(points["f01"], 5), round(points["fcrash"], 4)) == (
        None,
        0.43246,
        1.0913,
    )
    assert (result["recruits"], result["catch"]) == (0, [0])
    assert result["notes"][0].startswith("reference_points.fmax: ")


def test_the_catches_of_random_fleets_give_their_f_back():
    rng = np.random.default_rng(0)
    for _ in range(25):
        scenario = random_stock(rng)
        fished = fishdash.run(scenario)
        for k, (fleet, catch) in enumerate(zip(scenario["fleets"], fished["catch"], strict=True)):
            if k == 0 or rng.random() < 0.8:
                fleet |= {"f": None, "equilibrium_catch": catch}
        solved = fishdash.run(scenario)
        assert pytest.approx(fished["f"], rel=1e-7) in [
            each["f"] for each in (solved, *solved["other_solutions"])
        ]


@pytest.mark.parametrize("under", ["fleets", "catch"])
def test_an_equilibrium_projected_forward_stays_put(under):
    rng = np.random.default_rng(1)
    for _ in range(15):
        scenario = random_stock(rng)
        catch = sum(fishdash.run(scenario)["catch"])
        result = fishdash.run(
            scenario
            | {"projection": {"start": "fished", "under": under, "catch": catch, "years": 25}}
        )
        np.testing.assert_allclose(
            result["projection"]["numbers"], [result["numbers"]] * 26, rtol=1e-8
        )
        np.testing.assert_allclose(result["projection"]["catch"], catch, rtol=1e-8)


def test_the_first_year_has_its_deviations_less_the_bias_correction():
    typed = fishdash.run(
        stock_t({"f": 0.3}, projection={"deviations": [0.5, 0, -1], "deviation_sd": 0.4})
    )
    expected = np.array(typed["unfished"]["numbers"]) * np.exp(np.array([0.5, 0, -1]) - 0.08)
    np.testing.assert_allclose(typed["projection"]["numbers"][0], expected)
    drawn = fishdash.run(
        stock_t(steepness=1, projection={"seed": 1, "deviation_sd": 0.5, "years": 500})
    )
    assert np.mean(drawn["projection"]["numbers"], axis=0)[0] == pytest.approx(1000, rel=0.07)


def test_a_catch_that_cannot_last_falls_short_and_says_so():
    result = fishdash.run(stock_t(projection={"under": "catch", "catch": 1500}))
    assert result["projection"]["catch"][0] == pytest.approx(1500)
    assert result["projection"]["catch"][-1] < 1
    assert result["notes"][-1].startswith("projection.catch: it falls short from year")


def test_the_inshore_fleet_costs_the_trawl_more_than_it_lands():
    scenario = fishdash.preset("two_fleets")
    both = fishdash.run(scenario)["catch"]
    scenario["fleets"][1]["f"] = 0
    assert fishdash.run(scenario)["catch"][0] > sum(both)


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (
            stock_t({"f": 1, "equilibrium_catch": 1}),
            'fleets[0].f: A fleet needs one of "f" and "equilibrium_catch"',
        ),
        (
            stock_t({"f": 1, "selectivity": [0] * 3}),
            "fleets[0].selectivity: This fleet selects no age",
        ),
        (
            stock_t(steepness=0.2),
            "steepness: Steepness is 0.2, but must be a number from 0.2001 to 10.",
        ),
        (stock_t(steepness=1.2), "steepness: Steepness is 1.2, but Beverton-Holt's is at most 1."),
        (
            stock_t(natural_mortality=[0.2, 0.2, 0]),
            "natural_mortality[2]: The plus group has no natural mortality",
        ),
        (stock_t(maturity=[0] * 3), "maturity[2]: No fish lives to an age that is mature"),
        (
            stock_t(weight=[1]),
            'weight: "weight" has 1 entries, but needs one for each of the 3 ages.',
        ),
        (
            stock_t(plus_group="yes"),
            'plus_group: "plus_group" is "yes", but must be true or false.',
        ),
    ],
)
def test_messages(scenario, message):
    assert refusal(scenario).startswith(message)
