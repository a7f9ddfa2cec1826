"""Catch per effort, PSD and relative weight by year."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.survey.intervals import with_bars
from fishdash.figures.theme import Theme, series_style
from fishdash.model.survey.estimate import Estimate
from fishdash.scenario.errors import shorten
from fishdash.scenario.survey.catches import MEASURES
from fishdash.scenario.survey.result import SurveyResult
from fishdash.scenario.survey.summary import Series
from fishdash.tables.write import Columns

_SYMBOLS = "circle", "diamond", "square", "triangle-up"
_APART = 0.5
"""The share of a year over which the gears' points are spread, so that no bar hides another."""
_NEEDS = {
    "cpue": "a column that names each net or run",
    "psd": "the species' size classes, and the lengths of the whole catch",
    "relative_weight": "weights, and the species' standard weight",
}


def _by_gear(key: str, result: SurveyResult) -> dict[str, dict[float, Estimate]]:
    found = {
        gear: {year: each.shown[key] for year, each in years.items() if key in each.measures}
        for gear, years in result.catches.by_year.items()
    }
    return {gear: years for gear, years in found.items() if years}


def chart_key(measure: str) -> str:
    return f"yearly-{measure.replace('_', '-')}"


def what_is_missing(result: SurveyResult) -> dict[str, str]:
    """For each measure that no year has, a sentence on what it needs."""
    return {
        key: f"{name} by year needs {_NEEDS[key]}."
        for key, name in MEASURES.items()
        if not _by_gear(key, result)
    }


def years_figure(key: str, result: SurveyResult, theme: Theme) -> Figure:
    if not result.catches.by_year:
        return draw.blank(theme, "The survey does not have two years.")
    if not (gears := _by_gear(key, result)):
        return draw.blank(theme, f"This needs {_NEEDS[key]}.")
    data = []
    for index, (gear, years) in enumerate(gears.items()):
        y, low, high = np.array(list(years.values())).T
        series = Series.of(x=years, y=y, low=low, high=high)
        name, colour = draw.chart_text(shorten(gear, 24)) or MEASURES[key], series_style(index)[0]
        x = series.column("x") + _APART * (index - (len(gears) - 1) / 2) / len(gears)
        dots = draw.points(x, y, name, colour, _SYMBOLS[index % len(_SYMBOLS)], 8)
        data.append(with_bars(dots, series))
    seen = [year for years in gears.values() for year in years]
    across = draw.bare_axis(
        "Year", tickformat="d", hoverformat="d", dtick=1 + int(np.ptp(seen)) // 6
    )
    up = {
        "cpue": draw.amount_axis(f"Fish per {result.catches.unit.name}"),
        "psd": draw.axis("PSD (%)", range=[-3, 103], hoverformat=".0f"),
        "relative_weight": draw.axis("Relative weight (%)", hoverformat=".0f"),
    }[key]
    legend = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"}
    margin = {"l": 52, "r": 10, "t": 10 if "" in gears else 26, "b": 40}
    caption = "Bars are 90% intervals."
    return draw.figure(
        theme, data, across, up, caption, margin=margin, legend=legend, showlegend="" not in gears
    )


def years_table(key: str, result: SurveyResult) -> Columns:
    gears = _by_gear(key, result)
    rows = [(gear, int(year), *each) for gear in gears for year, each in gears[gear].items()]
    measure = f"Fish per {result.catches.unit.name}" if key == "cpue" else MEASURES[key]
    names = "Gear", "Year", measure, "90% interval: from", "90% interval: to"
    return {name: [row[k] for row in rows] for k, name in enumerate(names) if k or "" not in gears}
