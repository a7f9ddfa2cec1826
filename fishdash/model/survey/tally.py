"""A survey counted into the narrow bins that the lake is fitted to."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from fishdash.model.numerics import Floats, round_step
from fishdash.model.survey.sample import Sample, bins_of

_MOST_BINS = 90
_MAIN_PEAK = 0.5
"""A main peak of the lengths is at least this share of the highest."""


@dataclass(frozen=True)
class Tally:
    """The `fish` in the bins between `edges`, and those `aged`, with a row for each of `ages`."""

    edges: Floats
    fish: Floats
    ages: Floats
    aged: Floats

    @classmethod
    def of(cls, sample: Sample, first_age: int, oldest_age: int) -> Self:
        """A bin is a whole number of the ruler's steps, with an edge between two of its marks."""
        ruler, least = sample.ruler(), sample.length.max() / _MOST_BINS
        width = ruler * np.ceil(least / ruler) if ruler else round_step(least)
        bins = bins_of(sample.length + ruler / 2, width)
        edges = np.arange(bins.min(), bins.max() + 5) * width - ruler / 2
        bins, ages = bins - bins.min(), np.arange(first_age, oldest_age, dtype=float)
        aged, has_age = np.zeros((len(ages), len(edges) - 1)), ~np.isnan(sample.age)
        rows = sample.age[has_age].astype(np.intp) - first_age
        np.add.at(aged, (rows, bins[has_age]), sample.count[has_age])
        fish = np.bincount(bins, sample.count, len(edges) - 1).astype(float)
        return cls(np.maximum(edges.round(6), 1e-3), fish, ages, aged)

    @cached_property
    def middles(self) -> Floats:
        return (self.edges[1:] + self.edges[:-1]) / 2

    def first_bin(self, length: float) -> int:
        """The first that is wholly at or above a length, or nearly so."""
        return int(np.searchsorted(self.edges[:-1] + 0.2 * np.diff(self.edges), length))

    def last_main_peak(self) -> float:
        """Below it, the lengths may rise only because the gear catches small fish badly."""
        gaps = (self.middles[:, None] - self.middles) / (0.045 * self.middles[:, None])
        kernel = np.exp(-(gaps**2) / 2)
        smooth = np.concatenate([[0], kernel @ self.fish / kernel.sum(axis=1), [0]])
        inner = smooth[1:-1]
        peaks = (inner >= smooth[:-2]) & (inner >= smooth[2:]) & (inner >= _MAIN_PEAK * inner.max())
        return float(self.middles[np.flatnonzero(peaks)[-1]])

    def length_leaving(self, share: float, of_those_from: float) -> float:
        """The edge that has about this share of the fish from another length at or above it."""
        first = self.first_bin(of_those_from)
        above = self.fish[first:][::-1].cumsum()[::-1]
        if not above.size:
            return of_those_from
        return float(self.edges[first + np.abs(above - share * above[0]).argmin()])
