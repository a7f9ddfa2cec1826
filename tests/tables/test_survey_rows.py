"""A survey's `rows`, written in its scenario, pass the same checks as a file."""

import base64
import json

import numpy as np
import pandas as pd
import pytest

import fishdash
from fishdash.cli import main
from fishdash.scenario.catalogue import parse
from fishdash.scenario.files import strict_json
from fishdash.scenario.survey.rows import unpack
from tests.support import refusal
from tests.ui.client import shown

SURVEY = {"format": 1, "model": "survey"}
FISH = {
    "length": [210.0, 305.5, 398.0, 450.0],
    "weight": [90.0, 280.0, 640.0, 950.0],
    "age": [1, 2, 3, None],
}


def fish_of(rows, tmp_path, **keys):
    (tmp_path / "s.json").write_text(json.dumps(SURVEY | {"rows": rows} | keys))
    return parse(fishdash.load(tmp_path / "s.json")).run().fish


def opened_on_the_page(scenario):
    file = base64.b64encode(json.dumps(scenario).encode()).decode()
    action = {"file": file, "name": "s.json"}
    return shown(fishdash.preset("bluegill_survey"), page="survey", action=action)


@pytest.mark.parametrize(
    ("headings", "mm", "grams"),
    [
        (["Length", "Weight", "Age"], 1, 1),
        (["TL (cm)", "wt_kg", "Otolith age"], 10, 1000),
        (["tl", "wt", "agecap"], 25.4, 453.59237),
    ],
)
def test_headings_and_units_are_read_as_in_a_file(tmp_path, headings, mm, grams):
    columns = [x / mm for x in FISH["length"]], [x / grams for x in FISH["weight"]], FISH["age"]
    fish = fish_of(dict(zip(headings, columns, strict=True)), tmp_path)
    assert fish.length == pytest.approx(FISH["length"])
    assert fish.weight == pytest.approx(FISH["weight"])
    assert fish.age == pytest.approx([1, 2, 3, np.nan], nan_ok=True)


@pytest.mark.parametrize("count", [-5, 1e9, "many"])
def test_a_bad_count_is_refused_by_every_way_in(count, tmp_path, capsys):
    scenario = SURVEY | {"rows": {"length": [200, 300], "count": [2, count]}}
    place = 'Cell B3 is under "count", at position 1'
    assert place in refusal(scenario)
    assert place in refusal(scenario | {"rows": pd.DataFrame(scenario["rows"])})
    with pytest.raises(fishdash.ScenarioError, match=place):
        fishdash.analyse(scenario)
    with pytest.raises(fishdash.ScenarioError, match=place):
        fish_of(scenario["rows"], tmp_path)
    assert main(["run", str(tmp_path / "s.json")]) == 2
    assert place in capsys.readouterr().err
    assert place in opened_on_the_page(scenario)["notice"]["lines"][0]
    assert "rows.count: Row 3 has" in refusal(parse(scenario).to_dict())


def test_what_is_left_out_is_named(tmp_path, capsys):
    rows = {"length": [200, "12a", 300], "age": [1, 2, -99], "Alder": [1, 2, 3]}
    with pytest.warns(UserWarning, match='A3 is "12a".*B4 is -99.*Not used: "Alder"'):
        assert fish_of(rows, tmp_path).length.tolist() == [200, 300]
    assert main(["run", str(tmp_path / "s.json")]) == 0
    assert "B4 is -99" in capsys.readouterr().err
    reply = opened_on_the_page(SURVEY | {"rows": rows})
    assert "B4 is -99" in " ".join(reply["notice"]["lines"])
    assert list(unpack(reply["opened"]["rows"]).columns) == list(rows)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ({"Length": [200, 300], "Spp": ["WAE", "YEP"]}, 'The column "Spp" has 2 species'),
        ({"tl": [100]}, 'What is their unit? Give it as "length_unit"'),
        ({"tl": [300], "otolith age": [2], "scale age": [3]}, 'to use under "columns"'),
        (pd.DataFrame([[200, 300]], columns=["length"] * 2), 'two columns "length"'),
    ],
)
def test_a_question_names_the_key_that_answers_it(rows, message):
    assert message in refusal(SURVEY | {"rows": rows})


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_plainly_headed_rows_are_taken_as_they_stand():
    """Each of these would be rounded, asked about, refused or put in order in a file."""
    count = 2100
    rows = {
        "length": np.linspace(60.123456789, 110, count).tolist(),
        "n": [1, 2, 2] * 700,
        "site": list(range(count)),
        "date": ["2020-05-01", "2020-06-01"] * 1050,
        "maturity": ["z", "a", "?", "ripe"] * 525,
        "species": ["Walleye"] * count,
    }
    scenario = SURVEY | {"rows": rows, "filter": {"date": "2020-06-01"}}
    assert fishdash.run(scenario) == json.loads(strict_json(parse(scenario).run().to_dict()))


def test_rows_that_were_packed_without_being_read_are_read_when_opened(tmp_path):
    packed = parse(SURVEY | {"rows": {key.title(): each for key, each in FISH.items()}}).rows
    assert fish_of(packed, tmp_path).weight.tolist() == FISH["weight"]


def test_a_species_other_than_the_tables_is_warned_of():
    rows, walleye = FISH | {"species": ["CCF"] * 4}, SURVEY | {"species": "walleye"}
    said = '"CCF" means Channel Catfish, but the species is set to Walleye'
    for given in (walleye, pd.DataFrame(rows)), (walleye | {"rows": rows},):
        with pytest.warns(UserWarning, match=said):
            assert said in fishdash.analyse(*given).reason
    reply = shown(parse(SURVEY | {"species": "Walleye", "rows": rows}).to_dict(), page="survey")
    assert "The table names another species" in json.dumps(reply["props"])
    catfish = fishdash.analyse(SURVEY | {"species": "CHANNEL CATFISH", "rows": rows})
    assert "species is set" not in repr(catfish)


@pytest.mark.parametrize("pick", [{"species": "Walleye"}, {"filter": {"species": "wae"}}])
def test_the_notes_give_the_fish_counted_and_the_rows_picked(pick):
    rows = FISH | {"species": ["WAE", "WAE", "WAE", "CCF"], "count": [5, None, 2, 10]}
    notes = " ".join(fishdash.analyse(SURVEY | pick, pd.DataFrame(rows)).notes)
    assert 'by "count", the rows with a length hold 18 fish' in notes
    assert "is used, which has 3 of the rows" in notes
