"""What the cells of a file or sheet suggest of its shape, and of its place among the others."""

import re
from collections import Counter
from collections.abc import Container
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.tables.headings import Header
from fishdash.tables.preview import Choice, Part
from fishdash.tables.sheets import Cell
from fishdash.tables.survey import glance
from fishdash.tables.survey.across import Across
from fishdash.tables.survey.axes import age_in, lay_out
from fishdash.tables.survey.classes_across import classes_across
from fishdash.tables.survey.species import species_column
from fishdash.tables.upload import Source
from fishdash.tables.words import EFFORT, FISH_ID, NET


@dataclass(eq=False)
class Candidate:
    """A file or sheet, the choice of its shape, and its likeliest headings."""

    source: Source
    choice: Choice
    header: Header | None
    across: Across | None

    @property
    def part(self) -> Part:
        return self.source.part

    @property
    def headings(self) -> list[Cell]:
        return self.header.sheet.rows[self.header.row] if self.header else []

    def is_like(self, other: "Candidate") -> bool:
        """Whether both have the same headings, though none may be known."""
        if self.header or other.header:
            return self.headings == other.headings
        one, two = (lay_out(each.part, None) for each in (self, other))
        return one.sheet.rows[one.top] == two.sheet.rows[two.top]

    def has(self, role: str) -> bool:
        return bool(self.header and role in self.header.found)

    def numbers(self, role: str) -> Floats:
        """An age may be under any heading that ends in that word, such as "Agreed age"."""
        if not self.header:
            return np.zeros(0)
        sheet, top, found = self.header
        places = [at for at, _ in found.get(role, [])] or [
            at
            for at, cell in enumerate(self.headings)
            if role == "age" and glance.words(cell).endswith(" age")
        ]
        return glance.filled(glance.numbers(sheet, top, places[0])) if places else np.zeros(0)

    @property
    def fish(self) -> float:
        """Roughly how many it holds."""
        rows = max(len(self.numbers("length")), len(self.numbers("age")))
        more = self.header.sheet.more_rows if self.header else 0
        return float(self.numbers("count").sum() or rows) + more

    def shared_with(self, other: "Candidate") -> set[str]:
        return set(map(glance.words, self.headings)) & set(map(glance.words, other.headings)) - {""}

    @cached_property
    def likely_shapes(self) -> tuple[str, ...]:
        """One if its cells leave no doubt, or else those to ask among, with the likeliest first."""
        if classes_across(self.header):
            return "tally", "fish"
        if self.across and self.across.seems_so(self.part):
            return "across", "fish"
        layout = lay_out(self.part, self.header)
        if self.has("length") and (at := layout.lone_count) is not None:
            is_of_fish = {"age", "weight", "maturity"} & set(layout.named.values())
            counts_of_rows = glance.filled(layout.numbers(at))
            if not is_of_fish and 2 * (counts_of_rows > 1).sum() > len(layout.numbers(at)):
                return ("tally",)
        if self.has("count") or (self.has("length") and "age" in layout.named.values()):
            return ("fish",)
        if not self.has("length") and not self.has("age") and not layout.sheet.turned:
            years = sum(map(glance.is_year, layout.sheet.rows[layout.top]))
            if years > 1 and not glance.in_steps(layout.numbers(layout.axis)):
                return "lengths", "tally"
        counts = layout.count_columns
        headings = [layout.heading(at) for at in counts]
        ages = [each for each in headings if age_in(each) is not None]
        years = sum(map(glance.is_year, headings))
        varied = [at for at in counts if glance.could_be_counts(layout.numbers(at))]
        classes = glance.filled(layout.numbers(layout.axis))
        if not glance.in_steps(classes):
            has_gaps = len(classes) > 3 and (np.diff(classes) > 0).all() and not (classes % 5).any()
            if years > 1 or _are_bare(ages) or (has_gaps and len(varied) > 1 and not layout.named):
                return ("key", "tally", "fish") if len(ages) > 1 else ("tally", "fish")
            return ("fish",)
        is_sure = self.has(layout.axis_role) and not layout.sheet.turned
        if len(ages) > 1 and layout.axis_role == "length":
            return ("key",) if is_sure and not _are_bare(ages) else ("key", "tally", "fish")
        if years and is_sure:
            return ("tally",)
        if not layout.corner and len(varied) == 1 == len(counts) and not self.has("length"):
            return "tally", "fish"
        is_labelled = is_sure or years or layout.sheet.turned
        return ("tally", "fish") if is_labelled and len(varied) > 1 else ("fish",)

    def matches(self, catch: "Candidate", pattern: re.Pattern[str]) -> bool:
        """Whether both have a column with such a heading, and its values are the same."""
        if not self.header or not catch.header:
            return False
        for words in filter(pattern.fullmatch, self.shared_with(catch)):
            own, others = (glance.under(h.sheet, h.row, words) for h in (self.header, catch.header))
            if glance.are_among(own, others) or glance.are_among(others, own):
                return True
        return False

    def lists_visits_of(self, catch: "Candidate") -> bool:
        """Whether columns that match the catch's, apart from species, name each row once."""
        if not self.header or not catch.header:
            return False
        species = species_column(*self.header[:2])
        shared = self.shared_with(catch)
        shared -= set() if species is None else {glance.words(self.headings[species])}
        matching = [each for each in shared if self.matches(catch, re.compile(re.escape(each)))]
        keys = self.rows_under(matching)
        return len(set(keys)) == len(keys) > 1

    def rows_under(self, words: Container[str]) -> list[tuple[Cell, ...]]:
        """Its first rows, with only the cells whose headings have these words."""
        assert self.header
        places = [at for at, cell in enumerate(self.headings) if glance.words(cell) in words]
        return list(zip(*(glance.cells(*self.header[:2], at) for at in places), strict=True))

    def needs_species_from(self, other: "Candidate") -> bool:
        """Whether it has no species, while the other has several and a column to be joined by."""
        if not other.header or not self.header or species_column(*self.header[:2]) is not None:
            return False
        at = species_column(*other.header[:2])
        kinds = set() if at is None else set(glance.cells(*other.header[:2], at)) - {""}
        return len(kinds) > 1 and other.matches(self, re.compile(".*id"))

    def lists_sets_of(self, other: "Candidate") -> bool:
        """Whether it has an effort or nets, nothing about fish, and a column to be joined by."""
        if not self.header or any(map(self.has, ("weight", "age", "species", "count"))):
            return False
        shared = self.shared_with(other)
        # One sheet may have "Net" where another has "Net #".
        has_nets = any(NET.fullmatch(glance.words(cell)) for cell in other.headings)
        if has_nets and self.source.file == other.source.file:
            shared |= set(filter(NET.fullmatch, map(glance.words, self.headings)))
        has_effort = any(EFFORT.fullmatch(glance.words(cell)) for cell in self.headings)
        if not has_effort and (self.has("length") or not any(map(NET.fullmatch, shared))):
            return False
        keys = self.rows_under(shared)
        return bool(keys) and len(set(keys)) == len(keys) and self.headings != other.headings

    def may_be_aged_from(self, other: "Candidate") -> bool:
        """Whether it has ages for fewer fish than the other, which has only their lengths."""
        if other.numbers("age").size or not (
            other.has("length") or other.likely_shapes[0] == "tally"
        ):
            return False
        if self.likely_shapes[0] == "key":
            return True
        ages, lengths = self.numbers("age"), self.numbers("length")
        if self.is_like(other):
            is_among = Counter(lengths.tolist()) <= Counter(other.numbers("length").tolist())
            return len(ages) == len(lengths) > 10 and is_among
        can_match = lengths.size or any(map(FISH_ID.search, self.shared_with(other)))
        is_fewer = self.fish < other.fish or other.likely_shapes != ("fish",) or not lengths.size
        return bool(can_match) and len(set(ages)) < len(ages) and is_fewer


def _are_bare(ages: list[Cell]) -> bool:
    """Headings such as 1, 2 and 3 may as well number the nets."""
    return len(ages) > 1 and sum(not np.isnan(glance.number(each)) for each in ages) > 1
