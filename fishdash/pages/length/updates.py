"""Everything on the explorer that changes with the scenario, but for the charts."""

from dash import html
from dash.development.base_component import Component

from fishdash.figures.format import against_one, mass, number, years
from fishdash.figures.length.drawing import lake_drawing
from fishdash.figures.length.labels import class_name
from fishdash.figures.theme import Theme
from fishdash.model.length.radius import BOUNDARY_TOLERANCE
from fishdash.pages.length import sentences
from fishdash.scenario.length.inputs import SURVIVAL
from fishdash.scenario.length.presets import source_note
from fishdash.scenario.length.result import LengthResult
from fishdash.scenario.length.view import CLASSES_PER_PAGE, class_groups
from fishdash.ui.cards import gauge, plain_table, reading
from fishdash.ui.controls import bound, caption, children_props, slider_list_props
from fishdash.ui.markup import Element, element
from fishdash.ui.page import Props

CLASS_PAGER = "view.class_page"
MAP_AXES = {"view.map_across": "Across", "view.map_up": "Up"}
_VERDICTS = {
    True: [element("Span", "✓ agrees", "verdict yes")],
    False: [element("Span", "✗ differs", "verdict no")],
    None: [],
}


def survival_props(result: LengthResult, theme: Theme) -> Props:
    classes = result.lake.classes
    colours = theme.ordered(classes)
    names = {i: (class_name(result, i), colours[i]) for i in result.view.paged_classes(classes)}
    return slider_list_props("survival", SURVIVAL, CLASSES_PER_PAGE, CLASS_PAGER, classes, names)


def crowding_text(result: LengthResult) -> str:
    """The crowding, as the summary of a fold gives it."""
    crowding = result.scenario.b_growth
    return f"growth halves at {mass(1 / crowding, result.units)}" if crowding else "no crowding"


def updates(result: LengthResult, theme: Theme) -> Props:
    reason = [element("P", sentences.reason(result))]
    if eggs := sentences.egg_margin(result):
        reason.append(element("P", eggs))
    if differs := sentences.disagreement(result):
        lead = element("B", "Unlike the prediction. ")
        reason.append(element("P", [lead, differs, sentences.outcome_margins(result)], "differs"))
    managed = len(result.scenario.rules()) > 1
    children = {
        "answer": sentences.answer(result),
        "reason": reason,
        "empty-lake": _radius("ρ(A₁)", result.rho_a1),
        "packed-lake": _radius("ρ(A₀)", result.rho_a0),
        "paper-case": _case(result),
        "margin": _margins(result),
        "more-state": f"{crowding_text(result)}, {years(result.scenario.steps)}",
        "source": source_note(result.scenario)
        + (" This page leaves out your fishing rules." if managed else ""),
    }
    props = children_props(children) + survival_props(result, theme)
    if result.view.tab == "time":
        props.append(("lake-drawing", lake_drawing(result, theme)))
    if result.view.tab == "why":
        props.append(("equilibria", {"children": _equilibria(result)}))
    if result.view.tab == "map":
        options = _group_options(result)
        props += [(bound(place, "choice"), {"data": options}) for place in MAP_AXES]
    return props


def _radius(symbol: str, value: float) -> list[Element]:
    detail = f"Numbers {sentences.yearly_change(value)} · {symbol}"
    return reading(f"× {against_one(value)}", detail, gauge(value))


def _case(result: LengthResult) -> list[Element]:
    case = f"{sentences.case_name(result.case).capitalize()} of Zollicoffer (2021)"
    return reading(sentences.PREDICTIONS[result.case], case, *_VERDICTS[result.agrees_with_paper])


def _margins(result: LengthResult) -> list[Element]:
    lines: list[Element] = []
    parts: list[str | Element]
    for verb, margin in zip(("fall", "rise"), result.margins, strict=True):
        if margin is None:
            parts = [f"{verb} all the way, with the same prediction"]
        else:
            change = sentences.turning(result.case, margin.case, verb)
            distance = margin.distance if margin.distance > BOUNDARY_TOLERANCE else 0.0
            parts = [f"{verb} ", element("B", number(distance)), f" before {change}"]
        lines.append(element("Div", parts, "margin"))
        if verb == "fall" and (older := result.fall_without_newborn):
            parts = ["or by ", element("B", number(older.distance)), ", leaving out the eggs"]
            lines.append(element("Div", parts, "margin"))
    return lines


def _equilibria(result: LengthResult) -> list[Component]:
    found = result.analysis.equilibria
    parts: list[Component] = []
    for each in found:
        row = [number(each.p, 4), against_one(each.multiplier, 4), number(each.residual, 1)]
        parts += [
            html.P([html.B(mass(each.biomass, result.units)), f" · {sentences.stability(each)}"]),
            plain_table(["p", "Multiplier", "Residual"], [row]),
        ]
    explanation = (
        "A small nudge is multiplied each year by the multiplier, so below 1 is stable; that "
        "says nothing of large ones. The residual is the relative error left after solving."
        if found
        else "There is no level with fish in it that the lake returns to."
    )
    assumption = sentences.ASSUMPTIONS[result.lake.assumption()]
    return [*parts, caption(explanation), caption(assumption)]


def _group_options(result: LengthResult) -> list[dict[str, str]]:
    def name(key: str, members: range) -> str:
        if key.isdigit():
            return f"Class {class_name(result, members[0])}"
        return f"{key.title()} fish ({members[0]}–{members[-1]})"

    groups = class_groups(result.lake.classes)
    return [{"value": key, "label": name(key, members)} for key, members in groups.items()]
