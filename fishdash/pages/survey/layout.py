"""The survey page's tabs and charts."""

from functools import partial

from dash import html
from dash.development.base_component import Component

from fishdash.figures.survey import fish, lake, scatter, sides, years
from fishdash.pages.survey import edits, forms, questions
from fishdash.pages.survey.mathematics import mathematics
from fishdash.pages.survey.report import report
from fishdash.pages.survey.updates import updates
from fishdash.scenario.survey.catches import MEASURES
from fishdash.scenario.survey.presets import PRESETS
from fishdash.scenario.survey.result import SurveyResult, SurveyScenario
from fishdash.scenario.survey.summary import SeriesKey
from fishdash.ui.cards import card, chart_card, indicator, indicators, side_by_side
from fishdash.ui.controls import button, caption, select, when
from fishdash.ui.page import MANAGING, Chart, Page


def _conventional(key: SeriesKey) -> Component:
    chart: Chart[SurveyResult] = Chart(
        key,
        fish.CHARTS[key][0],
        partial(scatter.with_fish, key),
        lambda result: fish.survey_table(key, result.findings.summary, result.units),
    )
    return chart_card(chart, size="small")


def _fish() -> list[Component]:
    cpue = card(
        "Catch per effort", html.Div(id="cpue", className="numbers result"), caption(id="cpue-note")
    )
    download = button("Download the survey's report", "file", file="report")
    return [
        html.Div([*map(_conventional, fish.CHARTS)], className="columns three"),
        when("cpue", cpue, kind="stack"),
        html.Div(download, className="options"),
    ]


def _species_and_years() -> list[Component]:
    species = card(
        "All the species",
        html.Div(id="all-species", className="scrolls result"),
        caption(id="species-note"),
    )
    charts = [
        Chart(
            years.chart_key(key),
            f"{name} by year",
            partial(years.years_figure, key),
            partial(years.years_table, key),
        )
        for key, name in MEASURES.items()
    ]
    by_year = [
        html.P(id="trend", className="finding result"),
        html.Div([chart_card(each, size="small") for each in charts], className="columns three"),
        caption(id="years-note"),
    ]
    return [when("all-species", species, kind="stack"), when("years", *by_year, kind="stack")]


def _lake() -> list[Component]:
    lengths: Chart[SurveyResult] = Chart(
        "fitted-lengths",
        "Lengths, seen and fitted",
        lambda result, theme: lake.lengths_figure(result.summary, result.units, theme),
        lambda result: fish.survey_table("lake_lengths", result.summary, result.units),
        edits.trust_from,
        "Click to move the line",
    )
    growth: Chart[SurveyResult] = Chart(
        "fitted-growth",
        "Length at age, seen and fitted",
        lambda result, theme: lake.growth_figure(result.summary, result.units, theme),
        lambda result: fish.survey_table("lake_growth", result.summary, result.units),
    )
    gear = Chart("gear", "How much the gear matters", lake.gear_figure, lake.gear_table)
    beside = card(
        "The fitted lake, beside the conventional estimates",
        html.Div(id="estimates", className="numbers result"),
        html.P(id="why", className="result"),
    )
    moved = card("If the settings were different", html.Div(id="moved", className="numbers result"))
    shown = [
        side_by_side(chart_card(lengths, size="short"), chart_card(growth, size="short")),
        beside,
        side_by_side(chart_card(gear, size="short"), moved),
    ]
    return [html.P(id="no-lake", className="finding"), when("fitted", *shown, kind="stack")]


def _compare() -> list[Component]:
    lists = [
        select({"act": "compare_by"}, "Compare by", {}),
        *(select({"act": f"side_{k}"}, label, {}) for k, label in enumerate(("This", "Against"))),
    ]
    charts = [
        Chart(
            sides.chart_key(key),
            fish.CHARTS[key][0].removesuffix(" and PSD"),
            partial(sides.sides_figure, key),
            partial(sides.sides_table, key),
        )
        for key in sides.COMPARED
    ]
    shown = [
        html.Section(lists, className="card in-a-row"),
        html.Div([chart_card(each, size="small") for each in charts], className="columns three"),
        html.Section(id="two", className="card numbers result"),
    ]
    return [html.P(id="differences", className="finding"), when("two", *shown, kind="stack")]


def _rows() -> list[Component]:
    tools = [
        button("Leave all of these out", "act", id="leave-out", act="leave_out"),
        button("Put every row back", "act", id="put-back", act="put_back"),
    ]
    outliers = card(
        "Likely typing errors",
        html.P(id="slips-note"),
        html.Div(tools, className="options"),
        html.Div(id="slips", className="scrolls"),
    )
    uses = [
        button("Use as the VPA's age-length key", "act", act="to_key"),
        button("Download the rows", "file", file="template"),
    ]
    read = card("What was read", html.Ul(id="read"), html.Div(uses, className="options"))
    return [html.Div([outliers, read], className="columns with-aside")]


_READINGS = indicators(
    indicator("sample", "Fish measured", "Those that are picked, less any that are left out."),
    indicator(
        "psd",
        "PSD",
        "Of the fish of stock length, the percentage that are of quality length. Every interval on "
        "this page is a 90% one.",
    ),
    indicator("plumpness", "Relative weight", "Weight as a percentage of the species' standard."),
    indicator("grown", "They grow towards", "L∞, the mean length that very old fish would reach."),
)

SURVEY: Page[SurveyResult, SurveyScenario] = Page(
    path="survey",
    group=MANAGING,
    title="What does my survey say?",
    subject="From a file of fish to growth, mortality and a lake to try rules on",
    audience="managers with a survey file",
    presets=[preset.key for preset in PRESETS],
    controls=forms.controls(),
    indicators=_READINGS,
    tabs={
        "fish": ("The fish", _fish()),
        "lake": ("The fitted lake", _lake()),
        "compare": ("Compare", [*_species_and_years(), *_compare()]),
        "rows": ("Check the rows", _rows()),
        "limits": ("What it cannot tell", [html.Div(id="cautions", className="columns result")]),
    },
    updates=updates,
    mathematics=mathematics,
    complete=questions.complete,
    actions=edits.ACTIONS,
    files={"report": report},
)
