"""Jensen's forms, crowding and the branching process."""

from itertools import islice

import numpy as np
import pytest

import fishdash
from fishdash.model.matrix import branching
from fishdash.model.matrix.life_cycle import egg_factors
from tests.support import result_of

TABLE = fishdash.preset("jensen_eggs")["jensen"]
S = np.array(TABLE["survival"]) * np.exp(-np.array([0, *TABLE["fishing"][:-1]]))
H = np.array(TABLE["eggs"])


def jensen(table=None, **more):
    return fishdash.run(fishdash.preset("jensen_eggs") | {"jensen": TABLE | (table or {})} | more)


def scalar(survival, young, **more):
    return {
        "format": 1,
        "model": "matrix",
        "survival": [[survival]],
        "fecundity": [[young]],
        **more,
    }


def test_the_egg_model_is_the_product_of_its_factors():
    survival, reproduction = egg_factors(S, H)
    np.testing.assert_allclose(
        survival @ reproduction, result_of(fishdash.preset("jensen_eggs")).cycle.matrix
    )


@pytest.mark.parametrize("age", [0, 1, 2, 3])
def test_the_two_forms_agree_at_a_lag_of_the_recruit_age_plus_one(age):
    eggs = jensen()
    stable = {"initial": [1e6 * each for each in eggs["stable_stage"]]}
    recruited = {"form": "recruited", "recruit_age": age, "lag": age + 1}
    assert jensen(recruited)["lambda"] == pytest.approx(eggs["lambda"], rel=1e-12)
    late = [
        np.array(jensen(table, steps=400)["yield"][-1]) for table in (stable, stable | recruited)
    ]
    np.testing.assert_allclose(late[0][age:] / late[0][-1], late[1] / late[1][-1])


def test_they_differ_at_jensens_own_lag_or_if_unrecruited_fish_spawn():
    assert jensen({"form": "recruited", "recruit_age": 2})["lambda"] > jensen()["lambda"] + 0.01
    assert (
        jensen({"form": "recruited", "recruit_age": 4, "lag": 5})["lambda"]
        < jensen()["lambda"] - 0.01
    )


@pytest.mark.parametrize("lag", [1, 2, 4])
def test_the_recruited_form_is_the_delayed_system(lag):
    recruit, survive = np.zeros((5, 5)), np.diag(S[3:], -1)
    recruit[0] = H[2:] * S[:3].prod()
    rows = [np.array(TABLE["initial"][2:], float)] * lag
    for _ in range(30):
        rows.append(recruit @ rows[-lag] + survive @ rows[-1])
    stacked = np.eye(5 * lag, k=-5)
    stacked[:5, :5] += survive
    stacked[:5, -5:] += recruit
    result = jensen({"form": "recruited", "recruit_age": 2, "lag": lag})
    np.testing.assert_allclose(result["trajectory"], rows[lag - 1 :])
    assert result["lambda"] == pytest.approx(np.abs(np.linalg.eigvals(stacked)).max())


def test_yields():
    result = jensen()
    assert result["yield"][0][3] == pytest.approx(0.3 * 0.5 * 1200)
    died = 1200 - result["trajectory"][1][4]
    assert result["baranov_yield"][0][3] == pytest.approx(0.5 * died * 0.3 / (0.3 - np.log(0.7)))


@pytest.mark.parametrize(
    ("form", "level"), [("beverton_holt", lambda r0: r0 - 1), ("ricker", np.log)]
)
def test_early_survival_holds_the_eggs_at_their_closed_form(form, level):
    result = jensen(density={"early": form, "k": 1e-7}, steps=1500)
    assert H @ result["trajectory"][-1] == pytest.approx(level(result["r0"]) / 1e-7)


def test_survivals_that_vary_with_time():
    result = fishdash.run(
        scalar(0.5, 1, initial=[1], variation={"early": [3, 0], "later": [1, 4]}, steps=4)
    )
    assert result["trajectory"] == [[1], [3.5], [3.5], [12.25], [12.25]]
    assert result["varying_lambda"] == pytest.approx(3.5**0.5)


def test_leslies_crowding():
    scenario = fishdash.preset("leslie_crowding")
    matrix, density = np.add(scenario["survival"], scenario["fecundity"]), scenario["density"]
    rows = [np.array(scenario["initial"])]
    for t in range(80):
        born = np.array([rows[max(t - x - 1, 0)].sum() for x in range(4)])
        rows.append(
            matrix / (1 + density["at_birth"] * born + density["present"] * rows[t].sum()) @ rows[t]
        )
    np.testing.assert_allclose(fishdash.run(scenario)["trajectory"], rows)
    assert np.max(np.sum(rows, axis=1)) > 1.3 * rows[-1].sum()


@pytest.mark.parametrize(
    ("survival", "young", "extinction"),
    [(0, 2, 0.20318786997998), (0, 1, 1), (0.5, 0.2, 1), (1, 0, 0), (0, 1 + 1e-6, 1 - 2e-6)],
)
def test_extinction_of_one_type(survival, young, extinction):
    result = fishdash.run(scalar(survival, young, branching={"founders": 1}))["branching"]
    assert result["extinction"] == pytest.approx(extinction, abs=1e-11)


@pytest.mark.parametrize(
    ("name", "stage", "steps"),
    [("lionfish", 2, 120), ("brook_trout", 2, 400), ("loggerhead", 4, 40)],
)
def test_simulated_extinction_matches_the_exact_chance(name, stage, steps):
    cycle = result_of(fishdash.preset(name)).cycle
    start = 2.0 * (np.arange(len(cycle.eggs)) == stage)
    last = next(islice(branching.sample_paths(cycle, start, 4000, seed=1), steps, None))
    by_then = branching.extinction(branching.persistence_by_step(cycle, steps)[-1], 2)[stage]
    assert 0.01 < by_then < 0.99
    assert (last == 0).mean() == pytest.approx(
        by_then, abs=3 * np.sqrt(by_then * (1 - by_then) / 4000)
    )
    np.testing.assert_allclose(
        branching.persistence_probability(cycle),
        branching.persistence_by_step(cycle, 3000)[-1],
        atol=1e-10,
    )
