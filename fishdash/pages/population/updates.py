"""Everything on the page of one population that changes with the scenario, but for the charts."""

from fishdash.figures.format import number
from fishdash.figures.theme import Theme
from fishdash.pages.population import sentences
from fishdash.scenario.population.result import PopulationResult
from fishdash.ui.controls import bound, children_props, shown_when, slider_span
from fishdash.ui.page import Props


def updates(result: PopulationResult, theme: Theme) -> Props:
    scenario, on_risk = result.scenario, result.view.tab == "risk"
    texts = {"answer": sentences.headline(result), "reason": sentences.reason(result)}
    if on_risk:
        steady = f"If every year were alike, t{texts['answer'][1:]}"
        texts = {"answer": sentences.risk(result), "reason": steady}
    return [
        *children_props(texts | {"more-state": f"{scenario.years:,} years"}),
        (bound("quota", "slider"), slider_span(1.6 * result.msy)),
        (bound("initial", "slider"), slider_span(1.5 * scenario.k)),
        (bound("risk.below", "number"), {"placeholder": number(scenario.k / 10)}),
        *shown_when({"lag": bool(scenario.lag) or not on_risk}),
    ]
