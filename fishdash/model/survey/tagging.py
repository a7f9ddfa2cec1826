"""The exploitation rate that a year's tag returns show, and how well they show it."""

import math
from typing import NamedTuple

TAG_LOSS = 0.05
"""Our assumption for the share of tags that are shed before the fish can be caught."""
TAGGING_DEATHS = 0.05
"""Our assumption for the share of fish that die of being tagged."""
_REPORTING_TRIALS = 25
"""We take a reporting rate to be as well known as a share of this many recaptures: 0.6 ± 0.1."""


class Exploitation(NamedTuple):
    """The share of legal fish that anglers keep in a year, and its standard error."""

    rate: float
    sd: float


def exploitation_from_tags(
    released: int, returned: int, reporting_rate: float, tag_loss: float, tagging_deaths: float
) -> Exploitation:
    """Tag returns, corrected for the tags that could not come back (Ricker 1975).

        u = (returned / released) / c,  c = reporting rate × (1 − tag loss) × (1 − tagging deaths)

    `returned` counts the tags from fish that were kept within a year of release. The other three
    are shares from 0 to 1. For example, 27 of 150 tags with c = 0.6 give u = 0.3.

    The standard error adds, by the delta method, the chance in the returns and the doubt about c:

        sd² = p (1 − p) / (released × c²) + u² Σ (sd of each factor of c / that factor)²

    Here p = (returned + 1) / (released + 2), so that a study with no returns still has an error.
    The factors' errors are our assumptions. The reporting rate r has an sd of √(r (1 − r) / 25),
    and tag loss and tagging deaths each have an sd of half their value.

    It is undefined if no tags were released, or if c is 0. A rate above 1 means that c is too low.
    """
    correction = reporting_rate * (1 - tag_loss) * (1 - tagging_deaths)
    rate = returned / released / correction
    share = (returned + 1) / (released + 2)
    chance = math.sqrt(share * (1 - share) / released) / correction
    doubt = math.hypot(
        math.sqrt((1 - reporting_rate) / reporting_rate / _REPORTING_TRIALS),
        tag_loss / 2 / (1 - tag_loss),
        tagging_deaths / 2 / (1 - tagging_deaths),
    )
    return Exploitation(rate, math.hypot(chance, rate * doubt))
