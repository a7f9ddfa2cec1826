"""Today's lake, drawn so that a manager can see that it is theirs."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.theme import Theme, translucent
from fishdash.model.curves import von_bertalanffy
from fishdash.model.numerics import Floats, ratio, round_step
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.scenario.species import CLASSES
from fishdash.tables.write import Columns

_MOST_BARS = 48


def growth_figure(result: FisheryResult, theme: Theme) -> Figure:
    scenario, units = result.scenario, result.units
    growth, ages = scenario.growth, np.linspace(0, scenario.oldest_age, 81)
    curve = von_bertalanffy(ages, growth.linf, growth.k, growth.t0) / units.mm
    low, high = (curve * (1 + side * 1.96 * growth.cv) for side in (-1, 1))
    band = {"fill": "tonexty", "fillcolor": translucent(theme.accent, 0.15)}
    birthdays, _, alive, _ = growth_table(result).values()
    data = [
        draw.guide(ages, low, "", theme.accent, 0, showlegend=False),
        draw.guide(ages, high, "95% of fish", theme.accent, 0, **band),
        draw.line(ages, curve, "As entered", theme.accent, 2.5),
        draw.points(birthdays, alive, "Mean of survivors", theme.warning, size=7),
    ]
    return draw.figure(
        theme,
        data,
        draw.bare_axis("Age (years)", hoverformat=".1f"),
        draw.amount_axis(f"Length ({units.length})"),
        "Where anglers take the fast growers first, the survivors fall below the curve.",
        showlegend=True,
    )


def growth_table(result: FisheryResult) -> Columns:
    growth, units, now = (
        result.scenario.growth,
        result.units,
        result.managed.model.equilibrium_today,
    )
    ages, numbers = now.life.resolution.ages, now.life.survivorship(now.losses)
    mean = ratio((numbers * np.maximum(now.life.lengths, 0)).sum(axis=1), numbers.sum(axis=1))
    return {
        "Age": ages,
        f"Length as entered ({units.length})": von_bertalanffy(
            ages, growth.linf, growth.k, growth.t0
        )
        / units.mm,
        f"Mean length of survivors ({units.length})": mean / units.mm,
        "Fish on their birthday": numbers.sum(axis=1) * now.recruits,
    }


def sizes_figure(result: FisheryResult, theme: Theme) -> Figure:
    scenario, units = result.scenario, result.units
    edges, fish = _sizes(result)
    middles, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    bands = result.managed.model.equilibrium_today.life.rates
    legal = bands.legal[0, np.searchsorted(bands.start[0], middles * units.mm) - 1]
    data = [
        {
            "type": "bar",
            "x": middles[chosen],
            "y": 100 * fish[chosen] / fish.sum(),
            "width": 0.9 * width,
            "name": name,
            "marker": {"color": colour},
            "hovertemplate": f"About %{{x:.4~g}} {units.length}: %{{y:.2~g}}%<extra></extra>",
        }
        for name, chosen, colour in (
            ("Not kept", ~legal, translucent(theme.muted, 0.55)),
            ("May be kept", legal, theme.accent),
        )
        if chosen.any()
    ]
    marks = {
        key[0].upper(): at / units.mm
        for key in CLASSES
        if (at := getattr(scenario, f"{key}_length"))
    }
    return draw.figure(
        theme,
        data,
        draw.bare_axis(f"Length ({units.length})", range=[edges[0], edges[-1]]),
        draw.axis("Share of the fish (%)", range=[0, 112 * fish.max() / fish.sum()]),
        "Averaged over the year. S, Q, P and M mark stock, quality, preferred and memorable "
        "length.",
        shapes=[draw.vertical_rule(at, theme.muted, "dot", 1) for at in marks.values()],
        annotations=[
            draw.label(name, at, 0.97, theme.text, yref="paper", xshift=7)
            for name, at in marks.items()
        ],
        barmode="overlay",
        showlegend=True,
    )


def sizes_table(result: FisheryResult) -> Columns:
    (edges, fish), unit = _sizes(result), result.units.length
    return {f"From ({unit})": edges[:-1], f"Up to ({unit})": edges[1:], "Fish": fish}


def _sizes(result: FisheryResult) -> tuple[Floats, Floats]:
    """Round edges in the user's unit, and the fish between them."""
    model, per = result.managed.model, result.units.mm
    top = model.today.longest / (1 + result.scenario.crowding) / per
    width = round_step(top / _MOST_BARS)
    edges = np.arange(np.ceil(top / width) + 1) * width
    now = model.equilibrium_today
    over = np.array([now.losses.fish_years_over(np.array([edge * per])).sum() for edge in edges])
    return edges, -np.diff(over) * now.recruits
