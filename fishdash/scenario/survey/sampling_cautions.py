"""Cautions about how the fish were caught, measured and tallied, and about change over years."""

import re
from collections.abc import Iterator

import numpy as np

from fishdash.scenario.errors import quote
from fishdash.scenario.survey.catches import MEASURES, Catches, Trend
from fishdash.scenario.survey.cautions import Caution
from fishdash.scenario.survey.choosing import Chosen, some_of
from fishdash.scenario.survey.findings import size_classes
from fishdash.scenario.survey.summary import significant
from fishdash.scenario.units import SYSTEMS

_RAISED = re.compile(r"raised|expan|(?<![a-z])exp(num|(?![a-z]))", re.IGNORECASE)
_WIDE_CLASS = 20
"""In mm. Half of such a class is enough to move fish across a length limit."""


def of_the_lengths(chosen: Chosen) -> Iterator[Caution]:
    if chosen.aged_only:
        yield Caution(
            "These are only the aged fish",
            "They are a subsample picked by length, and not the catch. So they give growth, but no "
            "PSD, mortality or fitted lake. Picking by length also biases growth somewhat.",
            "Import the lengths of the whole catch with them.",
        )
    if not chosen.has_lengths:
        yield Caution(
            "No lengths",
            "A tally by age gives total mortality, but not sizes, growth or what a rule would do.",
            "Import each fish's length with its age.",
        )
    if chosen.fork_lengths and chosen.scenario.species:
        yield Caution(
            "Fork lengths meet standards for total length",
            "A fork length is shorter, so PSD is likely too low, and relative weight too high.",
            'Enter total length ÷ fork length under Size classes, or as "fork_to_total" in a file.',
            serious=True,
        )
    if chosen.class_width or (chosen.whole_inches and chosen.scenario.species):
        yield _of_length_classes(chosen)
    if (chosen.sample.count % 1).any() or _RAISED.search(chosen.roles.get("count", "")):
        yield Caution(
            "The counts seem to be raised from a subsample",
            f"All {chosen.sample.count.sum():,.0f} fish are treated as if they had been measured. "
            "If fewer were, the intervals of PSD, mortality and the fitted lake are too narrow.",
            "For cautious intervals, import the counts of the measured fish alone.",
        )
    if counted := chosen.only_counted:
        total = "They count in the total catch per effort, but" if chosen.sets else "They are"
        yield Caution(
            "Some fish were counted but not measured",
            f"There are {counted:,.0f} of them. {total} in no size class, PSD or catch curve.",
            "Those hold only if the measured fish were taken at random from the whole catch.",
        )


def _of_length_classes(chosen: Chosen) -> Caution:
    """A class is read at its lower end, which keeps each fish on the right side of a class edge."""
    scenario, fish = chosen.scenario, chosen.sample
    width, units = 25.4 if chosen.whole_inches else chosen.class_width, SYSTEMS[scenario.units]

    def size(mm: float) -> str:
        return f"{significant(mm / units.mm, 3):,g}\u00a0{units.length}"

    is_aged = len(fish.having("age")) and "aged_length" not in chosen.roles
    short = "the mean length, the lengths at age and L∞ are" if is_aged else "the mean length is"
    parts = [
        f"If each length is the lower end of a class {size(width)} wide, {short} about "
        f"{size(width / 2)} too short."
    ]
    if len(fish.having("weight")):
        parts.append("Relative weight is then too high.")
    if chosen.whole_inches and scenario.species:
        parts.append("The fish are classed by the published inch lengths.")
    classes = size_classes(scenario, chosen.whole_inches)
    if {"stock", "quality"} <= set(classes) and not chosen.aged_only:
        # The fish of a class that holds the stock or quality length may be on either side of it.
        stock, quality = (fish.fish_from(classes[key]) for key in ("stock", "quality"))
        most_stock, most_quality = (
            fish.fish_from(classes[key] - width + 1) for key in ("stock", "quality")
        )
        low = round(100 * quality / most_stock) if stock else 0
        high = round(100 * min(most_quality / stock, 1)) if stock else 0
        if low < high:
            parts.append(
                "The stock or quality length falls inside a class, so these fish could have any "
                f"PSD from {low} to {high}."
            )
    return Caution(
        "Lengths are in whole inches" if chosen.whole_inches else "Lengths are in classes",
        " ".join(parts),
        "Import each fish's own length, if it was recorded.",
        serious=width >= _WIDE_CLASS and bool((fish.count > 1).any()),
    )


def of_the_sets(catches: Catches) -> Iterator[Caution]:
    chosen = catches.chosen
    if not (sets := chosen.sets) or chosen.aged_only:
        return
    if len(catches.by_gear) > 1:
        yield Caution(
            "Catch per effort is given for each gear",
            f"The efforts of {some_of(list(catches.by_gear))} cannot be added together.",
            f"For a single figure, pick one under {quote(catches.gear_heading)}.",
        )
    if "effort" not in chosen.roles:
        yield Caution(
            "Each set counts as one unit of effort",
            "No effort is given, so catch per effort is the catch per net or run. It is too high "
            "if sets that caught nothing are not listed.",
            "Add a table of every set, with its effort.",
        )
    elif len(sets.caught) > 1 and sets.caught.all() and not chosen.lists_empty_sets:
        yield Caution(
            "Sets that caught nothing may be missing",
            "The sets are known only from the rows of their fish, and none of them is empty. If "
            "others caught nothing, catch per effort is too high.",
            "Add a table of every set, with its effort.",
        )
    fish, parts = chosen.sample, []
    in_a_set = sets.of(fish) >= 0
    if lacking := int(np.isnan(sets.effort).sum()):
        parts.append(f"It leaves out the sets that have no effort: {lacking:,} of them.")
    if stray := fish.count[~in_a_set].sum():
        parts.append(f"It leaves out the fish that have no set: {stray:,.0f} of them.")
    unmeasured = sets.caught.sum() - fish.count[in_a_set].sum()
    if unmeasured - chosen.only_counted >= 0.5:
        parts.append(
            f"Its total counts {unmeasured:,.0f} fish that have no length or were left out, but "
            "its size classes do not."
        )
    if parts:
        yield Caution("Catch per effort has gaps", " ".join(parts), "Fill them in if you can.")


def trend_text(trend: Trend) -> str:
    (start, first), (end, last) = trend.first, trend.last
    gear = f" with {quote(trend.gear)}" if trend.gear else ""
    was, now = (
        f"{significant(x, 3):,g}" if trend.measure == "cpue" else f"{x:.0f}" for x in (first, last)
    )
    was = f"{was} {trend.unit}".strip()
    return (
        f"{MEASURES[trend.measure]}{gear} {'rose' if last > first else 'fell'} from {was} in "
        f"{start:.0f} to {now} in {end:.0f}."
    )


def of_the_years(catches: Catches) -> Iterator[Caution]:
    if catches.trends:
        yield Caution(
            "The lake does not seem to be at rest",
            f"{' '.join(map(trend_text, catches.trends[:3]))} A catch curve and a fitted lake both "
            "assume a lake at rest, so a change in recruitment or in fishing would bias them.",
            "Check that every year was surveyed in the same way and season. If so, look for what "
            "changed. One very strong year class can also do this.",
            serious=True,
        )
