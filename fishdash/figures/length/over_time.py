"""The trajectory: total biomass, each class, and the chance of growing."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.downsampling import LARGEST_DRAWN, is_thinned, thin
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.format import mass, per_cent
from fishdash.figures.length.labels import AFTER_BREEDING, class_name
from fishdash.figures.theme import Theme
from fishdash.model.length.equilibria import Equilibrium
from fishdash.model.numerics import Floats
from fishdash.scenario.length.result import LengthResult
from fishdash.tables.write import Columns

_MOST_OVERLAID = 24
_MOST_CSV_NUMBERS = 2_000_000


def biomass_figure(result: LengthResult, theme: Theme) -> Figure:
    units, found = result.units, result.analysis.equilibria
    levels = [(each, each.biomass / units.grams, mass(each.biomass, units)) for each in found]
    title, hover = f"Biomass ({units.mass})", f"%{{y:,.4~g}} {units.mass}"
    return _total(result, theme, result.trajectory.biomass / units.grams, levels, title, hover)


def growth_figure(result: LengthResult, theme: Theme) -> Figure:
    levels = [(each, 100 * each.p, per_cent(each.p)) for each in result.analysis.equilibria]
    title = "Fish that grow a class (% a year)"
    return _total(result, theme, 100 * result.trajectory.p, levels, title, "%{y:.3~g}%")


def classes_figure(result: LengthResult, theme: Theme) -> Figure:
    lake, view = result.lake, result.view
    stacked = view.panels == "stacked"
    shown = list(
        view.paged_classes(lake.classes) if stacked else draw.spread(lake.classes, _MOST_OVERLAID)
    )
    per_fish, unit = _measure(result)
    values = _scaled(result.trajectory.population[:, shown], per_fish[shown])
    colours = [theme.ordered(lake.classes)[i] for i in shown]
    hover = f"Year %{{x:,}}: %{{y:,.4~g}} {unit}<extra>Class %{{fullData.name}}</extra>"
    data = [
        draw.line(*thin(values[:, k]), class_name(result, i), colours[k], hovertemplate=hover)
        for k, i in enumerate(shown)
    ]
    found = result.analysis.equilibria
    levels = [(each, each.population[shown] * per_fish[shown]) for each in found]
    title = f"Biomass ({result.units.mass})" if unit != "fish" else "Number of fish"
    notes = _drawing_notes(values) + ([AFTER_BREEDING] if unit == "fish" else [])
    if stacked:
        if len(shown) < lake.classes:
            notes.append("These are the classes whose sliders are in view.")
        return _stacked(result, theme, data, levels, title, " ".join(notes))

    if len(shown) < lake.classes:
        notes.append(f"{len(shown)} of {lake.classes} classes are drawn; stacked panels show any.")
    if levels:
        notes.append("Marks at the right are equilibria: filled if stable, open if not.")
    for each, level in levels:
        symbol = "triangle-left" if each.stable else "triangle-left-open"
        at_end = [result.scenario.steps] * len(shown)
        hover = f"{_stability(each)} equilibrium: %{{y:,.4~g}} {unit}<extra></extra>"
        marks = draw.points(at_end, level, "", colours, symbol)
        data.append(marks | {"showlegend": False, "hovertemplate": hover})
    y_axis = draw.axis(title, view.scale, rangemode="tozero")
    if view.scale == "log":
        y_axis |= _readable_log_range(values, [level for _, level in levels])
    return draw.figure(
        theme,
        data,
        _years_axis(result),
        y_axis,
        " ".join(notes),
        legend={"title": {"text": "Class"}, "font": {"size": 11}, "itemwidth": 30},
        margin={"l": 68, "r": 14, "t": 10, "b": 42},
    )


def totals_table(result: LengthResult) -> Columns:
    run = result.trajectory
    return {
        "year": np.arange(len(run.p)),
        f"biomass ({result.units.mass})": run.biomass / result.units.grams,
        "growth probability": run.p,
    }


def classes_table(result: LengthResult) -> Columns:
    """Every year, unless that is more than a spreadsheet can use; then the years drawn."""
    run = result.trajectory
    fits = run.population.size <= _MOST_CSV_NUMBERS
    years = np.arange(len(run.p)) if fits else thin(run.biomass)[0]
    per_fish, unit = _measure(result)
    values = _scaled(run.population[years], per_fish)
    return {"year": years} | {f"class {i} ({unit})": column for i, column in enumerate(values.T)}


def _stability(equilibrium: Equilibrium) -> str:
    return "Stable" if equilibrium.stable else "Unstable"


def _measure(result: LengthResult) -> tuple[Floats, str]:
    if result.view.measure == "biomass":
        return result.lake.weight / result.units.grams, result.units.mass
    return np.ones(result.lake.classes), "fish"


def _scaled(population: Floats, per_fish: Floats) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        return np.where(per_fish > 0, population * per_fish, 0.0)


def _years_axis(result: LengthResult) -> dict[str, object]:
    steps = max(result.scenario.steps, 1)
    whole_years: draw.Axis = {"dtick": 1} if steps < 8 else {}
    return draw.bare_axis("Year", range=[0, steps], **whole_years)


def _level(result: LengthResult, each: Equilibrium, y: float, name: str, theme: Theme) -> Trace:
    colour, dash = (theme.muted, "dash") if each.stable else (theme.warning, "dot")
    return draw.guide([0, max(result.scenario.steps, 1)], [y, y], name, colour, 1.5, dash)


def _total(
    result: LengthResult,
    theme: Theme,
    values: Floats,
    levels: list[tuple[Equilibrium, float, str]],
    title: str,
    hover: str,
) -> Figure:
    hover = f"Year %{{x:,}}: {hover}<extra></extra>"
    data = [
        draw.line(*thin(values), title, theme.accent, 2.5, hovertemplate=hover, showlegend=False)
    ]
    if len(values) == 1:
        data[0] |= {"mode": "markers", "cliponaxis": False}
    for each, y, text in levels:
        name = f"{_stability(each)}{' equilibrium' if len(levels) == 1 else ''}: {text}"
        data.append(_level(result, each, y, name, theme))
    return draw.figure(
        theme,
        data,
        _years_axis(result),
        draw.axis(title, result.view.scale, rangemode="tozero", nticks=5),
        " ".join(_drawing_notes(values)),
        hovermode="x",
        showlegend=bool(levels),
    )


def _stacked(
    result: LengthResult,
    theme: Theme,
    data: list[Trace],
    levels: list[tuple[Equilibrium, Floats]],
    title: str,
    caption: str,
) -> Figure:
    """A panel for each class with the smallest on top, as in the paper's Figures 1 to 3."""
    count = len(data)
    axes, marks = {}, []
    paper = {"xref": "paper", "yref": "paper"}
    labels = [draw.label(title, 0, 0.5, theme.muted, textangle=-90, xshift=-80, **paper)]
    for k, trace in enumerate(data):
        suffix = str(k + 1) if k else ""
        top = 1 - k / count - 0.26 / count
        domain = [max(1 - (k + 1) / count, 0), top]
        axes[f"yaxis{suffix}"] = draw.axis(
            "", result.view.scale, domain=domain, nticks=3, rangemode="tozero", anchor="x"
        )
        trace["yaxis"] = f"y{suffix}"
        place = paper | {"xanchor": "left", "yanchor": "bottom"}
        labels.append(draw.label(f"Class {trace['name']}", 0, top, theme.text, **place))
        for each, level in levels:
            marks.append(_level(result, each, level[k], "", theme) | {"yaxis": trace["yaxis"]})
    if levels:
        caption += " Dashed lines are stable equilibria, and dotted lines unstable ones."
    return draw.figure(
        theme,
        data + marks,
        _years_axis(result) | {"anchor": data[-1]["yaxis"]},
        axes.pop("yaxis"),
        caption.strip(),
        height=60 + 76 * count,
        annotations=labels,
        showlegend=False,
        margin={"l": 84, "r": 14, "t": 10, "b": 42},
        **axes,
    )


def _drawing_notes(values: Floats) -> list[str]:
    notes = []
    if is_thinned(len(values)):
        notes.append("Thinned for drawing, keeping the highs and lows: a solid band is a cycle.")
    too_large = np.nonzero(values > LARGEST_DRAWN)[0]
    if too_large.size:
        notes.append(f"From year {too_large[0]:,} values pass 10³⁰⁰, and are not drawn.")
    return notes


def _readable_log_range(values: Floats, levels: list[Floats]) -> dict[str, list[float]]:
    """Let classes under a trillionth of the largest run off, rather than flatten the rest."""
    largest = values.max(axis=1)
    largest = largest[(largest > 0) & (largest <= LARGEST_DRAWN)]
    if not largest.size:
        return {}
    everything = np.concatenate([values.ravel(), *levels])
    drawn = np.log10(everything[(everything > 0) & (everything <= LARGEST_DRAWN)])
    low, high = max(drawn.min(), np.log10(largest.min()) - 12), drawn.max()
    pad = 0.04 * (high - low) + 0.05
    return {"range": [float(low - pad), float(high + pad)]}
