"""Whether a measure has moved steadily over the years of a survey."""

from collections.abc import Sequence

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.survey.estimate import Estimate

FEWEST_YEARS = 4
_P = 0.01


def has_trend(years: Floats, values: Sequence[Estimate], least: float, log: bool = False) -> bool:
    """Whether the values rise or fall clearly. The years are in order, and at least four.

    A line is fitted by least squares, with one point for each year, so that good and bad years
    count as noise. Its slope must differ from 0 at p < 0.01, it must move by `least` from the first
    year to the last, and those two years must differ clearly. With `log`, the line is of
    ln(value + a twentieth of the mean), which allows a value of 0.
    """
    from scipy.special import stdtrit

    y = np.array([each.value for each in values])
    if len(y) < FEWEST_YEARS or not np.ptp(y):
        return False
    y = np.log(y + y.mean() / 20) if log else y
    x = years - years.mean()
    slope = x @ y / (x @ x)
    error = np.sqrt(((y - y.mean() - slope * x) ** 2).sum() / (len(y) - 2) / (x @ x))
    first, last = values[0], values[-1]
    has_ends = np.isfinite([first.low, last.low]).all()
    return bool(
        abs(slope) > stdtrit(len(y) - 2, 1 - _P / 2) * error
        and abs(slope) * np.ptp(years) >= least
        and (first.differs_from(last) or not has_ends)
    )
