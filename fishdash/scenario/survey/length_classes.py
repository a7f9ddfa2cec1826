"""Lengths that stand for whole classes, as 200 does for 200 to 224 mm in a tally."""

import numpy as np

from fishdash.model.numerics import Floats

_NARROWEST_TALLIED, _NARROWEST = 5, 10
"""In mm. Many surveys round each fish down to the cm. Finer steps bias too little to tell of."""


def class_width(lengths: Floats, counts: Floats) -> float:
    """The width of the classes whose lower ends these lengths seem to be, all in mm; or else 0.

    It is 25 for 200, 225 and 275. It is 0 for 205, 215 and 225, which are mid-points.
    """
    ends = np.unique(lengths)
    if len(ends) < 3 or counts.sum() < 3 * len(ends):
        return 0
    width = float(np.diff(ends).min().round(6))
    if width < (_NARROWEST_TALLIED if (counts > 1).mean() > 0.3 else _NARROWEST):
        return 0
    steps = (ends - ends[0]) / width
    are_middles = abs(ends[0] % width - width / 2) <= 0.5
    return width if np.allclose(steps, steps.round(), atol=0.01) and not are_middles else 0
