"""Columns that change another: a factor for the count, or the ounces of a weight in pounds."""

import re
from itertools import permutations

import numpy as np

from fishdash.model.numerics import Bools, Floats
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.survey.rows import Coded
from fishdash.tables.preview import UNUSED, Part, ask_among
from fishdash.tables.survey import glance
from fishdash.tables.survey.look_alikes import is_raised_count
from fishdash.tables.survey.table import Table, of_numbers
from fishdash.tables.words import CATCH, COUNT, EFFORT, NOT_COUNTS, RAISING, SURVEY_GROUPS

BATCH_WEIGHT = "batch_weight"
ROLES = {
    "more": "More fish of that length",
    "factor": "Factor to multiply the count by",
    "fraction": "Share that was measured",
    "total": "Total that the rows are a sample of",
    "sample_weight": "Weight of the sample, if the total is a weight",
    "raised": "Count, already raised",
    "ounces": "Ounces beyond the pounds",
    "eighths": "Eighths beyond the inches",
}
RAISERS = "raised", "factor", "fraction", "total"
"""The roles that raise a subsample to the whole catch."""
REMAINDERS = {"ounces": ("weight", 16, "lb"), "eighths": ("length", 8, "in")}
"""For each of these roles: what it is added to, how many of it make a unit, and that unit."""
_QUESTIONS = {
    "more": "Does {} count more fish of each length, to be added to the count?",
    "raised": "Is {} the count already raised to the whole catch, to be used in its place?",
    "factor": "Is {} a raising factor, by which each row's fish are to be multiplied?",
    "fraction": "Is {} the share of the catch that was measured, by which to divide each count?",
    "total": "{} is more than the fish listed with it. Are they a sample, to be raised to it?",
    "ounces": "Does {} give the ounces that are to be added to the pounds?",
    "eighths": "Does {} give the eighths that are to be added to the inches?",
    "unmeasured": "Does {} count more fish, which were caught but not measured?",
    "other_length": "Many fish have a length only under {}. Is that to be used for them?",
}
_SAMPLED = re.compile(r"\b(frac|fraction|prop|proportion|share|ratio|pct|percent|split)\b")
_OF_A_SAMPLE = re.compile(r"samp(l|\b)|measured|\bsplit\b")
_WEIGHED = "total", "sample_weight"
_WEIGHT_OF_MANY = re.compile(
    r"(catch|tot|sub|sampl|species).*(weight|wgt|wt|kg)|(weight|wgt|wt).*(catch|sampl|fraction)"
)
_REMAINDER = re.compile(r"\b((?P<ounces>ozs?|ounces?)|(?P<eighths>eighths?|8ths?))\b")
FATE = re.compile(r"\b(released|discard(s|ed)?|kept|retained|harvested)\b")
"""In a heading over fish that may be part of the count, or further fish."""
UNMEASURED = re.compile(
    r"\b(unmeasured|not measured|counted only|(plus|bulk|extra|additional) ?(counts?|cn?t|fish))\b"
)


def plain_role(role: str) -> str:
    """A batch's weight is read as any weight is, and divided later.

    A column by which rows are left out, with a role such as `only:TL`, is read as a group.
    """
    if ":" in role:
        return "group"
    return "weight" if role == BATCH_WEIGHT else role


def raising_role(words: str, values: Floats, has_counts: bool) -> str:
    """The role "factor" or "fraction", if a column's heading and values suggest one.

    Under any other heading, a factor is 1 where all were measured, and the same down a subsample.
    """
    values = values[values > 0]
    if not values.size or (values == 1).all():
        return ""
    if _SAMPLED.search(words) and _OF_A_SAMPLE.search(words):
        return "factor" if "ratio" in words and values.min() >= 1 else "fraction"
    if RAISING.search(words):
        return "fraction" if values.max() <= 1 else "factor"
    if NOT_COUNTS.search(words) or EFFORT.fullmatch(words) or SURVEY_GROUPS.search(words):
        return ""
    is_in_runs = values.size > 5 and (np.diff(values) != 0).mean() < 0.4
    is_like = values.min() == 1 and (values == 1).mean() > 0.15
    is_like &= bool((values % 0.5 > 0).any() or re.search("fa[ck]t|sampl|coef|multi", words))
    return "factor" if has_counts and is_in_runs and is_like else ""


def ask_about_raising(part: Part, roles: dict[int, str]) -> None:
    """Stop at a question, if the first values of an unused column show that it has a role."""
    assert part.sheet
    assert part.top is not None
    sheet, top, places = part.sheet, part.top, {role: at for at, role in roles.items()}
    free = [
        at
        for (at, flag), choice in part.choices.items()
        if at is not None and flag == "role" and choice.value == UNUSED and not choice.chosen
    ]
    if not places.keys() & {"raised", "factor", "fraction"}:
        _ask_about_weighed_samples(part, free)
    found: dict[str, int] = {}
    for at in free:
        words, values = glance.words(part.heading(at)), glance.numbers(sheet, top, at)
        if not (values > 0).any():
            continue
        counts = glance.numbers(sheet, top, places.get("count", at))
        if is_raised_count(words, values, counts):
            found.setdefault("raised", at)
        elif role := raising_role(words, values, "count" in places):
            found.setdefault(role, at)
        elif match := _REMAINDER.search(words):
            role = "ounces" if match["ounces"] else "eighths"
            measure, parts, _ = REMAINDERS[role]
            is_whole = (
                measure in places
                and not (glance.numbers(sheet, top, places[measure]) % 1 > 0).any()
            )
            if is_whole and np.nanmax(values) < parts:
                found.setdefault(role, at)
        elif not UNMEASURED.search(words) and _is_more(part, at, roles):
            found.setdefault("total", at)
    is_raised = places.keys() & set(RAISERS)
    for role in REMAINDERS if is_raised else _QUESTIONS:
        if role in found and role not in places:
            ask_if_it_is(role, part, found[role])


def weighs_a_catch(part: Part, at: int) -> bool:
    """Whether a column has the weight of a whole catch or sample, repeated down its rows."""
    assert part.sheet
    words = glance.words(part.heading(at))
    values = glance.filled(glance.numbers(part.sheet, part.top or 0, at))
    is_repeated = values.size > 5 and np.diff(values).astype(bool).mean() < 0.5
    return bool(is_repeated and _WEIGHT_OF_MANY.search(words))


def _ask_about_weighed_samples(part: Part, free: list[int]) -> None:
    """A catch that weighs more than its measured sample was subsampled by weight."""
    assert part.sheet
    chosen = {each.value for each in part.choices.values()}
    given = [at for (at, _), c in part.choices.items() if at is not None and c.value in _WEIGHED]
    weights = {
        at: glance.numbers(part.sheet, part.top or 0, at)
        for at in (*free, *given)
        if weighs_a_catch(part, at)
    }
    for whole, sample in permutations(weights, 2) if not chosen >= set(_WEIGHED) else ():
        is_sample = re.search("sub|sampl", part.heading(sample).lower())
        ratio = glance.filled(
            weights[whole] / np.where(weights[sample] > 0, weights[sample], np.nan)
        )
        if is_sample and ratio.size and ratio.min() > 0.99 and ratio.max() > 1.05:
            question = (
                f"{quote(part.heading(whole))} is more than {quote(part.heading(sample))}. Are the "
                "fish a sample, to be raised by the ratio of those weights?"
            )
            for at, role in zip((whole, sample), _WEIGHED, strict=True):
                part.choices[at, "role"].ask(question, role, UNUSED)
            part.preview.settle()


def ask_if_it_is(role: str, part: Part, at: int) -> None:
    """Stop at the question of whether a column has this role."""
    question = _QUESTIONS[role].format(quote(part.heading(at) or f"column {at + 1}"))
    part.choices[at, "role"].insist(question, role, UNUSED)


def ask_if_it_weighs(part: Part, at: int) -> None:
    """Beside a count, a weight may be that of one fish or of them all."""
    heading, choice = quote(part.heading(at) or f"column {at + 1}"), part.choices[at, "role"]
    if any(each.value == "count" for each in part.choices.values()):
        question = f"Is {heading} the weight of each fish, or of all the fish in its row?"
        choice.ask(question, "weight", BATCH_WEIGHT, UNUSED)
    else:
        choice.ask(f"Is {heading} the weight of each fish?", "weight", UNUSED)


def _is_more(part: Part, at: int, roles: dict[int, str]) -> bool:
    """Whether a total that is repeated down its rows is ever more than the fish in those rows.

    Under a heading that is not known, it must also equal them in some nets, and never be less.
    """
    assert part.sheet
    assert part.top is not None
    sheet, top = part.sheet, part.top
    labels = [each for each, role in roles.items() if role in ("set", "species")]
    totals = glance.numbers(sheet, top, at)
    counts = np.ones(len(totals))
    if not labels or (glance.filled(totals) % 1).any():
        return False
    for each in (each for each, role in roles.items() if role == "count"):
        counts = np.nan_to_num(glance.numbers(sheet, top, each), nan=1)
    keys = list(zip(*(glance.cells(sheet, top, each) for each in (at, *labels)), strict=True))
    is_cut_short = sheet.more_rows or len(sheet.rows) - top > len(keys) + 1
    listed: dict[object, float] = {}
    nets: dict[object, float] = {}
    for key, count in zip(keys, counts, strict=True):
        listed[key] = listed.get(key, 0) + count
        nets[key[0]] = nets.get(key[0], 0) + count
    whole = {
        key: total
        for key, total in zip(keys, totals, strict=True)
        if total >= 0 and not (is_cut_short and key[0] == keys[-1][0])
    }
    words = glance.words(part.heading(at))
    if not (CATCH.fullmatch(words) or COUNT.fullmatch(words)):
        equal = sum(total == listed[key] > 2 for key, total in whole.items())
        if (
            equal < 3
            or NOT_COUNTS.search(words)
            or any(total < listed[key] for key, total in whole.items())
        ):
            return False
    return 2 * len(listed) < len(keys) and any(
        total > listed[key] + 0.5 and total != nets[key[0]] for key, total in whole.items()
    )


def _added(one: Floats, other: Floats) -> Coded:
    """Where only one of the two is blank, it is 0."""
    is_blank = np.isnan(one) & np.isnan(other)
    return of_numbers(np.where(is_blank, np.nan, np.nan_to_num(one) + np.nan_to_num(other)))


def add_remainder(table: Table, role: str) -> None:
    """2 lb and 4 oz become 2.25 lb, and likewise inches and eighths."""
    measure, parts, _ = REMAINDERS[role]
    if measure not in table.headings:
        raise ScenarioError(f"A column of {role} needs another with the role {measure}.")
    heading, remainder = table.take_out(role)
    whole = _added(table.column(measure).numbers(), remainder.numbers(1 / parts))
    table.put(measure, whole, measure)
    table.notes.append(f"The {role} under {heading} are added to each {measure}.")


def share_out_weights(table: Table, at: int, may_ask: bool) -> None:
    """Divide a batch's weight among its fish. Ask first, if weight for length grows with count."""
    choice = table.part.choices[at, "role"]
    if "count" not in table.headings:
        if choice.value == BATCH_WEIGHT:
            raise ScenarioError("The weight of a batch needs a column with the role count.")
        return
    length, weight, counts = (
        *(table.column(r).numbers() for r in ("length", "weight")),
        table.counts,
    )
    heading = quote(table.headings["weight"])
    if choice.value == BATCH_WEIGHT:
        table.put("Weight", of_numbers(weight / np.where(counts > 0, counts, np.nan)), "weight")
        table.notes.append(f"Each weight under {heading} is divided by its row's count.")
        return
    known = (length > 0) & (weight > 0) & (counts > 0)
    if may_ask and known.sum() > 3 and np.ptp(counts[known]):
        condition = np.log(weight[known] / length[known] ** 3)
        spread = np.cov(np.log(counts[known]), condition)
        if spread[0, 1] > 0.6 * max(spread[0, 0], np.sqrt(spread[0, 0] * spread[1, 1]) / 2):
            choice.insist(
                f"Rows with more fish have a greater {heading} for their length. Is it the weight "
                "of all the fish in the row together, or of each?",
                BATCH_WEIGHT,
                "weight",
                UNUSED,
            )


def add_to_counts(table: Table) -> None:
    heading, more = table.take_out("more")
    table.put("Count", _added(table.column("count").numbers(), more.numbers()), "count")
    table.notes.append(f"The fish under {heading} are added to the count.")


def _check_totals(table: Table, heading: str, is_short: Bools) -> None:
    """A total cannot be less than its own fish. With no sets, it may be that of two nets."""
    if not is_short.any():
        return
    place = table.rows.place(table.rows.first_row + int(is_short.argmax()))
    message = f"{place} is among more fish than their total under {heading}."
    if "set" not in table.headings:
        roles = [
            c for (at, flag), c in table.part.choices.items() if flag == "role" and at is not None
        ]
        if free := [c for c in roles if c.value in (UNUSED, "group") and not c.chosen]:
            ask_among(free, f"{message} Which column names each net or run?", "set")
    table.notes.append(f"Check: {message} Such fish are counted as they are listed.")


def raise_counts(table: Table) -> None:
    """Multiply each count by its row's factor. A row with no factor keeps its count."""
    if "sample_weight" in table.headings and "total" not in table.headings:
        raise ScenarioError("A sample's weight needs the whole catch's, with the role total.")
    for role in (each for each in RAISERS if each in table.headings):
        heading, column = table.take_out(role)
        factor, counts = column.numbers(), table.counts
        factor[~(factor > 0)] = np.nan
        is_fish = np.any([table.column(r).codes > 0 for r in ("length", "age", "count")], axis=0)
        if role == "fraction":
            factor = (100 if (factor > 1).any() else 1) / factor
        elif role == "raised":
            factor = factor / np.where(counts > 0, counts, np.nan)
        elif role == "total" and "sample_weight" in table.headings:
            sample = table.take_out("sample_weight")[1].numbers()
            factor = factor / np.where(sample > 0, sample, np.nan)
        elif role == "total":
            catches = table.numbered_by(table.column("set"), table.column("species"))
            # A total that is written once holds for the rest of its net's fish.
            above = np.maximum.accumulate(np.where(factor > 0, np.arange(len(factor)), 0))
            factor = np.where(catches[above] == catches, factor[above], factor)
            samples = table.numbered_by(of_numbers(factor), *map(table.column, ("set", "species")))
            # A total with no fish listed is of fish that were only counted.
            is_fish |= (factor > 0) & (np.bincount(samples, is_fish)[samples] == 0)
            listed = np.bincount(samples, counts * is_fish)[samples]
            factor = factor / np.where(listed > 0, listed, np.nan)
            _check_totals(table, heading, is_fish & (factor < 0.999))
            factor = np.maximum(factor, 1)
        raised = np.where(is_fish, counts * np.nan_to_num(factor, nan=1), np.nan)
        table.put("Count", of_numbers(raised), "count")
        table.notes.append(
            f"Check: {counts[is_fish].sum():,.0f} fish are raised to {np.nansum(raised):,.0f} by "
            f"{heading}. Intervals treat all of those as measured, so they may be too narrow."
        )
