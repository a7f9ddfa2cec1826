"""Reference data, and independent ways of getting the answers under test."""

import json
from pathlib import Path

import mpmath
import numpy as np
import pytest

import fishdash
from fishdash.cli import main
from fishdash.model.length.lake import Lake
from fishdash.scenario.catalogue import parse

DATA = Path(__file__).parent / "data"
SHARED = Path(__file__).parents[2] / "shared" / "reference"
PERCH = json.loads((DATA / "white_perch.json").read_text())
PUBLISHED = PERCH["published"]
LENGTH_CASES = json.loads((DATA / "length_cases.json").read_text())


def perch(survival=PUBLISHED["case_3"]["survival"], **more):
    return {"format": 1, "model": "length", **PERCH["parameters"], "survival": survival, **more}


def result_of(scenario):
    return parse(scenario).run()


def refusal(scenario):
    with pytest.raises(fishdash.ScenarioError) as caught:
        fishdash.run(scenario)
    return str(caught.value)


def assert_holds(result, expected, rel, path="result", floor=0):
    """Everything in `expected` is in `result`, to a relative tolerance or within `floor`."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(result[key], value, rel, f"{path}.{key}", floor)
    elif isinstance(expected, list):
        assert len(result) == len(expected), path
        for index, value in enumerate(expected):
            assert_holds(result[index], value, rel, f"{path}[{index}]", floor)
    elif expected is None or isinstance(expected, bool | str):
        assert result == expected, path
    else:
        assert result == pytest.approx(expected, rel=rel, abs=floor if expected else 1e-12), path


def shared_file(name):
    """Other people's data, which is not kept in this repository."""
    if not (SHARED / name).exists():
        pytest.skip(f"{name} is not in ../shared/reference")
    return SHARED / name


def shared_cases(name):
    """Parameters for a test of each case in such a file, or one that skips."""
    if not (SHARED / name).exists():
        return [pytest.param(None, marks=pytest.mark.skip(f"{name} is not in ../shared/reference"))]
    return [
        pytest.param(case, id=key)
        for key, case in json.loads((SHARED / name).read_text("utf-8")).items()
    ]


def run_command(scenario, tmp_path, capsys, *options):
    (tmp_path / "scenario.json").write_text(json.dumps(scenario))
    assert main(["run", str(tmp_path / "scenario.json"), *map(str, options)]) == 0
    return json.loads(capsys.readouterr().out, parse_constant=pytest.fail)


def make_lake(survival, fecundity, crowding=1e-4):
    length = np.linspace(5, 300, len(survival))
    return Lake(
        np.array(survival, float), np.array(fecundity, float), length, 1e-5 * length**3, crowding
    )


def random_lake(rng, most_classes=10):
    """Uneven survivals, many near 0 or 1, and fecundity in any order: where the oddities live."""
    classes = rng.integers(3, most_classes + 1)
    fecundity = 10 ** rng.uniform(-3, 2, classes) * (rng.random(classes) < 0.8)
    fecundity[0] = 0
    return make_lake(np.clip(rng.beta(0.6, 0.3, classes), 1e-3, 1 - 1e-4), fecundity)


def step(lake, fish):
    """One year, written out as the paper's equations are."""
    s, n = lake.survival, lake.classes - 1
    p = 1 / (1 + lake.crowding * (lake.weight @ fish))
    return np.array(
        [
            lake.fecundity @ fish,
            s[0] * fish[0] + s[1] * (1 - p) * fish[1],
            *(s[j - 1] * p * fish[j - 1] + s[j] * (1 - p) * fish[j] for j in range(2, n)),
            s[n - 1] * p * fish[n - 1] + s[n] * fish[n],
        ]
    )


def exact_roots(lake):
    """The roots of R0(p) = 1 in (0, 1), by falling p, from a polynomial in 60 digits."""
    with mpmath.workdps(60):
        s = [mpmath.mpf(float(each)) for each in lake.survival]
        p = np.polynomial.Polynomial(np.array([mpmath.mpf(0), mpmath.mpf(1)], dtype=object))
        inflow, total, denominator = p**0, p * 0, p**0
        for j in range(1, lake.classes):
            leaving = 1 - s[j] + p * (s[j] if j < lake.classes - 1 else 0)
            inflow = inflow * s[j - 1] * (p if j > 1 else 1)
            total = total * leaving + inflow * float(lake.fecundity[j])
            denominator = denominator * leaving
        coefficients = list((total - denominator).trim().coef)
        roots = mpmath.polyroots(coefficients, maxsteps=500, extraprec=300, asc=True)
        real = [float(root.real) for root in roots if abs(root.imag) < 1e-40]
    return sorted((root for root in real if 1e-30 < root < 1), reverse=True)
