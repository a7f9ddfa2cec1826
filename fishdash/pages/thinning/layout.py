"""The thinning page's controls, tabs and charts."""

from dash import html
from dash.development.base_component import Component

from fishdash.figures import thinning as figures
from fishdash.pages.length.class_table import class_table
from fishdash.pages.management import controls as shared
from fishdash.pages.management.controls import RULE, UNITS
from fishdash.pages.management.edits import actions
from fishdash.pages.thinning import edits, report
from fishdash.pages.thinning.mathematics import mathematics
from fishdash.pages.thinning.updates import updates
from fishdash.scenario.length.result import LengthResult
from fishdash.scenario.length.view import LengthView
from fishdash.scenario.management import rule
from fishdash.scenario.management.inputs import QUALITY_LENGTH, STOCK_LENGTH
from fishdash.scenario.thinning import calibration, inputs
from fishdash.scenario.thinning.presets import FOUR_CONTROLS, PRESETS
from fishdash.ui.cards import card, chart_card, side_by_side
from fishdash.ui.controls import (
    bound,
    button,
    choice,
    fields_of,
    fold,
    number_field,
    select,
    slider_field,
)
from fishdash.ui.grid import list_grid
from fishdash.ui.page import Chart, Page

_SIZES = Chart("sizes", "Sizes in the long run", figures.sizes_figure, figures.sizes_table)
_MATTERS = Chart(
    "matters", "Which survival matters most?", figures.matters_figure, figures.matters_table
)


def _controls() -> list[Component]:
    angling = [
        slider_field(f"{RULE}.capture_rate", rule.CAPTURE_RATE),
        *shared.length_limit(),
        *fields_of(RULE, rule.Rule, "vulnerable_length", "release_mortality"),
    ]
    columns = {f"{RULE}.removal": inputs.REMOVAL, f"{RULE}.stocking": inputs.STOCKING}
    folds = [
        fold("angling", "Angling", angling),
        *shared.control_folds(),
        fold("by-class", "Stocking, or by class", [list_grid("rule", columns)]),
        shared.schedule_fold(),
    ]
    source = html.P(id="source", className="caption")
    return [shared.rule_picker(FOUR_CONTROLS), html.Div(folds), source]


def _compare() -> list[Component]:
    table = html.Section(
        [html.Div(id="comparison"), html.P(id="comparison-notes", className="caption")],
        className="card result",
    )
    charts = [
        shared.over_time_card(LengthView),
        chart_card(_SIZES, size="short"),
    ]
    settings = fields_of("", inputs.ThinningInputs, "horizon", "stock_length", "quality_length")
    today = {"equilibrium": "At rest under the baseline", "initial": "At the starting numbers"}
    return [
        table,
        side_by_side(*charts),
        html.Section(
            [*settings, select(bound("present", "choice"), "Today", today)],
            className="card in-a-row",
        ),
    ]


def _lake() -> list[Component]:
    def biology(*keys: str) -> list[Component]:
        return fields_of("biology", calibration.Biology, *keys)

    def observed(*keys: str) -> list[Component]:
        return fields_of("calibration", calibration.Calibration, *keys)

    weights = {
        "g,mm": "grams, millimetres",
        "g,cm": "grams, centimetres",
        "lb,in": "pounds, inches",
    }
    kinds = {"annual": "Annual share", "instantaneous": "Instantaneous, M"}
    matches = {
        "growth_rate": "A growth rate",
        "mean_length": "A mean length",
        "nothing": "The table",
    }
    cards = [
        card(
            "1. Growth and weight",
            choice("units", "Units", UNITS, copy="builder"),
            *biology("max_length", "growth", "age_at_zero", "oldest_age", "weight_a", "weight_b"),
            select(bound("biology.weight_units", "choice"), "a and b are in", weights),
            html.P(id="weighs", className="caption"),
        ),
        card(
            "2. Spawning, death and PSD",
            *biology("maturity_length", "eggs", "eggs_exponent", "female_share", "mortality"),
            select(bound("biology.mortality_kind", "choice"), "Mortality is", kinds),
            number_field("stock_length", STOCK_LENGTH, copy="lake"),
            number_field("quality_length", QUALITY_LENGTH, copy="lake"),
        ),
        card(
            "3. What you see in the lake",
            *observed("biomass"),
            select(bound("calibration.match", "choice"), "Early survival from", matches),
            html.Div(observed("growth_rate"), id="match-growth_rate"),
            html.Div(
                observed("mean_length", "sampled_from"), id="match-mean_length", className="form"
            ),
            html.P(
                "Set the baseline to today's fishing first: the lake is fitted under it.",
                className="caption",
            ),
            button("Build the classes from 1, 2 and 3", "act", main=True, act="build"),
            button("Fit the table below to 3", "act", act="calibrate"),
            html.P(id="fitted", className="notice"),
        ),
    ]
    ways = [
        html.Span("Build your lake from growth data here, or bring its classes as a table:"),
        button("Upload my table", "upload"),
        button("Get a template", "file", file="template"),
    ]
    return [
        html.Div(ways, className="options"),
        html.Div(cards, className="columns three"),
        class_table(),
    ]


_REPORT = (
    "The report is one HTML file that prints and needs no connection. It holds your question, "
    "the comparison, the chosen rule's goal and charts, the inputs, the assumptions, and the "
    "scenario to reopen. The workbook holds the numbers."
)

THINNING: Page[LengthResult] = Page(
    path="manage",
    title="Would a rule help?",
    subject="Limits, removal and stocking on your own lake",
    presets=[preset.key for preset in PRESETS],
    controls=_controls(),
    tabs={
        "lake": ("My lake", _lake()),
        "compare": ("Compare", _compare()),
        "map": ("Rule map", shared.map_tab(LengthView)),
        "goal": ("Goal", shared.goal_tab()),
        "matters": (
            "What matters",
            [chart_card(_MATTERS, shared.studied("matters"), size="tall")],
        ),
        "odds": (
            "Uncertainty",
            shared.uncertainty_tab(inputs.ClassUncertainty, "survival_cv"),
        ),
        "report": ("Report", shared.report_tab(_REPORT)),
    },
    open_tab="view.manager_tab",
    updates=updates,
    mathematics=mathematics,
    complete=edits.complete,
    actions=actions(FOUR_CONTROLS) | {"build": edits.build, "calibrate": edits.calibrate},
    files={"report": report.report, "workbook": report.workbook},
    jobs={"odds": "uncertainty"},
)
