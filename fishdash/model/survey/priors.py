"""Which parameters are fitted, and what is believed of them before the survey is seen.

The priors are weak, and are our own assumptions. Their main work is to keep L∞ from running off
when no fish is old enough to show it.

To add a parameter, give it a field at the end of `likelihood.Parameters`, with its first value, and
use it in `Likelihood._log_numbers`. Its derivative is then found numerically. With a line in
`priors_for` it is fitted; without one it is held at the value given, as M and the gear are. Only
the first five go on to the plausible lakes.
"""

from typing import NamedTuple

import numpy as np

from fishdash.model.fishery.fit_uncertainty import MOST_CV
from fishdash.model.numerics import Floats
from fishdash.model.survey.likelihood import Parameters

USUAL_YEAR_CLASS_SD = 0.5
"""The log strengths of year classes are normal about 0. Their sd is estimated, starting here."""
YEAR_CLASS_SD_WEIGHT = 2
"""In that estimate, the usual sd counts for as much as this many year classes."""


class Prior(NamedTuple):
    """A normal prior, cut off at `lowest` and `highest`. All are in the parameter's own units."""

    mean: float
    sd: float
    lowest: float
    highest: float
    longest_step: float = 0.5
    """The furthest that one step of the search may move the parameter."""


class Priors:
    """The priors of the fitted parameters, with each field of `Prior` as an array over `names`."""

    def __init__(self, **priors: Prior) -> None:
        self.names = [name for name in Parameters._fields if name in priors]
        columns = np.transpose([priors[name] for name in self.names])
        self.mean, self.sd, self.lowest, self.highest, self.longest_step = columns

    def values(self, parameters: Parameters) -> Floats:
        """The fitted parameters, as an array."""
        return np.array([getattr(parameters, name) for name in self.names])

    def moved(self, parameters: Parameters, step: Floats | float) -> Parameters:
        """With a step added to the fitted parameters, which are then kept within their bounds."""
        values = np.clip(self.values(parameters) + step, self.lowest, self.highest)
        return parameters._replace(**dict(zip(self.names, values, strict=True)))


def priors_for(longest: float, *, fading_spread: bool = False) -> Priors:
    """The priors for a survey whose longest fish has this length, in mm.

    With a spread of length that fades with age, cv is only the part that lasts, so it is held
    closer to the usual 0.1.
    """
    early = Prior(np.log(0.05), sd=1, lowest=np.log(0.001), highest=np.log(2))
    cv_sd = 0.3 if fading_spread else 0.6
    return Priors(
        log_linf=Prior(np.log(longest), sd=0.2, lowest=0, highest=np.log(1e5)),
        log_k=Prior(np.log(0.25), sd=1.5, lowest=np.log(0.005), highest=np.log(5)),
        t0=Prior(0, sd=2.5, lowest=-20, highest=10, longest_step=np.inf),
        log_cv=Prior(np.log(0.1), sd=cv_sd, lowest=np.log(0.01), highest=np.log(MOST_CV)),
        fishing=Prior(0.3, sd=2, lowest=-3, highest=6),
        **({"log_early": early} if fading_spread else {}),
    )
