"""A comparison of rules in plain words and small tables, for the page and its report."""

from contextlib import suppress

import numpy as np

from fishdash.figures.format import mass, number, size, years
from fishdash.figures.management.labels import measures_of, rule_names
from fishdash.model.management.over_time import LONGEST_WAIT
from fishdash.model.outcomes import REPEATS, RETURNS, TEMPORARY, UNSETTLED, Outcome
from fishdash.pages.management.sentences import OUTCOMES, TextTable, change
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.length.result import LengthResult
from fishdash.scenario.thinning import changes


def answer(result: LengthResult, row: int) -> str:
    """Where one rule takes the lake, against the baseline."""
    managed, units = result.managed, result.units
    rule, outcome = managed.rules[row], managed.long_run.outcome[row]
    values = {key: float(each[row]) for key, each in managed.measures.items()}
    opening = f"With “{rule_names(result)[row]}”" if row else "Under the baseline"

    def amount(key: str, per: str = "") -> str:
        return mass(values[key], units) + per + change(result, key, row)

    if outcome == Outcome.UNBOUNDED:
        return f"{opening} the lake increases without bound."
    if outcome == Outcome.COLLAPSE:
        if not managed.model.present.any():
            return f"{opening} the lake stays empty."
        soon = f", losing 95% of its biomass in {years(values['years'])}"
        return f"{opening} the lake collapses{soon if values['years'] > 0 else ''}."
    if outcome == TEMPORARY:
        stop = rule.first_year + (rule.years or 0)
        after = _afterwards(result, row)
        return f"{opening} the lake is at {amount('biomass')} in year {stop}, and {after}."
    verb = {
        Outcome.SETTLES: "settles at",
        Outcome.CYCLES: "keeps swinging around",
        UNSETTLED: "is still changing at",
    }.get(outcome, "averages")
    catch = f" and yields {amount('yield', ' a year')}" if values["yield"] > 0 else ""
    return f"{opening} the lake {verb} {amount('biomass')}{catch}."


def _afterwards(result: LengthResult, row: int) -> str:
    after, wait = result.managed.aftermath.afterwards[row], result.managed.measures["years"][row]
    assert after is not None
    if after.outcome == RETURNS:
        if np.isnan(wait):
            return f"takes over {LONGEST_WAIT:,} years to get back to the baseline"
        return f"is back at the baseline {years(wait)} later" if wait else "stays near the baseline"
    level = mass(after.biomass, result.units)
    if after.outcome == Outcome.SETTLES and result.managed.long_run.outcome[0] == Outcome.SETTLES:
        usual = mass(result.managed.measures["biomass"][0], result.units)
        return f"never returns to the baseline's {usual}: it settles at {level}"
    if after.outcome == Outcome.COLLAPSE:
        anyway = result.managed.long_run.outcome[0] == Outcome.COLLAPSE
        return "then its fish die out" + (", as they would without the rule" if anyway else "")
    return {
        Outcome.SETTLES: f"then settles at {level}",
        Outcome.CYCLES: f"then keeps swinging around {level}",
        Outcome.UNBOUNDED: "then increases without bound",
        UNSETTLED: "is still changing thousands of years later",
    }[after.outcome]


def outcome(result: LengthResult, row: int) -> str:
    """In a word or three. For a rule that stops, it is what follows."""
    managed = result.managed
    if (after := managed.aftermath.afterwards[row]) is None:
        return OUTCOMES[managed.long_run.outcome[row]]
    baseline, at_stop = managed.measures["biomass"][[0, row]]
    if after.outcome == RETURNS:
        if managed.measures["years"][row] == 0:
            return "Stays near the baseline"
        return "Rebounds" if at_stop < baseline else "Falls back"
    if after.outcome == Outcome.SETTLES and managed.long_run.outcome[0] == Outcome.SETTLES:
        return "Stays lower" if after.biomass < baseline else "Stays higher"
    if after.outcome == Outcome.COLLAPSE:
        return "Dies out afterwards"
    return f"{OUTCOMES[after.outcome]} afterwards"


def spawning_room(result: LengthResult, row: int) -> str:
    """The usual floors on SPR, of 0.2 to 0.4, can be far too low for this model's lakes."""
    managed = result.managed
    spr, fails = (managed.measures[key][row] for key in ("spr", "spr_fails"))
    if np.isnan(fails) or managed.rules[row].scheduled or managed.rules[row].stocked_fish:
        return ""
    return f"Its SPR is {number(spr)}, and below {number(fails)} this lake can collapse."


def present(result: LengthResult) -> str:
    managed = result.managed
    biomass = mass(managed.model.biomass, result.units)
    today = f"Today the lake is taken to be at rest under the baseline, with {biomass}."
    if not managed.at_rest:
        chosen = result.scenario.present_state == "initial"
        why = "" if chosen else ", since the baseline leads to no steady level"
        today = f"Today the lake holds the class table's starting numbers, {biomass}{why}."
    return f"{today} {real_growth(result)}".strip()


def real_growth(result: LengthResult) -> str:
    """For a lake that was built from growth data, which crowding has since slowed."""
    if (growth := result.managed.growth) is None:
        return ""
    age = min(5, len(growth.real))
    entered, real = (size(lengths[age - 1], result.units) for lengths in growth[:2])
    return (
        f"Its growth was entered as K = {number(growth.entered_k)}, but crowding slows these fish "
        f"to K = {number(growth.real_k, 2)}: at age {age} they are {real} long, not {entered}."
    )


def fitted(result: LengthResult) -> str:
    """Whether the form describes the lake in use, since it changes nothing until applied."""
    with suppress(ScenarioError):
        values = changes.calibrated(result.scenario)
        if all(
            np.allclose(values[key], getattr(result.scenario, key), rtol=1e-6, atol=0)
            for key in ("survival", "b_growth")
        ):
            return "The table below is fitted to these."
    return "Not applied yet. Press the button to fit the lake to these."


def comparison(result: LengthResult) -> TextTable:
    """A row for each rule. Measures that no rule has are left out."""
    managed, named = result.managed, measures_of(result)
    keys = [
        key
        for key in named
        if key in ("biomass", "psd", "spr")
        or (key != "years" and np.nan_to_num(managed.measures[key]).any())
    ]
    stops = managed.long_run.outcome == TEMPORARY
    rows = []
    for row, name in enumerate(rule_names(result)):
        cells = [named[k].text(managed.measures[k][row]) + change(result, k, row) for k in keys]
        wait = managed.measures["years"][row]
        since = " after it stops" if stops[row] and wait > 0 else ""
        rows.append([name, *cells, outcome(result, row), named["years"].text(wait) + since])
    return ["Rule", *(named[key].title for key in keys), "Outcome", "Years to get there"], rows


def comparison_notes(result: LengthResult) -> str:
    scenario, units, managed = result.scenario, result.units, result.managed
    notes = ["Long-run values; brackets give the change from the baseline."]
    if TEMPORARY in managed.long_run.outcome:
        notes.append(
            "For a rule that stops they are from its end, and the years are those until the lake "
            "is back at the baseline."
        )
    if any(rule.years and rule.every > 1 for rule in managed.rules):
        notes.append("What such a rule takes is the mean over its last cycle, years off included.")
    if np.isin(managed.long_run.outcome, [REPEATS, Outcome.CYCLES]).any():
        notes.append("Where the lake repeats or cycles they are means.")
    notes += [
        f"PSD: the percentage of fish over {size(scenario.stock_length, units)} that are over "
        f"{size(scenario.quality_length, units)}.",
        "SPR: lifetime spawning were the rule in force every year, as a share of that with "
        f"no fishing, at today's crowding (p = {number(managed.model.growth_probability, 2)}).",
    ]
    if np.isfinite(managed.measures["spr_fails"]).any():
        notes.append("To find the SPR at which the lake fails, the rule is made harsher or milder.")
    return " ".join(notes)
