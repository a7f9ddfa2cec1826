"""Files in the shapes that real courses have, through the command line."""

import json

import pytest

from fishdash.cli import main
from fishdash.scenario import files
from fishdash.tables.catalogue import MAIN_TABLES
from fishdash.tables.command_line import read_tables
from fishdash.tables.upload import Upload
from tests.support import DATA

FILES = DATA / "troubles" / "files"
CATCH = [[820, 1430, 510, 130], [760, 1290, 580, 150], [910, 1180, 470, 170], [690, 1350, 440, 120]]
RECRUITS = pytest.approx([4109.13, 4593.94, 6483.07, 2293.94], abs=0.005)
SPAWNERS = pytest.approx([3738.01, 3919.05, 3776.48, 4536.35], abs=0.005)


@pytest.fixture
def run(capsys):
    """The result, or None for a refusal, and what was said."""

    def run(path, *flags):
        scenario = FILES / path.partition("/")[0] / "scenario.json"
        status = main(["run", str(scenario), "--table", str(FILES / path), *flags])
        printed = capsys.readouterr()
        assert status == (0 if printed.out else 2)
        return json.loads(printed.out or "null"), printed.err

    return run


def scenario_of(path):
    return files.from_json((FILES / path.partition("/")[0] / "scenario.json").read_bytes())


def changes_of(path, **given):
    return read_tables(scenario_of(path), [str(FILES / path)], given)[0]


@pytest.mark.parametrize(
    ("path", "growth"),
    [
        ("square_life_table/life.csv", 1.105998),
        ("life_tables/lx.csv", 1.105998),
        ("life_tables/sx_counts.csv", 1.105998),
        ("life_tables/last_px_na.csv", 1.105998),
        ("clonal_block/mats.txt", 1.344955),
        ("matrix_forms/matlab.txt", 1.239975),
        ("matrix_forms/with_projection.csv", 1.239975),
        ("text_column/remarks.csv", 1.239975),
    ],
)
def test_growth_rates(run, path, growth):
    result, _ = run(path)
    assert result["lambda"] == pytest.approx(growth, abs=5e-7)
    if "life" in path:
        assert result["r0"] == pytest.approx(1.2)


@pytest.mark.parametrize(
    "path",
    [
        "long_form/caa_weight.csv",
        "other_sheet/stock.xlsx",
        "inline_cell/catch.xlsx",
        "catch_layouts/catch_and_weight.csv",
        "catch_layouts/flr_slots.csv",
        "catch_layouts/seasons.csv",
    ],
)
def test_catches(run, path):
    assert run(path)[0]["recruitment"] == RECRUITS


def test_names_in_a_legacy_code_page():
    assert changes_of("code_page/cp1251.csv")["stages"] == ["Малёк", "Взрослые"]


def test_a_plus_group_called_gp():
    changes = changes_of("catch_layouts/plus_gp.csv")
    assert (changes["catch"], changes["plus_group"]) == (CATCH, True)


@pytest.mark.parametrize("folder", ["index_order", "grams", "whole_folder", "csv_set"])
def test_sets_as_a_folder_and_as_files(run, folder):
    result, _ = run(folder)
    assert (result["recruitment"], result["spawning_biomass"]) == (RECRUITS, SPAWNERS)
    first, *rest = (each for each in (FILES / folder).iterdir() if each.suffix != ".json")
    flags = [word for each in rest for word in ("--table", str(each))]
    assert run(f"{folder}/{first.name}", *flags)[0] == result


@pytest.mark.parametrize(
    ("path", "names"),
    [
        ("whole_folder", ["dw.dat", "lf.dat", "survey.dat", "scenario.json"]),
        ("other_sheet/stock.xlsx", ["share female"]),
        ("clonal_block/mats.txt", ["matA"]),
        ("square_life_table/life.csv", ["lxmx"]),
        ("matrix_forms/with_projection.csv", ["Year", "start"]),
        ("text_column/remarks.csv", ["column E"]),
    ],
)
def test_what_is_not_used_is_named(run, path, names):
    unused = run(path)[1].partition("Not used: ")[2]
    assert [name for name in names if name in unused] == names


@pytest.mark.parametrize(
    ("path", "said"),
    [
        ("survivorship/life.csv", "--role survival=ROLE"),
        ("shares/catage.csv", "every year sums to 1"),
        ("shares/catage.csv", "--role catage.csv=ROLE"),
        ("catch_layouts/year11.csv", "--year year11.csv=YEAR"),
        ("other_lowestoft/lf.dat", "lf.dat seems to hold the landed share"),
        ("other_lowestoft/f.txt", "f.txt seems to hold fishing mortality"),
        ("other_lowestoft/dw.dat", "dw.dat seems to hold discard weights"),
        ("long_form/flr_slot.csv", "There is no catch in this upload"),
        ("other_sheet/wstock.csv", "Stock weight covers 2011 to 2014"),
    ],
)
def test_questions_and_refusals(run, path, said):
    result, message = run(path)
    assert result is None
    assert said in message


def test_flags_answer_the_questions(run):
    result, _ = run("survivorship/life.csv", "--role", "survival=survivorship")
    assert result["lambda"] == pytest.approx(1.121972, abs=5e-7)
    assert (
        run("catch_layouts/year11.csv", "--year", "year11.csv=2011")[0]["recruitment"] == RECRUITS
    )
    assert changes_of("catch_layouts/year11.csv", year={"year11.csv": "1911"})["first_year"] == 1911
    assert changes_of("shares/catage.csv", role={"catage.csv": "catch"})["catch"][0][1] == 0.49481


def test_flags_overrule_sure_readings():
    changes = changes_of("grams", role={"weca.txt": "unused"}, unit={"canum.txt": "millions"})
    assert ("catch_weight" in changes, changes["counted_in"]) == (False, "millions")
    half = changes_of("catch_layouts/seasons.csv", role={"Step": "only:2"})
    assert half["catch"][0] == [410, 715, 255, 65]
    whole = changes_of("clonal_block/mats.txt", role={"matA": "matrix"})
    assert (whole["matrix"][1], whole["survival"]) == ([0.4, 0.3, 0], None)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--role", "cw.txt=unused"], '--role names "cw.txt", which is not in what was read'),
        (["--unit", "cw.dat=stone"], '"stone" is not a unit that cw.dat can have'),
        (["--role", "cw.dat=catch", "--role", "cn.dat=catch"], "are given the same role"),
    ],
)
def test_a_flag_that_cannot_be_obeyed_is_refused(run, flags, said):
    result, message = run("whole_folder", *flags)
    assert result is None
    assert said in message


def test_biology_in_columns():
    path = "biology_columns/biology.csv"
    both = changes_of(path)
    assert (both["maturity"], both["natural_mortality"]) == ([0, 0.5, 1, 1], [0.45, 0.3, 0.25, 0.2])
    showing = scenario_of(path).with_value("view.table", "maturity")
    upload = Upload([(path, (FILES / path).read_bytes())], "table")
    assert MAIN_TABLES["vpa"].read(showing, upload)[0] == {"maturity": [0, 0.5, 1, 1]}


@pytest.mark.parametrize("part", ["", "aged"])
@pytest.mark.parametrize(
    ("name", "first_row", "counts"),
    [
        ("tl", [2, 0, 0], [1, 1, 1]),
        ("unaged", [2, 0, 0], [3, 4, 2]),
        ("no_length", [1, 0, 0], [1, 1, 1]),
    ],
)
def test_aged_fish(name, first_row, counts, part):
    path = f"aged_fish/{name}.csv"
    scenario = scenario_of(path).with_value("key.counts", [1, 1, 1])
    upload = Upload([(path, (FILES / path).read_bytes())], part)
    key = MAIN_TABLES["vpa"].read(scenario, upload)[0]["key"]
    assert (key["aged"], key["counts"]) == ([first_row, [1, 1, 0], [0, 1, 1]], counts)


def test_a_long_path_keeps_the_name_of_its_file(run, tmp_path):
    folder = tmp_path / ("assessment " * 9).strip()
    folder.mkdir()
    (folder / "cn.dat").write_text("Catch\n1 2\n2011 2014\n1 4\n1\n820 1430\n")
    message = run("whole_folder/sw.dat", "--table", str(folder / "cn.dat"))[1]
    assert message.startswith("fishdash: cn.dat: Line 6 has 2 numbers")
    message = run("whole_folder/cn.dat", "--table", str(folder / "cn.dat"), "--role", "x=y")[1]
    assert "assessment/cn.dat" in message.replace("\\", "/")
