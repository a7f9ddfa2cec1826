"""Where one start takes a stock with recruitment, which local stability cannot tell."""

from typing import NamedTuple

import numpy as np

from fishdash.model.equilibrium import Equilibrium, Stock
from fishdash.model.matrix import graph
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import UNSETTLED, Outcome

_BLOCKS = 200, 400, 800, 1600, 3000
YEARS_FOLLOWED = sum(_BLOCKS)
_PAST_THE_START = 800
_ARRIVED = 1e-3


class LongRun(NamedTuple):
    """What a stock does after many years, from one particular start."""

    outcome: str
    """An `Outcome`, or UNSETTLED if the run had neither settled nor become a steady cycle."""
    low: float = 0.0
    """The lowest value of a measure, such as fish or catch, in the last years followed."""
    high: float = 0.0
    """The highest value of that measure. Both are 0 after a collapse."""

    @property
    def oscillates(self) -> bool:
        """Whether the stock was still rising and falling when the run ended."""
        return self.outcome in (Outcome.CYCLES, UNSETTLED)


def find_long_run(
    stock: Stock, equilibrium: Equilibrium, start: Floats, measure: Floats
) -> LongRun:
    """Simulate from `start`, until the stock is at its equilibrium or cycles steadily.

    `measure` is what one fish in each category adds to the range that is returned: ones give the
    number of fish. Around a stable equilibrium an oscillation may be fading slowly, so it counts as
    a cycle only if it is still steady after all of YEARS_FOLLOWED.
    """
    spawns = graph.reach(stock.transition)[stock.spawning > 0].any(axis=0)
    if equilibrium.recruits == 0 or not start[spawns].any():
        return LongRun(Outcome.COLLAPSE)
    level, stable = float(equilibrium.population @ measure), equilibrium.stable
    # With mild compensation, every start that has fish of all kinds is drawn in.
    mild = not stock.recruitment.ricker or equilibrium.replacement < np.e**2
    if stable and mild and start[equilibrium.population > 0].all():
        return LongRun(Outcome.SETTLES, level, level)
    if not stable and np.allclose(start, equilibrium.population, rtol=_ARRIVED, atol=0):
        start = start * np.linspace(0.9, 1, len(start))
    for years in _BLOCKS:
        rows = stock.simulate(start, years)
        start, (earlier, recent) = rows[-1], np.array_split(rows, 2)
        if not start[spawns].any():
            return LongRun(Outcome.COLLAPSE)
        before, gap = (
            np.abs(each - equilibrium.population).sum(axis=1).max() / equilibrium.population.sum()
            for each in (earlier, recent)
        )
        if stable and gap < _ARRIVED:
            return LongRun(Outcome.SETTLES, level, level)
        total = recent.sum(axis=1)
        turns = np.count_nonzero(np.diff(np.sign(np.diff(total))))
        steady = (
            turns > 4 and np.ptp(total) > 0.1 * gap * total.mean() and 0.98 < gap / before < 1.02
        )
        if steady and not stable and years >= _PAST_THE_START:
            break
    values = recent @ measure
    outcome = Outcome.CYCLES if steady or (not stable and turns > 4) else UNSETTLED
    return LongRun(outcome, float(values.min()), float(values.max()))
