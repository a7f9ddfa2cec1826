"""The verdict in plain words: what holds in the plausible lakes, and what it hangs on."""

import math
from typing import NamedTuple

from fishdash.figures.fishery.ranges import signed, spread_text
from fishdash.figures.fishery.unknowns import in_users_terms
from fishdash.figures.format import listed, number, per_cent, with_article
from fishdash.figures.management.labels import limit_text, rule_names
from fishdash.model.outcomes import Outcome
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.scenario.fishery.verdict import Spread

SLIGHT = 0.02
"""A change smaller than this is called none."""

UNKNOWNS = {
    "natural_mortality": "natural mortality",
    "capture_rate": "today's capture rate",
    "compensation": "compensation",
    "crowding": "crowding",
}
_TO_MEASURE = {
    "natural_mortality": (
        "To learn natural mortality, tag fish, or age the sizes that are protected."
    ),
    "capture_rate": "To learn the capture rate, tag fish or survey the anglers.",
    "compensation": "To learn compensation, follow spawners and year classes for many years.",
    "crowding": "To learn crowding, compare growth in years of many fish and of few.",
}
_SUBJECTS = {
    "yield": "yield",
    "harvested": "the number kept",
    "psd": "PSD",
    "fish": "the number of fish",
    "biomass": "biomass",
    "caught": "the catch",
    "caught_large": "the catch of large fish",
    "mean_length": "the length of the fish kept",
    "psd_p": "PSD-P",
}
_HEADLINED = "yield", "harvested", "psd", "fish"
_CHECKS = {
    "spread": "length at age has a spread of {cv:.2g}",
    "release": "{release_mortality:.0%} of released fish die",
    "cheating": "anglers keep {illegal_kept:.0%} of illegal fish",
    "maturity": "fish mature a fifth shorter",
    "recruitment": "recruits follow a {curve} curve",
    "fewer": "a trip catches half as many legal fish",
    "more": "a trip catches twice as many legal fish",
}
_FRACTIONS = {
    0.1: "a tenth",
    0.2: "a fifth",
    0.25: "a quarter",
    1 / 3: "a third",
    2 / 3: "two thirds",
    0.75: "three quarters",
}


class Finding(NamedTuple):
    """`way` is 1 for a rise and −1 for a fall, `where` it holds; or 0 if it is "same" or "open"."""

    way: int
    where: str

    @property
    def is_firm(self) -> bool:
        return self.where.endswith("every")


def finding(spread: Spread) -> Finding:
    if math.isnan(spread.middle):
        return Finding(0, "undefined")
    if max(-spread.low, spread.high) < SLIGHT:
        return Finding(0, "same")
    way, share = (1, spread.up) if spread.up >= spread.down else (-1, spread.down)
    for least, where in ((1, "every"), (0.95, "nearly every"), (0.8, "most")):
        if share >= least:
            return Finding(way, where)
    return Finding(0, "open")


def headline(result: FisheryResult, row: int) -> str:
    verdict, rule = result.verdict, result.managed.rules[row]
    if not verdict.count:
        return "None of the plausible lakes could last under today's fishing. Widen their ranges."
    name = _name(result, row)
    if rule.years:
        name = f"By its end, {name[0].lower()}{name[1:]}"
    if (dying := verdict.dying_out(row)) == 1:
        return f"{name} leaves no fish {_where(result, 'every')}: they die out."
    lost = f"The fish die out in {per_cent(dying)} of them." if dying else ""
    parts = [f"{name} {_lake(result, row)}.", lost, _kept(result, row), _yield(result, row)]
    return " ".join(filter(None, parts))


def _name(result: FisheryResult, row: int) -> str:
    name, rule = rule_names(result)[row], result.managed.rules[row]
    if name != limit_text(rule, result.units) or not rule.limits:
        return f"“{name}”"
    return with_article(name).capitalize().replace("\u00a0in ", "-inch ")


def _where(result: FisheryResult, where: str) -> str:
    if not result.verdict.varied:
        return "in the lake as entered"
    return f"in {where} plausible lake" + "s" * (where == "most")


def _lake(result: FisheryResult, row: int) -> str:
    count, size = (finding(result.verdict.spread(row, key)) for key in ("fish", "psd"))
    more, bigger = ("", "more", "fewer")[count.way], ("", "bigger", "smaller")[size.way]
    unsure = {
        "same": "hardly changes",
        "open": "could go either way",
        "undefined": "cannot be judged",
    }
    if count.way and size.way:
        joined = "and" if count.way == size.way else "but"
        if count.where == size.where:
            return f"leaves {more} {joined} {bigger} fish {_where(result, count.where)}"
        also = size.where.replace("every", "all")
        return f"leaves {more} fish {_where(result, count.where)}, {joined} {bigger} ones in {also}"
    if count.way:
        return f"leaves {more} fish {_where(result, count.where)}; their size {unsure[size.where]}"
    if size.way:
        return (
            f"leaves {bigger} fish {_where(result, size.where)}; their number {unsure[count.where]}"
        )
    if count.where == size.where == "same":
        return "hardly changes the number or size of the fish"
    return (
        f"has no clear effect: the number of fish {unsure[count.where]}, and their size "
        f"{unsure[size.where]}"
    )


def _kept(result: FisheryResult, row: int) -> str:
    spread = result.verdict.spread(row, "harvested")
    found = finding(spread)
    if spread.high == -1 or not result.managed.measures["harvested"][[0, row]].any():
        return "Anglers keep no fish."
    if math.isinf(spread.middle):
        return "Anglers keep fish, where today they keep none."
    if not found.way:
        return (
            "Anglers keep about as many."
            if found.where == "same"
            else "Anglers could keep more or fewer."
        )
    word = "more" if found.way > 0 else "fewer"
    if not found.is_firm:
        return f"Anglers probably keep {word}."
    if found.where != "every":
        return f"Anglers nearly always keep {word}, by {_amount(spread)}."
    if spread.high - spread.low <= 0.2:
        for fraction, words in _FRACTIONS.items():
            if abs(abs(spread.middle) - fraction) < 0.1 * min(fraction, 0.35):
                return f"Anglers keep about {words} {word}."
    return f"Anglers keep {_amount(spread)} {word}."


def _yield(result: FisheryResult, row: int) -> str:
    spread = result.verdict.spread(row, "yield")
    found = finding(spread)
    if (
        spread.high == -1
        or math.isinf(spread.middle)
        or not result.managed.measures["yield"][[0, row]].any()
    ):
        return ""
    if not found.way:
        return "Yield hardly changes." if found.where == "same" else "Yield could go either way."
    verb = "rises" if found.way > 0 else "falls"
    if not found.is_firm:
        return f"Yield probably {verb}."
    return f"Yield {'nearly always ' * (found.where != 'every')}{verb} by {_amount(spread)}."


def _amount(spread: Spread) -> str:
    """The size of a change that has one direction."""
    if math.isinf(spread.high):
        return f"at least {signed(spread.low)[1:]}"
    way = math.copysign(1, spread.middle)
    least, most = sorted(round(100 * max(way * end, 0)) for end in (spread.low, spread.high))
    if most - least <= 2:
        return f"about {abs(round(100 * spread.middle)):,}%"
    return f"{least:,}% to {most:,}%" if least else f"up to {most:,}%"


def in_doubt(result: FisheryResult, row: int) -> str:
    """The first measure of the headline whose direction is not firm, or else yield."""
    found = {key: finding(result.verdict.spread(row, key)).where for key in _HEADLINED}
    return next((key for key in found if found[key] in ("open", "most")), "yield")


def what_decides(result: FisheryResult, row: int, key: str) -> str:
    verdict, subject = result.verdict, _SUBJECTS[key]
    found = finding(verdict.spread(row, key))
    if not verdict.varied:
        return "No unknown has a range, so this is for one lake only. See What decides it."
    influences = verdict.influences(row, key)
    first = next(iter(influences))
    if found.where in ("same", "undefined") or not influences[first]:
        return f"No unknown makes much difference to {subject}." * (found.where != "undefined")
    name, span = UNKNOWNS[first], spread_text(result, row, key)
    if found.where == "every":
        return (
            f"The change in {subject} is {span} in nine lakes out of ten, and hangs most on {name}."
        )
    turns = [
        (UNKNOWNS[unknown], f"{'under' if turn[1] else 'over'} {value_text(unknown, turn[0])}")
        for unknown in influences
        if (turn := verdict.turning_point(row, key, unknown))
    ]
    entered = signed(verdict.checked(row, key)[1])
    ways = (
        "With the rest as entered, it rises only if {} is {}.",
        "Changing only {}, it rises if that is {}.",
    )
    found_ways = [way.format(*turn) for way, turn in zip(ways, turns, strict=False)]
    turning = (
        " ".join(found_ways) or f"As entered it is {entered}, and no one unknown alone turns that."
    )
    return (
        f"{name.capitalize()} does most to decide {subject} ({span}). {turning} "
        f"{_TO_MEASURE[first]}"
    )


def value_text(unknown: str, value: float) -> str:
    unit = {"natural_mortality": "% a year", "capture_rate": "%"}.get(unknown, "")
    return number(in_users_terms(unknown, value), 2) + unit


def warnings(result: FisheryResult, row: int) -> list[str]:
    """What could overturn the headline, beyond the unknowns that were drawn."""
    verdict, outcomes, found = result.verdict, result.managed.outcomes, []
    if outcomes[0] == Outcome.CYCLES:
        found.append(
            "As entered, today's lake would swing from year to year rather than rest. Check "
            "crowding and recruitment."
        )
    elif outcomes[row] == Outcome.CYCLES:
        found.append(
            "As entered, the lake would not settle under this rule, but swing about these levels."
        )
    if outside := [
        UNKNOWNS[k]
        for k, (low, high) in verdict.ranges.items()
        if not low - 1e-9 <= verdict.entered[k] <= high + 1e-9
    ]:
        found.append(f"What you entered for {listed(outside)} is outside its plausible range.")
    if not verdict.count:
        return found
    if (dropped := verdict.settings.count - verdict.count) > verdict.settings.count / 10:
        found.append(
            f"{dropped:,} of the {verdict.settings.count:,} lakes drawn could not last under "
            "today's fishing, and are left out."
        )
    if result.managed.rules[row].bag_limit != result.managed.rules[0].bag_limit:
        changes, entered = verdict.checked(row, "harvested")
        found.append(
            f"The bag limit's effect hangs on a catch of {number(verdict.lake.legal_catch[0])} "
            f"legal fish a trip: the number kept changes by {signed(entered)}, but by "
            f"{signed(changes['fewer'])} at half that catch and {signed(changes['more'])} at "
            "double."
        )
    return found + _overturned(result, row)


def _overturned(result: FisheryResult, row: int) -> list[str]:
    verdict, found = result.verdict, dict[str, str]()
    for key in _HEADLINED:
        said, (changes, entered) = finding(verdict.spread(row, key)), verdict.checked(row, key)
        for check, change in changes.items():
            reverses = said.way * change < -SLIGHT < said.way * entered
            if reverses or (said.where == "same" and abs(change) > 2.5 * SLIGHT):
                values = verdict.checks[check]
                curve = "Ricker" if values.get("ricker") else "Beverton-Holt"
                found.setdefault(
                    check,
                    f"If {_CHECKS[check].format(curve=curve, **values)}, {_SUBJECTS[key]} changes "
                    f"by {signed(change)} instead.",
                )
    return list(found.values())


def best_limit_doubt(result: FisheryResult) -> str:
    managed, verdict = result.managed, result.verdict
    if managed.goal.target != "yield" or not verdict.varied:
        return "This is for the lake as entered. Apply it to see the verdict over plausible lakes."
    if managed.goal.any_rate:
        return "This is for the lake as entered, and needs a way to set how hard anglers fish."
    today = managed.model.today
    limits = verdict.best_limits(
        managed.chosen, managed.rule.keep_at, today.large, managed.goal.spr_floor
    )
    if not limits.size:
        return ""
    low, high = (number(end / result.units.mm, 2) for end in (limits.min(), limits.max()))
    span = f"stays near {low}" if low == high else f"runs from about {low} to {high}"
    return (
        f"That is for the lake as entered. In {len(limits)} plausible lakes, the best limit "
        f"{span} {result.units.length}."
    )
