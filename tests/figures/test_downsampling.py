import numpy as np
import pytest

from fishdash.figures.downsampling import thin


@pytest.mark.parametrize("period", [2, 5, 100, 201])
def test_a_cycle_keeps_its_whole_swing_all_along(period):
    values = 1.0 + np.arange(100_001) % period
    steps, kept = thin(values)
    assert len(steps) < 1100
    assert (steps[0], steps[-1]) == (0, 100_000)
    np.testing.assert_array_equal(kept, values[steps])
    for part in np.array_split(kept, 100):
        assert (part.min(), part.max()) == (1, period)


def test_a_short_run_is_drawn_whole():
    assert list(thin(np.arange(1001.0))[0]) == list(range(1001))
