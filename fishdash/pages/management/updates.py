"""What changes with the scenario in the shared controls and tabs."""

from fishdash.figures.management.labels import rule_names, rule_parts
from fishdash.pages.management import sentences
from fishdash.pages.management.controls import LIMIT_ENDS, RULE
from fishdash.scenario.management.comparison import Managed
from fishdash.scenario.management.inputs import MOST_RULES
from fishdash.ui.cards import plain_table
from fishdash.ui.controls import bound, select_options, shown_only
from fishdash.ui.page import Props


def updates(result: Managed, tab: str) -> Props:
    props, target = _rule_controls(result), result.managed.goal.target
    if tab == "goal":
        props.append(("goal-answer", {"children": sentences.goal(result)}))
    if tab == "odds":
        table = sentences.chances(result)
        props.append(("chances", {"children": plain_table(*table) if table else []}))
    shown = {f"goal-{key}": target == key for key in ("psd", "biomass", "yield")}
    return props + shown_only(shown | {"goal-effort": target != "yield"})


def _rule_controls(result: Managed) -> Props:
    managed, units = result.managed, result.managed.units
    rule, names = managed.rule, rule_names(result)
    parts, kind = rule_parts(rule, units), rule.limit_kind
    step = units.mm * (0.25 if units.length == "in" else 1)
    lengths = {"max": step * round(1.1 * managed.model.today.large / step + 1), "step": step}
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
        *shown_only({"when": managed.chosen > 0}),
        *(
            (f"{key}-state", {"children": text or ("for ever" if key == "when" else "none")})
            for key, text in parts.items()
        ),
        ("folds", {"about": [managed.scenario.name, managed.chosen], "open": in_use}),
    ]
