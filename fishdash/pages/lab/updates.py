"""Everything in the lab that changes with the scenario, but for the charts."""

from itertools import groupby

import numpy as np
from dash import html
from dash.development.base_component import Component

from fishdash.figures.format import listed, mass, number, per_cent
from fishdash.figures.lab.starts import end_name, groups
from fishdash.figures.lab.trials import BREAKS
from fishdash.figures.outcomes import OUTCOMES
from fishdash.figures.theme import Theme
from fishdash.model.numerics import Floats
from fishdash.model.outcomes import Outcome
from fishdash.pages.lab.figure_notes import FIGURE_NOTES
from fishdash.pages.length.sentences import PREDICTIONS, case_name
from fishdash.pages.length.updates import crowding_text, survival_props
from fishdash.scenario.jobs import Summary
from fishdash.scenario.lab import paper
from fishdash.scenario.lab.result import CASES, MOST_LISTED
from fishdash.scenario.length.presets import source_note
from fishdash.scenario.length.result import LengthResult
from fishdash.ui.cards import button_row, plain_table
from fishdash.ui.controls import (
    act_button,
    bound,
    caption,
    children_props,
    select_options,
    shown_when,
)
from fishdash.ui.page import Props

_BUTTONS_OF_A_KIND = 6
_CLASSES_WRITTEN_OUT = 12


def updates(result: LengthResult, theme: Theme) -> Props:
    tab, scenario = result.view.lab_tab, result.scenario
    tabs = {"starts": _starts, "trials": _trials, "branches": _branches, "paper": _paper}
    source = source_note(paper.lake_of("1").scenario if tab == "paper" else scenario)
    children = tabs[tab](result) | {"source": source, "own-lake-state": _lake_in_brief(result)}
    props = children_props(children)
    if tab == "branches":
        parameters, chosen = scenario.parameters(), result.lab.bifurcation.parameter
        options = select_options({place: each.name for place, each in parameters.items()})
        props.append(({"act": "parameter"}, {"data": options, "value": chosen}))
        for key, end in zip(("low", "high"), parameters[chosen].usual, strict=True):
            props.append((bound(f"bifurcation.{key}", "number"), {"placeholder": number(end)}))
    shown = {each: each == tab for each in tabs} | {"own-lake": tab in ("starts", "branches")}
    return [*props, *survival_props(result, theme), *shown_when(shown)]


def _lake_in_brief(result: LengthResult) -> str:
    """Neighbouring classes with the same survival are given together, as in "0.7 (×4)"."""
    runs = [(number(value), len(list(same))) for value, same in groupby(result.scenario.survival)]
    written = [text if count == 1 else f"{text} (×{count})" for text, count in runs]
    rest = ", …" if len(written) > _CLASSES_WRITTEN_OUT else ""
    return f"survival {', '.join(written[:_CLASSES_WRITTEN_OUT])}{rest}; {crowding_text(result)}"


def _starts(result: LengthResult) -> dict[str, object]:
    runs, units = result.runs, result.units
    found, count = groups(runs), len(runs.starts)
    ends = [
        f"{_lower(end_name(result, runs, end))} ({len(rows)} of them)"
        for end, rows in found.items()
    ]
    if len(found) > 1:
        answer = f"From {count} starts, the lake {listed(ends, 'or')}."
    else:
        starts = f"all {count} starts" if count > 1 else "its one start"
        answer = f"From {starts}, the lake {_lower(end_name(result, runs, runs.ends[0]))}."
    answer = answer.replace("still moving", "is still moving")
    reason = (
        f"This is {case_name(result.case)}, for which the conjecture predicts "
        f"{PREDICTIONS[result.case].lower()}. "
    )
    arrived = {end: runs.biomass[rows, 0] for end, rows in found.items() if end is not None}
    if len(arrived) > 1:
        lowest, *others = arrived.values()
        below, above = lowest.max(), np.concatenate(others).min()
        span = " and ".join(mass(each, units) for each in sorted((below, above)))
        reason += (
            f"Among these starts the threshold lies between {span}. The sizes of the fish move "
            "it, so it need not be at the tipping point's biomass."
        )
    elif None in found:
        reason += "A start that is still moving was not followed long enough to show its end."
    elif len(runs.attractors) > 1:
        reason += "The lake has another end, which none of these starts reached."
    else:
        reason += "Starts that agree are evidence, but not proof, that every start would."
    classes = range(min(result.lake.classes, _CLASSES_WRITTEN_OUT))

    def row(name: str, fish: Floats, end: str) -> list[str]:
        biomass = mass(float(fish @ result.lake.weight), units)
        return [name, *(number(fish[i]) for i in classes), biomass, end]

    rows = [
        row(f"Start {i + 1}", runs.starts[i], end_name(result, runs, end))
        for i, end in enumerate(runs.ends)
    ]
    rows += [
        row("Limit", attractor.equilibrium.population, "")
        for attractor in runs.attractors
        if attractor.equilibrium
    ]
    table = plain_table(["Fish in", *(f"Class {i}" for i in classes), "Biomass", "End"], rows)
    return {"answer": answer, "reason": reason, "limits": table}


def _trials(result: LengthResult) -> dict[str, object]:
    asked, summary = result.lab.trials, result.lab.so_far
    kind = "whose survival rises with length" if asked.assumption == "A" else "with any survivals"
    found, count = summary["counterexamples"], summary["count"]
    verdict = f"{found:,} ({per_cent(found / count)}) break" if found else "none breaks"
    finding = f"{count:,} random lakes {kind}, {verdict} the conjecture."
    answer = f"Of {finding}"
    if count < asked.count:
        answer = f"Of the first {finding} Press Run for all {asked.count:,}."
    if (np.diff(result.lake.fecundity) < 0).any():
        reason = (
            "Your fish's fecundity falls with length somewhere, so the conjecture does "
            "not cover it."
        )
    elif not found:
        reason = "That is evidence for this species, and not a proof."
    else:
        reason = "One counterexample is enough to disprove it."
    if asked.assumption == "A":
        reason += " Under assumption A, cases 1 and 2 are theorems (Callahan et al. 2019)."
    reason += (
        " Each lake's equilibria are solved for, and its outcome judged by their local stability."
    )
    table = summary["outcomes"]
    rows = [[OUTCOMES[each][0], *(f"{table[case][each]:,}" for case in CASES)] for each in Outcome]
    rows.append(["All", *(f"{sum(table[case].values()):,}" for case in CASES)])
    return {
        "answer": answer,
        "reason": reason,
        "counts": plain_table(["Case", *CASES], rows),
        "counterexamples": _counterexamples(summary),
    }


def _counterexamples(summary: Summary) -> list[Component]:
    parts: list[Component] = []
    for kind, name in BREAKS.items():
        buttons = [
            act_button(f"Lake {index + 1:,}", "open_lake", value=str(index))
            for index in summary["listed"][kind][:_BUTTONS_OF_A_KIND]
        ]
        parts += [html.H3(f"{name}: {summary[kind]:,}"), button_row(*buttons)]
    note = (
        "A lake in both cases 1 and 2 counts under both. A button opens its lake in the explorer. "
        f"The chart and its CSV have the first {MOST_LISTED} of each kind."
    )
    return [caption(note), *parts]


def _branches(result: LengthResult) -> dict[str, object]:
    diagram = result.lab.diagram
    name = _lower(result.scenario.parameters()[result.lab.bifurcation.parameter].name)
    outcomes, values = diagram.equilibria.outcomes(), diagram.values
    changes = np.flatnonzero(outcomes[1:] != outcomes[:-1]).tolist()

    def does(index: int) -> str:
        return _lower(OUTCOMES[outcomes[index]][0])

    def place(index: int) -> str:
        low, high = values[index : index + 2]
        exact = [each.value for each in diagram.bifurcations if low <= each.value <= high]
        return number(round(exact[0], 9), 5) if exact else f"about {number(high)}"

    stages = [does(0), *(f"{does(i + 1)} from {place(i)}" for i in changes)]
    answer = f"As the {name} rises, the lake {', then '.join(stages)}."
    if not changes:
        answer = f"Whatever the {name} in this range, the lake {does(0)}."
    folds = [number(each.value, 5) for each in diagram.bifurcations if each.kind == "fold"]
    reason = f"Two equilibria meet and vanish in a fold at {listed(folds)}. " if folds else ""
    if (outcomes == Outcome.DEPENDS).any():
        reason += (
            "Where it depends on the start, the way back can differ from the way there: that is "
            "hysteresis."
        )
    else:
        reason += (
            "No value has two ends, so there is no hysteresis: any gap between the way there and "
            "the way back is a lag or a cycle."
        )
    reason += " Each value is judged by its equilibria, which can miss a swing or a crash."
    return {"answer": answer, "reason": reason}


def _paper(result: LengthResult) -> dict[str, object]:
    figure = result.view.figure
    answer, differs = FIGURE_NOTES[figure]
    rows = []
    for each in paper.comparisons(figure):
        printed, ours = (number(value, each.digits) for value in (each.printed, each.ours))
        gap = f"{number(100 * abs(each.ours / each.printed - 1), 1)}%"
        rows.append([each.name, printed, ours, "none" if printed == ours else gap])
    return {
        "answer": f"Figure {figure}: {answer}",
        "reason": "These are the paper's own lakes (Zollicoffer 2021). Yours is left as it is.",
        "printed": [plain_table(["Quantity", "Printed", "Ours", "Gap"], rows)],
        "differs": differs,
    }


def _lower(text: str) -> str:
    return text[0].lower() + text[1:]
