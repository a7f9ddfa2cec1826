import pytest

import fishdash
from fishdash.pages.explorer import words
from tests.support import perch, result_of

ANSWERS = {
    "case_3": "The lake settles at 61.3 kg, 14% of it in fish over 200 mm.",
    "case_1": "The lake collapses: its fish die out.",
    "case_2": "The lake grows without bound, and its fish all but stop growing.",
    "sweep": "The lake fills with stunted fish: it settles at 27,300 kg, under 0.1% of it in "
    "fish over 200 mm.",
    "survives_in_case_1": "It depends on the start: the lake collapses or settles at 1,300 kg.",
    "bounded_in_case_2": "It depends on the start: the lake settles at 114 kg or grows "
    "without bound.",
    "cases_1_and_2_at_once": "It depends on the start: the lake collapses or grows without bound.",
    "two_stable_states_in_case_3": "It depends on the start: the lake settles at 25.4 kg or "
    "settles at 7,720 kg.",
    "cycles_in_case_3": "The lake never settles: it swings between 17.1 and 143 kg, peaking about "
    "every 4.6 years.",
}
DISAGREEMENTS = {
    "survives_in_case_1": "Case 1 takes fast growth to be the best",
    "bounded_in_case_2": "Case 2 takes no growth to be the worst",
    "cases_1_and_2_at_once": "The conditions of cases 1 and 2 both hold",
    "two_stable_states_in_case_3": "Case 3 expects one equilibrium, but there are 3.",
    "cycles_in_case_3": "Case 3 expects its equilibrium to attract every start.",
}


@pytest.mark.parametrize("name", ANSWERS)
def test_the_answer_and_why_it_differs_from_the_paper(name):
    result = result_of(fishdash.preset(name))
    assert words.answer(result).replace("\u00a0", " ") == ANSWERS[name]
    differs = words.disagreement(result)
    assert differs.startswith(DISAGREEMENTS[name]) if name in DISAGREEMENTS else not differs


def test_arrival_is_claimed_only_when_it_was_seen():
    assert words.reason(result_of(perch())).endswith(
        "Your start ends there; others were not tested."
    )
    slow = words.reason(result_of(perch(alpha=0.0942)))
    assert slow.endswith("Your start was followed for 4,000 years and had not arrived.")
