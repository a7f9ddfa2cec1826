"""The equilibrium page's controls, tabs and charts."""

from dash import html
from dash.development.base_component import Component

from fishdash.figures import equilibrium as figures
from fishdash.pages.equilibrium import edits
from fishdash.pages.equilibrium.mathematics import mathematics
from fishdash.pages.equilibrium.updates import updates
from fishdash.scenario.equilibrium import inputs, structure
from fishdash.scenario.equilibrium.presets import PRESETS
from fishdash.scenario.equilibrium.result import EquilibriumResult, EquilibriumScenario
from fishdash.scenario.fields import Quantity
from fishdash.scenario.grids import MOST_STAGES
from fishdash.ui.cards import (
    card,
    chart_card,
    indicator,
    indicators,
    row_card,
    side_by_side,
    with_aside,
)
from fishdash.ui.controls import (
    CURVES,
    button,
    choice,
    choice_list,
    fields_of,
    select,
    slider_field,
    text_field,
    when,
)
from fishdash.ui.grid import NAMES, Rows, list_grid, matrix_grid
from fishdash.ui.page import TEXTBOOK, Chart, Page
from fishdash.ui.rates import rate_sliders

_BALANCE = Chart(
    "balance", "Recruitment and replacement", figures.balance_figure, figures.balance_table
)
_CATEGORIES = Chart(
    "population", "The population", figures.categories_figure, figures.categories_table
)
_APPROACH = Chart("approach", "The approach", figures.approach_figure, figures.approach_table)
_EACH = Chart("each", "Each category", figures.each_figure, figures.approach_table)


def _controls() -> list[Component]:
    def slider(key: str, quantity: Quantity, low: float, high: float) -> Component:
        return slider_field(f"recruitment.{key}", quantity, (low, high), 0.02, log=True)

    return [
        rate_sliders("Death and survival", "Change any other rate on the Categories tab."),
        choice("recruitment.form", "Recruitment curve", CURVES),
        when(
            "beverton_holt",
            slider("max_recruits", inputs.MAX_RECRUITS, 100, 1e6),
            slider("half_saturation", inputs.HALF_SATURATION, 100, 1e6),
        ),
        when(
            "ricker",
            slider("recruits_per_spawner", inputs.SLOPE, 0.1, 100),
            slider("density_dependence", inputs.DENSITY, 1e-6, 1),
        ),
    ]


def _indicators() -> Component:
    return indicators(
        indicator(
            "phi",
            "Spawning per recruit, φ",
            "What one recruit adds to the spawning stock over its whole life.",
        ),
        indicator(
            "recruits",
            "Recruits, R*",
            "The recruits a year where the curve and the replacement line cross.",
        ),
        indicator(
            "stability",
            "Stability",
            "What a small nudge is multiplied by each year. Below 1 is stable; that says "
            "nothing of large ones.",
        ),
        indicator(
            "margin",
            "Distance to collapse",
            "The share by which φ, or every survival at once, can fall before recruits fail "
            "to replace themselves.",
        ),
    )


def _start() -> list[Component]:
    starts = {"share": "Part of the equilibrium", "typed": "Numbers that I type"}
    return [
        select({"act": "start"}, "Start from", starts),
        when("start-share", *fields_of("", inputs.EquilibriumInputs, "start_share")),
        *fields_of("", inputs.EquilibriumInputs, "steps"),
    ]


def _approach() -> list[Component]:
    return [
        side_by_side(chart_card(_APPROACH, size="short"), chart_card(_EACH, size="short")),
        when("start-typed", card("The start", list_grid("start", {"initial": inputs.INITIAL}))),
    ]


def _built() -> list[Component]:
    by_class = {
        "mortality": structure.MORTALITY,
        "weight": structure.WEIGHT,
        "maturity": structure.MATURITY,
        "selectivity": structure.SELECTIVITY,
        "recruits": structure.CLASS_RECRUITS,
    }
    by_region = {"fishing": structure.FISHING, "shares": structure.REGION_RECRUITS, "names": NAMES}
    oldest = {"plus_group": "Stay, as a plus group", "dies": "Die"}
    classes = card(
        "Classes",
        list_grid(
            "classes",
            {f"structure.{key}": each for key, each in by_class.items()},
            Rows(1, MOST_STAGES, linked=("growth",), drops=("initial",), main=False),
        ),
        when("ages", choice_list("structure.oldest", "The oldest fish", oldest)),
    )
    by_sex = "female_share", "male_mortality", "male_fishing"
    sexes = card(
        "Sexes",
        select({"act": "sexes"}, "Count them", {"1": "Together", "2": "Apart"}),
        when("two-sexes", *fields_of("structure", structure.Structure, *by_sex)),
    )
    growth = matrix_grid("growth", "structure.growth", "", "size", rest=True)
    regions = list_grid(
        "regions",
        {f"structure.regions.{key}": each for key, each in by_region.items()},
        Rows(1, 50, linked=("movement",), drops=("initial",), main=False),
    )
    movement = matrix_grid(
        "movement", "structure.regions.movement", "structure.regions.names", "region", rest=True
    )
    return [
        with_aside(classes, sexes),
        when("sizes", card("Growth: from a column's class to a row's", growth)),
        side_by_side(
            card("Regions", regions),
            when("movement", card("Movement: from a column's region to a row's", movement)),
        ),
    ]


def _categories() -> list[Component]:
    forms = {
        "ages": "Ages × sexes × regions",
        "sizes": "Sizes × sexes × regions",
        "typed": "A matrix that I give",
    }
    rows = Rows(1, MOST_STAGES, linked=("recruit_split", "spawning", "categories", "initial"))
    lists = {"recruit_split": inputs.SPLIT, "spawning": inputs.SPAWNING, "categories": NAMES}
    settings = row_card(
        select({"act": "form"}, "Categories are", forms),
        html.Div(text_field("name", "Name"), className="inline-text"),
        button("Upload a matrix", "upload"),
    )
    transition = matrix_grid("transition", "transition", "categories", "category", rows)
    typed = [
        card("A year's survival: from a column's category to a row's", transition),
        card("Recruits and spawning", list_grid("lists", lists)),
    ]
    return [settings, when("built", *_built(), kind="stack"), when("typed", *typed, kind="stack")]


def _balance() -> list[Component]:
    measure = choice("view.measure", "Measure", {"numbers": "Numbers", "spawning": "Spawning"})
    return [side_by_side(chart_card(_BALANCE), chart_card(_CATEGORIES, measure))]


EQUILIBRIUM: Page[EquilibriumResult, EquilibriumScenario] = Page(
    path="equilibrium",
    group=TEXTBOOK,
    title="Does the stock replace itself?",
    subject="Recruitment with ages, sizes, sexes and regions",
    audience="an advanced fisheries course",
    presets=[preset.key for preset in PRESETS],
    controls=_controls(),
    indicators=_indicators(),
    tabs={
        "balance": ("Balance", _balance()),
        "approach": ("From any start", _approach()),
        "categories": ("Categories", _categories()),
    },
    tab_controls={"approach": _start()},
    updates=updates,
    mathematics=mathematics,
    complete=edits.complete,
    actions={"form": edits.change_form, "sexes": edits.set_sexes, "start": edits.set_start},
)
