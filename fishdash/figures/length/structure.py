"""The size structure that the lake ends with."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.format import mass, per_cent
from fishdash.figures.length.labels import AFTER_BREEDING, length_ticks
from fishdash.figures.theme import Theme
from fishdash.model.length.radius import dominant_vector
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import Outcome
from fishdash.scenario.length.result import LengthResult
from fishdash.tables.write import Columns

_PATTERNS = ("", "/", ".", "x")


def structure_figure(result: LengthResult, theme: Theme) -> Figure:
    lake, unit = result.lake, result.units.length
    shares, caption = _shares(result)
    if not shares:
        return draw.blank(theme, caption)
    if result.view.measure == "numbers":
        caption = f"{caption} {AFTER_BREEDING}".strip()
    hover = f"Class %{{x}}, %{{customdata:.4~g}} {unit}: %{{y:.3~g}}%<extra></extra>"
    what = "biomass" if result.view.measure == "biomass" else "fish"
    data = [
        {
            "type": "bar",
            "x": np.arange(lake.classes),
            "y": 100 * share,
            "name": name,
            "marker": {
                "color": theme.ordered(lake.classes),
                "line": {"width": 0},
                "pattern": {"shape": _PATTERNS[k % 4], "fillmode": "overlay", "solidity": 0.4},
            },
            "customdata": lake.length / result.units.mm,
            "text": [per_cent(each) if each >= 0.001 else "" for each in share],
            "textposition": "outside" if lake.classes * len(shares) <= 12 else "none",
            "textfont": {"size": 11, "color": theme.muted},
            "cliponaxis": False,
            "hovertemplate": hover,
        }
        for k, (name, share) in enumerate(shares.items())
    ]
    return draw.figure(
        theme,
        data,
        draw.axis(f"Length of class ({unit})", fixedrange=True, **length_ticks(result)),
        draw.axis(f"Share of {what} (%)", fixedrange=True),
        caption,
        showlegend=len(data) > 1,
        bargap=0.15,
    )


def structure_table(result: LengthResult) -> Columns:
    lake, measure, units = result.lake, result.view.measure, result.units
    columns = {"class": np.arange(lake.classes), f"length ({units.length})": lake.length / units.mm}
    for name, share in _shares(result)[0].items():
        columns[f"share of {measure}: {name}"] = share
    for k, each in enumerate(result.analysis.equilibria, start=1):
        name = f"equilibrium {k}, {'stable' if each.stable else 'unstable'}"
        columns[f"{name} (fish)"] = each.population
        columns[f"{name} ({units.mass})"] = each.population * lake.weight / units.grams
    return columns


def _shares(result: LengthResult) -> tuple[dict[str, Floats], str]:
    """The structures worth showing, by name, and a caption that says what they are."""
    lake, analysis = result.lake, result.analysis
    stable = [each for each in analysis.equilibria if each.stable]
    ends = {attractor.kind for attractor in analysis.attractors}
    if shown := stable or analysis.equilibria:
        structures = {f"At {mass(each.biomass, result.units)}": each.population for each in shown}
        caption = "" if stable else "The equilibrium is unstable: the lake does not stay like this."
    elif analysis.continuum:
        return {}, "The lake has no one size structure: it depends on the start."
    else:
        p, doing = (0.0, "multiply") if Outcome.UNBOUNDED in ends else (1.0, "die out")
        structure = dominant_vector(lake.survival[None], lake.fecundity, p)[0]
        if np.isnan(structure).any():
            return {}, "Every fish is gone within a few years, so no size structure lasts."
        structures = {f"As the fish {doing}": structure}
        caption = (
            "There is no equilibrium. The shares tend to these, perhaps very slowly, as the "
            f"fish {doing}."
        )
    per_fish = lake.weight if result.view.measure == "biomass" else 1.0
    amounts = {name: structure * per_fish for name, structure in structures.items()}
    return {name: amount / amount.sum() for name, amount in amounts.items()}, caption
