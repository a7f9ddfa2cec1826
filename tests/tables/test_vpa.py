import json

import numpy as np
import pytest

import fishdash
from fishdash.scenario.catalogue import parse
from fishdash.tables.catalogue import MAIN_TABLES
from fishdash.tables.upload import Upload
from fishdash.tables.vpa.lowestoft import read_lowestoft
from fishdash.tables.write import to_csv
from tests.support import run_command, shared_file

CATCH = [[10.5, 0, 3], [None, 1200, 4]]
WIDE = "year,1,2,3\n2001,10.5,0,3\n2002,NA,1200,4\n"
LOWESTOFT = "A stock\n1 2\n2001 2002\n1 3\n1\n10.5 0 3\n-1 1200 4\n"
SAME = {
    "wide": WIDE,
    "blank and titled": "Cod catches\n\n" + WIDE.replace("NA", "") + "Total,10.5,1200,7\n",
    "semicolons": "Year;Age 1;Age 2;Age 3+\n2002;-1;1.200;4\n2001;10,5;0;3\n",
    "turned": "age,2001,2002\n1,10.5,NA\n2,0,1200\n3,3,4\n",
    "from R": "X1 X2 X3\n2001 10.5 0 3\n2002 NA 1200 4\n",
    "with a total": "year,1,2,3,Total\n2001,10.5,0,3,13.5\n2002,NA,1200,4,1204\n",
    "long": "Age,Catch,Year\n1,10.5,2001\n2,0,2001\n3,3,2001\n3,4,2002\n2,1200,2002\n",
    "lowestoft": LOWESTOFT,
    "lowestoft, untidy": (
        "A stock\r\n1,25,\r\n2001, 2002 # years\r\n1\t3\t\r\n1\r\n# "
        "catch\r\n10.5,0,3,9\r\n-1,1.2e+03,4,9\r\n7,7,7,7\r\n"
    ),
    "lowestoft, wrapped": LOWESTOFT.replace("0 3\n", "0\n3\n").replace("0 4", "0\n4"),
}
STOCKS = ["blue_whiting_2011", "ns_cod_2015", "ns_haddock_2012", "ns_herring_2015"]


def read(*files, part="", scenario=None):
    scenario = parse(scenario or fishdash.preset("simulated_stock"))
    named = [file if isinstance(file, tuple) else ("table", file.encode()) for file in files]
    changes, notes = MAIN_TABLES[scenario.model].read(scenario, Upload(named, part))
    return parse(scenario.to_dict() | changes), notes


@pytest.mark.parametrize("name", SAME)
def test_spellings(name):
    scenario, notes = read(SAME[name])
    assert (scenario.first_year, scenario.first_age, scenario.catch, scenario.truth) == (
        2001,
        1,
        CATCH,
        None,
    )
    assert "Catches missing: 1. Catches of 0: 1." in notes


def test_a_plus_age_that_changes_is_missing_and_not_zero():
    scenario, notes = read("year,age,catch\n2001,1,9\n2001,2+,8\n2002,1,7\n2002,2,6\n2002,3+,5\n")
    assert scenario.catch == [[9, None, None], [7, 6, 5]]
    assert "the plus group starts younger" in notes[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WIDE.replace("1200", "many"), 'Cell C3 is "many", but must be a number.'),
        (WIDE.replace("1200", "-5"), "Age 2 in 2002, cell C3: Catch in row 2, column 2 is -5"),
        (WIDE.replace("2002", "2001"), "Cells B2 and B3 are both for age 1 in 2001."),
        (WIDE.replace("2002", "202"), 'Cell A3 is "202", but must be a four-digit year.'),
        (WIDE.replace("10.5", "10,5"), "Row 2 has more cells than the headings."),
        ("5,60,7\n1,20,3\n", "No table by year and age was found."),
        (LOWESTOFT.replace("1200 ", ""), "Line 7 has 2 numbers, but the ages need 3."),
        (LOWESTOFT.replace("10.5", "10,5"), "Line 6 has 4 numbers, but the ages need 3."),
        (LOWESTOFT.replace("2002", "2003"), "There are 2 lines of numbers, but the years need 3."),
        (LOWESTOFT.replace("1200", "12oo"), 'Line 7 has "12oo", which is not a number.'),
        (
            LOWESTOFT.replace("1 2\n", "1 5\n"),
            "Natural mortality covers 2001 to 2002, ages 1 to 3, but the catch has 1995",
        ),
    ],
)
def test_messages(text, message):
    with pytest.raises(fishdash.ScenarioError) as caught:
        read(text)
    assert str(caught.value).startswith(message)


def test_every_lowestoft_file_matches_two_other_readers():
    folder = shared_file("lowestoft")
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        file = read_lowestoft((folder / name).read_bytes())
        assert [file.code, list(file.years), list(file.ages), file.shape] == [
            expected[key] for key in ("type_code", "years", "ages", "format_code")
        ]
        assert list(file.values.shape) == expected["shape"]
        assert file.values.sum() == pytest.approx(expected["sum"], rel=1e-13)
        assert [(file.values == 0).sum(), (file.values < 0).sum()] == [
            expected["zeros"],
            expected["negatives"],
        ]
        np.testing.assert_allclose(
            file.values[[0, -1]], [expected["first_row"], expected["last_row"]], rtol=1e-14
        )


@pytest.mark.parametrize("stock", STOCKS)
def test_a_whole_set_loads_with_each_file_in_its_place(stock, tmp_path, capsys):
    paths = sorted(shared_file(f"lowestoft/{stock}").iterdir())
    scenario, _ = read(*((path.name, path.read_bytes()) for path in paths))
    suffixes = {
        "cn": "catch",
        "cw": "catch_weight",
        "sw": "stock_weight",
        "nm": "natural_mortality",
        "mo": "maturity",
    }
    for path in paths:
        if key := suffixes.get(path.stem[-2:]):
            expected = read_lowestoft(path.read_bytes()).values[: scenario.shape[0]]
            np.testing.assert_array_equal(
                np.broadcast_to(np.nan_to_num(scenario.table(key), nan=-1), scenario.shape),
                expected,
            )
    options = [word for path in paths for word in ("--table", path)]
    assert run_command(
        fishdash.preset("simulated_stock"), tmp_path, capsys, *options
    ) == fishdash.run(scenario.to_dict())


def test_renamed_files_with_wrong_codes_are_known_by_their_titles():
    paths = sorted(shared_file("lowestoft/ns_cod_2015").iterdir())
    named, renamed = (
        read(*((name(k, path), path.read_bytes()) for k, path in enumerate(paths)))[0]
        for name in (lambda k, path: path.name, lambda k, path: f"{k}.txt")
    )
    assert renamed == named


def test_the_two_tables_of_a_key():
    scenario, _ = read("length,count\n10.5,60\n10,100\n11,7\n", part="counts")
    by_fish = "Length (cm),Age\n10.2,1\n10.4,2\n10.5,2\n10.9,2\n14,3\n"
    listed, notes = read(by_fish, part="aged", scenario=scenario.to_dict())
    assert (listed.key.first_age, listed.key.aged) == (1, [[1, 1, 0], [0, 2, 0], [0, 0, 0]])
    assert notes[-1] == "Left out, as outside the counted lengths: 1 aged fish."
    tabled, _ = read("length,1,2\n10,1,1\n10.5,,2\n", part="aged", scenario=scenario.to_dict())
    assert fishdash.run(tabled.to_dict())["key"] == {
        "catch": [50, 110],
        "lengths_without_ages": [11],
        "fish_left_out": 7,
    }


def test_an_age_table():
    text = (
        "Age;M;Weight (g);Maturity "
        "(%);Selectivity\n3+;0,2;900;100;1\n1;0,4;100;0;0,1\n2;0,3;400;50;0,6\n"
    )
    scenario, _ = read(text, scenario=fishdash.preset("two_fleets"))
    assert (scenario.natural_mortality, scenario.weight, scenario.maturity) == (
        [0.4, 0.3, 0.2],
        [0.1, 0.4, 0.9],
        [0, 0.5, 1],
    )
    assert [fleet.shape for fleet in scenario.fleets] == ["table", "dome"]
    assert scenario.fleets[0].selectivity == [0.1, 0.6, 1]


@pytest.mark.parametrize("name", ["two_fleets", "missing_year"])
def test_the_template_reads_back(name):
    scenario = {key: value for key, value in fishdash.preset(name).items() if key != "truth"}
    again, _ = read(
        to_csv(MAIN_TABLES[scenario["model"]].template(parse(scenario))), scenario=scenario
    )
    assert fishdash.run(again.to_dict())["numbers"] == fishdash.run(scenario)["numbers"]


def test_damaged_text_is_read_or_refused_but_never_crashes():
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(1200):
        text = list(rng.choice(list(SAME.values())))
        for at in rng.integers(len(text), size=rng.integers(1, 4)):
            text[at : at + rng.integers(4)] = rng.choice(
                ['"', ",", " ", "\n", "x", "-", "9", "+", "e999"]
            )
        try:
            outcomes.add(read("".join(text))[0].shape)
        except fishdash.ScenarioError:
            outcomes.add("refused")
    assert outcomes >= {(2, 3), "refused"}


def showing(table):
    return fishdash.preset("simulated_stock") | {"view": {"table": table}}


def template(scenario):
    return to_csv(MAIN_TABLES["vpa"].template(parse(scenario)))


def test_the_template_is_the_table_that_is_shown():
    stock = showing("stock_weight")
    assert (
        read(template(stock), part="table", scenario=stock)[0].stock_weight == stock["stock_weight"]
    )


@pytest.mark.parametrize(
    ("title", "kg"),
    [("Mean weight (g)", 1e-3), ("Weights in lb", 0.45359237), ("Weights, e.g. of cod", 1)],
)
def test_a_title_gives_the_unit_of_weights(title, kg):
    stock = showing("stock_weight")
    found, _ = read(f'"{title}"\n{template(stock)}', part="table", scenario=stock)
    assert found.stock_weight == pytest.approx(np.array(stock["stock_weight"]) * kg)


def test_a_title_gives_the_unit_of_catches():
    assert read("Catch numbers (millions)\n" + WIDE)[0].counted_in == "millions"


@pytest.mark.parametrize("turned", [False, True])
def test_maturity_by_age_alone(turned):
    maturity = [0, 0.5, 0.9, 1, 1, 1, 1, 1]
    rows = [["age", *range(1, 9)], ["maturity", *maturity]]
    text = "\n".join(
        ",".join(map(str, row)) for row in (rows if turned else zip(*rows, strict=True))
    )
    assert read(text, part="table", scenario=showing("maturity"))[0].maturity == maturity


def test_the_examples_biology_does_not_pass_into_a_catch_of_the_same_shape():
    found, notes = read(template(showing("catch")))
    assert (found.stock_weight, found.maturity, found.terminal_f_factor) == (None, None, 1)
    assert "Maturity was the example's, so it is cleared." in notes
