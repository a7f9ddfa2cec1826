"""The α-sweep, Figure 4 of Zollicoffer (2021): biomass above, and how sizes share it below."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Axis, Figure, Trace
from fishdash.figures.format import number
from fishdash.figures.outcomes import OUTCOMES
from fishdash.figures.theme import Theme, translucent
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import Outcome

_CURVE_DOMAIN, _HEAT_DOMAIN = [0.62, 1.0], [0.0, 0.55]
_TOPS = (1, 2, 5, 10, 25, 50, 100)


class Swept(NamedTuple):
    """A lake at each of some evenly spaced α."""

    alpha: Floats
    outcomes: Sequence[str]
    shares: Floats
    """Of the biomass. Shape (alphas, classes)."""
    now: float
    """The scenario's own α."""
    critical: float
    """The α from which the lake collapses; NaN if there is none."""


def sweep_figure(
    swept: Swept,
    curves: list[Trace],
    biomass: Axis,
    sizes: Axis,
    theme: Theme,
    caption: str,
    boundary: str = "",
) -> Figure:
    """`curves` go on the `biomass` axis. With a label for the `boundary`, it is drawn full size.

    Without one, its card has no room for a legend, but an exported picture still has it.
    """
    alpha, now, critical = swept.alpha, swept.now, swept.critical
    half = (alpha[1] - alpha[0]) / 2
    ends = [min(alpha[0] - half, now, critical), max(alpha[-1] + half, now, critical)]
    percent = np.ascontiguousarray((100 * swept.shares.T).round(2))
    heat = {
        "type": "heatmap",
        "x": alpha,
        "y": np.arange(swept.shares.shape[1]),
        "z": percent,
        "zmin": 0,
        # A round top seldom changes, so a colour keeps its meaning while a slider is dragged.
        "zmax": next(top for top in _TOPS if top >= np.nanmax(percent, initial=0)),
        "yaxis": "y2",
        "colorscale": theme.heat_scale,
        "colorbar": draw.colour_bar(
            "Share of biomass (%)", len=_HEAT_DOMAIN[1], y=0, yanchor="bottom", ypad=0, xpad=2
        ),
        "hovertemplate": "α = %{x}: this size has %{z:.1f}% of the biomass<extra></extra>",
    }
    shapes, labels = _bands(swept, ends[1] - ends[0], theme)

    def rule_label(text: str, x: float, y: float, colour: str) -> dict[str, Any]:
        side = "left" if x < np.mean(ends) else "right"
        return draw.label(
            text, x, y, colour, yref="paper", xanchor=side, yanchor="bottom", bgcolor=theme.paper
        )

    if boundary:
        labels.append(rule_label(boundary, critical, 1, theme.text))
    now_label = f"<b>Now: α = {number(now, 4)}</b>"
    labels.append(rule_label(now_label, now, _HEAT_DOMAIN[1], theme.warning))
    if np.isfinite(critical):
        name = {"name": f"Collapse boundary: α = {number(critical)}", "showlegend": True}
        shapes.append(
            draw.vertical_rule(critical, theme.text, "dash", 1.5) | ({} if boundary else name)
        )
    figure = draw.figure(
        theme,
        [heat, *curves],
        draw.bare_axis("Cut to every survival, α", range=ends, anchor="y2", fixedrange=True),
        biomass | {"domain": _CURVE_DOMAIN, "fixedrange": True, "rangemode": "tozero", "nticks": 5},
        caption,
        yaxis2=sizes
        | {"domain": _HEAT_DOMAIN, "fixedrange": True, "range": [len(percent) - 0.5, -0.5]},
        shapes=[*shapes, draw.vertical_rule(now, theme.warning)],
        annotations=labels,
        legend={"orientation": "h", "x": 0, "y": 1, "yref": "container", "yanchor": "top"},
        margin={"l": 68, "r": 14, "t": 44, "b": 42},
        showlegend=True,
        clickanywhere=True,
    )
    trimmed = {"showlegend": False, "margin": {"l": 68, "r": 8, "t": 8, "b": 40}}
    figure["layout"]["meta"] |= {
        "in_a_card": {} if boundary else trimmed,
        "on_a_phone": {"margin": {"l": 62, "r": 4, "t": 20 if boundary else 4, "b": 38}},
    }
    return figure


def _bands(
    swept: Swept, span: float, theme: Theme
) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """A tinted, named band behind the curve wherever the lake does not simply settle."""
    alpha, critical = swept.alpha, swept.critical
    half = (alpha[1] - alpha[0]) / 2
    edges = np.append(alpha - half, alpha[-1] + half)
    if alpha[0] < critical < alpha[-1]:
        edges[np.searchsorted(alpha, critical)] = critical
    shapes, veils, labels, named = [], [], [], set()
    for outcome, run in groupby(range(len(alpha)), key=lambda i: str(swept.outcomes[i])):
        if outcome == Outcome.SETTLES:
            continue
        members = list(run)
        left, right = float(edges[members[0]]), float(edges[members[-1] + 1])
        name, colour = OUTCOMES[outcome]
        box = {"type": "rect", "x0": left, "x1": right, "yref": "y domain", "y0": 0, "y1": 1}
        style = {"fillcolor": translucent(colour, 0.25), "line": {"width": 0}, "layer": "below"}
        shapes.append(box | style | {"name": name, "showlegend": outcome not in named})
        named.add(outcome)
        if outcome == Outcome.COLLAPSE:
            veil = {"yref": "y2 domain", "fillcolor": translucent(theme.paper, 0.4)}
            veils.append(box | veil | {"line": {"width": 0}})
        if right - left > span * len(name) / 50:
            labels.append(draw.label(name, (left + right) / 2, 0.5, theme.text, yref="y domain"))
    return shapes + veils, labels
