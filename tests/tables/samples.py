"""A clean table for each reader, and ways to save and read it."""

import io
import zipfile
from functools import cache

import openpyxl
import pytest
import xlwt

import fishdash
from fishdash.scenario.catalogue import parse
from fishdash.tables.catalogue import MAIN_TABLES
from fishdash.tables.upload import Upload

TABLES = {
    "classes": "length,survival,fecundity,initial\n5,0.2,0,1200\n60.5,0.5,0,90\n120,0.6,15.5,4",
    "life": "age,survival,births,initial\n0,0.25,0,120\n1,0.5,1.5,30\n2,0.6,12,4\n3,0.1,20,7",
    "square": "stage,egg,young,old\negg,0,1.5,6\nyoung,0.5,0.1,0\nold,0,0.25,0.75",
    "transition": "to,small,middle,large\nsmall,0.1,0,0\nmiddle,0.5,0.2,0\nlarge,0,0.25,0.75",
    "ages": "age,M,weight,maturity,selectivity\n1,0.4,0.1,0,0.1\n2,0.3,0.4,0.5,0.6\n3,0.2,1,1,1",
    "wide": "year,1,2,3\n2001,10.5,1250.25,3\n2002,20.5,1200,4\n2003,30,2200.5,5.5",
    "turned": "age,2001,2002,2003\n1,10.5,20.5,30\n2,1250.25,1200,2200.5\n3,3,4,5.5",
    "long": "year,age,catch\n2001,1,10.5\n2001,2,1250.25\n2002,1,20.5\n2002,2,1200",
    "counts": "length,count\n10,1200\n10.5,60\n11,7",
    "aged": "length,age,count\n10.2,1,3\n10.4,2,1\n10.5,2,4\n11.2,3,2",
    "aged by column": "length,1,2,3\n10,5,1,2\n10.5,2,4,1\n11,1,2,6",
}
LOWESTOFT = "A stock\n1 2\n2001 2002\n1 3\n1\n10.5 20 3\n30.5 1200 4\n"
SHEET = "xl/worksheets/sheet1.xml"

_PRESETS = {
    "classes": "case_3",
    "life": "brook_trout",
    "square": "lionfish",
    "transition": "reserve",
    "ages": "two_fleets",
}
_PARTS = {"counts": "counts", "aged": "aged", "aged by column": "aged"}


@cache
def scenario_for(kind):
    if _PARTS.get(kind) == "aged":
        return parse(scenario_for("counts").to_dict() | read("counts", TABLES["counts"])[0])
    return parse(fishdash.preset(_PRESETS.get(kind, "simulated_stock")))


def read(kind, content):
    scenario = scenario_for(kind)
    content = content.encode() if isinstance(content, str) else content
    upload = Upload([("table", content)], _PARTS.get(kind, ""))
    return MAIN_TABLES[scenario.model].read(scenario, upload)


def refused(kind, content):
    with pytest.raises(fishdash.ScenarioError) as caught:
        read(kind, content)
    return str(caught.value)


def cells(text):
    return [line.split(",") for line in text.splitlines()]


def joined(rows, delimiter=","):
    return "\n".join(map(delimiter.join, rows))


def _typed(cell):
    return float(cell) if cell.replace(".", "", 1).isdecimal() else cell or None


def xlsx(*texts, edit=lambda sheet: None):
    """A sheet for each text. The first is open, and is given to `edit`."""
    book = openpyxl.Workbook()
    for index, text in enumerate(texts):
        sheet = book.create_sheet() if index else book.active
        for row in cells(text):
            sheet.append(list(map(_typed, row)))
    edit(book.active)
    book.save(file := io.BytesIO())
    return file.getvalue()


def xls(text, edit=lambda sheet: None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet")
    for row, line in enumerate(cells(text)):
        for column, cell in enumerate(line):
            sheet.write(row, column, _typed(cell))
    edit(sheet)
    book.save(file := io.BytesIO())
    return file.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def from_xml(rows, strings=""):
    """A workbook with this XML for its rows and its shared strings."""
    parts = unzipped(xlsx("a"))
    links = "xl/_rels/workbook.xml.rels"
    link = b'<Relationship Id="s" Type="/sharedStrings" Target="strings.xml"/></Relationships>'
    parts[links] = parts[links].replace(b"</Relationships>", link)
    parts["xl/strings.xml"] = f"<sst>{strings}</sst>"
    parts[SHEET] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    return zipped(parts)
