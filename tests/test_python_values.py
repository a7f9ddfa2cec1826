"""numpy and pandas values in a scenario, and a DataFrame as its table."""

import copy
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from harness import ROOT

import fishdash
from fishdash.scenario.catalogue import parse
from fishdash.tables.catalogue import MAIN_TABLES
from fishdash.tables.write import to_csv
from tests.support import refusal

SURVEY = {"format": 1, "model": "survey"}
MATRIX = {"format": 1, "model": "matrix", "matrix": [[0, 2, 3], [0.8, 0, 0], [0, 0.4, 0]]}

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def in_numpy(value):
    if isinstance(value, dict):
        return {np.str_(key): in_numpy(each) for key, each in value.items()}
    if isinstance(value, list) and any(isinstance(each, dict) for each in value):
        return tuple(map(in_numpy, value))
    return np.array(value)[()]


@pytest.mark.parametrize("name", ["case_3", "lionfish", "reserve", "two_fleets", "missing_year"])
def test_a_scenario_of_numpy_values_gives_the_same_result_and_is_not_changed(name):
    scenario = in_numpy(fishdash.preset(name))
    before = copy.deepcopy(scenario)
    assert fishdash.run(scenario) == fishdash.run(fishdash.preset(name))
    assert repr(scenario) == repr(before)


def test_a_series_or_a_frame_takes_the_form_that_its_place_needs():
    stages = ["egg", "young", "adult"]
    plain = MATRIX | {"stages": stages, "initial": [5, 0, 1], "branching": {"founders": 3}}
    labelled = MATRIX | {
        "matrix": pd.DataFrame(MATRIX["matrix"], stages, stages, dtype="float32"),
        "stages": pd.Index(stages),
        "initial": pd.Series([5, 0, 1], stages, dtype="Int64"),
        "branching": pd.Series({"founders": 3}),
        "life_table": pd.NA,
    }
    assert fishdash.run(labelled) == fishdash.run(plain)
    table = {"survival": [0.5, 0.4, 0], "births": [0, 2, 3]}
    life = {"format": 1, "model": "matrix", "life_table": table}
    assert fishdash.run(life | {"life_table": pd.DataFrame(table)}) == fishdash.run(life)
    rules = [{"removal_rate": 0.1}, {"newborn_kill": 0.2, "name": "Eggs"}]
    lake = fishdash.preset("case_3") | {"comparisons": rules, "horizon": 2}
    assert fishdash.run(lake | {"comparisons": pd.DataFrame(rules)}) == fishdash.run(lake)


def test_nan_is_a_blank():
    vpa = fishdash.preset("missing_year")
    for catch in np.array(vpa["catch"], dtype=float), pd.DataFrame(vpa["catch"], dtype="Float64"):
        assert fishdash.run(vpa | {"catch": catch}) == fishdash.run(vpa)
    assert "initial[1]: " in refusal(MATRIX | {"initial": np.array([1, np.nan, 1])})


@pytest.mark.parametrize(
    "name",
    [
        "case_3",
        "brook_trout",
        "lionfish",
        "plus_group",
        "overfished",
        "missing_year",
        "bluegill_survey",
    ],
)
def test_a_frame_is_read_as_its_file_is(name, tmp_path):
    scenario = fishdash.preset(name)
    columns = MAIN_TABLES[scenario["model"]].template(parse(scenario))
    (tmp_path / "t.csv").write_bytes(to_csv(columns).encode())
    from_file = fishdash.analyse(scenario, tmp_path / "t.csv")
    assert fishdash.analyse(scenario, pd.DataFrame(columns)).result == from_file.result


def test_a_matrix_may_be_bare_labelled_or_turned():
    matrix, stages = np.array(MATRIX["matrix"]), ["egg", "young", "adult"]
    turned = pd.DataFrame(matrix.T, stages, stages).rename_axis(index="from", columns="to")
    expected = fishdash.run(MATRIX)["stable_stage"]
    for frame in pd.DataFrame(matrix), pd.DataFrame(matrix, stages, stages), turned:
        assert (
            fishdash.analyse(MATRIX | {"matrix": [[1]]}, frame).result["stable_stage"] == expected
        )


def test_years_and_ages_may_be_in_the_index():
    vpa = fishdash.preset("simulated_stock")
    wide = pd.DataFrame(vpa["catch"]).rename(index=lambda at: 1970 + at)
    long = wide.rename_axis(index="year", columns="age").stack().to_frame("catch")
    for frame in wide, wide.T, long:
        result = fishdash.analyse(vpa, frame).result
        assert (result["years"][0], result["ages"][0]) == (1970, 0)


def test_a_survey_with_dates_categories_and_missing_values():
    frame = pd.DataFrame(
        {
            "TL (cm)": [99, 21.5, 30, 40],
            "Age": pd.array([9, 1, None, 3], dtype="Int64"),
            "Date": pd.to_datetime(["2024-05-01", "2024-05-01", None, "2025-05-01"]),
            "Sex": pd.Categorical(["F", "F", None, "M"]),
            7: [1, 2, 3, 4],
        }
    )[1:]
    for table in frame, frame.set_index(["Date", "TL (cm)"]):
        analysis = fishdash.analyse(SURVEY | {"filter": {"Sex": "M"}}, table)
        assert analysis.result["fish"] == 1
        assert analysis.notes[1:] == [
            "Length: 3 rows, from 21.5 to 40 cm.",
            "Weight: none.",
            "Age: 2 rows, from 1 to 3 years.",
            'To pick fish by: "Year", "Sex".',
            'Not used: "7".',
            "The species is not known, so there is no PSD or relative weight. Name it in the "
            'scenario, as in "species": "Walleye".',
        ]


def test_a_question_is_answered_by_a_keyword():
    frame = pd.DataFrame({"TL": [100, 110]})
    with pytest.raises(fishdash.ScenarioError, match=r"unit={'TL': UNIT}.*'mm', 'cm'") as asked:
        fishdash.analyse(SURVEY, frame)
    assert "--" not in str(asked.value)
    assert "from 100 to 110 cm" in fishdash.analyse(SURVEY, frame, unit={"TL": "cm"}).notes[1]
    with pytest.raises(fishdash.ScenarioError, match=r'^role names "x"'):
        fishdash.analyse(SURVEY, frame, unit={"TL": "cm"}, role={"x": "age"})


@pytest.mark.parametrize("table", [[], 3, {"length": [200]}, np.eye(2), pd.DataFrame()])
def test_other_tables_are_refused(table):
    with pytest.raises(fishdash.ScenarioError, match="DataFrame"):
        fishdash.analyse(SURVEY, table)


def test_run_loads_neither_pandas_nor_the_pages():
    code = (
        "import sys, fishdash;"
        f"fishdash.run({SURVEY | {'rows': {'length': [200]}}});"
        "print(*{'pandas', 'dash', 'plotly'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b""
