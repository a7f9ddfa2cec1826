"""Would a rule help? The same changes under today's rule and under another, in words."""

import numpy as np

from fishdash.figures.fishery.ranges import signed
from fishdash.figures.format import number, per_cent, size_in_words
from fishdash.figures.management.labels import rule_names
from fishdash.model.numerics import Floats, ratio
from fishdash.pages.events.sentences import changes
from fishdash.pages.fishery import verdict
from fishdash.pages.fishery.course import (
    against_today,
    lasting,
    points,
    share_of_lakes,
    span,
    when_back,
)
from fishdash.pages.management.sentences import TextTable
from fishdash.scenario.fishery.outlook import Course
from fishdash.scenario.fishery.result import FisheryResult

_FEW_LAKES = 0.05
"""A smaller change in the share of the lakes that collapse is not called one."""


def headline(result: FisheryResult, row: int) -> str:
    outlook = result.outlook
    if not outlook.count:
        return verdict.NONE_LAST
    if not result.has_events:
        return "No survival has changed yet. Move a slider or add an event, under Overview."
    return verdict.with_survey_limits(result, _effect(result, row))


def _effect(result: FisheryResult, row: int) -> str:
    outlook = result.outlook
    today = outlook.course(0)
    ruled, name = outlook.course(row, today.excursion), verdict.rule_subject(result, row)
    lost, still_lost = (float(outlook.drawn(each.collapses).mean()) for each in (today, ruled))
    lasts = result.managed.rules[row].years is None
    if lost == still_lost == 1:
        return f"{name} does not save it: the population still collapses in every plausible lake."
    if abs(lost - still_lost) >= _FEW_LAKES:
        return (
            f"{name} {'helps' if still_lost < lost else 'makes it worse'}. The population "
            f"collapses in {share_of_lakes(still_lost)} of the plausible lakes, against "
            f"{share_of_lakes(lost)} under today's rule."
        )
    if lost >= 0.5:
        share = share_of_lakes(still_lost)
        still = f"The population still collapses in {share} of the lakes."
        return f"{name} makes little difference. {still}"
    if today.excursion < 0 and outlook.events.passing.all():
        return f"{name} {_sooner(result, today, ruled)}"
    under_rule, as_now = (against_today(lasting(outlook, today, x.level)) for x in (ruled, today))
    if not lasts:
        return f"{name} changes nothing for good. Once it stops, biomass ends up {as_now}."
    if not (does := _does(lasting(outlook, today, ruled.level - today.level), verdict.SLIGHT)):
        return f"{name} makes little difference. Biomass still ends up {under_rule}."
    return f"{name} {does}. Biomass ends up {under_rule}. Under today's rule it is {as_now}."


def _sooner(result: FisheryResult, today: Course, ruled: Course) -> str:
    outlook = result.outlook
    as_now, under_rule = (lasting(outlook, today, each.back) for each in (today, ruled))
    # A lake that is not seen to come back under either rule says nothing of which is quicker.
    seen = np.isfinite(np.minimum(as_now, under_rule))
    if not seen.any():
        return f"is not enough. Biomass is still back {when_back(outlook, today, 0)}."
    if not (does := _does(as_now[seen] - under_rule[seen], 0.5)):
        return f"makes little difference. Biomass is still back {when_back(outlook, today, 0)}."
    before, after = (points(each)[1] for each in (as_now, under_rule))
    if before == after < np.inf:
        return f"{does}, but little. Typically, biomass is still back in year {after:.0f}."
    if np.isinf(after):
        return f"{does}. Under it, most lakes are not back in the years that were followed."
    was = f"in year {before:.0f}" if np.isfinite(before) else "much later"
    typically = "Typically, biomass" if result.verdict.varied else "Biomass"
    if not after:
        return f"{does}. {typically} stays within 5% of today's, rather than being back {was}."
    return f"{does}. {typically} is back in year {after:.0f}, rather than {was} under today's rule."


def _does(gains: Floats, least: float) -> str:
    """What a rule does, from its gain in each lake; empty if that is under the `least` in most."""
    better, worse = (gains > least).mean(), (gains < -least).mean()
    if better + worse < 0.2:
        return ""
    if min(better, worse) > 0.05:
        return "could help or harm"
    if max(better, worse) < 0.8:
        return f"{'helps' if better > worse else 'harms'} in {max(better, worse):.0%} of the lakes"
    return "helps" if better > worse else "makes it worse"


def _yield_against_todays_rule(result: FisheryResult, row: int) -> Floats:
    """In all, over the years shown; for the plausible lakes that yield anything today."""
    outlook = result.outlook
    ruled, today = (
        outlook.drawn(outlook.under(each).by_year["yield"])[:, : result.years_shown].sum(axis=1)
        for each in (row, 0)
    )
    shares = ratio(ruled, today)
    return shares[np.isfinite(shares)]


def cost(result: FisheryResult, row: int) -> str:
    """What anglers give up or gain by the rule, since more fish in the lake is only half of it."""
    if not result.has_events or not len(shares := _yield_against_todays_rule(result, row)):
        return ""
    low, _, high = points(shares)
    if max(1 - low, high - 1) < verdict.SLIGHT:
        amount = "about the same weight of fish as"
    elif high <= 1 or low >= 1:
        way, sign = ("less", -1) if high <= 1 else ("more", 1)
        amount = f"{span(np.maximum(sign * (shares - 1), 0))} {way} weight of fish than"
    else:
        amount = f"between {1 - low:.0%} less and {high - 1:.0%} more weight of fish than"
    return (
        f"With {changes(result)}, up to year {result.years_shown - 1}, anglers take home {amount} "
        "under today's rule."
    )


def stocking(result: FisheryResult, row: int) -> str:
    """What is stocked must live to be counted, which few fry or fingerlings do."""
    scenario = result.scenario
    if (extra := result.managed.rules[row].stocked - scenario.baseline.stocked) <= 0:
        return ""
    share = per_cent(extra / (scenario.recruits + scenario.baseline.stocked))
    length = size_in_words(result.recruit_length, result.units, 2)
    return (
        f"It adds {number(extra)} fish a year that live to age {scenario.recruit_age} ({length}), "
        f"or {share} of today's recruits. That takes many times as many fingerlings."
    )


def example(result: FisheryResult) -> str:
    """The page needs a rule to show, and the user may not have chosen it."""
    _, rule, *others = result.managed.rules
    if others or rule.name or rule.scheduled or rule.keep != [[result.scenario.large, None]]:
        return ""
    return "That limit is a first example. Change it, or try a closure."


def comparison(result: FisheryResult) -> TextTable:
    """A row for each rule."""
    outlook, rows = result.outlook, []
    heads = ["Rule", "Biomass ends up", "Collapses in", f"Yield to year {result.years_shown - 1}"]
    if not outlook.count:
        return heads, []
    excursion, names = outlook.course(0).excursion, rule_names(result)
    followed = min(outlook.under(row).last_year for row in range(len(names))) if excursion else 0
    for row, name in enumerate(names):
        found, shares = outlook.course(row, excursion), _yield_against_todays_rule(result, row)
        cells = [
            _changes(lasting(outlook, found, found.level)),
            f"{share_of_lakes(float(outlook.drawn(found.collapses).mean()))} of the lakes",
            _changes(shares) if row else "–",
        ]
        if excursion and not outlook.events.passing.all():
            cells.insert(0, _changes(outlook.drawn(found.extreme)))
        elif excursion:
            back = _years(lasting(outlook, found, found.back), followed)
            cells[:0] = [_changes(outlook.drawn(found.extreme)), back]
        rows.append([name, *cells])
    if excursion:
        heads[1:1] = ["Highest biomass" if excursion > 0 else "Lowest biomass"]
    if excursion and outlook.events.passing.all():
        heads.insert(2, "Back in year")
    return heads, rows


NOTES = (
    "Each range holds nine in ten of the plausible lakes. Biomass is against today's, and where it "
    "ends up is for the lakes that do not collapse. Yield is the total over those years, against "
    "today's rule with the same changes to survival."
)


def _changes(shares: Floats) -> str:
    if not len(shares):
        return "–"
    low, _, high = (signed(each - 1) for each in points(shares))
    if low == high:
        return "no change" if low == signed(0) else low
    return f"{low} to {high}"


def _years(years: Floats, last: int) -> str:
    if not len(years):
        return "Never"
    low, _, high = (f"{each:.0f}" if each < np.inf else f"over {last}" for each in points(years))
    return (low if low == high else f"{low} to {high}").capitalize()
