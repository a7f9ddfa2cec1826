import mpmath
import numpy as np
import pytest

import fishdash
from fishdash.model.matrix.perron import Spectrum
from fishdash.pages.matrix import sentences
from tests.support import assert_holds, refusal, result_of, run_command, shared_cases


def parts(survival, fecundity, **more):
    return {"format": 1, "model": "matrix", "survival": survival, "fecundity": fecundity, **more}


def leslie(onward, young):
    fecundity = np.zeros((len(young), len(young)))
    fecundity[0] = young
    return parts(np.diag(onward, -1), fecundity)


def why(result, key):
    assert result[key] is None
    return next(note for note in result["notes"] if note.startswith(f"{key}: "))


@pytest.mark.parametrize("case", shared_cases("matrix_cases.json"))
def test_reference_case(case, tmp_path, capsys):
    # Where a sensitivity is exactly 0, popbio has rounding error of up to 3e-16.
    result = run_command(case["scenario"], tmp_path, capsys)
    assert_holds(result, case["expected"], rel=1e-8, floor=1e-15)


def test_a_periodic_matrix():
    result = fishdash.run(leslie([0.5, 1 / 3], [0, 0, 6]))
    assert_holds(
        result, {"lambda": 1, "period": 3, "damping_ratio": 1, "r0": 1, "generation_time": 3}, 1e-12
    )
    assert result["stable_stage"] == pytest.approx([0.6, 0.3, 0.1])
    assert (
        "stable_stage: the population never settles, but repeats every 3 steps." in result["notes"]
    )


def test_young_that_enter_two_classes():
    assert fishdash.run(parts([[0, 0], [0.5, 0.5]], [[0, 1], [0, 1]]))["r0"] == pytest.approx(3)


def test_a_nilpotent_matrix():
    result = fishdash.run(leslie([0.5, 0.4, 0.3], [0] * 4))
    assert (result["lambda"], result["reducible"]) == (0, True)
    assert "every fish is gone" in why(result, "stable_stage")
    assert result["life_expectancy"] == pytest.approx([1.76, 1.52, 1.3, 1])


def test_a_repeated_root_in_a_chain_has_vectors_but_no_derivative():
    result = fishdash.run(parts([[0.5, 0], [0.2, 0.5]], [[0, 0], [0, 0]]))
    assert (result["stable_stage"], result["reproductive_value"]) == ([0, 1], [1, 0])
    assert "corner" in why(result, "sensitivity")


def test_a_stage_that_never_dies():
    spawns, sterile = (
        fishdash.run(parts([[0, 0], [0.5, 1]], f)) for f in ([[0, 1], [0, 0]], [[2, 0], [0, 0]])
    )
    assert "never dies" in why(spawns, "r0")
    assert (sterile["r0"], sterile["life_expectancy"]) == (2, [None, None])


def test_a_whole_matrix_has_no_r0():
    result = fishdash.run({"format": 1, "model": "matrix", "matrix": [[1, 1], [1, 1]]})
    assert result["lambda"] == 2
    assert "given whole" in why(result, "r0")
    assert "every other eigenvalue is 0" in why(result, "damping_ratio")


def test_zero_eigenvalues_are_not_mistaken_for_small_ones():
    assert Spectrum(np.array([[0.5, 0.5, 0.5], [0.5, 0, 0], [0, 0.5, 0.5]])).damping_ratio is None
    assert Spectrum(np.array([[1, 1e-3], [1e-3, 1e-4]])).damping_ratio == pytest.approx(
        1.000001 / 0.99e-4, rel=1e-5
    )


def test_random_sparse_badly_scaled_matrices_match_50_digits():
    rng, kinds = np.random.default_rng(0), set()
    for _ in range(60):
        size = rng.integers(2, 7)
        scale = 10 ** rng.uniform(-6, 6, size)
        matrix = (
            rng.random((size, size)) * (rng.random((size, size)) < 0.4) * scale / scale[:, None]
        )
        spectrum = Spectrum(matrix)
        with mpmath.workdps(120):
            sizes = sorted(
                (float(abs(x)) for x in mpmath.eig(mpmath.matrix(matrix.tolist()), right=False)),
                reverse=True,
            )
        assert spectrum.root == pytest.approx(sizes[0], rel=1e-12, abs=1e-15)
        assert np.abs(spectrum.eigenvalues) == pytest.approx(sizes, abs=1e-7)
        kinds.add((spectrum.reducible, spectrum.period > 1))
        if spectrum.root:
            np.testing.assert_allclose(
                matrix @ spectrum.right, spectrum.root * spectrum.right, rtol=1e-9
            )
            np.testing.assert_allclose(
                spectrum.left @ matrix, spectrum.root * spectrum.left, rtol=1e-9
            )
    assert len(kinds) >= 3


def test_500_stages_keep_their_smallest_entries():
    result = fishdash.run(leslie([0.9] * 499, [0] * 499 + [1e15]) | {"steps": 0})
    growth = (1e15 * 0.9**499) ** (1 / 500)
    assert (result["lambda"], result["period"]) == (pytest.approx(growth, rel=1e-12), 500)
    stable = np.array(result["stable_stage"])
    np.testing.assert_allclose(stable[1:] / stable[:-1], 0.9 / growth, rtol=1e-9)


def test_both_censuses_of_the_brook_trout_grow_alike():
    table = fishdash.preset("brook_trout")["life_table"]
    for census in ("before", "after"):
        result = fishdash.run(
            fishdash.preset("brook_trout") | {"life_table": table | {"census": census}}
        )
        assert (result["lambda"], result["r0"]) == pytest.approx(
            (1.04118105217744, 1.10559615384615)
        )


def test_both_censuses_agree_with_a_plus_group():
    table = {"survival": [0.1, 0.5, 0.7], "births": [0, 2, 9]}
    before, after = (
        fishdash.run({"format": 1, "model": "matrix", "life_table": table | {"census": c}})
        for c in ("before", "after")
    )
    assert before["lambda"] == pytest.approx(after["lambda"])
    assert before["r0"] == pytest.approx(0.1 * (2 + 9 * 0.5 / 0.3))


@pytest.mark.parametrize("name", ["brook_trout", "lionfish", "loggerhead", "jensen_recruited"])
def test_the_rate_needed_gives_lambda_1_or_none_can(name):
    result, found = result_of(fishdash.preset(name)), 0
    for rate in result.rates:
        value, nearest = result.break_even(rate)
        tried = (0 if nearest > 1 else rate.most) if value is None else value
        growth = fishdash.run(
            result.scenario.with_value(rate.place, tried).to_dict() | {"steps": 0}
        )["lambda"]
        assert growth == pytest.approx(nearest, rel=1e-9)
        assert (nearest == 1) == (value is not None)
        found += value is not None
    assert found >= 3


def test_the_characteristic_equation():
    assert sentences.equation(result_of(leslie([0.5, 0.2], [0, 3, 10]))) == [
        "λ³ − 0.5 × 3 λ − 0.5 × 0.2 × 10 = 0",
        "λ³ − 1.5 λ − 1 = 0",
    ]


def test_a_column_of_1_and_rounding_is_accepted():
    assert fishdash.run(parts([[0.5, 0], [0.5 + 1e-12, 0]], [[0, 1], [0, 0]]))[
        "lambda"
    ] == pytest.approx(1)


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (
            parts([[0, "NA"], [0, 0]], [[0] * 2] * 2),
            'survival[0][1]: Survival in row 1, column 2 is "NA", which is not a number.',
        ),
        (
            parts([[0] * 2] * 2, [[0, 1], [None, 0]]),
            "fecundity[1][0]: Fecundity in row 2, column 1 is empty",
        ),
        (
            parts([[0, 0], [-0.001, 0]], [[0] * 2] * 2),
            "survival[1][0]: Survival in row 2, column 1 is -0.001",
        ),
        (
            parts([[0, 0.6], [0, 0.7]], [[0] * 2] * 2),
            "survival[1][1]: Column 2 of survival sums to 1.3, but must sum to at most 1",
        ),
        (parts([[0, 0], [0]], [[0] * 2] * 2), "survival[1]: Row 2 of survival has 1 entries"),
        (
            parts([[0]], [[0] * 2] * 2),
            'fecundity: "fecundity" has 2 entries, but needs one for each of the 1 stages.',
        ),
        (
            parts(np.zeros((501, 501)), [[0]]),
            "survival: Survival has 501 rows, but needs from 1 to 500.",
        ),
        (parts([[0]], None), 'A matrix scenario needs "survival" with "fecundity"'),
        (
            parts([[0]], [[1]], branching={"stage": 2}),
            "branching.stage: Founders' stage is 2, but there are 1 stages.",
        ),
    ],
)
def test_messages(scenario, message):
    assert refusal(scenario).startswith(message)
