"""The table by year and age, single cohorts, and the age-length key."""

import math
from typing import Any

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.format import number
from fishdash.figures.theme import Theme, translucent
from fishdash.figures.vpa.series import year_axis
from fishdash.model.numerics import Bools, Floats, Ints
from fishdash.model.vpa import catch_curve_z
from fishdash.scenario.vpa.result import VpaResult
from fishdash.tables.write import Columns

METHODS = {"sum": "Sum of catches", "pope": "Pope", "baranov": "Baranov"}

_MOST_MARKS, _MOST_CURVES = 2500, 40
_GUESSES = (0.25, 0.5, 2, 4)
_CELL_HOVER = "%{x:d}, age %{y}: %{customdata:,.4~g}<extra></extra>"


def _places(result: VpaResult, cells: Bools) -> tuple[Ints, Ints]:
    """The year and the age of each of these cells."""
    rows, columns = cells.nonzero()
    return result.years[rows], result.ages[columns]


def _marked(
    result: VpaResult, cells: Bools, name: str, colour: str, symbol: str, size: float = 5
) -> list[Trace]:
    if not 0 < cells.sum() <= _MOST_MARKS:
        return []
    return [draw.points(*_places(result, cells), name, colour, symbol, size, hoverinfo="skip")]


def _by_year_and_age(result: VpaResult, theme: Theme, data: list[Trace], caption: str) -> Figure:
    years, ages = _places(result, result.traced_cells())
    data.append(draw.guide(years, ages, f"Year class {result.traced}", theme.warning, 2.5, "solid"))
    x_range, y_range = ([each[0] - 0.6, each[-1] + 0.6] for each in (result.years, result.ages))
    x_axis = year_axis(range=x_range, fixedrange=True)
    step = math.ceil(len(result.ages) / 10)
    y_axis = draw.bare_axis("Age (years)", range=y_range, fixedrange=True, dtick=step)
    return draw.figure(theme, data, x_axis, y_axis, caption, showlegend=True, clickanywhere=True)


def _heat(
    result: VpaResult, theme: Theme, colours: Floats, values: Floats, bar: dict[str, Any]
) -> Figure:
    heat = {
        "type": "heatmap",
        "x": result.years,
        "y": result.ages,
        "z": colours.T.round(3),
        "customdata": values.T.clip(max=1e38).astype(np.float32),
        "colorscale": [(k / 4, colour) for k, colour in enumerate((theme.grid, *theme.heat[1:]))],
        "colorbar": bar,
        "hovertemplate": _CELL_HOVER,
        "hoverongaps": False,
    }
    unknown = np.isnan(values)
    marks = _marked(result, unknown, "Unknown", theme.muted, "x-thin-open")
    marks += _marked(result, result.restarted, "F guessed", theme.warning, "circle-open", 6)
    caption = "Blank cells cannot be known." if unknown.sum() > _MOST_MARKS else ""
    return _by_year_and_age(result, theme, [heat, *marks], caption)


def numbers_figure(result: VpaResult, theme: Theme) -> Figure:
    logs = np.log10(result.estimate.numbers)
    known = logs[np.isfinite(logs)]
    powers = np.arange(np.ceil(known.min()), known.max() + 1e-9) if known.size else np.zeros(0)
    ticks = powers[:: len(powers) // 6 + 1]
    if known.size and len(powers) < 2:
        ticks = np.array([known.min(), known.max()])
    texts = [number(10.0**k, 2) for k in ticks.tolist()]
    bar = draw.colour_bar(f"Numbers ({result.scenario.counted_in})", tickvals=ticks, ticktext=texts)
    return _heat(result, theme, logs, result.estimate.numbers, bar)


def f_figure(result: VpaResult, theme: Theme) -> Figure:
    f = result.estimate.f
    return _heat(result, theme, f, f, draw.colour_bar("F (per year)"))


def bubbles_figure(result: VpaResult, theme: Theme) -> Figure:
    catch = result.catch
    rows, columns = (catch > 0).nonzero()
    if len(rows) > 2 * _MOST_MARKS:
        return draw.blank(
            theme, "The table has too many cells for bubbles. The CSV has its catches."
        )
    widest = float(np.clip(500 / len(result.years), 6, 22))
    largest = np.nanmax(catch, axis=0, initial=1e-300)
    sizes = (widest * np.sqrt(catch[rows, columns] / largest[columns])).clip(min=1.5).round(1)
    bubbles = draw.points(*_places(result, catch > 0), "Catch", translucent(theme.accent, 0.6))
    bubbles |= {"customdata": catch[rows, columns], "hovertemplate": _CELL_HOVER}
    bubbles["marker"] |= {"size": sizes, "line": {"width": 0}}
    marks = _marked(result, catch == 0, "Zero", theme.muted, "circle-open", 4)
    marks += _marked(result, np.isnan(catch), "Missing", theme.warning, "x")
    caption = (
        "Area is the catch, against that age's largest. Strong year classes run up the diagonals."
    )
    return _by_year_and_age(result, theme, [bubbles, *marks], caption)


def cells_table(result: VpaResult) -> Columns:
    year, age = np.meshgrid(result.years, result.ages, indexing="ij")
    tables = {
        "year": year,
        "age": age,
        "year class": year - age,
        "catch": result.catch,
        "numbers": result.estimate.numbers,
        "F": result.estimate.f,
    }
    if result.truth:
        tables |= {"true numbers": result.truth.numbers, "true F": result.truth.f}
    return {name: table.ravel() for name, table in tables.items()}


def catch_curves_figure(result: VpaResult, theme: Theme) -> Figure:
    """Leaves out a plus group, which holds several year classes."""
    last = len(result.ages) - result.plus_group
    catch, ages = np.where(result.catch > 0, result.catch, np.nan)[:, :last], result.ages[:last]
    born = result.years[:, None] - ages
    classes = np.unique(born)
    drawn = [born == each for each in classes[draw.spread(len(classes), _MOST_CURVES)]]
    x = draw.end_to_end(ages[cells.nonzero()[1]] for cells in drawn)
    y = draw.end_to_end(catch[cells] for cells in drawn)
    own_ages, own = ages[(born == result.traced).nonzero()[1]], catch[born == result.traced]
    data = [
        draw.guide(x, y, "Other year classes", translucent(theme.muted, 0.35), 1, "solid"),
        draw.line(
            own_ages, own, f"Year class {result.traced}", theme.warning, 3, mode="lines+markers"
        ),
    ]
    caption = "Past its peak, a curve falls at the total mortality Z, if fishing is steady."
    if (z := catch_curve_z(own_ages, own)) is not None:
        caption += f" Here that gives Z = {number(z, 2)}."
    y_axis = draw.axis(f"Catch ({result.scenario.counted_in})", "log", hoverformat=",.4~g")
    return draw.figure(theme, data, draw.bare_axis("Age (years)", tickformat="d"), y_axis, caption)


def cohort_ages(result: VpaResult) -> Floats:
    return result.cohort.first_age + np.arange(len(result.cohort.catch), dtype=float)


def _over_ages(theme: Theme, data: list[Trace], y_axis: draw.Axis, caption: str) -> Figure:
    x_axis = draw.bare_axis("Age (years)", dtick=1)
    return draw.figure(theme, data, x_axis, y_axis, caption, hovermode="x unified")


def methods_figure(result: VpaResult, theme: Theme) -> Figure:
    ages, found = cohort_ages(result), result.one_cohort()
    data = [
        draw.line(ages, found["baranov"].numbers, METHODS["baranov"], theme.accent, 2.5),
        draw.line(ages, found["pope"].numbers, METHODS["pope"], theme.warning, 2, "dash"),
        draw.line(ages, found["sum"].numbers, METHODS["sum"], theme.muted, 1.5, "dot"),
    ]
    y_axis = draw.axis(
        "Fish alive at the start of the age", rangemode="tozero", hoverformat=",.5~g"
    )
    caption = (
        "The sum of catches leaves out every fish that died naturally, so it is the least there "
        "can have been."
    )
    return _over_ages(theme, data, y_axis, caption)


def convergence_figure(result: VpaResult, theme: Theme) -> Figure:
    ages, own = cohort_ages(result), result.one_cohort()["baranov"].numbers
    data = []
    for factor, colour in zip(_GUESSES, theme.ordered(len(_GUESSES)), strict=True):
        change = 100 * (result.one_cohort(factor)["baranov"].numbers / own - 1)
        data.append(
            draw.line(ages, change, f"F = {number(factor * result.cohort.terminal_f)}", colour)
        )
    y_axis = draw.axis(
        "Change in numbers (%)", zeroline=True, zerolinecolor=theme.text, hoverformat="+.1f"
    )
    caption = (
        "Other guesses for the last F. Going back, more of the cohort is accounted for by "
        "catches, so they converge."
    )
    return _over_ages(theme, data, y_axis, caption)


def cohort_table(result: VpaResult) -> Columns:
    columns = {"age": cohort_ages(result), "catch": np.array(result.cohort.catch)}
    for key, found in result.one_cohort().items():
        columns |= {f"N, {METHODS[key]}": found.numbers, f"F, {METHODS[key]}": found.f}
    return columns | {
        f"N, Baranov, last F × {k:g}": result.one_cohort(k)["baranov"].numbers for k in _GUESSES
    }


def key_figure(result: VpaResult, theme: Theme) -> Figure:
    if (key := result.scenario.key) is None or result.keyed is None:
        return draw.blank(theme, "There is no key.")
    aged, counts = np.array(key.aged), np.array(key.counts)
    shares = aged / np.maximum(aged.sum(axis=1, keepdims=True), 1e-300)
    colours = theme.ordered(aged.shape[1])
    data: list[Trace] = [
        draw.bars(key.lengths, counts * share, colours[k], name=f"Age {key.first_age + k}")
        for k, share in enumerate(shares.T)
        if share.any()
    ]
    if (unaged := result.keyed[1]).any():
        data.append(draw.bars(key.lengths, counts * unaged, theme.warning, name="None aged"))
        data[-1]["marker"]["pattern"] = {"shape": "/"}
    x_axis = draw.bare_axis("Length from (in the table's unit)")
    y_axis = draw.axis("Fish caught", hoverformat=",.4~g")
    legend = {"font": {"size": 11}}
    return draw.figure(theme, data, x_axis, y_axis, barmode="stack", legend=legend, showlegend=True)


def keyed_figure(result: VpaResult, theme: Theme) -> Figure:
    ages, catch = key_table(result).values()
    bars = draw.bars(ages, catch, theme.ordered(len(catch)))
    bars |= {"texttemplate": "%{y:,.3~r}", "textposition": "outside", "cliponaxis": False}
    x_axis = draw.bare_axis("Age (years)", tickformat="d")
    return draw.figure(theme, [bars], x_axis, draw.axis("Fish caught"))


def key_table(result: VpaResult) -> Columns:
    key, catch = result.scenario.key, result.keyed[0] if result.keyed else np.zeros(1)
    return {"age": (key.first_age if key else 0) + np.arange(len(catch)), "catch": catch}
