"""Rows that are likely typing errors, found with fits that those rows cannot drag.

The thresholds are our own. Each test gives what it expected of a row that fails, and NaN otherwise.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fishdash.model.numerics import Floats
from fishdash.model.survey.estimate import robust_sd
from fishdash.model.survey.sample import Sample

_FEWEST_ROWS = 12


@dataclass(eq=False)
class Outliers(Sample):
    """The rows of a sample that look wrong."""

    kind: NDArray[np.str_]
    """What looks wrong: "length", "age", "weight" or "length at age"."""
    expected: Floats
    """By its kind: the next longest length, the next oldest age, or the usual weight or length."""


def find_outliers(fish: Sample) -> Outliers:
    """The rows that fail one of four tests. A row that fails several is listed under the first."""
    tests = {
        "length": _far_beyond(fish.length, 1.5),
        "age": _far_beyond(fish.age + 2, 2.2) - 2,
        "weight": _odd_weights(fish),
        "length at age": _odd_for_age(fish),
    }
    expected = np.array(list(tests.values()))
    fails = ~np.isnan(expected)
    rows = np.flatnonzero(fails.any(axis=0))
    test = fails[:, rows].argmax(axis=0)
    kind = np.array(list(tests))[test]
    return Outliers(**vars(fish[rows]), kind=kind, expected=expected[test, rows])


def _far_beyond(values: Floats, factor: float) -> Floats:
    """It fails those of the top 1% (or top two) that are above a jump of this factor."""
    known = np.sort(values[~np.isnan(values)])
    top = known[-max(len(known) // 100, 2) - 1 :]
    jumps = np.flatnonzero(top[1:] > factor * top[:-1])
    if len(known) < _FEWEST_ROWS or not jumps.size:
        return np.full(len(values), np.nan)
    return np.where(values > top[jumps[0]], top[jumps[0]], np.nan)


def _odd_weights(fish: Sample) -> Floats:
    """It fails a weight far from the line of ln W on ln L, unless a coarse scale explains that."""
    weighed = ~np.isnan(fish.weight)
    x, y = np.log(fish.length), np.log(fish.weight)
    if weighed.sum() < _FEWEST_ROWS or not np.ptp(x[weighed]):
        return np.full(len(fish), np.nan)
    residual = y - 3 * x - np.median((y - 3 * x)[weighed])
    for _ in range(3):
        near = np.abs(residual) <= 4 * robust_sd(residual[weighed])
        if np.ptp(x[near]):
            residual = y - np.polyval(np.polyfit(x[near], y[near], 1), x)
    usual, weights = np.exp(y - residual), np.unique(fish.weight[weighed])
    scale_step = np.diff(weights).min(initial=weights[-1])
    odd = np.abs(residual) > max(5 * robust_sd(residual[weighed]), np.log(1.7))
    return np.where(odd & (np.abs(fish.weight - usual) > 2 * scale_step), usual, np.nan)


def _odd_for_age(fish: Sample) -> Floats:
    """It fails a length far from the median of its age, where that age has five rows or more."""
    usual, sd = np.full(len(fish), np.nan), np.full(len(fish), np.nan)
    for age in np.unique(years := np.floor(fish.age)):
        if (same := years == age).sum() >= 5:
            usual[same] = np.median(fish.length[same])
            sd[same] = robust_sd(np.log(fish.length[same] / usual[same]))
    odd = np.abs(np.log(fish.length / usual)) > np.maximum(5 * sd, np.log(1.8))
    return np.where(odd, usual, np.nan)
