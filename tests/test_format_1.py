"""Files and links as format 1 saved them. They must always open, whole: never edit one."""

import json
from pathlib import Path

import numpy as np
import pytest

import fishdash
from fishdash.scenario import catalogue, files

SAVED = Path(__file__).parent / "data" / "format_1"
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
        assert np.ravel(fishdash.run(opened)[key])[-1] == pytest.approx(expected, rel=1e-6)


def test_every_model_has_one():
    assert {json.loads(each.read_bytes())["model"] for each in SAVED.glob("*.json")} == set(
        catalogue.MODELS
    )
