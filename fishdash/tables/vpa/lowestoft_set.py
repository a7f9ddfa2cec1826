"""What each Lowestoft file of a set is. Codes are often wrong, and titles and indexes sometimes."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import takewhile

import numpy as np

from fishdash.scenario.errors import ScenarioError
from fishdash.tables.preview import UNUSED
from fishdash.tables.upload import Source
from fishdash.tables.vpa.lowestoft import Lowestoft
from fishdash.tables.vpa.series import (
    ROLES,
    WITH_TOTAL,
    Evidence,
    Series,
    failing,
    kind_in_name,
    kind_in_title,
)
from fishdash.tables.vpa.year_age import YearAge
from fishdash.tables.words import INDEX_ORDER, STOCK_TABLES, named, plain

_FEWEST_IN_A_SET = 3


def lowestoft_series(
    files: Mapping[Source, Lowestoft | ScenarioError], index: list[str]
) -> list[Series]:
    """A file's name comes first, then its title, its place in the `index`, and its code."""
    stems = [source.stem.lower() for source in files]
    # The files of a set often start alike, as in hadivcn.dat and hadivsw.dat.
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*stems, strict=False))
    prefix = len(list(shared)) if len(files) >= _FEWEST_IN_A_SET else 0
    found = [_series(source, file, prefix) for source, file in files.items()]
    places = dict(zip(index, INDEX_ORDER, strict=False))
    listed = {each: kind for each in found if (kind := places.get(each.source.base.lower()))}
    told = [each for each in listed if each.evidence > Evidence.CODE]
    codes = Counter(each.claim for each in found if each.evidence == Evidence.CODE)
    if all(each.claim == listed[each] for each in told):
        for each in (each for each in listed if each not in told):
            if each.claim not in ("", listed[each]) and codes[each.claim] == 1:
                each.doubt = (
                    f"The index lists {each.part.name} as {STOCK_TABLES[listed[each]].label}, but "
                    f"its code is that of {STOCK_TABLES[each.claim].label}. Which is it?"
                )
            each.claim, each.evidence = listed[each], Evidence.INDEX
    for each in found:
        each.is_listed = each.source.base.lower() in index
    return found


def _series(source: Source, file: Lowestoft | ScenarioError, prefix: int) -> Series:
    part = source.part
    choice = part.choose("role", WITH_TOTAL, UNUSED)
    # Each line as it is written says more than the cells that a delimiter would make of it.
    part.as_lines = True
    if isinstance(file, ScenarioError):
        claim = kind_in_name(source.stem[prefix:])
        return Series(source, part, choice, failing(file), *claim, failed=file, is_lowestoft=True)

    def load(role: str) -> YearAge:
        values = np.where(file.values == -1, np.nan, file.values)
        if file.shape == 5 and role != "total_catch":
            values = values.repeat(file.ages[1] - file.ages[0] + 1, axis=1)
        notes = [f"Check {part.name}: {file.unused}"] if file.unused else []
        return YearAge(file.years[0], file.ages[0], values, notes=notes)

    claim = _claim(source.stem, prefix, file)
    return Series(source, part, choice, load, *claim, words=file.title, is_lowestoft=True)


def _claim(stem: str, prefix: int, file: Lowestoft) -> tuple[str, Evidence]:
    titled = kind_in_title(file.title)
    coded = next((key for key, kind in STOCK_TABLES.items() if file.code in kind.codes), "")
    exact = named(stem, STOCK_TABLES)
    if not exact and len(stem) - prefix > 1:
        exact = named(stem[prefix:], STOCK_TABLES)
    in_tonnes = re.search(STOCK_TABLES["total_catch"].phrase, plain(file.title))
    of_catch = titled.startswith(("catch", "landings"))
    is_total = "total_catch" in (exact, coded) or in_tonnes or titled in ("catch", "landings")
    # One number a year may also be an M for all ages, whatever its code.
    if file.shape == 5 and is_total and exact not in ROLES and (of_catch or titled not in ROLES):
        return "total_catch", Evidence.NAME if exact else Evidence.WORDS
    if exact not in ("", "weight", "total_catch"):
        return exact, Evidence.NAME
    # A few letters within a name can be chance, so something else must bear them out.
    pieces = [*plain(stem).split(), *(stem[-size:] for size in range(7, 1, -1))]
    hinted = [kind for piece in pieces if len(piece) > 1 and (kind := named(piece, STOCK_TABLES))]
    copied = {"discard_weight": "weight", "landings_weight": "weight", "landed_share": "catch"}
    for kind in hinted:
        # These files are often made from a copy of another, and keep its title.
        if kind in (titled, coded) or (kind in copied and (titled or coded).endswith(copied[kind])):
            return kind, Evidence.WORDS
    if (titled, coded) == ("landings_weight", "catch_weight"):
        return coded, Evidence.CODE
    if titled == "weight" and coded.endswith("_weight"):
        return coded, Evidence.WORDS
    if said := titled or kind_in_name(stem)[0]:
        return said, Evidence.WORDS
    return ("", Evidence.VALUES) if coded in ("", "total_catch") else (coded, Evidence.CODE)
