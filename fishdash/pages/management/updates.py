"""What changes with the scenario in the shared controls and tabs."""

from collections.abc import Sequence

from fishdash.figures.management.labels import rule_names, rule_parts
from fishdash.pages.management import sentences
from fishdash.pages.management.controls import LIMIT_ENDS, RULE
from fishdash.scenario.management.comparison import Managed
from fishdash.scenario.management.inputs import MOST_RULES
from fishdash.scenario.management.rule import Rule
from fishdash.ui.cards import plain_table
from fishdash.ui.controls import bound, select_options, shown_only
from fishdash.ui.page import Props


def updates(result: Managed, tab: str, folds: Sequence[str], first: int = 0) -> Props:
    """`folds` are those of the rule's parts that the page has. Rules are listed from `first`."""
    props = _rule_controls(result, folds, first)
    if tab == "goal":
        props += _goal_controls(result)
    if tab == "odds":
        table = sentences.chances(result)
        props.append(("chances", {"children": plain_table(*table) if table else []}))
    return props


def length_span(result: Managed) -> dict[str, float]:
    """For a slider over the lengths of the lake's fish, in round steps of the user's unit."""
    units = result.managed.units
    step = units.mm * (0.25 if units.length == "in" else 1)
    return {"max": step * round(1.1 * result.managed.model.today.large / step + 1), "step": step}


def limit_controls(
    result: Managed, rule: Rule, place: str = RULE, act: str = "limit_kind"
) -> Props:
    kind = rule.limit_kind
    return [
        (
            {"act": act},
            {"value": None if kind == "custom" else kind, "placeholder": "Several ranges"},
        ),
        *(
            (bound(f"{place}.keep.{end}", "slider"), length_span(result))
            for end, _, _ in LIMIT_ENDS
        ),
        *shown_only(
            {f"{act}-{end.replace('.', '-')}": kind in kinds for end, _, kinds in LIMIT_ENDS}
        ),
    ]


def _goal_controls(result: Managed) -> Props:
    managed, goal = result.managed, result.managed.goal
    shown = {f"goal-{key}": goal.target == key for key in ("psd", "biomass", "yield")}
    kept = (
        "Leave this goal out of the report"
        if managed.scenario.goal
        else "Put this goal in the report"
    )
    usual = {"psd": goal.psd, "spr_floor": goal.spr_floor}
    return [
        ("goal-answer", {"children": sentences.goal(result)}),
        ("goal-kept", {"children": kept}),
        *shown_only(shown | {"goal-effort": goal.target != "yield"}),
        # A goal that has not been set shows its defaults.
        *((bound(f"goal.{key}", "number"), {"placeholder": f"{x:g}"}) for key, x in usual.items()),
        *(
            (bound(f"goal.{key}", "choice"), {"value": value})
            for key, value in goal
            if isinstance(value, str) and not managed.scenario.goal
        ),
    ]


def _rule_controls(result: Managed, folds: Sequence[str], first: int) -> Props:
    managed, names = result.managed, rule_names(result)
    parts = rule_parts(managed.rule, managed.units)
    in_use = [key for key, text in parts.items() if text] or ["angling"]
    listed = dict(zip(managed.places[first:], names[first:], strict=True))
    return [
        (bound("view.rule", "choice"), {"data": select_options(listed)}),
        (bound(f"{RULE}.name", "text"), {"placeholder": names[managed.chosen]}),
        ({"act": "add_rule"}, {"value": None, "disabled": len(names) > MOST_RULES}),
        *limit_controls(result, managed.rule),
        *shown_only({"when": managed.chosen > 0}),
        *(
            (f"{key}-state", {"children": parts[key] or ("for ever" if key == "when" else "none")})
            for key in folds
        ),
        ("folds", {"about": [managed.scenario.name, managed.chosen], "open": in_use}),
    ]
