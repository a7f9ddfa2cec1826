import numpy as np
import pytest

import fishdash
from fishdash.scenario.catalogue import parse
from fishdash.tables.catalogue import MAIN_TABLES
from fishdash.tables.upload import Upload
from fishdash.tables.write import to_csv
from tests.support import run_command

A = [[0, 1.5, 6], [0.5, 0, 0], [0, 0.25, 0]]
BARE = "0,1.5,6\n0.5,0,0\n0,0.25,0\n"
SAME = {
    "bare": BARE,
    "titled": "My matrix\n\n" + BARE + "\nSource: us\n",
    "semicolons": BARE.replace(",", ";").replace(".", ","),
    "spaces": BARE.replace(",", "  "),
    "indented": "\n" + "".join(f",,{line}\n\n" for line in BARE.split()),
    "headed": "V1,V2,V3\n" + BARE,
    "labelled": ",egg,young,old\negg,0,1.5,6\nyoung,0.5,0,0\nold,0,0.25,0",
    "from R": '"","V1","V2","V3"\n"1",0,1.5,6\n"2",0.5,0,0\n"3",0,0.25,0',
    "no corner": "a\tb\tc\na\t0\t1.5\t6\nb\t0.5\t0\t0\nc\t0\t0.25\t0",
    "numbered": "age,0,1,2\n0,0,1.5,6\n1,0.5,0,0\n2,0,0.25,0",
    "zeros blank": ",1.5,6\n0.5,,\n,0.25,\n",
}


def read(text, name="lionfish", part=""):
    scenario = parse(fishdash.preset(name))
    changes, notes = MAIN_TABLES[scenario.model].read(
        scenario, Upload([("table", text.encode())], part)
    )
    return parse(scenario.to_dict() | changes), notes


@pytest.mark.parametrize("name", SAME)
def test_spellings(name):
    scenario, notes = read(SAME[name])
    assert scenario.matrix == A
    assert ("It has no zeros, so its 5 blank cells were read as 0." in notes) == (
        name == "zeros blank"
    )


def test_labels_name_the_stages_even_beside_a_blank_row():
    scenario, _ = read(",egg,young,old\negg,,,\nyoung,0.5,,\nold,,0.25,", part="survival")
    assert scenario.stages == ["egg", "young", "old"]
    assert scenario.survival == [[0, 0, 0], [0.5, 0, 0], [0, 0.25, 0]]
    assert scenario.fecundity == fishdash.preset("lionfish")["fecundity"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BARE.replace("0.25", "NA"), 'Cell B3 is "NA", but must be a number.'),
        (BARE.replace("0.25", ""), "Cell B3: The matrix in row 3, column 2 is empty"),
        (BARE.replace("0.25", "-0.001"), "Cell B3: The matrix in row 3, column 2 is -0.001"),
        (BARE + "1,1,1", "The numbers from A1 to C4 are 4 rows by 3 columns"),
        (BARE + "Another\n" + BARE, "There are numbers both at A1"),
        (
            SAME["labelled"].replace(",egg,young", ",young,egg"),
            'Cell A2 is "egg", but the columns have "young" there.',
        ),
        (
            "age,survival,births\n1,0.5,0\n2,0.5,3",
            "Cell A2 is age 1, but the ages must run 0, 1, 2",
        ),
        ("survival,births\n0.5,0\n5,3", "Cell A3: Survival of age 1 is 5"),
        ("nothing here", "No matrix of numbers was found."),
    ],
)
def test_messages(text, message):
    with pytest.raises(fishdash.ScenarioError) as caught:
        read(text)
    assert str(caught.value).startswith(message)


@pytest.mark.parametrize(
    "name", ["brook_trout", "loggerhead", "jensen_recruited", "reserve", "ricker_cycles"]
)
def test_the_template_reads_back_through_the_command_line(name, tmp_path, capsys):
    scenario = parse(fishdash.preset(name))
    (tmp_path / "table.csv").write_bytes(
        to_csv(MAIN_TABLES[scenario.model].template(scenario)).encode()
    )
    result = run_command(scenario.to_dict(), tmp_path, capsys, "--table", tmp_path / "table.csv")
    np.testing.assert_allclose(
        result["trajectory"], fishdash.run(scenario.to_dict())["trajectory"], rtol=1e-12
    )


def test_damaged_text_is_read_or_refused_but_never_crashes():
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(1000):
        text = list(rng.choice(list(SAME.values())))
        for at in rng.integers(len(text), size=rng.integers(1, 5)):
            text[at : at + rng.integers(4)] = rng.choice(
                ['"', ",", ";", "\n", "x", "-", "F\n", "U\n"]
            )
        try:
            outcomes.add(
                read("".join(text), rng.choice(["lionfish", "reserve", "brook_trout"]))[0].model
            )
        except fishdash.ScenarioError:
            outcomes.add("refused")
    assert outcomes >= {"matrix", "refused"}


@pytest.mark.parametrize(
    ("corner", "matrix"),
    [("from \\ to", [[0, 4], [0.3, 0.8]]), ("to \\ from", [[0, 0.3], [4, 0.8]])],
)
def test_the_corner_says_which_way_a_matrix_runs(corner, matrix):
    text = f"{corner},juv,adult\njuv,0,0.3\nadult,4,0.8\n"
    changes, _ = MAIN_TABLES["matrix"].read(
        parse(fishdash.preset("lionfish")), Upload([("m", text.encode())])
    )
    assert changes["matrix"] == matrix
