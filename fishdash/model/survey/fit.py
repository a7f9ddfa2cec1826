"""The search for the lake that best explains a survey: the mode of likelihood × priors."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.survey.ageing import AgeReading
from fishdash.model.survey.binned import BinnedCatch
from fishdash.model.survey.likelihood import Likelihood, MortalityBands, Parameters, Parts
from fishdash.model.survey.priors import (
    USUAL_YEAR_CLASS_SD,
    YEAR_CLASS_SD_WEIGHT,
    Priors,
    priors_for,
)

_CLEAR_GAIN = 5
"""A gain in the log posterior that makes a model about 150 times as likely as another."""
_MOST_HIDDEN_AGES = 30
"""More would slow the fit of a long-lived fish, and hardly change it."""


class _Derivatives(NamedTuple):
    """Of the log posterior, over the unknowns."""

    score: Floats
    information: Floats
    d_score: Floats
    """∂ score / ∂ each of the `Parameters`, in columns, by the expected information."""


@dataclass(frozen=True)
class Fit:
    """One point in the search. Its unknowns are the fitted parameters and then the year classes."""

    likelihood: Likelihood
    priors: Priors
    parameters: Parameters
    year_classes: Floats
    """The log strength of the year class at each age. Shape (ages,)."""
    year_class_sd: float = USUAL_YEAR_CLASS_SD
    """The sd of the normal prior on those, whose mean is 0."""

    @cached_property
    def _from_priors(self) -> tuple[Floats, Floats]:
        """For each unknown: its value − its prior's mean, and that prior's precision, 1 / sd²."""
        gaps = self.priors.values(self.parameters) - self.priors.mean
        sds = np.concatenate([self.priors.sd, np.full(len(self.year_classes), self.year_class_sd)])
        return np.concatenate([gaps, self.year_classes]), sds**-2.0

    @cached_property
    def log_posterior(self) -> float:
        """The log likelihood − Σ ((unknown − its prior's mean) / sd)² / 2, less a constant."""
        gaps, precision = self._from_priors
        penalty = float(gaps**2 @ precision) / 2
        return self.likelihood.log_likelihood(self.parameters, self.year_classes) - penalty

    @cached_property
    def _derivatives(self) -> _Derivatives:
        score, matrix = self.likelihood.score_and_information(self.parameters, self.year_classes)
        gaps, precision = self._from_priors
        held = [k for k, name in enumerate(Parameters._fields) if name not in self.priors.names]
        rows = np.delete(matrix, held, axis=0)
        return _Derivatives(
            score=np.delete(score, held) - gaps * precision,
            information=np.delete(rows, held, axis=1) + np.diag(precision),
            d_score=-rows[:, : len(Parameters._fields)],
        )

    def maximised(self, tolerance: float = 1e-3, most_steps: int = 60) -> Self:
        """The mode, by Fisher's scoring: each step is the information's inverse × the score.

        A parameter that presses on a bound stays there, and a step that makes things worse is
        halved. The search ends when step · score, twice the gain expected, is under `tolerance`.
        It also ends after `most_steps`, or if eight ever shorter tries at one step all fail. It
        then returns the best point so far, and gives no warning.
        """
        fit, priors, fitted = self, self.priors, len(self.priors.names)
        for _ in range(most_steps):
            (score, information, _), values = fit._derivatives, priors.values(fit.parameters)
            free, rising = np.ones(len(score), dtype=bool), score[:fitted] > 0
            free[:fitted] = np.where(rising, values < priors.highest, values > priors.lowest)
            step = np.zeros(len(score))
            step[free] = np.linalg.solve(information[np.ix_(free, free)], score[free])
            if step @ score < tolerance:
                break
            step /= max(1, np.abs(step[:fitted] / priors.longest_step).max())
            for _ in range(8):
                tried = fit._moved(step[:fitted], step[fitted:])
                if tried.log_posterior > fit.log_posterior:
                    break
                step /= 2
            else:
                return fit
            fit = tried
        return fit

    def _moved(self, step: Floats, year_class_step: Floats) -> Self:
        moved = self.priors.moved(self.parameters, step)
        return replace(self, parameters=moved, year_classes=self.year_classes + year_class_step)

    @cached_property
    def covariance(self) -> Floats:
        """Of the unknowns: the inverse of the information. Shape (unknowns, unknowns)."""
        return np.linalg.inv(self._derivatives.information).astype(float)

    def sensitivity_to(self, held: str) -> dict[str, float]:
        """How each fitted parameter would follow one that is held, such as M: ∂ fitted / ∂ held."""
        slopes = self.covariance @ self._derivatives.d_score[:, Parameters._fields.index(held)]
        return dict(zip(self.priors.names, slopes, strict=False))

    @property
    def year_class_df(self) -> float:
        """The degrees of freedom behind `year_class_sd`: Σ (1 − variance / sd²) + its prior's.

        A year class that the survey measures well adds nearly 1, and one that it misses adds 0.
        """
        variances = np.diag(self.covariance)[len(self.priors.names) :]
        return float((1 - variances / self.year_class_sd**2).sum() + YEAR_CLASS_SD_WEIGHT)

    @cached_property
    def dispersion(self) -> Parts:
        """The variance of the counts about this fit, over what chance alone would give."""
        return self.likelihood.dispersion(self.parameters, self.year_classes)

    def with_overdispersion(self) -> Self:
        """With the variances estimated again from this point. The unknowns do not move.

        Each part of the likelihood is divided by its dispersion, if that is over 1, as in
        quasi-likelihood. The year classes' variance becomes (Σ r² + the prior's share) / df.
        """
        weights = Parts(*(1 / max(each, 1) for each in self.dispersion))
        from_prior = YEAR_CLASS_SD_WEIGHT * USUAL_YEAR_CLASS_SD**2
        sd = math.sqrt((self.year_classes @ self.year_classes + from_prior) / self.year_class_df)
        return replace(self, likelihood=replace(self.likelihood, weights=weights), year_class_sd=sd)

    def trusting_from(self, length: float) -> Self:
        """Fitted again, with another shortest length trusted, in mm."""
        likelihood = replace(self.likelihood, first_trusted=self.likelihood.catch.first_bin(length))
        return replace(self, likelihood=likelihood).maximised(0.01)

    def read_as(self, reading: AgeReading) -> Self:
        """Fitted again, with other errors of ageing. The lake gains the ages that they hide."""
        catch, before = self.likelihood.catch, self.likelihood.reading
        oldest = catch.ages[catch.aged.any(axis=1)][-1]
        hidden = reading.true_age(oldest) - (before.true_age(oldest) if before else oldest)
        more = min(max(math.ceil(hidden), 0), _MOST_HIDDEN_AGES)
        likelihood = replace(self.likelihood, catch=catch.with_more_ages(more), reading=reading)
        year_classes = np.pad(self.year_classes, (0, more))
        return replace(self, likelihood=likelihood, year_classes=year_classes).maximised(0.02)

    def with_fading_spread(self, longest: float) -> Self:
        """Fitted again with a spread of length that fades with age, if the fish clearly show one.

        Otherwise it is unchanged. `longest` is the longest fish, in mm.
        """
        start = self.parameters._replace(
            log_early=np.log(0.08), log_cv=min(self.parameters.log_cv, np.log(0.12))
        )
        priors = priors_for(longest, fading_spread=True)
        fit = replace(self, priors=priors, parameters=start).maximised(0.3)
        return fit.settled() if fit.log_posterior > self.log_posterior + _CLEAR_GAIN else self

    def settled(self) -> Self:
        """With the overdispersion and the mode estimated by turns, three times."""
        fit = self
        for tolerance in (0.1, 0.1, 1e-3):
            fit = fit.with_overdispersion().maximised(tolerance)
        return fit

    def without_negative_fishing(self) -> Self:
        """If F is negative, fitted again with the lower M that makes it 0. Otherwise unchanged."""
        fit = self
        for _ in range(4):
            fishing, mortality = fit.parameters.fishing, fit.parameters.natural_mortality
            slope = fit.sensitivity_to("natural_mortality")["fishing"]
            if fishing > -1e-3 or slope > -0.1:
                break
            lower = max(mortality - fishing / slope, mortality / 4)
            fit = replace(
                fit, parameters=fit.parameters._replace(fishing=0, natural_mortality=lower)
            )
            fit = fit.maximised(0.1).with_overdispersion().maximised()
        return fit


def fit_lake(
    catch: BinnedCatch,
    bands: MortalityBands,
    *,
    season: float,
    trusted_from: float,
    natural_mortality: float,
    longest: float,
    dome: float = 0,
    power: float = 0,
    reading: AgeReading | None = None,
) -> Fit:
    """Fit growth, F and the year classes to a survey, given M, today's rule, gear and ageing.

    If M is too high, F comes out negative: `Fit.without_negative_fishing` then lowers M.
    `trusted_from` is the shortest length trusted and `longest` is the longest fish, both in mm.
    A few steps are taken from each of three starts, and the best goes on to the mode.
    """
    priors, first = priors_for(longest), catch.first_bin(trusted_from)
    even = np.zeros(len(catch.ages))
    # However many the fish, the first steps are taken as if for a survey of ordinary size.
    aged, trusted = catch.aged.sum(), catch.fish[first:].sum()
    weights = Parts(ages=min(1, 500 / aged), lengths=min(1, 1000 / max(trusted, 1)))
    likelihood = Likelihood(catch, bands, season, first, weights, reading)
    starts = [
        Fit(likelihood, priors, priors.moved(start._replace(dome=dome, power=power), 0), even)
        for start in _starts(likelihood, natural_mortality, longest)
    ]
    tried = [each.maximised(1, most_steps=8) for each in starts]
    best = max(tried, key=lambda each: each.log_posterior)
    return best.maximised(0.1).settled().with_fading_spread(longest)


def _starts(likelihood: Likelihood, mortality: float, longest: float) -> list[Parameters]:
    """Three guesses at L∞ and F. Each gets K and t₀ from the line −ln(1 − L/L∞) = K (age − t₀)."""
    catch, fish = likelihood.catch, likelihood.catch.aged.sum(axis=1)
    ages, means = catch.mean_length_at_age(catch.aged)
    ages, starts = ages + likelihood.season, []
    for linf, fishing in ((0.8 * longest, 0.1), (longest, 0.6), (1.25 * longest, 0.3)):
        y = -np.log(np.maximum(1 - means / linf, 0.03))
        weights = np.sqrt(fish[fish > 0]) / np.exp(y)
        k = np.clip(np.polyfit(ages, y, 1, w=weights)[0], 0.02, 2)
        t0 = min(np.average(ages - y / k, weights=weights**2), ages[0] - 0.2)
        starts.append(Parameters(np.log(linf), np.log(k), t0, np.log(0.15), fishing, mortality))
    return starts
