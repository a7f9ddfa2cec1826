"""The ways in which a lake can end up."""

import math
from enum import StrEnum

REPEATS, TEMPORARY, UNSETTLED = "repeats", "temporary", "unsettled"
"""Outcomes beside those of `Outcome`: for a rule every k years, one that stops, and a slow run."""
RETURNS = "returns"
"""After a rule has stopped, the lake goes back to the level of its baseline."""
BALANCED = "balanced"
"""A level at which births and deaths balance, whose stability has not been checked."""


class Outcome(StrEnum):
    COLLAPSE = "collapse"
    SETTLES = "settles"
    DEPENDS = "depends_on_start"
    CYCLES = "cycles"
    UNBOUNDED = "unbounded"


def halving_time(multiplier: float) -> float:
    return math.log(0.5) / math.log(multiplier)
