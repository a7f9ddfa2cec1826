import numpy as np
import pytest

import fishdash
from fishdash.scenario.catalogue import parse
from tests.support import perch, refusal

NEVER_A_NUMBER = [None, True, "", "many", "1 2", [1], {}, float("nan"), float("inf"), 10**400, -2]
LISTS = ["survival", "fecundity", "length", "initial"]
SCALARS = ["mass_coefficient", "mass_exponent", "b_growth", "alpha", "steps"]


def with_entry(key, value, index=2):
    scenario = fishdash.preset("case_3")
    scenario[key][index] = value
    return scenario


@pytest.mark.parametrize("bad", NEVER_A_NUMBER, ids=lambda bad: repr(bad)[:8])
def test_every_number_refuses_every_bad_value_by_name(bad):
    for key in LISTS:
        assert refusal(with_entry(key, bad)).startswith(f"{key}[2]: ")
    for key in SCALARS:
        assert refusal(perch(**{key: bad})).startswith(f"{key}: ")


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (
            with_entry("survival", 80),
            "survival[2]: Survival of class 2 is 80, but must be a number from 0 to 1. "
            "If you meant 80 per cent, use 0.8 or 80%.",
        ),
        (
            with_entry("initial", "100,123"),
            'initial[2]: Starting number of class 2 is "100,123", which could mean 100123 or '
            "100.123; type one of those. It must be a number from 0 to 1e30.",
        ),
        (
            with_entry("length", "80%"),
            'length[2]: Length of class 2 is "80%", but must be a number from 0 to 100,000 mm.',
        ),
        (
            with_entry("length", 20),
            "length[2]: Length of class 2 is 20 mm, but must be above class 1's 27.695.",
        ),
        (
            with_entry("fecundity", 1, 0),
            "fecundity[0]: Fecundity of class 0 is 1, but must be 0: class 0 is the newborn, "
            "who do not spawn.",
        ),
        (
            perch(steps=100_001),
            "steps: Years to run is 100001, but must be a whole number from 0 to 100,000.",
        ),
        (
            perch(initial=[1, 2, 3]),
            'initial: "initial" has 3 entries and "survival" has 9, but each needs one for '
            "every class.",
        ),
        (perch([0.5] * 2), 'survival: "survival" has 2 entries, but needs at least 3.'),
        (perch([0.5] * 201), 'survival: "survival" has 201 entries, but may have at most 200.'),
        (perch(0.5), 'survival: "survival" is 0.5, but must be a list.'),
        (perch(step=5), 'step: "step" is not a known key. Did you mean "steps"?'),
        (
            perch(view={"scale": "ln"}),
            'view.scale: "scale" is "ln", but must be "linear" or "log".',
        ),
        (perch(view={"tabs": 1}), 'view.tabs: "tabs" is not a known key. Did you mean "tab"?'),
        (
            perch(format=2),
            'format: "format" is 2, but must be 1. It was saved by a newer fishdash: '
            "upgrade to open it.",
        ),
        (perch(format=True), 'format: "format" is true, but must be 1.'),
        ({}, 'format: "format" is missing, but must be 1.'),
        ([], "A scenario is one JSON object, but this is a list."),
    ],
)
def test_messages(scenario, message):
    assert refusal(scenario) == message


def test_an_unknown_model_and_missing_keys_are_named():
    assert refusal(perch(model="trout")).startswith(
        'model: "model" is "trout", but must be "length"'
    )
    assert 'b_growth: "b_growth" is missing.' in refusal({"format": 1, "model": "length"})


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("0.006", 0.006),
        ("0,125", 0.125),
        (" ,5 ", 0.5),
        ("1.", 1),
        ("1,5e3", 1500),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,200,000", 1.2e6),
        ("1.000", 1),
    ],
)
def test_typed_numbers(typed, value):
    assert parse(with_entry("initial", typed)).initial[2] == value


@pytest.mark.parametrize(("typed", "value"), [("80%", 0.8), ("1,1 %", 0.011), ("57%", 0.57)])
def test_per_cent_is_exact(typed, value):
    assert parse(with_entry("survival", typed)).survival[2] == value


def test_numpy_arrays_serve_as_lists():
    assert fishdash.run(perch(np.full(9, 0.5))) == fishdash.run(perch([0.5] * 9))
