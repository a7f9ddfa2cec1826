"""The α-sweep of one's own lake."""

import math

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.format import number
from fishdash.figures.sweep import Swept, sweep_figure
from fishdash.figures.theme import Theme
from fishdash.model.fishery.equilibrium import margin
from fishdash.model.fishery.sweep import sweep
from fishdash.model.numerics import Floats, round_step
from fishdash.model.outcomes import Outcome
from fishdash.scenario.fishery.events import as_arrays
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.tables.write import Columns

_MOST_CLASSES, _MOST_ALPHAS = 10, 40


def cut_figure(result: FisheryResult, theme: Theme) -> Figure:
    swept, biomass, names = _swept(result)
    hover = "α = %{x}: %{y:.0f}% of today<extra></extra>"
    curve = draw.line(swept.alpha, 100 * biomass, "Biomass", theme.accent, 2.5, hovertemplate=hover)
    caption = "The lake as entered, with the changes that last. Above, where biomass balances. "
    caption += "Below, each size's share, by depth of colour."
    if math.isfinite(swept.critical) and result.scenario.baseline.stocked:
        caption += " Past the dashed line, it lives on stocking."
    sizes = draw.axis(f"Length ({result.units.length})", **draw.named_ticks(names))
    return sweep_figure(swept, [curve], draw.axis("% of today"), sizes, theme, caption)


def cut_table(result: FisheryResult) -> Columns:
    (swept, biomass, names), unit = _swept(result), result.units.length
    shares = zip(names, 100 * swept.shares.T, strict=True)
    return {
        "Cut to every survival, α": swept.alpha,
        "Biomass (% of today)": 100 * biomass,
        **{f"Share of biomass, {name} {unit} (%)": share for name, share in shares},
    }


def _swept(result: FisheryResult) -> tuple[Swept, Floats, list[str]]:
    """With the biomass at each α, and the names of the length classes."""
    scenario, per = result.scenario, result.units.mm
    uncut = as_arrays(scenario.all_events(with_cut=False))
    changed = result.managed.with_events
    model = changed.quick_model.with_events(uncut)
    now = scenario.survival_change.alpha if scenario.survival_change else 0.0
    growth = model.growth_when_empty(model.baseline)[0] if now else changed.quick_growth
    critical = float(np.maximum(margin(np.array(growth)), -1))
    alpha = _alphas(now, critical)
    width = round_step(model.today.large / per / _MOST_CLASSES, (1, 2, 2.5, 5))
    edges = np.arange(0, model.today.large / per, width)
    found = sweep(model, alpha, (edges * per).tolist())
    names = [f"{number(edge)}–{number(edge + width)}" for edge in edges[:-1]]
    outcomes = [Outcome.SETTLES if each > 0 else Outcome.COLLAPSE for each in found.biomass]
    swept = Swept(alpha, outcomes, found.shares, now, critical)
    return swept, found.biomass, [*names, f"{number(edges[-1])}+"]


def _alphas(now: float, critical: float) -> Floats:
    """Round values that hold 0, the scenario's own, and the boundary with room on each side."""
    around = [critical - 0.05, critical + 0.1] if math.isfinite(critical) else [0.9]
    low = max(math.floor(10 * min(0, now, *around)) / 10, -1)
    high = min(math.ceil(10 * max(0.2, now, *around)) / 10, 1)
    step = round_step((high - low) / _MOST_ALPHAS, (1, 2, 2.5, 5))
    return (np.arange(round(low / step), round(high / step) + 1, dtype=float) * step).round(3)
