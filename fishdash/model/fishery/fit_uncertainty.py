"""What a survey leaves uncertain about a lake's growth and fishing, and why."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fishdash.model.fishery.lake import Lakes
from fishdash.model.fishery.mortality import finite_rate, instantaneous_rate
from fishdash.model.numerics import Floats, latin_hypercube
from fishdash.model.survey.gear import selectivity_terms

FITTED = "linf", "k", "t0", "cv", "capture_rate"
"""The five values that are fitted to a survey."""

MOST_CV = 0.3
_FOR_INTERVALS = 1000
_HIGHEST_MORTALITY = 5
_USUAL_FISHING = 0.4
"""Our assumption for the mean F of lakes, per year. The mean capture rate is then 29%."""
_OF_GEAR = "dome", "power"
_AT_LINF = np.ravel(selectivity_terms(np.ones(1)))
"""What each of those two, at 1, adds to the ln selectivity of a fish of length L∞."""


class Assumption(NamedTuple):
    """A number that the fit had to take as known, such as how much the gear misses large fish."""

    used: float
    """The value in the best-fitting lake."""
    mean: float
    """The mean of the normal distribution from which the plausible lakes draw it."""
    sd: float
    """That distribution's standard deviation."""
    slopes: Floats
    """How far each fitted value would move if the number were 1 higher. Shape (5,)."""

    def errors(self, values: Floats) -> Floats:
        """How far the fitted values move if the truth is each of these. Shape (count, 5)."""
        return np.outer(values - self.used, self.slopes)


class ErrorSource(NamedTuple):
    """One reason why the fitted values may be off, as drawn for some lakes."""

    causes: Floats
    """The random numbers that were drawn for it. Shape (count, numbers)."""
    errors: Floats
    """What they add to the fitted values. Shape (count, 5)."""


class FitUncertainty(NamedTuple):
    """The errors of the fitted values: those of ln L∞, ln K, t₀, ln cv and F, in that order."""

    root: Floats
    """The Cholesky factor of their sampling covariance, which is root @ root.T. Shape (5, 5)."""
    by_mortality: Floats
    """How far each would move if the M given were 1 higher. Shape (5,).

    A survey sees only total mortality, so without tags F's is negative: more M leaves less F.
    """
    by_gear: Floats
    """How far each moves if the gear is trusted from shorter fish, or longer. Shape (2, 5)."""
    mortality_sd: float | None
    """The standard deviation of ln M. It is None in a lake that was saved with just a range."""
    assumptions: Mapping[str, Assumption]
    """The gear's "dome" and "power", and the share of "missed_rings", if they are in doubt."""

    def sources(self, count: int, seed: int) -> dict[str, ErrorSource]:
        """Random errors from "sampling", the "gear" and any "ageing", in lakes with the M given.

        Sampling's are multivariate normal. The gear's are a uniform part of one of the shifts
        `by_gear`, plus those of its dome and its power.
        """
        from scipy.special import ndtri

        rng = np.random.default_rng([seed, 1])
        *noise, trusted = latin_hypercube(rng, len(FITTED) + 1, count, gap=1e-6)
        sides = np.maximum([1 - 2 * trusted, 2 * trusted - 1], 0).T
        sampling, gear = ndtri(noise).T, ErrorSource(sides, sides @ self.by_gear)
        found = {"sampling": ErrorSource(sampling, sampling @ self.root.T), "gear": gear}
        dome, power, rings = ndtri(latin_hypercube(rng, 3, count, gap=1e-6))
        if "dome" in self.assumptions:
            causes = np.column_stack([sides, dome, power])
            found["gear"] = ErrorSource(causes, gear.errors + self.with_gear(dome, power)[1])
        if "missed_rings" in self.assumptions:
            missed, errors = self.with_ageing(rings)
            found["ageing"] = ErrorSource(missed[:, None], errors)
        return found

    def errors(self, count: int, seed: int) -> Floats:
        """The sum of the errors from all the `sources`. Shape (count, 5)."""
        return np.add.reduce([each.errors for each in self.sources(count, seed).values()])

    def moments(self) -> tuple[Floats, Floats]:
        """The mean and the covariance of those errors. Shapes (5,) and (5, 5)."""
        errors = self.errors(_FOR_INTERVALS, seed=1)
        return errors.mean(axis=0), np.cov(errors.T).astype(float)

    def for_intervals(self, mortality: float) -> tuple[Floats, Floats]:
        """M in 1,000 lakes, lognormal about this one, and the errors with M's effect included.

        F is not kept above 0 here, so that an interval can show that there may be no fishing.
        """
        (shares,) = latin_hypercube(np.random.default_rng(1), 1, _FOR_INTERVALS, gap=1e-6)
        drawn = self.lognormal_mortality(mortality, shares)
        errors = self.errors(_FOR_INTERVALS, seed=1)
        return drawn, errors + np.outer(drawn - mortality, self.by_mortality)

    def with_gear(self, dome: Floats, power: Floats) -> tuple[Floats, Floats]:
        """For a dome and a power that are so many standard deviations off: two arrays.

        The first is how well the gear catches fish of length L∞, against those 60% as long.
        The second has the errors, with shape (count, 5).
        """
        of_dome, of_power = self.assumptions["dome"], self.assumptions["power"]
        dome, power = of_dome.mean + of_dome.sd * dome, of_power.mean + of_power.sd * power
        selectivity = np.exp(_AT_LINF @ [dome, power])
        return selectivity, of_dome.errors(dome) + of_power.errors(power)

    @property
    def selectivity_used(self) -> float:
        """The first of those, in the best-fitting lake."""
        return float(np.exp(_AT_LINF @ [self.assumptions[name].used for name in _OF_GEAR]))

    def along_gear(self, deviations: Floats) -> tuple[Floats, Floats]:
        """`with_gear`, for gear whose catch of large fish is so many standard deviations high."""
        reach = _AT_LINF * [self.assumptions[name].sd for name in _OF_GEAR]
        return self.with_gear(*np.outer(reach / (np.linalg.norm(reach) or 1), deviations))

    def with_ageing(self, deviations: Floats) -> tuple[Floats, Floats]:
        """The share of rings missed, so many standard deviations off, and the errors it gives."""
        rings = self.assumptions["missed_rings"]
        missed = np.clip(rings.mean + rings.sd * deviations, 0, 0.8)
        return missed, rings.errors(missed)

    def along_fishing(self, deviations: Floats) -> Floats:
        """The sampling errors expected when F's is so many sds. Shape (count, 5)."""
        return np.outer(
            deviations, self.root @ self.root[-1] / (np.linalg.norm(self.root[-1]) or 1)
        )

    def lognormal_mortality(self, median: float, shares: Floats) -> Floats:
        """The values of M, per year, at these `shares` of the way through its distribution."""
        from scipy.special import ndtri

        deviations: Floats = np.clip(ndtri(shares), -3, 3)
        drawn = median * np.exp((self.mortality_sd or 0) * deviations)
        return np.minimum(drawn, _HIGHEST_MORTALITY)

    def plausible_fishing(
        self, median: float, best: float, drawn: Floats, *, is_m_from_the_fish: bool
    ) -> Floats:
        """The `drawn` values of F, moved to allow for what is believed of fishing beforehand.

        The fit's errors treat every F as alike, though none is negative and few are very high.
        Here F is exponential beforehand, so it is weighted by exp(−F / its usual value). Each lake
        keeps its rank. `best` is the best fit's F, and `median` is its M.

        An M that was estimated from the fish is too high wherever fishing is heavy, so it already
        leans towards light fishing. Then only the negative values of F are ruled out.
        """
        fishing = np.sort(best + self.for_intervals(median)[1][:, -1])
        ranks = np.interp(drawn, fishing, np.linspace(0, 1, len(fishing)))
        possible = fishing[fishing > 0]
        if not possible.size:
            return np.zeros(len(drawn))
        usual = np.inf if is_m_from_the_fish else _USUAL_FISHING
        weights = np.exp((possible[0] - possible) / usual)
        return np.interp(ranks, weights.cumsum() / weights.sum(), possible)

    def with_more_fishing(
        self, median: float, mortality: Floats, errors: Floats, extra: Floats
    ) -> tuple[Floats, Floats]:
        """The M and the errors of lakes whose F is to be `extra` above what those gave.

        More fishing means less M, or gear that missed fewer fish than was thought, and so on. So
        ln M and each error move by their regression on F, over the lakes that fit the survey.
        """
        median = max(median, 1e-9)
        drawn, whole = self.for_intervals(median)
        without_mortality = whole - np.outer(drawn - median, self.by_mortality)
        covariance = np.cov([whole[:, -1], np.log(drawn), *without_mortality.T])[0]
        moves = np.outer(extra, covariance[1:] / (covariance[0] or 1))
        moved = np.minimum(mortality * np.exp(np.clip(moves[:, 0], -2, 2)), _HIGHEST_MORTALITY)
        reach = 3 * without_mortality.std(axis=0)
        return moved, errors + np.clip(moves[:, 1:], -reach, reach)

    def along_growth(self, deviations: Floats) -> Floats:
        """The errors expected when ln L∞ is so many standard deviations off. Shape (count, 5)."""
        return np.outer(deviations, self.root[:, 0])

    def possible_mortality(
        self, lake: Lakes, capture_rate: float, drawn: Floats, ends: Sequence[float], errors: Floats
    ) -> Floats:
        """Values of M that were `drawn` between `ends`, moved so that none needs a negative F.

        If the top of the range would, the range is shrunk to end where F is 0. If all of it would,
        the lake gets the M at which F is 0.
        """
        (low, high), slope = ends, self.by_mortality[-1]
        if slope > -1e-6 or high <= low:
            return drawn
        fishing = instantaneous_rate(np.array(capture_rate)) + errors[:, -1]
        most = np.clip(lake.natural_mortality[0] - fishing / slope, low / 4, high)
        return np.minimum(low + (drawn - low) * (most - low) / (high - low) * (most > low), most)

    def refitted(
        self, lake: Lakes, capture_rate: float, mortality: Floats, errors: Floats
    ) -> dict[str, Floats]:
        """The values of lakes that fit the survey as well as this one, but have another M.

        Each is the best fit + its error + (its M − this lake's M) × `by_mortality`.
        """
        given, fishing = lake.natural_mortality[0], instantaneous_rate(np.array(capture_rate))
        linf, k, t0, cv, f = (errors + np.outer(mortality - given, self.by_mortality)).T
        return {
            "natural_mortality": mortality,
            "linf": lake.linf * np.exp(np.clip(linf, -2, 2)),
            "k": lake.k * np.exp(np.clip(k, -3, 3)),
            "t0": lake.t0 + t0,
            "cv": np.minimum(lake.cv * np.exp(np.minimum(cv, 3)), MOST_CV),
            "capture_rate": finite_rate(np.maximum(fishing + f, 0)),
        }
