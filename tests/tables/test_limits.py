"""A file past a limit is refused, and is never read in part."""

import struct
import zipfile

import pytest

import fishdash
from fishdash.tables.cells import read_block
from fishdash.tables.upload import Upload
from tests.tables.samples import (
    LOWESTOFT,
    SHEET,
    TABLES,
    from_xml,
    read,
    refused,
    unzipped,
    xls,
    xlsx,
    zipped,
)

WIDE = TABLES["wide"]
PAST, DAMAGED = "The table is past the limit of 20,000 rows", "The file is damaged"


def with_tabs(count, content):
    parts = unzipped(content)
    tabs = b'<sheet name="a" r:id="rId1"/>' * count + b"</sheets>"
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b"</sheets>", tabs)
    return zipped(parts)


def understated():
    content = bytearray(from_xml(" " * 1_000_000))
    struct.pack_into("<I", content, content.rindex(SHEET.encode()) - 22, 100)
    return bytes(content)


def with_entity():
    parts = unzipped(xlsx(WIDE))
    return zipped(parts | {SHEET: b'<!DOCTYPE worksheet [<!ENTITY a "b">]>' + parts[SHEET]})


def looped():
    """The workbook counts as a small stream, and its padding as a table in which 0 follows 0."""
    content = bytearray(xls(WIDE))
    struct.pack_into("<iii", content, 56, 10**6, 7, 1)
    struct.pack_into("<i", content, content.index("Root Entry".encode("utf-16-le")) + 120, 64)
    return bytes(content)


def formatted_blanks(sheet):
    for row in range(10, 20_000):
        sheet.write(row, 255, None)


CASES = {
    "bytes": (lambda: LOWESTOFT + " " * 10**7, "The file is larger than the limit of 10 MB."),
    "a far row of text": (lambda: WIDE + "\n" * 1_050_000 + "2004,1,1,1", PAST),
    "returns": (lambda: WIDE + "\r" * 2_000_000 + "2004,1,1,1", PAST),
    "columns": (lambda: WIDE + ",1" * 1000, PAST),
    "cells": (lambda: WIDE + "\n" + ("," * 900 + "1\n") * 1200, PAST),
    "a long cell": (lambda: WIDE + "\n" + "a" * 40_000, "Cell A5 has over 32,767 characters."),
    "an open quote": (lambda: WIDE + '\n"' + "a" * 200_000, "A cell in row 5 runs on"),
    "years by ages": (
        lambda: "year," + ",".join(map(str, range(900))) + "\n2001" * 900,
        "The table has 900 years and 900 ages",
    ),
    "a far row": (lambda: xlsx(WIDE, edit=lambda sheet: sheet.cell(10**6, 1, 2004)), PAST),
    "a far column": (lambda: xlsx(WIDE, edit=lambda sheet: sheet.cell(2, 16_384, 1)), PAST),
    "elements": (lambda: from_xml("<c/>" * 3_000_001), "The workbook is past the limit of 3,000"),
    "a shared string": (
        lambda: from_xml(
            "<row>" + '<c t="s"><v>0</v></c>' * 700 + "</row>", f"<si><t>{'a' * 30_000}</t></si>"
        ),
        "The file is past the limit of 20,000,000 characters.",
    ),
    "sheets": (lambda: with_tabs(200, xlsx(WIDE)), "The workbook is past the limit of 200 sheets."),
    "one part many times": (
        lambda: with_tabs(60, from_xml(" " * 1_000_000)),
        "The workbook unpacks to over 50 MB.",
    ),
    "an understated size": (understated, DAMAGED),
    "bzip2": (lambda: zipped(unzipped(xlsx(WIDE)), zipfile.ZIP_BZIP2), DAMAGED),
    "an entity": (with_entity, DAMAGED),
    "nesting": (lambda: from_xml("<a>" * 99 + "</a>" * 99), DAMAGED),
    "a long tag": (lambda: from_xml(f'<a b="{"c" * 2_000_000}"/>'), DAMAGED),
    "a loop of sectors": (looped, DAMAGED),
    "formatted blanks": (
        lambda: xls(WIDE, edit=formatted_blanks),
        "The workbook is past the limit of 5,000,000 cells",
    ),
    "declared years": (lambda: LOWESTOFT.replace("2002", "999999999"), "Lines 3 and 4 must give"),
    "declared ages": (lambda: LOWESTOFT.replace("1 3\n", "1 9999\n"), "Lines 3 and 4 must give"),
    "a long line": (lambda: LOWESTOFT + "1 " * 1001, "The file is past the limit of 1,000 numbers"),
    "a long number": (lambda: LOWESTOFT.replace("10.5", "1" * 200_000 + "x"), 'Line 6 has "111'),
}


@pytest.mark.parametrize("name", CASES)
def test_refusals(name):
    make, message = CASES[name]
    assert refused("wide", make()).startswith(message)


@pytest.mark.parametrize("files", [[("a", b"1")] * 201, [("a", b"1" * 6_000_000)] * 2])
def test_files_count_together(files):
    with pytest.raises(fishdash.ScenarioError, match="200 at once, or 10 MB in all"):
        Upload(files)


def test_a_ragged_paste_counts_as_its_rectangle():
    with pytest.raises(fishdash.ScenarioError, match=PAST):
        read_block("1" + "\t" * 900 + "\n1" * 2000, None, gaps=True)


def test_empty_rows_and_columns_are_free():
    padded = WIDE.replace("\n", "," * 2000 + "\n") + "\n,,," * 30_000
    assert read("wide", padded)[0] == read("wide", WIDE)[0]
