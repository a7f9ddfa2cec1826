"""Settings that reach no fish: why not, and the change that would."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fishdash.figures.format import per_cent, size_in_words, years_text
from fishdash.model.fishery.mortality import mortality_rates
from fishdash.scenario.fishery.events import Event
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.ui.page import Done

_FEW_SHORT, _FEW_LONG = 0.005, 0.0005
"""Shares of the fish that count as none. A few long fish matter more than a few short ones."""
_MILDER = 1.5
"""An event is milder on the young if it leaves this many times what its factor by length would."""


class Miss(NamedTuple):
    """What to say. A button with the `offer`'s words puts the `values` in their places."""

    text: str
    offer: str = ""
    values: Mapping[str, object] = {}


def event_name(event: Event, index: int) -> str:
    return " ".join(event.name.split()) or f"Event {index + 1}"


def is_young(result: FisheryResult, longest: float | None) -> bool:
    """Whether the fish under a length are all too young to be counted."""
    is_short = longest is not None and longest <= result.recruit_length
    return is_short and result.share_between(0, longest) < _FEW_SHORT


def take_offer(result: FisheryResult, offer: str) -> Done:
    """`offer` is the text that its button follows."""
    scenario = result.scenario
    row = result.managed.chosen
    for miss in (*of_events(result), *of_rule(result, row), *of_timing(result, row)):
        if miss.text == offer:
            for place, value in miss.values.items():
                scenario = scenario.with_value(place, value)
            keys = {place.partition(".")[0] for place in miss.values}
            return Done(scenario.model_dump(include=keys, exclude_none=True))
    return Done({})


def _on_the_young(
    result: FisheryResult, yearly: float, shortest: float, longest: float | None
) -> tuple[float, str]:
    """The factor on the young that a `yearly` factor at those lengths comes to, and why."""
    years, _ = result.years_between(shortest, longest)
    factor = min(float(f"{yearly**years:.2g}"), 100)
    left = f"{per_cent(factor)} would be left"
    spend = f"They spend {years_text(years)} at those lengths"
    return factor, f"{_why_young(result)} {spend}. If it reached them too, {left}."


def _why_young(result: FisheryResult) -> str:
    length = size_in_words(result.recruit_length, result.units, 2)
    return (
        f"This lake's fish are first counted at age {result.scenario.recruit_age}, when they are "
        f"about {length} long. Smaller ones are the young."
    )


def _rounded_length(result: FisheryResult, share_over: float, shortest: float = 0) -> float:
    """The longest round length that this share of the fish over `shortest` still reach, in mm."""
    step = result.units.mm if result.units.length == "in" else 10.0
    lengths = np.arange(0, result.managed.model.today.longest, step).round(6).tolist()
    wanted = share_over * result.share_between(shortest, None)
    return next(each for each in lengths[::-1] if result.share_between(each, None) >= wanted)


def _out_of_range(
    result: FisheryResult, subject: str, ends: Mapping[str, float | None], to_young: Miss
) -> Iterator[Miss]:
    """`ends` has the place and the value of the shortest and the longest fish reached."""
    (low_place, low), (high_place, high) = ends.items()
    low, said = low or 0, f"{subject} reaches next to no fish."
    if is_young(result, high):
        yield to_young._replace(text=f"{said} {to_young.text}")
    elif result.share_between(low, None) < _FEW_LONG:
        length = _rounded_length(result, 0.1)
        why = f"Hardly any grow to {size_in_words(low, result.units)}."
        offer = f"Start it at {size_in_words(length, result.units)}"
        yield Miss(f"{said} {why}", offer, {low_place: length})
    elif result.share_between(low, high) < _FEW_LONG:
        why = "Its range of lengths is too narrow."
        yield Miss(f"{said} {why}", "Take away its upper limit", {high_place: None})


def of_events(result: FisheryResult) -> Iterator[Miss]:
    scenario = result.scenario
    for index, event in enumerate(scenario.events or []):
        yield from _of_event(result, event, f"“{event_name(event, index)}”", f"events.{index}")
    if (change := scenario.survival_change) is None:
        return
    if change.young != 1 and not scenario.recruits:
        yield Miss(_all_stocked("The young's survival"))
    for index, (low, high) in enumerate(pairwise(scenario.class_edges)):
        if (survival := change.by_size[index]) is None or low == high:
            continue
        place = f"survival_change.by_size.{index}"
        if is_young(result, high):
            young, why = _on_the_young(
                result, survival * np.exp(scenario.natural_mortality), low, high
            )
            said = (
                f"The survival under {size_in_words(high, result.units)} reaches next to no fish."
            )
            values = {place: None, "survival_change.young": young}
            yield Miss(f"{said} {why}", "Apply it to the young", values)
        elif result.share_between(low, None) < _FEW_LONG:
            said = f"Hardly any fish grow to {size_in_words(low, result.units)}"
            yield Miss(f"{said}, so their survival changes nothing. Try a smaller size.")


def _all_stocked(subject: str) -> str:
    return (
        f"{subject} reaches no fish. Every recruit here is stocked, and stocked fish escape it. "
        "To lose those, stock fewer in a rule."
    )


def _of_event(result: FisheryResult, event: Event, name: str, place: str) -> Iterator[Miss]:
    scenario = result.scenario
    if not event.acts:
        yield Miss(f"{name} changes nothing yet. Give it a die-off, or a factor other than 1.")
    if event.young != 1 and not scenario.recruits:
        yield Miss(_all_stocked(f"What {name} does to the young"))
    if event.survival * np.exp(-scenario.natural_mortality) > 1:
        yield Miss(f"{name} would raise survival above 100%, so it stops there.")
    if event.years is not None and 1 < event.every >= event.years:
        said = f"{name} comes only once, since it ends before {event.every} years have passed."
        yield Miss(said, "Repeat it for ever", {f"{place}.years": None})
    if not event.acts_by_length:
        return
    yearly = event.survival * (1 - event.die_off)
    young, why = _on_the_young(result, yearly, event.shortest, event.longest)
    subject = name if event.young == 1 else f"What {name} does by length"
    moved = {f"{place}.young": young, f"{place}.survival": 1.0, f"{place}.die_off": 0.0}
    ends = {f"{place}.shortest": event.shortest, f"{place}.longest": event.longest}
    if misses := list(
        _out_of_range(result, subject, ends, Miss(why, "Apply it to the young", moved))
    ):
        yield from misses
    elif event.longest and event.shortest < 0.8 * result.recruit_length:
        if event.young == 1:
            said = f"{name} does not reach the smallest fish. {why}"
        elif event.young > _MILDER * young:
            said = f"{name} leaves {per_cent(event.young)} of the smallest fish. {why}"
        else:
            return
        yield Miss(said, "Apply it to the young too", {f"{place}.young": young})


def of_timing(result: FisheryResult, row: int) -> Iterator[Miss]:
    """A rule that stops is meant for an event that passes, so it should begin with one."""
    rule, events = result.managed.rules[row], result.managed.with_events.model.events
    if rule.years and events.passing.any():
        first = int(events.first_year[events.passing].min())
        if rule.first_year < first:
            said = (
                f"The rule begins in year {rule.first_year}, but nothing happens till year {first}."
            )
            place = f"{result.managed.places[row]}.first_year"
            yield Miss(said, f"Begin it in year {first}", {place: first})


def of_rule(result: FisheryResult, row: int) -> Iterator[Miss]:
    scenario, managed = result.scenario, result.managed
    rule, today, place = managed.rules[row], managed.rules[0], managed.places[row]
    if rule.removal_rate:
        left, why = _on_the_young(result, 1 - rule.removal_rate, rule.removal_from, rule.removal_to)
        killed = round(1 - (1 - rule.newborn_kill) * left, 12)
        values = {f"{place}.newborn_kill": killed, f"{place}.removal_rate": 0.0}
        offer = f"Kill {per_cent(1 - left, 3)} of the newborn instead"
        ends = {f"{place}.removal_from": rule.removal_from, f"{place}.removal_to": rule.removal_to}
        yield from _out_of_range(result, "The removal", ends, Miss(why, offer, values))
    if (rule.newborn_kill or rule.spawning_reduction) and not scenario.recruits:
        yield Miss(_all_stocked("What the rule does to the young"))
    elif rule.spawning_reduction and not scenario.follows_spawning:
        said = (
            "Preventing spawning changes nothing, since this lake's recruits are set as constant."
        )
        values = {
            f"{place}.newborn_kill": rule.spawning_reduction,
            f"{place}.spawning_reduction": 0.0,
        }
        yield Miss(said, "Kill that share of the newborn instead", values)
    if (rule.keep, rule.bag_limit) != (today.keep, today.bag_limit):
        yield from _of_limits(result, row)


def _of_limits(result: FisheryResult, row: int) -> Iterator[Miss]:
    managed, units = result.managed, result.units
    rule, today = managed.rules[row], managed.rules[0]
    smallest, said = rule.vulnerable_length, "The limit reaches next to no fish."
    if not today.capture_rate and not rule.capture_rate:
        if not result.verdict.ranges.get("capture_rate", [0])[-1]:
            why = "Nobody fishes this lake: its capture rate is 0."
            yield Miss(f"{said} {why}", "Enter today's fishing", {"view.tab": "lake"})
        return
    if result.share_between(smallest, None) < _FEW_LONG:
        why = f"Hardly any grow to {size_in_words(smallest, units)}, the smallest fish caught."
        yield Miss(f"{said} {why}", "Enter today's fishing", {"view.tab": "lake"})
        return
    if rule.keep == today.keep or not rule.capture_rate or smallest != today.vulnerable_length:
        return
    both = managed.arrays[[0, row]]
    rates = mortality_rates(both, np.zeros(2), both.keep[np.isfinite(both.keep)].tolist())
    starts = np.unique(rates.start[np.isfinite(rates.start)])
    was, now = (
        rates.legal[k, np.searchsorted(rates.start[k], starts, "right") - 1] for k in (0, 1)
    )
    ranges = [
        pair
        for pair, differs in zip(pairwise([*starts.tolist(), 1e9]), was != now, strict=True)
        if differs
    ]
    if sum(result.share_between(low, high) for low, high in ranges) >= _FEW_LONG:
        return
    if not ranges:
        why = f"Anglers are taken to catch none under {size_in_words(smallest, units)}."
    elif is_young(result, ranges[-1][1]):
        why = _why_young(result)
    else:
        why = "Hardly any are of the lengths where it differs from today's."
    length = _rounded_length(result, 0.5, max(smallest, today.shortest_kept or 0))
    offer = f"Try a minimum of {size_in_words(length, units)}"
    yield Miss(f"{said} {why}", offer, {f"{managed.places[row]}.keep": [[length, None]]})
