"""How a survey's gear picks fish by length, and what is believed of each kind of gear.

Gear that misses large fish makes old fish seem scarce, just as fishing does. A survey cannot tell
the two apart, so selectivity is assumed and never fitted. The numbers are our own assumptions.
"""

from typing import Literal, NamedTuple

import numpy as np

from fishdash.model.numerics import Floats

Gear = Literal["unselective", "electrofishing", "gill_net", "trap_net", "unknown"]

DOME_FROM = 0.6
"""The share of L∞ above which a gear may start to miss large fish."""


class Normal(NamedTuple):
    """A normal distribution."""

    mean: float
    sd: float


class GearPrior(NamedTuple):
    """What is believed of a gear's `dome` and `power`, which `selectivity_terms` defines."""

    dome: Normal
    power: Normal


GEARS: dict[Gear, GearPrior] = {
    "unselective": GearPrior(dome=Normal(0, 0.2), power=Normal(0, 0.2)),
    "electrofishing": GearPrior(dome=Normal(0.6, 0.35), power=Normal(0, 0.2)),
    "gill_net": GearPrior(dome=Normal(1, 0.6), power=Normal(0, 0.2)),
    "trap_net": GearPrior(dome=Normal(0, 0.2), power=Normal(0.6, 0.35)),
    "unknown": GearPrior(dome=Normal(0.4, 0.6), power=Normal(0.15, 0.4)),
}


def selectivity_terms(relative_length: Floats) -> tuple[Floats, Floats]:
    """The two terms of ln selectivity = dome × first + power × second, at each x = L / L∞.

    The first is −(max(0, x − 0.6) / 0.4)², and the second is ln(x / 0.6). Both are 0 at 60% of L∞.
    So with a dome of 1, a fish of length L∞ is caught exp(−1) = 37% as well as one of that size.
    """
    past = np.maximum(relative_length - DOME_FROM, 0) / (1 - DOME_FROM)
    return -(past**2), np.log(relative_length / DOME_FROM)
