"""The baseline and every rule, side by side."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.management.labels import measures_of, rule_names, style
from fishdash.figures.theme import Theme
from fishdash.model.numerics import Floats
from fishdash.scenario.management.comparison import Managed
from fishdash.tables.write import Columns


def over_time_figure(result: Managed, theme: Theme, key: str = "") -> Figure:
    managed = result.managed
    key = key or managed.view.plotted
    measure = measures_of(result)[key]
    values = managed.drawn_by_year(key) / measure.per
    caption = "" if np.isfinite(values).all() else "A line stops where there are no such fish."
    years = np.arange(values.shape[1], dtype=float)
    return rule_lines(result, theme, years, values, "Years from now", measure.title, caption)


def over_time_table(result: Managed) -> Columns:
    """Every measure, with a row for each rule and year."""
    managed, names = result.managed, rule_names(result)
    years = np.arange(len(managed.years))
    columns = {"Rule": np.repeat(names, len(years)), "Year": np.tile(years, len(names))}
    return columns | {
        measure.title: managed.by_year(key).ravel() / measure.per
        for key, measure in measures_of(result).items()
        if key not in ("spr", "spr_fails", "years")
    }


def rule_lines(
    result: Managed,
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
        data.append(draw.line(x, values, draw.chart_text(name), colour, width, dash))
    return draw.figure(
        theme,
        data,
        draw.bare_axis(x_title, hoverformat=".4~g"),
        draw.amount_axis(y_title),
        caption,
        hovermode="x unified",
        hoverlabel={"namelength": 40, "bgcolor": theme.paper},
        showlegend=True,
    )
