import csv
import io

import numpy as np
import openpyxl
import pytest

from fishdash.tables.formulas import guarded, unguarded
from fishdash.tables.write import to_csv, to_workbook
from tests.support import run_command
from tests.ui.client import post

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1", "\r=1", '=A1&",=2"']


def test_text_stays_text_and_numbers_stay_exact():
    table = {"=name": ["=1+1", " @x", "pike"], "n": np.array([-0.1 - 0.2, np.inf, np.nan])}
    assert to_csv(table).split("\r\n") == [
        "\ufeff'=name,n",
        "'=1+1,-0.30000000000000004",
        "' @x,",
        "pike,",
        "",
    ]


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("text", [*FORMULAS, "x;=1+1;", 'a;"=1"', "a\n=1", "a;  -1 y"])
def test_no_csv_cell_begins_as_a_formula_however_the_file_is_split(text, delimiter):
    written = to_csv({text: [text, "b"], "last": ["a", text]}).removeprefix("\ufeff")
    rows = csv.reader(io.StringIO(written, newline=""), delimiter=delimiter)
    assert not [
        cell for row in rows for cell in row if cell.lstrip(" ").startswith(tuple("=+-@\t\r"))
    ]


def test_any_text_can_be_had_back():
    rng = np.random.default_rng(0)
    for _ in range(5000):
        text = "".join(rng.choice(list("';=- \"\t\na"), rng.integers(7)))
        assert unguarded(guarded(text)) == text


def test_stage_names_come_back_from_a_template(tmp_path, capsys):
    names = ["x;=1+1;", "-1 y", "'=quoted", 'a, "b"']
    lake = {"format": 1, "model": "matrix", "matrix": (np.eye(4) + 0.5).tolist()}
    template = post(lake | {"stages": names}, "download", "matrix", file="template")
    (tmp_path / "table.csv").write_bytes(template.data)
    assert run_command(lake, tmp_path, capsys, "--table", tmp_path / "table.csv")["stages"] == names


@pytest.mark.parametrize("text", [*FORMULAS[:4], "#REF!", "007"])
def test_a_workbook_stores_text_as_text(text):
    content = to_workbook({"Table": {text: [text, -1.5, "a\0b"]}})
    column = openpyxl.load_workbook(io.BytesIO(content))["Table"]["A"]
    assert [(cell.value, cell.data_type) for cell in column] == [
        (text, "s"),
        (text, "s"),
        (-1.5, "n"),
        ("a b", "s"),
    ]
