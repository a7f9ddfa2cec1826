"""A stock at equilibrium under several fleets, as in SAMtool's RCM."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fishdash.model import stock_recruit
from fishdash.model.numerics import Floats


class Equilibrium(NamedTuple):
    """An equilibrium. `yield_per_f` is each fleet's yield per recruit over its F."""

    f: Floats
    total_mortality: Floats
    survivorship: Floats
    spawning_per_recruit: Floats
    spr: Floats
    recruits: Floats
    yield_per_f: Floats

    @property
    def yield_per_recruit(self) -> Floats:
        return (self.f * self.yield_per_f).sum(axis=-1)

    @property
    def catch(self) -> Floats:
        return self.f * self.yield_per_f * self.recruits[..., None]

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

    @cached_property
    def compensation(self) -> float:
        """Goodyear's compensation ratio, α φ0. It is infinite for Beverton-Holt at h = 1."""
        return stock_recruit.compensation_ratio(self.steepness, ricker=self.ricker)

    @property
    def crash_spr(self) -> float:
        """The share of unfished spawning per recruit below which no recruits are left."""
        return 1 / self.compensation

    def equilibrium(self, f: Floats) -> Equilibrium:
        """For each row of fleets' F, which may be complex so that derivatives can be taken.

        R = (α φ − 1) / (β φ), or ln(α φ) / (β φ) for Ricker, is written in terms of φ / φ0,
        which gives exactly R0 at F = 0, and at h = 1 for Beverton-Holt.
        """
        total, survivorship, phi = self._per_recruit(f)
        spr = phi / self.phi0
        if self.compensation == np.inf:
            relative = np.ones(phi.shape)
        else:
            density = stock_recruit.relative_density(self.compensation, ricker=self.ricker)
            relative = stock_recruit.equilibrium_recruits(
                spr, self.compensation, density, ricker=self.ricker
            )
        yield_per_f = (survivorship * caught_per_f(total)) @ (
            self.selectivity * self.catch_weight
        ).T
        return Equilibrium(f, total, survivorship, phi, spr, self.r0 * relative, yield_per_f)

    def recruits(self, spawning_biomass: Floats) -> Floats:
        """The stock-recruit curve."""
        return self.r0 * stock_recruit.relative_recruits(
            spawning_biomass / self.b0, self.compensation, ricker=self.ricker
        )

    def depletion(self, state: Equilibrium) -> float:
        return float(state.spawning_biomass) / self.b0

    def apical(self, f: Floats) -> Floats:
        """The largest total F at any age."""
        return (f @ self.selectivity).max(axis=-1)
