"""Rows that are likely typing errors, found with fits that those rows cannot drag."""

import numpy as np

from fishdash.model.numerics import Floats, Rows
from fishdash.model.survey.sample import Sample

KINDS = "length", "age", "weight", "length at age"

_FEWEST = 12


def find_slips(fish: Sample) -> Rows:
    """Each has its `index` in the sample, one of KINDS by number, and the value `expected`."""
    kind, expected = np.full(len(fish), -1), np.full(len(fish), np.nan)
    judges = _far_beyond(fish.length, 1.5), _far_beyond(fish.age + 2, 2.2) - 2
    for number, usual in enumerate([*judges, _odd_weights(fish), _odd_for_age(fish)]):
        new = (kind < 0) & ~np.isnan(usual)
        kind[new], expected[new] = number, usual[new]
    index = np.flatnonzero(kind >= 0)
    return Rows(index=index, kind=kind[index], expected=expected[index])


def _far_beyond(values: Floats, factor: float) -> Floats:
    """For the very few that a wide gap parts from all the rest, the largest of the rest."""
    known = np.sort(values[~np.isnan(values)])
    top = known[-max(len(known) // 100, 2) - 1 :]
    gaps = np.flatnonzero(top[1:] > factor * top[:-1])
    if len(known) < _FEWEST or not gaps.size:
        return np.full(len(values), np.nan)
    return np.where(values > top[gaps[0]], top[gaps[0]], np.nan)


def _odd_weights(fish: Sample) -> Floats:
    """For a weight far from the line, the line's. The scale's last digit excuses a small fish."""
    weighed = ~np.isnan(fish.weight)
    x, y = np.log(fish.length), np.log(fish.weight)
    if weighed.sum() < _FEWEST or not np.ptp(x[weighed]):
        return np.full(len(fish), np.nan)
    gap = y - 3 * x - np.median((y - 3 * x)[weighed])
    for _ in range(3):
        near = np.abs(gap) <= 4 * robust_sd(gap[weighed])
        if np.ptp(x[near]):
            gap = y - np.polyval(np.polyfit(x[near], y[near], 1), x)
    usual, weights = np.exp(y - gap), np.unique(fish.weight[weighed])
    digit = np.diff(weights).min(initial=weights[-1])
    odd = np.abs(gap) > max(5 * robust_sd(gap[weighed]), np.log(1.7))
    return np.where(odd & (np.abs(fish.weight - usual) > 2 * digit), usual, np.nan)


def _odd_for_age(fish: Sample) -> Floats:
    """For a length far from the others of its age, their median."""
    usual, scatter = np.full(len(fish), np.nan), np.full(len(fish), np.nan)
    for age in np.unique(years := np.floor(fish.age)):
        if (same := years == age).sum() >= 5:
            usual[same] = np.median(fish.length[same])
            scatter[same] = robust_sd(np.log(fish.length[same] / usual[same]))
    odd = np.abs(np.log(fish.length / usual)) > np.maximum(5 * scatter, np.log(1.8))
    return np.where(odd, usual, np.nan)


def robust_sd(gaps: Floats) -> float:
    """A standard deviation, from the median gap."""
    return max(1.4826 * float(np.median(np.abs(gaps))), 1e-3)
