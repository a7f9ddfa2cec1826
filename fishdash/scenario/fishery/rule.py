"""A rule for anglers, and how they behave under it."""

from typing import Annotated, Any

from fishdash.scenario.base import Part
from fishdash.scenario.fields import Quantity, optional
from fishdash.scenario.management import rule

CAPTURE_RATE = Quantity(
    "Capture rate",
    0,
    1,
    "The share of catchable fish that would be caught in a year if none died of other causes, "
    "whether kept or released. FAMS calls it cf.",
)
VOLUNTARY_RELEASE = Quantity(
    "Legal fish released",
    0,
    1,
    "The share of the legal fish caught that anglers choose to put back.",
)
ILLEGAL_KEPT = Quantity(
    "Illegal fish kept",
    0,
    1,
    "The share of the fish caught outside the length limits that are kept.",
)
BAG_LIMIT = Quantity(
    "Bag limit",
    0,
    500,
    "The most fish that one angler may keep on a trip.",
    whole=True,
    optional=True,
)
STOCKED = Quantity(
    "Stocked a year",
    0,
    1e15,
    "Count only those that survive to the age of recruits, and join the wild ones.",
    count=True,
)
LEGAL_CATCH = Quantity(
    "Legal fish caught a trip",
    0.001,
    1000,
    "Today's mean for one angler's trip, kept or not, from a creel survey.",
)
DISPERSION = Quantity(
    "Evenness of catches",
    0.01,
    1e6,
    "Under 1, a few anglers catch most of the fish, and a bag limit does more. From a creel "
    "survey's catch a trip, it is mean² / (variance − mean).",
)

HABITS = (
    "capture_rate",
    "vulnerable_length",
    "release_mortality",
    "voluntary_release",
    "illegal_kept",
)
"""What anglers do, which a rule leaves as it is today unless it says otherwise."""


class AnglingRule(rule.Rule):
    """A habit that is None follows today's, until `FisheryInputs.in_full` fills it in.

    The first three are floats in `Rule`, which a subclass cannot widen, so they are left untyped.
    """

    capture_rate: Annotated[Any, optional(CAPTURE_RATE)] = None
    vulnerable_length: Annotated[Any, optional(rule.VULNERABLE_LENGTH)] = None
    release_mortality: Annotated[Any, optional(rule.RELEASE_MORTALITY)] = None
    voluntary_release: Annotated[float | None, optional(VOLUNTARY_RELEASE)] = None
    illegal_kept: Annotated[float | None, optional(ILLEGAL_KEPT)] = None
    bag_limit: Annotated[int | None, BAG_LIMIT] = None
    stocked: Annotated[float, STOCKED] = 0.0

    @property
    def stocked_fish(self) -> float:
        return self.stocked


class TodaysRule(AnglingRule):
    capture_rate: Annotated[float, CAPTURE_RATE] = 0.0
    vulnerable_length: Annotated[float, rule.VULNERABLE_LENGTH] = 0.0
    release_mortality: Annotated[float, rule.RELEASE_MORTALITY] = 0.0
    voluntary_release: Annotated[float, VOLUNTARY_RELEASE] = 0.0
    illegal_kept: Annotated[float, ILLEGAL_KEPT] = 0.0


class Trips(Part):
    legal_catch: Annotated[float, LEGAL_CATCH]
    dispersion: Annotated[float, DISPERSION] = 1.0


ASSUMED_TRIPS = Trips(legal_catch=3)
