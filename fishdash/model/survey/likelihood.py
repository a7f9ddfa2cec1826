"""How likely a survey is, in a lake that is at equilibrium under today's rule.

The lake is that of `model.fishery`. The catch of age a in the length bin L is in proportion to

    N(a, L) = exp(r_a) × Normal(L; mean and sd of length at a) × survival(a, L) × selectivity(L),

where r_a is the log strength of that age's year class. A fish keeps its growth for life, so its age
and length say how long it has been big enough to catch and to keep. That gives its survival.

The log likelihood is a sum of two multinomial parts:

    ages      Σ aged(a, L) ln P(a | L),   P(a | L) = N(a, L) / Σ_a N(a, L)
    lengths   Σ fish(L) ln P(L),          P(L) = Σ_a N(a, L) / Σ_(a, trusted L) N(a, L)

Every aged fish counts in the first, since picking fish by length does not bias the ages at one
length. If ages are misread, P(a | L) is first multiplied by the matrix of ageing errors. The second
part has only the trusted lengths, since most gear misses small fish in ways that nobody knows.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from fishdash.model.fishery.mortality import finite_rate, mortality_rates
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats
from fishdash.model.survey.ageing import AgeReading
from fishdash.model.survey.binned import BinnedCatch
from fishdash.model.survey.gear import selectivity_terms

_MISREAD = 0.002
"""The share of fish taken to be misread. They may be anywhere, so none can drag the fit."""
_TRUNCATED_SD = 0.98658
"""The fishery cuts off its normal spread of lengths at ±3 sd, which shrinks the sd by this factor.

Here the normal is not cut, so that no fish is impossible. Its sd is multiplied by this to match.
"""
_GAUSS_POINTS = np.array([[0.21], [0.79]])
"""(1 ∓ 1/√3) / 2 of the way across a bin. The mean at these two is close to the bin's own mean."""
_NUDGE = 1e-6
"""The step for a derivative by finite differences."""
_IN_EXPOSURE = "log_k", "t0"
"""The only parameters that `Likelihood._exposure` depends on. It is costly to work out again."""


class Parameters(NamedTuple):
    """What the likelihood depends on, besides the year classes. priors.py says which are fitted."""

    log_linf: float
    """ln L∞, for mm. The mean length at age is L∞ (1 − exp(−K (age − t₀))), before any fishing."""
    log_k: float
    """ln K, for a K per year."""
    t0: float
    """t₀, in years."""
    log_cv: float
    """ln of the coefficient of variation of length at age."""
    fishing: float
    """F, the rate at which fish are caught, per year. It comes out negative if M is too high."""
    natural_mortality: float
    """M, per year."""
    log_early: float = -np.inf
    """ln of the spread that fades with age, as from early and late hatching. −inf is none.

    The variance of length at age is (cv × mean)² + (early × (L∞ − mean))².
    """
    dome: float = 0.0
    """How much the gear misses large fish. gear.py has the formula."""
    power: float = 0.0
    """The power of length by which the gear's catch rises."""


class MortalityBands(NamedTuple):
    """Today's rule, as bands of length in which Z = M + F × `share_killed` + `removal`."""

    start: Floats
    """The length at which each band begins, in mm. Every field has shape (bands,)."""
    share_killed: Floats
    """Of the fish caught, the share that are kept or die after release. 0 if too small to catch."""
    removal: Floats
    """The rate at which the manager takes fish out, per year."""

    @classmethod
    def under(cls, rule: Rules, bag: float) -> Self:
        """From the fishery's own Z at F = 1 and M = 1, for one rule and its `bag_share`."""
        rates = mortality_rates(rule.varied(capture_rate=finite_rate(np.ones(1))), np.ones(1))
        killed = rates.total(np.array([bag])) - rates.removal - 1
        return cls(rates.start[0], killed[0].round(12), rates.removal[0])


class Parts(NamedTuple):
    """A number for each of the likelihood's two parts."""

    ages: float
    lengths: float


@dataclass(frozen=True)
class Likelihood:
    """The likelihood of one survey. Its methods take `year_classes`, the r_a, of shape (ages,)."""

    catch: BinnedCatch
    bands: MortalityBands
    season: float
    """The time from the fishes' birthday to the survey, in years."""
    first_trusted: int
    """The first bin that counts in the part for lengths."""
    weights: Parts
    """What each part is multiplied by. It is under 1 for a part that is overdispersed."""
    reading: AgeReading | None = None
    """How ages are misread. With None, every age is true."""

    @property
    def trusted(self) -> Floats:
        """The fish in each trusted bin."""
        return self.catch.fish[self.first_trusted :]

    def log_likelihood(self, parameters: Parameters, year_classes: Floats) -> float:
        """The weighted sum of the two parts, less a constant."""
        by_age, by_length = self.probabilities(parameters, year_classes)
        of_ages = (self.catch.aged * np.log(_with_misread(by_age))).sum()
        of_lengths = self.trusted @ np.log(_with_misread(by_length))
        return float(self.weights.ages * of_ages + self.weights.lengths * of_lengths)

    def probabilities(self, parameters: Parameters, year_classes: Floats) -> tuple[Floats, Floats]:
        """P(age read | L), of shape (ages, bins), and P(L), of shape (trusted bins,)."""
        log_numbers = self._log_numbers(parameters, self._exposure(parameters))
        by_age, by_length = self._normalised(log_numbers + year_classes[:, None])
        return self._as_read(by_age), by_length

    @cached_property
    def _ageing_errors(self) -> Floats | None:
        return self.reading.error_matrix(self.catch.ages) if self.reading else None

    def _as_read(self, by_age: Floats) -> Floats:
        return by_age if self._ageing_errors is None else self._ageing_errors @ by_age

    def _normalised(self, log_numbers: Floats) -> tuple[Floats, Floats]:
        highest = log_numbers.max(axis=0)
        by_age = np.exp(log_numbers - highest)
        totals = by_age.sum(axis=0)
        trusted = (highest + np.log(totals))[self.first_trusted :]
        by_length = np.exp(trusted - trusted.max(initial=-np.inf))
        return by_age / totals, by_length / by_length.sum()

    def _log_numbers(self, parameters: Parameters, exposure: Floats) -> Floats:
        """ln N(a, L), were all year classes equally strong. Shape (ages, bins)."""
        catch, width = self.catch, np.diff(self.catch.edges)[-1]
        linf = np.exp(parameters.log_linf)
        mean = linf * -np.expm1(-self._growth_exponent(parameters))
        # The last term is the variance that putting lengths into bins adds.
        variance = (_TRUNCATED_SD * np.exp(parameters.log_cv) * mean) ** 2 + width**2 / 12
        variance += (np.exp(parameters.log_early) * (linf - mean)) ** 2
        log_normal = -((catch.middles - mean) ** 2 / variance + np.log(variance)) / 2
        rates = [1, parameters.fishing, parameters.natural_mortality]
        by_dome, by_power = self._selectivity_terms(parameters)
        selectivity = parameters.dome * by_dome + parameters.power * by_power
        return log_normal - np.tensordot(rates, exposure, 1) + selectivity

    def _selectivity_terms(self, parameters: Parameters) -> tuple[Floats, Floats]:
        """By bin. The last bin stands in for an L∞ beyond it, which the survey cannot show."""
        lengths = self.catch.middles
        return selectivity_terms(lengths / min(np.exp(parameters.log_linf), lengths[-1]))

    def _growth_exponent(self, parameters: Parameters) -> Floats:
        """K (age − t₀) at the time of the survey. Shape (ages, 1)."""
        years = np.maximum(self.catch.ages[:, None] + self.season - parameters.t0, 1e-3)
        return np.minimum(np.exp(parameters.log_k) * years, 600)

    def _exposure(self, parameters: Parameters) -> Floats:
        """Three arrays by age and bin, such that −ln survival = first + F × second + M × third.

        They are the removal rate, the share killed and 1, each summed over the fish's life. The
        first band's rate counts for the whole life. Each later band adds its rise over the band
        before, for the years since the fish grew into it. So if the share killed rises from 0.1 to
        1 at a length limit, a fish that has lived 5 years, 2 of them legal, has 0.1 × 5 + 0.9 × 2.
        """
        lived, at_first_rate, rises = self._parts_of_exposure
        years = self._years_since_starts(parameters, lived)
        return at_first_rate + np.tensordot(rises, years, 1)  # Σ over bands of rise × years

    @cached_property
    def _parts_of_exposure(self) -> tuple[Floats, Floats, Floats]:
        """The years lived, the first band's rates times those, and each later band's rises."""
        lived = (self.catch.ages - self.catch.ages[0] + self.season)[:, None]
        bands = self.bands
        rates = np.array([bands.removal, bands.share_killed, np.ones(len(bands.start))])
        return lived, rates[:, 0, None, None] * lived, np.diff(rates)

    def _years_since_starts(self, parameters: Parameters, lived: Floats) -> Floats:
        """How long ago a fish grew into each band but the first. Shape (bands − 1, ages, bins).

        By von Bertalanffy's curve, that is ln(1 + (1 − start / L)(exp(K (age − t₀)) − 1)) / K years
        for a fish of length L. It is at most the years `lived` since the lake's youngest age.
        """
        growth = np.expm1(self._growth_exponent(parameters))
        years = np.log1p(self._past_start[:, :, None] * growth) / np.exp(parameters.log_k)
        return np.minimum(years, lived).mean(axis=1)

    @cached_property
    def _past_start(self) -> Floats:
        """1 − start / L, at the two Gauss points of each bin. Shape (bands − 1, 2, bins)."""
        edges = self.catch.edges
        points = edges[:-1] + _GAUSS_POINTS * np.diff(edges)
        return np.maximum(1 - self.bands.start[1:, None, None] / points, 0)

    def score_and_information(
        self, parameters: Parameters, year_classes: Floats
    ) -> tuple[Floats, Floats]:
        """The log likelihood's gradient, and Fisher's expected information, a square matrix.

        Both run over the `Parameters` and then the year classes. For a multinomial with
        ln p = ln N − ln Σ N, the score is Σ (seen − expected) ∂ ln N, and the information is
        the number of fish × the covariance of ∂ ln N under p.
        """
        exposure = self._exposure(parameters)
        log_numbers = self._log_numbers(parameters, exposure)
        by_age, by_length = self._normalised(log_numbers + year_classes[:, None])
        slopes = self._derivatives(parameters, exposure, log_numbers)
        # ∂ ln Σ_a N(a, L), with a row for each parameter and then for each year class.
        of_bins = np.concatenate([(slopes * by_age).sum(axis=1), by_age])

        by_read = self._as_read(by_age)
        aged = self.catch.aged * (1 - _MISREAD) * by_read / _with_misread(by_read)
        if self._ageing_errors is None:
            age_score, products = _of_true_ages(aged, by_age, slopes)
        else:
            age_score, products = _of_misread_ages(aged, by_age, slopes, self._ageing_errors)
        age_information = products - of_bins * aged.sum(axis=0) @ of_bins.T

        fish = self.trusted * (1 - _MISREAD) * by_length / _with_misread(by_length)
        of_trusted = of_bins[:, self.first_trusted :]
        centred = of_trusted - (of_trusted @ by_length)[:, None]
        length_information = centred * (fish.sum() * by_length) @ centred.T
        return (
            self.weights.ages * age_score + self.weights.lengths * (centred @ fish),
            self.weights.ages * age_information + self.weights.lengths * length_information,
        )

    def _derivatives(self, parameters: Parameters, exposure: Floats, log_numbers: Floats) -> Floats:
        """∂ ln N(a, L) / ∂ each parameter. Shape (parameters, ages, bins)."""
        _, by_fishing, by_natural = -exposure
        by_dome, by_power, _ = np.broadcast_arrays(*self._selectivity_terms(parameters), by_fishing)
        exact = {
            "fishing": by_fishing,
            "natural_mortality": by_natural,
            "dome": by_dome,
            "power": by_power,
        }
        if parameters.log_early == -np.inf:
            exact["log_early"] = np.zeros_like(log_numbers)

        def numerical(name: str) -> Floats:
            nudged = parameters._replace(**{name: getattr(parameters, name) + _NUDGE})
            own = self._exposure(nudged) if name in _IN_EXPOSURE else exposure
            return (self._log_numbers(nudged, own) - log_numbers) / _NUDGE

        return np.array([exact[k] if k in exact else numerical(k) for k in Parameters._fields])

    def dispersion(self, parameters: Parameters, year_classes: Floats) -> Parts:
        """Pearson's χ² over its degrees of freedom. It is near 1 if counts vary only by chance.

        The ages lose a degree of freedom for each of the five fitted parameters, and the lengths
        lose three. Both parts share those parameters, so these are rough allowances of our own.
        """
        by_age, by_length = self.probabilities(parameters, year_classes)
        ages = _dispersion(self.catch.aged, by_age, fitted=5)
        return Parts(ages, _dispersion(self.trusted, by_length, fitted=3))


def _of_true_ages(aged: Floats, by_age: Floats, slopes: Floats) -> tuple[Floats, Floats]:
    """Σ (seen − expected) s, and Σ expected s sᵀ, where s is ∂ ln N(a, L) over all the unknowns.

    A year class's s is 1 at its own age and 0 at the others, so its sums need no products.
    """
    expected = by_age * aged.sum(axis=0)
    flat, weighted = (each.reshape(len(slopes), -1) for each in (slopes, slopes * expected))
    cross, residuals = (slopes * expected).sum(axis=2), aged - expected
    products = np.block([[weighted @ flat.T, cross], [cross.T, np.diag(expected.sum(axis=1))]])
    return np.concatenate([flat @ residuals.ravel(), residuals.sum(axis=1)]), products


def _of_misread_ages(
    aged: Floats, by_age: Floats, slopes: Floats, errors: Floats
) -> tuple[Floats, Floats]:
    """The same two sums, where an age read has the mean s of the true ages that are read as it."""
    by_read = errors @ by_age
    expected = by_read * aged.sum(axis=0)
    read, bins = np.nonzero((expected > 1e-6) | (aged > 1e-6))
    of_parameters = (errors @ (slopes * by_age))[:, read, bins]
    of_year_classes = errors[read].T * by_age[:, bins]
    means = np.concatenate([of_parameters, of_year_classes]) / by_read[read, bins]
    return means @ (aged - expected)[read, bins], means * expected[read, bins] @ means.T


def _with_misread(shares: Floats) -> Floats:
    return (1 - _MISREAD) * shares + _MISREAD / max(len(shares), 1)


def _dispersion(seen: Floats, shares: Floats, fitted: int) -> float:
    """(χ² + 3) / (df + 3), over cells that expect a fish or more. `fitted` is taken off the df.

    Adding 3 to each keeps the result near 1 when there are too few cells to judge by.
    """
    expected = seen.sum(axis=0) * shares
    used = expected >= 1
    chi_squared = ((seen - expected)[used] ** 2 / expected[used]).sum()
    return float((chi_squared + 3) / (max((1 - shares[used]).sum() - fitted, 0) + 3))
