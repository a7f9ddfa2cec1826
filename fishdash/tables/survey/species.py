"""Which column holds the species, in a table of any shape."""

import re
from collections.abc import Iterable

import numpy as np

from fishdash.scenario.survey.names import species_called
from fishdash.tables.cells import is_gap
from fishdash.tables.sheets import Sheet
from fishdash.tables.survey import glance
from fishdash.tables.words import NO_FISH, SURVEY_GROUPS

_HEADING = re.compile(
    r"\b(sp|spid|spname|spec|(fisch|fiske?)?art|arten|espèce|esp[eé]cie|(vis)?soort|laji|tsn)\b"
    r"|\b(common|scientific|latin) ?name\b|^(common|latin)$"
    r"|(spp|(?<!sub)species|taxon(omy)?|aphia)(id|code|cd|name)?\b|^organism (code|name)$"
)
_COMMON_NAME = re.compile(
    r"([a-z]+ ){0,2}(trout|salmon|charr?|bass|perch|sucker|shiner|dace|chub|darter|minnow|sculpin"
    r"|shad|eel|bream|roach|sturgeon|[a-z]+fish)"
)
_OF_NAMES = re.compile(r"(common|com|fish|species|taxon|english)( ?(name|type))?|name")
_LATIN = re.compile(r"[A-Z][a-z]{2,}(us|is|a|um|ys|ox|o|odon)[ _][a-z]{3,}(us|is|a|um|i|ae|ens|o)")
_OF_THE_SURVEY = re.compile(
    r"target|richness|cond|\b(wgt|wt|weight)\b|\b(n|num|number|count) (of )?(spp|species)"
)
"""In a heading over the species that was fished for, how many kinds were caught, a species'
weight, or specific conductance."""


def _is_a_fish(name: str) -> bool:
    return bool(species_called(name) or _COMMON_NAME.fullmatch(name.casefold()))


def share_known(sheet: Sheet, top: int, at: int) -> float:
    """The share of a column's different values that are names of fishes, or known codes."""
    cells = {str(cell) for cell in glance.cells(sheet, top, at) if cell != ""}
    # A lake, a bait or a prey may have a fish's name too.
    may_be_named = _OF_NAMES.fullmatch(glance.words(sheet.cell(top, at)))
    return sum(
        bool((_is_a_fish if may_be_named else species_called)(cell)) for cell in cells
    ) / max(len(cells), 1)


def _looks_like_species(sheet: Sheet, top: int, at: int) -> bool:
    """Whether a column has Latin names, or codes such as BKS and WAE of which some are known.

    Or it has a code in every row, and "No fish" for an empty net.
    """
    cells = glance.cells(sheet, top, at)
    names = {str(cell) for cell in cells if not is_gap(cell)}
    marks = set(filter(NO_FISH.fullmatch, names))
    are_codes = all(re.fullmatch(r"[A-Z]{2,8}", each) for each in names - marks)
    if marks and are_codes and len(names - marks) > 1 and not any(map(is_gap, cells)):
        return True
    if sum(bool(_LATIN.fullmatch(each)) for each in names) > max(len(names) / 2, 1):
        return True
    # CAP is as likely to mean a capture as a carp.
    codes = {each.upper() for each in names}
    is_known = any(map(species_called, (names & codes) - {"CAP"}))
    return len(codes) > 1 and is_known and all(re.fullmatch("[A-Z]{3,4}", each) for each in codes)


def spells_out(sheet: Sheet, top: int, at: int, codes_at: int) -> bool:
    """Whether a column has a species' name for each code in another, as Walleye beside 334."""
    codes, names = (glance.cells(sheet, top, each) for each in (codes_at, at))
    pairs = set(zip(codes, names, strict=True))
    return len(pairs) == len(set(codes)) == len(set(names)) and share_known(sheet, top, at) > 0


def numbers_specimens(sheet: Sheet, top: int, at: int) -> bool:
    """Whether "Spec no" numbers specimens: its values nearly all differ, or they rise by 1."""
    if not re.fullmatch(r"spec (no|nr|num|number|id)", glance.words(sheet.cell(top, at))):
        return False
    cells = [cell for cell in glance.cells(sheet, top, at) if cell != ""]
    counts_up = np.diff(glance.filled(glance.numbers(sheet, top, at))) == 1
    return len(set(cells)) > max(0.8 * len(cells), 2) or counts_up.sum() > max(len(cells) / 6, 8)


def species_column(sheet: Sheet, top: int, places: Iterable[int] | None = None) -> int | None:
    """The one of these columns whose heading or values are most like those of species, if any."""
    ranks = {}
    for at in range(len(sheet.rows[top])) if places is None else places:
        words = glance.words(sheet.cell(top, at))
        is_named, is_headed = share_known(sheet, top, at) > 0.5, bool(_HEADING.search(words))
        is_headed = is_headed and not numbers_specimens(sheet, top, at)
        is_coded = _looks_like_species(sheet, top, at) and not SURVEY_GROUPS.search(words)
        if is_named or ((is_headed or is_coded) and not _OF_THE_SURVEY.search(words)):
            ranks[at] = not _OF_THE_SURVEY.search(words), is_headed, is_named
    return max(ranks, key=ranks.__getitem__, default=None)


def are_species(headings: Iterable[str]) -> bool:
    """Whether columns are those of different species, as Walleye and Cisco are.

    Walleye 2022 and Walleye 2023 are not. A short code among other words may be a lake's.
    """
    names = {re.sub(r"\d", "", heading).strip(" _-.") for heading in headings}
    known = [name for name in names if _is_a_fish(name)]
    return len(names) > 1 and (2 * len(known) > len(names) or any(len(n) > 4 for n in known))
