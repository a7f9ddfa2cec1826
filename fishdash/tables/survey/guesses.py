"""First guesses at the roles of columns that no usual heading names."""

import re
from collections.abc import Mapping
from itertools import pairwise

from fishdash.scenario.errors import quote
from fishdash.scenario.survey.rows import as_text
from fishdash.tables.cells import SUMMARY, is_gap, is_name
from fishdash.tables.headings import unit_of
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.survey import (
    effort,
    glance,
    look_alikes,
    raising,
)
from fishdash.tables.survey.as_written import DITTOS
from fishdash.tables.survey.body import STATISTIC
from fishdash.tables.survey.species import (
    species_column,
)
from fishdash.tables.survey.units import plain_unit
from fishdash.tables.words import (
    CATCH,
    COUNT,
    EFFORT,
    HOW_MANY_NETS,
    LENGTH_UNIT,
    NET,
    SET,
    SURVEY_GROUPS,
    SURVEY_HINTS,
    plain,
)

GROUP = "group"
_MOST_GUESSED_GROUPS, _MOST_GUESSED_VALUES = 7, 12
_PLACE = re.compile(r"(site|station)( ?(id|no|number|name))?")
_NET_NAME = re.compile(r"[A-Za-z]|[\w #-]{0,30}\d[A-Za-z]?(\.0)?")


def first_cells(part: Part, at: int) -> list[str | float]:
    assert part.sheet
    return [cell for cell in glance.cells(part.sheet, part.top or 0, at) if cell != ""]


def guess_loosely(part: Part, unfiltered: list[int], filled: dict[int, bool], ask: bool) -> None:
    """For a role that no heading names outright. Species are known by their names too."""
    assert part.sheet
    choices = {at: part.choices[at, "role"] for at in filled}
    if not any(each.value == "species" for each in choices.values()):
        free = (at for at, each in choices.items() if each.value == UNUSED and not each.chosen)
        if (species := species_column(part.sheet, part.top or 0, free)) is not None:
            choices[species].suggest("species")
    for role, words in SURVEY_HINTS.items():
        if any(
            raising.plain_role(each.value) == role or role in each.answers
            for each in choices.values()
        ):
            continue
        for at, choice in choices.items():
            if choice.value != UNUSED or choice.chosen:
                continue
            if not re.search(rf"\b({words})\b", plain(part.heading(at))):
                continue
            if filled[at] and all(glance.number(cell) < 0 for cell in first_cells(part, at)):
                continue
            if role == "weight" and raising.weighs_a_catch(part, at):
                continue
            if role == "date":
                choice.suggest(role)
            elif ask and role == "weight" and filled[at]:
                raising.ask_if_it_weighs(part, at)
            elif ask and (
                at in unfiltered if role == "maturity" else filled[at] or _are_ages(part, at)
            ):
                choice.ask(f"Is {quote(part.heading(at))} the {role} of each fish?", role, UNUSED)
            break


def _are_ages(part: Part, at: int) -> bool:
    """Whether a column has ages as they are written in summer: 1+, 2+ and so on."""
    cells = {as_text(cell) for cell in first_cells(part, at) if not is_gap(cell)}
    return len(cells) > 2 and all(re.fullmatch(r"\d\d?\+?", cell) for cell in cells)


def guess_nets(part: Part, unfiltered: list[int]) -> None:
    """Numbered nets are sets even without an effort. Names such as "gill" are kinds of gear."""
    if any(each.value == "set" for each in part.choices.values()):
        return
    for at in unfiltered:
        choice = part.choices[at, "role"]
        if (
            choice.value == UNUSED
            and not choice.chosen
            and NET.fullmatch(glance.words(part.heading(at)))
        ):
            names = [as_text(cell) for cell in first_cells(part, at) if not is_gap(cell)]
            # A ditto mark, a total, a page's title or a remark says nothing of how nets are named.
            others = {each for each in names if not _NET_NAME.fullmatch(each)} - DITTOS
            remarks = [each for each in names if each in others]
            is_rare = 3 * len(remarks) < len(names) and all(
                " " in each
                or each == part.heading(at)
                or SUMMARY.match(each)
                or STATISTIC.fullmatch(each)
                for each in others
            )
            is_run = any(one == other and one in others for one, other in pairwise(names))
            if is_rare and not is_run:
                choice.suggest("set")
                return


def guess_groups(part: Part, filtered: list[int], filled: dict[int, bool]) -> None:
    """Those in the filter, then those with a usual heading, then others of a few words."""
    free = [at for at in filled if part.choices[at, "role"].value == UNUSED and part.heading(at)]
    usual = [at for at in free if SURVEY_GROUPS.search(plain(part.heading(at)))]
    usual = [at for at in usual if not CATCH.fullmatch(glance.words(part.heading(at)))]
    worded = [
        at
        for at in free
        if not filled[at]
        and 1 < len(set(filter(is_name, cells := first_cells(part, at)))) <= _MOST_GUESSED_VALUES
        and len(cells) > 3 * len(set(cells))
    ]
    guessed = list(dict.fromkeys([*usual, *worded]))[:_MOST_GUESSED_GROUPS]
    for at in {*filtered, *guessed} & set(free):
        part.choices[at, "role"].suggest(GROUP)


def guess_by_words(part: Part, filled: dict[int, bool], links: Mapping[str, str]) -> None:
    """The count, the unit of each length, the sets and their effort, and the columns to join by."""
    choices = {at: part.choices[at, "role"] for at in filled}
    words = {at: glance.words(part.heading(at)) for at in filled}

    def headed(pattern: re.Pattern[str], numeric: bool = False) -> list[int]:
        free = (at for at, each in choices.items() if each.value == UNUSED and not each.chosen)
        return [at for at in free if pattern.fullmatch(words[at]) and (filled[at] or not numeric)]

    def has(role: str) -> bool:
        return any(each.value == role for each in choices.values())

    def give(role: str, places: list[int]) -> None:
        if places and not has(role):
            choices[places[0]].suggest(role)

    for role, heading in links.items():
        give(role, headed(re.compile(re.escape(heading))) if heading else [])
    give("count", headed(COUNT, numeric=True))
    for at in headed(LENGTH_UNIT):
        units = {plain_unit("length", unit_of(str(cell))) for cell in first_cells(part, at)}
        if units and "" not in units:
            give("length_unit", [at])
    timed = [at for at in headed(re.compile(".+")) if effort.has_durations(part, at)]
    efforts = headed(EFFORT, numeric=True) or timed
    if split := effort.split_duration(part):
        efforts = [split[0]]
    sets = [at for at in headed(SET) if at not in efforts]
    if [words[at] for at in efforts] == ["effort"] and not sets and not has("effort"):
        meaning = look_alikes.meaning_of_effort(part, efforts[0], next(iter(headed(_PLACE)), None))
        give("set", {"set": efforts, "effort": headed(_PLACE)}.get(meaning, []))
    elif has("effort") or efforts or headed(HOW_MANY_NETS, numeric=True):
        others = headed(re.compile(".+"), numeric=True)
        places = [at for at in headed(_PLACE) if not look_alikes.has_parts(part, at, others)]
        give("set", sets or headed(SET) or places)
    if has("set") and not links.get("set"):
        give("effort", [at for at in efforts if choices[at].value == UNUSED])
        if split and choices[split[0]].value == "effort":
            give(split[2], [split[1]])
        effort.guess_number_of_nets(part)
