"""Lakes stepped forward a year at a time."""

from collections import deque
from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np

from fishdash.model.fishery.bag_limit import bag_share_with
from fishdash.model.fishery.census import Census, total_of
from fishdash.model.fishery.equilibrium import Equilibrium
from fishdash.model.fishery.interval import Losses, MortalityInterval
from fishdash.model.fishery.lake import CalibratedLakes
from fishdash.model.fishery.mortality import rates_in
from fishdash.model.fishery.recruitment import wild_recruits
from fishdash.model.management.interface import YearEffects
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats, Ints

_MOST_ROUNDS = 50


def project(
    fish: "Population", rules: Rules, baseline: Rules, effects: YearEffects | None = None
) -> Iterator[Census]:
    """The measures of year 0, 1, 2 … without end, starting from today's `fish`.

    Each year has five steps:
    1. Each lake is under its rule if that is in force this year, and otherwise under its baseline.
    2. Last year's biomass sets this year's L∞.
    3. Recruits enter: the young of the spawning `recruit_age` years ago, and any that are stocked.
    4. Fish of age 1 and over spawn. (Recruits of age 0 are born of this, so then it comes first.)
    5. The fish grow, die and are caught through the year, and end it a year older.

    With `effects`, each wild year class is multiplied by a random strength.
    """
    lakes, lag = fish.lakes, fish.resolution.recruit_age
    past_spawning = deque([lakes.spawning_today] * lag)
    biomass, were_in_force = lakes.biomass_today, None
    for year in count():
        in_force = rules.in_force(year)
        if in_force.tobytes() != were_in_force:
            were_in_force = in_force.tobytes()
            fish.set_rules(rules.where(in_force, baseline))
        fish.set_growth(np.maximum(lakes.linf_factor(biomass), 0))
        parents = past_spawning.popleft() if lag else fish.spawning()
        strength = effects.year_class_strengths() if effects else 1
        fish.recruit(wild_recruits(lakes, fish.rules, parents) * strength + fish.rules.stocked)
        if lag:
            past_spawning.append(fish.spawning())
        census = fish.live_a_year()
        yield census
        biomass = census["biomass"]


class Population:
    """The fish of each lake on their birthday. They start as the chosen `rows` of an equilibrium.

    Its methods are the steps of a year, in the order in which `project` takes them.
    """

    numbers: Floats
    """N. Shape (lakes, ages, groups)."""
    lengths: Floats
    """L, in mm. Shape (lakes, ages, groups)."""
    bag: Floats
    """Last year's `bag_share`, from which the search for this year's starts. Shape (lakes,)."""

    def __init__(self, lakes: CalibratedLakes, start: Equilibrium, rows: Ints) -> None:
        self.lakes, self.resolution, self.bag = lakes, start.life.resolution, start.losses.bag[rows]
        ages, groups = len(self.resolution.ages), self.resolution.groups
        self.lengths, survivorship = (
            by_age.reshape(ages, -1, groups).transpose(1, 0, 2)[rows]
            for by_age in (start.life.lengths, start.life.survivorship(start.losses))
        )
        self.numbers = survivorship * start.recruits[rows, None, None]
        self._a_year_younger = np.arange(ages) - 1

    def set_rules(self, rules: Rules) -> None:
        """Put each lake under a rule, which sets its rates of mortality at each length."""
        self.rules, self._rates = rules, rates_in(self.lakes, self.resolution, rules)
        # A year needs few nodes, unless most of its fish die early in it.
        highest_z, most = self._rates.total(np.ones(len(rules))), self.resolution.nodes
        fastest = (highest_z + 3 * self.lakes.k[:, None]).max()
        self._nodes = int(min(most // 4 + 1 + fastest // 2, most))

    def set_growth(self, linf_factor: Floats) -> None:
        """Multiply L∞ by crowding's factor for this year. The recruits enter on that curve."""
        lakes, linf = self.lakes, self.resolution.linf_by_group(self.lakes, linf_factor)
        self.lengths[:, 0] = self.resolution.recruit_lengths(lakes, linf)
        self._linf = lakes.linf * linf_factor
        linf = linf[:, None].repeat(len(self.resolution.ages), axis=1).reshape(len(linf), -1)
        lengths = self.lengths.reshape(linf.shape)
        self._year = MortalityInterval(lakes, self._rates, lengths, linf, years=1)

    def recruit(self, recruits: Floats) -> None:
        """Make these fish the youngest age class, shared among the growth groups."""
        self.numbers[:, 0], self._recruits = recruits[:, None] * self.resolution.shares, recruits

    def spawning(self) -> Floats:
        """E = (1 − spawning reduction) Σ N maturity(L) W(L) from age 1, in g. Shape (lakes,)."""
        adults = (self.numbers * (self.resolution.ages >= 1)[:, None]).ravel()
        weights = self.lakes.weight(self.lengths.reshape(self._year.shape).T).T.ravel()
        spawned = self._year.by_lake(adults * weights * self._year.maturity(self.lengths.ravel()))
        return spawned * (1 - self.rules.spawning_reduction)

    def live_a_year(self) -> Census:
        """Grow, die and be caught for a year, and then move up an age. The oldest class dies.

        The share that fits in the bag depends on the year's mean number of legal fish, which in
        turn depends a little on that share. So the year is redone until the two agree.
        """
        limited, shape = np.isfinite(self.rules.bag_limit), self.numbers.shape
        self.bag = np.where(limited, self.bag, 1)
        for _ in range(_MOST_ROUNDS):
            losses = Losses(self._year, self.numbers, self.bag, self._nodes)
            if limited.any():
                self.bag = bag_share_with(self.lakes, self.rules, total_of(losses, "legal"))
            if np.abs(self.bag - losses.bag).max() < 3 * self.resolution.tolerance:
                break
        # The oldest class wraps round to the first place, where next year's recruits replace it.
        self.numbers = losses.survivors.reshape(shape)[:, self._a_year_younger]
        self.lengths = self._year.length_after(1.0).reshape(shape)[:, self._a_year_younger]
        return Census(partial(total_of, losses), recruits=self._recruits, linf=self._linf)
