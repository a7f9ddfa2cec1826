"""An earlier figure's curves, drawn faintly behind the present ones."""

import numpy as np

from fishdash.figures.draw import Axis, Figure, Trace
from fishdash.figures.theme import Theme

_MOST_CURVES, _MOST_STRETCH, _MOST_WIDENING = 24, 4, 2.5


def with_before(now: Figure, before: Figure, theme: Theme) -> Figure:
    """Unchanged if the two do not have the same axes, or `now` is a map."""
    if _axes(now) != _axes(before) or any(trace["type"] == "heatmap" for trace in now["data"]):
        return now
    moved = [old for old in before["data"] if not any(_same(old, new) for new in now["data"])]
    ghosts = [ghost for trace in moved if (ghost := _ghost(trace, theme))][:_MOST_CURVES]
    if not ghosts:
        return now
    ghosts[0]["showlegend"] = True
    layout, data = now["layout"], now["data"]
    if len(data) == 1 and data[0]["type"] == "scatter":
        data = [data[0] | {"name": "Now", "showlegend": True}]
    elif layout.get("showlegend") is False or len(data) == 1:
        data = [trace | {"showlegend": False} for trace in data]
    # A bar's own label would be struck through by the mark of its earlier height.
    data = [trace | {"textposition": "none"} if trace["type"] == "bar" else trace for trace in data]
    return {
        "data": [*data, *ghosts],
        "layout": layout | _framing(now, before) | {"showlegend": True},
    }


def _framing(now: Figure, before: Figure) -> dict[str, Axis]:
    """Axes that hold both, unless the earlier curves would flatten the present ones."""
    axes = {}
    for name in ("xaxis", "yaxis"):
        axis, earlier = now["layout"][name], before["layout"][name].get("range")
        if axis.get("type") != "linear" or "yaxis2" in now["layout"]:
            continue
        if "range" in axis and earlier and axis["range"][0] < axis["range"][1]:
            low, high = axis["range"]
            axes[name] = axis | {
                "range": [low, min(max(high, earlier[1]), low + _MOST_WIDENING * (high - low))]
            }
        elif (
            name == "yaxis"
            and axis.get("rangemode") == "tozero"
            and _top(before) > _MOST_STRETCH * _top(now) > 0
        ):
            axes[name] = axis | {"range": [0, _MOST_STRETCH * _top(now)]}
    return axes


def _top(figure: Figure) -> float:
    values = np.concatenate(
        [[0], *(np.ravel(trace.get("y", [])) for trace in figure["data"])]
    ).astype(float)
    return float(values[np.isfinite(values)].max())


def _same(one: Trace, other: Trace) -> bool:
    return all(np.array_equal(one.get(key, []), other.get(key, [])) for key in ("x", "y"))


def _axes(figure: Figure) -> dict[str, tuple[str | None, str | None, list[str] | None]]:
    return {
        key: (axis.get("title", {}).get("text"), axis.get("type"), axis.get("ticktext"))
        for key, axis in figure["layout"].items()
        if key.startswith(("xaxis", "yaxis"))
    }


def _ghost(trace: Trace, theme: Theme) -> Trace | None:
    """A curve as a grey one, and upright bars as marks at their tops. Guides are left out."""
    ghost: Trace = {key: trace[key] for key in ("x", "y", "yaxis") if key in trace}
    ghost |= {"type": "scatter", "name": "Before", "legendgroup": "before", "showlegend": False}
    if trace.get("name") == "Now" and trace.get("mode") == "markers":
        return ghost | {
            "mode": "markers",
            "marker": trace["marker"] | {"color": theme.muted},
            "opacity": 0.6,
        }
    if trace["type"] == "bar" and trace.get("orientation") != "h":
        outline = {"color": theme.text, "width": 2}
        return ghost | {
            "mode": "markers",
            "marker": {"symbol": "line-ew", "size": 18, "line": outline},
        }
    if (
        "lines" not in trace.get("mode", "")
        or len(trace["x"]) < 3
        or {"fill", "stackgroup"} & set(trace)
    ):
        return None
    style = {"color": theme.muted, "width": 3}
    return ghost | {"mode": "lines", "line": style, "opacity": 0.45, "zorder": -1}
