"""Unused columns that the first rows cannot clear, followed to the end of a survey's table.

Recaptures and batches of counted fish are often listed last, and weights may start late.
"""

import re
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from fishdash.model.numerics import Floats, Ints
from fishdash.scenario.errors import quote
from fishdash.tables.cells import is_name
from fishdash.tables.headings import named_among
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.sheets import Cell
from fishdash.tables.survey import glance
from fishdash.tables.survey.body import cells_at
from fishdash.tables.survey.doubts import goes_with_the_cube
from fishdash.tables.survey.hidden_counts import looks_like_counts
from fishdash.tables.survey.raising import (
    FATE,
    RAISERS,
    UNMEASURED,
    ask_if_it_is,
    ask_if_it_weighs,
    plain_role,
    raising_role,
)
from fishdash.tables.survey.roles import COLUMNS
from fishdash.tables.words import FISH_ID, NOT_COUNTS

_FEW_VALUES = 5
"""A column with fewer different values in its first rows has not yet shown what it holds."""
_MOST_VALUES = 5000
"""So many different cells of a column are evidence enough, and no more are read as numbers."""
_MOST_ROWS_OF_A_FISH = 100
"""An identifier that comes more often is a sample's, or stands for no tag."""
_KIND_OF_FISH = re.compile(
    r"\b((un)?(marked|clipped|tagged)|a?live|dead|(fe)?males?|wild|hatchery)\b"
)
"""In the heading of a count that has only some of the fish, as "Number unmarked" does."""
_SPECIMEN = re.compile(r"(fish|specimen|individual) ?(id|no|num|number)")
_NO_IDENTIFIER = [hash(cell) for cell in ("", "NA", "na", "N/A", "n/a", "-", ".", "?", "0", 0.0)]


class UnusedColumns:
    """Give `see` each block of rows as it is read, so that the text is split only once."""

    def __init__(self, part: Part, length_at: int) -> None:
        assert part.sheet
        assert part.top is not None
        self.part = part
        choices = {at: part.choices[at, flag] for at, flag in part.choices if flag == "role"}
        given = {plain_role(each.value) for each in choices.values()}
        self.wanted = {"count", "weight", "fish_id"} - given
        self.is_raised = bool(given & set(RAISERS))
        self.given = given
        counted = (part.heading(at or 0) for at, each in choices.items() if each.value == "count")
        count = " ".join(map(glance.words, counted))
        self.counts_a_part = bool(FATE.search(count) or _KIND_OF_FISH.search(count))
        self.fates = (
            re.compile(f"{FATE.pattern}|{_KIND_OF_FISH.pattern}") if self.counts_a_part else FATE
        )
        self.identifiers: dict[int, list[Ints]] = {}
        self.numbers: dict[int, list[Floats]] = {}
        self.lengths: set[int] = set()
        self._known: dict[Cell, float] = {}
        lengths = set(in_order := glance.cells(part.sheet, part.top, length_at))
        for at, choice in choices.items():
            if at is None or choice.value != UNUSED or choice.chosen:
                continue
            words, first = glance.words(part.heading(at)), glance.cells(part.sheet, part.top, at)
            if "fish_id" in self.wanted and (FISH_ID.search(words) or _names_fish(first, in_order)):
                self.identifiers[at] = []
            is_length = "length" in named_among([part.heading(at)], COLUMNS[:1])
            if is_length and "other_length" not in given:
                self.lengths.add(at)
                self.numbers[at] = []
            if self.fates.search(words) or UNMEASURED.search(words):
                self.numbers[at] = []
            is_open = min(len(set(first[:100])), len(lengths)) < _FEW_VALUES
            if is_open and not NOT_COUNTS.search(words) and not any(map(is_name, set(first))):
                self.numbers[at] = []

    def see(self, block: Sequence[Sequence[Cell]]) -> None:
        for at in {*self.identifiers, *self.numbers}:
            cells = cells_at(block, at)
            if at in self.identifiers:
                # Hashes take far less room than half a million different texts.
                self.identifiers[at].append(np.fromiter(map(hash, cells), np.intp, len(cells)))
            if at in self.numbers:
                if len(self._known) < _MOST_VALUES * len(self.numbers):
                    self._known |= {c: glance.number(c) for c in set(cells) - self._known.keys()}
                self.numbers[at].append(np.array([self._known.get(c, np.nan) for c in cells]))

    def ask(self, lengths: Floats, counts: Floats) -> list[str]:
        """Stop at any question that the rows seen raise, given their lengths and counts.

        Otherwise give notes. Those rows are then forgotten, ready for the next sheet's.
        """
        notes = []
        for at, hashes in self.identifiers.items() if len(lengths) else ():
            notes += self._ask_about_repeats(at, np.concatenate(hashes)[: len(lengths)], lengths)
        for at, blocks in self.numbers.items() if len(lengths) else ():
            values, choice = np.concatenate(blocks)[: len(lengths)], self.part.choices[at, "role"]
            heading, words = self._heading(at), glance.words(self.part.heading(at))
            if at in self.lengths:
                only_here = np.count_nonzero((values > 0) & ~(lengths > 0))
                if only_here > max(2, 0.1 * np.count_nonzero(lengths > 0)):
                    ask_if_it_is("other_length", self.part, at)
                continue
            if role := self._role_of_more_fish(at, values, counts[: len(values)]):
                ask_if_it_is(role, self.part, at)
            if "weight" in self.wanted and goes_with_the_cube(values, lengths):
                ask_if_it_weighs(self.part, at)
                self.part.preview.settle()
            if not self.is_raised and (role := raising_role(words, values, False)):
                ask_if_it_is(role, self.part, at)
            is_varied = (values > 1).any() and len(np.unique(glance.filled(values))) > 1
            if "count" in self.wanted and is_varied and looks_like_counts(words, values, False):
                question = f"Does {heading} give the count of fish in each row?"
                choice.insist(question, "count", UNUSED)
        self.identifiers = {at: [] for at in self.identifiers}
        self.numbers = {at: [] for at in self.numbers}
        return notes

    def _role_of_more_fish(self, at: int, values: Floats, counts: Floats) -> str:
        """Fish that were released are further fish if they ever outnumber their row's count."""
        words = glance.words(self.part.heading(at))
        if self.is_raised or re.search(r"weight|wt|length|date|time|site|code|depth", words):
            return ""
        # Codes, such as 1 for kept and 2 for released, count nothing.
        is_fate = bool(self.fates.search(words)) and not np.isin(values, (1, 2)).all()
        if is_fate and "count" in self.given:
            is_part = self.counts_a_part or self._is_summed(at)
            is_more = (values > (0 if is_part else counts)).any()
            return "more" if is_more and "more" not in self.given else ""
        is_count = is_fate and 2 < np.nanmax(values, initial=0) < 1900
        if (is_count or UNMEASURED.search(words)) and "unmeasured" not in self.given:
            return "unmeasured" if "set" in self.given and (values > 0).any() else ""
        return ""

    def _is_summed(self, at: int) -> bool:
        """Whether another column is the count plus this one, which is then no part of the count."""
        assert self.part.sheet
        columns = {
            (each, choice.value): np.nan_to_num(
                glance.numbers(self.part.sheet, self.part.top or 0, each)
            )
            for (each, flag), choice in self.part.choices.items()
            if each is not None and flag == "role" and choice.value in ("count", "group", UNUSED)
        }
        own = columns.pop((at, UNUSED))
        total = own + sum(values for (_, role), values in columns.items() if role == "count")
        return bool(own.any()) and any(np.array_equal(each, total) for each in columns.values())

    def _heading(self, at: int) -> str:
        assert self.part.sheet
        return quote(self.part.heading(at) or self.part.sheet.line(at))

    def _ask_about_repeats(self, at: int, hashes: Ints, lengths: Floats) -> list[str]:
        """An identifier that comes again, nearly always with the same length, is one fish's."""
        before, after = _lengths_of_repeats(hashes, lengths)
        is_tag = glance.is_tag(self.part.heading(at))
        least = max(1 if is_tag else 3, 0.7 * len(after))
        if (before == after).sum() >= least and len(np.unique(lengths[lengths > 0])) > 2:
            question = (
                f"Rows with the same {self._heading(at)} have the same length. Are they one fish?"
            )
            self.part.choices[at, "role"].insist(question, "fish_id", UNUSED)
        if _SPECIMEN.fullmatch(glance.words(self.part.heading(at))) and _has_runs(hashes, lengths):
            self.part.choices[at, "role"].insist(
                f"Each {self._heading(at)} has several rows with very different lengths. If they "
                "are parts of one fish, pick its whole length by the column that names the part, "
                "with a filter or a role such as only:TL. To go on, leave this column unused.",
                UNUSED,
            )
        if len(after) and (is_tag or np.isclose(before, after, rtol=0.02).sum() >= least):
            return [
                f"Check: {len(after):,} rows repeat an earlier {self._heading(at)}, and are "
                "counted as other fish. If they are recaptures, take them out."
            ]
        return []


def _has_runs(hashes: Ints, lengths: Floats) -> bool:
    """Whether many identifiers each head a run of rows, whose lengths differ by over a quarter."""
    again = (np.diff(hashes) == 0) & (lengths[1:] > 0) & (lengths[:-1] > 0)
    again &= ~np.isin(hashes[1:], _NO_IDENTIFIER)
    if again.sum() < max(0.4 * len(again), 1) or len(np.unique(hashes)) < max(
        30, 0.9 * (~again).sum()
    ):
        return False
    return bool(np.median(np.abs(np.log(lengths[1:][again] / lengths[:-1][again]))) > 0.22)


def _names_fish(cells: list[Cell], lengths: list[Cell]) -> bool:
    """Whether each value heads one run of rows with one length, though it is not that length."""
    runs = [key for key, _ in groupby(zip(cells, lengths, strict=True)) if key[0] != ""]
    names, sizes = {name for name, _ in runs}, {length for _, length in runs}
    return 20 < len(sizes) < len(names) == len(runs) < 0.8 * (len(cells) - cells.count(""))


def _lengths_of_repeats(hashes: Ints, lengths: Floats) -> tuple[Floats, Floats]:
    """For each row whose identifier came before: the length the last time, and its own."""
    ordered = np.sort(hashes)
    again, times = np.unique(ordered[1:][ordered[1:] == ordered[:-1]], return_counts=True)
    again = np.setdiff1d(again[times < _MOST_ROWS_OF_A_FISH], _NO_IDENTIFIER)
    rows = np.flatnonzero(np.isin(hashes, again) & (lengths > 0))
    rows = rows[np.argsort(hashes[rows], kind="stable")]
    repeats = np.flatnonzero(hashes[rows[1:]] == hashes[rows[:-1]])
    return lengths[rows[repeats]], lengths[rows[repeats + 1]]
