"""The intervals of a fitted lake, and how it depends on M, the gear and the ageing."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fishdash.model.fishery.fit_uncertainty import FITTED, Assumption, FitUncertainty
from fishdash.model.fishery.mortality import finite_rate
from fishdash.model.numerics import Floats
from fishdash.model.survey.ageing import MISSED_RINGS, AgeReading, Structure
from fishdash.model.survey.estimate import Z_90, Estimate
from fishdash.model.survey.fit import Fit
from fishdash.model.survey.gear import GearPrior


def capture_rate(fishing: ArrayLike) -> Floats:
    """1 − exp(−F): the share of fish caught in a year if none died otherwise. 0 if F < 0."""
    return finite_rate(np.maximum(fishing, 0))


class MortalitySplit(NamedTuple):
    """A survey shows total mortality, so the more is put down to M, the less is left for F.

    At another M, F = `fishing` + `slope` × (M − `natural_mortality`). Rates are per year.
    """

    natural_mortality: float
    fishing: float
    slope: float

    def fishing_at(self, mortality: float) -> float:
        """F at this M. It is negative if M alone is more than the survey's total mortality."""
        return self.fishing + self.slope * (mortality - self.natural_mortality)

    def capture_rate_at(self, mortality: float) -> float:
        """The capture rate that fits the survey at this M, or 0 if M is too high for any."""
        return float(capture_rate(self.fishing_at(mortality)))

    def possible_mortality(self, mortality: float) -> float:
        """This M, or if it would need a negative F, the lower M at which F is 0."""
        fishing = self.fishing_at(mortality)
        return mortality if fishing >= 0 else mortality - fishing / self.slope


class FittedValues(NamedTuple):
    """The lake that fits best, and how far off it may be."""

    values: Floats
    """ln L∞, ln K, t₀, ln cv and F, in the order of `FITTED`. Shape (5,)."""
    natural_mortality: float
    """The M that goes with them, per year."""
    uncertainty: FitUncertainty

    @property
    def split(self) -> MortalitySplit:
        """How F depends on M."""
        slope = self.uncertainty.by_mortality[-1]
        return MortalitySplit(self.natural_mortality, float(self.values[-1]), float(slope))

    def at_mortality(self, mortality: float) -> "FittedValues":
        """The values that fit best at another M, along a straight line. F may be negative."""
        moved = (mortality - self.natural_mortality) * self.uncertainty.by_mortality
        return FittedValues(self.values + moved, mortality, self.uncertainty)

    def estimates(self, killed: float) -> dict[str, Estimate]:
        """L∞ in mm, K, t₀, cv, the capture rate, and the total mortality of the fish caught.

        That is `z` = M + F × the share `killed` of those caught, and `annual_mortality` =
        1 − exp(−Z). The intervals hold 90% of 1,000 lakes, which differ in M, the gear, the ageing
        and the luck of the sample. A lake whose M leaves no room for fishing has a capture rate
        of 0, so an interval that starts at 0 means that the survey shows no fishing.
        """
        mortality, errors = self.uncertainty.for_intervals(self.natural_mortality)
        # The first lake has no error, so it is the fit itself.
        mortality = np.append(self.natural_mortality, mortality)
        linf, k, t0, cv, fishing = np.vstack([self.values, self.values + errors]).T
        z = np.maximum(mortality + killed * fishing, 0)
        values = {
            "linf": np.exp(linf),
            "k": np.exp(k),
            "t0": t0,
            "cv": np.exp(cv),
            "capture_rate": capture_rate(fishing),
            "z": z,
            "annual_mortality": finite_rate(z),
        }
        return {key: Estimate.from_draws(each[0], each[1:]) for key, each in values.items()}


def _values(fit: Fit) -> Floats:
    return fit.priors.values(fit.parameters)[: len(FITTED)]


def _slopes(fit: Fit, held: str) -> Floats:
    return np.array([*fit.sensitivity_to(held).values()])[: len(FITTED)]


def _cholesky(fit: Fit) -> Floats:
    """Of the fitted values' covariance, widened by Student's t as few year classes are seen."""
    widening, fitted = Estimate.from_error(0, 1, fit.year_class_df).high / Z_90, len(FITTED)
    return widening * np.linalg.cholesky(fit.covariance[:fitted, :fitted]).astype(float)


def fishing_estimate(fit: Fit) -> Estimate:
    """F ± 1.645 standard errors, per year. M, the gear and the ageing are taken as known."""
    error = np.linalg.norm(_cholesky(fit)[-1])
    return Estimate(*(fit.parameters.fishing + Z_90 * error * np.array([0, -1, 1])).tolist())


def _missed_rings(fit: Fit, aged_by: Structure | None, reliable_to: float) -> Assumption:
    """Its slopes are those of a line between two fits that miss fewer rings and more."""
    prior, scales = MISSED_RINGS[aged_by], AgeReading.of("scales", reliable_to)
    if aged_by is None:
        slopes = (_values(fit.read_as(scales)) - _values(fit)) / scales.missed
        return Assumption(0, *prior, slopes)
    fewer, more = (
        _values(fit.read_as(scales._replace(missed=prior.mean + side * prior.sd)))
        for side in (-1, 1)
    )
    return Assumption(prior.mean, *prior, (more - fewer) / (2 * prior.sd))


def fitted_values(
    fit: Fit,
    other_lengths: list[Fit],
    *,
    mortality_sd: float,
    gear: GearPrior,
    aged_by: Structure | None,
    reliable_to: float,
) -> FittedValues:
    """A fit's values, with what is needed to draw other lakes that fit the survey as well.

    `other_lengths` are two fits of the same fish: one trusts shorter ones, and one only longer
    ones. `mortality_sd` is the standard deviation of ln M.
    """
    found = fit.parameters
    assumptions = {
        "dome": Assumption(found.dome, *gear.dome, _slopes(fit, "dome")),
        "power": Assumption(found.power, *gear.power, _slopes(fit, "power")),
    }
    if aged_by != "otoliths":
        assumptions["missed_rings"] = _missed_rings(fit, aged_by, reliable_to)
    uncertainty = FitUncertainty(
        root=_cholesky(fit),
        by_mortality=_slopes(fit, "natural_mortality"),
        by_gear=np.array([_values(other) - _values(fit) for other in other_lengths]),
        mortality_sd=mortality_sd,
        assumptions=assumptions,
    )
    return FittedValues(_values(fit), float(found.natural_mortality), uncertainty)
