"""Counts and ages that may not mean what they say, such as a count of 0 or an age of 1.2."""

import re

import numpy as np

from fishdash.model.numerics import Bools, Floats
from fishdash.scenario.errors import quote
from fishdash.scenario.units import SIZES
from fishdash.tables.preview import UNUSED
from fishdash.tables.survey import glance
from fishdash.tables.survey.table import Table, of_numbers

_ZERO_COUNTS = {"one_fish": "0 beside a length is one fish", "no_fish": "0 is no fish"}
_AGES = {
    "not_aged": "0 means not aged",
    "european": "1.2 is 1 winter in fresh water and 2 at sea: age 4",
    "years": "Years, as written",
}
_LONGEST_SMOLT = 300
"""In mm. A salmon that is longer has been to sea."""


def ask_about_zero_counts(table: Table, at: int) -> None:
    """A database may fill in the count only for batches, and leave 0 beside each measured fish."""
    length, count = (table.column(role).numbers() for role in ("length", "count"))
    is_zero = (length > 0) & (count == 0)
    if table.part.given("unit", at) or (is_zero.sum() >= 3 and _are_single(table, length, is_zero)):
        choice = table.part.choose("unit", _ZERO_COUNTS, "", at)
        choice.insist(
            f"{is_zero.sum():,} rows have a length, but 0 under {quote(table.headings['count'])}. "
            "Is each of them one fish?",
            *_ZERO_COUNTS,
        )
        if choice.value == "one_fish":
            table.put("Count", of_numbers(np.where(is_zero, 1, count)), "count")


def _are_single(table: Table, length: Floats, is_zero: Bools) -> bool:
    """Whether these rows are unlike a tally's empty classes, which are in order and even steps."""
    measured, weight = length[length > 0], table.column("weight").numbers()
    weighed = is_zero & (weight > 0)
    if len(np.unique(weight[weighed])) > len(np.unique(length[weighed])):
        return True
    if len(classes := np.unique(measured)) < 10:
        return False
    steps, gaps = np.diff(measured), np.diff(classes)
    is_shuffled = min((steps > 0).mean(), (steps < 0).mean()) > 0.3
    is_uneven = (classes % 5).any() and np.quantile(gaps, 0.9) > 2.5 * np.quantile(gaps, 0.1)
    return bool(is_shuffled or is_uneven or is_zero.sum() == len(measured))


def ask_about_ages(table: Table, at: int | None) -> None:
    """A database may write 0 for a fish that was not aged, or give ages in months or in a code."""
    if at is None:
        return
    heading = quote(table.headings["age"])
    if re.search(r"\b(months?|mo|days?)\b", glance.words(table.part.heading(at))):
        question = f"Ages must be in years. Are those under {heading}?"
        table.part.choices[at, "role"].insist(question, "age", UNUSED)
    age = table.column("age").numbers()
    length = table.column("length").numbers(SIZES["length"][table.units["length"]])
    species = table.column("species").codes
    own = (length > 0) & (species == np.bincount(species[age >= 0], minlength=1).argmax())
    young, older = length[own & (age == 0)], length[own & (age >= 2)]
    # The point may be left out, as in 12 for 1.2.
    digits = age if (age[age >= 0] % 1).any() else age / 10
    fresh, sea = np.floor(digits), (digits % 1 * 10).round(3)
    known = own & (age > 0)
    if _are_european(fresh[known], sea[known], length[known], has_points=digits is age):
        answers = "european", "years"
        question = (
            f"The ages under {heading}, such as {age[known].max():g}, look like a salmon's winters "
            "in fresh water and then at sea. Are they, so that its age is their sum plus 1?"
        )
    elif min(len(young), len(older)) >= 10 and (young > np.median(older)).mean() > 0.15:
        answers = "not_aged", "years"
        question = "Many fish of age 0 are as long as the older fish. Does 0 mean not aged?"
    elif table.part.given("unit", at):
        answers, question = ("not_aged", "years"), ""
    else:
        return
    choice = table.part.choose("unit", _AGES, "", at)
    choice.insist(question, *answers)
    if choice.value == "not_aged":
        table.put("Age", of_numbers(np.where(age == 0, np.nan, age)), "age")
    elif choice.value == "european":
        table.put("Age", of_numbers(np.where(age > 0, fresh + sea + 1, np.nan)), "age")


def _are_european(fresh: Floats, sea: Floats, length: Floats, has_points: bool) -> bool:
    """Whether one more in the last digit adds as much length as a year would, and not a tenth."""
    if len(sea) < 10 or (sea % 1).any() or sea.max() > 6 or fresh.max() > 6 or not np.ptp(sea):
        return False
    if not has_points and (fresh.min() < 1 or sea.min() < 1 or not np.ptp(fresh)):
        return False
    if np.median(length) < _LONGEST_SMOLT or np.corrcoef(sea, length)[0, 1] < 0.4:
        return False
    terms = np.column_stack([fresh - fresh.mean(), sea - sea.mean()])
    per_fresh, per_sea = np.linalg.lstsq(terms, length - length.mean())[0]
    return bool(per_sea > 0.7 * per_fresh)
