"""Whether groups of fish that were pooled, such as years or sites, differ in growth or in size."""

from collections.abc import Mapping
from math import comb
from typing import NamedTuple

import numpy as np

from fishdash.model.survey.sample import Sample, means_by

FEWEST_IN_A_GROUP = 20
"""A group with fewer fish is left out of a test."""


class Difference(NamedTuple):
    """The groups with the `longer` and the `shorter` fish, the size of the `effect`, and its p."""

    longer: str
    shorter: str
    effect: float
    p: float


def in_length_at_age(groups: Mapping[str, Sample]) -> Difference | None:
    """Two-way analysis of variance, ln L = age + group, with an F-test of the groups.

    An effect of 0.2 means that one group's fish are 20% longer than another's of the same age.
    Only ages that several groups share are used. It is None unless two groups have enough of them.
    """
    from scipy.special import fdtrc

    aged = {name: fish.having("age") for name, fish in groups.items()}
    aged = {name: fish for name, fish in aged.items() if fish.fish >= FEWEST_IN_A_GROUP}
    if len(aged) < 2:
        return None
    found = np.concatenate([np.unique(np.floor(fish.age)) for fish in aged.values()])
    ages, groups_with = np.unique(found, return_counts=True)
    ages = ages[groups_with > 1]
    aged = {name: fish[np.isin(np.floor(fish.age), ages)] for name, fish in aged.items()}
    cells = {
        name: means_by(np.floor(fish.age), np.log(fish.length), fish.count)
        for name, fish in aged.items()
        if fish.fish >= FEWEST_IN_A_GROUP
    }
    if len(cells) < 2:
        return None
    age, fish, mean, squares = (
        np.concatenate([getattr(each, key) for each in cells.values()])
        for key in ("group", "fish", "mean", "squares")
    )
    of_group = np.repeat(np.eye(len(cells)), [len(each) for each in cells.values()], axis=0)
    design, weights = np.hstack([of_group, age[:, None] == np.unique(age)]), np.sqrt(fish)
    effects, _, rank, _ = np.linalg.lstsq(design * weights[:, None], mean * weights)
    if rank < design.shape[1] - 1:  # Some groups have no age in common with the rest.
        return None
    left = fish @ (mean - design @ effects) ** 2
    explained = max(means_by(age, mean, fish).squares.sum() - left, 0)
    degrees = len(cells) - 1, max(fish.sum() - rank, 1)
    f = explained / degrees[0] / max((squares.sum() + left) / degrees[1], 1e-12)
    names, effects = list(cells), effects[: len(cells)]
    longer, shorter = names[effects.argmax()], names[effects.argmin()]
    return Difference(longer, shorter, float(np.expm1(np.ptp(effects))), float(fdtrc(*degrees, f)))


def in_lengths(groups: Mapping[str, Sample]) -> Difference | None:
    """The Kolmogorov-Smirnov test of the two groups whose length distributions differ most.

    The effect is its D: 0.3 means that, say, 70% of one group reach a length that 40% of the other
    do. p is multiplied by the number of pairs. It is None unless two groups have enough fish.
    """
    from scipy.special import kolmogorov

    enough = {name: fish for name, fish in groups.items() if fish.fish >= FEWEST_IN_A_GROUP}
    if len(enough) < 2:
        return None
    lengths = np.unique(np.concatenate([fish.length for fish in enough.values()]))
    counts = [
        np.bincount(np.searchsorted(lengths, fish.length), fish.count, len(lengths))
        for fish in enough.values()
    ]
    below = np.array([each.cumsum() / each.sum() for each in counts])
    widest = below[:, np.ptp(below, axis=0).argmax()]
    longer, shorter = (list(enough)[at] for at in (widest.argmin(), widest.argmax()))
    d, size = float(np.ptp(widest)), 1 / (1 / enough[longer].fish + 1 / enough[shorter].fish)
    p = float(kolmogorov(d * np.sqrt(size))) * comb(len(enough), 2)
    return Difference(longer, shorter, d, min(p, 1))
