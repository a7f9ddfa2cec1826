"""Buttons on the VPA page keep the user's numbers."""

import numpy as np

import fishdash
from tests.ui.client import after


def test_removing_the_last_age_pools_a_plus_group():
    stock = fishdash.preset("simulated_stock")
    catch = np.array(after(stock, "vpa", "resize", "drop_age")["catch"])
    assert catch.shape == (30, 7)
    np.testing.assert_allclose(catch.sum(axis=1), np.sum(stock["catch"], axis=1))


def test_the_remedy_for_an_empty_last_year_removes_it():
    stock = fishdash.preset("simulated_stock")
    longer = after(stock, "vpa", "resize", "add_year")
    assert len(longer["catch"]) == 31
    assert after(longer, "vpa", "remedy")["catch"] == stock["catch"]
