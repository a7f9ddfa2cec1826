"""Random lakes, placed by their two radii."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.outcomes import OUTCOMES
from fishdash.figures.theme import Theme, translucent
from fishdash.model.lab.trials import judge
from fishdash.model.length.equilibria import affordable_equilibria
from fishdash.model.length.radius import spectral_radius
from fishdash.model.numerics import Floats
from fishdash.scenario.length.result import LengthResult
from fishdash.tables.write import Columns

BREAKS = {
    "case_1_with_equilibrium": "Case 1, yet it has an equilibrium",
    "case_2_with_equilibrium": "Case 2, yet it has an equilibrium",
    "case_3_with_several": "Case 3, yet it has several equilibria",
    "case_3_unstable": "Case 3, yet its equilibrium is unstable",
}
_MOST_DRAWN = 1500
_SYMBOLS = dict(
    zip(OUTCOMES, ("circle", "square", "", "diamond", "cross", "triangle-up"), strict=False)
)


def trials_figure(result: LengthResult, theme: Theme) -> Figure:
    lab = result.lab
    most = min(_MOST_DRAWN, 20 * affordable_equilibria(lab.lake.classes))
    count = int(min(lab.so_far["count"], most))
    survival = lab.draws.survival(0, count)
    outcome, (packed, empty) = judge(lab.lake, survival).outcome, _radii(result, survival)
    data: list[Trace] = []
    for kind, (name, colour) in OUTCOMES.items():
        if (own := outcome == kind).any():
            x, y = empty[own].round(4), packed[own].round(4)
            faint = translucent(colour, 0.7)
            data.append(draw.points(x, y, name, faint, _SYMBOLS[kind], 5, hoverinfo="skip"))
    caption = f"The first {count:,} lakes are drawn."
    if listed := _listed(result):
        packed, empty = _radii(result, _survival(result, list(listed)))
        marks = draw.points(empty, packed, "Counterexample", theme.warning, "circle-open", 9)
        marks["customdata"] = [["open_lake", index] for index in listed]
        marks["text"] = [f"Lake {index + 1:,}. {why}" for index, why in listed.items()]
        data.append(marks | {"hovertemplate": "%{text}<extra></extra>"})
        caption += f" Click any of the {len(listed)} rings to open that lake in the explorer."
    style = {"color": theme.muted, "width": 1}
    across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 1, "y1": 1, "line": style}
    corners = [("Case 1", 0, 0), ("Case 3", 1, 0), ("Cases 1 and 2", 0, 1), ("Case 2", 1, 1)]
    paper = {"xref": "paper", "yref": "paper"}
    labels = [draw.label(f"<b>{text}</b>", x, y, theme.text, **paper) for text, x, y in corners]
    return draw.figure(
        theme,
        data,
        draw.bare_axis("Increase when empty, ρ(A₁)"),
        draw.bare_axis("Increase when packed, ρ(A₀)", autorangeoptions={"include": 1.09}),
        caption,
        shapes=[draw.vertical_rule(1, theme.muted, width=1), across],
        annotations=labels,
        hovermode="closest",
        showlegend=True,
    )


def counterexamples_table(result: LengthResult) -> Columns:
    listed = _listed(result)
    survival = _survival(result, list(listed))
    packed, empty = _radii(result, survival)
    return {
        "lake": [index + 1 for index in listed],
        "counterexample": list(listed.values()),
        "rho(A0)": packed,
        "rho(A1)": empty,
        **{f"survival of class {i}": column for i, column in enumerate(survival.T)},
    }


def _listed(result: LengthResult) -> dict[int, str]:
    listed = result.lab.so_far["listed"]
    return {index: BREAKS[kind] for kind in listed for index in listed[kind]}


def _survival(result: LengthResult, lakes: list[int]) -> Floats:
    rows = [result.lab.draws.survival(index) for index in lakes]
    return np.array(rows).reshape(-1, result.lake.classes)


def _radii(result: LengthResult, survival: Floats) -> list[Floats]:
    fecundity = result.lake.fecundity
    return [spectral_radius(survival, fecundity, np.full(len(survival), p)) for p in (0.0, 1.0)]
