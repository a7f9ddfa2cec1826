"""One table, saved in many ways."""

import datetime
import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt

import fishdash
from fishdash.cli import main
from fishdash.scenario.catalogue import parse
from fishdash.tables.cells import read_block
from fishdash.tables.length import classes_table, read_classes
from fishdash.tables.upload import Upload
from fishdash.tables.write import to_csv
from tests.support import perch

CLEAN = "length,survival,fecundity,initial\n5,0.2,0,12000\n60.5,0.55,0,900\n120.125,0.6,1500,40\n"
VALUES = {
    "length": [5, 60.5, 120.125],
    "survival": [0.2, 0.55, 0.6],
    "fecundity": [0, 0, 1500],
    "initial": [12000, 900, 40],
}
ROWS = [list(VALUES), *map(list, zip(*VALUES.values(), strict=True))]
GERMAN = (
    "Länge und Überleben;;;\r\n\r\nLength "
    "(mm);Survival;Fecundity;Initial\r\n"
    "5;0,2;0;12.000\r\n60,5;0,55;0;900\r\n120,125;0,6;1.500;40\r\n"
)

SAME = {
    "clean": CLEAN,
    "german": GERMAN,
    "french": (
        "length;survival;fecundity;initial\n5;20 %;0;12\u202f000\n60,5;55 "
        "%;0;900\n120,125;60 %;1 500;40"
    ),
    "swiss": "length;survival;fecundity;initial\n"
    "5;.2;0;12'000\n60.5;.55;0;900\n120.125;.6;1'500;40",
    "quoted thousands": CLEAN.replace("12000", '"12,000"').replace("1500", '"1,500"'),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "old mac": CLEAN.replace("\n", "\r"),
    "declared": "sep=|\n" + CLEAN.replace(",", "|"),
    "row names": '"",' + CLEAN.replace("\n", '\n"r",').removesuffix('"r",'),
    "units": (
        "Notes,INITIAL (thousands),fecundity [eggs],Survival "
        "%,length_cm\na,12,0,20,0.5\n,,,,\nb,0.9,0,55,6.05\nc,0.04,1500,60,12.0125"
    ),
    "a row of units": "length,survival,fecundity,initial\n"
    "cm,%,eggs,\n0.5,20,0,12000\n6.05,55,0,900\n12.0125,60,1500,40",
    "units in cells": CLEAN.replace("5,0.", "5 mm,0."),
    "notes and totals": "# a lake\n" + CLEAN + "Total,,,12940\n\nSource: our survey\n",
    "by class": "class,length,survival,fecundity,initial\n"
    "2+,120.125,0.6,1500,40\n0,5,0.2,0,12000\n1,60.5,0.55,0,900",
    "upside down": "\n".join(",".join(map(str, row)) for row in [ROWS[0], *ROWS[:0:-1]]),
    "sideways": "\n".join(",".join(map(str, row)) for row in zip(*ROWS, strict=True)),
}


def read(content, scenario=None):
    content = content.encode() if isinstance(content, str) else content
    return read_classes(parse(scenario or perch()), Upload([("table", content)]))


def assert_clean(content):
    changes, _ = read(content)
    assert {key: changes[key] for key in VALUES} == VALUES


def refused(content):
    with pytest.raises(fishdash.ScenarioError) as caught:
        read(content)
    return str(caught.value)


def xlsx(*sheets, active=0):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        if rows[0][1:2] == ["survival (%)"]:
            for cell in sheet["B"]:
                cell.number_format = "0%"
    book.active = active
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("name", SAME)
def test_spellings(name):
    assert_clean(SAME[name])


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman", "cp850"],
)
def test_encodings(encoding):
    assert_clean(GERMAN.encode(encoding))


def test_what_was_read_is_said():
    assert read(GERMAN.replace("Initial", "Farbe").encode("cp1252"))[1] == [
        "3 classes.",
        (
            "Read WINDOWS-1252 (save as UTF-8 if names look wrong) text split by semicolons, "
            "with decimal commas."
        ),
        "Length: A4 to A6 (mm).",
        "Survival: B4 to B6.",
        "Fecundity: C4 to C6.",
        'Not used: "Farbe".',
    ]


def test_doubts_about_the_newborn_and_the_sexes_are_raised():
    notes = read(
        "Age,Length,Survival,Fecundity (eggs/female)\n1,100,.5,0\n2,200,.6,0\n3,300,.6,50"
    )[1]
    assert [note[:30] for note in notes if note.startswith("Check")] == [
        "Check: fecundity is used as it",
        "Check: the row of B2 is taken ",
    ]


def test_workbooks():
    assert_clean(xlsx([["Read me"]], [["Title"], [], *([None, *row] for row in ROWS)]))
    assert_clean(xlsx([["length", "survival (%)", "fecundity", "initial"], *ROWS[1:]]))
    assert_clean(xlsx([[str(cell) for cell in row] for row in ROWS]))
    assert_clean(xlsx(ROWS[:2], ROWS, active=1))
    old = xlwt.Workbook()
    sheet = old.add_sheet("lake")
    for (row, column), value in np.ndenumerate(np.array(ROWS, dtype=object)):
        sheet.write(
            row, column, value, xlwt.easyxf(num_format_str="0%" if column == 1 else "General")
        )
    old.save(file := io.BytesIO())
    assert_clean(file.getvalue())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "length;survival;fecundity\n5;20%;0\n60;50%;0\n100,123;60%;9",
            'Cell A4 (length) is "100,123", which could mean 100123 or 100.123',
        ),
        (
            CLEAN.replace("0.55", "55"),
            (
                "Cell B3: Survival of class 1 is 55, but must be a number from 0 to 1. If you "
                "meant 55 per cent"
            ),
        ),
        (CLEAN.replace("0.55", ""), "Cell B3 (survival) is empty, but must be a number."),
        (CLEAN.replace("0.6", "NA"), 'Cell B4 (survival) is "NA", but must be a number.'),
        (
            CLEAN.replace("60.5", "605"),
            "Cell A4: Length of class 2 is 120.125 mm, but must be above class 1's 605.",
        ),
        (CLEAN.replace("1500", "15%"), "Cell C4 (fecundity) cannot be a percentage."),
        (CLEAN.replace("0.55", "0,55"), "Row 3 has 5 cells, but the headings have 4."),
        (
            CLEAN.replace("survival", "survival (%)"),
            "Cell B1 says per cent, but no value under it is above 1.",
        ),
        (
            CLEAN.replace("length", "length (ft)"),
            'Cell A1 gives length in "ft", which is not a known unit',
        ),
        (CLEAN.replace("initial", "Length"), "Cells A1 and D1 both head a length column."),
        (
            CLEAN.replace("survival", "mortality"),
            "There is no survival among the headings from cell A1",
        ),
        (SAME["by class"].replace("2+", "3"), "Cell A2 is class 3, which follows class 1."),
        (
            "Lengths in inches\n" + CLEAN,
            "Cell A1 speaks of inches, but the length column has no unit.",
        ),
        (CLEAN + "185.625,1.35,1500,12940", "The row of cell A5 is the sum of those above it."),
        (CLEAN.rpartition("120")[0], "The table has 2 classes, but needs from 3 to 200."),
        (CLEAN + "1,1,1,1\n" * 20_000, "The table is past the limit of 20,000 rows"),
        (
            xlsx([*ROWS[:3], [datetime.date(2020, 5, 1), 0.6, 1, 1]]),
            'Cell A4 (length) is "2020-05-01',
        ),
        (xlsx([["x"]], ROWS, ROWS), "Both sheet"),
        (xlsx(ROWS)[:300], "The file is damaged"),
        (
            b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 255)),
            "The file is neither text nor an Excel workbook.",
        ),
    ],
    ids=lambda each: each[:24] if isinstance(each, str) else "file",
)
def test_messages(content, message):
    assert refused(content).startswith(message)


def test_a_workbook_that_unpacks_hugely_is_refused():
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 60_000_000)
    assert refused(file.getvalue()) == "The workbook unpacks to over 50 MB. Save it as CSV."


def test_damaged_text_is_read_or_refused_but_never_crashes():
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(1500):
        content = bytearray(rng.choice(list(SAME.values())).encode())
        for at in rng.integers(len(content), size=rng.integers(1, 4)):
            content[at : at + rng.integers(3)] = rng.choice(
                [b'"', b",", b";", b"\n", b"e999", b"-", b"\xff", b"%", b"("]
            )
        try:
            changes, _ = read(bytes(content))
            outcomes.add(len(parse(perch() | changes).survival))
        except fishdash.ScenarioError:
            outcomes.add("refused")
    assert outcomes >= {3, "refused"}


@pytest.mark.parametrize("units", ["metric", "imperial"])
def test_the_template_reads_back(units):
    scenario = fishdash.preset("case_3") | {"units": units}
    changes, _ = read(to_csv(classes_table(parse(scenario))))
    for key in VALUES:
        assert changes[key] == pytest.approx(scenario[key], rel=1e-13)


def test_rules_by_class_move_to_the_nearest_new_class():
    rule = {"stocking": [1, 0, 10, 100, 1000] + [0] * 4, "removal": [0.1, 0, 0.2, 0.3] + [0] * 5}
    moved = read(CLEAN, perch(management=rule))[0]["management"]
    assert (moved["stocking"], moved["removal"]) == ([1, 10, 1100], [0.1, 0.2, 0.3])


def test_pasted_blocks():
    assert read_block("1,5\t2\r\n3\t80%\r\n", None) == ([[1.5, 2], [3, 0.8]], "")
    assert read_block("0,5\n0,125\n", None) == ([[0.5], [0.125]], "")
    assert read_block("27.695", ".") == ([[27.695]], '"27.695" was read as 27.695')
    with pytest.raises(fishdash.ScenarioError, match=r"could mean 27\.695 or 27695"):
        read_block("27.695", ",")
    with pytest.raises(fishdash.ScenarioError, match=r"Cell B2 .* is empty"):
        read_block("1\t2\n3\n", ".")


def test_the_table_option(tmp_path, capsys):
    (tmp_path / "lake.json").write_text(json.dumps(perch()))
    (tmp_path / "lake.csv").write_bytes(GERMAN.encode("cp1252"))
    assert main(["run", str(tmp_path / "lake.json"), "--table", str(tmp_path / "lake.csv")]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out) == fishdash.run(perch() | VALUES)
    assert printed.err.startswith("3 classes.")
