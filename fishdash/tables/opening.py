"""Opening a user's scenario, in which a survey's `rows` are a table like any other."""

from collections.abc import Mapping

from fishdash.scenario.base import Scenario
from fishdash.scenario.catalogue import parse
from fishdash.scenario.errors import Problem, ScenarioError
from fishdash.scenario.survey.inputs import SurveyInputs
from fishdash.scenario.survey.names import species_called
from fishdash.scenario.survey.rows import from_lists, unpack

_NO_RULE_IN_A_SURVEY = (
    'A survey takes only today\'s rule, as "baseline". To try a new one, add a "management" rule '
    'to its result["fishery"], and analyse that. On the command line, give --rules.'
)


def open_scenario(data: object) -> tuple[Scenario, list[str]]:
    """The scenario that a JSON object describes, and notes on how its rows were read, if any.

    Packed rows have been read already, unless nothing says which of their columns is the length.
    """
    lists = None
    if isinstance(data, Mapping) and isinstance(species := data.get("species"), str):
        data = {**data, "species": species_called(species) or species}
    match data:
        case {"model": "survey", "management": _}:
            raise ScenarioError([Problem(("management",), _NO_RULE_IN_A_SURVEY)])
        case {"model": "survey", "rows": Mapping() as written}:
            lists, data = written, without_rows(data)
    scenario = parse(data)
    if not isinstance(scenario, SurveyInputs):
        return scenario, []
    if lists is None and (scenario.columns.length or not scenario.rows):
        return scenario, []
    # Most scenarios need no reader, so `import fishdash` does not wait for one.
    from fishdash.tables.survey.lists import is_plainly_headed, read_lists

    if lists is None:
        rows = unpack(scenario.rows or "")
        if is_plainly_headed(scenario, rows):
            return scenario, []
    else:
        try:
            rows = from_lists(lists)
        except ScenarioError as error:
            problems = (Problem(("rows", *path), message) for path, message in error.problems)
            raise ScenarioError(problems) from None
    changes, notes = read_lists(scenario, rows)
    return parse(scenario.to_dict() | changes), notes


def without_rows(data: object) -> object:
    """For a scenario whose rows a table will replace: they must not settle how that is read."""
    if isinstance(data, Mapping) and data.get("model") == "survey":
        return {**data, "rows": None}
    return data


def cautions_among(notes: list[str]) -> list[str]:
    """The notes that tell of something left out, or in doubt."""
    return [note for note in notes if note.startswith(("Check:", "Not used:", "Passed over"))]
