"""A survey's `rows`, written out in its scenario, and read by the reader of files."""

import numpy as np

from fishdash.scenario.errors import Problem, ScenarioError, quote
from fishdash.scenario.survey.choosing import same_among
from fishdash.scenario.survey.inputs import Columns, SurveyInputs
from fishdash.scenario.survey.rows import MOST_KEPT_COLUMNS, MOST_NAMES, Coded, FishRows, pack
from fishdash.tables.cells import is_gap
from fishdash.tables.headings import named_among
from fishdash.tables.in_memory import Grid, as_cell
from fishdash.tables.preview import UNUSED, Preview
from fishdash.tables.sheets import ROW_FOR_EACH_FISH, Cell
from fishdash.tables.survey.fish import choose_species, read_rows
from fishdash.tables.survey.roles import COLUMNS, with_named
from fishdash.tables.survey.values import MEASURES
from fishdash.tables.upload import Reading

_PLAIN_UNITS = {"length": "mm", "weight": "g"}
_ROLES = {each.key for each in COLUMNS}
_EVERY_DIGIT = 17
_ADVICE = {
    "role": 'Name the columns to use under "columns", as in "columns": {"length": "TL"}.',
    "unit": 'Give it as "length_unit" or "weight_unit".',
}


def is_plainly_headed(scenario: SurveyInputs, rows: FishRows) -> bool:
    """Whether each column with a meaning is headed by just its role, or named in `columns`."""
    plain = _plain_headings(scenario, rows)
    others = [heading for heading in rows.columns if heading not in plain.values()]
    has_sizes = "length" in plain or bool(scenario.columns.age)
    return has_sizes and named_among(others, COLUMNS) <= {*plain, "date"}


def read_lists(scenario: SurveyInputs, given: FishRows) -> Reading:
    """The keys that put these rows into a scenario, and notes on what was read.

    Unlike a file's, a plainly headed length or weight is in mm or g unless it says otherwise.
    If all the headings are plain, nothing is asked, and `species` is left as it is.
    """
    plain, is_plain = _plain_headings(scenario, given), is_plainly_headed(scenario, given)
    if is_plain:
        scenario = scenario.model_copy(update={"columns": Columns(**plain)})
    usual_units = {role: unit for role, unit in _PLAIN_UNITS.items() if role in plain}
    identifiers = [
        heading
        for heading, column in given.columns.items()
        if len(column.values) > MOST_NAMES and not named_among([heading], with_named(scenario))
        if heading not in plain.values()
    ]
    preview = Preview({"role": dict.fromkeys(identifiers, UNUSED)})
    grid = Grid("rows", list(given.columns), list(map(_cells, given.columns.values())))
    try:
        upload = grid.upload(preview, ROW_FOR_EACH_FISH)
        read, changes, notes = read_rows(
            scenario, upload, usual_units, _EVERY_DIGIT, needs_length=False
        )
    except ScenarioError as error:
        advice = dict.fromkeys(_ADVICE[each.flag] for each in preview.open_choices)
        raise ScenarioError(
            Problem(path or ("rows",), " ".join([grid.explained(message), *advice]))
            for path, message in error.problems
        ) from None

    rows = given._replace(
        columns=_with_the_rest(given, read, changes["columns"]),
        first_row=given.first_row + read.first_row - 2,
    )
    species = choose_species(scenario, rows, changes["columns"], notes)
    if is_plain and (name := species.pop("species", None)):
        # In place of the note that says which species the fish are taken to be.
        notes[-1] = f'Check: for the size classes of {name}, give "species": {quote(name)}.'
    changes |= species | {"rows": pack(rows), "source": scenario.source}
    return changes, [grid.explained(note) for note in notes]


def _plain_headings(scenario: SurveyInputs, rows: FishRows) -> dict[str, str]:
    """By role, the headings that need no interpreting. The length's may be in any case."""
    headings, plain = list(rows.columns), {}
    for role, named in scenario.columns:
        if named or (role in headings and role in _ROLES) or role == "length":
            found = same_among(named or role, headings)
            if found or named:
                plain[role] = headings[found[0]] if found else named
    return plain


def _cells(column: Coded) -> list[Cell]:
    return np.array(["", *map(as_cell, column.values)], dtype=object)[column.codes].tolist()


def _has_same_names(given: Coded, read: Coded) -> bool:
    """If the reader merged no spellings, the user's order is kept, and names such as "NA"."""
    return set(read.texts) == {text for text in given.texts if not is_gap(text)}


def _with_the_rest(given: FishRows, read: FishRows, headings: dict[str, str]) -> dict[str, Coded]:
    """The columns that were read and, while there is room, the others, to pick fish by."""
    start = read.first_row - 2
    room = MOST_KEPT_COLUMNS - len(read.columns)
    rest = [heading for heading in given.columns if heading.strip() not in read.columns][:room]
    as_read = [headings.get(role) for role in (*MEASURES, "species")]
    columns = {}
    for heading, column in given.columns.items():
        new = read.columns.get(heading)
        if heading in rest or (new and heading not in as_read and _has_same_names(column, new)):
            columns[heading] = Coded(column.values, column.codes[start : start + read.length])
        elif new:
            columns[heading] = new
    return columns | {key: each for key, each in read.columns.items() if key not in columns}
