"""The parameters of a lake. Every field has shape (lakes,)."""

from dataclasses import dataclass

import numpy as np

from fishdash.model.numerics import Bools, Floats
from fishdash.model.rows import Rows


@dataclass(eq=False)
class Lakes(Rows):
    """What is entered about each lake. All of it describes the lake today."""

    linf: Floats
    """von Bertalanffy's L∞, in mm: L(age) = g L∞ (1 − exp(−K (age − t₀)))."""
    k: Floats
    """von Bertalanffy's K, per year."""
    t0: Floats
    """von Bertalanffy's t₀, the age at which length would be 0, in years."""
    cv: Floats
    """The coefficient of variation of length at age. A fish keeps its g = 1 + cv z for life."""
    a: Floats
    """The coefficient in W = a L^b, for grams from millimetres."""
    b: Floats
    """The exponent in W = a L^b."""
    l50: Floats
    """The length at which half of the fish are mature, in mm."""
    l95: Floats
    """The length at which 95% are mature, in mm."""
    natural_mortality: Floats
    """M, per year."""
    recruits: Floats
    """R₁, the wild fish that reach the age of recruits each year, today."""
    compensation: Floats
    """κ, Goodyear's ratio: the young's survival in an empty lake over that in an unfished one."""
    ricker: Floats
    """1 if recruits follow Ricker's curve, and 0 if Beverton and Holt's."""
    constant: Floats
    """1 if recruits are the same whatever the spawning, and otherwise 0."""
    crowding: Floats
    """The share by which L∞ would be longer in an empty lake than it is today."""
    legal_catch: Floats
    """The mean number of legal fish that an angler catches on a trip today, kept or not."""
    dispersion: Floats
    """The negative binomial's k for that catch, whose variance is mean + mean² / k."""
    stock_length: Floats
    """This and the next three are the size classes of PSD, in mm; inf if a lake has none."""
    quality_length: Floats
    preferred_length: Floats
    memorable_length: Floats
    large_length: Floats
    """The length from which a fish counts in `caught_large`, in mm."""

    def weight(self, length: Floats) -> Floats:
        """W = a L^b, in g, for lengths in mm whose last axis is the lakes'."""
        return self.a * np.exp(self.b * np.log(np.maximum(length, 1e-30)))


@dataclass(eq=False)
class CalibratedLakes(Lakes):
    """Lakes with the values that follow from their being at equilibrium under today's rule.

    `equilibrium.calibrate` works these out. Every change is then measured from them.
    """

    biomass_today: Floats
    """B₁, the mean over a year, in g."""
    legal_today: Floats
    """The fish that anglers can catch and may keep, as a mean over a year."""
    spawning_today: Floats
    """E₁, the weight of the fish that spawn in a year, in g. It is 1 unless `follows_spawning`."""
    newborn_spared_today: Floats
    """The share of the newborn that today's rule does not kill."""
    unfished_spawning: Floats
    """φ₀, the spawning of one recruit over its life with no fishing, in g."""
    least_compensation: Floats
    """φ₀ R₁ / (E₁ × newborn spared). With a κ below this, today's lake could not replace itself.

    It is 0 if recruits are constant or all stocked.
    """
    compensation_today: Floats
    """c = κ / `least_compensation`: the young's survival in an empty lake over that today.

    Unless `follows_spawning`, it is not used, and holds a harmless 2.
    """
    follows_spawning: Bools
    """False if recruits are constant, if all are stocked, or if the lake could not last."""

    def linf_factor(self, biomass: Floats) -> Floats:
        """1 + crowding (1 − B / B₁), which multiplies L∞ after a year with biomass B, in g.

        This is density-dependent growth after Lorenzen. Callers cut it off at 0.
        """
        return 1 + self.crowding * (1 - biomass / self.biomass_today)


def fultons_condition(length: float, weight: float) -> float:
    """Fulton's K = 100,000 W / L³, for mm and g. It is near 1 for most fish."""
    return 1e5 * weight / length**3
