"""One survey in every shape, the joining of its tables, and the questions that its values raise."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest

from fishdash import ScenarioError
from fishdash.model.survey.simulation import Sampling, simulate
from fishdash.scenario.catalogue import parse
from fishdash.scenario.survey.choosing import Chosen
from fishdash.scenario.survey.presets import truth
from fishdash.scenario.survey.rows import Coded, FishRows, pack, unpack
from fishdash.tables.catalogue import main_table
from fishdash.tables.preview import Preview
from fishdash.tables.upload import Upload

BLANK = {"format": 1, "model": "survey"}
LENGTH = "Length (mm)"


def read(files, roles=None, **keys):
    """The fish that are picked, and the preview. A lone text is the file a.csv."""
    files = {"a.csv": files} if isinstance(files, str) else files
    table, preview = main_table("survey"), Preview({"role": roles or {}})
    contents = [(name, text.encode()) for name, text in files.items()]
    upload = Upload(contents, preview=preview, limits=table.limits)
    changes, _ = table.read(parse(BLANK | keys), upload)
    scenario = parse(BLANK | keys | changes)
    return Chosen(scenario, unpack(scenario.rows)), preview


def counted(chosen, by_age=False):
    fish, found = chosen.sample, Counter()
    for length, age, count in zip(
        fish.length, np.nan_to_num(fish.age, nan=-1), fish.count, strict=True
    ):
        found[(length // 25 * 25, age) if by_age else length // 25 * 25] += count
    return found


@pytest.mark.parametrize("seed", range(4))
def test_a_simulated_survey_gives_the_same_fish_in_every_shape(seed):
    rng = np.random.default_rng(seed)
    caught = simulate(truth("walleye").fishery(), Sampling(300, 5, 25, 260, 0.5), rng)
    fish = pd.DataFrame(
        {"Fish ID": range(len(caught)), LENGTH: caught.length.round(), "Age": caught.age}
    )
    fish["Year"], fish["Net"] = rng.integers(2021, 2024, len(fish)), rng.integers(1, 9, len(fish))
    binned, aged = fish.assign(**{LENGTH: fish[LENGTH] // 25 * 25}), fish.dropna()

    def csv(frame, index=False):
        return frame.to_csv(index=index, sep=",;\t|"[seed], float_format="%g")

    tally = csv(
        pd.crosstab(binned[LENGTH], binned["Year"], margins=True, margins_name="Total"), True
    )
    key = csv(pd.crosstab(binned[LENGTH], binned["Age"]), True)
    lengths = pd.DataFrame({k: pd.Series(v[LENGTH].to_numpy()) for k, v in fish.groupby("Year")})
    counts = binned.groupby([LENGTH, "Age"], dropna=False).size().reset_index(name="Count")
    nets = pd.DataFrame({"Net": range(1, 11), "Hours": 12})
    unaged = csv(fish.drop(columns="Age"))
    with_ages = [
        {"fish": csv(fish)},
        {"fish": csv(counts)},
        {"fish": csv(fish), "effort": csv(nets)},
        {"fish": unaged, "aged": csv(aged[[LENGTH, "Age"]])},
        {"fish": unaged, "aged": csv(aged[["Fish ID", "Age"]])},
        {"fish": unaged, "key": key},
        {"tally": tally, "aged": csv(aged[[LENGTH, "Age", "Year"]])},
        {"tally": tally, "key": key},
        {"lengths": csv(lengths), "key": key},
    ]
    expected = Counter(zip(binned[LENGTH], binned["Age"].fillna(-1), strict=True))
    for files in with_ages:
        chosen, _ = read(files, {shape: shape for shape in files}, length_unit="mm")
        assert counted(chosen, by_age=True) == expected, list(files)
    turned = csv(pd.crosstab(binned["Year"], binned[LENGTH]), True)
    for shape, text in (("tally", tally), ("tally", turned), ("lengths", csv(lengths))):
        chosen, _ = read(text, {"a.csv": shape}, length_unit="mm", filter={"Year": "2022"})
        assert counted(chosen) == Counter(binned[LENGTH][binned["Year"] == 2022])
    for shape, text in (("key", key), ("aged", csv(aged))):
        chosen, _ = read(text, {"a.csv": shape})
        assert counted(chosen, by_age=True) == {k: n for k, n in expected.items() if k[1] >= 0}
        assert chosen.aged_only == (shape == "aged")


def test_the_preview_says_what_was_understood():
    tally = "Length (mm),2022,2023\n200,6,2\n250,21,30\n300,0,5\n"
    sentence, bars, _ = read(tally, species="Walleye")[1].understood
    assert sentence == "64 walleye, 200 to 300 mm, in 2 years."
    assert bars == [("200", 8), ("250", 51), ("300", 5)]


@pytest.mark.parametrize(
    ("text", "question", "roles", "fish"),
    [
        ("TL (mm),Gill,Trap\n200,1,4\n250,7,2\n300,3,3\n", "its shape", {"a.csv": "tally"}, 20),
        ("TL (mm),Age,,\n,1,2,3\n200,4,1,\n250,1,5,\n300,,2,3\n", "shape", {"a.csv": "key"}, 16),
        ("Age,200,250,300\n1,4,1,0\n2,1,5,2\n3,0,0,3\n", "its shape", {"a.csv": "key"}, 16),
        ("TL (mm),Age 1,Age 2,n\n200,4,1,9\n250,1,5,8\n300,0,2,2\n", "or not", {"n": "count"}, 19),
        ("TL (mm),Stück\n200,5\n250,12\n300,3\n", "the count of fish", {"Stück": "count"}, 20),
        ("TL (mm),A,B\n200,3,1\n250,8,4\n350,2,9\n520,1,0\n", "shape", {"a.csv": "tally"}, 28),
        ("Age,N\n1,50\n2,20\n3,9\n", "the count of fish", {"N": "count"}, 79),
        (
            "Tag,TL (mm)\n" + "a,301\nb,322\nc,410\n" * 2,
            "Are they one fish",
            {"Tag": "fish_id"},
            3,
        ),
    ],
)
def test_what_could_change_the_count_of_fish_is_asked(text, question, roles, fish):
    with pytest.raises(ScenarioError, match=question):
        read(text)
    assert read(text, roles)[0].sample.fish == fish


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("TL (mm),Age 1,Age 2\n200,1,0\n250,0.4,0.6\n300,0,1\n", "age-length key of shares"),
        ("Net,TL (mm)\n1,301\n1,322\n\nSite,Depth\n1,40\n", "second table .* A5.* A1:B4"),
    ],
)
def test_what_holds_no_fish_is_refused(text, message):
    with pytest.raises(ScenarioError, match=message):
        read(text)


FISH = "Year,Net,Species,TL (mm)\n2022,1,WAE,301\n2022,1,WAE,\n2022,2,YEP,150\n2023,1,WAE,410\n"
NETS = "Year,Net,Nights\n2022,1,2\n2022,2,1\n2022,3,1\n2023,1,4\n"


def test_nets_are_told_apart_by_year_and_empty_ones_are_kept():
    chosen, _ = read({"fish": FISH, "nets": NETS}, filter={"Species": "WAE", "Year": "2022"})
    assert (chosen.sets.effort.tolist(), chosen.sets.caught.tolist()) == ([2, 1, 1], [2, 0, 0])
    assert chosen.unmeasured == 1


def test_a_net_that_is_lifted_on_two_dates_is_two_sets():
    text = "Date,Net,Hours,TL (mm)\n2022-05-01,1,20,301\n2022-05-02,1,24,322\n2022-05-02,2,24,\n"
    sets = read(text)[0].sets
    assert (sets.effort.tolist(), sets.caught.tolist()) == ([20, 24, 24], [1, 1, 0])


def test_columns_of_lengths_do_not_lose_their_first_fish_as_headings():
    with pytest.raises(ScenarioError, match="Cell A1 looks like a length"):
        read("312,288\n355,301\n274,\n", {"a.csv": "lengths"})


def test_a_net_with_no_effort_does_not_hide_the_table_of_nets():
    files = {"fish": "Net,TL (mm)\nB,300\n", "nets": "Net,Hours\nA,NA\nB,12\nC,10\n"}
    np.testing.assert_equal(read(files)[0].sets.effort, [np.nan, 12, 10])


def test_tables_that_do_not_match_are_refused():
    with pytest.raises(ScenarioError, match='Row 5 has the set "1", which is not in nets'):
        read({"fish": FISH, "nets": NETS.replace("2023", "2024")})
    files = {"all": "TL (mm)\n301\n302\n303\n", "aged": "TL (mm),Age\n500,4\n301,2\n"}
    with pytest.raises(ScenarioError, match="Only 1 of the 2 aged fish"):
        read(files, {"aged": "aged"})


def test_fork_lengths_are_converted_and_a_code_is_given_its_species():
    text = "Species,FL (mm)\n334,300\n334,400\n"
    assert read(text)[0].fork_lengths
    line = {"slope": 1.05, "intercept": 4}
    chosen, _ = read(text, fork_to_total=line, species_codes={"334": "Walleye"})
    assert chosen.sample.length.tolist() == [319, 424]
    assert (chosen.fork_lengths, chosen.scenario.species) == (False, "Walleye")


def test_packed_rows_have_the_limit_of_a_file_and_blank_ones_are_free():
    codes = np.ones(500_001, dtype=np.intp)
    with pytest.raises(ScenarioError, match="limit of 500,000 rows"):
        unpack(pack(FishRows({"length": Coded([300.0], codes)})))
    codes[7] = 0
    assert unpack(pack(FishRows({"length": Coded([300.0], codes)}))).length == 500_001
