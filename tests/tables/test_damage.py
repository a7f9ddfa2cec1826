"""Nothing that may be part of a table is dropped or shifted without a word."""

import re

import pytest

from tests.tables.samples import LOWESTOFT, TABLES, cells, joined, read, refused, xlsx

WIDE, LONG, SQUARE = TABLES["wide"], TABLES["long"], TABLES["square"]
BROKEN = ["", "nan", "#REF!", "#¡DIV/0!", "1e0"]


def damaged(kind, place, text):
    rows = cells(TABLES[kind])
    rows[int(place[1]) - 1][ord(place[0]) - ord("A")] = text
    return joined(rows)


@pytest.mark.parametrize("save", [str, xlsx])
@pytest.mark.parametrize("text", [*BROKEN, "1x", "1.5", "1-2", "+gp"])
@pytest.mark.parametrize(
    ("kind", "places"),
    [("wide", "B1 C1 D1"), ("turned", "A2 A3 A4"), ("aged by column", "B1 C1 D1")],
)
def test_a_damaged_age_is_named(kind, places, text, save):
    # In the last place of a catch table, +gp is a plus group.
    for place in places.split()[: 2 if text == "+gp" and kind != "aged by column" else 3]:
        assert refused(kind, save(damaged(kind, place, text))).startswith(f"Cell {place} is ")


@pytest.mark.parametrize("text", BROKEN)
@pytest.mark.parametrize(
    ("kind", "place"),
    [("classes", "D1"), ("life", "D1"), ("ages", "E1"), ("aged", "C1"), ("square", "A3")],
)
def test_a_damaged_optional_heading_or_label_is_named(kind, place, text):
    assert refused(kind, damaged(kind, place, text)).startswith(f"Cell {place} is ")


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("wide", "year,1,2\n,5.5,6\n,7,8", "Cell A2 is empty, but must be a four-digit year."),
        ("wide", re.sub(r"200\d", "", WIDE), "Cell A2 is empty, but must be a four-digit year."),
        (
            "wide",
            WIDE.replace("2002", "2002\0"),
            "The file is neither text nor an Excel workbook. Line 3 has",
        ),
        ("wide", "age,2001,2002\n,5.5,6\n,7,8", "Cell A2 is empty, but must be an age"),
        ("wide", WIDE.replace("1,2,3", "1,2,4"), 'Cell D1 is "4", but must be age 3'),
        ("wide", WIDE.replace("2003", "year 20O3"), 'Cell A4 is "year 20O3", but must be a four'),
        ("wide", WIDE + "\nyear,2,3,4\n2004,1,1,1", 'Cell A5 is "year", but must be a four'),
        ("wide", "2000,7,8,9\n" + WIDE, "Cell A1 is a year with numbers, but comes before"),
        ("wide", WIDE.replace("20.5,", "").replace(",", " "), "Cell D3 is empty, but between"),
        ("wide", WIDE.replace("20.5", "20%"), 'Cell B3 is "20%", but cannot be a percentage.'),
        ("long", LONG.replace("10.5", "10,5"), "Row 2 has 4 cells, but the headings have 3."),
        ("long", LONG.replace("2002,1", ","), "Cell A4 is empty, but must be a whole year."),
        ("long", LONG.replace("2002,1", "202,1"), "From cell C4 to C5, the table spans 1,801"),
        ("long", LONG.replace("age", "#REF!"), "There is no age among the headings from cell A1"),
        ("long", "year,age,age,catch\n2001,1,2,3", "Cells B1 and C1 both head a"),
        ("life", damaged("life", "C1", "birtsh"), "There is no births among the headings"),
        ("ages", damaged("ages", "E3", "-7"), "Cell E3: Selectivity"),
        ("aged", damaged("aged", "A2", "1e999"), "Cell A2 is inf, which cannot be a length."),
        ("counts", damaged("counts", "A2", "#¡REF!"), 'Cell A2 (length) is "#¡REF!"'),
        ("wide", LOWESTOFT.replace(".", ","), "Line 6 has 4 numbers, but the ages need 3. Write"),
        ("wide", "M\n1 5\n2001 2002\n1 3\n3\n0,2", "Line 6 has 2 numbers, but the ages need 1."),
        ("wide", LOWESTOFT.replace("10.5", "#REF!") + "1 1 1", 'Line 6 has "#REF!", which is not'),
        ("wide", LOWESTOFT.replace(" 3\n30", "\n3 30"), "A year ends in the middle of line 7."),
        (
            "wide",
            LOWESTOFT.replace("10.5", "2001 1").replace("30.5", "2002 1"),
            "Line 6 begins with its year.",
        ),
    ],
)
def test_messages(kind, text, message):
    assert refused(kind, text).startswith(message)


def with_column(kind, heading):
    head, *rows = cells(TABLES[kind])
    return joined([[*head, heading], *([*row, "7"] for row in rows)])


@pytest.mark.parametrize(
    ("kind", "text", "note"),
    [
        *((kind, with_column(kind, "Total"), 'Not used: "Total".') for kind in ("wide", "long")),
        ("aged by column", with_column("aged by column", "Total"), 'Not used: "Total".'),
        ("life", with_column("life", ""), "Not used: column E."),
        ("turned", TABLES["turned"] + "\nTotal,1,2,3", 'Not used: "Total".'),
        ("wide", WIDE + "\nTotal,1,2,3", "Passed over as notes or totals: A5."),
        ("wide", "Table,1\n" + WIDE, "Read UTF-8 text split by commas: 2001 to 2003, ages 1 to 3."),
        ("long", LONG + "\nTotal,6,2481", "Passed over as notes or totals: A6."),
        ("classes", "," + TABLES["classes"].replace("\n", "\n7,"), "Not used: column A."),
        (
            "square",
            with_column("square", "Total") + "\nTotal,1,1,1,3",
            "Passed over as totals: A5, E1.",
        ),
        (
            "long",
            LONG.replace("catch", "catch (tonnes)"),
            'Check: the values are used as they stand, not converted from "tonnes".',
        ),
    ],
)
def test_what_is_spare_is_named_and_changes_nothing(kind, text, note):
    changes, notes = read(kind, text)
    assert changes == read(kind, TABLES[kind])[0]
    assert note in notes


def test_an_empty_optional_column_is_named():
    assert 'Empty, so not used: "count".' in read("aged", "length,age,count\n10,1,\n11,2,")[1]


def test_numbers_beyond_what_a_lowestoft_file_declares_are_told_of():
    changes, notes = read("wide", LOWESTOFT.replace("1 3\n", "1 2\n") + "1 1 1\n")
    assert changes["catch"] == [[10.5, 20], [30.5, 1200]]
    assert notes[1] == (
        "Check table: the numbers after the first 2 of each line and from line 8 on are not used."
    )
