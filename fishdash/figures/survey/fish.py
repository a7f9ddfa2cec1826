"""The six conventional charts. Each takes any further traces to draw `behind` its own."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.format import number, per_cent
from fishdash.figures.survey.intervals import fish_grams, said, shown_as, with_bars
from fishdash.figures.theme import Theme, translucent
from fishdash.model.curves import logistic, von_bertalanffy
from fishdash.model.numerics import Floats
from fishdash.scenario.species import CLASSES
from fishdash.scenario.survey.summary import Series, SeriesKey, Summary
from fishdash.scenario.units import Units
from fishdash.tables.write import Columns

Behind = Sequence[Trace]

_MARGIN = {"l": 52, "r": 10, "t": 10, "b": 40}


def _figure(
    theme: Theme, data: list[Trace], x: str, y: draw.Axis, caption: str, **more: Any
) -> Figure:
    across = draw.bare_axis(x, hoverformat=".4~g")
    return draw.figure(theme, data, across, y, caption, margin=_MARGIN, showlegend=False, **more)


def _why(summary: Summary, key: str) -> str:
    return f"No estimate, since {summary.lacking.get(key, 'the survey lacks it')}."


def _along(series: Series) -> Floats:
    return np.linspace(series.x[0], series.x[-1], 60)


def _means(x: Floats, y: Floats, theme: Theme, size: float = 7, name: str = "Mean") -> Trace:
    return draw.points(x, y, name, theme.accent, size=size)


def _curve(x: Floats, y: Floats, theme: Theme, name: str = "Curve") -> Trace:
    return draw.guide(x, y, name, theme.accent, 2, "solid")


def bars(series: Series, units: Units, name: str, colour: str | list[str]) -> Trace:
    """Of fish by length."""
    x, hover = series.column("x") / units.mm, f"About %{{x:.4~g}} {units.length}: %{{y:,.4~g}}"
    trace = {"type": "bar", "x": x, "y": series.column("y"), "name": name}
    return trace | {"marker": {"color": colour}, "hovertemplate": hover + "<extra></extra>"}


def _lengths(
    summary: Summary, series: Series, units: Units, theme: Theme, behind: Behind
) -> Figure:
    marks = {
        key[0].upper(): at / units.mm
        for key in CLASSES
        if (at := summary.estimate(f"{key}_length").value) < 1.15 * series.x[-1]
    }
    found = [
        f"{shown_as(units)[key].name} {said(summary, key, units)}"
        for key in ("psd_quality", "psd_preferred", "psd_memorable")
        if key in summary.estimates
    ]
    named = "S, Q, P and M are stock, quality, preferred and memorable length."
    caption = (
        f"{', '.join(found)}. {named}" if found else _why(summary, "psd").replace("estimate", "PSD")
    )
    return _figure(
        theme,
        [bars(series, units, "Fish", theme.accent)],
        f"Length ({units.length})",
        draw.axis("Fish", range=[0, 1.14 * np.nanmax(series.column("y"), initial=1)]),
        caption,
        bargap=0.08,
        shapes=[draw.vertical_rule(at, theme.muted, "dot", 1) for at in marks.values()],
        annotations=[
            draw.label(name, at, 1, theme.text, yref="paper", xshift=7, yanchor="top")
            for name, at in marks.items()
        ],
    )


def _condition(
    summary: Summary, series: Series, units: Units, theme: Theme, behind: Behind
) -> Figure:
    x = series.column("x") / units.mm
    means = with_bars(_means(x, series.column("y"), theme), series)
    standard = draw.guide(x[[0, -1]], [100, 100], "Standard", theme.muted)
    caption = (
        f"Mean {said(summary, 'relative_weight', units)}. At 100, a fish has its species' "
        "standard weight, which is that of a plump fish."
    )
    y = draw.axis("Relative weight", hoverformat=".0f")
    return _figure(theme, [*behind, standard, means], f"Length ({units.length})", y, caption)


def growth_curve(summary: Summary, ages: Floats, prefix: str = "") -> Floats:
    return von_bertalanffy(ages, *(summary.estimate(prefix + k).value for k in ("linf", "k", "t0")))


def _growth(summary: Summary, series: Series, units: Units, theme: Theme, behind: Behind) -> Figure:
    data = [*behind, _means(series.column("x"), series.column("y") / units.mm, theme)]
    caption = _why(summary, "growth")
    if "linf" in summary.estimates:
        curve = growth_curve(summary, _along(series)) / units.mm
        data.append(_curve(_along(series), curve, theme))
        linf, k, t0 = (said(summary, key, units) for key in ("linf", "k", "t0"))
        caption = f"L∞ {linf}, K {k}, t₀ {t0}, from {summary.aged:,} aged fish."
    return _figure(
        theme, data, "Age (years)", draw.amount_axis(f"Length ({units.length})"), caption
    )


def _weight(summary: Summary, series: Series, units: Units, theme: Theme, behind: Behind) -> Figure:
    per, x = fish_grams(units), _along(series)
    means = _means(series.column("x") / units.mm, series.column("y") / per, theme, 6)
    data, caption = [*behind, means], _why(summary, "weight")
    if "b" in summary.estimates:
        intercept, b = (summary.estimate(key).value for key in ("log10_a", "b"))
        curve = 10 ** np.clip(intercept + b * np.log10(np.maximum(x, 1)), -9, 9) / per
        data.append(_curve(x / units.mm, curve, theme))
        own = intercept + b * math.log10(units.mm) - math.log10(per)
        caption = (
            f"Slope b {said(summary, 'b', units)}, and log₁₀ a {number(own, 4)} for "
            f"{units.fish_mass} and {units.length}, from {summary.weighed:,} fish."
        )
    y = draw.amount_axis(f"Weight ({units.fish_mass})")
    return _figure(theme, data, f"Length ({units.length})", y, caption)


def _maturity(
    summary: Summary, series: Series, units: Units, theme: Theme, behind: Behind
) -> Figure:
    seen = _means(series.column("x") / units.mm, 100 * series.column("y"), theme, 6, "Seen")
    data, caption = [with_bars(seen, series, 100)], _why(summary, "maturity")
    half, most = (summary.estimate(key).value for key in ("l50", "l95"))
    if most > half:
        curve = 100 * logistic(_along(series), half, most - half)
        data.append(_curve(_along(series) / units.mm, curve, theme))
        caption = (
            f"Half are mature at {said(summary, 'l50', units)}, and 95% at "
            f"{said(summary, 'l95', units)}, from {summary.staged:,} fish."
        )
    y = draw.axis("Mature (%)", range=[-4, 104], hoverformat=".0f")
    return _figure(theme, data, f"Length ({units.length})", y, caption)


def _ages(summary: Summary, series: Series, units: Units, theme: Theme, behind: Behind) -> Figure:
    ages, fish = series.column("x"), series.column("y")
    key = next((each for each in ("chapman_robson", "regression") if each in summary.estimates), "")
    numbers, first, last = summary.estimate(f"{key}_ages")
    used = (ages >= first) & (ages <= last)
    data = [
        draw.points(ages[~used], fish[~used], "Not used", theme.muted, "circle-open", 7),
        draw.points(ages[used], fish[used], "Used", theme.accent, size=8),
    ]
    caption = _why(summary, "mortality.regression")
    if used.any():
        z = max(summary.estimate(key).value, -1)
        x = np.array([first, min(last, first + math.log(max(2 * numbers, 1)) / max(z, 1e-9))])
        data.append(_curve(x, numbers * np.exp(-z * (x - first)), theme, "Z"))
        method = "Chapman-Robson" if key == "chapman_robson" else "regression"
        dying = f": {per_cent(-math.expm1(-z))} die in a year" if z > 0 else ""
        caption = (
            f"Z {said(summary, key, units)} by {method}, over ages {first:g} to {last:g}{dying}."
        )
        if key != "regression" and "regression" in summary.estimates:
            caption += f" A regression gives {said(summary, 'regression', units)}."
    y = draw.axis("Fish (log scale)", "log", hoverformat=",.3~g")
    return _figure(theme, data, "Age (years)", y, caption)


_Draw = Callable[[Summary, Series, Units, Theme, Behind], Figure]
CHARTS: dict[SeriesKey, tuple[str, str, _Draw]] = {
    "lengths": ("Lengths and PSD", "psd", _lengths),
    "growth": ("Growth", "growth", _growth),
    "ages": ("Catch curve", "ages", _ages),
    "condition": ("Condition", "relative_weight", _condition),
    "weight": ("Weight at length", "weight", _weight),
    "maturity": ("Maturity", "maturity", _maturity),
}
"""Each one's title, the result that it shows, and how it is drawn."""


def survey_figure(
    key: SeriesKey, summary: Summary, units: Units, theme: Theme, behind: Behind = ()
) -> Figure:
    _, shows, drawn = CHARTS[key]
    if key not in summary.series:
        return draw.blank(theme, _why(summary, shows))
    return drawn(summary, summary.series[key], units, theme, behind)


def survey_table(key: SeriesKey, summary: Summary, units: Units) -> Columns:
    length = f"Length ({units.length})", units.mm
    across, up = {
        "lengths": (length, ("Fish", 1)),
        "growth": (("Age", 1), (f"Mean length ({units.length})", units.mm)),
        "ages": (("Age", 1), ("Fish", 1)),
        "condition": (length, ("Mean relative weight", 1)),
        "weight": (length, (f"Mean weight ({units.fish_mass})", fish_grams(units))),
        "maturity": (length, ("Share mature", 1)),
    }[key.removeprefix("lake_")]
    if not (series := summary.series.get(key)):
        return {across[0]: [], up[0]: []}
    more = {"low": "90% interval: from", "high": "90% interval: to", "fitted": "Fitted"}
    return {across[0]: series.column("x") / across[1], up[0]: series.column("y") / up[1]} | {
        name: series.column(part) / up[1] for part, name in more.items() if getattr(series, part)
    }


def band(x: Floats, ends: Iterable[Floats], colour: str) -> list[Trace]:
    """The shading between the two ends of an interval."""
    low, high = (draw.guide(x, end, "", colour, 0, showlegend=False) for end in ends)
    fill = {"fill": "tonexty", "fillcolor": translucent(colour, 0.18)}
    return [low, high | fill | {"name": "90% interval"}]
