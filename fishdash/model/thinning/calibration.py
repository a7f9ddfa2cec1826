"""A lake's classes from growth data, and its two unmeasurable numbers from what was observed."""

from dataclasses import replace

import numpy as np

from fishdash.model.curves import von_bertalanffy
from fishdash.model.length.lake import Lake, per_newborn
from fishdash.model.numerics import Floats, crossings


def lengths_at_age(max_length: float, growth: float, age_at_zero: float, oldest: int) -> Floats:
    """von Bertalanffy lengths in mm for ages 1 to `oldest`, after a class of weightless eggs.

    An uncrowded fish grows one class a year, so the classes are its lengths at age.
    """
    age = np.arange(1.0, oldest + 1)
    return np.append(0.0, von_bertalanffy(age, max_length, growth, age_at_zero))


def early_survival_for_growth(lake: Lake, fished: Floats, rate: float) -> float:
    """The s_0 at which ρ(A_1) is `rate`, when fishing multiplies survivals by `fished`.

    Dividing A_1 by the rate gives a lake whose R0 is 1, and R0 is proportional to s_0.
    Needs a rate above s_n. It is inf if no fish lives to spawn.
    """
    survival = np.append(1.0, lake.survival[1:]) * fished / rate
    return _inverse_offspring(replace(lake, fecundity=lake.fecundity / rate), survival, 1.0)


def early_survival_for_equilibrium(lake: Lake, fished: Floats, p: float) -> float:
    """The s_0 at which R0(p) = 1, so that the lake is at equilibrium with growth probability p."""
    return _inverse_offspring(lake, np.append(1.0, lake.survival[1:]) * fished, p)


def mean_length(lake: Lake, fished: Floats, sampled_from: float, p: Floats) -> Floats:
    """The mean length at equilibrium of the fish above `sampled_from`, in mm, for each p.

    Neither s_0 nor crowding enters it. So an observed mean length fixes how crowded the
    lake is, p; it then takes an observed biomass to turn that into b = (1/p − 1) / B.
    """
    survival = np.append(1.0, (lake.survival * fished)[1:])
    fish = per_newborn(np.tile(survival, (p.size, 1)), p.ravel()) * lake.share_longer_than(
        sampled_from
    )
    with np.errstate(invalid="ignore"):
        return (fish @ lake.length / fish.sum(axis=1)).reshape(p.shape)


def growth_probability_for(lake: Lake, fished: Floats, sampled_from: float, mean: float) -> float:
    """The growth probability p whose `mean_length` is `mean`, in mm; NaN if there is none."""
    _, log_p, _ = crossings(
        lambda _, at: np.nan_to_num(mean_length(lake, fished, sampled_from, np.exp(at))) - mean,
        1,
        np.linspace(-14, 0, 57),
    )
    return float(np.exp(log_p[-1])) if log_p.size else np.nan


def _inverse_offspring(lake: Lake, survival: Floats, p: float) -> float:
    offspring = float(per_newborn(survival[None], np.array([p]))[0] @ lake.fecundity)
    return 1 / offspring if offspring > 0 else np.inf


def crowded_lengths_at_age(lake: Lake, p: float) -> Floats:
    """The mean length in mm at ages 1, 2 … of fish that move up a class with chance p each year."""
    shares, lengths = np.eye(lake.classes - 1)[0], []
    for _ in range(lake.classes - 1):
        lengths.append(shares @ lake.length[1:])
        moving = p * np.append(shares[:-1], 0)
        shares = shares - moving + np.roll(moving, 1)
    return np.array(lengths)


def crowded_growth_rate(growth: float, p: float) -> float:
    """−ln(1 − p (1 − exp(−K))): the K of fish that close only p of their yearly gap to L∞."""
    return float(-np.log1p(p * np.expm1(-growth)))
