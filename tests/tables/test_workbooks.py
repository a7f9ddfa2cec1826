"""What workbooks have that text does not."""

import datetime
import re

import pytest

from fishdash.tables.upload import Upload
from tests.tables.samples import SHEET, TABLES, from_xml, read, refused, unzipped, xls, xlsx, zipped

WIDE = TABLES["wide"]


def rows_of(content):
    return Upload([("table", content)]).sources[0].part.sheets[0].rows


def hide_in_xlsx(sheet):
    sheet.row_dimensions[3].hidden = sheet.row_dimensions[30].hidden = True
    sheet.column_dimensions["B"].hidden = sheet.column_dimensions["Z"].hidden = True


def hide_in_xls(sheet):
    sheet.row(2).hidden = sheet.row(29).hidden = sheet.col(1).hidden = sheet.col(25).hidden = True


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize(("save", "hide"), [(xlsx, hide_in_xlsx), (xls, hide_in_xls)])
def test_hidden_cells_are_read_and_named(kind, save, hide):
    changes, notes = read(kind, save(TABLES[kind], edit=hide))
    assert changes == read(kind, TABLES[kind])[0]
    assert 'Check: hidden in sheet "Sheet", but treated like the rest: column B, row 3.' in notes


def test_a_formula_with_no_saved_value_is_not_a_blank():
    message = refused("wide", xlsx(WIDE.replace("20.5", "=B2*2")))
    assert message == 'Cell B3 is "a formula with no saved value", but must be a number.'


def test_the_open_sheet_comes_first_and_rivals_are_refused():
    assert read("wide", xlsx(WIDE, TABLES["long"]))[0] == read("wide", WIDE)[0]
    assert read("wide", xlsx("Read me", WIDE))[0] == read("wide", WIDE)[0]
    square = TABLES["square"]
    assert read("square", xlsx(square, TABLES["life"]))[0] == read("square", square)[0]
    assert read("life", xlsx("Read me", TABLES["life"]))[0] == read("life", TABLES["life"])[0]
    assert refused("wide", xlsx("Read me", WIDE, WIDE)).startswith("Both sheet")


def test_a_workbook_with_every_sheet_hidden():
    parts = unzipped(xlsx(TABLES["square"]))
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b'"visible"', b'"hidden"')
    assert refused("square", zipped(parts)).startswith("The workbook is empty, or has its cells")


@pytest.mark.parametrize(
    ("value", "number_format", "cell"),
    [
        (0.5, "0%", "5.00000000000000e+01%"),
        (0.5, "0.000%", "5.00000000000000e+01%"),
        (50, '0"%"', 50),
        (50, '0.0" mm";[Red]-0.0', 50),
        (50, "_-* #,##0\\ [$€-407]_-", 50),
        (50, "0.00E+00", 50),
        (datetime.date(2020, 5, 1), "d-mmm", "2020-05-01 00:00:00"),
        (datetime.date(2020, 5, 1), "dd.mm.yyyy", "2020-05-01 00:00:00"),
        (True, "General", "TRUE"),
    ],
)
def test_formats(value, number_format, cell):
    def edit(sheet):
        sheet["A1"], sheet["A1"].number_format = value, number_format

    assert rows_of(xlsx("a", edit=edit)) == [[cell]]


def test_the_ways_that_programs_store_a_cell():
    content = from_xml(
        '<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t> b_x000D_</t></is></c></row>'
        '<row r="3"><c r="B3"><f>1+1</f><v>2</v></c><c t="str"><f>""</f><v/></c>'
        '<c t="e"><v>#REF!</v></c></row>',
        "<si><r><t>a </t></r><r><t>&amp;</t></r><rPh><t>ei</t></rPh></si>",
    )
    assert rows_of(content) == [["a &", "b"], [], ["", 2, "", "#REF!"]]


def test_prefixed_names_and_a_wrong_declared_size():
    parts = unzipped(xlsx(WIDE))
    xml = parts[SHEET].replace(b"A1:D4", b"A1:XFD1048576").replace(b"xmlns=", b"xmlns:x=")
    parts[SHEET] = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml)
    assert read("wide", zipped(parts))[0] == read("wide", WIDE)[0]
