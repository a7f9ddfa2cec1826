"""Each measure's range over the plausible lakes."""

from typing import Any

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.management.labels import measures_of, rule_names, style
from fishdash.figures.theme import Theme, translucent
from fishdash.model.numerics import Floats
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.tables.write import Columns

_RANGED = (
    *("harvested", "yield", "mean_length", "caught", "caught_large", "fish", "biomass"),
    *("psd", "psd_p", "psd_m", "spr"),
)
_TICKS = np.array([-100, -50, -25, -10, -5, 0, 5, 10, 25, 50, 100, 200, 500, 1000])


def ranged(result: FisheryResult) -> list[str]:
    """The measures that today's lake has enough of for a change to mean something."""
    today = result.managed.measures
    return [key for key in _RANGED if today[key][0] > (0.05 if key.startswith("psd") else 0)]


def ranges_figure(result: FisheryResult, theme: Theme) -> Figure:
    verdict, keys, names = result.verdict, ranged(result), rule_names(result)
    if not verdict.count:
        return draw.blank(theme, "None of the plausible lakes could last under today's fishing.")
    named, rules, data, reach = measures_of(result), len(names) - 1, [], [-0.05, 0.05]
    for row in range(1, rules + 1):
        colour, y = (
            style(row, theme)[0],
            np.arange(len(keys), dtype=float) + 0.7 * ((row - 0.5) / rules - 0.5),
        )
        low, middle, high = np.array([verdict.spread(row, key)[2:] for key in keys]).T
        ends = np.array([verdict.extremes(row, key) for key in keys]).T
        reach += ends[np.isfinite(ends)].tolist()
        group: dict[str, Any] = {"legendgroup": str(row)}
        hover = [f"{named[k].name}: {spread_text(result, row, k)}" for k in keys]
        data += [
            draw.guide(
                *_segments(ends[0], ends[1], y), "", colour, 1, "solid", showlegend=False, **group
            ),
            draw.guide(
                *_segments(low, high, y),
                draw.chart_text(names[row]),
                colour,
                max(3, 9 - 2 * rules + 2),
                "solid",
                **group,
            ),
            draw.points(
                _squeezed(middle),
                y,
                "",
                theme.text,
                size=5,
                showlegend=False,
                text=hover,
                hoverinfo="text",
                **group,
            ),
        ]
    first, last = _squeezed(np.array([min(reach), max(reach)]))
    ticks = _TICKS[(np.abs(_TICKS) > 10 * (last - first - 0.6)) | (_TICKS == 0)]
    labels = [f"{tick:+}".replace("-", "−") if tick else "0" for tick in ticks]
    stripe = {
        "type": "rect",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "layer": "below",
        "line": {"width": 0},
    }
    stripe["fillcolor"] = translucent(theme.muted, 0.08)
    stripes = [stripe | {"y0": k - 0.5, "y1": k + 0.5} for k in range(0, len(keys), 2)]
    stops = [bool(rule.years) for rule in result.managed.rules[1:]]
    when = "in the long run"
    if any(stops):
        when = "in the rule's last year" if all(stops) else "in the long run or a rule's last year"
    pad = 0.04 * (last - first)
    return draw.figure(
        theme,
        data,
        draw.axis(
            f"Change from today, {when} (%)",
            tickvals=_squeezed(ticks / 100),
            ticktext=labels,
            tickangle=0,
            range=[first - pad, last + pad],
            fixedrange=True,
        ),
        draw.bare_axis(
            "",
            tickvals=np.arange(len(keys)),
            ticktext=[named[key].name for key in keys],
            range=[len(keys) - 0.5, -0.5],
            fixedrange=True,
        ),
        f"Thick bars: nine in ten of {verdict.count:,} plausible lakes. Thin: all. Dot: the "
        "middle one."
        if verdict.varied
        else "No unknown has a range, so each dot is the one lake.",
        shapes=[*stripes, draw.vertical_rule(0, theme.text, width=1)],
        margin={"l": 124, "r": 14, "t": 26, "b": 42},
        height=110 + 9 * rules * len(keys) if rules > 2 else None,
        showlegend=True,
    )


def ranges_table(result: FisheryResult) -> Columns:
    names, named, keys = rule_names(result), measures_of(result), ranged(result)
    pairs = [(row, key) for row in range(1, len(names)) for key in keys]
    spreads = 100 * np.array([result.verdict.spread(*pair) for pair in pairs]).reshape(-1, 5).T
    heads = (
        "Lakes where it rises",
        "Lakes where it falls",
        "Change, 5% point",
        "Change, middle",
        "Change, 95% point",
    )
    return {
        "Rule": [names[row] for row, _ in pairs],
        "Measure": [named[key].name for _, key in pairs],
        **{f"{head} (%)": values for head, values in zip(heads, spreads, strict=True)},
    }


def signed(share: float) -> str:
    if not np.isfinite(share):
        return "–"
    whole = round(100 * share, 1 if abs(share) < 0.0095 else None)
    return f"{whole:+,}%".replace("-", "−") if whole else "0%"


def spread_text(result: FisheryResult, row: int, key: str) -> str:
    low, _, high = map(signed, result.verdict.spread(row, key)[2:])
    return low if low == high else f"{low} to {high}"


def _squeezed(changes: Floats) -> Floats:
    """Large changes are drawn closer together, so that small ones can still be seen."""
    return np.arcsinh(np.clip(changes, -1, 10) / 0.6)


def _segments(low: Floats, high: Floats, y: Floats) -> tuple[Floats, Floats]:
    gap = np.full(len(y), np.nan)
    return np.column_stack([_squeezed(low), _squeezed(high), gap]).ravel(), np.repeat(y, 3)
