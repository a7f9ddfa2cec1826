"""The lab's controls, tabs, charts and actions."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from fishdash.figures.lab import bifurcation, starts, trials
from fishdash.figures.lab.paper import paper_figure, paper_table
from fishdash.pages.lab.updates import updates
from fishdash.pages.length.layout import (
    ABOUT,
    LENGTH,
    crowding_slider,
    cut_slider,
    survival_sliders,
)
from fishdash.pages.length.mathematics import mathematics
from fishdash.scenario.lab import paper
from fishdash.scenario.lab.inputs import Bifurcation, Starts, Trials
from fishdash.scenario.lab.presets import PRESETS
from fishdash.scenario.length.result import LengthResult, LengthScenario
from fishdash.tables.write import to_csv
from fishdash.ui.cards import card, chart_card, job_bar, keyed, side_by_side
from fishdash.ui.controls import (
    SCALES,
    act_button,
    button,
    caption,
    choice,
    choice_list,
    fields_of,
    fold,
    select,
    when,
)
from fishdash.ui.page import PAPER, Chart, Done, File, Page, Panels

_CHARTS = keyed(
    Chart("starts", "Total biomass from each start", starts.starts_figure, starts.paths_table),
    Chart("phase", "Small fish against large", starts.phase_figure, starts.paths_table),
    Chart(
        "trials",
        "Each lake by its increase when empty and packed",
        trials.trials_figure,
        trials.counterexamples_table,
    ),
    Chart(
        "diagram",
        "Where it ends at each value (bifurcations)",
        bifurcation.diagram_figure,
        bifurcation.diagram_table,
    ),
    Chart("journey", "There and back", bifurcation.journey_figure, bifurcation.journey_table),
    Chart("paper", "Redrawn", paper_figure, paper_table),
)


def _complete(scenario: LengthScenario) -> dict[str, Any]:
    missing = [key for key in ("starts", "trials") if not getattr(scenario, key)]
    if scenario.varied() != scenario.bifurcation:
        missing.append("bifurcation")
    return {key: {} for key in missing}


def _open_lake(result: LengthResult, index: str) -> Done:
    scenario = result.scenario.to_dict()
    scenario |= {
        "name": f"Random lake {int(index) + 1:,} of seed {result.lab.trials.seed}",
        "survival": result.lab.draws.survival(int(index))[0].tolist(),
        "alpha": 0,
    }
    return Done({}, opens=scenario | {"view": scenario["view"] | {"tab": "why"}}, page=LENGTH.path)


def _open_figure(result: LengthResult, _: None) -> Done:
    return Done({}, opens=paper.lake_of(result.view.figure).scenario.to_dict(), page=LENGTH.path)


def _set_parameter(result: LengthResult, place: str) -> Done:
    return Done({"bifurcation": {"parameter": place, "years": result.lab.bifurcation.years}})


def _limits_file(result: LengthResult, link: str) -> File:
    return File("-starts.csv", to_csv(starts.limits_table(result)).encode())


def _controls() -> list[Component]:
    spreads = {"wide": "Nearly empty to packed", "paper": "0–5,000 a class (paper)"}
    assumptions = {"A'": "In any order (A′)", "A": "Rises with length (A)"}
    conjecture = (
        "The conjecture (Zollicoffer 2021): from any start, a lake collapses if it loses fish when "
        "empty (case 1), increases for ever if it gains them when packed (case 2), and otherwise "
        "settles at one level (case 3)."
    )
    return [
        caption(conjecture),
        when(
            "starts",
            *fields_of("starts", Starts, "count", "seed"),
            choice_list("starts.spread", "Drawn from", spreads),
        ),
        when(
            "trials",
            *fields_of("trials", Trials, "count", "seed"),
            choice_list("trials.assumption", "Survival", assumptions),
            job_bar(),
            caption("The lakes have the fecundities and weights of the explorer's class table."),
        ),
        when(
            "branches",
            select({"act": "parameter"}, "Vary", {}),
            *fields_of("bifurcation", Bifurcation, "low", "high", "years"),
        ),
        when("paper", act_button("Open this figure's lake in the explorer", "open_figure")),
        when(
            "own-lake",
            cut_slider(),
            fold("own-lake", "The lake", [survival_sliders(), crowding_slider()]),
        ),
        caption(id="source"),
    ]


def _with_aside(chart: Component, *cards: Component) -> Component:
    aside = html.Div(cards, className="stack")
    return html.Div([chart, aside], className="columns with-wide-aside")


def _tabs() -> Panels:
    paths = side_by_side(chart_card(_CHARTS["starts"]), chart_card(_CHARTS["phase"]))

    limits = card(
        "Starts and limits",
        html.Div(id="limits", className="result"),
        html.Div(button("Download the table", "file", file="limits")),
    )
    random_lakes = _with_aside(
        chart_card(_CHARTS["trials"], size="tall"),
        card("What happens in each case", html.Div(id="counts", className="result numbers")),
        card("Counterexamples", html.Div(id="counterexamples", className="form result")),
    )
    scale = choice("view.branch_scale", "Scale of biomass", SCALES)
    branches = side_by_side(chart_card(_CHARTS["diagram"], scale), chart_card(_CHARTS["journey"]))
    figures = choice("view.figure", "Figure", {key: f"Fig. {key}" for key in paper.LAKES})
    printed = _with_aside(
        chart_card(_CHARTS["paper"], figures, size="tall"),
        card("The paper's numbers and ours", html.Div(id="printed", className="numbers")),
        card("What differs, and why", html.Div(id="differs")),
    )
    return {
        "starts": ("Many starts", [paths, limits]),
        "trials": ("Random lakes", [random_lakes]),
        "branches": ("One parameter", [branches]),
        "paper": ("The paper's figures", [printed]),
    }


LAB: Page[LengthResult, LengthScenario] = Page(
    path="lab",
    group=PAPER,
    title="Does the conjecture hold?",
    subject="Many starts, random lakes and the paper's figures",
    audience="readers of the paper",
    about=ABOUT,
    presets=[*(preset.key for preset in PRESETS), *LENGTH.presets],
    controls=_controls(),
    tabs=_tabs(),
    open_tab="view.lab_tab",
    updates=updates,
    mathematics=mathematics,
    complete=_complete,
    actions={"open_lake": _open_lake, "open_figure": _open_figure, "parameter": _set_parameter},
    files={"limits": _limits_file},
    jobs={"trials": "trials"},
)
