"""The instantaneous rates of death at each length, and ways of estimating them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fishdash.model.fishery.events import RulesWithEvents
from fishdash.model.fishery.lake import Lakes
from fishdash.model.fishery.resolution import Resolution
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Bools, Floats, last_true
from fishdash.model.rows import Rows

HIGHEST_SHARE = 0.999999
"""A share of 1 would be an infinite rate, so it is taken as this."""


def instantaneous_rate(share: Floats) -> Floats:
    """−ln(1 − share), per year, for a share lost in a year if nothing else killed fish."""
    return -np.log1p(-np.minimum(share, HIGHEST_SHARE))


def finite_rate(rate: Floats) -> Floats:
    """1 − exp(−rate): the share lost in a year. FAMS calls it the conditional mortality."""
    return 0 - np.expm1(-rate)


@dataclass(eq=False)
class MortalityRates(Rows):
    """Rates per year, with shape (lakes, bands).

    A band is a range of length within which no rate changes. A 254 mm limit on fish that bite
    from 150 mm gives three: under 150, 150 to 254, and over 254.
    """

    start: Floats
    """The length at which each band begins, in mm. It is inf for a band that a rule lacks."""
    legal: Bools
    """Whether anglers can catch these fish and may keep them."""
    capture: Floats
    """F, the rate at which fish are caught, whether kept or released."""
    legal_harvest: Floats
    """The rate at which legal fish would be kept with no bag limit."""
    illegal_harvest: Floats
    """The rate at which fish are kept against the length limits."""
    removal: Floats
    """The rate at which the manager takes fish out."""
    z_if_released: Floats
    """Z, were every legal fish released."""
    z_from_keeping: Floats
    """What `legal_harvest` adds to that, since only some of those fish would have died anyway."""

    def harvest(self, bag: Floats) -> Floats:
        """F × kept: the rate at which fish are taken home, given each lake's `bag_share`."""
        return self.illegal_harvest + bag[:, None] * self.legal_harvest

    def total(self, bag: Floats) -> Floats:
        """Z = M + F (kept + release mortality × (1 − kept)) + removal, given each `bag_share`."""
        return self.z_if_released + bag[:, None] * self.z_from_keeping


def mortality_rates(
    rules: Rules, natural: Floats, extra_edges: Sequence[float] = ()
) -> MortalityRates:
    """The rates under each rule, where M is `natural` unless an event changes it.

    F = −ln(1 − capture rate) from the vulnerable length up, as in FAMS. The share kept is
    (1 − voluntary release) × bag for a legal fish, and `illegal_kept` for any other. A band also
    starts at each of the `extra_edges`, in mm.
    """
    start = _band_starts(rules, extra_edges)
    catchable = start >= rules.vulnerable_length[:, None]
    low, high = rules.keep[:, None, :, 0], rules.keep[:, None, :, 1]
    legal = catchable & ((start[..., None] >= low) & (start[..., None] < high)).any(axis=2)
    capture = instantaneous_rate(rules.capture_rate)[:, None] * catchable
    illegal_harvest = capture * ~legal * rules.illegal_kept[:, None]
    legal_harvest = capture * legal * (1 - rules.voluntary_release[:, None])
    in_range = (start >= rules.removal_from[:, None]) & (start < rules.removal_to[:, None])
    removal = instantaneous_rate(rules.removal_rate)[:, None] * in_range
    dying, m = rules.release_mortality[:, None], natural[:, None]
    if isinstance(rules, RulesWithEvents):
        m = rules.natural_mortality(natural, start)
    m = np.maximum(m, 1e-8)
    return MortalityRates(
        start=start,
        legal=legal,
        capture=capture,
        legal_harvest=legal_harvest,
        illegal_harvest=illegal_harvest,
        removal=removal,
        z_if_released=m + illegal_harvest + dying * (capture - illegal_harvest) + removal,
        z_from_keeping=legal_harvest * (1 - dying),
    )


def _band_starts(rules: Rules, extra_edges: Sequence[float]) -> Floats:
    """0, and then each length at which a rule changes some rate, in rising order."""
    removes = np.where(rules.removal_rate > 0, [rules.removal_from, rules.removal_to], np.inf)
    found = [rules.vulnerable_length, rules.keep.reshape(len(rules), -1), *removes]
    if isinstance(rules, RulesWithEvents):
        found.append(rules.edges)
    edges = np.column_stack(
        [*found, np.tile(extra_edges, (len(rules), 1))] if extra_edges else found
    )
    edges = np.sort(np.where(edges > 0, edges, np.inf), axis=1)
    return np.column_stack([np.zeros(len(rules)), edges[:, np.isfinite(edges).any(axis=0)]])


def rates_in(lakes: Lakes, resolution: Resolution, rules: Rules) -> MortalityRates:
    """`mortality_rates` with each lake's M.

    Recruits that are younger than t₀ have no length yet. They get a band of their own, so that no
    average is taken across the moment when they start to grow.
    """
    hatching = [1e-9] if (lakes.t0 > resolution.recruit_age).any() else []
    return mortality_rates(rules, lakes.natural_mortality, hatching)


def natural_mortality_estimates(oldest_seen: float, k: float, linf: float) -> dict[str, float]:
    """M per year, by Hamel and Cope (2022) and by the two formulas of Then et al. (2015).

    The oldest age seen is in years, K is per year, and L∞ is in mm.
    """
    return {
        "hamel_cope": 5.40 / oldest_seen,
        "then_age": 4.899 * oldest_seen**-0.916,
        "then_growth": 4.118 * k**0.73 * (linf / 10) ** -0.33,
    }


def exploitation(
    capture_rate: Floats, natural: Floats | float, kept: Floats | float, dying: float
) -> Floats:
    """u = (F kept / Z)(1 − exp(−Z)): the share of legal fish taken home in a year (Baranov).

    M is `natural`. Of the fish caught, a share is `kept`, and a share of the rest is `dying`.
    """
    f = instantaneous_rate(capture_rate)
    z = np.maximum(natural + f * (kept + dying * (1 - kept)), 1e-300)
    return f * kept / z * finite_rate(z)


def capture_rate_for(taken: float, natural: float, kept: float, dying: float) -> float:
    """The capture rate whose `exploitation` is `taken`; NaN if even a rate of 1 takes less."""
    if taken == 0:
        return 0.0
    (rate,) = last_true(
        lambda rates: exploitation(rates, natural, kept, dying) < taken, np.zeros(1), np.ones(1)
    )
    return float(rate)
