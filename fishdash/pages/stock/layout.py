"""The stock page's controls, tabs and charts."""

from functools import partial

from dash import html
from dash.development.base_component import Component

from fishdash.figures import stock as figures
from fishdash.pages.stock import edits
from fishdash.pages.stock.mathematics import mathematics
from fishdash.pages.stock.updates import FLEET, updates
from fishdash.scenario.stock import fleet, inputs
from fishdash.scenario.stock.growth import Growth
from fishdash.scenario.stock.presets import PRESETS
from fishdash.scenario.stock.result import StockResult, StockScenario
from fishdash.ui.cards import (
    button_row,
    card,
    finding,
    indicator,
    indicators,
    keyed,
    short_charts,
    side_by_side,
    with_aside,
)
from fishdash.ui.controls import (
    CURVES,
    act_button,
    caption,
    choice,
    choice_list,
    fields_of,
    flag,
    fold,
    number_field,
    select,
    slider_field,
    text_field,
    when,
)
from fishdash.ui.grid import Rows, list_grid
from fishdash.ui.page import TEXTBOOK, Chart, Page

_CHARTS: dict[str, Chart[StockResult]] = keyed(
    Chart("yield", "Yield", figures.yield_figure, figures.curves_table),
    Chart("numbers", "Numbers at age", figures.numbers_figure, figures.by_age_table),
    Chart("per-recruit", "Yield per recruit", figures.per_recruit_figure, figures.curves_table),
    Chart("spawners", "Spawners per recruit", figures.spr_figure, figures.curves_table),
    Chart(
        "recruitment", "Stock and recruits", figures.recruitment_figure, figures.recruitment_table
    ),
    Chart(
        "selectivity", "Selectivity and maturity", figures.selectivity_figure, figures.by_age_table
    ),
    Chart(
        "biomass-ahead", "Spawning biomass", figures.biomass_ahead_figure, figures.projection_table
    ),
    Chart("catch-ahead", "Catch", figures.catch_ahead_figure, figures.projection_table),
    Chart("first-year", "The first year", figures.first_year_figure, figures.by_age_table),
    Chart("f-ahead", "Fishing mortality", figures.f_ahead_figure, figures.projection_table),
)
_charts = partial(short_charts, _CHARTS)


def _controls() -> list[Component]:
    shapes = {"logistic": "Logistic", "dome": "Dome", "table": "A table, on the Ages tab"}
    givens = {"f": "Its fishing mortality", "equilibrium_catch": "Its catch"}
    fleets = [
        button_row(act_button("Add a fleet", "add_fleet"), act_button("Remove it", "remove_fleet")),
        choice_list(f"{FLEET}.shape", "Selectivity", shapes),
        when("logistic-spread", *fields_of(FLEET, fleet.Fleet, "spread")),
        when("dome-spread", *fields_of(FLEET, fleet.Fleet, "rise", "fall")),
        *fields_of("", inputs.StockInputs, "target_spr"),
    ]
    per_fleet = [
        choice_list("view.fleet", "Fleet", {}),
        select({"act": "given"}, "I know", givens),
        when("f", slider_field(f"{FLEET}.f", fleet.F, (0, 1.5), 0.005)),
        when("equilibrium_catch", slider_field(f"{FLEET}.equilibrium_catch", fleet.CATCH)),
        when("logistic", slider_field(f"{FLEET}.age_50", fleet.AGE_50, (0, 15), 0.1)),
        when("dome", slider_field(f"{FLEET}.peak", fleet.PEAK, (0, 15), 0.1)),
    ]
    forms = {"steepness": "Steepness and R0", "alpha": "α and K"}
    recruitment = [
        choice("recruitment", "Recruitment curve", CURVES),
        select({"act": "curve_form"}, "Given by", forms),
        when(
            "steepness",
            slider_field("steepness", inputs.STEEPNESS, (0.21, 1), 0.01),
            number_field("r0", inputs.R0),
        ),
        when(
            "alpha",
            html.P(id="curve-formula", className="equation"),
            number_field("alpha", inputs.ALPHA),
            number_field("k", inputs.K),
        ),
        caption(id="curve-note"),
    ]
    folds = [fold("curve", "Recruitment", recruitment), fold("more", "Fleets and more", fleets)]
    return [html.Div(per_fleet, className="form"), html.Div(folds)]


def _indicators() -> Component:
    return indicators(
        indicator(
            "fishing",
            "Fishing, F",
            "The largest total F at any age. The tick on the bar is Fmsy, which gives the "
            "best lasting yield.",
        ),
        indicator(
            "spawning",
            "Spawning biomass",
            "At equilibrium. The tick on the bar is its level at the best lasting yield.",
        ),
        indicator("recruits", "Recruits", "The young fish that join each year at equilibrium."),
        indicator(
            "spr",
            "Spawning per recruit",
            "SPR: what a recruit spawns in its life, as a share of what it would without fishing.",
        ),
    )


def _yield() -> list[Component]:
    points = card("Reference points", html.Div(id="points", className="result"))
    fleets = card("Fleets", html.Div(id="fleet-table", className="result"))
    return [_charts("yield", "numbers"), points, fleets]


def _projection_controls() -> list[Component]:
    fields = partial(fields_of, "projection", inputs.Projection)
    starts = {"unfished": "Unfished", "fished": "At this equilibrium"}
    fishing = {"fleets": "The fleets' F", "f": "Another F", "catch": "A fixed catch"}
    return [
        choice_list("projection.start", "Start", starts),
        choice_list("projection.under", "Then fish with", fishing),
        when("under-f", *fields("f")),
        when("under-catch", *fields("catch")),
        *fields("years", "deviation_sd", seed="typed"),
    ]


def _projection() -> list[Component]:
    typed = list_grid("deviations", {"projection.deviations": inputs.DEVIATION}, item="age")
    return [
        finding("shortfall"),
        _charts("biomass-ahead", "catch-ahead", "first-year", "f-ahead"),
        when("typed-deviations", card("The first year's deviations", typed)),
    ]


def _ages() -> list[Component]:
    biology = {
        "natural_mortality": inputs.MORTALITY,
        "weight": inputs.WEIGHT,
        "maturity": inputs.MATURITY,
    }
    rows = Rows(1, fleet.MOST_AGES, linked=("deviations",), copied=("selectivity", "catch_weight"))
    stock = card(
        "The stock",
        text_field("name", "Name"),
        *fields_of("", inputs.StockInputs, "first_age", "spawn_time"),
        flag("plus_group", "The last age", "Is a plus group", "Dies"),
        text_field("biomass_unit", "Unit of biomass, for labels"),
    )
    name = html.Div(text_field(f"{FLEET}.name", "Fleet's name"), className="inline-text")
    sources = {"stock": "As the stock does", "own": "As typed here"}
    source = select({"act": "catch_weight"}, "Its catch weighs", sources)
    selectivity = list_grid("selectivity", {f"{FLEET}.selectivity": fleet.SELECTIVITY}, item="age")
    weights = list_grid("catch-weight", {f"{FLEET}.catch_weight": fleet.CATCH_WEIGHT}, item="age")
    chosen = card(
        "The chosen fleet",
        html.Div([name, source], className="in-a-row"),
        side_by_side(when("table", selectivity), when("own-weights", weights)),
    )
    growth = card(
        "Or make the table from growth",
        *fields_of("growth", Growth, *Growth.model_fields),
        act_button("Make the table", "from_growth", main=True),
    )
    left = [html.Section(list_grid("ages", biology, rows, item="age"), className="card"), chosen]
    right = [stock, growth]
    return [with_aside(html.Div(left, className="stack"), html.Div(right, className="stack"))]


STOCK: Page[StockResult, StockScenario] = Page(
    path="stock",
    group=TEXTBOOK,
    title="How much can be caught?",
    subject="Fleets, MSY and reference points at age",
    audience="a fisheries course",
    presets=[preset.key for preset in PRESETS],
    controls=_controls(),
    indicators=_indicators(),
    tabs={
        "yield": ("Yield", _yield()),
        "recruit": (
            "Per recruit",
            [_charts("per-recruit", "spawners", "recruitment", "selectivity")],
        ),
        "projection": ("Projection", _projection()),
        "ages": ("Ages", _ages()),
    },
    tab_controls={"projection": _projection_controls()},
    updates=updates,
    mathematics=mathematics,
    complete=edits.complete,
    actions={
        "add_fleet": edits.add_fleet,
        "remove_fleet": edits.remove_fleet,
        "curve_form": edits.set_curve_form,
        "given": edits.set_given,
        "catch_weight": edits.set_catch_weight,
        "from_growth": edits.from_growth,
    },
)
