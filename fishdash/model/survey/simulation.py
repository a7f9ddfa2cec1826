"""A survey of a lake whose truth is known."""

from typing import NamedTuple

import numpy as np

from fishdash.model.curves import logistic
from fishdash.model.fishery.managed import Fishery
from fishdash.model.fishery.per_recruit import PerRecruit
from fishdash.model.fishery.resolution import Resolution
from fishdash.model.survey.sample import Sample, bins_of

_GROUPS = 601
"""The growth groups to draw from, which are enough to give smooth lengths."""


class Sampling(NamedTuple):
    """How a simulated survey is done. It takes place on the fishes' birthday."""

    fish: int
    """The number caught."""
    aged: int = 10
    """The most that are aged, and checked for maturity, in each length bin."""
    bin_width: float = 25
    """The width of those bins, in mm."""
    half_caught: float = 0
    """The gear catches 50% at this length in mm, and 95% at 1.25 times it. With 0, all sizes."""
    year_class_cv: float = 0
    """The coefficient of variation of the year classes' lognormal strengths."""


def simulate(fishery: Fishery, sampling: Sampling, rng: np.random.Generator) -> Sample:
    """Fish drawn from today's lake, in proportion to survivorship × year class × selectivity.

    Lengths are rounded to the millimetre, and weights vary about a L^b with a log sd of 0.09.
    """
    lake, ages, today = fishery.lakes, fishery.resolution, fishery.equilibrium_today
    fine = Resolution(ages.recruit_age, ages.oldest_age, _GROUPS, 1, 1)
    life = PerRecruit(lake, fine, fishery.baseline, np.ones(1))
    strengths = rng.lognormal(0, np.sqrt(np.log1p(sampling.year_class_cv**2)), len(fine.ages))
    numbers = (
        life.survivorship(life.losses(today.losses.bag)) * strengths[:, None] * (life.lengths >= 1)
    )
    if sampling.half_caught:
        numbers *= logistic(life.lengths, sampling.half_caught, sampling.half_caught / 4)
    caught = rng.choice(numbers.size, sampling.fish, p=numbers.ravel() / numbers.sum())
    length = life.lengths.ravel()[caught].round()
    bins = bins_of(length, sampling.bin_width)
    order = np.argsort(bins, kind="stable")
    rank_in_bin = np.empty(sampling.fish)
    rank_in_bin[order] = np.arange(sampling.fish) - np.searchsorted(bins[order], bins[order])
    is_aged = rank_in_bin < sampling.aged
    mature = rng.random(sampling.fish) < logistic(length, lake.l50[0], lake.l95[0] - lake.l50[0])
    return Sample(
        length=length,
        weight=lake.weight(length) * rng.lognormal(0, 0.09, sampling.fish),
        age=np.where(is_aged, fine.ages[caught // _GROUPS], np.nan),
        mature=np.where(is_aged, mature, np.nan),
        count=np.ones(sampling.fish),
        row=np.arange(sampling.fish) + 2,
    )
