import numpy as np
import pytest

from fishdash.model import stock_recruit

both_curves = pytest.mark.parametrize("ricker", [False, True])


def test_relative_curves_take_an_array_of_compensations():
    x, c = np.array([0, 0.3, 1, 2.5]), np.array([[1.5], [4.0], [25.0]])
    beverton_holt = stock_recruit.relative_recruits(x, c, ricker=False)
    assert beverton_holt == pytest.approx(c * x / (1 + (c - 1) * x))
    assert stock_recruit.relative_recruits(x, c, ricker=True) == pytest.approx(x * c ** (1 - x))


@both_curves
@pytest.mark.parametrize("steepness", [0.21, 0.75, 1.0])
def test_a_fifth_of_the_spawning_gives_the_steepness(ricker, steepness):
    compensation = stock_recruit.compensation_ratio(steepness, ricker=ricker)
    relative = stock_recruit.relative_recruits(np.array([0, 0.2, 1]), compensation, ricker=ricker)
    assert relative == pytest.approx([0, steepness, 1])


@both_curves
def test_equilibrium_recruits_replace_themselves_or_are_none(ricker):
    phi = np.array([0, 0.1, 0.25, 0.3, 5])
    recruits = stock_recruit.equilibrium_recruits(phi, 4, 0.01, ricker=ricker)
    assert (recruits > 0).tolist() == [False, False, False, True, True]
    assert stock_recruit.recruits(recruits * phi, 4, 0.01, ricker=ricker) == pytest.approx(recruits)


@both_curves
def test_the_derivative_is_that_of_a_complex_step(ricker):
    spawning = np.array([0, 30, 400.0])
    stepped = stock_recruit.recruits(spawning + 1e-30j, 4, 0.01, ricker=ricker).imag / 1e-30
    assert stock_recruit.derivative(spawning, 4, 0.01, ricker=ricker) == pytest.approx(stepped)
