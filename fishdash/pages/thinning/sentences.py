"""A comparison of rules in plain words and small tables, for the page and its report."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from fishdash.figures.format import mass, number, per_cent, size, years
from fishdash.figures.management.labels import limit_text, measures, rule_names
from fishdash.model.length.equilibria import Outcome
from fishdash.model.thinning.long_run import LONGEST_WAIT, REPEATS, TEMPORARY, UNSETTLED
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.length.inputs import LengthInputs
from fishdash.scenario.length.result import LengthResult
from fishdash.scenario.management.goals import BestYield, Effort
from fishdash.scenario.management.inputs import Uncertainty
from fishdash.scenario.thinning import changes
from fishdash.scenario.thinning.calibration import Biology

TextTable = tuple[list[str], list[list[str]]]

OUTCOMES = {
    Outcome.SETTLES: "Settles",
    Outcome.COLLAPSE: "Collapses",
    Outcome.UNBOUNDED: "Grows without bound",
    Outcome.CYCLES: "Cycles",
    REPEATS: "Repeats",
    TEMPORARY: "Rebounds",
    UNSETTLED: "Still changing",
}
_EFFORTS = {
    "removal_rate": "removing {} of the fish in the rule's range",
    "capture_rate": "catching {} of the catchable fish",
    "newborn_kill": "killing {} of the newborn",
    "spawning_reduction": "preventing {} of spawning",
}


def answer(result: LengthResult, row: int) -> str:
    """Where one rule takes the lake, against the baseline."""
    managed, units = result.managed, result.units
    rule, outcome = managed.rules[row], managed.prospects.outcome[row]
    values = {key: float(each[row]) for key, each in managed.measures.items()}
    opening = f"With “{rule_names(result)[row]}”" if row else "Under the baseline"

    def amount(key: str, per: str = "") -> str:
        return mass(values[key], units) + per + _change(result, key, row)

    if outcome == Outcome.UNBOUNDED:
        return f"{opening} the lake grows without bound."
    if outcome == Outcome.COLLAPSE:
        if not managed.fishery.present.any():
            return f"{opening} the lake stays empty."
        soon = f", losing 95% of its biomass in {years(values['years'])}" * (values["years"] > 0)
        return f"{opening} the lake collapses{soon}."
    if outcome == TEMPORARY:
        stop = rule.first_year + (rule.years or 0)
        wait = f"is back at the baseline {years(values['years'])} later"
        after = wait if values["years"] > 0 else "then the baseline takes over"
        return f"{opening} the lake is at {amount('biomass')} in year {stop}, and {after}."
    verb = {Outcome.SETTLES: "settles at", UNSETTLED: "is still changing at"}.get(
        outcome, "averages"
    )
    catch = f" and yields {amount('yield', ' a year')}" * (values["yield"] > 0)
    return f"{opening} the lake {verb} {amount('biomass')}{catch}."


def present(result: LengthResult) -> str:
    managed = result.managed
    biomass = mass(managed.fishery.present_biomass, result.units)
    if managed.at_rest is not None:
        return f"Today the lake is taken to be at rest under the baseline, with {biomass}."
    why = (
        ""
        if result.scenario.present_state == "initial"
        else ", since the baseline leads to no steady level"
    )
    return f"Today the lake holds the class table's starting numbers, {biomass}{why}."


def weighs(result: LengthResult) -> str:
    biology, weight = result.scenario.biology or Biology(), measures(result.units)["mean_weight"]
    heaviest = weight.text(biology.weight(biology.max_length))
    return f"So a fish of {size(biology.max_length, result.units)} weighs {heaviest} {weight.unit}."


def fitted(result: LengthResult) -> str:
    """Whether the forms describe the lake in use, since they change nothing until applied."""
    scenario = result.scenario

    def holds(change: Callable[[LengthInputs], dict[str, Any]]) -> bool:
        try:
            values = change(scenario)
        except ScenarioError:
            return False
        keys = {"survival", "fecundity", "length", "mass_coefficient", "b_growth"} & set(values)
        return all(
            np.shape(values[key]) == np.shape(getattr(scenario, key))
            and np.allclose(values[key], getattr(scenario, key), rtol=1e-6, atol=0)
            for key in keys
        )

    if holds(changes.built):
        return "The lake in use is built from these forms."
    if holds(changes.calibrated):
        return "The lake in use is the table below, fitted to 3."
    return (
        "Not applied: the lake in use is the table below, which does not follow from these forms "
        "and the baseline."
    )


def comparison(result: LengthResult) -> TextTable:
    """A row for each rule. Measures that no rule has are left out."""
    managed, named = result.managed, measures(result.units)
    keys = [
        key
        for key, values in managed.measures.items()
        if key in named and (key in ("biomass", "psd", "spr") or np.nan_to_num(values).any())
    ]
    keys = [key for key in named if key in keys and key != "years"]
    rows = [
        [
            name,
            *(
                named[key].text(managed.measures[key][row]) + _change(result, key, row)
                for key in keys
            ),
            OUTCOMES[managed.prospects.outcome[row]],
            named["years"].text(managed.measures["years"][row])
            + " to rebound" * bool(managed.prospects.outcome[row] == TEMPORARY),
        ]
        for row, name in enumerate(rule_names(result))
    ]
    return ["Rule", *(named[key].title for key in keys), "Outcome", "Years to get there"], rows


def comparison_notes(result: LengthResult) -> str:
    scenario, units, managed = result.scenario, result.units, result.managed
    p = 1 / (1 + result.lake.crowding * managed.fishery.present_biomass)
    notes = ["Long-run values; brackets give the change from the baseline."]
    if TEMPORARY in managed.prospects.outcome:
        notes.append(
            "For a rule that stops they are from its end, and the years are those of the rebound."
        )
    if np.isin(managed.prospects.outcome, [REPEATS, Outcome.CYCLES]).any():
        notes.append("Where the lake repeats or cycles they are means.")
    notes += [
        f"PSD: the percentage of fish over {size(scenario.stock_length, units)} that are over "
        f"{size(scenario.quality_length, units)}.",
        "SPR: lifetime spawning were the rule in force every year, as a share of that with "
        "no fishing, at today's "
        f"crowding (p = {number(p, 2)}).",
    ]
    return " ".join(notes)


def goal(result: LengthResult) -> str:
    sought = result.managed.sought
    return _best_yield(result, sought) if isinstance(sought, BestYield) else _effort(result, sought)


def target(result: LengthResult) -> str:
    wanted = result.managed.goal
    if wanted.target == "psd":
        return f"a PSD of {number(wanted.psd)}"
    if wanted.target == "biomass":
        side = "at most" if wanted.biomass < result.managed.fishery.present_biomass else "at least"
        return f"a biomass of {side} {mass(wanted.biomass, result.units)}"
    return "eradication"


def odds(result: LengthResult) -> TextTable | None:
    if (summary := result.managed.odds.ready()) is None:
        return None
    runs = (result.scenario.uncertainty or Uncertainty()).runs

    def chance(share: float) -> str:
        return (
            per_cent(share) if 0 < share < 1 else f"{'all' if share else 'none'} of {runs:,} runs"
        )

    aims = result.managed.goal.target != "yield"
    rows = [
        [name, chance(each["chance_of_collapse"])]
        + ([f"{chance(each['chance_of_target'])} in year {each['target_year']}"] if aims else [])
        for name, each in zip(rule_names(result), summary["rules"], strict=True)
    ]
    heads = ["Rule", f"Chance of collapse by year {result.scenario.horizon}"]
    return heads + [f"Chance of {target(result)}"] * aims, rows


def _change(result: LengthResult, key: str, row: int) -> str:
    """In per cent, but for the two measures that are already ratios."""
    base, value = (float(each) for each in result.managed.measures[key][[0, row]])
    if row == 0 or not math.isfinite(value - base):
        return ""
    if key in ("psd", "spr"):
        change = round(value - base, 3)
        return f" ({'+' * (change > 0)}{number(change, 2)})"
    if base <= 0:
        return ""
    change = round(100 * (value / base - 1), 1)
    return f" ({'+' * (change > 0)}{number(change, 2 if abs(change) < 99 else 3)}%)"


def _best_yield(result: LengthResult, best: BestYield) -> str:
    managed, floor = result.managed, number(result.managed.goal.spr_floor)
    if best.capture_rate is None or best.harvest is None or best.spr is None:
        return (
            "No capture rate and length limit give a lasting yield with an SPR of at "
            f"least {floor}."
        )
    rule = managed.rules[managed.chosen].model_copy(update={"keep": best.keep})
    binds = rule.limit_kind != "minimum" or rule.limits[0] > rule.vulnerable_length
    limit = f"a {limit_text(rule, result.units)}" if binds else "no length limit"
    return (
        f"The best yield with an SPR of at least {floor} is "
        f"{mass(best.harvest, result.units)} a year: "
        f"{limit} with {number(100 * best.capture_rate)}% caught, "
        f"which gives an SPR of {number(best.spr)}."
    )


def _effort(result: LengthResult, found: Effort) -> str:
    managed = result.managed
    wanted, rule = managed.goal, managed.rules[managed.chosen]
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
