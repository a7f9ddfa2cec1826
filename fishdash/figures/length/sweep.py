"""The paper's Figure 4: total biomass and its shares as α is taken off every survival."""

from itertools import groupby
from typing import Any

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.format import number
from fishdash.figures.length.branches import branches
from fishdash.figures.length.labels import length_ticks
from fishdash.figures.outcomes import OUTCOMES
from fishdash.figures.theme import Theme, translucent
from fishdash.model.length import scans
from fishdash.model.length.equilibria import affordable_equilibria
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import Outcome
from fishdash.scenario.length.result import LengthResult
from fishdash.tables.write import Columns

_CURVE_DOMAIN, _HEAT_DOMAIN = [0.62, 1.0], [0.0, 0.55]
_SHARES_WITHOUT_ONE_LIMIT = {
    Outcome.COLLAPSE: "Past collapse they are faded, and show only the last few fish.",
    Outcome.DEPENDS: "Of several stable states, they show the largest.",
    Outcome.CYCLES: "In a cycle, they show the level that it swings around.",
}


def sweep_figure(result: LengthResult, theme: Theme) -> Figure:
    sweep = _sweep(result)
    alpha, now, critical = sweep.alpha, result.scenario.alpha, result.critical_alpha
    half = (alpha[1] - alpha[0]) / 2
    ends = [min(alpha[0] - half, now, critical), max(alpha[-1] + half, now, critical)]
    heat = {
        "type": "heatmap",
        "x": alpha,
        "y": np.arange(result.lake.classes),
        "z": np.ascontiguousarray((100 * sweep.shares.T).round(2)),
        "zmin": 0,
        "yaxis": "y2",
        "colorscale": theme.heat_scale,
        "colorbar": draw.colour_bar(
            "Share of biomass (%)", len=_HEAT_DOMAIN[1], y=0, yanchor="bottom", ypad=0, xpad=2
        ),
        "hovertemplate": "α = %{x}: this size has %{z:.1f}% of the biomass<extra></extra>",
    }
    if result.view.sweep == "paper":
        heat |= {"xgap": 1, "ygap": int(result.lake.classes <= 30)}
    bands, labels = _bands(sweep, critical, ends[1] - ends[0], theme)

    def rule_label(text: str, x: float, y: float, colour: str) -> dict[str, Any]:
        side = "left" if x < np.mean(ends) else "right"
        return draw.label(
            text, x, y, colour, yref="paper", xanchor=side, yanchor="bottom", bgcolor=theme.paper
        )

    labels += [
        rule_label(f"Case 1 from α = {critical:.6f}".replace("-", "−"), critical, 1, theme.text),
        rule_label(f"<b>Now: α = {number(now, 4)}</b>", now, _HEAT_DOMAIN[1], theme.warning),
    ]
    rules = [
        draw.vertical_rule(critical, theme.text, "dash", 1.5),
        draw.vertical_rule(now, theme.warning),
    ]
    special = [
        text for kind, text in _SHARES_WITHOUT_ONE_LIMIT.items() if kind in sweep.scan.outcome
    ]
    if np.isnan(sweep.shares).any():
        special.append("They are blank where no fish last.")
    curve_axis: draw.Axis = {
        "domain": _CURVE_DOMAIN,
        "fixedrange": True,
        "rangemode": "tozero",
        "nticks": 5,
    }
    heat_axis: draw.Axis = {
        "domain": _HEAT_DOMAIN,
        "fixedrange": True,
        "autorange": "reversed",
    }
    return draw.figure(
        theme,
        [heat, *_branches(sweep, result, theme)],
        draw.bare_axis("Cut to every survival, α", range=ends, anchor="y2", fixedrange=True),
        draw.axis(f"Biomass ({result.units.mass})", result.view.sweep_scale, **curve_axis),
        " ".join(["The colours show how the final biomass is shared among the sizes.", *special]),
        yaxis2=draw.axis(
            f"Length of class ({result.units.length})", **heat_axis, **length_ticks(result)
        ),
        shapes=bands + rules,
        annotations=labels,
        legend={"orientation": "h", "x": 0, "y": 1, "yref": "container", "yanchor": "top"},
        margin={"l": 68, "r": 14, "t": 44, "b": 42},
        showlegend=True,
        clickanywhere=True,
    )


def overview_figure(result: LengthResult, theme: Theme) -> Figure:
    """The same, trimmed to stand beside other charts."""
    figure = sweep_figure(result, theme)
    layout = figure["layout"]
    layout |= {"showlegend": False, "margin": {"l": 68, "r": 8, "t": 8, "b": 40}}
    layout["meta"]["caption"] = "Above, the biomass at the end. Below, how the sizes share it."
    layout["annotations"] = [each for each in layout["annotations"] if "Case 1" not in each["text"]]
    layout["yaxis2"]["title"]["text"] = f"Length ({result.units.length})"
    return figure


def sweep_table(result: LengthResult) -> Columns:
    sweep = _sweep(result)
    solved = sweep.scan.equilibria
    columns: dict[str, object] = {
        "alpha": sweep.alpha,
        "outcome": sweep.scan.outcome,
        f"limiting biomass ({result.units.mass})": sweep.scan.biomass / result.units.grams,
    }
    columns |= {f"share of class {i}": share for i, share in enumerate(sweep.shares.T)}
    found = [solved.of(i) for i in range(len(sweep.alpha))]
    for k in range(max(map(len, found))):
        kth = [each[k] if k < len(each) else None for each in found]
        columns[f"equilibrium {k + 1} ({result.units.mass})"] = [
            each and each.biomass / result.units.grams for each in kth
        ]
        columns[f"equilibrium {k + 1} is stable"] = [each and each.stable for each in kth]
    return columns


def _sweep(result: LengthResult) -> scans.Sweep:
    alpha = scans.PAPER_ALPHAS if result.view.sweep == "paper" else _fine_alphas(result)
    return scans.sweep(result.uncut, alpha)


def _fine_alphas(result: LengthResult) -> Floats:
    """Round values, from where the best survival nears 1 to well past collapse."""
    marked = (result.scenario.alpha, result.critical_alpha)
    best = result.uncut.survival.max()
    low = max(min(-np.floor(10.001 - 10 * best) / 10, marked[0], marked[1] - 0.05), -1)
    high = min(max(min(2 * marked[1] - low, best, 0.91), marked[0], marked[1] + 0.1, 0.1), 1)
    most = min(220, affordable_equilibria(result.lake.classes))
    step = next(
        each for each in (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1) if high - low <= each * most
    )
    first, last = np.floor(low / step + 1e-6), np.ceil(high / step - 1e-6)
    return (np.arange(first, last + 1) * step).round(3)


def _bands(
    sweep: scans.Sweep, critical: float, span: float, theme: Theme
) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """A tinted, named band behind the curve wherever the lake does not simply settle."""
    alpha = sweep.alpha
    half = (alpha[1] - alpha[0]) / 2
    edges = np.append(alpha - half, alpha[-1] + half)
    if alpha[0] < critical < alpha[-1]:
        edges[np.searchsorted(alpha, critical)] = critical
    shapes, veils, labels, named = [], [], [], set()
    for outcome, run in groupby(range(len(alpha)), key=lambda i: str(sweep.scan.outcome[i])):
        if outcome == Outcome.SETTLES:
            continue
        members = list(run)
        left, right = float(edges[members[0]]), float(edges[members[-1] + 1])
        name, colour = OUTCOMES[outcome]
        box = {"type": "rect", "x0": left, "x1": right, "yref": "y domain", "y0": 0, "y1": 1}
        style = {"fillcolor": translucent(colour, 0.25), "line": {"width": 0}, "layer": "below"}
        shapes.append(box | style | {"name": name, "showlegend": outcome not in named})
        named.add(outcome)
        if outcome == Outcome.COLLAPSE:
            veil = {"yref": "y2 domain", "fillcolor": translucent(theme.paper, 0.4)}
            veils.append(box | veil | {"line": {"width": 0}})
        if right - left > span * len(name) / 50:
            labels.append(draw.label(name, (left + right) / 2, 0.5, theme.text, yref="y domain"))
    return shapes + veils, labels


def _branches(sweep: scans.Sweep, result: LengthResult, theme: Theme) -> list[Trace]:
    solved = sweep.scan.equilibria
    traces = branches(sweep.alpha, solved, result, theme)
    if result.view.sweep_scale == "linear" or not traces:
        zero = np.where(solved.collapses, 0.0, np.nan)
        traces.append(
            draw.guide(sweep.alpha, zero, "", theme.accent, 2.5, "solid", showlegend=False)
        )
    return traces
