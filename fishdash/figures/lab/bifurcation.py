"""The bifurcation diagram, and the run there and back."""

from typing import Any

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.length.branches import branches
from fishdash.figures.theme import Theme, series_style, translucent
from fishdash.model.lab.bifurcation import CYCLE_YEARS
from fishdash.scenario.length.result import LengthResult
from fishdash.tables.write import Columns


def diagram_figure(result: LengthResult, theme: Theme) -> Figure:
    diagram, grams = result.lab.diagram, result.units.grams
    if not diagram.equilibria.lake.size:
        return draw.blank(theme, "There is no equilibrium anywhere in this range.")
    data = _cycle_band(result, theme) + branches(diagram.values, diagram.equilibria, result, theme)
    for kind, name, symbol in (
        ("fold", "Fold", "diamond"),
        ("stability", "Cycles begin", "square"),
    ):
        if bifurcations := [each for each in diagram.bifurcations if each.kind == kind]:
            x = [each.value for each in bifurcations]
            y = [each.biomass / grams for each in bifurcations]
            data.append(draw.points(x, y, name, theme.text, symbol, hovertemplate="%{x:.6~g}"))
    caption = "Where no line is drawn, the lake has no equilibrium."
    if not np.isnan(diagram.cycle_range).all():
        caption = f"The band is the range of the swings after {CYCLE_YEARS * 2 // 3:,} years."
    return _over_parameter(result, theme, data, caption)


def journey_figure(result: LengthResult, theme: Theme) -> Figure:
    values, biomass = result.lab.hysteresis_run
    if result.view.branch_scale == "log":
        bottom = biomass[biomass > 0].min(initial=1e300) / 10 if biomass.any() else 1.0
        biomass = np.where(biomass > 0, biomass, bottom)
    data = []
    ways = ("Raising it", "triangle-right"), ("Lowering it again", "triangle-left")
    for way, (name, symbol) in enumerate(ways):
        colour, dash = series_style(way)
        marker = {"symbol": symbol, "size": 11, "maxdisplayed": 9}
        line = draw.line(values, biomass[way] / result.units.grams, name, colour, 2.5, dash)
        data.append(line | {"mode": "lines+markers", "marker": marker})
    caption = (
        f"The lake spends {result.lab.bifurcation.years:,} years at each value. An empty one is "
        "drawn at the bottom, and given one fish to start again. A runaway is cut off."
    )
    return _over_parameter(result, theme, data, caption)


def diagram_table(result: LengthResult) -> Columns:
    diagram, unit = result.lab.diagram, result.units.mass
    solved = diagram.equilibria
    low, high = diagram.cycle_range[solved.lake].T / result.units.grams
    return {
        result.lab.bifurcation.parameter: diagram.values[solved.lake],
        f"equilibrium ({unit})": solved.biomass / result.units.grams,
        "stable": solved.stable,
        "multiplier": solved.multiplier,
        f"cycle's low ({unit})": low,
        f"cycle's high ({unit})": high,
    }


def journey_table(result: LengthResult) -> Columns:
    values, biomass = result.lab.hysteresis_run
    up, down = biomass / result.units.grams
    parameter, unit = result.lab.bifurcation.parameter, result.units.mass
    return {parameter: values, f"raising ({unit})": up, f"lowering ({unit})": down}


def _cycle_band(result: LengthResult, theme: Theme) -> list[Trace]:
    diagram = result.lab.diagram
    rows = np.flatnonzero(~np.isnan(diagram.cycle_range[:, 0]))
    if not rows.size:
        return []
    runs = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
    low, high = diagram.cycle_range.T
    x = draw.end_to_end(np.append(diagram.values[run], diagram.values[run[::-1]]) for run in runs)
    y = draw.end_to_end(np.append(low[run], high[run[::-1]]) for run in runs) / result.units.grams
    fill = {"fill": "toself", "fillcolor": translucent(theme.warning, 0.18), "hoverinfo": "skip"}
    return [draw.line(x, y, "Range of the cycle", theme.warning, 0, "solid", **fill)]


def _over_parameter(result: LengthResult, theme: Theme, data: list[Trace], caption: str) -> Figure:
    lab = result.lab
    parameter = result.scenario.parameters()[lab.bifurcation.parameter]
    place = np.log10 if lab.in_logs else np.float64
    marks: dict[str, Any] = {}
    if lab.values[0] <= parameter.now <= lab.values[-1]:
        x = float(place(parameter.now))
        now = draw.label("Now", x, 0, theme.muted, yref="paper", bgcolor=theme.paper)
        rule = draw.vertical_rule(parameter.now, theme.muted, width=1)
        marks = {"shapes": [rule], "annotations": [now]}
    span = [float(place(end)) for end in lab.values[[0, -1]]]
    return draw.figure(
        theme,
        data,
        draw.axis(parameter.name, "log" if lab.in_logs else "linear", range=span),
        draw.axis(f"Biomass ({result.units.mass})", result.view.branch_scale, rangemode="tozero"),
        caption,
        showlegend=True,
        **marks,
    )
