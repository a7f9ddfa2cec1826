"""Names and colours that the length model's charts share."""

from typing import Any

import numpy as np

from fishdash.figures.format import number
from fishdash.model.length.equilibria import Outcome
from fishdash.model.length.lake import Lake
from fishdash.model.numerics import Ints

STUNTED = "stunted"

# After Okabe and Ito's colour-blind-safe palette. Regions are also labelled in words.
OUTCOMES: dict[str, tuple[str, str]] = {
    Outcome.COLLAPSE: ("Collapses", "#8a949c"),
    Outcome.SETTLES: ("Settles", "#009e73"),
    STUNTED: ("Settles, stunted", "#e69f00"),
    Outcome.DEPENDS: ("Depends on the start", "#cc79a7"),
    Outcome.CYCLES: ("Cycles", "#0072b2"),
    Outcome.UNBOUNDED: ("Grows without bound", "#d53e00"),
}


def class_name(lake: Lake, index: int) -> str:
    return f"{index} · {'newborn' if index == 0 else number(lake.length[index]) + ' mm'}"


def spread(classes: int, most: int) -> Ints:
    """Up to `most` classes, evenly spaced from the first to the last."""
    return np.linspace(0, classes - 1, min(classes, most)).round().astype(np.intp)


def length_ticks(lake: Lake) -> dict[str, Any]:
    """Tick settings that label an axis of class numbers with lengths."""
    shown = spread(lake.classes, 12)
    digits = 2 if lake.length[-1] < 100 else 3
    ticks = [number(length, digits if length >= 100 else 2) for length in lake.length[shown]]
    return {"tickvals": shown, "ticktext": ticks, "showgrid": False}


def affordable_equilibria(classes: int) -> float:
    """How many equilibria a chart can judge for stability and still follow a slider.

    Each needs the eigenvalues of a matrix, which cost about classes^2.4. Large lakes
    are allowed longer, so that their charts do not become too coarse to read.
    """
    return 10 * max(1, classes / 40) * (200 / classes) ** 2.4
