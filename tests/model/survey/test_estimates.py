"""The conventional estimates, against FSA, scipy and closed forms."""

import numpy as np
import pytest
from scipy import optimize, stats

import fishdash
from tests.model.survey.surveys import caught, survey
from tests.support import assert_holds, refusal, run_command, shared_cases, shared_file


@pytest.mark.parametrize("case", shared_cases("survey_cases.json"))
def test_a_real_file_gives_fsas_answers_and_a_lake_or_a_reason(case, tmp_path, capsys):
    table = shared_file(f"surveys/{case['table']}")
    result = run_command(case["scenario"], tmp_path, capsys, "--table", table)
    assert_holds(result, case["expected"], rel=1e-4)
    if lake := result["fishery"]:
        rule = {"keep": [[0.6 * lake["growth"]["linf"], None]]}
        asked = lake | {"management": rule, "plausible": lake["plausible"] | {"count": 20}}
        assert fishdash.run(asked)["plausible"]["count"] > 0
    else:
        assert any(note.startswith("fishery is null, since") for note in result["notes"])


def test_growth_and_its_interval_match_scipys():
    rows = caught(1, 400, capture_rate=0, aged=400)
    age, length = np.array(rows["age"]), np.array(rows["length"])

    def curve(a, linf, k, t0):
        return linf * (1 - np.exp(-k * (a - t0)))

    best = optimize.curve_fit(curve, age, length, [600, 0.2, 0])[0]
    result, rng = fishdash.run(survey(rows)), np.random.default_rng(0)
    assert list(result["growth"].values()) == pytest.approx(best, rel=1e-5)
    picks = rng.integers(400, size=(300, 400))
    draws = [optimize.curve_fit(curve, age[each], length[each], best)[0][0] for each in picks]
    assert result["intervals"]["linf"] == pytest.approx(np.quantile(draws, [0.05, 0.95]), rel=0.02)


def test_weight_and_psd_have_the_textbook_intervals():
    rows = caught(2, 300)
    result = fishdash.run(survey(rows, species="Walleye"))
    line = stats.linregress(np.log10(rows["length"]), np.log10(rows["weight"]))
    assert result["intervals"]["b"] == pytest.approx(
        stats.t.interval(0.9, 298, line.slope, line.stderr)
    )
    stock, quality = (int((np.array(rows["length"]) >= each).sum()) for each in (250, 380))
    wilson = stats.binomtest(quality, stock).proportion_ci(0.9, "wilson")
    assert result["intervals"]["psd_quality"] == pytest.approx(
        [100 * wilson.low, 100 * wilson.high]
    )


def test_a_count_is_the_same_as_its_row_repeated():
    rows, counts = caught(3, 300), np.random.default_rng(0).integers(0, 4, 300)
    rows["maturity"] = [
        "ripe" if x + 40 * (k % 3) > 340 else "juvenile" for k, x in enumerate(rows["length"])
    ]
    repeated = {key: np.repeat(values, counts).tolist() for key, values in rows.items()}
    one, other = (
        fishdash.run(survey(each, species="Walleye", bin_width=25))
        for each in (rows | {"count": counts.tolist()}, repeated)
    )
    for key in (
        "fish",
        "growth",
        "weight",
        "maturity",
        "mortality",
        "psd",
        "relative_weight",
        "intervals",
    ):
        expected = (
            {k: v for k, v in other[key].items() if k[:2] not in ("l5", "l9")}
            if key == "intervals"
            else other[key]
        )
        assert_holds(one[key], expected, rel=1e-4)


def test_the_catch_curve_of_a_halving_stock_over_the_ages_asked_for():
    ages = np.arange(1, 9)
    counts = [100, 6400, 3200, 1600, 800, 400, 200, 7]
    rows = {"length": (100 * ages).tolist(), "age": ages.tolist(), "count": counts}
    result = fishdash.run(survey(rows, catch_curve={"first_age": 3, "last_age": 7}))
    assert result["mortality"]["regression"] == pytest.approx(np.log(2))
    assert fishdash.run(survey(rows))["mortality"]["regression"] > 0.72


def test_the_key_borrows_from_below_and_says_how_many():
    rows = {"length": [50, 110, 110, 130, 130, 210], "age": [None, 1, 2, None, None, 3]}
    result = fishdash.run(survey(rows, bin_width=10))
    assert result["numbers_at_age"] == [2, 2, 1]
    assert "leaves out 1 fish shorter" in (notes := " ".join(result["notes"]))
    assert "2 fish in bins with no aged fish" in notes


def test_eight_inches_is_in_the_bin_that_starts_at_eight_inches():
    rows = {"length": [7.9, 8, 12, 14], "age": [1, 2, None, None]}
    result = fishdash.run(
        survey(rows, length_unit="in", bin_width=25.4, quality_length=203.2, stock_length=100)
    )
    assert (result["numbers_at_age"], result["psd"]["quality"]) == ([1, 3], 75)


def test_what_cannot_be_estimated_is_null_with_a_note():
    result = fishdash.run(survey({"length": [100, 120, None], "weight": [0, None, 5]}))
    assert result["fish"] == 2
    for key in (
        "growth",
        "growth_of_aged",
        "weight",
        "maturity",
        "ages",
        "psd",
        "relative_weight",
        "fishery",
    ):
        assert result[key] is None
        assert any(note.startswith(f"{key} is null, since") for note in result["notes"])


def test_growth_that_speeds_up_has_no_curve_and_is_said_not_to_have_levelled_off():
    ages = np.repeat(np.arange(1, 7), 10)
    result = fishdash.run(
        survey(
            {"length": (100 + 9 * ages**2 + np.tile(range(10), 6)).tolist(), "age": ages.tolist()}
        )
    )
    assert result["growth"] is None
    assert any(note.startswith("Growth has not levelled off") for note in result["notes"])


def test_typing_errors_are_found_by_row_and_can_be_left_out():
    rows = caught(4, 600)
    clean = fishdash.run(survey(rows))
    assert clean["suspect_rows"] == []
    rows["weight"][10] *= 10
    rows["length"][20] *= 10
    rows["age"][5] = 55
    spoilt = fishdash.run(survey(rows))
    assert spoilt["suspect_rows"] == [7, 12, 22]
    for key in ("oldest_age", "natural_mortality"):
        assert spoilt["fishery"][key] == pytest.approx(clean["fishery"][key], abs=0.05)
    assert spoilt["fishery"]["growth"] == pytest.approx(
        clean["fishery"]["growth"], rel=0.05, abs=0.03
    )
    mended = fishdash.run(survey(rows, left_out=[7, 12, 22]))
    assert (mended["fish"], mended["suspect_rows"]) == (597, [])
    assert mended["weight"] == pytest.approx(clean["weight"], rel=1e-3)


def test_species_are_pooled_only_when_asked():
    rows = {"length": [100, 200, 300], "species": ["A", "B", "B"], "year": [2020, 2020, 2021]}
    assert 'has 2 species: "A", "B"' in refusal(survey(rows))
    picked = [{"species": "*"}, {"species": "b"}, {"Species": "B", "year": 2021}]
    assert [fishdash.run(survey(rows, filter=each))["fish"] for each in picked] == [3, 2, 1]
    assert 'No row has "C" under "species"' in refusal(survey(rows, filter={"species": "C"}))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (None, "has no fish"),
        ("AAAA", "damaged or cut short"),
        ({"length": [1], "age": []}, "lists of the same length"),
        ({"length": [[1]]}, r"rows.length[0]"),
        ({"girth": [100]}, "needs columns headed length"),
    ],
)
def test_bad_rows_are_refused(rows, message):
    assert message in refusal(survey(rows))
