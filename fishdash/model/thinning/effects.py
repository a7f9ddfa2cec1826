"""What rules do to each length class, and what a manager then measures."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishdash.model.length.lake import Lake, class_edges, per_newborn
from fishdash.model.length.radius import grows_when_empty
from fishdash.model.management.rules import Rules, Schedule
from fishdash.model.numerics import Bools, Floats, last_true, ratio

MEASURES = "biomass", "fish", "yield", "harvested", "mean_length", "mean_weight", "removed", "psd"


@dataclass(eq=False)
class Effects(Schedule):
    """What each rule does to each length class in a year. Shape (rules, classes)."""

    spared: Floats
    """The factor on natural survival."""
    kept: Floats
    """The share that anglers take home."""
    kept_length: Floats
    """`kept` times the mean length of those fish, in mm."""
    removed: Floats
    """The share that the manager takes out."""
    spawning: Floats
    """The factor on every class's fecundity. Shape (rules, 1)."""
    stocking: Floats
    """The fish added."""


def effects(lake: Lake, rules: Rules) -> Effects:
    """Survival s becomes s (1 − u (k + d (v − k))) (1 − removal), in each class.

    u is the capture rate and d the release mortality. v is the share of the class that is long
    enough to be caught, and k the share that may also be kept.
    """
    longer = lake.share_longer_than
    limits = np.maximum(rules.keep, rules.vulnerable_length[:, None, None])
    legal = longer(limits)
    keepable = (legal[:, :, 0] - legal[:, :, 1]).sum(axis=1)
    capture, dying = rules.capture_rate[:, None], rules.release_mortality[:, None]
    escaped = 1 - capture * (keepable + dying * (longer(rules.vulnerable_length) - keepable))
    in_range = longer(rules.removal_from) - longer(rules.removal_to)
    left = (1 - rules.removal) * (1 - rules.removal_rate[:, None] * in_range)
    left[:, 0] *= 1 - rules.newborn_kill
    return Effects(
        spared=np.maximum(escaped * left, 0),
        kept=np.maximum(capture * keepable, 0),
        kept_length=np.maximum(capture * _length_within(lake, legal, keepable), 0),
        removed=np.maximum(escaped * (1 - left), 0),
        spawning=1 - rules.spawning_reduction[:, None],
        stocking=np.broadcast_to(rules.stocking, left.shape),
        first_year=rules.first_year,
        years=rules.years,
        every=rules.every,
    )


def _length_within(lake: Lake, longer: Floats, share: Floats) -> Floats:
    """The `share` of each class that is in some ranges, times the mean length of that part.

    `longer` is the share above each end of each range. A part has the length of its middle, and a
    whole class its own mean length. The gap between those closes smoothly over the last tenth.
    """
    lower, upper = (np.append(0.0, each) for each in class_edges(lake.length))
    above = longer * (upper - longer * (upper - lower) / 2)
    off_middle = (lake.length - (lower + upper) / 2) * np.maximum(10 * share - 9, 0)
    return (above[:, :, 0] - above[:, :, 1]).sum(axis=1) + share * off_middle


@dataclass(frozen=True, eq=False)
class PresentLake:
    """A lake of length classes, as it is today."""

    lake: Lake
    baseline: Effects
    """Those of today's rule, which holds in every year when no other does."""
    present: Floats
    """The fish in each class today."""
    stock_length: float
    """This and the next are the size classes of PSD, in mm."""
    quality_length: float

    @property
    def biomass(self) -> float:
        """B = Σ W P today, in g."""
        return float(self.present @ self.lake.weight)

    @property
    def growth_probability(self) -> float:
        """p = 1 / (1 + b B): the chance that a fish moves up a class this year."""
        return 1 / (1 + self.lake.crowding * self.biomass)

    @cached_property
    def size_shares(self) -> Floats:
        """The part of each class that is of stock size, and of quality size. Shape (2, classes)."""
        return self.lake.share_longer_than(np.array([self.stock_length, self.quality_length]))

    def spr(self, spared: Floats, spawning: Floats) -> Floats:
        """The spawning potential ratio: R0 under each rule over R0 under none, at today's growth.

        The arguments are those fields of `Effects`. It is NaN if R0 under none is 0 or infinite.
        """
        lake = self.lake
        survival = np.vstack([lake.survival, lake.survival * spared])
        p = np.full(len(survival), self.growth_probability)
        with np.errstate(divide="ignore", invalid="ignore"):
            offspring = per_newborn(survival, p) @ lake.fecundity
            ratio = offspring[1:] * spawning[:, 0] / offspring[0]
        return np.where(np.isfinite(offspring[0]), ratio, np.nan)

    def failing_spr(self, rules: Effects) -> Floats:
        """The SPR at which a sparse lake just replaces itself, as each rule is pressed or eased.

        All that the rule takes is scaled together. It is NaN if the lake lasts until some class is
        wholly taken, or fails with nothing taken.
        """
        taken = 1 - np.hstack([rules.spared, rules.spawning])
        taken /= np.maximum(taken.max(axis=1, keepdims=True), 1e-12)

        def lasts(strength: Floats) -> Bools:
            left = 1 - strength[..., None] * taken[:, None]
            return grows_when_empty(
                self.lake.survival * left[..., :-1], self.lake.fecundity * left[..., -1:]
            )

        edge = last_true(lasts, np.zeros(len(rules)), np.ones(len(rules)), bits=25)
        left = 1 - edge[:, None] * taken
        return self.spr(left[:, :-1], left[:, -1:])


class Census(dict[str, Floats]):
    """A year's MEASURES, each worked out when it is asked for. Arrays have the classes last.

    `kept`, `removed` and `kept_length` are totals over the year once multiplied by `per`. So they
    can be the shares of `Effects` with the fish as `per`, which saves multiplying them every year.
    """

    def __init__(
        self,
        of: PresentLake,
        fish: Floats,
        kept: Floats,
        removed: Floats,
        kept_length: Floats,
        per: Floats | float = 1.0,
    ) -> None:
        super().__init__(population=fish)
        self.of, self.population, self.kept, self.removed, self.per = of, fish, kept, removed, per
        self.kept_length = kept_length

    def numbers(self) -> Floats:
        """The fish there are, the fish kept, the fish removed, and the length kept in all."""
        taken = self.kept, self.removed, self.kept_length
        return np.array([self.population, *(self.per * each for each in taken)])

    def whole(self) -> dict[str, Floats]:
        """Every measure, worked out now."""
        return {key: self[key] for key in MEASURES}

    def __missing__(self, key: str) -> Floats:
        lake, fish = self.of.lake, self.population
        match key:
            case "biomass":
                return fish @ lake.weight
            case "fish":
                return fish @ np.ones(lake.classes)
            case "yield":
                return self._kept_in_all(lake.weight)
            case "harvested":
                return self._kept_in_all(np.ones(lake.classes))
            case "removed":
                return (self.per * self.removed)[..., 1:].sum(axis=-1)
            case "psd":
                stock, quality = self.of.size_shares @ fish.T
                return ratio(100 * quality, stock)
            case "mean_length":
                return ratio((self.per * self.kept_length).sum(axis=-1), self["harvested"])
            case "mean_weight":
                return ratio(self["yield"], self["harvested"])
        raise KeyError(key)

    def _kept_in_all(self, by_class: Floats) -> Floats:
        if isinstance(self.per, np.ndarray) and self.kept.shape[:-1] == (1,):
            return self.per @ (self.kept[0] * by_class)
        return (self.per * self.kept) @ by_class
