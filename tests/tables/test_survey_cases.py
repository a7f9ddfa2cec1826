"""Small copies of the layouts that agencies use, each through `fishdash run`."""

import json
from pathlib import Path

import pytest

from fishdash.cli import main

FOLDER = Path(__file__).parents[1] / "data" / "survey_shapes"
CASES = json.loads((FOLDER / "cases.json").read_text())


def assert_holds(result, expected):
    for key, value in expected.items():
        if isinstance(value, dict):
            assert_holds(result[key], value)
        else:
            assert result[key] == pytest.approx(value, rel=1e-5), key


@pytest.mark.parametrize("name", CASES)
def test_each_is_read_rightly_or_asked_about(name, capsys):
    case, folder = CASES[name], FOLDER / name.partition("/")[0]
    command = ["run", str(folder / "scenario.json")]
    for file in case["files"]:
        command += ["--table", str(folder / file)]
    status, (out, err) = main(command), capsys.readouterr()
    if "says" in case:
        assert status in (0, 2)
        assert case["says"] in err.lower()
        return
    if status != 2 or "answer" not in case:
        assert status == 0, err
        assert_holds(json.loads(out), case["expected"])
    if "answer" in case:
        status, (out, err) = main(command + case["answer"]), capsys.readouterr()
        assert status == 0, err
        assert_holds(json.loads(out), case["expected"])
