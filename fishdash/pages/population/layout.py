"""The controls, tabs and charts of the page of one population."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from fishdash.figures import population as figures
from fishdash.pages.population.mathematics import mathematics
from fishdash.pages.population.updates import updates
from fishdash.scenario.population import inputs
from fishdash.scenario.population.presets import PRESETS
from fishdash.scenario.population.result import PopulationResult, PopulationScenario
from fishdash.ui.cards import chart_card, side_by_side
from fishdash.ui.controls import choice, fields_of, fold, number_field, slider_field, when
from fishdash.ui.page import TEXTBOOK, Chart, Page

_FORMS = {"continuous": "Continuous", "yearly": "Yearly", "ricker": "Ricker"}


def _set_rate(result: PopulationResult, r: float, _: float) -> dict[str, Any]:
    return {"r": min(max(r, inputs.R.low), inputs.R.high)}


def _complete(scenario: PopulationScenario) -> dict[str, Any]:
    return {} if scenario.risk else {"risk": {}}


def _pair(*charts: Chart[PopulationResult]) -> Component:
    return side_by_side(*(chart_card(chart, size="tall") for chart in charts))


_NUMBERS = Chart("numbers", "Numbers over time", figures.numbers_figure, figures.numbers_table)
_SURPLUS = Chart("surplus", "Increase and harvest", figures.surplus_figure, figures.surplus_table)
_COBWEB = Chart("cobweb", "From year to year", figures.cobweb_figure, figures.cobweb_table)
_DIAGRAM = Chart(
    "diagram", "The end at each r", figures.diagram_figure, figures.diagram_table, _set_rate
)
_RUNS = Chart("runs", "Random runs", figures.runs_figure, figures.runs_table)
_RISK = Chart("risk", "Extinction risk", figures.risk_figure, figures.runs_table)

_MORE = [
    number_field("years", inputs.YEARS),
    *fields_of("risk", inputs.Risk, "runs", "seed"),
]

POPULATION: Page[PopulationResult, PopulationScenario] = Page(
    path="population",
    group=TEXTBOOK,
    title="How much can one population give?",
    subject="Logistic growth, harvest, chaos and extinction risk",
    audience="a first course",
    about="The logistic model: fish multiply when they are few, and crowding stops them at K.",
    presets=[preset.key for preset in PRESETS],
    controls=[
        slider_field("quota", inputs.QUOTA, (0, 200), 1),
        slider_field("effort", inputs.EFFORT, (0, 1), 0.005),
        slider_field("r", inputs.R, (0.01, 3.5)),
        number_field("k", inputs.K),
        slider_field("initial", inputs.INITIAL, (0, 1500), 10),
        when("lag", slider_field("lag", inputs.LAG, (0, 8), 1)),
        html.Div(choice("form", "Form of the model", _FORMS), className="form"),
        fold("more", "More settings", _MORE),
    ],
    tabs={
        "overview": ("Overview", [_pair(_NUMBERS, _SURPLUS)]),
        "cobweb": ("Cobweb", [chart_card(_COBWEB, size="tall")]),
        "chaos": ("The way to chaos", [chart_card(_DIAGRAM, size="tall")]),
        "risk": ("Good and bad years", [_pair(_RUNS, _RISK)]),
    },
    tab_controls={
        "risk": [
            slider_field("risk.cv", inputs.CV, (0, 0.8)),
            number_field("risk.below", inputs.BELOW),
        ]
    },
    updates=updates,
    mathematics=mathematics,
    complete=_complete,
)
