"""What could bias a survey is asked about or said, wherever in the file it stands."""

import pytest

import fishdash
from fishdash import ScenarioError
from tests.support import run_command, shared_file
from tests.tables.test_survey import BLANK, fish_of, read
from tests.tables.test_survey_shapes import read as read_files

LENGTHS = [200 + 37 * k % 401 for k in range(700)]


def with_column(heading, cells, lengths=LENGTHS):
    rows = (f"{length},{cell}\n" for length, cell in zip(lengths, cells, strict=True))
    return f"TL (mm),{heading}\n{''.join(rows)}"


@pytest.mark.parametrize(
    ("text", "question", "role", "fish"),
    [
        (with_column("Tag", [*range(1, 701), 5, 6], LENGTHS + LENGTHS[4:6]), "one", "fish_id", 700),
        (with_column("Stück", [1] * 697 + [30, 8, 12]), "count of fish", "count", 747),
        (with_column("Total Number", [""] * 698 + [30, 8]), "count of fish", "count", 736),
        (
            with_column("Vikt", [""] * 600 + [x**3 // 10**5 for x in LENGTHS[600:]]),
            "weight of each",
            "weight",
            700,
        ),
    ],
    ids=["recaptures", "batches", "blank counts", "weights"],
)
def test_evidence_at_the_end_of_a_long_file_is_asked_about(text, question, role, fish):
    with pytest.raises(ScenarioError, match=question):
        read(text)
    assert fish_of(read(text, {"role": {"fish.csv#2": role}})[0]).fish == fish
    assert fish_of(read(text, {"role": {"fish.csv#2": "unused"}})[0]).fish == text.count("\n") - 1


def test_recaptures_that_were_measured_again_are_told_of():
    text = with_column("Tag", [*range(1, 701), 1, 2], [*LENGTHS, 202, 236])
    assert '2 rows repeat an earlier "Tag"' in read(text)[1]
    assert "2 rows have an earlier fish's" in read(text, {"role": {"Tag": "fish_id"}})[1]


def test_numbers_that_start_again_in_each_net_are_not_recaptures():
    assert "Check" not in read(with_column("Fish", [k % 50 for k in range(700)]))[1]


def result_of(text, given=None, **keys):
    """The result, its notes, and the notes of the import."""
    scenario, said = read(text, given, **keys)
    result = fishdash.run(scenario)
    return result, " ".join(result["notes"]).replace("\u00a0", " "), said


def test_length_classes_keep_their_psd_and_say_how_short_the_mean_is():
    text = "Length (mm),Count\n300-349,50\n350-399,30\n400-449,15\n450+,5\n"
    result, notes, said = result_of(text, species="Walleye")
    assert result["psd"]["quality"] == 20
    assert "the mean length is about 25 mm too short" in notes
    assert "any PSD from 20 to 50" in notes
    assert '"450+" has no upper end' in said
    assert "any PSD" not in result_of(text, species="Walleye", quality_length=400)[1]


@pytest.mark.parametrize("lengths", [(205, 215, 235), (201, 214, 260), (212.5, 237.5, 262.5)])
def test_mid_points_and_exact_lengths_are_not_said_to_be_short(lengths):
    _, notes, said = result_of(with_column("Count", [9, 8, 7], lengths))
    assert "too short" not in notes + said


SUMMARY = "Net,Species,Total Catch,Mean Length (mm),Max Length (mm)\n1,Yellow Perch,75,176,280\n"


def test_a_summary_is_called_one():
    text = SUMMARY + "2,Yellow Perch,31,181,266\n"
    with pytest.raises(ScenarioError, match=r'is a summary: "Mean Length \(mm\)"'):
        read(text)
    roles = {"Mean Length (mm)": "length"}
    with pytest.raises(ScenarioError, match='Does "Total Catch" give the count'):
        read(text, {"role": roles})
    assert "summary of many fish" in read(text, {"role": roles | {"Total Catch": "count"}})[1]


def test_a_total_that_is_repeated_for_each_fish_is_not_their_count():
    result, _, said = result_of(with_column("Total Catch", [4] * 4 + [3] * 3, LENGTHS[:7]))
    assert result["fish"] == 7
    assert '"Total Catch" are not counted' in said


def test_fish_that_were_only_counted_are_in_the_catch_per_net():
    result, notes, said = result_of("Net,TL (mm),Count\n1,301,1\n1,322,1\n1,,10\n2,410,1\n2,,5\n")
    assert (result["fish"], result["cpue"]["sets"], result["cpue"]["mean"]) == (3, 2, 9)
    assert "There are 15 of them. They count in the total catch per effort" in notes
    assert "Each set counts as one unit of effort" in notes
    assert "15 more fish were counted but not measured" in said


def test_kinds_of_net_are_not_sets():
    assert not result_of("Net,TL (mm)\ngill,301\ngill,322\nfyke,410\n")[0]["cpue"]


def test_an_effort_under_an_unknown_heading_is_not_passed_over():
    assert 'if "Soak" is the effort' in read("Net,Soak,TL (mm)\n1,2,301\n1,2,322\n2,4,410\n")[1]
    files = {"fish": "Net,TL (mm)\n1,301\n1,322\n2,410\n", "nets": "Net,Soak\n1,2\n2,4\n3,1\n"}
    with pytest.raises(ScenarioError, match="Which column of nets gives the effort"):
        read_files(files)
    assert read_files(files, {"Soak": "effort"})[0].sets.effort.tolist() == [2, 4, 1]


@pytest.mark.parametrize(
    ("text", "shape", "fish", "shortest"),
    [
        ("Species,Inch Group,Number Caught\nWAE,10,2\nWAE,11,33\nWAE,12,9\n", "tally", 44, 254),
        ("Length (mm),Frequency,Percent\n150-174,2,20\n175-199,8,80\n", "tally", 10, 150),
        ("Net,Length (cm),Antal\n1,20,4\n1,21,3\n2,20,5\n", "tally", 12, 200),
        ("Length (mm),Count\n201,1\n233,1\n250,6\n", "fish", 8, 201),
    ],
)
def test_a_tally_with_one_column_of_counts_is_chosen_first(text, shape, fish, shortest):
    chosen, preview = read_files(text)
    assert preview.parts[0].choices[None, "role"].value == shape
    assert (chosen.sample.fish, chosen.sample.length.min()) == (fish, shortest)


@pytest.mark.parametrize(
    ("code", "mean", "se"), [(116, 0.05, 0.025649), (118, 0.64, 0.123203), (122, 0.79, 0.159918)]
)
def test_a_public_survey_gives_its_catch_per_minute(code, mean, se, tmp_path, capsys):
    fish, runs = (shared_file(f"surveys/BGHR{name}.csv") for name in ("fish", "sample"))
    scenario = BLANK | {"filter": {"specCode": code}}
    cpue = run_command(scenario, tmp_path, capsys, "--table", fish, "--table", runs)["cpue"]
    assert [cpue["sets"], cpue["mean"], cpue["se"]] == pytest.approx([20, mean, se], abs=1e-6)


def test_a_tagged_fish_in_a_second_net_is_one_fish_and_the_net_stays():
    chosen, _ = read_files("Net,Tag,TL (mm)\n1,7,301\n1,8,322\n2,7,301\n", {"Tag": "fish_id"})
    assert (chosen.sets.caught.tolist(), chosen.unmeasured) == ([2, 0], 0)


def test_a_key_with_units_in_its_cells_is_still_a_key():
    chosen, _ = read_files("Length,Age 1,Age 2\n150 mm,7,0\n200 mm,12,2\n250 mm,1,9\n")
    assert chosen.sample.having("age").fish == 31
