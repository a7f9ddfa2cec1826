"""Simulated lakes and surveys with the flaws of real ones. It shares no code with fishdash.

A lake is followed in small steps of time, for each sex and each rate of growth. It breaks the
fit's assumptions: the sexes grow apart, fish grow only in summer, small fish die faster, year
classes are uneven, the gear is selective, and scales miss rings. Lengths are in mm.
"""

from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

STEPS_A_YEAR = 24
GROWTH_GROUPS = 61
AUTUMN = 0.5
"""The share of a year from the birthday to autumn, by when the year's growth is over."""
RELEASE_MORTALITY = 0.1
CAPTURE_RATES = 0.0, 0.15, 0.45
GEARS = "unselective", "electrofishing", "gill_net", "trap_net"
FISH, AGED, TAGS = 500, 150, 150
REPORTING, REPORTING_CV = 0.6, 0.15
"""The share of recaptured tags that the manager takes to be reported, and how far off that is."""


@dataclass(frozen=True)
class Species:
    name: str
    linf: float
    k: float
    t0: float
    natural_mortality: float
    oldest_age: int
    caught_from: float
    minimum_today: float
    minimum_new: float
    gear_catches_half_at: float
    scales_good_to: int
    females_longer_by: float


SPECIES = (
    Species("walleye", 650, 0.20, -0.5, 0.22, 24, 250, 280, 406, 280, 5, 0.20),
    Species("bass", 520, 0.25, -0.2, 0.30, 18, 200, 230, 330, 180, 5, 0.12),
    Species("crappie", 340, 0.38, 0.0, 0.42, 13, 130, 140, 216, 140, 3, 0.0),
)


def weight(length: Floats) -> Floats:
    """In grams."""
    return 10**-5.4 * length**3.2


@dataclass(frozen=True)
class Lake:
    """Its arrays have a row for each sex and rate of growth, and a column for each step of life."""

    species: Species
    capture_rate: float
    linf: float
    k: float
    natural_mortality: float
    mortality_exponent: float
    year_class_sd: float
    gear: str
    gear_bias: float
    """From 0 to 1: how selective the gear is, among gears of its kind."""
    rings_missed: float
    """The share of the later rings that the reader misses: 0 for otoliths."""
    season: float

    @cached_property
    def age(self) -> Floats:
        """At the start of each step, from the first birthday."""
        return 1 + np.arange((self.species.oldest_age - 1) * STEPS_A_YEAR) / STEPS_A_YEAR

    def length_at(self, age: Floats) -> Floats:
        """The males' rows come first. Each fish keeps its rank in size for life."""
        ranks = [
            NormalDist(1, 0.08).inv_cdf((i + 0.5) / GROWTH_GROUPS) for i in range(GROWTH_GROUPS)
        ]
        longer = self.species.females_longer_by
        sexes = np.array([1, 1 + longer]) / (1 + longer / 2)
        summers = np.floor(age) + np.minimum(age % 1 / AUTUMN, 1)
        mean = -self.linf * np.expm1(-self.k * (summers - self.species.t0))
        return np.outer(np.outer(sexes, ranks), mean)

    @cached_property
    def length(self) -> Floats:
        """In the middle of each step."""
        return self.length_at(self.age + 0.5 / STEPS_A_YEAR)

    def follow(self, minimum: float) -> tuple[Floats, Floats]:
        """Per recruit under a minimum length: those alive at each step, and those kept in it."""
        natural = (
            self.natural_mortality * (0.7 * self.linf / self.length) ** self.mortality_exponent
        )
        hooked = np.where(self.length >= self.species.caught_from, -np.log1p(-self.capture_rate), 0)
        kept = np.where(self.length >= minimum, hooked, 0)
        total = natural + kept + RELEASE_MORTALITY * (hooked - kept)
        alive = np.exp(-(total.cumsum(axis=1) - total) / STEPS_A_YEAR) / len(total)
        return alive, alive * kept / total * -np.expm1(-total / STEPS_A_YEAR)

    def change_in_yield(self) -> float:
        """The new minimum's effect with constant recruitment: -0.1 is a tenth less than today."""
        today, new = (
            float((self.follow(minimum)[1] * weight(self.length)).sum())
            for minimum in (self.species.minimum_today, self.species.minimum_new)
        )
        return new / today - 1 if today else 0.0

    def selectivity(self, length: Floats) -> Floats:
        half, size = self.species.gear_catches_half_at, length / self.linf
        shape = np.ones_like(length)
        if self.gear == "electrofishing":
            shape = 1 - (0.2 + 0.5 * self.gear_bias) * np.clip(2 * size - 1, 0, 1)
        elif self.gear == "gill_net":
            meshes = np.geomspace(0.8 * half, (1 - 0.25 * self.gear_bias) * self.linf, 8)
            shape = np.exp(-0.5 * (np.log(length[..., None] / meshes) / 0.15) ** 2).sum(axis=-1)
        elif self.gear == "trap_net":
            shape = size ** (0.3 + 0.7 * self.gear_bias)
        return shape / (1 + np.exp(-(length - half) / (0.08 * half)))

    def survey(self, rng: np.random.Generator) -> dict[str, list[Any]]:
        """A column of values under each heading. The aged fish are spread evenly over lengths."""
        steps = slice(round(self.season * STEPS_A_YEAR), None, STEPS_A_YEAR)
        lengths = self.length_at(self.age[steps])
        year_classes = rng.lognormal(0, self.year_class_sd, lengths.shape[1])
        alive = self.follow(self.species.minimum_today)[0][:, steps] * year_classes
        chance = (alive * self.selectivity(lengths)).ravel()
        caught = rng.choice(chance.size, FISH, p=chance / chance.sum())
        group, year = np.divmod(caught, lengths.shape[1])
        length = (lengths[group, year] * rng.lognormal(0, 0.02, FISH)).round()
        female = group >= GROWTH_GROUPS
        matures_at = np.where(female, 0.62, 0.62 - self.species.females_longer_by / 2) * self.linf
        mature = length > rng.logistic(matures_at, 0.035 * self.linf)
        bins = length // (25 if self.species.linf > 400 else 10)
        place_in_bin = [np.count_nonzero(bins[:i] == bins[i]) for i in range(FISH)]
        aged = set(np.argsort(place_in_bin, kind="stable")[:AGED].tolist())
        read = self.read_ages(year + 1, rng)
        return {
            "length": length.tolist(),
            "weight": (weight(length) * rng.lognormal(0, 0.1, FISH)).round(1).tolist(),
            "age": [int(read[i]) if i in aged else None for i in range(FISH)],
            "sex": np.where(female, "F", "M").tolist(),
            "maturity": np.where(mature, "mature", "immature").tolist(),
        }

    def read_ages(self, age: NDArray[np.int64], rng: np.random.Generator) -> NDArray[np.int64]:
        """Later rings may be missed, and any reading may be a year out, more often in old fish."""
        missed = rng.binomial(np.maximum(age - self.species.scales_good_to, 0), self.rings_missed)
        slips = rng.random(len(age)) < np.minimum((0.05 if self.rings_missed else 0.02) * age, 0.5)
        return np.maximum(age - missed + slips * rng.choice([-1, 1], len(age)), 1)

    def tagging_study(self, rng: np.random.Generator) -> dict[str, float]:
        """Legal fish are tagged in spring, and a year's returns are corrected for reporting."""
        alive, kept = self.follow(self.species.minimum_today)
        legal = self.length_at(self.age[::STEPS_A_YEAR]) >= self.species.minimum_today
        kept_in_year = kept.reshape(len(kept), -1, STEPS_A_YEAR).sum(axis=2)
        exploitation = kept_in_year[legal].sum() / alive[:, ::STEPS_A_YEAR][legal].sum()
        reporting = min(REPORTING * rng.lognormal(0, REPORTING_CV), 1)
        returned = int(rng.binomial(TAGS, exploitation * reporting))
        estimate, share = returned / TAGS / REPORTING, max(returned, 1) / TAGS
        sampling = np.sqrt(share * (1 - share) / TAGS) / REPORTING
        return {"exploitation": estimate, "sd": float(np.hypot(sampling, REPORTING_CV * estimate))}


def messy_lake(number: int, rng: np.random.Generator) -> Lake:
    """Each run of 36 numbers has every species with every capture rate and every gear."""
    species = SPECIES[number % 3]
    return Lake(
        species=species,
        capture_rate=CAPTURE_RATES[number // 3 % 3],
        linf=species.linf * rng.lognormal(0, 0.08),
        k=species.k * rng.lognormal(0, 0.2),
        natural_mortality=species.natural_mortality * rng.lognormal(0, 0.3),
        mortality_exponent=rng.uniform(0, 1),
        year_class_sd=rng.uniform(0.4, 0.9),
        gear=GEARS[number % 4],
        gear_bias=rng.uniform(0, 1),
        rings_missed=rng.uniform(0.2, 0.55) if rng.random() < 0.5 else 0.0,
        season=AUTUMN if rng.random() < 0.5 else 0.0,
    )
