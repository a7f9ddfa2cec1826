import numpy as np
import pytest

from fishdash.model.length.trajectory import simulate
from tests.support import make_lake, random_lake, step


@pytest.mark.parametrize("scale", [1, 1e220], ids=["plainly", "in logarithms"])
def test_it_follows_the_equations(scale):
    rng = np.random.default_rng(0)
    for _ in range(20):
        lake = random_lake(rng)
        fish = rng.uniform(0, 100, lake.classes) * scale
        for row in simulate(lake, fish, 30).population:
            np.testing.assert_allclose(row, fish, rtol=1e-10, atol=1e-300)
            fish = step(lake, fish)


def test_a_collapse_ends_at_exactly_zero():
    run = simulate(make_lake([0.8] * 3, [0, 0, 0]), np.ones(3), 100_000)
    assert run.population[2000, 2] > 0
    assert not run.population[4000:].any()
    assert run.p[-1] == 1


def test_explosive_growth_overflows_without_nan():
    run = simulate(make_lake([1, 1, 0.5, 0.5], [0, 1e12, 0, 0]), np.ones(4), 500)
    assert np.isinf(run.population[-1, :2]).all()
    assert np.isfinite(run.population[:, 2:]).all()
    assert run.p[-1] == 0
