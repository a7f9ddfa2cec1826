"""Which unknown decides the verdict, and what measuring it would do."""

import math

from fishdash.figures.fishery.ranges import signed, spread_text
from fishdash.figures.management.labels import measures_of
from fishdash.pages.fishery.verdict import (
    HEADLINED,
    SMALL,
    TO_MEASURE,
    UNKNOWNS,
    finding,
    in_lakes,
    value_text,
)
from fishdash.scenario.fishery.result import FisheryResult

STUDIES = {
    "tagging": "a study of 150 tags",
    "natural_mortality": "knowing natural mortality",
    "gear": "knowing what the gear misses",
    "ageing": "ageing by otoliths",
    "sampling": "four times the fish and years",
    "growth": "ageing more fish",
    "compensation": "years of counting spawners and recruits",
    "crowding": "growth records from crowded and sparse years",
}
WORTHWHILE = 0.1
"""A study that takes less than this share off a range is not worth naming."""
_AGREEING = 0.8


def what_decides(result: FisheryResult, row: int, key: str, *, hangs_on_a_guess: bool) -> str:
    """The chart of the unknowns has the same `influences`, in the same order."""
    verdict, subject = result.verdict, measures_of(result)[key].subject
    spread = verdict.spread(row, key)
    found = finding(spread)
    if not verdict.varied:
        return "No unknown has a range, so this is for one lake only. See What decides it."
    influences = verdict.influences(row, key)
    first = next(iter(influences))
    if found.where == "undefined" or spread.high == -1:
        return ""
    if (
        found.where == "same"
        or not influences[first]
        or (found.where == "every" and spread.high - spread.low < SMALL)
    ):
        return "" if hangs_on_a_guess else f"No unknown makes much difference to {subject}."
    name, span = UNKNOWNS[first], spread_text(result, row, key)
    advice = TO_MEASURE[first]
    if result.scenario.survey:
        is_open = found.where in ("open", "some")
        advice = _narrowing(result, row, key, first, is_open=is_open) or advice
    if found.where == "every":
        return (
            f"{name.capitalize()} does most to decide how far {subject} changes ({span}). {advice}"
        )
    turns = [
        (
            UNKNOWNS[unknown],
            f"{'under' if turn[1] else 'over'} {value_text(result, unknown, turn[0])}",
        )
        for unknown in influences
        if (turn := verdict.turning_point(row, key, unknown))
    ]
    entered = verdict.checked(row, key)[1]
    as_entered = f"As entered it is {signed(entered)}. " if math.isfinite(entered) else ""
    ways: tuple[str, ...] = (
        "With the rest as entered, it rises only if {} is {}.",
        "Changing only {}, it rises if that is {}.",
    )
    if turns and turns[0][0] != name:
        ways = ways[1:]
    found_ways = [way.format(*turn) for way, turn in zip(ways, turns, strict=False)]
    turning = " ".join(found_ways) or f"{as_entered}No single unknown reverses that."
    decides = f"{name.capitalize()} does most to decide {subject} ({span})."
    if result.scenario.survey:
        more = _what_holds(result, row) or next(iter(found_ways), "")
        return f"{decides} {advice} {more}".strip()
    return f"{decides} {turning} {advice}"


def _what_holds(result: FisheryResult, row: int) -> str:
    """Something to go on, if the headline has no likely direction for any of its measures."""
    keys = *HEADLINED, "mean_length", "spr", "biomass"
    found = {key: finding(result.verdict.spread(row, key)) for key in keys}
    likely = [key for key in keys if found[key].is_firm or found[key].where == "most"]
    if set(likely) & set(HEADLINED):
        return ""
    if not likely:
        span = spread_text(result, row, "fish")
        return f"What does hold: in nine lakes out of ten, the number of fish changes by {span}."
    key = likely[0]
    return (
        f"What does hold: {measures_of(result)[key].subject} "
        f"{'rises' if found[key].way > 0 else 'falls'} {in_lakes(result, found[key].where)}."
    )


def _narrowing(result: FisheryResult, row: int, key: str, unknown: str, *, is_open: bool) -> str:
    """What a study of the `unknown` that decides most would do, and perhaps one other study.

    The other is the best of all if that does better, and else tags, which are the easiest to do.
    """
    now, left = result.verdict.spread(row, key), result.verdict.if_measured(row, key)
    if not 0 < (width := now.high - now.low) < math.inf:
        return ""
    cuts = {name: 1 - (each.high - each.low) / width for name, each in left.items()}
    useful = [name for name, cut in cuts.items() if cut >= WORTHWHILE]
    if not useful:
        return "No one study would narrow that much."
    own = "tagging" if unknown == "capture_rate" else unknown
    named = [name for name in dict.fromkeys((own, useful[0], "tagging")) if name in useful][:2]
    about = [f"{round(20 * cuts[name]) * 5}%" for name in named]
    first = STUDIES[named[0]]
    first = first.capitalize() if named[0] == own else f"Studying it would help little, but {first}"
    said = f"{first} would narrow that by about {about[0]}"
    if len(named) > 1:
        said += f", and {STUDIES[named[1]]} by {about[1]}"
    if not is_open:
        return f"{said}."
    settling = [name for name in named if max(left[name].up, left[name].down) >= _AGREEING]
    if len(named) == 1:
        return f"{said}, {'and might' if settling else 'but may not'} settle it."
    if not settling:
        return f"{said}. It may take more to settle it."
    which = (
        "Either" if len(settling) == 2 else "The first" if named[0] in settling else "The second"
    )
    return f"{said}. {which} might settle it."
