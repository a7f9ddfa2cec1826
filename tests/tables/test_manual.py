"""The example files in docs/tables.md are read as it says."""

import re

import pytest
from harness import ROOT

from fishdash.scenario.catalogue import PRESETS, load_preset
from fishdash.scenario.survey.rows import unpack
from fishdash.tables.catalogue import main_table
from fishdash.tables.upload import Upload

MANUAL = (ROOT / "docs" / "tables.md").read_text("utf-8")
FILES = dict(re.findall(r"`(\w+\.\w+)`:\n\n```text\n(.*?)```", MANUAL, re.DOTALL))
CATCH = [[120, 340, 210, 60], [150, 300, 230, 70], [110, 360, 190, 80]]


def imported(model, *names, files=FILES):
    key = next(key for key, each in PRESETS.items() if each.scenario["model"] == model)
    scenario = load_preset(key)
    upload = Upload([(name, files[name].encode()) for name in names])
    changes, _ = main_table(model).read(scenario, upload, on_page=True)
    given = scenario.to_dict() | changes
    return scenario.check({key: value for key, value in given.items() if value is not None})


def test_the_survey():
    survey = imported("survey", "fish.csv")
    assert survey.length_unit == "mm"
    assert len(unpack(survey.rows).columns) == 5


def test_the_surveys_other_shapes():
    files = FILES | {"caught.csv": "net,length (mm)\nN1,300\n"}
    assert imported("survey", "caught.csv", "nets.csv", files=files).columns.effort == "nights"
    assert imported("survey", "tally.csv").run().fish.fish == 162
    assert imported("survey", "otoliths.csv").run().fish.age.tolist() == [1, 2, 2]


def test_the_length_classes():
    lake = imported("length", "classes.csv")
    assert (lake.length, lake.fecundity) == ([10, 90, 160, 210], [0, 0, 150, 400])


def test_the_matrix_in_each_way_that_it_is_written():
    ways = re.findall(r"as in (?:MATLAB|Python|R), `(.*?)`", MANUAL)
    assert len(ways) == 3
    for text in (FILES["matrix.csv"], *ways):
        assert imported("matrix", "a.txt", files={"a.txt": text}).matrix == [[0, 2], [0.5, 0]]


def test_the_life_table():
    assert imported("matrix", "life.csv").life_table.survival == [0.4, 0.25, 0]


def test_the_ages():
    stock = imported("age", "ages.csv")
    assert stock.plus_group
    assert stock.weight == pytest.approx([0.15, 0.6, 1.4])


def test_the_catches_in_each_layout():
    wide, long, lowestoft = (
        imported("vpa", name) for name in ("catch.csv", "long.csv", "canum.txt")
    )
    assert (wide.catch, wide.first_year, wide.plus_group) == (CATCH, 2020, True)
    assert long.catch == [row[:3] for row in CATCH[:2]]
    assert (lowestoft.catch, lowestoft.counted_in) == (CATCH, "thousands")


def test_the_age_length_key():
    key = imported("vpa", "counts.csv", "aged.csv").key
    assert (key.counts, key.aged) == ([40, 90, 30], [[1, 0, 0], [1, 1, 0], [0, 0, 1]])
