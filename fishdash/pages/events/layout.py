"""The controls, tabs and charts of the page of events."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from fishdash.figures.events import over_time, sweep
from fishdash.pages.events import edits, rules
from fishdash.pages.events.mathematics import mathematics
from fishdash.pages.events.updates import EVENT, SLIDERS, late, updates
from fishdash.pages.fishery import forms, report
from fishdash.pages.fishery.layout import report_tab
from fishdash.pages.management import controls as shared
from fishdash.scenario.fishery import events
from fishdash.scenario.fishery.inputs import YearClasses
from fishdash.scenario.fishery.presets import CHANGES, LAKES
from fishdash.scenario.fishery.result import FisheryResult, FisheryScenario
from fishdash.ui import controls
from fishdash.ui.cards import button_row, chart_card, indicator, indicators, side_by_side
from fishdash.ui.controls import act_button, bound, button, fields_of, select, slider_field, when
from fishdash.ui.page import MANAGING, Chart, Page

_TRAJECTORY = Chart(
    "trajectory",
    "The years ahead",
    over_time.trajectory_figure,
    over_time.trajectory_table,
    late=True,
    in_a_drag=over_time.quick_trajectory_figure,
)
_CUT = Chart(
    "cut", "If every survival were cut", sweep.cut_figure, sweep.cut_table, edits.set_alpha
)
_RULES = Chart("under-rules", "Under each rule", over_time.rules_figure, over_time.rules_table)


def _sliders() -> list[Component]:
    rows = [
        controls.slider_row(
            "survival", slot, bound(place, "slider"), bound(place, "number"), span, 0.01
        )
        for slot, (place, span) in enumerate(
            zip(SLIDERS, [(0, 2), *[(0, 1)] * events.SIZE_CLASSES], strict=True)
        )
    ]
    heading = controls.sliders_heading("Yearly survival, by size", events.CLASS_SURVIVAL.help)
    reset = when("moved", button("As today", "act", act="as_today"), kind="options")
    return [
        html.Div([heading, html.Div(rows, className="slider-list")]),
        reset,
        controls.number_field(
            "survival_change.years",
            replace(events.YEARS, label="Years that those last"),
            empty="for ever",
        ),
        slider_field("survival_change.alpha", events.ALPHA, (-0.3, 0.9), 0.005),
    ]


def _events() -> Component:
    offers = {str(index): name for index, name in enumerate(edits.NEW_EVENTS)}
    remove = button("Remove", "act", act="remove_event")
    form = [
        html.Div(
            [select(bound("view.event", "choice"), "Edit", {}), remove], className="side-by-side"
        ),
        html.P(id="event-note", className="caption"),
        slider_field(f"{EVENT}.die_off", events.DIE_OFF),
        slider_field(f"{EVENT}.survival", events.SURVIVAL, (0, 1.5)),
        slider_field(f"{EVENT}.young", events.YOUNG, (0, 2)),
        controls.number_field(f"{EVENT}.from", events.FROM),
        controls.number_field(f"{EVENT}.to", events.TO, empty="any"),
        *fields_of(EVENT, events.Event, "first_year", years="for ever", every=""),
        html.Div(controls.text_field(f"{EVENT}.name", "Name"), className="inline-text"),
    ]
    add = select({"act": "add_event"}, "Add an event", offers, "such as a winterkill…")
    return html.Div([add, when("event", *form)], className="form events")


def _followed(copy: str) -> Component:
    names = {"biomass": "Biomass", "yield": "Yield", "fish": "Numbers"}
    return select(bound("view.followed", "choice", copy=copy), "Show", names)


def _rules() -> list[Component]:
    table = [html.Div(id="comparison"), html.P(rules.NOTES, className="caption")]
    return [
        html.Section(table, className="card result late"),
        chart_card(_RULES, _followed("rules"), size="short"),
    ]


_QUICK_RULES = button_row(
    act_button("Try a closure", "add_rule", value="0"),
    act_button("Try stocking", "add_rule", value="1"),
)

_INDICATORS = indicators(
    indicator(
        "empty-lake",
        "Increase when empty",
        "The yearly factor on the numbers of a nearly empty lake, under today's rule and the "
        "changes that last. Above 1, a few fish can refill it. The tick on the bar is 1.",
    ),
    indicator(
        "margin",
        "Margin before collapse",
        "The share of every yearly survival that could still be lost for ever. It hangs on "
        "compensation, which nobody can measure, so it is a range over the plausible lakes.",
    ),
    indicator(
        "yield",
        "Yield",
        "The weight that anglers take home under today's rule, against today's. The range holds "
        "nine in ten of the plausible lakes.",
    ),
)

EVENTS: Page[FisheryResult, FisheryScenario] = Page(
    path="survival",
    group=MANAGING,
    title="What if survival changes?",
    subject="Winterkill, predators, disease and warm summers on your own lake",
    audience="managers, with or without a survey",
    presets=[preset.key for preset in (*CHANGES, *LAKES)],
    controls=[
        when("changes", _events(), *_sliders()),
        when("rule", _QUICK_RULES, shared.rule_picker(edits.NEW_RULES), *forms.chosen_rule()),
        html.Div(button("Enter or edit my own lake", "act", act="edit_lake"), className="options"),
    ],
    indicators=_INDICATORS,
    tabs={
        "overview": (
            "Overview",
            [side_by_side(chart_card(_TRAJECTORY, _followed("overview")), chart_card(_CUT))],
        ),
        "rules": ("Would a rule help?", _rules()),
        "odds": ("Good and bad years", shared.uncertainty_tab(has_goal=False)),
        "report": ("Report", report_tab()),
    },
    tab_controls={"odds": shared.uncertainty_controls(YearClasses)},
    open_tab="view.survival_tab",
    updates=updates,
    late=late,
    mathematics=mathematics,
    complete=edits.complete,
    actions=edits.ACTIONS,
    files={"report": report.report_of_events, "workbook": report.workbook},
    jobs={"odds": "uncertainty"},
)
