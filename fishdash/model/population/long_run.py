"""Where one start takes a population, and how that changes with r."""

import math
from collections import deque
from dataclasses import replace
from itertools import islice
from typing import NamedTuple, cast

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.outcomes import CHAOS, Outcome
from fishdash.model.population.logistic import Equilibrium, Logistic, sensitivities
from fishdash.model.population.trajectory import one_run, years_of

_YEARLY_STAGES = 200, 800, 7000
_CONTINUOUS_STAGES = 200, 200, 400, 1200
"""The years that are run before each look at whether the end is clear."""
_ARRIVED = 1e-4
_LEAST_CHAOS = 0.002
"""A smaller Lyapunov exponent cannot be told from the 0 of a cycle that never quite repeats."""
_LONGEST_PERIOD = 64


class LongRun(NamedTuple):
    """What a population does in the end, from one start."""

    outcome: str
    """Settles, collapse or cycles, as in `Outcome`; or CHAOS."""
    low: float = 0.0
    """The fewest fish at a year's end, once the start is forgotten."""
    high: float = 0.0
    """The most."""
    period: float = math.nan
    """The years that a cycle takes. It is a whole number if the sizes repeat exactly."""
    gone_in: int | None = None
    """The first year with no fish. It is None if they only dwindle, or last longer than the run."""


def long_run(
    population: Logistic[float], balanced: list[Equilibrium], start: float, years: int
) -> LongRun:
    """Simulate until the end is clear, and for at least the `years` if it never is.

    `balanced` are the population's equilibria. A start that is exactly at one of them stays there,
    and so settles, even if it is unstable.
    """
    run, sizes = one_run(population, start), np.array([start])
    continuous = population.form == "continuous"
    stages = _CONTINUOUS_STAGES if continuous else _YEARLY_STAGES
    for stage in (*stages[:-1], max(stages[-1], years - sum(stages[:-1]))):
        sizes = np.append(sizes, list(islice(run, stage)))
        if not sizes[-1]:
            gone = int(np.argmin(sizes))
            faded = not population.quota and 0 < sizes[gone - 1] < 1e-300
            return LongRun(Outcome.COLLAPSE, gone_in=None if faded else gone)
        late = sizes[len(sizes) // 4 :]
        for each in balanced:
            near = _ARRIVED if each.stable else 1e-13
            if np.abs((late[-50:] if each.stable else sizes) / each.size - 1).max() < near:
                return LongRun(Outcome.SETTLES, each.size, each.size)
        # The continuous form is never chaotic, so swings that hold their size are its cycle.
        if continuous and len(sizes) > 40 * population.lag and _swings_steadily(late):
            break
    return _from_the_end(population, balanced, late)


def _swings_steadily(sizes: Floats) -> bool:
    before, after = (np.ptp(half) for half in np.array_split(sizes, 2))
    return bool(_turns(sizes) > 6 and abs(after - before) < 1e-3 * after)


def _turns(sizes: Floats) -> int:
    steps = np.diff(sizes)
    return int(np.count_nonzero(np.diff(np.sign(steps[np.abs(steps) > 1e-12 * sizes[1:]]))))


def _from_the_end(
    population: Logistic[float], balanced: list[Equilibrium], late: Floats
) -> LongRun:
    """For a run that has neither died out nor arrived."""
    if _turns(late) < 2:
        if not balanced or late[-1] < min(late[0], balanced[0].size * (1 - 1e-9)):
            return LongRun(Outcome.COLLAPSE)
        level = min(balanced, key=lambda each: abs(each.size / late[-1] - 1))
        size = level.size if np.ptp(late) < 1e-12 * level.size else balanced[-1].size
        return LongRun(Outcome.SETTLES, size, size)
    earlier, recent = np.array_split(late, 2)
    low, high = float(recent.min()), float(recent.max())
    if population.form != "continuous" and lyapunov_exponent(population, late) > _LEAST_CHAOS:
        return LongRun(CHAOS, float(late.min()), float(late.max()))
    # The continuous form begins to cycle only once its equilibrium is unstable.
    fading = high - low < 0.999 * np.ptp(earlier) or population.form == "continuous"
    if balanced and balanced[-1].multiplier <= 1 + 1e-12 and fading:
        return LongRun(Outcome.SETTLES, balanced[-1].size, balanced[-1].size)
    return LongRun(Outcome.CYCLES, low, high, _period(recent))


def lyapunov_exponent(population: Logistic[float], sizes: Floats) -> float:
    """The mean yearly rise in ln |δ|, for a tiny difference δ between two runs of a yearly form.

    Along these `sizes`, δ' = a δ + b δ_lag. Above 0, close starts drift apart, which is chaos.
    """
    lag = population.lag
    now, then = sensitivities(population, sizes[lag:], sizes[: len(sizes) - lag])
    if not lag:
        return float(np.log(np.maximum(np.abs(now + then), 1e-300)).mean())
    # A difference is set against the size, which can swing through many powers of ten.
    after = sizes[lag + 1 :]
    now, then = now[:-1] * sizes[lag:-1] / after, then[:-1] * sizes[: len(after)] / after
    gaps, total = deque([1.0] * (lag + 1), lag + 1), 0.0
    for year, (a, b) in enumerate(zip(now.tolist(), then.tolist(), strict=True)):
        gaps.append(a * gaps[-1] + b * gaps[0])
        if year % 20 == 0:
            scale = max(*map(abs, gaps), 1e-300)
            gaps, total = deque((gap / scale for gap in gaps), lag + 1), total + math.log(scale)
    return total / len(after)


def _period(sizes: Floats) -> float:
    """The years after which the sizes repeat; or else the mean years between rises."""
    last = sizes[-2 * _LONGEST_PERIOD :]
    for period in range(2, len(last) // 2 + 1):
        if np.abs(last[period:] - last[:-period]).max() < 1e-6 * np.ptp(last):
            return period
    rises = np.flatnonzero(np.diff(np.sign(sizes - sizes.mean())) > 0)
    return float(np.diff(rises).mean()) if len(rises) > 1 else math.nan


def sizes_by_rate(population: Logistic[float], rates: Floats, start: float) -> Floats:
    """A bifurcation diagram: late sizes in fish at each of the `rates`. Shape (sizes, rates)."""
    many = replace(cast(Logistic[Floats], population), r=rates)
    skipped, kept = (150, 60) if population.form == "continuous" else (500, 250)
    run = years_of(many, np.full(len(rates), start))
    return np.concatenate([path[::-4] for path in islice(run, skipped, skipped + kept)])
