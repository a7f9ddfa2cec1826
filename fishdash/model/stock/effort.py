"""The fishing that gives a catch, and the reference points."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Floats, crossings
from fishdash.model.stock.equilibrium import State, Stock

HIGHEST_F = 100.0
"""Nothing is looked for above this."""

_LOG_F = np.concatenate([[-200, -60, -25, -15], np.linspace(np.log(1e-4), np.log(HIGHEST_F), 140)])


def _zeros(function: Callable[[Floats], Floats], grid: Floats = _LOG_F) -> tuple[Floats, Floats]:
    """Every F at which a function of F is 0, and those at which it is falling."""
    _, log_f, falls = crossings(lambda _, at: function(np.exp(at)), 1, grid)
    return np.exp(log_f), np.exp(log_f[falls])


class Solutions(NamedTuple):
    """Rows of fleets' F that give the catches, lightest first; and the row that gives the most."""

    f: Floats
    most: Floats


def solve_catches(stock: Stock, f: Floats, catch: Floats) -> Solutions:
    """Fleets with a positive `catch` are solved for, and the others keep their `f`.

    For any sum of the unknown F, one split gives catches in the wanted proportions, and
    recruitment plays no part in it. That leaves one equation in that sum.
    """
    free = catch > 0
    log_wanted = np.log(catch[free])
    count = len(log_wanted)

    def rows(total: Floats, logs: Floats) -> Floats:
        weights = np.exp(logs - logs.max(axis=-1, keepdims=True))
        result = np.broadcast_to(f, (*logs.shape[:-1], len(f))).copy()
        result[..., free] = total[..., None] * weights / weights.sum(axis=-1, keepdims=True)
        return result

    def error(total: Floats, logs: Floats) -> Floats:
        per_f = stock.state(rows(total, logs)).per_f[..., free]
        return logs + np.log(np.maximum(per_f, 1e-300)) - log_wanted

    def split(total: Floats) -> Floats:
        logs = np.broadcast_to(log_wanted, (*total.shape, count)).copy()
        for _ in range(60 if count > 1 else 0):
            off = error(total, logs)
            slope = (
                error(total[..., None], logs[..., None, :] + 1e-6 * np.eye(count))
                - off[..., None, :]
            ) / 1e-6
            step = (np.linalg.pinv(slope.swapaxes(-1, -2)) @ off[..., None])[..., 0]
            spread = np.ptp(step, axis=-1, keepdims=True)
            logs -= step / np.maximum(spread, 1)
            if spread.max(initial=0) < 1e-10:
                break
        return rows(total, logs)

    def achieved(total: Floats) -> Floats:
        return stock.state(split(total)).catch[..., free].sum(axis=-1) / catch[free].sum()

    grid = _LOG_F
    for _ in range(8):
        best = int(achieved(np.exp(grid)).argmax())
        peak = np.exp(grid[best : best + 1])
        grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)], 15)
    roots, _ = _zeros(lambda total: achieved(total) - 1, np.union1d(_LOG_F, np.log(peak)))
    if not roots.size and achieved(peak)[0] > 1 - 1e-9:
        roots = peak
    return Solutions(split(roots), split(peak)[0])


class Ray:
    """The equilibria as all fleets' F rise together. F here is apical."""

    def __init__(self, stock: Stock, f: Floats) -> None:
        """With no fishing at all, the fleets count equally."""
        self.stock = stock
        pattern = f if stock.apical(f) > 1e-250 else np.ones(len(f))
        self.pattern = pattern / stock.apical(pattern)

    def at(self, f: Floats | float) -> State:
        return self.stock.state(np.asarray(f)[..., None] * self.pattern)

    def f_at_spr(self, share: float) -> float:
        """NaN if any fishing leaves more, as when fish spawn before they are caught."""
        roots, _ = _zeros(lambda f: self.at(f).spawning_per_recruit / self.stock.phi0 - share)
        return float(roots[0]) if roots.size and share > 0 else np.nan

    def f01(self) -> float:
        """Where yield per recruit rises a tenth as fast as it does at F = 0."""
        tenth = self._slope(_per_recruit, np.array(0.0)) / 10
        roots, _ = _zeros(lambda f: self._slope(_per_recruit, f) - tenth)
        return float(roots[0]) if roots.size else np.nan

    def fmax(self) -> float:
        return self._peak(_per_recruit)

    def fmsy(self) -> float:
        return self._peak(lambda state: state.catch.sum(axis=-1))

    def _slope(self, measure: Callable[[State], Floats], f: Floats) -> Floats:
        """By a complex step, which subtracts nothing and so is exact."""
        return measure(self.at(np.asarray(f + 1e-30j))).imag / 1e-30

    def _peak(self, measure: Callable[[State], Floats]) -> float:
        """NaN if the measure is highest at the highest F, and so has no maximum."""
        _, peaks = _zeros(lambda f: self._slope(measure, f))
        heights = measure(self.at(np.append(HIGHEST_F, peaks))) * np.append(
            1 + 1e-12, np.ones(len(peaks))
        )
        return float(np.append(np.nan, peaks)[heights.argmax()])


def _per_recruit(state: State) -> Floats:
    return state.yield_per_recruit
