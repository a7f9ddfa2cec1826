"""Everything on the page of events that changes with the scenario, but for the charts."""

import math
from itertools import pairwise

import numpy as np

from fishdash.figures.fishery.ranges import signed
from fishdash.figures.format import against_one, number, per_cent
from fishdash.figures.theme import Theme
from fishdash.model.fishery.equilibrium import margin
from fishdash.pages.events import rules, sentences
from fishdash.pages.events.edits import chosen_event
from fishdash.pages.fishery import caveats, reach
from fishdash.pages.fishery.course import points
from fishdash.pages.fishery.updates import reason, rule_updates
from fishdash.scenario.fishery.events import MOST_EVENTS, SIZE_CLASSES, SurvivalChange
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.ui.cards import gauge, plain_table, reading
from fishdash.ui.controls import aria, bound, children_props, select_options, shown_when
from fishdash.ui.markup import Element
from fishdash.ui.page import Props

EVENT = "{view.event}"
SLIDERS = ["survival_change.young", *(f"survival_change.by_size.{k}" for k in range(SIZE_CLASSES))]

_BUT_RECURRING = ", between the events that come back"
_CONSTANT = "Recruits do not follow spawning"


def updates(result: FisheryResult, theme: Theme) -> Props:
    tab = result.view.survival_tab
    on_rule = tab in ("rules", "odds")
    props = rule_updates(result, tab) if on_rule else [*_sliders(result, theme), *_events(result)]
    growth = reading("–", _CONSTANT)
    if math.isfinite(rho := result.managed.with_events.quick_growth):
        way = (
            f"A last few fish would {'gain' if rho > 1 else 'lose'} {per_cent(abs(rho - 1))} a year"
        )
        way += _BUT_RECURRING if sentences.recurs(result) else ""
        growth = reading(f"× {against_one(rho, 2)}", way, gauge(rho))
    shown = shown_when({"changes": not on_rule, "rule": on_rule})
    return [*props, *shown, *children_props({"empty-lake": growth})]


def late(result: FisheryResult) -> Props:
    row, misses = result.managed.chosen, list(reach.of_events(result))
    doubts = [*caveats.misentered(result), *caveats.about_the_lakes(result, result.outlook.count)]
    texts: dict[str, object] = {"margin": _margin(result), "yield": _yield(result)}
    if result.view.survival_tab == "rules":
        texts["answer"] = rules.headline(result, row)
        said = [rules.cost(result, row), rules.stocking(result, row), rules.example(result)]
        texts["comparison"] = plain_table(*rules.comparison(result))
        misses += [*reach.of_rule(result, row), *reach.of_timing(result, row)]
        doubts += caveats.stocking_without_size(result, row)
    else:
        texts["answer"] = sentences.headline(result)
        said = [sentences.spared(result), sentences.what_decides(result)]
        doubts += sentences.warnings(result)
    if result.view.survival_tab == "odds":
        said = [
            f"The runs below are of the lake as entered, with those changes, to year "
            f"{result.scenario.horizon}. There, a collapse is a fall below "
            f"{result.managed.random.collapse_below:.0%} of today's biomass by then."
        ]
    return children_props(texts | {"reason": reason(" ".join(filter(None, said)), misses, doubts)})


def _margin(result: FisheryResult) -> list[Element]:
    if not (room := sentences.margins(result)):
        return reading("–", _CONSTANT)
    model = result.managed.with_events
    entered, today = (
        per_cent(left) if (left := float(margin(np.array(rho)))) > 0 else "none"
        for rho in (model.quick_growth, model.quick_growth_today)
    )
    detail = f"{entered} as entered{'' if entered == today else f', against {today} today'}"
    if np.median(result.outlook.drawn(result.outlook.under(0).growth_when_empty)) <= 1:
        return reading("None", "Most lakes, or all, are past the point of collapse")
    if sentences.recurs(result):
        return reading(room.capitalize(), "if the events that come back are left out")
    return reading(room.capitalize(), f"of every survival can be lost; {detail}")


def _yield(result: FisheryResult) -> list[Element]:
    outlook = result.outlook
    values, when = outlook.under(0).level["yield"], "in the long run"
    if outlook.count and outlook.course(0).excursion < 0:
        values, when = outlook.under(0).by_year["yield"].min(axis=1), "in its worst year"
    shares = outlook.drawn(values)
    if not len(shares := shares[np.isfinite(shares)]):
        return reading("–", "Anglers keep no fish today")
    low, _, high = (signed(each - 1) for each in points(shares))
    return reading(low if low == high else f"{low} to {high}", f"{when}, under today's rule")


def _sliders(result: FisheryResult, theme: Theme) -> Props:
    """A class that is wholly below the recruits is the young's, so it has no slider of its own."""
    scenario, units = result.scenario, result.units
    change, colours = scenario.survival_change or SurvivalChange(), theme.ordered(len(SLIDERS))
    today = round(math.exp(-scenario.natural_mortality), 2)
    rows: list[tuple[str, float | None, float]] = [("Young (× now)", change.young, 1.0)]
    for (low, high), value in zip(pairwise(scenario.class_edges), change.by_size, strict=True):
        start, end = number(low / units.mm), number(high / units.mm)
        if low < result.recruit_length < 0.9 * high:
            start = number(result.recruit_length / units.mm, 2)
        name = f"Over {start}" if math.isinf(high) else f"{start}–{end}"
        unused = low == high or (value is None and reach.is_young(result, high))
        rows.append(("" if unused else f"{name} {units.length}", value, today))
    props = shown_when({"moved": change.is_set})
    for slot, (place, (name, value, usual)) in enumerate(zip(SLIDERS, rows, strict=True)):
        label = f"Survival: {name}"
        slider = {"thumbLabel": label, "color": colours[slot], "marks": [{"value": usual}]}
        props += [
            (f"survival-row-{slot}", {"hidden": not name, "data-today": f"{usual:g}"}),
            (f"survival-name-{slot}", {"children": name}),
            (bound(place, "slider"), slider | ({"value": usual} if value is None else {})),
            (bound(place, "number"), aria(label=label) | {"placeholder": f"{usual:g}"}),
        ]
    return props


def _events(result: FisheryResult) -> Props:
    events = result.scenario.events or []
    names = {f"events.{k}": reach.event_name(event, k) for k, event in enumerate(events)}
    note = ""
    if events:
        event = events[chosen_event(result.scenario)]
        note = sentences.described(result, event)
        if sentences.is_illustration(result, event):
            note += " Those numbers began as an illustration, not a measurement: put in your own."
    return [
        ({"act": "add_event"}, {"value": None, "disabled": len(events) >= MOST_EVENTS}),
        (bound("view.event", "choice"), {"data": select_options(names)}),
        *shown_when({"event": bool(events)}),
        *children_props({"event-note": note}),
    ]
