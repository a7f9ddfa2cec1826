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
    balance = result.balance
    data = [draw.line(stock, curve, "Recruitment", theme.accent, 2.5)]
    caption = _NONE
    if balance and balance.phi > 0:
        data.append(draw.line(stock, replacement, "Replacement line", theme.warning, 2, "dash"))
        caption = (
            "The line is the recruits needed to replace a stock; where the curve gives more, it "
            "grows. More deaths make the line steeper."
        )
    if balance and balance.recruits:
        name = "Equilibrium" if balance.stable else "Unstable equilibrium"
        data.append(draw.you_are_here(balance.spawning_stock, balance.recruits, name, theme))
    return draw.figure(
        theme,
        data,
        draw.bare_axis(
            "Spawning stock (eggs, or weight of spawners)",
            range=[0, _widest(result)],
            hoverformat=",.4~g",
        ),
        draw.axis("Recruits a year", range=[0, 1.25 * float(curve.max())], hoverformat=",.4~g"),
        caption,
        hovermode="x unified",
        showlegend=True,
    )


def balance_table(result: EquilibriumResult) -> Columns:
    return dict(
        zip(("spawning stock", "recruits", "recruits to replace it"), _curves(result), strict=True)
    )


def _widest(result: EquilibriumResult) -> float:
    """Near collapse, all that matters is close to 0."""
    balance = result.balance
    spawning = balance.spawning_stock if balance else 0
    return float(max(2 / result.stock.recruitment.density, 1.5 * spawning))


def _curves(result: EquilibriumResult) -> tuple[Floats, Floats, Floats]:
    recruitment, balance = result.stock.recruitment, result.balance
    phi = balance.phi if balance and balance.phi > 1e-280 else np.nan
    stock = _BEYOND * _widest(result) * np.linspace(0, 1, 161) ** 2
    with np.errstate(over="ignore"):
        return stock, recruitment(stock), stock / phi


def categories_figure(result: EquilibriumResult, theme: Theme) -> Figure:
    if (balance := result.balance) is None:
        return draw.blank(theme, _NONE)
    structure, spawning = result.scenario.structure, result.view.measure == "spawning"
    values = (balance.population if balance.recruits else balance.per_recruit) * (
        result.stock.spawning if spawning else 1
    )
    classes, groups = (
        (structure.class_names(), structure.group_names()) if structure else (result.names, [""])
    )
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
    title = ("Spawning" if spawning else "Fish") + ("" if balance.recruits else " for each recruit")
    return draw.figure(
        theme,
        data,
        draw.axis("Category", fixedrange=True, **draw.named_ticks(classes, 10)),
        draw.axis(title, fixedrange=True),
        (
            ""
            if balance.recruits
            else "The stock collapses, so this is what one recruit a year would sustain."
        ),
        showlegend=len(groups) > 1,
    )


def categories_table(result: EquilibriumResult) -> Columns:
    balance, stock = result.balance, result.stock
    return {
        "category": result.names,
        "share of recruits": stock.split,
        "spawning per fish": stock.spawning,
        "per recruit": balance and balance.per_recruit,
        "population": balance and balance.population,
    }


def approach_figure(result: EquilibriumResult, theme: Theme) -> Figure:
    stock, balance = result.trajectory @ result.stock.spawning, result.balance
    years = np.arange(len(stock))
    data = [draw.line(years, stock, "Spawning stock", theme.accent, 2.5)]
    if balance and balance.recruits:
        style = (
            ("Stable equilibrium", theme.muted, 1.5, "dash")
            if balance.stable
            else ("Unstable equilibrium", theme.warning, 1.5, "dot")
        )
        data.append(draw.guide(years[[0, -1]], [balance.spawning_stock] * 2, *style))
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
