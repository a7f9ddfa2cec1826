"""The ways in which a lake can end up."""

import math
from enum import StrEnum

REPEATS, TEMPORARY, UNSETTLED = "repeats", "temporary", "unsettled"
"""Outcomes beside those of `Outcome`: for a rule every k years, one that stops, and a slow run."""
RETURNS = "returns"
"""After a rule has stopped, the lake goes back to the level of its baseline."""
CHAOS = "chaos"
"""Swings that never repeat, in which close starts drift apart. Only one population tells it."""
BALANCED = "balanced"
"""A level at which births and deaths balance, whose stability has not been checked."""


class Outcome(StrEnum):
    """What a population does in the long run."""

    COLLAPSE = "collapse"
    """It dies out."""
    SETTLES = "settles"
    """It comes to a stable equilibrium above 0."""
    DEPENDS = "depends_on_start"
    """Different starts end in different ways."""
    CYCLES = "cycles"
    """It keeps rising and falling, regularly or not."""
    UNBOUNDED = "unbounded"
    """It grows without limit."""


def halving_time(multiplier: float) -> float:
    """The steps in which something halves if each multiplies it by m: ln 0.5 / ln m.

    For m above 1 this is minus the doubling time. It is undefined at 0 and at 1.
    """
    return math.log(0.5) / math.log(multiplier)
