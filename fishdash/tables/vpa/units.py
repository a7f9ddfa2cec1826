"""The units of a stock's tables, and checks that their values can be what they are taken for."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import quote
from fishdash.tables.preview import UNUSED, Choice
from fishdash.tables.stock import HEAVIEST_KG
from fishdash.tables.vpa.series import SHARE_ROLES, Series
from fishdash.tables.vpa.year_age import YearAge
from fishdash.tables.words import COUNTS, UNITS_IN_TITLES, WEIGHTS

_COUNTED_IN = ("fish", "thousands", "millions")
_WEIGHED_IN = ("kg", "g", "lb")
_WEIGHTS = ("catch_weight", "stock_weight")
_EITHER = 20
"""The heaviest age of a stock is seldom over this many kilograms, or under this many grams."""
_LEAST_PER_CENT = 10
_CLOSE, _FAR = 1.25, 100


def settle_units(
    used: Mapping[str, Series], tables: dict[str, YearAge], counted_in: str
) -> tuple[str, list[str]]:
    """Put weights in kilograms and per cents in shares.

    The result has the unit of the catch, if anything gives it, and notes.
    """
    notes: list[str] = []
    counted = None
    if "catch" in tables:
        said = stated(used["catch"].words, _COUNTED_IN[1:])
        counted = _choose(used["catch"], _COUNTED_IN, said or counted_in)
        counted_in = counted.value if counted.chosen else said
        if said and said == counted_in:
            notes.append(f"The file says that the catches are in {said}.")
        heading = (
            used["catch"].part.heading(used["catch"].at) if used["catch"].at is not None else ""
        )
        if not said and (other := re.search(r"[(\[](.+)[)\]]", heading)):
            notes.append(
                f"Check: the values are used as they stand, not converted from {quote(other[1])}."
            )
    for role in (role for role in SHARE_ROLES if role in tables and not tables[role].per_cent):
        is_per_cent = stated(used[role].words, ["%"]) and _largest(tables[role].values) > 1
        unit = _choose(used[role], ("share", "%"), "%" if is_per_cent else "share")
        if not is_per_cent and _LEAST_PER_CENT <= _largest(tables[role].values) <= 100:
            if used[role].is_extra and not unit.chosen:
                continue
            unit.insist(f"{used[role].name} has values above 1. Is it in per cent?")
        if unit.value == "%":
            tables[role].values = tables[role].values / 100
            notes.append(f"{used[role].name} is in per cent.")
    ratio = _against_total(tables)
    notes += _settle_weights(
        used, tables, ratio and ratio * COUNTS[counted_in or "thousands"] / 1e3
    )
    if not counted:
        return "", notes
    if ratio := _against_total(tables):
        fitting = [unit for unit in _COUNTED_IN if 0.5 < ratio * COUNTS[unit] / 1e3 < 2]
        if fitting and not counted_in:
            counted.suggest(counted_in := fitting[0])
            notes.append(f"The total catch shows that the catches are in {counted_in}.")
        off = ratio * COUNTS[counted.value] / 1e3
        notes.append(
            f"Catch × weight agrees with the tonnes in {used['total_catch'].name}."
            if 1 / _CLOSE < off < _CLOSE
            else f"Check: catch × weight is {off:,.3g} times the tonnes in "
            f"{used['total_catch'].name}. Are the units right?"
        )
    elif "total_catch" in tables:
        used["total_catch"].choice.suggest(UNUSED)
        used["total_catch"].remark("a total catch, with no weights for its years to check it by")
    if not counted_in:
        notes.append(f"The file gives no unit, so the catches stay in {counted.value}.")
    return counted_in, notes


def stated(words: str, units: Iterable[str]) -> str:
    """The unit that the words give, if they give just one. Their first lines are the surest."""
    for line in words.lower().replace("_", " ").split("\n"):
        found = [
            unit
            for unit in units
            if re.search(
                rf"(?<![\w.])({UNITS_IN_TITLES[unit]})(?![\w.])|\bin ({UNITS_IN_TITLES[unit]})\b",
                line,
            )
        ]
        if found:
            return found[0] if len(found) == 1 else ""
    return ""


def _choose(series: Series, units: Iterable[str], guess: str) -> Choice:
    return series.part.choose("unit", {unit: unit for unit in units}, guess, series.at)


def _largest(values: Floats) -> float:
    return float(np.nanmax(values, initial=0))


def _settle_weights(
    used: Mapping[str, Series], tables: dict[str, YearAge], off: float
) -> list[str]:
    """`off` is how many times the total catch the weights give, if they are kilograms."""
    roles = [role for role in _WEIGHTS if role in tables]
    said = {role: stated(used[role].words, _WEIGHED_IN) for role in roles}
    units = {role: _choose(used[role], _WEIGHED_IN, said[role] or "kg") for role in roles}
    largest = {role: _largest(tables[role].values) for role in roles}
    agrees = 1 / _CLOSE < off < _CLOSE
    notes = []
    for role in roles:
        series, unit, name = used[role], units[role], used[role].name
        kg = largest[role] * WEIGHTS[unit.value]
        lightest = min(largest[each] * WEIGHTS.get(units[each].value, 1) for each in roles)
        doubt = ""
        if kg > HEAVIEST_KG:
            doubt = f"In {name}, a fish would weigh {kg:,.4g} kg."
        elif unit.value == "kg" and kg > _EITHER and off > _FAR:
            doubt = f"With {name} in kg, the catch weighs {off:,.0f} times its total in tonnes."
        elif kg > _EITHER and kg > _FAR * lightest > 0:
            doubt = f"The fish in {name} would weigh {kg / lightest:,.0f} times those in the other."
        elif unit.value == "g" and series.is_lowestoft and largest[role] < _EITHER:
            if agrees:
                unit.suggest("kg")
                notes.append(f"{name} says grams, but the total catch shows that it is in kg.")
            elif not 1 / _CLOSE < off / 1e3 < _CLOSE:
                doubt = f"{name} says grams, but no fish in it is over {largest[role]:g}."
        if doubt and not unit.chosen:
            if series.is_extra:
                series.choice.suggest(UNUSED)
                series.remark(f"its unit is in doubt, since a fish would weigh {kg:,.4g} kg")
                del tables[role]
            else:
                unit.ask(f"{doubt} What is its unit?")
            continue
        tables[role].values = tables[role].values * WEIGHTS[unit.value]
        if unit.value != "kg":
            notes.append(f"{name} gives weights in {unit.value}, so they were turned into kg.")
        elif kg > _EITHER and not (said[role] or unit.chosen or agrees):
            notes.append(f"Check: {name} gives no unit, so its heaviest fish is {kg:,.4g} kg.")
    if roles:
        used[roles[0]].part.preview.settle()
    return notes


def _against_total(tables: Mapping[str, YearAge]) -> float:
    """The sum of catch × weight over the total catch, in a middling year; 0 if unknown."""
    weight = tables.get("catch_weight") or tables.get("stock_weight")
    if not (weight and "catch" in tables and "total_catch" in tables):
        return 0
    catch, total = tables["catch"], tables["total_catch"]
    left, ages = catch.first_age - weight.first_age, catch.values.shape[1]
    ratios = []
    with np.errstate(all="ignore"):
        for row, numbers in enumerate(catch.values):
            if 0 <= (at := catch.first_year + row - total.first_year) < len(total.values):
                weights = weight.values[catch.first_year + row - weight.first_year]
                ratios.append(
                    np.nansum(numbers * weights[left : left + ages]) / total.values[at, 0]
                )
    known = [each for each in ratios if 0 < each < np.inf]
    return float(np.median(known)) if known else 0
