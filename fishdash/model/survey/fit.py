"""The lake that best explains a survey, and how far the survey leaves it in doubt."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from fishdash.model.fishery.fit_uncertainty import MOST_CV, FitUncertainty
from fishdash.model.numerics import Floats
from fishdash.model.survey.likelihood import LOG_CV, LOG_K, LOG_LINF, T0, F, Likelihood, M
from fishdash.model.survey.sample import Z_90, Estimate

_PRIOR_SD = np.array([0.2, 1.5, 2.5, 0.6, 2.0])
_LOWEST = np.array([0, np.log(0.005), -20, np.log(0.01), -3])
_HIGHEST = np.array([np.log(1e5), np.log(5), 10, np.log(MOST_CV), 6])
_USUAL_YEAR_CLASS_SD, _WORTH_IN_CLASSES = 0.5, 2
_MOST_STEPS = 60


@dataclass(frozen=True)
class Fit:
    """A `lake` of the values that likelihood.py lists, with the log strength of its year `classes`.

    Those are normal about 0, with a standard deviation `class_sd`. The fitted values have weak
    priors about `usual`, which keep L∞ from running off. F may be negative, if M is too high.
    """

    likelihood: Likelihood
    usual: Floats
    lake: Floats
    classes: Floats
    class_sd: float = _USUAL_YEAR_CLASS_SD

    @cached_property
    def _prior(self) -> tuple[Floats, Floats]:
        """How far each unknown is from its prior's centre, and that prior's precision."""
        sds = np.concatenate([_PRIOR_SD, np.full(len(self.classes), self.class_sd)])
        return np.concatenate([self.lake[:M] - self.usual, self.classes]), sds**-2.0

    @cached_property
    def merit(self) -> float:
        gaps, precision = self._prior
        return self.likelihood.value(self.lake, self.classes) - float(gaps**2 @ precision) / 2

    @cached_property
    def _slopes(self) -> tuple[Floats, Floats, Floats]:
        """Over the unknowns: the score, the information, and the score's fall as M rises."""
        (score, information), (gaps, precision) = (
            self.likelihood.slopes(self.lake, self.classes),
            self._prior,
        )
        rows = np.delete(information, M, axis=0)
        own = np.delete(rows, M, axis=1) + np.diag(precision)
        return np.delete(score, M) - gaps * precision, own, rows[:, M]

    @cached_property
    def covariance(self) -> Floats:
        return np.linalg.inv(self._slopes[1]).astype(float)

    @property
    def by_mortality(self) -> Floats:
        """How each fitted value would move, for each unit more of M."""
        return -(self.covariance @ self._slopes[2])[:M]

    def _moved(self, step: Floats) -> Self:
        lake = np.append(np.clip(self.lake[:M] + step[:M], _LOWEST, _HIGHEST), self.lake[M])
        return replace(self, lake=lake, classes=self.classes + step[M:])

    def climbed(self, until: float = 1e-3, most: int = _MOST_STEPS) -> Self:
        """By Fisher's scoring, until a step gains less than `until`."""
        fit = self
        for _ in range(most):
            score, information, _ = fit._slopes
            free = np.ones(len(score), dtype=bool)
            free[:M] = np.where(score[:M] > 0, fit.lake[:M] < _HIGHEST, fit.lake[:M] > _LOWEST)
            step = np.zeros(len(score))
            step[free] = np.linalg.solve(information[np.ix_(free, free)], score[free])
            if step @ score < until:
                break
            step /= max(1, np.abs(step[[LOG_LINF, LOG_K, LOG_CV, F]]).max() / 0.5)
            tries = (fit._moved(step / 2**halved) for halved in range(8))
            if (better := next((each for each in tries if each.merit > fit.merit), None)) is None:
                break
            fit = better
        return fit

    @property
    def _classes_seen(self) -> float:
        """The degrees of freedom behind `class_sd`."""
        return float(
            (1 - np.diag(self.covariance)[M:] / self.class_sd**2).sum() + _WORTH_IN_CLASSES
        )

    @property
    def root(self) -> Floats:
        """Of the lake's covariance, widened as Student's t is, since few year classes are seen."""
        widening = Estimate.normal(0, 1, self._classes_seen).high / Z_90
        return widening * np.linalg.cholesky(self.covariance[:M, :M]).astype(float)

    def reweighed(self) -> Self:
        """With the trust that the scatter earns, and the spread that the year classes show."""
        ages, lengths = self.likelihood.scatter(self.lake, self.classes)
        squares = self.classes @ self.classes + _WORTH_IN_CLASSES * _USUAL_YEAR_CLASS_SD**2
        return replace(
            self,
            likelihood=replace(self.likelihood, trust=(1 / max(ages, 1), 1 / max(lengths, 1))),
            class_sd=float(np.sqrt(squares / self._classes_seen)),
        )

    def trusting(self, length: float) -> Self:
        """Fitted again, to the lengths from another length up."""
        first = self.likelihood.tally.first_bin(length)
        return replace(self, likelihood=replace(self.likelihood, first=first)).climbed(0.01)

    def unfished(self) -> Self:
        """Fitted again with the lower M that leaves no fishing, if this one leaves less."""
        fit = self
        for _ in range(4):
            if fit.lake[F] > -1e-3 or (slope := fit.by_mortality[F]) > -0.1:
                break
            mortality = max(fit.lake[M] - fit.lake[F] / slope, fit.lake[M] / 4)
            lake = np.concatenate([fit.lake[:F], [0, mortality]])
            fit = replace(fit, lake=lake).climbed(0.1).reweighed().climbed()
        return fit

    def doubt(self, shorter: float, longer: float) -> FitUncertainty:
        """The lengths might as well have been trusted from these two."""
        shifts = [self.trusting(each).lake[:M] - self.lake[:M] for each in (shorter, longer)]
        return FitUncertainty(self.root, self.by_mortality, np.array(shifts))


def fit_lake(likelihood: Likelihood, mortality: float, longest: float) -> Fit:
    """The best of several starts. `longest` is the longest fish."""
    usual = np.array([np.log(longest), np.log(0.25), 0, np.log(0.1), 0.3])
    classes = np.zeros(len(likelihood.tally.ages))
    # However many the fish, the first steps are taken as if for a survey of ordinary size.
    counts = likelihood.tally.aged.sum(), likelihood.tally.fish[likelihood.first :].sum()
    first = replace(likelihood, trust=(min(1, 500 / counts[0]), min(1, 1000 / max(counts[1], 1))))
    starts = [
        Fit(first, usual, np.append(start, mortality), classes).climbed(1, most=8)
        for start in _starts(likelihood, longest)
    ]
    fit = max(starts, key=lambda each: each.merit).climbed(0.1)
    for until in (0.1, 0.1, 1e-3):
        fit = fit.reweighed().climbed(until)
    return fit


def _starts(likelihood: Likelihood, longest: float) -> list[Floats]:
    """For each of some L∞, the curve that passes nearest to the aged fish."""
    tally = likelihood.tally
    fish = tally.aged.sum(axis=1)
    ages = tally.ages[fish > 0] + likelihood.season
    means = tally.aged[fish > 0] @ tally.middles / fish[fish > 0]
    starts = []
    for share, fishing in ((0.8, 0.1), (1.0, 0.6), (1.25, 0.3)):
        weights = np.sqrt(fish[fish > 0])
        grown = -np.log(np.maximum(1 - means / (share * longest), 0.03))
        k = np.clip(np.polyfit(ages, grown, 1, w=weights / np.exp(grown))[0], 0.02, 2)
        t0 = np.average(ages - grown / k, weights=(weights / np.exp(grown)) ** 2)
        start = np.empty(M)
        start[[LOG_LINF, LOG_K, LOG_CV]] = np.log([share * longest, k, 0.15])
        start[[T0, F]] = min(t0, ages[0] - 0.2), fishing
        starts.append(np.clip(start, _LOWEST, _HIGHEST))
    return starts
