import pytest

import fishdash
from fishdash.pages.length import sentences
from tests.support import perch, result_of

DEPENDS = "It depends on the start: from yours the lake "
ANSWERS = {
    "case_3": "The lake settles at 61.3 kg, 14% of it in fish over 200 mm.",
    "case_1": "The lake collapses: its fish die out.",
    "case_2": "The lake gains fish without bound, nearly all of them stunted.",
    "sweep": "The lake fills with stunted fish: it settles at 27,300 kg, under 0.1% of it in "
    "fish over 200 mm.",
    "survives_in_case_1": DEPENDS + "settles at 1,300 kg; from others it collapses.",
    "bounded_in_case_2": DEPENDS + "settles at 114 kg; from others it increases without bound.",
    "cases_1_and_2_at_once": DEPENDS + "collapses; from others it increases without bound.",
    "two_stable_states_in_case_3": DEPENDS
    + "settles at 25.4 kg; from others it settles at 7,720 kg.",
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
    assert sentences.answer(result).replace("\u00a0", " ") == ANSWERS[name]
    differs = sentences.disagreement(result)
    assert differs.startswith(DISAGREEMENTS[name]) if name in DISAGREEMENTS else not differs


def test_a_start_with_no_spawners_leads_the_answer():
    assert sentences.answer(result_of(perch(initial=[0] * 9))).startswith("Your start has no fish")


def test_an_exception_gives_the_margin_of_its_outcome_and_not_only_of_its_case():
    lake = fishdash.preset("survives_in_case_1")
    fall, _ = result_of(lake).outcome_margins
    assert fishdash.run(lake | {"alpha": 0.98 * fall})["outcome"] == "depends_on_start"
    assert fishdash.run(lake | {"alpha": fall})["outcome"] == "collapse"
    assert f"falls by {fall:.2g}" in sentences.outcome_margins(result_of(lake))


def test_a_start_that_has_not_arrived_is_pointed_out():
    assert "Your start" not in sentences.reason(result_of(perch()))
    slow = sentences.reason(result_of(perch(alpha=0.0942)))
    assert slow.endswith("Your start was followed for 4,000 years and had not arrived.")
