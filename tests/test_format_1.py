"""Files and links as format 1 saved them. They must always open, whole: never edit one."""

import copy
import json
from functools import reduce
from pathlib import Path

import numpy as np
import pytest

import fishdash
from fishdash.lessons import links
from fishdash.lessons.walk import walk
from fishdash.pages import PAGES
from fishdash.scenario import catalogue, files
from tests.support import assert_holds

pytestmark = pytest.mark.usefixtures("no_repeated_work")

SAVED = Path(__file__).parent / "data" / "format_1"
PRESET_RESULTS = json.loads((SAVED.parent / "preset_results.json").read_bytes())
SECOND = SAVED / "second_release"
SECOND_RESULTS = {
    saved["name"]: saved
    for saved in map(json.loads, (SECOND / "links_and_results.jsonl").read_bytes().splitlines())
}
RESULTS = {
    "length": ("rho_a1", 1.149390),
    "rules": ("rho_a1", 1.149390),
    "own_lake": ("rho_a1", 1.465566),
    "lab": ("rho_a1", 1.023059),
    "matrix": ("lambda", 1.134478),
    "jensen": ("lambda", 1.105288),
    "equilibrium": ("recruits", 5922.350),
    "age": ("recruits", 5037.169),
    "vpa": ("total", 28857.67),
    "survey": ("growth.linf", 532.5679),
    "surveyed_lake": ("baseline.long_run.harvested", 147.8424),
    "fishery": ("baseline.long_run.harvested", 400),
    "population": ("msy", 125),
}


def holds(opened, saved):
    """Later releases may add keys, but not lose or change one."""
    if isinstance(saved, dict):
        return all(holds(opened[key], value) for key, value in saved.items())
    if isinstance(saved, list):
        return all(holds(*pair) for pair in zip(opened, saved, strict=True))
    return opened == saved


@pytest.mark.parametrize("name", RESULTS)
def test_the_file_and_the_link_open_whole(name):
    saved = json.loads((SAVED / f"{name}.json").read_bytes())
    linked = files.from_link((SAVED / f"{name}.link").read_text().strip()).to_dict()
    key, expected = RESULTS[name]
    for opened in (fishdash.load(SAVED / f"{name}.json"), linked):
        assert holds(json.loads(json.dumps(opened)), saved)
        value = reduce(dict.get, key.split("."), fishdash.run(opened))
        assert np.ravel(value)[-1] == pytest.approx(expected, rel=1e-6)


def test_every_model_has_one():
    assert {json.loads(each.read_bytes())["model"] for each in SAVED.glob("*.json")} == set(
        catalogue.MODELS
    )


def digest(value):
    """A result in brief: a long list becomes its length, its nulls, and two sums of its numbers."""
    if isinstance(value, dict):
        return {key: digest(each) for key, each in value.items()}
    if not isinstance(value, list):
        return value
    leaves = value
    while any(isinstance(each, list) for each in leaves):
        leaves = [x for each in leaves for x in (each if isinstance(each, list) else [each])]
    if len(leaves) < 5 or any(isinstance(each, dict | str) for each in leaves):
        return [digest(each) for each in value]
    numbers = np.array([each or 0 for each in leaves], dtype=float)
    ramp = np.linspace(0, 1, len(numbers))
    return [len(leaves), leaves.count(None), np.abs(numbers).mean(), np.abs(numbers * ramp).mean()]


@pytest.mark.parametrize("name", PRESET_RESULTS)
def test_a_preset_gives_the_result_that_it_was_released_with(name):
    """Change a saved value only to correct it, in a commit that says why."""
    result = digest(fishdash.run(fishdash.preset(name)))
    assert_holds(result, PRESET_RESULTS[name], rel=1e-6, floor=1e-10)


def test_the_lesson_opens_and_says_what_it_said():
    saved = json.loads((SAVED / "lesson.walked").read_bytes())
    models = {page.name: page.model for page in PAGES}
    assert holds(walk((SAVED / "lesson.toml").read_bytes(), models), saved)


ADDED_WARNINGS = "Some groups are pooled", "The capture rate is poorly known"


def without_corrections(result):
    """A result, less what has been corrected in a survey's. Its fitted values must not change.

    The ends of the fitted lake's intervals were too close together, since they took M, the gear
    and the ages to be known. The crappie's capture rate is now said to be poorly known, and
    there is a note on pooled years and sexes.
    """

    def released(warnings):
        return [each for each in warnings if not each.startswith(ADDED_WARNINGS)]

    result = copy.deepcopy(result)
    result["notes"] = released(result["notes"])
    if lake := result.get("fishery"):
        survey = lake["survey"]
        survey |= {key: released(survey[key]) for key in ("cautions", "grave")}
        for key in ("linf", "k", "t0", "cv", "capture_rate", "z"):
            del result["intervals"][f"lake_{key}"]
            del survey["estimates"][f"lake_{key}"][1:]
    return result


def assert_gives(scenario, released):
    result = digest(without_corrections(fishdash.run(scenario)))
    assert_holds(result, without_corrections(released), rel=1e-6, floor=1e-10)


@pytest.mark.parametrize("name", SECOND_RESULTS)
def test_the_second_releases_file_link_and_preset_give_what_they_gave(name):
    """Its presets, and the lakes that it fitted to its example surveys."""
    saved, expected = json.loads((SECOND / f"{name}.json").read_bytes()), SECOND_RESULTS[name]
    opened = fishdash.load(SECOND / f"{name}.json")
    assert holds(json.loads(json.dumps(opened)), saved)
    assert files.from_link(expected["link"]).to_dict() == opened
    assert_gives(opened, expected["result"])
    if not name.startswith("lake_from") and (preset := fishdash.preset(name)) != opened:
        assert_gives(preset, expected["result"])


def test_the_second_releases_lesson_opens_from_its_file_and_its_link():
    content = (SECOND / "lesson.toml").read_bytes()
    assert links.from_link((SECOND / "lesson.link").read_text().strip()) == content
    walked = walk(content, {page.name: page.model for page in PAGES})
    saved = json.loads((SECOND / "lesson.walked").read_bytes())
    for step, was in zip(walked["steps"], saved["steps"], strict=True):
        for end in ("before", "after"):
            assert files.from_link(step[end]) == files.from_link(was.pop(end))
    assert holds(walked, saved)
