"""Outcomes as named, coloured regions."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Trace
from fishdash.figures.theme import translucent
from fishdash.model.numerics import Floats, Ints
from fishdash.model.outcomes import UNSETTLED, Outcome

STUNTED = "stunted"

# After Okabe and Ito's colour-blind-safe palette. Regions are also labelled in words.
OUTCOMES: dict[str, tuple[str, str]] = {
    Outcome.COLLAPSE: ("Collapses", "#8a949c"),
    Outcome.SETTLES: ("Settles", "#009e73"),
    STUNTED: ("Settles, stunted", "#e69f00"),
    Outcome.DEPENDS: ("Depends on the start", "#cc79a7"),
    Outcome.CYCLES: ("Cycles", "#0072b2"),
    Outcome.UNBOUNDED: ("Increases without bound", "#d53e00"),
    UNSETTLED: ("Still changing", "#f0e442"),
}


def outcome_regions(
    x: Floats, y: Floats, kinds: list[str], hover: list[str], place: str
) -> tuple[list[Trace], Ints]:
    """A heat map of outcomes with its legend's entries, and each cell's index in OUTCOMES."""
    order = {kind: code for code, kind in enumerate(OUTCOMES)}
    codes = np.array([order[kind] for kind in kinds]).reshape(len(y), len(x))
    fills = [translucent(colour, 0.6) for _, colour in OUTCOMES.values()]
    heat = {
        "type": "heatmap",
        "x": x,
        "y": y,
        "z": codes,
        "zmin": -0.5,
        "zmax": len(fills) - 0.5,
        "colorscale": [((k + end) / len(fills), c) for k, c in enumerate(fills) for end in (0, 1)],
        "showscale": False,
        "text": [hover[row * len(x) : (row + 1) * len(x)] for row in range(len(y))],
        "hovertemplate": place + "<br>%{text}<extra></extra>",
    }
    legend = [
        draw.points([None], [None], name, fills[code], "square", 13)
        for code, (name, _) in enumerate(OUTCOMES.values())
        if (codes == code).any()
    ]
    return [heat, *legend], codes
