"""One recruit's whole life, as in Beverton and Holt's (1957) yield per recruit.

At equilibrium every year class lives the same life. So what one recruit yields in its life, times
the recruits of a year, is what the whole lake yields in a year.
"""

from functools import cached_property

import numpy as np

from fishdash.model.fishery.events import RulesWithEvents
from fishdash.model.fishery.interval import Losses, MortalityInterval
from fishdash.model.fishery.lake import Lakes
from fishdash.model.fishery.mortality import MortalityRates, rates_in
from fishdash.model.fishery.resolution import Resolution
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats


class PerRecruit:
    """A life under each lake's rule, when crowding multiplies its L∞ by `linf_factor`.

    The recruit is split among the growth groups, so a column here is one group of one lake.
    The rules' `rates` may be given, to save working them out again.
    """

    def __init__(
        self,
        lakes: Lakes,
        resolution: Resolution,
        rules: Rules,
        linf_factor: Floats,
        rates: MortalityRates | None = None,
    ) -> None:
        self.lakes, self.resolution, self.rules = lakes, resolution, rules
        self.linf_factor, self.rates = linf_factor, rates or rates_in(lakes, resolution, rules)
        self._linf = resolution.linf_by_group(lakes, linf_factor)
        start = resolution.recruit_lengths(lakes, self._linf)
        self._life = MortalityInterval(lakes, self.rates, start, self._linf, len(resolution.ages))
        self._spawning: dict[bytes, Floats] = {}
        self._birthdays = resolution.ages - resolution.recruit_age
        self._shares = resolution.shares[None].repeat(len(lakes), axis=0)

    def losses(self, bag: Floats) -> Losses:
        """What becomes of the recruit, given each lake's `bag_share`."""
        nodes, single = self.resolution.nodes, self.resolution.single_precision
        losses = Losses(self._life, self._shares, bag, nodes, single_precision=single)
        if self._die_offs is None:
            return losses
        years, spared = self._die_offs
        numbers = self.by_lake(losses.alive_after(self._birthdays)) * spared
        return Losses(years, numbers, bag, nodes, single_precision=single)

    @cached_property
    def _die_offs(self) -> tuple[MortalityInterval, Floats] | None:
        """A die-off on every birthday cuts the life into years, each with its own cohort.

        This gives those years, and the share that all the die-offs up to each have spared.
        """
        rules, lakes = self.rules, self.lakes
        if not (isinstance(rules, RulesWithEvents) and rules.die_off.any()):
            return None
        lengths = self.by_lake(self.lengths)
        spared = rules.spared(lengths, self.resolution.group_widths(lakes, lengths)).cumprod(axis=1)
        linf = np.tile(self._linf, len(self._birthdays))
        return MortalityInterval(lakes, self.rates, lengths.reshape(linf.shape), linf, 1), spared

    def by_lake(self, by_age: Floats) -> Floats:
        """Rearrange an array from shape (ages, columns) to (lakes, ages, groups)."""
        return by_age.reshape(len(by_age), -1, self.resolution.groups).transpose(1, 0, 2)

    @cached_property
    def _share_of_linf(self) -> Floats:
        """1 − exp(−K (age − t₀)). Shape (ages, lakes)."""
        return -np.expm1(-self.lakes.k * (self.resolution.ages[:, None] - self.lakes.t0))

    @cached_property
    def lengths(self) -> Floats:
        """L = g L∞ (1 − exp(−K (age − t₀))) on each birthday, in mm. Shape (ages, columns)."""
        return self._share_of_linf.repeat(self.resolution.groups, axis=1) * self._linf.ravel()

    def survivorship(self, losses: Losses) -> Floats:
        """l(age): the part of the recruit that is alive on each birthday. Shape (ages, columns)."""
        if self._die_offs is None:
            return losses.alive_after(self._birthdays)
        numbers = losses.numbers.reshape(self._die_offs[1].shape)
        return numbers.transpose(1, 0, 2).reshape(len(self._birthdays), -1)

    @cached_property
    def _fecundity(self) -> Floats:
        """maturity(L) W(L) from age 1, in g. W is split into a part by age and one by group."""
        lakes, old_enough = self.lakes, (self.resolution.ages >= 1)[:, None]
        weights = old_enough * lakes.weight(self._share_of_linf)
        weights = weights.repeat(self.resolution.groups, axis=1)
        weights *= (self._linf ** lakes.b[:, None]).ravel()
        weights *= self._life.maturity(self.lengths)
        return weights

    def spawning(self, losses: Losses) -> Floats:
        """φ = (1 − spawning reduction) Σ l(age) maturity(L) W(L), in g. Shape (lakes,)."""
        if (key := losses.bag.tobytes()) not in self._spawning:
            by_column = np.einsum("ij,ij->j", self.survivorship(losses), self._fecundity)
            self._spawning[key] = self._life.by_lake(by_column) * (
                1 - self.rules.spawning_reduction
            )
        return self._spawning[key]

    def spawning_with(self, bag: Floats) -> Floats:
        """The same, given each lake's `bag_share`."""
        known = self._spawning.get(bag.tobytes())
        return self.spawning(self.losses(bag)) if known is None else known

    def spawning_by_age(self, losses: Losses) -> Floats:
        """The terms of that sum, in g. Shape (lakes, ages)."""
        by_age = self.by_lake(self.survivorship(losses) * self._fecundity).sum(axis=2)
        return by_age * (1 - self.rules.spawning_reduction[:, None])

    def unfished_spawning(self) -> Floats:
        """φ with natural mortality alone, in g. At today's growth, that is φ₀."""
        alive = np.exp(-np.outer(self._birthdays, self.lakes.natural_mortality))
        by_age = self._fecundity.reshape(*alive.shape, -1) @ self.resolution.shares
        return (alive * by_age).sum(axis=0)
