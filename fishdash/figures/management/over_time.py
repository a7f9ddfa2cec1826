"""The baseline and every rule, side by side."""

from typing import Any

import numpy as np

from fishdash.figures.base import Figure, axis, chart_text, figure, line
from fishdash.figures.management.labels import measures, rule_names, style
from fishdash.figures.theme import Theme
from fishdash.model.numerics import Floats
from fishdash.scenario.length.result import LengthResult
from fishdash.tables.write import Columns


def over_time_figure(result: LengthResult, theme: Theme, key: str = "") -> Figure:
    key = key or result.view.plotted
    measure = measures(result.units)[key]
    values = result.managed.projection[1][key] / measure.per
    caption = "" if np.isfinite(values).all() else "A line stops where there are no such fish."
    years = np.arange(values.shape[1], dtype=float)
    return _lines(result, theme, years, values, "Years from now", measure.title, caption)


def over_time_table(result: LengthResult) -> Columns:
    """Every measure, with a row for each rule and year."""
    run, names = result.managed.projection[1], rule_names(result)
    years = np.arange(result.scenario.horizon + 1)
    columns = {"Rule": np.repeat(names, len(years)), "Year": np.tile(years, len(names))}
    return columns | {
        measure.title: run[key].ravel() / measure.per
        for key, measure in measures(result.units).items()
        if key in run
    }


def sizes_figure(result: LengthResult, theme: Theme) -> Figure:
    units, lake = result.units, result.lake
    biomass = result.managed.prospects.population[:, 1:] * lake.weight[1:] / units.grams
    titles = f"Length of class ({units.length})", f"Biomass of class ({units.mass})"
    stops = any(rule.years for rule in result.managed.rules)
    caption = "For a rule that stops, these are the sizes at its end." if stops else ""
    drawn = _lines(result, theme, lake.length[1:] / units.mm, biomass, *titles, caption)
    for trace in drawn["data"]:
        trace["mode"] = "lines+markers" if lake.classes <= 30 else "lines"
    return drawn


def sizes_table(result: LengthResult) -> Columns:
    units, lake = result.units, result.lake
    columns: dict[str, Any] = {
        "Class": np.arange(lake.classes),
        f"Length ({units.length})": lake.length / units.mm,
    }
    for name, fish in zip(rule_names(result), result.managed.prospects.population, strict=True):
        columns |= {
            f"Fish: {name}": fish,
            f"Biomass ({units.mass}): {name}": fish * lake.weight / units.grams,
        }
    return columns


def _lines(
    result: LengthResult,
    theme: Theme,
    x: Floats,
    rows: Floats,
    x_title: str,
    y_title: str,
    caption: str,
) -> Figure:
    data = []
    for row, (name, values) in enumerate(zip(rule_names(result), rows, strict=True)):
        colour, dash = style(row, theme)
        width = 3 if row == result.managed.chosen else 1.8
        data.append(line(x, values, chart_text(name), colour, width, dash))
    return figure(
        theme,
        data,
        caption,
        xaxis=axis(theme, x_title, showgrid=False, hoverformat=".4~g"),
        yaxis=axis(theme, y_title, rangemode="tozero", hoverformat=",.4~g"),
        hovermode="x unified",
        hoverlabel={"namelength": 40, "bgcolor": theme.paper},
        showlegend=True,
    )
