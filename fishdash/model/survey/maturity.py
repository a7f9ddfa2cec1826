"""The maturity ogive: the share of fish that are mature at each length."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Bools
from fishdash.model.survey.estimate import TAILS, CannotEstimateError, Estimate
from fishdash.model.survey.sample import Sample, means_by


class Maturity(NamedTuple):
    """The lengths at which 50% and 95% of the fish are mature, in mm."""

    l50: Estimate
    l95: Estimate


def fit_maturity(staged: Sample) -> Maturity:
    """Logistic regression by Newton's method: ln(p / (1 − p)) = β₀ + β₁ L, where p are mature.

    So L50 = −β₀ / β₁ and L95 = (ln 19 − β₀) / β₁. Their intervals come from 4,000 draws of β, and
    have no ends if β₁ may be 0. It is undefined unless mature and immature fish overlap in length.
    """
    from scipy.special import expit

    if not len(staged):
        raise CannotEstimateError("no fish is marked as mature or immature")
    mature, immature = (staged.length[staged.mature == state] for state in (1, 0))
    if not mature.size or not immature.size:
        raise CannotEstimateError("it needs both mature and immature fish")
    if mature.max() <= immature.min():
        raise CannotEstimateError("the mature fish are the shorter ones")
    if mature.min() >= immature.max():
        raise CannotEstimateError("no length has both mature and immature fish")
    at = means_by(staged.length, staged.mature, staged.count)
    centre, scale = staged.length.mean(), staged.length.std()
    design, beta = np.column_stack([np.ones(len(at)), (at.group - centre) / scale]), np.zeros(2)
    for _ in range(100):
        chance = expit(design @ beta)
        information = design.T * (at.fish * chance * (1 - chance)) @ design + 1e-12 * np.eye(2)
        step = np.linalg.solve(information, design.T @ (at.fish * (at.mean - chance)))
        beta += step / max(1, np.abs(step).max() / (2 + np.abs(beta).max() / 2))
        if np.abs(step).max() < 1e-10:
            break
    if beta[1] <= 0:
        raise CannotEstimateError("longer fish are no more often mature")
    draws = np.random.default_rng(1).multivariate_normal(
        beta, np.linalg.inv(information), 4000, check_valid="ignore"
    )
    is_bounded = np.quantile(draws[:, 1], TAILS[0]) > 0

    def length_at(logit: float) -> Estimate:
        value = float(centre + scale * (logit - beta[0]) / beta[1])
        drawn = centre + scale * (logit - draws[:, 0]) / draws[:, 1]
        return Estimate.from_draws(value, drawn) if is_bounded else Estimate(value)

    return Maturity(length_at(0), length_at(np.log(19)))


def fit_female_maturity(staged: Sample, is_female: Bools, is_male: Bools) -> Maturity:
    """`fit_maturity` for the females, given the sex of each row.

    Young fish are often too small to sex, and without them the females would seem to mature early.
    So if over 90% of the fish of unknown sex are immature, each of those counts as half a female.
    """
    unsexed = ~(is_female | is_male)
    young = unsexed & (staged.mature == 0)
    too_small_to_sex = staged.count[young].sum() > 0.9 * staged.count[unsexed].sum()
    share = np.where(young & too_small_to_sex, 0.5, is_female)
    return fit_maturity(replace(staged, count=staged.count * share)[share > 0])
