"""Long runs cut down for drawing."""

import numpy as np

from fishdash.model.numerics import Floats, Ints

_SPANS = 500
LARGEST_DRAWN = 1e300


def thin(values: Floats) -> tuple[Ints, Floats]:
    """The steps worth drawing and their values, with NaN for any too large to draw.

    Each span of steps keeps its lowest and highest value. Keeping every k-th step
    instead could turn a cycle into a flat line or a false slow wave.
    """
    count = len(values)
    steps = np.arange(count)
    if is_thinned(count):
        width = -(-count // _SPANS)
        spans = np.pad(values, (0, -count % width), mode="edge").reshape(-1, width)
        starts = steps[::width]
        extremes = [starts + spans.argmin(axis=1), starts + spans.argmax(axis=1)]
        steps = np.unique(np.concatenate([[0, count - 1], *extremes]))
    kept = values[steps]
    return steps, np.where(kept > LARGEST_DRAWN, np.nan, kept)


def is_thinned(count: int) -> bool:
    return count > 3 * _SPANS
