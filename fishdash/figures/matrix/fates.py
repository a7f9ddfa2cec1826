"""What becomes of a few founders, and what a fishery yields."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.format import per_cent
from fishdash.figures.matrix.growth import steps_axis
from fishdash.figures.theme import Theme, translucent
from fishdash.scenario.matrix.result import MatrixResult
from fishdash.tables.write import Columns

_NEEDS_PARTS = "This needs survival and fecundity apart. Choose that form on the Rates tab."
_NEEDS_JENSEN = (
    "Yield needs fishing and weights by age. Choose Jensen's form on the Rates tab, or "
    "his examples."
)


def paths_figure(result: MatrixResult, theme: Theme) -> Figure:
    if result.is_whole:
        return draw.blank(theme, _NEEDS_PARTS)
    paths = result.paths
    gone = paths[-1] == 0
    steps = np.append(np.arange(len(paths)), np.nan)
    # A path is drawn down to half a fish in the step that it ends, since a log axis has no 0.
    drawn = np.where(paths == 0, np.nan, paths)
    drawn[(paths == 0) & (np.cumsum(paths == 0, axis=0) == 1)] = 0.5
    data = []
    for chosen, name, colour, dash in (
        (~gone, "Still there", theme.accent, "solid"),
        (gone, "Died out", theme.warning, "dot"),
    ):
        x, y = np.tile(steps, chosen.sum()), draw.end_to_end(drawn.T[chosen])
        data.append(
            draw.guide(x, y, f"{name}: {chosen.sum()}", translucent(colour, 0.6), 1.3, dash)
        )
    caption = (
        "Each line is one possible future, in whole fish, with constant rates and no crowding."
    )
    if np.isnan(paths).any():
        caption += " A line stops at a trillion fish."
    y_axis = draw.axis("Number of fish", "log", nticks=4)
    return draw.figure(theme, data, steps_axis(result), y_axis, caption)


def paths_table(result: MatrixResult) -> Columns:
    if result.is_whole:
        return {"step": []}
    columns = {
        "step": np.arange(len(result.paths)),
        "exact chance of extinction": result.extinction_by_step,
    }
    return columns | {f"path {k + 1}": path for k, path in enumerate(result.paths.T)}


def extinction_figure(result: MatrixResult, theme: Theme) -> Figure:
    if result.is_whole:
        return draw.blank(theme, _NEEDS_PARTS)
    steps = np.arange(len(result.paths))
    sampled = 100 * (result.paths == 0).mean(axis=1)
    ever = f"Ever: {per_cent(result.extinction, 3)}"
    data = [
        draw.line(steps, 100 * result.extinction_by_step, "Exact", theme.accent, 2.5),
        draw.line(steps, sampled, "Sample paths", theme.warning, 1.5, "dot"),
        draw.level(steps, 100 * result.extinction, ever, theme.muted),
    ]
    y_axis = draw.axis("Died out by then (%)", rangemode="tozero", hoverformat=".3~g")
    return draw.figure(theme, data, steps_axis(result), y_axis, hovermode="x unified")


def yield_figure(result: MatrixResult, theme: Theme) -> Figure:
    if result.yields is None:
        return draw.blank(theme, _NEEDS_JENSEN)
    jensen, baranov = (each.sum(axis=1) for each in result.yields)
    steps = np.arange(len(jensen))
    data = [
        draw.line(steps, jensen, "Jensen's F W N", theme.accent, 2.5),
        draw.line(steps, baranov, "Baranov catch", theme.warning, 2, "dash"),
    ]
    caption = "Jensen's yield fishes the numbers at the start of the year all year long"
    if (fished := np.flatnonzero(baranov > 0)).size:
        excess = jensen[fished[-1]] / baranov[fished[-1]] - 1
        caption += f", and here overstates the catch by {per_cent(excess)}"
    if (table := result.scenario.jensen) and table.drops_catch:
        caption += f". Both leave out the catch under age {table.recruit_age}"
    y_axis = draw.amount_axis("Yield (kg a year)", result.view.scale)
    return draw.figure(
        theme, data, steps_axis(result), y_axis, caption + ".", hovermode="x unified"
    )


def yield_by_age_figure(result: MatrixResult, theme: Theme) -> Figure:
    if result.yields is None:
        return draw.blank(theme, _NEEDS_JENSEN)
    heat = {
        "type": "heatmap",
        "z": result.yields[0].T.clip(max=1e38).astype(np.float32),
        "y0": result.cycle.first_age,
        "zmin": 0,
        "colorscale": theme.heat_scale,
        "colorbar": draw.colour_bar("Jensen's yield (kg)"),
        "hovertemplate": "Year %{x}, age %{y}: %{z:,.4~g} kg<extra></extra>",
    }
    whole: draw.Axis = {"dtick": 1} if result.yields[0].shape[1] < 15 else {}
    x_axis = draw.axis(result.scenario.step.title())
    return draw.figure(theme, [heat], x_axis, draw.axis("Age (years)", **whole))


def yield_table(result: MatrixResult) -> Columns:
    if result.yields is None:
        return {"year": []}
    jensen, baranov = result.yields
    year, age = np.indices(jensen.shape).reshape(2, -1)
    return {
        "year": year,
        "age": age + result.cycle.first_age,
        "Jensen's yield (kg)": jensen.ravel(),
        "Baranov catch (kg)": baranov.ravel(),
    }
