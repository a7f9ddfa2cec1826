"""Pointing at a block of cells, and the layouts that need it or must not."""

import io
import json

import openpyxl
import pytest

import fishdash
from fishdash.cli import main
from fishdash.scenario.catalogue import parse
from fishdash.scenario.survey.rows import unpack
from fishdash.tables.catalogue import MAIN_TABLES
from fishdash.tables.preview import Preview
from fishdash.tables.upload import Upload
from tests.support import DATA
from tests.tables.samples import TABLES, read, refused, scenario_for

LAYOUTS = DATA / "troubles" / "layouts"
CASES = json.loads((LAYOUTS / "cases.json").read_text())
SURVEY = {"format": 1, "model": "survey"}


def pointed(scenario, content, cells, name="table"):
    table = MAIN_TABLES[scenario.model]
    preview = Preview({"cells": {name: cells}})
    content = content.encode() if isinstance(content, str) else content
    return table.read(scenario, Upload([("table", content)], preview=preview, limits=table.limits))


def among_other_numbers(text):
    """The table moved to C3, with numbers on every side of it, and its block."""
    rows = [line.split(",") for line in text.split("\n")]
    clutter = ["7"] * (len(rows[0]) + 3)
    moved = [clutter, clutter, *(["1", "2", *row, "3"] for row in rows), clutter]
    return "\n".join(map(",".join, moved)), f"C3:{'BCDEFGH'[len(rows[0])]}{len(rows) + 2}"


@pytest.mark.parametrize("name", CASES)
def test_each_layout_is_read_rightly_or_says_how_to_answer(name, capsys):
    case, folder = CASES[name], (LAYOUTS / name).parent
    command = ["run", str(folder / "scenario.json"), "--table", str(LAYOUTS / name)]
    if answer := case.get("answer", []):
        assert main(command) == 2
        assert f"{answer[0]} {answer[1].partition('=')[0]}=" in capsys.readouterr().err
    assert main(command + answer) == 0
    result = json.loads(capsys.readouterr().out)
    for key, expected in case["expected"].items():
        assert result[key] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    "kind", ["classes", "life", "square", "transition", "ages", "wide", "turned", "long"]
)
def test_a_block_reads_as_the_table_alone_does(kind):
    text, cells = among_other_numbers(TABLES[kind])
    assert pointed(scenario_for(kind), text, cells)[0] == read(kind, TABLES[kind])[0]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("B2:C3", 'Cell C3 is "NA", but must be a number.'),
        ("$c$3:b2", 'Cell C3 is "NA", but must be a number.'),
        ("F1:G2", "Cells F1:G2 of table are empty."),
        ("B2", '"B2" is not a block of cells.'),
        ("A0:B2", '"A0:B2" is not a block of cells.'),
    ],
)
def test_messages_name_cells_as_the_spreadsheet_does(cells, message):
    with pytest.raises(fishdash.ScenarioError, match=message):
        pointed(scenario_for("square"), "9,9,9\n9,0,2\n9,0.5,NA", cells)


@pytest.mark.parametrize(
    ("cells", "fish"), [("B702:C", 900), ("B702:C1302", 600), ("B702:C712", 10)]
)
def test_a_block_far_down_a_long_survey(cells, fish):
    nets = "net,depth,hours\n" + "1,4,12\n" * 700
    rows = "".join(f"x,{200 + k % 300},{1 + k % 5}\n" for k in range(900))
    changes, _ = pointed(parse(SURVEY), f"{nets}x,length (mm),age\n{rows}", cells)
    lengths = unpack(changes["rows"]).columns["length (mm)"].numbers()
    assert lengths.tolist() == [200 + k % 300 for k in range(fish)]


def test_the_sheet_that_is_pointed_at_is_read_and_not_the_open_one():
    book = io.BytesIO()
    workbook = openpyxl.Workbook()
    for row in ([0, 3], [0.1, 0]):
        workbook.active.append(row)
    other = workbook.create_sheet("other")
    for row in ([0, 2, 9], [0.5, 0, 9]):
        other.append(row)
    workbook.save(book)
    for name, matrix in (("other", [[0, 2], [0.5, 0]]), ("table", [[0, 3], [0.1, 0]])):
        changes, _ = pointed(scenario_for("square"), book.getvalue(), "A1:B2", name)
        assert changes["matrix"] == matrix


def test_cells_in_python():
    scenario, path = fishdash.preset("lionfish"), LAYOUTS / "matrix_labels" / "labels_right.csv"
    with pytest.raises(fishdash.ScenarioError, match=r"cells=\{'labels_right.csv': 'A1:D5'\}"):
        fishdash.analyse(scenario, path)
    with pytest.raises(fishdash.ScenarioError, match=r"It can name: 'labels_right\.csv'"):
        fishdash.analyse(scenario, path, cells={"other.csv": "A2:C4"})
    analysis = fishdash.analyse(scenario, path, cells={path.name: "A2:C4"})
    assert analysis.result["lambda"] == pytest.approx(1.239975)


@pytest.mark.parametrize("word", ["C", "catch_", "caa.", "n"])
def test_ages_after_a_word_for_the_catch(word):
    text = TABLES["wide"].replace("1,2,3", f"{word}1,{word}2,{word}3+", 1)
    assert read("wide", text)[0]["catch"] == read("wide", TABLES["wide"])[0]["catch"]


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("wide", "year,Q1,Q2\n2001,10.5,2.5\n2002,20.5,3.5", "No table by year and age"),
        ("wide", "Trawl survey\n" + TABLES["wide"], "seems to hold a survey"),
        ("wide", "year,1,2,3,4\n2001,1.1,.5,.2,.2\n2002,1.2,.6,.2,.2", "Nothing shows"),
        ("ages", "age,M,weight,maturity\n1,0.5,40,0\n2,0.4,550,1", "What is its unit"),
    ],
)
def test_what_only_looks_like_those_layouts_is_not_read(kind, text, message):
    assert message in refused(kind, text)


def test_an_unreadable_catch_beside_biology_does_not_leave_the_old_catch():
    files = [
        ("stock.csv", b"yr,one,two\n2001,50,20\n2002,60,30\n2003,70,10"),
        ("natmor.csv", b"age,M\n" + b"".join(b"%d,0.3\n" % age for age in range(20))),
    ]
    with pytest.raises(fishdash.ScenarioError, match=r"No catch was found\. Is stock\.csv"):
        MAIN_TABLES["vpa"].read(scenario_for("wide"), Upload(files))
