"""Effort that is not one column of plain numbers: 1:30, hours and minutes, or several nets."""

import re
from itertools import product

import numpy as np

from fishdash.scenario.errors import ScenarioError
from fishdash.tables.cells import is_gap
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.survey import glance
from fishdash.tables.survey.table import Table, of_numbers
from fishdash.tables.survey.values import duration
from fishdash.tables.words import EFFORT, HOW_MANY_NETS

ROLES = {
    "minutes": "Minutes beyond the hours of effort",
    "seconds": "Seconds beyond the minutes of effort",
    "nets": "Number of nets, to multiply the effort by",
}
_HOURS, _MINUTES = re.compile(r"\b(hours?|hrs?|h|hh)\b"), re.compile(r"\b(minutes?|mins?|m|mm)\b")
_SIXTIETHS = {
    "minutes": (_HOURS, _MINUTES),
    "seconds": (_MINUTES, re.compile(r"\b(seconds?|secs?|s|ss)\b")),
}
"""For each of these roles: the words over the effort that it is added to, and over itself."""
_LASTING = re.compile(
    r"\b(soak|dur|duration|elapsed|fished|effort|shock|pedal|hours|hrs|minutes)\b"
)
_MOMENT = re.compile(r"\b(start|begin|end|stop|in|out|set|lift|day)\b(?! h| min)")
_LONGEST_TOW = 4
"""In hours. A "Tow time" of more than this is the time of day."""
_OF_ALL_NETS = re.compile(r"\b(net|trap|hook|effort|total)")


def has_durations(part: Part, at: int) -> bool:
    """Whether a column has times such as 1:30 that say how long a net fished, and not when."""
    assert part.sheet
    words = glance.words(part.heading(at))
    if _MOMENT.search(words) or not (_LASTING.search(words) or EFFORT.fullmatch(words)):
        return False
    cells = {cell for cell in glance.cells(part.sheet, part.top or 0, at) if not is_gap(cell)}
    hours = [each for cell in cells if (each := duration(str(cell))) is not None]
    return 2 * len(hours) > len(cells) and bool(_LASTING.search(words) or max(hours) < _LONGEST_TOW)


def _free(part: Part, *also: str) -> dict[int, str]:
    """The words over each column that has no role yet, or has one of these."""
    return {
        at: glance.words(part.heading(at))
        for (at, flag), each in part.choices.items()
        if at is not None and flag == "role"
        if each.value in also or (each.value == UNUSED and not each.chosen)
    }


def split_duration(part: Part) -> tuple[int, int, str] | None:
    """Two columns that share out one duration, as "Soak hr" and "Soak min" do.

    The last item is the role of the second column.
    """
    assert part.sheet
    free = _free(part, "effort", *_SIXTIETHS)
    for (first, words), (role, (large, small)) in product(free.items(), _SIXTIETHS.items()):
        if not large.search(words) or not _LASTING.search(words) or _MOMENT.search(words):
            continue
        for second in (at for at in free if small.search(free[at])):
            rest = small.sub("", free[second]).split()
            if rest != large.sub("", words).split() and (rest or second != first + 1):
                continue
            whole, beyond = (
                glance.filled(glance.numbers(part.sheet, part.top or 0, at))
                for at in (first, second)
            )
            if whole.size and beyond.size and not (whole % 1).any() and beyond.max() < 60:
                return first, second, role
    return None


def guess_number_of_nets(part: Part) -> None:
    """The number of nets in each set is its effort, or multiplies the time that they fished."""
    assert part.sheet
    sheet, top, free = part.sheet, part.top or 0, _free(part)
    places = {each.value: at for (at, _), each in part.choices.items() if at is not None}
    at = next((at for at in free if HOW_MANY_NETS.fullmatch(free[at])), None)
    if at is None or "set" not in places or "nets" in places:
        return
    nets = glance.numbers(sheet, top, at)
    if not (nets > 1).any():
        return
    if re.match(r"net|trap", glance.words(part.heading(places["set"]))):
        # Beside each net's own name, it may be the number of nets in the whole survey.
        names = glance.cells(sheet, top, places["set"])
        each_net = [n for _, n in set(zip(names, nets, strict=True)) if n > 0]
        if len(set(each_net)) == 1 or all(each_net.count(n) == n for n in set(each_net)):
            return
    if "effort" in places:
        time = glance.numbers(sheet, top, places["effort"])
        both = (time > 0) & (nets > 0)
        # A time that rises in step with the number of nets is already that of them all.
        is_total = (
            both.any() and np.log(time[both] / nets[both]).std() < np.log(time[both]).std() / 2
        )
        if is_total or _OF_ALL_NETS.search(glance.words(part.heading(places["effort"]))):
            return
    is_timed = places.keys() & {"effort", "lift_date"}
    part.choices[at, "role"].suggest("nets" if is_timed else "effort")


def complete_effort(table: Table) -> None:
    """1 hour and 30 minutes are 1.5 hours, and 3 nets for 2 nights are 6 net nights."""
    for role in (each for each in _SIXTIETHS if each in table.headings):
        if "effort" not in table.headings:
            raise ScenarioError(f"A column of {role} needs another with the role effort.")
        heading, column = table.take_out(role)
        parts = np.array([table.column("effort").numbers(), column.numbers(1 / 60)])
        whole = np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))
        table.put("Effort", of_numbers(whole), "effort")
        table.notes.append(f"The {role} under {heading} are added to each effort.")
    if "nets" in table.headings:
        heading, column = table.take_out("nets")
        time = table.column("effort").numbers() if "effort" in table.headings else 1
        table.put("Effort", of_numbers(time * column.numbers()), "effort")
        table.notes.append(
            f"Check: each effort is multiplied by {heading}. If it is already that of all the "
            "nets, leave that column unused."
        )
