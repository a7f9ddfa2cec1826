"""Unused columns which show that a table mixes lakes, gears, or fish of clearly different sizes.

Such a column becomes one to pick fish by, so that the result can say what it pools.
"""

from collections.abc import Sequence

import numpy as np

from fishdash.model.numerics import Ints
from fishdash.model.survey.sample import Sample
from fishdash.scenario.survey.pooling import (
    FEW_VALUES,
    follows_size,
    kind_of,
    settles,
    split_by_size,
)
from fishdash.scenario.survey.rows import as_text
from fishdash.tables.cells import is_gap
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.sheets import Cell
from fishdash.tables.survey import glance
from fishdash.tables.survey.body import cells_at
from fishdash.tables.survey.raising import FATE
from fishdash.tables.survey.roles import GROUP
from fishdash.tables.words import CATCH, COUNT, RAISING

_ROWS_JUDGED, _MOST_ADDED = 3000, 3


class Mixed:
    """Give `see` each block of rows. It keeps some, evenly spread down the table."""

    def __init__(self, part: Part, roles: dict[int, str], rows: int) -> None:
        self.part, self.roles = part, roles
        self._step = max(rows // _ROWS_JUDGED, 1)
        self._rows: list[Sequence[Cell]] = []

    def see(self, block: Sequence[Sequence[Cell]]) -> None:
        self._rows += block[:: self._step]

    def columns(self) -> list[int]:
        """The places of those that should be groups, with lakes and gears first."""
        heading = self.part.heading
        free = [
            at
            for (at, flag), choice in self.part.choices.items()
            if at is not None and flag == "role" and at not in self.roles
            if choice.value == UNUSED and not choice.chosen and _may_be_a_group(heading(at))
        ]
        if not free or not len(fish := self._fish()):
            return []
        groups = [at for at, role in self.roles.items() if role in (GROUP, "species")]
        codes = {at: self._codes(at)[fish.row] for at in (*free, *groups)}
        species = next((codes[at] for at in groups if self.roles[at] == "species"), 0 * fish.row)
        kinds = {at: kind_of(heading(at)) for at in codes}
        added: list[int] = []
        for at in sorted(free, key=lambda at: kinds[at] not in ("lakes", "gears")):
            values = np.count_nonzero(np.unique(codes[at]))
            known = [each for each in (*groups, *added) if settles(codes[each], codes[at])]
            if kinds[at] in ("lakes", "gears"):
                if values > 1 and kinds[at] not in map(kinds.get, known):
                    added.append(at)
            elif 1 < values <= FEW_VALUES and not known:
                each_species = (species == code for code in np.unique(species))
                if any(split_by_size(fish[rows], codes[at][rows]) for rows in each_species):
                    added.append(at)
        return added[:_MOST_ADDED]

    def _fish(self) -> Sample:
        numbers = {"count": np.ones(len(self._rows))}
        for at, role in self.roles.items():
            if role in ("length", "count"):
                cells = cells_at(self._rows, at)
                known = {cell: glance.number(cell) for cell in set(cells)}
                numbers[role] = np.array([known[cell] for cell in cells], dtype=float)
        length, count = numbers["length"], np.nan_to_num(numbers["count"], nan=1)
        unknown = np.full(len(length), np.nan)
        fish = Sample(
            length=length,
            weight=unknown,
            age=unknown,
            mature=unknown,
            count=count,
            row=np.arange(len(length)),
        )
        return fish[(length > 0) & (count > 0)]

    def _codes(self, at: int) -> Ints:
        """0 for a blank, and else a number for each different cell."""
        cells, numbers = cells_at(self._rows, at), {"": 0}
        texts = {cell: as_text(cell).strip().casefold() for cell in dict.fromkeys(cells)}
        codes = {
            cell: 0 if is_gap(text) else numbers.setdefault(text, len(numbers))
            for cell, text in texts.items()
        }
        return np.array([codes[cell] for cell in cells], dtype=np.intp)


def _may_be_a_group(heading: str) -> bool:
    words = glance.words(heading)
    is_of_counts = any(each.search(words) for each in (CATCH, COUNT, RAISING, FATE))
    return bool(words) and not is_of_counts and not follows_size(heading)
