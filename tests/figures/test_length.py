import numpy as np
import pytest

import fishdash
from fishdash.figures.length import outcome_map, over_time, sweep
from fishdash.figures.theme import LIGHT
from tests.support import result_of


def preset(name, **view):
    return result_of(fishdash.preset(name) | {"view": view})


def traces(figure):
    return {trace.get("name"): trace for trace in reversed(figure["data"])}


def test_the_sweep_draws_each_branch_apart_and_names_unbounded_growth():
    figure = sweep.sweep_figure(preset("two_stable_states_in_case_3"), LIGHT)
    stable, unstable = (traces(figure)[name] for name in ("Stable equilibrium", "Unstable"))
    assert sorted(stable["y"][stable["x"] == 0]) == pytest.approx([25.381335, 7720.4452])
    assert unstable["y"][unstable["x"] == 0] == pytest.approx([286.82948])
    assert np.isnan(stable["x"]).sum() == 2
    assert np.nanmax(np.diff(stable["y"])) < 0
    bands = [shape["name"] for shape in figure["layout"]["shapes"] if "name" in shape]
    assert bands == ["Increases without bound", "Depends on the start", "Collapses"]


def test_the_sweep_marks_the_exact_boundary_and_the_present_alpha():
    result = result_of(fishdash.preset("sweep") | {"alpha": 0.2, "view": {"sweep": "paper"}})
    figure = sweep.sweep_figure(result, LIGHT)
    assert figure["data"][0]["z"].shape == (9, 9)
    assert [round(shape["x0"], 6) for shape in figure["layout"]["shapes"][1:]] == [0.455304] * 2 + [
        0.2
    ]


def test_the_map_agrees_with_running_each_lake():
    table = outcome_map.map_table(preset("case_3"))
    across, up, outcome, biomass, _ = table.values()
    for cell in np.random.default_rng(0).choice(len(outcome), 25):
        survival = [across[cell]] * 4 + [up[cell]] * 5
        result = fishdash.run(fishdash.preset("case_3") | {"survival": survival})
        assert result["outcome"] == outcome[cell]
        if outcome[cell] == "settles":
            assert result["ends"][0]["biomass"] == pytest.approx(1000 * biomass[cell])


def test_a_class_on_both_axes_goes_to_the_smaller_group():
    layout = outcome_map.map_figure(preset("case_3", map_up=["1"]), LIGHT)["layout"]
    assert layout["xaxis"]["title"]["text"] == "Mean survival of classes 0, 2–3"
    assert layout["yaxis"]["title"]["text"] == "Survival of class 1"
    same = outcome_map.map_figure(preset("case_3", map_up=["small"]), LIGHT)
    assert same["layout"]["meta"]["caption"] == "Choose different classes for the two axes."


def test_stacked_panels_run_from_the_smallest_class_down():
    figure = over_time.classes_figure(preset("case_1", panels="stacked", measure="numbers"), LIGHT)
    tops = [
        figure["layout"][trace["yaxis"].replace("y", "yaxis")]["domain"][1]
        for trace in figure["data"]
    ]
    assert len(tops) == 9
    assert tops == sorted(tops, reverse=True)
    assert [trace["y"][0] for trace in figure["data"]] == [1000] * 9


@pytest.mark.parametrize(
    ("preset", "chart"), [("case_3", "overview"), ("walleye_winterkill", "cut")]
)
def test_an_exported_heat_map_names_its_bands_and_its_boundary(preset, chart):
    layout = fishdash.analyse(fishdash.preset(preset)).figure(chart).layout
    names = [shape.name for shape in layout.shapes if shape.showlegend]
    assert layout.showlegend
    assert "Collapses" in names
    assert any(name.startswith("Collapse boundary: α = 0.") for name in names)
