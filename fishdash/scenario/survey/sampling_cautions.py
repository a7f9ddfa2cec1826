"""Cautions about how the fish were caught, measured and tallied, and about change over years."""

from collections.abc import Iterator

import numpy as np

from fishdash.scenario.errors import quote
from fishdash.scenario.survey.catches import MEASURES, Catches, Trend
from fishdash.scenario.survey.cautions import Caution
from fishdash.scenario.survey.choosing import Chosen, some_of
from fishdash.scenario.survey.summary import significant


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
    if chosen.whole_inches and chosen.scenario.species:
        yield Caution(
            "Lengths are in whole inches",
            "The fish are classed by the published inch lengths. If 3 stands for 3.0 to 3.9 "
            "inches, the mean length is half an inch short, and relative weight is too high.",
            "",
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
    fish, parts = chosen.sample, []
    in_a_set = sets.of(fish) >= 0
    if lacking := int(np.isnan(sets.effort).sum()):
        parts.append(f"It leaves out the sets that have no effort: {lacking:,} of them.")
    if stray := fish.count[~in_a_set].sum():
        parts.append(f"It leaves out the fish that have no set: {stray:,.0f} of them.")
    if (unmeasured := sets.caught.sum() - fish.count[in_a_set].sum()) >= 0.5:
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
