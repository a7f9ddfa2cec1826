"""How rules and their measures are named, coloured and written."""

import math
from typing import NamedTuple

from fishdash.figures.format import number, per_cent, size
from fishdash.figures.theme import Theme, series_style
from fishdash.scenario.management.comparison import Managed
from fishdash.scenario.management.rule import Rule
from fishdash.scenario.units import SIZES, Units


class Measure(NamedTuple):
    """`per` is the size of the `unit` in the result's own units: 1,000 for kg, from grams."""

    name: str
    unit: str = ""
    per: float = 1.0
    phrase: str = ""
    """For the middle of a sentence, if the name will not do."""

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def subject(self) -> str:
        return self.phrase or (self.name if self.name.isupper() else self.name.lower())

    def text(self, value: float) -> str:
        return number(value / self.per) if math.isfinite(value) else "–"


def measures(units: Units, large: float | None = None) -> dict[str, Measure]:
    """`large` is the length from which a fish counts as that."""
    over = f"Caught over {size(large, units)}" if large else "Large fish caught"
    return {
        "biomass": Measure("Biomass", units.mass, units.grams),
        "yield": Measure("Yield", f"{units.mass} a year", units.grams),
        "harvested": Measure("Fish kept", "a year", 1, "the number kept"),
        "mean_length": Measure(
            "Mean length kept", units.length, units.mm, "the length of the fish kept"
        ),
        "mean_weight": Measure("Mean weight kept", units.fish_mass, SIZES["mass"][units.fish_mass]),
        "caught": Measure("Fish caught", "a year", 1, "the catch"),
        "mean_length_caught": Measure("Mean length caught", units.length, units.mm),
        "caught_large": Measure(over, "a year", 1, "the catch of large fish"),
        "removed": Measure("Fish removed", "a year"),
        "fish": Measure("Fish in the lake", phrase="the number of fish"),
        "psd": Measure("PSD"),
        "psd_p": Measure("PSD-P"),
        "psd_m": Measure("PSD-M"),
        "linf": Measure("Maximum length, L∞", units.length, units.mm),
        "spr": Measure("SPR"),
        "spr_fails": Measure("SPR at which it fails"),
        "years": Measure("Years to reach it"),
    }


def measures_of(result: Managed) -> dict[str, Measure]:
    """Those that the result's model gives."""
    managed = result.managed
    named = measures(managed.units, managed.large)
    return {key: each for key, each in named.items() if key in managed.shown}


def style(row: int, theme: Theme) -> tuple[str, str]:
    """The colour and dash of a rule; row 0 is the baseline."""
    return series_style(row - 1) if row else (theme.muted, "dot")


def rule_names(result: Managed) -> list[str]:
    """Each rule's own name, or a few words on what it does. No two are the same."""
    if result.managed.names is None:
        result.managed.names = _names(result)
    return result.managed.names


def _names(result: Managed) -> list[str]:
    baseline, *rules = result.managed.rules
    names = [" ".join(baseline.name.split()) or result.managed.baseline_name]
    usual = rule_parts(baseline, units := result.managed.units)
    for rule in rules:
        name = wanted = " ".join(rule.name.split()) or _short_name(rule, baseline, usual, units)
        copy = 1
        while name in names:
            copy += 1
            name = f"{wanted} ({copy})"
        names.append(name)
    return names


def limit_text(rule: Rule, units: Units) -> str:
    lengths = "–".join(number(each / units.mm) for each in rule.limits) + f"\u00a0{units.length}"
    return {
        "none": "no length limit",
        "release": "catch and release",
        "minimum": f"{lengths} minimum",
        "maximum": f"{lengths} maximum",
        "slot": f"{lengths} harvest slot",
        "protected": f"{lengths} protected slot",
        "minimum_and_slot": (
            f"{lengths} protected slot over a {size(rule.shortest_kept or 0, units)} minimum"
        ),
        "custom": "several length ranges",
    }[rule.limit_kind]


def limit_title(rule: Rule) -> str:
    """What moves when a rule's limit is varied."""
    return {
        "maximum": "Maximum length",
        "slot": "Start of the harvest slot",
        "protected": "Start of the protected slot",
        "minimum_and_slot": "Start of the protected slot",
    }.get(rule.limit_kind, "Minimum length")


def rule_parts(rule: Rule, units: Units) -> dict[str, str]:
    """What a rule does, in words, by kind of measure; empty for a kind that it does not use."""
    upper = "" if rule.removal_to is None else f" to {size(rule.removal_to, units)}"
    lengths = f" from {size(rule.removal_from, units)}{upper}" if rule.removal_from or upper else ""
    bag = getattr(rule, "bag_limit", None)
    caught, removed, stocked = rule.capture_rate, rule.removal_rate, rule.stocked_fish
    killed, cut = rule.newborn_kill, rule.spawning_reduction
    parts: dict[str, list[object]] = {
        "angling": [caught and f"{limit_text(rule, units)}, {per_cent(caught, 3)} caught"],
        "bag": [bag is not None and f"bag of {bag}"],
        "removal": [removed and f"remove {per_cent(removed, 3)}{lengths}"],
        "young": [
            killed and f"kill {per_cent(killed, 3)} of newborn",
            cut and f"cut spawning {per_cent(cut, 3)}",
        ],
        "stocking": [
            any(getattr(rule, "removal", None) or []) and "removal by class",
            stocked and f"stock {number(stocked)} fish",
        ],
        "when": [
            rule.first_year and f"from year {rule.first_year}",
            rule.years and f"for {rule.years} year{'' if rule.years == 1 else 's'}",
            rule.every > 1 and f"every {rule.every} years",
        ],
    }
    return {kind: ", ".join(str(text) for text in each if text) for kind, each in parts.items()}


def _short_name(rule: Rule, baseline: Rule, usual: dict[str, str], units: Units) -> str:
    """What differs from the baseline, whose parts are the `usual`."""
    parts = rule_parts(rule, units)
    differing = {kind: text for kind, text in parts.items() if text and text != usual[kind]}
    if "angling" in differing and rule.capture_rate == baseline.capture_rate:
        differing["angling"] = limit_text(rule, units)
    if usual["angling"] and not parts["angling"]:
        differing = {"angling": "no fishing", **differing}
    if usual["bag"] and not parts["bag"]:
        differing["bag"] = "no bag limit"
    if baseline.stocked_fish and not parts["stocking"]:
        differing["stocking"] = "no stocking"
    name = ", ".join(differing.values()) or ", ".join(filter(None, parts.values())) or "no fishing"
    return name[0].upper() + name[1:]
