"""The three forms of logistic growth, their equilibria and their maximum sustainable yield.

With N_lag the size `lag` whole years ago:

    continuous   dN/dt = r N (1 − N_lag / K) − effort N − quota
    yearly       N' = N + r N (1 − N_lag / K) − effort N − quota
    ricker       N' = N exp(r (1 − N_lag / K)) − effort N − quota
"""

import math
from dataclasses import dataclass
from typing import Generic, Literal, NamedTuple, TypeVar

import numpy as np

from fishdash.model.numerics import Floats, falling_root

Form = Literal["continuous", "yearly", "ricker"]
Rate = TypeVar("Rate", float, Floats)

_TOUCHING = 1e-12
"""A quota within this share of the most that can be taken is that most, but for rounding."""


@dataclass(frozen=True)
class Logistic(Generic[Rate]):
    """A population and its harvest. With an array of `r`, it is that many populations."""

    form: Form
    r: Rate
    """The intrinsic rate of increase, per year."""
    k: float
    """The carrying capacity, in fish."""
    quota: float = 0
    """The fish taken a year, however many there are."""
    effort: float = 0
    """The share of the fish taken a year."""
    lag: int = 0
    """The whole years before crowding is felt."""


class Equilibrium(NamedTuple):
    """A size at which the surplus equals the harvest."""

    size: float
    """In fish."""
    stable: bool
    """Whether the `multiplier` is under 1."""
    multiplier: float
    """The factor by which a small disturbance grows in a year."""


def surplus(population: Logistic[float], sizes: Floats) -> Floats:
    """The fish gained in a year by an unfished population that has long been of each size.

    It is r N (1 − N / K), or N (exp(r (1 − N / K)) − 1) in Ricker's form.
    """
    rate = population.r * (1 - sizes / population.k)
    return sizes * (np.expm1(rate) if population.form == "ricker" else rate)


def harvest(population: Logistic[float], sizes: Floats) -> Floats:
    """effort N + quota, in fish a year."""
    return population.effort * sizes + population.quota


def peak(population: Logistic[float], effort: float = 0) -> tuple[float, float]:
    """The size at which surplus − effort N is largest, and that amount in fish a year.

    With no effort, this is the maximum sustainable yield: r K / 4, at K / 2. In Ricker's form the
    size is x K / r, where (1 − x) exp(r − x) = 1 + effort. Both are 0 if the effort is too much.
    """
    r, k = population.r, population.k
    if population.form != "ricker":
        spare = max(r - effort, 0)
        return k * spare / (2 * r), k * spare**2 / (4 * r)
    if (spare := r - math.log1p(effort)) <= 0:
        return 0.0, 0.0

    def condition(x: Floats) -> tuple[Floats, Floats]:
        return np.log1p(-x) + spare - x, -1 / (1 - x) - 1

    highest = np.array([min(spare / 2, 1 - 1e-12)])
    size = falling_root(condition, 0 * highest, highest, highest / 2) * k / r
    return float(size[0]), float((surplus(population, size) - effort * size)[0])


def equilibria(population: Logistic[float]) -> list[Equilibrium]:
    """Those above 0, smallest first. Of two, the lower is the tipping point.

    At the largest quota that can be taken, the two meet. That one has a multiplier of at least 1.
    """
    middle, most = peak(population, population.effort)
    if not most or population.quota > most * (1 + _TOUCHING):
        return []
    if population.quota >= most * (1 - _TOUCHING):
        return [Equilibrium(middle, False, max(multiplier(population, middle), 1.0))]
    sizes = _ricker_sizes(population, middle) if population.form == "ricker" else _sizes(population)
    found = ((size, multiplier(population, size)) for size in sizes if size > 0)
    return [Equilibrium(size, factor < 1 - _TOUCHING, factor) for size, factor in found]


def _sizes(population: Logistic[float]) -> list[float]:
    """N = K (r − effort ± √((r − effort)² − 4 r quota / K)) / 2r."""
    r, k, quota = population.r, population.k, population.quota
    spare = r - population.effort
    upper = k * (spare + math.sqrt(spare**2 - 4 * r * quota / k)) / (2 * r)
    # The roots' product is quota K / r, which keeps the digits of a small one.
    return [quota * k / (r * upper), upper]


def _ricker_sizes(population: Logistic[float], middle: float) -> list[float]:
    """The roots of r (1 − N / K) = ln(1 + effort + quota / N), on either side of the `middle`."""
    r, k, quota, effort = population.r, population.k, population.quota, population.effort
    if not quota:
        return [k * (1 - math.log1p(effort) / r)]
    side = np.array([-1, 1])

    def gap(log_size: Floats) -> tuple[Floats, Floats]:
        size = np.exp(log_size)
        taken = effort + quota / size
        slope = quota / size / (1 + taken) - r * size / k
        return side * (r * (1 - size / k) - np.log1p(taken)), side * slope

    low, high = np.log([quota / math.expm1(r), middle]), np.log([middle, k])
    sizes: list[float] = np.exp(falling_root(gap, low, high, (low + high) / 2)).tolist()
    return sizes


def sensitivities(
    population: Logistic[float], sizes: Floats, lagged: Floats
) -> tuple[Floats, Floats]:
    """a and b: how N', or dN/dt, changes with one more fish now, and with one more `lag` ago."""
    r, k, effort = population.r, population.k, population.effort
    rate = r * (1 - lagged / k)
    if population.form == "ricker":
        return np.exp(rate) - effort, -np.exp(rate) * r * sizes / k
    return rate - effort + (1 if population.form == "yearly" else 0), -r * sizes / k


def multiplier(population: Logistic[float], size: float) -> float:
    """The factor by which a small disturbance of an equilibrium grows in a year.

    In the yearly forms it is the largest |λ| for which λ^(lag + 1) = a λ^lag + b. In the continuous
    form it is exp(Re λ), for the leading root of λ = a + b exp(−λ lag), which Lambert's W gives.
    """
    at, lag = np.array(size), population.lag
    a, b = map(float, sensitivities(population, at, at))
    if population.form != "continuous":
        return float(np.abs(np.roots([1, -a, *[0] * (lag - 1), -b])).max()) if lag else abs(a + b)
    if not lag:
        return math.exp(a + b)
    from scipy.special import lambertw

    # At its branch point, −1/e, scipy's W is NaN rather than −1.
    w = np.nan_to_num(lambertw(b * lag * math.exp(-a * lag)).real, nan=-1)
    return math.exp(a + w / lag)
