from dataclasses import replace

import numpy as np
import pytest

from fishdash.model.length.equilibria import solve
from fishdash.model.length.lake import cut_survival
from fishdash.model.length.radius import grows_when_empty, grows_when_packed
from tests.support import LENGTH_CASES, exact_roots, make_lake, perch, random_lake, result_of, step


def equilibria(lake):
    return solve(lake, lake.survival[None]).of(0)


def test_roots_match_a_60_digit_polynomial():
    rng = np.random.default_rng(1)
    counts = set()
    for _ in range(250):
        lake = random_lake(rng, 7)
        expected = exact_roots(lake)
        assert [each.p for each in equilibria(lake)] == pytest.approx(expected, rel=1e-9, abs=0)
        counts.add(len(expected))
    assert counts >= {0, 1, 2}


def test_each_is_a_fixed_point_with_the_multiplier_of_a_numerical_jacobian():
    rng = np.random.default_rng(2)
    found = [
        (lake, each) for lake in (random_lake(rng) for _ in range(200)) for each in equilibria(lake)
    ]
    assert len(found) > 50
    for lake, each in found:
        np.testing.assert_allclose(step(lake, each.population), each.population, rtol=1e-11)
        nudged = each.population + 1e-30j * np.eye(lake.classes)
        jacobian = np.array([step(lake, fish).imag / 1e-30 for fish in nudged]).T
        assert each.multiplier == pytest.approx(np.abs(np.linalg.eigvals(jacobian)).max(), rel=1e-7)
        assert each.stable == (each.multiplier < 1)
        assert each.residual < 1e-12


@pytest.mark.parametrize("distance", [1e-4, 1e-8, 1e-12])
def test_a_close_pair_is_found_just_before_a_fold_and_not_after(distance):
    lake = result_of(LENGTH_CASES["survives_in_case_1"]["scenario"]).lake

    def cut(alpha):
        return replace(lake, survival=cut_survival(lake.survival, alpha))

    low, high = 0.0, 0.05
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if equilibria(cut(middle)) else (low, middle)
    before, after = cut(low - distance), cut(low + distance)
    assert [each.stable for each in equilibria(before)] == [False, True]
    assert [each.p for each in equilibria(before)] == pytest.approx(exact_roots(before), rel=1e-8)
    assert equilibria(after) == exact_roots(after) == []


@pytest.mark.parametrize("p", [1 - 1e-9, 0.5, 1e-4, 1e-8, 1e-12, 1e-20])
def test_a_root_anywhere_in_the_range(p):
    # Classes 1 and 2 of four are half-lived and immortal, so R0 = f p / (1 + p).
    (found,) = equilibria(make_lake([1, 0.5, 1, 0], [0, 0, 0, (1 + p) / p]))
    assert found.p == pytest.approx(p, rel=1e-12, abs=0)
    assert found.biomass == pytest.approx((1 - p) / p / 1e-4, rel=1e-5)


def test_a_tiny_root_just_inside_case_3():
    lake = result_of(perch([0.99, 1 - 0.99 * 0.00733276 - 4e-8] + [0.9] * 7)).lake
    (found,) = equilibria(lake)
    assert found.p < 1e-7
    assert found.stable
    assert [found.p] == pytest.approx(exact_roots(lake), rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("survival", "fecundity"),
    [([0.3, 0.7, 0.5], [0, 1, 5]), ([0.1, 0.3, 0.7], [0, 0.1, 9.9])],
    ids=["rho(A_0) is 1", "rho(A_1) is 1"],
)
def test_rounding_on_a_boundary_makes_no_root(survival, fecundity):
    assert equilibria(make_lake(survival, fecundity)) == []


def test_200_classes_have_the_multiplier_of_power_iteration():
    lake = make_lake([0.97] * 200, np.r_[0, 2000 * np.linspace(0.01, 1, 199) ** 3.4])
    (found,) = equilibria(lake)
    shift = (lake.matrix(1) - lake.matrix(0)) @ found.population
    jacobian = lake.matrix(found.p) - lake.crowding * found.p**2 * np.outer(shift, lake.weight)
    late = np.linalg.matrix_power(jacobian / found.multiplier, 4096) @ found.population
    assert np.abs(jacobian @ late).sum() / np.abs(late).sum() == pytest.approx(found.multiplier)


def test_many_lakes_at_once_agree_with_one_at_a_time():
    lake = result_of(perch()).lake
    survival = np.random.default_rng(3).beta(0.6, 0.2, (200, 9)).round(2)
    together = solve(lake, survival)
    for row, own in enumerate(survival):
        alone = solve(lake, own[None])
        assert [each.p for each in together.of(row)] == pytest.approx(list(alone.p))
        assert together.outcomes()[row] == alone.outcomes()[0]


def test_exceptions_are_as_rare_as_an_independent_count_found():
    # Of 200,000 uniform survival vectors: about 300 in case 1, 650 in case 2 and 30 in case 3.
    lake = result_of(perch()).lake
    survival = np.random.default_rng(4).random((50_000, 9))
    count = np.bincount(solve(lake, survival).lake, minlength=len(survival))
    empty, packed = (f(survival, lake.fecundity) for f in (grows_when_empty, grows_when_packed))
    seen = [(~empty & (count > 0)), (packed & (count > 0)), (empty & ~packed & (count > 1))]
    for lakes, expected in zip(seen, (75, 162.5, 7.5), strict=True):
        assert abs(lakes.sum() - expected) < 3 * expected**0.5
