"""What the import dialog is told."""

import pytest

from fishdash.scenario import files
from fishdash.scenario.catalogue import parse
from fishdash.tables.catalogue import MAIN_TABLES
from fishdash.tables.preview import Preview
from fishdash.tables.upload import Upload
from fishdash.ui.importing import previewed
from tests.support import DATA
from tests.tables.samples import scenario_for

FOLDERS = sorted((DATA / "troubles" / "files").iterdir())


def choices_in(preview):
    for part in preview["parts"]:
        yield from part["choices"]
        for column in (part["cells"] or {}).get("columns", []):
            yield from column["choices"]


def test_only_the_first_rows_are_sent():
    fish = b"tl,age,net\n" + b"10.2,1,a\n" * 5000
    (part,) = previewed(scenario_for("aged"), Upload([("fish.csv", fish)], "aged"))["parts"]
    cells = part["cells"]
    assert (len(cells["rows"]), cells["moreRows"]) == (8, 4993)
    assert [each["choices"][0]["value"] for each in cells["columns"]] == ["length", "age", "unused"]


def test_a_bad_cell_is_named_beside_the_cells():
    preview = previewed(scenario_for("square"), Upload([("a.csv", b"0,2\nNA,0")]))
    assert not preview["ready"]
    assert preview["problems"] == ['Cell A2 is "NA", but must be a number.']
    assert preview["parts"][0]["cells"]["rows"] == [["1", "0", "2"], ["2", "NA", "0"]]


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_every_option_gives_a_scenario_or_says_why_not(folder):
    scenario = files.from_json((folder / "scenario.json").read_bytes())
    named = [(each.name, each.read_bytes()) for each in folder.iterdir() if each.suffix != ".json"]
    for chosen in [named] if folder.name in ("grams", "csv_set") else [[each] for each in named]:
        for choice in choices_in(previewed(scenario, Upload(chosen))):
            for option, _ in choice["options"]:
                given = {choice["flag"]: {choice["key"]: option}}
                preview = previewed(scenario, Upload(chosen, preview=Preview(given)))
                if preview["ready"]:
                    upload = Upload(chosen, preview=Preview(given))
                    parse(
                        scenario.to_dict() | MAIN_TABLES[scenario.model].read(scenario, upload)[0]
                    )
                else:
                    questions = [part["questions"] for part in preview["parts"]]
                    assert preview["problems"] or any(questions), given
                # The choice can always be taken back.
                assert choice["key"] in [each["key"] for each in choices_in(preview)], given


def test_two_codes_for_one_species_become_one():
    fish = b"species,length (mm)\n334,300\nW,310\nYEP,200\n77,150"
    said = {"species": {"334": "Walleye", "W": "Walleye"}}
    survey = parse({"format": 1, "model": "survey"})
    preview = previewed(survey, Upload([("fish.csv", fish)], preview=Preview(said)))
    meanings = {code["key"]: code["value"] for code in preview["codes"]}
    assert meanings == said["species"] | {"YEP": "Yellow Perch", "77": "unknown"}
    upload = Upload([("fish.csv", fish)], preview=Preview(said))
    changes, _ = MAIN_TABLES["survey"].read(survey, upload, on_page=True)
    assert changes["species"] == "Walleye"
    assert parse(changes).run().to_dict()["fish"] == 2
