"""The years after a change to survival, as a percentage of today."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.management.labels import measures_of, rule_names
from fishdash.figures.management.over_time import rule_lines
from fishdash.figures.theme import Theme, translucent
from fishdash.model.fishery.outlook import FOLLOWED
from fishdash.model.management.over_time import by_year
from fishdash.model.management.uncertainty import QUANTILES
from fishdash.model.numerics import Floats, ratio
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.tables.write import Columns

_NONE_TODAY = "There is none of that today, so there is nothing to measure a change against."


def trajectory_figure(result: FisheryResult, theme: Theme) -> Figure:
    """Under today's rule, with bands over the plausible lakes."""
    outlook, years = result.outlook, _years(result)
    values = _per_cent(outlook.under(0).by_year[result.view.followed], result)
    if not (outlook.count and outlook.draws.varied):
        return _trajectory(result, theme, values[-1], [], "Under today's rule, in one lake only.")
    bands: list[Trace] = []
    for name, ends in (
        ("9 in 10 plausible lakes", (0.05, 0.95)),
        ("Half of the lakes", (0.25, 0.75)),
    ):
        low, high = np.quantile(outlook.drawn(values), ends, axis=0)
        fill = {"fill": "tonexty", "fillcolor": translucent(theme.accent, 0.3 if bands else 0.16)}
        bands += [
            draw.guide(years, low, "", theme.accent, 0, showlegend=False),
            draw.guide(years, high, name, theme.accent, 0, **fill),
        ]
    return _trajectory(result, theme, values[-1], bands, "")


def quick_trajectory_figure(result: FisheryResult, theme: Theme) -> Figure:
    """The lake as entered alone, which can follow a drag."""
    return _trajectory(result, theme, _as_entered(result, result.view.followed, 1)[0], [], "")


def _trajectory(
    result: FisheryResult, theme: Theme, entered: Floats, bands: list[Trace], note: str
) -> Figure:
    if not np.isfinite(entered).all():
        return draw.blank(theme, _NONE_TODAY)
    years, hover = _years(result), "Year %{x}: %{y:.0f}% of today<extra></extra>"
    today = draw.guide(years[[0, -1]], [100, 100], "Today", theme.muted, 1, "dot", showlegend=False)
    return draw.figure(
        theme,
        [
            *bands,
            today,
            draw.line(years, entered, "As entered", theme.accent, 3, hovertemplate=hover),
        ],
        draw.bare_axis("Year (0 is the coming year)", range=[-1, years[-1]]),
        draw.amount_axis(_title(result, result.view.followed)),
        note or "Under today's rule.",
        showlegend=True,
    )


def trajectory_table(result: FisheryResult) -> Columns:
    outlook, columns = result.outlook, {"Year": _years(result)}
    for key in FOLLOWED:
        values, title = _per_cent(outlook.under(0).by_year[key], result), _title(result, key)
        columns[f"{title}, as entered"] = values[-1]
        if outlook.count and np.isfinite(values).all():
            points = np.quantile(outlook.drawn(values), QUANTILES, axis=0)
            columns |= {
                f"{title}, {q:.0%} point": x for q, x in zip(QUANTILES, points, strict=True)
            }
    return columns


def rules_figure(result: FisheryResult, theme: Theme) -> Figure:
    """The same changes under today's rule and under each other."""
    key = result.view.followed
    values = _as_entered(result, key, len(result.managed.rules))
    if not np.isfinite(values).all():
        return draw.blank(theme, _NONE_TODAY)
    rates = result.verdict.ranges.get("capture_rate") if result.verdict.follows_survey else None
    caption = "The lake as entered, with the same changes to survival under every rule."
    if rates:
        here, low, high = (f"{x:.0%}" for x in (result.scenario.baseline.capture_rate, *rates))
        caption += (
            f" Anglers catch {here} a year in it, but {low} to {high} in the plausible lakes."
        )
    axes = "Year (0 is the coming year)", _title(result, key)
    return rule_lines(result, theme, _years(result), values, *axes, caption)


def rules_table(result: FisheryResult) -> Columns:
    names, years = rule_names(result), _years(result)
    return {
        "Rule": np.repeat(names, len(years)),
        "Year": np.tile(years, len(names)),
        **{_title(result, key): _as_entered(result, key, len(names)).ravel() for key in FOLLOWED},
    }


def _as_entered(result: FisheryResult, key: str, rules: int) -> Floats:
    """For the first few rules."""
    model = result.managed.with_events.quick_model
    values = by_year(model.run(result.managed.arrays[:rules]), result.years_shown, [key])[key]
    return _per_cent(ratio(values, model.equilibrium_today.census[key]), result)


def _years(result: FisheryResult) -> Floats:
    """Year −1 is today."""
    return np.arange(-1.0, result.years_shown)


def _per_cent(shares: Floats, result: FisheryResult) -> Floats:
    return 100 * np.column_stack([np.ones(len(shares)), shares[:, : result.years_shown]])


def _title(result: FisheryResult, key: str) -> str:
    return f"{measures_of(result)[key].name} (% of today)"
