"""The plausible lakes, against running each as a scenario of its own."""

import numpy as np
import pytest

import fishdash
from tests.model.fishery.lakes import CRAPPIE
from tests.support import refusal, result_of

RANGES = {
    "natural_mortality": [0.25, 0.5],
    "capture_rate": [0.3, 0.6],
    "compensation": [2, 20],
    "crowding": [0, 0.3],
}


def lake_with(lake, natural_mortality=None, capture_rate=None, compensation=None, crowding=None):
    """One of its plausible lakes, as a scenario."""
    lake = lake | {"plausible": {"count": 1}}
    if capture_rate is not None:
        power = np.log1p(-capture_rate) / np.log1p(-lake["baseline"]["capture_rate"])
        for key in ("baseline", "management"):
            if "capture_rate" in lake[key]:
                lake[key] = lake[key] | {
                    "capture_rate": 1 - (1 - lake[key]["capture_rate"]) ** power
                }
    if compensation is not None:
        lake["recruitment"] = lake["recruitment"] | {"compensation": compensation}
    own = {"natural_mortality": natural_mortality, "crowding": crowding}
    return lake | {key: value for key, value in own.items() if value is not None}


def change(lake, key):
    result = fishdash.run(lake)
    return result["managed"]["long_run"][key] / result["baseline"]["long_run"][key] - 1


@pytest.mark.parametrize("limit", [254, 345])
def test_each_lake_gives_what_it_would_as_a_scenario_and_the_rest_are_counted(limit):
    lake = CRAPPIE | {"management": {"capture_rate": 0.35, "keep": [[limit, None]]}}
    lake["plausible"] = RANGES | {"count": 30, "seed": 4}
    drawn, changes = result_of(lake).verdict.drawn, {"yield": [], "psd": [], "biomass": []}
    for values in zip(*drawn.values(), strict=True):
        own = lake_with(lake, **dict(zip(drawn, values, strict=True)))
        try:
            result = fishdash.run(own)
        except fishdash.ScenarioError:
            continue
        for key, found in changes.items():
            found.append(
                result["managed"]["long_run"][key] / result["baseline"]["long_run"][key] - 1
            )
    found = fishdash.run(lake)["plausible"]
    assert 10 < found["count"] == len(changes["psd"]) == 30 - found["dropped"] < 30
    for key, values in changes.items():
        assert found["managed"][key]["chance_up"] == np.mean(np.array(values) > 0)
        expected = np.quantile(values, [0.05, 0.5, 0.95])
        assert found["managed"][key]["change"] == pytest.approx(expected, abs=0.005)


def test_draws_are_uniform_but_compensation_is_so_in_its_logarithm():
    drawn = result_of(CRAPPIE | {"plausible": RANGES | {"count": 1000}}).verdict.drawn
    assert np.quantile(drawn["crowding"], [0, 0.25, 1]) == pytest.approx([0, 0.075, 0.3], abs=1e-3)
    assert np.median(drawn["compensation"]) == pytest.approx(40**0.5, rel=0.01)
    assert np.abs(np.corrcoef(list(drawn.values())) - np.eye(4)).max() < 0.1


def test_what_is_left_out_is_not_varied_and_a_seed_repeats():
    fixed = fishdash.run(CRAPPIE | {"plausible": {"count": 5}})["plausible"]["managed"]["yield"]
    assert fixed["change"] == pytest.approx([change(CRAPPIE, "yield")] * 3, abs=0.002)
    first, again, other = (
        fishdash.run(CRAPPIE | {"plausible": RANGES | {"seed": seed}})["plausible"]
        for seed in (1, 1, 2)
    )
    assert first == again != other


def test_with_no_ranges_given_ours_are_used_and_follow_what_was_entered():
    lake = {key: value for key, value in CRAPPIE.items() if key != "plausible"}
    found = fishdash.run(lake | {"natural_mortality": 0.4})["plausible"]
    assert found["ranges"]["natural_mortality"] == pytest.approx([0.3, 0.5])
    assert found["managed"]["biomass"]["chance_up"] == 1
    assert 0.05 < found["managed"]["yield"]["chance_up"] < 0.95


def test_a_rule_that_changes_nothing_raises_nothing():
    lake = CRAPPIE | {"management": CRAPPIE["baseline"], "plausible": RANGES}
    assert fishdash.run(lake)["plausible"]["managed"]["yield"] == {
        "chance_up": 0,
        "chance_down": 0,
        "change": [0] * 3,
    }


@pytest.mark.parametrize("unknown", ["natural_mortality", "crowding", "compensation"])
def test_the_answer_turns_where_it_is_said_to(unknown):
    lake = CRAPPIE | {"crowding": 0.06, "plausible": RANGES | {"compensation": [4.5, 40]}}
    value, rises_below = result_of(lake).verdict.turning_point(1, "yield", unknown)
    below, above = (change(lake_with(lake, **{unknown: value * k}), "yield") for k in (0.96, 1.04))
    assert (below > 0, above > 0) == (rises_below, not rises_below)


def test_the_maps_corner_is_famss_answer():
    crowdings, changes = result_of(CRAPPIE).verdict.dial_map(1, "yield")
    fams = CRAPPIE | {"crowding": 0, "recruitment": {"form": "constant"}}
    assert changes[0, -1] == pytest.approx(change(fams, "yield"), abs=0.002)
    inner = lake_with(CRAPPIE, compensation=12, crowding=crowdings[3])
    assert changes[3, 5] == pytest.approx(change(inner, "yield"), abs=0.002)
    assert np.isnan(changes[:, :2]).all()


def test_no_lake_that_lasts_and_a_range_that_falls():
    found = fishdash.run(CRAPPIE | {"plausible": {"compensation": [1, 2]}})["plausible"]
    assert (found["count"], found["managed"]["yield"]["chance_up"]) == (0, None)
    assert refusal(CRAPPIE | {"plausible": {"crowding": [0.3, 0.1]}}).startswith(
        "plausible.crowding[1]: The range of crowding runs from 0.3 to 0.1"
    )
