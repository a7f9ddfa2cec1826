"""What could overturn the verdict, beyond the unknowns that were drawn."""

from contextlib import suppress
from typing import NamedTuple

from fishdash.figures.fishery.ranges import signed
from fishdash.figures.format import listed, number, size_in_words, with_article
from fishdash.figures.management.labels import limit_text, measures_of
from fishdash.model.management.goals import BestYield
from fishdash.pages.fishery import survey
from fishdash.pages.fishery.deciding import what_decides
from fishdash.pages.fishery.sentences import weighs
from fishdash.pages.fishery.verdict import HEADLINED, SLIGHT, UNKNOWNS, finding
from fishdash.pages.management.sentences import limit_found
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.fishery.draws import SMALLER
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.scenario.species import SPECIES

FAR = 0.15
_LONGEST_FISH = 5000
_CHECKS = {
    "spread": "length at age has a spread of {cv:.2g}",
    "release": "{release_mortality:.0%} of released fish die",
    "cheating": "anglers keep {illegal_kept:.0%} of illegal fish",
    "smallest": "anglers catch or keep no fish under {smallest}",
    "smaller": "anglers catch and keep fish as small as {smallest}",
    "maturity": "fish mature a fifth shorter",
    "recruitment": "recruits follow a {curve} curve",
}


class Explanation(NamedTuple):
    """What follows a rule's headline. It is worked out as a whole, so that its parts agree."""

    decides: str
    warnings: list[str]


def explanation(result: FisheryResult, row: int, key: str) -> Explanation:
    """For the rule in a `row`, and the measure whose doubt is to be explained."""
    swings, count, found = result.managed.swings, result.verdict.count, []
    if swings[0]:
        found.append(
            "As entered, today's lake would swing from year to year rather than rest. Check "
            "crowding and recruitment."
        )
    elif swings[row]:
        found.append(
            "As entered, the lake would not settle under this rule, but swing about these levels."
        )
    found += [*stocking_without_size(result, row), *about_the_lakes(result, count)]
    guesses = [*_bag(result, row), *_overturned(result, row)] if count else []
    decides = what_decides(result, row, key, hangs_on_a_guess=bool(guesses)) if count else ""
    return Explanation(decides, [*found, *guesses])


def stocking_without_size(result: FisheryResult, row: int) -> list[str]:
    if result.entered.size_from != "nothing" or not result.managed.arrays.stocked[[0, row]].any():
        return []
    return [
        "The fish stocked are set against 1,000 wild recruits a year. Give the size of your "
        "lake under My lake."
    ]


def about_the_lakes(result: FisheryResult, lasting: int) -> list[str]:
    """What is amiss with the plausible lakes themselves, of which so many could last today."""
    verdict, found = result.verdict, []
    if outside := [
        UNKNOWNS[k]
        for k, (low, high) in verdict.ranges.items()
        if not low - 1e-9 <= verdict.entered[k] <= high + 1e-9
    ]:
        found.append(f"What you entered for {listed(outside)} is outside its plausible range.")
    found += survey.warnings(result)
    if lasting and (dropped := verdict.settings.count - lasting) > verdict.settings.count / 10:
        found.append(
            f"{dropped:,} of the {verdict.settings.count:,} lakes drawn could not last under "
            "today's fishing, and are left out."
        )
    return found


def guess(result: FisheryResult, check: str) -> str:
    """What one of the verdict's checks supposes; empty for those about a trip's catch."""
    values = result.verdict.checks[check]
    curve = "Ricker" if values.get("ricker") else "Beverton-Holt"
    smallest = size_in_words(values.get("vulnerable_length", 0), result.units)
    return _CHECKS.get(check, "").format(curve=curve, smallest=smallest, **values)


def misentered(result: FisheryResult) -> list[str]:
    """Signs of a value in the wrong unit."""
    scenario, found = result.scenario, []
    linf, species = scenario.growth.linf, scenario.species
    trophy = SPECIES[species]["lengths_mm"]["trophy"] if species else _LONGEST_FISH / 2
    if linf > 2 * trophy or linf < 0.8 * scenario.stock_length:
        which = f"for {species}, or " if species else "for a fish, or "
        found.append(
            f"A maximum length of {size_in_words(linf, result.units)} is unlikely {which}"
            "for these size classes. Check its unit."
        )
    if beyond := {end for rule in result.managed.rules for end in rule.limits if end > 2 * linf}:
        found.append(
            f"No fish grows near {size_in_words(max(beyond), result.units)}. Check its unit."
        )
    if tiny := {end for rule in result.managed.rules for end in rule.limits if 0 < end < linf / 15}:
        found.append(
            f"A limit of {size_in_words(min(tiny), result.units)} is tiny. Check its unit."
        )
    if result.is_misweighed:
        found.append(
            f"{weighs(result).removeprefix('So ').capitalize()} Check a, b and their units; "
            "FishBase's are grams and centimetres."
        )
    return found


def _bag(result: FisheryResult, row: int) -> list[str]:
    today, rule = result.managed.rules[0], result.managed.rules[row]
    if rule.bag_limit == today.bag_limit:
        return []
    changes, entered = result.verdict.checked(row, "harvested")
    guessed, catch = result.verdict.guesses_catch, number(result.verdict.lake.legal_catch[0])
    found = []
    if max(abs(changes[key] - entered) for key in ("fewer", "more")) > 2.5 * SLIGHT:
        whose = ", which is only our guess: enter your own" if guessed else ""
        found.append(
            f"The answer hangs on a catch of {catch} legal fish a trip{whose}. "
            "The number kept changes "
            f"by {signed(entered)}, but by {signed(changes['fewer'])} at "
            f"{'a fifth of' if guessed else 'half'} that catch and {signed(changes['more'])} at "
            "double."
        )
    if abs(changes["shared"] - entered) > SLIGHT:
        found.append(
            "Some anglers are taken to release all their fish. If all release a share instead, "
            f"the number kept changes by {signed(changes['shared'])}."
        )
    if guessed and today.bag_limit is None:
        found.append("If your lake has a bag limit today, give it under My lake.")
    return found


def _overturned(result: FisheryResult, row: int) -> list[str]:
    """Checks that reverse a finding, or take it far outside its range."""
    verdict, found = result.verdict, dict[str, str]()
    for key in ("harvested", *HEADLINED):
        spread, (changes, entered) = verdict.spread(row, key), verdict.checked(row, key)
        said = finding(spread)
        for check in _CHECKS:
            change = changes[check]
            reverses = said.way * change < -SLIGHT < said.way * entered
            strays = (
                min(abs(change - entered), max(spread.low - change, change - spread.high)) > FAR
            )
            if reverses or strays or (said.where == "same" and abs(change) > 2.5 * SLIGHT):
                given = guess(result, check)
                moves = f"changes by {signed(change)} rather than {signed(entered)}"
                found.setdefault(check, f"If {given}, {measures_of(result)[key].subject} {moves}.")
    return [f"Other guesses could change the answer. {' '.join(found.values())}"] if found else []


def _if_smaller_fish_are_caught(result: FisheryResult, best: BestYield) -> str:
    """No limit is needed on fish that are never caught, so that advice hangs on which those are."""
    managed, smallest = result.managed, result.managed.rule.vulnerable_length
    if best.keep is None or limit_found(managed.rule, best) is not None or not smallest:
        return ""
    rules = [
        rule.model_copy(update={"vulnerable_length": SMALLER * rule.vulnerable_length})
        for rule in managed.rules
    ]
    changed = result.scenario.to_dict() | result.scenario.with_rules(rules, managed.chosen)
    assumed = (
        f"That assumes that anglers catch no fish under {size_in_words(smallest, result.units)}."
    )
    with suppress(ScenarioError):
        other = result.scenario.check(changed).run().managed
        if isinstance(other.sought, BestYield) and other.sought.keep is not None:
            limit = limit_found(other.rule, other.sought)
            then = with_article(limit_text(limit, result.units)) if limit else "still no limit"
            shorter = size_in_words(SMALLER * smallest, result.units)
            return f"{assumed} If they catch them from {shorter}, the best is {then}."
    return f"{assumed} Check that before you drop a limit."


def best_limit_doubt(result: FisheryResult) -> str:
    managed, verdict = result.managed, result.verdict
    sought = managed.sought
    if isinstance(sought, BestYield) and (smaller := _if_smaller_fish_are_caught(result, sought)):
        return smaller
    if not isinstance(sought, BestYield) and sought.least is None:
        return "To try length limits instead, show that measure on the Rule map."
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
    best = managed.rule.model_copy(update={"keep": getattr(managed.sought, "keep", None)})
    if best.limit_kind == "protected" and best.limits[0] <= best.vulnerable_length:
        return (
            "That slot starts below the smallest fish caught, so it is really a minimum of "
            f"{size_in_words(best.limits[1], result.units)}. Try a minimum instead."
        )
    low, high = (number(end / result.units.mm, 2) for end in (limits.min(), limits.max()))
    span = f"stays near {low}" if low == high else f"runs from about {low} to {high}"
    return (
        f"That is for the lake as entered. In {len(limits)} plausible lakes, the best limit "
        f"{span} {result.units.length}."
    )
