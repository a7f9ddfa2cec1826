"""Charts of the general equilibrium."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.theme import Theme, series_style
from fishdash.model.numerics import Floats
from fishdash.scenario.equilibrium.result import EquilibriumResult
from fishdash.tables.write import Columns

_PATTERNS = ("", "/", ".", "x", "-", "+")
_MOST_LINES = 16
_NONE = "There is no finite equilibrium."
_BEYOND = 2.5
"""The curves run on past the axis, which widens to hold an earlier or a dragged one."""


def balance_figure(result: EquilibriumResult, theme: Theme) -> Figure:
    stock, curve, replacement = _curves(result)
    equilibrium = result.equilibrium
    data = [draw.line(stock, curve, "Recruitment", theme.accent, 2.5)]
    caption = _NONE
    if equilibrium and equilibrium.phi > 0:
        data.append(draw.line(stock, replacement, "Replacement line", theme.warning, 2, "dash"))
        caption = (
            "The line is the recruits needed to replace a stock; where the curve gives more, it "
            "increases. More deaths make the line steeper."
        )
    if equilibrium and equilibrium.recruits:
        name = "Equilibrium" if equilibrium.stable else "Unstable equilibrium"
        data.append(
            draw.you_are_here(equilibrium.spawning_stock, equilibrium.recruits, name, theme)
        )
    title = "Spawning stock (eggs, or weight of spawners)"
    x_axis = draw.bare_axis(title, range=[0, _widest(result)], hoverformat=",.4~g")
    y_axis = draw.axis("Recruits a year", range=[0, 1.25 * float(curve.max())], hoverformat=",.4~g")
    return draw.figure(theme, data, x_axis, y_axis, caption, hovermode="x unified", showlegend=True)


def balance_table(result: EquilibriumResult) -> Columns:
    stock, curve, replacement = _curves(result)
    return {"spawning stock": stock, "recruits": curve, "recruits to replace it": replacement}


def _widest(result: EquilibriumResult) -> float:
    """Near collapse, all that matters is close to 0."""
    equilibrium = result.equilibrium
    spawning = equilibrium.spawning_stock if equilibrium else 0
    return float(max(2 / result.stock.recruitment.density, 1.5 * spawning))


def _curves(result: EquilibriumResult) -> tuple[Floats, Floats, Floats]:
    recruitment, equilibrium = result.stock.recruitment, result.equilibrium
    phi = equilibrium.phi if equilibrium and equilibrium.phi > 1e-280 else np.nan
    stock = _BEYOND * _widest(result) * np.linspace(0, 1, 161) ** 2
    with np.errstate(over="ignore"):
        return stock, recruitment(stock), stock / phi


def categories_figure(result: EquilibriumResult, theme: Theme) -> Figure:
    if (equilibrium := result.equilibrium) is None:
        return draw.blank(theme, _NONE)
    structure, spawning = result.scenario.structure, result.view.measure == "spawning"
    fish = equilibrium.population if equilibrium.recruits else equilibrium.per_recruit
    values = fish * result.stock.spawning if spawning else fish
    classes = structure.class_names() if structure else result.names
    groups = structure.group_names() if structure else [""]
    data = [
        {
            "type": "bar",
            "x": np.arange(len(classes)),
            "y": row,
            "name": draw.chart_text(name),
            "hovertext": [draw.chart_text(each) for each in classes],
            "hovertemplate": "%{hovertext}: %{y:,.4~g}",
            "marker": {
                "color": series_style(k)[0] if len(groups) > 1 else theme.ordered(len(classes)),
                "pattern": {"shape": _PATTERNS[k % 6], "fillmode": "overlay", "solidity": 0.25},
            },
        }
        for k, (name, row) in enumerate(zip(groups, values.reshape(len(groups), -1), strict=True))
    ]
    title = "Spawning" if spawning else "Fish"
    if not equilibrium.recruits:
        title += " for each recruit"
    collapses = "The stock collapses, so this is what one recruit a year would sustain."
    return draw.figure(
        theme,
        data,
        draw.axis("Category", fixedrange=True, **draw.named_ticks(classes, 10)),
        draw.axis(title, fixedrange=True),
        "" if equilibrium.recruits else collapses,
        showlegend=len(groups) > 1,
    )


def categories_table(result: EquilibriumResult) -> Columns:
    equilibrium, stock = result.equilibrium, result.stock
    unknown = np.full(len(result.names), np.nan)
    return {
        "category": result.names,
        "share of recruits": stock.split,
        "spawning per fish": stock.spawning,
        "per recruit": equilibrium.per_recruit if equilibrium else unknown,
        "population": equilibrium.population if equilibrium else unknown,
    }


def approach_figure(result: EquilibriumResult, theme: Theme) -> Figure:
    stock, equilibrium = result.trajectory @ result.stock.spawning, result.equilibrium
    years = np.arange(len(stock))
    data = [draw.line(years, stock, "Spawning stock", theme.accent, 2.5)]
    if equilibrium and equilibrium.recruits:
        name = "Stable equilibrium" if equilibrium.stable else "Unstable equilibrium"
        colour, dash = (theme.muted, "dash") if equilibrium.stable else (theme.warning, "dot")
        data.append(draw.level(years, equilibrium.spawning_stock, name, colour, dash=dash))
    return _over_time(theme, data, "Spawning stock", "")


def each_figure(result: EquilibriumResult, theme: Theme) -> Figure:
    rows, names = result.trajectory, result.names
    colours, years = theme.ordered(len(names)), np.arange(len(rows))
    data = [
        draw.line(years, rows[:, i], draw.chart_text(names[i]), colours[i])
        for i in draw.spread(len(names), _MOST_LINES)
    ]
    caption = f"{len(data)} of {len(names)} categories are drawn." if len(data) < len(names) else ""
    drawn = _over_time(theme, data, "Number of fish", caption)
    drawn["layout"]["legend"] = {"font": {"size": 11}}
    return drawn


def approach_table(result: EquilibriumResult) -> Columns:
    rows = result.trajectory
    columns = {"year": np.arange(len(rows)), "spawning stock": rows @ result.stock.spawning}
    return columns | {f"{i + 1}: {name}": rows[:, i] for i, name in enumerate(result.names)}


def _over_time(theme: Theme, data: list[Trace], title: str, caption: str) -> Figure:
    y_axis = draw.amount_axis(title)
    return draw.figure(theme, data, draw.bare_axis("Year"), y_axis, caption, showlegend=True)
