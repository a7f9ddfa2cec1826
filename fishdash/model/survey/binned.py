"""A survey counted into the narrow length bins that the lake is fitted to."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from fishdash.model.numerics import Floats, ratio, round_step
from fishdash.model.survey.sample import Sample, bins_of

_MOST_BINS = 90


@dataclass(frozen=True)
class BinnedCatch:
    """The length frequency of all the fish, and the ages at each length of those that were aged."""

    edges: Floats
    """The edges of the bins, in mm. Three empty bins follow the longest fish. Shape (bins + 1,)."""
    fish: Floats
    """The fish in each bin, aged or not. Shape (bins,)."""
    ages: Floats
    """Every age that the lake has, in years. Shape (ages,)."""
    aged: Floats
    """The aged fish. Shape (ages, bins)."""

    @classmethod
    def of(cls, sample: Sample, first_age: int, oldest_age: int) -> Self:
        """Count a sample. Its ages must be from `first_age` to under `oldest_age`.

        A bin is a whole number of measuring steps wide, and its edges fall between the steps.
        So if lengths were rounded to 10 mm, one bin might run from 295 to 305 mm.
        """
        step, least = sample.measuring_step(), sample.length.max() / _MOST_BINS
        width = step * np.ceil(least / step) if step else round_step(least)
        bins = bins_of(sample.length + step / 2, width)
        edges = np.arange(bins.min(), bins.max() + 5) * width - step / 2
        bins, ages = bins - bins.min(), np.arange(first_age, oldest_age, dtype=float)
        aged, has_age = np.zeros((len(ages), len(edges) - 1)), ~np.isnan(sample.age)
        rows = sample.age[has_age].astype(np.intp) - first_age
        np.add.at(aged, (rows, bins[has_age]), sample.count[has_age])
        fish = np.bincount(bins, sample.count, len(edges) - 1).astype(float)
        return cls(np.maximum(edges.round(6), 1e-3), fish, ages, aged)

    def with_more_ages(self, count: int) -> Self:
        """With so many older ages added, at which no fish was read."""
        ages = self.ages[0] + np.arange(len(self.ages) + count)
        return replace(self, ages=ages, aged=np.pad(self.aged, ((0, count), (0, 0))))

    @cached_property
    def middles(self) -> Floats:
        """The length at the middle of each bin, in mm."""
        return (self.edges[1:] + self.edges[:-1]) / 2

    def mean_length_at_age(self, aged: Floats) -> tuple[Floats, Floats]:
        """The ages that were seen, and the mean length in mm at each, of counts by age and bin."""
        seen = self.aged.sum(axis=1) > 0
        return self.ages[seen], ratio(aged[seen] @ self.middles, aged[seen].sum(axis=1))

    def first_bin(self, length: float) -> int:
        """The first bin that has at least 80% of its width above a length, in mm."""
        return int(np.searchsorted(self.edges[:-1] + 0.2 * np.diff(self.edges), length))

    def last_main_peak(self) -> float:
        """The longest mode of the smoothed lengths that is at least half as high as the highest.

        It is in mm. Below it, numbers may rise with length only because the gear misses small fish.
        """
        gaps = (self.middles[:, None] - self.middles) / (0.045 * self.middles[:, None])
        kernel = np.exp(-(gaps**2) / 2)
        smooth = np.concatenate([[0], kernel @ self.fish / kernel.sum(axis=1), [0]])
        inner = smooth[1:-1]
        peaks = (inner >= smooth[:-2]) & (inner >= smooth[2:]) & (inner >= inner.max() / 2)
        return float(self.middles[np.flatnonzero(peaks)[-1]])

    def length_reached_by(self, share: float, of_those_from: float) -> float:
        """Of the fish from one length up, the bin edge that about this share reach, in mm.

        If 200 fish are 300 mm or longer, and 50 of them are 420 mm or longer, (0.25, 300) is 420.
        """
        first = self.first_bin(of_those_from)
        above = self.fish[first:][::-1].cumsum()[::-1]
        if not above.size:
            return of_those_from
        return float(self.edges[first + np.abs(above - share * above[0]).argmin()])
