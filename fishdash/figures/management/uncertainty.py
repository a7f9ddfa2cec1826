"""Bands of random runs."""

from typing import Any

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.management.labels import measures_of, rule_names, style
from fishdash.figures.theme import Theme, translucent
from fishdash.model.management.uncertainty import BANDED, QUANTILES
from fishdash.scenario.management.comparison import Managed
from fishdash.tables.write import Columns


def fewer_runs(result: Managed) -> str:
    summary, asked = result.managed.odds.runs_so_far, result.managed.random.runs
    if summary is None or result.managed.odds.uncertainty.ready():
        return ""
    return f"This is a first look, from {summary['runs']:,} runs. Press Run for all {asked:,}."


def uncertainty_figure(result: Managed, theme: Theme) -> Figure:
    managed, key = result.managed, result.managed.view.studied
    if (summary := managed.odds.runs_so_far) is None:
        return draw.blank(theme, "Press Run to make these runs.")
    measure, names = measures_of(result)[key], rule_names(result)
    years = np.arange(len(summary["rules"][0]["biomass"][0]))
    data = []
    for row in sorted({0, managed.chosen}):
        low, middle, high = np.array(summary["rules"][row][key], dtype=float) / measure.per
        colour, dash = style(row, theme)
        edge: dict[str, Any] = {"showlegend": False, "legendgroup": str(row)}
        data += [
            draw.line(years, low, "5%", colour, 0, **edge),
            draw.line(
                years,
                high,
                "95%",
                colour,
                0,
                fill="tonexty",
                fillcolor=translucent(colour, 0.2),
                **edge,
            ),
            draw.line(
                years, middle, draw.chart_text(names[row]), colour, 2.5, dash, legendgroup=str(row)
            ),
        ]
    return draw.figure(
        theme,
        data,
        draw.bare_axis("Years from now"),
        draw.amount_axis(measure.title),
        f"{fewer_runs(result)} Lines are the middle run. Nine runs in ten lie within a band in "
        "any one year.".strip(),
        hovermode="x unified",
        showlegend=True,
    )


def uncertainty_table(result: Managed) -> Columns:
    if (summary := result.managed.odds.runs_so_far) is None:
        return {"Rule": []}
    names, years = rule_names(result), np.arange(len(summary["rules"][0]["biomass"][0]))
    columns = {
        "Rule": np.repeat(names, len(years)),
        "Year": np.tile(years, len(names)),
    }
    if fewer_runs(result):
        columns["Runs so far"] = np.full(len(columns["Year"]), summary["runs"])
    for key in BANDED:
        measure = measures_of(result)[key]
        bands = (
            np.hstack([np.array(rule[key], dtype=float) for rule in summary["rules"]]) / measure.per
        )
        columns |= {
            f"{measure.title}, {q:.0%}": band for q, band in zip(QUANTILES, bands, strict=True)
        }
    return columns
