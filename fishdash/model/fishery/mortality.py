"""Natural mortality from what is easier to measure, and fishing from a tagging study."""

import numpy as np

from fishdash.model.fishery.angling import as_rate, as_share
from fishdash.model.numerics import Floats, last_true


def natural_mortality_estimates(oldest_seen: float, k: float, linf: float) -> dict[str, float]:
    """M by Hamel and Cope (2022), and by the two formulas of Then et al. (2015). L∞ is in mm."""
    return {
        "hamel_cope": 5.40 / oldest_seen,
        "then_age": 4.899 * oldest_seen**-0.916,
        "then_growth": 4.118 * k**0.73 * (linf / 10) ** -0.33,
    }


def exploitation(capture_rate: Floats, mortality: float, kept: float, dying: float) -> Floats:
    """u = (F kept / Z)(1 − exp(−Z)): the share of legal fish taken home in a year.

    Of those caught, a share is `kept`, and a share of the rest is `dying`.
    """
    f = as_rate(capture_rate)
    total = np.maximum(mortality + f * (kept + dying * (1 - kept)), 1e-300)
    return f * kept / total * as_share(total)


def capture_rate_for(taken: float, mortality: float, kept: float, dying: float) -> float:
    """The capture rate that gives an exploitation; NaN if none does."""
    if taken == 0:
        return 0.0
    (rate,) = last_true(
        lambda rates: exploitation(rates, mortality, kept, dying) < taken, np.zeros(1), np.ones(1)
    )
    return float(rate)
