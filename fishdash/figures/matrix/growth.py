"""The projection, its transient, and the vectors that it tends to."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.theme import Theme
from fishdash.model.matrix.projection import dominant_term
from fishdash.model.numerics import Floats
from fishdash.scenario.matrix.result import MatrixResult
from fishdash.tables.write import Columns

_MOST_LINES = 16


def steps_axis(result: MatrixResult) -> draw.Axis:
    return draw.bare_axis(result.scenario.step.title(), range=[0, max(result.scenario.steps, 1)])


def undefined(result: MatrixResult, theme: Theme, key: str) -> Figure:
    return draw.blank(theme, f"This is undefined: {result.undefined()[key]}.")


def projection_figure(result: MatrixResult, theme: Theme) -> Figure:
    fish, names = result.projection.fish, result.names[result.cycle.waiting :]
    steps, notes = np.arange(len(fish)), []
    if result.view.shown == "stages":
        colours = theme.ordered(len(names))
        data = [
            draw.line(steps, fish[:, i], draw.chart_text(names[i]), colours[i])
            for i in draw.spread(len(names), _MOST_LINES)
        ]
        if len(names) > _MOST_LINES:
            notes.append(f"{_MOST_LINES} of {len(names)} stages are drawn.")
    else:
        data = [draw.line(steps, fish.sum(axis=1), "All fish", theme.accent, 2.5)]
        if fish.shape[1] > 1 and (steady := _without_transient(result)) is not None:
            data.append(draw.line(steps, steady, "By λ alone", theme.muted, 1.5, "dash"))
            notes.append("The lines differ because the start is not yet the lasting mix of stages.")
    if np.isnan(fish).any():
        notes.append("The line stops where numbers pass 10²⁸⁰.")
    return draw.figure(
        theme,
        data,
        steps_axis(result),
        draw.amount_axis("Number of fish", result.view.scale),
        " ".join(notes),
        hovermode="x unified",
        showlegend=True,
    )


def projection_table(result: MatrixResult) -> Columns:
    fish, names = result.projection.fish, result.names[result.cycle.waiting :]
    steps, factors = np.arange(len(fish)), _factors(result)
    columns = {"step": steps, "total": fish.sum(axis=1), "growth factor": factors}
    return columns | {f"{i + 1}: {name}": fish[:, i] for i, name in enumerate(names)}


def transient_figure(result: MatrixResult, theme: Theme) -> Figure:
    factors, growth = _factors(result), result.demography.growth
    steps = np.arange(len(factors))
    hover = "%{x}: × %{y:.4~g}<extra></extra>"
    data = [
        draw.line(steps, factors, "This step", theme.accent, hovertemplate=hover),
        draw.level(steps, growth, "λ", theme.warning),
        draw.level(steps, 1, "No change", theme.muted, 1, "dot"),
    ]
    wide = np.nanmax(factors, initial=0) > 20 * max(growth, 1)
    y_axis = draw.axis("Factor on the total", "log" if wide else "linear")
    return draw.figure(theme, data, steps_axis(result), y_axis)


def stable_figure(result: MatrixResult, theme: Theme) -> Figure:
    if (stable := result.demography.stable_stage) is None:
        return undefined(result, theme, "stable_stage")
    period = result.demography.spectrum.period
    repeats = f"The mix repeats every {period} steps, and keeps this shape only if it starts so."
    caption = repeats if period > 1 else ""
    return _bars(result, theme, 100 * stable, "Share of the fish (%)", caption)


def value_figure(result: MatrixResult, theme: Theme) -> Figure:
    if (values := result.demography.reproductive_value) is None:
        return undefined(result, theme, "reproductive_value")
    caption = "What one fish adds to the future population, against one in the first stage."
    return _bars(result, theme, values, "Reproductive value", caption)


def life_figure(result: MatrixResult, theme: Theme) -> Figure:
    if (steps := result.demography.life_expectancy) is None:
        return undefined(result, theme, "life_expectancy")
    caption = "The present step counts as one."
    if np.isinf(steps).any():
        caption += " A stage with no bar may never die."
    return _bars(result, theme, steps, f"Life left ({result.scenario.step}s)", caption)


def stages_table(result: MatrixResult) -> Columns:
    keys = ("stable_stage", "reproductive_value", "life_expectancy")
    values = {key.replace("_", " "): getattr(result.demography, key) for key in keys}
    return {"stage": result.names} | values


def _factors(result: MatrixResult) -> Floats:
    totals = result.projection.fish.sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.append(np.nan, totals[1:] / totals[:-1])


def _without_transient(result: MatrixResult) -> Floats | None:
    """The dominant term λ^t w (v·N_0) / (v·w), where the rates are constant."""
    found, cycle, conditions = result.demography, result.cycle, result.conditions
    if found.sensitivity is None or conditions.crowded or conditions.varies:
        return None
    fish, steps = result.projection.fish, result.scenario.steps
    term = dominant_term(cycle, fish[0], steps, found.growth, found.sensitivity)
    return np.where(np.isnan(fish[:, 0]), np.nan, term)


def _bars(result: MatrixResult, theme: Theme, values: Floats, title: str, caption: str) -> Figure:
    """On a log scale where a few stages would otherwise hide all the rest."""
    positive = values[(values > 0) & np.isfinite(values)]
    log = bool(positive.size and positive.max() > 3000 * positive.min())
    scale = "log" if log else "linear"
    bars = {
        "type": "bar",
        "x": np.arange(len(values)),
        "y": values,
        "marker": {"color": theme.ordered(len(values)), "line": {"width": 0}},
        "hovertext": [draw.chart_text(name) for name in result.names],
        "hovertemplate": "%{hovertext}: %{y:,.4~g}<extra></extra>",
        "texttemplate": "%{y:,.3~r}" if len(values) <= 10 else "",
        "textposition": "outside",
        "textfont": {"size": 11, "color": theme.muted},
        "cliponaxis": False,
    }
    return draw.figure(
        theme,
        [bars],
        draw.axis("Stage", fixedrange=True, **draw.named_ticks(result.names, 10)),
        draw.axis(f"{title}, log scale" if log else title, scale, fixedrange=True),
        caption,
        bargap=0.15 if len(values) < 60 else 0,
    )
