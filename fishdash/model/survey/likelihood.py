"""How likely a survey is in a lake at rest, with the slopes that Fisher's scoring needs.

A fish keeps its growth for life, so its age and length say how long it has been in each band of
today's rule. That gives the numbers at every age and length in closed form.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from fishdash.model.fishery.mortality import finite_rate, mortality_rates
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats
from fishdash.model.survey.tally import Tally

LOG_LINF, LOG_K, T0, LOG_CV, F, M = range(6)
"""The places of a lake's values. All but M are fitted."""

_STRAYS = 0.002
"""The share of fish taken to be misread, so that none of them can drag the fit."""
_CUT_NORMAL_SD = 0.98658
"""Of the model's z, which is cut at ±3. The fit leaves it uncut, so that no fish is impossible."""
_NUDGE = 1e-6


class Death(NamedTuple):
    """From each length in `start`, fish die at M + `removal` + F × `by_fishing`."""

    start: Floats
    by_fishing: Floats
    removal: Floats

    @classmethod
    def under(cls, rule: Rules, bag: float) -> Self:
        found = mortality_rates(rule.varied(capture_rate=finite_rate(np.ones(1))), np.ones(1))
        by_fishing = found.total(np.array([bag])) - found.removal - 1
        return cls(found.start[0], by_fishing[0].round(12), found.removal[0])


class Slopes(NamedTuple):
    """Of the log likelihood, over a lake's values and then the log strength of each year class."""

    score: Floats
    information: Floats


@dataclass(frozen=True)
class Likelihood:
    """Lengths count from the bin `first`. Every aged fish gives its age, given its length.

    Each of those two parts counts for its `trust`, which is under 1 if it scatters too widely.
    """

    tally: Tally
    death: Death
    season: float
    first: int
    trust: tuple[float, float] = (1.0, 1.0)

    @cached_property
    def _past_start(self) -> Floats:
        """1 − start / length, by band and bin, at two points within each bin."""
        edges = self.tally.edges
        points = edges[:-1] + np.array([[0.21], [0.79]]) * np.diff(edges)
        return np.maximum(1 - self.death.start[1:, None, None] / points, 0)

    def log_numbers(self, lake: Floats) -> Floats:
        """By age and bin, with year classes that are all alike."""
        return self._log_lengths(lake) - np.tensordot([1, *lake[F:]], self._exposure(lake), 1)

    def _log_lengths(self, lake: Floats) -> Floats:
        tally, width = self.tally, np.diff(self.tally.edges)[-1]
        mean = np.exp(lake[LOG_LINF]) * -np.expm1(-self._growing(lake))
        variance = (_CUT_NORMAL_SD * np.exp(lake[LOG_CV]) * mean) ** 2 + width**2 / 12
        return -((tally.middles - mean) ** 2 / variance + np.log(variance)) / 2

    def _growing(self, lake: Floats) -> Floats:
        """K (age − t₀), as a column."""
        years = np.maximum(self.tally.ages[:, None] + self.season - lake[T0], 1e-3)
        return np.minimum(np.exp(lake[LOG_K]) * years, 600)

    def _exposure(self, lake: Floats) -> Floats:
        """The death by removal, and what multiplies F and M, each by age and bin."""
        lived = (self.tally.ages - self.tally.ages[0] + self.season)[:, None]
        past = np.log1p(self._past_start[:, :, None] * np.expm1(self._growing(lake)))
        past = np.minimum(past / np.exp(lake[LOG_K]), lived).mean(axis=1)
        rates = np.array([self.death.removal, self.death.by_fishing, np.ones(len(past) + 1)])
        return rates[:, :1, None] * lived + np.tensordot(np.diff(rates), past, 1)

    def expected(self, lake: Floats, classes: Floats) -> tuple[Floats, Floats]:
        """The share of each age within each bin, and the share of the trusted fish in each bin."""
        logs = self.log_numbers(lake) + classes[:, None]
        highest = logs.max(axis=0)
        by_age = np.exp(logs - highest)
        totals = by_age.sum(axis=0)
        trusted = (highest + np.log(totals))[self.first :]
        by_length = np.exp(trusted - trusted.max(initial=-np.inf))
        return by_age / totals, by_length / by_length.sum()

    def value(self, lake: Floats, classes: Floats) -> float:
        by_age, by_length = self.expected(lake, classes)
        of_ages = (self.tally.aged * np.log(_with_strays(by_age))).sum()
        of_lengths = self.tally.fish[self.first :] @ np.log(_with_strays(by_length))
        return float(self.trust[0] * of_ages + self.trust[1] * of_lengths)

    def slopes(self, lake: Floats, classes: Floats) -> Slopes:
        by_age, by_length = self.expected(lake, classes)
        tally, first, here = self.tally, self.first, self.log_numbers(lake)
        nudged = [self.log_numbers(lake + _NUDGE * step) for step in np.eye(len(lake))[:F]]
        moves = np.concatenate([(np.array(nudged) - here) / _NUDGE, -self._exposure(lake)[1:]])
        # How each value, and each year class, moves the log of a bin's total.
        totals = np.concatenate([(moves * by_age).sum(axis=1), by_age])

        aged = tally.aged * (1 - _STRAYS) * by_age / _with_strays(by_age)
        due = by_age * aged.sum(axis=0)
        flat, weighted = (each.reshape(len(lake), -1) for each in (moves, moves * due))
        mixed = (moves * due).sum(axis=2)
        whole = np.block([[weighted @ flat.T, mixed], [mixed.T, np.diag(due.sum(axis=1))]])
        of_ages = Slopes(
            np.concatenate([flat @ (aged - due).ravel(), (aged - due).sum(axis=1)]),
            whole - totals * aged.sum(axis=0) @ totals.T,
        )

        fish = tally.fish[first:] * (1 - _STRAYS) * by_length / _with_strays(by_length)
        centred = totals[:, first:] - (totals[:, first:] @ by_length)[:, None]
        of_lengths = Slopes(centred @ fish, centred * (fish.sum() * by_length) @ centred.T)
        parts = zip(of_ages, of_lengths, strict=True)
        return Slopes(*(self.trust[0] * ages + self.trust[1] * lengths for ages, lengths in parts))

    def scatter(self, lake: Floats, classes: Floats) -> tuple[float, float]:
        """Pearson's χ² over its degrees of freedom, for the ages and for the lengths."""
        by_age, by_length = self.expected(lake, classes)
        aged, fish = self.tally.aged, self.tally.fish[self.first :]
        return _pearson(aged, by_age, fitted=5), _pearson(fish, by_length, fitted=3)


def _with_strays(shares: Floats) -> Floats:
    return (1 - _STRAYS) * shares + _STRAYS / max(len(shares), 1)


def _pearson(seen: Floats, shares: Floats, fitted: int) -> float:
    """Cells that expect under one fish are left out. Few cells give an answer near 1."""
    due = seen.sum(axis=0) * shares
    judged = due >= 1
    squares = ((seen - due)[judged] ** 2 / due[judged]).sum()
    return float((squares + 3) / (max((1 - shares[judged]).sum() - fitted, 0) + 3))
