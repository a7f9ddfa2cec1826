"""The matrix page's controls, tabs and charts."""

from dataclasses import replace
from functools import partial

from dash import html
from dash.development.base_component import Component

from fishdash.figures.draw import Figure
from fishdash.figures.matrix import fates, growth, maps
from fishdash.figures.theme import Theme
from fishdash.pages.matrix import edits
from fishdash.pages.matrix.mathematics import mathematics
from fishdash.pages.matrix.updates import updates
from fishdash.scenario.fields import Quantity
from fishdash.scenario.grids import MOST_STAGES
from fishdash.scenario.matrix import inputs, life_tables
from fishdash.scenario.matrix.presets import PRESETS
from fishdash.scenario.matrix.result import MatrixResult, MatrixScenario
from fishdash.ui.cards import (
    button_row,
    card,
    chart_card,
    finding,
    indicator,
    indicators,
    keyed,
    row_card,
    short_charts,
    side_by_side,
)
from fishdash.ui.controls import (
    CURVES,
    SCALES,
    act_button,
    choice,
    choice_list,
    fields_of,
    fold,
    select,
    slider_field,
    text_field,
    when,
)
from fishdash.ui.grid import NAMES, Rows, list_grid, matrix_grid
from fishdash.ui.page import TEXTBOOK, Chart, Page
from fishdash.ui.rates import rate_sliders

_CHARTS: dict[str, Chart[MatrixResult]] = keyed(
    Chart("projection", "Numbers over time", growth.projection_figure, growth.projection_table),
    Chart("stable", "The mix of stages it tends to", growth.stable_figure, growth.stages_table),
    Chart("transient", "Increase in each step", growth.transient_figure, growth.projection_table),
    Chart("value", "What a fish is worth", growth.value_figure, growth.stages_table),
    Chart(
        "elasticity",
        "Which rate matters most (elasticity)",
        maps.elasticity_figure,
        maps.elasticity_table,
    ),
    Chart(
        "sensitivity",
        "The gain for each unit (sensitivity)",
        maps.sensitivity_figure,
        maps.sensitivity_table,
    ),
    Chart("cycle", "Life cycle", maps.life_cycle_figure, maps.matrix_table),
    Chart("eigenvalues", "Eigenvalues", maps.eigenvalue_figure, maps.eigenvalue_table),
    Chart("life", "Life expectancy", growth.life_figure, growth.stages_table),
    Chart("paths", "Possible futures", fates.paths_figure, fates.paths_table),
    Chart("extinction", "Chance of dying out", fates.extinction_figure, fates.paths_table),
    Chart("yield", "Yield by year", fates.yield_figure, fates.yield_table),
    Chart("yield-by-age", "Yield by age and year", fates.yield_by_age_figure, fates.yield_table),
)
_FORMS = {
    "life_table": "A life table",
    "parts": "Survival and fecundity",
    "matrix": "One whole matrix",
    "jensen": "Jensen's fisheries table",
}


_BY_CENSUS = "projection", "stable", "value", "elasticity", "sensitivity", "life", "paths"


def _with_census(chart: Chart[MatrixResult]) -> Chart[MatrixResult]:
    """λ is the same whenever a life table's fish are counted, but these charts are not."""

    def figure(result: MatrixResult, theme: Theme) -> Figure:
        drawn, table = chart.figure(result, theme), result.scenario.life_table
        if table and drawn["data"]:
            meta, other = drawn["layout"]["meta"], {"after": "before", "before": "after"}
            note = (
                f"Fish are counted just {table.census} breeding. "
                f"Counting {other[table.census]} it would change this."
            )
            meta["caption"] = f"{meta['caption']} {note}".strip()
        return drawn

    return replace(chart, figure=figure)


_CHARTS |= {key: _with_census(_CHARTS[key]) for key in _BY_CENSUS}
_columns = partial(short_charts, _CHARTS)


def _yield() -> list[Component]:
    why = (
        "Yield needs fishing and weights by age, which these rates do not have. "
        "Choose Jensen's fisheries table on the Rates tab, or open an example."
    )
    key = next(each.key for each in PRESETS if "jensen" in each.scenario)
    example = act_button("Open an example with fishing", "example", main=True, value=key)
    instead = card("No yield yet", html.P(why), button_row(example))
    return [when("no-yield", instead), when("yield", _columns("yield", "yield-by-age"))]


def _growth() -> Component:
    lines = choice("view.shown", "Lines", {"total": "Total", "stages": "Stages"})
    scale = choice("view.scale", "Scale", SCALES)
    others = [chart_card(_CHARTS[key], size="short") for key in ("stable", "transient", "value")]
    return side_by_side(chart_card(_CHARTS["projection"], lines, scale, size="short"), *others)


def _controls() -> list[Component]:
    forms = {"eggs": "Egg stage", "recruited": "Recruited fish"}
    recruited = fields_of("jensen", life_tables.Jensen, "recruit_age", lag="recruit age")
    jensen = [
        choice("jensen.form", "Jensen's form", forms),
        html.Div(recruited, id="recruited-controls", className="form"),
        slider_field("jensen.effort", life_tables.EFFORT, (0, 4), 0.05),
    ]
    factors = {"variation.early": inputs.EARLY, "variation.later": inputs.LATER}
    variation = [list_grid("variation", factors, Rows(1, 200, main=False))]
    density = [
        choice_list("density.early", "Eggs compete", {"none": "No"} | CURVES),
        *fields_of("density", inputs.Density, "k", "at_birth", "present"),
    ]
    folds = [
        fold("variation", "Good and bad steps", variation),
        fold("density", "Crowding", density),
    ]
    more = [*fields_of("", inputs.MatrixInputs, "steps"), html.Div(folds)]
    return [
        html.Div(jensen, id="jensen-controls", className="form", hidden=True),
        rate_sliders(
            "Survival and births", "The rates that are above 0. Change any other on the Rates tab."
        ),
        fold("more", "More settings", more),
    ]


def _indicators() -> Component:
    return indicators(
        indicator(
            "lambda",
            "Rate of increase, λ",
            "What numbers are multiplied by each step in the long run: the largest eigenvalue of "
            "the matrix. The tick on the bar is 1.",
        ),
        indicator(
            "r0",
            "Lifetime young, R0",
            "What each newborn can expect to leave. It is above 1 just when λ is.",
        ),
        indicator(
            "generation_time",
            "Generation time",
            "How long the population takes to multiply by R0: ln R0 / ln λ.",
        ),
        indicator(
            "damping_ratio",
            "Settling speed (damping)",
            "The higher it is, the sooner the starting mix of stages is forgotten. It is λ over "
            "the size of the next eigenvalue.",
        ),
    )


def _tab_controls() -> dict[str, list[Component]]:
    solved = choice_list("view.solved", "Rate to change", {})
    return {
        "matters": [solved, act_button("Use the value found", "apply_needed")],
        "founders": fields_of("branching", inputs.Branching, "founders", "stage", "paths", "seed"),
    }


def _cycle() -> list[Component]:
    return [
        chart_card(_CHARTS["cycle"], size="short"),
        card(
            "The characteristic equation, whose largest root is λ",
            html.Div(id="equation", className="result"),
        ),
        _columns("eigenvalues", "life"),
        card("The matrix", html.Div(id="written-out", className="form result")),
    ]


def _rates() -> list[Component]:
    stages = Rows(1, MOST_STAGES, linked=("survival", "fecundity", "matrix", "stages", "initial"))

    def by_age(form: str, columns: dict[str, Quantity]) -> Component:
        places = {f"{form}.{key}": each for key, each in columns.items()}
        return list_grid(form, places, Rows(2, MOST_STAGES))

    def square(key: str, title: str) -> Component:
        return card(title, matrix_grid(key, key, "stages", "stage", stages))

    life_table = {
        "survival": life_tables.ONWARD,
        "births": life_tables.BIRTHS,
        "initial": life_tables.START,
    }
    jensen = {
        "survival": life_tables.INTO,
        "eggs": life_tables.EGGS,
        "fishing": life_tables.FISHING,
        "weight": life_tables.WEIGHT,
        "initial": life_tables.START,
    }
    census = {"after": "Just after breeding", "before": "Just before breeding"}
    counted = choice_list("life_table.census", "Fish are counted", census)
    forms = {
        "life_table": [card("Life table", counted, by_age("life_table", life_table))],
        "jensen": [card("Jensen's table", by_age("jensen", jensen))],
        "parts": [
            square("survival", "Survival: from a column's stage to a row's"),
            square("fecundity", "Fecundity: the young of a column's stage, in a row's"),
        ],
        "matrix": [square("matrix", "The matrix: from a column's stage to a row's")],
        "stages": [
            card("Stages", list_grid("stages", {"initial": inputs.INITIAL, "stages": NAMES}))
        ],
    }
    units = {unit: f"A {unit}" for unit in ("year", "month", "week", "day")}
    settings = row_card(
        select({"act": "form"}, "Given as", _FORMS),
        choice_list("step", "A step is", units),
        html.Div(text_field("name", "Name"), className="inline-text"),
    )
    stacks = [
        html.Div(cards, id=f"form-{key}", className="stack", hidden=True)
        for key, cards in forms.items()
    ]
    return [settings, *stacks]


MATRIX: Page[MatrixResult, MatrixScenario] = Page(
    path="matrix",
    group=TEXTBOOK,
    title="Will numbers rise or fall?",
    subject="Projection matrices and life tables",
    audience="a course in population ecology",
    presets=[preset.key for preset in PRESETS],
    controls=_controls(),
    indicators=_indicators(),
    tabs={
        "growth": ("Increase", [_growth()]),
        "matters": ("What matters", [finding("needed"), _columns("elasticity", "sensitivity")]),
        "cycle": ("Life cycle", _cycle()),
        "founders": (
            "A few founders",
            [finding("founders-answer"), _columns("paths", "extinction")],
        ),
        "yield": ("Yield", _yield()),
        "rates": ("Rates", _rates()),
    },
    tab_controls=_tab_controls(),
    updates=updates,
    mathematics=mathematics,
    complete=edits.complete,
    actions={"form": edits.change_form, "apply_needed": edits.apply_needed},
)
