"""What a survey cannot tell, and what to collect so that it could."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fishdash.model.survey.likelihood import F, M
from fishdash.scenario.survey.findings import Findings
from fishdash.scenario.survey.fitted import ASSUMED_M_SPAN, FittedLake
from fishdash.scenario.units import SYSTEMS

_ENOUGH_AGED, _ENOUGH_FOR_PSD = 100, 50
_POOR_SCATTER, _POOR_SHARE = 2.0, (0.2, 0.1)
_UNEVEN_CLASSES = 0.8
_MATTERS = 0.08
"""A change in the capture rate that a manager would want to hear of."""
_MIXES_AGES = (
    "The catch curve mixes ages that are partly too short to keep with ages that are fished, so "
    "it falls more slowly."
)


class Caution(NamedTuple):
    """One that is `grave` puts the fitted lake itself in doubt."""

    title: str
    finding: str
    advice: str
    grave: bool = False

    def __str__(self) -> str:
        return f"{self.title}. {self.finding} {self.advice}".strip()


def _size(mm: float, findings: Findings) -> str:
    units = SYSTEMS[findings.scenario.units]
    return f"{float(f'{mm / units.mm:.3g}'):,g}\u00a0{units.length}"


def of_the_fish(findings: Findings) -> Iterator[Caution]:
    aged, key, growth = findings.aged, findings.key, findings.growth
    more = "Age about ten fish from every length bin, and all of the largest."
    if not key:
        yield Caution(
            "No ages",
            "Sizes and condition can be told, but not growth, mortality or what a rule would do.",
            more,
        )
    elif aged.fish < _ENOUGH_AGED or len(np.unique(aged.age)) < 5:
        found = f"Only {aged.fish:,} fish were aged, and they have {len(np.unique(aged.age))} ages."
        yield Caution("Few ages", f"{found} Growth and mortality are rough at best.", more)
    if key and (growth.poorly_known if growth else "level" in findings.lacking["growth"]):
        yield Caution(
            "Growth has not levelled off",
            "Length at age is hardly different from a straight line, so L∞ and K are poorly known.",
            "Catch and age older fish, by otoliths: scales make old fish seem young.",
            grave=True,
        )
    if key and (key.left_out or key.borrowed):
        parts = [
            f"The catch curve leaves out {key.left_out:,} fish shorter than every aged one."
            * bool(key.left_out),
            f"For {key.borrowed:,} fish in bins with no aged fish, ages come from the next "
            "shorter bin." * bool(key.borrowed),
        ]
        yield Caution("Some lengths were not aged", " ".join(filter(None, parts)), more)
    stock = findings.fish.count[findings.fish.length >= findings.classes.get("stock", 0)].sum()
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
    yield from _of_the_gear(lake)
    rule = lake.scenario.baseline
    smallest = _size(lake.settings.vulnerable_length, lake.findings)
    if "vulnerable_length" in lake.assumed and rule.keep is None and not rule.voluntary_release:
        yield Caution(
            "Today's fishing is assumed",
            f"Anglers are taken to keep every fish from {smallest} up.",
            "Give today's rule, the smallest fish caught, and the share of legal fish released.",
        )
    elif "vulnerable_length" in lake.assumed:
        found = f"Anglers are taken to catch fish from {smallest} up."
        yield Caution("The smallest fish caught is assumed", found, "Give it, from a creel survey.")


def _of_the_fit(lake: FittedLake) -> Iterator[Caution]:
    poor = [
        part
        for part, scatter, share, most in zip(
            ("ages at length", "lengths"), lake.misfit, lake.misplaced, _POOR_SHARE, strict=True
        )
        if scatter > _POOR_SCATTER and share > most
    ]
    if poor:
        yield Caution(
            "The fit is poor",
            f"The {' and the '.join(poor)} stray from the fitted lake by much more than chance "
            "would have them. The intervals are widened for that, but may still be too narrow.",
            "Try one season, gear or sex at a time, and check today's rule.",
            grave=True,
        )
    if lake.fit.class_sd > _UNEVEN_CLASSES:
        yield Caution(
            "Year classes are very uneven",
            "A few make up the catch, but the model takes the lake to be at rest.",
            "Pool the surveys of several years.",
            grave=True,
        )
    if lake.estimates["linf"].value > 1.2 * lake.longest:
        yield Caution(
            "L∞ is beyond the fish",
            f"The longest fish is {_size(lake.longest, lake.findings)}, and the fitted L∞ is "
            f"{_size(lake.estimates['linf'].value, lake.findings)}.",
            "Do not trust what a rule is said to do for larger fish than you have seen.",
            grave=True,
        )


def _of_mortality(lake: FittedLake) -> Iterator[Caution]:
    rate, is_assumed = lake.estimates["capture_rate"], "natural_mortality" in lake.assumed
    tags = "Tag fish or survey the anglers, to measure fishing itself."
    if lake.killing < 0.02:
        yield Caution(
            "Fishing leaves no trace",
            "Under today's rule hardly any fish caught die of it, so the survey cannot tell how "
            "many are caught.",
            tags,
            grave=True,
        )
    elif lake.is_unfished:
        yield Caution(
            "Mortality is below the M " + ("estimated" if is_assumed else "given"),
            f"The fish die at a rate of about {lake.fit.lake[M]:.2f} in all, which is less than a "
            f"natural mortality of {lake.asked_mortality:.2f} alone. So M is too high, and the fit "
            "ends at no fishing.",
            "Give a lower M, or trust only longer fish.",
            grave=True,
        )
    elif rate.high - rate.low > 0.5:
        found = f"Any capture rate from {rate.low:.0%} to {rate.high:.0%} fits the survey."
        yield Caution("Fishing is poorly known", found, tags, grave=True)
    if is_assumed and lake.killing >= 0.02:
        mortality = lake.settings.natural_mortality
        most, least = (lake.capture_rate_at(share * mortality) for share in ASSUMED_M_SPAN)
        yield Caution(
            "Natural mortality is assumed",
            f"A survey shows how fast fish die, but not of what. M is taken as {mortality:.2g}. If "
            f"it were 40% lower or higher, the capture rate would be {most:.0%} or {least:.0%}.",
            f"Give your own M. {tags}",
        )
    decline, z = lake.findings.decline, lake.estimates["z"]
    if decline and not z.overlaps(decline.z):
        yield Caution(
            "The catch curve disagrees",
            f"It gives a total mortality of {decline.z.value:.2f}, and the fit {z.value:.2f}. "
            f"{why_mortality_differs(lake)}",
            "",
            grave=why_mortality_differs(lake) != _MIXES_AGES,
        )


def why_mortality_differs(lake: FittedLake) -> str:
    decline, growth = lake.findings.decline, lake.estimates
    if not decline or growth["z"].value < decline.z.value:
        return (
            "The catch curve may be steeper because it starts on a strong year class, or because "
            "the gear misses old fish."
        )
    death = lake.fit.likelihood.death
    legal = death.start[np.argmax(death.by_fishing >= lake.killing)]
    linf, k, t0 = (growth[key].value for key in ("linf", "k", "t0"))
    length = linf * -np.expm1(-k * (decline.first + lake.scenario.season - t0))
    if lake.fit.lake[F] > 0.05 and length * (1 - 2 * growth["cv"].value) < legal:
        return _MIXES_AGES
    return "The catch curve may be flatter because the gear misses some of its young fish."


def _of_the_gear(lake: FittedLake) -> Iterator[Caution]:
    findings, shortest = lake.findings, lake.settings.sampled_from
    if lake.trusted < _ENOUGH_FOR_PSD:
        found = f"Only {lake.trusted:,} fish reach the shortest length trusted."
        yield Caution(
            "Few lengths count",
            f"{found} The fit leans on the aged fish.",
            "Lower it, or measure more.",
            grave=lake.trusted < _ENOUGH_FOR_PSD / 5,
        )
    if missed := _missed_below(lake):
        biased = findings.psd and missed > 1.1 * findings.classes["stock"]
        yield Caution(
            "The gear misses small fish",
            f"Below about {_size(missed, findings)} it caught under half of what the fitted lake "
            f"holds.{' PSD from this catch may be too high.' * bool(biased)}",
            "Add a gear that catches small fish.",
        )
    if "sampled_from" not in lake.assumed and shortest < 0.85 * lake.peak:
        usual = lake.capture_rate_with(sampled_from=lake.peak)
        if abs(usual - lake.estimates["capture_rate"].value) > _MATTERS:
            yield Caution(
                "Short fish are trusted",
                f"From the last main peak of the lengths, at {_size(lake.peak, findings)}, the "
                f"capture rate would be {usual:.0%}.",
                "Trust the shorter fish only if the gear catches them as well as the longer.",
                grave=True,
            )
    rates = np.array([*lake.gear_rates, lake.estimates["capture_rate"].value])
    if np.ptp(rates) > _MATTERS:
        low, high = (_size(end, findings) for end in lake.gear_range)
        yield Caution(
            "The answer hangs on the gear",
            f"As the shortest length trusted moves from {low} to {high}, the capture rate runs "
            f"from {rates.min():.0%} to {rates.max():.0%}. The interval includes that.",
            "Learn which sizes your gear catches fully, by marking fish or by a second gear.",
        )


def _missed_below(lake: FittedLake) -> float:
    """The longest untrusted length at and below which the catch falls far short, or else 0."""
    lengths, first = lake.series()["lake_lengths"], lake.fit.likelihood.first
    seen, due = (np.nan_to_num(lengths.column(key)[:first]).cumsum() for key in ("y", "fitted"))
    near, expected = (each - np.append(np.zeros(4), each)[: len(each)] for each in (seen, due))
    short = np.flatnonzero((seen < due / 2) & (near < expected / 2) & (expected > 20))
    return float(lake.tally.middles[short[-1]]) if short.size else 0
