"""Everything on the VPA page that changes with the scenario, but for the charts."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from fishdash.figures.format import listed, number, per_cent
from fishdash.figures.theme import Theme
from fishdash.figures.vpa.cohorts import cohort_ages
from fishdash.figures.vpa.series import size_key, variants
from fishdash.model.numerics import Floats
from fishdash.pages.vpa import edits
from fishdash.scenario.vpa.changes import biomass_unit
from fishdash.scenario.vpa.inputs import Cohort
from fishdash.scenario.vpa.result import VpaResult
from fishdash.ui.cards import plain_table
from fishdash.ui.controls import (
    act_button,
    bound,
    caption,
    children_props,
    select_options,
    shown_when,
)
from fishdash.ui.page import Props

_FISH_IN = {"fish": 1, "thousands": 1e3, "millions": 1e6}


def updates(result: VpaResult, theme: Theme) -> Props:
    scenario, tab, key = result.scenario, result.view.tab, result.view.table
    answer, reason = {"cohort": _cohort, "key": _key}.get(tab, _stock)(result)
    children: dict[str, object] = {"answer": answer, "reason": reason}
    children["more-state"] = _more_settings(result)
    if tab == "cohort":
        children["steps"] = _steps(result)
    form = edits.form_of(scenario, key)
    shown = {
        "table-controls": tab != "cohort",
        "cohort-controls": tab == "cohort",
        "one-f": np.ndim(scenario.terminal_f) == 0 and scenario.terminal_f_factor == 1,
        "one-m": np.ndim(scenario.natural_mortality) == 0 and scenario.mortality_factor == 1,
        "oldest-f": not result.plus_group and not isinstance(scenario.oldest_f, list),
        "given": form != "none",
    }
    shown |= {"scaled-f": not shown["one-f"], "scaled-m": not shown["one-m"]}
    low, high = result.mean_f_ages
    placeholders = {
        "mean_f_from": low,
        "mean_f_to": high,
        "view.traced": result.traced,
        "key.year": result.years[-1] + 1,
    }
    forms = {each: edits.FORMS[each] for each in edits.forms_of(key)}
    props = children_props(children)
    for place, value in placeholders.items():
        props.append((bound(place, "number"), {"placeholder": str(value)}))
    return [
        *props,
        (
            {"act": "form"},
            {"value": form if form in forms else None, "data": select_options(forms)},
        ),
        ("row-names", _names(result, form)),
        *shown_when(shown),
    ]


def _more_settings(result: VpaResult) -> str:
    scenario, (low, high) = result.scenario, result.mean_f_ages
    parts = [
        "a plus group" if scenario.plus_group else "no plus group",
        f"catches in {scenario.counted_in}",
    ]
    if scenario.pool_from is not None:
        parts.append(f"ages pooled from {scenario.pool_from}")
    if scenario.restart_f is not None:
        parts.append(f"F of {number(scenario.restart_f)} after a missing catch")
    return ", ".join([*parts, f"mean F of ages {low} to {high}"])


def _names(result: VpaResult, form: str) -> dict[str, object]:
    scenario, key = result.scenario, result.scenario.key
    ages = [f"Age {scenario.first_age + i}" for i in range(scenario.shape[1])]
    if scenario.plus_group:
        ages[-1] += "+"
    by_year, by_age = form in ("year", "both"), form in ("age", "both")
    any_year = "Last year" if result.view.table == "terminal_f" else "All years"
    table = {
        "rows": [str(year) for year in result.years] if by_year else [any_year],
        "columns": ages if by_age else ["Any age"],
    }
    cohort = [f"{age:g}" for age in cohort_ages(result)]
    names: dict[str, object] = {"table": table, "cohort": cohort}
    if key:
        names["aged"] = {
            "rows": [f"{each:g}" for each in key.lengths],
            "columns": [f"Age {key.first_age + i}" for i in range(len(key.aged[0]))],
        }
    return names


def _gaps(result: VpaResult) -> list[Component]:
    """What the catches leave unknown, and what was assumed in its place."""
    unknown = np.isnan(result.estimate.numbers)
    gaps: list[Component] = []
    if unknown.any():
        advice, _ = edits.remedy(result)
        text = (
            f"{unknown.sum():,} of {unknown.size:,} cells cannot be known: their cohorts meet a "
            "missing catch or end in a catch of 0. "
        )
        remedy = [act_button(advice, "remedy")] if advice else []
        gaps.append(html.P([text, *remedy], className="differs"))
    if result.pooled_blanks:
        taken = "The last age given in those years is taken for their plus group."
        gaps.append(html.P(f"The catch is empty in {result.pooled_blanks}. {taken}"))
    if count := result.restarted.sum():
        started = f"{count:,} cohorts were started afresh from a guessed F"
        gaps.append(html.P(f"{started}, so their last years are guesses too."))
    return gaps


def _stock(result: VpaResult) -> tuple[str, list[Component]]:
    sizes, gaps = result.series(result.estimate)[size_key(result)], _gaps(result)
    if not (known := np.flatnonzero(sizes > 0)).size:
        return "The stock's size cannot be known in any year from these catches.", gaps
    last, peak = int(known[-1]), int(np.nanargmax(sizes))
    scale = 1 if result.has_biomass else _FISH_IN[result.scenario.counted_in]
    unit = f"\u00a0{biomass_unit(result.scenario)} of spawners" if result.has_biomass else " fish"
    what = number(scale * sizes[last]) + unit
    against = _against_peak(result, sizes, last, peak)
    high, low = (number(scale * each[last]) for each in variants(result, "f").values())
    reason = (
        f"That leans on the guess for the last year's F. Doubling the guess gives {low}, and "
        f"halving it gives {high}."
    )
    if low == high:
        guess = "the F guessed after a gap" if result.restarted.any() else "natural mortality"
        reason = f"The guess for the last year's F hardly moves that. It leans on {guess}."
    if result.truth:
        truth = result.series(result.truth)[size_key(result)][last]
        reason += f" The truth is {number(scale * truth)}."
    when = f"year {result.years[last]}" if result.years[last] < 1000 else result.years[last]
    return f"In {when} the stock had about {what}{against}.", [html.P(reason), *gaps]


def _against_peak(result: VpaResult, sizes: Floats, last: int, peak: int) -> str:
    """A year that cannot be known may have been the highest."""
    known = sizes[~np.isnan(sizes)]
    if len(known) == 1:
        return "; no other year can be known"
    gaps = len(known) < len(sizes)
    among = f"the {len(known)} years that can be known"
    if known.min() > 0.995 * known.max():
        return f", much the same in all {among}" if gaps else ", much the same as in every year"
    if peak == last:
        return f", the highest of {among}" if gaps else ", its highest level"
    share, year = per_cent(sizes[last] / sizes[peak]), result.years[peak]
    if gaps:
        return f", {share} of that in {year}, the highest of {among}"
    return f", {share} of its peak in {year}"


def _cohort(result: VpaResult) -> tuple[str, str]:
    found, first = result.one_cohort(), cohort_ages(result)[0]
    exact, caught = found["baranov"].numbers[0], found["sum"].numbers[0]
    if np.isnan(exact):
        return (
            "This cohort's size cannot be known, since its last catch is 0.",
            "Remove its last ages until it ends in a catch.",
        )
    is_example = result.cohort.catch == Cohort().catch
    source = " These are the North Sea whiting of 1974 (ICES)." if is_example else ""
    doubled = result.one_cohort(2)["baranov"].numbers
    last, youngest = (per_cent(abs(doubled[k] / found["baranov"].numbers[k] - 1)) for k in (-1, 0))
    return (
        f"The cohort had {number(exact, 4)} at age {first:g}, in the unit of its "
        f"catches. Of those, {per_cent(caught / exact)} were caught.",
        f"Doubling the guessed F changes its last age by {last}, and its first by {youngest}."
        + source,
    )


def _steps(result: VpaResult) -> list[Component]:
    cohort, found, ages = result.cohort, result.one_cohort(), cohort_ages(result)
    (numbers, f), pope, m = found["baranov"], found["pope"], cohort.natural_mortality

    def n(value: float) -> str:
        return number(value, 4)

    def working(i: int) -> str:
        z = n(f[i] + m)
        if i == len(ages) - 1:
            return (
                f"Step 1, from the guess: N = {n(cohort.catch[i])} × {z} / ({n(f[i])} × (1 "
                f"− exp(−{z})))"
            )
        return (
            f"Step 2: F solves {n(cohort.catch[i])} / {n(numbers[i + 1])} = (F/Z)(exp(Z) − 1); N "
            f"= {n(numbers[i + 1])} × exp({z})"
        )

    columns = {
        "Catch": np.array(cohort.catch),
        "Sum of catches": found["sum"].numbers,
        "Pope's N": pope.numbers,
        "Pope's F": pope.f,
        "Baranov's N": numbers,
        "Baranov's F": f,
    }
    heads = ["Age", *columns, "Baranov's working, with Z = F + M"]
    rows = [
        [f"{ages[i]:g}", *(n(column[i]) for column in columns.values()), working(i)]
        for i in reversed(range(len(ages)))
    ]
    note = (
        "Pope takes the whole catch at mid-year: N = next N × exp(M) + catch × exp(M/2). Baranov "
        "spreads it through the year."
    )
    return [plain_table(heads, rows), caption(note)]


def _key(result: VpaResult) -> tuple[str, list[Component]]:
    if (key := result.scenario.key) is None or result.keyed is None:
        return "There is no age-length key.", []
    (catch, unaged), total = result.keyed, sum(key.counts)
    shared = "Each length's catch is shared among the ages as its aged fish are."
    reason: list[Component] = [html.P(shared)]
    if unaged.any():
        lengths = [f"{each:g}" for each in np.array(key.lengths)[unaged]]
        which = listed(lengths if len(lengths) <= 12 else [*lengths[:12], "more"])
        left_out = number(total - catch.sum())
        text = f"No fish was aged at length {which}, so {left_out} fish are left out."
        reason.append(html.P(f"{text} Age some, or merge those lengths.", className="differs"))
    if not catch.any():
        return "The key gives no catch at age yet.", reason
    commonest = (
        f"age {key.first_age + catch.argmax()} is the commonest, with "
        f"{per_cent(catch.max() / catch.sum())}"
    )
    return f"The key ages {number(catch.sum(), 4)} of {number(total, 4)} fish; {commonest}.", reason
