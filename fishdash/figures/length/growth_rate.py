"""ρ(A_p) against p: how fast numbers would change if crowding stood still."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.format import mass
from fishdash.figures.theme import Theme
from fishdash.model.length.radius import spectral_radius
from fishdash.model.numerics import Floats
from fishdash.scenario.length.result import LengthResult
from fishdash.tables.write import Columns

_LOG_BELOW = 0.05


def growth_rate_figure(result: LengthResult, theme: Theme) -> Figure:
    p, rho = _curve(result)
    log = p[0] > 0
    hover = "p = %{x:.3~g}: ρ = %{y:.5f}<extra></extra>"
    data = [
        draw.level(p, 1, "", theme.muted, 1, "solid") | {"showlegend": False},
        draw.line(p, rho, "ρ", theme.accent, 2.5, hovertemplate=hover, showlegend=False),
    ]
    for stable, name, colour, symbol in (
        (True, "Stable equilibrium", theme.text, "circle"),
        (False, "Unstable equilibrium", theme.warning, "circle-open"),
    ):
        if chosen := [each for each in result.analysis.equilibria if each.stable is stable]:
            x = [each.p for each in chosen]
            sides = ["top left" if each.restoring else "bottom left" for each in chosen]
            marks = draw.points(x, [1] * len(x), name, colour, symbol, 12)
            marks |= {
                "mode": "markers+text",
                "text": [mass(each.biomass, result.units) for each in chosen],
                "textposition": sides,
                "hovertemplate": "%{text} at p = %{x:.4~g}<extra></extra>",
            }
            data.append(marks)

    low, high = min(rho.min(), 1.0), max(rho.max(), 1.0)
    pad = 0.16 * (high - low) + 1e-9
    edge = {"xref": "paper", "yref": "paper"}
    corner = edge | {"xanchor": "left", "bgcolor": theme.paper}
    below = edge | {"yanchor": "top", "yshift": -42}
    labels = [
        draw.label("Above 1, numbers rise", 0.02, 1, theme.muted, yanchor="top", **corner),
        draw.label("Below 1, they fall", 0.02, 0, theme.muted, yanchor="bottom", **corner),
        draw.label("← Packed lake", 0, 0, theme.text, xanchor="left", **below),
        draw.label("Empty lake →", 1, 0, theme.text, xanchor="right", **below),
    ]
    x_title = "Chance of growing a class in a year, p" + (" (log scale)" if log else "")
    x_range = [float(np.log10(p[0])), 0] if log else [0, 1]
    return draw.figure(
        theme,
        data,
        draw.axis(x_title, "log" if log else "linear", range=x_range, dtick=1 if log else None),
        draw.axis("Yearly increase, ρ(Aₚ)", range=[low - pad, high + pad]),
        "Where numbers rise, the lake fills and moves left. Where they fall, it moves right.",
        annotations=labels,
        showlegend=True,
        margin={"l": 68, "r": 20, "t": 26, "b": 64},
    )


def growth_rate_table(result: LengthResult) -> Columns:
    p, rho = _curve(result)
    kinds = {each.p: "stable" if each.stable else "unstable" for each in result.analysis.equilibria}
    return {"p": p, "spectral radius": rho, "equilibrium": [kinds.get(each, "") for each in p]}


def _curve(result: LengthResult) -> tuple[Floats, Floats]:
    """The curve through every equilibrium; spaced for a log axis if one of them needs that."""
    lake = result.lake
    roots = np.array([each.p for each in result.analysis.equilibria])
    least = roots.min(initial=1.0)
    p = np.geomspace(least / 10, 1, 160) if least < _LOG_BELOW else np.linspace(0, 1, 161)
    p = np.union1d(p, roots)
    return p, spectral_radius(np.tile(lake.survival, (len(p), 1)), lake.fecundity, p)
