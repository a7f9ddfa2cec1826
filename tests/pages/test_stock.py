"""Buttons on the stock page keep the user's numbers."""

import pytest

import fishdash
from tests.ui.client import after


def test_giving_the_catch_and_then_f_again_keeps_a_heavy_f():
    by_catch = after(fishdash.preset("overfished"), "stock", "given", "equilibrium_catch")
    assert after(by_catch, "stock", "given", "f")["fleets"][0]["f"] == pytest.approx(0.2, abs=1e-4)
