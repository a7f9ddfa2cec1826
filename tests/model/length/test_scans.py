import numpy as np
import pytest

import fishdash
from fishdash.model.length import radius, scans
from fishdash.model.length.trajectory import simulate
from tests.support import result_of


@pytest.mark.parametrize("alpha", [-0.3, -0.1, 0, 0.2, 0.45])
def test_sweep_shares_are_the_limit_of_a_run(alpha):
    result = result_of(fishdash.preset("case_3") | {"alpha": alpha})
    run = simulate(result.lake, np.ones(9), 3000 if alpha <= 0 else 400)
    shares = run.population[-1] * result.lake.weight / run.biomass[-1]
    sweep = scans.sweep(result.uncut, np.array([alpha]))
    np.testing.assert_allclose(sweep.shares[0], shares, atol=0.05 if alpha == -0.3 else 1e-6)


def test_no_single_limit_is_null_with_a_reason():
    result = fishdash.run(fishdash.preset("two_stable_states_in_case_3"))
    assert result["sweep"]["outcome"][0] == "depends_on_start"
    assert result["sweep"]["biomass"][0] is None
    assert any(note.startswith("sweep.biomass") for note in result["notes"])


def test_the_plane_passes_through_the_lake_and_sets_group_means():
    plane = result_of(fishdash.preset("two_stable_states_in_case_3")).plane
    np.testing.assert_array_equal(plane.survival(*np.array(plane.here)), plane.lake.survival)
    for x, y in np.random.default_rng(0).random((20, 2)):
        moved = plane.survival(np.array(x), np.array(y))
        assert (moved[:4].mean(), moved[4:].mean()) == pytest.approx((x, y))
        assert list(moved[:4].argsort()) == list(plane.lake.survival[:4].argsort())


@pytest.mark.parametrize(
    ("grows", "p"), [(radius.grows_when_empty, 1), (radius.grows_when_packed, 0)]
)
def test_the_radius_is_one_along_a_boundary(grows, p):
    plane = result_of(fishdash.preset("sweep") | {"alpha": -0.005}).plane
    x, y = plane.boundary(grows)
    survival = plane.survival(x[np.isfinite(x)], y[np.isfinite(x)])
    assert len(survival) > 60
    rho = radius.spectral_radius(survival, plane.lake.fecundity, np.full(len(survival), float(p)))
    assert rho == pytest.approx(1, abs=1e-9)
