"""Each preset is the published lake, and does what its line says."""

import pytest

import fishdash
from tests.support import LENGTH_CASES, PUBLISHED, perch

EXCEPTIONS = list(LENGTH_CASES)[2:7]
PAPER = {"appendix_case_1": "figure_5", "appendix_case_3": "figure_7"} | {
    name: name for name in ("case_1", "case_2", "case_3", "sweep")
}


def run(name, **changes):
    return fishdash.run(fishdash.preset(name) | changes)


@pytest.mark.parametrize("name", [*PAPER, *EXCEPTIONS])
def test_parameters_are_the_references(name):
    source = (
        perch(PUBLISHED[PAPER[name]]["survival"])
        if name in PAPER
        else LENGTH_CASES[name]["scenario"]
    )
    assert source.items() <= fishdash.preset(name).items()


def test_better_survival_of_small_fish_gives_more_but_smaller_fish():
    (before,) = run("case_3")["equilibria"]
    (after,) = run("case_3", survival=[0.7, 0.9, 0.9, 0.7] + [0.4] * 5)["equilibria"]
    assert after["biomass"] > before["biomass"]
    assert sum(after["population"][6:]) < sum(before["population"][6:])


@pytest.mark.parametrize(
    ("name", "factor", "before", "after"),
    [
        ("survives_in_case_1", 0.1, "settles", "collapse"),
        ("cases_1_and_2_at_once", 2, "collapse", "unbounded"),
    ],
)
def test_crowding_carries_the_start_across_the_tipping_point(name, factor, before, after):
    crowding = fishdash.preset(name)["b_growth"]
    assert run(name)["end_of_start"]["outcome"] == before
    assert run(name, b_growth=crowding * factor)["end_of_start"]["outcome"] == after


def test_a_preset_is_a_copy():
    fishdash.preset("case_3")["survival"][0] = 0
    assert fishdash.preset("case_3")["survival"][0] == 0.7
