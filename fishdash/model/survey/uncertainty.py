"""The intervals of a fitted lake, and how its fishing depends on M and on the gear."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fishdash.model.fishery.fit_uncertainty import FitUncertainty
from fishdash.model.fishery.mortality import finite_rate
from fishdash.model.numerics import Floats
from fishdash.model.survey.estimate import Z_90, Estimate
from fishdash.model.survey.fit import Fit

_DRAWS = 1000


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


def _cholesky(fit: Fit) -> Floats:
    """Of the fitted parameters' covariance, widened by Student's t as few year classes are seen."""
    widening, fitted = Estimate.from_error(0, 1, fit.year_class_df).high / Z_90, len(fit.priors.sd)
    return widening * np.linalg.cholesky(fit.covariance[:fitted, :fitted]).astype(float)


def capture_rate_estimate(fit: Fit) -> Estimate:
    """The capture rate, from F ± 1.645 standard errors. M and the gear are taken as known."""
    error = np.linalg.norm(_cholesky(fit)[fit.priors.names.index("fishing")])
    rates = capture_rate(fit.parameters.fishing + Z_90 * error * np.array([0, -1, 1]))
    return Estimate(*rates.tolist())


def fit_uncertainty(fit: Fit, other_gears: list[Fit]) -> FitUncertainty:
    """What a fishery needs to draw other lakes that fit the survey.

    `other_gears` are two fits of the same fish: one trusts shorter ones, and one only longer ones.
    """
    values = fit.priors.values
    by_gear = [values(other.parameters) - values(fit.parameters) for other in other_gears]
    slopes = np.array([*fit.d_parameters_d_mortality.values()])
    return FitUncertainty(_cholesky(fit), slopes, np.array(by_gear))


def lake_estimates(fit: Fit, uncertainty: FitUncertainty, killed: float) -> dict[str, Estimate]:
    """L∞ in mm, K, t₀, cv, the capture rate, and Z = M + F × the share `killed` of those caught.

    The intervals hold 90% of 1,000 draws from the `uncertainty`, all at the fit's own M.
    """
    errors = np.vstack([np.zeros(len(fit.priors.names)), uncertainty.errors(_DRAWS, seed=1)])
    drawn = dict(zip(fit.priors.names, (fit.priors.values(fit.parameters) + errors).T, strict=True))
    values = {
        "linf": np.exp(drawn["log_linf"]),
        "k": np.exp(drawn["log_k"]),
        "t0": drawn["t0"],
        "cv": np.exp(drawn["log_cv"]),
        "capture_rate": capture_rate(drawn["fishing"]),
        "z": np.maximum(fit.parameters.natural_mortality + killed * drawn["fishing"], 0),
    }
    # The first draw has no error, so it is the fit itself.
    return {key: Estimate.from_draws(each[0], each[1:]) for key, each in values.items()}
