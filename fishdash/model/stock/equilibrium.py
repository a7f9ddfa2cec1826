"""A stock at equilibrium under several fleets, as in SAMtool's RCM."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fishdash.model.numerics import Floats


class State(NamedTuple):
    """An equilibrium. `per_f` is each fleet's yield per recruit over its F."""

    f: Floats
    survivorship: Floats
    spawning_per_recruit: Floats
    recruits: Floats
    per_f: Floats

    @property
    def yield_per_recruit(self) -> Floats:
        return (self.f * self.per_f).sum(axis=-1)

    @property
    def catch(self) -> Floats:
        return self.f * self.per_f * self.recruits[..., None]

    @property
    def spawning_biomass(self) -> Floats:
        return self.recruits * self.spawning_per_recruit

    @property
    def numbers(self) -> Floats:
        return self.survivorship * self.recruits[..., None]


def caught_per_f(total: Floats) -> Floats:
    """(1 − exp(−Z)) / Z: the Baranov catch for each fish and unit of F."""
    safe = np.where(total == 0, 1e-300, total)
    return -np.expm1(-safe) / safe


@dataclass(frozen=True, eq=False)
class Stock:
    """`fecundity` is weight × maturity. The last two fields have a row for each fleet."""

    mortality: Floats
    fecundity: Floats
    plus_group: bool
    spawn_time: float
    steepness: float
    r0: float
    ricker: bool
    selectivity: Floats
    catch_weight: Floats

    def _per_recruit(self, f: Floats) -> tuple[Floats, Floats, Floats]:
        total = self.mortality + f @ self.selectivity
        survivorship = np.exp(total - np.cumsum(total, axis=-1))
        if self.plus_group:
            survivorship[..., -1] /= -np.expm1(-total[..., -1])
        return total, survivorship, self.spawning(survivorship, total)

    def spawning(self, numbers: Floats, total: Floats) -> Floats:
        return (numbers * np.exp(-self.spawn_time * total)) @ self.fecundity

    @cached_property
    def phi0(self) -> float:
        return float(self._per_recruit(np.zeros(len(self.selectivity)))[2])

    @property
    def b0(self) -> float:
        return self.r0 * self.phi0

    @property
    def crash_spr(self) -> float:
        """The share of unfished spawning per recruit below which no recruits are left."""
        h = self.steepness
        return float((5 * h) ** -1.25) if self.ricker else (1 - h) / (4 * h)

    def state(self, f: Floats) -> State:
        """For each row of fleets' F, which may be complex so that derivatives can be taken.

        R = (α φ − 1) / (β φ), or ln(α φ) / (β φ) for Ricker, is written in terms of φ / φ0,
        which gives exactly R0 at F = 0, and at h = 1 for Beverton-Holt.
        """
        total, survivorship, phi = self._per_recruit(f)
        h, spr = self.steepness, phi / self.phi0
        lasts = spr.real > self.crash_spr
        spr = np.where(lasts, spr, 1.0)
        if self.ricker:
            relative: Any = (1 + np.log(spr) / (1.25 * np.log(5 * h))) / spr
        else:
            relative, lasts = 1 + (1 - h) * (1 - 1 / spr) / (5 * h - 1), lasts | (h == 1)
        per_f = (survivorship * caught_per_f(total)) @ (self.selectivity * self.catch_weight).T
        return State(f, survivorship, phi, self.r0 * np.where(lasts, relative, 0.0), per_f)

    def recruits(self, spawning_biomass: Floats) -> Floats:
        """The stock-recruit curve."""
        h, depletion = self.steepness, spawning_biomass / self.b0
        if self.ricker:
            return self.r0 * depletion * np.exp(1.25 * np.log(5 * h) * (1 - depletion))
        return self.r0 * 4 * h * depletion / np.maximum(1 - h + (5 * h - 1) * depletion, 1e-300)

    def apical(self, f: Floats) -> Floats:
        """The largest total F at any age."""
        return (f @ self.selectivity).max(axis=-1)
