"""Changes, goals and chances in plain words and small tables, for a page and its report."""

import math

import numpy as np

from fishdash.figures.format import mass, number, per_cent, with_article
from fishdash.figures.management.labels import limit_text, measures_of, rule_names
from fishdash.model.management.goals import BestYield, Effort
from fishdash.model.management.over_time import LONGEST_WAIT
from fishdash.model.outcomes import REPEATS, TEMPORARY, UNSETTLED, Outcome
from fishdash.scenario.management.comparison import Managed
from fishdash.scenario.management.rule import Rule

TextTable = tuple[list[str], list[list[str]]]

OUTCOMES = {
    Outcome.SETTLES: "Settles",
    Outcome.COLLAPSE: "Collapses",
    Outcome.UNBOUNDED: "Increases without bound",
    Outcome.CYCLES: "Cycles",
    REPEATS: "Repeats",
    TEMPORARY: "Stops",
    UNSETTLED: "Still changing",
}
_EFFORTS = {
    "removal_rate": "removing {} of the fish in the rule's range",
    "capture_rate": "catching {} of the catchable fish",
    "newborn_kill": "killing {} of the newborn",
    "spawning_reduction": "preventing {} of spawning",
}


def goal(result: Managed) -> str:
    sought = result.managed.sought
    return _best_yield(result, sought) if isinstance(sought, BestYield) else _effort(result, sought)


def target(result: Managed) -> str:
    wanted = result.managed.goal
    if wanted.target == "psd":
        return f"a PSD of {number(wanted.psd)}"
    if wanted.target == "biomass":
        side = "at most" if wanted.biomass < result.managed.model.today.biomass else "at least"
        return f"a biomass of {side} {mass(wanted.biomass, result.managed.units)}"
    return "eradication"


def chances(result: Managed) -> TextTable | None:
    if (summary := result.managed.odds.runs_so_far) is None:
        return None
    runs = (
        result.managed.random.runs if result.managed.odds.uncertainty.ready() else summary["runs"]
    )

    def chance(share: float) -> str:
        return (
            per_cent(share) if 0 < share < 1 else f"{'all' if share else 'none'} of {runs:,} runs"
        )

    aims = summary["rules"][0]["chance_of_target"] is not None
    rows = [
        [name, chance(each["chance_of_collapse_on_the_way"]), chance(each["chance_of_collapse"])]
        + ([f"{chance(each['chance_of_target'])} in year {each['target_year']}"] if aims else [])
        for name, each in zip(rule_names(result), summary["rules"], strict=True)
    ]
    year = result.managed.scenario.horizon
    heads = ["Rule", f"Chance of collapse at any time by year {year}", f"Collapsed in year {year}"]
    return [*heads, f"Chance of {target(result)}"] if aims else heads, rows


def blur(result: Managed) -> str:
    """How often one year under the chosen rule would look better than one without it."""
    managed, names = result.managed, rule_names(result)
    summary, key = managed.odds.runs_so_far or {}, managed.view.studied
    above = summary.get("above_baseline")
    if not (above and managed.chosen) or (chance := above[managed.chosen][key]) is None:
        return ""
    subject = measures_of(result)[key].subject
    # With doubt about survival, two runs are two different lakes, which no survey compares.
    hidden = 0.2 < chance < 0.8 and not getattr(managed.random, "survival_cv", 0)
    said = (
        f"Pick one run under “{names[managed.chosen]}” and one under “{names[0]}”. In year "
        f"{managed.scenario.horizon}, the first has the higher {subject} {chance:.0%} of the time."
    )
    return f"{said} So that year alone could not tell the two apart." if hidden else said


def change(result: Managed, key: str, row: int) -> str:
    """In per cent, but for the measures that are already ratios."""
    values = result.managed.measures[key]
    base, value = values.item(0), values.item(row)
    if row == 0 or key == "spr_fails" or not math.isfinite(value - base):
        return ""
    if key.startswith(("psd", "spr")):
        gain = round(value - base, 3)
        return f" ({'+' if gain > 0 else ''}{number(gain, 2)})"
    if base <= 0:
        return ""
    gain = max(round(100 * (value / base - 1), 1), -99.9 if value > 0 else -100)
    return f" ({'+' if gain > 0 else ''}{number(gain, 2 if abs(gain) < 99 else 3)}%)"


def limit_found(rule: Rule, best: BestYield) -> Rule | None:
    """The rule with the best limit, unless that would spare no fish that is ever caught."""
    found = rule.model_copy(update={"keep": best.keep})
    binds = found.limit_kind != "minimum" or found.limits[0] > found.vulnerable_length
    return found if binds else None


def _best_yield(result: Managed, best: BestYield) -> str:
    managed, floor = result.managed, number(result.managed.goal.spr_floor)
    if best.capture_rate is None or best.harvest is None or best.spr is None:
        return (
            "No capture rate and length limit give a lasting yield with an SPR of at "
            f"least {floor}."
        )
    rule, today = limit_found(managed.rule, best), float(managed.measures["yield"][0])
    limit = with_article(limit_text(rule, managed.units)) if rule else "no length limit"
    against = f" Today's yield is {mass(today, managed.units)}." if today > 0 else ""
    return (
        f"The best yield with an SPR of at least {floor} is "
        f"{mass(best.harvest, result.managed.units)} a year: "
        f"{limit} with {number(100 * best.capture_rate)}% caught, "
        f"which gives an SPR of {number(best.spr)}.{against}"
    )


def _effort(result: Managed, found: Effort) -> str:
    managed = result.managed
    wanted, rule = managed.goal, managed.rule
    when = "by the time the rule stops" if rule.years else "in the long run"
    aim = f"{target(result)} {f'in year {wanted.by_year}' if wanted.by_year else when}"
    how = _EFFORTS[wanted.lever]
    if found.least is None:
        best = ""
        if wanted.target == "psd" and np.isfinite(found.values).any():
            best = f" The highest PSD on the way is {number(np.nanmax(found.values))}."
        return f"No amount of {how.format('any').replace('any of ', '')} reaches {aim}.{best}"
    if found.least == 0:
        return f"The rule reaches {aim} without {how.format('any')}."
    sentence = (
        f"The least effort that reaches {aim} is {how.format(number(100 * found.least) + '%')}"
    )
    sentence += " in each year of the rule." if rule.scheduled else " every year."
    if found.year is None:
        return f"{sentence} It takes over {LONGEST_WAIT:,} years: set a year to get there sooner."
    if wanted.lever in ("removal_rate", "capture_rate") and found.taken:
        sentence += (
            f" That takes {number(found.first_taken)} fish in the first year and "
            f"{number(found.taken)} in all."
        )
    return f"{sentence} The target is first met in year {found.year}."
