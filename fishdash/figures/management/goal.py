"""Charts for the chosen rule: its goal, which survival matters, and its uncertainty."""

from typing import Any

import numpy as np

from fishdash.figures.base import Figure, axis, blank, chart_text, figure, line, you_are_here
from fishdash.figures.length.labels import class_name
from fishdash.figures.management.labels import Measure, measures, rule_names, style
from fishdash.figures.theme import Theme, translucent
from fishdash.model.numerics import Floats
from fishdash.scenario.length.result import LengthResult
from fishdash.scenario.management.comparison import BANDED, QUANTILES
from fishdash.scenario.management.goals import BestYield
from fishdash.tables.write import Columns

LEVERS = {
    "removal_rate": "Removal rate",
    "capture_rate": "Capture rate",
    "newborn_kill": "Newborn killed",
    "spawning_reduction": "Spawning prevented",
}
_MOST_BARS = 15


def goal_figure(result: LengthResult, theme: Theme) -> Figure:
    goal, sought = result.managed.goal, result.managed.sought
    x_title, x, measure, y = _goal_curve(result)
    hover = f"%{{x}}: %{{y:,.4~g}} {measure.unit}<extra></extra>"
    data = [line(x, y, measure.name, theme.accent, 2.5, hovertemplate=hover, showlegend=False)]
    if isinstance(sought, BestYield):
        caption = "At each capture rate, the best length limit that keeps SPR above the floor."
        if sought.capture_rate is not None and sought.harvest:
            data.append(
                you_are_here(sought.capture_rate, sought.harvest / measure.per, "Best", theme)
            )
    else:
        caption = "The rule's other settings stay as they are."
        if goal.target != "eradication":
            target = getattr(goal, goal.target) / measure.per
            data.append(
                line([0, 1], [target] * 2, "Target", theme.warning, 1.5, "dash", hoverinfo="skip")
            )
        if sought.least is not None:
            reached = float(np.interp(sought.least, x, y))
            data.append(you_are_here(sought.least, reached, "Least effort", theme))
    return figure(
        theme,
        data,
        caption,
        xaxis=axis(theme, f"{x_title} (share a year)", range=[0, 1], showgrid=False),
        yaxis=axis(theme, measure.title, rangemode="tozero"),
        showlegend=True,
    )


def goal_table(result: LengthResult) -> Columns:
    x_title, x, measure, y = _goal_curve(result)
    return {x_title: x, measure.title: y}


def _goal_curve(result: LengthResult) -> tuple[str, Floats, Measure, Floats]:
    goal, sought = result.managed.goal, result.managed.sought
    measure = measures(result.units)[goal.target.replace("eradication", "biomass")]
    if isinstance(sought, BestYield):
        return "Capture rate", sought.rates, measure, sought.values / measure.per
    return LEVERS[goal.lever], sought.efforts, measure, sought.values / measure.per


def matters_figure(result: LengthResult, theme: Theme) -> Figure:
    managed, key = result.managed, result.view.studied
    found = managed.elasticities(managed.chosen)
    name = measures(result.units)[key].name.replace("Biomass", "biomass").replace("Yield", "yield")
    if found is None:
        return blank(
            theme, "In force every year, this rule leads to no steady level with fish in it."
        )
    values = found[key]
    if not np.isfinite(values).all():
        return blank(theme, f"Under this rule there is no {name} to change.")
    ranked = np.argsort(-np.abs(values), kind="stable")[:_MOST_BARS].tolist()
    colours = theme.ordered(result.lake.classes)
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [f"Class {class_name(result, i)}" for i in ranked],
        "x": values[ranked],
        "marker": {"color": [colours[i] for i in ranked]},
        "texttemplate": "%{x:+.2f}%",
        "textposition": "auto",
        "hovertemplate": "%{y}: %{x:+.4~g}%<extra></extra>",
    }
    survival = result.lake.survival[ranked[0]]
    caption = (
        f"If survival in class {class_name(result, ranked[0])} were 1% higher "
        f"({1.01 * survival:.4g} for {survival:.4g}), "
        f"long-run {name} would be {abs(values[ranked[0]]):.2g}% "
        f"{'higher' if values[ranked[0]] > 0 else 'lower'}, with the rule in force every year."
    )
    return figure(
        theme,
        [bars],
        caption,
        xaxis=axis(
            theme,
            f"Change in {name} for 1% more survival (%)",
            zeroline=True,
            zerolinecolor=theme.muted,
        ),
        yaxis=axis(theme, "", "category", autorange="reversed", showgrid=False, fixedrange=True),
        margin={"l": 124, "r": 14, "t": 10, "b": 42},
    )


def matters_table(result: LengthResult) -> Columns:
    found = result.managed.elasticities(result.managed.chosen) or {}
    names = measures(result.units)
    columns = {f"Elasticity of {names[key].name}": values for key, values in found.items()}
    return {"Class": np.arange(result.lake.classes)} | columns


def odds_figure(result: LengthResult, theme: Theme) -> Figure:
    managed, key = result.managed, result.view.studied
    if (summary := managed.odds.ready()) is None:
        return blank(theme, "Press Run to make these runs.")
    measure, names = measures(result.units)[key], rule_names(result)
    years = np.arange(result.scenario.horizon + 1)
    data = []
    for row in sorted({0, managed.chosen}):
        low, middle, high = np.array(summary["rules"][row][key], dtype=float) / measure.per
        colour, dash = style(row, theme)
        edge: dict[str, Any] = {"showlegend": False, "legendgroup": str(row)}
        data += [
            line(years, low, "5%", colour, 0, **edge),
            line(
                years,
                high,
                "95%",
                colour,
                0,
                fill="tonexty",
                fillcolor=translucent(colour, 0.2),
                **edge,
            ),
            line(years, middle, chart_text(names[row]), colour, 2.5, dash, legendgroup=str(row)),
        ]
    return figure(
        theme,
        data,
        "Lines are the middle run. Nine runs in ten lie within a band in any one year.",
        xaxis=axis(theme, "Years from now", showgrid=False),
        yaxis=axis(theme, measure.title, rangemode="tozero", hoverformat=",.4~g"),
        hovermode="x unified",
        showlegend=True,
    )


def odds_table(result: LengthResult) -> Columns:
    if (summary := result.managed.odds.ready()) is None:
        return {"Rule": []}
    names, years = rule_names(result), np.arange(result.scenario.horizon + 1)
    columns: dict[str, Any] = {
        "Rule": np.repeat(names, len(years)),
        "Year": np.tile(years, len(names)),
    }
    for key in BANDED:
        measure = measures(result.units)[key]
        bands = (
            np.hstack([np.array(rule[key], dtype=float) for rule in summary["rules"]]) / measure.per
        )
        columns |= {
            f"{measure.title}, {q:.0%}": band for q, band in zip(QUANTILES, bands, strict=True)
        }
    return columns
