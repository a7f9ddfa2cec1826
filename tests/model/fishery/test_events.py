"""Events against reference answers, a plain simulation, and what must hold of any lake."""

import json
import math

import numpy as np
import pytest

import fishdash
from fishdash.model.fishery.sweep import sweep
from tests.model.fishery.lakes import CRAPPIE, Plain, random_lake
from tests.support import DATA, assert_holds, refusal, result_of, run_command

pytestmark = pytest.mark.usefixtures("no_repeated_work")

CASES = json.loads((DATA / "event_cases.json").read_bytes())
SEEDS = range(8)


def with_events(lake, *events):
    return fishdash.run(lake | {"events": list(events)})["with_events"]


def following_spawning(seed):
    form = ["beverton_holt", "ricker"][seed % 2]
    lake, _ = random_lake(seed, recruitment={"form": form, "compensation": 7}, horizon=10)
    lake["baseline"]["stocked"] = 0
    try:
        return lake, fishdash.run(lake)
    except fishdash.ScenarioError:
        return following_spawning(seed + 100)


@pytest.mark.parametrize("name", CASES)
def test_the_reference_cases_through_the_command(name, tmp_path, capsys):
    case = CASES[name]
    result = run_command(case["scenario"], tmp_path, capsys)
    for rule in result["with_events"].values():
        rule["by_year"] = {key: years[:12] for key, years in rule["by_year"].items()}
    assert_holds(result, case["expected"], rel=0.005)
    without = fishdash.run({k: v for k, v in case["scenario"].items() if k != "events"})
    for key in without.keys() - {"notes"}:
        assert result[key] == without[key]


class PlainWithEvents(Plain):
    """A plain simulation, in which the rule's removal stands in for a survival factor."""

    def __init__(self, lake, die_off, shortest):
        self.die_off = None
        super().__init__(lake, slices=160, steps=60)
        self.die_off, self.shortest, self.hit = die_off, shortest, False

    def eggs(self, numbers):
        if self.die_off and not self.hit:
            numbers *= 1 - self.die_off * (self.lengths >= self.shortest)
            self.hit = True
        return super().eggs(numbers)


@pytest.mark.parametrize("seed", range(4))
def test_a_yearly_die_off_and_a_survival_factor_against_a_plain_simulation(seed):
    lake, _ = random_lake(seed, recruit_age=1, horizon=10)
    linf, rule = lake["growth"]["linf"], lake["management"]
    rule |= {"bag_limit": None, "removal_rate": 0, "removal_from": 0, "removal_to": 0.5 * linf}
    events = {"die_off": 0.3, "from": 0.6 * linf}, {"survival": 0.8, "to": 0.5 * linf}
    found = with_events(lake, *events)["managed"]["by_year"]
    plain = PlainWithEvents(lake | {"management": rule | {"removal_rate": 0.2}}, 0.3, 0.6 * linf)
    for year, sums in enumerate(plain.run(6)):
        plain.hit = False
        for key in ("biomass", "fish", "yield"):
            assert found[key][year] == pytest.approx(sums[key], rel=0.01)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_event_or_a_neutral_one_changes_nothing(seed):
    lake, plain = random_lake(seed, horizon=10)
    cancelling = {"survival": 0.5, "young": 0.5}, {"survival": 2, "young": 2}
    for events in ([], [{}], [{"die_off": 0, "survival": 1, "young": 1, "from": 99}], cancelling):
        found = with_events(lake, *events)
        for rule in ("baseline", "managed"):
            assert_holds(found[rule], plain[rule], rel=1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_after_a_passing_event_the_lake_returns_to_the_same_level(seed):
    lake, plain = random_lake(seed, horizon=150)
    rng = np.random.default_rng(seed)
    event = {"die_off": rng.uniform(0.3, 0.8), "survival": 0.8, "young": 0.3, "years": 2}
    found = with_events(lake, event | {"first_year": 1})["baseline"]
    assert found["long_run"] == plain["baseline"]["long_run"]
    share = np.divide(found["by_year"]["biomass"], plain["baseline"]["by_year"]["biomass"])
    assert share[0] == 1
    assert (found["lowest_biomass"], found["lowest_year"]) == (share.min(), share.argmin())
    if found["outcome"] == "settles":
        assert share[-1] == pytest.approx(1, abs=0.01)
        assert found["recovery_year"] == np.flatnonzero(share < 0.95)[-1] + 1


@pytest.mark.parametrize("seed", SEEDS)
def test_a_cut_just_short_of_the_margin_persists_and_one_just_past_it_collapses(seed):
    lake, _ = following_spawning(seed)
    other = {"die_off": 0.1, "from": 0.5 * lake["growth"]["linf"]}
    margin = with_events(lake, other)["baseline"]["margin"]
    for alpha, lasts in ((margin - 0.003, True), (margin + 0.003, False)):
        cut = {"survival": 1 - alpha, "young": (1 - alpha) ** lake["recruit_age"]}
        found = with_events(lake, other, cut)["baseline"]
        assert found["growth_when_empty"] == pytest.approx((1 - alpha) / (1 - margin), rel=1e-6)
        assert (found["outcome"] != "collapse", found["long_run"]["biomass"] > 0) == (lasts, lasts)


@pytest.mark.parametrize("seed", range(4))
def test_growth_when_empty_is_the_rate_at_which_a_dying_lake_shrinks(seed):
    lake, _ = following_spawning(seed)
    lake["baseline"]["bag_limit"] = None
    found = with_events(lake | {"horizon": 150}, {"survival": 0.3, "young": 0.1})["baseline"]
    *_, before, last = found["by_year"]["biomass"]
    assert found["outcome"] == "collapse"
    assert last / before == pytest.approx(found["growth_when_empty"], rel=1e-3)


@pytest.mark.parametrize(
    "events",
    [
        [{"die_off": 0.25, "from": 200}, {"survival": 1.1, "to": 150, "first_year": 5}],
        [{"die_off": 0.5, "every": 3}, {"young": 0.2, "every": 2, "first_year": 31}],
    ],
)
def test_the_long_run_is_where_the_years_lead(events):
    found = with_events(CRAPPIE | {"horizon": 200}, *events)["managed"]
    for key in ("biomass", "yield", "fish"):
        assert found["long_run"][key] == pytest.approx(
            np.mean(found["by_year"][key][-6:]), rel=2e-3
        )


def test_worse_survival_lowers_spr_where_a_higher_m_would_raise_it():
    today = fishdash.run(CRAPPIE)["baseline"]["long_run"]["spr"]
    factor = math.exp(CRAPPIE["natural_mortality"] - 0.7)
    assert with_events(CRAPPIE, {"survival": factor})["baseline"]["long_run"]["spr"] < today
    redescribed = fishdash.run(CRAPPIE | {"natural_mortality": 0.7})
    assert redescribed["baseline"]["long_run"]["spr"] > today


def test_stocked_fish_escape_a_failed_spawn_and_constant_recruits_have_no_margin():
    lake = CRAPPIE | {"recruitment": {"form": "constant"}}
    lake["baseline"] = lake["baseline"] | {"stocked": 300}
    found = with_events(lake, {"young": 0, "years": 1})["baseline"]
    assert found["by_year"]["recruits"][:2] == [300, 1300]
    assert (found["growth_when_empty"], found["margin"]) == (None, None)


def test_the_sliders_stand_for_events():
    lake = CRAPPIE | {"natural_mortality": -math.log(0.7), "recruit_age": 2}
    change = {"young": 0.9, "by_size": [0.56, 0.35, 0.35, None, None], "alpha": 0.1, "years": 3}
    events = [
        {"young": 0.9, "years": 3},
        {"survival": 0.8, "to": lake["stock_length"], "years": 3},
        {"survival": 0.5, "from": lake["stock_length"], "years": 3},
        {"survival": 0.9, "young": 0.81},
    ]
    found = fishdash.run(lake | {"survival_change": change})["with_events"]
    assert_holds(found, with_events(lake, *events), rel=1e-9)


def test_the_sweep_is_each_cut_run_alone_and_collapses_at_the_margin():
    lake = CRAPPIE | {"events": [{"survival": 0.9, "to": 150}]}
    margin = fishdash.run(lake)["with_events"]["baseline"]["margin"]
    alphas = np.array([-0.1, 0, 0.2, margin - 0.002, margin + 0.002])
    found = sweep(result_of(lake).managed.with_events.model, alphas, [0, 130, 200])
    assert found.shares.sum(axis=1) == pytest.approx(1)
    assert list(found.biomass[-2:] > 0) == [True, False]
    for alpha, biomass in zip(alphas[:3], found.biomass, strict=False):
        alone = fishdash.run(lake | {"survival_change": {"alpha": alpha}})
        today = alone["baseline"]["long_run"]["biomass"]
        assert alone["with_events"]["baseline"]["long_run"]["biomass"] == pytest.approx(
            biomass * today, rel=1e-4
        )


def test_good_and_bad_years_include_the_events_but_the_released_key_does_not():
    lake = CRAPPIE | {"uncertainty": {"runs": 20}}
    result = fishdash.run(lake | {"events": [{"die_off": 0.95, "years": 1}]})
    assert result["uncertainty"] == fishdash.run(lake)["uncertainty"]
    assert result["uncertainty"][0]["chance_of_collapse_on_the_way"] == 0
    assert result["with_events"]["uncertainty"][0]["chance_of_collapse_on_the_way"] == 1


@pytest.mark.parametrize(
    ("events", "message"),
    [
        ([{"name": "Kill", "die_off": 1.2}], 'events[0].die_off: In event "Kill": Die-off is 1.2'),
        ([{}, {"from": 300, "to": 200}], 'events[1].to: In event 2: Its lengths run "from" 300'),
        ([{"survival": -1}], "events[0].survival: In event 1: Survival factor is -1"),
        ([{"dieoff": 0.2}], 'In event 1: "dieoff" is not a known key. Did you mean "die_off"?'),
        ([{"years": 0}], "events[0].years: In event 1: Years it lasts is 0"),
        ([{}] * 21, '"events" has 21 entries, but may have at most 20.'),
        ([3], "events[0]: "),
        ({"die_off": 0.3}, '"events" is an object, but must be a list.'),
    ],
)
def test_a_bad_event_is_refused_by_name(events, message):
    assert message in refusal(CRAPPIE | {"events": events})
