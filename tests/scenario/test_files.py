import base64
import zlib

import pytest

import fishdash
from fishdash.scenario import files
from fishdash.scenario.catalogue import load_preset, parse
from tests.support import perch

NAMED = parse(perch(name='Étang "<b>" 湖', alpha=0.1 + 0.2, view={"tab": "map", "map_up": ["7"]}))


@pytest.mark.parametrize("scenario", [NAMED, *map(load_preset, fishdash.presets())])
def test_files_and_links_give_back_everything(scenario):
    assert files.from_json(files.to_json(scenario).encode()).to_dict() == scenario.to_dict()
    assert files.from_link(files.to_link(scenario)).to_dict() == scenario.to_dict()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_files_as_windows_saves_them(encoding):
    content = files.to_json(NAMED).replace("\n", "\r\n").encode(encoding)
    assert files.from_json(content).to_dict() == NAMED.to_dict()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \n", "The file is empty."),
        (b'{\n"format": 1\n"model"', "not valid JSON at line 3, column 1"),
        (b'{"name": "\xc9tang"}', "not UTF-8 text (byte 11)"),
        (b'{"format": 1, "format": 1}', 'The key "format" is given twice.'),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"format": ' + b"9" * 5000 + b"}", '"format" is Infinity'),
        (b" " * (files.LARGEST_FILE + 1), "larger than the limit of 10 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files(content, message):
    with pytest.raises(fishdash.ScenarioError) as caught:
        files.from_json(content)
    assert message in str(caught.value)


def test_a_link_cut_anywhere_is_refused():
    link = files.to_link(NAMED)
    for damaged in [*(link[:end] for end in range(len(link) - 1)), "é", link[::-1]]:
        with pytest.raises(fishdash.ScenarioError, match="cut short or damaged"):
            files.from_link(damaged)


def test_a_link_that_unpacks_hugely_is_refused():
    bomb = base64.urlsafe_b64encode(zlib.compress(b" " * 10**8)).decode()
    with pytest.raises(fishdash.ScenarioError, match="larger than the limit"):
        files.from_link(bomb)
