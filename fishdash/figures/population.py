"""The charts of one population."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.downsampling import thin
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.format import number
from fishdash.figures.theme import Theme, translucent
from fishdash.model.management.uncertainty import QUANTILES
from fishdash.model.numerics import Floats
from fishdash.model.population.logistic import harvest, surplus
from fishdash.model.population.trajectory import years_of
from fishdash.scenario.population.result import PopulationResult
from fishdash.tables.write import Columns

_FISH = "Fish in the population"
_COBWEB_YEARS = 100
_DIAGRAM_ROWS = 200


def _kinds(result: PopulationResult) -> dict[str, list[float]]:
    """The equilibria's sizes under the names of their marks."""
    return {
        name: [each.size for each in result.equilibria if each.stable == stable]
        for name, stable in (("Stable", True), ("Unstable", False))
    }


def _marks(result: PopulationResult, theme: Theme, heights: Floats) -> list[Trace]:
    """A dot for each equilibrium, at its one of the `heights`. An unstable one is hollow."""
    height = dict(zip((each.size for each in result.equilibria), heights.tolist(), strict=True))
    marks = []
    for name, sizes in _kinds(result).items():
        symbol, y = "circle" if name == "Stable" else "circle-open", [height[x] for x in sizes]
        mark = draw.points(sizes, y, f"{name} equilibrium", theme.text, symbol, 13)
        marks.append(mark | {"hovertemplate": "%{x:,.4~g} fish", "showlegend": bool(sizes)})
    return marks


def numbers_figure(result: PopulationResult, theme: Theme) -> Figure:
    times, sizes = result.drawn
    kept, sizes = thin(sizes)
    line = draw.line(times[kept], sizes, "Fish", theme.accent, 2.5)
    if result.scenario.form != "continuous" and len(times) <= 101:
        line |= {"mode": "lines+markers", "marker": {"size": 5}}
    levels = []
    for (name, found), dash in zip(_kinds(result).items(), ("dash", "dot"), strict=True):
        x = draw.end_to_end(times[[0, -1]] for _ in found)[:-1]
        y = draw.end_to_end(np.full(2, size) for size in found)[:-1]
        level = draw.guide(x, y, f"{name} equilibrium", theme.muted, dash=dash)
        levels.append(level | {"showlegend": bool(found)})
    top = 1.05 * max(result.scenario.k, float(sizes.max()))
    return draw.figure(
        theme,
        [line, *levels],
        draw.bare_axis("Year", hoverformat=".3~f"),
        draw.amount_axis(_FISH, range=[-0.01 * top, top]),
        showlegend=True,
    )


def numbers_table(result: PopulationResult) -> Columns:
    return {"Year": np.arange(len(result.trajectory)), "Fish": result.trajectory}


def _steady_sizes(result: PopulationResult) -> Floats:
    return np.linspace(0, result.scenario.k, 101)


def surplus_figure(result: PopulationResult, theme: Theme) -> Figure:
    population, sizes = result.population, _steady_sizes(result)
    levels = np.array([each.size for each in result.equilibria])
    data = [
        draw.line(sizes, surplus(population, sizes), "Natural increase", theme.accent, 2.5),
        draw.line(sizes[::50], harvest(population, sizes[::50]), "Harvest", theme.warning, 2.5),
        *_marks(result, theme, harvest(population, levels)),
    ]
    top = max(1.65 * result.msy, 1.1 * population.quota)
    msy = draw.label("MSY", result.size_at_msy, result.msy, theme.muted, yanchor="bottom", yshift=6)
    caption = "Numbers rise where the curve is above the line, and fall where it is below."
    if population.lag:
        caption = "The curve is for a steady population. With a lag, numbers overshoot it."
    return draw.figure(
        theme,
        data,
        draw.bare_axis(_FISH, range=[0, 1.02 * sizes[-1]], hoverformat=",.4~g"),
        draw.amount_axis("Fish a year", range=[-0.01 * top, top]),
        caption,
        annotations=[msy],
        showlegend=True,
    )


def surplus_table(result: PopulationResult) -> Columns:
    sizes = _steady_sizes(result)
    return {
        "Fish": sizes,
        "Natural increase (fish a year)": surplus(result.population, sizes),
        "Harvest (fish a year)": harvest(result.population, sizes),
    }


def cobweb_figure(result: PopulationResult, theme: Theme) -> Figure:
    lag, run = result.scenario.lag, result.trajectory[: _COBWEB_YEARS + 1]
    top = 1.08 * max(result.scenario.k, float(run.max()))
    data = [draw.guide([0, top], [0, top], "No change", theme.muted)]
    if lag:
        earlier = np.append(np.full(lag, run[0]), run)[: len(run)]
        path = draw.line(earlier, run, "Year by year", theme.warning, 1.3)
        data.append(path | {"mode": "lines+markers", "marker": {"size": 4}})
        across, up = f"Fish {lag} year{'s' if lag > 1 else ''} before", "Fish this year"
        caption = (
            "With a lag, this year does not fix the next, so no curve makes a cobweb. The path "
            "spirals in to a stable equilibrium, or out to the loop of a cycle."
        )
    else:
        sizes, steps = np.linspace(0, top, 201), run.repeat(2)
        following = next(years_of(result.population, sizes))[-1]
        data.append(draw.line(sizes, following, "Next year's fish", theme.accent, 2.5))
        data.append(draw.line(steps[:-1], steps[1:], "Year by year", theme.warning, 1.3))
        across, up = "Fish this year", "Fish next year"
        caption = "From the start, go up or down to the curve, across to the diagonal, and repeat."
    data += _marks(result, theme, np.array([each.size for each in result.equilibria]))
    data.append(draw.you_are_here(run[0], run[0], "Start", theme))
    x, y = draw.bare_axis(across, range=[0, top], hoverformat=",.4~g"), draw.amount_axis(up)
    return draw.figure(theme, data, x, y, caption, showlegend=True)


def cobweb_table(result: PopulationResult) -> Columns:
    run = result.trajectory
    return {"Year": np.arange(len(run) - 1), "Fish": run[:-1], "Fish next year": run[1:]}


def diagram_figure(result: PopulationResult, theme: Theme) -> Figure:
    rates, sizes = result.diagram
    height = 1.04 * max(float(sizes.max()), result.scenario.k) / _DIAGRAM_ROWS
    cells = np.rint(sizes / height).astype(int) * len(rates) + np.arange(len(rates))
    visits = np.bincount(cells.ravel(), minlength=_DIAGRAM_ROWS * len(rates))
    heat = {
        "type": "heatmap",
        "x": rates,
        "y": height * np.arange(_DIAGRAM_ROWS),
        "z": np.minimum(visits, 4).reshape(_DIAGRAM_ROWS, len(rates)),
        "zmin": 0,
        "zmax": 4,
        "colorscale": [(0, theme.paper), (0.25, translucent(theme.accent, 0.4)), (1, theme.accent)],
        "showscale": False,
        "hovertemplate": "r = %{x:.3~f}<extra></extra>",
    }
    caption = "One line is a steady level, and two or four are a cycle. A blur never repeats."
    if result.scenario.form == "continuous":
        caption = "The continuous form is never chaotic. For chaos, choose Yearly or Ricker."
    r = result.scenario.r
    return draw.figure(
        theme,
        [heat],
        draw.bare_axis("Rate of increase, r (per year)"),
        draw.bare_axis("Fish, once the start is forgotten"),
        f"{caption} At the bottom, the fish have died out.",
        shapes=[draw.vertical_rule(r, theme.warning, width=1.5)],
        annotations=[draw.label("Now", r, 1, theme.warning, yref="paper", yanchor="bottom")],
        clickanywhere=True,
    )


def diagram_table(result: PopulationResult) -> Columns:
    rates, sizes = result.diagram
    return {"r": np.repeat(rates, 32), "Fish": sizes[-32:].T.ravel()}


def runs_figure(result: PopulationResult, theme: Theme) -> Figure:
    runs = result.runs
    years, (low, middle, high) = np.arange(len(runs.risk), dtype=float), runs.band
    fill = {"fill": "tonexty", "fillcolor": translucent(theme.accent, 0.18)}
    every = draw.end_to_end(years for _ in runs.examples)
    data = [
        draw.guide(years, low, "5%", theme.accent, 0, showlegend=False),
        draw.line(years, high, "9 runs in 10", theme.accent, 0, hoverinfo="skip", **fill),
        draw.guide(every, draw.end_to_end(runs.examples), "Some runs", theme.muted, 0.8, "solid"),
        draw.line(years, middle, "Middle run", theme.accent, 2.5),
        draw.level(years, result.too_few, "Too few", theme.warning),
    ]
    return draw.figure(
        theme, data, draw.bare_axis("Year"), draw.amount_axis(_FISH), showlegend=True
    )


def risk_figure(result: PopulationResult, theme: Theme) -> Figure:
    risk = result.runs.risk
    line = draw.line(np.arange(len(risk)), 100 * risk, "Risk", theme.warning, 2.5)
    y = draw.amount_axis(f"Runs that fell below {number(result.too_few)} (%)", range=[-1, 102])
    return draw.figure(theme, [line], draw.bare_axis("By year"), y)


def runs_table(result: PopulationResult) -> Columns:
    runs = result.runs
    band = {f"Fish, {share:.0%}": row for share, row in zip(QUANTILES, runs.band, strict=True)}
    return {"Year": np.arange(len(runs.risk)), **band, "Share that fell too low": runs.risk}
