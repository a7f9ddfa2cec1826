"""The years after a change in the plausible lakes: how far they fall, and when they are back."""

from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from fishdash.model.fishery import plausible
from fishdash.model.fishery.events import Events
from fishdash.model.fishery.outlook import Outlook
from fishdash.model.fishery.resolution import ROUGH
from fishdash.model.management.over_time import NEAR
from fishdash.model.numerics import Bools, Floats, Ints
from fishdash.scenario.fishery.draws import Draws

T = TypeVar("T", bound=np.generic)

_SLIGHT = 0.02


class Course(NamedTuple):
    """What biomass does under one rule in each lake, as a share of today's."""

    level: Floats
    """Where it settles."""
    collapses: Bools
    excursion: int
    """−1 if in most lakes it dips below both today and that level, 1 if it peaks above, or 0."""
    extreme: Floats
    """Its highest value if it peaks, and otherwise its lowest."""
    extreme_year: Floats
    back: Floats
    """The year from which it stays back from that excursion; inf if it is not seen to."""


class PlausibleOutlook:
    """An `Outlook` for each rule, over the drawn lakes, then the checks, then the lake as entered.

    So in any array of an outlook, the last row is the lake as entered.
    """

    def __init__(self, draws: Draws, events: Events, years: int) -> None:
        self.draws, self.events, self.years = draws, events, years
        checks = [(1, values) for values in draws.checks.values()]
        self._lakes = draws.lakes(
            (draws.settings.count, draws.drawn), *checks, (1, {}), level=ROUGH
        )
        self._outlooks: dict[int, Outlook] = {}

    def under(self, row: int) -> Outlook:
        """Row 0 is today's rule."""
        if row not in self._outlooks:
            lakes, fishery = self._lakes, self._lakes.fishery.with_events(self.events)
            rules = lakes.rules[(row - 1) * lakes.count : row * lakes.count]
            self._outlooks[row] = Outlook(fishery, rules if row else fishery.baseline, self.years)
        return self._outlooks[row]

    def course(self, row: int, excursion: int | None = None) -> Course:
        """Give another rule's `excursion`, to follow the same dip or peak under this one."""
        outlook = self.under(row)
        biomass, level = outlook.by_year["biomass"], outlook.level["biomass"]
        if excursion is None:
            dip = np.median(self.drawn(np.minimum(level, 1) - biomass.min(axis=1)))
            peak = np.median(self.drawn(biomass.max(axis=1) - np.maximum(level, 1)))
            excursion = 0
            if outlook.last_end and max(dip, peak) > _SLIGHT:
                excursion = 1 if peak > dip else -1
        year = biomass.argmax(axis=1) if excursion > 0 else biomass.argmin(axis=1)
        back = np.nan_to_num(outlook.back_in(from_below=excursion <= 0), nan=np.inf)
        if excursion < 0 and self.events.passing.all():
            # Only a rule can then hold the lake down, and such a lake is never back to today's.
            back[level < 1 - NEAR] = np.inf
        extreme = biomass[np.arange(len(year)), year]
        return Course(level, outlook.collapses, excursion, extreme, 1.0 * year, back)

    @cached_property
    def _kept(self) -> Ints:
        return np.flatnonzero(self._lakes.lasting[: self.draws.settings.count])

    @property
    def count(self) -> int:
        """The drawn lakes that could last today. The others are dropped."""
        return len(self._kept)

    def drawn(self, values: NDArray[T]) -> NDArray[T]:
        """The rows of an outlook's array that are the plausible lakes'."""
        return values[self._kept]

    def checked(self, values: Floats) -> dict[str, float]:
        """The rows that are the checks', by name, for those whose lake could last."""
        first = self.draws.settings.count
        rows = {name: first + k for k, name in enumerate(self.draws.checks)}
        return {name: float(values[row]) for name, row in rows.items() if self._lakes.lasting[row]}

    def influences(self, values: Floats) -> dict[str, float]:
        """The unknowns, by how much of the spread of some values each explains."""
        causes = {key: self.drawn(self.draws.causes[key]) for key in self.draws.scans}
        return plausible.ranked_influences(causes, self.drawn(values))
