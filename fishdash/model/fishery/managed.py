"""The fishery as management sees it: today, the long run, and the run year by year."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np

from fishdash.model.curves import von_bertalanffy
from fishdash.model.fishery.census import Census, total_of
from fishdash.model.fishery.equilibrium import (
    Equilibrium,
    calibrate,
    equilibrium_under,
    growth_when_empty,
    replacement,
    spr,
)
from fishdash.model.fishery.events import NO_EVENTS, Events
from fishdash.model.fishery.lake import CalibratedLakes, Lakes
from fishdash.model.fishery.mortality import MortalityRates, finite_rate, instantaneous_rate
from fishdash.model.fishery.per_recruit import PerRecruit
from fishdash.model.fishery.projection import Population, project
from fishdash.model.fishery.resolution import COARSE, ROUGH, Level, Resolution, resolution_for
from fishdash.model.fishery.schedules import joint_cycle, last_cycle
from fishdash.model.fishery.stability import is_stable
from fishdash.model.management.interface import LongRun, Today, YearEffects
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Bools, Floats, Ints, falling_secant, ratio
from fishdash.model.outcomes import BALANCED, Outcome

_MOST_FINE_RULES = 100


class Fishery:
    """Lakes that are each at equilibrium today, under their row of `baseline`.

    Rules are paired with the lakes in turn, starting again from the first lake when they run out.
    So a single lake meets every rule. Its random runs, or more than a hundred rules, are worked at
    the `coarse` resolution.
    """

    events: Events = NO_EVENTS
    """What happens to the lakes from year 0 on, under every rule."""

    def __init__(
        self,
        lakes: Lakes,
        resolution: Resolution,
        baseline: Rules,
        rates: MortalityRates | None = None,
    ) -> None:
        """The baseline's `rates` may be given, to save working them out again."""
        self.entered, self.resolution, self.baseline = lakes, resolution, baseline
        self.lakes, self.equilibrium_today = calibrate(lakes, resolution, baseline, rates)
        self._at_level: dict[Level, Fishery] = {}

    def with_events(self, events: Events) -> "Fishery":
        """The same lakes, as they are today, to which these events then happen."""
        other = copy(self)
        other.events = events
        return other

    @cached_property
    def today(self) -> Today:
        """The first lake's size. Its longest fish is the oldest and fastest, in an empty lake."""
        lakes, ages = self.lakes, self.resolution.ages
        old = float(von_bertalanffy(ages[-1] + 1, lakes.linf[0], lakes.k[0], lakes.t0[0]))
        return Today(
            biomass=float(lakes.biomass_today[0]),
            large=old * (1 + lakes.cv[0]),
            longest=old * (1 + 3 * lakes.cv[0]) * (1 + lakes.crowding[0]),
            stages=len(ages),
            affordable=9000 / max(len(ages), 10),
        )

    @cached_property
    def today_measures(self) -> Census:
        """Each lake's measures today."""
        none_scheduled = np.array([], dtype=int)
        return _measures(self.lakes, self.equilibrium_today, none_scheduled, {})

    @property
    def coarse(self) -> "Fishery":
        """The same fishery with fewer growth groups, which is about three times quicker."""
        return self.at_level(COARSE) if self.resolution.groups > COARSE[0] else self

    def at_level(self, level: Level) -> "Fishery":
        """The same lakes and events, at another resolution."""
        if level not in self._at_level:
            own, rates = self.resolution, self.equilibrium_today.life.rates
            other = resolution_for(self.entered, own.recruit_age, own.oldest_age, level)
            self._at_level[level] = Fishery(self.entered, other, self.baseline, rates)
        return self._at_level[level].with_events(self.events)

    def long_run(self, rules: Rules) -> LongRun:
        """The equilibrium of each lasting rule, and the last cycle of each that has a schedule.

        Events that end are left out, since they do not move it. An equilibrium's outcome is
        `BALANCED`, since it may yet be unstable; see `is_stable`.
        """
        if self._needs_coarse(len(rules)):
            return self.coarse.long_run(rules)
        rows, endless = self._lake_rows(rules), self._endless_events
        lakes = self.lakes[rows]
        found = equilibrium_under(lakes, self.resolution, self.with_lasting_events(rules))
        outcome = np.where(found.recruits > 0, BALANCED, Outcome.COLLAPSE).astype("U20")
        recurring = not endless.lasting.all()
        scheduled = np.flatnonzero(np.isfinite(rules.years) | (rules.every > 1) | recurring)
        means: dict[str, Floats] = {}
        if scheduled.size:
            timed, today = rules[scheduled], lakes.biomass_today[scheduled]
            if not len(endless):
                # Nothing changes before a rule begins, so those years are skipped.
                timed = timed.varied(first_year=np.zeros(len(timed)))
            run = self._run(timed, rows[scheduled], endless, None)
            cycle = joint_cycle(timed, endless)
            outcome[scheduled], means = last_cycle(run, cycle, today, self.resolution)
        return LongRun(outcome, _measures(lakes, found, scheduled, means))

    def with_lasting_events(self, rules: Rules) -> Rules:
        """The rules, beside the events that hold every year for ever."""
        return self.events[self.events.lasting].acting_with(rules) if len(self.events) else rules

    def eventually(self, rules: Rules) -> Rules:
        """What holds in the end: each rule, or its lake's baseline if the rule stops."""
        return rules.where(np.isinf(rules.years), self.baseline[self._lake_rows(rules)])

    def growth_when_empty(self, rules: Rules) -> Floats:
        """ρ under what holds `eventually`, with the lasting events."""
        lakes, acting = self.lakes[self._lake_rows(rules)], self.eventually(rules)
        return growth_when_empty(lakes, self.resolution, self.with_lasting_events(acting))

    def run(self, rules: Rules, effects: YearEffects | None = None) -> Iterator[Census]:
        """Year 0, 1, 2 … under each rule. With `effects`, each row is a random run of one rule."""
        if self._needs_coarse(np.inf if effects else len(rules)):
            return self.coarse.run(rules, effects)
        rules = rules[np.zeros(effects.runs, dtype=int)] if effects else rules
        return self._run(rules, self._lake_rows(rules), self.events, effects)

    def is_stable(self, rules: Rules, found: LongRun) -> Bools:
        """Whether each equilibrium `found` is locally stable. Beverton-Holt alone always is."""
        lakes = self.lakes[self._lake_rows(rules)]
        if not (lakes.crowding.any() or lakes.ricker.any()):
            return np.ones(len(rules), dtype=bool)
        resolution, level = replace(self.coarse.resolution, nodes=COARSE[1]), found.measures
        rules = self.with_lasting_events(rules)
        life = PerRecruit(lakes, resolution, rules, level["linf"] / lakes.linf)
        equilibrium = Equilibrium(life, life.losses(level["bag"]), level["recruits"], life)
        return is_stable(lakes, rules, equilibrium)

    def growth_overfished(self) -> Bools:
        """Whether each lake's F is above Fmax, so that less fishing would yield more per recruit.

        That is growth overfishing: fish are taken before they have done their growing.
        """
        today, rates = self.equilibrium_today, instantaneous_rate(self.baseline.capture_rate)
        eased = self.baseline.varied(capture_rate=finite_rate(0.95 * rates))
        life = PerRecruit(self.lakes, self.resolution, eased, today.life.linf_factor)
        return total_of(life.losses(today.losses.bag), "yield") > total_of(today.losses, "yield")

    def collapse_rates(self, rules: Rules) -> Floats:
        """For each rule, the capture rate at which `replacement` is 1; NaN if there is none."""
        lakes, resolution = self.coarse.lakes[self._lake_rows(rules)], self.coarse.resolution

        def surplus(rows: Ints, rates: Floats) -> Floats:
            tried = rules[rows].varied(capture_rate=rates)
            return np.log(np.maximum(replacement(lakes[rows], resolution, tried), 1e-9))

        rows, low, high = np.arange(len(rules)), np.zeros(len(rules)), np.ones(len(rules))
        rows = rows[(surplus(rows, low) > 0) & (surplus(rows, high) < 0)]
        found, half = np.full(len(rules), np.nan), high[rows] / 2
        found[rows] = falling_secant(
            lambda among, rates: surplus(rows[among], rates), 0 * half, 2 * half, half, -half, 1e-4
        )
        return found

    @property
    def _endless_events(self) -> Events:
        return self.events[~self.events.passing] if len(self.events) else self.events

    def _needs_coarse(self, rows: float) -> bool:
        return (
            rows > _MOST_FINE_RULES and len(self.lakes) == 1 and self.resolution.groups > COARSE[0]
        )

    def _lake_rows(self, rules: Rules) -> Ints:
        return np.arange(len(rules)) % len(self.lakes)

    def _run(
        self, rules: Rules, rows: Ints, events: Events, effects: YearEffects | None
    ) -> Iterator[Census]:
        many_and_rough = len(self.lakes) > 1 and self.resolution.groups == ROUGH[0]
        precision = np.float32 if many_and_rough else np.float64
        fish = Population(self.lakes[rows], self.equilibrium_today, rows, precision)
        return project(fish, rules, self.baseline[rows], events, effects)


def _measures(
    lakes: CalibratedLakes, found: Equilibrium, scheduled: Ints, means: dict[str, Floats]
) -> Census:
    """The equilibrium's measures, in which the `scheduled` rows have their `means` instead.

    It adds `spr`, and `spr_fails`, the SPR at which the wild fish would just replace themselves.
    """
    life = found.life
    spr_now = cache(partial(spr, lakes, found.life_at_todays_growth, found.losses.bag))

    def total(key: str) -> Floats:
        if key == "spr":
            return spr_now()
        if key == "spr_fails":
            return ratio(spr_now(), replacement(lakes, life.resolution, life.rules, life.rates))
        if not scheduled.size:
            return found.census[key]
        values = found.census[key].copy()
        values[scheduled] = means.get(key, 0)
        return values

    return Census(total, bag=found.losses.bag)
