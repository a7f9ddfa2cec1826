"""What the changes to survival do, in plain words, over the plausible lakes."""

import numpy as np

from fishdash.figures.format import listed, number, per_cent, size_in_words, years_text
from fishdash.model.fishery.equilibrium import margin
from fishdash.model.numerics import Floats
from fishdash.pages.events.edits import illustrations
from fishdash.pages.fishery import caveats, course, verdict
from fishdash.pages.fishery.course import against_today, lasting, points, share_of_lakes, span
from fishdash.pages.fishery.reach import event_name
from fishdash.pages.management.sentences import TextTable
from fishdash.scenario.fishery.events import Event, Timed
from fishdash.scenario.fishery.outlook import Course
from fishdash.scenario.fishery.result import FisheryResult

_MOST_NAMES = 3


def changes(result: FisheryResult) -> str:
    """What happens, by name, such as "“Winterkill” and these survivals"."""
    scenario = result.scenario
    events = enumerate(scenario.events or [])
    names = [f"“{event_name(event, index)}”" for index, event in events if event.acts]
    if len(names) > _MOST_NAMES:
        names = [f"these {len(names)} events"]
    if scenario.survival_change and scenario.survival_change.is_set:
        names.append("the survivals that you set" if names else "these survivals")
    return listed(names) if names else ""


def headline(result: FisheryResult) -> str:
    """Under today's rule."""
    return verdict.with_survey_limits(result, _what_happens(result), needs_fishing=False)


def _what_happens(result: FisheryResult) -> str:
    outlook = result.outlook
    if not outlook.count:
        return verdict.NONE_LAST
    if not result.has_events:
        room = margins(result)
        could = f" This lake could lose {room} of every survival before it collapses."
        return f"No survival has changed yet.{could if room else ''}"
    found, opening = outlook.course(0), f"With {changes(result)},"
    share = float(outlook.drawn(found.collapses).mean())
    if share == 1:
        return f"{opening} {_collapse(result, share)}. {_decline(result)}".strip()
    lost = f"{_collapse(result, share).capitalize()}."
    if result.scenario.baseline.stocked and not share:
        lost = _without_stocking(result)
    elif not share:
        lost = "No plausible lake collapses." if result.verdict.varied else "It does not collapse."
    settled = _settled(result, found)
    if found.excursion:
        parts = [f"{opening} biomass {course.excursion(outlook, found)}."]
        parts += [f"It then {settled}." if settled else course.back(outlook, found, 0), lost]
    elif not settled:
        parts = [f"{opening} biomass hardly changes.", lost]
    elif share:
        parts = [f"{opening} {_collapse(result, share)}.", f"In the rest, biomass {settled}."]
    else:
        parts = [f"{opening} biomass {settled}.", lost]
    return " ".join(filter(None, parts))


def _collapse(result: FisheryResult, share: float) -> str:
    if not result.verdict.varied:
        return "the population collapses in the lake as entered"
    return f"the population collapses in {share_of_lakes(share)} of the plausible lakes"


def _without_stocking(result: FisheryResult) -> str:
    if not result.scenario.follows_spawning:
        return ""
    share = float((result.outlook.drawn(result.outlook.under(0).growth_when_empty) <= 1).mean())
    where = f"{share_of_lakes(share)} of the plausible lakes"
    return f"Without stocking, the wild fish would die out in {where}."


def _decline(result: FisheryResult) -> str:
    outlook = result.outlook
    last = result.years_shown - 1
    biomass = outlook.drawn(outlook.under(0).by_year["biomass"])
    if (middle := np.median(biomass[:, : last + 1], axis=0))[-1] < 0.1:
        return f"Typically, nine tenths of the biomass is gone by year {np.argmax(middle < 0.1)}."
    return f"By year {last}, biomass is {against_today(biomass[:, last])}."


def _settled(result: FisheryResult, found: Course) -> str:
    """It follows "biomass", and is empty if the lakes that last end up as they are today."""
    if not len(levels := lasting(result.outlook, found, found.level)):
        return ""
    level = against_today(levels)
    verb = "averages" if recurs(result) else "settles"
    return "" if level == "near today's" else f"{verb} {level}"


def recurs(result: FisheryResult) -> bool:
    """Whether an event comes back for ever. The margin and the heat map leave those out."""
    events = result.managed.with_events.model.events
    return not (events.lasting | events.passing).all()


def spared(result: FisheryResult) -> str:
    """A change to "all the fish" does not reach the young, which matters if they are large."""
    scenario = result.scenario
    events = [event for event in scenario.all_events() if event.acts]
    of_all = any(
        x.acts_by_length and not x.shortest and x.longest in (None, np.inf) for x in events
    )
    if not of_all or not scenario.recruit_age or any(event.young != 1 for event in events):
        return ""
    length = size_in_words(result.recruit_length, result.units, 2)
    return f"The young, under age {scenario.recruit_age} (about {length}), are taken to be spared."


def margins(result: FisheryResult) -> str:
    """The range of the margin that is left; empty if recruits do not follow spawning."""
    left = margin(result.outlook.drawn(result.outlook.under(0).growth_when_empty))
    return span(np.maximum(left, 0)) if len(left) and not np.isnan(left).any() else ""


def _in_question(result: FisheryResult, found: Course) -> tuple[str, Floats]:
    """What the headline is mostly about, and its value in each lake."""
    if not result.has_events:
        return "that margin", margin(result.outlook.under(0).growth_when_empty)
    if found.excursion and result.outlook.events.passing.all():
        return "when it is back", found.back
    return "where it ends up", found.level


def what_decides(result: FisheryResult) -> str:
    outlook, scenario = result.outlook, result.scenario
    if not outlook.count:
        return ""
    if not result.verdict.varied:
        return "No unknown has a range, so this is for one lake only."
    subject, values = _in_question(result, found := outlook.course(0))
    (first, influence), *_ = outlook.influences(values).items()
    if not influence or (result.has_events and not found.excursion and not _settled(result, found)):
        return ""
    said = [f"{verdict.UNKNOWNS[first].capitalize()} does most to decide {subject}."]
    if first == "compensation":
        said.append("Compensation is how much better the young survive when spawners are few.")
    if (
        0 < outlook.drawn(found.collapses).mean() < 1
        and scenario.follows_spawning
        and not recurs(result)
    ):
        least = result.managed.with_events.least_compensation
        if 1 < least < 1e3:
            said.append(
                f"As entered, the lake collapses if compensation is under {number(least, 2)}."
            )
    return " ".join([*said, verdict.TO_MEASURE[first]])


def warnings(result: FisheryResult) -> list[str]:
    """About the changes under today's rule."""
    scenario, found = result.scenario, list[str]()
    if not result.has_events or not result.outlook.count:
        return found
    if scenario.recruits and not scenario.follows_spawning:
        found.append(
            "Recruits are set as constant, so this lake cannot collapse however few fish spawn. "
            "A real one can."
        )
    if result.managed.with_events.is_swinging:
        found.append("As entered, the lake would not settle, but swing about that level.")
    return [*found, *_overturned(result)]


def _overturned(result: FisheryResult) -> list[str]:
    """Guesses that are not drawn, but would change the answer if they were wrong."""
    outlook, said = result.outlook, []
    found = outlook.course(0)
    share, (subject, values) = outlook.drawn(found.collapses).mean(), _in_question(result, found)
    low, _, high = points(outlook.drawn(values))
    collapses = outlook.checked(found.collapses.astype(float))
    for check, value in outlook.checked(values).items():
        given = caveats.guess(result, check)
        if not given:
            continue
        if share == 1 - collapses[check]:
            said.append(f"If {given}, the lake {'collapses' if collapses[check] else 'lasts'}.")
        elif subject == "when it is back" and not 0.7 * low - 1 <= value <= 1.3 * high + 1:
            when = f"in year {value:.0f}" if np.isfinite(value) else "far later"
            said.append(f"If {given}, it is back {when}.")
        elif subject != "when it is back" and not low - caveats.FAR <= value <= high + caveats.FAR:
            said.append(f"If {given}, biomass ends up {against_today(np.array([value]))}.")
    return [f"Other guesses could change the answer. {' '.join(said)}"] if said else []


def schedule(timed: Timed) -> str:
    if timed.years == 1:
        return f"in year {timed.first_year}"
    often = "every year" if timed.every == 1 else f"once in {timed.every} years"
    until = "for ever" if timed.years is None else f"for {timed.years} years"
    return f"{often} from year {timed.first_year}, {until}"


def described(result: FisheryResult, event: Event) -> str:
    low, high = (size_in_words(end or 0, result.units) for end in (event.shortest, event.longest))
    if event.longest is None or np.isinf(event.longest):
        fish = f"fish from {low}" if event.shortest else "fish"
    else:
        fish = f"fish from {low} up to {high}" if event.shortest else f"fish under {high}"
    today = float(np.exp(-result.scenario.natural_mortality))
    parts = []
    if event.die_off:
        parts.append(f"{per_cent(event.die_off)} of the {fish} die at once")
    if event.survival != 1:
        then = per_cent(min(today * event.survival, 1))
        parts.append(
            f"the {fish} have a natural survival of {then}, against {per_cent(today)} today"
        )
        _, years = result.years_between(event.shortest, event.longest)
        if event.longest and event.longest < result.scenario.growth.linf and years:
            parts[-1] += f", for the {years_text(years)} that they take to grow through"
    if event.young != 1:
        parts.append(f"{number(100 * event.young)}% as many wild young live to be counted")
    if not parts:
        return ""
    when = schedule(event)
    return f"{when[0].upper()}{when[1:]}: {'; '.join(parts)}."


def is_illustration(result: FisheryResult, event: Event) -> bool:
    """Whether any of its numbers is still that of the page's example of the same name."""
    return any(
        getattr(event, key) == getattr(example, key) != getattr(Event(), key)
        for example in illustrations(result)
        for key in ("die_off", "survival", "young")
        if example.name == event.name or example.model_copy(update={"name": event.name}) == event
    )


def listing(result: FisheryResult) -> TextTable:
    """Every change, for the report."""
    named, rows = len(result.scenario.events or []), []
    for index, event in enumerate(result.scenario.all_events()):
        if event.acts:
            name = event_name(event, index) if index < named else "Survival, as set"
            invented = index < named and is_illustration(result, event)
            rows.append(
                [name, described(result, event), "An illustration" if invented else "Entered"]
            )
    return ["Change", "What it does", "Where it came from"], rows
