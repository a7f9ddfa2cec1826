"""Charts of the length classes under rules: their sizes and growth, and which survival matters."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.length.labels import class_name
from fishdash.figures.management.labels import measures_of, rule_names
from fishdash.figures.management.over_time import rule_lines
from fishdash.figures.theme import Theme
from fishdash.scenario.length.result import LengthResult
from fishdash.tables.write import Columns

_MOST_BARS = 15


def sizes_figure(result: LengthResult, theme: Theme) -> Figure:
    units, lake = result.units, result.lake
    biomass = result.managed.long_run.measures["population"][:, 1:] * lake.weight[1:] / units.grams
    titles = f"Length of class ({units.length})", f"Biomass of class ({units.mass})"
    stops = any(rule.years for rule in result.managed.rules)
    caption = "For a rule that stops, these are the sizes at its end." if stops else ""
    drawn = rule_lines(result, theme, lake.length[1:] / units.mm, biomass, *titles, caption)
    for trace in drawn["data"]:
        trace["mode"] = "lines+markers" if lake.classes <= 30 else "lines"
    return drawn


def sizes_table(result: LengthResult) -> Columns:
    units, lake = result.units, result.lake
    columns = {"Class": np.arange(lake.classes), f"Length ({units.length})": lake.length / units.mm}
    populations = result.managed.long_run.measures["population"]
    for name, fish in zip(rule_names(result), populations, strict=True):
        columns[f"Fish: {name}"] = fish
        columns[f"Biomass ({units.mass}): {name}"] = fish * lake.weight / units.grams
    return columns


def matters_figure(result: LengthResult, theme: Theme) -> Figure:
    managed, key = result.managed, result.view.studied
    found = managed.elasticities(managed.chosen)
    name = measures_of(result)[key].name.replace("Biomass", "biomass").replace("Yield", "yield")
    if found is None:
        return draw.blank(
            theme, "In force every year, this rule leads to no steady level with fish in it."
        )
    values = found[key]
    if not np.isfinite(values).all():
        return draw.blank(theme, f"Under this rule there is no {name} to change.")
    ranked = np.argsort(-np.abs(values), kind="stable")[:_MOST_BARS].tolist()
    colours = theme.ordered(result.lake.classes)
    classes = [f"Class {class_name(result, i)}" for i in ranked]
    bars = draw.bars(values[ranked], classes, [colours[i] for i in ranked], orientation="h")
    bars |= {"texttemplate": "%{x:+.2f}%", "textposition": "auto"}
    bars["hovertemplate"] = "%{y}: %{x:+.4~g}%<extra></extra>"
    survival = result.lake.survival[ranked[0]]
    caption = (
        f"If survival in class {class_name(result, ranked[0])} were 1% higher "
        f"({1.01 * survival:.4g} for {survival:.4g}), "
        f"long-run {name} would be {abs(values[ranked[0]]):.2g}% "
        f"{'higher' if values[ranked[0]] > 0 else 'lower'}, with the rule in force every year."
    )
    return draw.figure(
        theme,
        [bars],
        draw.axis(
            f"Change in {name} for 1% more survival (%)", zeroline=True, zerolinecolor=theme.muted
        ),
        draw.bare_axis("", "category", autorange="reversed", fixedrange=True),
        caption,
        margin={"l": 124, "r": 14, "t": 10, "b": 42},
    )


def matters_table(result: LengthResult) -> Columns:
    found = result.managed.elasticities(result.managed.chosen) or {}
    names = measures_of(result)
    columns = {f"Elasticity of {names[key].name}": values for key, values in found.items()}
    return {"Class": np.arange(result.lake.classes)} | columns


def growth_figure(result: LengthResult, theme: Theme) -> Figure:
    if result.managed.growth is None:
        return draw.blank(theme, "This lake was not built from growth data.")
    ages, entered, real = growth_table(result).values()
    data = [
        draw.line(ages, entered, "As entered", theme.muted, 2, "dash"),
        draw.line(ages, real, "In the model, today", theme.accent, 3),
    ]
    caption = "The entered growth is what these fish would have in an empty lake."
    length = draw.amount_axis(f"Mean length ({result.units.length})")
    return draw.figure(theme, data, draw.bare_axis("Age (years)"), length, caption, showlegend=True)


def growth_table(result: LengthResult) -> Columns:
    if (growth := result.managed.growth) is None:
        return {"Age": []}
    unit, per = result.units.length, result.units.mm
    return {
        "Age": np.arange(1, len(growth.real) + 1),
        f"Length as entered ({unit})": growth.entered / per,
        f"Length in the model ({unit})": growth.real / per,
    }
