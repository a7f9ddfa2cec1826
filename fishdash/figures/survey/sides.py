"""Two years, sexes or gears side by side."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.survey.fish import band, growth_curve, survey_table
from fishdash.figures.survey.intervals import with_bars
from fishdash.figures.theme import Theme, series_style
from fishdash.scenario.errors import shorten
from fishdash.scenario.survey.result import SurveyResult
from fishdash.scenario.survey.summary import SeriesKey
from fishdash.tables.write import Columns

_SYMBOLS = "circle", "diamond"
COMPARED: tuple[SeriesKey, ...] = "lengths", "growth", "condition"


def chart_key(key: SeriesKey) -> str:
    return f"two-{key}"


def sides_figure(key: SeriesKey, result: SurveyResult, theme: Theme) -> Figure:
    units, data = result.units, []
    for index, (side, findings) in enumerate(result.compared[1].items()):
        if not (series := findings.summary.series.get(key)):
            continue
        (colour, dash), name = series_style(index), draw.chart_text(shorten(side, 24))
        x, y = series.column("x"), series.column("y")
        if key == "lengths":
            steps = draw.line(x / units.mm, 100 * y / y.sum(), name, colour, 2.5, dash)
            steps["line"]["shape"] = "hvh"
            data.append(steps)
        elif key == "growth":
            if growth := findings.growth:
                curve = growth_curve(findings.summary, growth.ages) / units.mm
                data += band(growth.ages, growth.band / units.mm, colour)
                data.append(draw.guide(growth.ages, curve, name, colour, 2, dash, showlegend=False))
            data.append(draw.points(x, y / units.mm, name, colour, _SYMBOLS[index], 7))
        else:
            means = draw.points(x / units.mm, y, name, colour, _SYMBOLS[index], 7)
            data.append(with_bars(means, series))
    if not data:
        return draw.blank(theme, "There are no two groups of fish that have this.")
    length = f"Length ({units.length})"
    across, up = {
        "lengths": (length, draw.amount_axis("Share of the fish (%)")),
        "growth": ("Age (years)", draw.amount_axis(length)),
        "condition": (length, draw.axis("Relative weight", hoverformat=".0f")),
    }[key]
    legend = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"}
    margin = {"l": 52, "r": 10, "t": 26, "b": 40}
    return draw.figure(
        theme, data, draw.bare_axis(across), up, margin=margin, legend=legend, showlegend=True
    )


def sides_table(key: SeriesKey, result: SurveyResult) -> Columns:
    heading, sides = result.compared
    tables = {side: survey_table(key, each.summary, result.units) for side, each in sides.items()}
    names = list(survey_table(key, result.findings.summary, result.units))[:2]
    groups = [side for side, table in tables.items() for _ in table[names[0]]]
    return {f"Group ({heading})": groups} | {
        name: np.concatenate([[], *(table[name] for table in tables.values())]) for name in names
    }
