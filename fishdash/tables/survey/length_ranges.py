"""Groups of fish that are given by their count, and by the shortest and the longest of them."""

import re
from collections.abc import Sequence

import numpy as np

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.sheets import Cell
from fishdash.tables.survey import glance
from fishdash.tables.survey.body import cells_at
from fishdash.tables.survey.spread_out import add_rows
from fishdash.tables.survey.table import Table, of_numbers

ROLES = {"shortest": "Shortest fish of the group", "longest": "Longest fish of the group"}
_END = re.compile(
    r"(?:(?:total |fork )?(?:length|len|tl|fl|size) ?)?(?:(?P<shortest>min(?:imum)?|shortest)"
    r"|(?P<longest>max(?:imum)?|longest))(?: ?(?:total |fork )?(?:length|len|tl|fl|size))?"
    r"(?: (?:mm|cm|in))?"
)
_MOST_LENGTHS = 20
"""A larger group is shared among this many lengths."""


def ask_about_ranges(part: Part, rows: Sequence[Sequence[Cell]]) -> None:
    """Stop at a question if, among these rows, such groups would lose their range of lengths."""
    choices = {at: c for (at, flag), c in part.choices.items() if at is not None and flag == "role"}
    places = {each.value: at for at, each in choices.items()}
    found = {at: _END.fullmatch(glance.words(part.heading(at))) for at in choices}
    ends = {match.lastgroup: at for at, match in found.items() if match}
    if len(ends) < 2 or "count" not in places or choices[ends["longest"]].chosen:
        return
    low, high, count = (
        np.array([glance.number(cell) for cell in cells_at(rows, at)])
        for at in (ends["shortest"], ends["longest"], places["count"])
    )
    groups = (low > 0) & (high > low) & (count > 1)
    is_own = places.get("length", ends["shortest"]) == ends["shortest"]
    if is_own:
        # A tally's classes have edges too, but they do not overlap.
        edges = np.unique(np.column_stack([low, high])[groups], axis=0)
        groups &= (edges[1:, 0] < edges[:-1, 1]).any() or "length" not in places
    else:
        # A range that is repeated beside each measured fish only describes those fish.
        lengths = np.array([glance.number(cell) for cell in cells_at(rows, places["length"])])
        groups &= ~(lengths > 0) | ((np.diff(low, prepend=0) != 0)[groups].sum() > groups.sum() / 2)
    if not groups.any() or (choices[ends["shortest"]].chosen and not is_own):
        return
    first, last = (quote(part.heading(ends[role])) for role in ROLES)
    question = (
        f"Some rows count several fish, from {first} to {last}. Are those fish to be spread evenly "
        "between the two lengths? Their sizes would then be rough."
    )
    choices[ends["shortest"]].ask(question, "length" if is_own else "shortest", UNUSED)
    choices[ends["longest"]].insist(question, "longest", UNUSED)


def spread_over_ranges(table: Table) -> None:
    """5 fish from 100 to 140 become one each of 100, 110, 120, 130 and 140, with no weights."""
    if not {"longest", "length"} <= table.headings.keys():
        raise ScenarioError("A group's range needs columns with the roles length and longest.")
    heading, column = table.take_out("longest")
    length, high, counts = table.column("length").numbers(), column.numbers(), table.counts
    low = table.take_out("shortest")[1].numbers() if "shortest" in table.headings else length
    is_group = (low > 0) & (high > low) & (counts >= 2)
    length = np.where(is_group | ~(length > 0), low, length)
    sizes = np.where(is_group, np.minimum(counts, _MOST_LENGTHS), 0).astype(np.intp)
    rows = np.repeat(np.arange(len(sizes)), sizes)
    place = np.arange(len(rows)) - (np.cumsum(sizes) - sizes)[rows]
    lengths = low[rows] + (high - low)[rows] * place / (sizes[rows] - 1)
    # Whole fish are shared out, and the last length takes any fraction.
    each = counts[rows] / sizes[rows]
    so_far = np.where(place == sizes[rows] - 1, counts[rows], np.rint(each * (place + 1)))
    fish = so_far - np.rint(each * place)
    table.put("Length", of_numbers(length), "length")
    if rows.size:
        own = {"length": of_numbers(lengths.round(2)), "count": of_numbers(fish)}
        own |= {"weight": of_numbers(np.nan * fish)} if "weight" in table.headings else {}
        add_rows(table, rows, own, f"the groups up to {heading}")
        table.keep_rows(np.concatenate([~is_group, np.ones(len(rows), dtype=bool)]))
        table.notes.append(
            f"Check: {fish.sum():,.0f} fish in groups are spread evenly up to {heading}. Their "
            "lengths were not measured, so PSD and the mean length are rough."
        )
