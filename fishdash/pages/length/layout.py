"""The explorer's controls, tabs and charts."""

from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import html
from dash.development.base_component import Component

from fishdash.figures.length import growth_rate, outcome_map, over_time, structure, sweep
from fishdash.pages.length.class_table import class_table
from fishdash.pages.length.mathematics import mathematics
from fishdash.pages.length.updates import CLASS_PAGER, MAP_AXES, updates
from fishdash.scenario.length import inputs
from fishdash.scenario.length.presets import PRESETS
from fishdash.scenario.length.result import LengthResult, LengthScenario
from fishdash.scenario.length.view import CLASSES_PER_PAGE
from fishdash.ui import controls
from fishdash.ui.cards import (
    button_row,
    chart_card,
    indicator,
    indicators,
    side_by_side,
    with_aside,
)
from fishdash.ui.controls import bound, caption
from fishdash.ui.page import PAPER, Chart, Page


def _set_alpha(result: LengthResult, x: float, y: float) -> dict[str, Any]:
    return {"alpha": float(np.clip(x, -1, 1))}


def _move_on_map(result: LengthResult, x: float, y: float) -> dict[str, Any]:
    if result.plane is None:
        return {}
    moved = result.plane.uncut_survival(np.array(x), np.array(y))
    return {"survival": np.where(moved == result.uncut.survival, moved, moved.round(6)).tolist()}


_BIOMASS = Chart("biomass", "Total biomass", over_time.biomass_figure, over_time.totals_table)
_STRUCTURE = Chart(
    "structure", "Sizes in the long run", structure.structure_figure, structure.structure_table
)
_CLASSES = Chart("classes", "Each class", over_time.classes_figure, over_time.classes_table)
_GROWTH = Chart("growth", "Chance of growing", over_time.growth_figure, over_time.totals_table)
_SWEEP = Chart(
    "sweep", "The end as every survival is cut", sweep.sweep_figure, sweep.sweep_table, _set_alpha
)
_OVERVIEW = Chart(
    "overview", "If every survival were cut", sweep.overview_figure, sweep.sweep_table, _set_alpha
)
_RATE = Chart(
    "rate",
    "Would numbers rise or fall at each level of crowding?",
    growth_rate.growth_rate_figure,
    growth_rate.growth_rate_table,
)
_MAP = Chart("map", "Outcomes", outcome_map.map_figure, outcome_map.map_table, _move_on_map)


ABOUT = (
    "A model lake: each year a fish dies, or lives and may grow one size. The fuller the lake, "
    "the fewer grow."
)
_HALVING = (
    "The biomass at which only half of the fish grow a class in a year. Every level of the lake "
    "is in proportion to it. The crowding coefficient b is one over it, in grams."
)


def survival_sliders() -> Component:
    sliders = controls.slider_list(
        "survival", inputs.SURVIVAL, 0.005, CLASSES_PER_PAGE, CLASS_PAGER
    )
    return html.Div(
        [controls.sliders_heading("Yearly survival, by class", inputs.SURVIVAL.help), sliders]
    )


def cut_slider() -> Component:
    return controls.slider_field(
        "alpha", inputs.ALPHA, (-0.5, 1), 0.005, label="Cut to every survival, α"
    )


def crowding_slider() -> Component:
    return controls.halving_field("b_growth", "Growth halves at", _HALVING, (1e2, 1e8))


def _indicators() -> Component:
    return indicators(
        indicator(
            "empty-lake",
            "Increase when empty",
            "ρ(A₁) is the yearly factor on numbers if every fish had room to grow. Above 1, a few "
            "fish can fill the lake. The tick on the bar is 1.",
        ),
        indicator(
            "packed-lake",
            "Increase when packed",
            "ρ(A₀) is the yearly factor on numbers if crowding stopped all growth. Below 1, "
            "crowding can hold the lake in check. The tick on the bar is 1.",
        ),
        indicator(
            "paper-case",
            "The two together predict",
            "Zollicoffer (2021) predicts collapse if ρ(A₁) is below 1 (case 1), endless increase "
            "if ρ(A₀) is above 1 (case 2), and otherwise one steady state (case 3). The answer "
            "above is computed, and sometimes differs. It is checked from your start and near "
            "each equilibrium, not from every start.",
        ),
        indicator(
            "margin",
            "Every survival can…",
            "How much can be taken off, or added to, the survival of every class at once before "
            "the prediction changes.",
        ),
    )


def _lake() -> Component:
    """assets/lake.js draws in it."""
    head = [
        html.H2("The lake"),
        html.Span(id="lake-state", className="detail", **controls.PLAIN),
        button_row(
            controls.button("Whole run", "whole-run", id="lake-whole"),
            controls.button("Play", "play", id="lake-play"),
        ),
    ]
    parts = [
        html.Div(head, className="card-head"),
        html.Canvas(id="lake-drawing", role="img", **controls.aria(label="The fish in the lake")),
        caption(id="lake-caption", **controls.PLAIN),
    ]
    return html.Section(parts, id="lake-card", className="card result")


def _over_time() -> list[Component]:
    measure = {"biomass": "Biomass", "numbers": "Numbers"}
    panels = {"overlaid": "Overlaid", "stacked": "Stacked"}
    scale = controls.choice("view.scale", "Scale over time", controls.SCALES)
    biomass = chart_card(_BIOMASS, scale)
    first = [html.Div([_lake(), biomass], className="stack"), chart_card(_OVERVIEW)]
    cards = [
        chart_card(_STRUCTURE, controls.choice("view.measure", "Measure of each class", measure)),
        chart_card(_CLASSES, controls.choice("view.panels", "Panels", panels)),
        chart_card(_GROWTH),
    ]
    return [html.Div(first, className="columns overview"), side_by_side(*cards)]


def _sweep() -> list[Component]:
    alphas = {"fine": "Fine", "paper": "The paper's nine"}
    values = controls.choice("view.sweep", "Values of α", alphas)
    scale = controls.choice("view.sweep_scale", "Scale of the biomass curve", controls.SCALES)
    return [chart_card(_SWEEP, values, scale, size="tall")]


def _why() -> list[Component]:
    listing = [html.H2("Equilibria"), html.Div(id="equilibria")]
    aside = html.Section(listing, className="card result")
    return [with_aside(chart_card(_RATE, size="tall"), aside)]


def _map() -> list[Component]:
    pickers = [
        dmc.MultiSelect(
            id=bound(place, "choice"), label=side, data=[], size="xs", className="inline-select"
        )
        for place, side in MAP_AXES.items()
    ]
    return [chart_card(_MAP, *pickers, size="tall")]


LENGTH: Page[LengthResult, LengthScenario] = Page(
    path="",
    group=PAPER,
    title="Where does the lake end up?",
    subject="Sizes whose growth slows with crowding (Zollicoffer 2021)",
    audience="anyone curious, and readers of the paper",
    about=ABOUT,
    presets=[preset.key for preset in PRESETS],
    controls=[
        survival_sliders(),
        cut_slider(),
        controls.fold(
            "more",
            "More settings",
            [crowding_slider(), controls.number_field("steps", inputs.STEPS)],
        ),
        caption(id="source"),
    ],
    indicators=_indicators(),
    tabs={
        "time": ("Overview", _over_time()),
        "sweep": ("Cutting survival", _sweep()),
        "map": ("Outcome map", _map()),
        "why": ("Why", _why()),
        "table": ("Class table", [class_table()]),
    },
    updates=updates,
    mathematics=mathematics,
)
