"""Which series fills which of a VPA's tables, where the user has not said."""

import re
from contextlib import suppress

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import Problem, ScenarioError
from fishdash.tables.cells import is_number
from fishdash.tables.headings import MissingHeadingError, NoHeaderError
from fishdash.tables.one_table import NOTHING_CHOSEN, sole
from fishdash.tables.preview import UNUSED, ask_among
from fishdash.tables.upload import first_sentence
from fishdash.tables.vpa import keys
from fishdash.tables.vpa.layouts import read_year
from fishdash.tables.vpa.series import ROLES, Evidence, Series
from fishdash.tables.words import STOCK_TABLES

_LARGEST_RATE = 3
"""No M, F or share is above this, and a table of catches nearly always is somewhere."""
_MOSTLY, _SWING = 0.9, 3
_RATES = ("fishing_mortality", "maturity", "selectivity", "sex_ratio")
_ABUNDANCE_INDEX = re.compile(r"index|indices|cpue|tuning|ibts|trawl|acoustic|\bper\b", re.I)


def give_roles(found: list[Series], wanted: str) -> dict[str, Series]:
    """`wanted` is the table that the user has in mind. It alone may be known by its values."""
    chosen = {each.choice.value for each in found if each.choice.chosen} - {UNUSED}
    free = [each for each in found if not each.choice.chosen and not _is_passed_over(each, found)]
    one_file = len({each.source.file for each in found if not each.failed}) < 2
    one_sheet = len({each.source for each in found}) == 1
    _resolve_stand_ins(free, chosen, wanted)
    if wanted == "catch" and len(found) == len(free) == 1:
        _claim_a_lone_table(free[0])
    if wanted in ROLES and wanted not in chosen:
        _claim_unnamed(free, wanted, one_file)
    claims = chosen | {each.claim for each in free}
    roles = [*ROLES, "total_catch"] if "catch" in claims else [*ROLES, *keys.LABELS]
    # A sheet that is uploaded as one table of biology fills only that one.
    if one_sheet and wanted != "catch" and wanted in claims:
        roles = [wanted]
    for role in (role for role in roles if role not in chosen):
        rivals = [each for each in free if each.claim == role and role in each.choice.options]
        try:
            if rivals:
                _take(_best(rivals, role), role, wanted, one_sheet)
        except ScenarioError:
            # Rivals for a lesser table do not hold up the catch that they came with.
            if role == "catch" or "catch" not in claims or not (one_file or role == "total_catch"):
                raise
            for each in rivals:
                each.choice.suggest(UNUSED)
                each.remark(f"it is one of several that seem to hold {STOCK_TABLES[role].label}")
    if asked := [each.choice.question for each in found if not each.choice.value]:
        raise ScenarioError(Problem((), question) for question in asked)

    used: dict[str, Series] = {}
    for each in (each for each in found if each.choice.value != UNUSED):
        if used.setdefault(each.choice.value, each) is not each:
            both = f"{used[each.choice.value].name} and {each.name}"
            raise ScenarioError(f"{both} are given the same role.")
    if not used.keys() - {"total_catch"}:
        raise _nothing_used(found, wanted)
    if wanted == "catch" and "catch" not in used and used.keys() & ROLES:
        _ask_for_the_catch(found)
    for each in found:
        if each.choice.value == UNUSED and not each.aside and (each.at is None or each.claim):
            each.remark(_why_unused(each))
        elif (catch := used.get("catch")) and each is not catch and not each.choice.chosen:
            each.is_extra = each.source.file == catch.source.file or each.claim == "total_catch"
    return used


def _is_passed_over(series: Series, found: list[Series]) -> bool:
    """A damaged table stops the rest only if it is named as one that is needed."""
    is_named = series.evidence == Evidence.NAME or series.is_lowestoft
    no_table = isinstance(series.failed, NoHeaderError | None) or series.source.error
    others = any(not each.failed for each in found)
    return bool(series.failed and others and no_table and not (is_named and series.claim))


def _resolve_stand_ins(free: list[Series], chosen: set[str], wanted: str) -> None:
    """Landings are the catch where nothing else is, and a bare weight is the one not given."""

    def lacks(role: str) -> bool:
        return role not in chosen and all(each.claim != role for each in free)

    landed = [each for each in free if each.claim == "landings" and lacks("catch")]
    for each in landed:
        each.claim = "catch"
        each.notes.append(f"Check: {each.name} holds landings, so discards are left out.")
    for each in [
        each for each in free if each.claim == "landings_weight" and lacks("catch_weight")
    ]:
        if landed or wanted == "catch_weight":
            each.claim = "catch_weight"
    for each in (each for each in free if each.claim == "weight"):
        beside_catch = any(
            other.part is each.part
            and (other.claim == "catch" or other.is_plain)
            and other is not each
            and not other.every_year
            for other in free
        )
        role = "catch_weight" if beside_catch else "stock_weight"
        if wanted.endswith("_weight") and lacks(wanted):
            each.claim = wanted
        elif len(free) > 1 and lacks(role):
            each.claim = role
            each.notes.append(
                f"Check: {each.name} says only weight, and is taken as {STOCK_TABLES[role].label}."
            )


def _claim_a_lone_table(series: Series) -> None:
    """A table that comes alone is the catch, with a caution, in two cases that have a doubt.

    Its title may speak of a survey, as "Angler survey" does. Or its numbers may be as small as
    rates, as a catch in millions is.
    """
    if series.failed or series.every_year or series.is_lowestoft or not series.is_plain:
        return
    if series.claim not in ("", "survey") or (values := _values(series, "catch")) is None:
        return
    if series.claim:
        words = f"{series.words} {series.source.tab} {series.source.stem}"
        if series.evidence != Evidence.WORDS or _ABUNDANCE_INDEX.search(words):
            return
    if not (_can_be(values, "catch") or _is_in_millions(values)):
        return
    if series.claim:
        doubt = "is called a survey. It is taken as the catch, which an index of abundance is not"
    elif _can_be(values, "catch"):
        return
    else:
        doubt = "has numbers as small as rates. They are taken as the catch, so check their unit"
    series.claim, series.evidence = "catch", Evidence.WORDS
    series.notes.append(f"Check: {series.name} {doubt}.")


def _is_in_millions(values: Floats) -> bool:
    """Catches differ between years and dwindle with age. Rates rise with age, or level off."""
    by_age = np.fmax.reduce(values)
    after_peak = by_age[np.nanargmax(by_age) :]
    varies = (by_age > np.fmin.reduce(values)).mean() >= 0.5
    # The last age may be a plus group, which can hold more than the age before it.
    steps = np.diff(after_peak)
    falls = (steps[:-1] < 0).all() and steps[-1:].all()
    return bool(varies and falls and after_peak.min() < 0.6 * after_peak[0])


def _ask_for_the_catch(found: list[Series]) -> None:
    """Biology may come alone. But if what came with it may be the catch, the old one is not run."""

    def may_be_the_catch(each: Series) -> bool:
        if each.choice.chosen or each.claim not in ("", "catch", "landings") or each.every_year:
            return False
        if not each.failed:
            return _can_be(_values(each, "catch"), "catch")
        rows = each.part.sheet.rows if each.part.sheet else []
        dated = any(read_year(cell) for row in rows for cell in row)
        return bool(each.claim) or (dated and sum(sum(map(is_number, r)) > 1 for r in rows) > 2)

    if unsure := list(filter(may_be_the_catch, found)):
        for each in unsure:
            each.choice.ask(f"No catch was found. Is {each.name} the catch?", "catch", UNUSED)
        raise ScenarioError(Problem((), each.choice.question) for each in unsure)


def _claim_unnamed(free: list[Series], wanted: str, one_file: bool) -> None:
    """A table that says nothing of itself is the one wanted only if its values look like it."""
    claimed = [each for each in free if each.claim == wanted]
    unnamed = [each for each in free if not each.claim and each.is_plain]
    if wanted == "catch":
        unnamed = [each for each in unnamed if not each.every_year]
        unnamed += [each for each in free if one_file and not claimed and _is_misnamed(each)]
    if claimed:
        # An open sheet with the name that it was born with may be a copy made for this upload.
        by_heading = one_file and all(each.at is not None for each in claimed)
        unnamed = [
            each
            for each in unnamed
            if by_heading and each.source.is_open and re.fullmatch(r"Sheet\d*", each.source.tab)
        ]
    likely = [each for each in unnamed if each.failed or _can_be(_values(each, wanted), wanted)]
    for each in likely if one_file else ():
        each.claim = wanted
        each.evidence = max([Evidence.VALUES, *(other.evidence for other in claimed)])
    if likely and not one_file:
        question = f"No file is named as {STOCK_TABLES[wanted].label}. What are these?"
        ask_among((each.choice for each in likely), question)


def _is_misnamed(series: Series) -> bool:
    """A file called harvest, or a title about mature fish, is no rate if it runs to thousands."""
    if series.claim not in _RATES or series.is_lowestoft or series.at is not None:
        return False
    values = _values(series, "catch")
    return values is not None and bool((values > 100).any())


def _values(series: Series, role: str) -> Floats | None:
    """None if it cannot be read yet. That is told of later, if it is given a role."""
    with suppress(ScenarioError):
        return series.load(role).values
    return None


def _can_be(values: Floats | None, role: str) -> bool:
    """Rates and shares are small. Weights and lengths rise with age, and alike in every year."""
    if values is None or role != "catch" or np.isnan(values).all():
        return True
    known = values[np.isfinite(values)]
    if known.size and known.max() <= _LARGEST_RATE and (known % 1).any():
        return False
    with np.errstate(invalid="ignore"):
        steps = np.diff(values, axis=1)
    steps = steps[~np.isnan(steps)]
    # Over only three ages, whole numbers of fish may well rise.
    fewest_ages = 3 if (known % 1).any() and known.max() < 50 else 4
    rises = values.shape[1] >= fewest_ages and steps.size and (steps > 0).mean() >= _MOSTLY
    swings = np.fmax.reduce(values) / _SWING > np.fmin.reduce(values)
    return not rises or swings.mean() > 0.5


def _best(rivals: list[Series], role: str) -> Series:
    def strength(each: Series) -> tuple[bool, int, bool]:
        return not isinstance(each.failed, NoHeaderError), each.evidence, each.is_listed

    rivals = [each for each in rivals if strength(each) == max(map(strength, rivals))]
    first, *others = (_values(each, role) for each in rivals) if rivals[1:] else [None]
    copies = len({each.source.file for each in rivals}) == len(rivals)
    if (
        copies
        and first is not None
        and all(each is not None and np.array_equal(first, each, True) for each in others)
    ):
        return rivals[0]
    label = keys.LABELS[role].lower() if role in keys.LABELS else STOCK_TABLES[role].label
    _, choice = sole([(each.source, each.choice) for each in rivals], f"seem to hold {label}")
    return next(each for each in rivals if each.choice is choice)


def _take(series: Series, role: str, wanted: str, one_sheet: bool) -> None:
    choice, name = series.choice, series.name
    choice.suggest(role)
    values = _values(series, role) if role == "catch" and not series.every_year else None
    if series.doubt:
        choice.ask(series.doubt)
    elif values is not None and (total := _constant_sum(values)):
        choice.ask(
            f"In {name}, every year sums to {total}, so these seem to be shares of the catch. A "
            "VPA needs numbers: multiply each year by its total. Or are they numbers after all?"
        )
    elif series.evidence <= Evidence.INDEX and not _can_be(values, role):
        choice.ask(f"The values in {name} do not look like numbers caught. What are they?")
    elif (
        one_sheet
        and wanted not in ("catch", role)
        and wanted in ROLES
        and role in ROLES
        and not series.is_lowestoft
    ):
        choice.ask(
            f"{name} is labelled as {STOCK_TABLES[role].label}, but the page shows "
            f"{STOCK_TABLES[wanted].label}. Which is it?"
        )
    elif series.evidence == Evidence.VALUES and not one_sheet:
        series.notes.append(f"Check: nothing names {name}, so it is known only by its values.")


def _constant_sum(values: Floats) -> str:
    with np.errstate(invalid="ignore", over="ignore"):
        sums = np.nansum(values, axis=1)
    sums = sums[sums != 0]
    for total in (1, 100, 1000):
        rounding = 0.03 if total < 1000 else 0.003
        if (
            len(sums) > (2 if total > 1 else 0)
            and values.shape[1] > 1
            and np.allclose(sums, total, rtol=rounding)
        ):
            return f"{total:,}"
    return ""


def _why_unused(series: Series) -> str:
    if series.choice.chosen:
        return ""
    if series.failed and (series.claim in ROLES or not series.claim):
        return first_sentence(series.failed)
    if series.claim in keys.LABELS:
        return f"it seems to hold {keys.LABELS[series.claim].lower()}"
    if series.claim:
        return f"it seems to hold {STOCK_TABLES[series.claim].label}"
    return "nothing says what it holds"


def _nothing_used(found: list[Series], wanted: str) -> ScenarioError:
    free = [each for each in found if not each.choice.chosen]
    readable = [each for each in free if not each.failed]
    if not found:
        return ScenarioError("That holds only an index. Choose all of the stock's files together.")
    if not free:
        return ScenarioError(NOTHING_CHOSEN)
    if not readable:
        worst = max(
            free,
            key=lambda each: (each.source.is_open, isinstance(each.failed, MissingHeadingError)),
        )
        assert worst.failed
        place = f"{worst.part.name}: " if len(found) > 1 else ""
        return type(worst.failed)(
            Problem((), place + each.message) for each in worst.failed.problems
        )
    label = STOCK_TABLES[wanted if wanted in ROLES else "catch"].label
    for each in readable:
        name = each.name
        if each.claim == "weight":
            each.choice.ask(
                f"{name} holds weights. Are they those of the stock or of the catch?",
                "stock_weight",
                "catch_weight",
            )
        elif each.claim:
            why = _why_unused(each).removeprefix("it")
            each.choice.ask(
                f"{name}{why}, and not {label}, so it is not used. Is it something else?"
            )
        else:
            each.choice.ask(f"Nothing shows that {name} holds {label}. What does it hold?")
    return ScenarioError(Problem((), each.choice.question) for each in readable)
