"""The pinned curve, the mathematics and the QR code."""

import json
from urllib.parse import unquote

import plotly.graph_objects as go
import pytest
import segno

import fishdash
from fishdash.pages import PAGES
from fishdash.scenario.files import from_link
from tests.ui.client import post, shown, tabs_of, viewed

pytestmark = pytest.mark.usefixtures("no_repeated_work")


def test_the_pinned_curve_is_the_earlier_one():
    before = fishdash.preset("case_3")
    (earlier, _) = shown(before)["figures"]["biomass"]["data"]
    now, _, ghost = shown(before | {"alpha": 0.05}, pinned=before)["figures"]["biomass"]["data"]
    assert (ghost["name"], ghost["y"]) == ("Before", earlier["y"])
    assert now["y"][-1] < earlier["y"][-1]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_any_chart_can_have_another_example_pinned(page):
    key, tabs = tabs_of(page)
    now, before = (fishdash.preset(name) for name in page.presets[:2])
    before |= {"units": now["units"]} if "units" in now else {}
    names = []
    for view in ({key: tab} for tab in tabs):
        for figure in shown(viewed(now, **view), page=page.path, pinned=viewed(before, **view))[
            "figures"
        ].values():
            names += [trace.name for trace in go.Figure(figure).data]
    assert "Before" in names


@pytest.mark.parametrize(
    ("page", "name", "numbers"),
    [
        ("", "case_3", ["1.149390", "0.707258", "24.68"]),
        ("manage", "length_limit", ["u = 0.3", "d = 0.1"]),
        ("matrix", "lionfish", ["35,320", "λ = 1.13"]),
        ("equilibrium", "plus_group", ["a = 2,", "b = 0.0002"]),
        ("stock", "overfished", ["h = 0.55", "10,000"]),
        ("vpa", "simulated_stock", ["The cohort of 2005"]),
    ],
)
def test_the_mathematics_has_the_present_numbers(page, name, numbers):
    props = shown(fishdash.preset(name), page=page, mathematics=True)["props"]
    (written,) = (
        json.dumps(value, ensure_ascii=False) for key, value in props if key == "mathematics"
    )
    assert [each for each in numbers if each not in written] == []


def test_the_qr_code_holds_the_scenario_or_says_that_it_cannot():
    scenario = fishdash.preset("case_3") | {"alpha": 0.07}
    reply = post(scenario, "qr", address="http://192.0.2.1:8050/").get_json()
    assert reply["whole"]
    assert from_link(reply["link"].removeprefix("http://192.0.2.1:8050/#s=")).alpha == 0.07
    side, _ = segno.make_qr(reply["link"], error="L").symbol_size()
    assert f"viewBox='0 0 {side} {side}'" in unquote(reply["picture"])
    assert not post(fishdash.preset("simulated_stock"), "qr", "vpa", address="a").get_json()[
        "whole"
    ]
