"""What a survey's species codes mean, where the user has said so in the import dialog."""

import numpy as np

from fishdash.scenario.errors import quote
from fishdash.scenario.species import SPECIES
from fishdash.scenario.survey.names import species_called
from fishdash.scenario.survey.rows import Coded, FishRows, Value
from fishdash.tables.preview import Choice, Preview
from fishdash.tables.sheets import listed

_AS_WRITTEN = "unknown"
_MOST_OFFERED = 60


def with_species_named(
    rows: FishRows, heading: str | None, preview: Preview, notes: list[str]
) -> FishRows:
    """The rows, with the species' name in place of each code whose meaning the user gave.

    Codes that mean the same species become one. The preview is offered the commonest codes.
    """
    if not heading:
        return rows
    column, given = rows.columns[heading], preview.given.get("species", {})
    said = {code: given[code] for code in column.texts if given.get(code) in SPECIES}
    sizes = np.bincount(column.codes, minlength=len(column.values) + 1)[1:]
    commonest = (column.texts[k] for k in np.argsort(-sizes, kind="stable")[:_MOST_OFFERED])
    names = {name: name for name in sorted(SPECIES)}
    for code in (code for code in commonest if code.casefold() not in map(str.casefold, names)):
        usual = species_called(code)
        options = names if usual else {_AS_WRITTEN: "Not known", **names}
        value = said.get(code) or usual or _AS_WRITTEN
        preview.codes.append(Choice("species", code, code, options, value, code in said))
    if not said:
        return rows
    notes += listed("As you said", [f"{quote(code)} is {name}" for code, name in said.items()])
    named = [said.get(text, value) for text, value in zip(column.texts, column.values, strict=True)]
    places: dict[Value, int] = {}
    codes = np.array([0, *(places.setdefault(each, len(places) + 1) for each in named)])
    return rows._replace(
        columns={**rows.columns, heading: Coded(list(places), codes[column.codes])}
    )
