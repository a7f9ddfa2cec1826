"""Everything on the matrix page that changes with the scenario, but for the charts."""

import math
from typing import get_args

from dash import html
from dash.development.base_component import Component

from fishdash.figures.format import against_one, number
from fishdash.figures.theme import Theme
from fishdash.model.matrix.life_cycle import egg_factors
from fishdash.pages.matrix import sentences
from fishdash.pages.matrix.edits import solved_rate
from fishdash.scenario.matrix.inputs import Form
from fishdash.scenario.matrix.result import MatrixResult
from fishdash.ui.cards import gauge, reading
from fishdash.ui.controls import bound, caption, children_props, select_options, shown_only
from fishdash.ui.markup import Element
from fishdash.ui.mathematics import MOST_WRITTEN_OUT, written_matrix
from fishdash.ui.page import Props
from fishdash.ui.rates import rate_props


def updates(result: MatrixResult, theme: Theme) -> Props:
    scenario, conditions = result.scenario, result.conditions
    repeats = f"repeats every {len(conditions.early)}"
    more = [sentences.steps(result, scenario.steps)]
    if conditions.varies:
        more.append(f"good and bad {scenario.step}s")
    if conditions.crowded:
        more.append("crowding")
    children: dict[str, object] = {
        "answer": sentences.answer(result),
        "reason": sentences.reason(result),
        "more-state": ", ".join(more),
        "variation-state": repeats if conditions.varies else "none",
        "density-state": "in use" if conditions.crowded else "none",
        **_indicators(result),
    }
    props: Props = [({"act": "form"}, {"value": scenario.form})]
    match result.view.tab:
        case "matters":
            rate = solved_rate(result)
            children["needed"] = sentences.needed(result, rate) if rate else ""
            options = {rate.place: rate.label for rate in result.rates}
            props.append((bound("view.solved", "choice"), {"data": select_options(options)}))
        case "cycle":
            equations = sentences.equation(result)
            children["equation"] = [html.P(each, className="equation") for each in equations]
            children["written-out"] = _written_out(result)
        case "founders":
            children["founders-answer"] = sentences.founders(result)
            stage = str(result.founder_stage + 1)
            props.append((bound("branching.stage", "number"), {"placeholder": stage}))
    in_use = {"variation": conditions.varies, "density": conditions.crowded}
    folds = {"about": [scenario.name], "open": [key for key, used in in_use.items() if used]}
    shown = {f"form-{form}": scenario.form == form for form in get_args(Form)} | {
        "if-yield": bool(scenario.jensen),
        "if-no-yield": not scenario.jensen,
        "form-stages": not scenario.table,
        "jensen-controls": bool(scenario.jensen),
        "recruited-controls": bool(scenario.jensen and scenario.jensen.form == "recruited"),
    }
    props += children_props(children) + rate_props(result.view, result.rates)
    return [*props, *shown_only(shown), ("folds", folds)]


def _indicators(result: MatrixResult) -> dict[str, list[Element]]:
    found, why = result.demography, result.undefined()
    damping = found.spectrum.damping_ratio or math.nan
    fading = "waves never fade"
    if damping > 1:
        halving = float(f"{math.log(2) / math.log(damping):.2g}")
        fading = f"waves halve in {sentences.steps(result, halving)}"
    first_life = math.nan if found.life_expectancy is None else found.life_expectancy[0]
    readings = {
        "r0": (against_one(found.r0 or 0), "young for each newborn"),
        "generation_time": (
            sentences.steps(result, found.generation_time or 0),
            f"a newborn lives {sentences.steps(result, first_life)}",
        ),
        "damping_ratio": (number(damping), fading),
    }
    shown = {
        key: reading("Undefined", why[key]) if key in why else reading(*texts)
        for key, texts in readings.items()
    }
    each_step = f"× each {result.scenario.step}"
    return shown | {"lambda": reading(against_one(found.growth), each_step, gauge(found.growth))}


def _written_out(result: MatrixResult) -> list[Component]:
    """The matrix; for Jensen's forms, the two that it is made from."""
    cycle, jensen = result.cycle, result.scenario.jensen
    names = result.names[cycle.waiting :]
    if len(names) > MOST_WRITTEN_OUT:
        return [caption("It is too large to write out. The life cycle's CSV has it.")]

    if jensen is None:
        return [written_matrix("A", cycle.matrix, names)]
    if jensen.form == "eggs":
        survival, reproduction = egg_factors(jensen.total_survival(), cycle.eggs)
        return [
            written_matrix("Survival matrix", survival, names, ["Eggs", *names]),
            written_matrix("× reproduction matrix", reproduction, ["Eggs", *names], names),
            written_matrix("= A", cycle.matrix, names),
        ]
    counted = slice(cycle.waiting, None)
    recruits = cycle.fecundity[: len(names), counted]
    return [
        html.P(f"N(t) = R N(t − {jensen.delay}) + D N(t − 1)", className="equation"),
        written_matrix("R, recruitment", recruits, names),
        written_matrix("D, survival", cycle.survival[counted, counted], names),
    ]
