"""A survey's table: reading it, and writing it back."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from fishdash.scenario.errors import ScenarioError, quote, shorten
from fishdash.scenario.survey.choosing import Chosen, same_among, some_of
from fishdash.scenario.survey.inputs import POOLED, SurveyInputs
from fishdash.scenario.survey.names import species_called, species_mismatch
from fishdash.scenario.survey.result import SurveyScenario
from fishdash.scenario.survey.rows import Coded, FishRows, pack, unpack
from fishdash.scenario.units import SIZES
from fishdash.tables.column_roles import unit_in
from fishdash.tables.headings import Header, unit_of, whole_header
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.sheets import listed
from fishdash.tables.species_codes import with_species_named
from fishdash.tables.survey.body import read_body
from fishdash.tables.survey.roles import COLUMNS, GROUP, choose_roles, with_named
from fishdash.tables.survey.stacking import stacked, tables_of_fish
from fishdash.tables.survey.units import settle_units
from fishdash.tables.survey.values import MEASURES, Reader
from fishdash.tables.upload import Reading, Upload
from fishdash.tables.write import Columns

_SIZES = {"length": SIZES["length"], "weight": SIZES["mass"]}
_BLANK = SurveyInputs(format=1, model="survey")
_SETTINGS_STAY = (
    "Check: the columns are as before, so the species, today's rule and the other settings stay."
)


def read_fish(scenario: SurveyInputs, upload: Upload) -> Reading:
    """The scenario's `columns`, units and `filter` say how. Several species must be picked from."""
    rows, changes, notes = read_rows(scenario, upload)
    changes |= {"rows": pack(rows)} | choose_species(scenario, rows, changes["columns"], notes)
    return changes, notes


def read_new_fish(scenario: SurveyInputs, upload: Upload) -> Reading:
    """For a page. Its settings stay only for a file with the same columns, such as a mended one."""
    rows, changes, notes = read_rows(_BLANK, upload)
    rows = with_species_named(rows, changes["columns"].get("species"), upload.preview, notes)
    changes["rows"] = pack(rows)
    changes["name"] = shorten(changes["source"].rpartition(".")[0] or changes["source"], 200)
    with suppress(ScenarioError):
        if scenario.rows and list(unpack(scenario.rows).columns) == list(rows.columns):
            SurveyScenario.check(scenario.to_dict() | changes | {"left_out": []}).run()
            return changes | {"left_out": []}, [*notes, _SETTINGS_STAY]
    units = "imperial" if changes["length_unit"] == "in" else "metric"
    changes = dict.fromkeys(scenario.to_dict()) | _BLANK.to_dict() | changes | {"units": units}
    changes |= choose_species(_BLANK, rows, changes["columns"], notes, pick=True)
    return changes, notes


def read_rows(
    scenario: SurveyInputs, upload: Upload, usual_units: Mapping[str, str] = {}, digits: int = 7
) -> tuple[FishRows, dict[str, Any], list[str]]:
    """The fish, the scenario's keys that describe them, and notes on what was read.

    `usual_units`, by role, hold where neither the table nor the scenario gives a unit.
    Numbers keep so many significant `digits`.
    """
    wanted = with_named(scenario)[:1]
    part, *others = tables_of_fish(upload, lambda each: whole_header(each.sheets, wanted))
    header, roles = choose_roles(part, scenario)
    places = {role: at for at, role in roles.items() if role != GROUP}
    if "date" in places and any("year" in part.heading(at).lower() for at in roles):
        part.choices[places["date"], "role"].suggest(UNUSED)
        del roles[places.pop("date")]
    named: dict[int, str] = {}
    for at, role in roles.items():
        line = header.sheet.line(at)
        heading = "Year" if role == "date" else shorten(part.heading(at), 150) or line.capitalize()
        named[at] = f"{heading} ({line})" if heading in named.values() else heading
    stated = _stated_units(part, header, places)
    tables, about_cells = [], []
    for each in (part, *others):
        own = header if each is part else whole_header(each.sheets, wanted) or header
        each.sheet, each.top = own.sheet, own.row
        try:
            table, said = _fish_under(own, roles, named, stated, upload, digits)
        except ScenarioError as error:
            raise ScenarioError(f"In {each.name}: {error}" if others else str(error)) from None
        tables.append(table)
        about_cells += [f"{note} ({each.name})" if others else note for note in said]
    rows = stacked(tables, [each.name.rpartition(":")[2] for each in (part, *others)])

    columns = rows.columns
    headings = {role: named[at] for role, at in places.items() if role != "date"}
    length = columns[headings["length"]].numbers()
    if not (length > 0).any():
        first = header.sheet.place(header.row, places["length"])
        raise ScenarioError(f"There are no lengths under {first}.")
    weight = columns[headings["weight"]].numbers() if "weight" in headings else length * np.nan
    given = {"length": scenario.length_unit, "weight": scenario.weight_unit}
    for role, unit in given.items():
        stated[role] = unit or stated.get(role) or usual_units.get(role, "")
    sized = {role: places[role] for role in _SIZES if role in places}
    units, about_units = settle_units(part, sized, stated, length, weight)

    changes = {
        "source": shorten(part.name.partition(":")[0], 200),
        "simulated": None,
        "columns": headings,
        "length_unit": units["length"],
        "weight_unit": units.get("weight"),
    }
    unused = [
        quote(part.heading(at)) if part.heading(at) else header.sheet.line(at)
        for at, flag in part.choices
        if at is not None and flag == "role" and at not in roles
    ]
    notes = [
        f"Read {header.sheet.source}.",
        *listed(
            "Check: read with it, since they have its headings", [each.name for each in others]
        ),
        *_counts(columns, headings, units),
        *about_units,
        *about_cells,
        *listed("To pick fish by", [quote(k) for k in columns if k not in headings.values()]),
        *listed("Not used", unused, most=20),
    ]
    return rows, changes, notes


def _fish_under(
    header: Header,
    roles: dict[int, str],
    named: dict[int, str],
    stated: dict[str, str],
    upload: Upload,
    digits: int,
) -> tuple[FishRows, list[str]]:
    """The rows of one sheet, and notes on its cells. Units that it gives join those `stated`."""
    sheet, places = header.sheet, {role: at for at, role in roles.items()}
    in_a_row = _row_of_units(header, places)
    top = header.row + bool(in_a_row)
    cells, passed = read_body(sheet, header.row, top + 1, list(roles), upload.progress)
    reader = Reader(sheet, top, cells, upload.usual, digits)
    for column in (each for each in COLUMNS[:2] if each.key in places):
        in_cells = reader.without_unit(places[column.key], list(column.units))
        unit = _plain_unit(column.key, in_cells) or in_a_row.get(column.key, "")
        if unit and stated.get(column.key) not in ("", None, unit):
            raise ScenarioError(
                f"The {column.key}s are said to be in both {stated[column.key]} and {unit}."
            )
        stated[column.key] = unit or stated.get(column.key, "")
    reader.weigh([at for at, role in roles.items() if role in MEASURES])
    columns = {named[at]: reader.column(at, role) for at, role in roles.items()}
    skipped = listed("Passed over as notes or totals", [f"row {row + 1:,}" for row in passed])
    return FishRows(columns, top + 2), [*reader.notes, *skipped, *sheet.notes]


def _plain_unit(role: str, spelt: str) -> str:
    """Empty for one that is not known."""
    size = next(each for each in COLUMNS if each.key == role).units.get(spelt)
    return next((unit for unit, each in _SIZES[role].items() if each == size), "")


def _stated_units(part: Part, header: Header, places: dict[str, int]) -> dict[str, str]:
    found = {}
    for column in COLUMNS[:2]:
        if (at := places.get(column.key)) is not None:
            spelt = dict(header.found.get(column.key, [])).get(at)
            found[column.key] = _plain_unit(column.key, spelt or unit_in(part.heading(at), column))
    return found


def _row_of_units(header: Header, places: dict[str, int]) -> dict[str, str]:
    """The units in a second row of headings, if there is one."""
    sheet, row = header.sheet, header.row + 1
    found = {
        role: _plain_unit(role, unit_of(str(sheet.cell(row, places[role]))))
        for role in _SIZES
        if role in places and row < len(sheet.rows)
    }
    return {role: unit for role, unit in found.items() if unit} if found.get("length") else {}


def _counts(
    columns: Mapping[str, Coded], headings: dict[str, str], units: dict[str, str]
) -> list[str]:
    notes = []
    for role in ("length", "weight", "age"):
        values = columns[headings[role]].numbers() if role in headings else np.zeros(0)
        values = values[values >= (0 if role == "age" else 1e-9)]
        if values.size:
            span = f"from {values.min():,g} to {values.max():,g} {units.get(role, 'years')}"
            notes.append(f"{role.capitalize()}: {values.size:,} rows, {span}.")
        else:
            notes.append(f"{role.capitalize()}: none.")
    if heading := headings.get("count"):
        counts = columns[heading].numbers()[columns[headings["length"]].numbers() > 0]
        fish = np.nan_to_num(counts, nan=1).sum()
        notes.append(f"Count: by {quote(heading)}, the rows with a length hold {fish:,.0f} fish.")
    return notes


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
            each for each in fish if scenario.species and species_called(each) == scenario.species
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
    if mismatch := species_mismatch(value, scenario.species):
        notes.append(f"Check: {mismatch[0].lower()}{mismatch[1:]}")
    if scenario.species or not (species := species_called(value)):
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
