"""One measure for every pair of a capture rate and a length limit."""

from typing import Any, NamedTuple

import numpy as np

from fishdash.figures.base import Figure, Trace, axis, colour_bar, figure, line, you_are_here
from fishdash.figures.length.labels import OUTCOMES, outcome_regions
from fishdash.figures.management.labels import measures
from fishdash.figures.theme import Theme
from fishdash.model.length.equilibria import affordable_equilibria
from fishdash.model.length.radius import grows_when_empty
from fishdash.model.numerics import Bools, Floats, last_true
from fishdash.model.thinning.effects import Rules
from fishdash.model.thinning.long_run import Prospects, prospects
from fishdash.scenario.length.result import LengthResult
from fishdash.scenario.management.goals import over_rates_and_limits
from fishdash.tables.write import Columns

_LIMIT_TITLES = {
    "maximum": "Maximum length",
    "slot": "Start of the harvest slot",
    "protected": "Start of the protected slot",
}


class _Grid(NamedTuple):
    rates: Floats
    limits: Floats
    rules: Rules
    found: Prospects


def isopleth_figure(result: LengthResult, theme: Theme) -> Figure:
    managed, units, key = result.managed, result.units, result.view.mapped
    rule, grid = managed.rules[managed.chosen], _grid(result)
    limits = grid.limits / units.mm
    place = f"Capture rate %{{x}}, limit %{{y:.4~g}} {units.length}"
    if key == "outcome":
        kinds = grid.found.outcome.tolist()
        data, _ = outcome_regions(grid.rates, limits, kinds, [OUTCOMES[k][0] for k in kinds], place)
    else:
        data = [_contours(result, theme, grid, place)]
    edge = _collapse_rates(result, grid)
    stocked = any(rule.stocking or [])
    if np.isfinite(edge).any():
        name = "Right of this, it lives on stocking" if stocked else "Right of this, it collapses"
        data.append(line(edge, limits, name, theme.warning, 3, hoverinfo="skip"))
    if rule.limit_kind not in ("release", "custom"):
        limit = next(iter(rule.limits), 0.0) / units.mm
        data.append(you_are_here(rule.capture_rate, limit, "This rule", theme))
    caption = "Long-run values with the rule's other settings as they are"
    caption += ", but in force every year." if rule.scheduled else "."
    title = _LIMIT_TITLES.get(rule.limit_kind, "Minimum length")
    return figure(
        theme,
        data,
        caption,
        xaxis=axis(
            theme,
            "Capture rate (share caught in a year)",
            range=[0, 1],
            fixedrange=True,
            showgrid=False,
        ),
        yaxis=axis(
            theme,
            f"{title} ({units.length})",
            range=[0, float(limits[-1])],
            fixedrange=True,
            showgrid=False,
        ),
        clickanywhere=True,
        showlegend=True,
    )


def isopleth_table(result: LengthResult) -> Columns:
    grid, units = _grid(result), result.units
    rates, limits = np.meshgrid(grid.rates, grid.limits / units.mm)
    columns: dict[str, Any] = {
        "Capture rate": rates.ravel(),
        f"Limit ({units.length})": limits.ravel(),
        "Outcome": grid.found.outcome,
    }
    return columns | {
        measure.title: _values(result, grid, key) / measure.per
        for key, measure in measures(units).items()
        if key != "years" or result.view.mapped == key
    }


def _grid(result: LengthResult) -> _Grid:
    """Round rates, and round limits in the user's units up to the longest class."""
    managed, units = result.managed, result.units
    side = np.clip(affordable_equilibria(result.lake.classes) ** 0.5, 10, 64)
    rates = np.linspace(0, 1, next(n for n in (50, 20, 10) if n <= side) + 1).round(2)
    top = result.lake.length[-1] / units.mm
    scale = 10 ** np.floor(np.log10(top / side))
    step = next(each * scale for each in (1, 2, 2.5, 5, 10) if top / (each * scale) <= side)
    limits = np.arange(np.ceil(top / step) + 1) * step * units.mm
    rules = over_rates_and_limits(managed.fishery, managed.rules[managed.chosen], rates, limits)
    return _Grid(rates, limits, rules, prospects(managed.fishery, rules))


def _values(result: LengthResult, grid: _Grid, key: str) -> Floats:
    if key == "years":
        return result.managed.years(grid.rules, grid.found)
    return grid.found.measures[key]


def _contours(result: LengthResult, theme: Theme, grid: _Grid, place: str) -> Trace:
    key = result.view.mapped
    measure = measures(result.units)[key]
    values = (_values(result, grid, key) / measure.per).reshape(len(grid.limits), -1)
    trace = {
        "type": "contour",
        "x": grid.rates,
        "y": grid.limits / result.units.mm,
        "z": values.astype(np.float32),
        "colorscale": [(k / 2, colour) for k, colour in enumerate(theme.heat[:3])],
        "contours": {"showlabels": True, "labelfont": {"size": 11, "color": theme.text}},
        "line": {"color": theme.muted, "width": 0.7},
        "ncontours": 12,
        "colorbar": colour_bar(measure.title),
        "hovertemplate": f"{place}<br>{measure.name}: %{{z:,.4~g}} {measure.unit}<extra></extra>",
        "hoverongaps": False,
    }
    if key == "years" and np.isfinite(values).any():
        # Beside the boundary the wait is endless, and would take up the whole scale.
        trace |= {"zmin": 0, "zmax": max(float(np.nanquantile(values, 0.9)), 1.0)}
    return trace


def _collapse_rates(result: LengthResult, grid: _Grid) -> Floats:
    """For each limit, the capture rate at which ρ(A_1) is 1. Survival is linear in that rate."""
    lake, per_limit = result.lake, len(grid.rates)
    none, every = grid.rules[::per_limit], grid.rules[per_limit - 1 :: per_limit]

    def persists(rate: Floats) -> Bools:
        spared = none.spared[:, None] + rate[..., None] * (every.spared - none.spared)[:, None]
        return grows_when_empty(lake.survival * spared, lake.fecundity * none.spawning[0])

    return last_true(persists, np.zeros(len(none)), np.ones(len(none)), parts=4)
