"""A survey's file, as such files really come."""

import base64
import io
import json
import zlib

import numpy as np
import openpyxl
import pytest

import fishdash
from fishdash import ScenarioError
from fishdash.cli import main
from fishdash.scenario.catalogue import parse
from fishdash.scenario.survey.rows import unpack
from fishdash.tables.catalogue import main_table
from fishdash.tables.preview import Preview
from fishdash.tables.upload import Upload
from tests.ui.client import post, shown

BLANK = {"format": 1, "model": "survey"}
ROWS = [
    ["Species", "Lake", "TL (in)", "Weight (lb)", "Age"],
    ["Walleye", "Étang", 14.5, 1.05, 3],
    ["Walleye", "Étang", 16, 1.4, ""],
    ["Walleye", "Long", 20.25, "", 6],
]


def text(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def read(content, given=None, progress=lambda done: None, **keys):
    content = content.encode() if isinstance(content, str) else content
    table = main_table("survey")
    upload = Upload(
        [("fish.csv", content)],
        preview=Preview(given or {}),
        limits=table.limits,
        progress=progress,
    )
    changes, notes = table.read(parse(BLANK | keys), upload)
    return BLANK | keys | changes, " ".join(notes)


def fish_of(scenario):
    return parse(scenario).run().fish


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes on the survey"])
    sheet = book.create_sheet("Fish")
    for row in rows:
        sheet.append([cell if cell != "" else None for cell in row])
    book.save(file)
    return file.getvalue()


FORMS = {
    "plain": text(ROWS),
    "excel": "\ufeff" + text(ROWS).replace("\n", "\r\n") + ",,,,\r\n" * 3,
    "french": text(ROWS, ";").replace(".", ",").encode("cp1252"),
    "utf-16": text(ROWS, "\t").encode("utf-16"),
    "titled": text([["Spring netting"], [], *ROWS, ["Total", "", 50.75, 2.45, ""]]),
    "headings again": text([*ROWS[:2], ROWS[0], *ROWS[2:]]),
    "units in a row": text(
        [["Species", "Lake", "TL", "Weight", "Age"], ["", "", "in", "lbs", "yr"], *ROWS[1:]]
    ),
    "units in cells": text(
        [
            ["Species", "Lake", "TL", "Weight (lb)", "Age"],
            *([*r[:2], f"{r[2]} in", *r[3:]] for r in ROWS[1:]),
        ]
    ),
    "r": text(
        [
            ["", *ROWS[0]],
            *([k, *(c if c != "" else "NA" for c in r)] for k, r in enumerate(ROWS[1:])),
        ]
    ),
    "workbook": workbook(ROWS),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_fish(form):
    scenario, _ = read(FORMS[form])
    fish = fish_of(scenario)
    assert fish.length.tolist() == [368.3, 406.4, 514.35]
    np.testing.assert_allclose(fish.weight, [476.272, 635.029, np.nan], rtol=1e-6)
    np.testing.assert_equal(fish.age, [3, np.nan, 6])
    assert scenario["species"] == "Walleye"
    assert fishdash.run(scenario | {"filter": {"Lake": "Étang"}})["fish"] == 2


def test_rows_keep_the_numbers_that_a_spreadsheet_shows():
    assert fish_of(read(text([["Title"], [], ROWS[0], ROWS[1], [], ROWS[2]]))[0]).row.tolist() == [
        4,
        6,
    ]


@pytest.mark.parametrize(
    ("lengths", "weights", "units"),
    [
        ((350, 480), (420, 1100), ("mm", "g")),
        ((350, 480), (0.42, 1.1), ("mm", "kg")),
        ((14, 19), (0.95, 2.4), ("in", "lb")),
        ((14, 19), (420, 1100), ("in", "g")),
        ((50, 70), (1.2, 3.4), None),
    ],
)
def test_units_are_taken_from_the_fishes_shape_only_where_one_pair_fits(lengths, weights, units):
    content = text([["length", "weight"], *zip(lengths, weights, strict=True)])
    if units:
        scenario, notes = read(content)
        assert (scenario["length_unit"], scenario["weight_unit"]) == units
        assert "from their size" in notes
    else:
        with pytest.raises(ScenarioError, match="What is their unit"):
            read(content)
        assert read(content, {"unit": {"length": "cm"}})[0]["weight_unit"] == "kg"


def test_a_wrong_unit_in_a_heading_is_pointed_out():
    assert "Check: in these units" in read("length (cm),weight (g)\n350,420\n400,700\n")[1]


def test_odd_cells_are_blank_and_named():
    scenario, notes = read("length,age\n300,3+\n31o,2\n320,YOY\n330,-99\n340,99\n350,?\n")
    np.testing.assert_equal(fish_of(scenario).age, [3, 0, np.nan, np.nan, np.nan])
    for said in ('A3 is "31o"', 'B5 is "-99"', 'B6 is "99"'):
        assert said in notes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("length,scale age,otolith age\n300,2,3\n", "could be the age"),
        ("length,Oto. yrs\n300,2\n", "the age of each fish"),
        ("length,number\n300,2\n310,2\n", "give the count of fish"),
        ("length,count\n300,2\n310,many\n", 'Cell B3 is "many"'),
        ("length,weight\n300,250\n310,5,270\n", "Row 3 has 3 cells"),
        ("length (mm);weight (g)\n300;250\n510;1,270\n", "Cell B3 .* could mean 1270 or 1.27"),
        ("koko,paino\n300,250\n310,270\n", "Which column holds the lengths"),
        ("length,weight\nNA,5\n", "There are no lengths"),
    ],
)
def test_what_is_unsure_is_asked_and_what_is_wrong_is_placed(content, message):
    with pytest.raises(ScenarioError, match=message):
        read(content)


def test_the_scenario_or_a_flag_names_unknown_headings():
    content = "koko,paino\n300,250\n310,270\n"
    by_keys = read(content, columns={"length": "koko", "weight": "paino"})[0]
    assert by_keys == read(content, {"role": {"koko": "length", "paino": "weight"}})[0]
    assert fish_of(by_keys).weight.tolist() == [250, 270]


def test_a_date_gives_its_year_and_spellings_of_a_name_are_one():
    scenario, _ = read("date,sex,length\n5/2/2019,f,300\n2020-05-01,F,310\n43983,F ,320\n")
    columns = unpack(scenario["rows"]).columns
    assert (columns["Year"].values, columns["sex"].values) == (["2019", "2020"], ["F"])


def test_the_command_line_does_not_pool_species(tmp_path, capsys):
    (tmp_path / "fish.csv").write_text("spp,length\nWAE,300\nYEP,200\nYEP,210\n")

    def run(**keys):
        (tmp_path / "s.json").write_text(json.dumps(BLANK | keys))
        return main(["run", str(tmp_path / "s.json"), "--table", str(tmp_path / "fish.csv")])

    assert run() == 2
    assert '"filter": {"spp": "WAE"}' in capsys.readouterr().err
    assert run(species="Yellow Perch") == 0
    assert json.loads(capsys.readouterr().out)["fish"] == 2


def test_the_vpas_key_does_not_pool_species():
    table, vpa = main_table("vpa"), parse(fishdash.preset("whiting_cohort"))
    with pytest.raises(ScenarioError, match="has 2 species"):
        table.read(vpa, Upload([("a.csv", b"species,length,age\nA,30,1\nB,40,2\n")], "aged"))


def test_half_a_million_rows_are_read_with_progress_and_one_more_is_not():
    content, told = "length,age\n" + "300,\n412,3\n" * 250_000, []
    assert fish_of(read(content, progress=told.append)[0]).fish == 500_000
    assert told == sorted(told)
    assert (len(told), round(told[-1], 2)) == (50, 1)
    for more in ("300,\n", "300,\n" * 1000):
        with pytest.raises(ScenarioError, match="limit of 500,000 rows"):
            read(content + more)


def imported(scenario, content, deflated=False):
    content = zlib.compress(content.encode()) if deflated else content.encode()
    file = {"name": "a.csv", "content": base64.b64encode(content).decode(), "deflated": deflated}
    reply = shown(scenario, page="survey", action={"tables": [file], "name": "a.csv"})
    return {k: v for k, v in (scenario | reply["changes"]).items() if v is not None}, reply


def test_on_the_page_a_new_file_keeps_nothing_of_the_last_but_a_mended_one_does():
    own, _ = imported(fishdash.preset("walleye_survey"), text(ROWS), deflated=True)
    assert not {"simulated", "natural_mortality", "oldest_age"} & set(own)
    assert (own["units"], own["name"], own["baseline"].get("keep")) == ("imperial", "a", None)
    own |= {"natural_mortality": 0.3, "left_out": [2]}
    mended, _ = imported(own, text([*ROWS, ROWS[1]]))
    assert (mended["natural_mortality"], mended["left_out"]) == (0.3, [])
    assert "natural_mortality" not in imported(own, "length\n300\n400\n")[0]


def test_a_file_that_inflates_past_the_limit_is_refused():
    reply = imported(fishdash.preset("walleye_survey"), "0" * 60_000_001, deflated=True)[1]
    assert "limit of 60 MB" in reply["notice"]["lines"][0]


def test_the_rows_come_back_from_their_download_and_stay_text():
    rows = [*ROWS, ["Walleye", "=1+1", 12, 0.6, 2]]
    scenario = read(text(rows))[0]
    content = post(scenario, "download", "survey", file="template").data
    assert b"'=1+1" in content
    again = unpack(read(content)[0]["rows"]).columns
    for one, other in zip(again.values(), unpack(scenario["rows"]).columns.values(), strict=True):
        assert (one.values, one.codes.tolist()) == (other.values, other.codes.tolist())


@pytest.mark.parametrize("heading", ["Fish Sp.", "Art", "Kind"])
def test_species_are_known_by_a_loose_heading_or_by_their_names(heading):
    scenario, _ = read(f"{heading},length\nLMB,300\nBLG,150\n")
    with pytest.raises(ScenarioError, match="has 2 species"):
        fishdash.run(scenario)


def test_sheets_with_the_same_headings_are_one_survey_and_keep_their_row_numbers():
    book, file = openpyxl.load_workbook(io.BytesIO(workbook(ROWS))), io.BytesIO()
    later = book.create_sheet("2025")
    for row in (["Autumn"], ROWS[0], ["walleye", "LONG", 12, 0.6, 2]):
        later.append(row)
    book.save(file)
    scenario = read(file.getvalue())[0]
    rows = unpack(scenario["rows"])
    assert [rows.place(row) for row in fish_of(scenario).row[2:]] == [
        "Row 4 of Fish",
        "Row 3 of 2025",
    ]
    picks = [{}, {"Sheet": "2025"}, {"Lake": "Long"}]
    assert [fishdash.run(scenario | {"filter": each})["fish"] for each in picks] == [4, 1, 2]
    assert fish_of(read(file.getvalue(), {"role": {"2025": "unused"}})[0]).fish == 3


@pytest.mark.parametrize(
    "heading", ["Total length (mm)", "Length, mm", "Spring nets\nlength in mm"]
)
def test_one_column_under_a_heading_of_several_words(heading):
    scenario, _ = read(f"{heading}\n300\n\n512.5\n")
    assert fish_of(scenario).length.tolist() == [300, 512.5]
