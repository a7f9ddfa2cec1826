"""What could overturn the verdict, beyond the unknowns that were drawn."""

from fishdash.figures.fishery.ranges import ranged, signed
from fishdash.figures.format import listed, number, per_cent, size
from fishdash.figures.management.labels import measures_of
from fishdash.model.outcomes import Outcome
from fishdash.pages.fishery import survey
from fishdash.pages.fishery.sentences import weighs
from fishdash.pages.fishery.verdict import HEADLINED, SLIGHT, SUBJECTS, UNKNOWNS, finding
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.scenario.species import SPECIES

_FAR = 0.15
_LONGEST_FISH = 5000
_CHECKS = {
    "spread": "length at age has a spread of {cv:.2g}",
    "release": "{release_mortality:.0%} of released fish die",
    "cheating": "anglers keep {illegal_kept:.0%} of illegal fish",
    "smallest": "anglers catch or keep no fish under {smallest}",
    "maturity": "fish mature a fifth shorter",
    "recruitment": "recruits follow a {curve} curve",
}


def warnings(result: FisheryResult, row: int) -> list[str]:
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
    if result.entered.size_from == "nothing" and any(
        result.managed.rules[k].stocked for k in (0, row)
    ):
        found.append(
            "The fish stocked are set against 1,000 wild recruits a year. Give the size of your "
            "lake under My lake."
        )
    found += survey.warnings(result)
    if not verdict.count:
        return found
    if (dropped := verdict.settings.count - verdict.count) > verdict.settings.count / 10:
        found.append(
            f"{dropped:,} of the {verdict.settings.count:,} lakes drawn could not last under "
            "today's fishing, and are left out."
        )
    return [*found, *_bag(result, row), *_largest(result, row), *_overturned(result, row)]


def misentered(result: FisheryResult) -> list[str]:
    """Signs of a value in the wrong unit."""
    scenario, found = result.scenario, []
    linf, species = scenario.growth.linf, scenario.species
    trophy = SPECIES[species]["lengths_mm"]["trophy"] if species else _LONGEST_FISH / 2
    if linf > 2 * trophy or linf < 0.8 * scenario.stock_length:
        which = f"for {species}, or " if species else "for a fish, or "
        found.append(
            f"A maximum length of {size(linf, result.units)} is unlikely {which}for these size "
            "classes. Check its unit."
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
    catch = number(result.verdict.lake.legal_catch[0])
    found = [
        f"The bag limit differs from today's, so the answer hangs on a catch of {catch} legal "
        f"fish a trip. The number kept changes by {signed(entered)}, but by "
        f"{signed(changes['fewer'])} at half that catch and {signed(changes['more'])} at double."
    ]
    shared = (
        "That assumes that some anglers release all their fish. If all release a share, it is "
        f"{signed(changes['shared'])}."
    )
    return found + [shared] * (abs(changes["shared"] - entered) > SLIGHT)


def _largest(result: FisheryResult, row: int) -> list[str]:
    """PSD can rise while crowding takes away the largest fish."""
    verdict, named = result.verdict, measures_of(result)
    if finding(verdict.spread(row, "psd")).way > 0:
        for key in sorted({"psd_p", "psd_m"} & set(ranged(result)), reverse=True):
            if finding(spread := verdict.spread(row, key)).way < 0:
                return [
                    f"The largest fish become a smaller share: {named[key].name} falls in "
                    f"{per_cent(spread.down)} of the lakes."
                ]
    return []


def _overturned(result: FisheryResult, row: int) -> list[str]:
    """Checks that reverse a finding, or take it far outside its range."""
    verdict, found = result.verdict, dict[str, str]()
    for key in ("harvested", *HEADLINED):
        spread, (changes, entered) = verdict.spread(row, key), verdict.checked(row, key)
        said = finding(spread)
        for check, words in _CHECKS.items():
            change, values = changes[check], verdict.checks[check]
            reverses = said.way * change < -SLIGHT < said.way * entered
            strays = (
                min(abs(change - entered), max(spread.low - change, change - spread.high)) > _FAR
            )
            if reverses or strays or (said.where == "same" and abs(change) > 2.5 * SLIGHT):
                curve = "Ricker" if values.get("ricker") else "Beverton-Holt"
                smallest = size(values.get("vulnerable_length", 0), result.units)
                given = words.format(curve=curve, smallest=smallest, **values)
                found.setdefault(check, f"If {given}, {SUBJECTS[key]} {_moves(change)}.")
    return [f"Other guesses could change the answer. {' '.join(found.values())}"] * bool(found)


def _moves(change: float) -> str:
    if abs(change) < 0.005:
        return "does not change"
    return f"{'rises' if change > 0 else 'falls'} by {signed(change)[1:]}"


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
    best = managed.rule.model_copy(update={"keep": getattr(managed.sought, "keep", None)})
    if best.limit_kind == "protected" and best.limits[0] <= best.vulnerable_length:
        return (
            "That slot starts below the smallest fish caught, so it is really a minimum of "
            f"{size(best.limits[1], result.units)}. Try a minimum instead."
        )
    low, high = (number(end / result.units.mm, 2) for end in (limits.min(), limits.max()))
    span = f"stays near {low}" if low == high else f"runs from about {low} to {high}"
    return (
        f"That is for the lake as entered. In {len(limits)} plausible lakes, the best limit "
        f"{span} {result.units.length}."
    )
