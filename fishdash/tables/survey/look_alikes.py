"""Headings with two meanings, told apart by the values under them."""

import re
from collections.abc import Iterable

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import quote
from fishdash.scenario.survey.sets import describes_the_catch, tells_sets_apart
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.survey import glance

_RAISED = re.compile(r"\b(exp|expanded|raised|adj|adjusted|est|estimated)\b")
_OF_A_FISH = re.compile(r"(fork|total|standard|fish) ?len|[fts]l\b")
_NO_COUNT = re.compile(r"\b(weight|wt|wgt|mass|cpue|cpe|per|percent|pct|rate|density)\b")
_OF_ONE_SET = re.compile(r"mesh|panel|page|bucket|tub|spec|fish|sp\b", re.IGNORECASE)


def counts_its_rows(values: Floats) -> bool:
    """Whether each number says how many rows it stands in, as "Number measured" may for a net."""
    starts = np.flatnonzero(np.diff(values, prepend=-1))
    totals, rows = values[starts], np.diff(starts, append=len(values))
    if len(values) < 30 or np.median(values) < 5 or totals.min() < 1:
        return False
    # The last run may be cut short, and two nets in a row may have the same number.
    return bool(rows.max() >= np.median(values) and not (rows % totals)[:-1].any())


def rivals_for_length(part: Part, at: int, others: set[int]) -> list[int]:
    """A "Length" that stays the same down its rows may be a net's, if another length does not."""
    assert part.sheet
    sheet, top = part.sheet, part.top or 0

    def share_that_change(column: int) -> float:
        values = glance.filled(glance.numbers(sheet, top, column))
        return float(np.diff(values).astype(bool).mean()) if len(values) > 20 else np.nan

    if glance.words(part.heading(at)).split()[:1] != ["length"] or not share_that_change(at) < 0.25:
        return []
    headed = (each for each in sorted(others) if _OF_A_FISH.match(glance.words(part.heading(each))))
    return [each for each in headed if share_that_change(each) > 0.6]


def are_measured(part: Part, at: int) -> bool:
    """Whether a column has too many different numbers to be stages, as a gonad's weight does."""
    assert part.sheet
    return len(set(glance.filled(glance.numbers(part.sheet, part.top or 0, at)))) > 25


def pass_over_a_total(part: Part, filled: dict[int, bool]) -> None:
    """A guessed count may be a haul's total, repeated on each of its rows.

    The count is then the column that adds up to it. If there is none, the user is asked.
    """
    assert part.sheet
    sheet, top = part.sheet, part.top or 0
    choices = {at: part.choices[at, "role"] for at in filled}
    at = next((at for at, each in choices.items() if each.value == "count"), None)
    if at is None or choices[at].chosen:
        return
    values = np.nan_to_num(glance.numbers(sheet, top, at))
    lengths = [glance.numbers(sheet, top, k) for k, c in choices.items() if c.value == "length"]
    if counts_its_rows(values[values > 0]) and not all(map(glance.in_steps, lengths)):
        choices[at].suggest(UNUSED)
        return
    firsts = np.flatnonzero(values)
    below = np.diff(firsts, append=len(values))
    if (below > 2).sum() > 2 and not firsts[0] and (values[firsts] >= below).all():
        question = (
            f"{quote(part.heading(at))} is given once, above rows that have none. Is it the total "
            "that those rows are a sample of, or the count of fish in its own row?"
        )
        if np.isnan(glance.numbers(sheet, top, at)).mean() > 0.6:
            choices[at].ask(question, "total", "count", UNUSED)
            return
    starts = np.flatnonzero(np.diff(values, prepend=-1))
    totals, rows = values[starts], np.diff(starts, append=len(values))
    if rows[(rows > 2) & (totals >= rows)].sum() < max(0.8 * np.count_nonzero(values), 6):
        return
    for other, choice in choices.items():
        if filled[other] and choice.value == UNUSED and not choice.chosen:
            counts = np.nan_to_num(glance.numbers(sheet, top, other))
            # Hauls that were subsampled add up to less.
            adds_up = (np.add.reduceat(counts, starts) == totals) & (rows > 2)
            if 3 * adds_up.sum() >= (rows > 2).sum() and len(np.unique(counts)) > 1:
                choices[at].suggest(UNUSED)
                choice.suggest("count")
                return
    if len(np.unique(totals[rows > 2])) > 2:
        choices[at].ask(
            f"{quote(part.heading(at))} stays the same down many rows. Is it the total that those "
            "rows are a sample of, or the count of fish in each row?",
            "total",
            "count",
            UNUSED,
        )


def meaning_of_effort(part: Part, at: int, sets_at: int | None) -> str:
    """A column headed just "Effort" may number the sets ("set") or time them ("effort").

    `sets_at` is another column that could name the sets. Empty if the values do not show which.
    """
    assert part.sheet
    sheet, top = part.sheet, part.top or 0
    values = glance.numbers(sheet, top, at)
    efforts = np.unique(glance.filled(values))
    if (efforts % 1 > 0).any():
        return "effort"
    if sets_at is not None:
        sets = glance.cells(sheet, top, sets_at)
        pairs = {(name, value) for name, value in zip(sets, values, strict=True) if value >= 0}
        # Each set has one effort, and some sets have the same.
        if len(pairs) == len(dict(pairs)) and (len(pairs) > len(efforts) or len(efforts) == 1):
            return "effort"
    is_numbering = len(efforts) > 2 and efforts[0] == 1 and np.median(np.diff(efforts)) == 1
    return "set" if is_numbering else ""


def has_parts(part: Part, sites_at: int, others: Iterable[int]) -> bool:
    """Whether another column counts 1, 2, 3 down each site's rows, as its runs or passes might.

    One effort may then be the site's or a part's, so the site cannot be guessed to be the set.
    """
    assert part.sheet
    sheet, top = part.sheet, part.top or 0
    sites = np.array(glance.cells(sheet, top, sites_at), dtype=object)
    same_site = sites[1:] == sites[:-1]
    for at in others:
        steps = np.diff(values := glance.numbers(sheet, top, at))
        within = steps[same_site & (steps != 0)]
        is_numbered = len(within) > 1 and (within == 1).mean() > 0.5 and values.min() == 1
        heading = part.heading(at)
        is_known = _OF_ONE_SET.search(heading) or describes_the_catch(heading)
        is_known = is_known or tells_sets_apart(heading)
        if is_numbered and len(within) < len(steps) / 4 and not is_known:
            return True
    return False


def is_raised_count(words: str, values: Floats, counts: Floats) -> bool:
    """Whether a column is the count times a factor. It then changes in step with the count.

    So does a percentage. But a raised count is headed as one, or is the count itself in some rows.
    """
    both = (values > 0) & (counts > 0)
    ratio, changes = values[both] / counts[both], np.diff(counts[both]) != 0
    if changes.sum() < 3 or ratio.min() < 0.999 or ratio.max() < 1.001:
        return False
    if _NO_COUNT.search(words) or (ratio.min() > 1.001 and not _RAISED.search(words)):
        return False
    return bool(np.isclose(ratio[1:], ratio[:-1], rtol=0.01)[changes].mean() > 0.7)
