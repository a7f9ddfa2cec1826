import numpy as np
import pytest

from fishdash.model.length.outcome import analyse
from fishdash.model.length.trajectory import simulate
from tests.support import LENGTH_CASES, make_lake, random_lake, result_of


def lake_of(name):
    return result_of(LENGTH_CASES[name]["scenario"]).lake


@pytest.mark.parametrize(
    ("name", "below", "above"),
    [
        ("survives_in_case_1", "collapse", "settles"),
        ("bounded_in_case_2", "settles", "unbounded"),
        ("cases_1_and_2_at_once", "collapse", "unbounded"),
        ("two_stable_states_in_case_3", "settles", "settles"),
    ],
)
def test_each_side_of_a_tipping_point_has_its_own_end(name, below, above):
    lake = lake_of(name)
    (tipping,) = [e for e in analyse(lake, np.ones(9)).equilibria if not e.restoring]
    for index, factor in enumerate((0.9, 1.1)):
        analysis = analyse(lake, factor * tipping.population)
        assert analysis.outcome == "depends_on_start"
        assert [attractor.kind for attractor in analysis.attractors] == [below, above]
        assert analysis.start_attractor is analysis.attractors[index]


def test_an_unstable_equilibrium_is_not_the_outcome():
    lake = lake_of("cycles_in_case_3")
    analysis = analyse(lake, np.full(4, 100.0))
    late = simulate(lake, np.ones(4), 20_000).biomass[10_000:]
    (cycle,) = analysis.attractors
    assert analysis.outcome == "cycles"
    assert (cycle.low, cycle.high) == pytest.approx((late.min(), late.max()), rel=1e-2)
    assert round(cycle.high / cycle.low) == 8


def test_the_outcome_is_what_a_long_run_does():
    rng = np.random.default_rng(5)
    seen = set()
    for _ in range(80):
        lake = random_lake(rng)
        start = rng.uniform(1, 1000, lake.classes)
        attractor = analyse(lake, start).start_attractor
        if attractor is None:
            continue
        seen.add(attractor.kind)
        late = simulate(lake, start, 20_000).biomass[-500:]
        if attractor.equilibrium:
            assert late[-1] == pytest.approx(attractor.equilibrium.biomass, rel=1e-4)
        elif attractor.kind == "cycles":
            assert late.max() == pytest.approx(attractor.high, rel=0.05)
        else:
            assert late.max() < 1 if attractor.kind == "collapse" else late.min() > 1e7
    assert seen >= {"settles", "collapse", "unbounded"}


@pytest.mark.parametrize(
    ("survival", "fecundity", "outcome"),
    [
        ([0.1, 0.1, 1], [0, 0, 0.01], "unbounded"),
        ([0.1, 0.1, 1], [0, 1, 0], "depends_on_start"),
        ([0, 0.5, 1], [0, 1, 1], "depends_on_start"),
        ([0.5, 1, 0.5], [0, 0, 1], "depends_on_start"),
        ([0.5, 1, 0.5], [0, 0, 1.001], "unbounded"),
        ([0, 0, 0], [0, 5, 5], "collapse"),
        ([0.9, 0.9, 0.9], [0, 0, 0], "collapse"),
    ],
)
def test_lakes_with_no_isolated_equilibrium(survival, fecundity, outcome):
    analysis = analyse(make_lake(survival, fecundity), np.ones(3))
    assert (analysis.outcome, analysis.equilibria) == (outcome, [])


@pytest.mark.parametrize("start", [[0, 0, 0, 0], [0, 0, 0, 50]])
def test_a_start_that_cannot_spawn_dies_out_without_changing_the_outcome(start):
    analysis = analyse(make_lake([0.5] * 4, [0, 0, 20, 0]), np.array(start, float))
    assert (analysis.outcome, analysis.barren) == ("settles", True)
    assert analysis.start_attractor.kind == "collapse"
