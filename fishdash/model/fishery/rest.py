"""The lake at rest: today under its baseline, and in the long run under any lasting rule."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from fishdash.model.fishery.angling import bag_share
from fishdash.model.fishery.census import Census, total_of
from fishdash.model.fishery.lake import Grain, Lakes
from fishdash.model.fishery.life import Life, bands_in
from fishdash.model.fishery.recruitment import recruits_at_rest, wild_recruits
from fishdash.model.fishery.stretch import Fates
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats, Ints, falling_secant, ratio


class Rest:
    """A steady number of `recruits` living the same `life`, of whose legal catch `bag` is kept.

    `as_today` is the life that they would have at today's growth, where crowding has changed it.
    """

    def __init__(
        self, life: Life, fates: Fates, recruits: Floats, as_today: Life | None = None
    ) -> None:
        self.life, self.fates, self.recruits = life, fates, recruits
        self.as_today = as_today or life

    @cached_property
    def census(self) -> Census:
        linf = self.life.lakes.linf * self.life.scale
        fates, recruits = self.fates, self.recruits
        return Census(lambda key: recruits * total_of(fates, key), recruits=recruits, linf=linf)


def rest_today(lakes: Lakes, grain: Grain, baseline: Rules) -> tuple[Lakes, Rest]:
    """The lakes with today's `biomass`, `legal` fish, `spawning`, `room` and more, and today.

    `unfished` is φ0, and `spared` the share of the newborn that the baseline leaves.
    `least_compensation` is that at which `room` is 1, and 0 if recruits do not follow spawning.
    """
    life = Life(lakes, grain, bands_in(lakes, grain, baseline), np.ones(len(lakes)))
    fates = life.fates(bag_share(baseline.bag_limit, lakes.legal_catch, lakes.dispersion))
    today = Rest(life, fates, lakes.recruits + baseline.stocked)
    spawning = today.recruits * life.spawning(fates) * (1 - baseline.spawning_reduction)
    unfished, spared = life.unfished_spawning(), 1 - baseline.newborn_kill
    constant = (lakes.constant > 0) | (lakes.recruits == 0)
    least = np.where(constant, 0, ratio(unfished * lakes.recruits, spawning * spared))
    lasting = ~constant & (least < lakes.compensation)
    return lakes.varied(
        biomass=today.census["biomass"],
        legal=today.census["legal"],
        spawning=np.where(lasting, spawning, 1),
        room=np.where(lasting, ratio(lakes.compensation, least), 2),
        constant=~lasting,
        unfished=unfished,
        spared=np.maximum(spared, 1e-300),
        least_compensation=np.nan_to_num(least, nan=np.inf, posinf=np.inf),
    ), today


def crowded_scale(lakes: Lakes, biomass: Floats) -> Floats:
    return 1 + lakes.crowding * (1 - biomass / lakes.biomass)


def wanted_bag(lakes: Lakes, rules: Rules, legal: Floats) -> Floats:
    """The share kept, when the catch of a trip follows the `legal` fish in the lake."""
    mean = lakes.legal_catch * legal / np.maximum(lakes.legal, 1e-200)
    return bag_share(rules.bag_limit, mean, lakes.dispersion)


def rest_under(lakes: Lakes, grain: Grain, rules: Rules) -> Rest:
    """The long run of lakes that come from `rest_today`. Schedules are ignored.

    In a lake that barely lasts, recruits can leap with the least change in growth or in the bag,
    and the search over those ends at the leap. The recruits themselves are then searched over.
    """
    rest = _by_growth(lakes, grain, rules)
    biomass = rest.census["biomass"]
    scale = np.maximum(crowded_scale(lakes, biomass), 0)
    allowed = 3 * grain.tolerance * lakes.crowding * np.maximum(biomass / lakes.biomass, 1)
    rows = np.flatnonzero((np.abs(scale - rest.life.scale) > allowed) & ~lakes.constant)
    if not rows.size:
        return rest
    found = _by_recruits(lakes[rows], grain, rules[rows])
    scale, bag, recruits = rest.life.scale.copy(), rest.fates.bag.copy(), rest.recruits.copy()
    scale[rows], bag[rows], recruits[rows] = found.life.scale, found.fates.bag, found.recruits
    life = Life(lakes, grain, rest.life.stretch.bands, scale)
    return Rest(life, life.fates(bag), recruits, rest.as_today)


def _by_recruits(lakes: Lakes, grain: Grain, rules: Rules) -> Rest:
    exact = replace(grain, tolerance=grain.tolerance / 10)

    def given(rows: Ints, log_recruits: Floats) -> Rest:
        fixed = lakes[rows].varied(constant=rows >= 0, recruits=0.0 * rows)
        return _by_growth(fixed, exact, rules[rows].varied(stocked=np.exp(log_recruits)))

    def surplus(rows: Ints, log_recruits: Floats) -> Floats:
        rest, some, theirs = given(rows, log_recruits), lakes[rows], rules[rows]
        spawning = rest.recruits * rest.life.spawning(rest.fates) * (1 - theirs.spawning_reduction)
        wild = wild_recruits(some, spawning) * (1 - theirs.newborn_kill) / some.spared
        return np.log(np.maximum(wild + theirs.stocked, 1e-300)) - log_recruits

    today, every = np.log(lakes.recruits + rules.stocked), np.arange(len(rules))
    found = falling_secant(surplus, today - 30, today + 30, today, 0 * today - 0.3, grain.tolerance)
    return given(every, found)


def _by_growth(lakes: Lakes, grain: Grain, rules: Rules) -> Rest:
    """The fixed point of growth, and within that of the bag, on the side that today moves to."""
    bands, ones = bands_in(lakes, grain, rules), np.ones(len(rules))
    bags, tolerance = wanted_bag(lakes, rules, lakes.legal), grain.tolerance
    everything: list[Any] = [lakes, rules, bands]
    as_today = Life(lakes, grain, bands, ones)

    def at(rows: Ints, scale: Floats) -> Rest:
        some, theirs, own = (each if len(rows) == len(each) else each[rows] for each in everything)
        life = as_today if np.array_equal(scale, ones) else Life(some, grain, own, scale)
        spared = (1 - theirs.newborn_kill) / some.spared
        tried: list[Rest] = []

        def with_bag() -> Rest:
            fates = life.fates(bags[rows])
            spawning = life.spawning(fates) * (1 - theirs.spawning_reduction)
            return Rest(life, fates, recruits_at_rest(some, spawning, spared, theirs.stocked))

        def unused_bag(among: Ints, bag: Floats) -> Floats:
            bags[rows[among]] = bag
            tried[:] = [with_bag()]
            return wanted_bag(some, theirs, tried[0].census["legal"])[among] - bag

        if np.isfinite(theirs.bag_limit).any():
            one = ones[rows]
            bags[rows] = falling_secant(unused_bag, 0 * one, one, bags[rows], -one, tolerance)
        near = tried and np.abs(tried[0].fates.bag - bags[rows]).max() < tolerance / 10
        return tried[0] if near else with_bag()

    def room_to_grow(rows: Ints, scale: Floats) -> Floats:
        rest = at(rows, scale)
        return (crowded_scale(rest.life.lakes, rest.census["biomass"]) - scale) / strength[rows]

    # Divided by crowding, the room to grow is an error in biomass, as a share of today's.
    scale, strength = ones, np.maximum(lakes.crowding, 1e-3)
    if lakes.crowding.any():
        slope = (-1 - lakes.crowding * (lakes.b + 1)) / strength
        scale = falling_secant(room_to_grow, 0 * ones, 1 + lakes.crowding, ones, slope, tolerance)
    found = at(np.arange(len(rules)), scale)
    return Rest(found.life, found.fates, found.recruits, as_today)


def spr(lakes: Lakes, life: Life, rules: Rules, bag: Floats) -> Floats:
    """Of a life under those rules, in lakes that come from `rest_today`."""
    spawning = life.spawning(life.fates(bag)) * (1 - rules.spawning_reduction)
    return ratio(spawning, lakes.unfished)


def replacement(lakes: Lakes, grain: Grain, rules: Rules) -> Floats:
    """The recruits that each recruit leaves in a nearly empty lake, where fish grow fastest.

    The wild fish fail if it is under 1. It is NaN where recruits do not follow spawning.
    """
    life = Life(lakes, grain, bands_in(lakes, grain, rules), 1 + lakes.crowding)
    spawning = spr(lakes, life, rules, 1.0 * (rules.bag_limit > 0))
    young = lakes.compensation * (1 - rules.newborn_kill) * spawning
    return np.where(lakes.constant, np.nan, young)
