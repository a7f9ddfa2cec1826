"""What a tagging study adds to a survey.

The survey shows total mortality, and the tags show fishing. Together they show natural mortality.
The two are joined by Bayes' rule, with every error taken as normal about the likeliest lake.
"""

from typing import NamedTuple

import numpy as np

from fishdash.model.fishery.fit_uncertainty import FitUncertainty
from fishdash.model.numerics import Floats
from fishdash.model.survey.priors import Priors
from fishdash.model.survey.uncertainty import FittedValues

_LEAST_SD = 1e-3
"""No study or prior is taken to be surer than this."""


class Tagging(NamedTuple):
    """A tagging study of legal fish, and what happens to such a fish when it is caught."""

    exploitation: float
    """The share that anglers took home in a year, after allowing for lost and unreported tags."""
    sd: float
    """The standard error of that share."""
    kept: float
    """The share of the legal fish caught that are kept."""
    killed: float
    """The share that are kept or die after release."""

    def expected(self, fishing: float, natural_mortality: float) -> float:
        """u = (F kept / Z)(1 − exp(−Z)), by Baranov's equation, with Z = M + F × killed."""
        z = max(natural_mortality + self.killed * fishing, 1e-6)
        return float(-np.expm1(-z) * fishing * self.kept / z)


class WithTags(NamedTuple):
    """A fitted lake after a tagging study."""

    best: FittedValues
    share_left: float
    """The share of any error in the survey's F that the tags leave: 0 if they are exact."""
    conflict: float
    """How far the tags are from what the survey and M led one to expect, in standard deviations."""


def with_tags(survey: FittedValues, tags: Tagging, priors: Priors) -> WithTags:
    """The best values and their uncertainty, given the tags as well as the survey.

    First the likeliest M is found. Then, at any M, each value moves by its `gain` × (the
    exploitation seen − that expected), as in a Kalman filter. Each source of error shrinks by the
    part of it that the tags would have shown, and the tags' own error is added to the sampling.

    If the two conflict by over 2 standard deviations, one of them is wrong in a way that its error
    does not allow for. The sampling errors are then widened in proportion, by up to three times.
    Growth never moves by over 3 of its own standard deviations, or past the `priors`' bounds.
    """
    from scipy.optimize import least_squares

    before, sd = survey.uncertainty, max(tags.sd, _LEAST_SD)
    mean, covariance = before.moments()
    prior_sd, fishing_sd = max(before.mortality_sd or 0, _LEAST_SD), np.sqrt(covariance[-1, -1])

    def lake(deviations: Floats) -> tuple[float, float]:
        """F and M, when ln M and the survey's F are so many standard deviations off."""
        mortality = min(survey.natural_mortality * np.exp(prior_sd * deviations[0]), 5)
        fishing = survey.split.fishing_at(mortality) + mean[-1] + fishing_sd * deviations[1]
        return fishing, mortality

    def residuals(deviations: Floats) -> Floats:
        return np.append(deviations, (tags.expected(*lake(deviations)) - tags.exploitation) / sd)

    mode = least_squares(residuals, np.zeros(2), bounds=([-4, -np.inf], [4, np.inf]))
    mortality_sd = prior_sd * np.sqrt(np.linalg.inv(mode.jac.T @ mode.jac)[0, 0])
    fishing, mortality = lake(mode.x)
    taken, nudge = tags.expected(fishing, mortality), 1e-6
    by_fishing = (tags.expected(fishing + nudge, mortality) - taken) / nudge
    by_mortality = (tags.expected(fishing, mortality + nudge) - taken) / nudge

    gain = covariance[-1] * by_fishing / ((by_fishing * fishing_sd) ** 2 + sd**2)
    values = survey.at_mortality(mortality).values
    moved = gain * (tags.exploitation - taken - by_fishing * (values[-1] - fishing))
    reach = np.append(3 * np.sqrt(np.diag(covariance)[:-1]), np.inf)
    bounds = priors.lowest[: len(values)], priors.highest[: len(values)]
    values = np.clip(values + np.clip(moved, -reach, reach), *bounds)
    conflict = float(np.linalg.norm(mode.fun))
    left = np.eye(len(gain))
    left[:, -1] -= gain * by_fishing
    root = np.column_stack([left @ before.root, gain * sd]) * np.clip(conflict / 2, 1, 3)
    after = FitUncertainty(
        root=np.linalg.cholesky(root @ root.T + 1e-14 * np.eye(len(gain))).astype(float),
        by_mortality=left @ before.by_mortality - gain * by_mortality,
        by_gear=before.by_gear @ left.T,
        mortality_sd=float(mortality_sd) if before.mortality_sd else 0.0,
        assumptions={
            name: each._replace(slopes=left @ each.slopes)
            for name, each in before.assumptions.items()
        },
    )
    return WithTags(FittedValues(values, mortality, after), float(left[-1, -1]), conflict)
