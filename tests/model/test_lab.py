"""The lab's experiments, against plain simulation and closed forms."""

import numpy as np
import pytest

import fishdash
from fishdash.model.lab.trials import RandomSurvivals, judge
from fishdash.model.length.lake import step
from fishdash.model.length.trajectory import simulate
from fishdash.scenario.catalogue import parse
from fishdash.scenario.lab import paper
from tests.support import perch


def result_of(name, **more):
    return parse(fishdash.preset(name) | more).run()


@pytest.fixture(scope="module")
def trials():
    return fishdash.run(fishdash.preset("random_lakes"))["trials"]


def test_counts_agree_with_an_independent_run_of_200000(trials):
    independent = {
        "case_1_with_equilibrium": 300,
        "case_2_with_equilibrium": 650,
        "case_3_with_several": 30,
    }
    assert (
        trials["count"] == sum(sum(row.values()) for row in trials["outcomes"].values()) == 200_000
    )
    for kind, count in independent.items():
        # Three standard deviations of the difference between two Poisson counts.
        assert abs(trials[kind] - count) < 3 * np.sqrt(2 * count)


@pytest.mark.parametrize(
    "kind", ["case_1_with_equilibrium", "case_2_with_equilibrium", "case_3_with_several"]
)
def test_simulation_confirms_the_counterexamples(trials, kind):
    assert len(trials["examples"][kind]) >= 20
    for survival in trials["examples"][kind][:20]:
        result = parse(perch(survival)).run()
        lake, found = result.lake, result.analysis.equilibria
        packed, empty = (np.abs(np.linalg.eigvals(lake.matrix(p))).max() for p in (0, 1))
        assert {"1": empty < 1, "2": packed > 1, "3": packed < 1 < empty}[kind[5]]
        assert len(found) > (kind[5] == "3")
        for each in found:
            assert simulate(lake, each.population, 200).biomass[-1] == pytest.approx(
                each.biomass, rel=1e-6
            )
            late = simulate(lake, 1.001 * each.population, 3000).biomass[[1500, -1]]
            early_gap, late_gap = np.abs(np.log(late / each.biomass))
            assert (late_gap < early_gap or late_gap < 1e-9) == each.stable


def test_assumption_a_has_no_counterexample_among_the_perch():
    found = fishdash.run(perch([0.5] * 9, trials={"count": 50_000, "seed": 4, "assumption": "A"}))[
        "trials"
    ]
    assert found["counterexamples"] == 0
    assert found["outcomes"]["3"]["settles"] > 5000


def test_a_fertile_fish_has_unstable_lakes_in_case_3():
    scenario = fishdash.preset("cycles_in_case_3")
    found = fishdash.run(scenario | {"trials": {"count": 2000, "seed": 0}})["trials"]
    assert found["case_3_unstable"] > 0
    for survival in found["examples"]["case_3_unstable"][:5]:
        assert fishdash.run(scenario | {"survival": survival})["outcome"] == "cycles"


def test_any_stretch_of_the_draws_is_part_of_one_seeded_list():
    whole = np.random.default_rng(7).random((50, 9))
    np.testing.assert_array_equal(RandomSurvivals(9, 7, False).survival(31, 5), whole[31:36])
    np.testing.assert_array_equal(
        RandomSurvivals(9, 7, True).survival(0, 50), np.sort(whole, axis=1)
    )


def test_cases_of_random_lakes_match_their_radii():
    survival = RandomSurvivals(9, 2, False).survival(0, 400) ** 0.1
    cases = judge(result_of("case_3").lake, survival).case
    assert list(cases) == [parse(perch(row.tolist())).run().case for row in survival]
    assert len(set(cases)) > 1


def test_too_many_trials_are_refused():
    with pytest.raises(fishdash.ScenarioError, match="Random lakes is 1000001"):
        fishdash.run(perch([0.5] * 9, trials={"count": 1_000_001}))


def test_a_step_of_many_lakes_is_the_matrix_product():
    lake, rng = result_of("case_3").lake, np.random.default_rng(0)
    population, p = rng.random((4, 9)), rng.random((4, 1))
    expected = [lake.matrix(each[0]) @ row for each, row in zip(p, population, strict=True)]
    np.testing.assert_allclose(step(lake.survival, lake.fecundity, p, population), expected)


@pytest.mark.parametrize(
    ("name", "ends"),
    [
        ("one_limit", 1),
        ("two_limits", 2),
        ("survives_in_case_1", 2),
        ("bounded_in_case_2", 2),
        ("case_1", 1),
    ],
)
def test_each_start_ends_where_a_long_run_does(name, ends):
    result = result_of(name)
    runs = result.runs
    assert len(set(runs.ends) - {None}) == ends
    for start, end in zip(runs.starts, runs.ends, strict=True):
        last, attractor = simulate(result.lake, start, 6000).biomass[-1], runs.attractors[end]
        if attractor.equilibrium:
            assert last == pytest.approx(attractor.equilibrium.biomass, rel=1e-3)
        else:
            assert last < 1e-9 if attractor.kind == "collapse" else last > 1e12


def test_folds_are_where_two_equilibria_vanish():
    scenario = fishdash.preset("hysteresis")
    bifurcations = parse(scenario).run().lab.diagram.bifurcations
    assert [each.kind for each in bifurcations] == ["fold", "fold"]

    def equilibria(value):
        survival = [scenario["survival"][0], value, *scenario["survival"][2:]]
        return fishdash.run(scenario | {"survival": survival})["equilibria"]

    for event, inward in zip(bifurcations, (1e-8, -1e-8), strict=True):
        assert [len(equilibria(event.value + way * inward)) for way in (1, -1)] == [3, 1]
        near = [
            each
            for each in equilibria(event.value + inward)
            if abs(each["biomass"] / event.biomass - 1) < 0.01
        ]
        assert [each["multiplier"] for each in near] == pytest.approx([1, 1], abs=1e-4)


def test_the_way_back_differs_only_between_the_folds():
    lab = result_of("hysteresis").lab
    values, (up, down) = lab.hysteresis_run
    first, second = (each.value for each in lab.diagram.bifurcations)
    between = (values > first) & (values < second)
    assert (down[between] > 5 * up[between]).all()
    outside = (values < first - 0.005) | (values > second + 0.005)
    np.testing.assert_allclose(down[outside], up[outside], rtol=0.1)


def test_cycles_begin_where_the_multiplier_reaches_one_and_have_the_simulated_range():
    result = result_of("onset_of_cycles")
    diagram = result.lab.diagram
    recovery, onset = diagram.bifurcations
    # An empty lake just replaces itself when s0 s1 (f2 + s2 f3 / (1 − s3)) = 1.
    assert (recovery.kind, recovery.value) == (
        "ends",
        pytest.approx((50 - 20) * 0.95 / 0.1, rel=1e-7),
    )
    at_onset = result.scenario.with_value("fecundity.3", onset.value).run()
    assert at_onset.analysis.equilibria[0].multiplier == pytest.approx(1, abs=1e-7)
    late = simulate(result.lake, result.scenario.start(), 9000).biomass[-3000:]
    assert diagram.cycle_range[list(diagram.values).index(5000)] == pytest.approx(
        [late.min(), late.max()], rel=0.01
    )


def test_crowding_only_scales_the_branches():
    lab = result_of("hysteresis", bifurcation={"parameter": "b_growth"}).lab
    solved = lab.diagram.equilibria
    scaled = (solved.biomass * lab.diagram.values[solved.lake]).reshape(-1, 3)
    np.testing.assert_allclose(scaled, np.tile(scaled[0], (len(scaled), 1)))


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"parameter": "steps"}, 'varies "steps", but this lake has no such parameter'),
        (
            {"parameter": "survival.1", "high": 2},
            "runs from 0 to 2, but must rise, and stay between 0 and 1",
        ),
        ({"low": 0.5, "high": 0.1}, "runs from 0.5 to 0.1"),
    ],
)
def test_a_bad_range_is_refused(asked, message):
    with pytest.raises(fishdash.ScenarioError, match=message):
        result_of("case_3", bifurcation=asked)


@pytest.mark.parametrize(
    ("figure", "gap"),
    [("1", 1e-6), ("2", 5e-5), ("3", 1e-6), ("4", 2e-6), ("5", 4e-3), ("7", 1e-5)],
)
def test_our_numbers_are_beside_the_papers(figure, gap):
    rows = paper.comparisons(figure)
    assert [each.ours for each in rows] == pytest.approx(
        [each.printed for each in rows], rel=gap, abs=0
    )
