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
from fishdash.scenario.vpa.result import VpaResult, VpaScenario
from fishdash.scenario.vpa.table import MOST_ROWS
from fishdash.ui.cards import button_row, card, keyed, row_card, short_charts
from fishdash.ui.controls import (
    act_button,
    button,
    caption,
    choice_list,
    fields_of,
    flag,
    fold,
    select,
    slider_field,
    text_field,
    when,
)
from fishdash.ui.grid import Rows, list_grid, sheet_grid
from fishdash.ui.page import TEXTBOOK, Chart, Page

_SERIES = {
    "spawning_biomass": "Spawning biomass",
    "mean_f": "Fishing mortality",
    "recruitment": "Recruitment",
    "total": "All fish",
}
_traced_chart = partial(
    Chart, table=cohorts.cells_table, on_click=edits.trace, hint="Click to trace"
)
_CHARTS: dict[str, Chart[VpaResult]] = keyed(
    *(
        Chart(key, title, partial(series.series_figure, key), series.series_table)
        for key, title in _SERIES.items()
    ),
    _traced_chart("numbers", "Numbers", cohorts.numbers_figure),
    _traced_chart("f", "Fishing mortality", cohorts.f_figure),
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
        quantity = inputs.Cohort.model_fields[key].metadata[0]
        return slider_field(f"cohort.{key}", quantity, (0.01, top), 0.01)

    units = {"fish": "Fish", "thousands": "Thousands", "millions": "Millions"}
    more = [
        flag("plus_group", "The last age", "Is a plus group", "Is one age"),
        choice_list("counted_in", "Catches are in", units),
        *fields_of("", inputs.VpaInputs, pool_from="none", restart_f="unknown"),
        *fields_of("", inputs.VpaInputs, "mean_f_from", "mean_f_to"),
        button("Upload a stock's folder", "upload", folder="yes"),
    ]
    table = when(
        "table-controls",
        when("one-f", rate("terminal_f", 2)),
        when("scaled-f", slider_field("terminal_f_factor", inputs.F_FACTOR, (0.1, 4), 0.05)),
        when("oldest-f", rate("oldest_f", 2)),
        when("one-m", rate("natural_mortality", 1)),
        when("scaled-m", slider_field("mortality_factor", inputs.M_FACTOR, (0, 2), 0.05)),
        fold("more", "More settings and uploads", more),
        button("Upload catches and biology", "upload"),
        act_button("Take to “How much can be caught?”", "carry_over", main=True),
    )
    rows = Rows(1, MOST_AGES, main=False)
    one = when(
        "cohort-controls",
        cohort("terminal_f", 2),
        cohort("natural_mortality", 1),
        list_grid("cohort", {"cohort.catch": inputs.COHORT_CATCH}, rows, item="age"),
        act_button("Use the table's traced year class", "take_cohort"),
    )
    return [table, one]


def _cohort() -> list[Component]:
    steps = card("Worked backwards", html.Div(id="steps", className="form result"))
    return [_charts("methods", "convergence"), steps]


def _key() -> list[Component]:
    counts = {"key.lengths": inputs.KEY_LENGTH, "key.counts": inputs.KEY_COUNT}
    rows = Rows(1, MOST_ROWS, rising="lengths", copied=("aged",), main=False)
    use = [
        *fields_of("key", inputs.Key, "first_age", year=""),
        act_button("Put this catch in the table", "use_key", main=True),
    ]
    lengths = card(
        "1. The catch by length",
        list_grid("counts", counts, rows, item="row"),
        button("Upload length counts", "upload", part="counts"),
    )
    aged = card(
        "2. The fish that were aged, by length",
        sheet_grid("aged", "key.aged", "Length"),
        button_row(
            button("Upload aged fish", "upload", part="aged"),
            act_button("Add an age", "add_key_age"),
        ),
        caption("Upload a row for each fish, with its length and age, or a table like this one."),
    )
    return [
        row_card(*use),
        _charts("key", "keyed"),
        html.Div([lengths, aged], className="columns with-form"),
    ]


def _data() -> list[Component]:
    names = {key: table.quantity.label for key, table in inputs.TABLES.items()}
    choices = [
        choice_list("view.table", "Show", names),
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
        button_row(*(act_button(text, "resize", value=way) for way, text in ways.items())),
        caption(note),
    ]
    return [html.Section(table, className="card form"), row_card(*settings)]


VPA: Page[VpaResult, VpaScenario] = Page(
    path="vpa",
    group=TEXTBOOK,
    title="How many fish were there?",
    subject="Virtual population analysis, back from the catches",
    audience="a course in stock assessment",
    presets=[preset.key for preset in PRESETS],
    controls=_controls(),
    tabs={
        "stock": ("The stock", [_charts(*_SERIES)]),
        "cohorts": ("Cohorts", [_charts("numbers", "f", "bubbles", "catch-curves")]),
        "doubt": ("How sure?", [_charts("f-doubt", "m-doubt")]),
        "cohort": ("One cohort", _cohort()),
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
