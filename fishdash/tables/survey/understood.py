"""What a survey's tables were taken to say, for the user to check before anything is imported."""

import re

import numpy as np

from fishdash.model.survey.sample import bins_of
from fishdash.scenario.errors import quote
from fishdash.scenario.survey.effort_units import effort_unit
from fishdash.scenario.survey.length_classes import class_width
from fishdash.scenario.survey.pooling import follows_size, kind_of, settles
from fishdash.scenario.units import SIZES
from fishdash.tables.preview import Understood
from fishdash.tables.sheets import listed
from fishdash.tables.survey.glance import is_year, words
from fishdash.tables.survey.table import Table

_MOST_BARS = 24
_BAR_WIDTHS = 0.01, 0.05, 0.1, 0.5, 1, 2, 5, 10, 25, 50, 100, 250


def is_fork_length(heading: str) -> bool:
    return bool(
        re.search(r"\b(fork|forklength|fl|flen|flngth|flength|mmfl|cmfl)\b", words(heading))
    )


def summary(table: Table) -> list[str]:
    """Notes on each measure, on rows that lack a species, and on the columns to pick fish by."""
    notes, counts = [], table.counts
    for role in ("length", "weight", "age"):
        values = table.column(role).numbers()
        values = values[values >= (0 if role == "age" else 1e-9)]
        if values.size:
            span = f"from {values.min():,g} to {values.max():,g} {table.units.get(role, 'years')}"
            notes.append(f"{role.capitalize()}: {values.size:,} rows, {span}.")
        else:
            notes.append(f"{role.capitalize()}: none.")
    lengths, species = table.column("length").numbers(), table.column("species")
    measured, is_counted = lengths > 0, table.column("count").codes > 0
    if zeros := np.count_nonzero(measured & (table.column("weight").numbers() == 0)):
        notes.append(f"Check: {zeros:,} rows have a weight of 0, and are taken as not weighed.")
    if (heading := table.headings.get("count")) and measured.any():
        fish = counts[measured].sum()
        by = "" if heading == "Count" else f"by {quote(heading)}, "
        notes.append(f"Count: {by}the rows with a length hold {fish:,.0f} fish.")
        if others := counts[~measured & is_counted].sum():
            notes.append(
                f"Check: {others:,.0f} more fish were counted but not measured. Where sets are "
                "known they count in catch per effort, but never in sizes or ages."
            )
        if zero := counts[(lengths == 0) & is_counted].sum():
            notes.append(
                f"Check: {zero:,.0f} of those have a length of 0. If that is a class from 0, write "
                "its middle instead."
            )
    size = SIZES["length"][unit := table.units.get("length", "mm")]
    if (
        width := class_width(table.column("length").numbers(size)[measured], counts[measured])
        / size
    ):
        notes.append(
            f"Each length is taken as written. If it is the lower end of its class, "
            f"the mean length is about {width / 2:g} {unit} too short."
        )
    if "set" in table.headings:
        sets = table.count_sets()
        within = [key for key in table.when_and_where if not _settled_by_set(table, key)]
        names = ", ".join(map(quote, [table.headings["set"], *within]))
        notes.append(f"Sets: {sets:,}, told apart by {names}.")
    elif measured.any() and any(kind_of(key) in ("sites", "gears") for key in table.groups):
        notes.append("For catch per effort, give the role set to the column that names each net.")
    if "set" in table.headings and "effort" in table.headings:
        heading = table.headings["effort"]
        hourly = " Pages give its catch by the hour." if effort_unit(heading).size > 1 else ""
        notes.append(f"Effort: by {quote(heading)}, in that column's own unit.{hourly}")
    elif "set" in table.headings:
        notes.append("Each set counts as one unit of effort.")
    if species.values and (blanks := (measured & (species.codes == 0)).sum()):
        notes.append(
            f"Check: {blanks:,} rows have no species. They are left out when a species is picked, "
            "and counted when none is."
        )
    if "age" not in table.headings and (heading := _like_ages(table)):
        notes.append(
            f"Check: {quote(heading)} rises with length. If it is the age, give it that role."
        )
    for heading, column in () if table.ids else table.groups.items():
        if words(heading).startswith("recap") and len(np.unique(column.codes[measured])) > 1:
            notes.append(
                f"Check: {quote(heading)} marks recaptures. Unless you pick by it, a fish counts "
                "each time that it was caught."
            )
    return [*notes, *listed("To pick fish by", list(map(quote, table.groups)))]


def _like_ages(table: Table) -> str:
    """A group of small whole numbers that rise with length, and are not its classes."""
    length = table.column("length")
    for heading, column in table.groups.items():
        is_small = all(re.fullmatch(r"[1-5]?\d", text) for text in column.texts)
        both = (length.codes > 0) & (column.codes > 0)
        if is_small and len(column.values) > 3 and both.sum() > 20 and not follows_size(heading):
            spread = np.cov(
                length.numbers()[both], np.array([0, *map(int, column.texts)])[column.codes[both]]
            )
            is_rising = spread[0, 1] > 0.7 * np.sqrt(spread[0, 0] * spread[1, 1])
            if is_rising and not settles(length.codes[both], column.codes[both]):
                return heading
    return ""


def _settled_by_set(table: Table, heading: str) -> bool:
    return settles(table.column("set").codes, table.groups[heading].codes)


def understood(table: Table, species: str | None) -> Understood:
    """For example "295 walleye, 200 to 600 mm, in 2 years.", with a bar for each length bin."""
    role = "length" if "length" in table.headings else "age"
    values, unit = table.column(role).numbers(), table.units.get(role, "years")
    is_fish = (values > 0 if role == "length" else values >= 0) & (table.counts > 0)
    values, counts = values[is_fish], table.counts[is_fish]
    if not values.size:
        return Understood("No fish.")
    kinds = len(table.column("species").values)
    called = f"fish of {kinds} species" if kinds > 1 else (species or "fish").lower()
    span = f"{values.min():,g} to {values.max():,g}"
    phrases = [
        f"{counts.sum():,.0f} {called}",
        f"{span} {unit}" if role == "length" else f"aged {span}",
    ]
    if role == "length" and (aged := counts @ (table.column("age").codes[is_fish] > 0)):
        phrases.append(f"{aged:,.0f} of them aged")
    for column in table.groups.values():
        if len(column.values) > 1 and all(map(is_year, column.values)):
            phrases.append(f"in {len(column.values)} years")
            break
    if table.column("set").values:
        phrases.append(f"from {table.count_sets():,} sets")
    gaps = np.diff(np.unique(values))
    least = max(np.ptp(values) / _MOST_BARS, gaps.min() - 1e-6 if gaps.size else 1)
    width = next((each for each in _BAR_WIDTHS if each >= least), least)
    bins = bins_of(values, width)
    fish = np.bincount(bins - bins.min(), counts).tolist()
    bars = [(f"{at * width:g}", each) for at, each in enumerate(fish, int(bins.min()))]
    return Understood(", ".join(phrases) + ".", bars, f"Fish by {role} ({unit})")
