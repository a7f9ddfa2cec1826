"""One measure for every pair of a capture rate and a length limit."""

from typing import NamedTuple

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.management.labels import limit_title, measures_of
from fishdash.figures.outcomes import OUTCOMES, outcome_regions
from fishdash.figures.theme import Theme
from fishdash.model.management.goals import over_rates_and_limits
from fishdash.model.management.interface import LongRun
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Floats, round_step
from fishdash.scenario.management.comparison import Managed
from fishdash.tables.write import Columns


class _Grid(NamedTuple):
    rates: Floats
    limits: Floats
    rules: Rules
    found: LongRun


def rule_map_figure(result: Managed, theme: Theme) -> Figure:
    managed, units, key = result.managed, result.managed.units, result.managed.view.mapped
    rule, grid = managed.rule, _grid(result)
    limits = grid.limits / units.mm
    place = f"Capture rate %{{x}}, limit %{{y:.4~g}} {units.length}"
    if key == "outcome":
        kinds = grid.found.outcome.tolist()
        data, _ = outcome_regions(grid.rates, limits, kinds, [OUTCOMES[k][0] for k in kinds], place)
    else:
        data = [_contours(result, theme, grid, place)]
    edge = managed.model.collapse_rates(grid.rules[:: len(grid.rates)])
    stocked = rule.stocked_fish
    if np.isfinite(edge).any():
        name = "Right of this, it lives on stocking" if stocked else "Right of this, it collapses"
        data.append(draw.guide(edge, limits, name, theme.warning, 3, "solid"))
    if rule.limit_kind not in ("release", "custom"):
        limit = next(iter(rule.limits), 0.0) / units.mm
        data.append(draw.you_are_here(rule.capture_rate, limit, "This rule", theme))
    caption = "Long-run values with the rule's other settings as they are"
    caption += ", but in force every year." if rule.scheduled else "."
    return draw.figure(
        theme,
        data,
        draw.bare_axis("Capture rate (share caught in a year)", range=[0, 1], fixedrange=True),
        draw.bare_axis(
            f"{limit_title(rule)} ({units.length})", range=[0, float(limits[-1])], fixedrange=True
        ),
        f"{caption} {managed.scale_note}".strip(),
        clickanywhere=True,
        showlegend=True,
    )


def rule_map_table(result: Managed) -> Columns:
    grid, units = _grid(result), result.managed.units
    rates, limits = np.meshgrid(grid.rates, grid.limits / units.mm)
    columns = {
        "Capture rate": rates.ravel(),
        f"Limit ({units.length})": limits.ravel(),
        "Outcome": grid.found.outcome,
    }
    return columns | {
        measure.title: _values(result, grid, key) / measure.per
        for key, measure in measures_of(result).items()
        if key != "years" or result.managed.view.mapped == key
    }


def _grid(result: Managed) -> _Grid:
    """Round rates, and round limits in the user's units up to a large fish."""
    managed, units = result.managed, result.managed.units
    side = np.clip(managed.model.today.affordable**0.5, 10, 64)
    rates = np.linspace(0, 1, next(n for n in (50, 20, 10) if n <= side) + 1).round(2)
    top = managed.model.today.large / units.mm
    step = round_step(top / side, (1, 2, 2.5, 5))
    limits = np.arange(np.ceil(top / step) + 1) * step * units.mm
    rules = over_rates_and_limits(
        managed.arrays[[managed.chosen]], managed.rule.keep_at, rates, limits
    )
    return _Grid(rates, limits, rules, managed.model.long_run(rules))


def _values(result: Managed, grid: _Grid, key: str) -> Floats:
    if key == "years":
        return result.managed.years_to_arrive(grid.rules, grid.found)
    if key == "spr_fails":
        return result.managed.failing_spr(grid.rules, grid.found)
    return grid.found.measures[key]


def _contours(result: Managed, theme: Theme, grid: _Grid, place: str) -> Trace:
    key = result.managed.view.mapped
    measure = measures_of(result)[key]
    values = (_values(result, grid, key) / measure.per).reshape(len(grid.limits), -1)
    trace = {
        "type": "contour",
        "x": grid.rates,
        "y": grid.limits / result.managed.units.mm,
        "z": values.astype(np.float32),
        "colorscale": [(k / 2, colour) for k, colour in enumerate(theme.heat[:3])],
        "contours": {"showlabels": True, "labelfont": {"size": 11, "color": theme.text}},
        "line": {"color": theme.muted, "width": 0.7},
        "ncontours": 12,
        "colorbar": draw.colour_bar(measure.title),
        "hovertemplate": f"{place}<br>{measure.name}: %{{z:,.4~g}} {measure.unit}<extra></extra>",
        "hoverongaps": False,
    }
    if key == "years" and np.isfinite(values).any():
        # Beside the boundary the wait is endless, and would take up the whole scale.
        trace |= {"zmin": 0, "zmax": max(float(np.nanquantile(values, 0.9)), 1.0)}
    return trace
