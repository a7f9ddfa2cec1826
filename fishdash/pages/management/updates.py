"""What changes with the scenario in the shared controls and tabs."""

from collections.abc import Sequence

from fishdash.figures.management.labels import rule_names, rule_parts
from fishdash.figures.management.uncertainty import fewer_runs
from fishdash.pages.management import sentences
from fishdash.pages.management.controls import LIMIT_ENDS, RULE
from fishdash.scenario.management.comparison import Managed
from fishdash.scenario.management.inputs import MOST_RULES
from fishdash.scenario.management.rule import Rule
from fishdash.scenario.units import Units
from fishdash.ui.cards import plain_table
from fishdash.ui.controls import bound, select_options, shown_only
from fishdash.ui.page import Props


def updates(
    result: Managed,
    tab: str,
    folds: Sequence[str],
    first: int = 0,
    opened: Sequence[str] = (),
    lake: str | None = None,
) -> Props:
    """`folds` are those of the rule's parts that the page has. Rules are listed from `first`.

    The folds in use open, with those `opened`, for each new rule or `lake`, which is by default
    the scenario's name. If that opens none, the first of `folds` opens.
    """
    managed = result.managed
    parts = rule_parts(managed.rule, managed.units)
    # A schedule is read whole in its fold's summary, so that fold need not open.
    in_use = [key for key, text in parts.items() if text and key != "when"]
    about = [managed.scenario.name if lake is None else lake, managed.chosen]
    props = _rule_controls(result, {key: parts[key] for key in folds}, first)
    props.append(("folds", {"about": about, "open": [*in_use, *opened] or [folds[0]]}))
    if tab == "goal":
        props += _goal_controls(result)
    if tab == "odds":
        table = sentences.chances(result)
        props.append(("chances", {"children": plain_table(*table) if table else []}))
        props.append(("blur", {"children": sentences.blur(result)}))
        props.append(("fewer-runs", {"children": fewer_runs(result)}))
    return props


def span_of_lengths(longest: float, units: Units) -> dict[str, float]:
    """For a slider, in round steps of the user's unit."""
    step = units.mm * (0.25 if units.length == "in" else 1)
    return {"max": step * round(longest / step + 1), "step": step}


def length_span(result: Managed) -> dict[str, float]:
    return span_of_lengths(1.1 * result.managed.model.today.large, result.managed.units)


def limit_controls(
    span: dict[str, float], rule: Rule, place: str = RULE, act: str = "limit_kind"
) -> Props:
    kind = rule.limit_kind
    return [
        (
            {"act": act},
            {"value": None if kind == "custom" else kind, "placeholder": "Several ranges"},
        ),
        *((bound(f"{place}.keep.{end}", "slider"), span) for end, _, _ in LIMIT_ENDS),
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


def _rule_controls(result: Managed, folds: dict[str, str], first: int) -> Props:
    """`folds` has what the rule does under each."""
    managed, names = result.managed, rule_names(result)
    listed = dict(zip(managed.places[first:], names[first:], strict=True))
    return [
        (bound("view.rule", "choice"), {"data": select_options(listed)}),
        (bound(f"{RULE}.name", "text"), {"placeholder": names[managed.chosen]}),
        ({"act": "add_rule"}, {"value": None, "disabled": len(names) > MOST_RULES}),
        *limit_controls(length_span(result), managed.rule),
        *shown_only({"when": managed.chosen > 0}),
        *(
            (f"{key}-state", {"children": text or ("for ever" if key == "when" else "none")})
            for key, text in folds.items()
        ),
    ]
