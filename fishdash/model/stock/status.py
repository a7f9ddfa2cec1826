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
"""A stock is overfished below this share of the spawning biomass at MSY."""
OVERFISHING_ABOVE = 1.05
"""There is overfishing above this multiple of Fmsy."""


def status(fishing: float, spawning: float) -> str | None:
    """A stock's status in a word, from F / Fmsy and SSB / SSBmsy; None if either is NaN.

    "Overfished" depends only on the spawning biomass, whatever the present F.
    """
    if math.isnan(fishing) or math.isnan(spawning):
        return None
    if spawning < OVERFISHED_BELOW:
        return "overfished"
    if fishing >= 0.8 or spawning <= 1.2:
        return "fully_fished"
    return "moderately_fished" if fishing >= 0.5 else "lightly_fished"


class Stability(NamedTuple):
    """Whether a stock stays at its equilibrium, and whether one start gets there."""

    stable: bool
    """Whether a small disturbance fades."""
    long_run: LongRun | None = None
    """The range of the catch, or of spawning biomass if none is landed. None if it cannot cycle."""


def can_cycle(stock: Stock, state: Equilibrium) -> bool:
    """Whether recruits fall faster than spawners rise, without which there is no cycle.

    That takes a Ricker curve with ln(α φ) over 2.
    """
    return stock.ricker and float(state.spr) > math.e**2 * stock.crash_spr


def is_stable(stock: Stock, state: Equilibrium, lag: int) -> bool:
    """Whether a small disturbance fades, when recruits enter `lag` years after spawning."""
    return not can_cycle(stock, state) or _by_year(stock, state, lag).equilibrium().stable


def stability(
    stock: Stock, state: Equilibrium, lag: int, start: Equilibrium, numbers: Floats
) -> Stability:
    """The stability of `state`, and the long run under its F from these `numbers` at age.

    Young that are spawned but not yet recruited in year 0 are as many as the recruits of `start`.
    """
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
