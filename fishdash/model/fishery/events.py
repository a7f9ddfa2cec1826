"""Things that happen to a lake whatever the rule, such as a winterkill or warmer summers.

An event never changes what today's lake is. `equilibrium.calibrate` knows nothing of events, so
today's recruits and the stock-recruit curve stay as they were. Entering another M is different:
that describes another lake, which has already settled with that M.
"""

from dataclasses import dataclass

import numpy as np

from fishdash.model.management.rules import Rules, Schedule
from fishdash.model.numerics import Bools, Floats

_LEAST_SURVIVAL = 1e-6
"""A survival of 0 would be an infinite M, so it is taken as this."""


@dataclass(eq=False)
class Events(Schedule):
    """A row for each event. Every field has shape (events,)."""

    die_off: Floats
    """The share that dies at the start of the year: after recruits enter, and before spawning."""
    survival: Floats
    """The factor on yearly survival."""
    young: Floats
    """The factor on the wild recruits that enter in the year. Stocked fish escape it."""
    shortest: Floats
    """`die_off` and `survival` reach the fish from this length, in mm."""
    longest: Floats
    """They reach fish under this length; inf for no upper limit."""

    @property
    def lasting(self) -> Bools:
        """Whether each holds every year for ever, once it has begun."""
        return np.isinf(self.years) & (self.every == 1)

    @property
    def passing(self) -> Bools:
        """Whether each comes to an end."""
        return np.isfinite(self.years)

    def acting_with(self, rules: Rules) -> Rules:
        """The rules, with all of these events in force beside each.

        A factor on the young does just what killing newborn does, so the two are multiplied.
        """
        if not len(self):
            return rules
        each = np.ones((len(rules), 1))
        return RulesWithEvents(
            **vars(rules) | {"newborn_kill": 1 - (1 - rules.newborn_kill) * self.young.prod()},
            die_off=each * self.die_off,
            survival=each * self.survival,
            shortest=each * self.shortest,
            longest=each * self.longest,
        )


NO_EVENTS = Events(*np.empty((8, 0)))


@dataclass(eq=False)
class RulesWithEvents(Rules):
    """Rules, and the fields of the `Events` in force beside them. Shape (rules, events)."""

    die_off: Floats
    survival: Floats
    shortest: Floats
    longest: Floats

    @classmethod
    def beside(cls, rules: Rules, survival: Floats, young: Floats) -> "RulesWithEvents":
        """The rules with one more event, on fish of every length. Its factors differ by rule."""
        none = 0 * survival
        more = {"die_off": none, "survival": survival, "shortest": none, "longest": none + np.inf}
        columns = {
            key: np.column_stack([getattr(rules, key, np.empty((len(rules), 0))), values])
            for key, values in more.items()
        }
        return cls(**vars(rules) | columns | {"newborn_kill": 1 - (1 - rules.newborn_kill) * young})

    @property
    def edges(self) -> Floats:
        """The lengths at which M changes, in mm, each once. Shape (rules, edges)."""
        acts = (self.survival != 1).any(axis=0)
        lengths = np.unique([self.shortest[0, acts], self.longest[0, acts]])
        return np.tile(lengths, (len(self), 1))

    def natural_mortality(self, today: Floats, lengths: Floats) -> Floats:
        """M = max(0, today's M − Σ ln survival), over the events that reach each length.

        `lengths` and the result have shape (rules, bands).
        """
        at = lengths[:, :, None]
        reached = (at >= self.shortest[:, None]) & (at < self.longest[:, None])
        logs = np.log(np.maximum(self.survival, _LEAST_SURVIVAL))
        return np.maximum(today[:, None] - (reached * logs[:, None]).sum(axis=2), 0)

    def spared(self, lengths: Floats, widths: Floats) -> Floats:
        """The share of each cohort that lives through the die-offs. Shape (rules, ages, groups).

        A cohort stands for fish whose lengths are spread over a small width, in mm. If an event
        starts within that width, it reaches only the part above, so results change smoothly.
        """

        def longer_than(edges: Floats) -> Floats:
            edge = edges[:, None, None]
            return np.where(edge > 0, np.clip(0.5 + (lengths - edge) / (widths + 1e-9), 0, 1), 1)

        spared = np.ones_like(lengths)
        for event in np.flatnonzero(self.die_off.any(axis=0)):
            reached = longer_than(self.shortest[:, event]) - longer_than(self.longest[:, event])
            spared *= 1 - self.die_off[:, event, None, None] * reached
        return spared


def cut_to_every_survival(alpha: Floats, recruit_age: int) -> tuple[Floats, Floats]:
    """The factors on `survival` and `young` that take a share α off every yearly survival.

    The young live through `recruit_age` years before they are counted, so theirs is (1 − α) to that
    power. Zollicoffer (2021) subtracts α instead, but a share suits survivals that differ by size.
    """
    return 1 - alpha, (1 - alpha) ** recruit_age
