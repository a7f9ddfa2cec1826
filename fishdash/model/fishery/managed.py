"""The fishery, as management sees it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np

from fishdash.model.curves import von_bertalanffy
from fishdash.model.fishery.census import Census
from fishdash.model.fishery.lake import Grain, Lakes
from fishdash.model.fishery.life import Life, bands_in
from fishdash.model.fishery.projection import Population, years
from fishdash.model.fishery.rest import Rest, replacement, rest_today, rest_under, spr
from fishdash.model.fishery.schedules import last_cycle
from fishdash.model.fishery.stability import is_stable
from fishdash.model.management.interface import LongRun, Luck, Today
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Bools, Floats, Ints, falling_secant, ratio
from fishdash.model.outcomes import BALANCED, Outcome

_MOST_FINE_RULES = 100
_FINE, _COARSE, _ONE_GROUP = (48, 10, 1e-4), (16, 5, 3e-3), (1, 32, 1e-6)
"""Groups, nodes and tolerance."""


def grain_for(lakes: Lakes, recruit_age: int, oldest_age: int, *, fine: bool) -> Grain:
    """Fish that stop growing long before they die need more nodes, to see their first years."""
    groups, nodes, tolerance = (_FINE if fine else _COARSE) if lakes.cv.any() else _ONE_GROUP
    extra = min(lakes.k.max() * (oldest_age - recruit_age) // 4, 12)
    return Grain(recruit_age, oldest_age, groups, nodes + int(extra), tolerance)


def needs_fine_grain(lakes: Lakes, rules: Rules) -> bool:
    """Only the few fastest fish pass a limit near L∞, and coarse groups would miscount them."""
    low, high = rules.keep[..., 0], rules.keep[..., 1]
    kept_from = np.where(low < high, low, np.inf).min(axis=1)
    return bool((kept_from[np.isfinite(kept_from)] > 0.85 * lakes.linf.min()).any())


class Fishery:
    """Lakes that are each at rest today under their row of `baseline`.

    Rules are dealt to the lakes in turn, so one lake meets every rule. Its random runs, or more
    than a hundred rules, are worked with fewer groups of growth.
    """

    def __init__(self, lakes: Lakes, grain: Grain, baseline: Rules) -> None:
        self.entered, self.grain, self.baseline = lakes, grain, baseline
        self.lakes, self.now = rest_today(lakes, grain, baseline)

    @cached_property
    def today(self) -> Today:
        lakes, ages = self.lakes, self.grain.ages
        old = float(von_bertalanffy(ages[-1] + 1, lakes.linf[0], lakes.k[0], lakes.t0[0]))
        longest = old * (1 + 3 * lakes.cv[0]) * (1 + lakes.crowding[0])
        large = old * (1 + lakes.cv[0])
        return Today(float(lakes.biomass[0]), large, longest, len(ages), 9000 / max(len(ages), 10))

    @cached_property
    def today_measures(self) -> Census:
        return self._measures(self.lakes, self.baseline, self.now, np.arange(0), {})

    @property
    def coarse(self) -> "Fishery":
        return self._coarser or self

    @cached_property
    def _coarser(self) -> "Fishery | None":
        grain = grain_for(self.entered, self.grain.recruit_age, self.grain.oldest_age, fine=False)
        return Fishery(self.entered, grain, self.baseline) if grain != self.grain else None

    def long_run(self, rules: Rules) -> LongRun:
        """A level that is `BALANCED` may yet be unstable; see `is_stable`."""
        if self._is_many(len(rules)):
            return self.coarse.long_run(rules)
        lakes = self.lakes[self._dealt(len(rules))]
        rest = rest_under(lakes, self.grain, rules)
        outcome = np.where(rest.recruits > 0, BALANCED, Outcome.COLLAPSE).astype("U20")
        scheduled = np.flatnonzero(np.isfinite(rules.years) | (rules.every > 1))
        means: dict[str, Floats] = {}
        if scheduled.size:
            timed = rules[scheduled].varied(first_year=np.zeros(len(scheduled)))
            run = self._run(timed, self._dealt(len(rules))[scheduled], None)
            today, lifespan = lakes.biomass[scheduled], self.grain.oldest_age
            outcome[scheduled], means = last_cycle(
                run, timed, today, lifespan, self.grain.tolerance
            )
        return LongRun(outcome, self._measures(lakes, rules, rest, scheduled, means))

    def _measures(
        self, lakes: Lakes, rules: Rules, rest: Rest, scheduled: Ints, means: dict[str, Floats]
    ) -> Census:
        """Those of the rest, but for the `means` of the `scheduled` rows."""
        # A fishery keeps its census, so one that held `self` would stay in memory with it.
        grain = self.grain
        spawning = cache(partial(spr, lakes, rest.as_today, rules, rest.fates.bag))

        def total(key: str) -> Floats:
            if key == "spr":
                return spawning()
            if key == "spr_fails":
                return ratio(spawning(), replacement(lakes, grain, rules))
            values = rest.census[key].copy()
            values[scheduled] = means.get(key, 0)
            return values

        return Census(total, bag=rest.fates.bag)

    def run(self, rules: Rules, luck: Luck | None = None) -> Iterator[Census]:
        if self._is_many(np.inf if luck else len(rules)):
            return self.coarse.run(rules, luck)
        rules = rules[np.zeros(luck.runs, dtype=int)] if luck else rules
        return self._run(rules, self._dealt(len(rules)), luck)

    def is_stable(self, rules: Rules, found: LongRun) -> Bools:
        """For the long run `found` under lasting rules. Beverton-Holt alone cannot swing."""
        lakes = self.lakes[self._dealt(len(rules))]
        if not (lakes.crowding.any() or lakes.ricker.any()):
            return np.ones(len(rules), dtype=bool)
        grain = replace(self.coarse.grain, nodes=_COARSE[1])
        level = found.measures
        life = Life(lakes, grain, bands_in(lakes, grain, rules), level["linf"] / lakes.linf)
        rest = Rest(life, life.fates(level["bag"]), level["recruits"])
        return is_stable(lakes, grain, rules, rest)

    def collapse_rates(self, rules: Rules) -> Floats:
        """For each rule, the capture rate at which the wild fish of an empty lake just last."""
        lakes, grain = self.coarse.lakes[self._dealt(len(rules))], self.coarse.grain

        def surplus(rows: Ints, rates: Floats) -> Floats:
            tried = rules[rows].varied(capture_rate=rates)
            return np.log(np.maximum(replacement(lakes[rows], grain, tried), 1e-9))

        rows, low, high = np.arange(len(rules)), np.zeros(len(rules)), np.ones(len(rules))
        rows = rows[(surplus(rows, low) > 0) & (surplus(rows, high) < 0)]
        found, half = np.full(len(rules), np.nan), high[rows] / 2
        found[rows] = falling_secant(
            lambda among, rates: surplus(rows[among], rates), 0 * half, 2 * half, half, -half, 1e-4
        )
        return found

    def _is_many(self, rows: float) -> bool:
        return rows > _MOST_FINE_RULES and len(self.lakes) == 1 and self.coarse is not self

    def _dealt(self, count: int) -> Ints:
        return np.arange(count) % len(self.lakes)

    def _run(self, rules: Rules, rows: Ints, luck: Luck | None) -> Iterator[Census]:
        fish = Population(self.lakes[rows], self.grain, self.now, rows)
        return years(fish, rules, self.baseline[rows], luck)
