"""The outcome for every pair of two survivals."""

from typing import Any

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.format import mass
from fishdash.figures.outcomes import OUTCOMES, STUNTED, outcome_regions
from fishdash.figures.theme import Theme, translucent
from fishdash.model.length import radius, scans
from fishdash.model.length.equilibria import STUNTED_BELOW, affordable_equilibria
from fishdash.model.numerics import Bools, Floats, Ints
from fishdash.model.outcomes import Outcome
from fishdash.scenario.length.result import LengthResult
from fishdash.tables.write import Columns


def map_figure(result: LengthResult, theme: Theme) -> Figure:
    plane = result.plane
    if plane is None:
        return draw.blank(theme, "Choose different classes for the two axes.")
    levels, scan = _scan(plane)
    stunted = (scan.outcome == Outcome.SETTLES) & (scan.p < STUNTED_BELOW)
    kinds = np.where(stunted, STUNTED, scan.outcome).tolist()
    hover = [
        OUTCOMES[kind][0] + (f": {mass(biomass, result.units)}" if biomass > 0 else "")
        for kind, biomass in zip(kinds, scan.biomass.tolist(), strict=True)
    ]
    data, codes = outcome_regions(levels, levels, kinds, hover, "%{x} across, %{y} up")
    labels = []
    for code, (name, _) in enumerate(OUTCOMES.values()):
        labels += _region_label(name, codes == code, levels, theme)
    for grows, name, dash in (
        (radius.grows_when_empty, "Edge of case 1, ρ(A₁) = 1", "solid"),
        (radius.grows_when_packed, "Edge of case 2, ρ(A₀) = 1", "dash"),
    ):
        x, y = plane.boundary(grows)
        if np.isfinite(x).any():
            data.append(draw.guide(x, y, name, theme.text, 2, dash))

    half = levels[1] / 2
    square: draw.Axis = {"range": [-half, 1 + half], "fixedrange": True, "showgrid": False}
    caption = (
        f"Each cell is {levels[1]:g} wide, and is judged at its centre "
        "by local stability, not by simulation."
    )
    if plane.alpha:
        caption += " α is taken off after these survivals are set."
    return draw.figure(
        theme,
        [*data, draw.you_are_here(*plane.here, "Your lake", theme)],
        draw.axis(_axis_title(plane.across), **square),
        draw.axis(_axis_title(plane.up), **square),
        caption,
        annotations=labels,
        clickanywhere=True,
        legend={"itemclick": False, "itemdoubleclick": False},
        margin={"l": 52, "r": 14, "t": 10, "b": 42},
    )


def map_table(result: LengthResult) -> Columns:
    if result.plane is None:
        return {"outcome": []}
    levels, scan = _scan(result.plane)
    across, up = np.meshgrid(levels, levels)
    return {
        f"across: {_axis_title(result.plane.across)}": across.ravel(),
        f"up: {_axis_title(result.plane.up)}": up.ravel(),
        "outcome": scan.outcome,
        f"limiting biomass ({result.units.mass})": scan.biomass / result.units.grams,
        "growth probability": scan.p,
    }


def _scan(plane: scans.SurvivalPlane) -> tuple[Floats, scans.Scan]:
    """The finest grid that is affordable; cells that collapse cost next to nothing."""
    sample = np.meshgrid(*[np.linspace(0.01, 0.99, 25)] * 2)
    alive = radius.grows_when_empty(plane.survival(*sample), plane.lake.fecundity).mean()
    most = affordable_equilibria(plane.lake.classes)
    side = next((side for side in (51, 41, 26, 21) if alive * side**2 <= most), 11)
    levels = np.linspace(0, 1, side).round(3)
    return levels, plane.scan(levels)


def _axis_title(group: Bools) -> str:
    members: Ints = np.flatnonzero(group)
    if len(members) == 1:
        return f"Survival of class {members[0]}"
    runs = np.split(members, np.flatnonzero(np.diff(members) > 1) + 1)
    names = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return f"Mean survival of classes {', '.join(names)}"


def _region_label(name: str, region: Bools, levels: Floats, theme: Theme) -> list[dict[str, Any]]:
    """The region's name at its deepest point, if it has room for it."""
    depth = 0
    while (inner := _inside(region)).any():
        region, depth = inner, depth + 1
    if depth * levels[1] < 0.07:
        return []
    rows, columns = region.nonzero()
    x, y = levels[columns[len(rows) // 2]], levels[rows[len(rows) // 2]]
    text, backing = name.replace(" ", "<br>"), translucent(theme.paper, 0.6)
    return [draw.label(text, float(x), float(y), theme.text, bgcolor=backing)]


def _inside(region: Bools) -> Bools:
    """The cells of a region whose four neighbours are in it too."""
    padded = np.zeros(np.add(region.shape, 2), bool)
    padded[1:-1, 1:-1] = region
    return region & padded[:-2, 1:-1] & padded[2:, 1:-1] & padded[1:-1, :-2] & padded[1:-1, 2:]
