"""The fishery page's tabs and charts."""

from dash import html
from dash.development.base_component import Component

from fishdash.figures.fishery import ranges, today, unknowns
from fishdash.figures.fishery.first_years import first_years_figure
from fishdash.pages.fishery import edits, forms, report
from fishdash.pages.fishery.mathematics import mathematics
from fishdash.pages.fishery.updates import late, updates
from fishdash.pages.management import controls as shared
from fishdash.pages.management.edits import actions
from fishdash.scenario.fishery.inputs import FisheryInputs, FisheryView, YearClasses
from fishdash.scenario.fishery.presets import LAKES
from fishdash.scenario.fishery.result import FisheryResult, FisheryScenario
from fishdash.ui.cards import card, chart_card, indicator, indicators, side_by_side
from fishdash.ui.controls import PLAIN, bound, button, fields_of, select, when
from fishdash.ui.page import MANAGING, Chart, Page

_GROWTH = Chart("growth", "Length at age today", today.growth_figure, today.growth_table)
_SIZES = Chart("sizes", "Sizes today", today.sizes_figure, today.sizes_table)
_RANGES = Chart(
    "ranges", "What the rule changes", ranges.ranges_figure, ranges.ranges_table, late=True
)
_YEARS = Chart("rules", "The first years", first_years_figure, shared.OVER_TIME.table)
_SCANS = Chart(
    "scans", "One unknown at a time", unknowns.scans_figure, unknowns.scans_table, late=True
)
_DIALS = Chart(
    "dials",
    "Compensation and crowding together",
    unknowns.dials_figure,
    unknowns.dials_table,
    late=True,
)

_REPORT = (
    "The report is one HTML file that prints on a few pages and needs no connection. It has the "
    "verdict on each rule and on any changes to survival, and lists every input and where it came "
    "from. The workbook holds the numbers."
)


def _lake() -> list[Component]:
    readings = indicators(
        indicator(
            "today-psd",
            "PSD today",
            "Of the fish of stock length, the percentage that are of quality length. Compare it "
            "with your survey's.",
        ),
        indicator("today-kept", "Kept each year", "What anglers take home under today's rule."),
        indicator(
            "today-biomass", "Biomass", "The weight of all the fish, averaged over the year."
        ),
        indicator(
            "today-spr",
            "SPR today",
            "A recruit's lifetime spawning, as a share of what it would be with no fishing.",
        ),
    )
    return [
        when(
            "surveyed",
            html.P(id="surveyed", className="caption"),
            button("Forget the survey", "act", act="forget_survey"),
            kind="options",
        ),
        html.P(id="leftovers", className="warning"),
        readings,
        side_by_side(chart_card(_GROWTH, size="short"), chart_card(_SIZES, size="short")),
    ]


def _verdict() -> list[Component]:
    years = chart_card(_YEARS, shared.measure_list(FisheryView, "plotted"))
    table = [
        html.P(id="side-by-side", className="finding late"),
        html.Div(id="comparison"),
        html.P(id="comparison-notes", className="caption"),
    ]
    return [
        side_by_side(chart_card(_RANGES), years),
        html.Section(table, className="card result measures"),
        html.Section(fields_of("", FisheryInputs, "horizon"), className="card in-a-row"),
    ]


def _unknowns() -> list[Component]:
    return [
        side_by_side(
            chart_card(_SCANS, shared.measure_list(FisheryView, "decided")), chart_card(_DIALS)
        )
    ]


def report_tab() -> list[Component]:
    about = html.P('For the report, such as "2025 trap-net survey".', className="caption")
    return shared.report_tab(_REPORT, card("Where your numbers came from", about, *forms.sources()))


_PRESSURE = {"today": "Stays as it is", "any": "Can be set too"}

FISHERY: Page[FisheryResult, FisheryScenario] = Page(
    path="fishery",
    group=MANAGING,
    title="Would a rule help?",
    subject="Length and bag limits, stocking and removal on your own lake",
    audience="managers, with or without a survey",
    presets=[preset.key for preset in LAKES],
    controls=[
        when("lake", *forms.lake()),
        when("picker", shared.rule_picker(edits.NEW_RULES)),
        when("rule", *forms.chosen_rule()),
        when("unknowns", *forms.unknowns()),
    ],
    tabs={
        "lake": ("My lake", _lake()),
        "compare": ("Verdict", _verdict()),
        "unknowns": ("What decides it", _unknowns()),
        "map": ("Rule map", shared.map_tab(FisheryView)),
        "goal": ("Goal", shared.goal_tab()),
        "odds": ("Good and bad years", shared.uncertainty_tab()),
        "report": ("Report", report_tab()),
    },
    tab_controls={
        "goal": shared.goal_controls(
            select(bound("goal.fishing", "choice"), "Fishing pressure", _PRESSURE)
        ),
        "odds": shared.uncertainty_controls(YearClasses),
    },
    lead=html.P(id="standing", className="standing result late", **PLAIN),
    updates=updates,
    late=late,
    mathematics=mathematics,
    complete=edits.complete,
    actions=actions(edits.NEW_RULES) | edits.ACTIONS,
    files={"report": report.report, "workbook": report.workbook},
    jobs={"odds": "uncertainty"},
)
