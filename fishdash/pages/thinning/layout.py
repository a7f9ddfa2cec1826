"""The manager's controls, tabs and charts."""

from typing import get_args

from dash import html
from dash.development.base_component import Component

from fishdash.figures.management import goal as goal_charts
from fishdash.figures.management import over_time, rule_map
from fishdash.figures.management.labels import measures
from fishdash.pages.length.class_table import UNITS, class_table
from fishdash.pages.thinning import edits, report
from fishdash.pages.thinning.mathematics import mathematics
from fishdash.pages.thinning.updates import LIMIT_ENDS, RULE, updates
from fishdash.scenario.length import inputs
from fishdash.scenario.length.result import LengthResult
from fishdash.scenario.length.view import LengthView
from fishdash.scenario.management import inputs as asked
from fishdash.scenario.management import rule
from fishdash.scenario.thinning import calibration
from fishdash.scenario.thinning.presets import PRESETS
from fishdash.scenario.units import SYSTEMS
from fishdash.ui.cards import card, chart_card, job_bar, side_by_side
from fishdash.ui.controls import (
    bound,
    button,
    choice,
    fields_of,
    fold,
    number_field,
    select,
    slider_field,
    tabs,
    text_field,
)
from fishdash.ui.grid import list_grid
from fishdash.ui.page import Chart, Page

_OVER_TIME = Chart(
    "rules", "Over time", "compare", over_time.over_time_figure, over_time.over_time_table
)
_SIZES = Chart(
    "sizes", "Sizes in the long run", "compare", over_time.sizes_figure, over_time.sizes_table
)
_ISOPLETH = Chart(
    "isopleth",
    "Every capture rate and limit",
    "map",
    rule_map.isopleth_figure,
    rule_map.isopleth_table,
    edits.apply_point,
)
_GOAL = Chart(
    "goal", "What each effort gives", "goal", goal_charts.goal_figure, goal_charts.goal_table
)
_MATTERS = Chart(
    "matters",
    "Which survival matters most?",
    "matters",
    goal_charts.matters_figure,
    goal_charts.matters_table,
)
_ODDS = Chart(
    "odds", "The range of futures", "odds", goal_charts.odds_figure, goal_charts.odds_table
)

_LIMITS = {
    "none": "None",
    "minimum": "Minimum length",
    "maximum": "Maximum length",
    "slot": "Harvest slot",
    "protected": "Protected slot",
    "release": "Release all",
}


def _measure_list(key: str, label: str = "Show") -> Component:
    names = {key: each.name for key, each in measures(SYSTEMS["metric"]).items()} | {
        "outcome": "Outcome"
    }
    allowed = get_args(LengthView.model_fields[key].annotation)
    return select(bound(f"view.{key}", "choice"), label, {each: names[each] for each in allowed})


def _controls() -> list[Component]:
    limits = [
        html.Div(
            slider_field(f"{RULE}.keep.{end}", rule.LIMIT, (0, 400), 1, label=label),
            id=f"limit-{end.replace('.', '-')}",
            hidden=True,
        )
        for end, label, _ in LIMIT_ENDS
    ]
    angling = [
        slider_field(f"{RULE}.capture_rate", rule.CAPTURE_RATE),
        select({"act": "limit_kind"}, "Length limit", _LIMITS),
        *limits,
        *fields_of(RULE, rule.Rule, "vulnerable_length", "release_mortality"),
    ]
    removal = [
        slider_field(f"{RULE}.removal_rate", rule.REMOVAL_RATE),
        *fields_of(RULE, rule.Rule, "removal_from", removal_to="any"),
    ]
    young = [
        slider_field(f"{RULE}.newborn_kill", rule.NEWBORN_KILL),
        slider_field(f"{RULE}.spawning_reduction", rule.SPAWNING_REDUCTION),
    ]
    by_class = list_grid(
        "rule", {f"{RULE}.removal": rule.REMOVAL, f"{RULE}.stocking": rule.STOCKING}
    )
    folds = [
        fold("angling", "Angling", angling),
        fold("removal", "Removal", removal),
        fold("young", "Newborn and spawning", young),
        fold("by-class", "Stocking, or by class", [by_class]),
        fold("when", "When", fields_of(RULE, rule.Rule, "first_year", years="for ever", every="")),
    ]
    picker = [
        select(bound("view.rule", "choice"), "Rule", {}),
        html.Div(text_field(f"{RULE}.name", "Name"), className="inline-text"),
        html.Div(
            [
                select({"act": "add_rule"}, "Add", edits.NEW_RULES, "another rule…"),
                button("Remove", "act", act="remove_rule"),
            ],
            className="side-by-side",
        ),
    ]
    return [
        html.Div(picker, className="form picker"),
        html.Div(folds),
        html.P(id="source", className="caption"),
    ]


def _compare() -> list[Component]:
    table = html.Section(
        [html.Div(id="comparison"), html.P(id="comparison-notes", className="caption")],
        className="card result",
    )
    charts = [
        chart_card(_OVER_TIME, _measure_list("plotted"), size="short"),
        chart_card(_SIZES, size="short"),
    ]
    settings = fields_of("", inputs.LengthInputs, "horizon", "stock_length", "quality_length")
    today = {"equilibrium": "At rest under the baseline", "initial": "At the starting numbers"}
    return [
        table,
        side_by_side(*charts),
        html.Section(
            [*settings, select(bound("present", "choice"), "Today", today)],
            className="card in-a-row",
        ),
    ]


def _goal() -> list[Component]:
    targets = {
        "psd": "A PSD",
        "biomass": "A biomass",
        "eradication": "Eradication",
        "yield": "The best yield",
    }
    effort = [
        select(bound("goal.lever", "choice"), "Vary", goal_charts.LEVERS),
        *fields_of("goal", asked.Goal, by_year="long run"),
    ]
    form = card(
        "The goal",
        select(bound("goal.target", "choice"), "Aim for", targets),
        html.Div(number_field("goal.psd", asked.TARGET_PSD), id="goal-psd"),
        html.Div(number_field("goal.biomass", asked.TARGET_BIOMASS), id="goal-biomass"),
        html.Div(number_field("goal.spr_floor", asked.SPR_FLOOR), id="goal-yield"),
        html.Div(effort, id="goal-effort", className="form"),
        html.P(id="goal-answer", className="finding result"),
        button("Apply to this rule", "act", main=True, act="apply_goal"),
    )
    return [html.Div([form, chart_card(_GOAL, size="tall")], className="columns with-form")]


def _odds() -> list[Component]:
    keys = ("survival_cv", "year_class_cv", "runs", "seed", "collapse_below")
    note = html.P(
        (
            "To see the chance of reaching a PSD, a biomass or eradication, aim for it on "
            "the Goal tab."
        ),
        className="caption",
    )
    form = card(
        "What is uncertain", *fields_of("uncertainty", asked.Uncertainty, *keys), note, job_bar()
    )
    shown = [
        html.Section(id="chances", className="card result"),
        chart_card(_ODDS, _studied("odds"), size="short"),
    ]
    return [html.Div([form, html.Div(shown, className="stack")], className="columns with-form")]


def _studied(where: str) -> Component:
    return choice(
        "view.studied",
        "Measure",
        {"biomass": "Biomass", "yield": "Yield", "psd": "PSD"},
        copy=where,
    )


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
            number_field("stock_length", inputs.STOCK_LENGTH, copy="lake"),
            number_field("quality_length", inputs.QUALITY_LENGTH, copy="lake"),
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


def _report() -> list[Component]:
    contents = (
        "The report is one HTML file that prints and needs no connection. It holds your question, "
        "the comparison, the chosen rule's goal and charts, the inputs, the assumptions, and the "
        "scenario to reopen. The workbook holds the numbers."
    )
    files = [
        button("Download the report", "file", main=True, file="report"),
        button("Download the workbook", "file", file="workbook"),
    ]
    form = card(
        "A report to hand on",
        text_field("name", "Title", copy="report"),
        text_field("question", "The question", lines=3),
        html.P(contents, className="caption"),
        html.Div(files, className="options"),
    )
    return [side_by_side(form)]


THINNING: Page[LengthResult] = Page(
    path="manage",
    title="Would a rule help?",
    subject="Limits, removal and stocking on your own lake",
    presets=[preset.key for preset in PRESETS],
    controls=_controls(),
    body=[
        tabs(
            "view.manager_tab",
            {
                "lake": ("My lake", _lake()),
                "compare": ("Compare", _compare()),
                "map": ("Rule map", [chart_card(_ISOPLETH, _measure_list("mapped"), size="tall")]),
                "goal": ("Goal", _goal()),
                "matters": (
                    "What matters",
                    [chart_card(_MATTERS, _studied("matters"), size="tall")],
                ),
                "odds": ("Uncertainty", _odds()),
                "report": ("Report", _report()),
            },
        )
    ],
    charts=[_OVER_TIME, _SIZES, _ISOPLETH, _GOAL, _MATTERS, _ODDS],
    tab=lambda result: result.view.manager_tab,
    updates=updates,
    mathematics=mathematics,
    complete=edits.complete,
    actions={
        "add_rule": edits.add_rule,
        "remove_rule": edits.remove_rule,
        "limit_kind": edits.set_limit_kind,
        "apply_goal": edits.apply_goal,
        "build": edits.build,
        "calibrate": edits.calibrate,
    },
    files={"report": report.report, "workbook": report.workbook},
    jobs={"odds": "uncertainty"},
)
