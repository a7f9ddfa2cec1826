"""What a survey cannot tell, and what to collect so that it could."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fishdash.model.survey.diagnostics import gear_misses_below, is_partly_protected, misplaced
from fishdash.scenario.survey.answers import answered
from fishdash.scenario.survey.findings import Findings
from fishdash.scenario.survey.fitted import ASSUMED_M_SPAN, FittedLake
from fishdash.scenario.survey.summary import significant
from fishdash.scenario.units import SYSTEMS

TYPING_ERRORS = "Likely typing errors"
"""The title of the one caution that is shown beside a verdict though it is not serious."""

_ENOUGH_AGED, _ENOUGH_FOR_PSD = 100, 50
_PARTS, _POOR, _POOR_SHARE = ("ages at length", "lengths"), 2.0, (0.2, 0.1)
"""A part fits poorly if its dispersion is over 2, and over this share of its fish are misplaced."""
_UNEVEN_YEAR_CLASS_SD = 0.8
_TAGS_CONFLICT = 2.5
"""In standard deviations of the difference between the tags and the survey."""
_MATTERS = 0.08
"""A change in the capture rate that a manager would want to hear of."""
_MIXES_AGES = (
    "The catch curve mixes ages that are partly too short to keep with ages that are fished, so "
    "it falls more slowly."
)


class Caution(NamedTuple):
    """One that is `serious` puts the fitted lake in doubt, so its title is also shown alone."""

    title: str
    finding: str
    advice: str
    serious: bool = False

    def __str__(self) -> str:
        return f"{self.title}. {self.finding} {self.advice}".strip()


def size_text(mm: float, findings: Findings) -> str:
    """A length in the units that the page shows."""
    units = SYSTEMS[findings.scenario.units]
    return f"{significant(mm / units.mm, 3):,g}\u00a0{units.length}"


def of_the_fish(findings: Findings) -> Iterator[Caution]:
    aged, key, growth = findings.aged, findings.key, findings.growth
    more = "Age about ten fish from every length bin, and all of the largest."
    if not findings.chosen.has_lengths:
        more = "Age more fish, taken at random."
    if not len(aged):
        yield Caution(
            "No ages",
            "Sizes and condition can be told, but not growth, mortality or what a rule would do.",
            more,
        )
    elif aged.fish < _ENOUGH_AGED or len(np.unique(aged.age)) < 5:
        found = f"Only {aged.fish:,} fish were aged, and they have {len(np.unique(aged.age))} ages."
        yield Caution("Few ages", f"{found} Growth and mortality are rough at best.", more)
    if len(aged) and (growth.poorly_known if growth else "level" in findings.why_missing["growth"]):
        yield Caution(
            "Growth has not levelled off by the oldest age seen",
            "Length at age is hardly different from a straight line, so L∞ and K are poorly known.",
            "Catch and age older fish, by otoliths: scales make old fish seem young.",
            serious=True,
        )
    if key and (key.left_out or key.borrowed):
        parts = []
        if key.left_out:
            parts.append(
                f"The catch curve leaves out {key.left_out:,} fish shorter than every aged one."
            )
        if key.borrowed:
            parts.append(
                f"For {key.borrowed:,} fish in bins with no aged fish, ages come from the next "
                "shorter bin."
            )
        yield Caution("Some lengths were not aged", " ".join(parts), more)
    stock = findings.fish.fish_from(findings.size_classes.get("stock", 0))
    if findings.psd and stock < _ENOUGH_FOR_PSD:
        found = f"PSD rests on only {stock:,.0f} fish of stock length."
        yield Caution("Few fish", found, "Measure a hundred or more.")
    if findings.weight and not 2.5 < (b := findings.weight.b.value) < 3.7:
        yield Caution(
            "Weights look odd",
            f"Weight rises as length to the power {b:.2f}, where about 3 is usual.",
            "Check for batch weights, a scale too coarse for small fish, or mixed species.",
        )


def of_the_lake(lake: FittedLake) -> Iterator[Caution]:
    yield from _of_the_fit(lake)
    yield from _of_mortality(lake)
    if lake.tagged and abs(lake.tagged.conflict) > _TAGS_CONFLICT:
        yield Caution(
            "The tags and the survey disagree",
            "The share of tagged fish that anglers took does not fit the survey's total mortality "
            "with any likely natural mortality. The fitted lake is a compromise between them.",
            "Check the reporting rate, M, and the share of legal fish that anglers release.",
            serious=True,
        )
    yield from _of_the_gear(lake)
    if (t0 := lake.estimates["t0"].value) >= 1:
        yield Caution(
            "The fitted curve gives young fish no length",
            f"It starts from nothing at age {t0:.1f}, so the lake's sizes and numbers of small "
            "fish are not to be believed.",
            "Catch and age young fish too.",
            serious=True,
        )
    known = answered(lake.scenario)
    smallest = size_text(lake.settings.vulnerable_length, lake.findings)
    if "vulnerable_length" in lake.assumed and not (known["limit"] or known["release"]):
        yield Caution(
            "Today's fishing is assumed",
            f"Anglers are taken to keep every fish from {smallest} up.",
            "Give today's rule, the smallest fish caught, and the share of legal fish released.",
        )
    elif "vulnerable_length" in lake.assumed:
        found = f"Anglers are taken to catch fish from {smallest} up."
        yield Caution("The smallest fish caught is assumed", found, "Give it, from a creel survey.")


def _of_the_fit(lake: FittedLake) -> Iterator[Caution]:
    parts = zip(_PARTS, lake.fit.dispersion, misplaced(lake.fit), _POOR_SHARE, strict=True)
    poor = [name for name, dispersion, share, most in parts if dispersion > _POOR and share > most]
    if poor:
        yield Caution(
            "The fit is poor",
            f"The {' and the '.join(poor)} stray from the fitted lake by much more than chance "
            "would have them. The intervals are widened for that, but may still be too narrow.",
            "Try one season, gear or sex at a time, and check today's rule.",
            serious=True,
        )
    if lake.fit.year_class_sd > _UNEVEN_YEAR_CLASS_SD:
        yield Caution(
            "Year classes are very uneven",
            "A few make up the catch, but the model takes the lake to be at rest.",
            "Pool the surveys of several years.",
            serious=True,
        )


def _of_mortality(lake: FittedLake) -> Iterator[Caution]:
    rate, is_assumed = lake.estimates["capture_rate"], "natural_mortality" in lake.assumed
    tags = "Tag fish or survey the anglers, to measure fishing itself."
    if lake.tagged:
        tags = "Tag more fish, and measure how many of the tags are reported."
    if lake.share_killed < 0.02:
        yield Caution(
            "Too few fish are killed by fishing to measure it",
            "Under today's rule hardly any fish caught die of it, so the survey cannot tell how "
            "many are caught.",
            tags,
            serious=True,
        )
    elif lake.is_unfished:
        total = lake.fit.parameters.natural_mortality
        yield Caution(
            "Total mortality is below the natural mortality "
            + ("estimated" if is_assumed else "given"),
            f"The fish die at a rate of about {total:.2f} in all, which is less than a "
            f"natural mortality of {lake.asked_mortality:.2f} alone. So M is too high, and the fit "
            "ends at no fishing.",
            "Give a lower M, or trust only longer fish.",
            serious=True,
        )
    elif rate.high - rate.low > 0.5:
        found = f"Any capture rate from {rate.low:.0%} to {rate.high:.0%} fits the survey."
        yield Caution("The capture rate is poorly known", found, tags, serious=True)
    if is_assumed and not lake.tagged and lake.share_killed >= 0.02:
        mortality = lake.settings.natural_mortality
        most, least = (lake.split.capture_rate_at(share * mortality) for share in ASSUMED_M_SPAN)
        yield Caution(
            "Natural mortality is assumed",
            f"A survey shows how fast fish die, but not of what. M is taken as {mortality:.2g}. If "
            f"it were 40% lower or higher, the capture rate would be {most:.0%} or {least:.0%}.",
            f"Give your own M. {tags}",
        )
    curve, z = lake.findings.catch_curve, lake.estimates["z"]
    if curve and not z.overlaps(curve.z):
        yield Caution(
            "The catch curve and the fit disagree on mortality",
            f"It gives a total mortality of {curve.z.value:.2f}, and the fit {z.value:.2f}. "
            f"{why_mortality_differs(lake)}",
            "",
            serious=why_mortality_differs(lake) != _MIXES_AGES,
        )


def why_mortality_differs(lake: FittedLake) -> str:
    curve = lake.findings.catch_curve
    if not curve or lake.estimates["z"].value < curve.z.value:
        return (
            "The catch curve may be steeper because it starts on a strong year class, or because "
            "the gear misses old fish."
        )
    is_fished = lake.fit.parameters.fishing > 0.05
    if is_fished and is_partly_protected(lake.fit, curve.first, lake.share_killed):
        return _MIXES_AGES
    return "The catch curve may be flatter because the gear misses some of its young fish."


def _of_the_gear(lake: FittedLake) -> Iterator[Caution]:
    findings, shortest = lake.findings, lake.settings.sampled_from
    if (trusted := int(lake.fit.likelihood.trusted.sum())) < _ENOUGH_FOR_PSD:
        found = f"Only {trusted:,} fish reach the shortest length trusted."
        yield Caution(
            "Few fish reach the shortest length trusted",
            f"{found} The fit leans on the aged fish.",
            "Lower it, or measure more.",
            serious=trusted < _ENOUGH_FOR_PSD / 5,
        )
    lengths, untrusted = lake.series["lake_lengths"], slice(lake.fit.likelihood.first_trusted)
    seen, expected = (lengths.column(key)[untrusted] for key in ("y", "fitted"))
    if missed := gear_misses_below(lake.catch.middles, seen, expected):
        biased = findings.psd and missed > 1.1 * findings.size_classes["stock"]
        yield Caution(
            "The gear misses small fish",
            f"Below about {size_text(missed, findings)} it caught under half of what the fitted "
            f"lake holds.{' PSD from this catch may be too high.' if biased else ''}",
            "Add a gear that catches small fish.",
        )
    if "sampled_from" not in lake.assumed and shortest < 0.85 * lake.peak:
        usual = lake.capture_rate_with(lake.settings._replace(sampled_from=lake.peak))
        if abs(usual - lake.estimates["capture_rate"].value) > _MATTERS:
            yield Caution(
                "The fit trusts sizes that the gear may miss",
                f"From the last main peak of the lengths, at {size_text(lake.peak, findings)}, "
                f"the capture rate would be {usual:.0%}.",
                "Trust the shorter fish only if the gear catches them as well as the longer.",
                serious=True,
            )
    rates = np.array([*lake.gear_rates, lake.estimates["capture_rate"].value])
    if np.ptp(rates) > _MATTERS:
        low, high = (size_text(end, findings) for end in lake.gear_range)
        yield Caution(
            "The answer hangs on the gear",
            f"As the shortest length trusted moves from {low} to {high}, the capture rate runs "
            f"from {rates.min():.0%} to {rates.max():.0%}. The interval includes that.",
            "Learn which sizes your gear catches fully, by marking fish or by a second gear.",
        )
