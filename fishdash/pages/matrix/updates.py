"""Everything on the matrix page that changes with the scenario, but for the charts."""

import math

from dash import html
from dash.development.base_component import Component

from fishdash.figures.format import against_one, number
from fishdash.figures.theme import Theme
from fishdash.model.matrix.life_cycle import egg_factors
from fishdash.pages.matrix import sentences
from fishdash.pages.matrix.edits import solved_rate
from fishdash.scenario.matrix.result import MatrixResult
from fishdash.ui.cards import gauge, reading
from fishdash.ui.controls import bound, select_options, shown_only
from fishdash.ui.markup import Element
from fishdash.ui.mathematics import MOST_WRITTEN_OUT, written_matrix
from fishdash.ui.page import Props
from fishdash.ui.rates import rate_props


def updates(result: MatrixResult, theme: Theme) -> Props:
    scenario, conditions = result.scenario, result.conditions
    children: dict[str, object] = {
        "answer": sentences.answer(result),
        "reason": sentences.reason(result),
        "variation-state": f"repeats every {len(conditions.early)}"
        if conditions.varies
        else "none",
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
            children["equation"] = [
                html.P(each, className="equation") for each in sentences.equation(result)
            ]
            children["written-out"] = _written_out(result)
        case "founders":
            children["founders-answer"] = sentences.founders(result)
            props.append(
                (bound("branching.stage", "number"), {"placeholder": str(result.founder_stage + 1)})
            )
    in_use = {"variation": conditions.varies, "density": conditions.crowded}
    return [
        *props,
        *((key, {"children": value}) for key, value in children.items()),
        *rate_props(result.view, result.rates),
        *shown_only(
            {
                f"form-{form}": scenario.form == form
                for form in ("parts", "matrix", "life_table", "jensen")
            }
        ),
        *shown_only({"if-yield": bool(scenario.jensen), "if-no-yield": not scenario.jensen}),
        *shown_only({"form-stages": not scenario.table, "jensen-controls": bool(scenario.jensen)}),
        *shown_only(
            {"recruited-controls": bool(scenario.jensen and scenario.jensen.form == "recruited")}
        ),
        (
            "folds",
            {"about": [scenario.name], "open": [key for key, used in in_use.items() if used]},
        ),
    ]


def _indicators(result: MatrixResult) -> dict[str, list[Element]]:
    found, why = result.demography, result.undefined()
    damping = found.spectrum.damping_ratio or math.nan
    fading = (
        f"waves halve in {sentences.steps(result, float(f'{math.log(2) / math.log(damping):.2g}'))}"
        if damping > 1
        else "waves never fade"
    )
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
    return shown | {
        "lambda": reading(
            against_one(found.growth), f"× each {result.scenario.step}", gauge(found.growth)
        )
    }


def _written_out(result: MatrixResult) -> list[Component]:
    """The matrix; for Jensen's forms, the two that it is made from."""
    cycle, jensen = result.cycle, result.scenario.jensen
    names = result.names[cycle.waiting :]
    if len(names) > MOST_WRITTEN_OUT:
        return [
            html.P(
                "It is too large to write out. The life cycle's CSV has it.", className="caption"
            )
        ]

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
