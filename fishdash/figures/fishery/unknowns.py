"""How a rule's effect hangs on each unknown, and on compensation and crowding together."""

from typing import Any

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.fishery.ranges import signed
from fishdash.figures.management.labels import measures_of, style
from fishdash.figures.theme import Theme, translucent
from fishdash.model.fishery.mortality import finite_rate
from fishdash.model.numerics import Floats
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.scenario.fishery.verdict import COMPENSATIONS
from fishdash.tables.write import Columns

_ROWS = (
    [[0, 1]],
    [[0.6, 1], [0, 0.4]],
    [[0.78, 1], [0.39, 0.61], [0, 0.22]],
    [[0.855, 1], [0.57, 0.715], [0.285, 0.43], [0, 0.145]],
)
"""The heights that one to four rows of panels take up."""
_AXES = {
    "natural_mortality": "Natural mortality (% a year)",
    "capture_rate": "Today's capture rate (%)",
    "compensation": "Compensation",
    "crowding": "Crowding",
    "gear": "Gear: big fish caught (%)",
    "ageing": "Ageing: rings missed (%)",
    "sampling": "Sampling: capture rate (%)",
}


def in_users_terms(result: FisheryResult, unknown: str, values: Floats | float) -> Floats:
    """Rates of death as percentages a year, other shares as percentages, and L∞ in its unit."""
    values = np.asarray(values)
    if unknown == "growth":
        return values / result.units.mm
    if unknown == "natural_mortality":
        return 100 * finite_rate(values)
    return values if unknown in ("compensation", "crowding") else 100 * values


def _title(result: FisheryResult, unknown: str) -> str:
    return _AXES.get(unknown, f"Growth: L∞ ({result.units.length})")


def scans_figure(result: FisheryResult, theme: Theme) -> Figure:
    verdict, key, row = result.verdict, result.view.decided, result.managed.chosen
    if not verdict.varied:
        return draw.blank(theme, "No unknown has a range.")
    data, axes, colour = [], {}, style(row, theme)[0]
    unknowns = list(verdict.influences(row, key))
    for index, unknown in enumerate(unknowns):
        n, (down, across) = str(index + 1).removesuffix("1"), divmod(index, 2)
        x, y = (
            in_users_terms(result, unknown, verdict.scans[unknown]),
            100 * verdict.scan(row, key, unknown),
        )
        on: dict[str, Any] = {"xaxis": f"x{n}", "yaxis": f"y{n}", "showlegend": False}
        hover = "%{x:.3~g}: %{y:+.1f}%<extra></extra>"
        data.append(draw.line(x, y, _title(result, unknown), colour, 3, hovertemplate=hover, **on))
        here = float(in_users_terms(result, unknown, verdict.entered[unknown]))
        entered = draw.you_are_here(here, 100 * verdict.checked(row, key)[1], "As entered", theme)
        data.append(entered | on | {"showlegend": not index})
        wide = [0, 1] if len(unknowns) == 1 else [0.53 * across, 0.47 + 0.53 * across]
        tall = _ROWS[(len(unknowns) - 1) // 2][down]
        axes[f"xaxis{n}"] = draw.bare_axis(
            _title(result, unknown), domain=wide, anchor=f"y{n}", fixedrange=True
        )
        axes[f"yaxis{n}"] = draw.axis(
            "" if across else "Change (%)",
            domain=tall,
            anchor=f"x{n}",
            showticklabels=not across,
            rangemode="tozero",
            zeroline=True,
            zerolinecolor=theme.muted,
            fixedrange=True,
            **({"matches": "y"} if index else {}),
        )
    caption = "One unknown moves at a time, and the rest stay as entered. The first matters most."
    return draw.figure(
        theme,
        data,
        axes.pop("xaxis"),
        axes.pop("yaxis"),
        caption,
        showlegend=True,
        height=140 * ((len(unknowns) + 1) // 2) if len(unknowns) > 4 else None,
        **axes,
    )


def scans_table(result: FisheryResult) -> Columns:
    verdict, key, row = result.verdict, result.view.decided, result.managed.chosen
    points = [
        (_title(result, unknown), float(in_users_terms(result, unknown, value)), 100 * change)
        for unknown, values in verdict.scans.items()
        for value, change in zip(values, verdict.scan(row, key, unknown), strict=True)
    ]
    heads = "Unknown", "Value", f"Change in {measures_of(result)[key].name} (%)"
    return {head: [point[k] for point in points] for k, head in enumerate(heads)}


def dials_figure(result: FisheryResult, theme: Theme) -> Figure:
    verdict, key = result.verdict, result.view.decided
    crowdings, changes = verdict.dial_map(result.managed.chosen, key)
    columns, step = np.arange(len(COMPENSATIONS)), crowdings[1]
    # A lake that barely lasts today can gain manyfold, and would take up the whole scale.
    reach = max(100 * float(np.quantile(np.abs([0, *changes[np.isfinite(changes)]]), 0.9)), 10)
    fall, rise = (translucent(colour, 0.6) for colour in ("#d55e00", "#0091d5"))
    level = [translucent(colour, 0.06) for colour in ("#d55e00", "#0091d5")]
    heat = {
        "type": "heatmap",
        "x": columns,
        "y": crowdings,
        "z": 100 * changes,
        "zmin": -reach,
        "zmax": reach,
        "colorscale": [(0, fall), (0.5, level[0]), (0.5, level[1]), (1, rise)],
        "showscale": False,
        "text": [[signed(each).strip("–%") for each in row] for row in changes],
        "texttemplate": "%{text}",
        "textfont": {"size": 11, "color": theme.text},
        "hovertemplate": "Crowding %{y}: %{z:+.1f}%<extra></extra>",
        "hoverongaps": False,
    }

    def column(compensation: float) -> float:
        if not result.scenario.follows_spawning:
            return float(columns[-1])
        return float(np.interp(-1 / compensation, -1 / COMPENSATIONS, columns))

    def box(x: list[float], y: list[float], name: str, colour: str, dash: str) -> draw.Trace:
        (left, right), (low, high) = np.add(x, [-0.5, 0.5]), np.add(y, [-step / 2, step / 2])
        return draw.guide(
            [left, right, right, left, left], [low, low, high, high, low], name, colour, 2, dash
        )

    ends = {
        k: verdict.ranges.get(k, [verdict.entered[k]] * 2) for k in ("compensation", "crowding")
    }
    data = [
        heat,
        box(
            [*map(column, ends["compensation"])],
            ends["crowding"],
            "Plausible lakes",
            theme.text,
            "dash",
        ),
        box([columns[-1]] * 2, [0, 0], "What FAMS assumes", theme.warning, "solid"),
    ]
    ticks = [f"{each:g}" for each in COMPENSATIONS[:-1]] + ["∞"]
    caption = "The change in per cent: blue is a rise, and orange a fall."
    if np.isnan(changes).any():
        caption += " In a blank cell, today's lake could not last, or has no such fish."
    return draw.figure(
        theme,
        data,
        draw.bare_axis(
            "Compensation (∞: recruits never change)",
            tickvals=columns,
            ticktext=ticks,
            range=[-0.55, columns[-1] + 0.55],
            fixedrange=True,
        ),
        draw.bare_axis(
            "Crowding", range=[-0.55 * step, crowdings[-1] + 0.55 * step], fixedrange=True
        ),
        caption,
        margin={"l": 52, "r": 8, "t": 26, "b": 42},
        showlegend=True,
    )


def dials_table(result: FisheryResult) -> Columns:
    key = result.view.decided
    crowdings, changes = result.verdict.dial_map(result.managed.chosen, key)
    compensation, crowding = np.meshgrid(COMPENSATIONS, crowdings)
    return {
        "Compensation (blank: recruits never change)": compensation.ravel(),
        "Crowding": crowding.ravel(),
        f"Change in {measures_of(result)[key].name} (%)": 100 * changes.ravel(),
    }
