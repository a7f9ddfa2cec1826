"""A survey's tables, each read by its shape, and joined into one set of rows."""

import re
from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

from fishdash.scenario.errors import Problem, ScenarioError, quote
from fishdash.scenario.survey.inputs import Columns, SurveyInputs
from fishdash.scenario.survey.names import species_called
from fishdash.scenario.survey.rows import MOST_KEPT_COLUMNS
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.survey import glance
from fishdash.tables.survey.across import fish_across
from fishdash.tables.survey.axes import age_in, lay_out
from fishdash.tables.survey.classes_across import ask_about_totals, classes_across, give_lengths
from fishdash.tables.survey.doubts import fish_per_bin
from fishdash.tables.survey.guesses import GROUP
from fishdash.tables.survey.identity import (
    complete_ids,
    count_each_fish_once,
    join_repeated_aged_fish,
)
from fishdash.tables.survey.joining import check_efforts, join_aged, join_effort, name_sets_by_date
from fishdash.tables.survey.left_out import leave_out_rows
from fishdash.tables.survey.long import read_long
from fishdash.tables.survey.nets import (
    caught_species,
    choose_roles_of_nets,
    columns_of_species,
    raise_by_species,
    raise_to_the_catch,
)
from fishdash.tables.survey.recurring import leave_sets_to_the_nets, settle_recurring_names
from fishdash.tables.survey.roles import by_fineness, choose_roles, with_named
from fishdash.tables.survey.shapes import OF_THE_CATCH, choose_shapes
from fishdash.tables.survey.table import SHEET, Table, as_one, stacked
from fishdash.tables.survey.wide import read_wide
from fishdash.tables.upload import Upload
from fishdash.tables.words import FISH_ID, NET, OF_ONE_FISH, SET

_KEY_ALONE = (
    "Check: the key's fish are taken as the whole catch. If they are a subsample, picked by length "
    "for ageing, add the table of all the lengths, or give this one the shape of aged fish."
)
_AGED_ALONE = (
    "Check: these aged fish are a subsample, and not the catch. They give growth, but no PSD, "
    "mortality or fitted lake. For those, add the table of all the lengths."
)


class _Context(NamedTuple):
    """What any table is read with.

    `links` has, by role, the words of each heading by which another table will be joined.
    `shared` has the words of all the headings that a table of aged fish shares with its catch.
    """

    scenario: SurveyInputs
    upload: Upload
    links: dict[str, str]
    shared: list[str]


def read_survey(scenario: SurveyInputs, upload: Upload) -> tuple[Table, bool | None]:
    """All the fish, and the scenario's `aged_only` for them."""
    shapes = choose_shapes(upload, scenario)
    catches, ageings = (
        [s for s in kind if s in shapes] for kind in (OF_THE_CATCH, ("aged", "key"))
    )
    for rivals in (catches, ageings):
        if len(rivals) > 1:
            one, other = (shapes[shape][0].name for shape in rivals[:2])
            raise ScenarioError(f"Both {one} and {other} are chosen, but their shapes differ.")
    shape = (catches or ageings)[0]
    parts = shapes[shape]
    totals, nets = _totals_and_nets(shapes.get("effort", []), scenario)
    aged = shapes[ageings[0]] if catches and ageings else []
    set_heading = _shared_heading(parts[0], nets[0], scenario, "set") if nets else ""
    id_heading = _shared_heading(parts[0], aged[0], scenario, "fish_id") if aged else ""
    links = {"set": set_heading, "fish_id": id_heading}
    shared = _shared_words(parts[0], aged[0], scenario) if aged and id_heading else []
    table = _read(parts, shape, _Context(scenario, upload, links, shared))
    aged_fish = None
    if aged:
        own = _for_another_table(scenario, aged[0])
        aged_fish = _read(aged, ageings[0], _Context(own, upload, {"fish_id": id_heading}, shared))
    if aged_fish and shared:
        complete_ids(table, aged_fish)
        count_each_fish_once(table)
        count_each_fish_once(aged_fish)
    if aged_fish:
        leave_out_rows(aged_fish, aged[0])
    for each in totals:
        _raise_to_totals(table, each, set_heading, scenario, upload)
    if nets:
        table = _with_effort(table, nets, set_heading, scenario, upload)
    _settle_sets(table)
    # Ages that are matched by length alone must not go to fish that are then left out.
    early = parts if aged_fish and not (aged_fish.ids or "set" in aged_fish.headings) else []
    for part in early:
        leave_out_rows(table, part)
    if aged_fish:
        join_aged(table, aged_fish, ageings[0] == "key")
    elif shape == "fish" and not any(heading for _, heading in scenario.columns):
        join_repeated_aged_fish(table)
    for part in nets if early else (*parts, *nets):
        leave_out_rows(table, part)
    sheets = table.groups[SHEET].texts if SHEET in table.groups else []
    if len({species_called(name.partition(".")[0]) for name in sheets} - {None}) > 1:
        table.headings.setdefault("species", SHEET)
    if SHEET not in scenario.filter:
        settle_recurring_names(table)
    _make_room(table, scenario)
    shape_choices = (each.choices.get((None, "role")) for each in upload.preview.parts)
    if any(each and each.value == UNUSED and not each.chosen for each in shape_choices):
        table.notes.append("If an unused table has ages or nets, give it the shape aged or effort.")
    for role, heading in scenario.columns if aged or nets else ():
        if heading and role not in (*table.headings, "fish_id", "length_unit"):
            raise ScenarioError([Problem(("columns", role), f"No table has {quote(heading)}.")])
    return table, None if aged else _is_aged_only(table, shape, scenario)


def _make_room(table: Table, scenario: SurveyInputs) -> None:
    """Past the limit on columns, groups with a single value give way, the last of them first."""
    columns, filtered = dict(table.rows.columns), set(map(str.casefold, scenario.filter))
    spare = [
        heading
        for heading, column in table.groups.items()
        if len(column.values) < 2 and heading.casefold() not in filtered
    ]
    while spare and len(columns) > MOST_KEPT_COLUMNS:
        table.notes.append(f"To make room, {quote(spare[-1])} is left out. It has only one value.")
        del columns[spare.pop()]
    table.rows = table.rows._replace(columns=columns)


def _read(parts: Sequence[Part], shape: str, context: _Context) -> Table:
    """A tally or key that has one column of counts is read as rows of fish are."""
    scenario, upload = context.scenario, context.upload
    header = glance.find_header(parts[0], with_named(scenario))
    if shape == "tally" and (across := classes_across(header)):
        _, roles = choose_roles(parts[0], scenario, context.links, False, across)
        ask_about_totals(parts[0], across)
        table = read_long(parts, across.header, roles, scenario, upload, across=across)
        give_lengths(table, across, scenario.length_unit)
        return table
    layout = lay_out(parts[0], header)
    has_ages = "age" in layout.named.values()
    ages = [at for at in layout.count_columns if age_in(layout.heading(at)) is not None]
    if shape == "aged" and not has_ages and layout.axis_role == "length" and len(ages) > 1:
        shape = "key"
    is_long = has_ages or (shape == "tally" and layout.lone_count is not None)
    if shape in ("fish", "across", "aged") or (is_long and shape != "lengths"):
        return as_one([_read_alike(each, shape, context) for each in _alike(parts, scenario)])
    first, *others = tables = [read_wide(part, shape, scenario, upload) for part in parts]
    for other in others:
        if (other.headings, other.units) != (first.headings, first.units):
            names = f"{first.part.name} and {other.part.name}"
            raise ScenarioError(
                f"{names} differ in their headings or units, so cannot be one table."
            )
        first.notes += [f"{note} ({other.part.name})" for note in other.notes]
    first.rows = stacked([each.rows for each in tables], parts)
    return first


def _read_alike(parts: Sequence[Part], shape: str, context: _Context) -> Table:
    """Tables with the same headings, whose columns each have a role."""
    scenario, upload, links, shared = context
    across, columns = None, with_named(scenario)
    if shape == "across":
        across = fish_across(glance.find_header(parts[0], columns), columns)
        if not across:
            raise ScenarioError(
                f"For several fish in each row, {parts[0].name} needs a heading such as Length "
                "over each column of lengths."
            )
    header, roles = choose_roles(parts[0], scenario, links, needs_length=False, across=across)
    if not across:
        return read_long(parts, header, roles, scenario, upload, shared=shared)
    for at, role in roles.items():
        if role in ("count", "weight", "age") and at not in across.others[0]:
            heading = quote(parts[0].heading(at))
            question = f"{heading} comes once in a row. Is it the {role} for each length there?"
            parts[0].choices[at, "role"].insist(question, role, UNUSED)
    table = read_long(parts, header, roles, scenario, upload, across=across)
    table.notes.append(f"Each row holds up to {len(across.others) + 1} fish, and all are read.")
    return table


def _headings(part: Part, scenario: SurveyInputs) -> list[str]:
    if not (header := glance.find_header(part, with_named(scenario))):
        return []
    part.sheet, part.top = header.sheet, header.row
    return [part.heading(at) for at in range(len(header.sheet.rows[header.row]))]


def _alike(parts: Sequence[Part], scenario: SurveyInputs) -> list[list[Part]]:
    """In groups that have the same headings."""
    alike: dict[tuple[str, ...], list[Part]] = {}
    for part in parts:
        alike.setdefault(tuple(_headings(part, scenario)), []).append(part)
    return list(alike.values())


def _totals_and_nets(
    parts: Sequence[Part], scenario: SurveyInputs
) -> tuple[list[list[Part]], list[Part]]:
    """A database may keep each net's catch by species in one table, and its effort in another."""
    *totals, nets = sorted(
        _alike(parts, scenario), key=lambda each: caught_species(each[0]) is None
    ) or [[]]
    return totals, nets


def _shared_words(catch: Part, other: Part, scenario: SurveyInputs) -> list[str]:
    """The words of each heading that both tables have."""
    own = set(map(glance.words, _headings(catch, scenario))) - {""}
    return [each for each in map(glance.words, _headings(other, scenario)) if each in own]


def _shared_heading(catch: Part, other: Part, scenario: SurveyInputs, role: str) -> str:
    """The words of the heading by which two tables are joined. Empty if there is none."""
    own, others = _headings(catch, scenario), _headings(other, scenario)
    for part, headings in ((catch, own), (other, others)):
        named = getattr(scenario.columns, role)
        given = [
            at
            for at, each in enumerate(headings)
            if role == part.given("role", at) or each == named
        ]
        if given:
            return glance.words(headings[by_fineness(part, given)[-1]])
    shared = _shared_words(catch, other, scenario)
    if role == "fish_id":
        header = glance.find_header(other, with_named(scenario))
        is_needed = header and "length" not in header.found
        likely = [*filter(OF_ONE_FISH.fullmatch, shared), *filter(FISH_ID.search, shared)]
        # A survey's or a net's number stays the same down many rows.
        cells = {each: glance.under(other.sheet, other.top, each) for each in likely}
        likely = [each for each in likely if glance.share_changing(cells[each]) > 0.2]
        return likely[0] if is_needed and likely else ""
    if not any(map(SET.fullmatch, shared)) and all(
        any(NET.fullmatch(glance.words(each)) for each in headings) for headings in (own, others)
    ):
        return ""

    def fitness(words: str) -> tuple[bool, int, bool]:
        """The best column has values that match, and names the most sets."""
        used, listed = (glance.under(each.sheet, each.top, words) for each in (catch, other))
        return glance.are_among(used, listed), len(set(listed)), words.endswith(" id")

    # Sets that are misspelt must be told of, and not joined by their date or lake instead.
    named_sets = list(filter(SET.fullmatch, shared))
    ids = [each for each in shared if each.endswith(" id") and fitness(each)[0]]
    is_known = named_sets and max(map(fitness, named_sets))[0]
    undated = [each for each in shared if "date" not in each.split()] or shared
    return max((named_sets + ids if is_known else named_sets) or undated, key=fitness, default="")


def _for_another_table(scenario: SurveyInputs, part: Part) -> SurveyInputs:
    """The scenario, less the headings that only the catch has."""
    known = {each.casefold() for each in _headings(part, scenario)}
    columns = {role: each for role, each in scenario.columns if each and each.casefold() in known}
    wanted = {key: each for key, each in scenario.filter.items() if key.casefold() in known}
    return scenario.model_copy(update={"columns": Columns(**columns), "filter": wanted})


def _raise_to_totals(
    table: Table,
    nets: list[Part],
    set_heading: str,
    scenario: SurveyInputs,
    upload: Upload,
    has_effort: bool = False,
) -> tuple[Table, bool]:
    """Raise the fish to any totals in a table of nets. Give that table, and if it is by species."""
    if "set" not in table.headings:
        raise ScenarioError(
            f"To be joined to {nets[0].name}, a column of {table.part.name} needs the role "
            "set, which names each net or run."
        )
    header, roles = choose_roles_of_nets(
        nets[0], scenario, set_heading, has_effort, list(table.when_and_where)
    )
    of_species = columns_of_species(nets[0], table, scenario.species)
    listed = read_long(nets, header, roles | dict.fromkeys(of_species, GROUP), scenario, upload)
    raise_by_species(table, listed, of_species)
    by_species = "species" in listed.headings
    raise_to_the_catch(table, listed)
    return listed, by_species


def _with_effort(
    table: Table, nets: list[Part], set_heading: str, scenario: SurveyInputs, upload: Upload
) -> Table:
    """A table that was only guessed to list the nets is left out if it cannot be joined."""
    choice, joined = nets[0].choices[None, "role"], copy(table)
    joined.headings, joined.notes = dict(table.headings), list(table.notes)
    joined.names_sets = dict(table.names_sets)
    try:
        listed, by_species = _raise_to_totals(joined, nets, set_heading, scenario, upload, True)
        leave_sets_to_the_nets(joined, listed)
        join_effort(joined, listed, by_species)
        if any(each.value == "one_each" and not each.chosen for each in nets[0].choices.values()):
            joined.notes.append(f"Check: if {nets[0].name} has an effort, give it that role.")
    except ScenarioError as error:
        answers = {answer for each in nets[0].open_choices for answer in each.answers}
        if choice.chosen or len(upload.files) > 1 or (answers and "effort" not in answers):
            raise
        choice.suggest(UNUSED)
        table.notes.append(f"Check: {nets[0].name} is not joined to the fish. {error}")
        table.headings.pop("set", None)
        return table
    return joined


def _settle_sets(table: Table) -> None:
    """Guessed sets are given up if their efforts do not agree, or if they are all one run."""
    name_sets_by_date(table)
    is_chosen = any(c.chosen and c.value in ("set", "effort") for c in table.part.choices.values())
    is_guessed = not is_chosen and "effort" not in table.headings
    # A column that says "run 1" of every site names no site.
    is_a_run = re.match("run|bout", glance.words(table.headings.get("set", "")))
    if is_guessed and is_a_run and table.count_sets() == 1:
        heading = quote(table.headings.pop("set"))
        table.notes.append(f"{heading} is the same in every row, so is not taken to name a net.")
    try:
        check_efforts(table)
    except ScenarioError as error:
        if is_chosen:
            raise
        heading = table.headings.pop("effort")
        del table.headings["set"]
        table.rows = table.without(heading).rows
        table.notes.append(f"Check: {quote(heading)} is not used as the effort. {error}")


def _is_aged_only(table: Table, shape: str, scenario: SurveyInputs) -> bool | None:
    choice = table.part.choices[None, "role"]
    if shape == "aged" or (scenario.aged_only and not (choice.chosen and shape == "fish")):
        table.notes.append(_AGED_ALONE)
        return True
    if scenario.aged_only is not None:
        return False
    if shape == "key" and (table.column("age").codes >= (table.column("length").codes > 0)).all():
        table.notes.append(_KEY_ALONE)
    elif not choice.chosen and (found := fish_per_bin(table)):
        choice.insist(
            f"All of these fish are aged, and many {found[1]:g} mm bins have just {found[0]} of "
            "them. Are they a subsample picked for ageing (aged), or the whole catch (fish)?",
            "aged",
            "fish",
        )
    return None
