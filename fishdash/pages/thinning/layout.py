"""The thinning page's controls, tabs and charts."""

from functools import partial

from dash import html
from dash.development.base_component import Component

from fishdash.figures import thinning as figures
from fishdash.pages.length.class_table import class_table
from fishdash.pages.length.layout import ABOUT
from fishdash.pages.management import controls as shared
from fishdash.pages.management.controls import RULE
from fishdash.pages.management.edits import actions
from fishdash.pages.thinning import edits, report
from fishdash.pages.thinning.mathematics import mathematics
from fishdash.pages.thinning.updates import updates
from fishdash.scenario.length.result import LengthResult, LengthScenario
from fishdash.scenario.length.view import LengthView
from fishdash.scenario.management import rule
from fishdash.scenario.thinning import calibration, inputs
from fishdash.scenario.thinning.presets import FOUR_CONTROLS, PRESETS
from fishdash.ui.cards import button_row, card, chart_card, row_card, side_by_side
from fishdash.ui.controls import (
    act_button,
    button,
    caption,
    choice_list,
    fields_of,
    fold,
    slider_field,
    when,
)
from fishdash.ui.grid import list_grid
from fishdash.ui.page import PAPER, Chart, Page

_SIZES = Chart("sizes", "Sizes in the long run", figures.sizes_figure, figures.sizes_table)
_GROWTH = Chart(
    "real-growth",
    "Growth as entered, and as it really is",
    figures.growth_figure,
    figures.growth_table,
)
_MATTERS = Chart(
    "matters", "Which survival matters most?", figures.matters_figure, figures.matters_table
)


def _controls() -> list[Component]:
    link = html.A("Would a rule help?", href="./fishery")
    angling = [
        slider_field(f"{RULE}.capture_rate", rule.CAPTURE_RATE),
        *shared.length_limit(),
        *fields_of(RULE, rule.Rule, "vulnerable_length", "release_mortality"),
        html.P(["For advice on a real lake's limits, use ", link], className="caption"),
    ]
    columns = {f"{RULE}.removal": inputs.REMOVAL, f"{RULE}.stocking": inputs.STOCKING}
    others = shared.other_measures(
        "Timing, young fish and more",
        shared.schedule_fold(),
        shared.young_fold(),
        fold("stocking", "Stocking, or by class", [list_grid("rule", columns)]),
        fold("angling", "Angling", angling),
    )
    folds = [shared.removal_fold(), others]
    return [shared.rule_picker(FOUR_CONTROLS), html.Div(folds), caption(id="source")]


def _compare() -> list[Component]:
    table = [html.Div(id="comparison"), caption(id="comparison-notes")]
    charts = [
        chart_card(shared.OVER_TIME, shared.measure_list(LengthView, "plotted"), size="short"),
        chart_card(_SIZES, size="short"),
    ]
    settings = fields_of("", inputs.ThinningInputs, "horizon", "stock_length", "quality_length")
    today = {"equilibrium": "At rest under the baseline", "initial": "At the starting numbers"}
    return [
        html.Section(table, className="card result"),
        side_by_side(*charts),
        row_card(*settings, choice_list("present", "Today", today)),
    ]


def _lake() -> list[Component]:
    observed = partial(fields_of, "calibration", calibration.Calibration)

    matches = {
        "growth_rate": "A yearly increase",
        "mean_length": "A mean length",
        "nothing": "The table",
    }
    elsewhere = card(
        "Do you have growth and mortality data?",
        html.P(
            "In this model crowded growth is the only brake, so it shows how a stunted lake "
            "answers to thinning. It is no basis for a real lake's length limit."
        ),
        html.A("Try a rule on your own lake", href="./fishery"),
        html.P("Or bring a lake of length classes as a table:"),
        button_row(
            button("Upload my table", "upload"), button("Get a template", "file", file="template")
        ),
    )
    fit = card(
        "What you see in the lake",
        *observed("biomass"),
        choice_list("calibration.match", "Set early survival by", matches),
        html.Div(observed("growth_rate"), id="match-growth_rate"),
        html.Div(observed("mean_length", "sampled_from"), id="match-mean_length", className="form"),
        caption("Set the baseline to today's fishing first: the lake is fitted under it."),
        act_button("Fit crowding to my biomass", "calibrate"),
        html.P(id="fitted", className="notice"),
    )
    growth = when("built", chart_card(_GROWTH, size="short"))
    return [growth, side_by_side(elsewhere, fit), class_table()]


_REPORT = (
    "The report is one HTML file that prints and needs no connection. It holds your question, "
    "the comparison, any goal that you set, the charts, the inputs, the assumptions, and a "
    "link to reopen it. The workbook holds the numbers."
)

THINNING: Page[LengthResult, LengthScenario] = Page(
    path="manage",
    group=PAPER,
    title="Would thinning help?",
    subject="Thinning a stunted lake, in the crowding model",
    audience="a class on stunting; not for advice on a real lake",
    about=ABOUT,
    presets=[preset.key for preset in PRESETS],
    controls=_controls(),
    tabs={
        "lake": ("My lake", _lake()),
        "compare": ("Compare", _compare()),
        "map": ("Rule map", shared.map_tab(LengthView)),
        "goal": ("Goal", shared.goal_tab()),
        "matters": ("What matters", [chart_card(_MATTERS, shared.studied("matters"), size="tall")]),
        "odds": ("Uncertainty", shared.uncertainty_tab()),
        "report": ("Report", shared.report_tab(_REPORT)),
    },
    tab_controls={
        "goal": shared.goal_controls(),
        "odds": shared.uncertainty_controls(inputs.ClassUncertainty, "survival_cv"),
    },
    open_tab="view.manager_tab",
    updates=updates,
    mathematics=mathematics,
    complete=edits.complete,
    actions=actions(FOUR_CONTROLS) | {"calibrate": edits.calibrate},
    files={"report": report.report, "workbook": report.workbook},
    jobs={"odds": "uncertainty"},
)
