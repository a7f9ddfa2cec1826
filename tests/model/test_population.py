"""One population against closed forms and a plain simulation."""

import math
import re

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.stats import norm

import fishdash

FORMS = "continuous", "yearly", "ricker"


def scenario(form="continuous", **values):
    usual = {"r": 0.5, "k": 1000, "initial": 400, "years": 30}
    return {"format": 1, "model": "population", "form": form} | usual | values


def run(form="continuous", **values):
    return fishdash.run(scenario(form, **values))


def simulated(form, r, k, initial, years, quota=0, effort=0, lag=0, steps=100, **_):
    """The equations as they are printed. The continuous form takes Heun's steps."""
    steps = steps if form == "continuous" else 1
    sizes, back = [float(initial)], lag * steps
    for step in range(years * steps):
        n, before = sizes[-1], sizes[max(step - back, 0)]
        if form == "continuous":
            slope = r * n * (1 - before / k) - effort * n - quota
            guess = n + slope / steps
            before = sizes[max(step + 1 - back, 0)] if lag else guess
            new = n + (slope + r * guess * (1 - before / k) - effort * guess - quota) / (2 * steps)
        elif form == "yearly":
            new = n + r * n * (1 - before / k) - effort * n - quota
        else:
            new = n * math.exp(r * (1 - before / k)) - effort * n - quota
        sizes.append(max(new, 0) if n else 0)
    return np.array(sizes[::steps])


def random_scenario(seed):
    rng = np.random.default_rng(seed)
    form, lag = FORMS[seed % 3], int(rng.choice([0, 0, 1, 2, 4]))
    r, k = rng.uniform(0.1, 3.4) / (1 + 1.3 * lag), 10 ** rng.uniform(2, 6)
    values = {"r": r, "k": k, "initial": k * rng.uniform(0.05, 1.3), "lag": lag}
    values["quota"] = rng.choice([0, rng.uniform(0, 0.3) * r * k * rng.random()])
    values["effort"] = rng.choice([0, 0, rng.uniform(0, min(1.1 * r, 1))])
    return scenario(form, **{key: np.array(each).item() for key, each in values.items()})


def test_unfished_logistic_growth_is_verhulsts_curve():
    years = np.arange(31)
    exact = 1000 / (1 + (1000 / 20 - 1) * np.exp(-0.5 * years))
    assert run(initial=20)["trajectory"] == pytest.approx(exact, rel=1e-12)


@pytest.mark.parametrize(("quota", "effort"), [(100, 0), (125, 0), (126, 0), (30, 0.2), (0, 0.5)])
def test_the_fished_continuous_form_is_that_of_scipys_solver(quota, effort):
    def slope(_, n):
        return 0.5 * n * (1 - n / 1000) - effort * n - quota

    solved = solve_ivp(slope, (0, 30), [900], t_eval=range(31), rtol=1e-11, atol=1e-9).y[0]
    assert run(initial=900, quota=quota, effort=effort)["trajectory"] == pytest.approx(solved)


def test_the_first_two_lags_have_a_closed_form():
    a = 0.5 * (1 - 0.4)
    second = 400 * math.exp(2 * a) * math.exp(0.5 * 2 - 0.5 * 0.4 * math.expm1(2 * a) / a)
    assert run(lag=2)["trajectory"][4] == pytest.approx(second, rel=1e-12)


@pytest.mark.parametrize("seed", range(60))
def test_the_years_are_those_of_a_plain_simulation(seed):
    given = random_scenario(seed) | {"years": 20}
    near = 2e-4 if given["form"] == "continuous" else 1e-8
    plain = simulated(**given, steps=400)
    assert fishdash.run(given)["trajectory"] == pytest.approx(plain, abs=near * given["k"])


@pytest.mark.parametrize("form", FORMS[:2])
def test_a_quotas_equilibria_meet_and_vanish_at_msy(form):
    lower, upper = run(form, quota=80, effort=0.05)["equilibria"]
    root = math.sqrt(0.45**2 - 4 * 0.5 * 80 / 1000)
    assert [lower["size"], upper["size"]] == pytest.approx([450 - 1000 * root, 450 + 1000 * root])
    assert (lower["stable"], upper["stable"]) == (False, True)
    at_msy = run(form, quota=125, initial=600)
    assert at_msy["msy"] == 125
    assert at_msy["equilibria"] == [{"size": 500, "stable": False, "multiplier": 1}]
    assert at_msy["outcome"] == "settles"
    assert run(form, quota=125, initial=499.9)["outcome"] == "collapse"
    beyond = run(form, quota=125.00001, initial=1000)
    assert (beyond["equilibria"], beyond["outcome"]) == ([], "collapse")


@pytest.mark.parametrize("r", [0.01, 0.5, 2, 6])
def test_rickers_msy_is_the_peak_of_its_surplus_and_its_equilibria_stay_put(r):
    sizes = np.linspace(0, 1000, 200_001)
    msy = run("ricker", r=r)["msy"]
    assert msy == pytest.approx((sizes * np.expm1(r * (1 - sizes / 1000))).max(), rel=1e-8)
    given = scenario("ricker", r=r, quota=msy / 3, effort=r / 20, years=1)
    found = [each["size"] for each in fishdash.run(given)["equilibria"]]
    assert len(found) == 2
    assert [simulated(**given | {"initial": size})[1] for size in found] == pytest.approx(found)


@pytest.mark.parametrize(
    ("form", "r", "lag", "multiplier"),
    [
        ("yearly", 2.3, 0, 1.3),
        ("ricker", 0.4, 0, 0.6),
        ("yearly", 0.81, 1, 0.9),
        ("continuous", 0.5, 0, math.exp(-0.5)),
        ("continuous", math.pi / 6, 3, 1),
        ("continuous", 1 / math.e, 1, 1 / math.e),
    ],
)
def test_unfished_multipliers_have_closed_forms(form, r, lag, multiplier):
    (found,) = run(form, r=r, lag=lag)["equilibria"]
    assert found["multiplier"] == pytest.approx(multiplier, rel=1e-6)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("lag", [0, 1, 3])
def test_a_nudge_from_the_tipping_point_grows_by_its_multiplier(form, lag):
    given = scenario(form, r=0.3, quota=40, effort=0.03, lag=lag, years=40)
    tipping = fishdash.run(given)["equilibria"][0]
    gaps = simulated(**given | {"initial": tipping["size"] + 1e-6}) - tipping["size"]
    assert gaps[-1] / gaps[-2] == pytest.approx(tipping["multiplier"], rel=1e-3)


@pytest.mark.parametrize(
    ("form", "values", "outcome", "period"),
    [
        ("yearly", {"r": 1.999}, "settles", None),
        ("yearly", {"r": 2.2}, "cycles", 2),
        ("yearly", {"r": 2.5}, "cycles", 4),
        ("yearly", {"r": 2.56}, "cycles", 8),
        ("yearly", {"r": 2.58}, "chaos", None),
        ("yearly", {"r": 2.835}, "cycles", 3),
        ("yearly", {"r": 3.001}, "collapse", None),
        ("yearly", {"r": 2.9, "initial": 1000}, "settles", None),
        ("yearly", {"r": 1.1, "lag": 1}, "cycles", pytest.approx(6.5, abs=0.5)),
        ("ricker", {"r": 2.6}, "cycles", 4),
        ("ricker", {"r": 2.8}, "chaos", None),
        ("continuous", {"r": 0.78, "lag": 2}, "settles", None),
        ("continuous", {"r": 0.8, "lag": 2}, "cycles", pytest.approx(8, abs=0.1)),
        ("continuous", {"effort": 0.5}, "collapse", None),
        ("continuous", {"r": 1e-5}, "settles", None),
        ("continuous", {"initial": 0}, "collapse", None),
    ],
)
def test_the_textbooks_outcomes(form, values, outcome, period):
    """The yearly form is the logistic map, whose parameter is 1 + r (May 1976)."""
    found = run(form, **{"initial": 100} | values)
    assert (found["outcome"], found["long_run"]["period"]) == (outcome, period)


@pytest.mark.parametrize("seed", range(100, 250))
def test_the_headline_is_what_a_plain_simulation_does(seed):
    given = random_scenario(seed)
    said = fishdash.analyse(given).headline
    years = 1000 if given["form"] == "continuous" else 8000
    sizes = simulated(**given | {"years": years}, steps=30)
    late = sizes[-years // 4 :]
    numbers = [float(each.replace(",", "")) for each in re.findall(r"\d[\d,]*\.?\d*", said)]
    # Where the effort is just above r, the decline is certain but takes longer than this run.
    overfished = given["form"] != "ricker" and given["effort"] >= given["r"]
    if late[-1] < 1e-3 or overfished:
        assert "dies out" in said
        assert numbers in ([], [pytest.approx(np.argmin(sizes), abs=1, rel=0.03)])
    elif np.ptp(late) < 0.01 * late.mean():
        assert "settles" in said
        assert numbers[0] == pytest.approx(late.mean(), rel=0.01)
    else:
        twin = simulated(
            **given | {"years": years, "initial": given["initial"] * (1 + 1e-11)}, steps=30
        )
        apart = np.abs(twin - sizes)[-years // 4 :].max() > 1e-3 * late.max()
        assert ("chaotic" if apart else "cycles") in said
        if "×" not in said:
            assert numbers[:2] == pytest.approx([late.min(), late.max()], abs=0.03 * late.max())


def test_the_first_years_risk_is_a_lognormal_tail_and_a_seed_repeats_it():
    risk = {"cv": 0.4, "below": 700, "runs": 10_000}
    found = run("yearly", initial=1000, risk=risk)["risk"]["by_year"]
    sigma = math.sqrt(math.log1p(0.4**2))
    assert found[1] == pytest.approx(norm.cdf(math.log(0.7), -(sigma**2) / 2, sigma), abs=0.015)
    assert found == sorted(found) == run("yearly", initial=1000, risk=risk)["risk"]["by_year"]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("lag", [0, 2])
def test_years_that_do_not_vary_give_the_plain_run(form, lag):
    found = run(form, r=0.3, quota=90, lag=lag, initial=900, years=60, risk={"cv": 0, "below": 300})
    assert found["risk"]["by_year"] == [float(size < 300) for size in found["trajectory"]]
    assert found["risk"]["by_year"][-1] == 1


@pytest.mark.parametrize(
    ("key", "value", "name"),
    [
        ("r", -1, "Rate of increase"),
        ("k", 0, "Carrying capacity"),
        ("effort", 20, "If you meant 20 per cent"),
        ("lag", 1.5, "Lag"),
        ("quota", math.nan, "Quota"),
        ("form", "logistic", '"form"'),
        ("risk", {"runs": 5000}, "Random runs"),
    ],
)
def test_bad_values_are_refused_by_name(key, value, name):
    with pytest.raises(fishdash.ScenarioError, match=name):
        fishdash.run(scenario(years=5000) | {key: value})


@pytest.mark.parametrize("seed", range(45))
def test_allowed_extremes_give_words_and_charts(seed):
    rng = np.random.default_rng(seed)
    ends = {"r": [1e-6, 1, 10], "k": [1e-6, 1e15], "initial": [0, 1e-9, 5, 1e15], "lag": [0, 1, 20]}
    ends |= {"quota": [0, 0, 1e-9, 1e15], "effort": [0, 0, 1]}
    given = scenario(FORMS[seed % 3], **{key: rng.choice(each) for key, each in ends.items()})
    analysis = fishdash.analyse(given | {"risk": {"runs": 20}})
    assert not re.search("nan|inf|undefined", analysis.headline)
    assert all(0 <= size < math.inf for size in analysis.result["trajectory"])
    for chart in analysis.charts:
        assert analysis.figure(chart).data
