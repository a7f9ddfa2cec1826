"""Equilibria drawn as branches over a parameter."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Trace
from fishdash.figures.theme import Theme
from fishdash.model.length.equilibria import Equilibria
from fishdash.model.numerics import Floats
from fishdash.scenario.length.result import LengthResult


def branches(values: Floats, solved: Equilibria, result: LengthResult, theme: Theme) -> list[Trace]:
    chains = _chains(solved)
    hover = f"At %{{x:.6~g}}: %{{y:,.4~g}} {result.units.mass}<extra></extra>"
    x = np.append(values[solved.lake], np.nan)
    y = np.append(solved.biomass / result.units.grams, np.nan)
    traces = []
    for stable, name, colour, dash, symbol in (
        (True, "Stable equilibrium", theme.accent, "solid", "circle"),
        (False, "Unstable", theme.warning, "dot", "circle-open"),
    ):
        own = [chain for chain in chains if solved.stable[chain[0]] == stable]
        if not own:
            continue
        joined = [i for chain in own for i in (*chain, -1)]
        traces.append(draw.line(x[joined], y[joined], name, colour, 2.5, dash, hovertemplate=hover))
        if dots := [i for chain in own for i in chain if len(chain) == 1 or len(values) < 12]:
            marks = draw.points(x[dots], y[dots], name, colour, symbol, 7)
            traces.append(marks | {"hoverinfo": "skip", "showlegend": False})
    return traces


def _chains(solved: Equilibria) -> list[list[int]]:
    """Equilibria joined into branches: like to like, where each is the other's nearest."""
    size = np.log(solved.biomass).tolist()
    kind = list(zip(solved.stable.tolist(), solved.restoring.tolist(), strict=True))
    at: list[list[int]] = [[] for _ in solved.collapses]
    for i, owner in enumerate(solved.lake.tolist()):
        at[owner].append(i)

    def nearest(i: int, others: list[int]) -> int | None:
        alike = (j for j in others if kind[j] == kind[i])
        return min(alike, key=lambda j: abs(size[j] - size[i]), default=None)

    chain_of: dict[int, list[int]] = {}
    chains = []
    for before, current in zip([[], *at], at, strict=False):
        for i in current:
            j = nearest(i, before)
            if j is not None and nearest(j, current) == i:
                chain_of[i] = chain_of[j]
            else:
                chain_of[i] = []
                chains.append(chain_of[i])
            chain_of[i].append(i)
    return chains
