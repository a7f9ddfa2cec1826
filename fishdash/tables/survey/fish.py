"""A survey's table: reading it, and writing it back."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from fishdash.scenario.errors import ScenarioError, quote, shorten
from fishdash.scenario.survey.choosing import Chosen, same_among, some_of
from fishdash.scenario.survey.inputs import POOLED, SurveyInputs
from fishdash.scenario.survey.names import species_mismatch
from fishdash.scenario.survey.pooling import kind_of
from fishdash.scenario.survey.result import SurveyScenario
from fishdash.scenario.survey.rows import FishRows, pack, unpack
from fishdash.scenario.survey.sets import tells_sets_apart
from fishdash.tables.species_codes import with_species_named
from fishdash.tables.survey.glance import words
from fishdash.tables.survey.joining import check_efforts
from fishdash.tables.survey.left_out import leave_out_rows
from fishdash.tables.survey.long import read_long
from fishdash.tables.survey.reading import read_survey
from fishdash.tables.survey.roles import choose_roles
from fishdash.tables.survey.shapes import tables_of_fish
from fishdash.tables.survey.table import Table
from fishdash.tables.survey.understood import is_fork_length, summary, understood
from fishdash.tables.upload import Reading, Upload
from fishdash.tables.write import Columns

_BLANK = SurveyInputs(format=1, model="survey")
_SETTINGS_STAY = (
    "Check: the columns are as before, so the species, today's rule and the other settings stay."
)
_NO_SPECIES = (
    "The species is not known, so there is no PSD or relative weight. Name it in the scenario, as "
    'in "species": "Walleye".'
)
_STANDARD_LENGTHS = (
    "Check: these are standard lengths, but size classes and standard weights are for total "
    "length. Until you convert them, PSD is too low and relative weight too high."
)
_FORK_LENGTHS = (
    "Check: these are fork lengths, but size classes and standard weights are for total length. "
    "Until you give a conversion (fork_to_total), PSD is too low and relative weight too high."
)


def read_fish(scenario: SurveyInputs, upload: Upload) -> Reading:
    """The scenario's `columns`, units and `filter` say how. Several species must be picked from."""
    table, changes, notes = _read_tables(scenario, upload)
    changes["rows"] = pack(table.rows)
    changes |= choose_species(scenario, table.rows, table.headings, notes)
    species = changes.get("species", scenario.species)
    kinds = table.column("species").texts
    is_one = len(kinds) < 2 or bool(changes.get("filter"))
    if is_one and not species and not scenario.size_classes() and "length" in table.headings:
        notes.append(_NO_SPECIES)
        if not kinds and any(len(v.values) > 1 and not kind_of(k) for k, v in table.groups.items()):
            notes.append("If a column holds several species, give it the role species instead.")
        if re.search(r"trout|\b(bnt|rbt)\b", " ".join(kinds).casefold()):
            notes.append('Brown and rainbow trout need "(lentic)" or "(lotic)" after the name.')
    upload.preview.understood = understood(table, species)
    return changes, notes


def read_new_fish(scenario: SurveyInputs, upload: Upload) -> Reading:
    """For a page. Its settings stay only for a file with the same columns, such as a mended one."""
    table, changes, notes = _read_tables(_BLANK, upload)
    heading = table.headings.get("species")
    rows = table.rows = with_species_named(table.rows, heading, upload.preview, notes)
    changes["rows"] = pack(rows)
    changes["name"] = shorten(changes["source"].rpartition(".")[0] or changes["source"], 200)
    with suppress(ScenarioError):
        if scenario.rows and list(unpack(scenario.rows).columns) == list(rows.columns):
            SurveyScenario.check(scenario.to_dict() | changes | {"left_out": []}).run()
            upload.preview.understood = understood(table, scenario.species)
            return changes | {"left_out": []}, [*notes, _SETTINGS_STAY]
    units = "imperial" if changes["length_unit"] == "in" else "metric"
    changes = dict.fromkeys(scenario.to_dict()) | _BLANK.to_dict() | changes | {"units": units}
    changes |= choose_species(_BLANK, rows, changes["columns"], notes, pick=True)
    upload.preview.understood = understood(table, changes.get("species"))
    return changes, notes


def _read_tables(scenario: SurveyInputs, upload: Upload) -> tuple[Table, dict[str, Any], list[str]]:
    """The fish of tables in any shape, the scenario's keys that describe them, and notes."""
    table, aged_only = read_survey(scenario, upload)
    changes, notes = _described(table, scenario)
    return table, changes | {"aged_only": aged_only}, notes


def read_rows(
    scenario: SurveyInputs,
    upload: Upload,
    usual_units: Mapping[str, str] = {},
    digits: int = 7,
    needs_length: bool = True,
) -> tuple[FishRows, dict[str, Any], list[str]]:
    """The same, for a table that can only have a row for each fish. See `read_long`."""
    parts = tables_of_fish(upload, scenario)
    header, roles = choose_roles(parts[0], scenario, needs_length=needs_length)
    table = read_long(parts, header, roles, scenario, upload, usual_units, digits, is_file=False)
    check_efforts(table)
    leave_out_rows(table, parts[0])
    return table.rows, *_described(table, scenario)


def _described(table: Table, scenario: SurveyInputs) -> tuple[dict[str, Any], list[str]]:
    within, by_heading = list(table.when_and_where), list(filter(tells_sets_apart, table.groups))
    changes = {
        "source": shorten(table.part.name.partition(":")[0], 200),
        "simulated": None,
        "columns": table.headings,
        "sets_within": within if "set" in table.headings and within != by_heading else None,
        "length_unit": table.units.get("length"),
        "weight_unit": table.units.get("weight"),
    }
    first, *others = table.notes
    notes = [first, *summary(table), *others]
    heading = table.headings.get("length", "")
    if not scenario.length_type and re.search(r"\b(sl|standard|std)\b", words(heading)):
        notes.append(_STANDARD_LENGTHS)
    if not scenario.length_type and (table.is_fork or is_fork_length(heading)):
        changes["length_type"] = "fork"
        if not scenario.fork_to_total:
            notes.append(_FORK_LENGTHS)
    return changes, notes


def choose_species(
    scenario: SurveyInputs,
    rows: FishRows,
    headings: Mapping[str, str],
    notes: list[str],
    pick: bool = False,
) -> dict[str, Any]:
    """Of several, the scenario's own species is picked; or with `pick`, the commonest."""
    if not (heading := headings.get("species")):
        return {}
    column, wanted = rows.columns[heading], dict(scenario.filter)
    sizes = np.bincount(column.codes, minlength=len(column.values) + 1)[1:]
    fish = dict(zip(column.texts, sizes, strict=True))
    value = next((v for k, v in wanted.items() if k.casefold() == heading.casefold()), None)
    if value is None and len(fish) > 1:
        own = [
            each
            for each in fish
            if scenario.species and scenario.species_called(each) == scenario.species
        ]
        if len(own) != 1 and not pick:
            return {}
        value = wanted[heading] = own[0] if own else max(fish, key=fish.__getitem__)
        notes.append(
            f"There are {len(fish)} species: {some_of(list(fish))}. They are not pooled, and "
            f"{quote(value)} is picked{' first' if pick else ''}."
        )
    value = value or next(iter(fish), POOLED)
    if len(fish) > 1 and (picked := same_among(value, column.texts)):
        notes.append(
            f"The counts above are of all species. Only {quote(value)} is used, which has "
            f"{sizes[picked].sum():,} of the rows."
        )
    if mismatch := species_mismatch(
        (scenario.species_codes or {}).get(value, value), scenario.species
    ):
        notes.append(f"Check: {mismatch[0].lower()}{mismatch[1:]}")
    if scenario.species or not (species := scenario.species_called(value)):
        return {"filter": wanted}
    notes.append(f"{quote(value)} is taken to be {species}, for its size classes.")
    return {"filter": wanted, "species": species}


def fish_table(scenario: SurveyScenario) -> Columns:
    """Every row, with the units in the headings."""
    chosen: Chosen = scenario.run().chosen
    units = {"length": scenario.length_unit or "mm", "weight": scenario.weight_unit or "g"}
    renamed = {
        heading: f"{role} ({units[role]})" if role in units else role
        for role, heading in chosen.roles.items()
    }
    return {
        renamed.get(heading, heading): np.array(["", *column.texts], dtype=object)[column.codes]
        for heading, column in chosen.rows.columns.items()
    }
