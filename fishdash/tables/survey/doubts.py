"""Questions that a table's values raise: a column that is not used, but could change the result."""

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.survey.sample import bins_of
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.units import SIZES
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.sheets import Sheet
from fishdash.tables.survey import glance, hidden_counts
from fishdash.tables.survey.raising import ask_if_it_weighs, plain_role
from fishdash.tables.survey.table import Table
from fishdash.tables.words import SET

SHARES_HOLD_NO_FISH = (
    "This is an age-length key of shares, which does not say how many fish were caught or aged. "
    "Give the key as counts of aged fish, or give the aged fish themselves."
)
_BIN_WIDTHS = 10, 12.7, 20, 25, 25.4, 50, 50.8, 100
"""In mm. By such bins are fish picked for ageing."""
_OF_ONE_FISH = {"length", "weight", "age"}
_ALWAYS_COUNTS = "count", "counts", "fish count", "tally"


def are_shares(values: Floats, totals: Floats) -> bool:
    """Whether the values of each length add up to 1, or to 100, and are not simply lone fish."""
    totals, values = totals[totals > 0], glance.filled(values)
    if len(totals) < 2:
        return False
    is_split = bool(((values > 0) & (values < 1)).any())
    return (is_split and np.allclose(totals, 1, atol=0.03)) or np.allclose(totals, 100, atol=2)


def ask_about_columns(part: Part, sheet: Sheet, top: int, filled: dict[int, bool]) -> None:
    """`filled` says whether each column has numbers. unused.py looks past the first rows."""
    choices = {at: part.choices[at, "role"] for at in filled}
    places = {plain_role(each.value): at for at, each in choices.items()}
    axis = places.get("length", places.get("age"))
    if axis is None:
        return
    classes = glance.numbers(sheet, top, axis)
    labels = [at for at, each in choices.items() if each.value in ("group", "species", "date")]
    labels += [at for at, each in choices.items() if each.value == UNUSED and not filled[at]]
    labels += [at for at in filled if SET.fullmatch(glance.words(part.heading(at)))]
    keys = list(zip(*(glance.cells(sheet, top, at) for at in (axis, *labels)), strict=True))
    numbers_of: dict[object, int] = {}
    same_class = np.array([numbers_of.setdefault(key, len(numbers_of)) for key in keys], np.intp)
    ages = glance.cells(sheet, top, places.get("age", axis))
    measured = [
        each
        for each, length in zip(zip(keys, ages, strict=True), classes, strict=True)
        if length >= 0
    ]
    is_tally = (
        len(set(measured)) == len(measured)
        and hidden_counts.are_classes(classes)
        and "weight" not in places
    )
    asked = {answer for each in choices.values() for answer in each.answers}
    wanted = {"count", "weight"} - set(places) - asked
    for at, choice in choices.items():
        if choice.value not in (UNUSED, "count") or (choice.chosen and choice.value == UNUSED):
            continue
        heading, words = quote(part.heading(at) or sheet.line(at)), glance.words(part.heading(at))
        values = glance.numbers(sheet, top, at)
        is_key = "length" in places and "age" in places and filled[at]
        if is_key and are_shares(
            values, np.bincount(same_class, np.nan_to_num(values)).astype(float)
        ):
            if choice.value == "count":
                raise ScenarioError(SHARES_HOLD_NO_FISH)
            choice.ask(f"{SHARES_HOLD_NO_FISH} If {heading} is no share, leave it out.", UNUSED)
        elif choice.value == "count":
            total = np.nansum(values)
            is_relative = abs(total - 1) < 0.02 or abs(total - 100) < 0.5
            if (values % 1 > 0).any() and (is_relative or words not in _ALWAYS_COUNTS):
                question = (
                    f"{heading} has fractions. Is it a count of fish, and no weight or share?"
                )
                choice.ask(question, "count", "weight", UNUSED)
        elif "weight" in wanted and "length" in places and goes_with_the_cube(values, classes):
            ask_if_it_weighs(part, at)
            wanted.remove("weight")
        elif "count" in wanted and filled[at]:
            is_listed = "weight" not in places and (
                hidden_counts.counts_listed_lengths(words, values, classes)
                or hidden_counts.falls_off_from_one(words, values, classes)
            )
            others = [each for each in filled if each not in (at, axis)]
            is_listed = is_listed or hidden_counts.counts_a_tally(sheet, top, at, classes, others)
            details = (glance.numbers(sheet, top, places[k]) for k in places.keys() & _OF_ONE_FISH)
            is_listed = is_listed or any(
                hidden_counts.counts_batches(words, values, k) for k in details
            )
            if is_listed or hidden_counts.looks_like_counts(words, values, is_tally):
                choice.ask(f"Does {heading} give the count of fish in each row?", "count", UNUSED)


def goes_with_the_cube(values: Floats, lengths: Floats) -> bool:
    both = (values > 0) & (lengths > 0)
    x, y = np.log(lengths[both]), np.log(values[both])
    if len(set(x)) < 5 or len(set(y)) < 5:
        return False
    return bool(np.corrcoef(x, y)[0, 1] > 0.9 and 2.4 < np.polyfit(x, y, 1)[0] < 3.8)


def fish_per_bin(table: Table) -> tuple[int, float] | None:
    """The number aged from each length bin, and the bin's width in mm, if there seems to be one.

    A catch has a few crowded bins. A subsample for ageing has the same number in many, and more
    in hardly any. It is looked for among all the fish, and in the largest species, year and lake.
    """
    length = table.column("length").numbers(SIZES["length"][table.units.get("length", "mm")])
    measured = length > 0
    if measured.sum() < 20 or (table.column("age").codes[measured] > 0).mean() < 0.9:
        return None
    age = table.column("age").numbers()
    both = measured & (age >= 0)
    # Where length says nothing of age, nobody would pick fish for ageing by their length.
    spread = np.cov(length[both], age[both])
    if spread[0, 1] <= 0.3 * np.sqrt(spread[0, 0] * spread[1, 1]):
        return None
    samples, species = [measured], table.column("species")
    for groups in (species.codes, table.numbered_by(species)):
        samples.append(measured & (groups == np.bincount(groups[measured]).argmax()))
    counts = table.counts
    for sample in samples:
        for width in _BIN_WIDTHS:
            fish = np.bincount(bins_of(np.minimum(length[sample], 1e5), width), counts[sample])
            fish = fish[fish > 0]
            sizes, bins = np.unique(fish[fish >= 4], return_counts=True)
            if bins.size and bins.max() >= max(5, 0.45 * len(fish)):
                quota = sizes[bins.argmax()]
                if (fish > quota).mean() <= 0.1:
                    return round(quota), width
    return None
