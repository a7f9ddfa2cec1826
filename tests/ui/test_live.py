"""The server's replies, for every page."""

import base64
import io
import itertools
import json
from typing import get_args

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import fishdash
from fishdash.pages import EQUILIBRIUM, MATRIX, PAGES, STOCK, VPA
from fishdash.scenario.equilibrium.inputs import Curve
from fishdash.scenario.length.view import LengthView
from tests.support import perch
from tests.ui.client import CLIENT, post, shown, tabs_of, viewed

pytestmark = pytest.mark.usefixtures("no_repeated_work")

EXPLORER_TABS = ["time", "sweep", "map", "why", "table"]


@pytest.mark.parametrize(
    ("page", "name"),
    [(page, name) for page in PAGES for name in page.presets[: 5 if page.path == "lab" else None]],
    ids=lambda each: getattr(each, "path", each),
)
def test_every_chart_of_every_example_is_valid_plotly_and_has_its_numbers(page, name):
    scenario, drawn = fishdash.preset(name), {}
    key, tabs = tabs_of(page)
    for tab in tabs:
        reply = shown(viewed(scenario, **{key: tab}), page=page.path, mathematics=True)
        assert reply["problems"] == []
        assert dict(each for each in reply["props"] if each[0] == "mathematics")
        drawn |= reply["figures"]
        if tab in page.jobs:
            assert all(figure["data"] for figure in reply["figures"].values())
    assert set(drawn) == {chart.key for chart in page.charts}
    for chart, figure in drawn.items():
        go.Figure(figure)
        csv = post(scenario, "download", page.path, chart=chart)
        assert csv.headers["X-File-Name"].endswith(".csv")
        assert len(pd.read_csv(io.BytesIO(csv.data))) > 0 or not figure["data"]


def test_every_view_is_valid_plotly():
    options = {"scale": "log", "panels": "stacked", "measure": "numbers"}
    options |= {"sweep": "paper", "sweep_scale": "linear"}
    assert set(options) <= set(LengthView.model_fields)
    for tab, (key, value) in itertools.product(("time", "sweep"), options.items()):
        scenario = viewed(fishdash.preset("two_stable_states_in_case_3"), tab=tab, **{key: value})
        for figure in shown(scenario, dark=True)["figures"].values():
            go.Figure(figure)


def extreme_scenario(rng):
    classes = int(rng.choice([3, 4, 7]))

    def pick(*values):
        return rng.choice(values, classes).tolist()

    return perch(
        pick(0, 1, 1, 1e-300, 0.5, 0.9, 1 - 1e-16, rng.random()),
        fecundity=[0, *pick(0, 1e-300, 1, 2, 30, 1e12)[1:]],
        length=np.linspace(rng.choice([0, 1e-5]), rng.choice([1e-4, 300, 1e5]), classes).tolist(),
        initial=pick(0, 0, 1e-300, 1, 1e30),
        mass_coefficient=rng.choice([1e-15, 1e-5, 1e6]),
        mass_exponent=rng.choice([0.0, 3.0, 6.0]),
        b_growth=rng.choice([1e-30, 1e-5, 1e6]),
        alpha=rng.choice([-1, 0, 0, 0, 0, 0.5, 1]),
        steps=int(rng.choice([0, 1, 2000])),
        view={
            "scale": rng.choice(["log", "linear"]),
            "measure": rng.choice(["numbers", "biomass"]),
            "panels": rng.choice(["overlaid", "stacked"]),
        },
    )


@pytest.mark.parametrize("seed", range(40))
def test_allowed_extremes_never_fail(seed):
    scenario = extreme_scenario(np.random.default_rng(seed))
    json.dumps(fishdash.run(scenario), allow_nan=False)
    for tab in EXPLORER_TABS[:4]:
        assert shown(viewed(scenario, tab=tab))["problems"] == []


@pytest.mark.parametrize("seed", range(16))
def test_allowed_extremes_never_fail_in_the_lab(seed):
    parameter = [
        "alpha",
        "survival.1",
        "fecundity.2",
        "length.1",
        "b_growth",
        "mass_exponent",
        "survival.150",
    ][seed % 7]
    scenario = extreme_scenario(np.random.default_rng(seed)) | {
        "starts": {"count": 3, "spread": ["wide", "paper"][seed % 2]},
        "trials": {"count": 50},
        "bifurcation": {"parameter": parameter, "years": 5},
    }
    for tab in ("starts", "trials", "branches"):
        assert shown(viewed(scenario, lab_tab=tab), page="lab", mathematics=True)["problems"] == []


def extreme_rule(rng, classes):
    def pick(*values):
        return values[rng.integers(len(values))]

    return {
        "capture_rate": pick(0, 1, 0.3),
        "vulnerable_length": pick(0, 100, 1e5),
        "keep": pick(None, [], [[0, 0]], [[None, 100], [50, None]], [[1e5, None]]),
        "release_mortality": pick(0, 1),
        "removal_rate": pick(0, 0, 1, 0.5),
        "spawning_reduction": pick(0, 0, 1),
        "stocking": [pick(0, 0, 0, 0, 1e-9, 1e15) for _ in range(classes)],
        "years": pick(None, None, 1),
        "every": pick(1, 1, 100),
    }


@pytest.mark.parametrize("seed", range(12))
def test_allowed_extremes_of_a_rule_never_fail(seed):
    rng = np.random.default_rng(seed)
    lake = extreme_scenario(rng) if seed % 2 else perch()
    scenario = lake | {
        "management": extreme_rule(rng, len(lake["survival"])),
        "goal": {"target": ["psd", "biomass", "eradication", "yield"][seed // 2 % 4]},
        "uncertainty": {"runs": 3},
        "units": ["metric", "imperial"][seed // 2 % 2],
    }
    assert set(fishdash.run(scenario)) >= {"managed", "goal", "uncertainty"}
    for file in ("report", "workbook"):
        assert "X-File-Name" in post(scenario, "download", "manage", file=file).headers


@pytest.mark.parametrize("mapped", get_args(LengthView.model_fields["mapped"].annotation))
def test_every_isopleth_is_valid_plotly(mapped):
    scenario = viewed(fishdash.preset("length_limit"), manager_tab="map", mapped=mapped)
    figure = go.Figure(shown(scenario, page="manage")["figures"]["isopleth"])
    assert len(np.unique(np.array(figure.data[0].z, dtype=float))) > 1


def extreme_matrix_scenario(rng, model):
    size = int(rng.choice([1, 2, 4]))
    survival = rng.choice([0, 0, 1e-300, 0.5, 1], (size, size))
    survival /= np.maximum(survival.sum(axis=0), 1)
    common = {"format": 1, "model": model, "steps": int(rng.choice([0, 300]))}
    common["initial"] = rng.choice([0, 1, 1e30], size).tolist()
    if model == "matrix":
        return common | {
            "survival": survival.tolist(),
            "fecundity": rng.choice([0, 0, 0, 1e-300, 1, 1e15], (size, size)).tolist(),
            "density": {
                "early": rng.choice(["none", "ricker"]),
                "at_birth": rng.choice([0.0, 1e3]),
            },
            "variation": {"early": [0, 1000], "later": [1000, 0.5]} if rng.random() < 0.3 else {},
        }
    curve = {key: rng.choice([1e-12, 1, 1e18]) for key in list(Curve.model_fields)[1:]}
    return common | {
        "transition": survival.tolist(),
        "recruit_split": [1, *rng.choice([0, 1e9], size - 1)],
        "spawning": rng.choice([0, 1e-300, 1, 1e15], size).tolist(),
        "recruitment": curve | {"form": rng.choice(["ricker", "beverton_holt"])},
    }


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("page", [MATRIX, EQUILIBRIUM], ids=lambda page: page.path)
def test_allowed_extremes_of_a_matrix_never_fail(page, seed):
    scenario = extreme_matrix_scenario(np.random.default_rng(seed), page.model)
    assert "trajectory" in fishdash.run(scenario)
    for tab in tabs_of(page)[1]:
        assert shown(viewed(scenario, tab=tab), page=page.path)["problems"] == []


def extreme_age_scenario(rng, model):
    ages = int(rng.choice([1, 2, 5]))

    def pick(*values, shape=ages):
        return rng.choice(np.array(values, dtype=object), shape).tolist()

    if model == "vpa":
        return {
            "catch": pick(0, None, 1e-300, 1e18, 5, 5, 5, 5, shape=(rng.choice([1, 6]), ages)),
            "natural_mortality": pick(0, 0.2, 10),
            "terminal_f": rng.choice([1e-6, 20]),
            "plus_group": bool(ages > 1 and rng.random() < 0.5),
            "restart_f": rng.choice([None, 0.3]),
            "stock_weight": pick(None, 0, 1, 1),
            "maturity": 1,
            "cohort": {
                "catch": pick(0, 1e-300, 1, 1e18),
                "natural_mortality": rng.choice([0.0, 3.0]),
            },
        }
    given = [
        {"f": rng.choice([0.0, 100.0])},
        {"equilibrium_catch": rng.choice([0, 1e-9, 10, 1e30])},
    ]
    return {
        "natural_mortality": pick(1e-9, 0.2, 20),
        "weight": [1, *pick(0, 1e9, 1)[1:]],
        "maturity": [1, *pick(0, 1)[1:]],
        "plus_group": bool(rng.random() < 0.5),
        "spawn_time": rng.choice([0.0, 1.0]),
        "steepness": rng.choice([0.2001, 0.7, 1]),
        "r0": rng.choice([1e-9, 1e3, 1e18]),
        "recruitment": rng.choice(["ricker", "beverton_holt"]),
        "fleets": [
            {"selectivity": [1e-6, *pick(0, 1, 100)[1:]]} | given[rng.integers(2)]
            for _ in range(rng.integers(1, 4))
        ],
        "projection": {
            "under": rng.choice(["fleets", "catch"]),
            "catch": 5,
            "seed": 1,
            "deviation_sd": 5,
            "years": 10,
        },
    }


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("page", [STOCK, VPA], ids=lambda page: page.path)
def test_allowed_extremes_at_age_never_fail(page, seed):
    scenario = {"format": 1, "model": page.model} | extreme_age_scenario(
        np.random.default_rng(seed), page.model
    )
    assert "numbers" in fishdash.run(scenario)
    for tab in tabs_of(page)[1]:
        assert shown(viewed(scenario, tab=tab), page=page.path)["problems"] == []


def test_a_bad_entry_is_placed_and_the_last_good_result_shown():
    good = fishdash.preset("case_1")
    reply = shown(perch(steps="soon"), fallback=good)
    assert [problem["path"] for problem in reply["problems"]] == [["steps"]]
    assert reply["props"] == shown(good)["props"]
    assert reply["changes"] == {}


def test_a_bad_file_is_refused_and_the_work_stays():
    work = fishdash.preset("case_1")
    reply = shown(work, action={"file": base64.b64encode(b"[]").decode(), "name": "x.json"})
    assert reply["notice"]["title"] == "Could not open x.json"
    assert (reply["changes"], reply["link"]) == ({}, shown(work)["link"])


@pytest.mark.parametrize("body", [b"", b"[]", b"{}", b"[" * 10**5, b'{"scenario": {}}'])
def test_a_senseless_request_gets_a_message(body):
    reply = CLIENT.post("/_fishdash/live", data=body).get_json()
    assert reply["failure"].startswith(("The request holds no", "This page is out of date"))


def test_a_bundle_is_compressed_and_replies_are_not_mixed_up_by_its_cache():
    gzip = {"Accept-Encoding": "gzip"}
    for _ in range(2):
        bundle = CLIENT.get("/_dash-component-suites/dash/dcc/async-graph.js", headers=gzip)
        assert bundle.headers["Content-Encoding"] == "gzip"
    replies = [
        CLIENT.post("/_fishdash/live", json={"page": "", "scenario": each}, headers=gzip).data
        for each in (perch(), perch(alpha=0.5))
    ]
    assert replies[0] != replies[1]
