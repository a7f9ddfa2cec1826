"""The verdict in plain words: what holds in the plausible lakes, and what it hangs on."""

import math
from typing import NamedTuple

from fishdash.figures.fishery.ranges import ranged, signed, spread_text
from fishdash.figures.fishery.unknowns import in_users_terms
from fishdash.figures.format import number, per_cent, size_in_words, with_article
from fishdash.figures.management.labels import limit_text, measures_of, rule_names
from fishdash.model.fishery.plausible import Spread
from fishdash.pages.fishery import course, survey
from fishdash.scenario.fishery.result import FisheryResult

SLIGHT = 0.02
"""A change smaller than this is called none."""
SMALL = 0.05

UNKNOWNS = {
    "natural_mortality": "natural mortality",
    "capture_rate": "today's capture rate",
    "compensation": "compensation",
    "crowding": "crowding",
    "growth": "growth",
    "gear": "the gear's catch of the largest fish",
    "ageing": "the share of rings missed in ageing",
    "sampling": "sampling error",
}
TO_MEASURE = {
    "natural_mortality": (
        "To learn natural mortality, tag fish, or age the sizes that are protected."
    ),
    "capture_rate": "To learn the capture rate, tag fish or survey the anglers.",
    "compensation": "To learn compensation, follow spawners and year classes for many years.",
    "crowding": "To learn crowding, compare growth in years of many fish and of few.",
    "growth": "To learn growth, age more fish, and all of the largest.",
    "gear": "To learn which sizes the gear misses, mark fish or use a second gear.",
    "ageing": "To learn true ages, read otoliths.",
    "sampling": "To leave less to luck, age more fish, and pool the surveys of several years.",
}
NONE_LAST = "None of the plausible lakes could last under today's fishing. Widen their ranges."
HEADLINED = "yield", "harvested", "psd", "fish"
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

    @property
    def nearly(self) -> str:
        return "" if self.where == "every" else "nearly always "

    @property
    def hedge(self) -> str:
        return "possibly" if self.where == "some" else "probably"


def finding(spread: Spread) -> Finding:
    if math.isnan(spread.middle):
        return Finding(0, "undefined")
    if max(-spread.low, spread.high) < SLIGHT:
        return Finding(0, "same")
    way, share = (1, spread.up) if spread.up >= spread.down else (-1, spread.down)
    for least, where in ((1, "every"), (0.95, "nearly every"), (0.8, "most")):
        if share >= least:
            return Finding(way, where)
    # In a lake with no fishing, a limit changes nothing.
    if min(spread.up, spread.down) < 0.05 * share:
        return Finding(way, "most" if share > 0.5 else "some")
    return Finding(0, "open")


def headline(result: FisheryResult, row: int) -> str:
    said = _effect(result, row)
    return with_survey_limits(result, said) if result.verdict.count else said


def with_survey_limits(result: FisheryResult, said: str, *, needs_fishing: bool = True) -> str:
    """A survey's limits come first, since a phone shows nothing else with the headline."""
    scenario = result.scenario
    if not scenario.survey:
        return said
    if needs_fishing and survey.is_fishing_assumed(scenario):
        said = f"If the lake is fished, {said[0].lower()}{said[1:]}"
    return f"The survey is in doubt. {said}" if scenario.survey.grave else said


def _effect(result: FisheryResult, row: int) -> str:
    verdict, rule = result.verdict, result.managed.rules[row]
    if not verdict.count:
        return NONE_LAST
    name = rule_subject(result, row)
    if rule.years:
        return _while_it_lasts(result, row)
    if (dying := verdict.dying_out(row)) == 1:
        return f"{name} leaves no fish {in_lakes(result, 'every')}: they die out."
    if dying >= 0.5:
        return f"{name} leaves no fish in {per_cent(dying)} of the plausible lakes: they die out."
    lost = f"The fish die out in {per_cent(dying)} of them." if dying else ""
    parts = [f"{name} {_lake(result, row)}.", lost, _kept(result, row), _yield(result, row)]
    return " ".join(filter(None, parts))


def _while_it_lasts(result: FisheryResult, row: int) -> str:
    """A rule that stops has no long run of its own, so its dip or peak and the return are told."""
    outlook, name = result.rule_outlook, f"“{rule_names(result)[row]}”"
    found = outlook.course(row)
    if dying := float(outlook.drawn(found.collapses).mean()):
        return f"Under {name}, the fish die out in {per_cent(dying)} of the plausible lakes."
    if not found.excursion:
        return f"Under {name}, biomass stays near today's."
    change, back = course.excursion(outlook, found), course.back(outlook, found, row)
    return f"Under {name}, biomass {change}. {back}"


def at_its_end(result: FisheryResult, row: int) -> str:
    """For a rule that stops, whose headline leaves out the catch."""
    catch = " ".join(filter(None, [_kept(result, row), _yield(result, row)]))
    return f"In the rule's last year: {catch[0].lower()}{catch[1:]}"


def rule_subject(result: FisheryResult, row: int) -> str:
    """The rule, at the start of a sentence."""
    name, rule = rule_names(result)[row], result.managed.rules[row]
    if name != limit_text(rule, result.units) or not rule.limits:
        return f"“{name}”"
    return with_article(name).capitalize().replace("\u00a0in ", "-inch ")


def in_lakes(result: FisheryResult, where: str) -> str:
    if not result.verdict.varied:
        return "in the lake as entered"
    return f"in {where} plausible {'lakes' if where in ('most', 'some') else 'lake'}"


def _lake(result: FisheryResult, row: int) -> str:
    count, size = (finding(result.verdict.spread(row, key)) for key in ("fish", "psd"))
    more = _comparative(result.verdict.spread(row, "fish"), "more", "fewer")
    bigger = _comparative(result.verdict.spread(row, "psd"), "bigger", "smaller")
    if larger := _disagreeing_class(result, row):
        fish = f"leaves {more} fish {in_lakes(result, count.where)}"
        if not count.way:
            fish = (
                "leaves about as many fish"
                if count.where == "same"
                else "could leave more fish or fewer"
            )
        return f"{fish}, with {_both_sizes(result, row, larger)}"
    if more.startswith("slightly") and count.where == size.where and count.way == size.way:
        bigger = bigger.removeprefix("slightly ")
    unsure = {
        "same": "hardly changes",
        "open": "could go either way",
        "undefined": "cannot be judged",
    }
    if count.way and size.way:
        joined = "and" if count.way == size.way else "but"
        if count.where == size.where:
            return f"leaves {more} {joined} {bigger} fish {in_lakes(result, count.where)}"
        also = size.where.replace("every", "all")
        return (
            f"leaves {more} fish {in_lakes(result, count.where)}, {joined} {bigger} ones in {also}"
        )
    if count.way:
        return (
            f"leaves {more} fish {in_lakes(result, count.where)}; their size {unsure[size.where]}"
        )
    if size.way:
        where = in_lakes(result, size.where)
        return f"leaves {bigger} fish {where}; their number {unsure[count.where]}"
    if count.where == size.where == "same":
        return "hardly changes the number or size of the fish"
    return (
        f"has no clear effect: the number of fish {unsure[count.where]}, and their size "
        f"{unsure[size.where]}"
    )


def _disagreeing_class(result: FisheryResult, row: int) -> str:
    """The key of a larger size class that moves against PSD; empty if none does.

    PSD can rise while crowding takes away the largest fish, and then "bigger" would mislead.
    """
    size = finding(result.verdict.spread(row, "psd"))
    for key in () if size.where in ("open", "undefined") else ("psd_m", "psd_p"):
        middle = result.verdict.spread(row, key).middle if key in ranged(result) else 0
        if abs(middle) > SMALL and middle * size.way <= 0:
            return key
    return ""


def _both_sizes(result: FisheryResult, row: int, key: str) -> str:
    scenario, (size, large) = result.scenario, (result.verdict.spread(row, k) for k in ("psd", key))
    length = scenario.memorable_length if key == "psd_m" else scenario.preferred_length
    first = ("the same", "a larger", "a smaller")[finding(size).way]
    hedge = "" if finding(large).is_firm else "probably "
    return (
        f"{first} share over {size_in_words(scenario.quality_length, result.units)} but {hedge}a "
        f"{'larger' if large.middle > 0 else 'smaller'} share over "
        f"{size_in_words(length or 0, result.units)}"
    )


def sizes_disagree(result: FisheryResult, row: int) -> str:
    if not (result.verdict.count and (key := _disagreeing_class(result, row))):
        return ""
    psd, large = (spread_text(result, row, each) for each in ("psd", key))
    return (
        f"The sizes disagree: PSD changes by {psd}, and {measures_of(result)[key].name} by {large}."
    )


def _comparative(spread: Spread, up: str, down: str) -> str:
    word = up if finding(spread).way > 0 else down
    return f"slightly {word}" if abs(spread.middle) < SMALL else word


def _kept(result: FisheryResult, row: int) -> str:
    spread = result.verdict.spread(row, "harvested")
    found = finding(spread)
    if spread.high == -1 or not result.managed.measures["harvested"][[0, row]].any():
        return "Anglers keep no fish."
    if spread.high < -0.98:
        return "Anglers keep next to no fish."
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
        return f"Anglers {found.hedge} keep {word}."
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
    if found.where == "same":
        return "Yield hardly changes."
    if not found.way:
        little = max(-spread.low, spread.high) < SMALL
        return f"Yield could go either way{', but only a little' if little else ''}."
    verb = "rises" if found.way > 0 else "falls"
    if not found.is_firm:
        return f"Yield {found.hedge} {verb}."
    return f"Yield {found.nearly}{verb} by {_amount(spread)}."


def _amount(spread: Spread) -> str:
    """The size of a change that has one direction."""
    if math.isinf(spread.high):
        return f"at least {signed(spread.low)[1:]}"
    way = math.copysign(1, spread.middle)
    least, most = sorted(round(100 * max(way * end, 0)) for end in (spread.low, spread.high))
    if way < 0 and least == 100 and spread.high > -1:
        return "over 99%"
    if most - least <= 2:
        return f"about {abs(round(100 * spread.middle)):,}%"
    return f"{least:,}% to {most:,}%" if least else f"up to {most:,}%"


def in_doubt(result: FisheryResult, row: int) -> str:
    """The first measure of the headline whose direction is not firm, or else yield.

    Where a rule leaves no yield in any lake, as a closure does, it is biomass.
    """
    found = {key: finding(result.verdict.spread(row, key)).where for key in HEADLINED}
    usual = "biomass" if result.verdict.spread(row, "yield").high == -1 else "yield"
    return next((key for key in found if found[key] in ("open", "most", "some")), usual)


def large_fish(result: FisheryResult, row: int) -> str:
    spread = result.verdict.spread(row, "caught_large")
    over = size_in_words(result.scenario.large, result.units)
    found = finding(spread)
    if (
        not result.managed.measures["caught_large"][0]
        or found.where == "undefined"
        or spread.high == -1
    ):
        return ""
    if found.is_firm:
        return (
            f"Anglers {found.nearly}catch {_amount(spread)} "
            f"{'more' if found.way > 0 else 'fewer'} fish over "
            f"{over}."
        )
    how = {"same": "hardly changes", "open": "could go either way"}.get(found.where)
    return (
        f"The catch of fish over {over} "
        f"{how or found.hedge + (' rises' if found.way > 0 else ' falls')}."
    )


def side_by_side(result: FisheryResult) -> str:
    """Which of several rules is best for each of two things that managers want."""
    verdict, names, today = result.verdict, rule_names(result), result.managed.measures
    if len(names) < 3 or not verdict.count or any(rule.years for rule in result.managed.rules):
        return ""
    over = f"catch of fish over {size_in_words(result.scenario.large, result.units)}"
    parts = []
    for key, what in (("caught_large", over), ("yield", "yield")):
        row, share = verdict.best_rule(key)
        where = f"In {per_cent(share)} of the plausible lakes" if verdict.varied else "As entered"
        if today[key][0]:
            parts.append(f"{where}, “{names[row]}” gives the largest {what}.")
    return " ".join(parts)


def value_text(result: FisheryResult, unknown: str, value: float) -> str:
    if unknown == "growth":
        return f"an L∞ of {size_in_words(value, result.units)}"
    if unknown == "sampling":
        return f"a capture rate of {per_cent(value)}"
    unit = {"natural_mortality": "% a year", "compensation": "", "crowding": ""}.get(unknown, "%")
    return number(float(in_users_terms(result, unknown, value)), 2) + unit
