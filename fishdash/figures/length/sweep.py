"""The paper's Figure 4: total biomass and its shares as α is taken off every survival."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures import sweep as shared
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.length.branches import branches
from fishdash.figures.length.labels import length_ticks
from fishdash.figures.theme import Theme
from fishdash.model.length import scans
from fishdash.model.length.equilibria import affordable_equilibria
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import Outcome
from fishdash.scenario.length.result import LengthResult
from fishdash.tables.write import Columns

_SHARES_WITHOUT_ONE_LIMIT = {
    Outcome.COLLAPSE: "Past collapse they are faded, and show only the last few fish.",
    Outcome.DEPENDS: "Of several stable states, they show the largest.",
    Outcome.CYCLES: "In a cycle, they show the level that it swings around.",
}


def sweep_figure(result: LengthResult, theme: Theme) -> Figure:
    found = _sweep(result)
    notes = [text for kind, text in _SHARES_WITHOUT_ONE_LIMIT.items() if kind in found.scan.outcome]
    if np.isnan(found.shares).any():
        notes.append("They are blank where no fish last.")
    caption = " ".join(
        ["The colours show how the final biomass is shared among the sizes.", *notes]
    )
    boundary = f"Case 1 from α = {result.critical_alpha:.6f}".replace("-", "−")
    return _figure(result, found, theme, "Length of class", caption, boundary)


def overview_figure(result: LengthResult, theme: Theme) -> Figure:
    """The same, trimmed to stand beside other charts."""
    caption = "Above, the biomass at the end. Below, each size's share, by depth of colour."
    return _figure(result, _sweep(result), theme, "Length", caption)


def _figure(
    result: LengthResult,
    found: scans.Sweep,
    theme: Theme,
    title: str,
    caption: str,
    boundary: str = "",
) -> Figure:
    now, units = result.scenario.alpha, result.units
    figure = shared.sweep_figure(
        shared.Swept(
            found.alpha, found.scan.outcome.tolist(), found.shares, now, result.critical_alpha
        ),
        _branches(found, result, theme),
        draw.axis(f"Biomass ({units.mass})", result.view.sweep_scale),
        draw.axis(f"{title} ({units.length})", **length_ticks(result)),
        theme,
        caption,
        boundary,
    )
    if result.view.sweep == "paper":
        figure["data"][0] |= {"xgap": 1, "ygap": int(result.lake.classes <= 30)}
    return figure


def sweep_table(result: LengthResult) -> Columns:
    sweep = _sweep(result)
    solved = sweep.scan.equilibria
    columns: dict[str, object] = {
        "alpha": sweep.alpha,
        "outcome": sweep.scan.outcome,
        f"limiting biomass ({result.units.mass})": sweep.scan.biomass / result.units.grams,
    }
    columns |= {f"share of class {i}": share for i, share in enumerate(sweep.shares.T)}
    found = [solved.of(i) for i in range(len(sweep.alpha))]
    for k in range(max(map(len, found))):
        kth = [each[k] if k < len(each) else None for each in found]
        columns[f"equilibrium {k + 1} ({result.units.mass})"] = [
            each and each.biomass / result.units.grams for each in kth
        ]
        columns[f"equilibrium {k + 1} is stable"] = [each and each.stable for each in kth]
    return columns


def _sweep(result: LengthResult) -> scans.Sweep:
    alpha = scans.PAPER_ALPHAS if result.view.sweep == "paper" else _fine_alphas(result)
    return scans.sweep(result.uncut, alpha)


def _fine_alphas(result: LengthResult) -> Floats:
    """Round values, from where the best survivals near 1 to well past collapse.

    The ends are whole tenths and ignore the very best survival, so one slider seldom moves them.
    """
    marked = (result.scenario.alpha, result.critical_alpha)
    best = np.sort(result.uncut.survival)[-2:].min()
    low = max(min(-np.floor(10.001 - 10 * best) / 10, marked[0], marked[1] - 0.05), -1)
    high = min(max(min(0.2 - low, best, 0.91), marked[0], marked[1] + 0.1, 0.1), 1)
    low, high = np.floor(10 * low + 1e-6) / 10, np.ceil(10 * high - 1e-6) / 10
    most = min(220, affordable_equilibria(result.lake.classes))
    step = next(
        each for each in (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1) if high - low <= each * most
    )
    first, last = np.floor(low / step + 1e-6), np.ceil(high / step - 1e-6)
    return (np.arange(first, last + 1) * step).round(3)


def _branches(sweep: scans.Sweep, result: LengthResult, theme: Theme) -> list[Trace]:
    solved = sweep.scan.equilibria
    traces = branches(sweep.alpha, solved, result, theme)
    if result.view.sweep_scale == "linear" or not traces:
        zero = np.where(solved.collapses, 0.0, np.nan)
        traces.append(
            draw.guide(sweep.alpha, zero, "", theme.accent, 2.5, "solid", showlegend=False)
        )
    return traces
