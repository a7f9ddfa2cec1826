"""What each column of a survey is taken for."""

import re
from collections.abc import Iterable, Mapping
from typing import NoReturn

from fishdash.scenario.errors import Problem, ScenarioError, quote
from fishdash.scenario.survey.choosing import same_among, some_of
from fishdash.scenario.survey.inputs import SurveyInputs
from fishdash.scenario.survey.rows import MOST_KEPT_COLUMNS, as_text
from fishdash.tables.cells import is_gap
from fishdash.tables.column_roles import filled_columns
from fishdash.tables.headings import Column, Header, known, lacking
from fishdash.tables.preview import NOT_USED, UNUSED, Choice, Part, ask_among
from fishdash.tables.survey import (
    effort,
    glance,
    length_ranges,
    look_alikes,
    raising,
    row_units,
    spread_out,
)
from fishdash.tables.survey.across import Across
from fishdash.tables.survey.doubts import ask_about_columns
from fishdash.tables.survey.guesses import (
    GROUP,
    first_cells,
    guess_by_words,
    guess_groups,
    guess_loosely,
    guess_nets,
)
from fishdash.tables.survey.left_out import rule_options
from fishdash.tables.survey.species import (
    numbers_specimens,
    share_known,
    spells_out,
)
from fishdash.tables.survey.table import SHEET
from fishdash.tables.words import (
    FISH_WEIGHTS,
    LENGTH_CLASS,
    LENGTHS,
    OF_MANY_LENGTHS,
    SET,
    YEARS,
    plain,
)

COLUMNS = [
    known("survey length", LENGTHS),
    known("survey weight", FISH_WEIGHTS, required=False),
    known("survey age", YEARS, required=False),
    known("survey maturity", required=False),
    known("survey count", required=False),
    known("species", required=False),
    known("date", required=False),
]

OPTIONS = {each.key: each.key.capitalize() for each in COLUMNS}
OPTIONS |= {
    "date": "Date, for its year",
    "set": "Net or run",
    "effort": "Effort of the net or run",
}
OPTIONS |= {"fish_id": "Fish's own number"} | row_units.ROLES
OPTIONS |= raising.ROLES | spread_out.ROLES | effort.ROLES | length_ranges.ROLES
_ROLES = list(OPTIONS)
OPTIONS |= {
    raising.BATCH_WEIGHT: "Weight of all the fish in the row",
    GROUP: "To pick fish by",
    **NOT_USED,
}


def with_named(scenario: SurveyInputs) -> list[Column]:
    """The columns, which also answer to the headings that the scenario gives."""
    named = {role: heading for role, heading in scenario.columns if heading}
    return [
        Column((each.key, plain(named[each.key].lower().partition("(")[0])), each.units)
        if each.key in named
        else each
        for each in COLUMNS
    ]


def role_choices(part: Part, places: Iterable[int], options: dict[str, str]) -> dict[int, Choice]:
    """Each column may also have a role that leaves out rows, such as `without:N`."""
    return {
        at: part.choose("role", options | rule_options([part.given("role", at)]), UNUSED, at)
        for at in places
    }


def choose_roles(
    part: Part,
    scenario: SurveyInputs,
    links: Mapping[str, str] = {},
    needs_length: bool = True,
    across: Across | None = None,
) -> tuple[Header, dict[int, str]]:
    """The headings, and each used column's role. A scenario that names some is asked no more.

    `links` has, by role, the words of each heading by which another table will be joined. The
    scenario may then name columns that only that table has. With several fish `across` each row,
    only the first one's columns get a role.
    """
    if not (header := across.header if across else glance.find_header(part, with_named(scenario))):
        raise lacking(None, (), COLUMNS)
    sheet, top = part.sheet, part.top = header.sheet, header.row
    filled = filled_columns(sheet, top)
    for at in across.later_columns if across else ():
        filled.pop(at, None)
    choices = role_choices(part, filled, OPTIONS)
    headings = [as_text(cell) for cell in sheet.rows[top]]
    tables = [each for each in part.preview.parts if each is not part and not each.is_unused]
    is_joined = _any_unlike(tables, part, scenario)
    added = ("year", SHEET.casefold()) if tables else ("year",)

    def is_own(heading: str) -> bool:
        """And not that of a table to be joined, or one that the import adds for years or sheets."""
        is_elsewhere = is_joined or heading.casefold().removesuffix(" name") in added
        return not is_elsewhere or bool(same_among(heading, headings))

    named = {
        role: _place(heading, headings, ("columns", role))
        for role, heading in scenario.columns
        if heading and role in _ROLES and is_own(heading)
    }
    filtered = [
        _place(each, headings, ("filter", each)) for each in scenario.filter if is_own(each)
    ]
    taken = {at for at, choice in choices.items() if choice.chosen} | set(named.values())
    questions = []
    for role in _ROLES:
        guessed = [at for at, _ in header.found.get(role, []) if at not in taken]
        if role == "species":
            guessed = [at for at in guessed if not numbers_specimens(sheet, top, at)]
            spare = [at for at in filled if at not in (*taken, *guessed)]
            guessed += [at for at in spare if guessed and spells_out(sheet, top, at, guessed[0])]
        if role == "length" and not sheet.more_rows and any(filled.values()):
            has_cells = [at for at in guessed if _has_lengths(part, at)]
            others = [at for at in filled if filled[at] and "len" in part.heading(at).lower()]
            forks = [at for at in others if glance.words(part.heading(at)).startswith("fork len")]
            guessed = has_cells or forks or ([] if others else guessed)
        if role == "length" and len(guessed) == 1:
            guessed += look_alikes.rivals_for_length(part, guessed[0], set(filled) - taken)
        if role == "maturity":
            guessed = [at for at in guessed if not look_alikes.are_measured(part, at)]
        exact = [at for at in guessed if not LENGTH_CLASS.match(plain(part.heading(at)))]
        guessed = exact or guessed
        if named and len(guessed) > 1 and role not in ("length", "species"):
            guessed = []
        chosen = [
            at
            for at, each in choices.items()
            if each.chosen and raising.plain_role(each.value) == role
        ]
        if len(chosen) > 1 and role != "set":
            raise ScenarioError(f"Two columns are chosen as the {role}. Only one can be.")
        places = chosen or ([named[role]] if role in named else guessed)
        if len(places) > 1 and role == "species":
            places = [max(places, key=lambda at: (at in filtered, share_known(sheet, top, at)))]
        if len(places) > 1 and role in ("date", "set"):
            places = places[:1]
        for at in places:
            choices[at].suggest(role)
        if len(places) > 1:
            both = " and ".join(quote(headings[at]) for at in places[:2])
            questions.append((places, role, f"Both {both} could be the {role}. Which is meant?"))
    for places, role, question in questions:
        for at in places:
            choices[at].ask(question, role)
    if not any(each.value == "length" or "length" in each.answers for each in choices.values()):
        # With no other length, a range starts at its shortest.
        for each in (each for each in choices.values() if each.value == "shortest"):
            each.value = "length"
    guess_by_words(part, filled, links)
    if not named:
        look_alikes.pass_over_a_total(part, filled)
    if "set" in links and not named:
        guess_nets(part, [at for at in filled if at not in filtered])
    guess_loosely(part, [at for at in filled if at not in filtered], filled, ask=not named)
    guess_groups(part, filtered, filled)
    if not named:
        ask_about_columns(part, sheet, top, filled)
    given = {each.value for each in choices.values()}
    if not questions and "length" not in given and not (across and across.classes):
        unsure = [each for at, each in choices.items() if filled[at] and each.value == UNUSED]
        is_by_age = "age" in given and ("fish_id" in given or all(each.chosen for each in unsure))
        if needs_length or not (is_by_age or (named.keys() >= {"age", "count"})):
            _ask_for_lengths(part, unsure, "age" in given)
    if "effort" in given and "set" not in given:
        free = (each for each in choices.values() if each.value in (UNUSED, GROUP))
        ask_among(free, "Which column names the net or run that each effort belongs to?", "set")
    part.preview.settle()
    roles = roles_chosen(part, choices)
    if len(roles) >= MOST_KEPT_COLUMNS:
        groups = some_of([part.heading(at) for at in roles if roles[at] == GROUP])
        raise ScenarioError(
            f"At most {MOST_KEPT_COLUMNS - 1} columns can be used. Leave some out. Those that only "
            f"pick fish are: {groups}."
        )
    return header, roles


def _any_unlike(others: list[Part], part: Part, scenario: SurveyInputs) -> bool:
    assert part.sheet
    headers = (glance.find_header(each, with_named(scenario)) for each in others)
    own = part.sheet.rows[part.top or 0]
    return any(not each or each.sheet.rows[each.row] != own for each in headers)


def _has_lengths(part: Part, at: int) -> bool:
    """A column that is empty but for its unit, in a row under the headings, has none."""
    first, *rest = first_cells(part, at) or [""]
    return not all(map(is_gap, rest)) or glance.number(first) >= 0


def roles_chosen(part: Part, choices: Mapping[int, Choice]) -> dict[int, str]:
    """Of several columns that together name the sets, all but one are read as groups."""
    roles = {at: raising.plain_role(c.value) for at, c in choices.items() if c.value != UNUSED}
    *others, _ = by_fineness(part, [at for at in roles if roles[at] == "set"]) or [0]
    return roles | dict.fromkeys(others, GROUP)


def by_fineness(part: Part, places: Iterable[int]) -> list[int]:
    """Columns of names, with the one most like a net's own name last."""

    def fineness(at: int) -> tuple[bool, int]:
        return bool(SET.fullmatch(glance.words(part.heading(at)))), len(set(first_cells(part, at)))

    return sorted(places, key=fineness)


def _ask_for_lengths(part: Part, unsure: list[Choice], has_ages: bool) -> NoReturn:
    """A summary has none to ask for, though one by age can still be read as a tally by age."""
    headings = [part.heading(at) for at, _ in part.choices if at is not None]
    numeric = [
        part.heading(at) for (at, _), c in part.choices.items() if at is not None and c in unsure
    ]
    summary = next((each for each in numeric if OF_MANY_LENGTHS.match(plain(each))), "")
    if part.sheet and not re.search(r"mean|avg|average|median", plain(" ".join(headings))):
        length_ranges.ask_about_ranges(part, part.sheet.rows[(part.top or 0) + 1 :])
    if not summary:
        question = "No heading is a usual one for length. Which column holds the lengths?"
        ask_among(unsure, question, "length")
    message = (
        f"This table is a summary: {quote(summary)} describes many fish at once. Sizes, PSD and "
        "growth need each fish's length, or a tally by length."
    )
    if has_ages:
        ask_among(
            unsure, f"{message} For mortality alone, choose the count and leave out the rest."
        )
    raise ScenarioError(
        f"{message} Import the table that it was made from. Or, if some rows have one fish's "
        "length, give that column the role length."
    )


def _place(wanted: str, headings: list[str], path: tuple[str, str]) -> int:
    if not (found := same_among(wanted, headings)):
        known_ones = some_of([each for each in headings if each], 30)
        raise ScenarioError(
            [Problem(path, f"There is no column {quote(wanted)}, only {known_ones}.")]
        )
    return found[0]
