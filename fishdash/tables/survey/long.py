"""Tables whose columns each have a role: a row for each fish, for a count of them, or for a net."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from fishdash.scenario.errors import ScenarioError, quote, shorten
from fishdash.scenario.survey.inputs import SurveyInputs
from fishdash.scenario.survey.rows import Coded, FishRows
from fishdash.scenario.units import SIZES
from fishdash.tables.column_roles import unit_in
from fishdash.tables.headings import Header, unit_of
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.sheets import listed
from fishdash.tables.survey import (
    codes,
    effort,
    glance,
    left_out,
    length_ranges,
    raising,
    row_units,
    spread_out,
)
from fishdash.tables.survey.across import CLASS, Across
from fishdash.tables.survey.as_written import (
    SECTIONS,
    blank_remarks,
    blank_rest_of_totals,
    blank_subtotals,
    blank_sums,
    fill_down,
    species_of_sections,
    titles_species,
    without_no_fish,
)
from fishdash.tables.survey.body import read_body
from fishdash.tables.survey.guesses import GROUP
from fishdash.tables.survey.hints import hints_from_headings
from fishdash.tables.survey.identity import ask_about_copies, count_each_fish_once
from fishdash.tables.survey.mixed import add_groups, some_rows
from fishdash.tables.survey.recurring import parts_of_names
from fishdash.tables.survey.roles import COLUMNS, with_named
from fishdash.tables.survey.table import Table, one_after_another, short_name, stacked
from fishdash.tables.survey.units import plain_unit, settle_units, unit_within
from fishdash.tables.survey.unused import UnusedColumns
from fishdash.tables.survey.values import MEASURES, Reader
from fishdash.tables.upload import Upload

_SIZED = "length", "weight"
_ONE_UNIT = "Put them all in one unit, or add a column that gives each row's unit."
_NUMBERED = "size class", "size group"
_DATES = "\0dates"
"""The key of the whole dates while they are among the columns. No heading has a NUL."""
_SHARED = "\0shared "
"""Likewise, the start of the key of each column that is read only to match fish by."""


def read_long(
    parts: Sequence[Part],
    header: Header,
    roles: dict[int, str],
    scenario: SurveyInputs,
    upload: Upload,
    usual_units: Mapping[str, str] = {},
    digits: int = 7,
    is_file: bool = True,
    across: Across | None = None,
    shared: Sequence[str] = (),
) -> Table:
    """Files or sheets with the same headings, as one table. `header` is that of the first.

    `usual_units`, by role, hold where neither the table nor the scenario gives a unit.
    Numbers keep so many significant `digits`. Rows that are not from a file have no way to answer
    a question about their cells. A row may have several fish or classes `across` it.
    With the words of headings that are `shared` with a table to be joined, a fish that has several
    rows is not yet counted once, since those columns may tell it from another.
    """
    part, *others = parts
    places = {role: at for at, role in roles.items() if role != GROUP}
    is_of_nets = not places.keys() & {"length", "age", "count"}
    if is_file and "length" in places:
        raising.ask_about_raising(part, roles)
    dated = places.get("date") if "set" in places else None
    if "date" in places and any("year" in part.heading(at).lower() for at in roles):
        part.choices[places["date"], "role"].suggest(UNUSED if dated is None else "date")
        del roles[places.pop("date")]
    is_unnamed = not any(heading for _, heading in scenario.columns)
    may_ask = "length" in places and is_unnamed
    has_others = any(each.value in (UNUSED, GROUP) for each in part.choices.values())
    sample = some_rows(header) if has_others and (is_unnamed or "set" in places) else []
    names_sets = {} if is_of_nets else parts_of_names(part, sample, roles)
    roles = roles | dict.fromkeys(names_sets, GROUP)
    for at in names_sets:
        part.choices[at, "role"].suggest(GROUP)
    sample = sample if is_unnamed else []
    row_units.ask_about_unit_columns(part, sample, roles)
    if is_file:
        left_out.ask_about_rows(part, sample, roles, list(scenario.filter))
        length_ranges.ask_about_ranges(part, sample)
    unused_columns = UnusedColumns(part, places["length"]) if may_ask else None
    if may_ask and not across:
        roles = roles | dict.fromkeys(add_groups(part, sample, roles), GROUP)
    words = {glance.words(cell): at for at, cell in enumerate(header.sheet.rows[header.row])}
    keys = {_SHARED + each: words[each] for each in shared if each in words}
    named: dict[int, str] = {}
    for at, role in roles.items():
        line = header.sheet.line(at)
        heading = "Year" if role == "date" else shorten(part.heading(at), 150) or line.capitalize()
        named[at] = f"{heading} ({line})" if heading in named.values() else heading
    stated = _stated_units(part, header, places)
    tables, about_cells = [], []
    for each in parts:
        own = header if each is part else glance.find_header(each, with_named(scenario)) or header
        if own.sheet.rows[own.row] != header.sheet.rows[header.row]:
            raise ScenarioError(
                f"Both {part.name} and {each.name} are chosen, but their headings differ."
            )
        each.sheet, each.top = own.sheet, own.row
        under = partial(_rows_under, part, own, upload, stated, digits, is_file)
        try:
            rows, said = under(roles, named, dated, keys, unused_columns)
            if unused_columns:
                so_far = Table(part, rows, {role: named[at] for role, at in places.items()})
                said += unused_columns.ask(so_far.column("length").numbers(), so_far.counts)
            blocks, names = [rows], [short_name(each)]
            for moved in across.others if across else ():
                more, about_more = under(
                    {moved.get(at, at): role for at, role in roles.items()},
                    {moved.get(at, at): heading for at, heading in named.items()},
                    None if dated is None else moved.get(dated, dated),
                    {},
                    None,
                )
                blocks.append(_only_rows_with(more, [named[at] for at in moved if at in named]))
                names.append(f"{names[0]}, from {own.sheet.line(min(moved.values()))}")
                said += [k for k in about_more if k not in said and not k.startswith("Filled in")]
        except ScenarioError as error:
            is_one = len(upload.sources) == 1 or upload.preview.open_choices
            raise (error if is_one else ScenarioError(f"In {each.name}: {error}")) from None
        for k, each_class in enumerate(across.classes if across else ()):
            column = Coded([each_class], np.ones(rows.length, np.intp))
            blocks[k] = blocks[k]._replace(columns={**blocks[k].columns, CLASS: column})
        rows = one_after_another(blocks, names) if across else rows
        tables.append(rows)
        about_cells += [f"{note} ({each.name})" if others else note for note in said]
    rows = stacked(tables, parts)
    columns = dict(rows.columns)
    headings = {role: named[at] for role, at in places.items() if role != "date"}
    if SECTIONS in columns:
        headings["species"] = SECTIONS
    ids = columns.pop(headings.pop("fish_id", ""), None)
    dates = columns.pop(_DATES, None)
    to_match = {key.removeprefix(_SHARED): columns.pop(key) for key in keys}
    table = Table(part, rows._replace(columns=columns), headings, ids=ids, dates=dates)
    table.shared, table.are_tags = to_match, bool(ids) and glance.is_tag(named[places["fish_id"]])
    table.names_sets = {named[at]: each for at, each in names_sets.items()}
    table.is_fork = left_out.are_fork_lengths(part, sample)
    table.notes = [
        f"Read {header.sheet.source}.",
        *listed("Check: these have the same headings, and are read too", [p.name for p in others]),
    ]
    given = {"length": scenario.length_unit, "weight": scenario.weight_unit}
    for role, unit in given.items():
        stated[role] = unit or stated.get(role) or usual_units.get(role, "")
    for role, (measure, _, whole) in raising.REMAINDERS.items():
        if role in places:
            raising.add_remainder(table, role)
            stated[measure] = whole
    for measure in (each for each in _SIZED if f"{each}_unit" in places):
        stated[measure] = row_units.to_one_unit(table, measure) or stated[measure]
    if "lift_date" in places:
        spread_out.add_nights(table)
    effort.complete_effort(table)
    if is_file and may_ask and "count" in places and "more" not in places:
        codes.ask_about_zero_counts(table, places["count"])
    if "weight" in places:
        raising.share_out_weights(table, places["weight"], is_file)
    if "more" in places:
        raising.add_to_counts(table)
    if not is_of_nets:
        raising.raise_counts(table)
    if places.keys() & length_ranges.ROLES:
        length_ranges.spread_over_ranges(table)
    if not shared:
        count_each_fish_once(table)
    if "length" in places:
        length, weight, age = (table.column(role).numbers() for role in (*_SIZED, "age"))
        if not (length > 0).any():
            first = header.sheet.place(header.row, places["length"])
            raise ScenarioError(f"There are no lengths under {first}.")
        sized = {role: places[role] for role in _SIZED if role in places}
        change = row_units.change_of_unit(table)
        table.notes += [f"Check: {change} Put them all in one unit."] if change else []
        doubt = f"{change} {_ONE_UNIT}" if change and may_ask and is_file else ""
        if glance.words(part.heading(places["length"])) in _NUMBERED and not stated["length"]:
            doubt = doubt or "If the size classes are only numbered, replace them by lengths."
        table.units, about_units = settle_units(part, sized, stated, length, weight, age, doubt)
        table.notes += about_units
    elif "weight" in places:
        choice = part.choose(
            "unit", {u: u for u in SIZES["mass"]}, stated["weight"], places["weight"]
        )
        if not choice.value:
            choice.insist(f"What is the unit of {quote(headings['weight'])}?")
        table.units["weight"] = choice.value
    if is_file and may_ask:
        codes.ask_about_ages(table, places.get("age"))
        ask_about_copies(table)
    if "other_length" in places:
        heading = part.heading(places["other_length"])
        spread_out.add_other_lengths(table, plain_unit("length", unit_in(heading, COLUMNS[0])))
    if "unmeasured" in places and not is_of_nets:
        spread_out.add_unmeasured(table)
    unused = [
        quote(part.heading(at)) if part.heading(at) else header.sheet.line(at)
        for at, flag in part.choices
        if at is not None and flag == "role" and at not in roles and at != dated
    ]
    table.notes += [
        *about_cells,
        *listed("Not used", unused, most=20),
        *hints_from_headings(part, roles),
    ]
    return table


def _only_rows_with(rows: FishRows, headings: list[str]) -> FishRows:
    """The rows that have a cell under any of these headings. The rest are blanked."""
    kept = np.any([rows.columns[heading].codes > 0 for heading in headings], axis=0)
    return rows._replace(
        columns={key: Coded(each.values, each.codes * kept) for key, each in rows.columns.items()}
    )


def _rows_under(
    part: Part,
    header: Header,
    upload: Upload,
    stated: dict[str, str],
    digits: int,
    is_file: bool,
    roles: dict[int, str],
    named: dict[int, str],
    dated: int | None,
    keys: dict[str, int],
    unused: UnusedColumns | None,
) -> tuple[FishRows, list[str]]:
    """The rows of one sheet, and notes on its cells. Units that it gives join those `stated`.

    The column `dated` is also read whole, and not only for its years. The `keys` are read as
    labels, whatever their roles.
    """
    sheet, places = header.sheet, {role: at for at, role in roles.items()}
    in_a_row = _row_of_units(header, places)
    is_headed_again = is_file and glance.heads_them_again(sheet, header.row)
    top = header.row + bool(in_a_row or is_headed_again)
    used = [*roles, *([] if dated is None or dated in roles else [dated])]
    used += [at for at in keys.values() if at not in used]
    see = unused.see if unused else None
    labels = [at for at, role in roles.items() if role in ("set", "species", "length")]
    may_have_sections = is_file and "length" in places and "species" not in places
    titled = titles_species(sheet, header.row) if may_have_sections else None
    used += [] if titled is None or titled in used else [titled]
    cells, passed = read_body(
        sheet, header.row, top + 1, used, upload.progress, places.get("length"), see, labels
    )
    sections = None if titled is None else species_of_sections(part, header, cells, titled)
    blankers = (blank_remarks, blank_subtotals, blank_sums) if is_file else ()
    blanked = [row for blank in blankers for row in blank(cells, roles)]
    blanked += blank_rest_of_totals(sheet, top + 1, passed, cells, roles)
    passed += [top] if is_headed_again and not in_a_row else []
    passed = sorted([*passed, *(top + 1 + row for row in blanked)])
    filled = fill_down(part, cells, roles if dated is None else {dated: "date", **roles}, is_file)
    reader = Reader(sheet, top, cells, upload.usual, digits)
    to_match = {key: reader.labels(at) for key, at in keys.items()}
    for column in (each for each in COLUMNS[:2] if each.key in places):
        in_cells = reader.without_unit(places[column.key], list(column.units))
        unit = plain_unit(column.key, in_cells) or in_a_row.get(column.key, "")
        if unit and stated.get(column.key) not in ("", None, unit):
            raise ScenarioError(
                f"The {column.key}s are said to be in both {stated[column.key]} and {unit}."
            )
        stated[column.key] = unit or stated.get(column.key, "")
    if "weight" in places and "length" in places:
        reader.without_thousands(places["weight"], places["length"])
    reader.weigh([at for at, role in roles.items() if role in MEASURES])
    columns = {named[at]: reader.column(at, role) for at, role in roles.items()} | to_match
    if is_file and {"species", "length"} <= places.keys():
        species, length = (named[places[role]] for role in ("species", "length"))
        columns[species] = without_no_fish(columns[species], columns[length])
    if sections:
        columns[SECTIONS] = sections
    if dated is not None:
        columns[_DATES] = reader.labels(dated)
    skipped = listed("Passed over as notes or totals", [f"row {row + 1:,}" for row in passed])
    return FishRows(columns, top + 2), [*reader.notes, *filled, *skipped, *sheet.notes]


def _stated_units(part: Part, header: Header, places: dict[str, int]) -> dict[str, str]:
    found = {}
    for column in COLUMNS[:2]:
        if (at := places.get(column.key)) is not None:
            spelt = dict(header.found.get(column.key, [])).get(at)
            found[column.key] = plain_unit(column.key, spelt or unit_in(part.heading(at), column))
            found[column.key] = found[column.key] or unit_within(column.key, part.heading(at))
    return found


def _row_of_units(header: Header, places: dict[str, int]) -> dict[str, str]:
    """The units in a second row of headings, if there is one."""
    sheet, row = header.sheet, header.row + 1
    found = {
        role: plain_unit(role, unit_of(str(sheet.cell(row, places[role]))))
        for role in _SIZED
        if role in places and row < len(sheet.rows)
    }
    return {role: unit for role, unit in found.items() if unit} if found.get("length") else {}
