import csv
import io

import numpy as np
import openpyxl
import pytest

from fishdash.tables.write import to_csv, to_workbook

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


@pytest.mark.parametrize("text", FORMULAS)
def test_no_csv_cell_begins_as_a_formula(text):
    written = to_csv({text: [text, 1.5]}).removeprefix("\ufeff")
    assert list(csv.reader(io.StringIO(written, newline=""))) == [[f"'{text}"]] * 2 + [["1.5"]]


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
