"""Layouts in which unused cells or dropped rows would change the result: each is read or asked."""

import numpy as np
import pytest

from fishdash import ScenarioError
from tests.tables import test_survey
from tests.tables.test_survey_shapes import read

LENGTHS = [200 + 137 * k * k % 401 for k in range(24)]


def table(heading, rows):
    return "\n".join([heading, *(",".join(map(str, row)) for row in rows)]) + "\n"


def grams(length):
    return round(length**3 / 1e5)


@pytest.mark.parametrize(
    ("heading", "small", "large", "role"),
    [
        ("Raising factor", 3, 1, "factor"),
        ("SubFactor", 3, 1, "factor"),
        ("Fraction sampled", 1 / 3, 1, "fraction"),
        ("Total catch", 36, 12, "total"),
    ],
)
def test_a_subsample_is_raised(heading, small, large, role):
    rows = [(1 + k // 12, x, (small, large)[k // 12]) for k, x in enumerate(LENGTHS)]
    text = table(f"Net,TL (mm),{heading}", rows)
    with pytest.raises(ScenarioError, match=heading):
        read(text)
    assert read(text, {heading: role})[0].sets.caught == pytest.approx([36, 12], rel=1e-5)
    assert read(text, {heading: "unused"})[0].sample.fish == 24


def test_a_condition_factor_and_a_column_of_missing_marks_raise_no_question():
    rows = [(x, 1 + k / 100, -9) for k, x in enumerate(LENGTHS)]
    assert read(table("TL (mm),Condition factor,SubWgt", rows))[0].sample.fish == 24


@pytest.mark.parametrize("heading", ["Length (mm),Weight (g)," * 2, "TL1,WT1,TL2,WT2,"])
def test_several_fish_in_a_row_are_all_read(heading):
    rows = [(a, grams(a), b, grams(b), 1) for a, b in zip(LENGTHS[::2], LENGTHS[1::2], strict=True)]
    text = table(f"{heading}Net", [*rows, (300, 270, "", "", 2), ("", "", "", "", 3)])
    with pytest.raises(ScenarioError, match="several fish, or only one"):
        read(text)
    chosen, _ = read(text, {"a.csv": "across"})
    assert chosen.sets.caught.tolist() == [24, 1, 0]
    assert chosen.sample.weight.tolist() == list(map(grams, chosen.sample.length))
    assert read(text, {"a.csv": "lengths"}, length_unit="mm")[0].sample.fish == 25


def test_a_fish_that_is_measured_twice_is_one_fish():
    assert (
        read(table("Length (mm),Length2 (mm)", [(x, x + 2) for x in LENGTHS]))[0].sample.fish == 24
    )


FISH = table("Net ID,TL (mm)", [(f"GN-0{1 + k // 12}", x) for k, x in enumerate(LENGTHS)])


@pytest.mark.parametrize(
    "nets", ["Net No,Nights\nGN1,1\nGN2,1\nGN3,1\n", "Net No\nGN1\nGN2\nGN3\n"]
)
def test_nets_under_another_heading_and_spelling_are_asked_about_and_joined(nets):
    files = {"fish": FISH, "nets": nets}
    with pytest.raises(ScenarioError, match="Does nets list the nets"):
        read(files)
    assert read(files, {"nets": "effort"})[0].sets.caught.tolist() == [12, 12, 0]
    assert read(files, {"nets": "unused"})[0].sets.caught.tolist() == [12, 12]
    with pytest.raises(ScenarioError, match="Add the table of the fish"):
        read({"nets": nets}, {"nets": "effort"})


def test_tables_with_other_headings_and_units_are_matched_by_role():
    files = {"a": FISH, "b": "Length (cm),Comments,Net\n70.5,thin,GN-01\n"}
    with pytest.raises(ScenarioError, match="b has lengths too"):
        read(files, {"a": "fish"})
    chosen, _ = read(files, {"a": "fish", "b": "fish"})
    assert (chosen.sets.caught.tolist(), chosen.sample.length.max()) == ([12, 1, 12], 705)


def test_ounces_are_added_to_pounds():
    text = "TL (in),Weight (lb),Oz\n10,0,6\n15,1,4\n20,3,\n12,,\n"
    with pytest.raises(ScenarioError, match="ounces that are to be added"):
        read(text)
    weight = read(text, {"Oz": "ounces"})[0].sample.weight
    assert weight / 453.59237 == pytest.approx([0.375, 1.25, 3, np.nan], nan_ok=True)
    assert "a weight of 0" in test_survey.read(text, {"role": {"Oz": "unused"}})[1]


def written_once(below):
    rows = [
        (*((below, below) if k % 12 else (1 + k // 12, "Walleye")), x)
        for k, x in enumerate(LENGTHS)
    ]
    return table("Net,Species,TL (mm)", [*rows, (3, "No fish", "")])


def test_names_that_are_written_once_are_filled_down_if_the_user_says_so():
    with pytest.raises(ScenarioError, match="the same as the cell above"):
        read(written_once(""))
    for answer, fish in ("fill_down", 24), ("unknown", 2):
        given = {"unit": {"Net": answer, "Species": answer}}
        scenario, _ = test_survey.read(written_once(""), given, filter={"Species": "Walleye"})
        assert test_survey.fish_of(scenario).fish == fish
    assert read(written_once("ditto"))[0].sets.caught.tolist() == [12, 12, 0]


@pytest.mark.parametrize("is_printed", [False, True])
def test_a_report_loses_its_subtotals_and_page_headings(is_printed):
    rows = []
    for net in 1, 2:
        rows += [("LAKE SURVEY", "", f"Page {net}"), ("Net", "Age", "Length (mm)")]
        rows += [(net, 2 if k % 2 else "", x) for k, x in enumerate(LENGTHS[:12])]
        rows += [(f"Net {net} total", "", 12)]
    lines = ("".join(f"{c:>14}" for c in r) if is_printed else ",".join(map(str, r)) for r in rows)
    chosen, _ = read("\n".join([*lines, "Checked by the crew"]))
    assert (chosen.sets.caught.tolist(), chosen.sample.having("age").fish) == ([12, 12], 12)


def test_a_batch_weight_is_shared_among_its_fish():
    rows = [(x, 1 + k % 4, grams(x) * (1 + k % 4)) for k, x in enumerate(LENGTHS)]
    text = table("TL (mm),Count,Weight (g)", rows)
    with pytest.raises(ScenarioError, match="all the fish in the row together"):
        read(text)
    fish = read(text, {"Weight (g)": "batch_weight"})[0].sample
    assert fish.weight.tolist() == list(map(grams, LENGTHS))


def test_an_unknown_species_is_said_to_be_why_there_is_no_psd():
    said = test_survey.read("SPEC_CODE,FORK_LEN_CM\nWALL,30.1\nWALL,41.5\n")[1]
    assert "species is not known, so there is no PSD" in said
    assert "fork lengths" in said


def test_a_key_alone_can_be_called_the_aged_fish():
    key = "Length (mm),Age 1,Age 2\n150,7,0\n200,12,2\n250,1,9\n"
    chosen, _ = read(key, {"a.csv": "aged"})
    assert (chosen.aged_only, chosen.sample.having("age").fish) == (True, 31)


@pytest.mark.parametrize(
    ("text", "heading", "role", "lengths", "caught"),
    [
        ("Net,TL (in),Eighths\n1,10,4\n1,15,\n", "Eighths", "eighths", [266.7, 381], 2),
        (
            "Net,TL (mm),FL (cm)\n1,301,\n1,,25\n1,,41\n1,,33\n",
            "FL (cm)",
            "other_length",
            [301, 250, 410, 330],
            4,
        ),
        (
            "Net,TL (mm),Count,Unmeasured\n1,301,1,7\n1,322,1,7\n1,,,5\n",
            "Unmeasured",
            "unmeasured",
            [301, 322],
            14,
        ),
        ("Net,TL (mm),Count,Released\n1,301,1,3\n1,322,1,\n", "Released", "more", [301, 322], 5),
    ],
)
def test_fish_and_lengths_in_a_second_column_are_asked_about(text, heading, role, lengths, caught):
    with pytest.raises(ScenarioError, match=heading[:2]):
        read(text)
    chosen, _ = read(text, {heading: role})
    assert (chosen.sample.length.tolist(), chosen.sets.caught.tolist()) == (lengths, [caught])


@pytest.mark.parametrize("form", ["9/{}/2024", "{}.9.2024", "2024-09-0{}", "4555{}"])
def test_nights_are_counted_between_two_dates(form):
    rows = [(net, form.format(1), form.format(1 + net), 300 + net) for net in (1, 2)]
    text = table("Net,Set Date,Lift Date,TL (mm)", rows)
    assert "the role lift_date" in test_survey.read(text)[1]
    assert read(text, {"Lift Date": "lift_date"})[0].sets.effort.tolist() == [1, 2]


def test_species_that_head_their_fish_are_asked_about():
    text = "Walleye\nTL (mm),Age\n301,2\n455,4\n\nYellow Perch\nTL (mm),Age\n180,3\n"
    with pytest.raises(ScenarioError, match="the species of the fish below"):
        read(text)
    for answer, fish in ("species", 2), ("unused", 3):
        scenario, _ = test_survey.read(text, {"unit": {"fish.csv": answer}}, species="Walleye")
        assert test_survey.fish_of(scenario).fish == fish


def test_lengths_that_run_on_under_one_heading_are_asked_about():
    text = table("Net,Length (mm),,", [(1, *LENGTHS[k : k + 3]) for k in range(0, 24, 3)])
    with pytest.raises(ScenarioError, match="several fish"):
        read(text)
    assert read(text, {"a.csv": "across"})[0].sets.caught.tolist() == [24]


def test_counts_and_statistics_under_the_lengths_are_not_fish():
    nets = [[(net, x) for x in LENGTHS[:9]] + [("", 9)] for net in (1, 2)]
    text = table("Net,TL (mm)", [*nets[0], *nets[1], ("Min", 200), ("Max", 590)])
    assert read(text)[0].sample.fish == 18


def test_a_tally_does_not_count_the_numbers_of_its_nets():
    text = "Net,Length (mm),Males,Females\n7,200,1,2\n7,250,3,4\n8,200,5,6\n"
    assert read(text, {"a.csv": "tally"})[0].sample.fish == 21


def test_a_change_of_unit_and_several_fish_in_a_cell_are_not_silent():
    rows = [(x if k < 16 else x / 10, grams(x)) for k, x in enumerate(LENGTHS)]
    with pytest.raises(ScenarioError, match=r"seems to change\. 8 fish"):
        test_survey.read(table("TL (mm),Wt (g)", rows))
    with pytest.raises(ScenarioError, match="x3"):
        read(table("Net,TL (mm)", [(1, x if x % 3 else f"{x} x3") for x in LENGTHS * 2]))
