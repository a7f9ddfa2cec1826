"""Lakes stepped forward a year at a time."""

from collections import deque
from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np

from fishdash.model.fishery.census import Census, total_of
from fishdash.model.fishery.lake import Grain, Lakes
from fishdash.model.fishery.life import bands_in, mature, recruit_lengths
from fishdash.model.fishery.recruitment import wild_recruits
from fishdash.model.fishery.rest import Rest, crowded_scale, wanted_bag
from fishdash.model.fishery.stretch import Fates, Stretch
from fishdash.model.management.interface import Luck
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats, Ints

_MOST_ROUNDS = 50


class Population:
    """Numbers and lengths on a birthday, by lake, age and group. It starts as `rows` of a rest."""

    def __init__(self, lakes: Lakes, grain: Grain, rest: Rest, rows: Ints) -> None:
        def by_lake(by_age: Floats) -> Floats:
            return by_age.reshape(len(grain.ages), -1, grain.groups).transpose(1, 0, 2)[rows]

        self.lakes, self.grain, self.bag = lakes, grain, rest.fates.bag[rows]
        self._a_year_younger = np.arange(len(grain.ages)) - 1
        self.lengths = by_lake(rest.life.lengths)
        self.numbers = by_lake(rest.life.numbers(rest.fates)) * rest.recruits[rows, None, None]

    def follow(self, rules: Rules) -> None:
        self.rules, self._bands = rules, bands_in(self.lakes, self.grain, rules)
        # A year needs few nodes, unless most of its fish die early in it.
        fastest = (self._bands.death + self._bands.death_by_bag + 3 * self.lakes.k[:, None]).max()
        self._nodes = int(min(self.grain.nodes // 4 + 1 + fastest // 2, self.grain.nodes))

    def grow_to(self, scale: Floats) -> None:
        """Set this year's L∞, on whose curve the recruits enter."""
        lakes, top = self.lakes, self.grain.top_lengths(self.lakes, scale)
        self.lengths[:, 0], self._linf = recruit_lengths(lakes, self.grain, top), lakes.linf * scale
        tops = top[:, None].repeat(len(self.grain.ages), axis=1).reshape(len(top), -1)
        self._year = Stretch(lakes, self._bands, self.lengths.reshape(tops.shape), tops, 1)

    def enter(self, recruits: Floats) -> None:
        self.numbers[:, 0], self._recruits = recruits[:, None] * self.grain.shares, recruits

    def spawning(self) -> Floats:
        adults = (self.numbers * (self.grain.ages >= 1)[:, None]).ravel()
        weights = self.lakes.weight(self.lengths.reshape(self._year.shape).T).T.ravel()
        spawned = self._year.total(adults * weights * mature(self._year, self.lengths.ravel()))
        return spawned * (1 - self.rules.spawning_reduction)

    def live(self) -> Census:
        """Go through the year. Its bag follows its own mean number of legal fish."""
        limited, shape = np.isfinite(self.rules.bag_limit), self.numbers.shape
        self.bag = np.where(limited, self.bag, 1)
        # The bag does little to that mean within one year, so each round gains a digit or so.
        for _ in range(_MOST_ROUNDS):
            year = Fates(self._year, self.numbers, self.bag, self._nodes)
            if limited.any():
                self.bag = wanted_bag(self.lakes, self.rules, total_of(year, "legal"))
            if np.abs(self.bag - year.bag).max() < 3 * self.grain.tolerance:
                break
        self.numbers = year.survivors.reshape(shape)[:, self._a_year_younger]
        self.lengths = self._year.length_after(1.0).reshape(shape)[:, self._a_year_younger]
        return Census(partial(total_of, year), recruits=self._recruits, linf=self._linf)


def years(
    fish: Population, rules: Rules, baseline: Rules, luck: Luck | None = None
) -> Iterator[Census]:
    """Year 0, 1, 2 … from today's `fish`. With `luck`, each wild year class is strong or weak."""
    lakes, lag = fish.lakes, fish.grain.recruit_age
    spawned = deque([lakes.spawning] * lag)
    biomass, pattern = lakes.biomass, None
    for year in count():
        in_force = rules.in_force(year)
        if in_force.tobytes() != pattern:
            pattern = in_force.tobytes()
            fish.follow(rules.where(in_force, baseline))
        fish.grow_to(np.maximum(crowded_scale(lakes, biomass), 0))
        if not lag:
            spawned.append(fish.spawning())
        wild = wild_recruits(lakes, spawned.popleft()) * (1 - fish.rules.newborn_kill)
        strength = luck.factors(luck.year_class_cv) if luck else 1
        fish.enter(wild / lakes.spared * strength + fish.rules.stocked)
        if lag:
            spawned.append(fish.spawning())
        census = fish.live()
        yield census
        biomass = census["biomass"]
