"""The fishing that gives a catch, and the reference points."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Floats, crossings
from fishdash.model.stock.equilibrium import Equilibrium, Stock

HIGHEST_F = 100.0
"""Nothing is looked for above this."""

_LOG_F = np.concatenate([[-200, -60, -25, -15], np.linspace(np.log(1e-4), np.log(HIGHEST_F), 140)])


def _zeros(function: Callable[[Floats], Floats], grid: Floats = _LOG_F) -> tuple[Floats, Floats]:
    """Every F at which a function of F is 0, and those at which it is falling."""
    _, log_f, falls = crossings(lambda _, at: function(np.exp(at)), 1, grid)
    return np.exp(log_f), np.exp(log_f[falls])


class Solutions(NamedTuple):
    """The levels of fishing that give the catches that were asked for."""

    f: Floats
    """Fleets' F, lightest first. There may be two solutions, or none. Shape (solutions, fleets)."""
    most: Floats
    """The fleets' F that give the largest catches in the same proportions. Shape (fleets,)."""


def solve_catches(stock: Stock, f: Floats, catch: Floats) -> Solutions:
    """The F at which each fleet's equilibrium yield is its `catch`, in weight a year.

    Fleets with a positive `catch` are solved for, and the others keep their `f`. For any sum of the
    unknown F, one split gives catches in the wanted proportions, and recruitment plays no part in
    it. That leaves one equation in that sum.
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
        yield_per_f = stock.equilibrium(rows(total, logs)).yield_per_f[..., free]
        return logs + np.log(np.maximum(yield_per_f, 1e-300)) - log_wanted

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
        return stock.equilibrium(split(total)).catch[..., free].sum(axis=-1) / catch[free].sum()

    grid = _LOG_F
    for _ in range(8):
        best = int(achieved(np.exp(grid)).argmax())
        peak = np.exp(grid[best : best + 1])
        grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)], 15)
    roots, _ = _zeros(lambda total: achieved(total) - 1, np.union1d(_LOG_F, np.log(peak)))
    if not roots.size and achieved(peak)[0] > 1 - 1e-9:
        roots = peak
    return Solutions(split(roots), split(peak)[0])


class FishingPattern:
    """The equilibria and reference points when all fleets' F rise or fall in proportion.

    Every F here is apical and per year. `relative_f` is each fleet's F when the apical F is 1.
    """

    def __init__(self, stock: Stock, f: Floats) -> None:
        """`f` sets the fleets' proportions. If it is all 0, they count equally."""
        self.stock = stock
        relative_f = f if stock.apical(f) > 1e-250 else np.ones(len(f))
        self.relative_f = relative_f / stock.apical(relative_f)

    def at(self, f: Floats | float) -> Equilibrium:
        """The equilibrium at each apical F."""
        return self.stock.equilibrium(np.asarray(f)[..., None] * self.relative_f)

    @cached_property
    def lands(self) -> bool:
        """Whether any of the fish that are killed count as catch."""
        return bool(self.relative_f @ self.at(0.0).yield_per_f > 0)

    def f_at_spr(self, share: float) -> float:
        """The F at which spawning per recruit is this share of the unfished: 0.4 gives F40%.

        It is NaN if no F brings it that low, as when fish spawn before they can be caught.
        """
        roots, _ = _zeros(lambda f: self.at(f).spr - share)
        return float(roots[0]) if roots.size and share > 0 else np.nan

    def f01(self) -> float:
        """F0.1 (Gulland and Boerema 1973); NaN if yield per recruit never levels off.

        It is the F at which yield per recruit rises a tenth as fast as it does at F = 0.
        """
        tenth = self._slope(_yield_per_recruit, np.array(0.0)) / 10
        roots, _ = _zeros(lambda f: self._slope(_yield_per_recruit, f) - tenth)
        return float(roots[0]) if roots.size else np.nan

    def fmax(self) -> float:
        """Fmax: the F that gives the most yield per recruit; NaN if that rises for ever."""
        return self._peak(_yield_per_recruit)

    def fmsy(self) -> float:
        """Fmsy: the F that gives the maximum sustainable yield; NaN if yield rises for ever."""
        return self._peak(lambda state: state.catch.sum(axis=-1))

    def reference_points(self, target_spr: float) -> dict[str, float]:
        """Every reference point, by its key in a result. One that does not exist is NaN.

        "msy" and "ssb_msy" are the yield and the spawning biomass at Fmsy. "fcrash" is the F at
        which the stock collapses.
        """
        fmsy = self.fmsy()
        at_msy = self.at(np.nan_to_num(fmsy))
        return {
            "f01": self.f01() if self.lands else np.nan,
            "fmax": self.fmax(),
            "f_spr30": self.f_at_spr(0.3),
            "f_spr40": self.f_at_spr(0.4),
            "f_spr": self.f_at_spr(target_spr),
            "fmsy": fmsy,
            "msy": np.nan if np.isnan(fmsy) else float(at_msy.catch.sum()),
            "ssb_msy": np.nan if np.isnan(fmsy) else float(at_msy.spawning_biomass),
            "fcrash": self.f_at_spr(self.stock.crash_spr),
        }

    def _slope(self, measure: Callable[[Equilibrium], Floats], f: Floats) -> Floats:
        """By a complex step, which subtracts nothing and so is exact."""
        return measure(self.at(np.asarray(f + 1e-30j))).imag / 1e-30

    def _peak(self, measure: Callable[[Equilibrium], Floats]) -> float:
        """NaN if the measure is highest at the highest F, and so has no maximum."""
        _, peaks = _zeros(lambda f: self._slope(measure, f))
        heights = measure(self.at(np.append(HIGHEST_F, peaks))) * np.append(
            1 + 1e-12, np.ones(len(peaks))
        )
        return float(np.append(np.nan, peaks)[heights.argmax()])


def _yield_per_recruit(state: Equilibrium) -> Floats:
    return state.yield_per_recruit
