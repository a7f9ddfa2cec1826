"""What could bias a survey is asked about or said, wherever in the file it stands."""

import pytest

from fishdash import ScenarioError
from tests.tables.test_survey import fish_of, read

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
