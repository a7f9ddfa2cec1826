"""The controls, tabs and charts of a page of rules."""

from typing import get_args

from dash import html
from dash.development.base_component import Component

from fishdash.figures.management import goal, over_time, rule_map, uncertainty
from fishdash.figures.management.labels import measures
from fishdash.pages.management.edits import Offers, apply_point
from fishdash.scenario.management import inputs, rule
from fishdash.scenario.units import SYSTEMS
from fishdash.ui.cards import card, chart_card, finding, job_bar, side_by_side
from fishdash.ui.controls import (
    bound,
    button,
    choice,
    fields_of,
    fold,
    number_field,
    select,
    slider_field,
    text_field,
)
from fishdash.ui.page import Chart

UNITS = {"metric": "Millimetres, kg", "imperial": "Inches, lb"}
RULE = "{view.rule}"

# For each end of a `keep` range: its place, its label, and the kinds of limit that have it.
LIMIT_ENDS = [
    ("0.0", "Keep from", ("minimum", "slot", "minimum_and_slot")),
    ("0.1", "Keep up to", ("maximum", "slot", "protected", "minimum_and_slot")),
    ("1.0", "And keep from", ("protected", "minimum_and_slot")),
]
_LIMITS = {
    "none": "None",
    "minimum": "Minimum length",
    "maximum": "Maximum length",
    "slot": "Harvest slot",
    "protected": "Protected slot",
    "minimum_and_slot": "Minimum, then a slot",
    "release": "Release all",
}

OVER_TIME = Chart("rules", "Over time", over_time.over_time_figure, over_time.over_time_table)
_MAP = Chart(
    "isopleth",
    "Every capture rate and limit",
    rule_map.rule_map_figure,
    rule_map.rule_map_table,
    apply_point,
)
_GOAL = Chart("goal", "What each choice gives", goal.goal_figure, goal.goal_table)
_ODDS = Chart(
    "odds", "The range of futures", uncertainty.uncertainty_figure, uncertainty.uncertainty_table
)


def rule_picker(offers: Offers) -> Component:
    new = {"copy": "A copy of this rule"} | {
        str(i): each.get("name") or each["label"] for i, each in enumerate(offers)
    }
    add = select({"act": "add_rule"}, "Add", new, "another rule…")
    changes = [
        html.Div([add, button("Remove", "act", act="remove_rule")], className="side-by-side"),
        html.Div(text_field(f"{RULE}.name", "Name"), className="inline-text"),
    ]
    picker = [
        select(bound("view.rule", "choice"), "Rule", {}),
        fold("rule-list", "Add, rename or remove a rule", changes),
    ]
    return html.Div(picker, className="form picker")


def length_limit(
    place: str = RULE, act: str = "limit_kind", label: str = "Length limit"
) -> list[Component]:
    """For the rule at a place. `act` names the action that changes its kind."""
    ends = [
        html.Div(
            slider_field(f"{place}.keep.{end}", rule.LIMIT, (0, 400), 1, label=name),
            id=f"{act}-{end.replace('.', '-')}",
            hidden=True,
        )
        for end, name, _ in LIMIT_ENDS
    ]
    return [select({"act": act}, label, _LIMITS), *ends]


def removal_fold() -> Component:
    removal = [
        slider_field(f"{RULE}.removal_rate", rule.REMOVAL_RATE),
        *fields_of(RULE, rule.Rule, "removal_from", removal_to="any"),
    ]
    return fold("removal", "Removal", removal)


def young_fold() -> Component:
    young = [
        slider_field(f"{RULE}.newborn_kill", rule.NEWBORN_KILL),
        slider_field(f"{RULE}.spawning_reduction", rule.SPAWNING_REDUCTION),
    ]
    return fold("young", "Newborn and spawning", young)


def other_measures(title: str, *folds: Component) -> Component:
    """One fold around those that a page's question seldom needs."""
    return fold("other-measures", title, [html.Div(folds)])


def schedule_fold() -> Component:
    boxes = fields_of(RULE, rule.Rule, "first_year", years="for ever", every="")
    return fold("when", "When", boxes)


def measure_list(view: type[inputs.ManagedView], key: str) -> Component:
    names = {key: each.name for key, each in measures(SYSTEMS["metric"]).items()}
    allowed = get_args(view.model_fields[key].annotation)
    options = {each: names.get(each, "Outcome") for each in allowed}
    return select(bound(f"view.{key}", "choice"), "Show", options)


def map_tab(view: type[inputs.ManagedView]) -> list[Component]:
    return [chart_card(_MAP, measure_list(view, "mapped"), size="tall")]


def goal_controls(*for_yield: Component) -> list[Component]:
    """Until one of its controls is used, the scenario has no goal, and reports mention none."""
    targets = {
        "psd": "A PSD",
        "biomass": "A biomass",
        "eradication": "Eradication",
        "yield": "The best yield",
    }
    effort = [
        select(bound("goal.lever", "choice"), "Vary", goal.LEVERS),
        *fields_of("goal", inputs.Goal, by_year="long run"),
    ]
    return [
        select(bound("goal.target", "choice"), "Aim for", targets),
        html.Div(number_field("goal.psd", inputs.TARGET_PSD), id="goal-psd"),
        html.Div(number_field("goal.biomass", inputs.TARGET_BIOMASS), id="goal-biomass"),
        html.Div(
            [*for_yield, number_field("goal.spr_floor", inputs.SPR_FLOOR)],
            id="goal-yield",
            className="form",
        ),
        html.Div(effort, id="goal-effort", className="form"),
        button("Apply to the rule below", "act", main=True, act="apply_goal"),
        button("Put this goal in the report", "act", id="goal-kept", act="toggle_goal"),
    ]


def goal_tab() -> list[Component]:
    return [
        finding("goal-answer", html.P(id="goal-doubt", className="late result")),
        chart_card(_GOAL, size="short"),
    ]


def uncertainty_controls(settings: type[inputs.Uncertainty], *more: str) -> list[Component]:
    keys = (*more, "year_class_cv", "runs", "seed", "collapse_below")
    return [*fields_of("uncertainty", settings, *keys), job_bar()]


def uncertainty_tab(*, has_goal: bool = True) -> list[Component]:
    note = html.P(
        "To see the chance of reaching a PSD, a biomass or eradication, aim for it on "
        "the Goal tab.",
        className="caption",
        hidden=not has_goal,
    )
    return [
        finding("blur"),
        chart_card(_ODDS, studied("odds"), size="short"),
        html.Section(
            [html.Div(id="chances"), html.P(id="fewer-runs", className="finding"), note],
            className="card result",
        ),
    ]


def studied(where: str) -> Component:
    return choice(
        "view.studied",
        "Measure",
        {"biomass": "Biomass", "yield": "Yield", "psd": "PSD"},
        copy=where,
    )


def report_tab(contents: str, *beside: Component) -> list[Component]:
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
    return [side_by_side(form, *beside)]
