"""What rules do to each length class, and what a manager then measures."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishdash.model.length.lake import Lake, per_newborn
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats, ratio

MEASURES = "biomass", "fish", "yield", "harvested", "mean_length", "mean_weight", "removed", "psd"


def effects(lake: Lake, rules: Rules) -> Rules:
    """s → s (1 − u (k + d (v − k))) (1 − removal), as columns by class beside each schedule.

    `kept` and `removed` are the shares that anglers keep and that removal takes; `spared`
    multiplies survival, and `spawning` fecundity.
    """
    longer = lake.share_longer_than
    legal = longer(np.maximum(rules.keep, rules.vulnerable_length[:, None, None]))
    keepable = (legal[:, :, 0] - legal[:, :, 1]).sum(axis=1)
    capture, dying = rules.capture_rate[:, None], rules.release_mortality[:, None]
    escaped = 1 - capture * (keepable + dying * (longer(rules.vulnerable_length) - keepable))
    in_range = longer(rules.removal_from) - longer(rules.removal_to)
    left = (1 - rules.removal) * (1 - rules.removal_rate[:, None] * in_range)
    left[:, 0] *= 1 - rules.newborn_kill
    return Rules(
        spared=np.maximum(escaped * left, 0),
        kept=np.maximum(capture * keepable, 0),
        removed=np.maximum(escaped * (1 - left), 0),
        spawning=1 - rules.spawning_reduction[:, None],
        stocking=np.broadcast_to(rules.stocking, left.shape),
        **{key: getattr(rules, key) for key in ("first_year", "years", "every")},
    )


@dataclass(frozen=True, eq=False)
class PresentLake:
    """A lake as it is now, and the effects of the `baseline` rule."""

    lake: Lake
    baseline: Rules
    present: Floats
    stock_length: float
    quality_length: float

    @property
    def biomass(self) -> float:
        return float(self.present @ self.lake.weight)

    @cached_property
    def size_shares(self) -> Floats:
        """The part of each class that is of stock size, and of quality size."""
        return self.lake.share_longer_than(np.array([self.stock_length, self.quality_length]))

    def spr(self, rules: Rules) -> Floats:
        """R0 under each rule over R0 under none, both at the present lake's growth probability.

        It is NaN if R0 under none is 0 or infinite.
        """
        lake = self.lake
        survival = np.vstack([lake.survival, lake.survival * rules.spared])
        p = np.full(len(survival), 1 / (1 + lake.crowding * self.biomass))
        with np.errstate(divide="ignore", invalid="ignore"):
            offspring = per_newborn(survival, p) @ lake.fecundity
            ratio = offspring[1:] * rules.spawning[:, 0] / offspring[0]
        return np.where(np.isfinite(offspring[0]), ratio, np.nan)


class Census(dict[str, Floats]):
    """Each of MEASURES, worked out when it is asked for, from numbers on the last axis."""

    def __init__(
        self,
        of: PresentLake,
        fish: Floats,
        kept: Floats,
        removed: Floats,
        per: Floats | float = 1.0,
    ) -> None:
        """`kept` and `removed` are multiples of `per`."""
        super().__init__(population=fish)
        self.of, self.population, self.kept, self.removed, self.per = of, fish, kept, removed, per

    def numbers(self) -> Floats:
        """The fish there are, the fish kept, and the fish removed."""
        return np.array([self.population, self.per * self.kept, self.per * self.removed])

    def whole(self) -> dict[str, Floats]:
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
                stock, quality = self.of.size_shares
                return ratio(100 * (fish @ quality), fish @ stock)
        size = {"mean_length": lake.length, "mean_weight": lake.weight}[key]
        return ratio(self._kept_in_all(size), self["harvested"])

    def _kept_in_all(self, by_class: Floats) -> Floats:
        if isinstance(self.per, np.ndarray) and self.kept.shape[:-1] == (1,):
            return self.per @ (self.kept[0] * by_class)
        return (self.per * self.kept) @ by_class
