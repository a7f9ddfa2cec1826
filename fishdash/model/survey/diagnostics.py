"""Where a survey departs from the lake fitted to it. The thresholds are our own."""

from dataclasses import replace

import numpy as np

from fishdash.model.curves import von_bertalanffy
from fishdash.model.numerics import Floats, ratio
from fishdash.model.survey.fit import Fit
from fishdash.model.survey.likelihood import Parts


def expected_catch(fit: Fit) -> tuple[Floats, Floats]:
    """The aged fish that the fit expects, by age and bin, and all the fish, by bin.

    Below the shortest length trusted, the second is what a gear that missed none would catch.
    """
    likelihood = fit.likelihood
    all_trusted = replace(likelihood, first_trusted=0)
    by_age, by_length = all_trusted.probabilities(fit.parameters, fit.year_classes)
    fish = by_length * ratio(likelihood.trusted.sum(), by_length[likelihood.first_trusted :].sum())
    _, of_trusted = likelihood.probabilities(fit.parameters, fit.year_classes)
    fish[likelihood.first_trusted :] = of_trusted * likelihood.trusted.sum()
    return by_age * likelihood.catch.aged.sum(axis=0), fish


def misplaced(fit: Fit) -> Parts:
    """Σ |seen − expected| / (2 Σ expected): the share of fish that must move to match the fit."""
    likelihood, (aged, fish) = fit.likelihood, expected_catch(fit)
    pairs = (likelihood.catch.aged, aged), (likelihood.trusted, fish[likelihood.first_trusted :])
    return Parts(*(np.abs(seen - due).sum() / max(2 * due.sum(), 1) for seen, due in pairs))


def gear_misses_below(lengths: Floats, seen: Floats, expected: Floats) -> float:
    """The longest of these bins' lengths up to which the gear caught under half of those expected.

    That must hold over all the bins up to it, and also over the last four of them, which must
    expect over 20 fish. It is in mm, and is 0 if there is no such length.
    """
    seen, expected = (np.nan_to_num(each).cumsum() for each in (seen, expected))
    seen_near, near = (x - np.append(np.zeros(4), x)[: len(x)] for x in (seen, expected))
    short = np.flatnonzero((seen < expected / 2) & (seen_near < near / 2) & (near > 20))
    return float(lengths[short[-1]]) if short.size else 0


def is_partly_protected(fit: Fit, age: int, share_killed: float) -> bool:
    """Whether slow growers of this age are too short to be fished as hard as `share_killed`.

    A slow grower is two standard deviations below the mean. A catch curve that starts at such an
    age is too flat.
    """
    bands, found = fit.likelihood.bands, fit.parameters
    fished_from = bands.start[np.argmax(bands.share_killed >= share_killed)]
    linf, k, cv = np.exp([found.log_linf, found.log_k, found.log_cv])
    mean = von_bertalanffy(np.array(age + fit.likelihood.season), linf, k, found.t0)
    return bool(mean * (1 - 2 * cv) < fished_from)
