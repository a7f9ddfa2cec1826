"""Everything that Zollicoffer (2021) prints, and the 60-digit reference cases."""

import numpy as np
import pytest

import fishdash
from fishdash.scenario.lab.paper import APPENDIX
from tests.support import LENGTH_CASES, PUBLISHED, assert_holds, perch


@pytest.mark.parametrize(
    ("name", "case", "outcome"),
    [("case_1", "1", "collapse"), ("case_2", "2", "unbounded"), ("case_3", "3", "settles")],
)
def test_the_three_cases(name, case, outcome):
    printed = PUBLISHED[name]
    result = fishdash.run(perch(printed["survival"]))
    assert (result["case"], result["outcome"], result["assumption"]) == (case, outcome, "A'")
    for radius in {"rho_a0", "rho_a1"} & set(printed):
        assert round(result[radius], 6) == printed[radius]


def test_case_2_holds_its_third_class_steady_through_overflow():
    printed = PUBLISHED["case_2"]
    result = fishdash.run(perch(printed["survival"], steps=100_000))
    last = result["trajectory"][-1]
    assert len(result["trajectory"]) == 100_001
    assert last[:2] == [None, None]
    assert last[2] == pytest.approx(printed["class_2_limit"], rel=4e-5)
    assert max(last[3:]) < 1e-300
    assert any("above 1.8e308" in note for note in result["notes"])


@pytest.mark.parametrize("point", PUBLISHED["sweep"]["points"])
def test_radii_in_the_sweep(point):
    result = fishdash.run(perch(PUBLISHED["sweep"]["survival"], alpha=point["alpha"]))
    assert round(result["rho_a0"], 6) == point["rho_a0"]
    assert round(result["rho_a1"], 6) == point["rho_a1"]


def test_figure_4():
    sweep = fishdash.run(perch(PUBLISHED["sweep"]["survival"]))["sweep"]
    shares = np.array(sweep["shares"])
    assert sweep["alpha"][4:6] == [0.455, 0.56875]
    assert round(sweep["critical_alpha"], 6) == 0.455304
    assert sweep["outcome"] == ["settles"] * 5 + ["collapse"] * 4
    assert np.all(np.diff(sweep["biomass"][:6]) < 0)
    assert sweep["biomass"][5:] == [0] * 4
    assert shares.sum(axis=1) == pytest.approx(1)
    # Biomass moves to larger fish up to α = 0.455, then back to smaller ones.
    trend = np.sign(np.diff(shares @ np.arange(9)))
    assert list(trend) == [1] * 4 + [-1] * 4


@pytest.mark.parametrize("test", range(15))
def test_figure_5(test):
    figure = PUBLISHED["figure_5"] | APPENDIX["5"]
    run = fishdash.run(perch(figure["survival"], initial=figure["initial"][test], steps=300))
    rows = np.array(run["trajectory"])
    stop = 1 + np.argmax(np.abs(np.diff(rows, axis=0)).max(axis=1) < 1e-12)
    np.testing.assert_allclose(rows[stop], figure["final"][test], rtol=4e-3)


@pytest.mark.parametrize("test", range(15))
def test_figure_7(test):
    figure = PUBLISHED["figure_7"] | APPENDIX["7"]
    run = fishdash.run(perch(figure["survival"], initial=figure["initial"][test], steps=3000))
    np.testing.assert_allclose(run["trajectory"][-1], figure["limit"], rtol=1e-5)
    np.testing.assert_allclose(run["equilibria"][0]["population"], figure["limit"], rtol=1e-5)


@pytest.mark.parametrize("name", LENGTH_CASES)
def test_reference_case(name):
    case = LENGTH_CASES[name]
    assert_holds(fishdash.run(case["scenario"]), case["expected"], rel=1e-10)
