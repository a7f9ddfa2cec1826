"""Matrices as pictures: sensitivity, elasticity, the life-cycle graph and the eigenvalues."""

import numpy as np
from numpy.typing import NDArray

from fishdash.figures import draw
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.format import number
from fishdash.figures.matrix.growth import undefined
from fishdash.figures.theme import Theme
from fishdash.model.numerics import Floats
from fishdash.scenario.errors import shorten
from fishdash.scenario.matrix.result import MatrixResult
from fishdash.tables.matrix import square_table
from fishdash.tables.write import Columns

_MOST_ARROWS, _MOST_LABELLED = 300, 24


def sensitivity_figure(result: MatrixResult, theme: Theme) -> Figure:
    caption = (
        "The rise in λ for each unit added to a rate. Only rates above 0 are drawn; the "
        "CSV has all."
    )
    return _map(result, theme, "sensitivity", caption)


def elasticity_figure(result: MatrixResult, theme: Theme) -> Figure:
    caption = "The per cent rise in λ for a 1% rise in a rate. They sum to 1."
    return _map(result, theme, "elasticity", caption)


def sensitivity_table(result: MatrixResult) -> Columns:
    return _table(result, result.demography.sensitivity)


def elasticity_table(result: MatrixResult) -> Columns:
    return _table(result, result.demography.elasticity)


def matrix_table(result: MatrixResult) -> Columns:
    return _table(result, result.demography.matrix)


def _table(result: MatrixResult, matrix: Floats | None) -> Columns:
    if matrix is None:
        return {"stage": result.names}
    return square_table(result.names, matrix.tolist())


def _map(result: MatrixResult, theme: Theme, key: str, caption: str) -> Figure:
    if (values := getattr(result.demography, key)) is None:
        return undefined(result, theme, key)
    shown = np.where(result.demography.matrix > 0, values, np.nan)
    heat: Trace = {
        "type": "heatmap",
        "z": shown.clip(max=1e38).astype(np.float32),
        "zmin": 0,
        "colorscale": [(k / 3, colour) for k, colour in enumerate((theme.grid, *theme.heat[1:4]))],
        "colorbar": draw.colour_bar(key.title()),
        "hovertemplate": "From stage %{x} to stage %{y}: %{z:.4~g}<extra></extra>",
        "hoverongaps": False,
        "x0": 1,
        "y0": 1,
    }
    if len(shown) <= 12:
        heat["text"] = [[_cell_text(x) for x in row] for row in shown.tolist()]
        heat |= {"texttemplate": "%{text}", "textfont": {"size": 11}, "xgap": 2, "ygap": 2}
    ticks = draw.named_ticks(result.names, 12)
    ticks["tickvals"] = [each + 1 for each in ticks["tickvals"]]
    return draw.figure(
        theme,
        [heat],
        draw.axis("From", **ticks),
        draw.axis("To", autorange="reversed", **ticks),
        caption,
        margin={"l": 68, "r": 14, "t": 10, "b": 42},
    )


def _cell_text(value: float) -> str:
    if np.isnan(value):
        return ""
    return "&lt;0.001" if 0 < value < 0.001 else number(value, 2)


def eigenvalue_figure(result: MatrixResult, theme: Theme) -> Figure:
    values, growth = result.demography.spectrum.eigenvalues, result.demography.growth
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 121))
    hover = "%{x:.4~g} + %{y:.4~g} i<extra></extra>"
    others = values[1:]
    size = 9 if len(values) < 40 else 5
    data = [
        draw.guide(circle.real, circle.imag, "Size 1", theme.muted, 1, "dot"),
        draw.guide(growth * circle.real, growth * circle.imag, "Size λ", theme.warning, 1, "solid"),
        draw.points(
            others.real, others.imag, "Others", theme.accent, size=size, hovertemplate=hover
        ),
        draw.points([growth], [0], "λ", theme.warning, "diamond", 13, hovertemplate=hover),
    ]
    through_zero: draw.Axis = {"zeroline": True, "zerolinecolor": theme.grid, "showgrid": False}
    return draw.figure(
        theme,
        data,
        draw.axis("Real part", **through_zero),
        draw.axis("Imaginary part", scaleanchor="x", **through_zero),
        "The nearer another eigenvalue lies to λ's circle, the longer its waves last.",
    )


def eigenvalue_table(result: MatrixResult) -> Columns:
    values = result.demography.spectrum.eigenvalues
    return {"real": values.real, "imaginary": values.imag, "size": np.abs(values)}


def life_cycle_figure(result: MatrixResult, theme: Theme) -> Figure:
    """Stages in a row. Survival arches over it and births under it."""
    cycle, count = result.cycle, len(result.names)
    kinds = [
        ("Survival", cycle.survival, theme.accent, 1),
        ("Births", cycle.fecundity, theme.warning, -1),
    ]
    if result.is_whole:
        kinds = [
            ("Onward", np.tril(cycle.matrix), theme.accent, 1),
            ("Back", np.triu(cycle.matrix, 1), theme.warning, -1),
        ]
    total = np.count_nonzero(cycle.survival) + np.count_nonzero(cycle.fecundity)
    data, labels = [], []
    for name, matrix, colour, side in kinds:
        drawn = min(np.count_nonzero(matrix), _MOST_ARROWS)
        largest = np.argsort(-matrix, axis=None, kind="stable")[:drawn]
        links = [divmod(each, count) for each in largest.tolist()]
        if not links:
            continue
        arcs = np.array([_arc(source, to, side, count) for to, source in links])
        x, y = draw.end_to_end(arcs.real).round(3), draw.end_to_end(arcs.imag).round(3)
        width = 1.8 if count < 30 else 0.7
        dash = "solid" if side > 0 else "dash"
        data.append(draw.guide(x, y, name, colour, width, dash))
        if total <= _MOST_LABELLED:
            for (to, source), arc in zip(links, arcs.tolist(), strict=True):
                labels += _arrow(arc, matrix[to, source], source == to, colour, theme)
    names = [draw.chart_text(shorten(name, 14)) for name in result.names]
    colours, size = theme.ordered(count), max(4, min(24, 300 / count))
    nodes = draw.points(np.arange(count), np.zeros(count), "Stage", colours, size=size, text=names)
    data.append(nodes | {"showlegend": False, "hovertemplate": "%{text}<extra></extra>"})
    caption = (
        "" if total <= _MOST_LABELLED else "Survival runs to the right, and births to the left."
    )
    if total > 2 * _MOST_ARROWS:
        caption += f" Only the largest {_MOST_ARROWS} links of each kind are drawn."
    arches = np.triu(kinds[0][1], 1).any() or np.tril(kinds[0][1], -2).any()
    return draw.figure(
        theme,
        data,
        draw.axis("", range=[-0.5, count - 0.5], fixedrange=True, **draw.named_ticks(result.names)),
        {"visible": False, "range": [-1.25, 1.25 if arches else 0.7], "fixedrange": True},
        caption,
        annotations=labels,
        showlegend=True,
        margin={"l": 10, "r": 10, "t": 26, "b": 30},
    )


def _arrow(arc: list[complex], rate: float, loops: bool, colour: str, theme: Theme) -> list[Trace]:
    """A link's rate at its middle, and an arrowhead near its end."""
    middle, head, tail = arc[len(arc) // 2], arc[-4], arc[-6]
    raised = {"yshift": 10 if middle.imag == 0 or loops else 0, "bgcolor": theme.paper}
    start = {"ax": tail.real, "ay": tail.imag, "axref": "x", "ayref": "y"}
    style = {"showarrow": True, "arrowhead": 2, "arrowwidth": 1.6, "arrowcolor": colour}
    return [
        draw.label(number(rate), middle.real, middle.imag, theme.text) | raised,
        draw.label("", head.real, head.imag, colour) | start | style,
    ]


def _arc(source: int, to: int, side: int, count: int) -> NDArray[np.complex128]:
    """The points of a link, as complex numbers. The longer it is, the higher it arches."""
    turn = np.linspace(0, 1, 25)
    if source == to:
        return source - 0.16 * np.sin(2 * np.pi * turn) + 0.42j * side * np.sin(np.pi * turn) ** 2
    height = 0.0 if side > 0 and to == source + 1 else 0.2 + 0.85 * abs(to - source) / (count - 1)
    return source + (to - source) * turn + 1j * side * height * np.sin(np.pi * turn)
