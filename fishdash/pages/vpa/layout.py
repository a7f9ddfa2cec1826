"""The VPA page's controls, tabs and charts."""

from functools import partial

from dash import html
from dash.development.base_component import Component

from fishdash.figures.vpa import cohorts, series
from fishdash.pages.vpa import edits
from fishdash.pages.vpa.mathematics import mathematics
from fishdash.pages.vpa.updates import updates
from fishdash.scenario.stock.fleet import MOST_AGES
from fishdash.scenario.vpa import inputs
from fishdash.scenario.vpa.presets import PRESETS
from fishdash.scenario.vpa.result import VpaResult
from fishdash.scenario.vpa.table import MOST_ROWS
from fishdash.ui.cards import card, keyed, short_charts
from fishdash.ui.controls import (
    bound,
    button,
    fields_of,
    flag,
    select,
    slider_field,
    text_field,
    when,
)
from fishdash.ui.grid import Rows, list_grid, sheet_grid
from fishdash.ui.page import OTHERS, Chart, Page

_SERIES = {
    "spawning_biomass": "Spawning biomass",
    "mean_f": "Fishing mortality",
    "recruitment": "Recruitment",
    "total": "All fish",
}
_CHARTS: dict[str, Chart[VpaResult]] = keyed(
    *(
        Chart(key, title, partial(series.series_figure, key), series.series_table)
        for key, title in _SERIES.items()
    ),
    Chart(
        "numbers",
        "Numbers",
        cohorts.numbers_figure,
        cohorts.cells_table,
        edits.trace,
        "Click to trace",
    ),
    Chart(
        "f",
        "Fishing mortality",
        cohorts.f_figure,
        cohorts.cells_table,
        edits.trace,
        "Click to trace",
    ),
    Chart("bubbles", "Catches", cohorts.bubbles_figure, cohorts.cells_table),
    Chart("catch-curves", "Catch curves", cohorts.catch_curves_figure, cohorts.cells_table),
    Chart("f-doubt", "If the last year's F is wrong", series.f_doubt_figure, series.doubt_table),
    Chart("m-doubt", "If natural mortality is wrong", series.m_doubt_figure, series.doubt_table),
    Chart("methods", "The cohort, by three methods", cohorts.methods_figure, cohorts.cohort_table),
    Chart(
        "convergence",
        "How much the guess matters",
        cohorts.convergence_figure,
        cohorts.cohort_table,
    ),
    Chart("key", "Lengths, shared among ages", cohorts.key_figure, cohorts.key_table),
    Chart("keyed", "Catch at age", cohorts.keyed_figure, cohorts.key_table),
)
_charts = partial(short_charts, _CHARTS)


def _controls() -> list[Component]:
    def rate(key: str, top: float) -> Component:
        return slider_field(key, inputs.TABLES[key].quantity, (0.01, top), 0.01)

    def cohort(key: str, top: float) -> Component:
        return slider_field(
            f"cohort.{key}", inputs.Cohort.model_fields[key].metadata[0], (0.01, top), 0.01
        )

    units = {"fish": "Fish", "thousands": "Thousands", "millions": "Millions"}
    table = when(
        "table-controls",
        when("one-f", rate("terminal_f", 2)),
        when("scaled-f", slider_field("terminal_f_factor", inputs.F_FACTOR, (0.1, 4), 0.05)),
        when("oldest-f", rate("oldest_f", 2)),
        when("one-m", rate("natural_mortality", 1)),
        when("scaled-m", slider_field("mortality_factor", inputs.M_FACTOR, (0, 2), 0.05)),
        flag("plus_group", "The last age", "Is a plus group", "Is one age"),
        select(bound("counted_in", "choice"), "Catches are in", units),
        *fields_of(
            "",
            inputs.VpaInputs,
            pool_from="none",
            restart_f="unknown",
            mean_f_from="",
            mean_f_to="",
        ),
        button("Upload catches and biology", "upload"),
        button("Upload a stock's folder", "upload", folder="yes"),
        button("Take to “How much can be caught?”", "act", main=True, act="carry_over"),
    )
    one = when(
        "cohort-controls",
        cohort("terminal_f", 2),
        cohort("natural_mortality", 1),
        list_grid(
            "cohort",
            {"cohort.catch": inputs.COHORT_CATCH},
            Rows(1, MOST_AGES, main=False),
            item="age",
        ),
        button("Use the table's traced year class", "act", act="take_cohort"),
    )
    return [table, one]


def _key() -> list[Component]:
    counts = {"key.lengths": inputs.KEY_LENGTH, "key.counts": inputs.KEY_COUNT}
    rows = Rows(1, MOST_ROWS, rising="lengths", copied=("aged",), main=False)
    use = [
        *fields_of("key", inputs.Key, "first_age", year=""),
        button("Put this catch in the table", "act", main=True, act="use_key"),
    ]
    lengths = card(
        "1. The catch by length",
        list_grid("counts", counts, rows, item="row"),
        button("Upload length counts", "upload", part="counts"),
    )
    tools = [
        button("Upload aged fish", "upload", part="aged"),
        button("Add an age", "act", act="add_key_age"),
    ]
    note = html.P(
        "Upload a row for each fish, with its length and age, or a table like this one.",
        className="caption",
    )
    aged = card(
        "2. The fish that were aged, by length",
        sheet_grid("aged", "key.aged", "Length"),
        html.Div(tools, className="options"),
        note,
    )
    return [
        html.Section(use, className="card in-a-row"),
        _charts("key", "keyed"),
        html.Div([lengths, aged], className="columns with-form"),
    ]


def _data() -> list[Component]:
    names = {key: table.quantity.label for key, table in inputs.TABLES.items()}
    choices = [
        select(bound("view.table", "choice"), "Show", names),
        select({"act": "form"}, "Given as", {}),
        button("Upload this table", "upload", part="table"),
        button("Template", "file", file="template"),
    ]
    ways = {
        "add_year": "Add a year",
        "drop_year": "Remove the last year",
        "add_age": "Add an age",
        "drop_age": "Remove the last age",
    }
    note = (
        "Pick a cell, then type or paste a block. An empty catch is missing, which is not the "
        "same as 0. Weights are in kilograms."
    )
    settings = [
        html.Div(text_field("name", "Name"), className="inline-text"),
        *fields_of("", inputs.VpaInputs, "first_year", "first_age"),
    ]
    table = [
        html.Div(choices, className="in-a-row"),
        when("given", sheet_grid("table", "{view.table}", "Year", gaps=True)),
        html.Div(
            [button(text, "act", act="resize", value=way) for way, text in ways.items()],
            className="options",
        ),
        html.P(note, className="caption"),
    ]
    return [
        html.Section(table, className="card form"),
        html.Section(settings, className="card in-a-row"),
    ]


VPA: Page[VpaResult] = Page(
    path="vpa",
    group=OTHERS,
    title="How many fish were there?",
    subject="Virtual population analysis, back from the catches",
    presets=[preset.key for preset in PRESETS],
    controls=_controls(),
    tabs={
        "stock": ("The stock", [_charts(*_SERIES)]),
        "cohorts": ("Cohorts", [_charts("numbers", "f", "bubbles", "catch-curves")]),
        "doubt": ("How sure?", [_charts("f-doubt", "m-doubt")]),
        "cohort": (
            "One cohort",
            [
                _charts("methods", "convergence"),
                card("Worked backwards", html.Div(id="steps", className="form result")),
            ],
        ),
        "key": ("Age-length key", _key()),
        "data": ("Data", _data()),
    },
    tab_controls={"cohorts": fields_of("view", inputs.VpaView, traced="")},
    updates=updates,
    mathematics=mathematics,
    complete=edits.complete,
    actions={
        "form": edits.change_form,
        "resize": edits.resize,
        "remedy": edits.apply_remedy,
        "take_cohort": edits.take_cohort,
        "use_key": edits.use_key,
        "add_key_age": edits.add_key_age,
        "carry_over": edits.carry_over,
    },
)
