"""The fishery against outside answers, a plain simulation, and what must hold in any lake."""

import math

import numpy as np
import pytest

import fishdash
from tests.model.fishery.lakes import CASES, CRAPPIE, Plain, random_lake
from tests.support import assert_holds, refusal, result_of, run_command

MEASURES = "biomass", "fish", "yield", "harvested", "caught", "mean_length", "psd", "psd_p"


def managed(rule, **more):
    return fishdash.run(CRAPPIE | {"management": rule} | more)["managed"]


@pytest.mark.parametrize("name", CASES)
def test_reference_case(name, tmp_path, capsys):
    result = run_command(CASES[name]["scenario"], tmp_path, capsys)
    years = result["managed"]["by_year"]
    result["managed"]["by_year"] = {key: values[:10] for key, values in years.items()}
    assert_holds(result, CASES[name]["expected"], rel=1e-6 if name.startswith("rfams") else 5e-3)


@pytest.mark.parametrize("seed", range(12))
def test_today_and_the_first_years_match_a_plain_simulation(seed):
    lake, result = random_lake(seed)
    plain = Plain(lake)
    for key in MEASURES:
        assert result["baseline"]["long_run"][key] == pytest.approx(plain.today[key], rel=4e-3)
    for year, expected in enumerate(plain.run(6)):
        for key in MEASURES:
            assert result["managed"]["by_year"][key][year] == pytest.approx(expected[key], rel=4e-3)


@pytest.mark.parametrize("seed", range(30))
def test_today_comes_back_as_entered(seed):
    lake, _ = random_lake(seed)
    result = fishdash.run(lake | {"management": lake["baseline"]})
    today = result["baseline"]["long_run"]
    assert today["linf"] == pytest.approx(lake["growth"]["linf"], rel=1e-9)
    assert today["recruits"] == pytest.approx(1000 + lake["baseline"]["stocked"], rel=1e-9)
    for key in (*MEASURES, "recruits", "linf"):
        assert result["managed"]["long_run"][key] == pytest.approx(today[key], rel=1e-9)
        assert result["managed"]["by_year"][key] == pytest.approx([today[key]] * 13, rel=2e-5)


@pytest.mark.parametrize("seed", range(30))
def test_the_solved_long_run_is_where_a_long_simulation_ends(seed):
    found = random_lake(seed, horizon=300)[1]["managed"]
    if found["outcome"] == "collapse":
        assert found["by_year"]["biomass"][-1] < 0.1 * found["by_year"]["biomass"][0]
        return
    assert found["outcome"] == "settles"
    for key in (*MEASURES, "recruits", "linf"):
        assert found["by_year"][key][-1] == pytest.approx(found["long_run"][key], rel=1e-4), key


@pytest.mark.parametrize("seed", range(20))
def test_fish_kept_are_of_legal_length_when_nobody_cheats(seed):
    lake, _ = random_lake(seed)
    rng = np.random.default_rng(seed)
    low = lake["growth"]["linf"] * rng.uniform(0.5, 0.8)
    high = low * rng.choice([1.001, 1.2])
    rule = lake["management"] | {"keep": [[low, high]], "illegal_kept": 0}
    honest = fishdash.run(lake | {"management": rule})["managed"]
    lengths = [honest["long_run"]["mean_length"], *honest["by_year"]["mean_length"]]
    assert all(low <= each <= high for each in lengths if each is not None)
    assert honest["by_year"]["harvested"][0] > 0


def test_a_lake_is_called_unstable_just_when_its_run_keeps_swinging():
    seen = set()
    for form, compensation, crowding in [
        *(("ricker", each, 0) for each in (8, 15, 40, 150)),
        *(("beverton_holt", 10, each) for each in (0.3, 1.2, 2)),
        ("ricker", 12, 0.8),
    ]:
        recruitment = {"form": form, "compensation": compensation}
        more = {"recruitment": recruitment, "crowding": crowding, "horizon": 400}
        found = managed({"keep": [[220, None]]}, natural_mortality=1.0, **more)
        last = found["by_year"]["biomass"][-40:]
        assert (found["outcome"] == "cycles") == (np.ptp(last) > 1e-3 * np.mean(last))
        seen.add((form, found["outcome"]))
    assert len(seen) == 4


@pytest.mark.parametrize("crowding", [0, 0.2])
def test_the_lake_fails_just_below_the_spr_that_is_given_for_it(crowding):
    scenario = CRAPPIE | {"crowding": crowding, "management": {"keep": [[160, None]]}}
    model = result_of(scenario).managed
    (rate,) = model.model.collapse_rates(model.arrays[[1]])
    lasts, fails = (
        managed({"keep": [[160, None]], "capture_rate": rate + step}, crowding=crowding)
        for step in (-0.004, 0.004)
    )
    assert (lasts["outcome"], fails["outcome"]) == ("settles", "collapse")
    assert lasts["long_run"]["spr"] > lasts["long_run"]["spr_fails"] > 0
    assert fails["long_run"]["spr"] < fails["long_run"]["spr_fails"]
    assert (fails["long_run"]["spr_fails"] == pytest.approx(1 / 10)) == (crowding == 0)


def test_a_rule_follows_todays_fishing_unless_it_gives_its_own():
    today = CRAPPIE["baseline"] | {"release_mortality": 0.2, "voluntary_release": 0.3}
    limit = {"keep": [[254, None]]}
    assert managed(limit, baseline=today) == managed(today | limit, baseline=today)
    assert managed(limit | {"capture_rate": 0}, baseline=today)["long_run"]["caught"] == 0


def test_results_scale_with_the_size_of_the_lake():
    small, large = (
        managed({"stocked": 0.3 * size}, recruits=size)["long_run"] for size in (10, 1e7)
    )
    assert large["yield"] == pytest.approx(1e6 * small["yield"])
    assert large["psd"] == pytest.approx(small["psd"])


def test_a_rule_every_few_years_has_the_means_of_its_cycle():
    found = managed({"keep": [], "every": 4, "first_year": 2}, horizon=200)
    assert found["outcome"] == "repeats"
    assert found["by_year"]["yield"][2::4] == [0] * 50
    for key in ("yield", "biomass"):
        assert found["long_run"][key] == pytest.approx(
            np.mean(found["by_year"][key][-4:]), rel=1e-4
        )


def test_a_rule_that_stops_has_its_last_year_and_then_today_returns():
    found = managed({"keep": [[254, None]], "first_year": 2, "years": 5}, horizon=100)
    biomass = found["by_year"]["biomass"]
    assert found["outcome"] == "temporary"
    assert found["long_run"]["biomass"] == pytest.approx(biomass[6], rel=1e-5)
    assert biomass[1] == pytest.approx(biomass[-1], rel=1e-4)


def test_a_lake_that_cannot_last_is_told_the_least_compensation_that_would_do():
    def with_compensation(value):
        return CRAPPIE | {"recruitment": {"compensation": value}}

    message = refusal(with_compensation(2))
    assert message.startswith("recruitment.compensation: Today's lake could not last")
    assert "at least 3.46." in message
    assert 3.45 < 1 / CASES["crappie_crowded"]["expected"]["baseline"]["long_run"]["spr"] < 3.46
    assert fishdash.run(with_compensation(3.46))["baseline"]["long_run"][
        "recruits"
    ] == pytest.approx(1000)


def test_limits_near_and_above_the_maximum_length():
    lake = CRAPPIE | {"crowding": 0, "trips": {"legal_catch": 1, "dispersion": 1}, "recruits": 1000}
    full = dict.fromkeys(["release_mortality", "voluntary_release", "illegal_kept", "stocked"], 0)
    full |= {"bag_limit": None, "spawning_reduction": 0, "newborn_kill": 0}
    lake |= {"baseline": lake["baseline"] | full | {"keep": [[380, None]]}, "preferred_length": 250}
    exact = Plain(lake, slices=600).today["yield"]
    assert fishdash.run(lake)["baseline"]["long_run"]["yield"] == pytest.approx(exact, rel=5e-3)
    none = managed({"keep": [[600, None]]})["long_run"]
    assert (none["yield"], none["mean_length"], none["spr"]) == (0, None, pytest.approx(1))


def test_capture_rates_of_0_and_1():
    unfished = fishdash.run(CRAPPIE | {"baseline": {"capture_rate": 0}})["baseline"]["long_run"]
    assert (unfished["caught"], unfished["spr"]) == (0, pytest.approx(1))
    fixed = {
        "recruitment": {"form": "constant"},
        "crowding": 0,
        "growth": CRAPPIE["growth"] | {"cv": 0},
    }
    result = fishdash.run(
        CRAPPIE | fixed | {"management": {"capture_rate": 1, "keep": [[254, None]]}}
    )
    # Each fish is taken as it reaches the limit.
    age = 0.197 - math.log(1 - 254 / 353) / 0.374
    reaching = 1000 * math.exp(-CRAPPIE["natural_mortality"] * (age - 1))
    assert result["managed"]["long_run"]["harvested"] == pytest.approx(reaching, rel=0.03)
    assert "managed: a rate of 1 would be infinite, and is taken as 0.999999." in result["notes"]


def test_the_best_limit_keeps_todays_fishing_and_beats_every_other():
    best = fishdash.run(CRAPPIE | {"goal": {}})["goal"]
    assert best["capture_rate"] == 0.45
    assert managed({"keep": best["keep"]})["long_run"]["yield"] == pytest.approx(best["yield"])
    for limit in range(150, 330, 7):
        other = managed({"keep": [[limit, None]]})["long_run"]
        assert other["spr"] < 0.3 or other["yield"] <= best["yield"]
    freed = fishdash.run(CRAPPIE | {"goal": {"fishing": "any"}})["goal"]
    assert freed["capture_rate"] != 0.45
    assert freed["yield"] > best["yield"]


def test_the_least_removal_reaches_its_psd_and_a_little_less_does_not():
    lake = fishdash.preset("stunted_panfish") | {"goal": {"target": "psd", "psd": 20}}
    effort = fishdash.run(lake)["goal"]["effort"]
    enough, less = (
        fishdash.run(lake | {"management": lake["management"] | {"removal_rate": rate}})["managed"]
        for rate in (effort, effort - 0.001)
    )
    assert less["long_run"]["psd"] < 20 <= enough["long_run"]["psd"]


def test_year_classes_are_lognormal_about_the_steady_run():
    steady = fishdash.run(CRAPPIE | {"uncertainty": {"runs": 3, "year_class_cv": 0}})
    expected = [steady["managed"]["by_year"]["biomass"]] * 3
    np.testing.assert_allclose(steady["uncertainty"][1]["biomass"], expected, rtol=5e-3)
    # With one age, biomass is one year class.
    one_age = {"oldest_age": 2, "recruitment": {"form": "constant"}, "crowding": 0}
    result = fishdash.run(CRAPPIE | one_age | {"uncertainty": {"runs": 4000}, "horizon": 10})
    sigma, today = math.sqrt(math.log(1.25)), result["baseline"]["long_run"]["biomass"]
    points = today * np.exp(sigma * np.array([-1.645, 0, 1.645]) - sigma**2 / 2)
    np.testing.assert_allclose(
        np.mean(result["uncertainty"][0]["biomass"], axis=1), points, rtol=0.02
    )


@pytest.mark.parametrize("crowding", [0.05, 0.2])
def test_a_lake_that_barely_lasts_under_a_bag_limit(crowding):
    """The fewer its fish, the less the bag holds back, so it has two states at one growth."""
    lake = fishdash.preset("bass_release") | {
        "growth": {"linf": 546.1, "k": 0.21, "t0": -0.4},
        "maturity": {"l50": 279.4, "l95": 330.2},
        "natural_mortality": 0.45,
        "oldest_age": 12,
        "recruitment": {"compensation": 2},
        "crowding": crowding,
        "trips": {"legal_catch": 1.2, "dispersion": 0.8},
        "management": {"keep": [[None, 304.8], [381, None]], "bag_limit": 6},
        "comparisons": [],
        "plausible": {"count": 1},
        "horizon": 1000,
    }
    lake["baseline"] |= {"capture_rate": 0.409, "voluntary_release": 0.5, "bag_limit": 6}
    found = fishdash.run(lake)["managed"]
    assert found["long_run"]["yield"] == pytest.approx(found["by_year"]["yield"][-1], rel=2e-3)
