"""Lakes stepped forward a year at a time."""

from collections import deque
from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np

from fishdash.model.fishery.bag_limit import bag_share_by_stock
from fishdash.model.fishery.census import Census, total_of
from fishdash.model.fishery.equilibrium import Equilibrium
from fishdash.model.fishery.events import Events, RulesWithEvents
from fishdash.model.fishery.interval import Losses, MortalityInterval
from fishdash.model.fishery.lake import CalibratedLakes
from fishdash.model.fishery.mortality import rates_in
from fishdash.model.fishery.recruitment import wild_recruits
from fishdash.model.management.interface import YearEffects
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats, Ints

_MOST_ROUNDS = 50


def project(
    fish: "Population",
    rules: Rules,
    baseline: Rules,
    events: Events,
    effects: YearEffects | None = None,
) -> Iterator[Census]:
    """The measures of year 0, 1, 2 … without end, starting from today's `fish`.

    Each year has six steps:
    1. Each lake is under its rule if that is in force this year, and otherwise under its baseline.
       The events that are in force act beside it.
    2. Last year's biomass sets this year's L∞.
    3. Recruits enter: the young of the spawning `recruit_age` years ago, and any that are stocked.
    4. Any die-off takes its share of all the fish, the recruits included.
    5. Fish of age 1 and over spawn. (Recruits of age 0 are born of this, so then it comes first.)
    6. The fish grow, die and are caught through the year, and end it a year older.

    With `effects`, each wild year class is multiplied by a random strength.
    """
    lakes, lag = fish.lakes, fish.resolution.recruit_age
    past_spawning = deque([lakes.spawning_today] * lag)
    biomass, settled = lakes.biomass_today, max(rules.last_change, events.last_change)
    for year in count():
        if year <= settled and (not year or rules.changes_in(year) or events.changes_in(year)):
            acting = rules.where(rules.in_force(year), baseline)
            fish.set_rules(events[events.in_force(year)].acting_with(acting))
        fish.set_growth(np.maximum(lakes.linf_factor(biomass), 0))
        spared_recruits = fish.die_off()
        parents = past_spawning.popleft() if lag else fish.spawning()
        strength = effects.year_class_strengths() if effects else 1
        recruits = wild_recruits(lakes, fish.rules, parents) * strength + fish.rules.stocked
        fish.recruit(recruits, spared_recruits)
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

    def __init__(
        self, lakes: CalibratedLakes, start: Equilibrium, rows: Ints, precision: type = np.float64
    ) -> None:
        self._precision = precision
        self.lakes, self.resolution, self.bag = lakes, start.life.resolution, start.losses.bag[rows]
        self.lengths = start.life.by_lake(start.life.lengths)[rows]
        survivorship = start.life.by_lake(start.life.survivorship(start.losses))[rows]
        self.numbers = survivorship * start.recruits[rows, None, None]
        linf = self.resolution.linf_by_group(lakes, np.ones(len(lakes)))
        self._recruit_lengths = self.resolution.recruit_lengths(lakes, linf)
        self._linf_today = np.tile(linf, len(self.resolution.ages))
        self._a_year_younger = np.arange(len(self.resolution.ages)) - 1

    def set_rules(self, rules: Rules) -> None:
        """Put each lake under a rule, which sets its rates of mortality at each length."""
        self.rules, self._rates = rules, rates_in(self.lakes, self.resolution, rules)
        self._last_year: MortalityInterval | None = None
        limited = np.isfinite(rules.bag_limit)
        self.bag, self._has_bag_limit = np.where(limited, self.bag, 1), limited.any()
        self._bag_share_with = bag_share_by_stock(self.lakes, rules)
        # A year needs only a quarter of a life's nodes. It gets one more for each 2 by which
        # numbers or weight can change in it: the first at the rate Z, and the second at about 3 K.
        highest_z, most = self._rates.total(np.ones(len(rules))), self.resolution.nodes
        fastest = (highest_z + 3 * self.lakes.k[:, None]).max()
        self._nodes = int(min(most // 4 + 1 + fastest // 2, most))

    def set_growth(self, linf_factor: Floats) -> None:
        """Multiply L∞ by crowding's factor for this year. The recruits enter on that curve."""
        self._linf = self.lakes.linf * linf_factor
        self.lengths[:, 0] = self._recruit_lengths * linf_factor[:, None]
        linf = self._linf_today * linf_factor[:, None]
        lengths = self.lengths.reshape(linf.shape)
        self._year = MortalityInterval(
            self.lakes, self._rates, lengths, linf, 1, self._last_year, self._precision
        )
        self._last_year = self._year

    def die_off(self) -> Floats | float:
        """Kill the share that this year's events do. It gives the share of recruits they spare."""
        if not (isinstance(self.rules, RulesWithEvents) and self.rules.die_off.any()):
            return 1.0
        widths = self.resolution.group_widths(self.lakes, self.lengths)
        spared = self.rules.spared(self.lengths, widths)
        self.numbers *= spared
        return spared[:, 0]

    def recruit(self, recruits: Floats, spared: Floats | float) -> None:
        """Make these fish the youngest age class, but for those that a die-off has not `spared`."""
        self.numbers[:, 0] = recruits[:, None] * self.resolution.shares * spared
        self._recruits = recruits

    def spawning(self) -> Floats:
        """E = (1 − spawning reduction) Σ N maturity(L) W(L) from age 1, in g. Shape (lakes,)."""
        lengths: Floats = np.asarray(self.lengths.ravel(), self._precision)
        spawners = np.log(np.maximum(lengths, 1e-30))
        spawners *= self._year.columns.b
        np.exp(spawners, out=spawners)
        spawners *= self._year.maturity(lengths)
        spawners *= self.numbers.ravel()
        if not self.resolution.recruit_age:
            spawners.reshape(self.numbers.shape)[:, 0] = 0
        spawned = self.lakes.a * self._year.by_lake(spawners)
        return spawned * (1 - self.rules.spawning_reduction)

    def live_a_year(self) -> Census:
        """Grow, die and be caught for a year, and then move up an age. The oldest class dies.

        The share that fits in the bag depends on the year's mean number of legal fish, which in
        turn depends a little on that share. So the year is redone until the two agree.
        """
        shape = self.numbers.shape
        for _ in range(_MOST_ROUNDS):
            losses = Losses(self._year, self.numbers, self.bag, self._nodes)
            if not self._has_bag_limit:
                break
            self.bag = self._bag_share_with(total_of(losses, "legal"))
            if np.abs(self.bag - losses.bag).max() < 3 * self.resolution.tolerance:
                break
        # The oldest class wraps round to the first place, where next year's recruits replace it.
        self.numbers = losses.survivors.reshape(shape).take(self._a_year_younger, axis=1)
        self.lengths = self._year.final_lengths.reshape(shape).take(self._a_year_younger, axis=1)
        return Census(partial(total_of, losses), recruits=self._recruits, linf=self._linf)
