"""How far a lake falls after a change, when it is back, and where it settles."""

from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from fishdash.model.fishery.managed import Fishery
from fishdash.model.management.interface import Measures
from fishdash.model.management.over_time import NEAR, by_year
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Bools, Floats, ratio

FOLLOWED = "biomass", "yield", "fish"

YEARS_FOR_RECOVERY = 100
YEARS_FOR_OUTLOOK = 30
"""How long after the last passing change a single lake is followed, and many lakes."""

_GONE = 0.01
"""A lake left with less than this share of today's biomass has collapsed."""


class Recovery(NamedTuple):
    """After events that end. Each field has shape (rules,), and is NaN if there are none."""

    lowest_biomass: Floats
    """The least ratio of biomass to that under the same rule without those events."""
    lowest_year: Floats
    recovery_year: Floats
    """The first year from which that ratio stays at 0.95 or more; NaN if it has not come."""


def recovery(fishery: Fishery, rules: Rules) -> Recovery:
    """Run each rule with the fishery's passing events and without them, and compare."""
    events = fishery.events
    if not events.passing.any():
        return Recovery(*np.full((3, len(rules)), np.nan))
    years = int(events.end[events.passing].max()) + YEARS_FOR_RECOVERY
    hit, spared = (
        by_year(each.run(rules), years, ["biomass"])["biomass"]
        for each in (fishery, fishery.with_events(events[~events.passing]))
    )
    share = np.where(hit == spared, 1, ratio(hit, spared))
    # Rounding alone must not decide the year of a lowest point that is no fall at all.
    lowest_year = share.round(9).argmin(axis=1)
    return Recovery(share.min(axis=1), lowest_year * 1.0, _stays_from(share >= 1 - NEAR))


def _stays_from(holds: Bools) -> Floats:
    """For each row, the first year from which something holds to the end; NaN if it does not."""
    last_failure = (~holds * np.arange(1, holds.shape[1] + 1)).max(axis=1)
    return np.where(holds[:, -1], last_failure, np.nan)


class Outlook:
    """Each rule in its lake, with the fishery's events, against that lake today.

    Every amount is a share of today's, so 0.6 is a fall of 40%. Arrays have shape (rules,), and
    those by year (rules, years). The lakes are followed for at least `years`.
    """

    def __init__(self, fishery: Fishery, rules: Rules, years: int) -> None:
        self.fishery, self.rules, self.years = fishery, rules, years
        self._lake = np.arange(len(rules)) % len(fishery.lakes)
        ends = np.append(fishery.events.end, rules.end)
        self.last_end = int(ends[np.isfinite(ends)].max(initial=0))
        """The year by which every passing event and rule has ended; 0 if there is none."""

    def _share(self, measures: Measures, key: str) -> Floats:
        return ratio(measures[key], self.fishery.today_measures[key][self._lake])

    @cached_property
    def level(self) -> Measures:
        """The long run, after everything that passes has passed. In a cycle, it is the mean."""
        rules, today = self.fishery.eventually(self.rules), self.fishery.baseline[self._lake]
        if self.fishery.events.passing.all() and rules.equals(today):
            found = {key: self.fishery.today_measures[key][self._lake] for key in FOLLOWED}
        else:
            measures = self.fishery.long_run(rules).measures
            found = {key: measures[key] for key in FOLLOWED}
        return {key: self._share(found, key) for key in FOLLOWED}

    @cached_property
    def growth_when_empty(self) -> Floats:
        """ρ with the lasting changes; NaN where recruits do not follow spawning."""
        return self.fishery.growth_when_empty(self.rules)

    @cached_property
    def collapses(self) -> Bools:
        """Whether the fish die out, in the long run or all at once on the way.

        A stocked lake does not, even where `growth_when_empty` says that its wild fish would.
        """
        wiped_out = self.by_year["biomass"][:, -1] == 0 if self.last_end else False
        return (self.level["biomass"] < _GONE) | wiped_out

    @cached_property
    def by_year(self) -> Measures:
        """If something passes, the lakes are followed until nearly all are near their `level`."""
        years: list[list[Floats]] = []
        # A weak year class lowers biomass for as long as it lives.
        least = max(self.years, self.last_end + self.fishery.today.stages if self.last_end else 0)
        most = max(least, self.last_end + YEARS_FOR_OUTLOOK)
        for census in islice(self.fishery.run(self.rules), most):
            years.append([self._share(census, key) for key in FOLLOWED])
            if len(years) >= least and (not self.last_end or self._are_back(years[-3:])):
                break
        return dict(zip(FOLLOWED, np.transpose(years, (1, 2, 0)), strict=True))

    @property
    def last_year(self) -> int:
        """The last year that was followed."""
        return self.by_year["biomass"].shape[1] - 1

    def _are_back(self, years: list[list[Floats]]) -> bool:
        level = self.level["biomass"]
        away = [np.abs(biomass - level) > NEAR * np.maximum(level, _GONE) for biomass, *_ in years]
        return bool(np.any(away, axis=0).mean() < 0.02)

    def back_in(self, *, from_below: bool) -> Floats:
        """The year from which biomass stays back, to within 5%; NaN if it is not seen to.

        From below, that is back up to today's, or to its `level` if that is lower. From above, it
        is back down to the higher of the two.
        """
        biomass, level = self.by_year["biomass"], self.level["biomass"][:, None]
        if from_below:
            return _stays_from(biomass >= (1 - NEAR) * np.minimum(level, 1))
        return _stays_from(biomass <= (1 + NEAR) * np.maximum(level, 1))
