"""What each column of a survey is taken for."""

import re

from fishdash.scenario.errors import Problem, ScenarioError, quote
from fishdash.scenario.survey.choosing import same_among, some_of
from fishdash.scenario.survey.inputs import SurveyInputs
from fishdash.scenario.survey.names import species_called
from fishdash.scenario.survey.rows import MOST_KEPT_COLUMNS, as_text
from fishdash.tables.cells import is_name, is_number
from fishdash.tables.column_roles import filled_columns
from fishdash.tables.headings import Column, Header, known, lacking, likely_header
from fishdash.tables.preview import NOT_USED, UNUSED, Part, ask_among
from fishdash.tables.words import FISH_WEIGHTS, LENGTHS, SURVEY_GROUPS, SURVEY_HINTS, YEARS, plain

COLUMNS = [
    known("survey length", LENGTHS),
    known("survey weight", FISH_WEIGHTS, required=False),
    known("survey age", YEARS, required=False),
    known("survey maturity", required=False),
    known("survey count", required=False),
    known("species", required=False),
    known("date", required=False),
]
GROUP = "group"

_OPTIONS = {each.key: each.key.capitalize() for each in COLUMNS}
_OPTIONS |= {"date": "Date, for its year", GROUP: "To pick fish by", **NOT_USED}
_MOST_GUESSED_GROUPS, _MOST_GUESSED_VALUES = 7, 12
_MAYBE_COUNT = "n", "number", "num", "no"


def with_named(scenario: SurveyInputs) -> list[Column]:
    """The columns, which also answer to the headings that the scenario gives."""
    named = {role: heading for role, heading in scenario.columns if heading}
    return [
        Column((each.key, plain(named[each.key].lower().partition("(")[0])), each.units)
        if each.key in named
        else each
        for each in COLUMNS
    ]


def choose_roles(part: Part, scenario: SurveyInputs) -> tuple[Header, dict[int, str]]:
    """The headings, and each used column's role. A scenario that names some is asked no more."""
    if not (header := likely_header(part.sheets, with_named(scenario))):
        raise lacking(None, (), COLUMNS)
    sheet, top = part.sheet, part.top = header.sheet, header.row
    filled = filled_columns(sheet, top)
    choices = {at: part.choose("role", _OPTIONS, UNUSED, at) for at in filled}
    headings = [as_text(cell) for cell in sheet.rows[top]]
    named = {
        role: _place(heading, headings, ("columns", role))
        for role, heading in scenario.columns
        if heading
    }
    filtered = [_place(heading, headings, ("filter", heading)) for heading in scenario.filter]
    taken = {at for at, choice in choices.items() if choice.chosen} | set(named.values())
    questions = []
    for role in (each.key for each in COLUMNS):
        guessed = [at for at, _ in header.found.get(role, []) if at not in taken]
        if named and len(guessed) > 1 and role not in ("length", "species"):
            guessed = []
        chosen = [at for at, each in choices.items() if each.chosen and each.value == role]
        if len(chosen) > 1:
            raise ScenarioError(f"Two columns are chosen as the {role}. Only one can be.")
        places = chosen or ([named[role]] if role in named else guessed)
        if len(places) > 1 and role in ("species", "date"):
            places = places[:1]
        for at in places:
            choices[at].suggest(role)
        if len(places) > 1:
            both = " and ".join(quote(headings[at]) for at in places[:2])
            questions.append((places, role, f"Both {both} could be the {role}. Which is meant?"))
    for places, role, question in questions:
        for at in places:
            choices[at].ask(question, role)
    _guess_loosely(part, filled, ask=not named)
    _guess_groups(part, filtered, filled)
    if not named and not any(each.value == "count" for each in choices.values()):
        _ask_about_counts(part, filled)
    if not questions and not any(each.value == "length" for each in choices.values()):
        unsure = [each for at, each in choices.items() if filled[at] and each.value == UNUSED]
        ask_among(unsure, "No heading is a usual one for length. Which column holds the lengths?")
    part.preview.settle()
    roles = {at: each.value for at, each in choices.items() if each.value != UNUSED}
    if len(roles) >= MOST_KEPT_COLUMNS:
        raise ScenarioError(f"At most {MOST_KEPT_COLUMNS - 1} columns can be used. Leave some out.")
    return header, roles


def _place(wanted: str, headings: list[str], path: tuple[str, str]) -> int:
    if not (found := same_among(wanted, headings)):
        known_ones = some_of([each for each in headings if each], 30)
        raise ScenarioError(
            [Problem(path, f"There is no column {quote(wanted)}, only {known_ones}.")]
        )
    return found[0]


def _first_cells(part: Part, at: int) -> list[str | float]:
    assert part.sheet
    rows = range((part.top or 0) + 1, min(len(part.sheet.rows), 500))
    return [cell for row in rows if (cell := part.sheet.cell(row, at)) != ""]


def _guess_loosely(part: Part, filled: dict[int, bool], ask: bool) -> None:
    """For a role that no heading names outright. Species are known by their names too."""
    for role, words in SURVEY_HINTS.items():
        choices = {at: part.choices[at, "role"] for at in filled}
        if any(each.value == role or role in each.answers for each in choices.values()):
            continue
        for at, choice in choices.items():
            if choice.value != UNUSED or choice.chosen:
                continue
            cells = {str(cell) for cell in _first_cells(part, at)} if role == "species" else set()
            known_ones = sum(bool(species_called(cell)) for cell in cells)
            if not (
                re.search(rf"\b({words})\b", plain(part.heading(at))) or 2 * known_ones > len(cells)
            ):
                continue
            if role in ("species", "date"):
                choice.suggest(role)
            elif ask and filled[at]:
                choice.ask(f"Is {quote(part.heading(at))} the {role} of each fish?", role, UNUSED)
            break


def _guess_groups(part: Part, filtered: list[int], filled: dict[int, bool]) -> None:
    """Those in the filter, then those with a usual heading, then others of a few words."""
    free = [at for at in filled if part.choices[at, "role"].value == UNUSED and part.heading(at)]
    usual = [at for at in free if SURVEY_GROUPS.search(plain(part.heading(at)))]
    worded = [
        at
        for at in free
        if not filled[at]
        and 1 < len(set(filter(is_name, cells := _first_cells(part, at)))) <= _MOST_GUESSED_VALUES
        and len(cells) > 3 * len(set(cells))
    ]
    guessed = list(dict.fromkeys([*usual, *worded]))[:_MOST_GUESSED_GROUPS]
    for at in {*filtered, *guessed} & set(free):
        part.choices[at, "role"].suggest(GROUP)


def _ask_about_counts(part: Part, filled: dict[int, bool]) -> None:
    """A column headed "Number" may count the fish, or only number them."""
    for at in filled:
        choice, cells = part.choices[at, "role"], _first_cells(part, at)
        is_vague = choice.value == UNUSED and plain(part.heading(at)) in _MAYBE_COUNT
        if is_vague and filled[at] and len(set(filter(is_number, cells))) < len(cells):
            question = f"Does {quote(part.heading(at))} give the count of fish in each row?"
            choice.ask(question, "count", UNUSED)
