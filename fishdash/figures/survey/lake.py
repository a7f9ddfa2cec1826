"""The fitted lake against what was seen, and how it hangs on the shortest length trusted."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.format import size
from fishdash.figures.survey.fish import band, bars, growth_curve
from fishdash.figures.theme import Theme, translucent
from fishdash.scenario.survey.result import SurveyResult
from fishdash.scenario.survey.summary import Summary
from fishdash.scenario.units import Units
from fishdash.tables.write import Columns

NO_LAKE = "No lake could be fitted."


def _gear_range(summary: Summary, units: Units, theme: Theme) -> list[dict[str, object]]:
    """The shortest length trusted, within the range that it is varied over."""
    here, low, high = (each / units.mm for each in summary.estimate("sampled_from"))
    shade = {"type": "rect", "x0": low, "x1": high, "yref": "paper", "y0": 0, "y1": 1}
    shade |= {"fillcolor": translucent(theme.warning, 0.1), "line": {"width": 0}, "layer": "below"}
    return [shade, draw.vertical_rule(here, theme.warning)]


def lengths_figure(summary: Summary, units: Units, theme: Theme) -> Figure:
    if not (series := summary.series.get("lake_lengths")):
        return draw.blank(theme, NO_LAKE)
    shortest = summary.estimate("sampled_from").value
    x, seen, fitted = map(series.column, ("x", "y", "fitted"))
    trusted, across = x >= shortest, x / units.mm
    strong, faint = translucent(theme.accent, 0.6), translucent(theme.muted, 0.3)
    colours = [strong if each else faint for each in trusted]
    joined, all_sizes = ~np.append(False, trusted[:-1]), "If the gear caught all sizes"
    data = [
        bars(series, units, "Caught", colours) | {"showlegend": False},
        draw.line(across[trusted], fitted[trusted], "Fitted", theme.text, hoverinfo="skip"),
        draw.guide(across[joined], fitted[joined], all_sizes, theme.text, 1.5, "dot"),
    ]
    top = 1.25 * np.nanmax([*seen, *fitted[trusted], 1])
    return draw.figure(
        theme,
        data,
        draw.bare_axis(f"Length ({units.length})"),
        draw.axis("Fish", range=[0, top]),
        f"Bars are the fish caught. Lengths are trusted from the orange line, at "
        f"{size(shortest, units)}, and the interval lets it move within the shading.",
        shapes=_gear_range(summary, units, theme),
        bargap=0.08,
        showlegend=True,
        clickanywhere=True,
    )


def growth_figure(summary: Summary, units: Units, theme: Theme) -> Figure:
    if not (series := summary.series.get("lake_growth")):
        return draw.blank(theme, NO_LAKE)
    ages, season = np.linspace(series.x[0], series.x[-1], 60), summary.estimate("season").value
    curve = growth_curve(summary, ages + np.nan_to_num(season), "lake_") / units.mm
    data = [
        draw.points(series.x, series.column("y") / units.mm, "Aged fish", theme.accent, size=8),
        draw.points(
            series.x, series.column("fitted") / units.mm, "Fitted", theme.text, "circle-open", 12
        ),
        draw.guide(ages, curve, "The lake's growth", theme.text, 1.5, "solid"),
    ]
    return draw.figure(
        theme,
        data,
        draw.bare_axis("Age (years)"),
        draw.amount_axis(f"Mean length ({units.length})"),
        "In a good fit, each dot sits in its ring. Both may leave the line, since gear, anglers "
        "and the choice of fish to age all pick by size.",
        showlegend=True,
    )


def gear_figure(result: SurveyResult, theme: Theme) -> Figure:
    if not result.lake:
        return draw.blank(theme, NO_LAKE)
    x, rate, low, high = gear_table(result).values()
    data = [
        *band(x, (low, high), theme.accent),
        draw.line(x, rate, "Capture rate", theme.accent, 2.5),
    ]
    if result.truth:
        truth = [100 * result.truth.baseline.capture_rate] * 2
        data.append(draw.guide(x[[0, -1]], truth, "The truth", theme.text))
    return draw.figure(
        theme,
        data,
        draw.bare_axis(f"Shortest length trusted ({result.units.length})", hoverformat=".3~g"),
        draw.axis("Capture rate (%)", rangemode="tozero", hoverformat=".0f"),
        "Where the curve is level, the choice of length no longer matters. Trusting sizes that "
        "the gear misses makes fishing seem lighter. The band is the sampling error alone.",
        shapes=_gear_range(result.summary, result.units, theme),
        showlegend=True,
    )


def gear_table(result: SurveyResult) -> Columns:
    lengths, found = result.lake.gear_scan if result.lake else (np.zeros(0), [])
    rate, low, high = 100 * np.reshape(found, (-1, 3)).T
    return {
        f"Shortest length trusted ({result.units.length})": lengths / result.units.mm,
        "Capture rate (%)": rate,
        "90% interval: from": low,
        "90% interval: to": high,
    }
