"""Buttons on the stock and VPA pages keep the user's numbers."""

import numpy as np
import pytest

import fishdash
from tests.ui.client import shown


def after(scenario, page, act, value=None):
    return scenario | shown(scenario, page=page, action={"act": act, "value": value})["changes"]


def test_giving_the_catch_and_then_f_again_keeps_a_heavy_f():
    by_catch = after(fishdash.preset("overfished"), "stock", "given", "equilibrium_catch")
    assert after(by_catch, "stock", "given", "f")["fleets"][0]["f"] == pytest.approx(0.2, abs=1e-4)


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
