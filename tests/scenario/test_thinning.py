import numpy as np
import pytest

import fishdash
from fishdash.scenario.catalogue import parse
from tests.support import refusal, result_of

FISHED = {"capture_rate": 0.2, "vulnerable_length": 150}


def lake(calibration=None, baseline=None, **biology):
    scenario = {"format": 1, "model": "length", "biology": biology}
    return scenario | {"calibration": calibration or {}, "baseline": baseline or {}}


def test_classes_follow_the_growth_data():
    built = parse(
        lake(
            max_length=400,
            growth=0.2,
            age_at_zero=-0.5,
            mortality=0.3,
            mortality_kind="instantaneous",
        )
    )
    assert built.length[3] == pytest.approx(400 * (1 - np.exp(-0.2 * 3.5)))
    assert built.survival[1:] == pytest.approx([np.exp(-0.3)] * 10)
    assert built.fecundity[1] == 0
    assert built.fecundity[5] == pytest.approx(
        0.5 * 15_000 * (built.length[5] / 150) ** 3, rel=1e-5
    )


def test_inches_and_pounds_give_the_same_lake():
    metric = parse(lake(max_length=330.2, maturity_length=152.4))
    a = 1e-5 * 25.4**3.1 / 453.59237
    imperial = parse(
        lake(
            {"biomass": f"{500 / 0.45359237} lb"},
            max_length="13 in",
            maturity_length="6in",
            weight_a=a,
            weight_units="lb,in",
        )
    )
    for key in ("length", "survival", "fecundity", "mass_coefficient", "b_growth"):
        assert getattr(imperial, key) == pytest.approx(getattr(metric, key), rel=1e-9)


def test_the_stated_growth_rate_and_biomass_come_back():
    result = fishdash.run(lake({"growth_rate": 1.5, "biomass": 2e6}))
    assert result["rho_a1"] == pytest.approx(1.5)
    assert result["equilibria"][0]["biomass"] == pytest.approx(2e6)
    assert result["biomass"] == pytest.approx([2e6] * 101)


def test_the_observed_mean_length_and_biomass_come_back_under_the_baseline():
    observed = {"match": "mean_length", "mean_length": 160, "sampled_from": 110, "biomass": 3e5}
    result = result_of(lake(observed, FISHED))
    sampled = result.managed.model.present * result.lake.share_longer_than(110)
    assert sampled @ result.lake.length / sampled.sum() == pytest.approx(160)
    assert result.managed.model.biomass == pytest.approx(3e5)


def test_a_limit_longer_than_any_fish_keeps_none():
    result = fishdash.run(lake() | {"management": FISHED | {"keep": [[500, None]]}})["managed"]
    assert (result["outcome"], result["long_run"]["yield"]) == ("settles", 0)


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (
            lake(maturity_length=400),
            "biology.maturity_length: No class reaches the length at maturity.",
        ),
        (lake(mortality=1.2), "biology.mortality: Annual mortality is 1.2, but is a share"),
        (lake(growth=3, oldest_age=30), "biology.oldest_age: Fish have stopped growing by age 5."),
        (lake(eggs=0.01), "calibration.growth_rate: That would need a newborn survival of"),
        (
            lake({"match": "mean_length", "mean_length": 350}),
            "calibration.mean_length: Mean length is 350 mm, but these classes give from",
        ),
        (lake(weight_a=0.0123), "biology.weight_a: A fish of 330 mm would weigh"),
        (lake(growth="fast"), 'biology.growth: Growth rate, K is "fast"'),
    ],
)
def test_messages(scenario, message):
    assert refusal(scenario).startswith(message)


def test_a_built_lake_has_the_growth_of_fish_that_move_up_by_chance():
    result = result_of(fishdash.preset("growth_data"))
    growth, lake = result.managed.growth, result.lake
    p = 1 / (1 + lake.crowding * result.managed.model.biomass)
    classes = 1 + np.random.default_rng(0).binomial(4, p, 200_000)
    assert growth.real[4] == pytest.approx(lake.length[classes].mean(), rel=2e-3)
    assert (330 - growth.real[4]) / (330 - growth.real[3]) == pytest.approx(np.exp(-growth.real_k))
    assert result_of(fishdash.preset("case_3") | {"biology": {}}).managed.growth is None
