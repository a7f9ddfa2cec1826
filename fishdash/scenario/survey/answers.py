"""What a manager is asked about a survey, and the answers in a manager's words."""

from fishdash.scenario.survey.inputs import SurveyInputs

NOT_KNOWN = "I don't know"

GEARS = {
    "electrofishing": "Electrofishing",
    "gill_net": "Gill nets",
    "trap_net": "Trap or fyke nets",
    "unselective": "Catches all sizes alike",
}
AGED_BY = {"otoliths": "Otoliths", "scales": "Scales"}
SEASONS = {0.0: "Spring", 0.25: "Summer", 0.5: "Autumn", 0.75: "Winter"}
"""By the share of a year since the birthday of fish that hatch in spring."""
RELEASES = {0.0: "Hardly any", 0.25: "Some", 0.5: "About half", 0.75: "Most", 0.9: "Nearly all"}
"""By the share of legal fish that anglers release."""
MORTALITY_SOURCES = {
    0.15: "A study of this lake",
    0.3: "A similar lake",
    0.5: "A guess, or not known",
}
"""By the standard deviation of ln M that we assume for a value from there."""


def answered(scenario: SurveyInputs) -> dict[str, bool]:
    """For each question, whether it has an answer other than "I don't know"."""
    rule, said = scenario.baseline, scenario.entered.answered if scenario.entered else []
    return {
        "gear": scenario.gear in GEARS,
        "aged_by": scenario.aged_by is not None,
        "season": scenario.season > 0 or "season" in said,
        "limit": rule.keep is not None or "limit" in said,
        "release": rule.voluntary_release > 0 or "release" in said,
        "natural_mortality": scenario.natural_mortality is not None,
        "tagging": scenario.tagging is not None,
    }
