"""What is kept outside its usual column: lengths, counted fish, a net's nights and the species."""

import re
from contextlib import suppress
from datetime import date, datetime

import numpy as np

from fishdash.model.numerics import Floats, Ints
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.survey.rows import Coded, FishRows
from fishdash.scenario.survey.sets import numbered
from fishdash.scenario.units import SIZES
from fishdash.tables.survey.table import (
    Table,
    blank,
    end_to_end,
    of_numbers,
    one_after_another,
    short_name,
    taken,
)

ROLES = {
    "other_length": "Length, where the other is blank",
    "unmeasured": "More fish, counted but not measured",
    "lift_date": "Date lifted, for the nights fished",
}
_DATE_FORMS = "%Y/%m/%d", "%m/%d/%Y", "%d/%m/%Y", "%m/%d/%y", "%d/%m/%y", "%d/%b/%Y", "%d/%b/%y"
_OF_A_FISH = "length", "weight", "age", "maturity", "count"


def add_other_lengths(table: Table, unit: str) -> None:
    """A fish with no length gets the one in the other column, whose `unit` may be empty."""
    heading, column = table.take_out("other_length")
    if "length" not in table.headings:
        raise ScenarioError(f"{heading} can only fill the gaps of a column with the role length.")
    sizes, own = SIZES["length"], table.units["length"]
    length, other = (
        table.column("length").numbers(),
        column.numbers(sizes[unit or own] / sizes[own]),
    )
    gaps = ~(length > 0) & (other > 0)
    if not unit and gaps.any() and not 0.4 < np.median(other[gaps]) / np.nanmedian(length) < 2.5:
        raise ScenarioError(f"{heading} does not seem to be in {own}. Put its unit in its heading.")
    table.put("Length", of_numbers(np.where(gaps, other, length)), "length")
    table.notes.append(
        f"Check: {gaps.sum():,} lengths are taken from {heading}. Fork and total lengths are not "
        "turned into one another."
    )


def add_unmeasured(table: Table) -> None:
    """Each number becomes a row with a count and no length. One repeated down a net counts once."""
    heading, column = table.take_out("unmeasured")
    samples = numbered(
        [column, table.column("set"), table.column("species"), *table.groups.values()]
    )
    is_given = column.numbers() > 0
    is_alone = (column.codes > 0) & (table.column("length").codes == 0)
    rows = np.flatnonzero(is_given & (is_alone | (np.diff(samples, prepend=-1) != 0)))
    counts = table.column("count").numbers()
    table.put("Count", of_numbers(np.where(is_alone & np.isnan(counts), 0, counts)), "count")
    if not rows.size:
        return
    own = {role: blank(len(rows)) for role in _OF_A_FISH if role in table.headings}
    add_rows(table, rows, own | {"count": taken(column, rows)}, f"the fish under {heading}")


def add_rows(table: Table, rows: Ints, own: dict[str, Coded], name: str) -> None:
    """Add copies of these rows, which have their `own` cells in some roles and no fish's number."""
    before = np.arange(table.rows.length)
    added = {key: taken(each, rows) for key, each in table.rows.columns.items()}
    added |= {table.headings[role]: column for role, column in own.items()}
    table.rows = one_after_another([table.rows, FishRows(added, 1)], [short_name(table.part), name])
    every = np.concatenate([before, rows])
    table.dates = table.dates and taken(table.dates, every)
    table.shared = {key: taken(each, every) for key, each in table.shared.items()}
    table.ids = table.ids and end_to_end([table.ids, blank(len(rows))])


def _days(dates: Coded, form: str) -> Floats:
    """NaN for a date that is not in this form. A spreadsheet's count of days fits any form."""
    days = np.full(len(dates.values) + 1, np.nan)
    for code, text in enumerate(dates.texts, start=1):
        if re.fullmatch(r"[1-6]\d{4}(\.\d+)?", text):
            days[code] = date(1899, 12, 30).toordinal() + int(text[:5])
        else:
            with suppress(ValueError):
                day = re.sub(r"[-.]", "/", re.split(r"[ T]", text)[0])
                days[code] = datetime.strptime(day, form).toordinal()
    return days[dates.codes]


def add_nights(table: Table) -> None:
    """The effort is the nights from setting to lifting. Day or month first: the fewer nights."""
    heading, lifted = table.take_out("lift_date")
    if not table.dates or "effort" in table.headings:
        raise ScenarioError(
            f"To give the nights fished, {heading} needs columns with the roles set and date, and "
            "none with the role effort."
        )
    both = (lifted.codes > 0) & (table.dates.codes > 0)
    readings = [_days(lifted, form) - _days(table.dates, form) for form in _DATE_FORMS]
    if not (both.any() and (possible := [each for each in readings if (each[both] > 0).all()])):
        raise ScenarioError(
            f"Each date under {heading} must be later than the day that its net was set. Write "
            f"both as in {quote('2024-09-17')}, or give a column of effort."
        )
    nights = min(possible, key=np.nansum)
    table.put("Nights", of_numbers(nights), "effort")
    table.notes.append(
        f"The effort is the nights until {heading}: from {np.nanmin(nights):g} to "
        f"{np.nanmax(nights):g}."
    )
