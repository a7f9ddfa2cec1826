"""The stock page keeps the user's numbers, in whichever form they are given."""

import math

import pytest

import fishdash
from tests.ui.client import after, post, whole


def test_giving_the_catch_and_then_f_again_keeps_a_heavy_f():
    by_catch = after(fishdash.preset("overfished"), "stock", "given", "equilibrium_catch")
    assert after(by_catch, "stock", "given", "f")["fleets"][0]["f"] == pytest.approx(0.2, abs=1e-4)


def one_age(**curve):
    """A plus group that half survive, spawning 1.5 a year: φ0 = 3, and φ = 2 at this F."""
    ages = {"natural_mortality": [math.log(2)], "weight": [1.5], "maturity": [1]}
    fleet = {"f": math.log(2), "selectivity": [1]}
    return {"format": 1, "model": "age", **ages, "fleets": [fleet], **curve}


@pytest.mark.parametrize(
    ("form", "curve", "steepness"),
    [
        ("beverton_holt", lambda s: 2 * s / (1 + s / 500), 0.6),
        ("ricker", lambda s: 2 * s * math.exp(-s / 500), 6**0.8 / 5),
    ],
)
def test_alpha_and_k_give_the_textbook_curve_and_convert_both_ways(form, curve, steepness):
    given = one_age(recruitment=form, alpha=2, k=500)
    result = fishdash.run(given)
    for state, phi in ((result["unfished"], 3), (result, 2)):
        spawners = 500 * (math.log(2 * phi) if form == "ricker" else 2 * phi - 1)
        assert state["spawning_biomass"] == pytest.approx(spawners)
        assert state["recruits"] == pytest.approx(curve(spawners))

    converted = after(given, "stock", "curve_form", "steepness")
    assert converted["steepness"] == pytest.approx(steepness, rel=1e-5)
    assert fishdash.run(converted)["catch"] == pytest.approx(result["catch"], rel=1e-4)
    back = after(converted, "stock", "curve_form", "alpha")
    assert (back["alpha"], back["k"]) == pytest.approx((2, 500), rel=1e-4)
    assert back.get("steepness") is None


@pytest.mark.parametrize(
    ("curve", "message"),
    [
        ({"alpha": 0.3, "k": 500}, r"alpha: .*cannot replace itself.*above 0\.3333"),
        ({"alpha": 0.3, "k": 500, "recruitment": "ricker"}, "alpha: .*cannot replace itself"),
        ({"alpha": 1e4, "k": 500, "recruitment": "ricker"}, "alpha: .*makes steepness"),
        ({"alpha": 2, "k": 1e25}, "k: .*unfished recruits"),
        ({"alpha": 2, "k": 0}, "k: Crowding biomass, K is 0"),
        ({"alpha": 2}, 'k: "k" is missing'),
        ({"r0": 2}, 'steepness: "steepness" is missing'),
        ({"alpha": 2, "k": 500, "r0": 2}, "alpha: .*given in two ways"),
    ],
)
def test_a_curve_that_cannot_be_used_is_refused_by_name(curve, message):
    with pytest.raises(fishdash.ScenarioError, match=message):
        fishdash.run(one_age(**curve))


def test_a_steepness_of_one_has_no_alpha():
    action = {"act": "curve_form", "value": "alpha"}
    reply = whole(post(one_age(steepness=1, r0=10), page="stock", action=action))
    assert "α is infinite" in str(reply)
    assert "alpha" not in reply["changes"]
