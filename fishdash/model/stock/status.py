"""A stock at equilibrium judged: against MSY, and for whether it stays there."""

import math
from typing import NamedTuple

import numpy as np

from fishdash.model import equilibrium as general
from fishdash.model import stock_recruit
from fishdash.model.long_run import LongRun, find_long_run
from fishdash.model.numerics import Floats
from fishdash.model.stock.equilibrium import Equilibrium, Stock, caught_per_f

OVERFISHED_BELOW = 0.8
"""Of the spawning biomass at MSY."""
OVERFISHING_ABOVE = 1.05
"""Of Fmsy."""


def status(fishing: float, spawning: float) -> str | None:
    """From F and spawning biomass, each over its value at MSY. Overfished is about biomass."""
    if math.isnan(fishing) or math.isnan(spawning):
        return None
    if spawning < OVERFISHED_BELOW:
        return "overfished"
    if fishing >= 0.8 or spawning <= 1.2:
        return "fully_fished"
    return "moderately_fished" if fishing >= 0.5 else "lightly_fished"


class Stability(NamedTuple):
    """Whether an equilibrium is locally stable, and where a start takes the catch.

    With nothing landed, the ending is that of the spawning biomass.
    """

    stable: bool
    long_run: LongRun | None = None


def can_cycle(stock: Stock, state: Equilibrium) -> bool:
    """Recruits must fall faster than spawners rise, which takes Ricker with ln(α φ) over 2."""
    return stock.ricker and float(state.spr) > math.e**2 * stock.crash_spr


def is_stable(stock: Stock, state: Equilibrium, lag: int) -> bool:
    return not can_cycle(stock, state) or _by_year(stock, state, lag).equilibrium().stable


def stability(
    stock: Stock, state: Equilibrium, lag: int, start: Equilibrium, numbers: Floats
) -> Stability:
    """Under the state's F, from `numbers` at age whose young on the way are those of `start`."""
    if not can_cycle(stock, state):
        return Stability(stable=True)
    yearly, waiting = _by_year(stock, state, lag), np.ones(lag - 1)
    equilibrium = yearly.equilibrium()
    landed = (
        state.f @ (stock.selectivity * stock.catch_weight) * caught_per_f(state.total_mortality)
    )
    measure = np.append(0 * waiting, landed) if state.catch.any() else yearly.spawning
    long_run = find_long_run(
        yearly, equilibrium, np.append(start.recruits * waiting, numbers), measure
    )
    return Stability(equilibrium.stable, long_run)


def _by_year(stock: Stock, state: Equilibrium, lag: int) -> general.Stock:
    """A Ricker stock as categories: lag − 1 of young on their way to being recruited, then ages."""
    total, waiting = state.total_mortality, np.zeros(lag - 1)
    survival = np.exp(-np.append(waiting, total))
    spawning = np.append(waiting, np.exp(-stock.spawn_time * total) * stock.fecundity)
    density = float(stock_recruit.relative_density(stock.compensation, ricker=True))
    return general.Stock(
        general.ageing(len(survival), stock.plus_group) * survival,
        np.eye(len(survival))[0],
        spawning,
        general.Recruitment(True, stock.compensation / stock.phi0, density / stock.b0),
    )
