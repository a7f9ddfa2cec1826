"""How an equilibrium answers to each class's survival."""

import numpy as np

from fishdash.model.length.equilibria import linearise
from fishdash.model.management.interface import Measures
from fishdash.model.numerics import Floats
from fishdash.model.thinning.effects import Effects, PresentLake


def elasticities(now: PresentLake, rule: Effects, population: Floats) -> Measures:
    """d ln(measure) / d ln(s_j) of biomass, yield and PSD at a stable equilibrium of one rule.

    Differentiating P = A_p P + stocking gives (I − J) dP = U e_j P_j d ln s_j, where U is
    A_p without its fecundities. An elasticity is NaN where its measure is 0 or undefined.
    """
    lake = now.lake
    survival, fecundity = lake.survival * rule.spared, lake.fecundity * rule.spawning
    (matrix,), (jacobian,) = linearise(lake, survival, fecundity, population[None])
    matrix[0] = 0.0
    response = np.linalg.solve(np.eye(lake.classes) - jacobian, matrix * population)

    def of_sum(weights: Floats) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore"):
            return weights @ response / (weights @ population)

    stock, quality = now.size_shares
    return {
        "biomass": of_sum(lake.weight),
        "yield": of_sum(lake.weight * rule.kept[0]),
        "psd": of_sum(quality) - of_sum(stock),
    }
