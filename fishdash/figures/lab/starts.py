"""Many starts at once: over time, and in the plane of small against large fish."""

from collections.abc import Sequence

import numpy as np

from fishdash.figures import draw
from fishdash.figures.downsampling import thin
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.format import mass
from fishdash.figures.outcomes import OUTCOMES
from fishdash.figures.theme import Theme, series_style
from fishdash.model.lab.starts import Runs, small_weights
from fishdash.model.numerics import Floats, Ints
from fishdash.model.outcomes import Outcome
from fishdash.scenario.length.result import LengthResult
from fishdash.tables.write import Columns

_MARGIN = 100
_Paths = Sequence[Floats] | Floats


def end_name(result: LengthResult, runs: Runs, end: int | None) -> str:
    if end is None:
        return f"Still moving after {runs.biomass.shape[1] - 1:,} years"
    attractor = runs.attractors[end]
    name, equilibrium = OUTCOMES[attractor.kind][0], attractor.equilibrium
    return f"{name} at {mass(equilibrium.biomass, result.units)}" if equilibrium else name


def groups(runs: Runs) -> dict[int | None, list[int]]:
    """The starts that came to each end."""
    order = [*range(len(runs.attractors)), None]
    found = {end: [i for i, own in enumerate(runs.ends) if own == end] for end in order}
    return {end: rows for end, rows in found.items() if rows}


def over_time(result: LengthResult, runs: Runs, theme: Theme) -> Figure:
    span = _span(result, runs.biomass, result.lake.weight)
    grams, last = result.units.grams, _last_worth_drawing(result, runs, span)
    hover = f"Year %{{x:,}}: %{{y:,.4~g}} {result.units.mass}<extra></extra>"
    data = []
    for end, rows in groups(runs).items():
        x, y = zip(*(thin(runs.biomass[i, : last + 1] / grams) for i in rows), strict=True)
        data.append(_paths(result, runs, end, x, y, theme) | {"hovertemplate": hover})
    for each in result.analysis.equilibria:
        if not each.restoring:
            name = f"Tipping point: {mass(each.biomass, result.units)}"
            level = [each.biomass / grams] * 2
            data.append(draw.guide([0, last], level, name, theme.text, 2, "dot"))
    y_axis = draw.axis(f"Biomass ({result.units.mass})", "log", range=span)
    return draw.figure(
        theme, data, draw.bare_axis("Year", range=[0, last]), y_axis, showlegend=True
    )


def starts_figure(result: LengthResult, theme: Theme) -> Figure:
    return over_time(result, result.runs, theme)


def phase_figure(result: LengthResult, theme: Theme) -> Figure:
    runs, grams, unit = result.runs, result.units.grams, result.units.mass
    small = small_weights(result.lake)
    large = result.lake.weight - small
    across, up = runs.small, runs.biomass - runs.small
    steps = _early_and_late(runs)
    data = []
    for end, rows in groups(runs).items():
        x, y = across[rows][:, steps] / grams, up[rows][:, steps] / grams
        paths = _paths(result, runs, end, x, y, theme)
        paths.update(showlegend=False, hoverinfo="skip")
        first = draw.points(x[:, 0], y[:, 0], "", paths["line"]["color"], size=7, showlegend=False)
        first |= {"text": [f"Start {i + 1}" for i in rows], "hoverinfo": "text"}
        data += [paths, first]
    for name, symbol, kind in (
        ("Stable equilibrium", "diamond", (True, True)),
        ("Tipping point", "x", (False, False)),
        ("Unstable", "diamond-open", (True, False)),
    ):
        equilibria = result.analysis.equilibria
        if found := [e.population for e in equilibria if (e.restoring, e.stable) == kind]:
            fish = np.array(found) / grams
            data.append(draw.points(fish @ small, fish @ large, name, theme.text, symbol, 13))
    split = int(np.flatnonzero(small)[-1])
    return draw.figure(
        theme,
        data,
        draw.axis(
            f"Small fish, classes 0–{split} ({unit})", "log", range=_span(result, across, small)
        ),
        draw.axis(f"Large fish, the rest ({unit})", "log", range=_span(result, up, large)),
        "Each path leaves from a dot. Paths may cross, since each axis sums several classes.",
        showlegend=True,
    )


def paths_table(result: LengthResult) -> Columns:
    runs, unit = result.runs, result.units.mass
    years = _early_and_late(runs)
    small = runs.small[:, years].ravel() / result.units.grams
    total = runs.biomass[:, years].ravel() / result.units.grams
    return {
        "start": np.repeat(1 + np.arange(len(runs.starts)), len(years)),
        "year": np.tile(years, len(runs.starts)),
        f"biomass ({unit})": total,
        f"small fish ({unit})": small,
        f"large fish ({unit})": total - small,
    }


def limits_table(result: LengthResult) -> Columns:
    """Each start's numbers by class, and those of the limit where it has one."""
    runs, classes = result.runs, result.lake.classes
    limits = np.full(runs.starts.shape, np.nan)
    for row, end in enumerate(runs.ends):
        attractor = None if end is None else runs.attractors[end]
        if attractor and attractor.kind in (Outcome.SETTLES, Outcome.COLLAPSE):
            limits[row] = attractor.equilibrium.population if attractor.equilibrium else 0
    return {
        "start": 1 + np.arange(len(runs.starts)),
        "end": [end_name(result, runs, end) for end in runs.ends],
        **{f"start of class {i}": runs.starts[:, i] for i in range(classes)},
        **{f"limit of class {i}": limits[:, i] for i in range(classes)},
    }


def _early_and_late(runs: Runs) -> Ints:
    """Every early year, a few of the slow ones after, and enough late ones to show a cycle."""
    years = np.arange(count := runs.biomass.shape[1])
    sparse = np.geomspace(1, count - 1, 80).round()
    return years[(years < 60) | (years > count - 40) | np.isin(years, sparse)]


def _paths(
    result: LengthResult, runs: Runs, end: int | None, x: _Paths, y: _Paths, theme: Theme
) -> Trace:
    """One trace for all the starts with the same end."""
    colour, dash = (theme.muted, "dot") if end is None else series_style(end)
    across, up = draw.end_to_end(x), draw.end_to_end(y)
    name = f"{end_name(result, runs, end)} ({len(x)})"
    return draw.line(across, up.clip(max=1e38).astype(np.float32), name, colour, 1.4, dash)


def _span(result: LengthResult, paths: Floats, weight: Floats) -> list[float]:
    """A log range around the starts and equilibria, which a collapse or a runaway leaves."""
    at_rest = [each.population @ weight for each in result.analysis.equilibria]
    levels = np.maximum(np.append(paths[:, 0], at_rest), 1e-300)
    low = max(paths.min(), levels.min() / _MARGIN) / 1.5
    high = min(paths.max(), levels.max() * _MARGIN) * 1.5
    ends = [min(low, levels.min()), max(high, levels.max())]
    return np.log10(np.array(ends) / result.units.grams).tolist()


def _last_worth_drawing(result: LengthResult, runs: Runs, span: list[float]) -> int:
    """A little after the last year in which a path is still visibly on its way."""
    low, high = 10 ** np.array(span)
    seen = np.log(np.clip(runs.biomass / result.units.grams, low, high))
    cycling = [end is not None and runs.attractors[end].kind is Outcome.CYCLES for end in runs.ends]
    seen[cycling, 100:] = seen[cycling, -1:]
    moving = np.flatnonzero((np.abs(seen - seen[:, -1:]) > 0.05).any(axis=0))
    return int(np.clip(1.3 * moving.max(initial=0), 20, seen.shape[1] - 1))
