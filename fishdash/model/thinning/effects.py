"""Management rules as arrays, a row for each rule, and what a manager measures under them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from fishdash.model.length.lake import Lake, per_newborn
from fishdash.model.numerics import Bools, Floats

Number = Floats | float
Measures = dict[str, Floats]


@dataclass(frozen=True, eq=False)
class Rules:
    """What each rule does to each class in a year when it is in force.

    `kept` and `removed` are the shares that anglers keep and that removal takes;
    `spared` multiplies survival. A rule is in force from year `first` to just before
    year `end`, in one year out of `every`.
    """

    spared: Floats
    kept: Floats
    removed: Floats
    spawning: Floats
    stocking: Floats
    first: Floats
    end: Floats
    every: Floats

    @classmethod
    def build(
        cls,
        *,
        capture_rate: Number,
        vulnerable: Floats,
        keepable: Floats,
        release_mortality: float,
        removal: Floats,
        spawning_reduction: Number,
        stocking: Floats,
        schedule: tuple[float, float, float],
    ) -> Self:
        """s → s (1 − u (k + d (v − k))) (1 − removal). Leading axes broadcast into rows.

        The first axis changes fastest.
        """
        capture = np.asarray(capture_rate)[..., None]
        escaped = 1 - capture * (keepable + release_mortality * (vulnerable - keepable))
        spawning = 1 - np.asarray(spawning_reduction)[..., None]
        parts = (escaped * (1 - removal), capture * keepable, escaped * removal, spawning, stocking)
        by_class = [
            np.maximum(each, 0).reshape(-1, len(vulnerable), order="F")
            for each in np.broadcast_arrays(*parts)
        ]
        return cls(*by_class, *(np.full(len(by_class[0]), float(each)) for each in schedule))

    @classmethod
    def stack(cls, parts: Sequence[Self]) -> Self:
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    def __len__(self) -> int:
        return len(self.first)

    def __getitem__(self, rows: Any) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def for_ever(self) -> Self:
        one = np.ones(len(self))
        return replace(self, first=0 * one, end=np.inf * one, every=one)

    def with_end(self, end: Floats) -> Self:
        return replace(self, end=end)

    def in_force(self, year: int | Floats) -> Bools:
        return (year >= self.first) & (year < self.end) & ((year - self.first) % self.every == 0)


@dataclass(frozen=True, eq=False)
class Fishery:
    """A lake as it is now, and the `baseline` rule that holds whenever no other is in force."""

    lake: Lake
    baseline: Rules
    present: Floats
    stock_length: float
    quality_length: float

    @property
    def present_biomass(self) -> float:
        return float(self.present @ self.lake.weight)

    def size_shares(self) -> tuple[Floats, Floats]:
        """The part of each class that is of stock size, and of quality size."""
        stock, quality = self.lake.share_longer_than(
            np.array([self.stock_length, self.quality_length])
        )
        return stock, quality

    def measure(self, population: Floats, harvested: Floats, removed: Floats) -> Measures:
        """From numbers by class on the last axis. A mean or ratio of no fish is NaN."""
        lake, (stock, quality) = self.lake, self.size_shares()
        catch, weight = harvested.sum(axis=-1), harvested @ lake.weight
        with np.errstate(divide="ignore", invalid="ignore"):
            return {
                "biomass": population @ lake.weight,
                "fish": population.sum(axis=-1),
                "yield": weight,
                "harvested": catch,
                "mean_length": harvested @ lake.length / catch,
                "mean_weight": weight / catch,
                "removed": removed[..., 1:].sum(axis=-1),
                "psd": 100 * (population @ quality) / (population @ stock),
            }

    def spr(self, rules: Rules) -> Floats:
        """R0 under each rule over R0 under none, both at the present lake's growth probability.

        It is NaN if R0 under none is 0 or infinite.
        """
        lake = self.lake
        survival = np.vstack([lake.survival, lake.survival * rules.spared])
        p = np.full(len(survival), 1 / (1 + lake.crowding * self.present_biomass))
        with np.errstate(divide="ignore", invalid="ignore"):
            offspring = per_newborn(survival, p) @ lake.fecundity
            ratio = offspring[1:] * rules.spawning[:, 0] / offspring[0]
        return np.where(np.isfinite(offspring[0]), ratio, np.nan)
