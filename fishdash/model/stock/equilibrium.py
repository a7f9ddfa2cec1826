"""An age-structured stock at equilibrium under several fleets, as in SAMtool's RCM.

Rates are instantaneous and per year. Biomass and catch are in the unit of the weights, times that
of the recruits: kilograms and thousands give tonnes.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fishdash.model import stock_recruit
from fishdash.model.numerics import Floats


class Equilibrium(NamedTuple):
    """The stock after many years of the same fishing.

    Several levels of fishing may be held at once. In the shapes, "..." stands for their axes.
    """

    f: Floats
    """Each fleet's F where its selectivity is 1, per year. Shape (..., fleets)."""
    total_mortality: Floats
    """Z = M + Σ selectivity × F, per year. Shape (..., ages)."""
    survivorship: Floats
    """l: the fish alive at the start of each age, for each recruit. Shape (..., ages)."""
    spawning_per_recruit: Floats
    """φ: the spawning biomass that one recruit gives in its life. Shape (...)."""
    spr: Floats
    """The spawning potential ratio φ / φ0, which is 1 with no fishing. Shape (...)."""
    recruits: Floats
    """R, in fish a year. It is 0 if the stock collapses. Shape (...)."""
    yield_per_f: Floats
    """Each fleet's yield per recruit, divided by its F. Shape (..., fleets)."""

    @property
    def yield_per_recruit(self) -> Floats:
        """Y / R: the weight that all fleets land from one recruit in its life. Shape (...)."""
        return (self.f * self.yield_per_f).sum(axis=-1)

    @property
    def catch(self) -> Floats:
        """Each fleet's yield, in weight a year (Baranov 1918). Shape (..., fleets).

        Y = R Σ_a l_a (selectivity_a F / Z_a) (1 − exp(−Z_a)) catch_weight_a
        """
        return self.f * self.yield_per_f * self.recruits[..., None]

    @property
    def spawning_biomass(self) -> Floats:
        """SSB = R φ, in weight. Shape (...)."""
        return self.recruits * self.spawning_per_recruit

    @property
    def numbers(self) -> Floats:
        """N = R l: the fish at the start of each age. Shape (..., ages)."""
        return self.survivorship * self.recruits[..., None]


def caught_per_f(total: Floats) -> Floats:
    """(1 − exp(−Z)) / Z, which is 1 at Z = 0. `total` is Z, per year.

    Multiplied by F and by the fish at the start of the year, it gives the catch of Baranov (1918).
    """
    safe = np.where(total == 0, 1e-300, total)
    return -np.expm1(-safe) / safe


@dataclass(frozen=True, eq=False)
class Stock:
    """A stock's biology and its fleets, but not how hard they fish."""

    mortality: Floats
    """The natural mortality M, per year. Shape (ages,)."""
    fecundity: Floats
    """Weight × maturity: the spawning biomass of one fish. Shape (ages,)."""
    plus_group: bool
    """Whether the last age holds all older fish too."""
    spawn_time: float
    """The share of the year that has passed when the fish spawn, from 0 to 1."""
    steepness: float
    """h: the share of R0 that a fifth of the unfished spawning biomass gives."""
    r0: float
    """R0: the recruits a year with no fishing."""
    ricker: bool
    """Whether the stock-recruit curve is Ricker's. If not, it is Beverton-Holt."""
    selectivity: Floats
    """The factor on each fleet's F at each age. Shape (fleets, ages)."""
    catch_weight: Floats
    """The weight of one fish in each fleet's catch. Shape (fleets, ages)."""

    def _per_recruit(self, f: Floats) -> tuple[Floats, Floats, Floats]:
        total = self.mortality + f @ self.selectivity
        survivorship = np.exp(total - np.cumsum(total, axis=-1))
        if self.plus_group:
            survivorship[..., -1] /= -np.expm1(-total[..., -1])
        return total, survivorship, self.spawning(survivorship, total)

    def spawning(self, numbers: Floats, total: Floats) -> Floats:
        """The spawning biomass Σ N exp(−spawn_time Z) × fecundity. `total` is Z at each age."""
        return (numbers * np.exp(-self.spawn_time * total)) @ self.fecundity

    @cached_property
    def phi0(self) -> float:
        """φ0: the spawning biomass per recruit with no fishing."""
        return float(self._per_recruit(np.zeros(len(self.selectivity)))[2])

    @property
    def b0(self) -> float:
        """B0 = R0 φ0: the spawning biomass with no fishing."""
        return self.r0 * self.phi0

    @cached_property
    def compensation(self) -> float:
        """Goodyear's compensation ratio, α φ0. It is infinite for Beverton-Holt at h = 1."""
        return stock_recruit.compensation_ratio(self.steepness, ricker=self.ricker)

    @property
    def alpha_and_k(self) -> tuple[float, float]:
        """The same curve as α and K; see `stock_recruit.alpha_and_k`."""
        return stock_recruit.alpha_and_k(self.steepness, self.r0, self.phi0, ricker=self.ricker)

    @property
    def crash_spr(self) -> float:
        """The SPR below which recruits cannot replace themselves: 1 / `compensation`."""
        return 1 / self.compensation

    def equilibrium(self, f: Floats) -> Equilibrium:
        """The equilibrium under each row of `f`, which has shape (..., fleets).

            l_first = 1,   l_(a+1) = l_a exp(−Z_a);   a plus group is divided by 1 − exp(−Z)
            φ = Σ l_a exp(−spawn_time Z_a) fecundity_a

        R / R0 is worked out from φ / φ0, which gives exactly R0 at F = 0. F may be complex, so that
        a derivative can be taken by complex step.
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
        """The recruits that a spawning biomass gives, on the curve through (B0, R0)."""
        return self.r0 * stock_recruit.relative_recruits(
            spawning_biomass / self.b0, self.compensation, ricker=self.ricker
        )

    def depletion(self, state: Equilibrium) -> float:
        """SSB / B0 at one equilibrium: the share of the unfished spawning biomass that is left."""
        return float(state.spawning_biomass) / self.b0

    def apical(self, f: Floats) -> Floats:
        """The apical F: the largest, over the ages, of all fleets' F together. Per year."""
        return (f @ self.selectivity).max(axis=-1)
