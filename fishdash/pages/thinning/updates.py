"""Everything on the manager's page that changes with the scenario, but for the charts."""

from fishdash.figures.length.labels import class_name
from fishdash.figures.management.labels import rule_names, rule_parts
from fishdash.figures.theme import Theme
from fishdash.pages.thinning import sentences
from fishdash.scenario.length.inputs import MOST_RULES
from fishdash.scenario.length.presets import source_note
from fishdash.scenario.length.result import LengthResult
from fishdash.ui.cards import plain_table
from fishdash.ui.controls import bound, select_options, shown_only
from fishdash.ui.page import Props

RULE = "{view.rule}"

# For each end of a `keep` range: its place, its label, and the kinds of limit that have it.
LIMIT_ENDS = [
    ("0.0", "Keep from", ("minimum", "slot")),
    ("0.1", "Keep up to", ("maximum", "slot", "protected")),
    ("1.0", "And keep from", ("protected",)),
]


def updates(result: LengthResult, theme: Theme) -> Props:
    managed, scenario = result.managed, result.scenario
    children: dict[str, object] = {
        "answer": sentences.answer(result, managed.chosen),
        "reason": sentences.present(result),
        "source": source_note(scenario),
    }
    match result.view.manager_tab:
        case "compare":
            children["comparison"] = plain_table(*sentences.comparison(result))
            children["comparison-notes"] = sentences.comparison_notes(result)
        case "lake":
            children["weighs"], children["fitted"] = (
                sentences.weighs(result),
                sentences.fitted(result),
            )
        case "goal":
            children["goal-answer"] = sentences.goal(result)
        case "odds":
            table = sentences.odds(result)
            children["chances"] = plain_table(*table) if table else []
    goal, match = managed.goal.target, scenario.calibration and scenario.calibration.match
    return [
        *((key, {"children": value}) for key, value in children.items()),
        *_rule_controls(result),
        *shown_only({f"goal-{key}": goal == key for key in ("psd", "biomass", "yield")}),
        *shown_only({"goal-effort": goal != "yield"}),
        *shown_only({f"match-{key}": match == key for key in ("growth_rate", "mean_length")}),
    ]


def _rule_controls(result: LengthResult) -> Props:
    managed, units = result.managed, result.units
    rule, names = managed.rules[managed.chosen], rule_names(result)
    parts, kind = rule_parts(rule, units), rule.limit_kind
    step = units.mm * (0.25 if units.length == "in" else 1)
    lengths = {"max": step * round(1.1 * result.lake.length[-1] / step + 1), "step": step}
    in_use = [key for key, text in parts.items() if text] or ["angling"]
    return [
        (
            bound("view.rule", "choice"),
            {"data": select_options(dict(zip(managed.places, names, strict=True)))},
        ),
        (bound(f"{RULE}.name", "text"), {"placeholder": names[managed.chosen]}),
        ({"act": "add_rule"}, {"value": None, "disabled": len(names) > MOST_RULES}),
        (
            {"act": "limit_kind"},
            {"value": None if kind == "custom" else kind, "placeholder": "Several ranges"},
        ),
        *((bound(f"{RULE}.keep.{end}", "slider"), lengths) for end, _, _ in LIMIT_ENDS),
        *shown_only(
            {f"limit-{end.replace('.', '-')}": kind in kinds for end, _, kinds in LIMIT_ENDS}
        ),
        ("row-names", {"rule": [class_name(result, i) for i in range(result.lake.classes)]}),
        *shown_only({"when": managed.chosen > 0}),
        *(
            (f"{key}-state", {"children": text or ("for ever" if key == "when" else "none")})
            for key, text in parts.items()
        ),
        ("folds", {"about": [result.scenario.name, managed.chosen], "open": in_use}),
    ]
